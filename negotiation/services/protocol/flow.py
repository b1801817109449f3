"""The protocol's transitions. Each expects the negotiation to be locked.

levels → approval → solving → voting → agreed
   ↑________|__________|_________|       (vetoed, no award, or not accepted)
"""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.utils import timezone

from negotiation import events
from negotiation.display.phrases import answer_words, level_words, provenance
from negotiation.models import Answer, Job, Move, Negotiation, Outcome, Phase, Seat, Step
from negotiation.objectives.words import titled
from negotiation.services import mail, queue
from negotiation.services.base import Refused, log_event
from negotiation.turn import Turn
from solver.award.recheck import breaches
from solver.award.worth import invoices, savings
from solver.method.step import StepResult
from solver.problem import Tender
from solver.text.words import listed


def enter(negotiation: Negotiation, phase: Phase) -> None:
    negotiation.phase = phase
    set_deadline(negotiation)
    mail.tell_turn(negotiation)


def set_deadline(negotiation: Negotiation) -> None:
    """Count the phase's minutes from now, with a reminder when a quarter of them is left."""
    minutes = getattr(negotiation, f"{negotiation.phase}_minutes", None)
    start = negotiation.paused_at or timezone.now()
    negotiation.deadline = start + timedelta(minutes=minutes) if minutes else None
    negotiation.remind_at = start + timedelta(minutes=0.75 * minutes) if minutes else None


def close_step(negotiation: Negotiation, outcome: Outcome, cause: str = "") -> None:
    step = negotiation.step
    if step and step.outcome == Outcome.OPEN:
        step.outcome, step.cause = outcome, cause
        step.save()
        queue.cancel(step.jobs.filter(kind=Job.Kind.STEP))


def new_step(negotiation: Negotiation, again: bool = False) -> Step:
    """The next step after an award; otherwise, or `again`, the next attempt at the same one."""
    last = negotiation.step
    number, attempt = (last.number, last.attempt + 1) if last else (1, 1)
    if last and last.awarded and not again:
        number, attempt = last.number + 1, 1
    negotiation.step = Step.objects.create(
        negotiation=negotiation, version=negotiation.current_version, number=number, attempt=attempt
    )
    return negotiation.step


def copy_move(move: Move, step: Step, origin: str) -> None:
    fields = ("seat_id", "objective", "position", "player", "proxy", "proxy_reason")
    kept = {key: getattr(move, key) for key in fields}
    Move.objects.create(step=step, kind=move.kind, value=move.value, origin=origin, **kept)


def last_levels(negotiation: Negotiation, awarded: bool = False) -> dict[int, Move]:
    """By seat, the moves last revealed, or those that last gave an award; not to be saved."""
    steps = negotiation.steps.filter(levels_revealed=True).only("negotiation", "version")
    step = (steps.filter(awarded=True) if awarded else steps).last()
    moves, version = list(step.moves.all()) if step else [], negotiation.current_version
    for move in moves:
        move.value = version.restated(move.value, move.objective, move.step.version_id)
    return {move.seat_id: move for move in moves}


def open_levels(negotiation: Negotiation, carry: Iterable[Move] = ()) -> None:
    """Withdrawals among `carry` go on unasked, unless that would leave nobody to ask."""
    step = new_step(negotiation)
    seats = {seat.pk: seat for seat in negotiation.active_seats()}
    withdrawn = [
        move
        for move in carry
        if move.kind == "guarantee"
        and move.seat_id in seats
        and seats[move.seat_id].allows(move.value)
    ]
    for move in withdrawn if len(withdrawn) < len(seats) else []:
        copy_move(move, step, Move.Origin.CARRIED)
    log_event(negotiation, None, events.step_opened(step.number, step.attempt))
    queue.ask_for_advice(negotiation)
    enter(negotiation, Phase.LEVELS)


def reopen_levels(negotiation: Negotiation, outcome: Outcome, cause: str) -> None:
    """Levels that could not all hold are all asked for again, withdrawals included."""
    carried = negotiation.current_step.moves.filter(origin=Move.Origin.CARRIED)
    close_step(negotiation, outcome, cause)
    open_levels(negotiation, [] if outcome == Outcome.NO_AWARD else carried)


