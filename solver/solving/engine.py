"""The only place that talks to a MILP solver.

PuLP's statuses mislead ("Optimal" after a time limit), so status and bound are read from HiGHS.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

import highspy
import numpy as np

from solver.budget import Budget
from solver.errors import SolverError
from solver.model.matrix import Floats, Indices, Matrix
from solver.solving.scaling import scale

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "timeout"]
Progress = Callable[[float | None, float | None], None]
"""Told the best value so far and the proven ceiling on it; or, for advice, done and to do."""

EXACT_GAP = 1e-3
"""The gap at which HiGHS stops: 1e-7 in λ, since goals are magnified."""
PROVEN_GAP = 5 * EXACT_GAP
"""A solution this near to a bound from another run is proven too."""
SPECK = 1e-8
"""A quantity below this share of its usual size is the solver's noise."""
_Ended = highspy.HighsModelStatus
_STOPPED = (_Ended.kTimeLimit, _Ended.kInterrupt, _Ended.kSolutionLimit)
WITHOUT_HEURISTICS: dict[str, Any] = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
# On small tenders these routines cost two to three times what they save.
LEAN: dict[str, Any] = WITHOUT_HEURISTICS | {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
}


@dataclass(frozen=True)
class Solution:
    status: Status
    x: Floats | None = None
    value: float = -math.inf
    bound: float = math.inf
    duals: Floats | None = None
    """The rows' prices, for a linear program that needed no scaling."""


class Exchange(NamedTuple):
    """How a long run shares solutions with a search beside it."""

    found: Callable[[Solution], None]
    best: Callable[[], Solution]


def run(
    matrix: Matrix,
    budget: Budget,
    start: Floats | None = None,
    progress: Progress | None = None,
    exchange: Exchange | None = None,
    **options: Any,
) -> Solution:
    """One run of HiGHS, believed as it is."""
    scaled = scale(matrix)
    smaller, free, rows = scaled.matrix.reduced()
    highs = _load(smaller, {"time_limit": max(budget.left(), 0.005)} | options)
    if start is not None:
        given = scaled.inward(start)[free]
        highs.setSolution(len(given), np.arange(len(given), dtype=np.int32), given)

    def watch(event: Any) -> None:
        if progress:
            progress(event.data_out.mip_primal_bound, event.data_out.mip_dual_bound)
        if budget.cancelled:
            event.interrupt()

    def whole_of(part: Floats) -> Floats:
        x = scaled.matrix.low.copy()
        x[free] = part
        return scaled.outward(x)

    def give(event: Any) -> None:
        if exchange:
            x = whole_of(np.array(event.data_out.mip_solution))
            exchange.found(Solution("feasible", x, event.data_out.objective_function_value))

    def take(event: Any) -> None:
        best = exchange.best() if exchange else Solution("timeout")
        if best.x is not None and best.value > event.data_out.mip_primal_bound + EXACT_GAP:
            event.data_in.setSolution(scaled.inward(best.x)[free])

    highs.cbMipInterrupt.subscribe(watch)
    if exchange:
        highs.cbMipImprovingSolution.subscribe(give)
        highs.cbMipUserSolution.subscribe(take)
    _start(highs)
    found = _read(highs, smaller)
    if found.x is None:
        return found
    duals = None
    if matrix.size is None and found.status == "optimal" and not smaller.whole.any():
        duals = np.zeros(len(rows))
        duals[rows] = highs.getSolution().row_dual
    return replace(found, x=whole_of(found.x), duals=duals)


