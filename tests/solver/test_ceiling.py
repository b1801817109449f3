"""The bound by arithmetic, against optima that HiGHS proves and other tests enumerate."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.generator import levels_for
from benchmarks.shapes import SHAPES
from solver import Optimiser, parse_problem, payoff_table, solve_step
from solver.budget import Budget
from solver.method.payoff import own_goal
from solver.method.step import step_goal
from solver.method.verdicts import certainty
from solver.model import MAGNIFY
from solver.model.goal import Goal
from solver.solving import engine
from solver.solving.engine import Solution
from solver.solving.search.ceiling import ceiling
from solver.solving.search.structure import Structure
from solver.solving.search.swaps import Swaps
from tests.solver import enumeration as brute
from tests.solver import offers, terms
from tests.solver.test_periods import random_plan
from tests.solver.test_step import random_levels
from tests.support import aspire

TENDERS = {
    "whole": brute.tiny_tender,
    "divisible": lambda seed: brute.tiny_tender(seed, whole=False),
    "terms": lambda seed: terms.tender_with(terms.TERMS[seed % 4 :: 4], seed),
    "offers": lambda seed: offers.tender_with(offers.TERMS[seed % 2 :: 2], seed),
    "periods": random_plan,
}


def structure_for(optimiser, goal):
    matrix = optimiser.model.matrix(goal)
    return Structure(matrix, optimiser.model.layout.grown_to(*matrix.shape))


def goals_around(optimiser, values):
    """One of each kind: a player's own, a step's, one with a floor, a sum, and several terms."""
    first, *others = optimiser.senses
    step = step_goal({k: aspire(z or 1) for k, z in values.items()}, optimiser.senses)
    return [
        own_goal(optimiser, first),
        step,
        Goal(step.terms, {k: values[k] for k in others[-1:]}),
        optimiser.model.efficiency(values),
        Goal([*step.terms, *own_goal(optimiser, first).terms]),
    ]


@pytest.mark.parametrize("kind", TENDERS)
@pytest.mark.parametrize("seed", range(12))
def test_no_prices_give_a_bound_below_the_optimum(kind, seed):
    optimiser = Optimiser(parse_problem(TENDERS[kind](seed)))
    lawful, random = optimiser.maximise(Goal(), 60).point, np.random.default_rng(seed)
    for goal in goals_around(optimiser, lawful.values) if lawful else []:
        best, structure = optimiser.maximise(goal, 60), structure_for(optimiser, goal)
        duals = engine.run(structure.divisible.relaxing(), Budget(60)).duals
        nearby = [duals * random.uniform(0.8, 1.2, len(duals)) for _ in range(3)]
        assert best.status == "optimal"
        for prices in (None, duals, *nearby, random.normal(size=len(duals))):
            assert best.worth - 1e-7 <= ceiling(structure, prices) / MAGNIFY < np.inf


@pytest.mark.parametrize(
    "shape", ["panel", "assignment", "catalogue", "shares", "machines", "points"]
)
def test_at_a_relaxations_prices_it_is_near_that_relaxation(shape):
    tender = SHAPES[shape][0](9, 42, 1)
    optimiser = Optimiser(tender)
    structure = structure_for(optimiser, step_goal(levels_for(tender, 1), optimiser.senses))
    unlinked = engine.run(Swaps(structure, Budget(60)).unlinked, Budget(60))
    assert ceiling(structure, unlinked.duals) == approx(unlinked.value, abs=0.01 * MAGNIFY)


@pytest.mark.parametrize("seed", brute.feasible_seeds(10))
def test_awards_have_true_bounds_though_the_solver_gave_none(seed, monkeypatch):
    data = brute.tiny_tender(seed)
    levels = {k: aspire(level.value) for k, level in random_levels(seed).items()}
    points, optimiser = brute.lawful_values(data), Optimiser(parse_problem(data))
    optimiser.maximise(Goal(), 60)
    monkeypatch.setattr(Optimiser, "_solve", lambda *_: Solution("timeout"))
    result = solve_step(optimiser, levels, 60)
    assert result.bound >= max(brute.lambda_of(point, levels) for point in points) - 1e-9
    assert "not proven" not in certainty(result)
    for span in payoff_table(optimiser).objectives:
        assert brute.SIGNS[span.name] * (span.ceiling - brute.best(points, span.name)) >= -1e-9
