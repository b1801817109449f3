"""Buying over several periods, against a published plan and against enumeration."""

import json
import random
from itertools import product

import pytest
from pytest import approx

from solver import InputError, parse_problem, read_problem
from solver.advice.conflicts import explain_conflict
from solver.advice.obstacles import obstacles
from solver.advice.pins import PinQuestion, solve_pinned
from solver.advice.pins.limits import Pin
from solver.advice.remarks import remarks
from solver.advice.scenarios import plain_scenarios
from solver.award import Order
from solver.award.recheck import breaches
from solver.award.statements import statements
from solver.award.worth import spend, with_surplus
from solver.files.tables import flatten
from solver.files.workbook import write_workbook
from solver.method.cheapest import cheapest_lawful
from solver.problem.scores import score_bids
from solver.reading.loading import load_problem
from tests.support import CASES

PERIODS = ["Jan", "Feb", "Mar"]
WAGNER_WHITIN = CASES / "published" / "wagner-whitin.json"


def test_wagner_and_whitins_plan_costs_what_they_published():
    expected = json.loads((CASES / "published" / "expected.json").read_text())["wagner-whitin"]
    tender = read_problem(WAGNER_WHITIN)
    cheapest = cheapest_lawful(tender, 60)
    assert cheapest.status == "optimal" and cheapest.spend == approx(expected["least_spend"])
    assert [line.period for line in cheapest.point.award] == ["M1", "M3", "M5", "M8", "M10", "M11"]
    assert tender.to_json() == json.loads(WAGNER_WHITIN.read_text())
    [without_stock] = plain_scenarios(tender)
    assert spend(tender, without_stock.award) == 630 + sum(tender.vendors[0].order_cost_by_period)


def random_plan(seed):
    """Item a from both vendors and item b from A, over three periods."""
    rng = random.Random(seed)

    def sometimes(chance, **keys):
        return keys if rng.random() < chance else {}

    def series(*values):
        return [rng.choice(values) for _ in PERIODS]

    items = []
    for name, demand in (("a", series(0, 1, 2, 2)), ("b", series(0, 1))):
        demand[rng.randrange(3)] = 1
        stock = {"holding": rng.choice([0, 1, 2])} | sometimes(0.3, opening=1)
        stock |= sometimes(0.3, closing=1) | sometimes(0.3, most=2) | sometimes(0.3, space=2)
        item = {"name": name, "demand": demand, "whole_units": True}
        items.append(item | sometimes(0.8, stock=stock) | sometimes(0.2, surplus=0.5))
    items[0].get("stock", {}).pop("opening", None)
    vendors = [
        {"name": name}
        | sometimes(0.7, order_cost=rng.choice([4, series(0, 3, 8)]))
        | sometimes(0.3, capacity=rng.choice([5, series(2, 3, None)]))
        | sometimes(0.3, fixed_cost=3)
        | sometimes(0.5, rebates=[{"from": 25, "percent": 20, "each_period": rng.random() < 0.6}])
        for name in "AB"
    ]
    bids = [
        {"vendor": vendor, "item": item, "price": rng.choice([10, [10, *series(9, 12, None)[1:]]])}
        | sometimes(0.4, breaks=[{"from": 3, "price": 7}])
        | sometimes(0.15, min_quantity=2)
        | sometimes(0.3, max_quantity=rng.choice([3, series(1, 2, None)]))
        | sometimes(0.2, fixed_cost=5)
        for vendor, item in ("Aa", "Ba", "Ab")
    ]
    limit = rng.choice(
        [
            {"of": "value", "at_most": 30, "each": ["period"]},
            {"of": "vendors", "at_most": 1, "each": ["period"]},
            {"of": "vendors", "at_most": 1, "periods": ["Jan", "Feb"], "items": ["a"]},
            {
                "of": "quantity",
                "at_least": 0.5,
                "share": True,
                "vendors": ["B"],
                "periods": ["Jan"],
            },
        ]
    )
    rules = sometimes(0.5, limits=[limit])
    plan = {"periods": PERIODS, "items": items, "vendors": vendors, "bids": bids, "rules": rules}
    objectives = [{"name": "spend", "kind": "spend"}]
    return {"format": 1, "name": "Plan", **plan, "objectives": objectives} | sometimes(
        0.3, storage=2
    )


def at(value, t):
    return value[t] if isinstance(value, list) else value


def within(amount, most):
    return most is None or amount <= most


