"""Assessed, pinned and compared awards, against enumeration."""

import random

import pytest
from pytest import approx

from solver import InputError, Optimiser, parse_problem, read_problem
from solver.advice.pins import PinQuestion, solve_pinned
from solver.advice.pins.limits import Pin, checked_pin, pins_kept
from solver.advice.preparation import prepare
from solver.advice.scenarios import all_scenarios, few_vendor_scenarios, plain_scenarios
from solver.award import Order
from solver.award.assessment import assess
from solver.award.worth import Evaluator
from tests.solver import enumeration as brute
from tests.solver.terms import TERMS, Oracle, tender_with
from tests.solver.test_terms import as_orders
from tests.support import BAKERY, PAPER_STEPS, aspire, bakery_data, by_vendor, guarantee


def case(seed):
    terms = tuple(random.Random(seed).sample(TERMS, seed % 4))
    data = tender_with(terms, seed, plain=seed % 3 > 0)
    return parse_problem(data), Oracle(data), random.Random(seed)


def as_split(award):
    return {order.key: (int(order.quantity), int(order.needed)) for order in award}


@pytest.mark.parametrize("seed", range(20))
def test_assessments(seed):
    tender, oracle, rng = case(seed)
    usual = sum(item["baseline"] * item["demand"] for item in oracle.items.values())
    for x in rng.choices(oracle.awards(), k=15):
        found = assess(tender, as_orders(x))
        assert found.lawful == oracle.is_lawful(x)
        assert found.values == approx(oracle.worth(x))
        assert found.savings.amount == approx(usual - oracle.spend(x))


def random_pin(tender, oracle, rng):
    """A pin, and the test of whether an award keeps it."""
    vendor, item = rng.choice(list(oracle.bids))
    scope = rng.choice([{"item": item}, {"group": oracle.items[item]["groups"][0]}, {}])
    items = [item] if scope else list(oracle.items)
    own = [key for key in oracle.bids if key[0] == vendor and key[1] in items]
    unlimited = "capacity" not in oracle.vendors[vendor] and not any(
        oracle.bids[key].keys() & {"max_quantity", "pack"} for key in own
    )
    base = rng.choice([x for x in oracle.awards() if (vendor, item) in x])
    kind = rng.choice(["none", "keep", *["give"] * 2 * unlimited])
    keeps = {
        "none": lambda x: not any(key in x for key in own),
        "keep": lambda x: all(x.get(k, [0])[0] >= base[k][0] for k in own if k in base),
        "give": lambda x: all(v == vendor for v, i in x if (vendor, i) in own),
    }
    return checked_pin(tender, Pin(kind=kind, vendor=vendor, **scope), as_orders(base)), keeps[kind]


@pytest.mark.parametrize("seed", range(60))
def test_pinned_awards(seed):
    tender, oracle, rng = case(seed)
    oracle.data["rules"].pop("exclude", None)
    tender = parse_problem(oracle.data)
    pins, tests = zip(*(random_pin(tender, oracle, rng) for _ in range(1 + seed % 2)), strict=True)
    for x in rng.choices(oracle.awards(), k=10):
        assert pins_kept(tender, pins, as_orders(x)) == [keeps(x) for keeps in tests]

    lawful = list(filter(oracle.is_lawful, oracle.awards()))
    points = [oracle.worth(x) for x in lawful if all(keeps(x) for keeps in tests)]
    everything = list(map(oracle.worth, lawful))
    levels = {k: aspire(brute.best(everything, k) or 1) for k in brute.SIGNS} if seed % 3 else {}
    found = solve_pinned(tender, PinQuestion(pins=pins, levels=levels), 60)
    assert found.status == ("optimal" if points else "infeasible")
    if not points:
        blamed = [keeps for p, keeps in zip(pins, tests, strict=True) if p.words in found.clash]
        assert found.clash and not any(all(keeps(x) for keeps in blamed) for x in lawful)
        return
    x = as_split(found.point.award)
    assert oracle.is_lawful(x) and all(keeps(x) for keeps in tests)
    assert found.point.values == approx(oracle.worth(x))
    if levels:
        best = max(brute.lambda_of(point, levels) for point in points)
        assert brute.lambda_of(oracle.worth(x), levels) == approx(best, abs=1e-6)
    else:
        assert oracle.spend(x) == approx(brute.best(points, "spend"))


@pytest.mark.parametrize("seed", range(25))
def test_compared_awards(seed):
    tender, oracle, _ = case(seed)
    optimiser = Optimiser(tender)
    found = {s.key: s for s in all_scenarios(optimiser, prepare(optimiser, 60), 60)}
    barred = oracle.data["rules"].get("exclude", [])
    no_rules = {"rules": {"limits": [], "exclude": barred}}
    plain = ("name", "demand", "surplus", "excluded", "groups")
    items = [{k: v for k, v in item.items() if k in plain} for item in oracle.data["items"]]
    free = Oracle(oracle.data | no_rules | {"items": items})
    for key, most in (("best-1", 1), ("best-2", 2), ("cheapest", 3)):
        few = [x for x in oracle.awards() if len({vendor for vendor, _ in x}) <= most]
        allowed = list(filter(oracle.is_lawful, few))
        if not allowed and key != "cheapest":
            allowed = list(filter(free.is_lawful, few))
        assert found[key].status == ("optimal" if allowed else "infeasible")
        if allowed:
            x = as_split(found[key].award)
            assert x in allowed
            assert oracle.spend(x) == approx(min(map(oracle.spend, allowed)))


