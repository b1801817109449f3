"""A passed deadline takes effect at the next sweep, page view or action, whichever is first."""

from django.db.models import QuerySet
from django.utils import timezone

from negotiation import events
from negotiation.models import Move, Negotiation, Outcome, Phase
from negotiation.services import mail
from negotiation.services.base import locked, log_event
from negotiation.services.protocol import flow
from negotiation.services.protocol.levels import fault_of
from negotiation.turn import Turn


def _passed(field: str) -> QuerySet[Negotiation]:
    return Negotiation.objects.filter(paused_at=None, **{f"{field}__lte": timezone.now()})


def enforce(negotiation_id: int) -> None:
    if not _passed("deadline").filter(pk=negotiation_id).exists():
        return
    with locked(negotiation_id) as negotiation:
        if negotiation.is_due:
            _expire(Turn.of(negotiation))


def _expire(turn: Turn) -> None:
    negotiation, step = turn.negotiation, turn.negotiation.current_step
    negotiation.deadline = negotiation.remind_at = None
    step.overdue = True
    step.save()
    missed = events.deadline_passed([seat.objective for seat in turn.waiting])
    log_event(negotiation, None, missed)
    if negotiation.phase == Phase.VOTING:
        flow.count_votes(turn)
    elif negotiation.phase == Phase.APPROVAL:
        flow.reopen_levels(negotiation, Outcome.SET_ASIDE, missed.text)
    elif any(move.origin == Move.Origin.NAMED for move in turn.moves.values()):
        # With nobody taking part the step only waits; otherwise it would go round for ever.
        before = flow.last_levels(negotiation, awarded=True)
        for seat in turn.waiting:
            if seat.pk in before and not fault_of(seat, before[seat.pk].level):
                flow.copy_move(before[seat.pk], step, Move.Origin.DEADLINE)
        flow.advance(negotiation)


def sweep() -> None:
    for negotiation_id in _passed("deadline").values_list("pk", flat=True):
        enforce(negotiation_id)
    for negotiation_id in _passed("remind_at").values_list("pk", flat=True):
        with locked(negotiation_id) as negotiation:
            if negotiation.remind_at and negotiation.remind_at <= timezone.now():
                negotiation.remind_at = None
                if reminded := mail.tell_turn(negotiation, reminder=True):
                    log_event(negotiation, None, events.reminded([a.name for a in reminded]))
