"""A step that is not proven stays near the last award."""

from dataclasses import replace

import pytest
from pytest import approx

from solver import Optimiser, parse_problem, solve_step
from solver.award import Order
from solver.award.recheck import breaches
from solver.method.verdicts import award_notes
from tests.support import aspire

ITEMS = [f"part {number}" for number in range(10)]
SAVINGS = dict(zip(ITEMS, [0.3, 0.2, *[0.01] * 8], strict=True))
TENDER = parse_problem(
    {
        "format": 1,
        "name": "Near",
        "items": [{"name": name, "demand": 10, "max_vendors": 1} for name in ITEMS],
        "vendors": [{"name": "Old"}, {"name": "New"}],
        "bids": [{"vendor": "Old", "item": name, "price": 10} for name in ITEMS]
        + [{"vendor": "New", "item": name, "price": 10 - less} for name, less in SAVINGS.items()],
        "objectives": [{"name": "spend", "kind": "spend"}],
    }
)
"""All from Old costs 1,000. New saves 3 on the first part, 2 on the next and 0.1 on each other."""


class Unproven(Optimiser):
    """Finds the best, and fails to prove it."""

    def maximise(self, goal, seconds, progress=None, start=None):
        found = super().maximise(goal, seconds, progress, start)
        return replace(found, status="feasible", bound=found.worth + 0.01)


def award(*from_new):
    return [Order(vendor="New" if i in from_new else "Old", item=i, quantity=10) for i in ITEMS]


def from_new(result):
    return [order.item for order in result.award if order.vendor == "New"]


def step(near, level=990, optimiser=Unproven):
    return solve_step(optimiser(TENDER), {"spend": aspire(level)}, 60, near=near)


def test_the_fewest_lines_move_for_at_most_the_price_in_lambda():
    best, result = step(None), step(award())
    assert (from_new(best), from_new(result)) == (ITEMS, ITEMS[:2])
    assert best.lambda_ - 0.002 <= result.lambda_ < best.lambda_ <= result.bound
    assert (result.status, result.efficient) == ("feasible", False)
    assert "kept close to the last one" in award_notes(result)[0]


def test_an_award_that_is_good_enough_stays_as_it_is():
    near = award(*ITEMS[:3])
    assert step(near).award == near


def test_a_proven_optimum_is_never_given_up():
    result = step(award(*ITEMS[:3]), optimiser=Optimiser)
    assert (result.status, from_new(result), award_notes(result)) == ("optimal", ITEMS, [])


def test_levels_that_can_be_met_are_met():
    result = step(award(*ITEMS[:2]), level=994.7)
    assert result.lambda_ == approx(1, abs=1e-7) and len(from_new(result)) == 5


@pytest.mark.parametrize("stray", [[], [Order(vendor="Gone", item=ITEMS[0], quantity=10)]])
def test_an_award_that_a_revision_made_unlawful_still_guides(stray):
    result = step([*stray, *award()[1:]])
    assert (from_new(result), breaches(TENDER, result.award)) == (ITEMS[:2], [])
