"""Reading Parley's own workbook, which has a sheet for each table of a tender."""

from solver.errors import did_you_mean
from solver.files.entries import column_in, is_series
from solver.files.tables import (
    COLUMNS,
    IN_PERCENT,
    Row,
    Tables,
    TenderColumn,
    every_column,
    in_percent,
)
from solver.files.workbook import CONTINUED, FRACTIONS, MEASURE
from solver.reading.cells.sheet import Cell, Percent, Sheet, as_text
from solver.reading.tender.traced import Reading
from solver.reading.wording.figures import is_number
from solver.text.names import folded

_TELLING_KEYS = {
    "rates": {"currency", "rate"},
    "limits": {"of"},
    "rebates": {"vendor", "percent", "from"},
    "packages": {"vendor", "label", "items", "price"},
    "marks": {"evaluator", "vendor", "criterion", "mark"},
    "sources": {"sha256"},
}
"""A sheet of one of these names is the workbook's only if it has these columns."""
_FIRST_WIDTHS = {"tender": 4, "items": 6, "vendors": 7, "bids": 8, "objectives": 4}
"""How many of a table's columns the workbook had before it had rates and limits."""
_SECOND_WIDTHS = {
    "tender": 5,
    "items": 13,
    "vendors": 9,
    "bids": 12,
    "objectives": 5,
    "criteria": 7,
}
"""And how many it had before it had rebates and packages."""


def is_workbook(sheets: list[Sheet]) -> bool:
    return {"tender", "items", "vendors", "bids", "objectives"} <= {folded(s.name) for s in sheets}


def read_workbook(sheets: list[Sheet], reading: Reading) -> None:
    reading.tables = Tables()
    own = [sheet for sheet in sheets if _is_table(sheet)]
    widths = _widths({folded(sheet.name) for sheet in own})
    for sheet in sheets:
        if any(sheet is table for table in own):
            _SheetReader(sheet, reading, widths).read()
        elif folded(sheet.name) != "guide":
            reading.notes.append(f"{sheet.name} is not a sheet of the workbook and was left out.")
    if not reading.tables.rows["tender"]:
        reading.tables.rows["tender"].append({})


def _widths(tables: set[str]) -> dict[str, int]:
    """For a workbook of an earlier release, known by its sheets, how many columns each had."""
    newer = tables & _TELLING_KEYS.keys()
    if "shares" not in tables or newer - {"rates", "limits"}:
        return {}
    return _SECOND_WIDTHS if newer else _FIRST_WIDTHS


def _is_table(sheet: Sheet) -> bool:
    if (table := folded(sheet.name)) not in _TELLING_KEYS:
        return table in COLUMNS
    return _TELLING_KEYS[table] <= _keys_in(sheet, _heading_row(sheet))


def _known(sheet: Sheet) -> dict[str, TenderColumn]:
    """A column is headed by its title or by its key."""
    return {
        _plainly(name): column for column in every_column(folded(sheet.name)) for name in column[:2]
    }


def _keys_in(sheet: Sheet, row: int) -> set[str]:
    known, cells = _known(sheet), sheet.rows[row] if sheet.rows else []
    headings = (_plainly(as_text(cell)) for cell in cells)
    return {known[heading].key for heading in headings if heading in known}


def _heading_row(sheet: Sheet) -> int:
    rows = range(min(len(sheet.rows), 20))
    return max(rows, key=lambda row: len(_keys_in(sheet, row)), default=0)


def _plainly(heading: str) -> str:
    return "".join(letter for letter in folded(heading) if letter.isalnum())