def solve(
    matrix: Matrix,
    budget: Budget,
    start: Floats | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Solution:
    """A run whose "infeasible" and "unbounded" have been confirmed."""
    found = run(matrix, budget, start, progress, **options)
    if found.status in ("infeasible", "unbounded"):
        # Presolve has been known to call a feasible model infeasible.
        options["presolve"] = "off"
        found = run(matrix, budget, start, progress, **options)
    if found.status == "unbounded":
        anything = run(replace(matrix, cost=np.zeros_like(matrix.cost)), budget, presolve="off")
        return Solution("unbounded" if anything.x is not None else anything.status)
    return found


def polish(matrix: Matrix, x: Floats) -> Floats:
    """Round the integers and solve for the rest: a switch at 1e-7 lets a quantity leak through.

    Then do without any speck of a quantity, which a rounding error in a floor can pay for.
    """
    x = np.where(matrix.whole, x.round(), x)
    rest = matrix.fixing(matrix.whole, x).relaxing()
    if matrix.whole.any() and not matrix.whole.all():
        x = _solved_or(rest, x)
    if matrix.size is None:
        return x
    unused = ~matrix.whole & (matrix.low == 0) & (x < SPECK * matrix.size)
    return _solved_or(rest.fixing(unused, 0), x) if (x[unused] > 0).any() else x


def _solved_or(matrix: Matrix, x: Floats) -> Floats:
    exact = run(matrix, Budget(0.5))
    return exact.x if exact.status == "optimal" and exact.x is not None else x


class Relaxation:
    """A linear program that is solved again and again, each time from the last basis."""

    def __init__(self, matrix: Matrix) -> None:
        self._scaled, self._was_scaled = scale(matrix.relaxing()), matrix.size is None
        self._matrix = self._scaled.matrix
        self._highs = _load(self._matrix, {"presolve": "off"})

    def limit(self, columns: Indices, low: Floats | float, high: Floats | float) -> None:
        origin, unit = self._scaled.origin[columns], self._scaled.unit[columns]
        bounds = ((low - origin) / unit, (high - origin) / unit)
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), *bounds)

    def solve(self, budget: Budget) -> Solution:
        found = _solved_again(self._highs, self._matrix, budget)
        if found.x is None:
            return found
        duals = np.array(self._highs.getSolution().row_dual) if self._was_scaled else None
        return replace(found, x=self._scaled.outward(found.x), duals=duals)


class GrowingProgram:
    """A scaled linear program that gains columns, and is solved again from the last basis."""

    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix.relaxing()
        self._highs = _load(self._matrix, {"presolve": "off"})

    def add_column(self, cost: float, rows: Indices, values: Floats) -> None:
        """It runs from 0 upwards."""
        self._highs.addCol(cost, 0, math.inf, len(rows), rows.astype(np.int32), values)

    def limit_all(self, low: Floats, high: Floats) -> None:
        self._highs.changeColsBounds(len(low), np.arange(len(low), dtype=np.int32), low, high)

    def solve(self, budget: Budget) -> Solution:
        found = _solved_again(self._highs, self._matrix, budget)
        if found.x is None:
            return found
        return replace(found, duals=np.array(self._highs.getSolution().row_dual))


def _solved_again(highs: highspy.Highs, matrix: Matrix, budget: Budget) -> Solution:
    """A linear program's optimum, or no solution at all."""
    # The time limit of one Highs object accumulates over its runs.
    highs.setOptionValue("time_limit", highs.getRunTime() + budget.left() + 0.001)
    _start(highs)
    found = _read(highs, matrix)
    return Solution("timeout") if found.status == "feasible" else found


def _load(matrix: Matrix, options: dict[str, Any]) -> highspy.Highs:
    highs = highspy.Highs()
    fixed = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": EXACT_GAP, "threads": 1}
    for key, value in (fixed | options).items():
        if highs.setOptionValue(key, value) != highspy.HighsStatus.kOk:
            raise SolverError(f"this version of HiGHS does not take {key} = {value}")
    starts = np.searchsorted(matrix.row, np.arange(len(matrix.row_low)))
    loaded = highs.passModel(
        *(len(matrix.cost), len(matrix.row_low), len(matrix.value)),
        *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMaximize), matrix.offset),
        *(matrix.cost, matrix.low, matrix.high, matrix.row_low, matrix.row_high),
        *(starts.astype(np.int32), matrix.column.astype(np.int32), matrix.value),
        matrix.whole.astype(np.int32),
    )
    if loaded == highspy.HighsStatus.kError:
        raise SolverError("the numbers differ too much in size for the solver")
    return highs


def _start(highs: highspy.Highs) -> None:
    """HiGHS keeps the number of threads of its first run, which may have been our caller's."""
    refused = highs.run() == highspy.HighsStatus.kError
    if refused and highs.getModelStatus() == _Ended.kNotset:
        highs.setOptionValue("threads", 0)
        highs.run()


def _read(highs: highspy.Highs, matrix: Matrix) -> Solution:
    ended, info = highs.getModelStatus(), highs.getInfo()
    if ended == _Ended.kInfeasible:
        return Solution("infeasible")
    if ended in (_Ended.kUnbounded, _Ended.kUnboundedOrInfeasible):
        return Solution("unbounded")
    if ended not in (_Ended.kOptimal, _Ended.kUnknown, *_STOPPED):
        raise SolverError(f"HiGHS stopped with “{highs.modelStatusToString(ended)}”")
    value, done = info.objective_function_value, ended == _Ended.kOptimal
    bound = info.mip_dual_bound if matrix.whole.any() else value if done else math.inf
    bound = bound if math.isfinite(bound) and ended != _Ended.kUnknown else math.inf
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Solution("timeout", bound=bound)
    x = np.array(highs.getSolution().col_value)
    return Solution("optimal" if done else "feasible", x, value, bound)
