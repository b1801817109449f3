"""Turning the most hopeful lineup into awards."""

import time
from dataclasses import replace

import numpy as np

from solver.budget import Budget
from solver.model.layout import Role
from solver.solving import engine
from solver.solving.engine import Solution
from solver.solving.precision import rounded
from solver.solving.search.board import Board
from solver.solving.search.neighbourhoods import Neighbourhoods
from solver.solving.search.packing import Packer
from solver.solving.search.rounding import Rounding
from solver.solving.search.settings import (
    A_GAIN,
    NEARLY,
    ROUGHLY,
    Combining,
    FirstAward,
    Hope,
    Leading,
)
from solver.solving.search.structure import Structure


class Builder:
    def __init__(self, structure: Structure, board: Board, seed: int) -> None:
        self.structure, self.board = structure, board
        self.stalls = 0
        """How many tries in a row have not improved on the best award."""
        self._owed = 0.0
        """Seconds lost on lineups that gave no award, and so owed to improving the best.

        Under rules that are hard to keep, most lineups give none and would take all the time.
        """
        self._rounding = Rounding(structure, board, self.offer)
        random = np.random.default_rng(seed)
        self._neighbourhoods = Neighbourhoods(structure, board, random)
        self._packer = Packer(structure, random, board.baskets)
        self._next_combining = 0.0

    def work(self) -> bool:
        """One try at the most hopeful lineup. False if there is none."""
        due = self.stalls and time.monotonic() > self._next_combining
        if due and self._packer.combines and self.board.is_relaxed:
            self._combine()
        with self.board.lock:
            winner = self.board.winner() if self._owed > 0 else None
            stuck = self.stalls >= Hope.RIVALS_AFTER and self.stalls % 2
            rival = self.board.next_rival() if stuck and not self._packer.combines else None
            lineup = winner or rival or self.board.leader(free=True)
            if lineup is None or lineup.hope == -np.inf or lineup.merits is None:
                return False
            lineup.busy = True
        before, x = self.board.best.value, lineup.best.x
        started = time.monotonic()
        found = (
            self._rounding.first_award(lineup, lineup.merits)
            if x is None
            else self._neighbourhoods.improve(lineup, lineup.merits, x)
        )
        if x is None and lineup.rough.value > found.value:
            found = lineup.rough
        if winner:
            self._owed -= time.monotonic() - started
        elif x is None and found.x is None and self.board.best.x is not None:
            self._owed += Hope.PAYBACK * (time.monotonic() - started)
        same_lineup = found.x is None or (self.structure.used(found.x) == lineup.used).all()
        with self.board.lock:
            gain, gap = found.value - lineup.best.value, lineup.ceiling - lineup.best.value
            if x is None or gain < Hope.GOOD_TRY * gap or gap < A_GAIN:
                lineup.tries += 1
            lineup.busy = False
            if same_lineup and gain > 0:
                lineup.best = found
        if gain > 0:
            self.offer(found)
        if gain > 0 and not same_lineup:
            self.board.note(self.structure, found, known=True)
        self.stalls = 0 if self.board.best.value > before + A_GAIN else self.stalls + 1
        return True

    def _combine(self) -> None:
        """One try at choosing among whole baskets, for the lineup whose turn it is."""
        board, lineup, started = self.board, self.board.next_rival(), time.monotonic()
        if lineup is None or lineup.merits is None or lineup.best.x is None:
            return
        matrix = self._packer.combined(
            lineup.merits, lineup.best.x, board.slice(*Combining.ONE_TRY)
        )
        found = engine.run(matrix, board.budget) if matrix else lineup.best
        with board.lock:
            if found.value > lineup.best.value + A_GAIN:
                lineup.best, lineup.tries = found, 0
        self.offer(found)
        took = time.monotonic() - started
        self._next_combining = started + took * (1 + self.structure.bundles / Combining.EVEN_AT)

    def solve_in_bulk(self) -> None:
        """Give HiGHS the whole model as if goods came loose, and round what it finds.

        Rules that tie all items together, such as shares of the value, defeat changing a few items
        at a time. HiGHS's heuristics cope with them, unless they must also count packs and units.
        """
        structure, board = self.structure, self.board
        budget = Budget(board.budget.left(Leading.IN_BULK), board.budget)
        bulk = structure.divisible.relaxing(structure.packs)
        found = engine.run(bulk, budget, mip_abs_gap=ROUGHLY)
        board.offer(bound=found.bound)
        if found.x is not None and found.value > board.best.value:
            self.offer(self._rounding.into_packs(structure.divisible, found.x))

    def offer(self, found: Solution) -> None:
        if found.value > self.board.best.value:
            self.board.offer(self._in_whole_units(found))

    def _in_whole_units(self, found: Solution) -> Solution:
        """Whole quantities slow every solve and change little, so they are asked for last."""
        structure = self.structure
        assert found.x is not None
        x = structure.scaled.outward(found.x)
        if not structure.whole_units.any():
            return replace(found, x=x)
        # On a busy machine a short allowance would fail every time, and leave no award at all.
        is_first = self.board.best.x is None
        nearby = FirstAward.FIRST_UNITS if is_first else FirstAward.NEARBY_UNITS
        gap = FirstAward.FIRST_GAP if is_first else NEARLY
        whole = rounded(structure.exact, structure.whole_units, x, self.board.slice(*nearby), gap)
        if whole.x is not None:
            return whole
        if (structure.layout.role == Role.ROUNDING).any():
            # Round numbers are too coarse to be found without the solver's own heuristics.
            exact, budget = structure.exact, self.board.slice(*nearby)
            same_bids = exact.fixing(exact.whole & ~structure.whole_units, x.round())
            if (tidy := engine.run(same_bids, budget, mip_abs_gap=gap)).x is not None:
                return tidy
        same_vendors = structure.among(structure.exact, structure.used(x))
        return engine.run(same_vendors, self.board.slice(*FirstAward.ANY_UNITS), mip_abs_gap=NEARLY)
