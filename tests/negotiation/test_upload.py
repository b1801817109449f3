"""The upload page, through HTTP as its script uses it."""

import html
import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from negotiation.models import Draft
from solver.examples import example
from solver.files.assembly import assemble
from solver.files.tables import Tables, flatten
from solver.files.workbook import write_workbook
from solver.reading.loading import load_files
from solver.reading.plan import Plan
from tests.negotiation.table import Browser, words
from tests.solver.files.saving import as_csv, as_xlsx

LIST = (
    b"Vendor,Item,Demand,Price,Offer 2\nAcme,Bolt,100,10,8\nBrit,Bolt,100,11,7\nAcme,Nut,50,2,3\n"
)


class Page:
    def __init__(self, files, buyer=None, address="/new/upload/"):
        self.buyer, self.files = buyer or Browser("Buyer", is_facilitator=True), files
        self.address, self.state = address, {}
        self.send()

    def send(self, **fields):
        files = [SimpleUploadedFile(name, content) for name, content in self.files.items()]
        self.response = self.buyer.post(self.address, {"files": files} | self.state | fields)
        hidden = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', self.response.text)
        self.state |= {name: html.unescape(value) for name, value in hidden}
        self.text = words(self.response)
        return self.text

    def tender(self):
        self.send(then="edit")
        return assemble(Tables.model_validate(Draft.objects.latest("pk").tables)).tender

    def prices(self):
        return {(bid.vendor, bid.item): bid.price for bid in self.tender().bids}


def form(vendor, bolt, nut):
    """A returned form, whose second price is the one that counts."""
    rows = [["Kind regards", vendor], [], ["Item", "Quantity", "Price", "Second round"]]
    return as_xlsx([*rows, ["Bolt", 100, 99, bolt], ["Nut", 50, 98, nut]])


def test_totals_and_their_proof_stand_above_the_sheet():
    rows = [
        [None, None, "Acme", None, "Brit"],
        ["Item", "Quantity", "Unit price", "Total", "Unit price", "Total"],
        ["Bolt", 100, 10, 1000, 11, 1100],
        ["Nut", 50, 2, 100, 3, 150],
        ["Total", None, None, 1100, None, 1250],
    ]
    page = Page({"Bolts.xlsx": as_xlsx(rows, lambda book: book["Bids"].merge_cells("C1:D1"))})
    assert "4 bids from 2 vendors for 2 items" in page.text
    assert re.search("Acme 2 of 2 1,100.00 Brit 2 of 2 1,250.00 .*match", page.text)
    assert re.search(r'class="as-vendor head block" colspan="2"[^>]*>Acme<', page.response.text)
    assert (page.tender().name, page.tender().shortfall) == ("Bolts", "range")


def test_a_correction_goes_to_sibling_forms_and_is_remembered_until_forgotten():
    page = Page({"a.xlsx": form("Acme", 10, 2), "b.xlsx": form("Brit", 11, 3)})
    page.send(do="role", table=0, column=3, value="price")
    page.send(do="vendor-cell", table=0, value="B1")
    assert page.prices() == {
        ("Acme", "Bolt"): 10,
        ("Acme", "Nut"): 2,
        ("Brit", "Bolt"): 11,
        ("Brit", "Nut"): 3,
    }

    later = {"c.xlsx": form("Cole", 12, 4)}
    assert Page(later, page.buyer).prices() == {("Cole", "Bolt"): 12, ("Cole", "Nut"): 4}
    assert "your corrections" not in Page(later).text
    assert "no heading says Vendor" in Page(later, page.buyer).send(forget="yes")
    assert "your corrections" not in Page(later, page.buyer).text


def test_columns_without_a_name_above_them_are_given_their_vendors():
    rows = [
        ["Item", "Quantity", *["Unit price", "Total"] * 2],
        ["Bolt", 100, 10, 1000, 11, 1100],
        ["Nut", 50, 2, 100, 3, 150],
    ]
    page = Page({"a.xlsx": as_xlsx(rows)})
    for column, vendor in enumerate(["Acme", "Acme", "Brit", "Brit"], 2):
        page.send(do="owner", table=0, column=column, value=vendor)
    assert "All 4 line totals match" in page.text
    assert page.prices() == {
        ("Acme", "Bolt"): 10,
        ("Acme", "Nut"): 2,
        ("Brit", "Bolt"): 11,
        ("Brit", "Nut"): 3,
    }


