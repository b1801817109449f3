"""Figures from Perić (2016), corrected by enumeration where the paper is off, and from others."""

import json

import pytest
from pytest import approx

from solver import Optimiser, parse_problem, payoff_table, read_problem, solve_step
from solver.advice.frontier import frontier
from solver.award.worth import spend
from solver.problem.scores import score_bids
from tests.support import BAKERY, CASES, PAPER_STEPS, aspire, by_vendor, optimiser_for, public_case

PRINTED = CASES / "bakery-printed.json"


def tonnes(**vendors):
    return approx({f"Vendor {name[1]}": t for name, t in vendors.items()}, abs=0.006)


def test_payoff_table_with_the_printed_coefficients():
    table = payoff_table(optimiser_for(PRINTED))
    assert table.status == "optimal"
    assert [by_vendor(row.award) for row in table.rows] == [
        tonnes(V2=2000, V5=4000),
        tonnes(V3=2000, V4=4000),
        tonnes(V1=4000, V6=2000),
    ]
    assert [list(row.values.values()) for row in table.rows] == [
        approx([1159.580, 939.408, 898.630]),
        approx([922.934, 1052.762, 758.070]),
        approx([938.654, 974.064, 1497.588]),
    ]
    assert [span.worst for span in table.objectives] == approx([922.934, 939.408, 758.070])
    assert [span.best for span in table.objectives] == approx([1159.580, 1052.762, 1497.588])


@pytest.mark.parametrize(
    ("step", "award", "values", "reached"),
    [
        (0, tonnes(V1=2349.75, V2=3650.25), [1026.853, 985.594, 1120.203], 0.933502),
        (1, tonnes(V1=2035.64, V2=3964.36), [1031.116, 989.348, 1066.944], 0.969949),
        (2, tonnes(V1=2230.59, V2=3769.41), [1028.470, 987.018, 1100.000], 0.977246),
    ],
)
def test_steps_with_the_printed_coefficients(step, award, values, reached):
    result = solve_step(optimiser_for(PRINTED), PAPER_STEPS[step])
    assert (result.status, result.efficient) == ("optimal", True)
    assert by_vendor(result.award) == award
    assert list(result.values.values()) == approx(values, abs=0.0006)
    assert result.lambda_ == approx(reached, abs=1e-6)


def test_the_last_award_in_money():
    optimiser = optimiser_for(PRINTED)
    award = solve_step(optimiser, PAPER_STEPS[2]).award
    assert spend(optimiser.problem, award) == approx(1_484_611.86, abs=0.006)


def test_real_spend_in_place_of_the_cost_score():
    data = json.loads(PRINTED.read_text())
    data["objectives"][0] = {"name": "cost", "kind": "spend"}
    levels = PAPER_STEPS[1] | {"cost": aspire(1_400_000)}
    result = solve_step(Optimiser(parse_problem(data)), levels)
    assert by_vendor(result.award) == tonnes(V1=2000, V3=2000, V5=2000)
    assert result.values["cost"] == approx(1_440_000)
    assert result.lambda_ == approx(0.945622, abs=1e-6)


def test_scores_from_the_raw_tables():
    tender = read_problem(BAKERY)
    assert [list(score_bids(tender, o).totals.values()) for o in tender.objectives] == [
        approx([0.162884, 0.176458, 0.169399, 0.146034, 0.201666, 0.143559], abs=1e-6),
        approx([0.156819, 0.168780, 0.174787, 0.175505, 0.151233, 0.172876], abs=1e-6),
        approx([0.294026, 0.121563, 0.135316, 0.124112, 0.166171, 0.158811], abs=1e-6),
    ]


def test_steps_from_the_raw_tables():
    optimiser = optimiser_for(BAKERY)
    results = [solve_step(optimiser, levels) for levels in PAPER_STEPS]
    assert [r.lambda_ for r in results] == approx([0.934452, 0.969373, 0.977206], abs=1e-6)
    assert by_vendor(results[2].award) == tonnes(V1=2149, V2=3851)


@pytest.mark.slow
def test_small_tender_is_proven():
    levels = {"spend": aspire(550000), "quality": aspire(1340000), "delivery": aspire(14350)}
    result = solve_step(optimiser_for(CASES / "tender-small.json"), levels, 120)
    assert (result.status, result.efficient) == ("optimal", True)
    assert result.lambda_ == approx(0.932990, abs=1e-6)


def test_cap41_has_its_published_optimum():
    table = payoff_table(optimiser_for(public_case("cap41.json")), 120)
    assert table.objectives[0].best == approx(1040444.375, abs=1e-4)


@pytest.fixture
def knapsack():
    lines = public_case("moip_2_30_1_knapsack.out").read_text().splitlines()
    front = {tuple(map(int, line.split())) for line in lines if line.startswith("-1")}
    assert len(front) == 70
    return optimiser_for(public_case("moip_2_30_1_knapsack.mop")), front


def test_knapsack_steps_land_on_the_published_front(knapsack):
    optimiser, front = knapsack
    for a, b in [(-1900, -1900), (-1600, -2000), (-1850, -1300)]:
        result = solve_step(optimiser, {"OBJECTIV": aspire(a), "Cost_1": aspire(b)}, 60)
        assert tuple(result.values.values()) in front
        assert result.lambda_ == approx(max(min(x / a, y / b) for x, y in front))


def test_knapsack_frontier_is_the_published_one(knapsack):
    optimiser, front = knapsack
    found = frontier(optimiser, payoff_table(optimiser))
    assert found.complete
    assert sorted(tuple(point.values.values()) for point in found.points) == sorted(front)