def advance(negotiation: Negotiation) -> None:
    """Move on if nobody is awaited: the last arrival triggers the group's step."""
    turn = Turn.of(negotiation)
    if negotiation.paused_at or turn.waiting or turn.awaits_regulator:
        return
    if negotiation.phase == Phase.LEVELS:
        _reveal_levels(turn)
        enter(negotiation, Phase.APPROVAL)
        advance(negotiation)
    elif negotiation.phase == Phase.APPROVAL:
        step = negotiation.current_step
        regulated = negotiation.approvers == Negotiation.Approvers.FACILITATOR and turn.changed
        step.approvers = [""] if regulated else [seat.objective for seat in turn.asked]
        step.approval = negotiation.approvers
        step.holders = {s.objective: s.player.email if s.player else "" for s in turn.seats}
        step.save()
        start_solve(negotiation, negotiation.time_limit)
    elif negotiation.phase == Phase.VOTING:
        count_votes(turn)


def _reveal_levels(turn: Turn) -> None:
    negotiation, step = turn.negotiation, turn.negotiation.current_step
    before = last_levels(negotiation, awarded=True)
    said = []
    for seat in turn.seats:
        move = turn.moves[seat.pk]
        if seat.pk in before and before[seat.pk].level != move.level:
            move.changed_from = before[seat.pk].level.to_json()
            move.save(update_fields=["changed_from"])
        measure = negotiation.current_version.measures[seat.objective]
        said.append(_revealed(seat, level_words(move.kind, move.value, measure), move))
    step.levels_revealed = True
    step.save()
    log_event(negotiation, None, events.levels_revealed(said))


def _revealed(seat: Seat, words: str, act: Move | Answer | None) -> events.Revealed:
    return {"objective": seat.objective, "act": words, "provenance": provenance(act) if act else ""}


def start_solve(negotiation: Negotiation, seconds: float, stay_near: bool = True) -> None:
    step = negotiation.current_step
    question: dict[str, Any] = {} if stay_near else {"near": None}
    queue.enqueue(negotiation, Job.Kind.STEP, step, seconds=seconds, **question)
    enter(negotiation, Phase.SOLVING)


def put_to_vote(negotiation: Negotiation, result: StepResult) -> None:
    """The only way to a vote, and so to an agreement: no unlawful award gets past it."""
    step, problem = negotiation.current_step, negotiation.current_version.parsed
    if broken := breaches(problem, result.award):
        raise Refused(f"That award cannot be put to the vote, as it breaks a rule. {broken[0]}")
    step.result, step.awarded = result.to_json(), True
    if isinstance(problem, Tender):
        step.invoices = [invoice.to_json() for invoice in invoices(problem, result.award)]
        step.savings = saved.to_json() if (saved := savings(problem, result.award)) else None
    step.save()
    enter(negotiation, Phase.VOTING)


def count_votes(turn: Turn) -> None:
    negotiation, step = turn.negotiation, turn.negotiation.current_step
    votes = {seat: turn.answer(Answer.Topic.VOTE, seat) for seat in turn.seats}
    step.votes_revealed = True
    said = [
        _revealed(seat, answer_words(vote.topic, vote.yes) if vote else "did not vote", vote)
        for seat, vote in votes.items()
    ]
    log_event(negotiation, None, events.votes_revealed(said))
    against = listed(
        titled(seat.objective) for seat, vote in votes.items() if vote and not vote.yes
    )
    silent = listed(titled(seat.objective) for seat, vote in votes.items() if not vote)
    if against or silent:
        causes = [f"{against} did not accept."] if against else []
        causes += [f"{silent} did not vote in time."] if silent else []
        close_step(negotiation, Outcome.REJECTED, " ".join(causes))
        moves = last_levels(negotiation, awarded=True).values()
        open_levels(
            negotiation, (move for move in moves if move.step.version_id == step.version_id)
        )
    else:
        close_step(negotiation, Outcome.AGREED)
        log_event(negotiation, None, events.agreed())
        end(negotiation, Phase.AGREED)


def end(negotiation: Negotiation, phase: Phase) -> None:
    negotiation.paused_at = None
    negotiation.links.live().exclude(seat=None).update(ended_at=timezone.now())
    enter(negotiation, phase)
    mail.tell_end(negotiation)
