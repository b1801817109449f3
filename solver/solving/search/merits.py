"""What each bid is worth, at the prices that a relaxation puts on everything that items share."""

from dataclasses import dataclass, field

import numpy as np

from solver.model.layout import RowKind
from solver.model.matrix import Flags, Floats, Indices
from solver.problem.caching import once_each
from solver.solving.search.settings import ROUNDING, Scouting, Sifting
from solver.solving.search.structure import Structure


@dataclass(frozen=True)
class Merits:
    structure: Structure
    of_lines: Floats
    """The goal's gain if the bid supplied its whole item."""
    of_vendors: Floats
    """The gain from using the vendor at all: the worth of its capacity, less its fixed cost."""
    covers: Floats
    """The share of its item that each bid can supply."""
    prices: Floats = field(default_factory=lambda: np.zeros(0))
    """By row, those at which the gains were worked out."""

    @classmethod
    def at(cls, structure: Structure, duals: Floats) -> "Merits":
        """c − Aᵀ π, over the rows that bind several items: goals, capacities and shares."""
        matrix, kind = structure.divisible, structure.layout.row_kind
        prices = np.where(kind == RowKind.OTHER, duals, 0)
        gain, at_most = matrix.gains_at(prices), structure.fullest
        demand = kind[matrix.row] == RowKind.DEMAND
        columns, rows = matrix.column[demand], matrix.row[demand]
        covered: Floats = np.bincount(
            columns, matrix.value[demand] / matrix.row_low[rows], len(gain)
        ).astype(float)
        fractions = structure.per_line(covered * at_most)
        of_lines = structure.per_line(gain * at_most) / fractions
        of_lines += Sifting.TIE_BREAK * np.random.default_rng(0).random(len(of_lines))
        return cls(structure, of_lines, gain[structure.switches], fractions, prices)

    def best_lines(self, vendors: Flags, count: int) -> Flags:
        """Each item's `count` best bids from these vendors."""
        return self.best_of(vendors[self.structure.line_vendor], count)

    def best_of(self, lines: Flags, count: int = 1) -> Flags:
        """Each item's `count` best among these bids."""
        return lines & (self._ahead(lines.astype(float)) < count)

    def winners(self, lines: Flags) -> Flags:
        """The best among these bids, until each item is covered."""
        return lines & (self._ahead(self.covers * lines) < 1 - ROUNDING)

    def weakest(self, lines: Flags) -> Floats:
        """By item, the least merit among these bids; infinite if it has none."""
        least = np.full(len(self.structure.layout.bundles), np.inf)
        np.minimum.at(least, self.structure.line_item[lines], self.of_lines[lines])
        return least

    def contenders(self, vendors: Flags, close_calls: int) -> Flags:
        """These vendors' best bids until each item is covered, and the nearest of the rest."""
        structure, item = self.structure, self.structure.line_item
        open_lines = vendors[structure.line_vendor]
        winners = self.winners(open_lines)
        # How far each bid is behind its item's weakest winner, against what is usual for the item.
        behind = np.nan_to_num(self.weakest(winners)[item] - self.of_lines, posinf=0)
        usual = np.bincount(item, np.abs(behind)) + np.finfo(float).eps
        losers = open_lines & ~winners
        nearness = np.where(losers, behind * np.bincount(item)[item] / usual[item], np.inf)
        # Each vendor gets its own few, or one whose price is a little off could not be filled.
        place = places(nearness, structure.line_vendor)
        near = smallest(nearness, close_calls) | (place < close_calls / vendors.sum())
        return winners | (losers & near)

    def _ahead(self, of_lines: Floats) -> Floats:
        """For each bid, the sum over the better bids for its item."""
        before = np.cumsum(of_lines[self._order]) - of_lines[self._order]
        first_of_item = np.searchsorted(self.structure.line_item, self.structure.line_item)
        ahead = np.empty(len(before))
        ahead[self._order] = before - before[first_of_item]
        return ahead

    def shortlist(self, vendors: Flags) -> Flags:
        """The bids on which a large tender's lineup is judged."""
        return self.structure.whole_lots(self.best_lines(vendors, Scouting.POOL_BIDS))

    def margins(self, x: Floats) -> Floats:
        """By how much each bundle's bids in x beat the best left out; small where it may change."""
        structure = self.structure
        items, taken = len(structure.layout.bundles), structure.lines_in(x)
        rivals = ~taken & structure.used(x)[structure.line_vendor]
        worst_taken, best_rival = np.full(items, np.inf), np.full(items, -np.inf)
        np.minimum.at(worst_taken, structure.line_item[taken], self.of_lines[taken])
        np.maximum.at(best_rival, structure.line_item[rivals], self.of_lines[rivals])
        margins = np.full(structure.bundles, np.inf)
        np.minimum.at(margins, structure.layout.bundles, worst_taken - best_rival)
        return margins

    @property
    @once_each
    def _order(self) -> Indices:
        return np.lexsort((-self.of_lines, self.structure.line_item))


def places(keys: Floats, groups: Indices) -> Indices:
    """Each key's place in its group, from 0 for the smallest."""
    order, place = np.lexsort((keys, groups)), np.empty(len(keys), np.intp)
    place[order] = np.arange(len(keys)) - np.searchsorted(groups[order], groups[order])
    return place


def smallest(keys: Floats, count: int) -> Flags:
    """Flags the `count` smallest keys."""
    chosen = np.zeros(len(keys), bool)
    chosen[np.argsort(keys)[:count]] = True
    return chosen
