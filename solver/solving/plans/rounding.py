"""Whole numbers for a small model, by rounding its relaxation step by step."""

import math

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving import engine
from solver.solving.engine import Solution
from solver.solving.plans.settings import NOISE, Settling


class Rounding:
    def __init__(self, matrix: Matrix, budget: Budget) -> None:
        self._matrix, self._budget = matrix, budget
        self._careful = Budget(budget.left(Settling.WITH_CARE), budget)
        self._smaller, self._free, _ = matrix.reduced()
        self._relaxation = engine.Relaxation(self._smaller.without(_always_kept(self._smaller)))

    def run(self) -> Floats | None:
        found = self._relaxation.solve(self._budget)
        while found.x is not None:
            broken = self._smaller.whole & (np.abs(found.x - found.x.round()) > NOISE)
            if not broken.any():
                x = self._matrix.low.copy()
                x[self._free] = found.x
                return np.where(self._matrix.whole, x.round(), x)
            columns = np.flatnonzero(broken)
            values, before = found.x[columns], found.value
            found = self._several(columns, values, before) or self._one(columns, values, before)
        return None

    def _several(self, columns: Indices, values: Floats, before: float) -> Solution | None:
        """Those that are nearly whole, upwards or else downwards."""
        is_careful = bool(self._careful.left())
        reach = Settling.NEARLY_WHOLE if is_careful else 0.5
        loss = Settling.SLIGHT_LOSS if is_careful else math.inf
        for near in (values % 1 > 1 - reach, values % 1 < reach):
            if near.sum() > 1:
                found = self._with_fixed(columns[near], values[near].round())
                if found.value > before - loss * near.sum():
                    return found
                undone = columns[near]
                self._relaxation.limit(
                    undone, self._smaller.low[undone], self._smaller.high[undone]
                )
        return None

    def _one(self, columns: Indices, values: Floats, before: float) -> Solution:
        """The one nearest to the whole number above it, whichever way loses less."""
        nearest = [np.argmax(values % 1)]
        column, above = columns[nearest], np.ceil(values[nearest])
        up = self._with_fixed(column, above)
        if up.value >= before - Settling.SLIGHT_LOSS:
            return up
        down = self._with_fixed(column, above - 1)
        if down.value >= up.value:
            return down
        self._relaxation.limit(column, above, above)
        return up

    def _with_fixed(self, columns: Indices, values: Floats) -> Solution:
        self._relaxation.limit(columns, values, values)
        return self._relaxation.solve(self._budget)


def _always_kept(matrix: Matrix) -> Flags:
    """The rows that hold anywhere within the columns' bounds."""
    at_ends = matrix.value * np.array([matrix.low, matrix.high])[:, matrix.column]
    least, most = (
        np.bincount(matrix.row, terms, len(matrix.row_low))
        for terms in (at_ends.min(axis=0), at_ends.max(axis=0))
    )
    return (least >= matrix.row_low) & (most <= matrix.row_high)
