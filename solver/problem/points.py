"""The score that a buyer announces: points for marks and for price, lot by lot."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from math import fsum
from statistics import fmean
from typing import NamedTuple

from solver.problem.objectives import Objective, PricePoints
from solver.problem.prices import unit_price
from solver.problem.tender import Bid, BidKey, Item, Tender
from solver.problem.tiers import tiers

BEST_VALUE_FOR_MONEY = 100


class Placing(NamedTuple):
    """One vendor's bids for a lot, or one bid for an item outside a lot."""

    vendor: str
    label: str
    cost: float
    """What the price formula was given."""
    marks: dict[str, float]
    price_points: float
    points: float
    rank: int = 0
    """Equal points share one."""


class Ranking(NamedTuple):
    name: str
    """The lot's label, or the item's name."""
    items: list[Item]
    reference: float
    """The lowest cost, or the baseline, against which the others are held."""
    placings: list[Placing]
    """The best first."""
    line_points: dict[BidKey, float]


def price_share(price: PricePoints, cost: float, reference: float) -> float:
    """reference / cost;  or, if linear, (zero − cost / reference) / (zero − full) within 0 to 1"""
    if not cost or not reference:
        return 0.0 if cost else 1.0
    if price.formula == "lowest":
        return reference / cost
    return min(max((price.zero - cost / reference) / (price.zero - price.full), 0), 1)


def mark_points(objective: Objective, marks: dict[str, float]) -> float:
    """Σ weight · mark / out_of"""
    return fsum(c.weight * marks[c.name] / (c.out_of or 1) for c in objective.criteria)


def rank_bids(
    tender: Tender, objective: Objective, bids: list[Bid], only: list[Item] | None = None
) -> list[Ranking]:
    """A ranking for each lot and each item outside one, among these bids of `tender.net`."""
    field = _Field(tender, objective, bids)
    bundles = defaultdict(list)
    for item in only or tender.net.items:
        bundles[item.bundle].append(item)
    return [field.ranking(name, items) for (_, name), items in bundles.items()]


@dataclass(frozen=True)
class _Scale:
    """From marks and a cost to points, among the rivals for one lot."""

    objective: Objective
    reference: float
    best_value: float
    """The most points for marks that any rival gives for its money."""

    def price_points(self, cost: float) -> float:
        price = self.objective.price
        if price is None or price.formula == "value_for_money":
            return 0
        return (price.weight or 0) * price_share(price, cost, self.reference)

    def points(self, marks: dict[str, float], cost: float) -> float:
        earned, price = mark_points(self.objective, marks), self.objective.price
        if price is None or price.formula != "value_for_money":
            return earned + self.price_points(cost)
        value = _value_for_money(earned, cost, self.reference)
        return BEST_VALUE_FOR_MONEY * value / self.best_value if self.best_value else 0


def _value_for_money(earned: float, cost: float, lowest: float) -> float:
    """earned / cost, times the lowest cost so that a free bid can be told too."""
    return earned * lowest / cost if cost else earned


