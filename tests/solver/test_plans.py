"""The search for plans over periods, against a published plan and against proven optima."""

import math
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from benchmarks.generator import levels_for
from benchmarks.plans.shapes import SHAPES, generate
from solver import Optimiser, parse_problem, read_problem
from solver.award.recheck import breaches
from solver.budget import Budget
from solver.method.payoff import own_goal
from solver.method.step import step_goal
from solver.model import MAGNIFY
from solver.solving import engine, plans
from solver.solving.plans.market import Market
from solver.solving.plans.one_item import proven_plan
from solver.solving.plans.planner import Planner
from solver.solving.plans.schedules import Scheduler
from solver.solving.plans.settings import OneItem
from solver.solving.plans.tables import Windows
from solver.solving.search.board import Board
from tests.solver.test_periods import WAGNER_WHITIN, random_plan

AMPLE_SECONDS = 120


def market_of(optimiser, goal):
    matrix = optimiser.model.matrix(goal)
    return Market(matrix, optimiser.model.layout.grown_to(*matrix.shape))


def planned(optimiser, goal, tries=2):
    """The planner's award and bound, with no help from HiGHS on the whole model."""
    market, board = market_of(optimiser, goal), Board(Budget(AMPLE_SECONDS), None)
    with ThreadPoolExecutor(1) as beside:
        Planner(market, board, beside).run(tries)
    if board.best.x is None:
        return None, board.bound / MAGNIFY
    point = optimiser.checked(engine.polish(market.exact, board.best.x))
    assert point, "the award failed the recheck"
    return point, board.bound / MAGNIFY


def test_the_planner_finds_and_bounds_wagner_and_whitins_plan():
    optimiser = Optimiser(read_problem(WAGNER_WHITIN))
    [name] = optimiser.senses
    goal = own_goal(optimiser, name)
    point, bound = planned(optimiser, goal)
    assert point.values[name] == approx(1494)
    assert goal.worth({name: 1494.001}) <= bound <= goal.worth({name: 1480})


@pytest.mark.parametrize("seed", range(30))
def test_no_plan_of_a_tiny_tender_beats_the_bound(seed):
    optimiser = Optimiser(parse_problem(random_plan(seed)))
    goal = own_goal(optimiser, "spend")
    best = optimiser.maximise(goal, AMPLE_SECONDS)
    point, bound = planned(optimiser, goal)
    if best.status == "infeasible":
        assert point is None
    else:
        assert best.status == "optimal" and best.worth <= bound + 1e-9


def with_odd_terms(data, rng):
    """One or two of the terms that the benchmark's tenders lack."""
    items, vendors, bids = data["items"], data["vendors"], data["bids"]
    rules = data.setdefault("rules", {})

    def change(entries, **keys):
        for entry in entries:
            entry |= keys

    changes = [
        lambda: items[0].pop("stock"),
        lambda: items[1]["stock"].update(opening=sum(items[1]["demand"]) + 5, most=10**5),
        lambda: items[2]["stock"].update(closing=20),
        lambda: change(items[:2], lot="Lot"),
        lambda: change(items[2:], surplus=0.2),
        lambda: change(vendors[:2], order_cost=0),
        lambda: change(bids[::2], breaks=[]),
        lambda: change(bids[::3], fixed_cost=200),
        lambda: change(bids[1::2], break_kind="incremental"),
        lambda: change(bids[:3], max_quantity=[60] * len(data["periods"])),
        lambda: change(vendors, rebates=[{"from": 9000, "percent": 4, "each_period": True}]),
        lambda: bids[0]["price"].__setitem__(1, None),
        lambda: bids.append(bids[0] | {"label": "Other", "transport": 0.1}),
        lambda: rules.update(splitting="tidy"),
        lambda: rules.update(
            limits=[{"of": "value", "each": ["vendor"], "share": True, "at_most": 0.6}]
        ),
    ]
    for apply in rng.sample(changes, rng.randint(1, 2)):
        apply()
    return data


def small_step(seed):
    rng = random.Random(seed)
    usual = generate(list(SHAPES)[seed % len(SHAPES)], 3, 4, 4, seed)
    tender = parse_problem(with_odd_terms(usual.to_json(), rng))
    levels = levels_for(usual, seed, withdrawn="quality" if seed % 5 == 4 else None)
    return Optimiser(tender), step_goal(levels, tender.senses)


@pytest.mark.parametrize("seed", range(12))
def test_highs_on_the_whole_model_is_neither_far_ahead_nor_beyond_the_bound(seed):
    optimiser, goal = small_step(seed)
    whole = engine.run(optimiser.model.matrix(goal), Budget(AMPLE_SECONDS), mip_max_nodes=20)
    point, bound = planned(optimiser, goal)
    if whole.status == "infeasible":
        assert point is None
        return
    assert whole.value / MAGNIFY <= bound + 1e-9
    assert optimiser.admits(goal, point)
    assert goal.worth(point.values) > whole.value / MAGNIFY - 0.02


@pytest.mark.slow
@pytest.mark.parametrize("splitting", ["tidy", "none"])
def test_plans_keep_the_splitting_where_capacities_are_tight(splitting):
    data = generate("capacities and room", 5, 8, 6, seed=5).to_json()
    tender = parse_problem(data | {"rules": {"splitting": splitting}})
    optimiser = Optimiser(tender)
    goal = step_goal(levels_for(tender, 5), tender.senses)
    point, bound = planned(optimiser, goal)
    assert bound - 0.05 < goal.worth(point.values) <= bound


