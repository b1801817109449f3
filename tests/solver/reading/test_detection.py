"""The roles, vendors and reasons that detection proposes, before any line is read."""

import pytest

from solver.method.cheapest import cheapest_lawful
from solver.reading.cells import read_sheets
from solver.reading.detection import corrections
from solver.reading.detection.proposal import detect
from solver.reading.loading import load_files
from solver.reading.plan import Plan, Skip
from solver.reading.tables.letterheads import vendor_of
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.figures import number_in
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.vendor_names import bare_name
from tests.solver.files.saving import as_csv
from tests.support import CATERING

BIDS = ["Acme|Bolt|100|2.50", "Brit|Bolt|100|2.60", "Acme|Nut|40|1.10", "Brit|Nut|40|1.20"]
ITEMS = "Item|Qty|Price\nBolt|100|2.50\nNut|40|1.10"


def files_of(*texts):
    rows = ([line.split("|") for line in text.split("\n")] for text in texts)
    return [(as_csv(one), f"{number}.csv") for number, one in enumerate(rows, 1)]


def sheets_in(files):
    return [sheet for content, name in files for sheet in read_sheets(content, name)[0]]


def tables_of(*texts):
    return detect(sheets_in(files_of(*texts))).tables


def list_with(heading, cells):
    rows = map("|".join, zip(BIDS, cells.split(";"), strict=True))
    return "\n".join([f"Vendor|Item|Qty|Price|{heading}", *rows])


def vendors_in(files):
    sheets = sheets_in(files)
    tables = detect(sheets).tables
    return [vendor_of(sheets, tables, t, sheets[t.sheet]) for t in tables if t.kind == "bids"]


@pytest.mark.parametrize(
    ("heading", "cells", "role"),
    [
        ("MwSt-Satz", "19;19;7;7", Role.TAX_RATE),
        ("VAT amount", "50;52;8.80;9.60", Role.IGNORE),
        ("IVA incluido", "sí;no;sí;no", Role.TAX_INCLUDED),
        ("Legierungszuschlag %", "4;0;4;0", Role.SURCHARGE),
        ("Surcharge per unit (€)", "0.10;0;0.05;0", Role.TRANSPORT),
        ("Werkzeugkosten", "900;200;300;0", Role.ONE_TIME),
        ("Setup cost", "900;200;300;0", Role.ONE_TIME),
        ("Setup cost", "900;200;900;200", Role.FIXED_COST),
        ("Tooling lead time", "6 weeks;4 weeks;6 weeks;2 weeks", Role.MEASURE),
        ("Shipping", "60;45;60;45", Role.FIXED_COST),
        ("Shipping", "0.10;0.20;0.10;0.20", Role.TRANSPORT),
        ("Frei Haus ab", "400;;400;", Role.FREE_FROM),
        ("Discount (£)", "5;0;2;0", Role.DISCOUNT_AMOUNT),
        ("Sconto", "10+5;5;20+10;5+2", Role.DISCOUNT),
        ("Statut", "Rejetée;Conforme;Rejetée;Conforme", Role.STATUS),
        ("Status", "Received;Received;Received;Received", Role.IGNORE),
        ("Disqualified?", "Y;N;Y;N", Role.IS_OUT),
        ("Ważna do", "2031-01-31;2031-03-01;2031-01-31;2031-03-01", Role.VALID_UNTIL),
        ("Revision", "1;2;1;2", Role.MEASURE),
        ("Quantità offerta", "100;60;40;40", Role.OFFERED),
        ("Tie", "NO;NO;NO;SI", Role.MEASURE),
    ],
)
def test_a_heading_and_its_cells_give_the_role(heading, cells, role):
    [table] = tables_of(list_with(heading, cells))
    assert table.columns[4].role == role


def test_a_yes_under_disqualified_keeps_the_bidder_from_winning():
    tender = load_files(files_of(list_with("Disqualified?", "Y;N;Y;N")), yes=True).problem
    assert cheapest_lawful(tender, 10).spend == pytest.approx(100 * 2.60 + 40 * 1.20)


@pytest.mark.parametrize(
    ("text", "role"),
    [
        ("Artikel|Gebinde|Preis\nMehl|10 x 1 kg|9,50\nÖl|6 x 1 l|14,20", Role.SOLD_AS),
        ("Item|Size|Price\nPipe|22 mm|9.50\nBend|15 mm|1.20", Role.DETAIL),
        ("Item|Pack|Price per kg\nFlour|25kg|0.70\nSalt|10kg|0.40", Role.IGNORE),
        ("Item|Pack|Qty|Price\nFlour|25kg|4|17.50\nSalt|10kg|2|4.00", Role.UNIT),
    ],
)
def test_packs_are_what_is_sold_only_where_the_price_is_for_them(text, role):
    assert tables_of(text)[0].columns[1].role == role


