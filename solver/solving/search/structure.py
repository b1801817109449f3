"""The smaller models that the search cuts from a tender's model."""

from dataclasses import replace

import numpy as np

from solver.model.layout import NOBODY, Layout, Role, RowKind
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.problem.caching import once_each
from solver.solving.scaling import scale
from solver.solving.search.settings import MANY_LINES, NOISE, Scouting

_NOT_IN_COARSE = (RowKind.TIER_FLOOR, RowKind.ITEM_COUNT, RowKind.SURPLUS, RowKind.CUT)
_TIGHT_IN_COARSE = (RowKind.TIER_CEILING, RowKind.NEEDED_PART)


class Structure:
    """A tender's model in four forms, and ways to cut smaller models from them.

    `exact` is the model as it was given. `divisible` is scaled, once for all solves, and takes
    large whole quantities as divisible. `loose` and `coarse` are simpler forms of that one.
    A line is one bid, with all its columns. A bundle is an item, or the items of a lot.
    """

    def __init__(self, matrix: Matrix, layout: Layout) -> None:
        self.exact, self.layout = matrix, layout
        self.vendor, self.item = layout.vendor, layout.item
        self.is_switch = layout.role == Role.VENDOR_SWITCH
        self.switches = np.flatnonzero(self.is_switch)[np.argsort(self.vendor[self.is_switch])]
        """The column of each vendor's switch."""
        self.optional = matrix.low[self.switches] == 0
        self.lineup_choices = self.is_switch | (layout.role == Role.REBATE_SWITCH)
        self.whole_units = matrix.whole & np.isin(layout.role, (Role.QUANTITY, Role.ROUNDING))
        self.packs = layout.role == Role.PACKS
        self.bid_choices = matrix.whole & (self.item != NOBODY) & ~self.whole_units
        self.bundle = np.where(self.item == NOBODY, NOBODY, layout.bundles[self.item])
        self.bundles = int(layout.bundles.max()) + 1
        # Scaling would move a switch that is always on to 0.
        unfixed = replace(matrix, low=np.where(self.is_switch, 0, matrix.low))
        self.scaled = scale(unfixed.relaxing(self.whole_units))
        low = np.where(self.is_switch, matrix.low, self.scaled.matrix.low)
        self.divisible = replace(self.scaled.matrix, low=low)
        self.has_cuts = bool((layout.row_kind == RowKind.CUT).any())
        self._number_the_lines()
        self.items_go_whole = bool((layout.role[self.in_line] == Role.BID_SWITCH).all())
        """Whether no bid has a quantity to choose."""
        one_column_each = len(self.line_item) == int(self.in_line.sum())
        self.bids_are_switches = self.items_go_whole and one_column_each
        """Whether no bid has a price tier to choose either."""
        self.is_large = len(self.line_item) > MANY_LINES

    def _number_the_lines(self) -> None:
        self.in_line = np.isin(self.layout.role, (Role.QUANTITY, Role.PACKS, Role.BID_SWITCH))
        # Lines are in order of item, then of vendor, then of bid.
        shape = (len(self.layout.bundles), len(self.switches), int(self.layout.bid.max()) + 2)
        parts = (part[self.in_line] for part in (self.item, self.vendor, self.layout.bid))
        distinct, numbers = np.unique(
            np.ravel_multi_index(tuple(parts), shape), return_inverse=True
        )
        self.line_item, self.line_vendor, _ = np.unravel_index(distinct, shape)
        self.line = np.full(len(self.item), NOBODY)
        self.line[self.in_line] = numbers

    @property
    @once_each
    def loose(self) -> Matrix:
        """Without the rows that only tighten the relaxation."""
        return self.divisible.freeing(self.layout.row_kind == RowKind.CUT)

    @property
    @once_each
    def coarse(self) -> Matrix:
        """Every bid at its last tier's average price, with no minimum or surplus: one variable.

        It ranks lineups quickly, but bounds nothing, since a dearer tier might earn a rebate.
        """
        kind = self.layout.row_kind
        low = np.where(np.isin(kind, _TIGHT_IN_COARSE), 0, self.divisible.row_low)
        room = np.where(kind == RowKind.TOTAL_CAPACITY, 1 + Scouting.SPARE_CAPACITY, 1)
        tied = replace(self.divisible, row_low=low * room)
        coarse = tied.freeing(np.isin(kind, _NOT_IN_COARSE)).fixing(self.layout.outbid, 0)
        return coarse.relaxing(~self.lineup_choices)

    @property
    @once_each
    def fullest(self) -> Floats:
        """Each bid's columns when it supplies all that it can of the demand, and no surplus."""
        matrix = self.divisible
        most = np.where(self.in_line & ~self.layout.outbid, matrix.high, 0.0)
        entries = self.layout.row_kind[matrix.row] == RowKind.NEEDED_PART
        rows, columns = matrix.row[entries], matrix.column[entries]
        terms = matrix.value[entries] * most[columns]
        needed, ordered = (np.bincount(rows, np.maximum(side, 0)) for side in (terms, -terms))
        most[columns[terms < 0]] *= needed[rows[terms < 0]] / ordered[rows[terms < 0]]
        return most

    @property
    @once_each
    def rows_on_vendors(self) -> tuple[Floats, Floats, Floats]:
        """The rows that hold only vendors' switches, as a table by vendor, and their bounds."""
        matrix = self.divisible
        others = np.bincount(matrix.row, ~self.is_switch[matrix.column], len(matrix.row_low))
        rows = matrix.without(others > 0)
        weights = np.zeros((len(rows.row_low), len(self.switches)))
        weights[rows.row, self.vendor[rows.column]] = rows.value
        return weights, rows.row_low, rows.row_high

    @property
    @once_each
    def lot_rows(self) -> Flags:
        """Those that give a vendor all of a lot or none:  u_b − u_first = 0"""
        lot_rows: Flags = (self.layout.row_kind == RowKind.VENDOR_COUNT) & self._ties
        return lot_rows

    @property
    @once_each
    def packaged_lines(self) -> Flags:
        """The bids that are taken only together with others of their package."""
        matrix = self.divisible
        of_others = np.bincount(matrix.row, ~self.in_line[matrix.column], len(matrix.row_low))
        ties = (self.layout.row_kind == RowKind.OTHER) & self._ties & (of_others == 0)
        tied = np.bincount(matrix.column, ties[matrix.row], len(matrix.cost))
        return self.per_line(tied.astype(float)) > 0

    @property
    def _ties(self) -> Flags:
        return (self.divisible.row_low == 0) & (self.divisible.row_high == 0)

    def used(self, x: Floats) -> Flags:
        """The vendors whose switches are on."""
        return x[self.switches] > 0.5

    def lines_in(self, x: Floats) -> Flags:
        return self.per_line(np.abs(x)) > NOISE

    def per_line(self, of_columns: Floats) -> Floats:
        sums = np.bincount(self.line[self.in_line], of_columns[self.in_line], len(self.line_item))
        return sums.astype(float)

    def bundles_where(self, columns: Flags) -> Flags:
        return np.bincount(self.bundle[columns & self.bid_choices], minlength=self.bundles) > 0

    def unsettled_bundles(self, x: Floats) -> Flags:
        """Those for which a relaxation's solution takes only a part of some choice."""
        return self.bundles_where(np.abs(x - x.round()) > NOISE)

    def bundles_of(self, lines: Flags) -> Indices:
        return np.unique(self.layout.bundles[self.line_item[lines]])

    def whole_lots(self, lines: Flags) -> Flags:
        """These lines, and their vendors' other lines in the same lots."""
        if self.bundles == len(self.layout.bundles):
            return lines
        keys = self.layout.bundles[self.line_item] * len(self.switches) + self.line_vendor
        return np.isin(keys, keys[lines])

    def among(self, matrix: Matrix, vendors: Flags) -> Matrix:
        """With nothing for any other vendor."""
        return matrix.fixing((self.vendor != NOBODY) & ~vendors[self.vendor], 0)

    def only(self, matrix: Matrix, lines: Flags) -> Matrix:
        """With nothing for any other bid."""
        return matrix.fixing(self.in_line & ~lines[self.line], 0)

    def with_only(self, lines: Flags, x: Floats) -> Matrix:
        """The vendors of x with just these bids, and whatever rebates those earn."""
        return self.only(self.around(x, np.ones(self.bundles, bool), free_rebates=True), lines)

    def around(
        self,
        x: Floats,
        free_bundles: Flags | None = None,
        free_rebates: bool = False,
        free_vendors: Flags | None = None,
    ) -> Matrix:
        """The lineup of x and, but for the free bundles, its bids. Quantities stay free."""
        fixed, vendors = self.is_switch if free_rebates else self.lineup_choices, self.used(x)
        if free_vendors is not None:
            fixed, vendors = fixed & ~free_vendors[self.vendor], vendors | free_vendors
        matrix = self.divisible
        if free_bundles is not None:
            fixed = fixed | (self.bid_choices & ~free_bundles[self.bundle])
            unused = ~self.lines_in(x) & ~free_bundles[self.layout.bundles[self.line_item]]
            matrix = self.only(matrix, ~(unused & self._switched_lines))
        return self.among(matrix.fixing(fixed, x.round()), vendors)

    @property
    @once_each
    def _switched_lines(self) -> Flags:
        return self.per_line(self.bid_choices.astype(float)) > 0
