"""Good plans for a large tender with periods.

Items meet only in the orders that they share and in a few rows. So once the orders are chosen and
those rows have prices, each item's best plan can be worked out by itself.

    relaxation → gates → schedules and their mix ⇄ timing → settling

Beside that, HiGHS gets the whole model if it is small enough to be proven.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from solver.budget import Budget
from solver.model.layout import Layout, RowKind
from solver.model.matrix import Floats, Matrix
from solver.solving.engine import Progress, Solution
from solver.solving.plans.market import Market
from solver.solving.plans.planner import Planner
from solver.solving.plans.settings import TIERS_A_SECOND, TIERS_PLANNED_A_SECOND
from solver.solving.search import prove, search
from solver.solving.search.board import Board
from solver.solving.search.structure import Structure


def search_plans(
    matrix: Matrix, layout: Layout, budget: Budget, start: Floats | None, progress: Progress | None
) -> Solution:
    board = Board(Budget(budget.left(), budget), progress)
    if start is not None:
        board.offer(Solution("feasible", start, float(matrix.cost @ start) + matrix.offset))
    assert layout.plan
    tiers = len(layout.plan.tiers.line)
    if start is not None and tiers > TIERS_PLANNED_A_SECOND * board.seconds:
        return board.result()
    pool = ThreadPoolExecutor(2)
    provable = tiers < TIERS_A_SECOND * board.seconds
    proof = pool.submit(prove, matrix, board) if provable else None
    try:
        has_planned = Planner(Market(matrix, layout), board, pool).run()
    finally:
        # HiGHS can overrun its limit, so the answer does not wait for it.
        with board.lock:
            is_over = not board.budget.left()
            board.budget.cancel()
        pool.shutdown(wait=False)
    if proof and proof.done():
        proof.result()
    if has_planned or is_over:
        return board.result()
    found = search(Structure(matrix, _as_any_tender(layout)), budget, board.best.x, progress)
    return replace(found, bound=min(found.bound, board.bound))


def _as_any_tender(layout: Layout) -> Layout:
    """For the search that knows nothing of stock, which takes over where no plans fit together."""
    of_stock = np.isin(layout.row_kind, (RowKind.BALANCE, RowKind.ROOM))
    return replace(layout, row_kind=np.where(of_stock, RowKind.OTHER, layout.row_kind))
