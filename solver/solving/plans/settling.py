"""From a mix of plans to an award, in the model itself but with only the tiers near those plans.

A mix may take half of two plans, and so pay a bulk price for half the bulk. Deciding such tiers one
by one repairs that, while the quantities leave the scheduler's grid and fill what room is left.
"""

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY, RowKind
from solver.model.matrix import Flags, Floats, Matrix
from solver.problem.rules import SMALLEST_PART
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.plans.market import Market
from solver.solving.plans.mixing import Mix, Mixer
from solver.solving.plans.rounding import Rounding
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
        is_firm = _has_a_fair_share(market, mixer.columns(mix))
        self._agreed, self._is_mixed = (takers == plans) & (takers > 0) & is_firm, plans > 1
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
        surely_open = self._behind_gates_of(self._agreed)
        # A tier with no minimum and no gate in doubt needs no decision: it is taken if it is used.
        needs_none = (tiers.low == 0) & surely_open
        others = (
            is_first & (needs_none | self._is_mixed) & self._behind_gates_of(self._in_used_line)
        )
        near = self._mixer.as_in(self._mix, self._with_only(self._in_used_line | others))
        always_on = self._agreed | (needs_none & ~self._in_used_line)
        near = near.fixing(self._switches(always_on) & (near.high > 0), 1)
        x = Rounding(near.relaxing(self._switches(needs_none)), budget).run()
        if x is None:
            return Solution("timeout")
        undecided = self._switches(needs_none)
        x[undecided] = self._switches(x[tiers.quantity] > NOISE)[undecided]
        return Solution("feasible", x, float(near.cost @ x) + near.offset)

    def _behind_gates_of(self, taken: Flags) -> Flags:
        """The tiers that need no gate of a rule but those that are open, or that these open."""
        links, line = self._market.links, self._tiers.line
        is_open = self._mixer.rows.low > 0
        is_open[links.gate[np.isin(links.line, line[taken])]] = True
        return ~np.isin(line, links.line[~is_open[links.gate]])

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


def _has_a_fair_share(market: Market, x: Floats) -> Flags:
    """By tier. With less behind its gate, a rule on least shares may have to drop it."""
    links = market.links
    is_slight = market.shares_behind_gates(x)[links.gate] < SMALLEST_PART - NOISE
    return ~np.isin(market.plan.tiers.line, links.line[is_slight])
