"""An award from a file: a JSON list, or the award CSV in any way that a spreadsheet saves it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solver.award import Award, Order, Setting
from solver.award.worth import with_surplus
from solver.errors import Fault, InputError, did_you_mean
from solver.files.json_file import read_json
from solver.files.text import decode
from solver.problem import Problem, Tender
from solver.problem.periods import periods_of
from solver.reading.cells import is_binary_sheet, read_sheets
from solver.reading.cells.sheet import Broken, Cell, Sheet, as_text
from solver.reading.wording.figures import decimal_mark, number_in
from solver.reading.wording.headings import is_total, role_of
from solver.text.names import folded

HEADING_ROWS = 50
_OPTIONAL_KEYS = ("surplus", "label", "package", "period")
_ROLES = {"vendor": "vendor", "code": "item", "item": "item", "demand": "quantity"}
"""From the roles of a bid sheet's headings to an award's keys."""


class LoadedAward(NamedTuple):
    award: Award
    notes: list[str]


class _Line(NamedTuple):
    place: str
    cells: dict[str, Cell]


class _Names:
    """Finds a name that a spreadsheet or a typist changed: its case, spacing or leading zeros."""

    def __init__(self, noun: str, names: Iterable[str]) -> None:
        self._noun, self._exact = noun, set(names)
        self._alike = defaultdict(list)
        for name in self._exact:
            self._alike[self._loosely(name)].append(name)

    @staticmethod
    def _loosely(name: str) -> str:
        return re.sub(r"^0+(?=\d+$)", "", folded(name).removeprefix("'").replace("’", "'"))

    def find_if_given(self, cell: Cell) -> str:
        """In a tender with no such names, a column of this heading is somebody's note."""
        return self.find(cell) if self._exact and as_text(cell) else ""

    def find(self, cell: Cell) -> str:
        if isinstance(cell, Broken):
            raise ValueError(f"the {self._noun} {cell.cause}")
        if not (text := as_text(cell)):
            raise ValueError(f"the {self._noun} is missing")
        for spelling in (text, text.removeprefix("'")):
            if spelling in self._exact:
                return spelling
        if len(alike := self._alike.get(self._loosely(text), [])) == 1:
            return alike[0]
        shown = text[:300] if text.isprintable() else repr(text[:300])[1:-1]
        raise ValueError(f"there is no {self._noun} “{shown}”{did_you_mean(shown, self._exact)}")


def load_award(
    content: bytes,
    filename: str,
    problem: Problem,
    encoding: str | None = None,
    mark: str | None = None,
) -> LoadedAward:
    """Raises InputError with every line that cannot be read. It does not judge the award."""
    keys = ("vendor", "item", "quantity") if isinstance(problem, Tender) else ("variable", "value")
    text, notes = ("", []) if is_binary_sheet(content) else decode(content, filename, encoding)
    if text.lstrip().startswith(("[", "{")) or filename.lower().endswith(".json"):
        lines, mark = list(_json_lines(text, filename)), mark or "."
    else:
        sheets, notes = read_sheets(content, filename, encoding)
        sheet, top, columns = _table(sheets, keys, filename)
        lines = list(_sheet_lines(sheet, top, columns, keys))
        mark = mark or _decimal_mark(sheet, top, columns, text)
    if not lines and isinstance(problem, Tender):
        raise InputError.at(filename, "has no line of an award")
    return LoadedAward(_award(lines, problem, mark), notes)


def _json_lines(text: str, filename: str) -> Iterator[_Line]:
    """The list itself, or any result that holds one under `award`."""
    data = read_json(text, filename)
    entries = data.get("award") if isinstance(data, dict) else data
    if not isinstance(entries, list):
        raise InputError.at(filename, "must be a list of lines, or hold one under “award”")
    for number, entry in enumerate(entries, 1):
        place = f"{filename}, entry {number}"
        if not isinstance(entry, dict):
            raise InputError.at(place, "must be an object")
        yield _Line(place, {folded(key): _json_cell(value) for key, value in entry.items()})


def _json_cell(value: object) -> Cell:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float) or value != value:
        return Broken("must be a name or a number")
    return value if isinstance(value, float) else str(value)


