"""A sheet as rows of cells, whichever kind of file it came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from openpyxl.utils import get_column_letter

from solver.errors import InputError
from solver.text.numbers import plain

MOST_ROWS = 110_000
MOST_COLUMNS = 2_100
MOST_CELLS = 2_000_000
MOST_SHEETS = 100
MOST_MERGES = 20_000
UNCACHED = "is a formula with no saved result; open the file in a spreadsheet and save it again"
_ERRORS = ("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "Err:")


@dataclass(frozen=True)
class Broken:
    """A cell that has no usable value."""

    cause: str


@dataclass(frozen=True)
class Date:
    text: str


class Percent(float):
    """A fraction that the spreadsheet shows as a percentage."""


class Money(float):
    """A number that the spreadsheet shows with a currency."""

    __slots__ = ("currency",)
    currency: str
    """An ISO code, or the sign where the format does not settle it: $, ¥ or kr."""

    def __new__(cls, value: float | str, currency: str) -> Self:
        money = super().__new__(cls, value)
        money.currency = currency
        return money

    def __reduce__(self) -> tuple[type[Self], tuple[float, str]]:
        return type(self), (float(self), self.currency)


class Merge(NamedTuple):
    """Cells shown as one. Counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


class Box(NamedTuple):
    """Where something is printed, in points from the top left corner of a page."""

    page: int
    left: float
    top: float
    right: float
    bottom: float

    def around(self, other: "Box") -> "Box":
        """A box keeps to the page on which it begins."""
        if other.page != self.page:
            return self
        left, top = min(self.left, other.left), min(self.top, other.top)
        right, bottom = max(self.right, other.right), max(self.bottom, other.bottom)
        return Box(self.page, left, top, right, bottom)


@dataclass
class Paper:
    """The PDF that a sheet was read from."""

    content: bytes = field(repr=False)
    pages: dict[int, tuple[float, float, int]]
    """By number: the width, the height, and the degrees by which to turn it upright."""
    boxes: dict[tuple[int, int], Box] = field(default_factory=dict)
    """By row and column."""


Cell = str | float | bool | Broken | Date | None
Run = tuple[str, bool | None]
"""A part of a cell's text, and whether its own font is struck out, if it has one."""


def text_cell(text: str) -> Cell:
    text = text.strip().strip("\u200b\ufeff")
    return Broken(f"holds the error {text}") if text.startswith(_ERRORS) else text or None


