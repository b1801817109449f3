"""What is struck out counts only if the buyer says so."""

import io
import re
import shutil
import subprocess

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from solver import InputError
from solver.reading.cells import read_sheets
from solver.reading.detection.saved_plans import digest_of
from solver.reading.loading import Doubt, load_files
from solver.reading.plan import Plan
from tests.solver.reading.test_quotes import read

GRID = "Item|Qty|Acme|Brit\n"
FORM = "Supplier:|Acme\nItem|Qty|Unit price|Total\n"
LIST = "Item|Qty|Vendor|Price\n"
BLOCKS = "||{}||Brit|\nItem|Qty|Unit price|Total|Unit price|Total\n"
ALL = "Acme Bolt 2, Acme Nut 4, Brit Bolt 3, Brit Nut 5"
NO_BOLT = "Acme Nut 4, Brit Nut 5"
ONE_LESS = "Acme Nut 4, Brit Bolt 3, Brit Nut 5"
ASKED = {
    "a price": (GRID + "Bolt|10|~2~|3\nNut|20|4|5", ONE_LESS),
    "a row": (GRID + "~Bolt~|~10~|~2~|~3~\nNut|20|4|5", NO_BOLT),
    "an item's name": (GRID + "~Bolt~|10|2|3\nNut|20|4|5", NO_BOLT),
    "a vendor's name": (
        "Item|Qty|Acme|Brit|~Cole~\nBolt|10|2|3|4\nNut|20|4|5|3",
        ALL,
    ),
    "a vendor's name over a block": (
        BLOCKS.format("~Acme~") + "Bolt|10|2|20|3|30\nNut|20|4|80|5|100",
        "Brit Bolt 3, Brit Nut 5",
    ),
    "a price, but not its total": (
        BLOCKS.format("Acme") + "Bolt|10|~2~|20|3|30\nNut|20|4|80|5|100",
        ONE_LESS,
    ),
    "a line that the total counts": (
        FORM + "~Bolt~|~10~|~2~|~20~\nNut|20|4|80\nPin|5|6|30\nTotal|||130",
        "Acme Nut 4, Acme Pin 6",
    ),
    "a line, with the new one below": (
        FORM + "~Bolt~|~10~|~1~|~10~\nBolt|10|2|20\nNut|20|4|80\nTotal|||100",
        "Acme Bolt 2, Acme Nut 4",
    ),
    "a column of old prices": (
        "Supplier:|Acme\nItem|Qty|Price|New price\nBolt|10|~1~|2\nNut|20|~3~|4",
        "Acme Bolt 2, Acme Nut 4",
    ),
    "the first row of a group": (
        LIST + "Nut|20|Acme|4\n||Brit|5\n~Bolt~|~10~|~Acme~|~2~\n||Brit|3",
        ONE_LESS,
    ),
    "a bidder in a list": (
        LIST + "Bolt|10|Brit|3\nBolt|10|~Acme~|2\nNut|20|Acme|4\nNut|20|Brit|5",
        ONE_LESS,
    ),
    "with vendors down the side": (
        "Vendor|Bolt|Nut\nQuantity|10|20\nAcme|~2~|4\nBrit|3|5",
        ONE_LESS,
    ),
    "charges": (GRID + "Bolt|10|2|3\nNut|20|4|5\nShipping||~15~|\n~Discount~|||5%", ALL),
    "a sentence": (
        FORM + "Bolt|10|2|20\nNut|20|4|80\n\n~5% discount on orders over 50~",
        "Acme Bolt 2, Acme Nut 4",
    ),
    "a price break": (
        "Supplier:|Acme\nItem|Qty|Price|Price from 5\nBolt|10|2|~1~\nNut|20|4|",
        "Acme Bolt 2, Acme Nut 4",
    ),
}
IN_PART = GRID + "Bolt|10|~1~ 2|3\n~Screw~ Nut|20|4|5 ~6~"


def workbook(text):
    """What stands between tildes is struck out."""
    book = openpyxl.Workbook()
    for row, line in enumerate(text.split("\n"), 1):
        for column, written in enumerate(line.split("|"), 1):
            cell, bare = book.active.cell(row, column), written.replace("~", "")
            cell.value = float(bare) if bare.isdigit() else bare or None
            if re.fullmatch("~[^~]*~", written):
                cell.font = Font(strike=True)
            elif "~" in written:
                runs = enumerate(written.split("~"))
                cell.value = CellRichText(
                    [TextBlock(InlineFont(strike=bool(n % 2)), run) for n, run in runs if run]
                )
    book.save(saved := io.BytesIO())
    return [(saved.getvalue(), "bids.xlsx")]


