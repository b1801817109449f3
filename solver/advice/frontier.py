"""The efficient awards, by the ε-constraint method with a second stage that keeps it efficient."""

import math
from itertools import count, islice

from solver.award import Point
from solver.budget import Budget
from solver.method.payoff import Payoff, own_goal
from solver.problem import Tender
from solver.problem.fields import Data, sign
from solver.solving.engine import Progress
from solver.solving.optimiser import Optimiser

FRONTIER_POINTS = 100
FRONTIER_SECONDS = 120
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)
Vector = tuple[float, ...]


class Frontier(Data):
    complete: bool
    """Every efficient combination of values is here; otherwise this is an even sample."""
    points: list[Point]
    approximate: bool = False
    """Time ran out before some of the points were proven efficient."""


def frontier(
    optimiser: Optimiser,
    payoff: Payoff,
    max_points: int = FRONTIER_POINTS,
    seconds: float = FRONTIER_SECONDS,
    progress: Progress | None = None,
) -> Frontier:
    search = _Search(optimiser, payoff, max_points, Budget(seconds), progress)
    rows = [Point(values=row.values, award=row.award) for row in payoff.rows]
    if payoff.status == "optimal" and all(span.tied for span in payoff.objectives):
        return Frontier(complete=True, points=rows[:1])
    if payoff.status == "optimal" and search.is_discrete() and (points := search.every_point()):
        return Frontier(complete=True, points=sorted(points, key=search.gains))
    search.exact = payoff.status == "optimal"
    points = sorted(search.sample(rows), key=search.gains)
    return Frontier(complete=False, points=points, approximate=not search.exact)


class _Search:
    """Works on gains, s_k z_k, so that more is better in every objective."""

    def __init__(
        self,
        optimiser: Optimiser,
        payoff: Payoff,
        most: int,
        budget: Budget,
        progress: Progress | None,
    ) -> None:
        self.optimiser, self.spans, self.most = optimiser, payoff.objectives, most
        self.budget, self.progress = budget, progress
        self.exact = True
        for row in payoff.rows:
            optimiser.remember(row.award)

    def gains(self, point: Point) -> Vector:
        return tuple(sign(span.sense) * point.values[span.name] for span in self.spans)

    def is_discrete(self) -> bool:
        problem = self.optimiser.problem
        if isinstance(problem, Tender):
            return all(item.whole_units for item in problem.items)
        counted = {name for objective in problem.objectives for name in objective.terms}
        return all(v.integer for v in problem.variables if v.name in counted)

    def _resolution(self) -> Vector:
        """The least gain that counts: 1 with whole coefficients, else a millionth of the value."""
        model = self.optimiser.model
        whole = {
            name: all(v.cat == "Integer" and c % 1 == 0 for v, c in expression.items())
            for name, expression in model.objectives.items()
        }
        return tuple(
            1 if whole[s.name] else 1e-6 * max(abs(s.best), abs(s.worst), model.scales[s.name])
            for s in self.spans
        )

    def _solve(self, least: Vector, seconds: float) -> Point | None:
        """max s_1 z_1  with  s_k z_k ≥ ε_k;  then, holding all that, the efficiency stage."""
        budget, first = Budget(seconds), self.spans[0]
        floors = {
            span.name: sign(span.sense) * gain
            for span, gain in zip(self.spans, least, strict=True)
            if gain > -math.inf
        }
        goal = own_goal(self.optimiser, first.name, dict(floors))
        found = self.optimiser.maximise(goal, budget.left(0.8))
        self.exact &= found.status in ("optimal", "infeasible")
        if found.point is None:
            return None
        floors[first.name] = found.point.values[first.name]
        better = self.optimiser.improve(floors, budget.left(), found.point)
        self.exact &= better.status == "optimal"
        return better.point or found.point

    def every_point(self) -> list[Point]:
        """Search each zone {gains ≥ ε} that no point found so far covers. Empty if cut short."""
        budget, steps = Budget(self.budget.left(0.6)), self._resolution()
        zones: list[Vector] = [(-math.inf,) * len(steps)]
        empty: list[Vector] = []
        points: list[Point] = []
        while zones:
            self._tell(len(points))
            zone = zones[-1]
            point = self._solve(zone, budget.left())
            if not self.exact or not budget.left() or (point and len(points) == self.most):
                return []
            if point is None:
                empty.append(zone)
            else:
                points.append(point)
                beyond = tuple(g + step for g, step in zip(self.gains(point), steps, strict=True))
                empty.append((beyond[0], *zone[1:]))
                zones = _split(zones, beyond)
            zones = [z for z in zones if not any(_covers(z, known) for known in empty)]
        return points

    def sample(self, rows: list[Point]) -> list[Point]:
        """ε from a Halton sequence over the ranges, which is even wherever it stops."""
        points: list[Point] = []
        for row in rows[: self.most]:
            points = self._with(points, row)
        answered: list[tuple[Vector, Vector | None]] = []
        for index in islice(count(1), 20 * self.most):
            if len(points) >= self.most or not self.budget.left():
                break
            least = tuple(
                sign(span.sense) * (span.worst + _halton(index, prime) * (span.best - span.worst))
                for span, prime in zip(self.spans[1:], _PRIMES, strict=False)
            )
            if any(_covers(least, e) and (z is None or _covers(z, least)) for e, z in answered):
                continue
            self._tell(len(points))
            point = self._solve((-math.inf, *least), self.budget.left(1 / max(15 - index, 4)))
            answered.append((least, self.gains(point)[1:] if point else None))
            points = self._with(points, point) if point else points
        return points

    def _with(self, points: list[Point], new: Point) -> list[Point]:
        gains = self.gains(new)
        nearly = tuple(gain - 1e-7 * abs(gain) for gain in gains)
        if any(_covers(self.gains(point), nearly) for point in points):
            return points
        return [*(point for point in points if not _covers(gains, self.gains(point))), new]

    def _tell(self, found: int) -> None:
        if self.progress:
            self.progress(found, self.most)


def _covers(high: Vector, low: Vector) -> bool:
    return all(a >= b - 1e-12 * abs(b) for a, b in zip(high, low, strict=True))


def _split(zones: list[Vector], beyond: Vector) -> list[Vector]:
    """What remains of the zones once an award must reach `beyond` in at least one objective."""
    parts: dict[Vector, None] = {}
    for zone in zones:
        if any(low >= edge for low, edge in zip(zone, beyond, strict=True)):
            parts[zone] = None
        else:
            parts |= {(*zone[:k], edge, *zone[k + 1 :]): None for k, edge in enumerate(beyond)}
    return [z for z in parts if not any(other != z and _covers(z, other) for other in parts)]


def _halton(index: int, base: int) -> float:
    return (index % base + _halton(index // base, base)) / base if index else 0
