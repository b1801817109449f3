"""The payoff table: how well each objective can do alone, and what that leaves the others."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Self

from pydantic import Field, model_validator

from solver.award import Award, orders
from solver.budget import Budget
from solver.model.goal import Goal, Values
from solver.problem.fields import Data, Sense, sign
from solver.solving.engine import Status
from solver.solving.optimiser import PROVEN, GoalResult, Optimiser, judged
from solver.solving.ties import break_ties

PAYOFF_SECONDS = 20
FOR_THE_BESTS = 0.85
"""The share of the time that goes to finding each best. The rest makes the rows efficient."""
WORTH_A_SECOND_TRY = 0.05
"""With a smaller share of the time to spare, a search would hardly get started."""


class Span(Data):
    name: str
    best: float
    worst: float
    proven: bool = Field(default=True, exclude_if=bool)
    """Whether no award beats `best`. Otherwise that is only the best found."""
    bound: float | None = Field(default=None, exclude_if=lambda bound: bound is None)
    """For an unproven best, a value that no award can beat, if one is known."""

    @property
    def ceiling(self) -> float | None:
        """What no award can beat. Only this may be held against a level."""
        return self.best if self.proven else self.bound

    @property
    def tied(self) -> bool:
        return abs(self.best - self.worst) <= 1e-7 * max(abs(self.best), abs(self.worst), 1e-6)

    @property
    def width(self) -> float:
        """|best − worst|; where every row ties, |best|, or 1 if that is 0."""
        return abs(self.best) or 1 if self.tied else abs(self.best - self.worst)

    def share(self, value: float) -> float:
        """(z − worst) / (best − worst); 1 where every row ties."""
        return 1 if self.tied else (value - self.worst) / (self.best - self.worst)

    def at_the_place_of(self, value: float, other: "Span") -> float:
        """The value with the same share of this range or, if either ties, of this best."""
        if self.tied or other.tied:
            return value * self.best / other.best if other.best else value
        return self.worst + other.share(value) * (self.best - self.worst)


class Range(Span):
    sense: Sense
    proven: bool = True


def as_span(span: Span) -> Span:
    """Without whatever else it knows, as a step stores it."""
    return Span(**{field: getattr(span, field) for field in Span.model_fields})


class Row(Data):
    objective: str
    values: dict[str, float]
    award: Award
    proven: bool
    """Whether the row is proven both best for its objective and efficient."""


class Payoff(Data):
    """Without an award there are no rows, and `status` says why."""

    status: Status
    objectives: list[Range] = []
    rows: list[Row] = []

    @model_validator(mode="after")
    def _proven_as_the_rows(self) -> Self:
        """A stored table may say only of its rows whether they are proven."""
        for number, (span, row) in enumerate(zip(self.objectives, self.rows, strict=False)):
            if "proven" not in span.model_fields_set:
                self.objectives[number] = span.model_copy(update={"proven": row.proven})
        return self

    @property
    def ranges(self) -> dict[str, Range]:
        return {span.name: span for span in self.objectives}


def own_goal(optimiser: Optimiser, name: str, floors: Values | None = None) -> Goal:
    """max s_k z_k / scale_k"""
    weight = sign(optimiser.senses[name]) / optimiser.model.scales[name]
    return Goal([[optimiser.model.varying_part({name: weight})]], floors or {})


def best_for(optimiser: Optimiser, name: str, seconds: float) -> GoalResult:
    """max s_k z_k and then, holding z_k, the efficiency stage. Optimal only if both are."""
    budget = Budget(seconds)
    first = optimiser.maximise(own_goal(optimiser, name), budget.left(FOR_THE_BESTS))
    return first if first.point is None else _made_efficient(optimiser, name, first, budget.left())


def _made_efficient(
    optimiser: Optimiser, name: str, first: GoalResult, seconds: float
) -> GoalResult:
    assert first.point, "only an award can be made efficient"
    budget, floors, second = Budget(seconds), {name: first.point.values[name]}, first
    if len(optimiser.senses) > 1 or any(o.surplus for o in orders(first.point.award)):
        second = optimiser.improve(floors, seconds, first.point)
    if second.status == "unbounded":
        return second
    point = second.point or first.point
    proven = first.status == second.status == "optimal"
    if proven:
        goal = optimiser.model.efficiency(floors)
        point = break_ties(optimiser, goal, point, budget.left()).point
    return replace(first, status="optimal" if proven else "feasible", point=point)


def payoff_table(optimiser: Optimiser, seconds: float = PAYOFF_SECONDS) -> Payoff:
    """Each objective alone, with ties broken by the others so that every row is efficient."""
    budget = Budget(seconds)
    bests: dict[str, GoalResult] = {}
    for name, share in _turns(list(optimiser.senses), Budget(budget.left(FOR_THE_BESTS))):
        goal = own_goal(optimiser, name)
        best = optimiser.maximise(goal, share)
        if best.status == "timeout":
            # Without a first award there is no table, so it may take whatever time it needs.
            best = optimiser.first_award(goal, budget.left())
        if best.point is None:
            return Payoff(status=best.status)
        bests[name] = best
    # What the quick rows have left over goes to the others, who go on from the best award so far.
    spare = budget.left() - (1 - FOR_THE_BESTS) * seconds
    if spare > WORTH_A_SECOND_TRY * seconds:
        unproven = [name for name, best in bests.items() if best.status != "optimal"]
        for name, share in _turns(unproven, Budget(spare)):
            goal = own_goal(optimiser, name)
            again = optimiser.maximise(goal, share, start=optimiser.best_known(goal))
            bests[name] = _best_so_far(optimiser, name, bests[name], again.bound)
    rows = []
    for name, share in _turns(list(bests), budget):
        bests[name] = _best_so_far(optimiser, name, bests[name])
        row = _made_efficient(optimiser, name, bests[name], share)
        if row.point is None:
            return Payoff(status=row.status)
        rows.append(Row(objective=name, proven=row.status == "optimal", **vars(row.point)))
    return with_finds(optimiser, _table(rows, [_range(optimiser, k, bests[k]) for k in bests]))


def _turns(names: list[str], budget: Budget) -> Iterator[tuple[str, float]]:
    """Each name, with an equal share of the seconds that are left when its turn comes."""
    for done, name in enumerate(names):
        yield name, budget.left(1 / (len(names) - done))


def _best_so_far(
    optimiser: Optimiser, name: str, first: GoalResult, bound: float | None = None
) -> GoalResult:
    """A row's first result, with any better award met since and the closer of the two bounds."""
    goal = own_goal(optimiser, name)
    point = optimiser.best_known(goal)
    if first.status == "optimal" or point is None:
        return first
    bounds = [each for each in (first.bound, bound) if each is not None]
    return optimiser.bounded(goal, judged(goal, point, min(bounds, default=None)))


