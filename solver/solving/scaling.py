"""Brings a model's numbers to sizes at which a solver's absolute tolerances mean little.

HiGHS forgives 1e-7 in a row and ignores a gain of 1e-7 in a unit of a variable, be that a screw or
a machine, a rupiah or a pound. Every factor is a power of two, so scaling loses no digit.
"""

from dataclasses import dataclass, replace

import numpy as np

from solver.model.matrix import Flags, Floats, Matrix

AIM = 1024
SMALL, LARGE = 64, 2**14
"""Variables between these sizes are left as they are."""
LARGE_BOUND = 1e5
LARGEST_TERM = 1e9
LARGEST_TERM_OF_A_BALANCE = 1e6
"""In a row whose bound is 0 the terms cancel, so their rounding must stay below the tolerance."""
ROUNDING_ROOM = 1e-4
"""What is left of a row without its fixed terms is known only to this share of their sum."""


@dataclass(frozen=True)
class Scaled:
    """x = origin + unit · x′"""

    matrix: Matrix
    origin: Floats
    unit: Floats

    def inward(self, x: Floats) -> Floats:
        return (x - self.origin) / self.unit

    def outward(self, x: Floats) -> Floats:
        return self.origin + self.unit * x


def scale(matrix: Matrix) -> Scaled:
    """A matrix that does not know its variables' sizes is taken to be scaled already."""
    count = len(matrix.cost)
    if matrix.size is None:
        return Scaled(matrix, np.zeros(count), np.ones(count))
    free = matrix.low < matrix.high
    far_from_zero = matrix.whole & (matrix.low > LARGE)
    origin = np.where(~free | far_from_zero, matrix.low, 0)
    size = np.minimum(matrix.size, matrix.high - matrix.low)
    switch = matrix.size == 1
    awkward = free & ~matrix.whole & ~switch & ((size < SMALL) | (size > LARGE))
    unit = np.where(awkward, _power_of_two(np.where(awkward, size, AIM) / AIM), 1)
    settled = matrix.value * origin[matrix.column]
    shift = np.bincount(matrix.row, settled, len(matrix.row_low))
    shifted = replace(matrix, row_low=matrix.row_low - shift, row_high=matrix.row_high - shift)
    taken_out = np.bincount(matrix.row, np.abs(settled), len(matrix.row_low)).astype(float)
    factor = _row_factors(shifted, size, switch, taken_out)
    scaled = replace(
        matrix,
        cost=matrix.cost * unit,
        offset=matrix.offset + float(matrix.cost @ origin),
        low=(matrix.low - origin) / unit,
        high=(matrix.high - origin) / unit,
        row_low=shifted.row_low * factor,
        row_high=shifted.row_high * factor,
        value=matrix.value * unit[matrix.column] * factor[matrix.row],
        size=None,
    )
    return Scaled(scaled, origin, unit)


def _row_factors(matrix: Matrix, size: Floats, switch: Flags, settled: Floats) -> Floats:
    """A row is as large as its bound or, failing that, as what its switches turn on."""
    terms = np.abs(matrix.value) * size[matrix.column]
    of_switches = _row_maxima(matrix, terms * switch[matrix.column])
    of_amounts = _row_maxima(matrix, terms * ~switch[matrix.column])
    bounds = np.abs([matrix.row_low, matrix.row_high])
    bound = np.where(np.isfinite(bounds), bounds, 0).max(axis=0, initial=0)
    anchor = np.where(bound > 0, bound, np.where(of_switches > 0, of_switches, of_amounts))
    anchor = np.maximum(anchor, ROUNDING_ROOM * settled)
    largest = np.maximum.reduce([anchor, of_switches, of_amounts])
    largest[largest == 0] = AIM
    too_small = largest < np.where(of_amounts > 0, SMALL, 1)
    factor = np.where(too_small, AIM / largest, 1)
    factor = np.where(anchor > LARGE_BOUND, AIM / np.maximum(anchor, 1), factor)
    ceiling = np.where(bound > 0, LARGEST_TERM, LARGEST_TERM_OF_A_BALANCE)
    return _power_of_two(np.minimum(factor, ceiling / largest))


def _row_maxima(matrix: Matrix, entries: Floats) -> Floats:
    maxima = np.zeros(len(matrix.row_low))
    np.maximum.at(maxima, matrix.row, entries)
    return maxima


def _power_of_two(numbers: Floats) -> Floats:
    return np.exp2(np.round(np.log2(numbers)))
