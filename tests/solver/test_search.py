"""The search for large tenders, made to work on tiny ones whose answers are known."""

import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks.generator import generate, levels_for, spans_for
from benchmarks.plain import plain_run, plain_step
from benchmarks.shapes import SHAPES
from solver import Optimiser, parse_problem, solve_step
from solver.award.recheck import breaches
from solver.budget import Budget
from solver.method.payoff import own_goal
from solver.method.step import step_goal
from solver.solving import engine
from solver.solving.search.board import Board
from solver.solving.search.builder import Builder
from solver.solving.search.hurry import hurried
from solver.solving.search.merits import Merits
from solver.solving.search.packing import Packer
from solver.solving.search.rounding import Rounding
from solver.solving.search.scout import Scout
from solver.solving.search.sifting import sifted
from solver.solving.search.structure import Structure
from solver.solving.search.swaps import Swaps
from tests.solver import enumeration as brute
from tests.solver.test_ceiling import structure_for
from tests.solver.test_step import random_levels


@pytest.fixture(autouse=True)
def always_search(monkeypatch):
    monkeypatch.setattr("solver.solving.optimiser.MOST_INTEGERS_AT_ONCE", -1)


@pytest.mark.parametrize("seed", range(60))
def test_the_search_ends_on_the_enumerated_optimum_and_its_bounds_are_true(seed):
    data, levels, reports = brute.tiny_tender(seed), random_levels(seed), []
    floors = {k: level.value for k, level in levels.items() if level.kind == "guarantee"}
    points = [p for p in brute.lawful_values(data) if brute.at_least(p, floors)]
    result = solve_step(
        Optimiser(parse_problem(data)), levels, 60, lambda *state: reports.append(state)
    )
    assert result.status == ("optimal" if points else "infeasible")
    if points:
        optimum = max(brute.lambda_of(point, levels) for point in points)
        assert result.lambda_ == approx(optimum, abs=1e-6)
        assert result.efficient and not any(brute.dominates(p, result.values) for p in points)
        assert reports and all(bound is None or bound >= optimum - 1e-5 for _, bound in reports)


@pytest.mark.parametrize(("seed", "withdrawn"), [(1, None), (2, "spend"), (3, "delivery")])
@pytest.mark.slow
def test_the_search_agrees_with_the_textbook_model(seed, withdrawn):
    tender = generate(8, 5, seed)
    levels = levels_for(tender, seed, withdrawn)
    reached, _ = plain_step(tender, levels, "HiGHS", 60)
    assert solve_step(Optimiser(tender), levels, 60).lambda_ == approx(reached, abs=2e-6)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.slow
def test_every_shape_agrees_with_the_textbook_model(shape, monkeypatch):
    monkeypatch.setattr("solver.solving.search.structure.MANY_LINES", 0)
    monkeypatch.setattr("solver.solving.search.SLOW_DIVE", 0)
    monkeypatch.setattr("solver.solving.search.rounding.MANY_UNSETTLED", 1)
    monkeypatch.setattr("solver.solving.search.sifting._share", lambda structure, lines: 0.45)
    monkeypatch.setattr("solver.solving.search.sifting.CLOSE_CALLS", 5)
    size = {
        "lanes": (12, 14),
        "catalogue": (5, 6),
        "packaging": (5, 8),
        "shares": (9, 10),
        "assignment": (4, 12),
        "whole": (8, 14),
        "offers": (5, 20),
        "points": (6, 24),
    }
    tender = SHAPES[shape][0](*size.get(shape, (9, 4)), 3)
    levels = levels_for(tender, 3)
    ranges = spans_for(tender) if tender.shortfall == "range" else []
    plain = plain_run(tender, levels, "HiGHS", 120, ranges)
    result = solve_step(Optimiser(tender), levels, 120, ranges=ranges)
    assert plain.proven and result.status == "optimal"
    assert result.lambda_ == approx(plain.reached, abs=1e-5)


@pytest.mark.parametrize(
    ("shape", "size"),
    [
        ("panel", (40, 100)),
        ("catalogue", (6, 200)),
        ("machines", (18, 80)),
        ("packaging", (12, 80)),
    ],
)
def test_a_hurried_award_is_lawful_and_near_the_bound(shape, size, monkeypatch):
    def only_hurry(structure, budget, start, progress):
        swaps, board = Swaps(structure, budget), Board(budget, None)
        assert swaps.start()
        Builder(structure, board, 0).offer(hurried(swaps.merits, swaps.lineup().x, budget))
        bound = engine.run(structure.loose.relaxing(), budget).bound
        return replace(board.best, status="feasible", bound=bound)

    monkeypatch.setattr("solver.solving.optimiser.search", only_hurry)
    monkeypatch.setattr("solver.solving.search.sifting._share", lambda structure, lines: 0.45)
    tender = SHAPES[shape][0](*size, 3)
    optimiser = Optimiser(tender)
    found = optimiser.maximise(own_goal(optimiser, "spend"), 60)
    assert not breaches(tender, found.point.award)
    assert found.worth == approx(found.bound, rel=0.04)


