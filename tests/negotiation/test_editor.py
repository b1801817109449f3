import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from negotiation.models import Draft, Negotiation
from negotiation.services.tenders import drafts
from solver import read_problem
from solver.examples import example
from solver.files.tables import flatten
from solver.reading.loading import load_problem
from tests.negotiation.table import Browser, words
from tests.solver.files.saving import as_csv
from tests.support import BAKERY, CASES


class Editing:
    def __init__(self, tender=None):
        self.buyer = Browser("Buyer", is_facilitator=True)
        if tender:
            drafts.create(self.buyer.account, flatten(tender))
        else:
            self.buyer.post("/new/blank/")
        self.pk = Draft.objects.get().pk

    def id(self, table, index):
        return Draft.objects.get().tables["rows"][table][index]["id"]

    def do(self, section="objectives", **data):
        return self.buyer.post(reverse("editor", args=[self.pk, section]), data)

    def set(self, table, index, key, text, section="objectives"):
        row = (
            "-".join(map(self.id, ("vendors", "items"), index))
            if table == "bids"
            else self.id(table, index)
        )
        return self.do(section, cell=f"{table}.{row}.{key}", text=text)

    def tender(self):
        content = self.buyer.get(reverse("draft-workbook", args=[self.pk])).content
        return load_problem(content, "a.xlsx").problem


def test_a_tender_typed_from_nothing():
    draft = Editing()
    for table in ("items", "vendors", "vendors"):
        draft.do(do="add", table=table)
    draft.do(do="measure", table="bids", name="Taste")
    draft.do(do="total", name="Taste", sense="max")
    draft.set("items", 0, "demand", "1 200,5")
    for vendor in (0, 1):
        draft.set("bids", (vendor, 0), "price", f"{vendor + 2}")
        draft.set("bids", (vendor, 0), "value:Taste", f"{vendor + 7}")
    draft.set("bids", (1, 0), "breaks", "500: 2,5")
    draft.set("vendors", 1, "name", "Mill")
    draft.buyer.post(reverse("draft-start", args=[draft.pk]))
    problem = Negotiation.objects.get().version.problem
    assert problem["items"] == [{"name": "Item 1", "demand": 1200.5}]
    assert problem["bids"][1] == {
        "vendor": "Mill",
        "item": "Item 1",
        "price": 3,
        "values": {"Taste": 8},
        "breaks": [{"from": 500, "price": 2.5}],
    }


def test_what_is_typed_wrongly_is_kept_and_explained():
    draft = Editing(example("bakery"))
    assert "“6,000” could mean 6000 or 6" in words(draft.set("items", 0, "demand", "6,000"))
    assert 'value="6,000"' in draft.buyer.get(reverse("editor", args=[draft.pk, "items"])).text
    assert draft.buyer.post(reverse("draft-start", args=[draft.pk])).status_code == 422
    assert draft.set("vendors", 0, "name", "vendor 2").text == "“vendor 2” is already taken."


def test_only_a_point_typed_over_three_decimals_is_taken_as_the_decimal_mark():
    draft = Editing(example("bakery"))
    cell = f"items.{draft.id('items', 0)}.demand"
    assert "could mean" in words(draft.do(cell=cell, text="6.000"))
    assert "could mean" in words(draft.do(cell=cell, text="6,000", point=1))
    draft.do(cell=cell, text="6.125", point=1)
    assert draft.tender().items[0].demand == 6.125


def test_shares_and_scores_follow_the_weights():
    draft = Editing(example("bakery"))
    assert "Moisture (%) 6.0% 0.009889" in words(draft.set("criteria", 1, "weight", "0,2"))
    assert "Moisture (%) 15.0% 0.024722" in words(draft.set("criteria", 1, "weight", "80%"))


def test_deleting_takes_along_what_belongs_to_a_row():
    draft = Editing(example("bakery"))
    gone = draft.id("vendors", 0)
    draft.do(do="delete", table="vendors", row=gone)
    draft.do(do="delete", table="criteria", row=draft.id("criteria", 1))
    draft.do(do="criterion", row=draft.id("criteria", 1), name="Ash (%)")
    tender = draft.tender()
    assert (len(tender.bids), len(tender.objectives[1].criteria)) == (5, 3)
    assert tender.objectives[1].criteria[0].criteria[-1].name == "Ash (%)"
    assert "has been deleted" in draft.do(cell=f"vendors.{gone}.capacity", text="1").text


@pytest.mark.parametrize("section", ["items", "vendors", "bids", "rules", "objectives"])
@pytest.mark.slow
def test_a_large_tender_is_edited_a_page_at_a_time(section):
    draft = Editing(read_problem(CASES / "tender-large.json"))
    page = draft.buyer.get(reverse("editor", args=[draft.pk, section])).text
    assert "Ready" in page and page.count("data-cell") < 500


def test_a_copy_for_next_year_is_the_same_tender(table):
    table.steer("copy")
    table.host.post(reverse("draft-start", args=[Draft.objects.get().pk]))
    old, new = (n.version.problem for n in Negotiation.objects.order_by("pk"))
    assert new == old | {"name": "Flour for a bakery (copy)"}


def upload(buyer, content, name="bids.csv", address="/new/upload/", **choices):
    return buyer.post(address, {"files": SimpleUploadedFile(name, content)} | choices)


def test_nothing_is_stored_until_the_buyer_continues():
    buyer = Browser("Buyer", is_facilitator=True)
    assert "6 bids from 6 vendors" in words(upload(buyer, BAKERY.read_bytes(), "bakery.json"))
    assert "could mean" in words(upload(buyer, b"Vendor;Price\nA;1.234", then="edit"))
    assert not (Draft.objects.exists() or Negotiation.objects.exists())
    upload(buyer, BAKERY.read_bytes(), "bakery.json", then="negotiate")
    assert Negotiation.objects.get().seats.count() == 3


def test_the_orientation_of_a_grid_can_be_corrected():
    buyer, grid = (
        Browser("Buyer", is_facilitator=True),
        as_csv([["", "Rye", "Oats", "Spelt"], ["A", 1.0, 2.0, 3.0]]),
    )
    assert "3 bids from 3 vendors for 1 item" in words(upload(buyer, grid))
    choices = {"kind-0": "grid", "vendors-0": "rows", "header-0": "1", "shape-0": "grid columns 1"}
    assert "3 bids from 1 vendor for 3 items" in words(upload(buyer, grid, **choices))


def test_new_prices_are_added_to_a_draft():
    draft = Editing(example("bakery"))
    upload(
        draft.buyer,
        b"Supplier,Price\nVENDOR 2,199",
        address=reverse("draft-upload", args=[draft.pk]),
        then="edit",
    )
    assert [(bid.price, bid.transport) for bid in draft.tender().bids][:2] == [(240, 20), (199, 25)]


def test_a_percentage_is_not_taken_for_a_price_and_a_zero_price_is_questioned():
    draft = Editing(example("bakery"))
    assert "Did 0 mean no bid?" in words(draft.set("bids", (0, 0), "price", "0"))
    assert "needs the price itself" in words(draft.set("bids", (1, 0), "breaks", "50: 5%"))
