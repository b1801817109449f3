"""Improving an award by solving again for a few of its items."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.model.matrix import Floats, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.search.board import Board, Panel
from solver.solving.search.merits import Merits, smallest
from solver.solving.search.structure import Structure

NEARLY = 0.05
"""A gap of 5e-6 in λ, since goals are magnified."""


@dataclass
class _Neighbourhood:
    cut: Callable[[Panel, Merits, Floats, int], Matrix]
    size: float
    """How many bundles it frees: more after a quick solve, fewer after one that ran out of time."""
    gain: float = 1
    seconds: float = 0.01
    """Both fade, so that the choice follows what has paid lately."""


class Neighbourhoods:
    def __init__(self, structure: Structure, board: Board, random: np.random.Generator) -> None:
        self.structure, self.board, self._random = structure, board, random
        self._neighbourhoods = [
            _Neighbourhood(self._departures, 7),
            _Neighbourhood(self._close_calls, 20),
            _Neighbourhood(self._rivals, 15),
        ]

    def improve(self, panel: Panel, merits: Merits, x: Floats) -> Solution:
        """One try, most likely in the neighbourhood that has lately gained most in a second."""
        yields = np.array([n.gain / n.seconds for n in self._neighbourhoods])
        chances = yields + 0.15 * yields.max() + 1e-9
        way = self._neighbourhoods[self._random.choice(len(chances), p=chances / chances.sum())]
        started, before = time.monotonic(), panel.best.value
        matrix = way.cut(panel, merits, x, min(round(way.size), self.structure.bundles))
        gap = max(NEARLY, 0.01 * (panel.ceiling - before))
        found = engine.run(matrix, self.board.slice(0.025, 0.12), x, mip_abs_gap=gap, **LEAN)
        quick = found.status == "optimal"
        way.size = min(way.size * 1.15, self.structure.bundles) if quick else max(way.size / 1.4, 2)
        way.gain = 0.7 * way.gain + max(found.value - before, 0)
        way.seconds = 0.7 * way.seconds + time.monotonic() - started
        return found

    def _departures(self, panel: Panel, merits: Merits, x: Floats, size: int) -> Matrix:
        """Any items, but mostly those where the award departs from the relaxation."""
        relaxed = x if panel.relaxed is None else panel.relaxed
        departs = self.structure.bundles_where(np.abs(relaxed - x) > 0.01)
        free = smallest(self._random.exponential(1 / (1 + 5 * departs)), size)
        return self.structure.around(x, free, free_rebates=self._random.random() < 0.25)

    def _close_calls(self, panel: Panel, merits: Merits, x: Floats, size: int) -> Matrix:
        """The items whose next bid is nearly as good, with their few best bids."""
        margins = np.maximum(merits.margins(x), 0)
        slight = np.partition(margins, size - 1)[size - 1]
        slight = 0.1 * slight + 1e-6 if np.isfinite(slight) else 1
        free = smallest((margins + slight) * self._random.exponential(size=len(margins)), size)
        return self.structure.only(self.structure.around(x, free), panel.likely_lines(merits, x))

    def _rivals(self, panel: Panel, merits: Merits, x: Floats, size: int) -> Matrix:
        """The items of a few vendors who compete, any of whom may join or leave the panel."""
        structure, taken = self.structure, self.structure.lines_in(x)
        lines = np.flatnonzero(structure.line_item == self._random.choice(structure.line_item))
        competing = structure.line_vendor[lines[np.argsort(-merits.of_lines[lines])]]
        vendors, free = np.zeros(len(panel.used), bool), np.zeros(structure.bundles, bool)
        outsiders = competing[~panel.used[competing]][: 4 + size // 10]
        appeal = self.board.appeal[outsiders] + 0.05
        vendors[outsiders[smallest(self._random.exponential(1 / appeal), 1 + size // 25)]] = True
        for vendor in competing[panel.used[competing]]:
            theirs = structure.bundles_of(taken & (structure.line_vendor == vendor))
            free[self._random.permutation(theirs)[: size - free.sum()]] = vendors[vendor] = True
            if free.sum() >= size:
                break
        lines_tried = taken | vendors[structure.line_vendor] | merits.best_lines(panel.used, 2)
        return structure.only(
            structure.around(x, free, free_vendors=vendors), structure.whole_lots(lines_tried)
        )
