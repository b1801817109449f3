"""Seeded tenders over several periods. All have order costs, breaks and stock."""

import math
import random
from collections.abc import Callable
from typing import Any

from benchmarks.generator import OBJECTIVES
from solver import parse_problem
from solver.problem.periods import PlannedTender

Entry = dict[str, Any]
Terms = Callable[[Entry, random.Random], None]
"""Adds further terms to a problem file."""


def generate(shape: str, vendors: int, items: int, periods: int, seed: int) -> PlannedTender:
    rng = random.Random(f"{shape} {vendors} {items} {periods} {seed}")
    needs = [_item(rng, number, periods) for number in range(1, items + 1)]
    usual_prices = [rng.uniform(5, 50) for _ in needs]
    money = sum(sum(need["demand"]) * p for need, p in zip(needs, usual_prices, strict=True))
    sellers, bids = [], []
    for number in range(1, vendors + 1):
        name, grade = f"Vendor {number}", rng.uniform(62, 93)
        order_cost = round(money / periods * rng.uniform(0.004, 0.025), 2)
        on_time = round(rng.uniform(0.7, 0.99), 3)
        sellers.append({"name": name, "order_cost": order_cost, "values": {"On time": on_time}})
        for need, usual in zip(needs, usual_prices, strict=True):
            bids.append(_bid(rng, name, grade, need, usual))
    for need, usual in zip(needs, usual_prices, strict=True):
        need["stock"] = {"holding": round(usual * rng.uniform(0.01, 0.04), 3)}
    data = {
        "format": 1,
        "name": f"{shape}, {vendors} × {items} × {periods}",
        "currency": "EUR",
        "periods": [f"Period {number}" for number in range(1, periods + 1)],
        "items": needs,
        "vendors": sellers,
        "bids": bids,
        "objectives": OBJECTIVES,
    }
    for add_terms in SHAPES[shape]:
        add_terms(data, rng)
    tender = parse_problem(data)
    assert isinstance(tender, PlannedTender)
    return tender


def _item(rng: random.Random, number: int, periods: int) -> Entry:
    usual = rng.uniform(30, 300)
    demand = [round(usual * rng.uniform(0.4, 1.6)) for _ in range(periods)]
    return {"name": f"Item {number}", "demand": demand}


def _bid(rng: random.Random, vendor: str, grade: float, need: Entry, usual: float) -> Entry:
    """The price follows the seasons, and the first break lies beyond a usual period's demand."""
    price = usual * (0.55 + 0.006 * grade) * rng.uniform(0.92, 1.08)
    periods, phase = len(need["demand"]), rng.uniform(0, math.tau)
    seasons = (1.03 + 0.03 * math.sin(phase + math.tau * t / periods) for t in range(periods))
    first_break = round(sum(need["demand"]) / periods * rng.uniform(1.2, 2.5))
    breaks = [{"from": first_break, "price": round(price * rng.uniform(0.94, 0.98), 2)}]
    if rng.random() < 0.3:
        breaks.append({"from": 2 * first_break, "price": round(price * 0.92, 2)})
    return {
        "vendor": vendor,
        "item": need["name"],
        "price": [round(price * season, 2) for season in seasons],
        "breaks": breaks,
        "values": {"Quality": round(grade + rng.uniform(-6.5, 6.5), 1)},
    }


def _usual_quantity(data: Entry) -> float:
    """Of all items, in one period."""
    return float(sum(sum(item["demand"]) for item in data["items"]) / len(data["periods"]))


def _capacities_and_room(data: Entry, rng: random.Random) -> None:
    usual, share = _usual_quantity(data), max(0.3, 2.5 / len(data["vendors"]))
    for vendor in data["vendors"]:
        size = usual * share * rng.uniform(0.7, 1.4)
        vendor["capacity"] = [round(size * rng.uniform(0.8, 1.2)) for _ in data["periods"]]
    data["storage"] = round(0.7 * usual)
    for item in data["items"]:
        opening = round(item["demand"][0] * rng.uniform(0, 1.2))
        item["stock"] |= {"opening": opening, "most": 2 * max(item["demand"])}


def _units_and_minimums(data: Entry, rng: random.Random) -> None:
    for item in data["items"]:
        item["whole_units"] = True
    for bid in data["bids"]:
        bid["min_quantity"] = round(bid["breaks"][0]["from"] * rng.uniform(0.1, 0.5))


def _rebates_and_few_vendors(data: Entry, rng: random.Random) -> None:
    allowed = max(2, len(data["vendors"]) * 2 // 5)
    demands = {item["name"]: sum(item["demand"]) for item in data["items"]}
    money = sum(demands[bid["item"]] * bid["price"][0] for bid in data["bids"])
    each = money / len(data["vendors"]) / allowed
    for vendor in data["vendors"]:
        vendor["fixed_cost"] = round(each * rng.uniform(0.005, 0.03))
        vendor["rebates"] = [{"from": round(each * rng.uniform(0.7, 1.4)), "percent": 3}]
    data["rules"] = {"max_vendors": allowed}


def _one_vendor_an_item(data: Entry, rng: random.Random) -> None:
    data["rules"] = {"splitting": "none"}


SHAPES: dict[str, list[Terms]] = {
    "orders and breaks": [],
    "capacities and room": [_capacities_and_room],
    "rebates and whole units": [_units_and_minimums, _rebates_and_few_vendors],
    "one vendor an item": [_one_vendor_an_item],
}
