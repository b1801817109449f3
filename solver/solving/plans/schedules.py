"""The best plan for each item at given prices, by dynamic programming (after Wagner and Whitin).

A state is how much of the item has been ordered so far, on a grid g that divides each period's need
into a few equal parts. Period by period, the vendors take turns to add an order:

    F'(b) = max( F(b),  max_{tier, a} F(a) + taking + unit · (g_b − g_a) ),  low ≤ g_b − g_a ≤ high

At a period's end a state must cover the needs so far, and what is beyond them is held in stock.
Run backwards, the same gives B, the gain still to come. Then max_b F(b) + B(b) at any point is the
gain of the best plan, which shows what one more order would be worth without solving again.

F and B are tables with a row for each state and a column for each track. An item has one track,
or one for each vendor if it must keep its vendor throughout; the best of them counts.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.model.layout import NOBODY, PeriodTiers
from solver.model.matrix import Flags, Floats, Indices
from solver.solving.plans.market import Gains, Market, only
from solver.solving.plans.settings import GRID_POINTS, ROUNDING
from solver.solving.plans.tables import RisingRows, Runs, Windows

IMPOSSIBLE = -np.inf


class Plans(NamedTuple):
    """One plan for each item."""

    x: Floats
    """The planned columns."""
    gains: Floats
    """By item; `IMPOSSIBLE` where there is no plan."""


class _Turn:
    """The tiers of one vendor in one period, and the states from which each reaches each state."""

    def __init__(
        self, tiers: PeriodTiers, own: Indices, tracks: Indices, grid: Floats, states: slice
    ) -> None:
        self.own, self.tracks, self.states = own, tracks, states
        self.by_track = Runs(tracks)
        items = tiers.item[own]
        self._grid = grid[states].take(items, axis=1)
        slack, ordered = ROUNDING * grid[-1, items], RisingRows(grid[states].T)
        least = np.maximum(tiers.low[own] - slack, slack)
        self._reach = Windows(
            first=ordered.count_below(items, self._grid - tiers.high[own] - slack),
            last=ordered.count_below(items, self._grid - least) - 1,
        )

    def reached(self, table: Floats, gains: Gains) -> Floats:
        """By state and tier, the best gain with an order in that tier."""
        worth = gains.unit[self.own] * self._grid
        start = self._reach.largest(table[self.states].take(self.tracks, axis=1) - worth)
        return start + worth + gains.taking[self.own]

    def after(self, table: Floats, gains: Gains) -> Floats:
        """F'"""
        after, place = table.copy(), (self.states, self.by_track.keys)
        after[place] = np.maximum(table[place], self.by_track.largest(self.reached(table, gains)))
        return after

    def step_back(self, before: Floats, state: Indices, gains: Gains) -> tuple[Indices, Floats]:
        """The tiers that lead to each track's state, and their quantities. It moves the states."""
        columns, skipped = np.arange(len(self.own)), self.states.start
        end = np.maximum(state[self.tracks] - skipped, 0), columns
        starts = np.arange(len(self._grid))[:, None]
        in_reach = (self._reach.first[end] <= starts) & (starts <= self._reach.last[end])
        quantities = self._grid[end] - self._grid
        worth = before[self.states, self.tracks] + gains.unit[self.own] * quantities
        worth = np.where(in_reach, worth + gains.taking[self.own], IMPOSSIBLE)
        start, of_tiers = worth.argmax(axis=0), worth.max(axis=0)
        best, tracks = self.by_track.places_of_largest(of_tiers), self.by_track.keys
        taken = best[of_tiers[best] > before[state[tracks], tracks]]
        state[self.tracks[taken]] = start[taken] + skipped
        return self.own[taken], quantities[start[taken], taken]


