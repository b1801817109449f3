"""A bound on any plan, and a guide to which orders to place, by Lagrangian relaxation.

Each order is divided by the period l whose need it serves (Krarup and Bilde, 1977):

    x_b = Σ_{l ≥ t} x_bl,   x_bl ≤ need_il u_b,   Σ_b x_bl = need_il

With a price μ_il on each need and π_r on each shared row, what is left can be solved by
arithmetic: a tier serves the needs that pay best, a line takes its best tier, an order is placed
if its lines gain more than it costs, and a vendor is used if its orders do. The result bounds the
goal at any prices. Moving the prices against what is over- or undersupplied lowers that bound, and
the average of the solutions on the way approaches the solution of the linear relaxation.

A surplus that an item allows is one more need after the last period, which is never priced.
"""

import math
from copy import copy
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY, PeriodTiers
from solver.model.matrix import Floats, Indices, Matrix
from solver.solving.plans.market import Gains, Market, only
from solver.solving.plans.settings import ROUNDING, TINY, Pricing, Steps
from solver.solving.plans.tables import RisingRows


class _Response(NamedTuple):
    """The best that can be done at some prices."""

    bound: float
    x: Floats
    unmet: Floats
    """By item and period, the need less what serves it."""


class _Prices:
    """Prices that move by steps of about their `scale`, whatever the size of the slope (Adam)."""

    def __init__(self, values: Floats, scale: Floats) -> None:
        self.values, self.scale = values, scale
        self._slope, self._square = np.zeros_like(values), np.zeros_like(values)
        self._weight = 0.0

    def move(self, slope: Floats, step: float) -> None:
        self._slope = self._slope + (1 - Pricing.MOMENTUM) * (slope - self._slope)
        self._square = self._square + (1 - Pricing.MEMORY) * (slope**2 - self._square)
        self._weight += (1 - Pricing.MEMORY) * (1 - self._weight)
        usual = np.sqrt(self._square / self._weight) + TINY
        self.values = self.values + step * self.scale * self._slope / usual


