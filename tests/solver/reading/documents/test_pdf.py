import io
import json

import pytest
from pypdf import PdfReader, PdfWriter
from reportlab.pdfgen.canvas import Canvas

from solver.errors import InputError
from solver.reading.documents.opening import open_file
from solver.reading.documents.pdf import process
from solver.reading.loading import Doubt, load_files
from tests.printing import Printout, Style, print_pdf, random_tender, scan
from tests.support import CASES

DOCUMENTS = CASES / "documents"
EXPECTED = json.loads((DOCUMENTS / "expected.json").read_text())
QUOTE = (DOCUMENTS / "pdf-letterhead-a.pdf").read_bytes()


def bids(loaded):
    demand = {item.name: item.demand for item in loaded.problem.items}
    return {(bid.vendor, bid.item): (demand[bid.item], bid.price) for bid in loaded.problem.bids}


def totals(loaded):
    sums = {}
    for (vendor, _), (quantity, price) in bids(loaded).items():
        sums[vendor] = sums.get(vendor, 0) + quantity * price
    return sums


def typed(*pages):
    """A PDF as a line printer would make it."""
    file = io.BytesIO()
    canvas = Canvas(file)
    for page in pages:
        canvas.setFont("Courier", 8)
        for number, line in enumerate(page.splitlines()):
            canvas.drawString(30, 780 - 11 * number, line)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def changed(content, change):
    writer, file = PdfWriter(clone_from=PdfReader(io.BytesIO(content))), io.BytesIO()
    change(writer)
    writer.write(file)
    return file.getvalue()


@pytest.mark.parametrize("case", EXPECTED)
def test_the_documents_give_their_answers(case):
    expected = EXPECTED[case]
    files = [((DOCUMENTS / name).read_bytes(), name) for name in expected["files"]]
    loaded = load_files(files, yes=True)
    assert len(loaded.problem.items) == expected["items"]
    assert totals(loaded) == pytest.approx(expected["totals"], abs=0.01)


@pytest.mark.parametrize("seed", range(18))
def test_a_printed_tender_is_read_rightly(seed):
    files, truth = random_tender(seed)
    assert bids(load_files(files)) == truth


def test_a_reading_that_no_arithmetic_proves_is_put_to_the_buyer():
    rows = [["Bolt", "10", "2.50"], ["Nut", "20", "0.75"]]
    page = Printout(["Acme Ltd"], [["Item", "Quantity", "Price"]], rows, [90, 90, 90], [])
    files = [(print_pdf([page], Style()), "a.pdf")]
    with pytest.raises(Doubt, match="no total proves the prices of “Acme Ltd”"):
        load_files(files)
    assert totals(load_files(files, yes=True)) == {"Acme Ltd": 40}


def test_blocks_of_bidders_under_each_item():
    report = """
                                      Unit price      Amount
    10-1  GRAVEL
                         40.000 TON
        Acme Paving, Inc.                 $12.50     $500.00
        Brit Roads LLC                    $13.00     $520.00
    10-2  KERB STONES
                        100.000 LF
        Acme Paving, Inc.                  $3.10     $310.00
        Brit Roads LLC                     $2.90     $290.00
    TOTAL
        Brit Roads LLC                               $810.00
        Acme Paving, Inc.                            $810.00
    """
    assert bids(load_files([(typed(report), "a.pdf")]))["Brit Roads LLC", "10-2"] == (100, 2.9)
    marked = typed(report.replace("$290.00", "$290.00   Disqualified"))
    [out] = [bid for bid in load_files([(marked, "a.pdf")], yes=True).problem.bids if bid.excluded]
    assert (out.vendor, out.item) == ("Brit Roads LLC", "10-2")


def test_bidders_are_named_by_their_totals_in_a_ranking():
    ranking = """
    1      810.00      ACME PAVING COMPANY
    2      830.00      BRIT ROADS INC
    3      900.00      CORVO WORKS INC
    """
    lowest = """
    No.   Description     Quantity   Unit      Price     Amount
    1     Gravel                40   TON       12.50     500.00
    2     Kerb stones          100   LF         3.10     310.00
    """
    others = """
                   SECOND               THIRD
    No.       Price    Amount      Price    Amount
    1         13.00    520.00      15.00    600.00
    2          3.10    310.00       3.00    300.00
    """
    loaded = load_files([(typed(ranking, lowest, others), "a.pdf")], yes=True)
    assert totals(loaded) == {
        "ACME PAVING COMPANY": 810,
        "BRIT ROADS INC": 830,
        "CORVO WORKS INC": 900,
    }


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_turned_page_is_read_upright(degrees):
    turned = changed(QUOTE, lambda pdf: pdf.pages[0].rotate(degrees))
    assert totals(load_files([(turned, "a.pdf")])) == {
        "Herramientas Dolvar S.L.": pytest.approx(844.2)
    }


def without_letters(pdf):
    font = next(iter(pdf.pages[0]["/Resources"]["/Font"].values())).get_object()
    font.pop("/ToUnicode")


def blank_pages(pdf):
    for _ in range(500):
        pdf.add_blank_page()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (scan, "is a scan.*type its prices in"),
        (lambda: changed(QUOTE, lambda pdf: pdf.encrypt("secret")), "protected by a password"),
        (lambda: changed(random_tender(3)[0][0][0], without_letters), "come out as nonsense"),
        (lambda: changed(QUOTE, blank_pages), "more than the limit of 500 pages"),
        (lambda: QUOTE[:300], "is damaged"),
    ],
)
def test_a_pdf_that_cannot_be_read_is_named_and_never_dropped_in_silence(make, cause):
    with pytest.raises(InputError, match=f"bad.pdf: .*{cause}"):
        load_files([(make(), "bad.pdf")], yes=True)
    with pytest.raises(Doubt, match=f"bad.pdf: .*{cause}"):
        load_files([(QUOTE, "good.pdf"), (make(), "bad.pdf")])


def test_a_scanned_page_among_printed_ones_is_asked_about():
    mixed = changed(QUOTE, lambda pdf: pdf.append(io.BytesIO(scan())))
    with pytest.raises(Doubt, match="page 2: is a scan"):
        load_files([(mixed, "a.pdf")])


def test_a_reading_that_takes_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(process, "SECONDS_FOR_A_PAGE", 0)
    with pytest.raises(InputError, match="within the limits on time"):
        load_files([(QUOTE, "a.pdf")])


def test_progress_is_told_page_by_page():
    told = []
    open_file(typed("one", "two"), "a.pdf", progress=lambda *news: told.append(news))
    assert told == [("a.pdf", 1, 2), ("a.pdf", 2, 2)]