class Scheduler:
    """Wherever it is an argument, `placed` says by period and vendor which orders may be used."""

    def __init__(self, market: Market, tiers: PeriodTiers) -> None:
        self.market, vendors = market, len(market.vendor_switches)
        self.tiers = tiers = only(tiers, np.argsort(tiers.item, kind="stable"))
        self.vendor = market.layout.vendor[tiers.quantity]
        """By tier."""
        self.offered = np.zeros((market.periods, vendors), bool)
        self.offered[tiers.period, self.vendor] = True
        has_cost = tiers.order != market.vendor_switches[self.vendor]
        self.switches = np.full(self.offered.shape, NOBODY)
        """By period and vendor, the column of the order's switch, if the order has a cost."""
        self.switches[tiers.period[has_cost], self.vendor[has_cost]] = tiers.order[has_cost]
        self._lay_tracks(vendors)
        self._lay_grid()
        self._turns: dict[tuple[int, int, bool], _Turn] = {}

    def _lay_tracks(self, vendors: int) -> None:
        """Every item gets a track, also one without tiers."""
        item, market = self.tiers.item, self.market
        keys = item * vendors + self.vendor * market.plan.one_vendor[item]
        distinct = np.union1d(keys, np.setdiff1d(np.arange(market.items), item) * vendors)
        self._track, self._track_item = np.searchsorted(distinct, keys), distinct // vendors
        self._by_item = Runs(self._track_item)

    def _lay_grid(self) -> None:
        plan, parts = self.market.plan, max(GRID_POINTS // self.market.periods, 1)
        steps = np.repeat(plan.needs.T / parts, parts, axis=0)
        self._parts, self._grid = parts, np.pad(np.cumsum(steps, axis=0), ((1, 0), (0, 0)))
        self._ahead = self._grid - self._grid[parts::parts, None]
        """By period, state and item: the stock beyond the needs so far."""
        slack = ROUNDING * self._grid[-1]
        fits = (self._ahead >= -slack) & (self._ahead <= plan.room.T[:, None] + slack)
        self._unlawful = np.where(fits, 0, IMPOSSIBLE)
        self._start = np.where(self._grid == 0, 0, IMPOSSIBLE).take(self._track_item, axis=1)

    def _turn(self, period: int, vendor: int, backwards: bool = False) -> _Turn:
        """Backwards, it counts what is still to be ordered, so its tables are upside down."""
        key = period, vendor, backwards
        if key not in self._turns:
            own = np.flatnonzero((self.tiers.period == period) & (self.vendor == vendor))
            first = period * self._parts
            if backwards:
                grid, states = self._grid[-1] - self._grid[::-1], slice(len(self._grid) - first)
            else:
                grid, states = self._grid, slice(first, None)
            self._turns[key] = _Turn(self.tiers, own, self._track[own], grid, states)
        return self._turns[key]

    def _period_end(self, period: int, gains: Gains) -> Floats:
        of_items = self._unlawful[period] + gains.holding[:, period] * self._ahead[period]
        return of_items.take(self._track_item, axis=1)

    def forwards(self, placed: Flags, gains: Gains) -> Iterator[Floats]:
        """F after the orders of each period."""
        table = self._start
        for period, vendors in enumerate(placed):
            for vendor in np.flatnonzero(vendors).tolist():
                table = self._turn(period, vendor).after(table, gains)
            yield table
            table = table + self._period_end(period, gains)

    def backwards(self, placed: Flags, gains: Gains) -> Iterator[Floats]:
        """B at the same points, from the last period to the first."""
        table = np.zeros_like(self._start)
        for period in reversed(range(len(placed))):
            table = table + self._period_end(period, gains)
            yield table
            for vendor in np.flatnonzero(placed[period]).tolist():
                table = self._turn(period, vendor, True).after(table[::-1], gains)[::-1]

    def with_order(
        self, period: int, vendor: int, so_far: Floats, to_come: Floats, gains: Gains
    ) -> Floats:
        """By track, the gain of the best plan that uses this order."""
        turn, best = self._turn(period, vendor), np.full(so_far.shape[1], IMPOSSIBLE)
        through = turn.reached(so_far, gains) + to_come[turn.states].take(turn.tracks, axis=1)
        best[turn.by_track.keys] = turn.by_track.largest(through.max(axis=0))
        return best

    def total(self, of_tracks: Floats) -> float:
        return float(self._by_item.largest(of_tracks).sum())

    def best_plans(self, placed: Flags, gains: Gains) -> Plans:
        table, history = self._start, []
        for period, vendors in enumerate(placed):
            for turn in (self._turn(period, vendor) for vendor in np.flatnonzero(vendors).tolist()):
                history.append((turn, table))
                table = turn.after(table, gains)
            table = table + self._period_end(period, gains)
        best_tracks = self._by_item.places_of_largest(table[-1])
        state = np.zeros(table.shape[1], np.intp)
        state[best_tracks] = len(table) - 1
        quantities = np.zeros(len(self._track))
        for turn, before in reversed(history):
            taken, ordered = turn.step_back(before, state, gains)
            quantities[taken] = ordered
        of_least_stock = (gains.holding * self.market.plan.least_stock).sum(axis=1)
        return Plans(self._columns(quantities), table[-1, best_tracks] + of_least_stock)

    def _columns(self, quantities: Floats) -> Floats:
        taken, needs = np.flatnonzero(quantities), self.market.plan.needs
        orders, arriving = only(self.tiers, taken), np.zeros_like(needs)
        np.add.at(arriving, (orders.item, orders.period), quantities[taken])
        return self.market.columns(orders, quantities[taken], np.cumsum(arriving - needs, axis=1))
