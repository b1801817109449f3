"""The award does not depend on the currency or the units."""

import copy
import json
import random
import subprocess
import sys

import pytest
from pytest import approx

from benchmarks.generator import generate, levels_for
from benchmarks.shapes import points
from solver import Optimiser, parse_problem, payoff_table, read_problem, solve_step
from solver.advice.cautions import cautions
from solver.advice.conflicts import explain_conflict
from solver.advice.preparation import prepare
from solver.budget import Budget
from solver.method.payoff import own_goal
from tests.support import BAKERY, CASES, ROOT, aspire, by_vendor, guarantee


def case(name):
    return json.loads((CASES / "numbers" / f"{name}.json").read_text())


def step(data, **levels):
    return solve_step(Optimiser(parse_problem(data)), levels, 60)


def restated(data, money, quantity):
    """All sums of money times `money`, and all quantities times `quantity`."""
    data = copy.deepcopy(data)

    def times(entries, factor, *keys):
        for entry in entries:
            entry.update({key: entry[key] * factor for key in keys if key in entry})

    breaks = [step for bid in data["bids"] for step in bid.get("breaks", [])]
    rebates = [step for vendor in data["vendors"] for step in vendor.get("rebates", [])]
    amounts = ("demand", "capacity", "min_quantity", "max_quantity", "pack", "from")
    times([*data["items"], *data["vendors"], *data["bids"], *breaks], quantity, *amounts)
    times(data["bids"] + breaks, money / quantity, "price", "transport")
    times(data["vendors"] + rebates, money, "fixed_cost", "from")
    limits = [limit for limit in data["rules"]["limits"] if not limit.get("share")]
    times(limits, money, "at_least", "at_most")
    return data


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_lambda_is_the_same_in_any_currency_and_unit(seed):
    rng, tender = random.Random(seed), generate(8, 3, seed)
    data, levels = tender.to_json(), levels_for(tender, seed)
    least = 0.2 * levels["spend"].value
    data["rules"]["limits"] = [
        {"of": "value", "each": ["vendor"], "share": True, "at_most": 0.6},
        {"of": "value", "vendors": ["Vendor 1"], "at_least": least, "if_used": True},
    ]
    data["items"][0]["surplus"] = 0.1
    data["bids"][0]["pack"] = 10
    usual = step(data, **levels)
    assert usual.status == "optimal"
    between = (10 ** rng.uniform(-3, 8), 10 ** rng.uniform(-3, 6))
    for money, quantity in [(1e-3, 1e-3), (1e-3, 1e6), (1e8, 1e-3), (1e8, 1e6), between]:
        asked = {
            k: aspire(r.value * (money if k == "spend" else quantity)) for k, r in levels.items()
        }
        result = step(restated(data, money, quantity), **asked)
        assert (result.status, result.efficient) == ("optimal", True), (money, quantity)
        assert result.lambda_ == approx(usual.lambda_, abs=2e-6), (money, quantity)


@pytest.mark.parametrize("seed", range(15))
def test_a_general_program_has_the_same_lambda_in_any_units(seed):
    rng = random.Random(seed)
    uses = [[rng.randint(1, 9) for _ in range(5)] for _ in range(4)]
    gains = [[rng.randint(1, 20) for _ in range(5)] for _ in range(2)]

    def reached(units, rows):
        def terms(weights, factor=1):
            return {f"x{j}": weight * factor / units[j] for j, weight in enumerate(weights)}

        data = {
            "format": 1,
            "name": "Mix",
            "variables": [{"name": f"x{j}", "integer": j == 0} for j in range(5)],
            "constraints": [
                {"name": f"r{i}", "terms": terms(uses[i], factor), "at_most": 100 * factor}
                for i, factor in enumerate(rows)
            ],
            "objectives": [
                {"name": name, "kind": "linear", "sense": "max", "terms": terms(weights)}
                for name, weights in zip("ab", gains, strict=True)
            ],
        }
        result = step(data, a=aspire(400), b=aspire(350))
        assert (result.status, result.efficient) == ("optimal", True)
        return result.lambda_

    units = [1, *(10 ** rng.uniform(-5, 9) for _ in range(4))]
    rows = [10 ** rng.uniform(-8, 8) for _ in range(4)]
    assert reached(units, rows) == approx(reached([1] * 5, [1] * 4), abs=2e-6)


@pytest.mark.parametrize(
    ("name", "spend", "quality", "paid"),
    [
        ("rebate_false_optimum", aspire(979.7e9), 8e5, 979.7e9),
        ("rebate_false_infeasible", guarantee(297e9), 8e5, 293.91e9),
        ("rebate_above_1e12", aspire(2939.1e9), 8e5, 2939.1e9),
        ("screws_false_efficient", aspire(10000300000), 80000160000, 10000300000),
        ("screws_false_efficient", guarantee(10000300100), 80000160000, 10000300000),
    ],
)
def test_large_sums_reach_the_cheapest_award(name, spend, quality, paid):
    result = step(case(name), spend=spend, quality=aspire(quality))
    assert (result.status, result.efficient, result.lambda_) == ("optimal", True, approx(1))
    assert result.values["spend"] == approx(paid, rel=1e-12)