def _range(optimiser: Optimiser, name: str, result: GoalResult) -> Range:
    """All but its worst, which only the whole table shows."""
    assert result.point and result.worth is not None, "the row has an award"
    best, sense, proven = (
        result.point.values[name],
        optimiser.senses[name],
        result.status == "optimal",
    )
    bound = None
    if not proven and result.bound is not None:
        bound = best + sign(sense) * (result.bound - result.worth) * optimiser.model.scales[name]
    return Range(name=name, sense=sense, best=best, worst=best, proven=proven, bound=bound)


def with_finds(optimiser: Optimiser, payoff: Payoff) -> Payoff:
    """The table, with each unproven row replaced if the optimiser has met a better award since."""
    rows = []
    for row, span in zip(payoff.rows, payoff.objectives, strict=True):
        goal = own_goal(optimiser, span.name)
        found = None if span.proven else optimiser.best_known(goal)
        if found and goal.worth(found.values) > goal.worth(row.values) + PROVEN:
            row = Row(objective=span.name, proven=False, **vars(found))
        rows.append(row)
    return _table(rows, payoff.objectives) if rows else payoff


def _table(rows: list[Row], ranges: list[Range]) -> Payoff:
    """With the ends of each range read off the rows."""
    objectives = []
    for row, span in zip(rows, ranges, strict=True):
        column = [other.values[span.name] for other in rows]
        worst = min(column) if span.sense == "max" else max(column)
        objectives.append(span.model_copy(update={"best": row.values[span.name], "worst": worst}))
    status: Status = "optimal" if all(row.proven for row in rows) else "feasible"
    return Payoff(status=status, objectives=objectives, rows=rows)
