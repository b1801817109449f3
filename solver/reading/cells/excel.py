"""XLSX and XLS, read so that error cells and number formats show."""

import io
import re
from itertools import pairwise
from typing import Any
from zipfile import ZipFile

import xlrd

from solver.problem.caching import collector_paused
from solver.reading.cells.formats import number_cell
from solver.reading.cells.formulas import work_out_formulas
from solver.reading.cells.sheet import (
    MOST_CELLS,
    MOST_ROWS,
    MOST_SHEETS,
    Book,
    Broken,
    Cell,
    Date,
    Merge,
    standing,
    text_cell,
)
from solver.reading.cells.xlsx_cells import SheetReader
from solver.reading.cells.xlsx_parts import Workbook

_ROOT = re.compile(rb"<(\w+:|)(?:worksheet|sst)\b")
_MARKS = (b"c ", b"c>", b"c/", b"row", b"si>")
_MOST_OTHER_TAGS = 500_000


@collector_paused()
def read_xlsx(content: bytes, archive: ZipFile, book: Book) -> None:
    """`archive` is `content`, opened."""
    _check_size(archive, book)
    workbook = Workbook(archive)
    book.check(len(workbook.sheets), MOST_SHEETS, "sheets")
    for part in workbook.sheets:
        SheetReader(part, workbook, book).read()
    if workbook.is_stale:
        work_out_formulas(book.sheets)


def _check_size(archive: ZipFile, book: Book) -> None:
    """Counting in the raw XML takes a moment; parsing that many cells would take far longer."""
    marks = tags = 0
    for name in archive.namelist():
        xml = b"" if "/media/" in name else archive.read(name)
        if root := _ROOT.search(xml):
            marks += sum(xml.count(b"<" + root[1] + mark) for mark in _MARKS)
        tags += xml.count(b"<")
        book.check(marks, MOST_CELLS, "cells")
        if xml.count(b"</row>") >= MOST_ROWS:
            filled = sum(b"<v>" in row or b"<is>" in row for row in xml.split(b"</row>"))
            book.check(filled, MOST_ROWS, "rows in a sheet")
    book.check(tags, min(10 * marks + _MOST_OTHER_TAGS, 4 * MOST_CELLS), "XML tags")


def read_xls(content: bytes, book: Book) -> None:
    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
    source = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)
    for index in range(source.nsheets):
        page = source.sheet_by_index(index)
        sheet, runs = book.add_sheet(page.name, bool(page.visibility)), page.rich_text_runlist_map
        sheet.hidden_rows = [row for row, info in page.rowinfo_map.items() if info.hidden]
        for r, row in enumerate(page.get_rows()):
            book.add_row(
                sheet.strike(r, c, *_xls_struck(cell, runs.get((r, c), []), source))
                for c, cell in enumerate(row)
            )
        sheet.hidden_columns = [column for column, info in page.colinfo_map.items() if info.hidden]
        for top, below, left, beyond in page.merged_cells:
            sheet.merge(Merge(top, left, below - 1, beyond - 1))
        source.unload_sheet(index)


def _xls_struck(cell: Any, runs: list[tuple[int, int]], source: Any) -> tuple[Cell, Cell]:
    """As it is written, and what is not struck out. `runs` has where each further font begins."""
    written, fonts = _xls_cell(cell, source), source.font_list
    runs = [(0, source.xf_list[cell.xf_index].font_index), *runs]
    struck = [font < len(fonts) and fonts[font].struck_out for _, font in runs]
    if all(struck) or not any(struck):
        return written, None if struck[0] else written
    parts = (cell.value[a:b] for a, b in pairwise([*(start for start, _ in runs), None]))
    return written, text_cell(standing(zip(parts, struck, strict=True)))


def _xls_cell(cell: Any, source: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return text_cell(cell.value)
        case xlrd.XL_CELL_NUMBER:
            style = source.format_map[source.xf_list[cell.xf_index].format_key]
            return number_cell(cell.value, style.format_str or "")
        case xlrd.XL_CELL_DATE:
            return Date(str(xlrd.xldate_as_datetime(cell.value, source.datemode).date()))
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return Broken(f"holds the error {xlrd.error_text_from_code.get(cell.value)}")
    return None
