"""Blocks on a sheet of the workbook, one below the other."""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.page import PageMargins

from negotiation.display.table import ALIGNED_DECIMALS, Table
from negotiation.reports.blocks import Block, Facts, Heading, KeyFigure, Text, storable
from negotiation.reports.writers.page_fit import ems

NAVY, GREEN, AMBER, GREY = "1F3A5F", "D9F0E2", "FDF2DC", "5B6675"
NARROWEST, WIDEST, PROSE = 9, 44, 110
SUMMARY_WIDTHS = (17, 28)
"""Widths, in digits."""
TALLEST = 400
_WIDTH_SAMPLE = 300
_FIXED_FORMATS = {
    "text": "General",
    "exact": "General",
    "percent": "0.0%",
    "time": "yyyy-mm-dd hh:mm:ss",
}


class _Look(NamedTuple):
    number_format: str = "General"
    align: str = "left"
    bold: bool = False
    size: int = 10
    colour: str = "000000"
    fill: str = ""
    ruled: bool = False


class SheetWriter:
    """A sheet that starts with a table gets a filter and frozen headings for it."""

    def __init__(self, book: Workbook, title: str) -> None:
        self.sheet: Any = book.create_sheet(title)
        self.row = 0
        self.widths: list[float] = []
        self._styles: dict[_Look, Any] = {}

    def write(self, blocks: Sequence[Block]) -> None:
        self._lay_out(blocks)
        for block in blocks:
            if isinstance(block, Heading):
                if self.row:
                    self._append([])
                self._prose(block.text, _Look(bold=True, size=12 if self.row else 17, colour=NAVY))
            elif isinstance(block, Text):
                size = 12 if block.lead else 10
                self._prose(block.text, _Look(size=size, fill=AMBER if block.warning else ""))
            elif isinstance(block, Table) and len(block.columns) == 1:
                for [sentence] in block.rows:
                    self._prose(sentence, _Look())
            elif isinstance(block, Table):
                self._table(block)
            elif isinstance(block, Facts):
                for label, value in block.pairs:
                    self._prose(value, _Look(), [self._cell(label, _Look(colour=GREY))])
                self._append([])
            elif isinstance(block, list):
                self._key_figures([part for part in block if isinstance(part, KeyFigure)])

    def _lay_out(self, blocks: Sequence[Block]) -> None:
        """All of this must be set before the first row is written."""
        sheet, first = self.sheet, blocks[0]
        tables = [
            _widths(block) for block in blocks if isinstance(block, Table) and block.columns[1:]
        ]
        count = max([1 if isinstance(first, Table) else 5, *map(len, tables)])
        wanted = [max([NARROWEST, *(t[c] for t in tables if c < len(t))]) for c in range(count)]
        # Tables of different shapes share the summary's columns, so none may take them over.
        least, most = (NARROWEST, math.inf) if isinstance(first, Table) else SUMMARY_WIDTHS
        self.widths = [max(wanted[0], least), *(min(max(w, least), most) for w in wanted[1:])]
        for c, width in enumerate(self.widths, 1):
            sheet.column_dimensions[get_column_letter(c)].width = width
        sheet.sheet_view.showGridLines = False
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "&P of &N"
        sheet.page_setup.paperSize = 9  # A4
        sheet.page_setup.orientation = "landscape"
        sheet.page_margins = PageMargins(left=0.4, right=0.4, top=0.5, bottom=0.8, footer=0.4)
        # A very wide sheet goes on over further pages, rather than shrink past reading.
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToWidth = math.ceil(sum(self.widths) / 280)
        sheet.page_setup.fitToHeight = 0
        if isinstance(first, Table):
            last = f"{get_column_letter(len(first.columns))}{len(first.rows) + 1}"
            sheet.auto_filter.ref, sheet.freeze_panes = f"A1:{last}", "B2"
            if len(tables) == 1:
                sheet.print_title_rows, sheet.print_title_cols = "1:1", "A:A"

    def _table(self, table: Table) -> None:
        sides = ["right" if column.numeric else "left" for column in table.columns]
        heading = _Look(bold=True, colour="FFFFFF", fill=NAVY)
        titles = [column.title for column in table.columns]
        # The first row has a line more, for the filter's buttons.
        self._fit_row(titles, least=1 if self.row else 2)
        looks = (heading._replace(align=side) for side in sides)
        self._append(list(map(self._cell, titles, looks)))
        formats = [_number_format(table, c) for c in range(len(sides))]
        for r, row in enumerate(table.rows):
            looks = (
                _Look(
                    formats[c],
                    side,
                    table.is_strong(r, c),
                    fill=GREEN if table.is_won(r, c) else "",
                    ruled=True,
                )
                for c, side in enumerate(sides)
            )
            self._fit_row(row)
            self._append(list(map(self._cell, row, looks)))
        if table.note:
            self._append([])  # Or the filter would take the note for a row.
            self._prose(table.note, _Look(size=9, colour=GREY))

    def _fit_row(self, row: Sequence[Any], least: int = 1) -> None:
        """Not every spreadsheet makes room for wrapped text by itself."""
        texts = (pair for pair in zip(row, self.widths, strict=False) if isinstance(pair[0], str))
        lines = max([least, *(_lines(text, width - 2) for text, width in texts)])
        if lines > 1:
            self.sheet.row_dimensions[self.row + 1].height = min(13.5 * lines + 3, TALLEST)

    def _key_figures(self, figures: Sequence[KeyFigure]) -> None:
        self._append([])
        for line in figures:
            label = line.label + (f" ({line.unit})" if line.unit else "")
            look = _Look("#,##0.00" if line.money else "#,##0", "right", bold=True, size=11)
            cells = [self._cell(label, look._replace(align="left")), self._cell(line.figure, look)]
            self._prose(line.caption, _Look(colour=GREY), cells)
        self._append([])

    def _prose(self, text: str, look: _Look, before: Sequence[Any] = ()) -> None:
        """Merged across several columns."""
        first = last = len(before)
        while last + 1 < len(self.widths) and sum(self.widths[first : last + 1]) < PROSE:
            last += 1
        row, room = self.row + 1, sum(self.widths[first : last + 1]) * 10.5 / look.size
        if last > first:
            ends = (f"{get_column_letter(c + 1)}{row}" for c in (first, last))
            self.sheet.merged_cells.add(":".join(ends))
        lines = _lines(text, room)
        self.sheet.row_dimensions[row].height = min(lines * 1.35 * look.size + 4, TALLEST)
        self._append([*before, self._cell(text, look)])

    def _append(self, cells: list[Any]) -> None:
        self.sheet.append(cells)
        self.row += 1

    def _cell(self, value: Any, look: _Look) -> Any:
        if isinstance(value, datetime):
            value = value.astimezone(UTC).replace(tzinfo=None)
        cell: Any = WriteOnlyCell(
            self.sheet, storable(value) or None if type(value) is str else value
        )
        if isinstance(cell.value, str):
            cell.data_type = "s"  # A vendor named =1+1 does not become a formula.
        # Styling each cell anew would take most of a large workbook's time.
        if look not in self._styles:
            self._styles[look] = self._style(look)
        cell._style = copy(self._styles[look])
        return cell

    def _style(self, look: _Look) -> Any:
        cell: Any = WriteOnlyCell(self.sheet)
        cell.number_format = look.number_format
        cell.font = Font("Arial", look.size, bold=look.bold, color=look.colour)
        cell.alignment = Alignment(
            look.align, "top", wrap_text=True, indent=int(look.align == "left")
        )
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=look.fill)
        if look.ruled:
            cell.border = Border(bottom=Side("thin", color="D9DEE5"))
        return cell._style