class _Field:
    """The bids that can win, by item and vendor."""

    def __init__(self, tender: Tender, objective: Objective, bids: list[Bid]) -> None:
        self.tender, self.objective = tender, objective
        self.items = {item.name: item for item in tender.net.items}
        self.vendors = {vendor.name: vendor for vendor in tender.net.vendors}
        of_item = defaultdict(list)
        for bid in bids:
            of_item[bid.item].append(bid)
        self.lines: dict[str, dict[str, list[Bid]]] = {name: {} for name in self.items}
        """A vendor's cheapest single bid comes first, and the lines of its packages last."""
        for name, item in self.items.items():
            able = self._able(item, of_item[name])
            for bid in sorted(able, key=lambda bid: (bool(bid.package), self._cost(bid))):
                self.lines[name].setdefault(bid.vendor, []).append(bid)
        self.totals = self._totals(list(self.items.values())) if objective.over == "tender" else {}

    def _able(self, item: Item, bids: list[Bid]) -> list[Bid]:
        """Where the item goes to one bid, those that can supply all of it."""

        def supplying(whole: bool) -> list[Bid]:
            return [b for b in bids if tiers(b, self.vendors[b.vendor], item, whole_demand=whole)]

        splitting = item.splitting or self.tender.rules.splitting
        goes_whole = (
            item.lot or item.max_vendors == 1 or (splitting == "none" and item.min_vendors < 2)
        )
        return (supplying(whole=True) if goes_whole else []) or supplying(whole=False)

    def _cost(self, bid: Bid) -> float:
        item = self.items[bid.item]
        return item.demand * unit_price(bid, item) + bid.fixed_cost

    def _totals(self, items: list[Item]) -> dict[str, float]:
        """For the vendors that bid for all of these. A fixed cost belongs to the whole tender."""
        is_everything = len(items) == len(self.items)
        return {
            name: fsum(self._cost(self.lines[item.name][name][0]) for item in items)
            + (self.vendors[name].fixed_cost if is_everything else 0)
            for name in self.lines[items[0].name]
            if all(name in self.lines[item.name] for item in items)
        }

    def _cost_with(self, bid: Bid, total: float) -> float:
        """The total with this bid in place of the vendor's cheapest. A package changes none."""
        cheapest = self.lines[bid.item][bid.vendor][0]
        return total if bid.package else total + self._cost(bid) - self._cost(cheapest)

    def _marks(self, bid: Bid) -> dict[str, float]:
        vendor = self.vendors[bid.vendor]
        return {c.name: bid.measure(c.name, vendor) or 0 for c in self.objective.criteria}

    def _lot_weights(self, items: list[Item]) -> list[float]:
        """Each item weighs as much as its lowest cost."""
        values = [min(self._cost(its[0]) for its in self.lines[i.name].values()) for i in items]
        return values if any(values) else [1.0] * len(items)

    def _lot_marks(self, vendor: str, items: list[Item], weights: list[float]) -> dict[str, float]:
        """The mean over the lot's items."""
        own = [self._marks(self.lines[item.name][vendor][0]) for item in items]
        if all(marks == own[0] for marks in own):
            return own[0]
        return {name: fmean([marks[name] for marks in own], weights) for name in own[0]}

    def _entries(self, items: list[Item], totals: dict[str, float]) -> list[Placing]:
        """Placings that have no points yet."""
        if len(items) > 1:
            weights = self._lot_weights(items) if totals else []
            return [
                Placing(vendor, "", total, self._lot_marks(vendor, items, weights), 0, 0)
                for vendor, total in totals.items()
            ]
        return [
            Placing(vendor, bid.label, self._cost_with(bid, total), self._marks(bid), 0, 0)
            for vendor, total in totals.items()
            for number, bid in enumerate(self.lines[items[0].name][vendor])
            if not (bid.package and number)
        ]

    def _scale(self, items: list[Item], entries: list[Placing]) -> _Scale:
        reference = min((entry.cost for entry in entries), default=0)
        if self.objective.price and self.objective.price.against == "baseline":
            priced = self.items.values() if self.objective.over == "tender" else items
            reference = fsum((item.baseline or 0) * item.demand for item in priced)
        values = (
            _value_for_money(mark_points(self.objective, entry.marks), entry.cost, reference)
            for entry in entries
        )
        return _Scale(self.objective, reference, max(values, default=0))

    def ranking(self, name: str, items: list[Item]) -> Ranking:
        totals = self.totals if self.objective.over == "tender" else self._totals(items)
        entries = self._entries(items, totals)
        scale = self._scale(items, entries)
        scored = [
            entry._replace(
                price_points=scale.price_points(entry.cost),
                points=scale.points(entry.marks, entry.cost),
            )
            for entry in entries
        ]
        line_points = {
            bid.key: scale.points(self._marks(bid), self._cost_with(bid, total))
            for item in items
            for vendor, total in totals.items()
            for bid in self.lines[item.name][vendor]
        }
        return Ranking(name, items, scale.reference, _ranked(scored), line_points)


def _ranked(placings: list[Placing]) -> list[Placing]:
    def behind(placing: Placing) -> float:
        """Rounded, so that the last digit of a division breaks no tie."""
        return -round(placing.points, 9)

    ordered = sorted(placings, key=lambda placing: (behind(placing), placing.vendor, placing.label))
    return [p._replace(rank=bisect_left(ordered, behind(p), key=behind) + 1) for p in ordered]