@pytest.mark.parametrize("seed", range(6))
def test_one_more_order_is_worth_what_solving_again_with_it_gives(seed):
    optimiser = Optimiser(generate(list(SHAPES)[seed % len(SHAPES)], 3, 4, 5, seed))
    market = market_of(optimiser, own_goal(optimiser, "spend"))
    scheduler = Scheduler(market, market.plan.tiers)
    gains = market.gains(market.shared, np.zeros(len(market.shared.row_low)), scheduler.tiers)
    placed = np.zeros_like(scheduler.offered)
    placed[:, 0] = True
    so_far = list(scheduler.forwards(placed, gains))
    to_come = list(scheduler.backwards(placed, gains))[::-1]
    without = (so_far[0] + to_come[0]).max(axis=0)
    before = scheduler.best_plans(placed, gains).gains.sum()
    for period in range(market.periods):
        with_it = scheduler.with_order(period, 1, so_far[period], to_come[period], gains)
        wider = placed.copy()
        wider[period, 1] = True
        solved = scheduler.best_plans(wider, gains)
        gained = scheduler.total(np.maximum(without, with_it)) - scheduler.total(without)
        assert gained == approx(solved.gains.sum() - before, abs=1e-6)
        assert solved.gains.sum() == approx(gains.columns @ solved.x)


def one_item(seed):
    rng = random.Random(seed)
    data = generate("orders and breaks", rng.randint(1, 3), 1, 5, seed).to_json()
    [item] = data["items"]
    item["stock"] |= rng.choice([{}, {"opening": 70}, {"closing": 40.5}, {"most": 150}])
    for bid in data["bids"]:
        terms = [{}, {"min_quantity": 80}, {"break_kind": "incremental"}, {"pack": 0.5}]
        bid |= rng.choice([*terms, {"max_quantity": [max(item["demand"]) + 41] * 5}])
    return data


@pytest.mark.parametrize("seed", range(25))
def test_a_single_items_proof_agrees_with_highs(seed, monkeypatch):
    monkeypatch.setattr(OneItem, "FEWEST_PERIODS", 1)
    optimiser = Optimiser(parse_problem(one_item(seed)))
    matrix = optimiser.model.matrix(own_goal(optimiser, "spend"))
    whole = engine.run(matrix, Budget(AMPLE_SECONDS))
    proven = proven_plan(matrix, optimiser.model.layout, Budget(AMPLE_SECONDS))
    assert whole.status == "optimal" and proven.bound == approx(whole.value, abs=0.005)


@pytest.mark.parametrize(
    "terms", [{"capacity": 100}, {"fixed_cost": 500}, {"rebates": [{"from": 900, "percent": 30}]}]
)
@pytest.mark.parametrize("seed", range(4))
def test_a_single_item_gets_no_false_proof_where_periods_are_tied(seed, terms, monkeypatch):
    monkeypatch.setattr(OneItem, "FEWEST_PERIODS", 1)
    data = generate("orders and breaks", 2, 1, 5, seed).to_json()
    data["vendors"][seed % 2] |= terms
    optimiser = Optimiser(parse_problem(data))
    matrix = optimiser.model.matrix(own_goal(optimiser, "spend"))
    whole = engine.run(matrix, Budget(AMPLE_SECONDS))
    proven = proven_plan(matrix, optimiser.model.layout, Budget(AMPLE_SECONDS))
    assert proven is None or proven.value == approx(whole.value, abs=0.005)


def test_a_year_of_weeks_with_three_vendors_breaks_is_proven():
    optimiser = Optimiser(generate("orders and breaks", 3, 1, 52, seed=1))
    matrix = optimiser.model.matrix(own_goal(optimiser, "spend"))
    proven = proven_plan(matrix, optimiser.model.layout, Budget(AMPLE_SECONDS))
    assert optimiser.checked(engine.polish(matrix, proven.x))


def test_the_largest_in_each_window():
    rng = np.random.default_rng(0)
    table, (first, last) = rng.normal(size=(21, 7)), rng.integers(21, size=(2, 21, 7))
    found = Windows(first, last).largest(table)
    for (row, column), value in np.ndenumerate(found):
        run = table[first[row, column] : last[row, column] + 1, column]
        assert value == max(run, default=-math.inf)


@pytest.mark.slow
def test_a_large_step_is_planned_and_comes_with_a_close_bound(monkeypatch):
    monkeypatch.setattr(plans, "TIERS_A_SECOND", 0)
    monkeypatch.setattr(Planner, "run", lambda self, run=Planner.run: run(self, 1))
    tender = generate("orders and breaks", 6, 15, 12, seed=1)
    result = Optimiser(tender).maximise(
        step_goal(levels_for(tender, 1), tender.senses), AMPLE_SECONDS
    )
    assert result.status == "feasible" and not breaches(tender, result.point.award)
    assert result.worth < result.bound < result.worth + 0.006


@pytest.mark.slow
def test_a_large_tender_without_any_plan_is_shown_to_be_impossible(monkeypatch):
    monkeypatch.setattr(plans, "TIERS_A_SECOND", 0)
    data = generate("orders and breaks", 6, 15, 12, seed=1).to_json()
    for vendor in data["vendors"]:
        vendor["capacity"] = [1] * 12
    optimiser = Optimiser(parse_problem(data))
    assert optimiser.maximise(own_goal(optimiser, "spend"), AMPLE_SECONDS).status == "infeasible"
