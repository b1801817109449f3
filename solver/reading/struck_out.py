"""Cells that are struck out. They show a table's layout, and count only if the buyer says so."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.notebook import Notebook
from solver.reading.plan import Plan, TablePlan
from solver.reading.questions import LEAVE_OUT, Choice, short_digest
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import bare_name
from solver.text.names import vendor_key

_COUNTS = Choice("keep", "It counts all the same")
_NAMES = (Role.VENDOR, Role.ITEM, Role.CODE, Role.LINE, Role.UNIT)
_At = tuple[int, int]


def without_struck(sheets: list[Sheet], plan: Plan, notebook: Notebook) -> list[Sheet]:
    """The given sheets stay as they are."""
    kept = list(sheets)
    for index, sheet in enumerate(sheets):
        tables = [table for table in plan.tables if table.sheet == index and table.kind != "skip"]
        if sheet.struck and (tables or not plan.tables):
            kept[index] = replace(sheet, rows=[list(cells) for cells in sheet.rows])
            in_part = sorted({row for row, _ in sheet.struck.keys() - _struck_in(sheet)})
            notebook.note_lines(sheet, in_part, "read without the part that is struck out")
            if _is_left_out(kept[index], notebook):
                _clear(kept[index], tables)
    return kept


def is_struck_off(table: TablePlan, view: Sheet) -> bool:
    """Whether a form has lost its prices along with its vendor's name."""
    rows = range(table.first, table.last + 1)
    return bool(table.vendor_cell and view.is_struck(*table.vendor_cell)) and all(
        view.cell(row, column) is None for row in rows for column in table.having(Role.PRICE)
    )


def _struck_in(sheet: Sheet) -> set[_At]:
    return {at for at in sheet.struck if sheet.is_struck(*at)}


def _is_left_out(sheet: Sheet, notebook: Notebook) -> bool:
    """Each sheet has its own question, and an answer holds only for the cells that it was about."""
    answer, key = None, f"struck out:{short_digest(sheet.file, sheet.name, repr(sheet.struck))}"
    for at in sorted(_struck_in(sheet)):
        text = f"“{as_text(sheet.cell(*at))[:80]}” is struck out."
        answer = notebook.ask(key, (sheet, *at), text, LEAVE_OUT, _COUNTS)
    return answer == LEAVE_OUT


def _clear(sheet: Sheet, tables: list[TablePlan]) -> None:
    gone, needed = _struck_in(sheet), set[_At]()
    for table in tables:
        view = table.view(sheet)
        for cells, more in ((gone, _struck_with(table, view)), (needed, _labels(table, view))):
            cells.update((c, r) if table.turned else (r, c) for r, c in more)
    for row, column in gone - needed:
        if sheet.cell(row, column) is not None:
            sheet.rows[row][column] = None


def _struck_with(table: TablePlan, view: Sheet) -> Iterator[_At]:
    """A name takes its row or its columns with it, and a price its line total."""
    rows = range(table.first, min(table.last + 1, len(view.rows)))
    names = (table.having(Role.ITEM) or table.having(Role.CODE)) + table.having(Role.VENDOR)
    totals = table.having(Role.EXTENSION)
    for row, column in _struck_in(view):
        own = table.columns.get(column)
        if (row, column) == table.vendor_cell:
            yield from product(rows, table.columns)
        elif own and table.top <= row < table.first:
            name = vendor_key(bare_name(as_text(view.cell(row, column))))
            block = [c for c, plan in table.columns.items() if vendor_key(plan.vendor) == name]
            under = [column] if row == table.heading and own.role not in _NAMES else []
            yield from product(rows, (name and block) or under)
        elif own and row in rows and (column in names or own.role == Role.PRICE):
            is_name = column in names
            for other in table.columns if is_name else totals:
                if table.columns[other].vendor == own.vendor or (is_name and not own.vendor):
                    yield row, other


def _labels(table: TablePlan, view: Sheet) -> Iterator[_At]:
    """The cells that stay though they are struck out, since they say what others are.

    A list may give its names and its quantity only in the first row of a group.
    """
    yield from product(range(table.top, table.first), table.columns)
    yield from [table.vendor_cell] if table.vendor_cell else ()
    roles = _NAMES if table.having(Role.PERIOD) else (*_NAMES, Role.DEMAND)
    shared = table.having(*roles) if table.having(Role.VENDOR, Role.PERIOD) else []
    names = table.having(*_NAMES)
    for row in {r for r, c in _struck_in(view) if table.first <= r < table.last and c in names}:
        if any(view.cell(row, c) is not None and view.cell(row + 1, c) is None for c in shared):
            yield from product([row], shared)
