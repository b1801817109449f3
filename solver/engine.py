"""The only place that talks to a MILP solver."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import highspy
import numpy as np
from pulp import LpInteger, LpProblem

from solver.errors import SolverError

Status = Literal["optimal", "feasible", "infeasible", "unbounded", "timeout"]
Progress = Callable[[float | None, float | None], None]
"""Told the best value so far and the proven ceiling on it, while a solve runs."""

_Ended = highspy.HighsModelStatus


@dataclass(frozen=True)
class Solution:
    status: Status
    bound: float | None = None
    variables: dict[str, float] | None = None


def solve(posed: LpProblem, seconds: float, careful: bool = False) -> Solution:
    """Maximise. PuLP's own statuses mislead, so status and bound are read from HiGHS."""
    deadline = time.monotonic() + seconds
    lp, names = _compile(posed)
    options = {"mip_feasibility_tolerance": 1e-9} if careful else {}
    highs = _run(lp, deadline, **options)
    if highs.getModelStatus() in (_Ended.kInfeasible, _Ended.kUnboundedOrInfeasible):
        # Presolve has been known to call a feasible model infeasible.
        highs = _run(lp, deadline, presolve="off", **options)
    ended, info = highs.getModelStatus(), highs.getInfo()
    if ended == _Ended.kInfeasible:
        return Solution("infeasible")
    if ended in (_Ended.kUnbounded, _Ended.kUnboundedOrInfeasible):
        lp.col_cost_ = np.zeros(lp.num_col_)
        found = _run(lp, deadline).getModelStatus()
        if found == _Ended.kOptimal:
            return Solution("unbounded")
        return Solution("infeasible" if found == _Ended.kInfeasible else "timeout")
    if ended not in (_Ended.kOptimal, _Ended.kTimeLimit):
        raise SolverError(f"HiGHS stopped with “{highs.modelStatusToString(ended)}”")
    whole = np.array([kind == highspy.HighsVarType.kInteger for kind in lp.integrality_])
    bound = info.mip_dual_bound if whole.any() else math.inf
    if ended == _Ended.kOptimal and not whole.any():
        bound = info.objective_function_value
    ceiling = bound if math.isfinite(bound) else None
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Solution("timeout", ceiling)
    x = _polish(lp, np.array(highs.getSolution().col_value), whole)
    status: Status = "optimal" if ended == _Ended.kOptimal else "feasible"
    return Solution(status, ceiling, dict(zip(names, x.tolist(), strict=True)))


def _polish(lp: highspy.HighsLp, x: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """Round the integers and solve for the rest: a switch at 1e-7 lets a quantity leak through."""
    x = np.where(whole, x.round(), x)
    lp.col_lower_ = np.where(whole, x, lp.col_lower_)
    lp.col_upper_ = np.where(whole, x, lp.col_upper_)
    lp.integrality_ = []
    highs = _run(lp, time.monotonic() + 1)
    exact = highs.getModelStatus() == _Ended.kOptimal
    return np.array(highs.getSolution().col_value) if exact else x


def _run(lp: highspy.HighsLp, deadline: float, **options: float | str) -> highspy.Highs:
    highs = highspy.Highs()
    left = max(deadline - time.monotonic(), 0.01)
    fixed = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 1e-4}
    for key, value in {**fixed, "time_limit": left, **options}.items():
        highs.setOptionValue(key, value)
    highs.passModel(lp)
    highs.run()
    return highs


def _compile(posed: LpProblem) -> tuple[highspy.HighsLp, list[str]]:
    variables = posed.variables() or [posed.add_variable("nothing", 0, 0)]
    column = {variable.name: index for index, variable in enumerate(variables)}
    rows = posed.constraints()
    lp = highspy.HighsLp()
    lp.sense_ = highspy.ObjSense.kMaximize
    lp.num_col_, lp.num_row_ = len(variables), len(rows)
    lp.col_cost_ = np.array([posed.objective.get(v, 0.0) for v in variables], float)
    lp.offset_ = posed.objective.constant
    lp.col_lower_ = [-math.inf if v.lowBound is None else v.lowBound for v in variables]
    lp.col_upper_ = [math.inf if v.upBound is None else v.upBound for v in variables]
    kinds = highspy.HighsVarType
    lp.integrality_ = [
        kinds.kInteger if v.cat == LpInteger else kinds.kContinuous for v in variables
    ]
    lp.row_lower_ = [-math.inf if row.getLb() is None else row.getLb() for row in rows]
    lp.row_upper_ = [math.inf if row.getUb() is None else row.getUb() for row in rows]
    matrix = lp.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = np.cumsum([0, *map(len, rows)]).tolist()
    matrix.index_ = [column[v.name] for row in rows for v, _ in row.items()]
    matrix.value_ = [c for row in rows for _, c in row.items()]
    return lp, list(column)
