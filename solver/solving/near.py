"""An award that is nearly as good as the best found, and changes little of an earlier one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.award import Award, Point
from solver.budget import Budget
from solver.model.goal import Goal
from solver.model.layout import Role
from solver.model.matrix import Flags, Floats
from solver.solving import engine
from solver.solving.engine import LEAN
from solver.solving.optimiser import Optimiser
from solver.solving.precision import solve_exactly
from solver.solving.search.settings import ROUGHLY
from solver.solving.search.structure import Structure
from solver.solving.shares import Shares

SAME_SHARE = 1e-6
"""A line whose share of its item differs by less has not changed."""
A_LINE = 1e3
"""What changing a whole line costs, in units in which HiGHS's tolerances mean nothing."""
FOR_THE_SHARES = 0.75
"""The share of the time left for finding which lines must change. The first try usually does."""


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
        # Often the earlier price tiers and rebates will do, and only a few quantities change.
        starts = [same, nearest] if same else [nearest]
        shares = nearness.nearest_shares(bids, starts, Budget(budget.left(FOR_THE_SHARES)))
        found = None if shares is None else nearness.best_like(shares, goal, budget)
        if found and nearness.changes(found) < nearness.changes(nearest):
            nearest = found
        if not (nearness.changes(nearest).added_or_dropped and budget.left()):
            break
    return nearest


class _Changes(NamedTuple):
    """Counts of lines. A line that comes or goes is harder to follow than another quantity."""

    added_or_dropped: int
    different: int


class _Nearness:
    def __init__(self, optimiser: Optimiser, enough: Goal, near: Award) -> None:
        self._optimiser, self._enough = optimiser, enough
        matrix = optimiser.model.matrix(enough)
        self._shares = Shares(optimiser.model, matrix)
        layout = self._shares.layout
        # The rows for round numbers mean nothing while quantities are divisible, but take time.
        rounding = np.zeros(matrix.shape[1], bool)
        rounding[matrix.row[layout.role[matrix.column] == Role.ROUNDING]] = True
        self._matrix = matrix.relaxing(Structure(matrix, layout).whole_units).freeing(rounding)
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

    def nearest_shares(self, bids: Flags, starts: list[Point], budget: Budget) -> Floats | None:
        """By bid, using only these bids. As in the search, large quantities are divisible here."""
        shares, before = self._shares, self._before
        kept, rows = before > 0, self._matrix.shape[1]
        matrix = shares.only(self._matrix, bids)
        matrix = replace(matrix, cost=shares.cost(np.where(kept, 0, -A_LINE)))
        matrix = shares.at_least(matrix, before)
        floors = np.arange(rows, matrix.shape[1])
        ones = np.ones(len(floors))  # Each floor gets a shortfall, which counts as a change.
        matrix = matrix.with_columns(-A_LINE * ones, floors, floors - rows, ones, high=1)
        completed = (self._optimiser.complete(matrix, start, budget) for start in starts)
        x = next((x for x in completed if x is not None), None)
        x = engine.run(matrix, budget, x, mip_abs_gap=A_LINE, **LEAN).x
        return None if x is None else shares.of_solution(x)

    def best_like(self, after: Floats, goal: Goal, budget: Budget) -> Point | None:
        """The best award on the lines of these shares that changes no more lines than they do."""
        matrix = self._optimiser.model.matrix(replace(goal, floors=self._enough.floors))
        shares = Shares(self._optimiser.model, matrix)
        unchanged = np.where(self._changed(after), 0, self._before)
        matrix = shares.at_least(shares.only(matrix, after > SAME_SHARE), unchanged)
        x = solve_exactly(matrix, budget, mip_abs_gap=ROUGHLY).x
        found = None if x is None else self._optimiser.checked(engine.polish(matrix, x))
        return found if found and self._optimiser.admits(self._enough, found) else None
