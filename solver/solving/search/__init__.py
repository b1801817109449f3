"""Good awards for a large tender quickly, from many small integer programs on two threads.

The hard choice is the panel: which vendors to use, and which rebates to reach. A scout ranks
panels on a sketch of the model, and builders turn the hopeful ones into awards. Before long, one
thread gives the whole model to the solver, which races the other and shares its awards with it.
Only that and relaxations of the whole model set the bound.
"""

import math
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Floats, Matrix
from solver.solving import engine
from solver.solving.engine import EXACT_GAP, WITHOUT_HEURISTICS, Exchange, Progress, Solution
from solver.solving.precision import solve_exactly
from solver.solving.search.board import Board
from solver.solving.search.builder import Builder
from solver.solving.search.hurry import hurried
from solver.solving.search.scout import Scout
from solver.solving.search.structure import Structure
from solver.solving.search.swaps import LARGEST_TABLE, Swaps

SLOW_DIVE = 1_500
"""With more bids a dive takes half a second, and arithmetic finds a panel meanwhile."""
LINES_A_SECOND = 250
"""The solver gets nowhere with the whole model unless it has a second for every so many bids."""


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
    done, _ = wait(threads, budget.left() + 0.02, "FIRST_EXCEPTION")
    with board.lock:
        budget.cancel()
    pool.shutdown(wait=False)
    for thread in done:
        thread.result()
    best, bound = board.best, board.bound
    if best.x is None:
        return Solution("infeasible" if bound == -math.inf else "timeout", bound=bound)
    proven = bound - best.value <= 5 * EXACT_GAP
    return Solution("optimal" if proven else "feasible", best.x, best.value, bound)


def _lead(structure: Structure, board: Board, scout: Scout) -> None:
    """Bound, scout and build, each until its share of the time is spent; then the whole model."""
    if _relax(structure.loose, board, scout):
        # With its cuts the relaxation takes some ten times as long, and bounds twice as closely.
        if structure.has_cuts and board.spent < 0.2:
            _relax(structure.divisible, board, scout)
        if scout.has_choices and (board.spent < 0.03 or not board.panels):
            scout.choose_among(
                np.ones(len(structure.switches), bool), 0.15 if board.panels else 0.3
            )
        racing = len(structure.line_item) < LINES_A_SECOND * board.seconds
        scouting, building = (0.2, 0.25) if racing else (0.65, 1)
        while board.spent < scouting and scout.sweeps < 2:
            scout.explore()
        builder = Builder(structure, board, seed=1)
        while board.spent < building and builder.stalls < (3 if racing else 20) and builder.work():
            pass
    _prove(structure, board)


def _relax(matrix: Matrix, board: Board, scout: Scout) -> bool:
    """A bound from this relaxation, and a panel from it. A large one is too slow to dive in."""
    relaxation = engine.Relaxation(matrix)
    root = relaxation.solve(board.budget)
    if root.x is None:
        return False
    board.offer(bound=root.bound)
    board.appeal = root.x[scout.structure.switches]
    leader = board.leader()
    if scout.structure.is_large and leader and scout.structure.optional.any():
        scout.choose_among(leader.used | (board.appeal > 0.4), 0.15)
    else:
        scout.dive(relaxation, root)
    return True


def _follow(structure: Structure, board: Board, scout: Scout, start: Floats | None) -> None:
    """Build on the best panel to the end, scouting at first and whenever that stalls."""
    builder = Builder(structure, board, seed=2)
    if start is not None:
        value = float(structure.exact.cost @ start) + structure.exact.offset
        board.offer(Solution("feasible", start, value))
        board.adopt(structure)
    if len(structure.line_item) > SLOW_DIVE:
        _swap(structure, board, builder)
    while board.budget.left():
        board.adopt(structure)
        exploring = board.spent < 0.45 and not scout.sweeps
        stuck = builder.stalls > 10 and builder.stalls % 4 == 0
        if board.best.x is not None and (exploring or stuck):
            scout.explore()
            builder.stalls += not exploring
        elif not builder.work():
            time.sleep(0.005)


def _swap(structure: Structure, board: Board, builder: Builder) -> None:
    if len(structure.layout.bundles) * len(structure.switches) > LARGEST_TABLE:
        return
    swaps = Swaps(structure, board.budget)
    if not swaps.start():
        return

    def build() -> None:
        panel = swaps.panel()
        rough = Solution("timeout")
        if structure.is_large and swaps.merits and panel.x is not None:
            builder.offer(rough := hurried(swaps.merits, panel.x, board.budget))
        board.note(structure, panel, guide=swaps.merits, rough=rough)
        builder.work()

    build()
    first = swaps.best
    while board.spent < 0.7 and board.bound == math.inf and swaps.improve():
        pass
    if swaps.best is not first:
        build()


def _prove(structure: Structure, board: Board) -> None:
    if not board.budget.left():
        return
    # The search does the work of the solver's own heuristics, once it has an award.
    options = {} if board.best.x is None else WITHOUT_HEURISTICS
    exchange = Exchange(found=board.offer, best=lambda: board.best)
    found = solve_exactly(
        structure.exact, board.budget, board.best.x, board.note_bound, exchange=exchange, **options
    )
    impossible = found.status == "infeasible" and board.best.x is None
    board.offer(found, -math.inf if impossible else found.bound)