class _SheetReader:
    def __init__(self, sheet: Sheet, reading: Reading, widths: dict[str, int]) -> None:
        self.sheet, self.reading, self.table = sheet, reading, folded(sheet.name)
        self.header = _heading_row(sheet)
        lines = range(self.header + 1, len(sheet.rows))
        self.entries: dict[int, Row] = {row: {} for row in lines if sheet.rows[row]}
        self.expected = every_column(self.table)[: widths.get(self.table)]

    def read(self) -> None:
        sheet, reading = self.sheet, self.reading
        reading.tables.rows[self.table] = list(self.entries.values())
        for index, row in enumerate(self.entries):
            reading.origins[self.table, index, None] = (sheet, row, 0)
        seen = set()
        for position in range(sheet.width):
            heading = as_text(sheet.cell(self.header, position))
            cells = [sheet.cell(row, position) for row in self.entries]
            column = self._column(heading.removesuffix(CONTINUED), cells)
            if column and column.kind == "list" and heading.endswith(CONTINUED):
                for row, more in self._texts(position).items():
                    entry = self.entries[row]
                    entry[column.key] = f"{entry.get(column.key, '')}; {more}"
            elif column is None:
                self._leave_out(position, heading, cells)
            elif column.key in seen:
                reading.fault((sheet, self.header, position), "repeats a heading")
            else:
                seen.add(column.key)
                self._fill(position, column)
        self._spell_out_percentages()

    def _column(self, heading: str, cells: list[Cell]) -> TenderColumn | None:
        tables = self.reading.tables
        if folded(heading).startswith(folded(MEASURE)) and self.table in tables.measures:
            name = heading.partition(":")[2].strip()
            return TenderColumn(tables.add_measure(self.table, name), name)
        column = _known(self.sheet).get(_plainly(heading))
        # Notes that were added to an older workbook stay notes, whatever their heading now means.
        return column if column in self.expected or any(map(is_number, cells)) else None

    def _leave_out(self, position: int, heading: str, cells: list[Cell]) -> None:
        hint = did_you_mean(heading, [column.title for column in self.expected])
        if hint or any(map(is_number, cells)):
            cause = f"“{heading}” is not a heading of this sheet"
            cause += hint or f"; a measure is headed “{MEASURE}{heading or 'its name'}”"
            self.reading.fault((self.sheet, self.header, position), cause)
        elif any(cells):
            self.reading.notes.append(f"{self.sheet.name}: left out “{heading}”.")

    def _fill(self, position: int, column: TenderColumn) -> None:
        is_numeric = column.kind in ("number", *FRACTIONS)
        values = self._numbers(position, column) if is_numeric else self._texts(position)
        for index, (row, entry) in enumerate(self.entries.items()):
            self.reading.origins[self.table, index, column.key] = (self.sheet, row, position)
            if is_series(cell := self.sheet.cell(row, position), column):
                entry[column.key] = cell
            elif row in values:
                entry[column.key] = values[row]

    def _texts(self, position: int) -> dict[int, str]:
        """Names keep their inner spacing, so that the workbook gives back what it was given."""
        filled = (row for row in self.entries if self.reading.text((self.sheet, row, position)))
        return {row: as_text(self.sheet.cell(row, position)) for row in filled}

    def _numbers(self, position: int, column: TenderColumn) -> dict[int, float]:
        """A heading with a percent sign makes 5% read as 5."""
        as_shown = column.kind in FRACTIONS or column.key in IN_PERCENT
        heading = column.title + " %" * as_shown
        rows = [
            row for row in self.entries if not is_series(self.sheet.cell(row, position), column)
        ]
        numbers = self.reading.numbers(self.sheet, position, rows, heading)
        for row in numbers if column.kind in FRACTIONS else ():
            if isinstance(cell := self.sheet.cell(row, position), float):
                numbers[row] = cell
            elif "%" in str(cell):
                numbers[row] = Percent(f"{numbers[row] / 100:.15g}")
        return numbers

    def _spell_out_percentages(self) -> None:
        """Where a bare number would lose that it is a percentage, keep it as typed text."""
        for column in (c for c in COLUMNS[self.table] if c.kind in FRACTIONS):
            for entry in self.entries.values():
                if isinstance(cell := entry.get(column.key), Percent):
                    is_plain = column_in(entry, column).kind == "fraction" and cell <= 1
                    entry[column.key] = float(cell) if is_plain else f"{in_percent(cell)}%"