def small_tender(**changes):
    prices = {("A", "box"): 10, ("B", "box"): 9, ("C", "box"): 1, ("A", "film"): 4}
    prices |= {("B", "film"): 5, ("B", "tape"): 2}
    bids = [{"vendor": v, "item": i, "price": price} for (v, i), price in prices.items()]
    bids[2]["excluded"] = "Late"
    bids[3] |= {"transport": 2, "breaks": [{"from": 50, "price": 2}]}
    bids[5]["pack"] = 4
    items = [
        {"name": "box", "demand": 10, "incumbent": "A", "groups": ["outer"]},
        {"name": "film", "demand": 60, "incumbent": "C"},
        {"name": "tape", "demand": 10, "surplus": 0.5, "groups": ["outer"]},
    ]
    data = {"format": 1, "name": "Small", "items": items, "bids": bids}
    data |= {"vendors": [{"name": name} for name in "ABC"]}
    return parse_problem(data | {"objectives": [{"name": "spend", "kind": "spend"}]} | changes)


def test_lowest_bids_and_incumbents():
    lowest, staying = plain_scenarios(small_tender())
    rest = {("A", "film"): (60, 60), ("B", "tape"): (12, 10)}
    assert as_split(lowest.award) == {("B", "box"): (10, 10)} | rest
    assert as_split(staying.award) == {("A", "box"): (10, 10)} | rest
    assert staying.note == "For 2 items without their bid, the cheapest."


def test_a_single_vendor_who_cannot_cover_the_items_is_named():
    [single, _] = few_vendor_scenarios(small_tender(rules={"exclude": ["B"]}), 10).scenarios
    assert (single.status, single.award) == ("infeasible", [])
    assert single.note == "Nobody bids for all 3 items; “A” bids for 2."


def test_giving_a_group_covers_only_what_the_vendor_bid_for():
    pins = [Pin(kind="give", vendor="A", group="outer")]
    found = solve_pinned(small_tender(), PinQuestion(pins=pins), 10)
    assert set(as_split(found.point.award)) == {("A", "box"), ("A", "film"), ("B", "tape")}


@pytest.mark.parametrize(("minimum", "given"), [(0, 4000), (2500, 3500)])
def test_a_vendor_who_cannot_supply_all_gets_the_most_that_leaves_room(minimum, given):
    data = bakery_data()
    for bid in data["bids"]:
        bid["min_quantity"] = minimum
    pins = [Pin(kind="give", vendor="Vendor 4")]
    found = solve_pinned(parse_problem(data), PinQuestion(pins=pins), 10)
    assert by_vendor(found.point.award)["Vendor 4"] == approx(given)


@pytest.mark.parametrize(
    ("rules", "film", "note"),
    [({}, "B", ""), ({"require": ["A"]}, "A", "Other items had to move.")],
)
def test_other_items_can_be_left_as_they_are(rules, film, note):
    base = as_orders({("A", "box"): (10, 10), ("B", "film"): (60, 60), ("B", "tape"): (12, 10)})
    question = PinQuestion(pins=[Pin(kind="none", vendor="A", group="outer")], still=base)
    found = solve_pinned(small_tender(rules=rules), question, 10)
    assert set(as_split(found.point.award)) == {("B", "box"), (film, "film"), ("B", "tape")}
    assert found.note == note


def test_pins_leave_the_scores_as_they_were():
    tender, pins = read_problem(BAKERY), [Pin(kind="none", vendor="Vendor 2")]
    found = solve_pinned(tender, PinQuestion(pins=pins, levels=PAPER_STEPS[0]), 10)
    assert "Vendor 2" not in by_vendor(found.point.award)
    assert found.point.values == approx(Evaluator(tender).values(found.point.award))


def test_what_players_insist_on_gives_way_to_pins_and_that_is_said():
    levels = PAPER_STEPS[0] | {"reliability": guarantee(1100)}
    question = PinQuestion(pins=[Pin(kind="none", vendor="Vendor 1")], levels=levels)
    found = solve_pinned(read_problem(BAKERY), question, 10)
    assert found.point.values["reliability"] < 1100
    assert "not everyone can have what they insist on" in found.note


def test_a_clash_names_the_pin_and_the_rule_and_no_other():
    limits = [{"of": "quantity", "vendors": ["B"], "items": ["box"], "at_least": 2}]
    pins = [Pin(kind="none", vendor="B", item="film"), Pin(kind="give", vendor="A", item="box")]
    found = solve_pinned(small_tender(rules={"limits": limits}), PinQuestion(pins=pins), 10)
    assert found.clash == ["“A” gets all that it offers of “box”", "“B” gets at least 2 of “box”"]


def test_pins_beyond_a_capacity_say_by_how_much():
    vendors = [{"name": "A", "capacity": 65}, {"name": "B"}, {"name": "C"}]
    question = PinQuestion(pins=[Pin(kind="give", vendor="A")])
    found = solve_pinned(small_tender(vendors=vendors), question, 10)
    assert found.clash[-1] == "“A” can supply 65 in all, and this comes to 70"


@pytest.mark.parametrize(
    ("pin", "cause"),
    [
        (Pin(kind="give", vendor="C", item="box"), "no bid for that which could win"),
        (Pin(kind="give", vendor="A", item="boxx"), "did you mean “box”"),
        (Pin(kind="none", group="outer"), "choose a vendor"),
        (Pin(kind="keep", vendor="B"), "nothing of that to keep"),
    ],
)
def test_a_pin_that_would_mean_nothing_is_refused(pin, cause):
    with pytest.raises(InputError, match=cause):
        checked_pin(small_tender(), pin, [Order(vendor="A", item="box", quantity=10)])
