"""Estimates the size of each variable of a general program, which scaling needs to know."""

import numpy as np

from solver.model.matrix import Flags, Floats, Matrix

FITTING_ROUNDS = 30
"""Sizes are wanted only to a power of two, and have settled long before this."""


def likely_sizes(matrix: Matrix) -> Floats:
    """How large the variables of a general program get, from its numbers alone.

    Least squares in logarithms, by turns:  |a_ij| · size_j ≈ row_i ≈ |bound_i|,  and size_j ≈ its
    own bound. A switch has size 1, and so has a variable of which nothing is known.
    """
    entry = matrix.value != 0
    row, column, logs = matrix.row[entry], matrix.column[entry], np.log2(abs(matrix.value[entry]))
    row_bound, row_known = _log_bounds(matrix.row_low, matrix.row_high)
    own_bound, own_known = _log_bounds(matrix.low, matrix.high)
    rows, columns = len(row_bound), len(own_bound)
    in_row, in_column = np.bincount(row, minlength=rows), np.bincount(column, minlength=columns)
    switch = matrix.whole & (matrix.low >= 0) & (matrix.high <= 1)
    size = own_bound
    for _ in range(FITTING_ROUNDS):
        of_terms = np.bincount(row, logs + size[column], rows) / np.maximum(in_row, 1)
        of_row = np.where(row_known, (of_terms + row_bound) / 2, of_terms)
        total = np.bincount(column, of_row[row] - logs, columns) + own_bound
        size = np.where(switch, 0, total / np.maximum(in_column + own_known, 1))
    return np.exp2(size)


def _log_bounds(low: Floats, high: Floats) -> tuple[Floats, Flags]:
    bounds = np.abs([low, high])
    largest = np.where(np.isfinite(bounds), bounds, 0).max(axis=0, initial=0)
    return np.log2(np.where(largest > 0, largest, 1)), largest > 0
