"""The least spend with many packages, and over many periods: `python -m benchmarks.offers`."""

import random
import time
from typing import Any

from solver import Optimiser, parse_problem
from solver.method.payoff import PAYOFF_SECONDS, own_goal

Entry = dict[str, Any]
SPEND = {"format": 1, "name": "Generated", "objectives": [{"name": "spend", "kind": "spend"}]}


def with_packages(items: int, bids_each: int, largest: int, packages: int = 1_000) -> Entry:
    """Each package holds items drawn at random, at 85% to 115% of their usual value."""
    rng, vendors = random.Random(1), [f"V{n}" for n in range(40)]
    usual = {f"I{n}": rng.uniform(100, 2_000) for n in range(items)}
    bids = [
        {"vendor": vendor, "item": item, "price": round(value * rng.uniform(1, 1.3))}
        for item, value in usual.items()
        for vendor in rng.sample(vendors, bids_each)
    ]
    offered = []
    for number in range(packages):
        names = rng.sample(list(usual), rng.randint(2, largest))
        price = round(sum(usual[name] for name in names) * rng.uniform(0.85, 1.15))
        offered.append(
            {"vendor": rng.choice(vendors), "label": f"P{number}", "items": names, "price": price}
        )
    needs = [{"name": name, "demand": 1} for name in usual]
    return SPEND | {
        "items": needs,
        "vendors": [{"name": v} for v in vendors],
        "bids": bids,
        "packages": offered,
    }


def over_periods(vendors: int, items: int, periods: int) -> Entry:
    """Every vendor has an order cost and bids for every item, with 5% off from 150 units."""
    rng = random.Random(1)
    usual = {f"I{n}": rng.uniform(5, 50) for n in range(items)}
    bids = []
    for vendor in range(vendors):
        for item, value in usual.items():
            price = value * rng.uniform(0.9, 1.15)
            prices = [round(price * rng.uniform(1, 1.1), 2) for _ in range(periods)]
            breaks = [{"from": 150, "price": round(price * 0.95, 2)}]
            bids.append({"vendor": f"V{vendor}", "item": item, "price": prices, "breaks": breaks})
    needs = [
        {
            "name": name,
            "demand": [rng.randint(20, 100) for _ in range(periods)],
            "stock": {"holding": round(value * 0.03, 2)},
        }
        for name, value in usual.items()
    ]
    sellers = [{"name": f"V{n}", "order_cost": rng.randint(100, 600)} for n in range(vendors)]
    names = [f"P{n}" for n in range(periods)]
    return SPEND | {"periods": names, "items": needs, "vendors": sellers, "bids": bids}


def main() -> None:
    cases = {
        "1,000 packages of up to 8 among 30 items, no single bids": with_packages(30, 0, 8),
        "1,000 packages of up to 8 among 50 items": with_packages(50, 3, 8),
        "1,000 packages of up to 5 among 100 items": with_packages(100, 3, 5),
        "3 vendors, 1 item, 52 periods": over_periods(3, 1, 52),
        "5 vendors, 10 items, 12 periods": over_periods(5, 10, 12),
        "10 vendors, 50 items, 12 periods": over_periods(10, 50, 12),
    }
    for name, data in cases.items():
        began, optimiser = time.process_time(), Optimiser(parse_problem(data))
        found = optimiser.maximise(own_goal(optimiser, "spend"), PAYOFF_SECONDS)
        result: str = found.status
        if found.status == "feasible" and found.worth and found.bound:
            result = f"within {found.worth / found.bound - 1:.1%} of the bound"
        print(f"| {name} | {result} | {time.process_time() - began:.1f} s |", flush=True)


if __name__ == "__main__":
    main()
