"""The Paperwork page, and letters and orders as their recipients get them."""

import io
import re
import zipfile

import docx
import openpyxl
import pypdf
import pytest
import typst
from django.core.files.uploadedfile import SimpleUploadedFile

from negotiation.models import Event
from negotiation.reports import render
from solver import parse_problem, read_problem
from tests.negotiation.quotes import quotes, quotes_data
from tests.negotiation.table import Table, words
from tests.negotiation.test_paperwork import DAYS, all_text_of, letters_in, rows_of
from tests.negotiation.test_reports import pages
from tests.support import CASES

DETAILS = {
    "name": "Oakhollow #1 <Trust>",
    "address": "1 School Lane\r\nLeeds",
    "contact": "buying@oakhollow.example",
    "reference": "OLT-27",
    "period": "April 2027 to March 2028",
    "tax": "excluded",
    "quantities": "firm",
    "delivery": "=To each kitchen",
}
DUNMORE = 4


def agree(tender, levels=(6912.34, DAYS)):
    table = Table(tender, ("Marta", "Tomás"))
    table.play(levels, withdrawn=[1])
    table.vote(True, True)
    return table


@pytest.fixture
def agreed():
    return agree(quotes())


def picture(kind="png"):
    source = b"#set page(width: 3cm, height: 1cm, fill: green)"
    return typst.compile(source, format=kind, ignore_system_fonts=True)


def text_of(pdf):
    return " ".join(" ".join(pages(pdf)).split())


def file_of(table, number, kind):
    response = table.host.get(table.url("vendor-file", number, kind))
    assert response.status_code == 200
    return response.content


def save_vendor(table, number, **data):
    data = {"step_id": table.now.step_id} | data
    return table.host.post(table.url("vendor-details", number), data)


@pytest.mark.slow
def test_what_is_missing_is_asked_for_and_never_left_as_a_placeholder(agreed):
    page = agreed.read(agreed.host, "paperwork")
    assert "still lack your organisation’s name" in page and "address of 4 vendors" in page
    for letter in letters_in(agreed.export("letters")).values():
        assert not any("[" in p.text for p in docx.Document(io.BytesIO(letter)).paragraphs)
    agreed.steer("paperwork-details", **DETAILS)
    for number in (1, 2, 3):
        save_vendor(agreed, number, address="Mill Lane")
    assert "still lack the address of Dunmore." in agreed.read(agreed.players[0], "paperwork")
    save_vendor(agreed, DUNMORE, address="Quay 4\nCork", attention="Ms Byrne", quote_reference="Q7")
    assert "Ready to send" in agreed.read(agreed.host, "paperwork")

    pdf = file_of(agreed, DUNMORE, "letter-pdf")
    assert len(pages(pdf)) == 1
    for text in (
        text_of(pdf),
        " ".join(
            p.text
            for p in docx.Document(io.BytesIO(file_of(agreed, DUNMORE, "letter-docx"))).paragraphs
        ),
        agreed.read(agreed.players[0], "paperwork-vendor", DUNMORE),
    ):
        for fact in (DETAILS["name"], "OLT-27", "Cork", "Q7", "Dear Ms Byrne,", "lower price"):
            assert fact in text
    assert f"For {DETAILS['name']}" in text_of(agreed.export("pdf"))
    next_year = Table(quotes(), names=())
    assert "1 School Lane" in next_year.read(next_year.host, "paperwork")
    assert "OLT-27" not in next_year.host.get(next_year.url("paperwork")).text


@pytest.mark.slow
def test_each_vendor_has_a_folder_with_its_own_files(agreed, monkeypatch):
    agreed.steer("paperwork-details", logo=SimpleUploadedFile("a.png", picture()), **DETAILS)
    agreed.steer("paperwork-details", **DETAILS)  # The logo stays.
    monkeypatch.setattr(render, "SMALL_ROWS", 0)
    files = letters_in(agreed.export("vendor-files"))
    assert [name for name in files if "ashgarth" in name or "dunmore" in name] == [
        *(f"1-award-ashgarth/ashgarth-{x}" for x in ("letter.docx", "letter.pdf")),
        *(f"1-award-ashgarth/ashgarth-{x}" for x in ("order.pdf", "order.xlsx")),
        *(f"4-regret-dunmore/dunmore-{x}" for x in ("letter.docx", "letter.pdf")),
    ]
    word, letter, order, sheet = list(files.values())[:4]
    assert "Purchase order OLT-27/1" in text_of(order) and "Total 3,852.10" in text_of(order)
    assert len(pages(letter)) == 1 and "Total 3,852.10" in text_of(letter)
    assert b"/Image" in letter and b"/Image" in order
    assert any("media" in name for name in zipfile.ZipFile(io.BytesIO(word)).namelist())
    cells = {row[0].value: row for row in openpyxl.load_workbook(io.BytesIO(sheet))["Order"]}
    assert cells["Total"][-1].value == 3852.10
    assert (cells["Delivery"][1].value, cells["Delivery"][1].data_type) == ("=To each kitchen", "s")
    assert agreed.host.get(agreed.url("vendor-file", DUNMORE, "order-pdf")).status_code == 404


