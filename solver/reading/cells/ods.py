"""OpenDocument spreadsheets, streamed.

The libraries for this format expand repeated cells before any limit can apply, or read an error
cell as a blank one, which here would mean "no bid".
"""

import io
from xml.etree.ElementTree import Element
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


def read_ods(archive: ZipFile, book: Book) -> None:
    xml = archive.read("content.xml")
    book.check(xml.count(b"<"), 4 * MOST_CELLS, "XML tags")
    hiding_styles: set[str | None] = set()
    merges: list[Merge] = []
    row = column = 0
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start":
            if element.tag == f"{_TABLE}table":
                hidden = element.get(f"{_TABLE}style-name") in hiding_styles
                book.add_sheet(element.get(f"{_TABLE}name", book.filename), hidden)
                merges, row, column = [], 0, 0
        elif element.tag == f"{_TABLE}table-row":
            cells, times = _cells(element, row, merges, book), _count(element, "rows-repeated")
            book.add_row(cells, times)
            if cells and _is_hidden(element):
                book.sheets[-1].hidden_rows += range(row, row + times)
            row += times
            element.clear()
        elif element.tag == f"{_TABLE}table-column":
            end = min(column + _count(element, "columns-repeated"), MOST_COLUMNS)
            if _is_hidden(element):
                book.sheets[-1].hidden_columns += range(column, end)
            column = end
        elif element.tag == f"{_TABLE}table":
            for area in merges:
                book.sheets[-1].merge(area)
        elif element.tag == f"{_STYLE}style" and _hides_sheet(element):
            hiding_styles.add(element.get(f"{_STYLE}name", ""))


def _cells(element: Element, row: int, merges: list[Merge], book: Book) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for cell in element:
        times, value = _count(cell, "columns-repeated"), _value(cell)
        if value is not None:
            book.check(column + times, MOST_COLUMNS, "columns in a sheet")
            cells += [None] * (column - len(cells)) + [value] * times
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
    text = "\n".join(_text(paragraph) for paragraph in cell.findall(f"{_TEXT}p"))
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


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
