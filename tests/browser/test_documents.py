"""From PDFs, and from bid forms, to an award."""

from zipfile import ZipFile

import openpyxl
from playwright.sync_api import expect

from tests.browser.accessibility import findings
from tests.browser.people import LAPTOP, PHONE, uploading
from tests.browser.test_own_tender import agree_alone
from tests.printing import scan
from tests.support import CASES

QUOTES = sorted((CASES / "documents").glob("pdf-letterhead-*.pdf"))


def to_an_award(host):
    host.click("Choose objectives")
    host.click("Aim for fewer vendors")
    return agree_alone(host)


def test_from_two_pdf_quotes_and_a_scan_to_an_agreed_award(embedded, person, tmp_path):
    (scanned := tmp_path / "scan.pdf").write_bytes(scan())
    host = uploading(embedded, person, [*QUOTES, scanned])
    page = host.page
    host.sees("8 bids from 2 vendors for 4 items")
    host.sees("scan.pdf: is a scan")
    expect(page.locator("printed-page canvas")).to_be_visible()
    assert findings(page) == []
    page.set_viewport_size(PHONE["viewport"])
    price = page.get_by_label("Price of Tirante").bounding_box()
    assert price["x"] + price["width"] < PHONE["viewport"]["width"]
    page.set_viewport_size(LAPTOP["viewport"])

    page.locator("rect", has_text="Read as “48,50”").click()
    page.get_by_label("It should be").fill("40")
    page.keyboard.press("Enter")
    host.sees("6 × 40 is 240")

    page.get_by_label("The vendor's name").fill("Taller Norte")
    page.get_by_label("Price of Tirante").fill("8,125")
    assert page.locator("#typed-quote :invalid").count() == 1
    page.get_by_label("Price of Tirante").fill("8,12")
    host.click("Add these prices")
    host.sees("9 bids from 3 vendors for 4 items")
    host.sees("64.96", "#summary")  # Eight are needed.
    page.locator('[data-do="accept"]').click()
    host.click("Continue to the editor")
    assert sum(float(line["Quantity"]) for line in to_an_award(host)) == 6 + 2 + 1 + 8


def test_from_a_list_of_needs_through_forms_and_back(embedded, person, tmp_path):
    (needs := tmp_path / "needs.csv").write_text("Item,Quantity,Unit\nRye,100,kg\nOats,50,kg\n")
    host = uploading(embedded, person, needs)
    page = host.page
    host.click("Continue to the editor")
    host.click("Ask vendors for prices")
    for vendor in ("Acme", "Brit", "Corvo"):
        page.get_by_label("Vendor's name").fill(vendor)
        host.click("Add the vendor")
        expect(page.get_by_role("cell", name=vendor, exact=True)).to_be_visible()
    page.get_by_label("Closing date").fill("2031-03-01")
    ZipFile(host.download("Download all the forms")).extractall(tmp_path)
    assert findings(page) == []

    returned = [tmp_path / "bid-form-acme.xlsx", tmp_path / "bid-form-brit.xlsx"]
    for path, prices in zip(returned, [(2, 3.5), (2.5, 3)], strict=True):
        book = openpyxl.load_workbook(path)
        book["Bid"]["E11"], book["Bid"]["E12"] = prices
        book.save(path)
    host.click("Add the forms that came back")
    page.get_by_label("Choose one or more files").set_input_files(returned)
    host.click("Continue to the editor")
    host.click("Ask vendors for prices")
    host.sees("Answered: 2 of 3 vendors")
    host.click("Back to the editor")
    assert {line["Vendor"] for line in to_an_award(host) if line["Item"] == "Rye"} == {"Acme"}
