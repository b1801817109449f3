"""Part of a sheet as it looks, with what was understood marked on it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from django.forms.utils import flatatt
from django.utils.html import format_html
from openpyxl.utils import get_column_letter

from negotiation.pages.upload.tables import Chooser, Table
from solver.reading.cells.sheet import Broken, Cell, Money, Percent, Sheet, as_text
from solver.reading.wording.figures import is_number
from solver.text.numbers import figure

ROWS_SHOWN, COLUMNS_SHOWN = 120, 50
_LETTERS_TO_A_CELL = 12
_SIGNS = {"EUR": "€", "GBP": "£", "USD": "$", "$": "$", "¥": "¥"}


class Remark(NamedTuple):
    """Something said about one cell. Its tone is good, doubt or wrong."""

    tone: str
    text: str


@dataclass
class Box:
    column: int
    text: str
    classes: list[str]
    remark: str = ""
    height: int = 1
    width: int = 1

    def html(self) -> str:
        """A template would take a second over a screenful of these."""
        attributes = {
            "data-c": str(self.column),
            "class": " ".join(self.classes),
            "title": self.remark or (self.text if len(self.text) > 35 else ""),
            "rowspan": self.height if self.height > 1 else "",
            "colspan": self.width if self.width > 1 else "",
        }
        given = {name: value for name, value in attributes.items() if value}
        return format_html("<td{}>{}</td>", flatatt(given), self.text)


@dataclass
class Line:
    row: int
    hidden: bool
    choosers_above: list[Chooser | None]
    chooser_beside: Chooser | None
    boxes: list[Box] = field(default_factory=list)


class Grid:
    """The window of a sheet that holds the cell `at`."""

    def __init__(
        self,
        sheet: Sheet,
        tables: list[Table],
        remarks: dict[tuple[int, int], Remark],
        at: tuple[int, int],
    ) -> None:
        self.sheet, self.remarks = sheet, remarks
        self.tables = [table for table in tables if table.plan.kind != "skip"]
        self.rows = _window(at[0], ROWS_SHOWN, len(sheet.rows))
        self.columns = _window(at[1], COLUMNS_SHOWN, sheet.width)
        self.has_turned = any(table.plan.turned for table in self.tables)
        self._vendor_cells = {table.vendor_cell for table in self.tables}
        self._covered: set[tuple[int, int]] = set()
        """Cells that a merge, or a title that runs on, has taken."""
        self._merges = {(merge.top, merge.left): merge for merge in sheet.merges}

    @property
    def letters(self) -> list[tuple[str, bool]]:
        """Each column's letter, and whether the sheet hides it."""
        return [(get_column_letter(c + 1), c in self.sheet.hidden_columns) for c in self.columns]

    def lines(self) -> Iterator[Line]:
        hidden, self._covered = set(self.sheet.hidden_rows), set()
        for row in self.rows:
            line = Line(row, row in hidden, self._choosers_above(row), self._chooser_beside(row))
            for column in self.columns:
                if (row, column) not in self._covered:
                    line.boxes.append(box := self._box(row, column))
                    self._covered.update(
                        (row + r, column + c) for r in range(box.height) for c in range(box.width)
                    )
            yield line

    def _starting_at(self, row: int) -> list[Table]:
        upright = (table for table in self.tables if not table.plan.turned and row in table.rows)
        return [table for table in upright if row in (table.rows[0], self.rows[0])]

    def _choosers_above(self, row: int) -> list[Chooser | None]:
        tables = self._starting_at(row)
        owners = [next((t for t in tables if c in t.columns), None) for c in self.columns if tables]
        return [t.chooser(c) if t else None for t, c in zip(owners, self.columns, strict=False)]

    def _chooser_beside(self, row: int) -> Chooser | None:
        turned = (table for table in self.tables if table.plan.turned and row in table.rows)
        return next((table.chooser(row) for table in turned), None)

    def _box(self, row: int, column: int) -> Box:
        cell = self.sheet.cell(row, column)
        table = next((table for table in self.tables if table.holds(row, column)), None)
        box = Box(column, _shown(cell), table.marks(row, column) if table else [])
        if is_number(cell) and "as-item" not in box.classes:
            box.classes.append("num")
        if table and table.starts_block(column):
            box.classes.append("block")
        if (row, column) in self._vendor_cells:
            box.classes = ["as-vendor", "head"]
        if remark := self.remarks.get((row, column)):
            box.classes.append(remark.tone)
            box.remark = remark.text
        box.height, box.width = self._span(row, column)
        return box

    def _span(self, row: int, column: int) -> tuple[int, int]:
        """A merge ends at a row of choosers. A title runs on into empty cells, as in a sheet."""
        room = self.columns.stop - column
        if merge := self._merges.get((row, column)):
            below = range(row + 1, min(merge.bottom + 1, self.rows.stop))
            end = next((r for r in below if self._starting_at(r)), below.stop)
            return max(end - row, 1), max(min(merge.right + 1 - column, room), 1)
        text, width = self.sheet.cell(row, column), 1
        if isinstance(text, str) and (row, column) not in self._vendor_cells:
            wanted = min(room, len(text) // _LETTERS_TO_A_CELL + 1)
            while width < wanted and self._is_free(row, column + width):
                width += 1
        return 1, width

    def _is_free(self, row: int, column: int) -> bool:
        if self.sheet.cell(row, column) is not None or (row, column) in self._merges:
            return False
        marks = (mark for t in self.tables if t.holds(row, column) for mark in t.marks(row, column))
        return all(mark.startswith("row-") for mark in marks) and (row, column) not in self._covered


def _window(at: int, size: int, length: int) -> range:
    start = min(at, max(length - 1, 0)) // size * size
    return range(start, min(start + size, length))


def _shown(cell: Cell) -> str:
    if isinstance(cell, Broken):
        return cell.cause.rpartition(" ")[2] if cell.cause.startswith("holds the error") else "=?"
    if not isinstance(cell, float) or not abs(cell) < 1e15:
        return as_text(cell)[:300]
    if isinstance(cell, Percent):
        return f"{figure(cell * 100)}%"
    if isinstance(cell, Money):
        amount = figure(cell, 2 if round(cell, 2) == round(cell, 4) else 4)
        sign = _SIGNS.get(cell.currency)
        return f"{sign}{amount}" if sign else f"{amount} {cell.currency}"
    return f"{cell:.12g}"
