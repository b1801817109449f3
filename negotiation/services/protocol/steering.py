"""The facilitator's controls over a running negotiation."""

from typing import Any

from django.conf import settings
from django.utils import timezone

from negotiation import events
from negotiation.candidates import step_key
from negotiation.display.protocol import FAIR_NAMES
from negotiation.models import Account, Job, Move, Negotiation, Outcome, Phase
from negotiation.models.negotiations import LONGEST_SOLVE
from negotiation.models.work import DECISIVE
from negotiation.services import mail, queue
from negotiation.services.base import Refused, Stale, locked, log_event
from negotiation.services.protocol import awards, flow, sign_off
from negotiation.services.protocol.guards import (
    facilitating,
    require_bargaining,
    require_turn,
    seat_of,
)
from negotiation.services.protocol.levels import bound_words, unmeasurable
from solver.advice.fair import FairPoints
from solver.method.step import Level, StepResult


def configure(actor: Account, negotiation_id: int, **values: Any) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        for key, value in values.items():
            if getattr(negotiation, key) != value:
                setattr(negotiation, key, value)
                log_event(negotiation, actor, events.setting_changed(key, value))
                if key == f"{negotiation.phase}_minutes":
                    flow.set_deadline(negotiation)
        flow.advance(negotiation)


def choose_shortfall(actor: Account, negotiation_id: int, shortfall: str) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        if negotiation.shortfall == shortfall:
            return
        if negotiation.has_begun:
            raise Stale("The first step has been taken, so the shortfall stays as it was measured.")
        negotiation.shortfall = shortfall
        # A level may mean something else now, or be refused, so none is kept.
        named = Move.objects.filter(step=negotiation.step, step__outcome=Outcome.OPEN)
        if dropped := bool(named.delete()[0]):
            mail.tell_turn(negotiation)
        negotiation.jobs.filter(kind=Job.Kind.WHAT_IF).delete()
        log_event(negotiation, actor, events.shortfall_chosen(shortfall, dropped))


def bound(
    actor: Account, negotiation_id: int, seat_id: int, lowest: float | None, highest: float | None
) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        seat = seat_of(negotiation, seat_id)
        if lowest is not None and highest is not None and lowest > highest:
            raise Refused("The lowest level allowed is above the highest.")
        if (seat.lowest, seat.highest) == (lowest, highest):
            return
        measure = negotiation.current_version.measures.get(seat.objective)
        if measure is None:
            raise Refused("The tender is not ready yet.")
        modest = lowest if measure.span.sense == "max" else highest
        if modest is not None and unmeasurable(
            negotiation, seat.objective, Level(kind="guarantee", value=modest)
        ):
            raise Refused(f"That would allow only levels beyond the best, {measure.ceiling}.")
        seat.lowest, seat.highest = lowest, highest
        seat.save()
        words = bound_words(seat)
        # Asking again only when the sealed level is out of bounds would give it away.
        sealed = Move.objects.filter(step=negotiation.step, seat=seat)
        dropped = bool(negotiation.phase == Phase.LEVELS and words and sealed.delete()[0])
        log_event(negotiation, actor, events.level_bound(seat.objective, words, dropped))


def pause(actor: Account, negotiation_id: int, paused: bool) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        since = negotiation.paused_at
        if paused == bool(since):
            return
        for key in ("deadline", "remind_at"):
            if since and (moment := getattr(negotiation, key)):
                setattr(negotiation, key, moment + (timezone.now() - since))
        negotiation.paused_at = timezone.now() if paused else None
        log_event(negotiation, actor, events.paused() if paused else events.resumed())
        flow.advance(negotiation)


