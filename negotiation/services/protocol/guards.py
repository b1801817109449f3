"""The checks that every action begins with."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

from negotiation.models import Account, Evaluator, Negotiation, Phase, Seat
from negotiation.objectives.scoring import Scoring, scoring_of
from negotiation.services.base import Forbidden, Refused, Stale, locked
from negotiation.services.protocol import deadlines


@contextmanager
def acting(actor: Account, negotiation_id: int, quietly: bool = False) -> Iterator[Negotiation]:
    while True:
        with locked(negotiation_id, quietly) as negotiation:
            if not negotiation.is_due:
                if not negotiation.admits(actor):
                    raise Forbidden("You are no longer part of this negotiation.")
                yield negotiation
                return
        # In a transaction of its own, so that refusing a late action does not undo the deadline.
        deadlines.enforce(negotiation_id)


@contextmanager
def facilitating(
    actor: Account, negotiation_id: int, ended_too: bool = False
) -> Iterator[Negotiation]:
    with acting(actor, negotiation_id) as negotiation:
        if negotiation.facilitator_id != actor.pk:
            raise Forbidden("Only the facilitator can do that.")
        if not ended_too:
            require_open(negotiation)
        yield negotiation


def require_voice(actor: Account, negotiation: Negotiation) -> None:
    is_facilitator = negotiation.facilitator_id == actor.pk
    if not (is_facilitator or negotiation.seats_of(actor) or negotiation.has_evaluator(actor)):
        raise Forbidden("Observers only read.")


def require_open(negotiation: Negotiation) -> None:
    if negotiation.ended:
        raise Stale("This negotiation has ended, so nothing was changed.")


def require_turn(negotiation: Negotiation, step_id: int, *phases: str) -> None:
    require_open(negotiation)
    if negotiation.step_id != step_id or negotiation.phase not in phases:
        now = f"{negotiation.step or 'the start'}: {Phase(negotiation.phase).label}".lower()
        raise Stale(f"That form was out of date, so nothing was changed. We are now at {now}.")


def require_unpaused(negotiation: Negotiation) -> None:
    if negotiation.paused_at:
        raise Refused("The negotiation is paused, so nothing was changed.")


def seat_of(negotiation: Negotiation, seat_id: int) -> Seat:
    seat = next((seat for seat in negotiation.active_seats() if seat.pk == seat_id), None)
    if seat is None:
        raise Stale("That seat is not part of this negotiation.")
    return seat


def require_phase(negotiation: Negotiation, *phases: str) -> None:
    require_open(negotiation)
    if negotiation.phase not in phases:
        now = Phase(negotiation.phase).label.lower()
        raise Stale(f"That form was out of date, so nothing was changed. We are now at {now}.")


def require_cleared(actor: Account, negotiation: Negotiation) -> None:
    """Before anyone marks, votes or signs."""
    if bar := negotiation.bar_on(actor):
        raise Refused(bar)


def require_ruled_on(negotiation: Negotiation, people: Collection[Account]) -> None:
    """Before anything counts that was done by these people, or in their names."""
    if not people:
        return
    if declared := negotiation.unruled_interests().filter(account__in=people).first():
        raise Refused(f"The facilitator must first rule on the interest of {declared.who}.")


def undeclared(negotiation: Negotiation, evaluators: Iterable[Evaluator]) -> list[Account]:
    """Declarations may be asked for after an evaluator has marked or signed."""
    people = (evaluator.account for evaluator in evaluators if evaluator.account)
    return [person for person in people if negotiation.awaits_declaration(person)]


def require_declared(negotiation: Negotiation, evaluators: Iterable[Evaluator]) -> None:
    if owing := undeclared(negotiation, evaluators):
        raise Refused(f"{owing[0].name} must first declare their conflicts of interest.")


def require_scoring(negotiation: Negotiation) -> Scoring:
    if scoring := scoring_of(negotiation.current_version.parsed):
        return scoring
    raise Refused("This tender has no announced points.")


def evaluator_of(actor: Account, negotiation: Negotiation, evaluator_id: int) -> Evaluator:
    """Nobody can act in an evaluator's place."""
    if evaluator := negotiation.evaluators.filter(pk=evaluator_id, account=actor).first():
        return evaluator
    raise Forbidden("That is not your place on the panel.")


def require_bargaining(negotiation: Negotiation) -> None:
    if negotiation.by_points:
        raise Refused("This tender is decided by its points, so no other award can be put forward.")
    if negotiation.is_with_the_panel:
        raise Stale("The marks are with the panel, so no award can be put forward yet.")
