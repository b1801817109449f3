"""XLSX and XLS, through readers that show error cells and number formats."""

import io
import re
import warnings
from datetime import date, time, timedelta
from functools import cache
from typing import Any
from zipfile import ZipFile

import openpyxl
import xlrd
from openpyxl.utils import range_boundaries

from solver.reading.cells.formats import number_cell
from solver.reading.cells.formulas import Formula, work_out_formulas
from solver.reading.cells.plain_xlsx import has_styled_runs, without_looks
from solver.reading.cells.sheet import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_MERGES,
    MOST_ROWS,
    MOST_SHEETS,
    UNCACHED,
    Book,
    Broken,
    Cell,
    Date,
    Merge,
    text_cell,
)

_CELL = re.compile(rb"<(?:\w+:)?(?:c|row|si)[ >/]")
_NO_RESULT = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)(?!\s*<(?:\w+:)?v>[^<])")
_ZERO_RESULT = re.compile(rb"(?:f>|/>)\s*<(?:\w+:)?v>0<")
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_STRICT_MARK = b"http://purl.oclc.org/ooxml/"
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_RETURN = re.compile(r"(?:_x000D_)+\n|(?<=\S)(?:_x000[AD]_)+")
_HIDDEN_ROWS = re.compile(rb'<(?:\w+:)?row [^<>]*hidden="(?:1|true)"[^<>]*')
_HIDDEN_COLUMNS = re.compile(rb'<(?:\w+:)?col [^<>]*hidden="(?:1|true)"[^<>]*')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')


def read_xlsx(content: bytes, archive: ZipFile, book: Book) -> None:
    # Counting in the raw XML takes a moment; parsing that many cells would take a minute.
    marks = tags = 0
    has_runs = False
    for name in archive.namelist():
        xml = b"" if "/media/" in name else archive.read(name)
        marks, tags = marks + sum(1 for _ in _CELL.finditer(xml)), tags + xml.count(b"<")
        book.check(marks, MOST_CELLS, "cells")
        filled = sum(b"<v>" in row or b"<is>" in row for row in xml.split(b"</row>"))
        book.check(filled, MOST_ROWS, "rows in a sheet")
        has_runs = has_runs or ("/worksheets/" in name and has_styled_runs(xml))
    book.check(tags, min(10 * marks + 500_000, 4 * MOST_CELLS), "XML tags")
    if _STRICT_MARK in archive.read("_rels/.rels"):
        content = _transitional(archive)
    # XlsxWriter and others save every formula as 0, and ask to have them worked out on opening.
    stale = any(
        _RECALCULATE.search(archive.read(name))
        for name in archive.namelist()
        if name.endswith("workbook.xml")
    )
    with warnings.catch_warnings(action="ignore"):
        content, values = _opened(without_looks(content) if has_runs else content)
        book.check(len(values.worksheets), MOST_SHEETS, "sheets")
        walked, with_formulas = 0, cache(lambda: _open(content, results=False))
        for index, source in enumerate(values.worksheets):
            sheet = book.add_sheet(source.title, source.sheet_state != "visible")
            xml = archive.read(source._worksheet_path)
            sheet.hidden_rows = _hidden_rows(xml)
            sheet.hidden_columns = _hidden_columns(xml)
            unsaved = _NO_RESULT.search(xml) or (stale and _ZERO_RESULT.search(xml))
            formulas = _formulas(with_formulas().worksheets[index]) if unsaved else {}
            source.reset_dimensions()
            for r, row in enumerate(source.iter_rows()):
                walked += len(row) + 1
                book.check(walked, 2 * MOST_CELLS, "cells, counting the empty ones between")
                book.add_row(
                    _xlsx_cell(cell, formulas.get((r, c)), stale) for c, cell in enumerate(row)
                )
            for merged in _MERGED.findall(xml)[:MOST_MERGES]:
                left, top, right, bottom = (n or 1 for n in range_boundaries(merged.decode()))
                sheet.merge(Merge(top - 1, left - 1, bottom - 1, right - 1))
    work_out_formulas(book.sheets)


