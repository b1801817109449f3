import json

import pytest
from pytest import approx

from solver import InputError, parse_problem
from solver.reading.award_file import load_award
from tests.cli.test_problems import STEP, parley  # noqa: F401
from tests.solver.files.saving import as_csv, as_ods, as_xlsx
from tests.support import BAKERY, CASES

FLOUR = "Flour Type 550"
TENDER = parse_problem(
    {
        "format": 1,
        "name": "Names that spreadsheets change",
        "items": [{"name": "007", "demand": 2000, "surplus": 0.1}, {"name": "Öl", "demand": 1.125}],
        "vendors": [{"name": "Müller, Söhne"}, {"name": "=Total"}],
        "bids": [
            {"vendor": "Müller, Söhne", "item": "007", "price": 2},
            {"vendor": "=Total", "item": "Öl", "price": 3},
        ],
        "objectives": [{"name": "spend", "kind": "spend"}],
    }
)
HEADINGS = ["Vendor", "Item", "Quantity", "Unit", "Goods (EUR)"]
LINES = [["Müller, Söhne", "007", 2100.0, "pc", 4200.0], ["'=Total", "Öl", 1.125, "t", 3.375]]
ROWS = [HEADINGS, *LINES]


def comma(number):
    return f"{number:,.4f}".translate(str.maketrans(",.", ".,"))


SAVED = {
    "as written": as_csv(ROWS, encoding="utf-8-sig"),
    "German Excel": as_csv(ROWS, ";", "cp1252", comma),
    "Unicode text": as_csv(ROWS, "\t", "utf-16", "{:,.4f}".format),
    "title and total": as_csv([["Award"], [], *ROWS, [], ["Total", "", 2101.125], ["Seen by AB"]]),
    "reordered and renamed": as_csv([["Qty", "SKU", "Supplier"], *(x[2::-1] for x in LINES)]),
    "retyped": as_csv([HEADINGS, ["MÜLLER,  SÖHNE ", "7", 2100.0], HEADINGS, LINES[1]]),
    "XLSX": as_xlsx(Notes=[["Nothing"]], Award=[HEADINGS, [LINES[0][0], 7, 2100], LINES[1]]),
    "ODS": as_ods(ROWS),
}


@pytest.mark.parametrize("how", SAVED)
def test_the_award_csv_however_it_was_saved(how):
    award, _ = load_award(SAVED[how], "award.csv", TENDER)
    assert [(o.vendor, o.item, o.quantity, o.surplus) for o in award] == [
        ("Müller, Söhne", "007", 2100, 100),
        ("=Total", "Öl", 1.125, 0),
    ]


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        ("Vendor;Item;Quantity\n=Total;Öl;1,125", "row 2: the quantity “1,125” could mean"),
        ("Vendor,Item,Quantity\nMüller,007,5", "row 2: there is no vendor “Müller”; did you"),
        ("Vendor,Item,Quantity\n=Total,Öl,", "row 2: the quantity is missing"),
        ("Vendor,Quantity\n=Total,1", "has no row with the headings Vendor, Item, Quantity"),
        ("Vendor,Item,Quantity", "has no line of an award"),
        ('[{"vendor": "=Total", "item": "Öl", "quantity": NaN}]', "entry 1: the quantity must be"),
        ('{"values": {}}', "must be a list of lines"),
        ("[3]", "entry 1: must be an object"),
    ],
)
def test_an_unreadable_award_names_the_place_and_the_cause(content, fault):
    with pytest.raises(InputError, match=fault):
        load_award(content.encode(), "award", TENDER)


def test_assess_takes_what_solve_prints(parley, tmp_path):  # noqa: F811
    printed = parley("solve", BAKERY, *STEP, "--json")[1]
    (tmp_path / "step.json").write_text(printed)
    code, out, _ = parley("assess", BAKERY, "--award", tmp_path / "step.json", "--json")
    found = json.loads(out)
    assert (code, found["lawful"], found["breaches"], found["savings"]) == (0, True, [], None)
    assert found["values"] == approx(json.loads(printed)["values"])


def test_assess_says_what_an_award_breaks(parley, tmp_path):  # noqa: F811
    (tmp_path / "a.csv").write_text(f"Vendor;Item;Quantity\nVendor 5;{FLOUR};6.000")
    assert parley("assess", BAKERY, "--award", tmp_path / "a.csv")[0] == 2
    code, out, _ = parley("assess", BAKERY, "--award", tmp_path / "a.csv", "--decimal-mark", ",")
    assert code == 1
    assert "is 6,000, above the 4,000 allowed" in out and "Spend: 1,260,000.00 EUR" in out


def test_compare(parley):  # noqa: F811
    code, out, _ = parley("compare", BAKERY, "--json")
    found = {scenario["name"]: scenario for scenario in json.loads(out)["scenarios"]}
    assert code == 0
    assert [(name, s["status"], s["spend"]) for name, s in found.items()][:4] == [
        ("Cheapest bid for each item", "unlawful", 1_260_000),
        ("Cheapest within the rules", "optimal", 1_320_000),
        ("Best single vendor", "infeasible", None),
        ("Best two vendors", "optimal", 1_320_000),
    ]
    assert found["Cheapest bid for each item"]["award"] == [
        {"vendor": "Vendor 5", "item": FLOUR, "quantity": 6000}
    ]
    assert "No one vendor can supply everything." in parley("compare", BAKERY)[1]


def test_a_general_program_is_compared_and_assessed(parley, tmp_path):  # noqa: F811
    program = CASES / "plant.mop"
    best, *_ = json.loads(parley("compare", program, "--json")[1])["scenarios"]
    assert (best["name"], best["values"]) == ("Best for profit", {"profit": 35, "jobs": 5})
    rows = [["Variable", "Value"], *([x["variable"], x["value"]] for x in best["award"])]
    (tmp_path / "a.csv").write_bytes(as_csv(rows))
    code, out, _ = parley("assess", program, "--award", tmp_path / "a.csv", "--json")
    assert (code, json.loads(out)["values"]) == (0, best["values"])
