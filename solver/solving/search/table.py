"""A tender of whole items as a table by item and vendor, for searches that need no solver."""

from typing import NamedTuple

import numpy as np

from solver.model.layout import RowKind
from solver.model.matrix import Flags, Floats, Indices
from solver.problem.caching import once_each
from solver.solving.search.merits import Merits
from solver.solving.search.settings import Packing
from solver.solving.search.structure import Structure


class Table(NamedTuple):
    """max Σ_i worth[i, v_i] + Σ_{v used} rent_v  with  Σ_{i: v_i = v} load[i, v] ≤ capacity_v

    All other rules, and the players' weights, count only by the prices that the table is made at.
    """

    line: Indices
    """The number of the vendor's best bid for the item, or −1."""
    worth: Floats
    """−∞ without a bid."""
    load: Floats
    capacity: Floats
    rent: Floats

    @classmethod
    def at(cls, structure: Structure, prices: Floats) -> "Table":
        rows = capacity_rows(structure)
        # Whoever searches the table sets the prices of the capacities.
        merits = Merits.at(structure, np.where(np.isin(np.arange(len(prices)), rows), 0, prices))
        line, (loads, capacity) = _best_lines(merits), _loads(structure)
        load = np.where(line >= 0, loads[line], 0)
        worth = np.where(line >= 0, merits.of_lines[line], -np.inf)
        return cls(line, worth, load, np.minimum(capacity, load.sum(axis=0)), merits.of_vendors)

    def among(self, vendors: Flags) -> "Table":
        line, worth, load = self.line[:, vendors], self.worth[:, vendors], self.load[:, vendors]
        return Table(line, worth, load, self.capacity[vendors], self.rent[vendors])


def fits_a_table(structure: Structure) -> bool:
    """Whether each bid is one switch, no lot ties items together, and capacities matter."""
    return bool(
        structure.bids_are_switches
        and structure.bundles == len(structure.layout.bundles) <= Packing.MOST_ITEMS
        and (capacity_rows(structure) >= 0).any()
    )


def is_all_there_is(structure: Structure) -> bool:
    """Whether the table leaves out nothing but rules on the vendors alone, such as their number."""
    return not len(other_rows(structure))


@once_each
def other_rows(structure: Structure) -> Indices:
    """The rows that a table knows only by their prices."""
    matrix, kind = structure.divisible, structure.layout.row_kind
    rows = np.unique(matrix.row[~structure.is_switch[matrix.column]])
    rows = rows[~np.isin(kind[rows], (RowKind.DEMAND, RowKind.VENDOR_LINK))]
    return np.setdiff1d(rows, capacity_rows(structure))


@once_each
def capacity_rows(structure: Structure) -> Indices:
    """By vendor, the first row that is a ceiling on all its bids and nothing else; or −1."""
    matrix, vendors = structure.divisible, len(structure.switches)

    def per_row(entries: Flags | Indices) -> Floats:
        return np.bincount(matrix.row, entries, len(matrix.row_low)).astype(float)

    of_bids, vendor = structure.in_line[matrix.column], structure.vendor[matrix.column]
    owner = np.zeros(len(matrix.row_low), np.intp)
    owner[matrix.row] = vendor
    fitting = (of_bids & (matrix.value > 0)) | structure.is_switch[matrix.column]
    is_capacity = (
        (structure.layout.row_kind == RowKind.OTHER)
        & np.isinf(matrix.row_low)
        & (per_row(~fitting | (vendor != owner[matrix.row])) == 0)
        & (per_row(of_bids) == np.bincount(structure.line_vendor, minlength=vendors)[owner])
    )
    rows = np.full(vendors, -1)
    owners, first = np.unique(owner[is_capacity], return_index=True)
    rows[owners] = np.flatnonzero(is_capacity)[first]
    return rows


def _loads(structure: Structure) -> tuple[Floats, Floats]:
    """What each bid takes of its vendor's capacity, or 1 if there is none; and the capacities."""
    matrix, rows = structure.divisible, capacity_rows(structure)
    own = matrix.row == rows[structure.vendor[matrix.column]]
    by_column = np.bincount(matrix.column[own], matrix.value[own], len(matrix.cost)).astype(float)
    capacities = matrix.row_high[rows] - by_column[structure.switches]
    loads = np.where(rows[structure.line_vendor] >= 0, structure.per_line(by_column), 1)
    return loads, np.where(rows >= 0, capacities, np.inf)


def _best_lines(merits: Merits) -> Indices:
    structure, from_worst = merits.structure, np.argsort(merits.of_lines)
    lines = np.full((structure.bundles, len(structure.switches)), -1)
    np.maximum.at(lines, (structure.line_item, structure.line_vendor), np.argsort(from_worst))
    return np.where(lines >= 0, from_worst[lines], -1)
