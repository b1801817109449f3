"""CSV and its relatives, with whichever separator the file's own shape gives away."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from solver.errors import InputError
from solver.reading.cells.sheet import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Book, text_cell

# Commas are common inside cells and tabs are not, so of two that split alike the rarer wins.
_SEPARATORS = {"\t": 1.3, ";": 1.2, "|": 1.1, ",": 1.0}
# A sentence has a space after its punctuation, and a number has digits around its comma.
_UNSPLIT = re.compile(r'\S\t|[;|]\S.*[;|]|\d[;|]\d|(?:[^\d\s],\S|,[^\d\s]).*,\S|"[,;|]|[,;|]"')


def read_delimited(text: str, book: Book) -> None:
    book.add_sheet(book.filename)
    if declared := re.match(r'"?sep=([^\r\n"])"?[,;]*(?=[\r\n])', text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda mark: _fit(text[:50_000], mark))
    book.check(text.count(separator), 5 * MOST_CELLS, "separators")
    book.check(max(text.count("\n"), text.count("\r")), 10 * MOST_ROWS, "lines")
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and _swallows_rows(row, separator):
                raise csv.Error
            book.check(len(row), 10 * MOST_COLUMNS, "separators in a line")
            book.add_row(text_cell(_unguarded(cell)) for cell in row)
            line = reader.line_num + 1
    except csv.Error:
        cause = "has a quotation mark that is never closed, or a cell that is far too long"
        raise InputError.at(f"{book.filename}, line {line}", cause) from None


def _swallows_rows(row: list[str], separator: str) -> bool:
    """A cell may have several lines, but prose puts a space after its commas and rows do not."""
    between_cells = re.compile(rf"{re.escape(separator)}(?! )")
    return any("\n" in cell and len(between_cells.findall(cell)) > 2 for cell in row)


def _unguarded(cell: str) -> str:
    """Exports write ="007" to keep a spreadsheet from changing a cell."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def _fit(text: str, separator: str) -> float:
    """How many rows a separator splits alike, less those in which it leaves another standing."""
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    rows = [row for row in islice(reader, 200) if len(row) > 1]
    alike = max(Counter(map(len, rows)).values(), default=0)
    whole = sum(not any(_UNSPLIT.search(cell[:200]) for cell in row) for row in rows)
    return (alike + 2 * whole) * _SEPARATORS[separator]
