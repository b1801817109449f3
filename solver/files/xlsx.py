"""Writing a table to a spreadsheet."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet


def add_sheet(
    book: Workbook,
    title: str,
    headings: Sequence[str],
    rows: Sequence[Sequence[Any]],
    widest: int = 50,
) -> Worksheet:
    """Text stays text: a vendor named =1+1 does not become a formula."""
    sheet: Worksheet = book.create_sheet(title)
    for r, row in enumerate([headings, *rows], 1):
        for c, value in enumerate(row, 1):
            if value is not None:
                cell = sheet.cell(r, c, value)
                if isinstance(value, str):
                    cell.data_type = "s"
    for c, heading in enumerate(headings, 1):
        sheet.cell(1, c).font = Font(bold=True, color="FFFFFF")
        sheet.cell(1, c).fill = PatternFill("solid", fgColor="1F3A5F")
        texts = [heading, *(row[c - 1] for row in rows[:200] if isinstance(row[c - 1], str))]
        width = min(max(12, *map(len, texts)) + 3, widest)
        sheet.column_dimensions[get_column_letter(c)].width = width
    sheet.freeze_panes = "A2"
    return sheet
