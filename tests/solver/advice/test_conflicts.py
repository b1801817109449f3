from solver import Optimiser, parse_problem
from solver.advice.preparation import prepare
from solver.advice.remarks import remarks
from solver.advice.smallest import smallest_conflict
from solver.budget import Budget
from tests.support import bakery_data


def prepared(data):
    return prepare(Optimiser(parse_problem(data)))


def test_too_few_vendors_for_the_demand():
    data = bakery_data()
    data["rules"] |= {"max_vendors": 2, "require": ["Vendor 1"], "exclude": ["Vendor 6"]}
    for vendor in data["vendors"]:
        vendor["capacity"] = 2750
    conflict = prepared(data).conflict
    assert conflict.summary == "At most 2 vendors can supply 5,500 t of the 6,000 t needed."
    assert (conflict.rules, conflict.smallest) == (
        ["At most 2 vendors", "The vendors' capacities"],
        True,
    )


def test_shares_that_add_up_to_too_much():
    data = bakery_data()
    data["rules"] = {"shares": [{"vendor": f"Vendor {n}", "at_least": 0.6} for n in (1, 2)]}
    assert prepared(data).conflict.rules == [
        f"“Vendor {n}” supplies at least 60% of all quantity" for n in (1, 2)
    ]


def test_an_item_without_bids():
    data = bakery_data()
    data["items"].append({"name": "Salt", "demand": 5})
    conflict = prepared(data).conflict
    assert (conflict.summary, conflict.rules) == ("Nobody bids for “Salt”.", [])


def test_the_smallest_of_several_conflicts_is_found():
    def clash(rules):
        return set(rules) >= {0, 1, 2} or set(rules) >= {5, 7}

    assert smallest_conflict(list(range(8)), clash, Budget(60)) == ([5, 7], True)


def test_idle_rules_token_units_and_ties_are_noted():
    data = bakery_data()
    assert "“At most 4 vendors” can never bind: no award can use more than 3." in remarks(
        parse_problem(data)
    )
    data["rules"] = {"require": ["Vendor 1"], "max_vendors": 2}
    del data["vendors"][0]["min_quantity"]
    for vendor in data["vendors"]:
        vendor["values"]["Same"] = 3
    data["objectives"].append({"name": "flat", "kind": "total", "of": "Same", "sense": "max"})
    tie, token = prepared(data).remarks
    assert tie.startswith("All awards tie on “flat”")
    assert token.startswith("“Vendor 1” is required, and one unit would satisfy that.")


def test_the_cheapest_award_is_found_without_a_spend_objective():
    cheapest = prepared(bakery_data()).cheapest
    assert {o.vendor: o.quantity for o in cheapest.award} == {"Vendor 2": 2000, "Vendor 5": 4000}
