from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median_low
from typing import NamedTuple

import numpy as np
from pulp import LpAffineExpression, LpConstraint, LpMaximize, LpProblem, LpVariable, lpSum

from solver.award import Award
from solver.model.goal import Goal, Linear, Values
from solver.model.layout import Layout
from solver.model.matrix import Floats, Matrix, coefficients
from solver.problem import Bid
from solver.problem.caching import once_each
from solver.problem.fields import Sense, sign

# Solvers' tolerances are absolute, about 1e-6, and λ is wanted more exactly than that.
MAGNIFY = 1e4
_UNREACHABLE = 1e19  # HiGHS refuses a lower bound of 1e20 or more.


class _GoalRow(NamedTuple):
    """f(z) ≥ t_term, or ≥ 0 for a floor"""

    name: str
    function: Linear
    term: int | None = None


@dataclass(frozen=True)
class Model:
    rows: dict[str, LpConstraint]
    """The set S: every rule and no objective."""
    objectives: dict[str, LpAffineExpression]
    senses: dict[str, Sense]
    scales: dict[str, float]
    """A typical size of each objective, which makes them comparable."""
    award: Callable[[Mapping[str, float]], Award]
    """Reads the award from a solution: the variables' values by name."""
    choices: Callable[[Award], Mapping[str, float]]
    """The reverse, for the whole-number variables that an award settles."""
    variables: list[LpVariable]
    arrays: Matrix
    """S again, compiled once for all goals, with the variables in that order."""
    layout: Layout | None = None
    """Only a tender has one."""
    bids: Sequence[Bid] = ()
    """Those that can win, by their number in the layout."""

    @property
    def lawful(self) -> LpProblem:
        """Made on demand, since solving needs only the arrays."""
        problem = LpProblem("parley", LpMaximize)
        for name, row in self.rows.items():
            problem.addConstraint(row, name)
        return problem

    def pose(self, goal: Goal, magnify: float = MAGNIFY) -> LpProblem:
        """max Σ_j t_j  with  t_j ≤ f(z) for each f of term j,  s_k z_k ≥ s_k floor_k,  x in S."""
        posed = self.lawful
        least = [posed.add_variable(f"least_{number + 1}") for number in range(len(goal.terms))]
        for name, function, term in self._rows(goal):
            parts = (self.objectives[k] * weight for k, weight in function.weights.items())
            bound = 0 if term is None else least[term] * (MAGNIFY / magnify)
            posed += (lpSum(parts) + function.constant) * MAGNIFY >= bound, name
        posed.setObjective(lpSum(least))
        return posed

    def matrix(self, goal: Goal) -> Matrix:
        """The same as arrays. A goal that is one function needs no t: it is the objective."""
        matrix, first = self.arrays, len(self.variables)
        if goal.is_linear:
            cost, offset = self._vector(goal.terms[0][0])
            matrix, goal = replace(matrix, cost=cost, offset=offset), Goal(floors=goal.floors)
        for term in goal.terms:
            sizes = (sum(abs(w) * self.scales[k] for k, w in f.weights.items()) for f in term)
            matrix = matrix.with_free_column(cost=1, size=MAGNIFY * max(1, min(sizes) / 10))
        for _, function, term_number in self._rows(goal):
            values, constant = self._vector(function)
            columns = np.flatnonzero(values)
            values = values[columns]
            if term_number is not None:
                columns, values = np.append(columns, first + term_number), np.append(values, -1)
            matrix = matrix.with_row(columns, values, min(-constant, _UNREACHABLE))
        return matrix

    def efficiency(self, floors: Values) -> Goal:
        """max Σ_k s_k (z_k − constant_k) / scale_k  with  s_k z_k ≥ s_k floor_k"""
        weights = {k: sign(sense) / self.scales[k] for k, sense in self.senses.items()}
        return Goal([[self.varying_part(weights)]], floors)

    def varying_part(self, weights: Values) -> Linear:
        """Σ_k w_k z_k less what no award changes, which would blunt a relative tolerance."""
        return Linear(weights, -sum(w * self.objectives[k].constant for k, w in weights.items()))

    def sizes_near(self, values: Values) -> Values:
        """How large the terms of each z_k are at these values, which sets how exact it can be."""
        return {
            k: max(self.scales[k], abs(z - self.objectives[k].constant)) for k, z in values.items()
        }

    @property
    @once_each
    def names(self) -> list[str]:
        return [variable.name for variable in self.variables]

    def _rows(self, goal: Goal) -> Iterator[_GoalRow]:
        for number, term in enumerate(goal.terms):
            for index, function in enumerate(term, 1):
                yield _GoalRow(f"goal_{number + 1}_{index}", function, number)
        for number, (name, floor) in enumerate(goal.floors.items(), 1):
            weight = sign(self.senses[name]) / self.scales[name]
            yield _GoalRow(f"floor_{number}", Linear({name: weight}, -floor * weight))

    @property
    @once_each
    def _coefficients(self) -> dict[str, Floats]:
        return {k: coefficients(z, self.variables) for k, z in self.objectives.items()}

    def _vector(self, function: Linear) -> tuple[Floats, float]:
        values, constant = np.zeros(len(self.variables)), function.constant
        for name, weight in function.weights.items():
            values += weight * self._coefficients[name]
            constant += weight * self.objectives[name].constant
        return values * MAGNIFY, constant * MAGNIFY


def typical(coefficients: Iterable[float]) -> float:
    """The median size. With a mean, one placeholder price would push the rest below tolerance."""
    return median_low([abs(c) for c in coefficients if c] or [0])


def tidy(value: float) -> float:
    """Drop the solver's noise, so that 1999.9999999999998 is 2000."""
    return value if value.is_integer() else float(f"{value:.13g}")
