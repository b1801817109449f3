"""One step of the negotiation: from the players' levels to an award."""

from collections.abc import Mapping, Sequence
from typing import Literal

from pydantic import Field

from solver.award import Award, Point
from solver.award.ties import Tie
from solver.budget import Budget
from solver.errors import Fault, InputError, did_you_mean
from solver.method.payoff import Span, as_span, payoff_table
from solver.model.goal import Goal, Linear, Values
from solver.problem.fields import Data, LevelValue, Sense, omitted_if_empty, sign
from solver.solving.engine import Progress, Status
from solver.solving.near import keep_near
from solver.solving.optimiser import PROVEN, GoalResult, Optimiser
from solver.solving.ties import break_ties

STEP_SECONDS = 10
FOR_LAMBDA, FOR_LAMBDA_BEFORE_NEARING = 0.97, 0.8
"""The share of the time for the first stage. Once it is proven, the second takes little."""
PRICE_OF_NEARNESS = 0.002
"""The most of an unproven λ that is given up so that a step stays near the last award."""
SMALLEST_ASPIRATION = 1e-9
BEST_ROUNDING = 1e-4
ZERO_ASPIRATION = (
    "an aspiration of 0 cannot be used, because the shortfall is measured as a share of it; "
    "aspire to another number, or make 0 an absolute level"
)


class Level(Data):
    """A player aspires to r_k, or has withdrawn with the guaranteed, absolute level g_k."""

    kind: Literal["aspire", "guarantee"]
    value: LevelValue


Levels = Mapping[str, Level]


class Reversal(Data):
    """Without some bids of these vendors, which win nothing, the items would go to others."""

    vendors: list[str]
    items: list[str]
    would_gain: list[str]
    would_lose: list[str]


class StepResult(Data):
    status: Status
    lambda_: float | None = Field(default=None, alias="lambda")
    """None without an award, and when everyone has withdrawn."""
    bound: float | None = None
    values: dict[str, float] = {}
    indicators: dict[str, float | None] = {}
    award: Award = []
    efficient: bool = False
    """Whether it is proven that no player could get more without another getting less."""
    ranges: list[Span] = omitted_if_empty(default=[])
    """What shortfall was measured on; empty for the paper's ratio."""
    ties: list[Tie] = omitted_if_empty(default=[])
    """Where the rule for ties chose between equally good awards."""
    reversals: list[Reversal] = omitted_if_empty(default=[])
    """As far as `advice/reversals.py` has looked for them."""
    kept_near: bool = omitted_if_empty(default=False)
    """Whether it was preferred to the best found, for changing less of an earlier award."""

    @property
    def awarded(self) -> bool:
        return self.status in ("optimal", "feasible")


def indicator(name: str, level: float, sense: Sense, width: float | None = None) -> Linear:
    """λ_k = 1 + s_k (z_k − r_k) / w_k,  where w_k is |r_k|, or on the range |best_k − worst_k|"""
    slope = sign(sense) / (width or abs(level))
    return Linear({name: slope}, 1 - slope * level)


def indicators(
    values: Values, levels: Levels, senses: Mapping[str, Sense], ranges: Sequence[Span] = ()
) -> dict[str, float | None]:
    """Each λ_k; as a ratio, there is none against an absolute level of 0."""
    widths = _widths(levels, ranges)
    return {
        k: 1 + sign(sense) * (values[k] - levels[k].value) / widths[k]
        if ranges or widths[k] >= SMALLEST_ASPIRATION
        else None
        for k, sense in senses.items()
    }


def step_goal(levels: Levels, senses: Mapping[str, Sense], ranges: Sequence[Span] = ()) -> Goal:
    """max λ  with  λ_k ≥ λ for those who aspire  and  s_k z_k ≥ s_k g_k for the withdrawn."""
    _check(levels, senses, ranges)
    widths = _widths(levels, ranges)
    aspiring = [
        indicator(k, levels[k].value, sense, widths[k])
        for k, sense in senses.items()
        if levels[k].kind == "aspire"
    ]
    floors = {k: levels[k].value for k in senses if levels[k].kind == "guarantee"}
    return Goal([aspiring] if aspiring else [], floors)


def solve_step(
    optimiser: Optimiser,
    levels: Levels,
    seconds: float = STEP_SECONDS,
    progress: Progress | None = None,
    ranges: Sequence[Span] | None = None,
    near: Award | None = None,
) -> StepResult:
    """Maximise λ; then, holding λ and the g_k, maximise the scaled sum of all the objectives.

    Shortfall is measured on `ranges`, or as the paper's ratio if they are empty. By default the
    problem decides, and half of the time may then go to its payoff table. Where λ is not
    proven, a little of it is given up to change few lines of the award `near`.
    """
    budget = Budget(seconds)
    if ranges is None and optimiser.problem.shortfall == "range":
        _check_names(levels, optimiser.senses)
        payoff = payoff_table(optimiser, budget.left(0.5))
        if not payoff.rows:
            return StepResult(status=payoff.status)
        ranges = payoff.objectives
    used = [as_span(span) for span in ranges or ()]
    result = _step(optimiser, levels, used, budget, progress, near)
    return result.model_copy(update={"ranges": used})


