import io
import shutil
import subprocess
from datetime import date

import openpyxl
import pytest

from negotiation.cli import main
from solver.errors import InputError
from solver.reading.bid_forms.writing import Invitation, Need, write_form
from solver.reading.loading import load_files
from tests.support import missing

NEEDS = [
    Need("Copy paper A4", "80 g, white", 500, "ream"),
    Need("Copy paper A3", "", 40, "ream"),
    Need("=Total cleaner 5 kg", "", 12.5, "kg"),
]
INVITATION = Invitation("Office 2031", "EUR", NEEDS, date(2031, 3, 1))
FIRST = 11


def returned(vendor, prices, **cells):
    book = openpyxl.load_workbook(io.BytesIO(write_form(INVITATION, vendor)))
    for row, price in enumerate(prices, FIRST):
        book["Bid"][f"E{row}"] = price
    for address, value in cells.items():
        book["Bid"][address] = value
    return book


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def read(*books, yes=False):
    return load_files([(saved(book), f"form{n}.xlsx") for n, book in enumerate(books)], yes=yes)


def prices(loaded):
    return {(bid.vendor, bid.item): bid.price for bid in loaded.problem.bids}


def test_every_cell_of_a_form_is_read_without_a_question():
    terms = {"F11": 5, "G11": 5, "H11": 20, "I11": 300, "J11": 7, "B7": date(2031, 6, 30)}
    loaded = read(returned("Target", [21, 9.5, 3], **terms), returned("Brit", [4.4, None, 3.1]))
    bid = loaded.problem.bids[0]
    assert (bid.vendor, bid.item, bid.price / (bid.per or 1)) == ("Target", "Copy paper A4", 4.2)
    assert (bid.pack, bid.max_quantity, str(bid.valid_until)) == (5, 300, "2031-06-30")
    assert bid.values == {"Lead time (days)": 7} and not bid.tax
    assert len(loaded.problem.bids) == 5 and loaded.problem.currency == "EUR"
    assert [(item.name, item.demand) for item in loaded.problem.items] == [
        (need.name, need.quantity) for need in NEEDS
    ]


def test_two_vendors_may_quote_the_very_same_prices():
    assert len(prices(read(returned("Acme", [4, 9, 3]), returned("Brit", [4, 9, 3])))) == 6


def test_conditions_are_terms():
    loaded = read(returned("Acme", [4, 9, 3], B8="Delivery costs 45 EUR."), yes=True)
    assert loaded.problem.vendors[0].fixed_cost == 45


def test_a_sorted_form_is_read_as_it_stands():
    book = returned("Acme", [4, 9, 3])
    for upper, lower in zip(book["Bid"][FIRST], book["Bid"][FIRST + 1], strict=True):
        upper.value, lower.value = lower.value, upper.value
    loaded = read(book, returned("Brit", [5, 8, 3]))
    assert prices(loaded)["Acme", "Copy paper A3"] == 9
    assert not any("vendor changed" in note for note in loaded.notes)


def test_a_changed_quantity_and_an_added_row_are_pointed_out():
    loaded = read(returned("Acme", [4, 9, 3, 99], C11=1000, A14="Stapler"), returned("Brit", [5]))
    notes = " ".join(loaded.notes)
    assert "“Copy paper A4” from “500 ream” to “1000 ream”" in notes
    assert "row 14 was added by the vendor, and is left out: “Stapler · 99”" in notes
    assert [item.demand for item in loaded.problem.items] == [500, 40, 12.5]


def test_a_price_for_a_changed_unit_is_converted():
    loaded = read(returned("Acme", [4, 9, 0.003], D13="g"), returned("Brit", [5, 8, 4]), yes=True)
    [bid] = [b for b in loaded.problem.bids if (b.vendor, b.item) == ("Acme", NEEDS[2].name)]
    item = loaded.problem.items[2]
    assert bid.price / (bid.per or 1) * item.demand == pytest.approx(37.5)
    with pytest.raises(InputError, match="cell E11: is a price per “box”"):
        read(returned("Acme", [20, 9], D11="box"), returned("Brit", [5, 8, 4]), yes=True)


@pytest.mark.slow
def test_a_form_is_read_after_libreoffice_has_saved_it(tmp_path):
    if not shutil.which("soffice"):
        missing("LibreOffice")
    (path := tmp_path / "form.xlsx").write_bytes(saved(returned("Acme", [4, 9, 3], C12=41)))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "ods", "--outdir", tmp_path, path]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    loaded = load_files([((tmp_path / "form.ods").read_bytes(), "form.ods")])
    assert list(prices(loaded).values()) == [4, 9, 3]
    assert any("“40 ream” to “41 ream”" in note for note in loaded.notes)


def test_only_the_vendors_cells_are_open_and_they_are_validated():
    sheet = returned("Acme", [])["Bid"]
    unlocked = {c.coordinate for row in sheet.iter_rows() for c in row if not c.protection.locked}
    inputs = {f"{column}{row}" for column in "EFGHIJ" for row in (11, 12, 13)} | {"B7"}
    assert sheet.protection.sheet and inputs <= unlocked and "C11" not in unlocked
    rules = sheet.data_validations.dataValidation
    assert all(any(address in rule.sqref for rule in rules) for address in inputs)


def test_the_command_makes_forms_that_tell_nothing_of_baselines_or_rivals(tmp_path):
    needs = tmp_path / "needs.csv"
    needs.write_text("Item,Quantity,Unit,Last price\nBolt,100,kg,7.77\nNut,50,kg,8.88\n")
    vendors = ["--vendor", "Acme", "--vendor", "Brit"]
    with pytest.raises(SystemExit) as ended:
        main(["forms", str(needs), *vendors, "--closes", "2031-03-01", "--out", str(tmp_path)])
    assert ended.value.code == 0
    book = openpyxl.load_workbook(tmp_path / "bid-form-acme.xlsx")
    text = str([list(sheet.values) for sheet in book])
    assert "Bolt" in text and "2031, 3, 1" in text
    assert "7.77" not in text and "Brit" not in text
    with pytest.raises(InputError, match="No bids were found"):
        read(book)