def _transitional(archive: ZipFile) -> bytes:
    """Strict Open XML differs from the usual kind, for our purpose, only in its namespaces."""
    with ZipFile(converted := io.BytesIO(), "w") as target:
        for name in archive.namelist():
            if name.endswith((".xml", ".rels")):
                target.writestr(name, _STRICT.sub(_USUAL, archive.read(name)))
    return converted.getvalue()


def _hidden_rows(xml: bytes) -> list[int]:
    numbers = (re.search(rb'\br="(\d+)"', tag) for tag in _HIDDEN_ROWS.findall(xml))
    return [int(number[1]) - 1 for number in numbers if number]


def _hidden_columns(xml: bytes) -> list[int]:
    hidden: set[int] = set()
    for tag in _HIDDEN_COLUMNS.findall(xml)[:MOST_COLUMNS]:
        span = dict(re.findall(rb'(min|max)="(\d+)"', tag))
        hidden.update(range(int(span[b"min"]) - 1, min(int(span[b"max"]), MOST_COLUMNS)))
    return sorted(hidden)


def _opened(content: bytes) -> tuple[bytes, Any]:
    """The workbook with its values, and the content that openpyxl accepted for it."""
    try:
        return content, _open(content, results=True)
    except (TypeError, ValueError, IndexError):
        plain = without_looks(content)
        return plain, _open(plain, results=True)


def _open(content: bytes, results: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results)


def _formulas(source: Any) -> dict[tuple[int, int], str]:
    source.reset_dimensions()
    found: dict[tuple[int, int], str] = {}
    walked = 0
    for r, row in enumerate(source.iter_rows()):
        found |= {(r, c): str(cell.value) for c, cell in enumerate(row) if cell.data_type == "f"}
        if (walked := walked + len(row) + 1) > 2 * MOST_CELLS:
            break
    return found


def _xlsx_cell(cell: Any, formula: str | None, stale: bool) -> Cell:
    value = cell.value
    if value is None:
        return Broken(UNCACHED) if formula and cell.data_type != "str" else None
    if formula and stale and value == 0:
        return Formula(text=formula, number_format=cell.number_format)
    if cell.data_type == "e":
        return Broken(f"holds the error {value}")
    if isinstance(value, str):
        return _RETURN.sub("\n", value).strip().strip("\u200b\ufeff") or None
    if isinstance(value, date | time | timedelta):
        return Date(str(value).removesuffix(" 00:00:00"))
    return value if isinstance(value, bool) else number_cell(value, cell.number_format)


def read_xls(content: bytes, book: Book) -> None:
    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
    source = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)
    for index in range(source.nsheets):
        page = source.sheet_by_index(index)
        sheet = book.add_sheet(page.name, bool(page.visibility))
        sheet.hidden_rows = [row for row, info in page.rowinfo_map.items() if info.hidden]
        for row in page.get_rows():
            book.add_row(_xls_cell(cell, source) for cell in row)
        sheet.hidden_columns = [column for column, info in page.colinfo_map.items() if info.hidden]
        for top, below, left, beyond in page.merged_cells:
            sheet.merge(Merge(top, left, below - 1, beyond - 1))
        source.unload_sheet(index)


def _xls_cell(cell: Any, source: Any) -> Cell:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return text_cell(cell.value)
        case xlrd.XL_CELL_NUMBER:
            style = source.format_map[source.xf_list[cell.xf_index].format_key]
            return number_cell(cell.value, style.format_str)
        case xlrd.XL_CELL_DATE:
            return Date(str(xlrd.xldate_as_datetime(cell.value, source.datemode).date()))
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return Broken(f"holds the error {xlrd.error_text_from_code.get(cell.value)}")
    return None