class Relaxation:
    def __init__(self, market: Market) -> None:
        self.market, self.rows = market, market.shared
        self._unbounded = np.flatnonzero(np.isinf(self.rows.high))
        """The goal's own columns, such as λ."""
        self._goal_rows = [_rows_of(self.rows, column) for column in self._unbounded.tolist()]
        self.average = np.zeros(len(self.rows.cost))
        """Of the recent solutions."""
        self.bound = math.inf
        self.restrict(market.matrix.low, market.matrix.high)
        self._start_prices()

    @property
    def prices(self) -> Floats:
        """By shared row."""
        return self._of_rows.values

    @property
    def price_scales(self) -> Floats:
        """By shared row, a price that is high enough to change which bids win."""
        return self._of_rows.scale

    def branch(self) -> "Relaxation":
        """One that goes on from here by itself."""
        other = copy(self)
        other._of_rows, other._of_needs = copy(self._of_rows), copy(self._of_needs)
        return other

    def restrict(self, low: Floats, high: Floats) -> None:
        """From now on, the bound holds only within these bounds on the columns."""
        market, plan = self.market, self.market.plan
        tiers = self.tiers = market.open_tiers(high)
        high = np.where(market.planned, 0, high)
        for columns in (tiers.quantity, tiers.needed, tiers.switch, plan.stock.ravel()):
            columns = columns[(columns != NOBODY) & market.planned[columns]]
            high[columns] = market.matrix.high[columns]
        self.rows = market.shared.between(low, high).without_zeros()
        starts_a_line = np.diff(tiers.line, prepend=NOBODY) > 0
        self._starts, self._line = np.flatnonzero(starts_a_line), np.cumsum(starts_a_line) - 1
        self._orders = np.setdiff1d(plan.tiers.order, market.vendor_switches)
        self._cell = tiers.item * market.periods + tiers.period
        self._tier_counts = np.maximum(np.bincount(tiers.item, minlength=market.items), 1)
        self.bound = math.inf

    def _start_prices(self) -> None:
        """The players weigh alike. An item's prices move by how much its bids differ for a unit."""
        market, rows, tiers = self.market, self.rows, self.tiers
        is_goal = np.bincount(rows.row, np.isinf(rows.high)[rows.column], len(rows.row_low)) > 0
        prices = self._allowed(np.where(is_goal, -1.0, 0.0))
        gains = market.gains(rows, prices, tiers)
        usual_gain = self._item_means(gains.unit)
        usual_need = market.plan.needs.mean(axis=1) + TINY
        switches = np.abs(gains.taking) + np.abs(gains.columns[tiers.order]) / market.items
        spread = self._item_means(np.abs(gains.unit - usual_gain[tiers.item]))
        spread += self._item_means(switches) / usual_need + np.abs(gains.holding).mean(axis=1)
        spread = np.maximum(spread, Pricing.LEAST_SPREAD * (spread @ usual_need) / usual_need.sum())
        start = np.repeat(spread[:, None], market.periods, axis=1)
        self._of_needs = _Prices(-start, start)
        self._of_rows = _Prices(prices, self._row_scales(spread * usual_need, usual_need))

    def _row_scales(self, stakes: Floats, usual_need: Floats) -> Floats:
        """The price at which a row changes its columns' gains by about as much as they differ."""
        market, rows, tiers = self.market, self.rows, self.tiers
        usual = market.columns(tiers, usual_need[tiers.item], usual_need[:, None])
        stake_of_a_vendor = stakes.sum() * market.periods / len(market.vendor_switches)
        size = np.where(market.planned, usual, np.where(np.isinf(rows.high), 0, rows.high))
        stake = np.where(market.planned, stakes[market.item_of], stake_of_a_vendor)
        count, planned = len(rows.row_low), market.planned[rows.column]
        counts = planned | (np.bincount(rows.row, planned, count) == 0)[rows.row]
        at_stake = np.bincount(rows.row, stake[rows.column] * counts, count)
        amount = np.bincount(rows.row, np.abs(rows.value) * size[rows.column] * counts, count)
        return at_stake / np.where(amount > 0, amount, np.inf)

    def _item_means(self, of_tiers: Floats) -> Floats:
        return np.bincount(self.tiers.item, of_tiers, self.market.items) / self._tier_counts

    def improve(self, steps: Steps, budget: Budget) -> None:
        """Where the time does not allow all the rounds, the steps shrink faster."""
        seconds = budget.left()
        for number in range(steps.rounds):
            if not (left := budget.left()) or not len(self.tiers.line):
                return
            done = max(number / steps.rounds, 1 - left / seconds)
            step = steps.first * (steps.last / steps.first) ** done
            response = self._respond()
            self.bound = min(self.bound, response.bound)
            weight = 1 / (1 + Pricing.AVERAGING * number)
            self.average = self.average + weight * (response.x - self.average)
            self._of_needs.move(response.unmet, step)
            self._of_rows.move(self._excess(response), step)
            self._of_rows.values = self._allowed(self.prices)

    def _respond(self) -> _Response:
        market, rows, prices = self.market, self.rows, self.prices
        gains = market.gains(rows, prices, self.tiers)
        # Holding from period t to l gains carried_l − carried_t.
        carried = np.cumsum(gains.holding, axis=1) - gains.holding
        # Need prices are counted from the item's mean, so they stay put when the goal's move.
        need_prices = self._of_needs.values - self._item_means(gains.unit)[:, None]
        of_surplus = gains.holding.sum(axis=1) - self._least_for_being_needed(gains)
        needs = _Needs(market, np.column_stack([need_prices + carried, of_surplus]))
        unit = gains.unit - carried.ravel()[self._cell]
        quantities, of_tiers = needs.best_quantities(self.tiers, self._cell, unit)
        x, taken, worth = self._choose(of_tiers + gains.taking, gains)
        served = needs.served(self._cell[taken], quantities[taken])
        met = served.sum(axis=1)[:, :-1]
        unmet, ahead = market.plan.needs - met, np.cumsum(served.sum(axis=2) - met, axis=1)
        x += market.columns(only(self.tiers, taken), quantities[taken], ahead)
        sides = np.where(prices > 0, rows.row_high, np.where(prices < 0, rows.row_low, 0))
        settled = (gains.holding * market.plan.least_stock - need_prices * market.plan.needs).sum()
        return _Response(worth + settled + prices @ sides + rows.offset, x, unmet)

    def _least_for_being_needed(self, gains: Gains) -> Floats:
        """By item. A unit's gain includes its scores, which a surplus does not earn."""
        market, has_needed = self.market, self.tiers.needed != NOBODY
        columns, least = self.tiers.needed[has_needed], np.full(market.items, np.inf)
        per_unit = gains.columns[columns] / market.scaled.unit[columns]
        np.minimum.at(least, self.tiers.item[has_needed], per_unit)
        return np.where(np.isfinite(least), least, 0)

    def _choose(self, of_tiers: Floats, gains: Gains) -> tuple[Floats, Indices, float]:
        """The columns outside the plans, the tiers taken, and what both gain."""
        market, rows, tiers = self.market, self.rows, self.tiers
        of_lines = np.maximum(np.maximum.reduceat(of_tiers, self._starts), 0)
        gain = np.where(market.planned | np.isinf(rows.high), 0, gains.columns)
        gain += np.bincount(tiers.order[self._starts], of_lines, len(gain))
        orders = self._orders
        vendors = market.vendor_switches[market.layout.vendor[orders]]
        placed = np.where(gain[orders] > 0, rows.high[orders], rows.low[orders])
        gain += np.bincount(vendors, gain[orders] * placed, len(gain))
        gain[orders] = 0
        x = np.where(gain > 0, rows.high, rows.low)
        x[self._unbounded] = 0
        x[orders] = placed * x[vendors]
        is_best = (of_tiers > 0) & (of_tiers == of_lines[self._line])
        taken = np.flatnonzero(is_best & (x[tiers.order] > 0))
        one_of_each_line = taken[np.diff(tiers.line[taken], prepend=NOBODY) > 0]
        return x, one_of_each_line, float(gain @ x)

    def _excess(self, response: _Response) -> Floats:
        """By how much each row is broken, once what is unmet is bought evenly from all lines."""
        market, rows, tiers, prices = self.market, self.rows, self.tiers, self.prices
        evenly = (response.unmet.sum(axis=1) / self._tier_counts)[tiers.item]
        x = response.x.copy()
        x[tiers.quantity] += evenly / (tiers.step * market.scaled.unit[tiers.quantity])
        has_needed = tiers.needed != NOBODY
        needed = tiers.needed[has_needed]
        x += np.bincount(needed, evenly[has_needed] / market.scaled.unit[needed], len(x))
        activity = rows.rows_at(x)
        for own, values in self._goal_rows:
            # λ is taken to be the priced mean of the indicators, so that their prices only shift.
            activity[own] += values * (prices[own] @ (rows.row_low - activity)[own])
        presses_up = (prices > 0) | ((prices == 0) & (activity > rows.row_high))
        side = np.where(presses_up, rows.row_high, rows.row_low)
        return activity - np.where(np.isfinite(side), side, rows.row_high)

    def _allowed(self, prices: Floats) -> Floats:
        """With the sign that each row's sides allow, and leaving no gain in the goal's columns."""
        prices = self.rows.signed(prices)
        for own, values in self._goal_rows:
            prices[own] -= TINY
            prices[own] /= prices[own] @ values
        return prices


