"""What leaves the building: the orders, the letters, and the front of the report and workbook."""

import csv
import io
import json
import re
import zipfile

import docx
import openpyxl
import pytest
from pytest import approx

from negotiation.reports import render
from negotiation.reports.vendors.letters import Dispatch
from negotiation.reports.vendors.orders import orders_table
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.writers import fonts
from negotiation.reports.writers.spreadsheets import write_csv
from negotiation.reports.writers.vendor_files import write_word_letters
from negotiation.services.records.snapshot import record_of
from solver import parse_problem, read_problem
from solver.award import Order
from solver.award.worth import invoices
from tests.negotiation.quotes import quotes, quotes_data
from tests.negotiation.ready_tables import made_once
from tests.negotiation.table import STEP_1, Table
from tests.negotiation.test_reports import pages
from tests.support import CASES

SPEND = 1000 * (2.41 * 0.9 + 0.04) * 1.25 + 500 * 7.79 * 0.98 + 35 + 200 * 11.27 * 0.125
"""Cartons from Brindle, film from Ashgarth at its break and rebate, and tape from China."""
BASELINE = 1000 * 3.19 + 480 * 9.87 + 200 * 1.93
DAYS = 8.2461


@pytest.fixture
@made_once
def agreed():
    """Only the fastest award is fast enough."""
    table = Table(quotes(), ("Marta", "Tomás"))
    table.play((6912.34, DAYS), withdrawn=[1])
    table.vote(True, True)
    return table


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def letters_in(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def tables_of(letter):
    tables = docx.Document(io.BytesIO(letter)).tables
    return [[[cell.text for cell in row.cells] for row in table.rows] for table in tables]


def all_text_of(letter):
    """Of every part of the file, its properties too."""
    parts = zipfile.ZipFile(io.BytesIO(letter))
    markup = (parts.read(name).decode() for name in parts.namelist() if name.endswith(".xml"))
    return re.sub("<[^>]*>", " ", " ".join(markup))


def test_orders_have_the_buyers_codes_and_the_prices_as_quoted(agreed):
    kept = ("Vendor code", "Item", "Quantity", "Price", "Currency", "Discount %", "Amount")
    assert [[row[key] for key in kept] for row in rows_of(agreed.export("orders"))] == [
        ["V-007", "FILM-2", "500", "7.79", "EUR", "0", "3895"],
        ["V-031", "00412", "1000", "2.41", "GBP", "10", "2209"],
        ["", "TAPE-7", "200", "11.27", "CNY", "0", "2254"],
    ]


def test_an_order_over_incremental_breaks_and_at_a_tiny_price():
    data = quotes_data()
    data["bids"][4]["break_kind"] = "incremental"
    data["bids"][7]["price"] = data["bids"][8]["price"] = 0.00003
    tender = parse_problem(data)
    award = [Order(vendor="Ashgarth", item="FILM-2", quantity=1000)]
    award.append(Order(vendor="华东包装", item="TAPE-7", quantity=200))
    film, tape = rows_of(write_csv(orders_table(Purchase(tender, award, invoices(tender, award)))))
    assert (film["Price"], film["Amount"], film["Note"]) == (
        "8.24",
        "8240",
        "Mean of the price steps",
    )
    assert tape["Price"] == "0.00003"


def test_nothing_goes_to_vendors_before_agreement_or_from_a_program(table):
    table.play(STEP_1)
    program = Table(read_problem(CASES / "plant.mop"))
    program.play((33, 12))
    program.vote(True, True)
    for kind in ("orders", "letters"):
        for source, cause in ((table, "from the agreed award"), (program, "has no vendors")):
            response = source.host.get(source.url("export", kind))
            assert (response.status_code, cause in response.text) == (409, True)


def test_a_letter_has_the_vendors_own_lines_ranks_and_total(agreed):
    letters = letters_in(agreed.export("letters"))
    assert list(letters) == [
        "1-award-ashgarth.docx",
        "2-award-brindle-ltd.docx",
        "3-award-华东包装.docx",
        "4-regret-dunmore.docx",
    ]
    won, lost = tables_of(letters["1-award-ashgarth.docx"])
    assert won[1] == ["FILM-2 · Stretch film", "1 of 2", "500", "rolls", "7.79", "3,895.00"]
    assert [(row[0], row[-1]) for row in won[2:]] == [
        ("Rebate of 2%", "-77.90"),
        ("Fixed cost", "35.00"),
        ("Total", "3,852.10"),
    ]
    assert lost[1:] == [["00412 · Carton, double wall", "3 of 4", "3.07"]]
    assert [row[1:] for row in tables_of(letters["4-regret-dunmore.docx"])[0][1:]] == [
        ["4 of 4", "3.53", ""],
        ["", "6.11", "Not considered"],
        ["2 of 2", "2.23", ""],
        ["", "14.47", "Item withdrawn"],
    ]


def test_no_letter_holds_another_vendors_price_or_a_players_level(agreed):
    tender, letters = quotes(), letters_in(agreed.export("letters")).values()
    for vendor, letter in zip(tender.vendors, letters, strict=True):
        text = all_text_of(letter)
        found = {float(n.replace(",", "")) for n in re.findall(r"\d[\d,]*\.\d+", text)}
        secrets = [6912.34, DAYS, SPEND, *(item.baseline for item in tender.net.items)]
        for bid, other in tender.offers():
            if other is not vendor:
                net = tender.net_bid(bid, other)
                secrets += [bid.price, net.price, net.unit_cost, *(s.price for s in bid.breaks)]
                assert other.name not in text
            else:
                assert {bid.price, *(step.price for step in bid.breaks)} & found
        assert [n for n in found if any(abs(n - secret) < 0.006 for secret in secrets)] == []
        assert "Marta" not in text


def test_a_letter_is_the_same_whatever_the_others_asked_as_long_as_its_ranks_are(agreed):
    """Nothing that is worked out from their prices can be in it either."""
    record, data = record_of(agreed.pk), quotes_data()
    for entry in data["bids"]:
        entry["price"] *= 1 if entry["vendor"] == "Dunmore" else 0.97
    for item in data["items"]:
        item["baseline"] = 99
    award, texts = record.steps[-1].result.award, []
    for tender in (quotes(), parse_problem(data)):
        purchase = Purchase(tender, award, invoices(tender, award))
        letters = letters_in(write_word_letters(purchase, Dispatch("Host", record.log[-1].at)))
        texts.append([all_text_of(letter) for letter in letters.values()])
    assert [before == after for before, after in zip(*texts, strict=True)] == [False] * 3 + [True]


def test_the_report_leads_with_savings_and_says_what_was_not_awarded(agreed):
    first, *rest = (" ".join(page.split()) for page in pages(agreed.export("pdf")))
    saved, spent = f"{BASELINE - SPEND:,.2f} EUR", f"{SPEND:,.2f} EUR"
    assert first.index(saved) < first.index(spent)
    for fact in ("华东包装", "PAL-1 50 Bought under the group's contract", "Accepted by Marta"):
        assert fact in first
    for fact in (
        "Signatures",
        "2.41 GBP 10",
        "1 GBP = 1.25 EUR",
        "Dunmore FILM-2 Dearer than",
        "At most 3 vendors 3 vendors yes",
    ):
        assert fact in " ".join(rest)


def test_the_workbook_starts_with_the_decision_and_the_grid(agreed):
    book = openpyxl.load_workbook(io.BytesIO(agreed.export("xlsx")))
    assert book.sheetnames[:2] == ["Summary", "Grid"]
    figures = {row[0]: row[1] for row in book["Summary"].values}
    assert figures["Savings (EUR)"] == approx(BASELINE - SPEND)
    assert all(sheet.auto_filter.ref and sheet.freeze_panes for sheet in book.worksheets[1:])
    headings, cartons = ([*row] for row in book["Grid"][1:2])
    cells = {heading.value: cell for heading, cell in zip(headings, cartons, strict=True)}
    assert (cells["Item"].value, cells["Awarded to"].value) == ("00412", "Brindle Ltd")
    assert cells["Brindle Ltd"].value == approx((2.41 * 0.9 + 0.04) * 1.25)
    assert [name for name, cell in cells.items() if cell.fill.fill_type] == ["Brindle Ltd"]
    assert [name for name, cell in cells.items() if cell.font.bold] == ["华东包装"]


def test_every_term_comes_back_from_the_record(agreed):
    record = json.loads(agreed.export("json"))
    assert parse_problem(record["versions"][0]["problem"]) == quotes()
    assert [line.get("surplus") for line in record["steps"][0]["result"]["award"]].count(20) == 1


@pytest.mark.slow
def test_a_large_report_is_written_by_another_process(agreed, monkeypatch):
    here = pages(agreed.export("pdf"))
    monkeypatch.setattr(render, "SMALL_ROWS", 0)
    monkeypatch.setattr("negotiation.reports.content.report.Report.blocks", None)
    assert pages(agreed.export("pdf")) == here
    monkeypatch.setattr("negotiation.reports.writers.process.LONGEST_SECONDS", 0.001)
    response = agreed.host.get(agreed.url("export", "pdf"))
    assert (response.status_code, "could not be made" in response.text) == (503, True)


def test_a_missing_font_is_named_before_the_download(agreed, monkeypatch):
    assert fonts.missing_scripts() == []
    assert "print as boxes" not in agreed.read(agreed.host, "history")
    compile_with_all_fonts = fonts.typst.compile
    monkeypatch.setattr(fonts, "_prints", fonts._prints.__wrapped__)
    monkeypatch.setattr(
        "typst.compile", lambda *a, **k: compile_with_all_fonts(*a, **k, ignore_system_fonts=True)
    )
    page = agreed.read(agreed.players[0], "history")
    assert "Chinese letters print as boxes" in page and "fonts-noto-cjk" in page
    assert page.count("print as boxes") == 1
    assert [line.split()[0] for line in fonts.missing_scripts("Čćđ λ 포장 ไทย")] == [
        "Thai",
        "Korean",
    ]


def test_the_tender_page_shows_every_term(agreed):
    page = agreed.read(agreed.players[0], "tender")
    for fact in (
        "Carton, double wall 1,000 pcs 3.19 Brindle Ltd board",
        "Bought under the group's contract",
        "Brindle Ltd 2.41 GBP 10 0.04",
        "1 GBP 1.25",
        "V-007",
        "At most 3 vendors",
    ):
        assert fact in page


def test_the_tender_page_finds_and_pages_items(agreed, monkeypatch):
    monkeypatch.setattr("negotiation.pages.history.MOST_ITEMS", 2)

    def shown(**query):
        text = agreed.host.get(agreed.url("tender"), query).text
        return re.findall(r'<option value="\d+"[^>]*>(\S+?)[ <]', text)

    assert (shown(), shown(page=2)) == (["00412", "FILM-2"], ["TAPE-7", "PAL-1"])
    assert (shown(find="PRINTED tape"), shown(group="board")) == (["TAPE-7"], ["00412"])
    assert shown(find="nothing") == []
    assert shown(page="x", item=4) == ["00412", "FILM-2", "PAL-1"]
