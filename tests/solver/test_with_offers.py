"""The search, ties, nearness and pins on tenders with offers, packages and several bids."""

import random

import pytest
from pytest import approx

from solver import Optimiser, parse_problem, solve_step
from solver.advice.pins import PinQuestion, solve_pinned
from solver.advice.pins.limits import Pin, checked_pin, pins_kept
from solver.award.recheck import breaches
from solver.method.cheapest import cheapest_lawful
from tests.solver.offers import TERMS, Oracle, tender_with
from tests.solver.test_near import Unproven
from tests.support import aspire

pytestmark = pytest.mark.parametrize("seed", range(12))


def mixed(seed):
    """The first tender from this seed that has a lawful award, and its least spend."""
    for attempt in range(seed, 10_000, 100):
        data = tender_with(random.Random(attempt).sample(TERMS, 3 + seed % 7), attempt)
        oracle = Oracle(data)
        if spends := [oracle.spend(x) for x in oracle.awards() if oracle.is_lawful(x)]:
            return data, min(spends)
    raise AssertionError("no tender has an award")


def test_the_search_ends_on_the_least_spend(seed, monkeypatch):
    monkeypatch.setattr("solver.solving.optimiser.MOST_INTEGERS_AT_ONCE", -1)
    monkeypatch.setattr("solver.solving.optimiser.MOSTLY_PACKAGES", 1)
    data, least = mixed(seed)
    found = cheapest_lawful(parse_problem(data), 60)
    assert (found.status, found.spend) == ("optimal", approx(least))


def test_the_order_of_the_file_does_not_decide(seed):
    data, _ = mixed(seed)
    awards = []
    for _ in range(2):
        award = cheapest_lawful(parse_problem(data), 60).point.award
        awards.append({order.key: order.needed for order in award})
        for table in ("items", "vendors", "bids", "packages"):
            data.get(table, []).reverse()
    assert awards[0] == approx(awards[1])


def test_a_step_near_another_award_is_lawful_and_nearly_as_good(seed):
    data, least = mixed(seed)
    tender = parse_problem(data)
    near = cheapest_lawful(tender, 60).point
    levels = {"spend": aspire(least), "quality": aspire(1.2 * near.values["quality"])}
    best = solve_step(Optimiser(tender), levels, 60)
    found = solve_step(Unproven(tender), levels, 60, near=near.award)
    assert breaches(tender, found.award) == []
    assert best.lambda_ - 0.002001 <= found.lambda_ <= best.lambda_ + 1e-6


def test_keeping_the_cheapest_award_keeps_its_spend(seed):
    data, least = mixed(seed)
    tender = parse_problem(data)
    pins = [checked_pin(tender, Pin(kind="keep"), cheapest_lawful(tender, 60).point.award)]
    found = solve_pinned(tender, PinQuestion(pins=pins), 60).point
    assert found.values["spend"] == approx(least) and pins_kept(tender, pins, found.award) == [True]
