"""Good lineups by arithmetic, for tenders on which even one relaxation takes seconds.

At a relaxation's prices every item simply goes to its best bid, so the gain from adding, dropping
or swapping any vendor is a few array operations (Whitaker's fast interchange). The relaxation of
the lineup that they lead to says whether the gain is real, and gives new prices.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY, RowKind
from solver.model.matrix import Flags, Floats, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.search.merits import Merits
from solver.solving.search.settings import NOISE, ROUNDING, Swapping
from solver.solving.search.sifting import is_sampled, on_a_sample, sifted
from solver.solving.search.structure import Structure


class Swap(NamedTuple):
    """Index `len(vendors)` means no vendor, so that adding and dropping are swaps too."""

    joins: int
    leaves: int


class Swaps:
    def __init__(self, structure: Structure, budget: Budget) -> None:
        self.structure, self.budget = structure, budget
        kind, self.nobody = structure.layout.row_kind, len(structure.switches)
        self.unlinked = structure.coarse.freeing(kind == RowKind.VENDOR_LINK).relaxing()
        self.best = Solution("timeout")
        self.merits: Merits | None = None
        self.open_prices: Floats | None = None
        """The rows' prices while every vendor may still be used."""
        self.refused: set[Swap] = set()
        self.stride = Swapping.STRIDE

    def start(self) -> bool:
        """The best of a few lineups on a sample, tried for as long as they get better."""
        structure, tried = self.structure, set[bytes]()
        chosen, best, lead = np.zeros(self.nobody, bool), Solution("timeout"), -np.inf
        for lineup in self._first_lineups():
            if lineup.tobytes() in tried:
                continue
            tried.add(lineup.tobytes())
            found = on_a_sample(structure, self._with(lineup), self.budget, needed=best.x is None)
            # In a tie, more vendors leave more room.
            worth = found.value + Swapping.SMALLEST_GAIN * lineup.sum()
            if worth > lead:
                chosen, best, lead = lineup, found, worth
            elif best.x is not None:
                break
        if best.duals is not None and is_sampled(structure):
            prices = Merits.at(structure, best.duals)
            best = sifted(self._with(chosen), prices, chosen, False, self.budget)
        return self._accept(best)

    def _first_lineups(self) -> Iterator[Flags]:
        """From the vendors that the relaxation without links uses most."""
        structure = self.structure
        root = on_a_sample(structure, self.unlinked, self.budget)
        if root.x is None or root.duals is None:
            return
        self.open_prices = root.duals
        merits, usage = Merits.at(structure, root.duals), root.x[structure.switches]
        wins = np.bincount(structure.line_vendor, structure.lines_in(root.x), self.nobody)
        order, fewest = np.lexsort((-wins, -usage)), max(1, int(np.ceil(usage.sum() - NOISE)))
        yield (wins > Swapping.BUSY_VENDOR * wins[wins > 0].mean()) | ~structure.optional
        for extra in Swapping.EXTRA_VENDORS:
            lineup = np.isin(np.arange(self.nobody), order[: fewest + extra])
            yield self._walk(lineup, merits, self.nobody)[0]
            yield lineup

    def improve(self) -> bool:
        """One try at a better lineup. False when no swap is left that promises a gain."""
        assert self.best.x is not None and self.merits, "start has succeeded"
        lineup, swaps = self._walk(self.structure.used(self.best.x), self.merits, self.stride)
        if not swaps:
            return False
        likely = self.merits.best_lines(lineup, Swapping.SHORTLIST) | self.structure.lines_in(
            self.best.x
        )
        matrix = self.structure.only(self._with(lineup), likely)
        if self._accept(engine.run(matrix, self.budget)):
            self.refused = {swap for swap in self.refused if swaps[0].leaves not in swap}
        elif len(swaps) > 1:
            self.stride = len(swaps) // 2
        else:
            self.refused.update(swaps)
        return len(self.refused) < Swapping.MOST_REFUSALS

    def lineup(self) -> Solution:
        """The best lineup so far, with the rebates that its quantities earn."""
        structure, x = self.structure, self.best.x
        assert x is not None, "start has succeeded"
        same_orders = self.unlinked.fixing(structure.is_switch | (structure.item != NOBODY), x)
        earned = engine.run(
            replace(same_orders, whole=structure.lineup_choices), self.budget, **LEAN
        ).x
        surely = np.where(structure.lineup_choices, np.floor(x + NOISE), x)
        return Solution("feasible", surely if earned is None else earned)

    def _with(self, lineup: Flags) -> Matrix:
        x = np.zeros(len(self.structure.vendor))
        x[self.structure.switches] = lineup
        return self.structure.among(self.unlinked.fixing(self.structure.is_switch, x), lineup)

    def _accept(self, found: Solution) -> bool:
        if found.duals is None or found.value <= self.best.value + Swapping.SMALLEST_GAIN:
            return False
        self.best, self.merits = found, Merits.at(self.structure, found.duals)
        return True

    def _walk(self, lineup: Flags, merits: Merits, most: int) -> tuple[Flags, list[Swap]]:
        """Make the best swap, up to `most` times. Returns the new lineup and the swaps made."""
        table, rents = self._table(lineup, merits)
        inside, swaps = np.append(lineup, False), list[Swap]()
        while len(swaps) < most and self.budget.left():
            gains = np.where(self._allowed(inside), _gains(table, rents, inside), -np.inf)
            for swap in self.refused:
                gains[swap] = -np.inf
            swap = Swap(*map(int, np.unravel_index(gains.argmax(), gains.shape)))
            if gains[swap] <= Swapping.SMALLEST_GAIN:
                break
            inside[swap.joins] = True
            inside[[swap.leaves, self.nobody]] = False
            swaps.append(swap)
        return inside[:-1], swaps

    def _table(self, lineup: Flags, merits: Merits) -> tuple[Floats, Floats]:
        """The best merit by item and vendor, and each vendor's rent: its gain from being used.

        The relaxation puts no price on the capacity of a vendor outside the lineup. So take that
        vendor's items from the most gainful per unit, and price it at the first that does not fit.
        """
        structure, layout = self.structure, self.structure.layout
        no_bid = merits.of_lines.min() - Swapping.NO_BID_PENALTY * np.ptp(merits.of_lines) - 1
        table = np.full((len(layout.bundles), self.nobody + 1), no_bid)
        np.maximum.at(table, (structure.line_item, structure.line_vendor), merits.of_lines)
        rents = np.append(merits.of_vendors, 0)
        now = table[:, :-1][:, lineup].max(axis=1)
        for vendor in np.flatnonzero(~lineup):
            per_unit = np.where(now > no_bid, table[:, vendor] - now, 0) / layout.demands
            order = np.argsort(-per_unit)
            full = np.searchsorted(np.cumsum(layout.demands[order]), layout.capacities[vendor])
            price = max(per_unit[order[full]], 0) if full < len(order) else 0
            table[:, vendor] = np.maximum(table[:, vendor] - price * layout.demands, no_bid)
            rents[vendor] += price * layout.capacities[vendor]
        return table, rents

    def _allowed(self, inside: Flags) -> Flags:
        """The swaps that keep the rules on vendors alone, such as their number."""
        may_join, may_leave = ~inside, np.append(inside[:-1] & self.structure.optional, True)
        allowed = may_join[:, None] & may_leave
        for of_vendors, low, high in zip(*self.structure.rows_on_vendors, strict=True):
            weights = np.append(of_vendors, 0)
            after = weights @ inside + weights[:, None] - weights
            allowed &= (after >= low - ROUNDING) & (after <= high + ROUNDING)
        return allowed


def _gains(table: Floats, rents: Floats, inside: Flags) -> Floats:
    """By who joins and who leaves:  Σ_i (the best merit after − the best before)  + the rents."""
    items, offered = np.arange(len(table)), np.where(inside, table, table[:, -1:])
    holder = offered.argmax(axis=1)
    best = offered[items, holder]
    offered[items, holder] = table[:, -1]
    with_newcomer = np.maximum(table, best[:, None])
    lost = with_newcomer - np.maximum(table, offered.max(axis=1)[:, None])
    losses = np.zeros((len(rents), len(rents)))
    np.add.at(losses, holder, lost)
    added = (with_newcomer - best[:, None]).sum(axis=0) + rents
    return added[:, None] - rents - losses.T