def _digits(text: str) -> float:
    """With a margin, since the reader's font may be wider."""
    return 2.15 * ems(text)


def _lines(text: str, room: float) -> int:
    return sum(math.ceil(2 * ems(line) / room) or 1 for line in text.split("\n"))


def _widths(table: Table) -> list[float]:
    """A heading may wrap, and leaves room for the filter's button."""
    sample = replace(table, rows=table.rows[:: math.ceil(len(table.rows) / _WIDTH_SAMPLE) or 1])
    widths = []
    for c, column in enumerate(table.columns):
        heading = 3 + max(_digits(column.title) / 2, *map(_digits, column.title.split()))
        figures = [row[c] for row in table.rows if isinstance(row[c], int | float)]
        # A figure that does not fit shows as ####, so the sample will not do for those.
        largest = f"-{max(map(abs, figures), default=0):,.{table.decimals(c)}f}"
        cells = 3 + max(map(_digits, [largest, *(row[c].text for row in sample.shown)]))
        widths.append(
            min(max(heading, cells), 2 * WIDEST if c == len(table.columns) - 1 else WIDEST)
        )
    return widths


def _number_format(table: Table, column: int) -> str:
    kind, places = table.columns[column].kind, table.decimals(column)
    always = 2 if kind != "score" and places > ALIGNED_DECIMALS else places
    decimals = "0" * always + "#" * (places - always)
    return _FIXED_FORMATS.get(kind) or f"#,##0.{decimals}".rstrip(".")
