import io

import openpyxl
import pytest

from solver import InputError, parse_problem, read_problem
from solver.examples import example
from solver.files import load_problem
from solver.files.tables import blank_tables, flatten
from solver.files.workbook import write_workbook
from tests.solver.enumeration import tiny_tender
from tests.support import CASES, bakery_data


def round_trip(tender):
    return load_problem(write_workbook(flatten(tender)), "any.xlsx").problem


@pytest.mark.parametrize("seed", range(15))
def test_every_term_survives(seed):
    tender = parse_problem(tiny_tender(seed))
    assert round_trip(tender) == tender


def test_the_examples_survive():
    for tender in (
        example("bakery"),
        example("packaging"),
        read_problem(CASES / "tender-small.json"),
    ):
        assert round_trip(tender) == tender


@pytest.mark.parametrize(
    "name", ["=1+1", "007", "#N/A", "n/a", "Total", 'a; "b"', "two  spaces\nand a line", "_x000D_"]
)
def test_awkward_names_and_numbers_survive(name):
    data = bakery_data()
    data["vendors"][0] |= {"name": name, "groups": [name, "x"], "fixed_cost": 0.1 + 0.2}
    data["vendors"][0]["values"] |= {name: 1e-9, "Price": 1.234}
    data["bids"][0] |= {"vendor": name, "breaks": [{"from": 1.234, "price": 123.456}]}
    data["rules"]["shares"] = [{"group": name, "at_most": 1 / 3}]
    tender = parse_problem(data)
    assert round_trip(tender) == tender


def test_the_blank_workbook_can_be_filled_in_and_names_its_faults():
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(blank_tables("Salt"))))
    book["Items"].append(["Salt", 10])
    book["Vendors"].append(["A"])
    book["Bids"].append(["A", "Salt", 2.5, None, None, None, "5: 2"])
    book.save(out := io.BytesIO())
    assert load_problem(out.getvalue(), "a.xlsx").problem.bids[0].breaks[0].price == 2
    book["Bids"].append(["B", "Salt", 3])
    book.save(out := io.BytesIO())
    with pytest.raises(InputError, match=r"Bids, cell A3: .*there is no vendor “B”"):
        load_problem(out.getvalue(), "a.xlsx")
