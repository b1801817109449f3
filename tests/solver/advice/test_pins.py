"""What "all that it offers" and "moving no other item" come to."""

import random
from itertools import product

import pytest

from solver import parse_problem, read_problem
from solver.advice.pins import PinQuestion, solve_pinned
from solver.advice.pins.limits import Pin, pins_kept
from solver.method.cheapest import cheapest_lawful
from tests.support import CASES, by_vendor

GIVE = Pin(kind="give", vendor="A", item="X")


@pytest.mark.parametrize("name", ["pin-minimum", "pin-pack"])
def test_a_vendor_gets_as_much_as_leaves_the_rest_an_order(name):
    tender = read_problem(CASES / "awards" / f"{name}.json")
    award = solve_pinned(tender, PinQuestion(pins=[GIVE]), 60).point.award
    assert (by_vendor(award), pins_kept(tender, [GIVE], award)) == ({"A": 50, "B": 50}, [True])


def test_an_item_that_stays_gains_no_surplus():
    tender = read_problem(CASES / "awards" / "pin-surplus.json")
    base = cheapest_lawful(tender, 60).point.award
    question = PinQuestion(pins=[Pin(kind="give", vendor="B", item="Y")], still=base)
    found = solve_pinned(tender, question, 60)
    assert {o.key: o.quantity for o in found.point.award} == {("A", "X"): 100, ("B", "Y"): 100}
    assert (found.point.values["spend"], found.note) == (2050, "")


@pytest.mark.parametrize("seed", range(60))
def test_all_that_it_offers_is_the_most_that_enumeration_finds(seed):
    rng, demand = random.Random(seed), 20
    surplus, splitting = rng.choice([0, 0, 0.1]), rng.choice(["free", "free", "tidy"])
    bids = [
        {"vendor": name, "item": "X", "price": price, "max_quantity": rng.randint(8, 17)}
        | rng.choice([{}, {"pack": rng.randint(3, 7)}, {"min_quantity": rng.randint(5, 8)}])
        for name, price in zip("ABC", (12, 9, 10), strict=True)
    ]

    def orders(bid):
        least = max(bid.get("min_quantity", 0), 2 if splitting == "tidy" else 0)
        return [
            q for q in range(0, bid["max_quantity"] + 1, bid.get("pack", 1)) if not q or q >= least
        ]

    fits = [x[0] for x in product(*map(orders, bids)) if demand <= sum(x) <= demand * (1 + surplus)]
    tender = parse_problem(
        {
            "format": 1,
            "name": "Remainders",
            "items": [{"name": "X", "demand": demand, "whole_units": True, "surplus": surplus}],
            "vendors": [{"name": name} for name in "ABC"],
            "bids": bids,
            "rules": {"splitting": splitting},
            "objectives": [{"name": "spend", "kind": "spend"}],
        }
    )
    found = solve_pinned(tender, PinQuestion(pins=[GIVE]), 60)
    given = by_vendor(found.point.award)["A"] if found.point else 0
    assert given == max(fits, default=0)
