import pickle
import subprocess
import sys

import pytest

from solver import InputError, parse_problem
from solver.method.cheapest import cheapest_lawful
from solver.problem.causes import Cause
from solver.text.numbers import editable, figure, read_number
from tests.support import ROOT, bakery_data


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda d: d["vendors"][1].update(capcity=1),
            "vendor “Vendor 2”, capcity: is not a known key; did you mean “capacity”?",
        ),
        (lambda d: d.update(rule={}), "did you mean “rules”?"),
        (lambda d: d["bids"][0].update(breaks=[{"form": 1, "price": 1}]), "did you mean “from”?"),
        (
            lambda d: d["objectives"][1]["criteria"][0]["criteria"][0].update(wieght=1),
            "did you mean “weight”?",
        ),
        (lambda d: d["items"][0].pop("demand"), "item “Flour Type 550”, demand: is missing"),
        (lambda d: d["bids"][0].update(price=-1), "price: must be at least 0"),
        (lambda d: d["bids"][0].update(price=True), "must be a number"),
        (lambda d: d["bids"][0].update(price=float("nan")), "price: must be"),
        (lambda d: d["bids"][0].update(price=1e16), "must be at most 1,000,000,000,000,000"),
        (lambda d: d["bids"][0].update(vendor="Vendr 1"), "did you mean “Vendor 1”?"),
        (lambda d: d["bids"].append(d["bids"][0]), "is listed more than once"),
        (lambda d: d["bids"][0].update(breaks=[{"from": 9, "price": 999}]), "falling prices"),
        (
            lambda d: d["vendors"][2]["values"].pop("Liquidity"),
            "vendor “Vendor 3”: has no value for “Liquidity”",
        ),
        (lambda d: d["vendors"][0].update(name="a\x00"), "control character U+0000"),
        (lambda d: d["rules"].update(min_vendors=5), "min vendors (5) is above max vendors (4)"),
        (
            lambda d: d["rules"].update(shares=[{"at_most": 0.5}]),
            "needs either a vendor or a group",
        ),
        (lambda d: d["objectives"].append({"name": "t", "kind": "total"}), "needs its measure"),
        (lambda d: d.update(format=2), "needs a newer Parley"),
    ],
)
def test_a_fault_names_its_place_and_cause(change, message):
    data = bakery_data()
    change(data)
    with pytest.raises(InputError) as caught:
        parse_problem(data)
    assert message in str(caught.value)


def test_a_problem_survives_being_written_and_read():
    tender = parse_problem(bakery_data())
    assert parse_problem(tender.to_json()) == tender


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,100", 1100),
        ("1.100", 1100),
        ("1 100", 1100),
        ("1\u202f100", 1100),
        ("1100,5", 1100.5),
        ("1.100,5", 1100.5),
        ("1,100.5", 1100.5),
        ("1'100", 1100),
        ("−950", -950),
        ("0,125", 0.125),
        ("1e3", 1000),
    ],
)
def test_typed_numbers_are_read_in_context(text, value):
    assert read_number(text, near=[920, 1160]) == value


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1,10,0", "1 10", "1e999", "1_000", "--1"]
)
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValueError, match=r"not a number|too large"):
        read_number(text)


def test_an_ambiguous_number_is_asked_about():
    with pytest.raises(ValueError, match=r"could mean 1125 or 1\.125; type 1125 or 1\.1250"):
        read_number("1,125", near=[1, 2000])
    assert read_number("1,125", near=[1, 2]) == 1.125


@pytest.mark.parametrize("value", [1.125, 1100, -12.345, 1e-7, 0.1 + 0.2, 123456789.125])
def test_a_prefilled_number_reads_back_exactly(value):
    assert read_number(editable(value)) == value


def test_figures_are_short():
    assert list(map(figure, [1099.99999, 1484611.86, 0.9772058, -0.0])) == [
        "1,100",
        "1,484,612",
        "0.977206",
        "0",
    ]


@pytest.mark.slow
def test_the_solver_never_imports_django():
    script = (
        "import importlib, pkgutil, sys, solver\n"
        "for m in pkgutil.walk_packages(solver.__path__, 'solver.'):\n"
        "    importlib.import_module(m.name)\n"
        "print('django' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True) == "False\n"


def test_a_fault_keeps_its_code_and_values_between_processes():
    data = bakery_data()
    data["bids"][0]["vendor"] = "Nobody"
    with pytest.raises(InputError) as caught:
        parse_problem(data)
    [fault] = pickle.loads(pickle.dumps(caught.value)).faults
    assert fault.code is Cause.UNKNOWN_NAME and fault.cause.values["name"] == "Nobody"
    assert tuple(fault)[1:] == ("there is no vendor “Nobody”", ("bids", 0, "vendor"))


def test_token_bids_on_one_item_do_not_make_the_honest_ones_outliers():
    prices = {"Road": (90_000, 80_000, 85_000, 95_000), "Signs": (2100, 1900, 0.015, 0.01)}
    data = {
        "format": 1,
        "name": "Roadworks",
        "items": [{"name": name, "demand": 1} for name in prices],
        "vendors": [{"name": name} for name in "ABCD"],
        "bids": [
            {"vendor": vendor, "item": item, "price": price}
            for item, own in prices.items()
            for vendor, price in zip("ABCD", own, strict=True)
        ],
        "objectives": [{"name": "spend", "kind": "spend"}],
    }
    award = cheapest_lawful(parse_problem(data), 60).point.award
    assert {(line.item, line.vendor) for line in award} == {("Road", "B"), ("Signs", "D")}
    data["bids"][4]["price"] = 9_999_999
    with pytest.raises(InputError, match="too far apart"):
        parse_problem(data)
