"""OpenDocument spreadsheets, streamed.

The libraries for this format expand repeated cells before any limit can apply, or read an error
cell as a blank one, which here would mean "no bid".
"""

import io
from contextlib import suppress
from xml.etree.ElementTree import Element, ParseError
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from solver.reading.cells.formats import currency_shown
from solver.reading.cells.sheet import (
    MOST_CELLS,
    MOST_COLUMNS,
    UNCACHED,
    Book,
    Broken,
    Cell,
    Date,
    Merge,
    Money,
    Percent,
    text_cell,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_DEFAULT_STYLE = f"{_TABLE}default-cell-style-name"
_LINE_THROUGH = (f"{_STYLE}text-line-through-style", f"{_STYLE}text-line-through-type")
_LONGEST_STYLES = 2 * 2**20
_ByStyle = dict[str | None, bool | None]


def read_ods(archive: ZipFile, book: Book) -> None:
    xml = archive.read("content.xml")
    book.check(xml.count(b"<"), 4 * MOST_CELLS, "XML tags")
    hiding_styles: set[str | None] = set()
    strikes = _Strikes(archive)
    merges: list[Merge] = []
    row = column = 0
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                hidden = element.get(f"{_TABLE}style-name") in hiding_styles
                book.add_sheet(element.get(f"{_TABLE}name", book.filename), hidden)
                merges, row, column, strikes.of_columns = [], 0, 0, {}
        elif element.tag == f"{_TABLE}table-row":
            cells = _cells(element, row, merges, strikes, book)
            book.add_row(cells, times := _count(element, "rows-repeated"))
            if times > 1:
                struck = book.sheets[-1].struck
                for c in (c for c in range(len(cells)) if (row, c) in struck):
                    struck |= {(r, c): struck[row, c] for r in range(row, row + times)}
            if cells and _is_hidden(element):
                book.sheets[-1].hidden_rows += range(row, row + times)
            row += times
            element.clear()
        elif element.tag == f"{_TABLE}table-column":
            end = min(column + _count(element, "columns-repeated"), MOST_COLUMNS)
            if _is_hidden(element):
                book.sheets[-1].hidden_columns += range(column, end)
            strikes.of_columns |= dict.fromkeys(range(column, end), element.get(_DEFAULT_STYLE))
            column = end
        elif element.tag == f"{_TABLE}table":
            for area in merges:
                book.sheets[-1].merge(area)
        elif element.tag == f"{_STYLE}style":
            strikes.add(element)
            if _hides_sheet(element):
                hiding_styles.add(element.get(f"{_STYLE}name", ""))


class _Strikes:
    """Which styles strike their text out."""

    def __init__(self, archive: ZipFile) -> None:
        self.by_style: _ByStyle = {}
        self.of_columns: dict[int, str | None] = {}
        """The style of the cells that name none."""
        if "styles.xml" in archive.namelist():
            with archive.open("styles.xml") as file, suppress(ParseError):
                for _, element in iterparse(io.BytesIO(file.read(_LONGEST_STYLES))):
                    if element.tag == f"{_STYLE}style":
                        self.add(element)

    def add(self, style: Element) -> None:
        lines = {part.get(name) for part in style for name in _LINE_THROUGH} - {None}
        inherited = self.by_style.get(style.get(f"{_STYLE}parent-style-name"))
        self.by_style[style.get(f"{_STYLE}name", "")] = "none" not in lines if lines else inherited

    def left_of(self, value: Cell, cell: Element, row: Element, column: int) -> Cell:
        """What is not struck out of a cell's value."""
        style = cell.get(f"{_TABLE}style-name") or row.get(_DEFAULT_STYLE)
        is_struck = bool(self.by_style.get(style or self.of_columns.get(column)))
        if next(cell.iter(f"{_TEXT}span"), None) is None:
            return None if is_struck else value
        left = _shown(cell, self.by_style, is_struck)
        return value if left == _shown(cell, {}) else text_cell(left)


def _cells(
    element: Element, row: int, merges: list[Merge], strikes: _Strikes, book: Book
) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for cell in element:
        times, value = _count(cell, "columns-repeated"), _value(cell)
        if value is not None:
            book.check(column + times, MOST_COLUMNS, "columns in a sheet")
            cells += [None] * (column - len(cells))
            for c in range(column, column + times):
                left = strikes.left_of(value, cell, element, c)
                cells.append(book.sheets[-1].strike(row, c, value, left))
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height * width > 1:
                merges.append(Merge(row, column, row + height - 1, column + width - 1))
        column += times
    return cells


def _hides_sheet(style: Element) -> bool:
    return any(part.get(f"{_TABLE}display") == "false" for part in style)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _count(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}", 1)))


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{_OFFICE}value-type")
    text = _shown(cell, {})
    shown = text_cell(text)
    if isinstance(shown, Broken):
        return shown
    if kind in ("float", "currency", "percentage") and (value := cell.get(f"{_OFFICE}value")):
        if kind == "percentage":
            return Percent(value)
        currency = cell.get(f"{_OFFICE}currency") or currency_shown(text)
        return Money(value, currency) if currency else float(value)
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind in ("date", "time"):
        return Date(cell.get(f"{_OFFICE}date-value", text))
    uncached = cell.get(f"{_TABLE}formula") and kind != "string" and cell.find(f"{_TEXT}p") is None
    return Broken(UNCACHED) if uncached else shown


def _shown(cell: Element, strikes: _ByStyle, is_struck: bool = False) -> str:
    """Without the text in the styles that strike it out."""
    return "\n".join(_text(part, strikes, is_struck) for part in cell.findall(f"{_TEXT}p"))


def _text(element: Element, strikes: _ByStyle, is_struck: bool) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    if (own := strikes.get(element.get(f"{_TEXT}style-name"))) is not None:
        is_struck = own
    text = "" if is_struck else element.text or ""
    for part in element:
        text += _text(part, strikes, is_struck) + ("" if is_struck else part.tail or "")
    return text
