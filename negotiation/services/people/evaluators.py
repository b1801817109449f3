"""Who is on the panel."""

from negotiation import events
from negotiation.models import Account, Evaluator, Link, Negotiation, Outcome, Phase
from negotiation.models.negotiations import PANEL_PHASES
from negotiation.services import throttle
from negotiation.services.base import Refused, Stale, log_event
from negotiation.services.people import links
from negotiation.services.protocol import flow, sign_off
from negotiation.services.protocol.guards import (
    facilitating,
    require_open,
    require_phase,
    require_scoring,
)
from solver.text.names import folded

MOST_EVALUATORS = 30


def add(actor: Account, negotiation_id: int, title: str, criteria: list[str]) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        require_phase(negotiation, *PANEL_PHASES)
        titles = [folded(evaluator.title) for evaluator in negotiation.evaluators.all()]
        if folded(title) in titles:
            raise Refused(f"“{title}” is on the panel already.")
        if len(titles) >= MOST_EVALUATORS:
            raise Refused(f"A panel has at most {MOST_EVALUATORS} evaluators.")
        known = require_scoring(negotiation).criteria
        given = [name for name in known if name in criteria]
        if negotiation.phase != Phase.MODERATING and not given:
            raise Refused("Choose at least one criterion for them to mark.")
        given = [] if len(given) == len(known) else given
        negotiation.evaluators.create(title=title, criteria=given)
        log_event(negotiation, actor, events.evaluator_added(title, given))


def _place(negotiation: Negotiation, evaluator_id: int) -> Evaluator:
    if evaluator := negotiation.evaluators.filter(pk=evaluator_id).first():
        return evaluator
    raise Stale("That evaluator is no longer on the panel.")


def _empty_place(negotiation: Negotiation, evaluator_id: int) -> Evaluator:
    """A place never changes hands, since its holder reads its sealed marks."""
    evaluator = _place(negotiation, evaluator_id)
    if evaluator.account:
        raise Stale(f"{evaluator.account.name} has taken that place.")
    return evaluator


def invite(actor: Account, negotiation_id: int, evaluator_id: int, email: str) -> links.Invitation:
    with facilitating(actor, negotiation_id) as negotiation:
        evaluator = _empty_place(negotiation, evaluator_id)
        throttle.spend(f"invite {actor.pk}", most=60, minutes=10)
        links.revoke(evaluator=evaluator)
        fields = {"negotiation": negotiation, "evaluator": evaluator, "email": email}
        path = links.issue(Link.Purpose.EVALUATOR, links.INVITATION_DAYS, **fields)
        log_event(negotiation, actor, events.evaluator_invited(evaluator.title, email))
    invitation = links.Invitation(path, f"the evaluator “{evaluator.title}”")
    return links.mailed(invitation, email, actor, negotiation)


def take(actor: Account, negotiation_id: int, evaluator_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        join(negotiation, actor, evaluator_id)


def join(negotiation: Negotiation, account: Account, evaluator_id: int) -> None:
    """The negotiation is locked. Nobody holds two places, which would double their marks."""
    require_open(negotiation)
    evaluator = _empty_place(negotiation, evaluator_id)
    if negotiation.has_evaluator(account):
        raise Refused("You are on this panel already, and nobody can hold two places.")
    links.revoke(evaluator=evaluator)
    evaluator.account = account
    evaluator.save()
    log_event(negotiation, account, events.evaluator_joined(evaluator.title))


def remove(actor: Account, negotiation_id: int, evaluator_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        dismiss(negotiation, actor, _place(negotiation, evaluator_id))


def dismiss(negotiation: Negotiation, actor: Account, evaluator: Evaluator) -> None:
    """The negotiation is locked. Marks that are already open stay in the tender."""
    name, dropped = str(evaluator.account or ""), evaluator.sealed_marks.exists()
    log_event(negotiation, actor, events.evaluator_removed(evaluator.title, name, dropped))
    if negotiation.phase == Phase.SIGNING:
        flow.close_step(negotiation, Outcome.SET_ASIDE, "The panel was changed.")
        sign_off.moderate(negotiation)
    evaluator.delete()
