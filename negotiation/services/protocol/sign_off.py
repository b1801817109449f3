"""The transitions of a tender that its points decide. Each expects the negotiation to be locked."""

from negotiation import events
from negotiation.display.protocol import MOST_POINTS
from negotiation.models import Negotiation, Phase
from negotiation.services import mail
from negotiation.services.base import log_event
from negotiation.services.protocol import flow
from negotiation.services.protocol.guards import require_scoring
from solver.advice.preparation import Preparation
from solver.method.step import StepResult


def moderate(negotiation: Negotiation) -> None:
    """Those whose marks were uploaded get a place on the panel, to be invited to."""
    if not negotiation.evaluators.exists():
        marks = require_scoring(negotiation).tender.marks
        for title in dict.fromkeys(mark.evaluator for mark in marks):
            negotiation.evaluators.create(title=title)
    flow.enter(negotiation, Phase.MODERATING)


def open_sign_off(negotiation: Negotiation) -> None:
    """The award is the points' own row of the payoff table, so nobody chooses it."""
    panel = list(negotiation.evaluators.select_related("account"))
    holders = {each.title: each.account.email for each in panel if each.account}
    if not panel or len(holders) < len(panel):
        moderate(negotiation)
        return
    name = require_scoring(negotiation).objective.name
    rows = Preparation.model_validate(negotiation.current_version.preparation).payoff.rows
    best = next(row for row in rows if row.objective == name)
    step = flow.new_step(negotiation)
    step.proposal, step.source = MOST_POINTS, "points"
    step.holders, step.votes_revealed = holders, True
    log_event(negotiation, None, events.put_to_sign_off(step.number, step.attempt, list(holders)))
    flow.put_to_vote(
        negotiation, StepResult(status="feasible", values=best.values, award=best.award)
    )
    flow.enter(negotiation, Phase.SIGNING)
    mail.tell_panel(negotiation, "sign off the award")
