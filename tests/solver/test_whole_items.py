"""The searches on a table of whole items, against HiGHS on the whole model."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from benchmarks.facilities import on_a_map, scattered
from benchmarks.generator import levels_for
from benchmarks.shapes import assignment
from solver import Optimiser
from solver.award.recheck import breaches
from solver.budget import Budget
from solver.method.payoff import own_goal
from solver.method.step import step_goal
from solver.solving import engine
from solver.solving.search.merits import Merits
from solver.solving.search.packing import Packer
from solver.solving.search.sieve import Sieve
from tests.solver.test_ceiling import structure_for
from tests.solver.test_step import NO_HURRY


def least_spend(tender):
    optimiser = Optimiser(tender)
    return optimiser, structure_for(optimiser, own_goal(optimiser, "spend"))


def solved(matrix):
    return engine.run(matrix, Budget(NO_HURRY))


def with_lineup(structure, used):
    x = np.zeros(len(structure.vendor))
    x[structure.switches] = used
    return structure.around(x)


@pytest.mark.parametrize("family", [scattered, on_a_map])
@pytest.mark.parametrize("seed", range(6))
def test_the_sieve_keeps_the_best_lineup_for_divisible_items(family, seed):
    tender = family(14, 40, 2.5, seed)
    _, structure = least_spend(tender)
    root = solved(structure.loose.relaxing())
    kept = Sieve(structure, root.duals).best_lineups(structure.used(root.x), Budget(NO_HURRY))
    values = [solved(with_lineup(structure, used).relaxing()).value for used in kept]
    assert min(values) > -np.inf, "every lineup can meet the demand"
    assert max(values) == approx(solved(structure.loose.relaxing(structure.in_line)).value)


def test_the_sieve_keeps_a_rule_on_the_number_of_vendors():
    tender = on_a_map(14, 40, 4, 1)
    rules = tender.rules.model_copy(update={"max_vendors": 3})
    _, structure = least_spend(tender.model_copy(update={"rules": rules}))
    root = solved(structure.loose.relaxing())
    kept = Sieve(structure, root.duals).best_lineups(structure.used(root.x), Budget(NO_HURRY))
    assert kept and all(used.sum() <= 3 for used in kept)


@pytest.mark.parametrize(("seed", "unlimited"), list(product(range(4), [False, True])))
def test_baskets_lead_from_a_poor_award_to_the_best_of_its_lineup(seed, unlimited):
    tender = scattered(6, 18, 1.1, seed)
    if unlimited:
        vendors = [tender.vendors[0].model_copy(update={"capacity": None}), *tender.vendors[1:]]
        tender = tender.model_copy(update={"vendors": vendors})
    optimiser, structure = least_spend(tender)
    matrix = with_lineup(structure, True)
    merits = Merits.at(structure, solved(matrix.relaxing()).duals)
    best = solved(matrix)
    poor = solved(structure.only(matrix, ~structure.lines_in(best.x) | (structure.line_item > 1)))
    packer = Packer(structure, np.random.default_rng(seed), {})
    found = solved(packer.combined(merits, poor.x, Budget(NO_HURRY)))
    assert poor.value < found.value == approx(best.value)
    assert breaches(tender, optimiser.checked(structure.scaled.outward(found.x)).award) == []


def test_the_packer_leaves_a_balance_between_players_to_the_solver():
    tender = assignment(4, 20, 1)
    optimiser = Optimiser(tender)
    step = step_goal(levels_for(tender, 1), optimiser.senses)
    for goal, suits in ((own_goal(optimiser, "spend"), True), (step, False)):
        structure = structure_for(optimiser, goal)
        merits = Merits.at(structure, solved(structure.loose.relaxing()).duals)
        assert Packer(structure, np.random.default_rng(0), {}).suits(merits) == suits
