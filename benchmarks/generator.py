"""Seeded tenders with the terms of real bids, and levels to negotiate them with."""

import random
from collections import defaultdict
from statistics import fmean
from typing import Any

from solver import Level, parse_problem
from solver.method.payoff import Span
from solver.problem import Tender
from solver.problem.scores import unit_values

OBJECTIVES = [
    {"name": "spend", "kind": "spend"},
    {"name": "quality", "kind": "total", "of": "Quality", "sense": "max"},
    {"name": "delivery", "kind": "total", "of": "On time", "sense": "max"},
]


def generate(vendors: int, items: int, seed: int) -> Tender:
    """Better goods cost more, a third of the vendors may win, and no vendor can supply all."""
    rng = random.Random(f"{vendors} {items} {seed}")
    goods = [
        (f"Item {i + 1}", 10 * rng.randint(20, 300), rng.uniform(10, 60)) for i in range(items)
    ]
    allowed = max(3, vendors // 3)
    quantity = sum(demand for _, demand, _ in goods) / allowed
    money = sum(demand * price for _, demand, price in goods) / allowed
    listed, bids = [], []
    for number in range(1, vendors + 1):
        name, grade = f"Vendor {number}", rng.uniform(62, 93)
        vendor: dict[str, Any] = {
            "name": name,
            "capacity": round(quantity * rng.uniform(1.15, 2.2)),
            "min_quantity": round(quantity * rng.uniform(0.05, 0.3)),
            "fixed_cost": round(money * rng.uniform(0.005, 0.04)),
            "values": {"On time": round(rng.uniform(0.7, 0.99), 3)},
        }
        if rng.random() < 0.5:
            vendor["rebates"] = [
                {"from": round(money * rng.uniform(0.5, 0.8)), "percent": 2},
                {"from": round(money * rng.uniform(1.0, 1.3)), "percent": 4},
            ]
        listed.append(vendor)
        bids += [_bid(rng, name, grade, *good) for good in goods if rng.random() < 0.7]
    tender = parse_problem(
        {
            "format": 1,
            "name": f"{vendors} × {items}, seed {seed}",
            "currency": "EUR",
            "items": [
                {"name": n, "unit": "pc", "demand": d, "max_vendors": 3} for n, d, _ in goods
            ],
            "vendors": listed,
            "bids": bids,
            "rules": {"min_vendors": 2, "max_vendors": allowed},
            "objectives": OBJECTIVES,
        }
    )
    assert isinstance(tender, Tender)
    return tender


def _bid(
    rng: random.Random, vendor: str, grade: float, item: str, demand: int, usual: float
) -> dict[str, Any]:
    price = usual * (0.55 + 0.006 * grade) * rng.uniform(0.94, 1.06)
    most = round(demand * rng.uniform(0.6, 1))
    bid: dict[str, Any] = {
        "vendor": vendor,
        "item": item,
        "price": round(price, 2),
        "transport": round(usual * rng.uniform(0.01, 0.055), 2),
        "min_quantity": round(demand * rng.uniform(0.1, 0.3)),
        "max_quantity": most,
        "values": {"Quality": round(grade + rng.uniform(-6.5, 6.5), 1)},
    }
    if rng.random() < 0.33:
        bid["break_kind"] = rng.choice(["all_units", "incremental"])
        bid["breaks"] = [
            {"from": round(most * rng.uniform(0.45, 0.55)), "price": round(price * 0.96, 2)},
            {"from": round(most * rng.uniform(0.7, 0.85)), "price": round(price * 0.92, 2)},
        ]
    return bid


def spans_for(tender: Tender) -> list[Span]:
    """From every item's average bid to its best: ranges that need no solving."""
    spans = []
    for objective in tender.objectives:
        name, offered = objective.name, defaultdict(list)
        per_unit = {} if name == "spend" else unit_values(tender, objective)
        for bid, _ in tender.offers():
            offered[bid.item].append(per_unit[bid.key] if per_unit else bid.unit_cost)
        pick = min if name == "spend" else max
        best = sum(item.demand * pick(offered[item.name]) for item in tender.items)
        mean = sum(item.demand * fmean(offered[item.name]) for item in tender.items)
        extra = _fixed_costs(tender) if name == "spend" else 0
        spans.append(Span(name=name, best=best + extra, worst=mean + extra))
    return spans


def _fixed_costs(tender: Tender) -> float:
    """Those of as many average vendors as it takes to meet the demand."""
    capacity = sum(vendor.capacity or tender.demand for vendor in tender.vendors)
    return sum(vendor.fixed_cost for vendor in tender.vendors) * tender.demand / capacity


def levels_for(tender: Tender, seed: int, withdrawn: str | None = None) -> dict[str, Level]:
    """Aspirations near the best bid of every item, and an absolute level just above average."""
    rng = random.Random(f"levels {tender.name} {seed}")
    highest = 0.99 if tender.shortfall == "range" else 1.05
    levels = {}
    for span in spans_for(tender):
        part = rng.uniform(0.05, 0.3) if span.name == withdrawn else rng.uniform(0.7, highest)
        kind = "guarantee" if span.name == withdrawn else "aspire"
        value = round(
            span.worst + part * (span.best - span.worst), 2 if span.name == "points" else 0
        )
        levels[span.name] = Level.model_validate({"kind": kind, "value": value})
    return levels
