"""Released functions that Parley itself no longer calls. `table.py` leads to them."""

from solver.model.matrix import Flags, Matrix


def squeezed(matrix: Matrix) -> tuple[Matrix, Flags]:
    """`Matrix.reduced`, without the flags of the rows that are left."""
    smaller, columns, _ = matrix.reduced()
    return smaller, columns
