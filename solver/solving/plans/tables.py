"""Looking up many numbers at once, each in its own row of a table."""

import numpy as np

from solver.model.matrix import Floats, Indices


class RisingRows:
    """The rows are laid end to end on one axis, so that one search serves them all."""

    def __init__(self, table: Floats) -> None:
        self._columns, self._least = table.shape[1], table[:, 0]
        spans = table[:, -1] - self._least
        self._spans = np.where(spans > 0, spans, 1)
        self._axis = self._on_axis(np.arange(len(table))[:, None], table).ravel()

    def _on_axis(self, rows: Indices, numbers: Floats) -> Floats:
        """Row r runs from 4r to 4r + 1, and what lies outside it stays within 1 of that."""
        within = (numbers - self._least[rows]) / self._spans[rows]
        return np.minimum(np.maximum(within, -1), 2) + 4.0 * rows

    def count_below(self, rows: Indices, numbers: Floats) -> Indices:
        """How many entries of each row are smaller than its number."""
        return np.searchsorted(self._axis, self._on_axis(rows, numbers)) - rows * self._columns

    def interpolate(self, rows: Indices, numbers: Floats, values: Floats) -> Floats:
        """`values` has the table's shape, and each number must lie within its row."""
        return np.interp(self._on_axis(rows, numbers), self._axis, values.ravel())


class Windows:
    """For each cell of a table, a run of cells in the same column: from row `first` to `last`.

    Any run is covered by two whose length is a power of two, and those are worked out by doubling.
    """

    def __init__(self, first: Indices, last: Indices) -> None:
        self.first, self.last = first, last
        lengths = np.maximum(last - first + 1, 1)
        doublings = np.log2(lengths).astype(np.intp)
        self._doublings = int(doublings.max())
        width = first.shape[1]
        late = doublings * first.size + last * width + np.arange(width)
        early = late - (lengths - 2**doublings) * width
        self._ends = np.where(first <= last, [early, late], -1)

    def largest(self, table: Floats) -> Floats:
        """Minus infinity for an empty run."""
        flat = np.empty((self._doublings + 1) * table.size + 1)
        flat[-1] = -np.inf
        runs = flat[:-1].reshape(-1, *table.shape)
        runs[0] = table
        for n in range(self._doublings):
            # Runs that would start above the table are never looked up.
            full = 2 ** (n + 1) - 1
            np.maximum(runs[n, full:], runs[n, full - 2**n : -(2**n)], out=runs[n + 1, full:])
        early, late = flat.take(self._ends)
        return np.maximum(early, late)


class Runs:
    """Runs of neighbouring columns that have the same key."""

    def __init__(self, keys: Indices) -> None:
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        lengths = np.diff(starts, append=len(keys))
        self.keys = keys[starts]
        # Row n holds the nth column of each run, and a short run repeats its last.
        self._places = starts + np.minimum(np.arange(lengths.max())[:, None], lengths - 1)

    def largest(self, table: Floats) -> Floats:
        largest: Floats = table.take(self._places, axis=-1).max(axis=-2)
        return largest

    def places_of_largest(self, values: Floats) -> Indices:
        return self._places[values[self._places].argmax(axis=0), np.arange(len(self.keys))]
