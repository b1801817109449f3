"""XML Spreadsheet 2003, which many ERP systems save under the name .xls."""

import io
from contextlib import suppress
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import iterparse

from solver.errors import InputError
from solver.reading.cells.formats import number_cell
from solver.reading.cells.sheet import (
    MOST_COLUMNS,
    UNCACHED,
    Book,
    Broken,
    Cell,
    Date,
    Merge,
    text_cell,
)

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_VISIBLE = "{urn:schemas-microsoft-com:office:excel}Visible"
_NAMED_FORMATS = {"Percent": "0%", "Euro Currency": "[$€]0"}


class _Style(NamedTuple):
    number_format: str = ""
    is_struck: bool = False


def read_xml_spreadsheet(text: str, book: Book) -> None:
    try:
        _read(text.lstrip(), book)
    except InputError:
        raise
    except (ParseError, ValueError, IndexError) as error:
        raise InputError.at(book.filename, f"is a damaged XML spreadsheet ({error})") from None


def _read(text: str, book: Book) -> None:
    styles: dict[str, _Style] = {}
    merges: list[Merge] = []
    row = column = 0
    for event, element in iterparse(io.StringIO(text), ("start", "end")):
        tag = element.tag.removeprefix(_SS)
        if event == "start":
            if tag == "Worksheet":
                book.add_sheet(_attribute(element, "Name") or book.filename)
                merges, row, column = [], 0, 0
        elif tag == "Row":
            index = _index(element, row)
            book.add_row([], index - row)
            book.add_row(_cells(element, index, styles, merges, book))
            if _attribute(element, "Hidden") == "1":
                book.sheets[-1].hidden_rows.append(index)
            row = index + 1
            element.clear()
        elif tag == "Column":
            first = _index(element, column)
            column = min(first + 1 + _count(element, "Span"), MOST_COLUMNS)
            if _attribute(element, "Hidden") == "1":
                book.sheets[-1].hidden_columns += range(first, column)
        elif tag == "Style":
            parent = styles.get(_attribute(element, "Parent"), _Style())
            styles[_attribute(element, "ID")] = _style(element, parent)
        elif tag == _VISIBLE:
            book.sheets[-1].hidden = "Hidden" in (element.text or "")
        elif tag == "Worksheet":
            for area in merges:
                book.sheets[-1].merge(area)


def _style(element: Element, parent: _Style) -> _Style:
    code, is_struck = parent
    if (shown := element.find(f"{_SS}NumberFormat")) is not None:
        code = _attribute(shown, "Format")
    if (font := element.find(f"{_SS}Font")) is not None:
        is_struck = _attribute(font, "StrikeThrough") == "1"
    return _Style(_NAMED_FORMATS.get(code, code), is_struck)


def _cells(
    line: Element, row: int, styles: dict[str, _Style], merges: list[Merge], book: Book
) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for element in line.findall(f"{_SS}Cell"):
        column = _index(element, column)
        across, down = _count(element, "MergeAcross"), _count(element, "MergeDown")
        style = styles.get(_attribute(element, "StyleID") or _attribute(line, "StyleID"), _Style())
        if (value := _value(element, style.number_format)) is not None:
            if (data := element.find(f"{_SS}Data")) is not None and len(data):
                value = book.sheets[-1].strike(row, column, value, text_cell(_standing(data)))
            elif style.is_struck:
                book.sheets[-1].strike(row, column, value)
            book.check(column + 1, MOST_COLUMNS, "columns in a sheet")
            cells += [None] * (column - len(cells)) + [value]
            if across or down:
                merges.append(Merge(row, column, row + down, column + across))
        column += 1 + across
    return cells


def _value(cell: Element, number_format: str) -> Cell:
    data = cell.find(f"{_SS}Data")
    text = "" if data is None else "".join(data.itertext()).strip()
    kind = "" if data is None else _attribute(data, "Type")
    if not text:
        return Broken(UNCACHED) if _attribute(cell, "Formula") and kind != "String" else None
    if kind == "Number":
        # Exports call anything a number, such as "12,50".
        with suppress(ValueError):
            return number_cell(float(text), number_format)
    if kind == "DateTime":
        return Date(text.partition("T")[0])
    return text == "1" if kind == "Boolean" else text_cell(text)


def _standing(text: Element) -> str:
    """A text with fonts of its own is marked up as in HTML, where S strikes out."""
    if text.tag.rpartition("}")[2] == "S":
        return ""
    return (text.text or "") + "".join(_standing(part) + (part.tail or "") for part in text)


def _attribute(element: Element, name: str) -> str:
    return element.get(f"{_SS}{name}") or element.get(name, "")


def _count(element: Element, name: str) -> int:
    return max(0, int(_attribute(element, name) or 0))


def _index(element: Element, following: int) -> int:
    """Empty rows and cells are skipped, and the next one then says where it is."""
    return max(following, _count(element, "Index") - 1)
