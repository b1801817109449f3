"""Solving the rest of an award once a player has pinned a part."""

from collections.abc import Sequence

from solver.advice.conflicts import explain_conflict
from solver.advice.pins.limits import Pin, over_capacity, undisturbed, with_pins
from solver.advice.smallest import smallest_conflict
from solver.award import Award, Order, Point
from solver.budget import Budget
from solver.method.cheapest import cheapest_lawful
from solver.method.payoff import Range, Span
from solver.method.step import Level, Levels, solve_step
from solver.model.goal import Goal, Values
from solver.problem import Tender
from solver.problem.fields import Data, sign
from solver.problem.rules import rules_of
from solver.solving.engine import Status
from solver.solving.optimiser import Optimiser

MOST_RULES_NAMED = 6
CLASH = "No award keeps all of these at once:"


class PinQuestion(Data):
    """The rest is solved for the levels, or for the least spend if there are none."""

    pins: list[Pin]
    levels: dict[str, Level] = {}
    ranges: list[Span] = []
    """What shortfall is measured on; empty for the paper's ratio."""
    still: list[Order] = []
    """An award whose items stay as they are where no pin disturbs them, if the rules allow."""


class Pinned(Data):
    status: Status
    point: Point | None = None
    note: str = ""
    """Why there is no award, or what had to give."""
    clash: list[str] = []
    """Pins and rules that cannot all hold."""


def levels_near(values: Values, ranges: Sequence[Range]) -> dict[str, Level]:
    """Everyone aspires to what an award gives them, as far as any award can give that."""
    levels = {}
    for span in ranges:
        value = values[span.name]
        if span.ceiling is not None and sign(span.sense) * (value - span.ceiling) > 0:
            value = span.ceiling
        levels[span.name] = Level(kind="aspire", value=value)
    return levels


def solve_pinned(
    tender: Tender, question: PinQuestion, seconds: float, starts: Sequence[Award] = ()
) -> Pinned:
    budget, pins = Budget(seconds), question.pins
    if clash := over_capacity(tender, pins):
        return Pinned(status="infeasible", note=CLASH, clash=clash)
    if question.still:
        rest = Pin(kind="keep", lines=undisturbed(tender, pins, question.still))
        answer = _solved(with_pins(tender, [*pins, rest]), question, budget, starts)
        if answer.point:
            return answer
    answer = _solved(with_pins(tender, pins), question, budget, starts)
    if answer.point and question.still:
        return answer.model_copy(update={"note": f"Other items had to move. {answer.note}".strip()})
    if answer.point:
        return answer
    if answer.status != "infeasible":
        return Pinned(status=answer.status, note="No award was found in the time allowed.")
    return Pinned(status="infeasible", note=CLASH, clash=_clash(tender, pins, budget))


def _solved(
    pinned: Tender, question: PinQuestion, budget: Budget, starts: Sequence[Award]
) -> Pinned:
    """If what players insist on is all that forbids an award, that gives way."""
    if not question.levels:
        cheapest = cheapest_lawful(pinned, budget.left(0.9), starts)
        return Pinned(status=cheapest.status, point=cheapest.point)
    optimiser, note = Optimiser(pinned), ""
    for award in starts:
        optimiser.remember(award)
    result = solve_step(optimiser, question.levels, budget.left(0.9), ranges=question.ranges)
    softened = _softened(question, pinned)
    if result.status == "infeasible" and softened != question.levels:
        result = solve_step(optimiser, softened, budget.left(0.9), ranges=question.ranges)
        note = "With these pins, not everyone can have what they insist on."
    point = Point(values=result.values, award=result.award) if result.awarded else None
    return Pinned(status=result.status, point=point, note=note)


def _softened(question: PinQuestion, tender: Tender) -> Levels:
    """Every level as an aspiration. As a ratio, there is no aspiring to 0."""
    values = {name: level.value for name, level in question.levels.items()}
    if question.ranges:
        ranges = [Range(**vars(span), sense=tender.senses[span.name]) for span in question.ranges]
        return levels_near(values, ranges)
    return {
        name: Level(kind="aspire", value=value) if value else question.levels[name]
        for name, value in values.items()
    }


def _clash(tender: Tender, pins: list[Pin], budget: Budget) -> list[str]:
    """A smallest set of the pins that leaves no award, and the rules and terms in their way."""

    def impossible(chosen: list[int]) -> bool:
        optimiser = Optimiser(with_pins(tender, [pins[n] for n in chosen]))
        return optimiser.maximise(Goal(), budget.left(0.2)).status == "infeasible"

    found, _ = smallest_conflict(list(range(len(pins))), impossible, Budget(budget.left(0.4)))
    culprits = [pins[n] for n in found]
    pinned = with_pins(tender, culprits)
    own = {rule.words for rule in rules_of(pinned)} - {rule.words for rule in rules_of(tender)}
    conflict = explain_conflict(pinned, budget.left())
    in_the_way = [words for words in conflict.rules if words not in own]
    if len(in_the_way) > MOST_RULES_NAMED:
        in_the_way = ["The tender's rules and the vendors' terms"]
    return [pin.words for pin in culprits] + in_the_way
