"""Announced points, against a published example, a whole tender, and plain arithmetic."""

import json
import random
from itertools import product
from statistics import fmean

import pytest
from pytest import approx

from solver import InputError, Optimiser, parse_problem, read_problem
from solver.advice.close_calls import close_calls
from solver.advice.preparation import prepare
from solver.advice.scenarios import prepared_scenarios
from solver.award.worth import Evaluator, spend
from solver.files.tables import flatten
from solver.files.workbook import write_workbook
from solver.problem.scores import points_objective, rankings
from solver.reading.loading import load_problem
from tests.support import CASES

LOT_PRICES = {
    "Apex": (562544, 296726, 435817),
    "BrightWorks": (599747, 306024, 458268),
    "Clearview": (527020, 285469, 417224),
    "Dunmore": (624322, 287678, 483543),
}
QUALITY = {"Apex": (42,) * 3, "BrightWorks": (50, 52, 52), "Clearview": (30, 32, 34)}
QUALITY["Dunmore"] = (45, 46, 46)


def cleaning(**price):
    """Three lots, at most two to a vendor, 40 points for price and 60 for quality."""
    vendors = [{"name": name} for name in LOT_PRICES]
    vendors[1]["rebates"] = [{"from": 2, "percent": 4, "of": "items"}]
    points = {"name": "score", "kind": "points", "price": {"weight": 40} | price}
    return {
        "format": 1,
        "name": "Cleaning",
        "items": [{"name": f"Lot {n}", "demand": 1} for n in (1, 2, 3)],
        "vendors": vendors,
        "bids": [
            {"vendor": vendor, "item": f"Lot {n}", "price": price}
            for vendor, prices in LOT_PRICES.items()
            for n, price in enumerate(prices, 1)
        ],
        "marks": [
            {"evaluator": evaluator, "vendor": vendor, "criterion": "Quality", "mark": mark}
            for vendor, marks in QUALITY.items()
            for evaluator, mark in zip("XYZ", marks, strict=True)
        ],
        "rules": {
            "splitting": "none",
            "limits": [{"of": "items", "each": ["vendor"], "at_most": 2}],
        },
        "objectives": [points | {"criteria": [{"name": "Quality", "weight": 60, "out_of": 60}]}],
    }


def ranked(tender):
    return rankings(tender, points_objective(tender))


def scenarios(tender):
    found = prepared_scenarios(tender, prepare(Optimiser(tender), 60))
    return {scenario.key: scenario for scenario in found}


def test_the_published_example_gets_its_points():
    expected = json.loads((CASES / "published" / "expected.json").read_text())["low-bid-formula"]
    [ranking] = ranked(read_problem(CASES / "published" / "low-bid-formula.json"))
    assert {p.vendor: p.points for p in ranking.placings} == approx(expected["points"])


def test_the_cleaning_tender_gets_its_points_and_both_its_awards():
    tender = parse_problem(cleaning())
    first = [(p.vendor, round(p.points, 2), p.rank) for p in ranked(tender)[0].placings]
    assert first == [
        ("BrightWorks", 86.48, 1),
        ("Apex", 79.47, 2),
        ("Dunmore", 79.43, 3),
        ("Clearview", 72, 4),
    ]
    found = scenarios(tender)
    winners = [line.vendor for line in sorted(found["points"].award, key=lambda line: line.item)]
    assert winners == ["BrightWorks", "Dunmore", "BrightWorks"]
    assert spend(tender, found["points"].award) == approx(1303372.4)
    assert spend(tender, found["cheapest"].award) == approx(1231922)


def random_tender(seed):
    rng = random.Random(seed)
    items = [{"name": name, "demand": rng.randint(1, 9), "baseline": 15} for name in "abc"]
    for item in items[:2] if seed % 2 else []:
        item["lot"] = "L"
    formula = rng.choice(["lowest", "linear", "linear", "value_for_money"])
    price = {"formula": formula} | ({} if formula == "value_for_money" else {"weight": 40})
    if formula == "linear":
        price |= {"full": 1.05, "zero": 1.6, "against": rng.choice(["lowest", "baseline"])}
    criteria = [
        {"name": "s", "weight": 35, "out_of": 5, "at_least": 2},
        {"name": "t", "weight": 25, "out_of": 10},
    ]
    objective = {"name": "score", "kind": "points", "price": price, "criteria": criteria}
    return {
        "format": 1,
        "name": "Random",
        "items": items,
        "vendors": [{"name": v, "values": {"t": rng.randint(0, 10)}} for v in "ABCD"],
        "bids": [
            {"vendor": v, "item": i, "price": rng.randint(10, 25)}
            for v, i in product("ABCD", "abc")
            if v < "C" or rng.random() < 0.85
        ],
        "marks": [
            {"evaluator": e, "vendor": v, "criterion": "s", "mark": rng.randint(2 * (v < "C"), 5)}
            for e, v in product("XY", "ABCD")
        ],
        "rules": {"splitting": "none", "limits": [{"of": "items", "vendors": ["A"], "at_most": 1}]},
        "objectives": [objective | {"over": rng.choice(["lot", "lot", "tender"])}],
    }


