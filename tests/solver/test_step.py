import random

import pytest
from pytest import approx

from solver import InputError, Optimiser, parse_problem, payoff_table, read_problem, solve_step
from solver.award import Order
from solver.award.recheck import breaches
from solver.award.worth import Evaluator
from solver.errors import SolverError
from solver.method.step import step_goal
from tests.solver import enumeration as brute
from tests.support import BAKERY, CASES, PAPER_STEPS, aspire, by_vendor, guarantee, optimiser_for

NO_HURRY = 3_600
"""Seconds, for a solve that ends by itself: at its first award, or with a proof."""


def random_levels(seed):
    rng = random.Random(seed)
    return {
        "spend": aspire(rng.randint(40, 110)),
        "quality": rng.choice([aspire, aspire, guarantee])(rng.randint(25, 70)),
        "delay": rng.choice([aspire, guarantee])(rng.choice([-8, 5, 20, 45])),
    }


@pytest.mark.parametrize("seed", range(150))
def test_a_step_agrees_with_enumeration(seed):
    data, levels = brute.tiny_tender(seed), random_levels(seed)
    floors = {k: level.value for k, level in levels.items() if level.kind == "guarantee"}
    points = [p for p in brute.lawful_values(data) if brute.at_least(p, floors)]
    result = solve_step(Optimiser(parse_problem(data)), levels, 60)
    assert result.status == ("optimal" if points else "infeasible")
    if points:
        x = {(order.vendor, order.item): order.quantity for order in result.award}
        assert brute.is_lawful(data, x)
        assert result.values == approx(brute.worth(data, x))
        assert result.lambda_ == approx(max(brute.lambda_of(p, levels) for p in points), abs=1e-6)
        assert result.efficient
        assert not any(brute.dominates(point, result.values) for point in points)


@pytest.mark.parametrize("seed", range(40))
def test_divisible_goods_do_at_least_as_well_as_any_half_units(seed):
    data = brute.tiny_tender(seed, whole=False)
    levels = {k: aspire(level.value) for k, level in random_levels(seed).items()}
    points = brute.lawful_values(data, grain=2)
    result = solve_step(Optimiser(parse_problem(data)), levels, 60)
    assert result.status == "optimal" or not points
    assert all(result.lambda_ >= brute.lambda_of(point, levels) - 1e-6 for point in points)
    assert not any(brute.dominates(point, result.values) for point in points)


@pytest.mark.parametrize("seed", range(30))
def test_the_recheck_agrees_with_enumeration(seed):
    data = brute.tiny_tender(seed, whole=False)
    tender = parse_problem(data)
    splits = brute.every_split(data, grain=2)
    for x in random.Random(seed).sample(splits, min(200, len(splits))):
        award = [Order(vendor=v, item=i, quantity=q) for (v, i), q in x.items()]
        assert (not breaches(tender, award)) == brute.is_lawful(data, x)
        assert Evaluator(tender).values(award) == approx(brute.worth(data, x))


@pytest.mark.parametrize("seed", brute.feasible_seeds(20))
def test_payoff_rows_are_best_and_efficient(seed):
    data = brute.tiny_tender(seed)
    points = brute.lawful_values(data)
    for row in payoff_table(Optimiser(parse_problem(data))).rows:
        assert row.values[row.objective] == approx(brute.best(points, row.objective))
        assert not any(brute.dominates(point, row.values) for point in points)


def test_the_price_before_a_break_cannot_earn_a_rebate():
    bid = {"vendor": "A", "item": "x", "price": 10, "breaks": [{"from": 100, "price": 9}]}
    data = {
        "format": 1,
        "name": "Edge",
        "items": [{"name": "x", "demand": 100}],
        "vendors": [
            {"name": "A", "rebates": [{"from": 950, "percent": 50}]},
            {"name": "B", "min_quantity": 100},
        ],
        "bids": [bid, {"vendor": "B", "item": "x", "price": 8}],
        "objectives": [{"name": "spend", "kind": "spend"}],
    }
    table = payoff_table(Optimiser(parse_problem(data)))
    assert (table.status, by_vendor(table.rows[0].award)) == ("optimal", {"B": 100})


def test_one_unit_of_a_huge_demand_pays_its_fixed_cost():
    data = {
        "format": 1,
        "name": "Leak",
        "items": [{"name": "x", "demand": 50_000_000}],
        "vendors": [
            {"name": "A", "capacity": 49_999_999},
            {"name": "B", "fixed_cost": 1e6},
            {"name": "C", "fixed_cost": 5e5},
        ],
        "bids": [{"vendor": v, "item": "x", "price": p} for v, p in [("A", 1), ("B", 2), ("C", 3)]],
        "objectives": [{"name": "spend", "kind": "spend"}],
    }
    table = payoff_table(Optimiser(parse_problem(data)))
    assert (table.status, by_vendor(table.rows[0].award)) == ("optimal", {"A": 49_999_999, "C": 1})