@pytest.mark.parametrize("seed", range(5))
def test_the_packer_fills_capacities_that_leave_no_room(seed):
    """Each capacity is the sum of four demands, so there is one way to fit: at a price of 6."""
    rng, vendors = random.Random(seed), range(8)
    demands = [rng.randint(5, 35) for _ in range(32)]
    tender = parse_problem(
        {
            "format": 1,
            "name": "To the brim",
            "items": [
                {"name": f"i{i}", "demand": d, "max_vendors": 1} for i, d in enumerate(demands)
            ],
            "vendors": [{"name": f"v{v}", "capacity": sum(demands[v::8])} for v in vendors],
            "bids": [
                {
                    "vendor": f"v{v}",
                    "item": f"i{i}",
                    "price": 6 if i % 8 == v else rng.randint(1, 9),
                }
                for v in vendors
                for i in range(32)
            ],
            "objectives": [{"name": "spend", "kind": "spend"}],
        }
    )
    optimiser = Optimiser(tender)
    matrix = optimiser.model.matrix(own_goal(optimiser, "spend"))
    structure = Structure(matrix, optimiser.model.layout.grown_to(*matrix.shape))
    relaxed = engine.run(structure.loose.relaxing(), Budget(60))
    packer = Packer(structure, np.random.default_rng(seed), {})
    packed = packer.packed(Merits.at(structure, relaxed.duals), relaxed.x, Budget(60))
    found = optimiser.checked(structure.scaled.outward(engine.run(packed, Budget(60)).x))
    assert breaches(tender, found.award) == []
    assert found.values["spend"] < 0.6 * 6 * sum(demands)


@pytest.mark.slow
def test_a_sample_finds_the_rebates_that_the_first_lineup_misses():
    tender = SHAPES["catalogue"][0](6, 1000, 3)
    optimiser = Optimiser(tender)
    structure = structure_for(optimiser, step_goal(levels_for(tender, 3), optimiser.senses))
    board = Board(Budget(120), None, len(tender.vendors))
    swaps = Swaps(structure, board.budget)
    assert swaps.start()
    board.note(structure, swaps.lineup(), guide=swaps.merits)
    first = board.leader()
    Scout(structure, board).choose_rebates_on_a_sample()
    best_rebates = structure.around(first.relaxed, free_rebates=True)
    best = engine.run(best_rebates.relaxing(~structure.lineup_choices), board.budget)
    assert first.ceiling < board.leader().ceiling == approx(best.value, abs=0.5)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_packing_a_few_items_at_a_time_loses_less_than_rounding_them_all(seed):
    tender = SHAPES["packaging"][0](12, 80, seed)
    optimiser = Optimiser(tender)
    structure = structure_for(optimiser, step_goal(levels_for(tender, seed), optimiser.senses))
    board, at_once = Board(Budget(600), None, len(tender.vendors)), []
    relaxation = engine.Relaxation(structure.loose)
    Scout(structure, board).dive(relaxation, relaxation.solve(board.budget))
    lineup = board.leader()
    found = Rounding(structure, board, at_once.append).first_award(lineup, lineup.merits)
    assert 0 <= lineup.ceiling - found.value < (lineup.ceiling - at_once[0].value) * 2 / 3
    Builder(structure, board, 0).offer(found)
    assert not breaches(tender, optimiser.checked(board.best.x).award)


def test_sifting_takes_every_bid_when_the_likely_ones_allow_no_award(monkeypatch):
    """The merits put every item with one vendor, which cannot supply them all."""
    monkeypatch.setattr("solver.solving.search.sifting.CLOSE_CALLS", 0)
    tender = SHAPES["catalogue"][0](6, 40, 3)
    optimiser = Optimiser(tender)
    structure = structure_for(optimiser, own_goal(optimiser, "spend"))
    matrix, everyone = structure.coarse.relaxing(), np.ones(6, bool)
    whole = engine.run(matrix, Budget(60))
    merits = replace(Merits.at(structure, whole.duals), of_lines=-1.0 * structure.line_vendor)
    likely = structure.only(matrix, merits.contenders(everyone, 0))
    assert engine.run(likely, Budget(60)).status == "infeasible"

    found = sifted(matrix, merits, everyone, False, Budget(60))
    assert found.value == approx(whole.value) and found.duals is not None
