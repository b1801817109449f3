"""What a finished computation does to its negotiation, which is locked."""

from negotiation import events
from negotiation.models import Job, Negotiation, Outcome
from negotiation.services import queue
from negotiation.services.base import log_event
from negotiation.services.protocol import flow, sign_off
from solver.advice.preparation import Preparation
from solver.method.step import StepResult
from solver.method.verdicts import NO_AWARD, certainty


def prepared(negotiation: Negotiation, preparation: Preparation) -> None:
    version, whole = negotiation.current_version, preparation.to_json()
    payoff = whole["payoff"]
    rows = [row | {"award": []} for row in payoff["rows"]]
    cheapest = whole["cheapest"] and whole["cheapest"] | {"award": []}
    version.preparation = whole
    version.findings = whole | {"payoff": payoff | {"rows": rows}, "cheapest": cheapest}
    version.save(update_fields=["preparation", "findings"])
    if not rows:
        cause = NO_AWARD[payoff["status"]]
        log_event(negotiation, None, events.version_without_award(version.number, cause))
        return
    log_event(negotiation, None, events.version_prepared(version.number))
    if negotiation.by_points:
        sign_off.open_sign_off(negotiation)
    else:
        flow.open_levels(negotiation)


def solved(negotiation: Negotiation, result: StepResult) -> None:
    step = negotiation.current_step
    about_earlier_steps = negotiation.jobs.exclude(step=None).exclude(step=step)
    queue.cancel(about_earlier_steps)
    if not result.awarded:
        step.result = result.to_json()
        cause = NO_AWARD[result.status]
        if result.status == "infeasible":
            cause = "The absolute levels cannot all hold."
            queue.enqueue(negotiation, Job.Kind.DEADLOCK, step)
        log_event(negotiation, None, events.step_without_award(step.number, step.attempt, cause))
        flow.reopen_levels(negotiation, Outcome.NO_AWARD, cause)
        return
    measures = negotiation.current_version.measures.values()
    values = {measure.name: measure.text(result.values[measure.name]) for measure in measures}
    found = events.step_awarded(
        step.number, step.attempt, values, certainty(result), result.lambda_
    )
    log_event(negotiation, None, found)
    flow.put_to_vote(negotiation, result)
    queue.enqueue(negotiation, Job.Kind.CONCESSIONS, step)
    queue.once_per_version(negotiation, Job.Kind.FAIR, Job.Kind.FRONTIER)