def remind(actor: Account, negotiation_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        if not settings.MAIL_CONFIGURED:
            raise Refused("No mail server is configured. Send the room's address yourself.")
        if reminded := mail.tell_turn(negotiation, reminder=True):
            log_event(negotiation, actor, events.reminded([person.name for person in reminded]))


def cancel_solve(actor: Account, negotiation_id: int, step_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        require_turn(negotiation, step_id, Phase.SOLVING)
        log_event(negotiation, actor, events.solve_cancelled())
        flow.reopen_levels(negotiation, Outcome.SET_ASIDE, "The facilitator cancelled the solve.")


def retry_solve(actor: Account, negotiation_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        job = negotiation.jobs.filter(kind__in=DECISIVE).last()
        findings = negotiation.current_version.findings
        late = negotiation.phase == Phase.PREPARING and findings and not findings["conflict"]
        if not job or job.pending or not (job.state == Job.State.FAILED or late):
            raise Stale("There is no failed solve to retry.")
        log_event(negotiation, actor, events.solve_retried())
        if negotiation.phase == Phase.PREPARING:
            queue.enqueue(
                negotiation, Job.Kind.PREPARE, seconds=min(3 * job.seconds, LONGEST_SOLVE)
            )
        else:
            require_turn(negotiation, job.step_id or 0, Phase.SOLVING)
            flow.start_solve(negotiation, negotiation.time_limit)


def solve_longer(actor: Account, negotiation_id: int, step_id: int, seconds: int) -> None:
    """The same levels again, starting from the award on the table. Its vote is dropped."""
    with facilitating(actor, negotiation_id) as negotiation:
        require_turn(negotiation, step_id, Phase.VOTING)
        old = negotiation.current_step
        if not old.is_improvable:
            raise Refused("More time cannot improve this award.")
        log_event(negotiation, actor, events.solve_prolonged(seconds))
        flow.close_step(
            negotiation, Outcome.SET_ASIDE, "The facilitator asked for a longer search."
        )
        step = flow.new_step(negotiation, again=True)
        for move in old.revealed_moves():
            flow.copy_move(move, step, move.origin)
        step.levels_revealed = True
        step.save()
        # Staying near the award that is set aside would give up the little that time can gain.
        flow.start_solve(negotiation, seconds, stay_near=False)


def propose(actor: Account, negotiation_id: int, step_id: int, source: str) -> None:
    """Put to the vote an earlier step's award (by its id), a proposal or a compared award."""
    with facilitating(actor, negotiation_id) as negotiation:
        require_bargaining(negotiation)
        require_turn(
            negotiation, step_id, Phase.LEVELS, Phase.APPROVAL, Phase.SOLVING, Phase.VOTING
        )
        name, result = _award_named(negotiation, source)
        key = step_key(negotiation.steps.get(pk=source)) if source.isdecimal() else source
        log_event(negotiation, actor, events.award_put_to_vote(name, key))
        flow.close_step(negotiation, Outcome.SET_ASIDE, "Another award was put to the vote.")
        step = flow.new_step(negotiation)
        step.proposal, step.source = name, source
        flow.put_to_vote(negotiation, result)


def _award_named(negotiation: Negotiation, source: str) -> tuple[str, StepResult]:
    version = negotiation.current_version
    if source not in FAIR_NAMES and not source.isdecimal():
        return awards.award_to_vote(negotiation, source)
    if source in FAIR_NAMES:
        job = version.jobs.filter(kind=Job.Kind.FAIR, state=Job.State.DONE).last()
        if job is None:
            raise Refused("The fair awards have not been worked out yet.")
        point = getattr(FairPoints.model_validate(job.result), source)
        name, efficient = FAIR_NAMES[source], not point.approximate
    else:
        earlier = negotiation.steps.filter(awarded=True, version=version).exclude(
            outcome=Outcome.OPEN
        )
        step = earlier.filter(pk=source).first()
        if step is None:
            raise Refused(
                "Only an earlier award on the current version of the tender can be put back."
            )
        point = step.solved
        name, efficient = f"The award of {str(step).lower()}", point.efficient
    return name, StepResult(
        status="feasible", values=point.values, award=point.award, efficient=efficient
    )


def close(actor: Account, negotiation_id: int, reason: str) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        negotiation.closing_reason = reason
        flow.close_step(negotiation, Outcome.SET_ASIDE, "The negotiation was closed.")
        queue.cancel(negotiation.jobs.filter(kind__in=DECISIVE))
        log_event(negotiation, actor, events.closed(reason))
        flow.end(negotiation, Phase.CLOSED)


def reopen(actor: Account, negotiation_id: int, step_id: int, reason: str) -> None:
    """The agreement stays in the record, and a new one needs every seat's acceptance again."""
    with facilitating(actor, negotiation_id, ended_too=True) as negotiation:
        if negotiation.phase != Phase.AGREED or negotiation.step_id != step_id:
            raise Stale("There is no such agreement to reopen, so nothing was changed.")
        if not reason:
            raise Refused("Say why the agreement is reopened. Everyone is told.")
        step = negotiation.current_step
        step.outcome = Outcome.REOPENED
        step.cause = f"{actor.name} reopened the agreement: {reason}"
        step.save()
        negotiation.archived = False
        log_event(negotiation, actor, events.reopened(step.number, step.attempt, reason))
        players = [seat.player for seat in negotiation.active_seats() if seat.player]
        news = f"The agreed award no longer stands. {step.cause}"
        mail.tell(negotiation, list(dict.fromkeys(players)), "The agreement was reopened", news)
        if negotiation.by_points:
            sign_off.moderate(negotiation)
            mail.tell_panel(negotiation, "look at the marks again, as the award was reopened")
        else:
            flow.open_levels(negotiation)


def archive(actor: Account, negotiation_id: int, archived: bool) -> None:
    with facilitating(actor, negotiation_id, ended_too=True) as negotiation:
        if not negotiation.ended:
            raise Refused("Close the negotiation before archiving it.")
        if negotiation.archived != archived:
            negotiation.archived = archived
            log_event(negotiation, actor, events.archived() if archived else events.unarchived())


def change_facilitator(administrator: Account, negotiation_id: int, successor: Account) -> None:
    with locked(negotiation_id) as negotiation:
        negotiation.facilitator = successor
        negotiation.drafts.update(owner=successor)
        log_event(negotiation, administrator, events.facilitator_changed(successor.name))