def test_rebates_in_the_billions():
    levels = {"spend": 12935393000, "quality": 422287.2, "delivery": 4686.986}
    result = step(case("rebate_1e10"), **{k: aspire(r) for k, r in levels.items()})
    assert (result.status, result.lambda_) == ("optimal", approx(0.95240656, abs=1e-6))


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("terms", [{}, {"min_quantity": 100}])
@pytest.mark.parametrize("screws", [1e3, 1e6, 1e9])
def test_screws_beside_machines_go_to_the_cheaper_bid(screws, terms, whole):
    data = case("screws_dearer_bid")
    data["items"][0] |= {"demand": screws, "whole_units": whole}
    for cheaper in (0, 1):
        data["bids"][cheaper] |= terms | {"price": 0.0003}
        data["bids"][1 - cheaper] |= terms | {"price": 0.00031}
        table = payoff_table(Optimiser(parse_problem(data)))
        lines = [order for order in table.rows[0].award if order.item == "Screw"]
        assert (table.status, by_vendor(lines)) == ("optimal", {"AB"[cheaper]: screws})


def test_a_billion_whole_units_are_split_into_whole_numbers():
    data = case("screws_false_efficient")
    data["items"] = [data["items"][0] | {"demand": 1_000_000_007, "whole_units": True}]
    data["bids"] = data["bids"][:2]
    data["bids"][0]["values"]["Q"] = 90
    result = step(data, spend=aspire(300_000), quality=aspire(9e10))
    assert (result.status, len(result.award)) == ("optimal", 2)
    assert sum(int(order.quantity) for order in result.award) == 1_000_000_007


def test_kilowatt_hours_are_proven_without_running_out_of_time():
    optimiser = Optimiser(parse_problem(case("time_ran_out")))
    assert (payoff_table(optimiser).status, optimiser.ran_out_of_time) == ("optimal", False)


def test_a_total_of_mixed_units_is_noted_and_an_average_does_not_depend_on_them():
    shares = []
    for name, per_tonne in (("steel_t", 1), ("steel_kg", 1000)):
        data = case(name)
        assert "adds up different units" in cautions(parse_problem(data))[0]
        data["objectives"][1]["kind"] = "average"
        assert cautions(parse_problem(data)) == []
        award = step(data, spend=aspire(160000), quality=aspire(90)).award
        shares.append({o.key: o.quantity / (per_tonne if o.item == "Steel" else 1) for o in award})
    assert shares[0] == approx(shares[1])


def test_two_vendors_for_less_than_two_units_are_explained():
    data = case("two_vendors_1_5_t")
    summary = explain_conflict(parse_problem(data), 10).summary
    assert "one whole unit to count" in summary and "minimum quantity below 1" in summary
    for bid in data["bids"]:
        bid["min_quantity"] = 0.25
    assert by_vendor(prepare(Optimiser(parse_problem(data))).cheapest.award) == {
        "A": 1.25,
        "B": 0.25,
    }


@pytest.mark.parametrize(
    ("name", "note", "surplus", "spend"),
    [
        ("overbuy_break", "1,000 from “A” cost 8,000, against 9,604", 0.021, 8000),
        ("moq_above_demand", "its minimum, 1,000, is above the demand of 950", 0.053, 6000),
    ],
)
def test_a_better_buy_beyond_the_demand_is_noted_and_then_taken(name, note, surplus, spend):
    data = case(name)
    said = cautions(parse_problem(data))[0]
    assert note in said and f"a surplus of {surplus:.1%}" in said
    data["items"][0]["surplus"] = surplus
    cheapest = prepare(Optimiser(tender := parse_problem(data))).cheapest
    beyond = 1000 - data["items"][0]["demand"]
    assert [(o.vendor, o.quantity, o.surplus) for o in cheapest.award] == [("A", 1000, beyond)]
    assert (cheapest.spend, cautions(tender)) == (spend, [])


@pytest.mark.slow
def test_solving_works_after_the_caller_ran_highs_on_other_threads():
    script = f"""
import highspy, solver
own = highspy.Highs()
own.silent()
own.setOptionValue("threads", 3)
own.maximize(own.addIntegral(0, 5))
print(solver.payoff_table(solver.Optimiser(solver.read_problem({str(BAKERY)!r}))).status)
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert ran.stdout.split() == [payoff_table(Optimiser(read_problem(BAKERY))).status], ran.stderr


@pytest.mark.parametrize("seed", range(12))
def test_no_speck_of_a_small_item_is_ordered(seed):
    rng, data = random.Random(seed), case("screws_false_efficient")
    data["items"] = [{"name": "Screw", "demand": 300}, {"name": "Machine", "demand": 3}]
    for bid in data["bids"]:
        usual = 1e4 if bid["item"] == "Screw" else 8e10
        bid |= {"price": usual * rng.uniform(1, 1.2), "values": {"Q": rng.uniform(60, 95)}}
    data["objectives"][1]["kind"] = "average"
    award = step(data, spend=aspire(2.4e11), quality=aspire(95)).award
    assert min(order.quantity for order in award) > 1e-4


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_an_award_keeps_floors_at_its_own_values_however_many_terms_they_sum(seed):
    """Otherwise the efficiency stage would have to find that award again."""
    tender = points(9, 600, seed)
    optimiser = Optimiser(tender)
    point = optimiser.first_award(own_goal(optimiser, "points"), 60).point
    matrix = optimiser.model.matrix(optimiser.model.efficiency(point.values))
    assert optimiser.complete(matrix, point, Budget(60)) is not None
