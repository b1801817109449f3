"""A PuLP model as arrays, from which smaller models are cut quickly."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from pulp import LpAffineExpression, LpConstraint, LpInteger, LpProblem, LpVariable

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Matrix:
    """max cost·x + offset  with  row_low ≤ A x ≤ row_high  and  low ≤ x ≤ high.

    A is a list of entries (row, column, value) in order of row.
    """

    cost: Floats
    offset: float
    low: Floats
    high: Floats
    whole: Flags
    row_low: Floats
    row_high: Floats
    row: Indices
    column: Indices
    value: Floats
    size: Floats | None = None
    """About how large each variable gets, for scaling."""

    @property
    def shape(self) -> tuple[int, int]:
        """How many columns, and how many rows."""
        return len(self.cost), len(self.row_low)

    def fixing(self, columns: Flags, x: Floats | float) -> "Matrix":
        return replace(
            self, low=np.where(columns, x, self.low), high=np.where(columns, x, self.high)
        )

    def gains_at(self, prices: Floats) -> Floats:
        """c − Aᵀ π: each column's gain, less what it uses of the rows at these prices."""
        return self.cost - np.bincount(self.column, self.value * prices[self.row], len(self.cost))

    def signed(self, prices: Floats) -> Floats:
        """Without any price on a side that its row does not have."""
        return np.where(np.isinf(np.where(prices > 0, self.row_high, self.row_low)), 0, prices)

    def rows_at(self, x: Floats) -> Floats:
        """A x"""
        return np.bincount(self.row, self.value * x[self.column], len(self.row_low)).astype(float)

    def between(self, low: Floats, high: Floats) -> "Matrix":
        return replace(self, low=low, high=high)

    def relaxing(self, columns: Flags | bool = True) -> "Matrix":
        return replace(self, whole=self.whole & np.logical_not(columns))

    def freeing(self, rows: Flags) -> "Matrix":
        """Without these rows' entries and bounds, but with every row keeping its number."""
        kept = ~rows[self.row]
        return replace(
            self,
            row_low=np.where(rows, -np.inf, self.row_low),
            row_high=np.where(rows, np.inf, self.row_high),
            row=self.row[kept],
            column=self.column[kept],
            value=self.value[kept],
        )

    def without(self, rows: Flags) -> "Matrix":
        kept = ~rows[self.row]
        return replace(
            self,
            row_low=self.row_low[~rows],
            row_high=self.row_high[~rows],
            row=(np.cumsum(~rows) - 1)[self.row[kept]],
            column=self.column[kept],
            value=self.value[kept],
        )

    def without_zeros(self) -> "Matrix":
        """Without the entries of columns that are fixed at 0, which only take time."""
        kept = ((self.low != 0) | (self.high != 0))[self.column]
        return replace(self, row=self.row[kept], column=self.column[kept], value=self.value[kept])

    def with_row(self, columns: Indices, values: Floats, low: float) -> "Matrix":
        return self.with_rows(np.zeros(len(columns), np.intp), columns, values, np.array([low]))

    def with_rows(self, rows: Indices, columns: Indices, values: Floats, low: Floats) -> "Matrix":
        """More rows with lower bounds, numbered from 0 in order."""
        return replace(
            self,
            row_low=np.append(self.row_low, low),
            row_high=np.append(self.row_high, np.full(len(low), np.inf)),
            row=np.append(self.row, len(self.row_low) + rows),
            column=np.append(self.column, columns),
            value=np.append(self.value, values),
        )

    def with_free_column(self, cost: float, size: float) -> "Matrix":
        return replace(
            self,
            cost=np.append(self.cost, cost),
            low=np.append(self.low, -np.inf),
            high=np.append(self.high, np.inf),
            whole=np.append(self.whole, False),
            size=None if self.size is None else np.append(self.size, size),
        )

    def with_columns(
        self, cost: Floats, rows: Indices, columns: Indices, values: Floats, high: float = np.inf
    ) -> "Matrix":
        """More columns from 0 to `high`, numbered from 0 in order. They need no scaling."""
        row = np.append(self.row, rows)
        by_row = np.argsort(row, kind="stable")
        return replace(
            self,
            cost=np.append(self.cost, cost),
            low=np.append(self.low, np.zeros(len(cost))),
            high=np.append(self.high, np.full(len(cost), high)),
            whole=np.append(self.whole, np.zeros(len(cost), bool)),
            size=None if self.size is None else np.append(self.size, np.ones(len(cost))),
            row=row[by_row],
            column=np.append(self.column, len(self.cost) + columns)[by_row],
            value=np.append(self.value, values)[by_row],
        )

    def reduced(self) -> tuple["Matrix", Flags, Flags]:
        """Without the fixed columns and the rows that they settle; and which of both are left."""
        free = self.low < self.high
        free[0] |= not free.any()  # HiGHS does not look at the rows of a model with no columns.
        fixed, live = np.where(free, 0, self.low), free[self.column]
        shift = self.rows_at(fixed)
        smaller = Matrix(
            cost=self.cost[free],
            offset=self.offset + float(self.cost @ fixed),
            low=self.low[free],
            high=self.high[free],
            whole=self.whole[free],
            row_low=self.row_low - shift,
            row_high=self.row_high - shift,
            row=self.row[live],
            column=(np.cumsum(free) - 1)[self.column[live]],
            value=self.value[live],
            size=None if self.size is None else self.size[free],
        )
        empty = np.bincount(smaller.row, minlength=len(shift)) == 0
        settled = empty & (smaller.row_low <= 1e-7) & (smaller.row_high >= -1e-7)
        return smaller.without(settled), free, ~settled


def compile_model(posed: LpProblem) -> tuple[Matrix, list[str], list[str]]:
    """The arrays, then the names of the columns and of the rows."""
    variables = posed.variables() or [posed.add_variable("nothing", 0, 0)]
    matrix = replace(
        compile_rows(variables, posed.constraints()),
        cost=coefficients(posed.objective, variables),
        offset=posed.objective.constant,
    )
    return matrix, [v.name for v in variables], [row.name for row in posed.constraints()]


def compile_rows(variables: list[LpVariable], rows: list[LpConstraint]) -> Matrix:
    """With no objective, and each variable taken to be as large as its upper bound."""
    index = {id(variable): number for number, variable in enumerate(variables)}
    sides = [row.expr for row in rows]

    def bounds(values: list[float | None], missing: float) -> Floats:
        return np.array([missing if value is None else value for value in values], float)

    return Matrix(
        cost=np.zeros(len(variables)),
        offset=0,
        low=bounds([v.lowBound for v in variables], -np.inf),
        high=bounds([v.upBound for v in variables], np.inf),
        whole=np.array([v.cat == LpInteger for v in variables]),
        row_low=bounds([row.getLb() for row in rows], -np.inf),
        row_high=bounds([row.getUb() for row in rows], np.inf),
        row=np.repeat(np.arange(len(rows)), np.array(list(map(len, sides)), np.intp)),
        column=np.array([index[id(v)] for side in sides for v in side], np.intp),
        value=np.array([c for side in sides for c in side.values()], float),
        size=np.abs(bounds([v.upBound or None for v in variables], 1)),
    )


def coefficients(expression: LpAffineExpression, variables: list[LpVariable]) -> Floats:
    weights = {id(variable): weight for variable, weight in expression.items()}
    return np.array([weights.get(id(variable), 0.0) for variable in variables], float)