def standing(runs: Iterable[Run], is_struck: bool = False) -> str:
    """The text that is not struck out. `is_struck` holds for the runs that do not say."""
    return "".join(text for text, own in runs if not (is_struck if own is None else own))


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return plain(cell)
    if isinstance(cell, Date):
        return cell.text
    return str(cell) if isinstance(cell, bool) else ""


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]] = field(default_factory=list)
    hidden: bool = False
    transposed: bool = False
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    file: str = ""
    paper: Paper | None = None
    sender: str = ""
    """Who mailed it, if it came in a mail."""
    unread: str = ""
    """Why a document gave no cells, and what to do about it."""
    struck: dict[tuple[int, int], Cell] = field(default_factory=dict)
    """By row and column, the cells that are struck out, wholly or in part, as they were written."""
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, the notes that are pinned to cells."""
    _rows_filled: int = field(default=0, init=False, repr=False, compare=False)

    def cell(self, row: int, column: int) -> Cell:
        try:
            return self.rows[row][column]
        except IndexError:
            return None

    def column(self, column: int, rows: Iterable[int]) -> dict[int, Cell]:
        """By row, its cells that are not empty."""
        own = self.rows
        return {
            r: own[r][column] for r in rows if column < len(own[r]) and own[r][column] is not None
        }

    def strike(self, row: int, column: int, written: Cell, left: Cell = None) -> Cell:
        """The cell to keep: what is not struck out, or else all of it, to be asked about."""
        if written is not None and left != written:
            self.struck[row, column] = written
        return written if left is None else left

    def is_struck(self, row: int, column: int) -> bool:
        """Whether nothing in the cell is left standing."""
        written, cell = self.struck.get((row, column)), self.cell(row, column)
        return None not in (written, cell) and (written == cell or not isinstance(written, str))

    def address(self, row: int, column: int) -> str:
        if self.transposed:
            row, column = column, row
        return f"{get_column_letter(column + 1)}{row + 1}"

    def place(self, row: int, column: int) -> str:
        if self.unread:
            return self.name
        spot = (column, row) if self.transposed else (row, column)
        box = self.paper.boxes.get(spot) if self.paper else None
        page = f" on page {box.page}" if box and self.paper and len(self.paper.pages) > 1 else ""
        return f"{self.name}, cell {self.address(row, column)}{page}"

    def line(self, row: int) -> str:
        return f"column {get_column_letter(row + 1)}" if self.transposed else f"row {row + 1}"

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @property
    def can_turn(self) -> bool:
        return len(self.rows) <= 10_100 and self.width * len(self.rows) <= MOST_CELLS

    def turned(self) -> "Sheet":
        if not self.can_turn:
            raise InputError.at(self.name, "is too large to be read with vendors in columns")
        rows = [[self.cell(r, c) for r in range(len(self.rows))] for c in range(self.width)]
        merges = [Merge(left, top, right, bottom) for top, left, bottom, right in self.merges]
        turned = replace(self, rows=rows, transposed=not self.transposed, merges=merges)
        turned.hidden_rows, turned.hidden_columns = [], []
        turned.struck = {(column, row): cell for (row, column), cell in self.struck.items()}
        turned.comments = {(column, row): text for (row, column), text in self.comments.items()}
        return turned

    def merge(self, area: Merge) -> None:
        """Call once the rows are in. The value stands in the left column of each merged row."""
        if len(self.merges) < MOST_MERGES and area.top < len(self.rows):
            self.merges.append(area._replace(right=min(area.right, MOST_COLUMNS - 1)))
            self._rows_filled += min(area.bottom, len(self.rows)) - area.top
            if area.bottom - area.top < 2_000 and self._rows_filled < MOST_CELLS:
                self.fill_down(area.top, area.bottom, area.left)

    def fill_down(self, first: int, last: int, column: int) -> None:
        """A cell merged over several rows holds for each of them."""
        value = self.cell(first, column)
        for row in range(first + 1, min(last + 1, len(self.rows))) if value is not None else ():
            if cells := self.rows[row]:
                cells += [None] * (column + 1 - len(cells))
                cells[column] = value
                if (first, column) in self.struck:
                    self.struck[row, column] = self.struck[first, column]


class Book:
    """Collects the sheets of one file, and stops at the limits."""

    def __init__(self, filename: str) -> None:
        self.filename = filename
        self.sheets: list[Sheet] = []
        self._cells = self._blank_rows = 0

    def check(self, count: int, limit: int, what: str) -> None:
        if count > limit:
            raise InputError.at(self.filename, f"has more than the limit of {limit:,} {what}")

    def add_sheet(self, name: str, hidden: bool = False) -> Sheet:
        self.check(len(self.sheets) + 1, MOST_SHEETS, "sheets")
        self.sheets.append(Sheet(name, hidden=hidden, file=self.filename))
        self._blank_rows = 0
        return self.sheets[-1]

    def add_row(self, cells: Iterable[Cell], times: int = 1) -> None:
        row, rows = list(cells), self.sheets[-1].rows
        while row and row[-1] is None:
            row.pop()
        if not row:
            self._blank_rows += times
            return
        self._cells += len(row) * times
        self.check(len(row), MOST_COLUMNS, "columns in a sheet")
        self.check(len(rows) + self._blank_rows + times, MOST_ROWS, "rows in a sheet")
        self.check(self._cells, MOST_CELLS, "cells")
        if self._blank_rows or times > 1:
            rows += [[] for _ in range(self._blank_rows)] + [list(row) for _ in range(times - 1)]
        rows.append(row)
        self._blank_rows = 0
