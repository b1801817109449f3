"""What the search's two threads know."""

import math
import threading
from dataclasses import dataclass, field, replace

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Flags, Floats
from solver.solving import engine
from solver.solving.engine import PROVEN_GAP, Progress, Solution
from solver.solving.search.baskets import Shelf
from solver.solving.search.merits import Merits
from solver.solving.search.settings import A_GAIN, Hope
from solver.solving.search.sifting import sifted
from solver.solving.search.structure import Structure


@dataclass
class Lineup:
    """A choice of vendors and of the rebates to reach."""

    used: Flags
    estimate: float
    """Its value on the coarse model, or its ceiling if that is higher."""
    relaxed: Floats | None
    """The solution of its relaxation."""
    ceiling: float
    """The value of the lineup's relaxation."""
    merits: Merits | None = None
    best: Solution = field(default_factory=lambda: Solution("timeout"))
    rough: Solution = field(default_factory=lambda: Solution("timeout"))
    """An award made in a hurry, to go on from if rounding the relaxation gives no better."""
    tries: int = 0
    turn: int = 1
    """The number of its next turn as a rival."""
    busy: bool = False

    @property
    def hope(self) -> float:
        """What the lineup might yet reach, which sinks toward its best award with every try."""
        if self.best.x is None:
            return self.ceiling if self.tries < Hope.FIRST_TRIES else -math.inf
        return self.best.value + max(self.ceiling - self.best.value, 0) * Hope.FADING**self.tries

    def likely_lines(self, merits: Merits, x: Floats, count: int = Hope.LIKELY_BIDS) -> Flags:
        """The bids that x or the relaxation uses, and each item's few best."""
        structure, relaxed = merits.structure, x if self.relaxed is None else self.relaxed
        taken = structure.lines_in(x) | structure.lines_in(relaxed)
        return structure.whole_lots(taken | merits.best_lines(self.used, count))


class Board:
    def __init__(self, budget: Budget, progress: Progress | None, vendors: int = 0) -> None:
        self.seconds, self.budget = budget.left(), budget
        self.best, self.bound = Solution("timeout"), math.inf
        self.lineups: dict[bytes, Lineup] = {}
        self.appeal = np.zeros(vendors)
        """How much the first relaxation uses each vendor."""
        self.is_relaxed = False
        """Whether that relaxation has been solved."""
        self.baskets: dict[int, Shelf] = {}
        """By vendor, those that the packers have met."""
        self.lock = threading.RLock()
        self._progress, self._adopted = progress, self.best

    @property
    def spent(self) -> float:
        """The share of the search's time that has passed."""
        return 1 - self.budget.left() / self.seconds

    @property
    def is_packed(self) -> bool:
        """Whether the lineup with the highest ceiling has an award."""
        with self.lock:
            return max(self.lineups.values(), key=lambda lineup: lineup.ceiling).best.x is not None

    def slice(self, share: float, least: float) -> Budget:
        return Budget(max(share * self.seconds, least), self.budget)

    def offer(self, found: Solution | None = None, bound: float = math.inf) -> None:
        """`bound` must hold for the whole problem. The search ends when an award meets it."""
        with self.lock:
            if found and found.value > self.best.value:
                self.best = found
            self.bound = min(self.bound, bound)
            if self._progress and not self.budget.cancelled:
                self._progress(self.best.value, self.bound)
            if self.bound <= self.best.value + PROVEN_GAP:
                self.budget.cancel()

    def result(self) -> Solution:
        best, bound = self.best, self.bound
        if best.x is None:
            return Solution("infeasible" if bound == -math.inf else "timeout", bound=bound)
        proven = bound - best.value <= PROVEN_GAP
        return Solution("optimal" if proven else "feasible", best.x, best.value, bound)

    def note(
        self,
        structure: Structure,
        found: Solution,
        known: bool = False,
        guide: Merits | None = None,
        rough: Solution | None = None,
    ) -> None:
        """Relax the lineup of a coarse solution or, if `known`, of an award."""
        if found.x is None:
            return
        used = structure.used(found.x)
        matrix, leader = structure.around(found.x).relaxing(), self.leader()
        guide = guide or (leader.merits if leader else None)
        if guide and structure.is_large:
            relaxed = sifted(matrix, guide, used, structure.lines_in(found.x), self.budget)
        else:
            relaxed = engine.run(matrix, self.budget)
        merits = None if relaxed.duals is None else Merits.at(structure, relaxed.duals)
        ceiling = relaxed.value if merits else -math.inf
        lineup = Lineup(used, max(found.value, ceiling), relaxed.x, ceiling, merits)
        lineup.rough = rough or lineup.rough
        if known:
            lineup.best = found
        with self.lock:
            rival = self.lineups.setdefault(used.tobytes(), lineup)
            if lineup.hope > rival.hope:
                self.lineups[used.tobytes()] = lineup

    def adopt(self, structure: Structure) -> None:
        """Build on the best award, if it came from outside the lineups."""
        with self.lock:
            best = self.best
            awards = (award for p in self.lineups.values() for award in (p.best, p.rough))
            built = max((award.value for award in awards), default=-math.inf)
        if best.x is not None and best.value > built + A_GAIN and best is not self._adopted:
            self._adopted = best
            self.note(structure, replace(best, x=structure.scaled.inward(best.x)), known=True)

    def note_bound(self, value: float | None, bound: float | None) -> None:
        if bound is not None and -math.inf < bound < self.bound:
            self.offer(bound=bound)

    def next_rival(self) -> Lineup | None:
        """The lineup with an award whose turn it is. Turns go by what each may gain.

        Its award so far is not asked, so that a lineup with a poor start is not written off.
        """
        with self.lock:
            best = self.best.value
            rivals = [p for p in self.lineups.values() if p.best.x is not None and p.ceiling > best]
            lineup = max(rivals, key=lambda p: (p.ceiling - best) / p.turn, default=None)
            if lineup:
                lineup.turn += 1
            return lineup

    def winner(self) -> Lineup | None:
        """The lineup with the best award, if any has one that can be improved."""
        with self.lock:
            built = [p for p in self.lineups.values() if p.best.x is not None and p.merits]
            return max(built, key=lambda lineup: lineup.best.value, default=None)

    def leader(self, free: bool = False) -> Lineup | None:
        """The most hopeful lineup. With `free`, not one whose first award is being made."""
        with self.lock:
            lineups = [
                p for p in self.lineups.values() if not (free and p.busy and p.best.x is None)
            ]
            return max(lineups, key=lambda lineup: lineup.hope, default=None)