def bids_of(tender):
    assert not any(bid.discount or bid.breaks for bid in tender.bids)
    assert not any(vendor.fixed_cost or vendor.rebates for vendor in tender.vendors)
    return ", ".join(sorted(f"{bid.vendor} {bid.item} {bid.price:g}" for bid in tender.bids))


@pytest.mark.parametrize("case", ASKED)
def test_it_is_proposed_to_leave_out_what_is_struck_out(case):
    text, bids = ASKED[case]
    loaded = load_files(workbook(text), yes=True)
    assert any("is struck out" in question.text for question in loaded.assumed)
    assert bids_of(loaded.problem) == bids
    assert not any(item.groups for item in loaded.problem.items)


def test_the_buyer_can_let_it_count():
    files = workbook(ASKED["a price"][0])
    with pytest.raises(Doubt, match="cell C2: “2” is struck out") as caught:
        load_files(files)
    answered = Plan(answers={caught.value.question.key: "keep"})
    assert bids_of(load_files(files, answered).problem) == ALL


def test_the_rows_below_a_struck_out_period_keep_its_names():
    text = "Item|Month|Qty|Vendor|Price\n~Rye~|~Jan~|~10~|~Acme~|~2~\n|Feb|20||3\n|Mar|30||4"
    tender = load_files(workbook(text), yes=True).problem
    assert (tender.periods, tender.items[0].demand) == (["Feb", "Mar"], 50)
    assert [(bid.vendor, bid.item) for bid in tender.bids] == [("Acme", "Rye")]


def test_a_copy_in_which_a_price_is_struck_out_is_asked_about():
    [(plain, _)] = workbook(FORM + "Bolt|10|2|20\nNut|20|4|80")
    with pytest.raises(Doubt, match="with cells struck out"):
        load_files([(plain, "first.xlsx"), *workbook(FORM + "Bolt|10|~2~|20\nNut|20|4|80")])


def test_a_new_price_beside_the_old_one_is_read_with_a_note():
    loaded = load_files(workbook(IN_PART))
    assert bids_of(loaded.problem) == ALL
    assert "Sheet: read without the part that is struck out: row 2, row 3." in loaded.notes


def test_a_saved_reading_knows_its_sheet_by_the_cells_as_they_are_written():
    text = IN_PART + "\nPin|5|~6~|7"
    struck, plain = (read_sheets(*workbook(t)[0])[0][0] for t in (text, text.replace("~", "")))
    assert digest_of(struck) == digest_of(plain)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods", "html"])
def test_other_formats_say_what_is_struck_out(kind, tmp_path):
    # LibreOffice saves a page without the fonts inside a cell.
    text = GRID + "Bolt|10|2|3\nNut|20|4|5" if kind == "html" else IN_PART
    [(content, name)] = workbook(text + "\n~Pin~|~5~|~6~|~6~\nCap|5|~7~|8")
    (tmp_path / name).write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved", name]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    [saved] = (tmp_path / "saved").iterdir()
    tender = load_files([(saved.read_bytes(), saved.name)], yes=True).problem
    assert bids_of(tender) == ALL.replace("Brit Nut", "Brit Cap 8, Brit Nut")


def test_a_form_whose_vendor_is_struck_out_is_left_out_unless_the_buyer_lets_it_count():
    lines = "Bolt|10|2|20\nNut|20|4|80"
    struck = workbook(FORM.replace("Acme", "~Acme~") + lines)
    [(rival, _)] = workbook(FORM.replace("Acme", "Brit") + lines)
    loaded = load_files([*struck, (rival, "brit.xlsx")], yes=True)
    assert bids_of(loaded.problem) == "Brit Bolt 2, Brit Nut 4"
    with pytest.raises(InputError, match=r"name is struck out.*no other bid is left"):
        load_files(struck, yes=True)
    with pytest.raises(InputError, match="“Acme” is struck out"):
        load_files(struck)
    [question] = read(struck)[1].questions
    answered = Plan(answers={question.key: "keep"})
    assert bids_of(load_files(struck, answered).problem) == "Acme Bolt 2, Acme Nut 4"
