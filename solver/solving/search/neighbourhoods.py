"""Improving an award by solving again for a few of its items."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Flags, Floats, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.search.board import Board, Lineup
from solver.solving.search.deals import has_deals
from solver.solving.search.merits import Merits, smallest
from solver.solving.search.packing import Packer
from solver.solving.search.settings import NEARLY, NOISE, ROUNDING, Improving, Packing, Trading
from solver.solving.search.structure import Structure
from solver.solving.search.trading import traded


@dataclass
class _Neighbourhood:
    cut: Callable[[Lineup, Merits, Floats, int], Matrix]
    size: float
    """How many bundles it frees: more after a quick solve, fewer after one that ran out of time."""
    gain: float = Improving.FIRST_GAIN
    seconds: float = Improving.FIRST_SECONDS
    """Both fade, so that the choice follows what has paid lately."""


class Neighbourhoods:
    def __init__(self, structure: Structure, board: Board, random: np.random.Generator) -> None:
        self.structure, self.board, self._random = structure, board, random
        self._neighbourhoods = [
            _Neighbourhood(self._departures, Improving.DEPARTURES),
            _Neighbourhood(self._close_calls, Improving.CLOSE_CALLS),
            _Neighbourhood(self._rivals, Improving.RIVALS),
        ]
        if has_deals(structure):
            self._neighbourhoods.append(_Neighbourhood(self._trades, structure.bundles))
        self._packer = Packer(structure, random, board.baskets)
        self._repacking = _Neighbourhood(self._repacked, structure.bundles)

    def improve(self, lineup: Lineup, merits: Merits, x: Floats) -> Solution:
        """One try, most likely in the neighbourhood that has lately gained most in a second."""
        ways = self._neighbourhoods
        if self._packer.suits(merits):
            ways = [*ways, self._repacking]
        yields = np.array([n.gain / n.seconds for n in ways])
        chances = yields + Improving.LEAST_CHANCE * yields.max() + ROUNDING
        way = ways[self._random.choice(len(chances), p=chances / chances.sum())]
        started, before = time.monotonic(), lineup.best.value
        matrix = way.cut(lineup, merits, x, min(round(way.size), self.structure.bundles))
        gap = max(NEARLY, Improving.GAP_SHARE * (lineup.ceiling - before))
        budget = self.board.slice(*Improving.ONE_TRY)
        at_once = Budget(budget.left(Improving.AT_ONCE))
        found = engine.run(matrix, budget, x, mip_abs_gap=gap, **LEAN)
        if found.status == "optimal":
            growth = Improving.LEAP if at_once.left() else Improving.GROWTH
            way.size = min(way.size * growth, self.structure.bundles)
        else:
            way.size = max(way.size / Improving.SHRINKING, Improving.FEWEST)
        way.gain = Improving.MEMORY * way.gain + max(found.value - before, 0)
        way.seconds = Improving.MEMORY * way.seconds + time.monotonic() - started
        return found

    def _draw(self, odds: Floats, count: int) -> Flags:
        """Flags `count` entries at random, each by its odds."""
        return smallest(self._random.exponential(1 / odds), count)

    def _departures(self, lineup: Lineup, merits: Merits, x: Floats, size: int) -> Matrix:
        """Any items, but mostly those where the award departs from the relaxation."""
        relaxed = x if lineup.relaxed is None else lineup.relaxed
        departs = self.structure.bundles_where(np.abs(relaxed - x) > Improving.DEPARTURE)
        free = self._draw(np.where(departs, Improving.DEPARTURE_ODDS, 1.0), size)
        free_rebates = self._random.random() < Improving.FREE_REBATES
        return self.structure.around(x, free, free_rebates)

    def _close_calls(self, lineup: Lineup, merits: Merits, x: Floats, size: int) -> Matrix:
        """The items whose next bid is nearly as good, with their few best bids."""
        margins = np.maximum(merits.margins(x), 0)
        widest = np.partition(margins, size - 1)[size - 1]
        slight = Improving.MARGIN_FLOOR * widest + NOISE if np.isfinite(widest) else 1
        free = smallest((margins + slight) * self._random.exponential(size=len(margins)), size)
        return self.structure.only(self.structure.around(x, free), lineup.likely_lines(merits, x))

    def _repacked(self, lineup: Lineup, merits: Merits, x: Floats, size: int) -> Matrix:
        """All the items, placed by the packer. If it finds nothing that fits, as they are."""
        packed = self._packer.packed(merits, x, self.board.slice(*Packing.ONE_TRY))
        return packed or self.structure.around(x, np.zeros(self.structure.bundles, bool))

    def _trades(self, lineup: Lineup, merits: Merits, x: Floats, size: int) -> Matrix:
        """All the items, traded in pairs."""
        won = traded(merits, x, self._random, self.board.slice(*Trading.ONE_TRY))
        return self.structure.with_only(won, x)

    def _rivals(self, lineup: Lineup, merits: Merits, x: Floats, size: int) -> Matrix:
        """The items of a few vendors who compete, any of whom may join or leave the lineup."""
        structure, taken = self.structure, self.structure.lines_in(x)
        lines = np.flatnonzero(structure.line_item == self._random.choice(structure.line_item))
        competing = structure.line_vendor[lines[np.argsort(-merits.of_lines[lines])]]
        vendors, free = np.zeros(len(lineup.used), bool), np.zeros(structure.bundles, bool)
        seen = Improving.OUTSIDERS_SEEN + size // Improving.BUNDLES_PER_OUTSIDER_SEEN
        tried = 1 + size // Improving.BUNDLES_PER_OUTSIDER_TRIED
        outsiders = competing[~lineup.used[competing]][:seen]
        appeal = self.board.appeal[outsiders] + Improving.LEAST_APPEAL
        vendors[outsiders[self._draw(appeal, tried)]] = True
        for vendor in competing[lineup.used[competing]]:
            theirs = structure.bundles_of(taken & (structure.line_vendor == vendor))
            free[self._random.permutation(theirs)[: size - free.sum()]] = True
            vendors[vendor] = True
            if free.sum() >= size:
                break
        lines_tried = (
            taken
            | vendors[structure.line_vendor]
            | merits.best_lines(lineup.used, Improving.RIVAL_BIDS)
        )
        return structure.only(
            structure.around(x, free, free_vendors=vendors), structure.whole_lots(lines_tried)
        )