class _Needs:
    """The needs that an order can serve, best paying first. A cell is an item and a period."""

    def __init__(self, market: Market, worth: Floats) -> None:
        """`worth` has a column for each period's need, and a last one for the surplus."""
        plan, periods = market.plan, market.periods
        self._ranking = np.argsort(-worth, axis=1)
        worth = np.take_along_axis(worth, self._ranking, axis=1)
        ranking, is_stocked = self._ranking[:, None, :], (plan.stock != NOBODY)[:, :, None]
        wait = ranking - np.arange(periods)[:, None]
        can_serve = (wait == 0) | ((wait > 0) & is_stocked) | (ranking == periods)
        needs = np.column_stack([plan.needs, plan.surplus])
        sizes = np.take_along_axis(needs, self._ranking, axis=1)[:, None, :] * can_serve
        self._costs = RisingRows(-worth)
        self._totals = _running_sums(sizes.reshape(-1, periods + 1))
        self._earnings = _running_sums((sizes * worth[:, None, :]).reshape(-1, periods + 1))

    def best_quantities(
        self, tiers: PeriodTiers, cells: Indices, unit: Floats
    ) -> tuple[Floats, Floats]:
        """By tier: the quantity that gains most at this gain for a unit, and that gain."""
        wanted = self._totals[cells, self._costs.count_below(tiers.item, unit)]
        most = np.minimum(tiers.high, self._totals[cells, -1])
        quantities = np.minimum(np.maximum(wanted, tiers.low), most)
        earned = RisingRows(self._totals).interpolate(cells, quantities, self._earnings)
        fits = tiers.low <= most * (1 + ROUNDING)
        return quantities, np.where(fits, unit * quantities + earned, -np.inf)

    def served(self, cells: Indices, quantities: Floats) -> Floats:
        """By item, period of ordering and need, what these orders supply."""
        items, needs = self._ranking.shape
        shares = np.diff(np.minimum(self._totals[cells], quantities[:, None]), axis=1)
        places = cells[:, None] * needs + self._ranking[cells // (needs - 1)]
        served = np.bincount(places.ravel(), shares.ravel(), len(self._totals) * needs)
        return served.astype(float).reshape(items, -1, needs)


def _rows_of(rows: Matrix, column: int) -> tuple[Indices, Floats]:
    """The rows that hold a column, and its coefficients there over its cost."""
    entries = rows.column == column
    return rows.row[entries], rows.value[entries] / rows.cost[column]


def _running_sums(table: Floats) -> Floats:
    """Along each row, starting from 0."""
    return np.concatenate([np.zeros((len(table), 1)), np.cumsum(table, axis=1)], axis=1)
