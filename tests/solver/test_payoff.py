"""The payoff table when time is short. A stand-in decides what each solve finds, not the clock."""

import json

import pytest
from pytest import approx

from solver import InputError, Optimiser, parse_problem, payoff_table, solve_step
from solver.award import Order
from solver.method.payoff import Payoff, Span, own_goal, with_finds
from solver.solving.optimiser import GoalResult, judged
from tests.support import CASES, ROOT, aspire, optimiser_for

OFFERS = {"Cheap": (10, 60, 9), "Fair": (12, 75, 7), "Quick": (15, 85, 2), "Fine": (20, 90, 8)}
TENDER = parse_problem(
    {
        "format": 1,
        "name": "Four offers",
        "shortfall": "range",
        "items": [{"name": "Crate", "demand": 100, "max_vendors": 1}],
        "vendors": [{"name": name} for name in OFFERS],
        "bids": [
            {"vendor": name, "item": "Crate", "price": price, "values": {"q": q, "days": days}}
            for name, (price, q, days) in OFFERS.items()
        ],
        "objectives": [
            {"name": "quality", "kind": "average", "of": "q", "sense": "max"},
            {"name": "spend", "kind": "spend"},
            {"name": "days", "kind": "average", "of": "days", "sense": "min"},
        ],
    }
)


def all_from(vendor):
    return [Order(vendor=vendor, item="Crate", quantity=100)]


class Hurried(Optimiser):
    """Its first tries at the best quality find only what `finds` says: a vendor, or nothing."""

    def __init__(self, *finds, bound=None):
        super().__init__(TENDER)
        self.finds, self.bound, self.seconds = list(finds), bound, []

    def maximise(self, goal, seconds, progress=None, start=None):
        if goal.floors and start:  # The efficiency stage gets nowhere either.
            return judged(goal, start, None)
        self.seconds.append(seconds)
        if goal != own_goal(self, "quality") or not self.finds:
            return super().maximise(goal, seconds, progress, start)
        if (vendor := self.finds.pop(0)) is None:
            return GoalResult("timeout")
        bound = self.bound and goal.worth({"quality": self.bound})
        return judged(goal, self.remember(all_from(vendor)), bound)


def test_a_row_gains_from_the_awards_of_later_rows_and_is_marked_unproven():
    table = payoff_table(Hurried("Fair", "Fair", bound=95), 60)
    quality, spend, days = table.objectives
    assert (quality.best, quality.worst, quality.bound) == approx((85, 60, 95))
    assert [span["proven"] for span in table.to_json()["objectives"]] == [False, True, True]
    assert (spend.best, spend.worst, days.best, days.worst) == approx((1000, 1500, 2, 9))


def test_time_that_other_rows_leave_goes_to_the_unproven_one():
    optimiser = Hurried("Fair")
    quality = payoff_table(optimiser, 60).objectives[0]
    assert (quality.best, quality.proven) == (approx(90), True)
    assert optimiser.seconds[0] < 20 < optimiser.seconds[-1]


def test_a_row_that_found_nothing_at_first_leaves_the_others_their_own_awards():
    table = payoff_table(Hurried(None), 60)
    assert [row.award for row in table.rows] == [all_from(v) for v in ("Fine", "Cheap", "Quick")]


def test_a_later_find_widens_the_range():
    optimiser = Hurried("Fair", "Fair")
    table = payoff_table(optimiser, 60)
    optimiser.remember(all_from("Fine"))
    quality, spend, _ = with_finds(optimiser, table).objectives
    assert (quality.best, spend.worst) == approx((90, 2000))


def test_only_a_bound_can_refuse_a_level_beyond_an_unproven_best():
    def step(quality, **known):
        ranges = [
            Span(name="quality", best=75, worst=60, **known),
            Span(name="spend", best=1000, worst=2000),
            Span(name="days", best=2, worst=9),
        ]
        levels = {"quality": aspire(quality), "spend": aspire(2000), "days": aspire(9)}
        return solve_step(Optimiser(TENDER), levels, ranges=ranges)

    assert step(90, proven=False).award == all_from("Fine")
    assert step(90, proven=False, bound=92).award == all_from("Fine")
    with pytest.raises(InputError, match="the best found is 75, and none can be better than 92"):
        step(93, proven=False, bound=92)
    with pytest.raises(InputError, match="the best that any award gives, 75"):
        step(90)


def test_a_released_table_is_as_proven_as_its_rows():
    record = json.loads((ROOT / "tests" / "released" / "record-2.json").read_text())
    stored = record["versions"][0]["preparation"]["payoff"]
    stored["rows"][1]["proven"] = False
    table = Payoff.model_validate(stored)
    assert [span.proven for span in table.objectives] == [row["proven"] for row in stored["rows"]]


@pytest.mark.slow
def test_the_search_reaches_a_known_best_under_shares_of_the_value():
    optimiser = optimiser_for(CASES / "awards" / "best-unproven.json")
    goal = own_goal(optimiser, "avg")
    known = json.loads((CASES / "awards" / "best-unproven-award.json").read_text())
    best = Optimiser(optimiser.problem).remember([Order(**line) for line in known]).values["avg"]
    found = optimiser.first_award(goal, 120, worth=goal.worth({"avg": 0.991 * best}))
    assert found.point.values["avg"] >= 0.99 * best
    assert found.bound is None or found.bound >= goal.worth({"avg": best})
