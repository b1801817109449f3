"""A tender with periods as arrays, in the form in which both relaxation and schedules need it."""

from typing import NamedTuple

import numpy as np

from solver.model.layout import NOBODY, Layout, PeriodTiers, Role, RowKind
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving.plans.settings import TINY
from solver.solving.scaling import scale

_KEPT_BY_ANY_PLAN = (
    RowKind.DEMAND,
    RowKind.BALANCE,
    RowKind.TIER_CEILING,
    RowKind.TIER_FLOOR,
    RowKind.VENDOR_LINK,
    RowKind.NEEDED_PART,
    RowKind.SURPLUS,
    RowKind.CUT,
)


class Gains(NamedTuple):
    """What the goal gains, at some prices on the shared rows."""

    columns: Floats
    taking: Floats
    """By tier, from ordering in it at all."""
    unit: Floats
    """By tier, from each unit ordered in it."""
    holding: Floats
    """By item and period, from each unit in stock at the period's end."""


class Links(NamedTuple):
    """The shared rows Σ_t u_bt ≤ a, which let a line b be used only if a rule's switch a is on."""

    row: Indices
    gate: Indices
    line: Indices
    item: Indices


class Market:
    """`matrix` is the model scaled, with whole quantities taken as divisible.

    A plan of one item sets that item's `planned` columns: its tiers and its stock. `shared` has
    the rows that a plan does not keep by itself, such as the goal's, capacities and rules.
    """

    def __init__(self, exact: Matrix, layout: Layout) -> None:
        assert layout.plan
        self.exact, self.layout, self.plan = exact, layout, layout.plan
        self.items, self.periods = self.plan.needs.shape
        self.whole_units = exact.whole & np.isin(layout.role, (Role.QUANTITY, Role.PACKS))
        self.vendor_switches = np.flatnonzero(layout.role == Role.VENDOR_SWITCH)
        """In the order of the vendors."""
        self._scale()
        is_kept = np.isin(layout.row_kind, _KEPT_BY_ANY_PLAN)
        self.shared = self.matrix.without(is_kept)
        self.item_of = self._items_of_columns()
        """By column, the item whose plan sets it, or `NOBODY`."""
        self.planned = self.item_of != NOBODY
        self.links = _links(self.shared, np.where(self.planned, layout.bid, NOBODY), self.item_of)
        self.gates = np.zeros(len(exact.cost), bool)
        """By column, whether it is a switch that lines need: a vendor's, an order's or a rule's."""
        self.gates[np.concatenate([self.vendor_switches, self.plan.tiers.order])] = True
        self.gates[self.links.gate] = True
        self.binds_plans = layout.row_kind[~is_kept] != RowKind.ROOM
        """By shared row, whether it is left to the mix. The scheduler keeps the others itself."""
        self.binds_plans[self.links.row] = False
        self.has_capacities = bool(self.capacity_entries(self.shared).any())

    def _scale(self) -> None:
        # Scaling would move a switch that is always on to 0.
        low = self.exact.low.copy()
        low[self.vendor_switches] = 0
        self.scaled = scale(self.exact.relaxing(self.whole_units).between(low, self.exact.high))
        matrix = self.scaled.matrix
        always_on = (self.layout.role == Role.VENDOR_SWITCH) & (self.exact.low == 1)
        self.matrix = matrix.fixing(always_on, 1)

    def _items_of_columns(self) -> Indices:
        tiers, stock = self.plan.tiers, self.plan.stock
        item_of = np.full(len(self.matrix.cost), NOBODY)
        item_of[tiers.quantity] = tiers.item
        own_switch, has_needed = tiers.switch != tiers.order, tiers.needed != NOBODY
        item_of[tiers.switch[own_switch]] = tiers.item[own_switch]
        item_of[tiers.needed[has_needed]] = tiers.item[has_needed]
        item_of[stock[stock != NOBODY]] = np.nonzero(stock != NOBODY)[0]
        return item_of

    def capacity_entries(self, rows: Matrix) -> Flags:
        """Where an order's switch stands in a row ≤. The goal pays for it in rows ≥."""
        orders = np.setdiff1d(self.plan.tiers.order, self.vendor_switches)
        return np.isin(rows.column, orders) & np.isfinite(rows.row_high)[rows.row]

    def open_tiers(self, high: Floats) -> PeriodTiers:
        """Those that can still be taken, under these upper bounds on the columns."""
        tiers = self.plan.tiers
        is_open = (high[tiers.switch] > 0) & (high[tiers.order] > 0)
        return only(tiers, is_open)

    def shares_behind_gates(self, x: Floats) -> Floats:
        """By column, the mean share of its items that x buys through that gate."""
        tiers, links = self.plan.tiers, self.links
        bought = (x * self.scaled.unit)[tiers.quantity] * tiers.step
        of_items = np.bincount(tiers.item, bought, self.items) + TINY
        shares = np.bincount(tiers.line, bought / of_items[tiers.item])
        gate_of_pairs = np.unique(links.gate * self.items + links.item) // self.items
        items = np.maximum(np.bincount(gate_of_pairs, minlength=len(x)), 1)
        return np.bincount(links.gate, shares[links.line], len(x)) / items

    def gains(self, rows: Matrix, prices: Floats, tiers: PeriodTiers) -> Gains:
        """c − Aᵀ π. A unit ordered is taken to be needed."""
        columns = rows.gains_at(prices)
        # A last entry of 0 serves every `NOBODY`.
        per_unit = np.append(columns / self.scaled.unit, 0)
        return Gains(
            columns,
            taking=columns[tiers.switch] * (tiers.switch != tiers.order),
            unit=per_unit[tiers.quantity] / tiers.step + per_unit[tiers.needed],
            holding=per_unit[self.plan.stock],
        )

    def columns(self, taken: PeriodTiers, quantities: Floats, ahead: Floats) -> Floats:
        """The planned columns, from the tiers taken and the stock bought ahead of its period."""
        x = np.zeros(len(self.matrix.cost) + 1)  # The last entry takes what is set for `NOBODY`.
        x[taken.switch] = taken.switch != taken.order
        x[taken.quantity] = quantities / taken.step
        x[taken.needed] = quantities
        x[self.plan.stock] = self.plan.least_stock + ahead
        return x[:-1] / self.scaled.unit


def only(tiers: PeriodTiers, wanted: Flags | Indices) -> PeriodTiers:
    return PeriodTiers._make(field[wanted] for field in tiers)


def _links(rows: Matrix, line_of: Indices, item_of: Indices) -> Links:
    count, is_positive = len(rows.row_low), rows.value > 0
    some_tier, gate = np.zeros(count, np.intp), np.zeros(count, np.intp)
    some_tier[rows.row[is_positive]] = rows.column[is_positive]
    gate[rows.row[~is_positive]] = rows.column[~is_positive]
    line = line_of[rows.column]
    of_the_line = (line != NOBODY) & (line == line_of[some_tier[rows.row]])
    fits = rows.whole[rows.column] & (np.abs(rows.value) == 1) & (of_the_line == is_positive)
    all_fit = np.bincount(rows.row, ~fits, count) == 0
    one_gate = np.bincount(rows.row, ~is_positive, count) == 1
    found = np.flatnonzero(
        all_fit & one_gate & (line_of[some_tier] != NOBODY) & (rows.row_high == 0)
    )
    return Links(found, gate[found], line_of[some_tier[found]], item_of[some_tier[found]])
