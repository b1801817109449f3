"""Tiny random tenders, and every lawful award of them, found without any of Parley's code."""

import random
from fractions import Fraction
from itertools import product

SIGNS = {"spend": -1, "quality": 1, "delay": -1}


def tiny_tender(seed, whole=True):
    rng = random.Random(seed)

    def sometimes(chance, **keys):
        return keys if rng.random() < chance else {}

    items = [
        {"name": name, "demand": rng.randint(3, 6), "whole_units": whole}
        | sometimes(0.2, min_vendors=2)
        | sometimes(0.3, max_vendors=2)
        for name in ("a-b", "a b")
    ]
    vendors = [
        {
            "name": name,
            "groups": ["near"] if name != "C" else [],
            "values": {"D": rng.randint(-3, 9)},
        }
        | sometimes(0.4, capacity=rng.randint(4, 8))
        | sometimes(0.4, min_quantity=rng.randint(2, 4))
        | sometimes(0.5, fixed_cost=rng.randint(1, 15))
        | sometimes(
            0.5,
            rebates=[
                {"from": rng.randint(20, 40), "percent": 10},
                {"from": rng.randint(45, 70), "percent": 30},
            ],
        )
        for name in "ABC"
    ]
    bids = []
    for vendor, item in product(vendors, items):
        price = rng.randint(8, 14)
        bids.append(
            {"vendor": vendor["name"], "item": item["name"], "price": price}
            | {"transport": rng.randint(0, 2), "values": {"Q": rng.randint(1, 9)}}
            | sometimes(0.3, min_quantity=2)
            | sometimes(0.3, max_quantity=rng.randint(2, 5))
            | sometimes(
                0.5,
                breaks=[
                    {"from": rng.randint(2, 3), "price": price - 2},
                    {"from": 4, "price": price - 5},
                ],
                break_kind=rng.choice(["all_units", "incremental"]),
            )
        )
    if rng.random() < 0.3:
        bids.pop(rng.randrange(len(bids)))
    share = rng.choice([{"vendor": "C"}, {"group": "near"}]) | sometimes(0.5, item="a b")
    rules = (
        sometimes(0.3, min_vendors=2)
        | sometimes(0.3, max_vendors=2)
        | sometimes(0.2, require=["A"])
        | sometimes(0.1, exclude=["B"])
        | sometimes(0.4, shares=[share | rng.choice([{"at_least": 0.25}, {"at_most": 0.75}])])
    )
    objectives = [
        {"name": "spend", "kind": "spend"},
        {"name": "quality", "kind": "total", "of": "Q", "sense": "max"},
        {"name": "delay", "kind": "total", "of": "D", "sense": "min"},
    ]
    return {
        "format": 1,
        "name": f"Seed {seed}",
        "items": items,
        "vendors": vendors,
        "bids": bids,
        "rules": rules,
        "objectives": objectives,
    }


def every_split(data, grain=1):
    """Each way of meeting the demand in steps of 1 / grain, lawful or not."""
    per_item = []
    for item in data["items"]:
        keys = [(bid["vendor"], bid["item"]) for bid in data["bids"] if bid["item"] == item["name"]]
        steps = item["demand"] * grain
        parts = (p for p in product(range(steps + 1), repeat=len(keys)) if sum(p) == steps)
        per_item.append([{k: q / grain for k, q in zip(keys, p, strict=True) if q} for p in parts])
    return [{k: q for part in parts for k, q in part.items()} for parts in product(*per_item)]


def is_lawful(data, x):
    rules, bids = data["rules"], {(bid["vendor"], bid["item"]): bid for bid in data["bids"]}
    totals = {v["name"]: sum(q for k, q in x.items() if k[0] == v["name"]) for v in data["vendors"]}
    used = [v for v in data["vendors"] if totals[v["name"]]]
    counted = [v["name"] for v in used if totals[v["name"]] >= v.get("min_quantity", 1)]
    checks = [
        all(
            bids[k].get("min_quantity", 0) <= q <= bids[k].get("max_quantity", q)
            for k, q in x.items()
        ),
        all(v.get("min_quantity", 0) <= totals[v["name"]] <= v.get("capacity", 99) for v in used),
        len(counted) >= rules.get("min_vendors", 0),
        len(used) <= rules.get("max_vendors", 99),
        all(name in counted for name in rules.get("require", [])),
        not any(totals[name] for name in rules.get("exclude", [])),
    ]
    for item in data["items"]:
        own = [q for k, q in x.items() if k[1] == item["name"]]
        checks.append(sum(q >= 1 for q in own) >= item.get("min_vendors", 0))
        checks.append(len(own) <= item.get("max_vendors", 99))
    for share in rules.get("shares", []):
        scope = {k: q for k, q in x.items() if share.get("item", k[1]) == k[1]}
        members = [share["vendor"]] if "vendor" in share else ["A", "B"]
        part = sum(q for k, q in scope.items() if k[0] in members) / sum(scope.values())
        checks.append(share.get("at_least", 0) <= part <= share.get("at_most", 1))
    return all(checks)


def worth(data, x):
    values = dict.fromkeys(SIGNS, 0)
    for vendor in data["vendors"]:
        own = [
            b
            for b in data["bids"]
            if b["vendor"] == vendor["name"] and (b["vendor"], b["item"]) in x
        ]
        goods = 0
        for bid in own:
            q = x[bid["vendor"], bid["item"]]
            ladder = [{"from": 0, "price": bid["price"]}, *bid.get("breaks", [])]
            if bid.get("break_kind") == "incremental":
                ends = [step["from"] for step in ladder[1:]] + [q]
                bands = zip(ladder, ends, strict=True)
                goods += sum(s["price"] * max(0, min(q, end) - s["from"]) for s, end in bands)
            else:
                goods += q * min(step["price"] for step in ladder if q >= step["from"])
            values["spend"] += q * bid["transport"]
            values["quality"] += q * bid["values"]["Q"]
            values["delay"] += q * vendor["values"]["D"]
        off = max(
            (r["percent"] for r in vendor.get("rebates", []) if goods >= r["from"]), default=0
        )
        values["spend"] += Fraction(goods) * (100 - off) / 100 + bool(own) * vendor.get(
            "fixed_cost", 0
        )
    return {name: round(float(value), 9) for name, value in values.items()}


def lawful_values(data, grain=1):
    return [worth(data, x) for x in every_split(data, grain) if is_lawful(data, x)]


def at_least(values, floors):
    return all(SIGNS[k] * (values[k] - floor) >= -1e-7 for k, floor in floors.items())


def dominates(a, b):
    return at_least(a, b) and any(SIGNS[k] * (a[k] - b[k]) > 1e-5 for k in SIGNS)


def efficient(points):
    distinct = [dict(pairs) for pairs in {tuple(point.items()) for point in points}]
    return [p for p in distinct if not any(dominates(other, p) for other in distinct)]


def best(points, name):
    return max((point[name] for point in points), key=lambda z: SIGNS[name] * z, default=None)


def lambda_of(values, levels):
    return min(
        1 + SIGNS[k] * (values[k] - level.value) / abs(level.value)
        for k, level in levels.items()
        if level.kind == "aspire"
    )


def feasible_seeds(count):
    seeds = (seed for seed in range(1000) if len(lawful_values(tiny_tender(seed))) > 5)
    return [next(seeds) for _ in range(count)]
