import io
import random

import openpyxl
import pytest

from solver import InputError, parse_problem, read_problem
from solver.examples import example
from solver.files.tables import COLUMNS, blank_tables, flatten
from solver.files.workbook import write_workbook
from solver.problem import Bid, Item, Limit, Objective, Share, Vendor
from solver.reading.loading import load_problem
from tests.solver.enumeration import tiny_tender
from tests.solver.terms import TERMS, tender_with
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
        example("workwear"),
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


def saved(book):
    book.save(out := io.BytesIO())
    return load_problem(out.getvalue(), "a.xlsx")


def opened(tender):
    return openpyxl.load_workbook(io.BytesIO(write_workbook(flatten(tender))))


def cell(sheet, heading, row=2):
    return sheet.cell(row, [c.value for c in sheet[1]].index(heading) + 1)


@pytest.mark.parametrize("seed", range(20))
def test_a_buyers_own_terms_survive(seed):
    rng = random.Random(seed)
    data = tender_with(TERMS if seed < 5 else rng.sample(TERMS, 6), seed)
    data["shortfall"] = rng.choice(["ratio", "range"])
    data["vendors"][0]["code"] = rng.choice(["007", "V-1", "1e5"])
    data["items"][1] |= {
        "description": rng.choice(["Two\nlines", "=A1", "x" * 4000]),
        "surplus": rng.choice([0.07, 1, 2.5, 1 / 3, rng.random()]),
    }
    share = {"of": "value", "share": True, "each": ["item", "vendor"], "at_most": rng.random()}
    data["rules"]["limits"] += [
        share,
        {"of": "value", "at_least": 0, "at_most": 1e6 * rng.random()},
    ]
    tender = parse_problem(data)
    assert round_trip(tender) == tender


def test_every_key_of_the_problem_file_has_a_column():
    kinds = {"items": Item, "vendors": Vendor, "bids": Bid, "limits": Limit, "shares": Share}
    for table, kind in (kinds | {"objectives": Objective}).items():
        keys = {column.key for column in COLUMNS[table]} | {"values", "criteria"}
        assert kind.model_fields.keys() <= keys


def test_a_limit_may_name_more_items_than_a_cell_holds():
    data = bakery_data()
    names = [f"{n}; " + "x" * 250 for n in range(300)]
    data["items"] += [{"name": name, "demand": 1} for name in names]
    data["rules"]["limits"] = [
        {"of": "vendors", "items": listed, "at_most": 2} for listed in (names[:1], names)
    ]
    tender = parse_problem(data)
    assert round_trip(tender) == tender


def test_percentages_mean_what_they_show():
    book = opened(example("workwear"))
    discount = cell(book["Bids"], "Discount")
    discount.value, discount.number_format = 0.05, "0%"
    cell(book["Items"], "Surplus").value = "7,5%"
    cell(book["Limits"], "At most").value = "40%"
    tender = saved(book).problem
    assert (tender.bids[0].discount, tender.items[0].surplus) == (5, 0.075)
    assert tender.rules.limits[0].at_most == 0.4


@pytest.mark.parametrize(
    ("sheet", "heading", "value", "message"),
    [
        ("Limits", "Share", None, r"Limits, cell I2: .*“45%” is a percentage, but .* not a share"),
        ("Limits", "At most", 40, r"Limits, cell I2: .*4000% is more than the whole"),
        ("Limits", "Vendors", "Nobody", r"Limits, cell B2: .*there is no vendor “Nobody”"),
        ("Rates", "Rate", None, r"Rates, cell B2: rate for “GBP”: is missing"),
        ("Rates", "Rate", -1, r"Rates, cell B2: .*must be more than 0"),
        ("Rates", "Currency", "PLN", r"Rates, cell A3: .*listed more than once"),
        ("Bids", "Currency", "USD", r"Bids, cell I2: .*no rate for “USD”"),
    ],
)
def test_faults_in_rates_and_limits_name_their_cell(sheet, heading, value, message):
    book = opened(example("workwear"))
    cell(book[sheet], heading).value = value
    with pytest.raises(InputError, match=message):
        saved(book)


def test_a_workbook_of_the_first_release_opens_whole_with_notes_added_to_it():
    """Its measures are named Currency, Discount and Pack, as columns are now."""
    tender = read_problem(CASES / "first-release" / "tender.json")
    assert read_problem(CASES / "first-release" / "workbook.xlsx") == tender
    book = openpyxl.load_workbook(CASES / "first-release" / "workbook.xlsx")
    book["Items"]["H1"], book["Items"]["H2"] = "Excluded", "no"
    book["Items"]["I1"], book["Items"]["I2"] = "Lots", "ask Anna"
    book.create_sheet("Limits").append(["Vendors", "Credit limit"])
    book["Limits"].append(["Alder Board", 50_000])
    loaded = saved(book)
    assert loaded.problem == tender
    assert "Items: left out “Excluded”." in loaded.notes