def _step(
    optimiser: Optimiser,
    levels: Levels,
    ranges: Sequence[Span],
    budget: Budget,
    progress: Progress | None,
    near: Award | None,
) -> StepResult:
    senses = optimiser.senses
    goal = step_goal(levels, senses, ranges)
    kept_near = False
    if near is not None:
        optimiser.remember(near)
    if goal.terms:
        share = FOR_LAMBDA if near is None else FOR_LAMBDA_BEFORE_NEARING
        first = optimiser.bounded(goal, optimiser.maximise(goal, budget.left(share), progress))
        if first.point is None or first.worth is None:
            return StepResult(status=first.status, bound=first.bound)
        floors = _floors(levels, senses, ranges, first.worth, first.point)
        if near is not None and first.status != "optimal":
            enough = Goal(floors=_floors(levels, senses, ranges, _enough(first.worth), first.point))
            nearest = keep_near(optimiser, goal, enough, first.point, near, budget.left())
            second = GoalResult("feasible", nearest)
            kept_near = goal.worth(nearest.values) < first.worth - PROVEN
        else:
            second = optimiser.improve(floors, budget.left(), first.point)
    else:
        floors = goal.floors
        first = second = optimiser.improve(floors, budget.left())
    if second.status == "unbounded":
        return StepResult(status="unbounded")
    point, ties = second.point or first.point, list[Tie]()
    if point is None:
        return StepResult(status=first.status)
    if first.status == second.status == "optimal":
        point, ties = break_ties(
            optimiser, optimiser.model.efficiency(floors), point, budget.left()
        )
    reached = goal.worth(point.values) if goal.terms else None
    return StepResult(
        status=first.status,
        lambda_=reached,
        bound=None if reached is None or first.bound is None else max(first.bound, reached),
        values=point.values,
        indicators=indicators(point.values, levels, senses, ranges),
        award=point.award,
        efficient=second.status == "optimal",
        ties=ties,
        kept_near=kept_near,
    )


def _enough(best: float) -> float:
    """The least λ that staying near an award may leave. Levels that can all be met, are."""
    least = best - PRICE_OF_NEARNESS
    return max(least, min(best, 1)) if best >= 1 - PROVEN else least


def _floors(
    levels: Levels, senses: Mapping[str, Sense], ranges: Sequence[Span], least: float, point: Point
) -> Values:
    """The z_k at which λ_k is `least`, and the g_k. Rounding must not shut out this award."""
    widths, floors = _widths(levels, ranges), {}
    for k, level in levels.items():
        allowed = sign(senses[k]) * (least - 1) * widths[k] if level.kind == "aspire" else 0
        worse = min if senses[k] == "max" else max
        floors[k] = worse(level.value + allowed, point.values[k])
    return {k: floors[k] for k in senses}


def _widths(levels: Levels, ranges: Sequence[Span]) -> dict[str, float]:
    return {k: abs(level.value) for k, level in levels.items()} | {s.name: s.width for s in ranges}


def _check_names(levels: Levels, senses: Mapping[str, Sense]) -> None:
    if faults := _unmatched(levels, senses):
        raise InputError(faults)


def _unmatched(levels: Levels, senses: Mapping[str, Sense]) -> list[Fault]:
    unknown = [
        Fault(k, "is not an objective" + (did_you_mean(k, senses) or f"; use {', '.join(senses)}"))
        for k in levels
        if k not in senses
    ]
    missing = [k for k in senses if k not in levels]
    return unknown + [Fault(k, "needs an aspiration or an absolute level") for k in missing]


def beyond_best(level: float, span: Span, sense: Sense) -> bool:
    """Whether no award can give the level, even allowing for a best that was rounded for reading.

    A best that is not proven says nothing about that: only its bound does.
    """
    if span.ceiling is None:
        return False
    rounding = 1e-7 if span.tied else BEST_ROUNDING
    return sign(sense) * (level - span.ceiling) > rounding * span.width


def _check(levels: Levels, senses: Mapping[str, Sense], ranges: Sequence[Span]) -> None:
    faults, spans = _unmatched(levels, senses), {span.name: span for span in ranges}
    for k, level in levels.items():
        if level.kind != "aspire" or k not in senses:
            continue
        if k not in spans and abs(level.value) < SMALLEST_ASPIRATION:
            faults.append(Fault(k, ZERO_ASPIRATION))
        elif k in spans and beyond_best(level.value, spans[k], senses[k]):
            faults.append(Fault(k, _too_much(spans[k])))
    if faults:
        raise InputError(faults)


def _too_much(span: Span) -> str:
    if span.proven:
        return f"asks for more than the best that any award gives, {span.best:,.10g}"
    return (
        f"asks for more than any award gives: the best found is {span.best:,.10g}, "
        f"and none can be better than {span.bound:,.10g}"
    )
