"""The least spend with many packages: `python -m benchmarks.offers`."""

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


def main() -> None:
    cases = {
        "1,000 packages of up to 8 among 30 items, no single bids": with_packages(30, 0, 8),
        "1,000 packages of up to 8 among 50 items": with_packages(50, 3, 8),
        "1,000 packages of up to 5 among 100 items": with_packages(100, 3, 5),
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
