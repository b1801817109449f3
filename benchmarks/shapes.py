"""Seeded tenders of the shapes that buyers have, beside the generator's panel of vendors."""

import math
import random
from collections.abc import Callable
from typing import Any

from benchmarks.generator import OBJECTIVES, generate
from solver import parse_problem
from solver.problem import Tender

Entry = dict[str, Any]


class _Market:
    """Items with usual prices, and vendors whose better goods cost more."""

    def __init__(self, name: str, vendors: int, items: int, seed: int) -> None:
        self.name = f"{name}, {vendors} × {items}, seed {seed}"
        self.rng = rng = random.Random(self.name)
        self.items: list[Entry] = [
            {"name": f"Item {n + 1}", "demand": rng.randint(5, 100)} for n in range(items)
        ]
        self.vendors: list[Entry] = [
            {"name": f"Vendor {n + 1}", "values": {"On time": round(rng.uniform(0.7, 0.99), 3)}}
            for n in range(vendors)
        ]
        self.grades = {vendor["name"]: rng.uniform(62, 93) for vendor in self.vendors}
        self.usual = {item["name"]: rng.uniform(10, 60) for item in self.items}
        self.bids: list[Entry] = []
        self.packages: list[Entry] = []
        self.objectives: list[Entry] = list(OBJECTIVES)

    @property
    def demand(self) -> float:
        return float(sum(item["demand"] for item in self.items))

    @property
    def money(self) -> float:
        return float(sum(item["demand"] * self.usual[item["name"]] for item in self.items))

    def bid(self, vendor: Entry, item: Entry, factor: float | None = None) -> Entry:
        grade = self.grades[vendor["name"]]
        factor = factor or (0.55 + 0.006 * grade) * self.rng.uniform(0.88, 1.12)
        self.bids.append(
            {
                "vendor": vendor["name"],
                "item": item["name"],
                "price": round(self.usual[item["name"]] * factor, 2),
                "values": {"Quality": round(grade + self.rng.uniform(-6.5, 6.5), 1)},
            }
        )
        return self.bids[-1]

    def invite(self, bidders: int) -> None:
        for item in self.items:
            for vendor in self.rng.sample(self.vendors, bidders):
                self.bid(vendor, item)

    def limit_capacity(self, times_demand: float) -> None:
        sizes = [self.rng.uniform(0.5, 1.5) for _ in self.vendors]
        each = times_demand * self.demand / sum(sizes)
        for vendor, size in zip(self.vendors, sizes, strict=True):
            vendor["capacity"] = math.ceil(size * each)

    def one_vendor_each(self) -> None:
        for item in self.items:
            item["max_vendors"] = 1

    def tender(self, **rules: Any) -> Tender:
        tables = {"items": self.items, "vendors": self.vendors, "bids": self.bids}
        top = {"format": 1, "name": self.name, "rules": rules, "objectives": self.objectives}
        tender = parse_problem(top | tables | {"packages": self.packages})
        assert isinstance(tender, Tender)
        return tender


