"""Parley's own workbook: a sheet per table, holding everything that the problem file does."""

import io
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from solver.files.entries import column_in
from solver.files.tables import (
    COLUMNS,
    VALUE,
    Tables,
    TenderColumn,
    join_labels,
    split_labels,
)
from solver.files.xlsx import add_sheet

MEASURE = "Measure: "
_GUIDE = (
    "Fill in a row per item, vendor and bid. Point at a heading for a hint; blank means no limit.",
    "For a measure such as quality, add a column headed “Measure: Quality” to Vendors or Bids.",
    "Each objective gets a seat in the negotiation, which needs at least two.",
    "A weighted score takes its criteria from the sheet Criteria, where each names a measure.",
    "Prices stay as quoted. For each other currency, say on Rates what one is worth in yours.",
    "A row of Limits is one rule. For “no vendor gets over half of the value”, set Limit on to "
    "Value, For each to vendor, At most to 50% and Share to yes.",
    "Rebates holds those on some items, or for winning a number of items. Packages holds one "
    "price for several items. Leave both empty if no vendor made such an offer.",
    "Marks holds what each evaluator gave. A measure is the mean of its marks, unless a column "
    "under Vendors or Bids gives the value that the panel agreed on.",
)
CONTINUED = " (continued)"
FRACTIONS = ("fraction", "bound")
_LONGEST_CELL = 32_767


def write_workbook(tables: Tables) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    for table in COLUMNS:
        columns, entries = tables.columns(table), tables.rows[table]
        titles = [MEASURE + c.title if c.key.startswith(VALUE) else c.title for c in columns]
        rows = [[_shown(row.get(c.key), c) for c in columns] for row in entries]
        _continue_lists(columns, titles, rows)
        sheet = add_sheet(book, table.title(), titles, rows)
        for number, column in enumerate(columns, 1):
            letter = get_column_letter(number)
            if column.hint:
                sheet[f"{letter}1"].comment = Comment(column.hint, "Parley")
            if column.choices:
                labels = ",".join(label for _, label in column.choices)
                choices = DataValidation(type="list", formula1=f'"{labels}"', allow_blank=True)
                choices.add(f"{letter}2:{letter}{len(rows) + 1000}")
                sheet.add_data_validation(choices)
            for line, row in enumerate(entries if column.kind in FRACTIONS else [], 2):
                if column_in(row, column).kind == "fraction":
                    sheet.cell(line, number).number_format = "0.0%"
    add_sheet(book, "Guide", ["How to fill in this workbook"], [[line] for line in _GUIDE], 100)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _shown(value: Any, column: TenderColumn) -> Any:
    if column.kind == "flag" and isinstance(value, bool):
        return "yes" if value else None
    if isinstance(value, float) and float(f"{value:.16g}") != value:
        # openpyxl writes 16 digits; as text the seventeenth survives.
        return repr(value)
    return dict(column.choices).get(value, value)


def _continue_lists(columns: list[TenderColumn], titles: list[str], rows: list[list[Any]]) -> None:
    """A list of names that is too long for a cell goes on in further columns."""
    for position, column in enumerate(columns):
        if column.kind != "list":
            continue
        parts = [_in_cells(row[position]) for row in rows]
        more = max(map(len, parts), default=1) - 1
        titles += [column.title + CONTINUED] * more
        for row, (row[position], *rest) in zip(rows, parts, strict=True):
            row += rest + [None] * (more - len(rest))


def _in_cells(text: str | None) -> list[str | None]:
    if text is None or len(text) <= _LONGEST_CELL:
        return [text]
    labels = [join_labels([label]) for label in split_labels(text)]
    each = max(_LONGEST_CELL // (max(map(len, labels), default=0) + 2), 1)
    return ["; ".join(labels[at : at + each]) for at in range(0, len(labels) or 1, each)]
