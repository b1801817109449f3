"""Which levels a negotiation takes."""

from negotiation.display.phrases import bounds_words
from negotiation.models import Negotiation, Seat
from negotiation.objectives.words import titled
from solver.method.step import SMALLEST_ASPIRATION, ZERO_ASPIRATION, Level, beyond_best


def unmeasurable(negotiation: Negotiation, objective: str, level: Level) -> str:
    """Why no shortfall can be measured against this level, or nothing."""
    measure = negotiation.current_version.measures.get(objective)
    if not negotiation.on_range:
        is_zero = level.kind == "aspire" and abs(level.value) < SMALLEST_ASPIRATION
        return f"{titled(objective)}: {ZERO_ASPIRATION}." if is_zero else ""
    if measure and beyond_best(level.value, measure.span, measure.span.sense):
        return (
            f"{measure.title}: {measure.level_text(level.value)} is beyond the best that any "
            f"award gives. The most that you can ask for is {measure.ceiling}."
        )
    return ""


def fault_of(seat: Seat, level: Level) -> str:
    """Why this seat cannot have this level, or nothing."""
    negotiation = seat.negotiation
    if not seat.allows(level.value):
        return f"{titled(seat.objective)}: the facilitator allows {bound_words(seat)}."
    return unmeasurable(negotiation, seat.objective, level)


def bound_words(seat: Seat) -> str:
    measure = seat.negotiation.current_version.measures[seat.objective]
    return bounds_words(seat.lowest, seat.highest, measure)
