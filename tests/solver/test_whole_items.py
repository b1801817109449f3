"""The searches on a table of whole items, against HiGHS on the whole model."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from benchmarks.facilities import on_a_map, scattered
from benchmarks.generator import levels_for
from benchmarks.shapes import assignment, conditional_offers, depots, points, whole_items
from solver import Optimiser
from solver.award.recheck import breaches
from solver.budget import Budget
from solver.method.payoff import own_goal
from solver.method.step import step_goal
from solver.solving import engine
from solver.solving.search.deals import effects_of, likely_deals
from solver.solving.search.merits import Merits
from solver.solving.search.packing import Packer
from solver.solving.search.sieve import Sieve
from solver.solving.search.trading import traded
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


TRADED = [
    (assignment, (4, 14)),
    (depots, (6, 14)),
    (whole_items, (8, 16)),
    (conditional_offers, (5, 20)),
    (points, (6, 36)),
]
"""Among these are lots, a ceiling on a share of the value, rebates and packages."""


def best_and_a_random_award(tender, seed, alone):
    """Both have the same vendors, rebates and packages."""
    optimiser = Optimiser(tender)
    step = step_goal(levels_for(tender, seed), optimiser.senses)
    structure = structure_for(optimiser, own_goal(optimiser, "spend") if alone else step)
    best = solved(structure.divisible)
    packages = structure.in_line & structure.packaged_lines[structure.line]
    matrix = structure.around(best.x).fixing(packages, best.x.round())
    luck = np.random.default_rng(seed).random(len(matrix.cost))
    x = solved(replace(matrix, cost=luck * structure.in_line)).x
    merits = Merits.at(structure, solved(matrix.relaxing()).duals)
    return merits, best, solved(structure.only(matrix, structure.lines_in(x)))


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize(("shape", "size"), TRADED)
def test_the_effects_of_a_deal_are_those_that_the_whole_model_gives(shape, size, alone):
    merits, _, start = best_and_a_random_award(shape(*size, 1), 1, alone)
    structure = merits.structure
    deals = likely_deals(merits, start.x, np.random.default_rng(0))
    players, level, of_deals = effects_of(deals, structure, start.x)
    assert len(deals.bundle) > len(deals.held) > 0
    for deal, given_up in enumerate(deals.held[deals.bundle]):
        after = level + of_deals[:, deal] - of_deals[:, given_up]
        lines = structure.lines_in(start.x) & (deals.of_line != given_up) | (deals.of_line == deal)
        found = solved(structure.only(structure.around(start.x), lines))
        assert (found.x is not None) == (after[players:] <= 1e-9).all()
        if found.x is not None:
            assert found.value - start.value == approx(after[:players].min(), abs=1e-5)


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize(("shape", "size"), TRADED)
@pytest.mark.slow
def test_trades_go_nine_tenths_of_the_way_from_a_random_award_to_the_best(shape, size, alone):
    way = left = 0
    for seed in range(4):
        merits, best, found = best_and_a_random_award(shape(*size, seed), seed, alone)
        way, random = way + best.value - found.value, np.random.default_rng(seed)
        for _ in range(4):
            before, won = found, traded(merits, found.x, random, Budget(NO_HURRY))
            found = solved(merits.structure.with_only(won, found.x))
            assert found.value >= before.value - 1e-6
        left += best.value - found.value
    assert left < way / 10