def _table(
    sheets: list[Sheet], keys: tuple[str, ...], filename: str
) -> tuple[Sheet, int, dict[str, int]]:
    """The first row that has every heading, with its sheet and each key's column."""
    for sheet in (sheet for sheet in sheets if not sheet.hidden):
        for top, row in enumerate(sheet.rows[:HEADING_ROWS]):
            headings = [folded(as_text(cell)) for cell in row]
            columns = {k: headings.index(k) for k in (*keys, *_OPTIONAL_KEYS) if k in headings}
            for column, heading in enumerate(headings):
                if key := _ROLES.get(role_of(heading) or ""):
                    columns.setdefault(key, column)
            if columns.keys() >= set(keys):
                return sheet, top, columns
    wanted = ", ".join(key.capitalize() for key in keys)
    raise InputError.at(filename, f"has no row with the headings {wanted}")


def _sheet_lines(
    sheet: Sheet, top: int, columns: dict[str, int], keys: tuple[str, ...]
) -> Iterator[_Line]:
    """Without empty rows, repeated headings, totals and a lone remark."""
    for row in range(top + 1, len(sheet.rows)):
        cells = {key: sheet.cell(row, column) for key, column in columns.items()}
        names = [as_text(cells[key]) for key in keys[:-1] if cells[key] is not None]
        incomplete = len(names) < len(keys) - 1
        total = incomplete and any(is_total(name, loosely=True) for name in names)
        remark = cells[keys[-1]] is None and (incomplete or not names)
        if not (total or remark or sheet.rows[row] == sheet.rows[top]):
            yield _Line(f"{sheet.name}, {sheet.line(row)}", cells)


def _decimal_mark(sheet: Sheet, top: int, columns: dict[str, int], text: str) -> str | None:
    """What the figures give away; else a point, where commas only part the columns."""
    names = {columns.get(key) for key in ("vendor", "item", "variable")}
    figures = [c for row in sheet.rows[top + 1 :] for n, c in enumerate(row) if n not in names]
    parted_by_commas = ",".join(map(as_text, sheet.rows[top])) in text.replace('"', "")
    pointed = parted_by_commas and not any("," in as_text(cell) for cell in figures)
    return decimal_mark(figures) or ("." if pointed else None)


def _award(lines: list[_Line], problem: Problem, mark: str | None) -> Award:
    if isinstance(problem, Tender):
        vendors = _Names("vendor", (vendor.name for vendor in problem.vendors))
        items = _Names("item", (item.name for item in problem.items))
        labels = _Names("label", (bid.label for bid in problem.bids if bid.label))
        periods = _Names("period", periods_of(problem))
        packages = _Names("package", (package.label for package in problem.packages))
    else:
        variables = _Names("variable", (variable.name for variable in problem.variables))
    bought, settings, faults = [], [], []
    for place, cells in lines:
        try:
            if isinstance(problem, Tender):
                order = Order(
                    vendor=vendors.find(cells.get("vendor")),
                    item=items.find(cells.get("item")),
                    quantity=_number(cells, "quantity", mark),
                    surplus=_number(cells, "surplus", mark, blank=0),
                    label=labels.find_if_given(cells.get("label")),
                    package=packages.find_if_given(cells.get("package")),
                    period=periods.find_if_given(cells.get("period")),
                )
                bought.append(order)
            else:
                name = variables.find(cells.get("variable"))
                settings.append(Setting(variable=name, value=_number(cells, "value", mark)))
        except ValueError as error:
            faults.append(Fault(place, str(error)))
    if faults:
        raise InputError(faults)
    return with_surplus(problem, bought) if isinstance(problem, Tender) else settings


def _number(
    cells: dict[str, Cell], key: str, mark: str | None, blank: float | None = None
) -> float:
    try:
        value = number_in(cells.get(key), mark)
    except ValueError as error:
        fix = ", or give --decimal-mark" if "could mean" in str(error) else ""
        raise ValueError(f"the {key} {error}{fix}") from None
    if (value := blank if value is None else value) is None:
        raise ValueError(f"the {key} is missing")
    return value
