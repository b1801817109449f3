"""Fits whole items into their vendors' capacities, by a tabu search on arrays.

When a lineup is filled almost to the brim, HiGHS may take seconds to find any award. Moving one
item or exchanging two is quick to judge for all items at once. The search may overload a vendor on
its way, at a price that rises for as long as the overload lasts.
"""

import numpy as np

from solver.budget import Budget
from solver.model.layout import RowKind
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving.search.merits import Merits
from solver.solving.search.settings import ROUNDING, Packing
from solver.solving.search.structure import Structure


class Packer:
    def __init__(self, structure: Structure, random: np.random.Generator) -> None:
        self.structure, self._random = structure, random
        self._rows = _capacity_rows(structure)
        """For each vendor, the row that limits what it supplies, or −1."""
        self.applies = bool(
            structure.items_go_whole
            and structure.in_line.sum() == len(structure.line_item)
            and structure.bundles == len(structure.layout.bundles) <= Packing.MOST_ITEMS
            and (self._rows >= 0).any()
        )
        """Whether each bid is one switch, no lot ties items together, and capacities matter."""

    def packed(self, merits: Merits, x: Floats, budget: Budget) -> Matrix | None:
        """The model with the lineup of x, and with bids chosen that fit. x may be fractional.

        Other rules count only by their prices in `merits`, so solving it may show that they fail.
        """
        if not self.applies:
            return None
        structure = self.structure
        vendors = np.flatnonzero(structure.used(x))
        loads, capacities = self._loads(x)
        # Merits pay for capacity at the relaxation's price, which the search must set for itself.
        prices = np.where(self._rows >= 0, merits.prices[self._rows], 0)
        worth = merits.of_lines + prices[structure.line_vendor] * loads
        lines = self._best_lines(worth)[:, vendors]
        offered = lines >= 0
        if not offered.any(axis=1).all():
            return None
        taken = np.where(offered, structure.per_line(x)[lines], -1)
        search = _TabuSearch(
            np.where(offered, worth[lines], -np.inf),
            np.where(offered, loads[lines], 0),
            capacities[vendors],
            taken.argmax(axis=1),
        )
        if (chosen := search.run(self._random, budget)) is None:
            return None
        won = np.isin(np.arange(len(worth)), lines[np.arange(len(lines)), chosen])
        everything = np.ones(structure.bundles, bool)
        return structure.only(structure.around(x, everything, free_rebates=True), won)

    def _loads(self, x: Floats) -> tuple[Floats, Floats]:
        """What each bid takes of its vendor's capacity, and each vendor's capacity."""
        structure, matrix = self.structure, self.structure.divisible
        own = matrix.row == self._rows[structure.vendor[matrix.column]]
        by_column = np.bincount(matrix.column[own], matrix.value[own], len(x)).astype(float)
        capacities = matrix.row_high[self._rows] - by_column[structure.switches]
        return structure.per_line(by_column), np.where(self._rows >= 0, capacities, np.inf)

    def _best_lines(self, worth: Floats) -> Indices:
        """By item and vendor, the number of its best bid, or −1."""
        structure, from_worst = self.structure, np.argsort(worth)
        lines = np.full((structure.bundles, len(structure.switches)), -1)
        np.maximum.at(lines, (structure.line_item, structure.line_vendor), np.argsort(from_worst))
        return np.where(lines >= 0, from_worst[lines], -1)


def _capacity_rows(structure: Structure) -> Indices:
    """For each vendor, the first row that is a ceiling on all its bids and on nothing else."""
    matrix, vendors = structure.divisible, len(structure.switches)

    def per_row(entries: Flags | Indices) -> Floats:
        return np.bincount(matrix.row, entries, len(matrix.row_low)).astype(float)

    of_bids, vendor = structure.in_line[matrix.column], structure.vendor[matrix.column]
    owner = np.zeros(len(matrix.row_low), np.intp)
    owner[matrix.row] = vendor
    fitting = (of_bids & (matrix.value > 0)) | structure.is_switch[matrix.column]
    is_capacity = (
        (structure.layout.row_kind == RowKind.OTHER)
        & np.isinf(matrix.row_low)
        & (per_row(~fitting | (vendor != owner[matrix.row])) == 0)
        & (per_row(of_bids) == np.bincount(structure.line_vendor, minlength=vendors)[owner])
    )
    rows = np.full(vendors, -1)
    owners, first = np.unique(owner[is_capacity], return_index=True)
    rows[owners] = np.flatnonzero(is_capacity)[first]
    return rows


class _TabuSearch:
    """max Σ_i worth[i, v_i]  with  Σ_{i: v_i = v} load[i, v] ≤ capacity_v"""

    def __init__(self, worth: Floats, load: Floats, capacity: Floats, start: Indices) -> None:
        self.worth, self.load, self.vendor = worth, load, start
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
            for (item, vendor), wait in zip(self._best_change(allowed), tenure, strict=False):
                barred_until[item, self.vendor[item]] = turn + 1 + wait
                self._give(item, vendor)
            overloaded = self.excess > 0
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
