"""A Word file as one sheet: its paragraphs as lines, and its tables as they stand."""

import io
from collections.abc import Iterator
from typing import Any

import docx
from docx.oxml.ns import qn

from solver.errors import InputError
from solver.reading.cells.sheet import MOST_COLUMNS, Book, Cell, Merge, Sheet, text_cell

_SPACES = {qn("w:tab"): "\t", qn("w:br"): "\n", qn("w:cr"): "\n", qn("w:noBreakHyphen"): "-"}
_WITHDRAWN = {qn("w:del"), qn("w:moveFrom"), qn("w:pPr")}
_STRUCK_OUT = "w:rPr/w:strike | w:rPr/w:dstrike"
_FALLBACK = "}Fallback"
"""A second copy of a text box, for older programs."""


def read_word(content: bytes, filename: str) -> list[Sheet]:
    """Tracked changes are read as if they were accepted."""
    try:
        document = docx.Document(io.BytesIO(content))
        section = document.sections[0] if len(document.sections) else None
        heads = (section.first_page_header, section.header) if section else ()
        # A letterhead often stands in the page's header.
        parts = [head._element for head in heads if not head.is_linked_to_previous]
    except Exception as error:  # The library raises anything at all on a damaged file.
        raise InputError.at(filename, "is a damaged Word file; ask for it again") from error
    book = Book(filename)
    sheet = book.add_sheet(filename)
    for part in (*parts, document.element.body):
        _add_blocks(part, book)
    if not sheet.rows:
        raise InputError.at(filename, "has no text; if it holds a scan, type its prices in")
    return [sheet]


def _children(element: Any, *tags: str) -> Iterator[Any]:
    """Also those inside content controls, which forms wrap around their fields."""
    for child in element:
        if child.tag in map(qn, tags):
            yield child
        elif child.tag in (qn("w:sdt"), qn("w:sdtContent")):
            yield from _children(child, *tags)


def _add_blocks(parent: Any, book: Book) -> None:
    for block in _children(parent, "w:p", "w:tbl"):
        if block.tag == qn("w:p"):
            for line in filter(str.strip, _text(block).splitlines()):
                book.add_row(map(text_cell, filter(str.strip, line.split("\t"))))
        elif block.find(f".//{qn('w:tbl')}") is None:
            _add_table(block, book)
        else:  # A table with tables in it only arranges the page.
            for row in _children(block, "w:tr"):
                for cell in _children(row, "w:tc"):
                    _add_blocks(cell, book)


def _add_table(table: Any, book: Book) -> None:
    sheet = book.sheets[-1]
    book.add_row([])
    above: list[Cell] = []
    for row in _children(table, "w:tr"):
        if row.find(f"{qn('w:trPr')}/{qn('w:del')}") is not None:
            continue
        cells: list[Cell] = [None] * min(row.grid_before, MOST_COLUMNS)
        spans = []
        for cell in _children(row, "w:tc"):
            column, span = len(cells), cell.grid_span
            book.check(column + span, MOST_COLUMNS, "columns in a table")
            is_continued = cell.vMerge == "continue" and column < len(above)
            cells += [above[column] if is_continued else text_cell(_text(cell))]
            cells += [None] * (span - 1)
            spans += [(column, column + span - 1)] if span > 1 else []
        book.add_row(cells)
        if any(cells):
            index = len(sheet.rows) - 1
            for left, right in spans:
                sheet.merge(Merge(index, left, index, right))
        above = cells


def _text(element: Any) -> str:
    if element.tag == qn("w:t"):
        return element.text or ""
    if element.tag in _WITHDRAWN or str(element.tag).endswith(_FALLBACK):
        return ""
    if element.tag == qn("w:r") and any(line.val for line in element.xpath(_STRUCK_OUT)):
        return ""
    inside = _SPACES.get(element.tag) or "".join(map(_text, element))
    return inside + "\n" if element.tag == qn("w:p") else inside
