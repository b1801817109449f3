"""Finding panels worth realising."""

import math

import numpy as np

from solver.model.matrix import Flags
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.search.board import Board, Panel
from solver.solving.search.structure import Structure

SKETCH_ERROR = 15
"""A panel this far behind in the sketch (0.0015 in λ) may still be the better one."""


class Scout:
    def __init__(self, structure: Structure, board: Board) -> None:
        self.structure, self.board = structure, board
        self.has_rebates = bool((structure.panel_choices & ~structure.is_switch).any())
        self.has_choices = bool(structure.optional.any()) or self.has_rebates
        self.sweeps = 0 if structure.optional.any() else 2
        """How often every outsider has been tried beside the leading panel."""
        self._centre: Panel | None = None
        self._chosen: list[Flags] = []
        self._untried: list[int] = []
        self._random = np.random.default_rng(0)

    def dive(self, relaxation: engine.Relaxation, found: Solution) -> None:
        """Round the vendors one at a time, the most used first; then choose their rebates."""
        switches = self.structure.switches
        while found.x is not None:
            y = found.x[switches]
            fractional = np.abs(y - y.round()) > 1e-6
            if not fractional.any():
                self._choose_rebates(found)
                return
            column = switches[[np.argmax(np.where(fractional, y, -1))]]
            for value in (1, 0):
                relaxation.limit(column, value, value)
                if (found := relaxation.solve(self.board.budget)).x is not None:
                    break

    def _choose_rebates(self, rounded: Solution) -> None:
        assert rounded.x is not None
        if self.has_rebates:
            self.choose_among(self.structure.used(rounded.x), 0.1)
        else:
            self._chosen.append(self.structure.used(rounded.x))
            self.board.note(self.structure, rounded)

    def choose_among(self, pool: Flags, share: float, cutoff: float = -math.inf) -> None:
        """The sketch's best panel from this pool, other than those that it has given."""
        matrix = self.structure.among(self.structure.sketch, pool)
        leader = self.board.leader()
        if self.structure.is_large and leader and leader.merits:
            likely = leader.merits.shortlist(pool) | leader.merits.best_lines(leader.used, 4)
            matrix = self.structure.only(matrix, likely)
        with self.board.lock:
            met = [used for used in self._chosen if not (used & ~pool).any()]
        for used in met:
            matrix = matrix.with_row(
                self.structure.switches, np.where(used, -1.0, 1.0), 1 - used.sum()
            )
        budget = self.board.slice(share, 0.4)
        # HiGHS minimises inside, and takes its cutoff in that sense.
        found = engine.run(matrix, budget, mip_abs_gap=2.0, objective_bound=-cutoff, **LEAN)
        if found.x is not None and found.value > cutoff:
            self._chosen.append(self.structure.used(found.x))
            self.board.note(self.structure, found)

    def explore(self) -> None:
        """Offer the next few outsiders beside the leading panel."""
        with self.board.lock:
            centre = self.board.leader()
            if centre is None or not self.structure.optional.any():
                self.sweeps += 1
                return
            if centre is not self._centre and (
                not self._centre or centre.hope > self._centre.hope + 2
            ):
                self._centre, self.sweeps = centre, 0
            centre = self._centre or centre
            if not self._untried:
                noise = self._random.random(len(self.board.appeal)) * (0.01 + self.sweeps)
                self._untried = list(np.argsort(self.board.appeal + noise))
            pool = centre.used.copy()
            while self._untried and (pool & ~centre.used).sum() < 2 + 2 * self.sweeps:
                pool[self._untried.pop()] = True
            self.sweeps += not self._untried
            if not self.has_rebates and not any(
                (used == centre.used).all() for used in self._chosen
            ):
                self._chosen.append(centre.used)
        self.choose_among(pool, 0.1, centre.sketched - SKETCH_ERROR)
