"""Each piece of advice is checked against enumeration, and by following it."""

import math
from itertools import combinations

import pytest
from pytest import approx

from solver import Optimiser, parse_problem, payoff_table, solve_step
from solver.advice.concessions import price_concessions
from solver.advice.deadlock import explain_deadlock
from solver.advice.fair import fair_points
from solver.advice.frontier import frontier
from solver.advice.levels import attainable_values, levels_at
from solver.advice.standing import standing
from solver.advice.why_not import why_not
from tests.solver import enumeration as brute
from tests.support import BAKERY, PAPER_STEPS, aspire, by_vendor, guarantee, optimiser_for


class Case:
    def __init__(self, seed):
        self.data = brute.tiny_tender(seed)
        self.tender = parse_problem(self.data)
        self.optimiser = Optimiser(self.tender)
        self.payoff = payoff_table(self.optimiser)
        self.points = brute.lawful_values(self.data)
        self.levels = {
            s.name: aspire(0.9 * s.best + 0.1 * s.worst or 1) for s in self.payoff.objectives
        }

    def follow(self, levels):
        return solve_step(Optimiser(self.tender), levels)

    def shares(self, values):
        return [span.share(values[span.name]) for span in self.payoff.objectives]


@pytest.fixture(params=brute.feasible_seeds(25))
def seed(request):
    return request.param


@pytest.fixture
def case(seed):
    return Case(seed)


def test_concessions_are_the_least_and_lead_where_they_say(case):
    result = case.follow(case.levels)
    found = price_concessions(case.optimiser, case.payoff, case.levels, result, 60).appeals
    assert {a.player for a in found} == {k for k, x in result.indicators.items() if x < 1 - 1e-6}
    for appeal in found:
        wish, others = {appeal.player: appeal.level}, set(brute.SIGNS) - {appeal.player}
        least = {}
        for giver in others:
            held = {k: result.values[k] for k in others - {giver}} | wish
            if reachable := [p for p in case.points if brute.at_least(p, held)]:
                least[giver] = brute.best(reachable, giver)
        assert appeal.joint == (not least)
        if least:
            assert {k: z for c in appeal.concessions for k, z in c.accepts.items()} == approx(
                least, abs=0.011
            )
        elif not any(span.tied for span in case.payoff.objectives):
            now = dict(zip(brute.SIGNS, case.shares(result.values), strict=True))
            losses = [
                max(now[k] - case.payoff.ranges[k].share(p[k]) for k in others)
                for p in case.points
                if brute.at_least(p, wish)
            ]
            assert [c.cost for c in appeal.concessions] == approx(sorted(losses)[:1], abs=1e-6)
        for concession in appeal.concessions:
            promised = result.values | wish | concession.accepts
            assert brute.at_least(case.follow(concession.levels).values, promised)


def test_fair_points_match_enumeration_and_can_be_reached(case):
    fair = fair_points(case.optimiser, case.payoff)
    worst = {span.name: span.worst for span in case.payoff.objectives}
    shares = [case.shares(p) for p in case.points if brute.at_least(p, worst)]
    assert min(case.shares(fair.equal_share.values)) == approx(max(map(min, shares)), abs=1e-6)
    assert math.prod(case.shares(fair.nash.values)) == approx(
        max(map(math.prod, shares)), rel=1e-3, abs=1e-9
    )
    for point in (fair.equal_share, fair.nash):
        assert not point.approximate
        assert not any(brute.dominates(p, point.values) for p in case.points)
        targets = attainable_values(point.values, case.tender.senses)
        assert brute.at_least(case.follow(levels_at(targets)).values, targets)


def test_the_frontier_of_an_integer_program_is_complete(case):
    found = frontier(case.optimiser, case.payoff, 500)
    assert found.complete
    assert sorted(tuple(round(z, 6) for z in p.values.values()) for p in found.points) == sorted(
        tuple(p.values()) for p in brute.efficient(case.points)
    )


def test_a_sample_is_efficient_and_says_it_is_a_sample(case):
    found = frontier(case.optimiser, case.payoff, 4)
    assert found.complete == (len(brute.efficient(case.points)) <= 4)
    assert 1 <= len(found.points) <= 4
    assert not any(brute.dominates(p, q.values) for p in case.points for q in found.points)


def test_a_deadlock_names_a_smallest_set_and_the_ways_out(case):
    floors = {span.name: span.best for span in case.payoff.objectives}
    levels = {k: guarantee(floor) for k, floor in floors.items()}

    def clash(players):
        return not any(brute.at_least(p, {k: floors[k] for k in players}) for p in case.points)

    sizes = [n for n in (1, 2, 3) if any(map(clash, combinations(floors, n)))]
    assert (case.follow(levels).status == "infeasible") == bool(sizes)
    if not sizes:
        return
    deadlock = explain_deadlock(case.optimiser, levels, 60)
    assert clash(deadlock.ways_out) and len(deadlock.ways_out) == sizes[0]
    for player, level in deadlock.ways_out.items():
        rest = {k: floor for k, floor in floors.items() if k != player}
        assert level == approx(
            brute.best([p for p in case.points if brute.at_least(p, rest)], player), abs=0.011
        )
        assert level is None or case.follow(levels | {player: guarantee(level)}).awarded


def test_why_not_gives_the_best_award_with_the_vendor(case):
    for vendor in "ABC":
        answer = why_not(case.tender, vendor, case.levels, 60)
        rules = case.data["rules"] | {"require": [vendor, *case.data["rules"].get("require", [])]}
        points = brute.lawful_values(case.data | {"rules": rules})
        assert bool(answer.reason) == (not points)
        if points:
            assert vendor in by_vendor(answer.point.award)
            reached = brute.lambda_of(answer.point.values, case.levels)
            assert reached == approx(max(brute.lambda_of(p, case.levels) for p in points), abs=1e-6)


def test_who_limits_the_bakery():
    optimiser = optimiser_for(BAKERY)
    first, second = (solve_step(optimiser, levels) for levels in PAPER_STEPS[:2])
    found = standing(first, PAPER_STEPS[0], before=second.indicators)
    assert (found.limiting, found.with_room) == (["cost", "reliability"], ["quality"])
    assert found.falling == ["cost", "quality", "reliability"]


def test_the_bakery_nash_award_beats_every_sampled_award():
    optimiser = optimiser_for(BAKERY)
    payoff = payoff_table(optimiser)

    def product(point):
        return math.prod(max(span.share(point.values[span.name]), 0) for span in payoff.objectives)

    sample = frontier(optimiser, payoff, 40)
    assert not sample.complete and len(sample.points) == 40
    assert product(fair_points(optimiser, payoff).nash) >= 0.999 * max(map(product, sample.points))
