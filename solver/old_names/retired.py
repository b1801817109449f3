"""Released functions that Parley itself no longer calls. `table.py` leads to them."""

from solver.model.matrix import Flags, Matrix
from solver.reading.tables.profiles import ColumnProfile


def squeezed(matrix: Matrix) -> tuple[Matrix, Flags]:
    """`Matrix.reduced`, without the flags of the rows that are left."""
    smaller, columns, _ = matrix.reduced()
    return smaller, columns


def is_counted(columns: list[ColumnProfile]) -> bool:
    """`TableDraft.has_quantities`, for a bare list of columns."""
    return any(n != 1 for c in columns if c.role == "demand" for n in c.numbers.values())