def test_a_logo_that_could_not_be_printed_is_refused(agreed):
    for content, cause in (
        (picture("svg"), "not a PNG or JPEG"),
        (picture()[:60] + bytes(40) + picture()[100:], "damaged"),
        (picture() + bytes(2**20), "larger than 500 kB"),
    ):
        logo = SimpleUploadedFile("logo.png", content)
        response = agreed.post(agreed.host, "paperwork-details", logo=logo, **DETAILS)
        assert (response.status_code, cause in response.text) == (422, True)


def test_the_buyer_can_reword_a_reason_and_the_letter(agreed):
    page = agreed.host.get(agreed.url("paperwork-vendor", DUNMORE))
    assert "not in the letter: “Dearer than 7.79" in words(page)
    box = re.search(r'name="(reason-\w+)"[^>]*>We could not consider', page.text)[1]
    save_vendor(agreed, DUNMORE, **{box: "Your price left out the duty."})
    agreed.steer("paperwork-details", regret_closing="Thanks for {tender}. {0}", **DETAILS)
    text = all_text_of(file_of(agreed, DUNMORE, "letter-docx"))
    assert "left out the duty" in text and "could not consider" not in text
    assert "Thanks for Packaging 2027. {0}" in text and "We regret" in text
    assert "Dunmore: Your price left out" in Event.objects.last().text

    assert save_vendor(agreed, DUNMORE, step_id=0).status_code == 409
    save_vendor(agreed, DUNMORE, **{box: ""})
    assert "could not consider" in all_text_of(file_of(agreed, DUNMORE, "letter-docx"))


def test_an_order_after_a_reopening_has_a_new_number(agreed):
    first = agreed.now.step_id
    agreed.steer("reopen", reason="A slip")
    agreed.steer("propose", source=first)
    agreed.vote(True, True)
    assert rows_of(agreed.export("full-orders"))[0]["Order"] == "1 rev. 2"
    assert "Purchase order 1 rev. 2" in agreed.read(agreed.host, "paperwork-vendor", 1)


@pytest.mark.slow
def test_line_breaks_and_tabs_in_any_name_crash_no_document():
    data = quotes_data()
    data |= {"name": "Pack-\naging", "currency": "E\nU\tR"}
    data["items"][1] |= {"unit": "large\nrolls"}
    data["bids"][4] |= {"code": "A\n1", "sold_as": "box\tof 50", "description": "Film,\nclear"}
    table = agree(parse_problem(data))
    assert "Amount (E U R)" in all_text_of(
        letters_in(table.export("letters"))["1-award-ashgarth.docx"]
    )
    assert all(table.export(kind) for kind in ("vendor-files", "pdf", "xlsx", "full-orders"))


@pytest.mark.slow
def test_a_few_long_rows_do_not_run_off_the_page():
    table = Table()
    table.play((1100, 1040, 1200))
    for seat in range(3):
        table.answer("vote", seat, False, reason=f"{'Far too little. ' * 123}The end of {seat}.")
    seen = []

    def note_if_on_the_page(text, user, matrix, *_):
        if (user[5] + user[3] * matrix[5]) > 0:
            seen.append(text)

    for page in pypdf.PdfReader(io.BytesIO(table.export("pdf"))).pages:
        page.extract_text(visitor_text=note_if_on_the_page)
    text = " ".join(" ".join(seen).split())
    assert all(f"end of {seat}." in text for seat in range(3))


@pytest.mark.slow
def test_the_catering_letters_are_in_each_vendors_own_words():
    table = agree(read_problem(CASES / "catering-as-quoted.json"), (92_400, 7.7))
    dales, eastgate = (table.read(table.host, "paperwork-vendor", number) for number in (3, 4))
    assert (
        "D100 · Semi-skimmed milk 3 of 5 9,600 litre 4 x 2ltr 1,200 6.72 8 litre 8,064.00" in dales
    )
    assert "3% off the group “Dairy” for winning all of it -749.15" in dales
    assert "PAPER NAPKINS 1 of 2 60,000 each 10 x 500 12 64.35 5,000 20 643.50" in eastgate
    assert "BEEF MINCE 1 of 5 30.81 5 kg Quality" in eastgate
    table.steer("paperwork-details", **DETAILS)
    assert "not a whole number of packs" in table.read(table.host, "paperwork")
    first = " ".join(pages(table.export("pdf"))[0].split())
    source = table.now.current_version.parsed.sources[-1]
    assert f"{source.name} {source.sha256}" in first and "Better on quality" in first


@pytest.mark.slow
def test_a_tender_that_is_named_after_a_vendor_needs_a_title():
    table = agree(parse_problem(quotes_data() | {"name": "BRINDLE_quote Q-88"}))
    table.steer("paperwork-details", **DETAILS)
    assert "seems to name a vendor" in table.read(table.host, "paperwork")
    table.steer("paperwork-details", title="Packaging 2027", **DETAILS)
    assert "seems to name a vendor" not in table.read(table.host, "paperwork")
    for text in (
        all_text_of(file_of(table, DUNMORE, "letter-docx")),
        text_of(file_of(table, 1, "order-pdf")),
    ):
        assert "Packaging 2027" in text and "BRINDLE" not in text
