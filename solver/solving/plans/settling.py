"""From a mix of plans to an award, in the model itself but with only the tiers near those plans.

A mix may take half of two plans, and so pay a bulk price for half the bulk. Deciding such tiers one
by one repairs that, while the quantities leave the scheduler's grid and fill what room is left.
"""

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY, RowKind
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.plans.mixing import Mix, Mixer
from solver.solving.plans.settings import NOISE, Settling
from solver.solving.precision import rounded


class Settlement:
    """The flags here are by tier."""

    def __init__(self, mixer: Mixer, mix: Mix) -> None:
        self._mixer, self._mix, self._market = mixer, mix, mixer.market
        market, tiers = mixer.market, mixer.market.plan.tiers
        self._tiers, self._has_switch = tiers, tiers.switch != tiers.order
        columns = np.concatenate([plan.columns for plan in mix.plans])
        takers = np.bincount(columns, minlength=len(market.planned))[tiers.quantity]
        plans = np.bincount([plan.item for plan in mix.plans], minlength=market.items)[tiers.item]
        self._agreed, self._is_mixed = (takers == plans) & (takers > 0), plans > 1
        self._in_used_line = np.isin(tiers.line, tiers.line[takers > 0])
        self._closed = mixer.closed_gates(mix)
        self._model = market.matrix.freeing(market.layout.row_kind == RowKind.CUT)

    def award(self, budget: Budget) -> Solution:
        found = self._rounded(budget)
        if found.x is None:
            anything = self._with_only(np.ones_like(self._agreed))
            found = engine.run(anything, budget, mip_max_improving_sols=1)
        if found.x is None:
            return found
        return self._in_whole_units(self._polished(found, budget), budget)

    def _with_only(self, wanted: Flags) -> Matrix:
        tiers, unusable = self._tiers, self._closed.copy()
        left_out = self._closed[tiers.order] | self._closed[tiers.switch] | ~wanted
        unusable[tiers.quantity[left_out]] = True
        unusable[tiers.switch[left_out & self._has_switch]] = True
        return self._model.fixing(unusable, 0)

    def _switches(self, of_tiers: Flags) -> Flags:
        """By column."""
        columns = np.zeros(len(self._closed), bool)
        columns[self._tiers.switch[of_tiers & self._has_switch]] = True
        return columns

    def _rounded(self, budget: Budget) -> Solution:
        """Among the lines that the plans use, and the first tiers of the others."""
        tiers, is_first = self._tiers, np.diff(self._tiers.line, prepend=NOBODY) > 0
        # A tier with no minimum and no rule on it needs no decision: it is taken if it is used.
        needs_none = (tiers.low == 0) & ~np.isin(tiers.line, self._market.links.line)
        wanted = self._in_used_line | (is_first & (needs_none | self._is_mixed))
        near = self._mixer.as_in(self._mix, self._with_only(wanted))
        always_on = self._agreed | (needs_none & ~self._in_used_line)
        near = near.fixing(self._switches(always_on) & (near.high > 0), 1)
        x = _rounded_in_turn(near.relaxing(self._switches(needs_none)), budget)
        if x is None:
            return Solution("timeout")
        undecided = self._switches(needs_none)
        x[undecided] = self._switches(x[tiers.quantity] > NOISE)[undecided]
        return Solution("feasible", x, float(near.cost @ x) + near.offset)

    def _polished(self, found: Solution, budget: Budget) -> Solution:
        """With the same tiers, HiGHS drops an order that is not used and claims what is earned."""
        assert found.x is not None
        taken = found.x[self._tiers.switch] > 0.5
        used = taken & (found.x[self._tiers.quantity] > NOISE)
        same = self._with_only(taken).fixing(self._switches(used), 1)
        polishing = Budget(budget.left(Settling.POLISHING), budget)
        better = engine.run(same, polishing, found.x, mip_abs_gap=Settling.GAP, **LEAN)
        return better if better.value > found.value else found

    def _in_whole_units(self, found: Solution, budget: Budget) -> Solution:
        assert found.x is not None
        market, x = self._market, self._market.scaled.outward(found.x)
        if not market.whole_units.any():
            return Solution("feasible", x, found.value)
        not_taken = self._with_only(found.x[self._tiers.switch] > 0.5).high == 0
        exact = market.exact.fixing(not_taken & market.planned, 0)
        return rounded(exact, market.whole_units, x, budget, Settling.GAP)


def _rounded_in_turn(matrix: Matrix, budget: Budget) -> Floats | None:
    """Rounds up what is nearly whole; failing that, one number, whichever way loses less."""
    smaller, free, _ = matrix.reduced()
    relaxation = engine.Relaxation(smaller.without(_always_kept(smaller)))

    def with_fixed(columns: Indices, values: Floats) -> Solution:
        relaxation.limit(columns, values, values)
        return relaxation.solve(budget)

    found = relaxation.solve(budget)
    while (x := found.x) is not None:
        parts = np.where(smaller.whole, (x + NOISE) % 1, 0)
        if parts.max() <= 2 * NOISE:
            whole = matrix.low.copy()
            whole[free] = x
            return np.where(matrix.whole, whole.round(), whole)
        enough = found.value - Settling.SLIGHT_LOSS
        if len(nearly := np.flatnonzero(parts > Settling.NEARLY_WHOLE)) > 1:
            at_once = with_fixed(nearly, np.ceil(x[nearly]))
            if at_once.value >= found.value - Settling.SLIGHT_LOSS * len(nearly):
                found = at_once
                continue
            relaxation.limit(nearly, smaller.low[nearly], smaller.high[nearly])
        column = np.array([parts.argmax()])
        found = with_fixed(column, np.ceil(x[column]))
        if found.value < enough:
            below = with_fixed(column, np.floor(x[column]))
            found = below if below.value >= found.value else with_fixed(column, np.ceil(x[column]))
    return None


def _always_kept(matrix: Matrix) -> Flags:
    """The rows that hold anywhere within the columns' bounds."""
    at_ends = matrix.value * np.array([matrix.low, matrix.high])[:, matrix.column]
    least, most = (
        np.bincount(matrix.row, terms, len(matrix.row_low))
        for terms in (at_ends.min(axis=0), at_ends.max(axis=0))
    )
    return (least >= matrix.row_low) & (most <= matrix.row_high)