def by_hand(data):
    """For each lot: its weight in the mean, and each vendor's points."""
    [objective], demand = data["objectives"], {i["name"]: i["demand"] for i in data["items"]}
    price, is_total = objective["price"], objective["over"] == "tender"
    value = {(b["vendor"], b["item"]): b["price"] * demand[b["item"]] for b in data["bids"]}
    quality = {}
    for vendor in data["vendors"]:
        mark = fmean(m["mark"] for m in data["marks"] if m["vendor"] == vendor["name"])
        if mark >= 2 and not (is_total and any((vendor["name"], i) not in value for i in "abc")):
            quality[vendor["name"]] = 7 * mark + 2.5 * vendor["values"]["t"]
    lots = {"L": "ab", "c": "c"} if "lot" in data["items"][0] else {i: i for i in "abc"}
    found = {}
    for name, items in lots.items():
        priced = "abc" if is_total else items
        able = [v for v in quality if all((v, i) in value for i in priced)]
        cost = {v: sum(value[v, i] for i in priced) for v in able}
        low = min(cost.values())
        if price.get("against") == "baseline":
            low = sum(15 * demand[i] for i in priced)
        formula = {
            "lowest": {v: quality[v] + 40 * low / cost[v] for v in able},
            "linear": {
                v: quality[v] + 40 * sorted([0, (1.6 - cost[v] / low) / 0.55, 1])[1] for v in able
            },
            "value_for_money": {
                v: 100 * quality[v] / cost[v] / max(quality[w] / cost[w] for w in able)
                for v in able
            },
        }
        weight = sum(min(value[v, i] for v in quality if (v, i) in value) for i in items)
        found[name] = weight, formula[price["formula"]]
    return found


@pytest.mark.parametrize("seed", range(30))
def test_points_and_the_best_award_agree_with_plain_arithmetic(seed):
    data = random_tender(seed)
    tender, lots = parse_problem(data), by_hand(data)
    for ranking in ranked(tender):
        assert {p.vendor: p.points for p in ranking.placings} == approx(lots[ranking.name][1])
    weights, tables = zip(*lots.values(), strict=True)
    best = max(
        fmean([table[vendor] for table, vendor in zip(tables, winners, strict=True)], weights)
        for winners in product(*tables)
        if winners.count("A") <= 1
    )
    assert Evaluator(tender).values(scenarios(tender)["points"].award)["score"] == approx(best)
    if seed < 6:
        assert load_problem(write_workbook(flatten(tender)), "any.xlsx").problem == tender


def test_an_agreed_value_beats_the_mean_and_a_lots_own_mark_its_evaluators_general_one():
    data = cleaning()
    data["vendors"][0]["values"] = {"Quality": 10}
    for vendor in ("Apex", "Clearview"):
        mark = {"evaluator": "X", "vendor": vendor, "criterion": "Quality", "mark": 60}
        data["marks"].append(mark | {"item": "Lot 2"})
    marks = [
        {p.vendor: p.marks["Quality"] for p in r.placings} for r in ranked(parse_problem(data))
    ]
    assert [(m["Apex"], m["Clearview"]) for m in marks] == [(10, 32), (10, 42), (10, 32)]


def test_a_bid_that_cannot_win_sets_no_lowest_price_and_equal_points_share_a_rank():
    data = cleaning()
    data["rules"]["exclude"] = ["Clearview"]
    data["vendors"][3]["values"] = {"Quality": 42}
    data["bids"][9]["price"] = LOT_PRICES["Apex"][0]
    placings = ranked(parse_problem(data))[0].placings
    assert [(p.vendor, p.price_points, p.rank) for p in placings[1:]] == [
        ("Apex", 40, 2),
        ("Dunmore", 40, 2),
    ]


def three_bids(prices, marks, weight=40):
    data = cleaning(weight=weight) | {"items": [{"name": "Lot 1", "demand": 1}], "marks": []}
    data["vendors"] = [
        {"name": v, "values": {"Quality": m}} for v, m in zip("ABC", marks, strict=True)
    ]
    data["bids"] = [
        {"vendor": v, "item": "Lot 1", "price": p} for v, p in zip("ABC", prices, strict=True)
    ]
    return parse_problem(data)


def test_a_slight_lead_is_told_with_what_would_overturn_it():
    def told(tender):
        return close_calls(tender, points_objective(tender), ranked(tender)[0])

    assert told(three_bids((100, 200, 300), (50, 20, 10))) == []
    assert told(three_bids((125, 100, 50), (54.5, 50, 5))) == [
        "“B” would come first with more than 50.50 for “Quality”, where it has 50.00.",
        "“B” would come first if price counted more than 45.0 points, not 40.",
        "The price of “C” decides, though it does not win: without its bid, “B” would come first.",
    ]
    for changed in (((54.5, 50.51, 5), 40), ((54.5, 50, 5), 45.1)):
        assert ranked(three_bids((125, 100, 50), *changed))[0].placings[0].vendor == "B"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d["marks"][0].update(mark=61), "“X” for “Apex” on “Quality”: 61 for “Quality”"),
        (lambda d: d["marks"].append(d["marks"][0]), "is listed more than once"),
        (lambda d: d["marks"][0].update(item="Lot 9"), "there is no item or lot “Lot 9”"),
        (lambda d: d.update(marks=d["marks"][3:]), "vendor “Apex”: has no value for “Quality”"),
        (lambda d: d["objectives"][0]["criteria"][0].pop("out_of"), "earns all its points"),
        (lambda d: d["objectives"][0]["price"].update(zero=3), "belongs to the linear formula"),
        (lambda d: d["objectives"][0]["price"].update(wieght=3), "did you mean “weight”?"),
        (
            lambda d: d["objectives"][0]["price"].update(formula="linear", against="baseline"),
            "item “Lot 1”: has no baseline",
        ),
        (lambda d: d["objectives"][0].update(kind="score"), "takes no points for the price"),
    ],
)
def test_a_fault_names_its_place_and_cause(change, message):
    change(data := cleaning())
    with pytest.raises(InputError) as caught:
        parse_problem(data)
    assert message in str(caught.value)
