"""Finds lineups that are worth building an award on."""

import math

import numpy as np

from solver.model.layout import RowKind
from solver.model.matrix import Flags, Floats
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.search.board import Board, Lineup
from solver.solving.search.merits import Merits, smallest
from solver.solving.search.settings import NOISE, Hope, Leading, Scouting, Sieving, Sifting
from solver.solving.search.sieve import Sieve
from solver.solving.search.sifting import sample_of
from solver.solving.search.structure import Structure
from solver.solving.search.table import fits_a_table, is_all_there_is


class Scout:
    def __init__(self, structure: Structure, board: Board) -> None:
        self.structure, self.board = structure, board
        self.has_rebates = bool((structure.lineup_choices & ~structure.is_switch).any())
        self.has_choices = bool(structure.optional.any()) or self.has_rebates
        self.sweeps = 0 if structure.optional.any() else Scouting.SWEEPS
        """How often every outsider has been tried beside the leading lineup."""
        self.is_done = False
        """Whether the best lineups are known, so that the coarse model need not look for them."""
        self._centre: Lineup | None = None
        self._chosen: list[Flags] = []
        self._untried: list[int] = []
        self._random = np.random.default_rng(0)

    def dive(self, relaxation: engine.Relaxation, found: Solution) -> None:
        """Round the vendors one at a time, the most used first; then choose their rebates."""
        switches = self.structure.switches
        while found.x is not None:
            y = found.x[switches]
            fractional = np.abs(y - y.round()) > NOISE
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
            self.choose_among(self.structure.used(rounded.x), Scouting.ONE_CHOICE)
        else:
            self._chosen.append(self.structure.used(rounded.x))
            self.board.note(self.structure, rounded)

    def sieve(self, root: Solution) -> bool:
        """Note the best lineups of a tender that fits a table. False if none was found."""
        structure = self.structure
        if not (structure.optional.any() and fits_a_table(structure)):
            return False
        assert root.x is not None and root.duals is not None, "the relaxation is solved"
        usage, merits = root.x[structure.switches], Merits.at(structure, root.duals)
        most_used = smallest(-usage, math.ceil(usage.sum() - NOISE))
        budget = self.board.slice(*Sieving.TIME)
        lineups = Sieve(structure, root.duals).best_lineups(most_used, budget)
        for used in lineups:
            x = np.zeros(len(root.x))
            x[structure.switches] = used
            found = self._with_rebates(x, merits) if self.has_rebates else Solution("feasible", x)
            self._chosen.append(used)
            self.board.note(structure, found, guide=merits)
        if lineups and is_all_there_is(structure):
            self.sweeps, self.is_done = Scouting.SWEEPS, True
        return self.board.leader() is not None

    def _with_rebates(self, x: Floats, merits: Merits) -> Solution:
        """The best rebates for the vendors of x, if they can come near the leading lineup."""
        structure, leader = self.structure, self.board.leader()
        matrix = structure.around(x, free_rebates=True).relaxing(~structure.lineup_choices)
        return engine.run(
            structure.only(matrix, merits.best_lines(structure.used(x), Hope.LIKELY_BIDS)),
            self.board.slice(Scouting.ONE_CHOICE, Scouting.LEAST_SECONDS),
            mip_abs_gap=Scouting.GAP,
            objective_bound=Scouting.COARSE_ERROR - leader.estimate if leader else math.inf,
            **LEAN,
        )

    def choose_rebates_on_a_sample(self) -> None:
        """A large tender's leading lineup again, with the rebates that suit a sample of items."""
        structure, leader = self.structure, self.board.leader()
        if leader is None or not structure.is_large:
            return
        rebates = structure.lineup_choices & ~structure.is_switch & leader.used[structure.vendor]
        if not 0 < rebates.sum() <= Sifting.MOST_REBATES:
            return
        matrix = structure.among(structure.coarse, leader.used)
        found = engine.run(
            sample_of(structure, matrix, Sifting.LINES_FOR_REBATES),
            self.board.slice(Scouting.ONE_CHOICE, Scouting.LEAST_SECONDS),
            mip_abs_gap=Scouting.GAP,
            **LEAN,
        )
        # The sample's value is left out, as it says little about all the items.
        self.board.note(structure, Solution(found.status, found.x))

    def choose_near(self, root: Solution) -> None:
        """Choose among the vendors that a relaxation uses; then with its likeliest outsiders too.

        With few bids for each item, the coarse model is quick even though every vendor is open.
        """
        structure = self.structure
        assert root.x is not None and root.duals is not None, "the relaxation is solved"
        merits, usage = Merits.at(structure, root.duals), root.x[structure.switches]
        promise = np.where(usage > NOISE, np.inf, _promise(merits, root.duals))
        by_promise = np.argsort(-promise)
        # Later sweeps then offer the outsiders in this order too.
        self.board.appeal = usage + Scouting.PROMISE * (1 - np.argsort(by_promise) / len(usage))
        for outsiders in Scouting.LIKELY_OUTSIDERS:
            pool = np.isin(np.arange(len(usage)), by_promise[: (usage > NOISE).sum() + outsiders])
            lines = structure.lines_in(root.x) | merits.best_lines(pool, Scouting.LEADER_BIDS)
            lines |= merits.best_lines(usage > Leading.LIKELY_VENDOR, Hope.LIKELY_BIDS)
            self.choose_among(pool, Scouting.ONE_CHOICE, lines=structure.whole_lots(lines))

    def choose_among(
        self, pool: Flags, share: float, cutoff: float = -math.inf, lines: Flags | None = None
    ) -> None:
        """Note the coarse model's best lineup from this pool, other than those it gave before."""
        matrix = self.structure.among(self.structure.coarse, pool)
        leader = self.board.leader()
        if lines is not None:
            matrix = self.structure.only(matrix, lines)
        elif (
            (self.structure.is_large or self.structure.items_go_whole) and leader and leader.merits
        ):
            likely = leader.merits.shortlist(pool) | leader.merits.best_lines(
                leader.used, Scouting.LEADER_BIDS
            )
            matrix = self.structure.only(matrix, likely)
        with self.board.lock:
            met = [used for used in self._chosen if not (used & ~pool).any()]
        for used in met:  # At least one vendor must differ.
            matrix = matrix.with_row(
                self.structure.switches, np.where(used, -1.0, 1.0), 1 - used.sum()
            )
        budget = self.board.slice(share, Scouting.LEAST_SECONDS)
        # HiGHS minimises inside, and takes its cutoff in that sense.
        found = engine.run(
            matrix, budget, mip_abs_gap=Scouting.GAP, objective_bound=-cutoff, **LEAN
        )
        if found.x is not None and found.value > cutoff:
            self._chosen.append(self.structure.used(found.x))
            self.board.note(self.structure, found)

    def explore(self) -> None:
        """Offer the next few outsiders beside the leading lineup."""
        with self.board.lock:
            centre = self.board.leader()
            if centre is None or not self.structure.optional.any():
                self.sweeps += 1
                return
            if self._centre is None or centre.hope > self._centre.hope + Scouting.GAP:
                self._centre, self.sweeps = centre, 0
            centre = self._centre
            if not self._untried:
                noise = self._random.random(len(self.board.appeal)) * (
                    Scouting.FIRST_SHUFFLE + self.sweeps
                )
                self._untried = list(np.argsort(self.board.appeal + noise))
            pool = centre.used.copy()
            outsiders = Scouting.OUTSIDERS * (1 + self.sweeps)
            while self._untried and (pool & ~centre.used).sum() < outsiders:
                pool[self._untried.pop()] = True
            if not self._untried:
                self.sweeps += 1
            if not self.has_rebates and not any(
                (used == centre.used).all() for used in self._chosen
            ):
                self._chosen.append(centre.used)
        self.choose_among(pool, Scouting.ONE_CHOICE, centre.estimate - Scouting.COARSE_ERROR)


def _promise(merits: Merits, duals: Floats) -> Floats:
    """By vendor, the gain from using it if every item could be had at the relaxation's price.

    It takes the items with the most gain per unit until its capacity is full.
    """
    structure, layout = merits.structure, merits.structure.layout
    matrix, item_prices = structure.divisible, np.where(layout.row_kind == RowKind.DEMAND, duals, 0)
    paid = np.bincount(matrix.column, matrix.value * item_prices[matrix.row], len(matrix.cost))
    gains = merits.of_lines - structure.per_line(paid.astype(float))
    demands, promise = layout.demands[structure.line_item], merits.of_vendors.copy()
    for vendor, capacity in enumerate(layout.capacities):
        own = np.flatnonzero((structure.line_vendor == vendor) & (gains > 0))
        own = own[np.argsort(-gains[own] / demands[own])]
        room = capacity - (np.cumsum(demands[own]) - demands[own])
        promise[vendor] += gains[own] @ np.clip(room / demands[own], 0, 1)
    return promise
