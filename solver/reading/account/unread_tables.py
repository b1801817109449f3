"""Files and tables that gave no bid, though they hold figures that could be prices."""

import re
from collections.abc import Callable, Iterator
from itertools import product

from solver.reading.cells.sheet import Cell, Sheet, as_text
from solver.reading.lines.quoted import QuotedTable
from solver.reading.notebook import Notebook, Origin, place_of
from solver.reading.plan import Plan, Skip, TablePlan
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording import term_words
from solver.reading.wording.charges import NO_PRICE_TERMS, is_charge, is_discount
from solver.reading.wording.figures import currency_in, rough
from solver.reading.wording.headings import meaning
from solver.reading.wording.mentions import Kind, mentions_in
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.spelling import unaccented
from solver.text.names import folded

_NEEDS = Choice("needs", "It is the buyer's own list")
_MOST_ROWS = 2_000
_FEWEST_PRICES = 3
_SMALL = 100


def account_for_tables(
    plan: Plan, view_of: Callable[[TablePlan], Sheet], read: list[QuotedTable], notebook: Notebook
) -> None:
    if not any(facts.is_priced for facts in read):
        return  # That no bid was found at all is a fault, which says more.
    skipped = [table for table in plan.tables if table.is_unrecognised]
    files_read = {view_of(table).file for table in plan.tables if not table.is_unrecognised}
    known = _Known(read) if skipped else None
    for table in skipped:
        view = view_of(table)
        if known and known.has_news(view, table, whole_file=view.file not in files_read):
            what = "table" if view.file in files_read else "file"
            question = (
                f"this {what} has figures, but gave no bid. If they are prices, point at them."
            )
            key = f"table:{table.source}:{table.heading}"
            notebook.ask(key, (view, table.heading, 0), question, LEAVE_OUT)
        elif not view.unread:
            _ask_about_charges(view, table, notebook)
    for origin, cause in unknown_prices(plan, view_of):
        notebook.ask(f"blank:{place_of(origin)}", origin, f"{cause}.", LEAVE_OUT)
    for facts in read:
        if facts.plan.kind == "needs" and not facts.plan.corrected:
            _ask_if_priced(facts, notebook)


def unknown_prices(
    plan: Plan, view_of: Callable[[TablePlan], Sheet]
) -> Iterator[tuple[Origin, str]]:
    """A form seems blank also if its prices are written in a way that Parley does not know."""
    for table in (t for t in plan.tables if t.skip is Skip.BLANK_FORM and not t.corrected):
        view, rows = view_of(table), range(table.first, table.last + 1)[:_MOST_ROWS]
        for at in product(rows, table.having(Role.PRICE, Role.EXTENSION)):
            if re.search("[1-9]", text := as_text(view.cell(*at))):
                yield (
                    (view, *at),
                    f"“{text[:80]}” is not read as a price, so this quote gave no bid",
                )
                break


def _ask_about_charges(view: Sheet, table: TablePlan, notebook: Notebook) -> None:
    """A sheet of small print may state a charge or a discount."""
    for row in range(table.top, min(table.last + 1, len(view.rows)))[:_MOST_ROWS]:
        for column, cell in enumerate(view.rows[row]):
            if isinstance(cell, str) and _states_charge(cell[:500]):
                question = (
                    f"“{cell[:200].rstrip('.')}” is in no bid. Only the editor can apply that."
                )
                notebook.ask(
                    f"small print:{table.source}", (view, row, column), question, LEAVE_OUT
                )


def _states_charge(text: str) -> bool:
    plain = unaccented(text)
    is_added = term_words.EXCLUDED.search(plain) and not (
        term_words.TAX.search(plain) or term_words.PAYMENT.search(plain)
    )
    if not (is_charge(text) or is_discount(text) or is_added) or NO_PRICE_TERMS.search(plain):
        return False
    return any(one.kind in (Kind.MONEY, Kind.PERCENT) for one in mentions_in(plain, None, True))


def _ask_if_priced(facts: QuotedTable, notebook: Notebook) -> None:
    """A quote whose price is under an unknown heading looks like a list of needs."""
    for column in facts.plan.having(Role.IGNORE):
        if facts.plan.columns[column].because is Because.WORKED_OUT:
            continue
        heading = facts.plan.columns[column].name
        cells = [facts.view.cell(row, column) for row in facts.entries[:_MOST_ROWS]]
        ideas = meaning(heading).ideas
        is_money = ideas & {"price", "amount", "total"} or currency_in(heading)
        is_own = ideas & {"estimate", "quantity", "weight"} or facts.plan.having(Role.BASELINE)
        if not is_own and any(rough(c) and (is_money or _is_like_a_price(c)) for c in cells):
            question = (
                f"this is read as a list of needs, and “{heading}” is left out. "
                "If those are a vendor's prices, point at them."
            )
            origin = (facts.view, facts.plan.heading, column)
            notebook.ask(f"needs:{facts.plan.source}", origin, question, _NEEDS)


def _is_like_a_price(cell: Cell) -> bool:
    text = as_text(cell)
    return bool(currency_in(cell)) or (len(text) > 3 and text[-3] in ".," and text[-2:].isdigit())


class _Known:
    """The figures and the names of the tables that were read."""

    def __init__(self, read: list[QuotedTable]) -> None:
        self.items = {folded(line.name) for facts in read for line in facts.lines} - {""}
        self.figures: set[float] = set()
        for facts in read:
            rows = facts.view.rows[facts.plan.top : facts.plan.last + 1][:_MOST_ROWS]
            self.figures |= {round(rough(cell) or 0, 2) for cells in rows for cell in cells}
            totals: dict[str, float] = {}
            for line in facts.lines:
                for offer in line.offers:
                    amount = (line.demand or 0) * (offer.price or 0) / offer.per
                    totals[offer.vendor] = totals.get(offer.vendor, 0) + amount
            self.figures |= {round(total, 2) for total in totals.values()}

    def _has(self, number: float, is_strict: bool) -> bool:
        """Strictly, a small whole number is not known by standing elsewhere: that is chance."""
        is_telling = number % 1 or number > _SMALL or not is_strict
        return bool(is_telling) and round(number, 2) in self.figures

    def has_news(self, view: Sheet, table: TablePlan, whole_file: bool) -> bool:
        """Whether a table has figures of its own: any in a file that gave nothing, else prices."""
        rows = view.rows[table.heading : table.last + 1][:_MOST_ROWS]
        news = [
            (cells, cell)
            for cells in rows
            for cell in cells
            if (number := rough(cell)) and not self._has(number, whole_file)
        ]
        words = (
            cell
            for cells in rows[:40]
            for cell in cells
            if isinstance(cell, str) and len(cell) < 60
            if not NO_PRICE_TERMS.search(unaccented(cell))
        )
        if whole_file or any(is_charge(text) or is_discount(text) for text in words):
            return bool(news)
        of_items = [
            cells for cells, _ in news if any(folded(as_text(c)) in self.items for c in cells)
        ]
        prices = [cell for _, cell in news if _is_like_a_price(cell)]
        figures = sum(bool(rough(cell)) for cells in rows for cell in cells)
        is_mostly_new = 2 * len(news) > figures or len(of_items) > 1
        return is_mostly_new and (len(of_items) > 1 or len(prices) >= _FEWEST_PRICES)
