"""Good awards for a large tender quickly, from many small integer programs on two threads.

The hard choice is the lineup: which vendors to use, and which rebates to reach. A scout ranks
lineups on a coarse model, and builders turn the hopeful ones into awards. Before long, one
thread gives the whole model to the solver, which races the other and shares its awards with it.
Only that and relaxations of the whole model set the bound. `settings.py` holds all the numbers.
"""

import math
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Floats, Matrix
from solver.solving import engine
from solver.solving.engine import WITHOUT_HEURISTICS, Exchange, Progress, Solution
from solver.solving.precision import solve_exactly
from solver.solving.search.board import Board
from solver.solving.search.builder import Builder
from solver.solving.search.ceiling import ceiling
from solver.solving.search.hurry import hurried
from solver.solving.search.scout import Scout
from solver.solving.search.settings import (
    LARGEST_TABLE,
    LINES_A_SECOND,
    PROOF_IN_REACH,
    PROOF_OUT_OF_REACH,
    SLOW_DIVE,
    Following,
    Leading,
    Scouting,
)
from solver.solving.search.structure import Structure
from solver.solving.search.swaps import Swaps
from solver.solving.search.table import fits_a_table


def search(
    structure: Structure, budget: Budget, start: Floats | None, progress: Progress | None
) -> Solution:
    board = Board(budget, progress, len(structure.switches))
    scout = Scout(structure, board)
    pool = ThreadPoolExecutor(2)
    threads = [
        pool.submit(_lead, structure, board, scout),
        pool.submit(_follow, structure, board, scout, start),
    ]
    # HiGHS can overrun its limit, so the answer does not wait for it.
    done, _ = wait(threads, budget.left() + Following.GRACE_SECONDS, "FIRST_EXCEPTION")
    with board.lock:
        budget.cancel()
    pool.shutdown(wait=False)
    for thread in done:
        thread.result()
    return board.result()


def _lead(structure: Structure, board: Board, scout: Scout) -> None:
    """Bound, scout and build, each until its share of the time is spent; then the whole model."""
    if _relax(structure.loose, board, scout):
        if structure.has_cuts and board.spent < Leading.CUTS_BEFORE:
            _relax(structure.divisible, board, scout)
        everyone = np.ones(len(structure.switches), bool)
        if scout.has_choices and not board.lineups:
            scout.choose_among(everyone, Leading.ALL_VENDORS_WITHOUT_LINEUP)
        elif scout.has_choices and not scout.is_done and board.spent < Leading.ALL_VENDORS_BEFORE:
            scout.choose_among(everyone, Leading.ALL_VENDORS)
        provable = len(structure.line_item) < LINES_A_SECOND * board.seconds
        schedule = PROOF_IN_REACH if provable else PROOF_OUT_OF_REACH
        while board.spent < schedule.scout_until and scout.sweeps < Scouting.SWEEPS:
            scout.explore()
        builder = Builder(structure, board, seed=1)
        while board.spent < schedule.build_until and builder.stalls < schedule.most_stalls:
            if not builder.work():
                break
        counts_units = structure.packs.any() or structure.whole_units.any()
        if provable and counts_units and board.bound - board.best.value > Leading.WIDE_GAP:
            builder.solve_in_bulk()
    prove(structure.exact, board)


def _relax(matrix: Matrix, board: Board, scout: Scout) -> bool:
    """A bound from this relaxation, and a lineup from it. A large one is too slow to dive in."""
    relaxation = engine.Relaxation(matrix)
    root = relaxation.solve(board.budget)
    if root.x is None:
        return False
    board.offer(bound=root.bound)
    board.appeal, board.is_relaxed = root.x[scout.structure.switches], True
    sieved = scout.sieve(root)
    structure, leader = scout.structure, board.leader()
    if sieved and scout.is_done:
        return True
    if sieved or (structure.is_large and structure.items_go_whole and structure.optional.any()):
        if not leader:
            scout.dive(relaxation, root)
        scout.choose_near(root)
    elif structure.is_large and leader and structure.optional.any():
        likely = leader.used | (board.appeal > Leading.LIKELY_VENDOR)
        scout.choose_among(likely, Leading.ALL_VENDORS)
    else:
        scout.dive(relaxation, root)
    return True


def _follow(structure: Structure, board: Board, scout: Scout, start: Floats | None) -> None:
    """Build on the best lineup to the end, scouting at first and whenever that stalls."""
    builder = Builder(structure, board, seed=2)
    if start is not None:
        value = float(structure.exact.cost @ start) + structure.exact.offset
        board.offer(Solution("feasible", start, value))
        board.adopt(structure)
    if len(structure.line_item) > SLOW_DIVE:
        _swap(structure, board, builder)
        scout.choose_rebates_on_a_sample()
        builder.work()
    # For whole items the first thread's lineups come soon, unless they are too many for a table.
    scouted_soon = fits_a_table(structure) or (structure.items_go_whole and not structure.is_large)
    while board.budget.left():
        board.adopt(structure)
        early = board.spent < Following.SCOUT_UNTIL and not scout.sweeps
        exploring = early and not scouted_soon
        stuck = (
            builder.stalls > Following.STUCK_AFTER
            and builder.stalls % Following.SCOUT_EVERY == 0
            and not early
            and not (scout.is_done and board.is_packed)
        )
        if board.best.x is not None and (exploring or stuck):
            scout.explore()
            if not exploring:
                builder.stalls += 1
        elif not builder.work():
            time.sleep(Following.IDLE_SECONDS)


def _swap(structure: Structure, board: Board, builder: Builder) -> None:
    """Find a lineup by arithmetic and build on it, while the other thread is still relaxing."""
    if len(structure.layout.bundles) * len(structure.switches) > LARGEST_TABLE:
        return
    swaps = Swaps(structure, board.budget)
    has_lineup = swaps.start()
    if not board.is_relaxed:
        board.offer(bound=min(ceiling(structure), ceiling(structure, swaps.open_prices)))
    if not has_lineup:
        return

    def build() -> None:
        lineup = swaps.lineup()
        rough = Solution("timeout")
        if structure.is_large and swaps.merits and lineup.x is not None:
            rough = hurried(swaps.merits, lineup.x, board.budget)
            builder.offer(rough)
        board.note(structure, lineup, guide=swaps.merits, rough=rough)
        builder.work()

    build()
    first = swaps.best
    while board.spent < Following.SWAP_UNTIL and not board.is_relaxed and swaps.improve():
        pass
    if swaps.best is not first:
        build()


def prove(exact: Matrix, board: Board) -> None:
    """Give the whole model to HiGHS, and share awards with it."""
    if not board.budget.left():
        return
    # The search does the work of the solver's own heuristics, once it has an award.
    options = {} if board.best.x is None else WITHOUT_HEURISTICS
    exchange = Exchange(found=board.offer, best=lambda: board.best)
    found = solve_exactly(
        exact, board.budget, board.best.x, board.note_bound, exchange=exchange, **options
    )
    impossible = found.status == "infeasible" and board.best.x is None
    board.offer(found, -math.inf if impossible else found.bound)