def lanes(vendors: int, items: int, seed: int) -> Tender:
    """Freight: eight bids a lane, one carrier a lane, and half of the carriers at most."""
    market = _Market("lanes", vendors, items, seed)
    market.invite(8)
    market.one_vendor_each()
    market.limit_capacity(3)
    return market.tender(max_vendors=vendors // 2)


def assignment(vendors: int, items: int, seed: int) -> Tender:
    """One vendor an item, with 5% more capacity than demand."""
    market = _Market("assignment", vendors, items, seed)
    market.invite(vendors)
    market.one_vendor_each()
    market.limit_capacity(1.05)
    return market.tender()


def depots(vendors: int, items: int, seed: int) -> Tender:
    """Single-source facility location: prices grow with distance, and every depot has a rent."""
    market = _Market("depots", vendors, items, seed)
    rng = market.rng
    market.one_vendor_each()
    market.limit_capacity(3)
    places = {e["name"]: (rng.random(), rng.random()) for e in market.vendors + market.items}
    market.usual = dict.fromkeys(market.usual, 30)
    for vendor in market.vendors:
        size = math.sqrt(vendor["capacity"] * market.demand / vendors)
        vendor["fixed_cost"] = round(size * rng.uniform(10, 14))
        for item in market.items:
            market.bid(vendor, item, 0.01 + math.dist(places[vendor["name"]], places[item["name"]]))
    return market.tender()


def catalogue(vendors: int, items: int, seed: int) -> Tender:
    """A few distributors with rebates, and many items with minimums and breaks."""
    market = _Market("catalogue", vendors, items, seed)
    rng = market.rng
    market.invite(vendors - 1)
    demands = {item["name"]: item["demand"] for item in market.items}
    for bid in market.bids:
        bid["min_quantity"] = round(demands[bid["item"]] * rng.uniform(0.1, 0.4))
        if rng.random() < 0.25:
            start = round(demands[bid["item"]] * rng.uniform(0.5, 0.9))
            bid["breaks"] = [{"from": start, "price": round(bid["price"] * 0.95, 2)}]
    for vendor in market.vendors:
        vendor["fixed_cost"] = round(market.money * rng.uniform(0.002, 0.01))
        vendor["rebates"] = [{"from": round(market.money * rng.uniform(0.25, 0.4)), "percent": 3}]
    market.limit_capacity(2)
    return market.tender(max_vendors=vendors - 2)


def shares(vendors: int, items: int, seed: int) -> Tender:
    """Two vendors an item at most, no vendor much above an even share, and a local quota."""
    market = _Market("tight shares", vendors, items, seed)
    market.invite(vendors * 2 // 3)
    demands = {item["name"]: item["demand"] for item in market.items}
    for item in market.items:
        item["max_vendors"] = 2
    for bid in market.bids:
        bid["min_quantity"] = round(demands[bid["item"]] * market.rng.uniform(0.3, 0.5))
    for vendor in market.vendors[::3]:
        vendor["groups"] = ["local"]
    allowed = vendors * 2 // 3
    ceilings = [{"vendor": v["name"], "at_most": 1.05 / allowed} for v in market.vendors]
    return market.tender(
        max_vendors=allowed, shares=[*ceilings, {"group": "local", "at_least": 0.4}]
    )


def machines(vendors: int, items: int, seed: int) -> Tender:
    """A handful of each, in whole units, at prices three orders of magnitude apart."""
    market = _Market("machines", vendors, items, seed)
    rng = market.rng
    for item in market.items:
        item |= {"demand": rng.randint(1, 12), "whole_units": True}
        market.usual[item["name"]] = 10 ** rng.uniform(3.5, 6.5)
    market.invite(vendors * 2 // 3)
    for bid in market.bids:
        bid["max_quantity"] = rng.randint(3, 12)
        if rng.random() < 0.4:
            bid["breaks"] = [{"from": rng.randint(2, 6), "price": round(bid["price"] * 0.93, 2)}]
    for vendor in market.vendors:
        vendor["fixed_cost"] = round(market.money * rng.uniform(0.002, 0.01))
    market.limit_capacity(3)
    return market.tender(max_vendors=vendors // 2)


def packaging(vendors: int, items: int, seed: int) -> Tender:
    """Lots of four, packs with a surplus, minimum order values and a ceiling on value."""
    market = _Market("lots and packs", vendors, items, seed)
    rng = market.rng
    for number, item in enumerate(market.items):
        item |= {"demand": item["demand"] * 100, "whole_units": True, "surplus": 0.1}
        if number < items // 2:
            item["lot"] = f"Lot {number // 4 + 1}"
    market.invite(vendors - 2)
    for bid in market.bids:
        bid["pack"] = rng.choice([12, 25, 48, 50, 250])
    least = [
        {
            "of": "value",
            "vendors": [v["name"]],
            "at_least": round(market.money * 0.96 / vendors),
            "if_used": True,
        }
        for v in market.vendors
    ]
    ceiling = {"of": "value", "each": ["vendor"], "share": True, "at_most": 2.4 / vendors}
    return market.tender(limits=[ceiling, *least])


def whole_items(vendors: int, items: int, seed: int) -> Tender:
    """No splitting, with breaks, rebates, fixed costs and bids too small for their item."""
    market = _Market("whole items", vendors, items, seed)
    rng, allowed = market.rng, vendors // 2
    market.invite(vendors * 2 // 3)
    demands = {item["name"]: item["demand"] for item in market.items}
    for number, bid in enumerate(market.bids):
        if number % 7 == 0:
            bid["max_quantity"] = round(demands[bid["item"]] * rng.uniform(0.5, 1.2))
        elif rng.random() < 0.3:
            start = round(demands[bid["item"]] * rng.uniform(0.5, 1.3))
            bid["breaks"] = [{"from": start, "price": round(bid["price"] * 0.94, 2)}]
    for vendor in market.vendors:
        vendor["fixed_cost"] = round(market.money * rng.uniform(0.001, 0.006))
        if rng.random() < 0.5:
            start = round(market.money / allowed * rng.uniform(0.9, 1.4))
            vendor["rebates"] = [{"from": start, "percent": 3}]
    market.limit_capacity(2.8)
    return market.tender(splitting="none", max_vendors=allowed)


def conditional_offers(vendors: int, items: int, seed: int) -> Tender:
    """Whole items in groups of ten, with rebates on a group, waived charges and packages."""
    market = _Market("conditional offers", vendors, items, seed)
    rng = market.rng
    groups = {f"Group {n // 10 + 1}": market.items[n : n + 10] for n in range(0, items, 10)}
    for label, members in groups.items():
        for item in members:
            item["groups"] = [label]
    market.invite(vendors * 2 // 3)

    def worth(some: list[Entry]) -> float:
        return float(sum(item["demand"] * market.usual[item["name"]] for item in some))

    for vendor in market.vendors:
        vendor["fixed_cost"] = round(market.money * rng.uniform(0.003, 0.01))
        vendor["free_from"] = round(market.money / vendors * rng.uniform(1, 2.5))
        by_value, by_count = rng.sample(list(groups), 2)
        vendor["rebates"] = [
            {"item_group": by_value, "from": round(worth(groups[by_value]) * 0.4), "percent": 5},
            {"item_group": by_count, "of": "items", "from": rng.randint(3, 5), "percent": 6},
        ]
        vendor["values"]["Quality"] = round(grade := market.grades[vendor["name"]], 1)
        for number in range(max(1, items // 30)):
            members = rng.choice(list(groups.values()))
            some = rng.sample(members, min(len(members), rng.randint(2, 5)))
            price = round(worth(some) * (0.55 + 0.006 * grade) * rng.uniform(0.85, 0.97))
            package = {"label": f"Package {number + 1}", "items": [i["name"] for i in some]}
            market.packages.append(package | {"vendor": vendor["name"], "price": price})
    market.limit_capacity(2.5)
    return market.tender(splitting="none")


def points(vendors: int, items: int, seed: int) -> Tender:
    """Lots of three, with points for price and marks, and a ceiling on each vendor's share."""
    market = _Market("points", vendors, items, seed)
    rng = market.rng
    for number, item in enumerate(market.items):
        item["lot"] = f"Lot {number // 3 + 1}"
    for first in range(0, items, 3):
        for vendor in rng.sample(market.vendors, vendors * 2 // 3):
            for item in market.items[first : first + 3]:
                market.bid(vendor, item)
    for vendor in market.vendors:
        vendor["values"]["Service"] = rng.randint(4, 10)
        vendor["fixed_cost"] = round(market.money * rng.uniform(0.001, 0.006))
    criteria = [
        {"name": "Quality", "weight": 40, "out_of": 100},
        {"name": "Service", "weight": 20, "out_of": 10},
    ]
    spend, _, delivery = OBJECTIVES
    scored = {"name": "points", "kind": "points", "price": {"weight": 40}, "criteria": criteria}
    market.objectives = [spend, scored, delivery]
    ceiling = {"of": "value", "each": ["vendor"], "share": True, "at_most": 2.4 / vendors}
    return market.tender(splitting="none", max_vendors=vendors * 2 // 3, limits=[ceiling])


def on_the_range(vendors: int, items: int, seed: int) -> Tender:
    tender = generate(vendors, items, seed)
    return tender.model_copy(update={"name": f"range, {tender.name}", "shortfall": "range"})


SHAPES: dict[str, tuple[Callable[[int, int, int], Tender], int, int]] = {
    "panel": (generate, 40, 100),
    "lanes": (lanes, 60, 1500),
    "assignment": (assignment, 15, 150),
    "depots": (depots, 30, 150),
    "catalogue": (catalogue, 6, 1000),
    "shares": (shares, 18, 80),
    "machines": (machines, 18, 80),
    "packaging": (packaging, 12, 80),
    "whole": (whole_items, 20, 200),
    "offers": (conditional_offers, 15, 150),
    "points": (points, 18, 180),
    "range": (on_the_range, 20, 30),
}
"""Each with its usual numbers of vendors and items."""
