"""A proof for the plan of a single item over many periods, by dynamic programming.

With the tiers chosen, the quantities are a flow through the periods. So if every need and limit is
a multiple of some grain, a best plan orders multiples of it too, and the recursion of
`schedules.py` over all those multiples is exact. It leaves out the shared rows, which makes its
result a bound; and its plan is proven if it keeps them anyway.
"""

from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.model.layout import Layout
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, PROVEN_GAP, Solution
from solver.solving.plans.market import Market
from solver.solving.plans.settings import NOISE, OneItem


class _Line(NamedTuple):
    tiers: Indices
    before: Floats
    """F before its turn, by the number of grains ordered so far."""


def proven_plan(matrix: Matrix, layout: Layout, budget: Budget) -> Solution | None:
    """None unless the tender and the goal are that simple, and the proof succeeds."""
    plan = layout.plan
    if plan is None or len(plan.needs) > 1 or plan.needs.size < OneItem.FEWEST_PERIODS:
        return None
    if plan.surplus.any() or np.isinf(matrix.high).any():
        return None
    market = Market(matrix, layout)
    if (grain := _grain(market)) is None:
        return None
    bound, taken = _Recursion(market, grain).best()
    if not np.isfinite(bound):
        return None
    tiers, left_out = plan.tiers, np.zeros(len(matrix.cost), bool)
    left_out[tiers.quantity[~taken]] = True
    left_out[tiers.switch[~taken & (tiers.switch != tiers.order)]] = True
    checking = Budget(budget.left(OneItem.FOR_THE_CHECK), budget)
    found = engine.run(matrix.fixing(left_out, 0), checking, **LEAN)
    if abs(bound - found.value) > PROVEN_GAP:
        return None
    return Solution("optimal", found.x, found.value, max(bound, found.value))


def _grain(market: Market) -> float | None:
    """The largest quantity of which every need and limit is a multiple, unless it is too fine."""
    plan = market.plan
    amounts = np.concatenate([plan.needs[0], plan.tiers.low, plan.tiers.high, plan.room[0]])
    amounts = np.minimum(amounts, plan.needs.sum()) * 10**OneItem.DECIMALS
    if np.abs(amounts - amounts.round()).max() > NOISE or not 0 < amounts.max() < 2**53:
        return None
    grain = float(np.gcd.reduce(amounts.round().astype(np.int64))) / 10**OneItem.DECIMALS
    cells = plan.needs.sum() / grain * len(plan.tiers.line)
    return grain if cells <= OneItem.MOST_CELLS else None


class _Recursion:
    """Quantities are counted in grains."""

    def __init__(self, market: Market, grain: float) -> None:
        plan, tiers = market.plan, market.plan.tiers
        self._tiers = tiers
        gains = market.gains(market.shared, np.zeros(len(market.shared.row_low)), tiers)
        self._low, self._high = (np.rint(x / grain).astype(int) for x in (tiers.low, tiers.high))
        self._needed = np.rint(np.cumsum(plan.needs[0]) / grain).astype(int)
        self._room = np.rint(plan.room[0] / grain)
        self._unit, self._holding = gains.unit * grain, gains.holding[0] * grain
        self._states = np.arange(self._needed[-1] + 1)
        # An order that serves a single line is paid by that line.
        first_tiers = np.diff(tiers.line, prepend=-1) > 0
        lines = np.bincount(tiers.order[first_tiers], minlength=len(gains.columns))
        is_own = (lines == 1) & (gains.columns < 0) & (market.matrix.low == 0)
        self._taking = gains.taking + (gains.columns * is_own)[tiers.order]
        others = ~market.planned & ~is_own
        at_best = np.where(gains.columns > 0, market.matrix.high, market.matrix.low)
        self._rest = market.matrix.offset + float(gains.columns[others] @ at_best[others])
        self._rest += float(gains.holding[0] @ plan.least_stock[0])

    def best(self) -> tuple[float, Flags]:
        """The bound, and by tier whether its plan takes it."""
        tiers, history = self._tiers, []
        table = np.where(self._states == 0, 0, -np.inf)
        for period, needed in enumerate(self._needed):
            for line in np.unique(tiers.line[tiers.period == period]):
                history.append(turn := _Line(np.flatnonzero(tiers.line == line), table))
                table = np.max([table, *(self._reached(table, k) for k in turn.tiers)], axis=0)
            ahead = self._states - needed
            fits = (ahead >= 0) & (ahead <= self._room[period])
            table = np.where(fits, table + self._holding[period] * ahead, -np.inf)
        return float(table[-1]) + self._rest, self._traced(history)

    def _reached(self, table: Floats, tier: int) -> Floats:
        """max_a F(a) + taking + unit · (b − a),  low ≤ b − a ≤ high"""
        low, worth = self._low[tier], self._unit[tier] * self._states
        best, width, wanted = table - worth, 1, min(self._high[tier] - low + 1, len(table))
        while width < wanted:
            step = min(width, wanted - width)
            best[step:] = np.maximum(best[step:], best[:-step])
            width += step
        shifted = np.concatenate([np.full(low, -np.inf), best])[: len(table)]
        reached: Floats = shifted + worth + self._taking[tier]
        return reached

    def _traced(self, history: list[_Line]) -> Flags:
        taken, state = np.zeros(len(self._low), bool), len(self._states) - 1
        for line in reversed(history):
            best, best_tier, best_quantity = line.before[state], None, 0
            for tier in line.tiers:
                quantities = np.arange(self._low[tier], min(self._high[tier], state) + 1)
                gains = line.before[state - quantities] + self._unit[tier] * quantities
                if (gain := gains.max(initial=-np.inf) + self._taking[tier]) > best:
                    best, best_tier, best_quantity = gain, tier, quantities[gains.argmax()]
            if best_tier is not None:
                taken[best_tier], state = True, state - best_quantity
        return taken