def ways_to_order(data, item):
    """Each maps (vendor, item, period's number) to a quantity, and adds up to enough."""
    stock = item.get("stock", {})
    need = max(sum(item["demand"]) + stock.get("closing", 0) - stock.get("opening", 0), 0)
    keys = [
        (bid["vendor"], bid["item"], t)
        for bid, t in product(data["bids"], range(3))
        if bid["item"] == item["name"] and at(bid["price"], t) is not None
    ]

    def splits(keys, most):
        if not keys:
            return [{}]
        first, *rest = keys
        return [
            ({first: q} if q else {}) | x for q in range(most + 1) for x in splits(rest, most - q)
        ]

    most = int(need * (1 + item.get("surplus", 0)))
    return [x for x in splits(keys, most) if sum(x.values()) >= need]


def cost_if_lawful(data, x):
    bids = {(bid["vendor"], bid["item"]): bid for bid in data["bids"]}
    goods, total, stored, checks = {}, 0, [0, 0, 0], []
    for (vendor, item, t), q in x.items():
        bid = bids[vendor, item]
        goods[vendor, item, t] = q * (7 if "breaks" in bid and q >= 3 else at(bid["price"], t))
        checks += [q >= bid.get("min_quantity", 0), within(q, at(bid.get("max_quantity"), t))]
    for pair, bid in bids.items():
        ordered = sum(q for key, q in x.items() if key[:2] == pair)
        total += bid.get("fixed_cost", 0) if ordered else 0
        checks.append(
            isinstance(bid.get("max_quantity"), list) or within(ordered, bid.get("max_quantity"))
        )
    for vendor in data["vendors"]:
        own = [[key for key in x if key[::2] == (vendor["name"], t)] for t in range(3)]
        amounts = [sum(map(x.get, keys)) for keys in own]
        values, capacity = [sum(map(goods.get, keys)) for keys in own], vendor.get("capacity")
        checks += (
            map(within, amounts, capacity)
            if isinstance(capacity, list)
            else [within(sum(amounts), capacity)]
        )
        total += sum(values) + vendor.get("fixed_cost", 0) * any(own)
        total += sum(at(vendor.get("order_cost", 0), t) for t in range(3) if own[t])
        for rebate in vendor.get("rebates", []):
            total -= sum(
                v / 5 for v in (values if rebate["each_period"] else [sum(values)]) if v >= 25
            )
    for item in data["items"]:
        stock = item.get("stock")
        level = (stock or {}).get("opening", 0)
        for t, demand in enumerate(item["demand"]):
            delivered = sum(q for key, q in x.items() if key[1:] == (item["name"], t))
            if stock is None:
                checks.append(demand <= delivered <= demand * (1 + item.get("surplus", 0)))
                continue
            level += delivered - demand
            checks += [level >= 0, within(level, stock.get("most"))]
            total += stock["holding"] * level
            stored[t] += stock.get("space", 1) * level
    checks += [within(space, data.get("storage")) for space in stored]
    checks += [keeps(limit, x, goods) for limit in data["rules"].get("limits", [])]
    return total if all(checks) else None


def keeps(limit, x, goods):
    if limit["of"] == "quantity":
        january = {key: q for key, q in x.items() if key[2] == 0}
        return 2 * sum(q for key, q in january.items() if key[0] == "B") >= sum(january.values())
    if "periods" in limit:
        return len({vendor for vendor, item, t in x if item == "a" and t < 2}) <= 1
    if limit["of"] == "vendors":
        return all(len({key[0] for key in x if key[2] == t}) <= 1 for t in range(3))
    return all(sum(value for key, value in goods.items() if key[2] == t) <= 30 for t in range(3))


def as_orders(tender, x):
    lines = [Order(vendor=v, item=i, period=PERIODS[t], quantity=q) for (v, i, t), q in x.items()]
    return with_surplus(tender, lines)


