"""Whole and tidy awards, against enumeration by the words of the rule."""

import random
from itertools import product

import pytest
from pytest import approx

from solver import Optimiser, parse_problem, solve_step
from solver.advice.cautions import cautions
from solver.advice.conflicts import explain_conflict
from solver.advice.pins import PinQuestion, solve_pinned
from solver.advice.pins.limits import Pin
from solver.award import Order
from solver.award.recheck import breaches
from solver.files.assembly import assemble
from solver.files.tables import flatten
from solver.method.cheapest import cheapest_lawful
from tests.support import aspire, bakery_data


def tender_of(demand, bids, splitting, **item):
    return {
        "format": 1,
        "name": "Salt",
        "items": [{"name": "Salt", "demand": demand, **item}],
        "vendors": [{"name": name} for name in "ABC"],
        "bids": [{"vendor": v, "item": "Salt"} | bid for v, bid in zip("ABC", bids, strict=False)],
        "rules": {"splitting": splitting},
        "objectives": [{"name": "spend", "kind": "spend"}],
    }


def cheapest(data):
    award = cheapest_lawful(parse_problem(data), 60).point.award
    return {line.vendor: line.quantity for line in award}


def allowed_splits(demand, bids, splitting, fewest):
    """The demands here are from 200 to 260, so a round number is a multiple of 10."""
    options = [
        [
            0,
            *(
                q
                for q in range(b["min_quantity"], b["max_quantity"] + 1)
                if q % b.get("pack", 1) == 0
            ),
        ]
        for b in bids
    ]
    last = set(options[2])
    covers = [(a, b, demand - a - b) for a, b in product(*options[:2]) if demand - a - b in last]

    def loose(split):
        return [(q, b) for q, b, own in zip(split, bids, options, strict=True) if 0 < q < max(own)]

    whole = [split for split in covers if max(split) == demand]
    round_ = [s for s in covers if sum(q % 10 > 0 and "pack" not in b for q, b in loose(s)) <= 1]
    tidy = [split for split in round_ if all(q >= demand / 10 for q, _ in loose(split))]
    whole = whole if splitting == "none" and fewest < 2 else []
    return [s for s in whole or tidy or round_ or covers if sum(map(bool, s)) >= fewest], covers


@pytest.mark.parametrize("seed", range(70))
def test_the_model_and_the_recheck_agree_with_enumeration(seed):
    rng = random.Random(seed)
    demand, splitting = rng.randint(200, 260), rng.choice(["none", "tidy"])
    bids = []
    for _ in range(3):
        most = rng.choice([rng.randint(5, 25), rng.randint(90, 199), rng.randint(90, 199), 300])
        least = rng.choice([1, 1, 1, max(most - rng.randint(0, 9), 1)])
        bids.append({"price": rng.randint(5, 20), "min_quantity": least, "max_quantity": most})
        bids[-1] |= {"pack": rng.choice([4, 7])} if rng.random() < 0.2 else {}
    fewest = rng.choice([0, 0, 2])
    tender = parse_problem(tender_of(demand, bids, splitting, whole_units=True, min_vendors=fewest))
    allowed, covers = allowed_splits(demand, bids, splitting, fewest)
    for split in rng.sample(covers, min(40, len(covers))) + allowed[:10]:
        lines = [
            Order(vendor=v, item="Salt", quantity=q) for v, q in zip("ABC", split, strict=True)
        ]
        assert (not breaches(tender, lines)) == (split in allowed), split
    costs = (sum(q * b["price"] for q, b in zip(s, bids, strict=True)) for s in allowed)
    assert cheapest_lawful(tender, 60).spend == approx(min(costs, default=None))


def test_a_small_line_is_allowed_only_where_nothing_else_covers_the_item():
    assert cheapest(tender_of(100, [{"price": 1, "max_quantity": 95}, {"price": 2}], "tidy")) == {
        "A": 90,
        "B": 10,
    }
    stiff = [{"price": 1, "min_quantity": 95, "max_quantity": 95}, {"price": 2, "max_quantity": 50}]
    assert cheapest(tender_of(100, stiff, "tidy")) == {"A": 95, "B": 5}


def test_an_item_that_nobody_can_cover_alone_is_split_and_that_is_said():
    bids = [{"price": 1, "max_quantity": 60}, {"price": 2, "max_quantity": 60}]
    data = tender_of(100.5, bids, "none")
    assert cheapest(data) == {"A": 60, "B": 40.5}
    assert "cannot go whole to one vendor" in cautions(parse_problem(data))[0]


def test_an_items_own_splitting_comes_first():
    bids = [{"price": 1, "max_quantity": 99.5}, {"price": 2}]
    data = tender_of(100, bids, "none")
    assert cheapest(data) == {"B": 100}
    data["items"][0]["splitting"] = "free"
    assert cheapest(data) == {"A": 99.5, "B": 0.5}


def test_two_bids_of_one_vendor_do_not_share_a_whole_item():
    bids = [{"price": 1, "max_quantity": 50, "label": "old"}, {"price": 2, "vendor": "A"}]
    assert cheapest_lawful(parse_problem(tender_of(100, bids, "none")), 60).spend == 200
    one_vendor = tender_of(100, bids, "free", max_vendors=1)
    assert cheapest_lawful(parse_problem(one_vendor), 60).spend == 150


def test_the_bakerys_step_comes_out_in_round_tonnes():
    data = bakery_data()
    data["rules"]["splitting"] = "tidy"
    levels = dict(
        zip(("cost", "quality", "reliability"), map(aspire, (1100, 1040, 1200)), strict=True)
    )
    result = solve_step(Optimiser(parse_problem(data)), levels, 60)
    assert result.status == "optimal" and 0.93 < result.lambda_ < 0.934452
    assert [line.quantity % 100 for line in result.award] == [0, 0]


def test_a_conflict_and_a_clash_of_pins_name_the_splitting():
    words = "Each item goes whole to one vendor, where one can supply it"
    data = tender_of(100, [{"price": 1}, {"price": 2}], "none")
    half = [Order(vendor=vendor, item="Salt", quantity=50) for vendor in "AB"]
    question = PinQuestion(pins=[Pin(kind="set", item="Salt", lines=half)])
    assert words in solve_pinned(parse_problem(data), question, 60).clash
    data["items"].append({"name": "Sand", "demand": 100})
    data["bids"].append({"vendor": "C", "item": "Sand", "price": 1})
    data["rules"]["min_vendors"] = 3
    assert explain_conflict(parse_problem(data), 60).rules == ["At least 3 vendors", words]


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ([{"demand": 6000}], "tidy"),
        ([{"demand": 1}], "none"),
        ([{"demand": 6000, "lot": "1"}], "none"),
        ([{"demand": 6000}] * 4, "none"),
    ],
)
def test_the_usual_splitting_divides_only_a_few_goods_in_bulk(items, expected):
    tables = flatten(parse_problem(tender_of(1, [{"price": 1}], "free")))
    tables.rows["tender"][0]["splitting"] = "usual"
    tables.rows["items"] = [item | {"name": "Salt" + "s" * n} for n, item in enumerate(items)]
    assert assemble(tables).tender.rules.splitting == expected
