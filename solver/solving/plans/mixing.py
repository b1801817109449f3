"""The best mix of items' plans that keeps the shared rows, by column generation (Dantzig-Wolfe).

    max Σ_p c_p w_p   with   Σ_{p of item i} w_p = 1,   w_p ≥ 0,   and the shared rows

At the prices of those rows the scheduler looks for better plans, until there are none. A shared row
may be broken at a heavy price, so that there are prices even before the plans fit together.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, GrowingProgram, Solution
from solver.solving.plans.market import Gains
from solver.solving.plans.schedules import Plans, Scheduler
from solver.solving.plans.settings import NOISE, Mixing


class Plan(NamedTuple):
    item: int
    columns: Indices
    values: Floats
    """Those of the model's columns that it sets above 0, and to what."""
    cost: float
    rows: Indices
    amounts: Floats
    """What it adds to each of those rows of the mix."""
    orders: int
    """A bit for each order that it uses."""


class Mix(NamedTuple):
    placed: Flags
    """By period and vendor, the orders that are paid for."""
    choices: Floats
    """The whole numbers outside the plans, such as whether a rebate is reached."""
    value: float
    prices: Floats
    plans: list[Plan]
    weights: Floats
    """The plans that have a weight, and those weights."""
    is_lawful: bool


class Mixer:
    def __init__(self, scheduler: Scheduler, rows: Matrix, penalties: Floats) -> None:
        """`rows` are the shared ones, and `penalties` the price of breaking each by one unit."""
        self.scheduler, self.market, self.rows = scheduler, scheduler.market, rows
        market, tiers = self.market, scheduler.tiers
        self._order_of = np.full(len(rows.cost), NOBODY)
        self._order_of[tiers.quantity] = np.ravel_multi_index(
            (tiers.period, scheduler.vendor), scheduler.offered.shape
        )
        self._outside = np.flatnonzero(~market.planned)
        self._frame = _frame(rows, self._outside, penalties, market.items)
        self._choices = np.flatnonzero((rows.whole & ~market.gates)[self._outside])
        self._made: Floats | None = None
        self._restart([])

    def _restart(self, plans: list[Plan]) -> None:
        self._program, self._pool = GrowingProgram(self._frame), list[Plan]()
        self._add(plans)

    def _add(self, plans: list[Plan]) -> None:
        self._pool += plans
        for plan in plans:
            self._program.add_column(plan.cost, plan.rows, plan.amounts)

    def restrict(self, rows: Matrix) -> None:
        """The same rows from now on, with more gates decided."""
        self.rows, frame = rows, self._frame
        low, high = frame.low.copy(), frame.high.copy()
        low[: len(self._outside)], high[: len(self._outside)] = (
            rows.low[self._outside],
            rows.high[self._outside],
        )
        self._frame = frame.between(low, high)
        self._restart([plan for plan in self._pool if rows.high[plan.columns].all()])

    def forget_all_but(self, mix: Mix) -> None:
        """Once the pool is so large that it slows every solve."""
        if len(self._pool) > Mixing.MOST_PLANS_AN_ITEM * self.market.items:
            self._restart(list(mix.plans))

    def with_needed_orders(self, placed: Flags, prices: Floats) -> Flags:
        """And as few further orders as give a plan to each item that has none."""
        scheduler, gains = self.scheduler, self.gains(prices)
        lacking = np.isinf(scheduler.best_plans(placed, gains).gains)
        if not lacking.any():
            return placed
        is_new = ~placed[scheduler.tiers.period, scheduler.vendor]
        reluctant = gains._replace(taking=gains.taking - Mixing.RELUCTANCE * is_new)
        x = scheduler.best_plans(scheduler.offered, reluctant).x
        orders = self._order_of[(x != 0) & lacking[self.market.item_of]]
        wider = placed.copy()
        wider.flat[orders[orders != NOBODY]] = True
        return wider

    def mix(
        self, placed: Flags, prices: Floats, budget: Budget, to_beat: float = -math.inf
    ) -> Mix | None:
        """None if some item has no plan, or as soon as `to_beat` is shown to be out of reach."""
        plans = self._best_plans(placed, prices)
        if not np.isfinite(plans.gains).all():
            return None
        self._add(self._split(plans, np.ones(self.market.items, bool)))
        self._program.limit_all(*self._bounds(self._pool, placed, self._made))
        for rounds_left in reversed(range(Mixing.MOST_ROUNDS)):
            found = self._program.solve(budget)
            if found.x is None or found.duals is None:
                return None
            prices, of_items = np.split(found.duals, [len(prices)])
            plans = self._best_plans(placed, prices)
            gains = np.maximum(plans.gains - of_items, 0)
            if found.value + gains.sum() <= to_beat:
                return None
            if gains.sum() <= Mixing.GAP or not rounds_left:
                break
            self._add(self._split(plans, gains > NOISE))
        return self._read(found, self._pool, placed, prices)

    def _read(self, found: Solution, pool: list[Plan], placed: Flags, prices: Floats) -> Mix:
        assert found.x is not None
        outside, breaches, weights = np.split(found.x, [len(self._outside), len(self._frame.cost)])
        used = [pool[number] for number in np.flatnonzero(weights > NOISE)]
        choices = outside[self._choices].round()
        is_lawful = not (breaches > NOISE).any()
        return Mix(placed, choices, found.value, prices, used, weights[weights > NOISE], is_lawful)

    def columns(self, mix: Mix) -> Floats:
        """The model's planned columns."""
        x = np.zeros(len(self.rows.cost))
        for plan, weight in zip(mix.plans, mix.weights, strict=True):
            x[plan.columns] += weight * plan.values
        return x

    def with_choices_made(self, mix: Mix, budget: Budget) -> Mix | None:
        """Later mixes keep them."""
        if not self._choices.size:
            return mix
        plans = mix.plans + self._of_one_vendor(mix)
        if not (chosen := self._in_whole_numbers(mix, plans, [False] * len(plans), budget)):
            return None
        self._made = chosen.choices
        self._add(chosen.plans)
        return self.mix(mix.placed, mix.prices, budget)

    def undivided(self, mix: Mix, budget: Budget) -> Mix:
        """With a single plan for each item that keeps one vendor. Any thread may ask for it."""
        one_vendor = self.market.plan.one_vendor
        if not one_vendor.any() or self.market.has_capacities:
            return mix
        others = self._of_one_vendor(mix)
        worth = {id(plan): _worth(plan, mix.prices) for plan in mix.plans + others}
        best = {plan.item: worth[id(plan)] for plan in mix.plans}
        others.sort(key=lambda plan: best[plan.item] - worth[id(plan)])
        plans = mix.plans + others[: round((1 + Mixing.RUNNERS_UP) * len(one_vendor))]
        found = self._in_whole_numbers(mix, plans, [one_vendor[p.item] for p in plans], budget)
        return found if found and found.is_lawful else mix

    def _of_one_vendor(self, mix: Mix) -> list[Plan]:
        """The best plan for each item with each vendor alone."""
        found, gains = [], self.gains(mix.prices)
        for vendor in np.flatnonzero(mix.placed.any(axis=0)):
            alone = mix.placed & (np.arange(mix.placed.shape[1]) == vendor)
            plans = self.scheduler.best_plans(alone, gains)
            found += self._split(plans, np.isfinite(plans.gains))
        return found

    def _in_whole_numbers(
        self, mix: Mix, plans: list[Plan], whole: list[bool], budget: Budget
    ) -> Mix | None:
        """The best mix of these plans with whole choices. The `whole` ones are not divided."""
        low, high = self._bounds(plans, mix.placed, self._made)
        matrix = _with_plans(self._frame, plans).between(low, high)
        matrix = replace(matrix, whole=np.append(self._frame.whole, whole))
        nodes = Mixing.MOST_NODES
        found = engine.run(matrix, budget, mip_abs_gap=Mixing.GAP, mip_max_nodes=nodes, **LEAN)
        return None if found.x is None else self._read(found, plans, mix.placed, mix.prices)

    def closed_gates(self, mix: Mix) -> Flags:
        """By column of the model, with the switches of the lines behind them."""
        switches, closed = self.scheduler.switches, self.rows.high == 0
        closed[switches[(switches != NOBODY) & ~mix.placed]] = True
        return closed

    def as_in(self, mix: Mix, model: Matrix) -> Matrix:
        """The model with the mix's vendors, orders and choices."""
        switches, low, high = self.scheduler.switches, self.rows.low.copy(), model.high.copy()
        low[switches[(switches != NOBODY) & mix.placed]] = 1
        low[self._outside[self._choices]] = high[self._outside[self._choices]] = mix.choices
        return model.between(low, high)

    def _best_plans(self, placed: Flags, prices: Floats) -> Plans:
        return self.scheduler.best_plans(placed, self.gains(prices))

    def gains(self, prices: Floats) -> Gains:
        """A tier behind a closed gate is never worth taking."""
        tiers = self.scheduler.tiers
        gains = self.market.gains(self.rows, prices, tiers)
        is_open = self.rows.high[tiers.switch] > 0
        return gains._replace(taking=np.where(is_open, gains.taking, -math.inf))

    def _bounds(
        self, pool: list[Plan], placed: Flags, choices: Floats | None
    ) -> tuple[Floats, Floats]:
        """With the orders' switches set, and no weight for a plan that needs another order."""
        switches = self.scheduler.switches
        columns = np.searchsorted(self._outside, switches[switches != NOBODY])
        low, high = self._frame.low.copy(), self._frame.high.copy()
        if choices is not None:
            low[self._choices] = high[self._choices] = choices
        low[columns] = high[columns] = placed[switches != NOBODY]
        missing = ~_bits(np.flatnonzero(placed))
        weights = [0 if plan.orders & missing else math.inf for plan in pool]
        return np.append(low, np.zeros(len(weights))), np.append(high, weights)

    def _split(self, plans: Plans, wanted: Flags) -> list[Plan]:
        """The plans of the wanted items, each as a column of the mix."""
        rows, item_of, x = self.rows, self.market.item_of, plans.x
        height, every_item = len(self._frame.row_low), np.arange(self.market.items + 1)
        entries = np.flatnonzero((x != 0)[rows.column])
        columns = rows.column[entries]
        # Each item's sum in each row, in order of item.
        places, place = np.unique(
            item_of[columns] * height + rows.row[entries], return_inverse=True
        )
        sums = np.bincount(place, rows.value[entries] * x[columns], len(places))
        sums_from = np.searchsorted(places // height, every_item)
        used = np.flatnonzero(x)
        used = used[np.argsort(item_of[used], kind="stable")]
        used_from = np.searchsorted(item_of[used], every_item)
        found = []
        for item in np.flatnonzero(wanted).tolist():
            own, its = used[slice(*used_from[item : item + 2])], slice(*sums_from[item : item + 2])
            plan = Plan(
                item,
                own,
                x[own],
                cost=float(rows.cost[own] @ x[own]),
                rows=np.append(places[its] % height, len(rows.row_low) + item),
                amounts=np.append(sums[its], 1.0),
                orders=_bits(self._order_of[own]),
            )
            found.append(plan)
        return found


def _worth(plan: Plan, prices: Floats) -> float:
    """c_p − π·a_p. Its last row is its item's."""
    return plan.cost - float(prices[plan.rows[:-1]] @ plan.amounts[:-1])


def _bits(numbers: Indices) -> int:
    return sum(1 << number for number in set(numbers.tolist()) - {NOBODY})


def _frame(rows: Matrix, outside: Indices, penalties: Floats, items: int) -> Matrix:
    """The mix without plans: the columns outside them, the breaches, and a row for each item."""
    entries = np.isin(rows.column, outside)
    frame = Matrix(
        cost=rows.cost[outside],
        offset=rows.offset,
        low=rows.low[outside],
        high=rows.high[outside],
        whole=rows.whole[outside],
        row_low=np.append(rows.row_low, np.ones(items)),
        row_high=np.append(rows.row_high, np.ones(items)),
        row=rows.row[entries],
        column=np.searchsorted(outside, rows.column[entries]),
        value=rows.value[entries],
    )
    for side, sign in ((rows.row_high, -1), (rows.row_low, 1)):
        soft = np.flatnonzero(np.isfinite(side) & (penalties > 0))
        each = np.arange(len(soft))
        frame = frame.with_columns(-penalties[soft], soft, each, np.full(len(soft), sign))
    return frame


def _with_plans(frame: Matrix, plans: list[Plan]) -> Matrix:
    return frame.with_columns(
        np.array([plan.cost for plan in plans]),
        np.concatenate([plan.rows for plan in plans]),
        np.repeat(np.arange(len(plans)), [len(plan.rows) for plan in plans]),
        np.concatenate([plan.amounts for plan in plans]),
    )
