"""Ties go by the stated rule, whatever the order of the file, and are named."""

import random
from itertools import product

import pytest

from solver import Optimiser, parse_problem, payoff_table, read_problem, solve_step
from solver.advice.scenarios import plain_scenarios
from solver.method.verdicts import award_notes
from tests.support import BAKERY, CASES, PAPER_STEPS, aspire, optimiser_for

SPEND = {"name": "spend", "kind": "spend"}
QUALITY = {"name": "quality", "kind": "total", "of": "q", "sense": "max"}


def tender(prices, objectives=(SPEND,), item=None, **more):
    """`prices` by vendor and item; every demand is 10, and every quality 5."""
    items = sorted({name for own in prices.values() for name in own})
    return {
        "format": 1,
        "name": "Ties",
        "items": [{"name": name, "demand": 10} | (item or {}) for name in items],
        "vendors": [{"name": name, "values": {"q": 5}} for name in prices],
        "bids": [
            {"vendor": vendor, "item": name, "price": price}
            for vendor, own in prices.items()
            for name, price in own.items()
        ],
        "objectives": list(objectives),
    } | more


def step(data):
    problem = parse_problem(data)
    return solve_step(Optimiser(problem), {name: aspire(1) for name in problem.senses}, 60)


def winners(award):
    return {order.item: order.vendor for order in award}


@pytest.mark.parametrize("name", ["tie.csv", "tie-swapped.csv"])
def test_the_order_of_the_columns_does_not_decide(name):
    problem = read_problem(CASES / "awards" / name)
    result = solve_step(Optimiser(problem), {"spend": aspire(550)})
    rows = payoff_table(Optimiser(problem)).rows
    for each in (result, *rows, *plain_scenarios(problem)):
        assert {order.vendor for order in each.award} == {"Alpha"}
    assert result.values == {"spend": 550}
    assert award_notes(result)[0].startswith(
        "“Alpha” won “Bolt”, “Nut” and “Washer” in a tie with “Beta”. A tie goes to"
    )


def test_the_incumbent_comes_before_the_alphabet():
    result = step(tender({"A": {"x": 2}, "B": {"x": 2}}, item={"incumbent": "B"}))
    assert winners(result.award) == {"x": "B"}


def test_the_lower_spend_comes_first_and_is_no_tie():
    result = step(tender({"A": {"x": 3}, "B": {"x": 2}, "C": {"x": 4}}, [QUALITY]))
    assert (winners(result.award), result.ties) == ({"x": "B"}, [])


def test_totals_can_tie_though_no_price_does():
    prices = {"B": {"x": 2, "y": 5}, "A": {"x": 3, "y": 4}}
    (tie,) = step(tender(prices, rules={"max_vendors": 1})).ties
    assert (tie.winners, tie.losers, tie.items) == (["A"], ["B"], ["x", "y"])


def test_an_award_without_a_rival_names_no_tie():
    assert [solve_step(optimiser_for(BAKERY), levels).ties for levels in PAPER_STEPS] == [[]] * 3


def test_a_searched_tender_breaks_ties_between_equal_prices(monkeypatch):
    monkeypatch.setattr("solver.solving.optimiser.MOST_INTEGERS_AT_ONCE", -1)
    prices = {"B": {"x": 2, "y": 1}, "A": {"x": 2, "y": 4}}
    result = step(tender(prices, item={"max_vendors": 1}))
    assert (winners(result.award), result.ties[0].items) == ({"x": "A", "y": "B"}, ["x"])


@pytest.mark.parametrize("seed", range(40))
def test_shuffling_the_file_changes_nothing_and_a_tie_is_named_if_there_is_one(seed):
    rng, items, vendors = random.Random(seed), "wxyz", "ABCD"
    prices = {vendor: {item: rng.randint(1, 3) for item in items} for vendor in vendors}
    most, capacity = rng.randint(2, 3), rng.choice([20, 40])
    data = tender(prices, item={"max_vendors": 1}, rules={"max_vendors": most})
    for vendor in data["vendors"]:
        vendor["capacity"] = capacity
    spends = [
        10 * sum(prices[vendor][item] for vendor, item in zip(choice, items, strict=True))
        for choice in product(vendors, repeat=len(items))
        if len(set(choice)) <= most and 10 * max(map(choice.count, choice)) <= capacity
    ]
    first = step(data)
    assert first.values["spend"] == min(spends)
    assert bool(first.ties) == (spends.count(min(spends)) > 1)
    for table in ("items", "vendors", "bids"):
        rng.shuffle(data[table])
    second = step(data)
    assert (winners(second.award), second.ties) == (winners(first.award), first.ties)
