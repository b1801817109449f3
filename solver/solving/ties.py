"""Chooses among equally good awards by a rule, so that the order of the file does not."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.award import Point, orders
from solver.award.ties import Tie, order_in_a_tie
from solver.budget import Budget
from solver.model.goal import Goal, Linear
from solver.model.matrix import Flags, Floats, Matrix
from solver.problem import Tender
from solver.solving import engine
from solver.solving.engine import LEAN
from solver.solving.optimiser import SPEND, Optimiser, is_searched, with_spend
from solver.solving.precision import solve_exactly
from solver.solving.shares import Shares

EQUAL = 1e-11
"""Awards tie if their worth differs by less than this share, which is rounding alone."""
SAME_SHARE = 1e-5
"""The solver's tolerance alone can move less than this of an item to another bid."""
MOST_NODES = 300
"""Showing that there is no tie can be harder than finding the award, and is not worth as much."""
PREFERENCE = 1e3
"""Magnifies the differences between places in the order beyond the gap at which HiGHS stops."""


class Choice(NamedTuple):
    point: Point
    ties: list[Tie]


def break_ties(optimiser: Optimiser, goal: Goal, point: Point, seconds: float) -> Choice:
    """Among the awards that are worth as much to a linear goal as this best one, take the least
    spend, and then  min Σ_b place_b · weight_i · share_b.

    place_b is the bid's place among its item's bids by `order_in_a_tie`. weight_i falls a little
    from item to item by name, so that the first vendor gets the first item if it can have only one.
    """
    budget, tender = Budget(seconds), optimiser.problem
    if not isinstance(tender, Tender):
        return Choice(point, [])
    equals = _Equals(optimiser, goal, point, budget)
    first, last = equals.first_and_last()
    minds_the_money = any(objective.kind == "spend" for objective in tender.objectives)
    if not minds_the_money and (first is not point or last is not point):
        equals = _Equals(Optimiser(with_spend(tender)), goal, point, budget)
        equals.keep_the_cheapest()
        first, last = equals.first_and_last()
    chosen = point if first is point else optimiser.remember(first.award) or point
    return Choice(chosen, _ties_between(chosen, last))


class _Equals:
    """The awards that are worth as much as one of them."""

    def __init__(self, optimiser: Optimiser, goal: Goal, point: Point, budget: Budget) -> None:
        self._optimiser, self._budget, self._goals = optimiser, budget, [goal]
        self._point = point
        self._matrix = optimiser.model.matrix(goal)
        self._shares = Shares(optimiser.model, self._matrix)
        self._x: Floats | None = None
        rivals = self._rivals()
        if rivals.any() and budget.left():
            self._x = optimiser.complete(self._matrix, point, budget)
        if self._x is not None:
            self._matrix = _holding(self._shares.keeping(self._matrix, self._x, rivals), self._x)

    def _rivals(self) -> Flags:
        """The bids that might tie: in a large tender, only those at a winning bid's very price."""
        bids = self._shares.bids
        if not is_searched(self._matrix, self._shares.layout):
            return np.ones(len(bids), bool)
        won = {order.key for order in orders(self._point.award)}
        prices = {(bid.item, bid.unit_cost) for bid in bids if bid.key in won}
        return np.array([b.key not in won and (b.item, b.unit_cost) in prices for b in bids], bool)

    def keep_the_cheapest(self) -> None:
        model = self._optimiser.model
        least = Goal([[Linear({SPEND: -1 / model.scales[SPEND]})]])
        cost = model.matrix(least).cost
        self._point = self._optimiser.remember(self._point.award) or self._point
        if found := self._best_by(cost):
            self._point, self._x = found
            self._matrix = _holding(replace(self._matrix, cost=cost), self._x)
            self._goals.append(least)

    def first_and_last(self) -> tuple[Point, Point]:
        """By the rule. Either is the given award itself, unless it really differs from that."""
        if self._x is None:
            return self._point, self._point
        cost = self._shares.cost(-PREFERENCE * self._places())
        return self._differing(self._best_by(cost)), self._differing(self._best_by(-cost))

    def _places(self) -> Floats:
        tender, bids = self._optimiser.problem, self._shares.bids
        assert isinstance(tender, Tender)
        keys = [order_in_a_tie(tender, bid) for bid in bids]
        place = {key: number for number, key in enumerate(sorted(set(keys)))}
        items = sorted({bid.item for bid in bids}, key=lambda name: (name.casefold(), name))
        weight = {name: 1 + 1 / np.sqrt(number) for number, name in enumerate(items, 2)}
        return np.array([place[key] * weight[b.item] for key, b in zip(keys, bids, strict=True)])

    def _best_by(self, cost: Floats) -> tuple[Point, Floats] | None:
        """None if the solver's award is not quite as good, by plain arithmetic."""
        if self._x is None or not self._budget.left():
            return None
        matrix = replace(self._matrix, cost=cost, offset=0)
        x = solve_exactly(matrix, self._budget, self._x, mip_max_nodes=MOST_NODES, **LEAN).x
        if x is None:
            return None
        x = engine.polish(matrix, x)
        found = self._optimiser.checked(x)
        if found and all(self._as_good(goal, found) for goal in self._goals):
            return found, x
        return None

    def _as_good(self, goal: Goal, found: Point) -> bool:
        before = self._point.values
        size = sum(abs(weight * before[k]) for k, weight in goal.terms[0][0].weights.items())
        lost = goal.worth(before) - goal.worth(found.values)
        return self._optimiser.admits(goal, found) and lost <= EQUAL * size

    def _differing(self, found: tuple[Point, Floats] | None) -> Point:
        if found is None:
            return self._point
        moved = self._shares.of_award(found[0].award) - self._shares.of_award(self._point.award)
        return found[0] if np.abs(moved).max() > SAME_SHARE else self._point


def _holding(matrix: Matrix, x: Floats) -> Matrix:
    """With the row  cost · x′ ≥ cost · x"""
    columns = np.flatnonzero(matrix.cost)
    return matrix.with_row(columns, matrix.cost[columns], float(matrix.cost @ x))


def _ties_between(chosen: Point, other: Point) -> list[Tie]:
    """The items that the two awards share out differently, by who gains and who loses them."""
    gains: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    demands: dict[str, float] = defaultdict(float)
    for order in orders(chosen.award):
        gains[order.item][order.vendor] += order.needed
        demands[order.item] += order.needed
    for order in orders(other.award):
        gains[order.item][order.vendor] -= order.needed
    items = defaultdict(list)
    for item, by_vendor in sorted(gains.items()):
        noise = SAME_SHARE * demands[item]
        winners = sorted(vendor for vendor, gain in by_vendor.items() if gain > noise)
        losers = sorted(vendor for vendor, gain in by_vendor.items() if gain < -noise)
        if winners and losers:
            items[tuple(winners), tuple(losers)].append(item)
    return [
        Tie(winners=list(winners), losers=list(losers), items=names)
        for (winners, losers), names in items.items()
    ]
