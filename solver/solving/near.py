"""An award that is nearly as good as the best found, and changes little of an earlier one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.award import Award, Point
from solver.budget import Budget
from solver.model.goal import Goal
from solver.model.matrix import Flags, Floats, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN
from solver.solving.optimiser import Optimiser
from solver.solving.precision import rounded
from solver.solving.search.structure import Structure
from solver.solving.shares import Shares

SAME_SHARE = 1e-6
"""A line whose share of its item differs by less has not changed."""
A_LINE = 1e3
"""What changing a whole line costs, in units in which HiGHS's tolerances mean nothing."""
ONE_TRY = 0.4
"""The share of the time left for each solve, since up to four may be needed."""


def keep_near(
    optimiser: Optimiser, goal: Goal, enough: Goal, best: Point, near: Award, seconds: float
) -> Point:
    """An award that `enough` admits, with as few of the lines of `near` changed as is found.

    That is `near` itself if it will do. Otherwise, with q_b the share of its item in `near`,

        min  Σ_{b in near} max(q_b − share_b, 0) / q_b  +  Σ_{other b} share_b

    which, like any sum of absolute changes, tends to leave most of them at 0. The items that have
    changed anyway are then solved again for the goal. `best` must be among those admitted.
    """
    budget = Budget(seconds)
    if (same := optimiser.remember(near)) and optimiser.admits(enough, same):
        return same
    if optimiser.model.layout is None:
        return best
    nearness = _Nearness(optimiser, enough, near)
    nearest = best
    for bids in nearness.bids_to_try(best):
        found = nearness.nearest_among(bids, nearest, Budget(budget.left(ONE_TRY)))
        if found and nearness.changes(found) < nearness.changes(nearest):
            nearest = found
        if not nearness.changes(nearest).added_or_dropped:
            break
    return nearness.improved(goal, nearest, budget) if nearest is not best else best


class _Changes(NamedTuple):
    """Counts of lines. A line that comes or goes is harder to follow than another quantity."""

    added_or_dropped: int
    different: int


class _Nearness:
    def __init__(self, optimiser: Optimiser, enough: Goal, near: Award) -> None:
        self._optimiser, self._enough = optimiser, enough
        self._matrix = optimiser.model.matrix(enough)
        self._shares = Shares(optimiser.model, self._matrix)
        self._before = self._shares.of_award(near)

    def changes(self, point: Point) -> _Changes:
        after = self._shares.of_award(point.award)
        moved = (after > 0) != (self._before > 0)
        return _Changes(int(moved.sum()), int(self._changed(after).sum()))

    def _changed(self, after: Floats) -> Flags:
        return np.abs(after - self._before) > SAME_SHARE

    def bids_to_try(self, best: Point) -> list[Flags]:
        """The earlier lines alone, which is quick; with those of `best`, which surely allow an
        award; and with every bid of the earlier vendors.
        """
        earlier, vendors = self._before > 0, np.array([bid.vendor for bid in self._shares.bids])
        both = earlier | (self._shares.of_award(best.award) > 0)
        return [earlier, both, both | np.isin(vendors, vendors[earlier])]

    def nearest_among(self, bids: Flags, start: Point, budget: Budget) -> Point | None:
        shares, before = self._shares, self._before
        x = self._optimiser.complete(self._matrix, start, budget)
        kept, rows = before > 0, self._matrix.shape[1]
        matrix = replace(shares.only(self._matrix, bids), cost=shares.cost(-A_LINE * ~kept))
        matrix = shares.at_least(matrix, before)
        matrix = matrix.with_shortfalls(np.arange(rows, matrix.shape[1]), -A_LINE)
        if x is not None:
            x = np.append(x, np.maximum(1 - shares.of_solution(x)[kept] / before[kept], 0))
        return self._solved(matrix, x, budget)

    def improved(self, goal: Goal, point: Point, budget: Budget) -> Point:
        """As good as it can be without another line changing."""
        matrix = self._optimiser.model.matrix(replace(goal, floors=self._enough.floors))
        shares, after = Shares(self._optimiser.model, matrix), self._shares.of_award(point.award)
        unchanged = np.where(self._changed(after), 0, after)
        matrix = shares.at_least(shares.only(matrix, after > 0), unchanged)
        found = self._solved(matrix, self._optimiser.complete(matrix, point, budget), budget)
        if found and self.changes(found) <= self.changes(point):
            return max(point, found, key=lambda each: goal.worth(each.values))
        return point

    def _solved(self, matrix: Matrix, start: Floats | None, budget: Budget) -> Point | None:
        """As in the search, large quantities are made whole last."""
        units = Structure(matrix, self._shares.layout.grown_to(*matrix.shape)).whole_units
        x = engine.run(matrix.relaxing(units), Budget(budget.left(0.8)), start, **LEAN).x
        if units.any():
            x = rounded(matrix, units, x, budget).x
        found = None if x is None else self._optimiser.checked(engine.polish(matrix, x))
        return found if found and self._optimiser.admits(self._enough, found) else None