@pytest.mark.parametrize("seed", range(60))
def test_the_model_and_the_recheck_agree_with_enumeration(seed):
    data = random_plan(seed)
    tender = parse_problem(data)
    plans = [a | b for a, b in product(*(ways_to_order(data, item) for item in data["items"]))]
    costs = [cost_if_lawful(data, x) for x in plans]
    lawful = [(x, cost) for x, cost in zip(plans, costs, strict=True) if cost is not None]
    sample = random.Random(seed).sample(list(zip(plans, costs, strict=True)), min(25, len(plans)))
    for x, cost in sample + lawful[:: len(lawful) // 8 + 1]:
        award = as_orders(tender, x)
        assert (not breaches(tender, award)) == (cost is not None), x
        assert cost is None or spend(tender, award) == approx(cost)
        for owed in statements(tender, award):
            assert sum(part.amount for part in [*owed.lines, *owed.terms]) == approx(owed.total)
    least = min((cost for _, cost in lawful), default=None)
    assert cheapest_lawful(tender, 60).spend == approx(least)
    assert least is None or not obstacles(tender)
    remarks(tender)
    assert parse_problem(tender.to_json()) == tender
    if seed < 12:
        assert load_problem(write_workbook(flatten(tender)), "any.xlsx").problem == tender


def flour(**changes):
    return {
        "format": 1,
        "name": "Flour",
        "periods": PERIODS,
        "items": [
            {"name": "Flour", "unit": "t", "demand": [100, 100, 500], "stock": {"holding": 1}}
        ],
        "vendors": [{"name": "A", "capacity": [300, 300, 300]}, {"name": "B"}],
        "bids": [
            {"vendor": "A", "item": "Flour", "price": [10, 20, 20]},
            {"vendor": "B", "item": "Flour", "price": [30, 15, 15]},
        ],
        "objectives": [{"name": "spend", "kind": "spend"}],
    } | changes


def plan_of(point):
    return [(line.vendor, line.period, line.quantity) for line in point.award]


def test_without_splitting_an_item_keeps_one_vendor_throughout():
    free = cheapest_lawful(parse_problem(flour()), 60)
    assert plan_of(free.point) == [("A", "Jan", 300), ("B", "Mar", 400)]
    whole = cheapest_lawful(parse_problem(flour(rules={"splitting": "none"})), 60)
    assert plan_of(whole.point) == [("A", "Jan", 300), ("A", "Feb", 100), ("A", "Mar", 300)]


def test_periods_alone_do_not_change_a_weighted_score():
    by_price = {"name": "unit cost", "sense": "min", "weight": 1}
    score = {"name": "score", "kind": "score", "criteria": [by_price]}
    bids = [{"vendor": v, "item": "Flour", "price": price} for v, price in (("A", 10), ("B", 30))]
    monthly = flour(bids=bids, vendors=[{"name": "A"}, {"name": "B"}], objectives=[score])
    yearly = {key: value for key, value in monthly.items() if key != "periods"}
    yearly["items"] = [{"name": "Flour", "demand": 700}]
    for tender in map(parse_problem, (monthly, yearly)):
        by_line = score_bids(tender, tender.objectives[0]).totals
        assert {line[0]: value for line, value in by_line.items()} == approx({"A": 0.75, "B": 0.25})


def test_a_conflict_names_the_period():
    data = flour()
    data["items"][0]["stock"]["most"] = 120
    del data["bids"][1]
    words = "“Mar” needs 500 t of “Flour”, and at most 420 can be there."
    assert [obstacle.text for obstacle in obstacles(parse_problem(data))] == [words]
    conflict = explain_conflict(parse_problem(data), 60)
    assert conflict.summary == words and "At most 120 of “Flour” can be in stock" in conflict.rules


def test_pins_give_a_vendor_all_periods_and_keep_a_line_in_its_own():
    def pinned(pin):
        return plan_of(solve_pinned(parse_problem(flour()), PinQuestion(pins=[pin]), 60).point)

    assert {vendor for vendor, *_ in pinned(Pin(kind="give", vendor="A", item="Flour"))} == {"A"}
    early = Order(vendor="B", item="Flour", period="Jan", quantity=50)
    assert ("B", "Jan", 50) in pinned(Pin(kind="keep", vendor="B", lines=[early]))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.pop("periods"), "stock: belongs to a tender with periods"),
        (
            lambda d: d["items"][0].update(demand=5),
            "demand: must be a list, with an entry for each",
        ),
        (lambda d: d["items"][0].update(demand=[1, 2]), "has 2 entries, but there are 3 periods"),
        (lambda d: d["items"][0].update(demand=[1, -2, 1]), "demand 2: must be at least 0"),
        (lambda d: d["bids"][0].update(price=[None] * 3), "has no price in any period"),
        (lambda d: d["items"][0]["stock"].update(holdng=1), "did you mean “holding”?"),
        (
            lambda d: d.update(
                rules={"limits": [{"of": "value", "at_most": 1, "periods": ["Ja"]}]}
            ),
            "there is no period “Ja”",
        ),
        (
            lambda d: d.update(
                packages=[{"vendor": "A", "label": "P", "items": ["Flour"], "price": 1}]
            ),
            "a package cannot be used in a tender with periods",
        ),
    ],
)
def test_a_fault_names_its_place_and_cause(change, message):
    change(data := flour())
    with pytest.raises(InputError) as caught:
        parse_problem(data)
    assert message in str(caught.value)