def test_a_column_says_why_it_has_its_role():
    text = "Vendor|Item|Kogus|Hind|Kokku|Notes\n" + "\n".join(
        f"{bid}|{total}" for bid, total in zip(BIDS, (250, 260, 44, 48), strict=True)
    )
    sheets = sheets_in(files_of(text))
    plan = detect(sheets)
    reasons = [column.because for column in plan.tables[0].columns.values()]
    assert reasons == [*[Because.HEADING] * 2, *[Because.ARITHMETIC] * 3, Because.EMPTY]
    corrections.set_column(sheets, plan, 0, 4, Role.IGNORE)
    assert plan.tables[0].columns[4].because == Because.BUYER


def test_a_role_can_still_be_assigned_through_the_released_path():
    from solver.files.sheets.columns import Column

    column = Column(0, [], {}, {}, role=Role.ITEM)
    column.role = Role.CODE
    assert isinstance(column, ColumnProfile) and column.role == Role.CODE


def test_a_released_reading_says_in_words_why_it_skips_a_table():
    reasons = ["holds no bids or scores", "repeats prices from Sheet2", "was marked"]
    saved = {"tables": [{"sheet": 0, "kind": "skip", "reason": reason} for reason in reasons]}
    tables = Plan.model_validate(saved).tables
    assert [table.skip for table in tables] == [Skip.NOTHING, Skip.COPY, Skip.MARKED]


def test_each_catering_quote_is_its_letterheads_by_itself():
    paths = sorted(CATERING.glob("[B-F]*.xlsx"))
    assert [vendors_in([(path.read_bytes(), path.name)]) for path in paths] == [
        ["Brakewell Foodservice Ltd"],
        ["Castle Catering Supplies"],
        ["Dales Dairy & Provisions"],
        ["EASTGATE CASH & CARRY"],
        ["Fenland Fresh Ltd"],
    ]


def test_the_buyers_name_above_every_form_is_no_vendors():
    forms = (f"Eldermoor Water Ltd\n{ITEMS}".replace("2.50", price) for price in ("2.40", "2.70"))
    assert vendors_in(files_of(*forms)) == ["1", "2"]


@pytest.mark.parametrize(("gaps", "is_vendor"), [("0.4|0.1|1.5", False), ("2.7|1.3|8.1", True)])
def test_only_its_figures_tell_a_gap_from_a_firm(gaps, is_vendor):
    rows = zip(["Bolt|9|2.5|2.9", "Nut|8|1.1|1.2", "Pin|7|8.5|7"], gaps.split("|"), strict=True)
    [table] = tables_of("\n".join(["Item|Qty|Acme|Brit|Vahe", *map("|".join, rows)]))
    assert (table.columns[4].vendor == "Vahe") == is_vendor
    assert not table.doubt


def test_amounts_for_several_years_are_one_price():
    form = "Tenderer:|{}\nLot|Year 1|Year 2|Total 2 years\nOffices|{}|110|{}\nHalls|50|60|110"
    files = files_of(form.format("Acme", 100, 210), form.format("Brit", 90, 200))
    tender = load_files(files).problem
    assert [item.demand for item in tender.items] == [1, 1]
    assert sorted(bid.price for bid in tender.bids) == [110, 110, 200, 210]


def test_lump_sums_that_another_table_itemises_are_left_out_with_a_question():
    head = "Supplier:|Acme\nItem|Qty|Price|Total\n"
    summary, _ = tables_of(
        f"{head}Fixings|1|294|294\nSite work|1|500|500\n\n"
        "Fixings\nDescription|Quantity|Rate|Amount\nBolt|100|2.50|250\nNut|40|1.10|44"
    )
    assert summary.left_out == [2] and "totals of other tables" in summary.doubt


@pytest.mark.parametrize(
    ("cell", "number"), [("Rs. 1,45,000/-", 145_000), ("12.50¹", 12.5), ("1 200 руб.", 1200)]
)
def test_a_price_is_read_without_its_trimmings(cell, number):
    assert number_in(cell, None) == number


@pytest.mark.parametrize(
    ("cell", "name"),
    [
        ("Torvane Hardware\nCounter sales\n555-0100", "Torvane Hardware"),
        ("Harrow Civil\nEngineering Ltd\n14 Mill Road", "Harrow Civil Engineering Ltd"),
        ("Torvane\nHardware", "Torvane Hardware"),
    ],
)
def test_a_name_is_read_without_its_contact_and_address(cell, name):
    assert bare_name(cell) == name


def test_an_amount_is_a_line_total_though_its_quantity_stands_further_up():
    rows = ["Bolt|100|Estimate||240", "||Acme|2.5|250", "||Brit|2.6|260", "Nut|40|Estimate||40"]
    [table] = tables_of("\n".join(["Item|Qty|Vendor|Price|Amount", *rows, "||Acme|1.1|44"]))
    assert table.columns[4].role == Role.EXTENSION
