"""Bids as they were quoted, and conditional offers, against enumeration and a published case."""

import json
import os
import random

import pytest
from pytest import approx

from solver import InputError, Optimiser, parse_problem, read_problem, solve_step
from solver.advice.conflicts import explain_conflict
from solver.advice.obstacles import obstacles
from solver.advice.remarks import remarks
from solver.award import Order
from solver.award.recheck import breaches
from solver.award.statements import statements
from solver.award.worth import Evaluator, spend
from solver.files.tables import flatten
from solver.files.workbook import write_workbook
from solver.method.cheapest import cheapest_lawful
from solver.reading.award_file import load_award
from solver.reading.loading import load_problem
from tests.solver.offers import TERMS, Oracle, tender_with
from tests.support import CASES, aspire

SEEDS = int(os.environ.get("PARLEY_FUZZ_EXAMPLES", 150)) // 50
ALONE = [((term,), seed) for term in TERMS[:8] for seed in range(SEEDS)]
MIXED = [(tuple(random.Random(n).sample(TERMS, 3 + n % 7)), n) for n in range(25 * SEEDS)]


def as_orders(x):
    return [
        Order(vendor=vendor, item=item, label=label, package=package, quantity=quantity)
        for (vendor, item, label, package), quantity in x.items()
    ]


def as_lines(award):
    return {(o.vendor, o.item, o.label, o.package): o.quantity for o in award}


@pytest.mark.parametrize(("terms", "seed"), ALONE + MIXED, ids=str)
def test_the_model_the_recheck_and_the_statements_agree_with_enumeration(terms, seed):
    data = tender_with(terms, seed)
    tender, oracle = parse_problem(data), Oracle(data)
    awards = list(oracle.awards())
    lawful = list(filter(oracle.is_lawful, awards))
    for x in random.Random(seed).sample(awards, min(30, len(awards))) + lawful[-5:]:
        assert (not breaches(tender, as_orders(x))) == oracle.is_lawful(x)
        for owed in statements(tender, as_orders(x)):
            parts = sum(part.amount for part in [*owed.lines, *owed.terms])
            assert parts == approx(owed.total) == oracle.owed(x, owed.vendor.name)

    cheapest = cheapest_lawful(tender, 60)
    assert cheapest.status == ("optimal" if lawful else "infeasible")
    remarks(tender)
    if not lawful:
        return
    least = min(map(oracle.spend, lawful))
    assert cheapest.spend == approx(least) and as_lines(cheapest.point.award) in lawful
    assert obstacles(tender) == []
    evaluator = Evaluator(tender)
    points = [(oracle.spend(x), evaluator.values(as_orders(x))["quality"]) for x in lawful]
    best = max(quality for _, quality in points)
    result = solve_step(Optimiser(tender), {"spend": aspire(least), "quality": aspire(best)}, 60)
    fairest = max(min(2 - money / least, quality / best) for money, quality in points)
    assert result.lambda_ == approx(fairest, abs=1e-6)


@pytest.mark.parametrize(("terms", "seed"), MIXED[::4], ids=str)
def test_divisible_goods_and_a_surplus_cost_no_more(terms, seed):
    data = tender_with(terms, seed)
    oracle = Oracle(data)
    spends = [oracle.spend(x) for x in oracle.awards() if oracle.is_lawful(x)]
    for item in data["items"]:
        item |= {"whole_units": False, "surplus": seed % 3 / 2}
    cheapest = cheapest_lawful(parse_problem(data), 60)
    assert cheapest.status == "optimal" or not spends
    assert all(cheapest.spend <= other + 1e-6 for other in spends)


def test_the_eight_tasks_go_to_the_published_winners():
    expected = json.loads((CASES / "published" / "expected.json").read_text())["eight-tasks"]
    cheapest = cheapest_lawful(read_problem(CASES / "published" / "eight-tasks.json"), 60)
    lines = [line.to_json() for line in cheapest.point.award]
    assert cheapest.spend == approx(expected["least_spend"])
    assert sorted({line["vendor"] for line in lines}) == expected["winners"]
    assert [line["package"] for line in lines] == ["all"] * 8


@pytest.mark.parametrize("seed", range(6))
def test_the_workbook_keeps_every_term(seed):
    data = tender_with(TERMS, seed)
    data["sources"] = [{"name": "007.xlsx", "sha256": "1234" * 16}]
    data["vendors"][0] |= {"address": "1 High St\nLeeds", "quote_reference": "0042"}
    data["bids"][0] |= {"code": "007", "description": "=A1", "sold_as": "6 x 2.5kg"}
    data["bids"][0] |= {"valid_until": "2027-03-31", "source": "007.xlsx, cell B2"}
    tender = parse_problem(data)
    assert (
        load_problem(write_workbook(flatten(tender)), "any.xlsx").problem.to_json()
        == tender.to_json()
    )
    assert parse_problem(json.loads(json.dumps(tender.to_json()))) == tender


