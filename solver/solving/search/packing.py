"""Fits whole items into their vendors' capacities, by a tabu search on arrays.

When a lineup is filled almost to the brim, HiGHS may take seconds to find any award. Moving one
item or exchanging two is quick to judge for all items at once. The search may overload a vendor on
its way, at a price that rises for as long as the overload lasts.
"""

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Floats, Indices, Matrix
from solver.solving.search.baskets import Combiner, Shelf
from solver.solving.search.merits import Merits
from solver.solving.search.settings import ROUNDING, Combining, Packing
from solver.solving.search.structure import Structure
from solver.solving.search.table import (
    Table,
    capacity_rows,
    fits_a_table,
    is_all_there_is,
    other_rows,
)


class Packer:
    def __init__(
        self, structure: Structure, random: np.random.Generator, met: dict[int, Shelf]
    ) -> None:
        self.structure, self._random, self._met = structure, random, met
        self.applies = fits_a_table(structure) and not structure.layout.packaged
        self.combines = self.applies and is_all_there_is(structure)
        """Under other rules or several players' levels, the table's best award is not the best."""
        self._baskets: float = Combining.SOLVED

    def suits(self, merits: Merits) -> bool:
        """Whether only capacities bind. It would tip any balance between players, or a rebate."""
        return self.applies and not merits.prices[other_rows(self.structure)].any()

    def packed(self, merits: Merits, x: Floats, budget: Budget) -> Matrix | None:
        """The model with the lineup of x, and with bids chosen that fit. x may be fractional.

        Other rules count only by their prices in `merits`, so solving it may show that they fail.
        """
        if not self.applies:
            return None
        table = Table.at(self.structure, merits.prices).among(self.structure.used(x))
        if not (table.line >= 0).any(axis=1).all():
            return None
        search = _TabuSearch(table, self._vendors_in(table, x), self._met_for(x))
        return self._model(table, x, search.run(self._random, budget))

    def combined(self, merits: Merits, x: Floats, budget: Budget) -> Matrix | None:
        """The same, by choosing among whole baskets. x must be an award."""
        used, rows = self.structure.used(x), capacity_rows(self.structure)
        table = Table.at(self.structure, merits.prices).among(used)
        prices = np.where(rows >= 0, merits.prices[rows], 0)[used]
        combiner = Combiner(table, self._vendors_in(table, x), self._random)
        vendors = combiner.best(prices, self._met_for(x), round(self._baskets), budget)
        self._baskets *= Combining.GROWTH if budget.left() else 1 / Combining.SHRINKING
        self._baskets = min(self._baskets, Combining.MADE + Combining.MET)
        return self._model(table, x, vendors)

    def _met_for(self, x: Floats) -> list[Shelf]:
        vendors = np.flatnonzero(self.structure.used(x))
        return [self._met.setdefault(int(vendor), set()) for vendor in vendors]

    def _vendors_in(self, table: Table, x: Floats) -> Indices:
        """By item, the vendor who has most of it."""
        taken = np.where(table.line >= 0, self.structure.per_line(x)[table.line], -1)
        return taken.argmax(axis=1)

    def _model(self, table: Table, x: Floats, vendors: Indices | None) -> Matrix | None:
        if vendors is None:
            return None
        structure, lines = self.structure, table.line[np.arange(len(vendors)), vendors]
        return structure.with_only(np.isin(np.arange(len(structure.line_item)), lines), x)


class _TabuSearch:
    """max Σ_i worth[i, v_i]  with  Σ_{i: v_i = v} load[i, v] ≤ capacity_v"""

    def __init__(self, table: Table, start: Indices, met: list[Shelf]) -> None:
        """It adds the baskets that fit to `met`."""
        worth, load, capacity = table.worth, table.load, table.capacity
        self.worth, self.load, self.vendor, self._met = worth, load, start, met
        self.items = np.arange(len(start))
        used = np.bincount(start, load[self.items, start], len(capacity))
        self.excess = used - capacity * (1 + ROUNDING)
        """Each vendor's load less its capacity."""
        regrets = worth.max(axis=1, keepdims=True) - worth
        usual = regrets[np.isfinite(regrets)].mean() / (load.mean() or 1) or 1
        self.penalty = np.full(len(capacity), usual)
        """What a unit of each vendor's overload costs."""
        self._most_penalty = Packing.MOST_PENALTY * usual

    def run(self, random: np.random.Generator, budget: Budget) -> Indices | None:
        """The best assignment met that overloads nobody."""
        best, best_worth = None, -np.inf
        barred_until = np.zeros(self.worth.shape)
        tenures = random.integers(*Packing.TENURE, size=(Packing.MOST_TURNS, 2))
        for turn, tenure in enumerate(tenures):
            allowed = np.where(barred_until > turn, -np.inf, self.worth)
            changed = set[int]()
            for (item, vendor), wait in zip(self._best_change(allowed), tenure, strict=False):
                barred_until[item, self.vendor[item]] = turn + 1 + wait
                changed |= {self.vendor[item], vendor}
                self._give(item, vendor)
            overloaded = self.excess > 0
            for vendor in changed:
                if not overloaded[vendor]:
                    self._met[vendor].add((self.vendor == vendor).tobytes())
            if overloaded.any():
                raised = np.minimum(self.penalty * Packing.DEARER, self._most_penalty)
                self.penalty = np.where(overloaded, raised, self.penalty)
            else:
                self.penalty *= Packing.CHEAPER
                if (worth := self.worth[self.items, self.vendor].sum()) > best_worth:
                    best, best_worth = self.vendor.copy(), worth
            if not budget.left():
                break
        return best

    def _best_change(self, allowed: Floats) -> list[tuple[int, int]]:
        """One item with its new vendor, or two that exchange theirs; none if all are barred."""
        items, vendor, excess, penalty = self.items, self.vendor, self.excess, self.penalty
        gain = allowed - self.worth[items, vendor][:, None]
        gain[items, vendor] = -np.inf
        paid = penalty * np.maximum(excess, 0)
        without = excess[vendor] - self.load[items, vendor]
        relief = paid[vendor] - penalty[vendor] * np.maximum(without, 0)
        moves = gain + relief[:, None] + paid - penalty * np.maximum(excess + self.load, 0)
        # halves[j, i] is the gain at item j's vendor when item i takes the place of j.
        halves = np.maximum(self.load.T[vendor] + without[:, None], 0)
        halves *= -penalty[vendor][:, None]
        halves += (gain + paid).T[vendor]
        exchanges = halves + halves.T
        item, receiver = divmod(int(moves.argmax()), moves.shape[1])
        one, other = divmod(int(exchanges.argmax()), len(items))
        if exchanges[one, other] > moves[item, receiver]:
            return [(one, vendor[other]), (other, vendor[one])]
        return [(item, receiver)] if np.isfinite(moves[item, receiver]) else []

    def _give(self, item: int, vendor: int) -> None:
        self.excess[self.vendor[item]] -= self.load[item, self.vendor[item]]
        self.excess[vendor] += self.load[item, vendor]
        self.vendor[item] = vendor
