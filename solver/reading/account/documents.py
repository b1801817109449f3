"""What only documents give cause to ask: about one that cannot be read, and an unproved PDF."""

from solver.errors import Fault
from solver.reading.account.proof import Proof
from solver.reading.cells.sheet import Sheet
from solver.reading.lines.bid_columns import changes_price
from solver.reading.lines.quoted import QuotedTable
from solver.reading.notebook import Notebook
from solver.reading.questions import LEAVE_OUT, Choice
from solver.text.words import quoted

_MOST_ROWS = 2_000
_AS_READ = Choice("confirm", "Yes, they are as printed")


def unread_faults(sheets: list[Sheet]) -> list[Fault]:
    return [Fault(sheet.name, sheet.unread) for sheet in sheets if sheet.unread]


def ask_about_unread(view: Sheet, notebook: Notebook) -> None:
    """It may be a vendor's quote, so it is never left out in silence."""
    text = f"{view.unread}. Go on without it?"
    notebook.ask(f"unread:{view.name}", (view, 0, 0), text, LEAVE_OUT)


def ask_about_letter(view: Sheet, notebook: Notebook) -> None:
    """A covering mail or a page of terms has no bids, yet one sentence can change them all."""
    cells = (
        (r, c, cell) for r, row in enumerate(view.rows[:_MOST_ROWS]) for c, cell in enumerate(row)
    )
    for row, column, cell in cells:
        if isinstance(cell, str) and changes_price(cell):
            text = f"“{cell[:200]}” is in no bid. If it holds, enter it in the editor."
            notebook.ask(f"letter:{view.file}", (view, row, column), text, LEAVE_OUT)


def ask_about_printed(tables: list[QuotedTable], proof: Proof, notebook: Notebook) -> None:
    """A PDF's columns are found by eye, so only its own arithmetic can vouch for them."""
    contradicted = {check.spot[0] for check in proof.checks if check.spot and not check.holds}
    for facts in (facts for facts in tables if facts.view.paper):
        unproved = [
            (line, offer)
            for line in facts.lines
            for offer in line.offers
            if offer.price and not (offer.extension and line.demand)
            if not proof.has_matched(offer.vendor)
        ]
        if unproved:
            vendors = quoted(dict.fromkeys(offer.vendor for _, offer in unproved))
            cause, row = f"no total proves the prices of {vendors}", unproved[0][0].row
        elif proof.spot((facts.view, 0, 0))[0] in contradicted and facts.lines:
            cause, row = "some totals differ from the lines as they were read", facts.lines[0].row
        else:
            continue
        text = f"this was read from a PDF, and {cause}. Are the prices as on the page?"
        notebook.ask(f"printed:{facts.view.file}", (facts.view, row, 0), text, _AS_READ)
