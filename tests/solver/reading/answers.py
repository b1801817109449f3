"""Reading the made-up cases, and comparing a tender with a case's answer."""

import json
from collections import Counter

from pytest import approx

from solver.method.cheapest import cheapest_lawful
from solver.reading.loading import load_files
from solver.reading.plan import Plan
from tests.support import CASES

FOLDER = CASES / "sheets"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def files_of(case):
    return [((FOLDER / name).read_bytes(), name) for name in EXPECTED[case]["files"]]


def choices_of(case):
    flags = EXPECTED[case].get("flags", [])
    pairs = list(zip(flags[::2], flags[1::2], strict=True))
    rates = dict(value.split("=") for flag, value in pairs if flag == "--rate")
    return Plan(currency=dict(pairs).get("--currency", ""), rates=rates)


def load(case, files=None):
    return load_files(files or files_of(case), choices_of(case))


def totals(tender):
    demands, found = {item.name: item.demand for item in tender.items}, Counter()
    for bid in tender.net.bids:
        found[bid.vendor.casefold()] += demands[bid.item] * bid.price
    return dict(found)


def assert_answer(tender, case):
    answer = EXPECTED[case]
    assert answer["items"] in (len(tender.items), len(tender.net.items))
    names = answer.get("vendors") or answer["totals"]
    assert {vendor.name.casefold() for vendor in tender.vendors} == set(map(str.casefold, names))
    if "totals" in answer:
        wanted = {name.casefold(): total for name, total in answer["totals"].items()}
        assert totals(tender) == approx(wanted, abs=0.011)
    else:
        assert cheapest_lawful(tender, 10).spend == approx(answer["least_spend"])