def test_corrections_stay_when_a_file_is_added():
    page = Page({"a.xlsx": form("Acme", 10, 2)})
    page.send(do="role", table=0, column=3, value="price")
    page.send(do="vendor-from", table=0, value="file")
    page.files = {"b.xlsx": form("Brit", 11, 3)} | page.files
    assert sorted(page.prices().values()) == [2, 3, 10, 11]


def test_a_saved_reading_gives_the_same_tender_here_and_on_the_command_line():
    page = Page({"bids.csv": LIST})
    page.send(do="role", table=0, column=4, value="price")
    page.send(do="leave-out", table=0, row=2)
    reading = json.dumps(json.loads(page.state["reading"]), indent=1)
    tender = load_files([(LIST, "bids.csv")], Plan.model_validate_json(reading)).problem
    assert [(bid.vendor, bid.price) for bid in tender.bids] == [("Acme", 8), ("Acme", 3)]
    assert Page({"bids.csv": LIST, "reading.json": reading.encode()}).tender().bids == tender.bids


def test_other_currencies_lead_to_one_question():
    page = Page({"a.csv": "Vendor,Item,Demand,Price\nAcme,Bolt,100,€10\nBrit,Bolt,100,£9".encode()})
    page.send(then="edit")
    assert "Continue" not in page.text and not Draft.objects.exists()
    assert "must be a number above 0" in page.send(do="rate", currency="GBP", into="EUR", value="0")
    assert "could mean 1250 or" in page.send(do="rate", currency="GBP", into="EUR", value="1,250")
    page.send(do="rate", currency="GBP", into="EUR", value="1.250")
    assert (page.tender().currency, page.tender().rates) == ("EUR", {"GBP": 1.25})
    page.send(forget="yes")
    page.send(do="currency", value="GBP")
    assert (page.tender().currency, page.tender().rates) == ("GBP", {"EUR": 0.8})


def test_a_price_of_zero_is_excluded_until_confirmed():
    page = Page({"a.csv": b"Vendor,Item,Demand,Price\nAcme,Bolt,100,10\nBrit,Bolt,100,0"})
    assert "It really is free" in page.text and page.tender().bids[1].excluded
    page.send(do="free", vendor="Brit", item="Bolt")
    assert not page.tender().bids[1].excluded
    page.send(do="not-free", vendor="Brit", item="Bolt")
    assert page.tender().bids[1].excluded


@pytest.mark.slow
def test_two_hundred_files_are_read_and_more_are_refused_in_words():
    files = {
        f"Vendor {n}.csv": f"Item,Quantity,Price\nBolt,100,{n + 300}".encode() for n in range(200)
    }
    page = Page(files)
    assert "200 bids from 200 vendors for 1 item" in page.text
    assert "up to 200 files" in Page(files | {"more.csv": LIST}, page.buyer).text


def test_forms_returned_under_one_name_are_all_read():
    forms = [
        f"Supplier:,{name}\n\nItem,Quantity,Price\nBolt,100,7".encode() for name in ("Acme", "Brit")
    ]
    files = [SimpleUploadedFile("form.csv", content) for content in forms]
    text = words(Browser("Buyer", is_facilitator=True).post("/new/upload/", {"files": files}))
    assert "2 bids from 2 vendors" in text and "form (2).csv" in text


def test_a_file_that_cannot_be_read_is_named_beside_the_others():
    page = Page({"bids.csv": LIST, "scan.xls": b"%PDF-1.7"})
    assert "scan.xls: is a PDF" in page.text and "3 bids from 2 vendors" in page.text
    page.send(then="edit")
    assert not Draft.objects.exists()