def dairy(**changes):
    items = [{"name": name, "demand": 10, "groups": ["dairy"]} for name in ("Milk", "Cheese")]
    rebate = {"from": 2, "percent": 3, "of": "items", "item_group": "dairy"}
    return {
        "format": 1,
        "name": "Dairy",
        "currency": "GBP",
        "items": [*items, {"name": "Rice", "demand": 10}],
        "vendors": [
            {"name": "Dales", "rebates": [rebate]},
            {"name": "Fenland", "fixed_cost": 30, "free_from": 220},
        ],
        "bids": [
            {"vendor": vendor, "item": item, "price": 10}
            for vendor in ("Dales", "Fenland")
            for item in ("Milk", "Cheese", "Rice")
        ],
        "objectives": [{"name": "spend", "kind": "spend"}],
    } | changes


def whole(**winners):
    return [Order(vendor=vendor, item=item, quantity=10) for item, vendor in winners.items()]


def test_a_statement_says_which_offers_were_earned_and_which_nearly():
    tender = parse_problem(dairy())
    dales, fenland = statements(tender, whole(Milk="Dales", Cheese="Fenland", Rice="Fenland"))
    assert dales.near_misses == [("3% off the group “dairy” for winning all of it", "1 item", 3)]
    assert fenland.near_misses == [
        ("Fixed cost waived, for goods of 220 GBP or more", "20.00 GBP of goods", 30)
    ]
    assert not dales.earned and not fenland.earned
    dales, fenland = statements(tender, whole(Milk="Dales", Cheese="Dales", Rice="Fenland"))
    assert [term.amount for term in dales.earned] == [-6] and not fenland.near_misses


def test_a_package_is_taken_whole_or_not_at_all():
    package = {"vendor": "Dales", "label": "Both", "items": ["Milk", "Cheese"], "price": 150}
    tender = parse_problem(dairy(packages=[package]))
    award = [Order(vendor="Dales", item="Milk", quantity=10, package="Both")]
    assert breaches(tender, award + whole(Cheese="Dales", Rice="Dales")) == [
        "the package “Both” of “Dales” is awarded without “Cheese”"
    ]
    data = dairy(packages=[package])
    data["items"][1]["excluded"] = "Not needed"
    assert cheapest_lawful(parse_problem(data), 60).spend == approx(200)


def test_a_conflict_names_overlapping_packages():
    lists = {"Dales": ["Milk", "Cheese"], "Fenland": ["Cheese", "Rice"]}
    packages = [{"vendor": v, "label": "x", "items": its, "price": 1} for v, its in lists.items()]
    conflict = explain_conflict(parse_problem(dairy(packages=packages, bids=[])), 60)
    assert conflict.rules == ["A package is awarded whole or not at all"]


def test_an_award_file_names_labels_and_packages():
    package = {"vendor": "Dales", "label": "Both", "items": ["Milk", "Cheese"], "price": 150}
    data = dairy(packages=[package])
    data["bids"].append({"vendor": "Dales", "item": "Rice", "label": "Loose", "price": 7})
    tender = parse_problem(data)
    text = "Vendor,Item,Quantity,Label,Package\nDales,Milk,10,,both\nDales,Cheese,10,,Both\n"
    award = load_award(f"{text}Dales,Rice,10,Loose,\n".encode(), "a.csv", tender).award
    assert not breaches(tender, award) and spend(tender, award) == approx(220)


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("bids", {"per": 0}, "per: must be more than 0"),
        ("bids", {"valid_until": "31/03/2027"}, "valid_until: must be a date, written like"),
        ("bids", {"valid_until": 20270331}, "valid_until: must be a date"),
        ("vendors", {"free_from": 5}, "has no fixed cost that could be waived"),
        ("vendors", {"rebates": [{"from": 1, "percent": 2, "items": ["Mlk"]}]}, "mean “Milk”?"),
        ("vendors", {"rebates": [{"from": 1.5, "percent": 2, "of": "items"}]}, "must be whole"),
        (
            "vendors",
            {"rebates": [{"from": 1, "percent": 60}, {"from": 1, "percent": 40, "of": "items"}]},
            "can add up to 100% or more",
        ),
        ("packages", {"items": ["Milk", "Milk"]}, "“P” of “Dales”: names “Milk” more than once"),
        ("packages", {"vendor": "Dale"}, "there is no vendor “Dale”"),
    ],
)
def test_a_fault_names_its_place_and_cause(table, change, message):
    data = dairy(packages=[{"vendor": "Dales", "label": "P", "items": ["Milk"], "price": 1}])
    data[table][0] |= change
    with pytest.raises(InputError) as caught:
        parse_problem(data)
    assert message in str(caught.value)