def test_when_everyone_has_withdrawn_there_is_no_lambda():
    levels = {"cost": guarantee(1000), "quality": guarantee(0), "reliability": guarantee(1000)}
    result = solve_step(optimiser_for(BAKERY), levels)
    assert (result.status, result.lambda_, result.efficient) == ("optimal", None, True)
    assert result.indicators["quality"] is None
    assert result.indicators["cost"] == approx(result.values["cost"] / 1000)


def test_bad_levels_are_all_named():
    with pytest.raises(InputError) as caught:
        solve_step(
            optimiser_for(BAKERY),
            {"cost": aspire(0), "qualty": aspire(1), "reliability": aspire(1)},
        )
    assert "did you mean “quality”" in str(caught.value)
    assert "cost: an aspiration of 0" in str(caught.value)
    assert "quality: needs an aspiration" in str(caught.value)


@pytest.mark.parametrize("integer", [True, False])
def test_an_unbounded_program_is_called_so(integer):
    data = {
        "format": 1,
        "name": "Open",
        "variables": [{"name": "x", "integer": integer}],
        "objectives": [{"name": "z", "kind": "linear", "sense": "max", "terms": {"x": 1}}],
    }
    assert solve_step(Optimiser(parse_problem(data)), {"z": aspire(5)}).status == "unbounded"


@pytest.mark.slow
def test_a_solve_cut_short_is_not_called_optimal():
    levels = {"spend": aspire(5040000), "quality": aspire(15460000), "delivery": aspire(157000)}
    optimiser = optimiser_for(CASES / "tender-large.json")
    assert solve_step(optimiser, levels, 0).status == "timeout"
    first = optimiser.first_award(step_goal(levels, optimiser.senses), NO_HURRY)
    result = solve_step(optimiser, levels, 0)
    assert (result.status, result.efficient) == ("feasible", False)
    assert breaches(optimiser.problem, result.award) == []
    # An award with λ = 0.9467 is known, so no true bound lies below it.
    assert result.bound >= 0.9467 and (first.bound is None or first.bound >= 0.9467)
    assert first.status == "feasible" and first.worth <= result.lambda_ + 1e-9


def test_the_same_levels_give_the_same_award_whatever_came_before():
    fresh = solve_step(optimiser_for(BAKERY), PAPER_STEPS[2])
    used = optimiser_for(BAKERY)
    payoff_table(used)
    assert [solve_step(used, levels) for levels in PAPER_STEPS][-1].award == fresh.award


def test_an_award_that_fails_the_recheck_is_never_returned(monkeypatch):
    monkeypatch.setattr("solver.model.tender.tidy", lambda quantity: quantity * 0.9)
    with pytest.raises(SolverError, match="recheck"):
        solve_step(optimiser_for(BAKERY), PAPER_STEPS[0])


@pytest.mark.slow
def test_a_placeholder_price_does_not_blunt_the_others_or_is_refused():
    data = read_problem(CASES / "tender-small.json").to_json()
    data["vendors"].append({"name": "Z", "values": {"On time": 0.9}})
    data["bids"].append({"vendor": "Z", "item": "Item 1", "price": 3e6, "values": {"Quality": 70}})
    levels = {"spend": guarantee(590000), "quality": aspire(1340000), "delivery": aspire(14350)}
    assert solve_step(Optimiser(parse_problem(data)), levels, NO_HURRY).lambda_ == approx(
        0.938907, abs=1e-6
    )
    data["bids"][-1]["price"] = 99_999_999
    with pytest.raises(InputError, match="over 100,000 times the usual"):
        parse_problem(data)


@pytest.mark.slow
def test_a_medium_tender_in_whole_units_gets_a_lawful_award():
    data = read_problem(CASES / "tender-medium.json").to_json()
    data["items"] = [item | {"whole_units": True} for item in data["items"]]
    levels = {"spend": aspire(1250000), "quality": aspire(3965000), "delivery": aspire(41900)}
    optimiser = Optimiser(parse_problem(data))
    award = optimiser.first_award(step_goal(levels, optimiser.senses), NO_HURRY).point.award
    assert breaches(optimiser.problem, award) == []
    assert not any(order.quantity % 1 for order in award)