def test_a_long_sheet_is_shown_in_parts_and_a_fault_leads_to_its_cell():
    rows = [[f"V{n % 3}", f"Part {n // 3}", 10.0, 5.0 + n % 7] for n in range(900)]
    rows[700][3] = "#REF!"
    page = Page({"a.csv": as_csv([["Vendor", "Item", "Demand", "Price"], *rows])})
    assert "Rows 1 to 120 of 901" in page.text
    [spot] = re.findall(r'data-at="([\d,]+)" data-shows', page.response.text)
    assert "Rows 601 to 720" in page.send(at=spot)
    assert re.search(r'class="[^"]*wrong"[^>]*>#REF!<', page.response.text)


def test_names_stay_text():
    name = '<img src=x>"'
    rows = [["Item", "Demand", name, "B"], [name, 5.0, 1.0, 2.0]]
    assert "<img" not in Page({"<img>.csv": as_csv(rows)}).response.text


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"do": "range", "table": 0, "value": "A1"}, "Write it like B4:H20"),
        ({"do": "range", "table": 0, "value": "A0:ZZZZ9"}, "is not a cell"),
        ({"do": "range", "table": 0, "value": "A90:C99"}, "needs a row of headings"),
        ({"do": "role", "table": 0, "column": 99, "value": "price"}, "no such column"),
        ({"do": "role", "table": 9, "column": 1, "value": "price"}, "no longer there"),
        ({"do": "vendor-cell", "table": 0, "value": "Z9"}, "Point at the cell"),
        ({"do": "dance"}, "not a correction"),
    ],
)
def test_a_correction_that_makes_no_sense_is_refused(fields, cause):
    page = Page({"bids.csv": LIST})
    assert cause in page.send(**fields) and page.response.status_code == 422


def test_a_plan_without_its_seal_is_only_a_suggestion():
    page = Page({"bids.csv": LIST})
    reading = page.state["reading"].replace('"sheet":0', '"sheet":7')
    assert "3 bids from 2 vendors" in page.send(reading=reading)


@pytest.mark.parametrize(
    "change",
    [
        {"columns": {"0": {"role": "nonsense"}, "9000": {"role": "price"}}},
        {"first": 500, "last": 100_000, "top": 900},
        {"vendor_from": "cell", "vendor_cell": [900, 900], "columns": {"3": {"role": "price"}}},
    ],
)
def test_a_saved_reading_that_does_not_fit_stores_nothing(change):
    page = Page({"bids.csv": LIST})
    reading = json.loads(page.state["reading"])
    reading["tables"][0] |= change | {"corrected": True}
    page.files["reading.json"] = json.dumps(reading).encode()
    assert "Continue" not in page.send(then="edit") and not Draft.objects.exists()


def test_a_workbook_keeps_its_own_way_of_measuring_shortfalls():
    assert Page({"own.xlsx": write_workbook(flatten(example("bakery")))}).tender() == example(
        "bakery"
    )


def test_layouts_given_by_sheet_number_still_correct_a_sheet():
    fields = {"kind-0": "bids", "vendors-0": "rows", "header-0": "1", "shape-0": "bids rows 1"}
    page = Page({"bids.csv": LIST})
    page.state = fields | {"role-0-3": "ignore", "role-0-4": "price"}
    assert sorted(page.prices().values()) == [3, 7, 8]


def test_a_whole_demand_without_a_unit_starts_in_whole_units():
    sheet = (
        b"Vendor,Item,Demand,Unit,Price\nAcme,Drill,316,,10\nAcme,Sand,12,t,9\nAcme,Oil,2.5,,3\n"
    )
    items = Page({"bids.csv": sheet}).tender().items
    assert [item.whole_units for item in items] == [True, False, False]


@pytest.mark.parametrize(
    ("file", "name"), [("bolts-and_nuts-2031.csv", "Bolts and nuts 2031"), ("RFQ-17.csv", "RFQ-17")]
)
def test_a_tender_is_named_after_its_file_as_a_letter_would_name_it(file, name):
    rows = [["Vendor", "Item", "Demand", "Price"], ["Acme", "Bolt", 9, 10], ["Brit", "Bolt", 9, 11]]
    assert Page({file: as_csv(rows)}).tender().name == name
