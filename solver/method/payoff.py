"""The payoff table: how well each objective can do alone, and what that leaves the others."""

from solver.award import Award, Point, orders
from solver.budget import Budget
from solver.model.goal import Goal, Values
from solver.problem.fields import Data, Sense, sign
from solver.solving.engine import Status
from solver.solving.optimiser import GoalResult, Optimiser

PAYOFF_SECONDS = 20


class Span(Data):
    name: str
    best: float
    worst: float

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


class Range(Span):
    sense: Sense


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
    first = optimiser.maximise(own_goal(optimiser, name), budget.left(0.85))
    if first.point is None:
        return first
    if len(optimiser.senses) == 1 and not any(o.surplus for o in orders(first.point.award)):
        return first
    second = optimiser.improve({name: first.point.values[name]}, budget.left(), first.point)
    if second.status == "unbounded":
        return second
    proven = first.status == second.status == "optimal"
    return GoalResult("optimal" if proven else "feasible", second.point or first.point)


def payoff_table(optimiser: Optimiser, seconds: float = PAYOFF_SECONDS) -> Payoff:
    """Each objective alone, with ties broken by the others so that every row is efficient."""
    budget, senses = Budget(seconds), optimiser.senses
    points: dict[str, Point] = {}
    proven = {}
    for done, name in enumerate(senses):
        outcome = best_for(optimiser, name, budget.left(1 / (len(senses) - done)))
        if outcome.status == "timeout":
            outcome = best_for(optimiser, name, budget.left())
        if outcome.point is None:
            return Payoff(status=outcome.status)
        points[name], proven[name] = outcome.point, outcome.status == "optimal"
    rows, ranges = [], []
    for name, sense in senses.items():
        ranked = sorted(points.values(), key=lambda point: sign(sense) * point.values[name])
        # Cut short by time, a row may be beaten in its own objective by another row.
        own = points[name] if proven[name] else ranked[-1]
        rows.append(Row(objective=name, values=own.values, award=own.award, proven=proven[name]))
    for row, (name, sense) in zip(rows, senses.items(), strict=True):
        worst = min((other.values[name] for other in rows), key=lambda z: sign(sense) * z)
        ranges.append(Range(name=name, sense=sense, best=row.values[name], worst=worst))
    status: Status = "optimal" if all(proven.values()) else "feasible"
    return Payoff(status=status, objectives=ranges, rows=rows)
