"""The cells of one sheet of an XLSX workbook.

openpyxl takes five times as long over them, and python-calamine shows neither their number formats,
nor errors, nor formulas without a result.
"""

import math
import re
from string import ascii_letters
from xml.etree.ElementTree import Element

from openpyxl.formula.translate import Translator
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel, from_ISO8601

from solver.errors import InputError
from solver.reading.cells.formats import number_cell
from solver.reading.cells.formulas import Formula
from solver.reading.cells.sheet import (
    MOST_COLUMNS,
    UNCACHED,
    Book,
    Broken,
    Cell,
    Date,
    Merge,
    Run,
    standing,
)
from solver.reading.cells.xlsx_parts import (
    YES,
    SheetPart,
    Style,
    Workbook,
    elements_in,
    text_in,
)

_GENERAL = Style()
_MOST_KNOWN = 50_000
_RETURN = re.compile(r"(?:_x000D_)+\n|(?<=\S)(?:_x000[AD]_)+")


class SheetReader:
    def __init__(self, part: SheetPart, workbook: Workbook, book: Book) -> None:
        self.workbook, self.book = workbook, book
        self.sheet = book.add_sheet(part.name, part.is_hidden)
        self.sheet.comments = workbook.comments(part)
        self.namespace, self.events = elements_in(workbook.read(part.path))
        self.value_tag, self.formula_tag = f"{self.namespace}v", f"{self.namespace}f"
        self.rows_read = 0
        self.shared_formulas: dict[str | None, tuple[str, str | None]] = {}
        """By their numbers: the text, and the cell that it was written for."""
        self.known: dict[tuple[str | None, ...], Cell] = {}
        """Plain cells by their type, style and value, as names and figures come again and again."""
        self.arrays: list[Merge] = []
        """The areas still to be read that one formula fills. Only their first cell shows it."""

    def read(self) -> None:
        steps = {
            f"{self.namespace}row": self._add_row,
            f"{self.namespace}cols": self._hide_columns,
            f"{self.namespace}mergeCell": self._merge,
        }
        for _, element in self.events:
            if element.tag in steps:
                steps[element.tag](element)
                element.clear()

    def _add_row(self, row: Element) -> None:
        """Rows and cells may be left out, and need not say where they are."""
        number = _number_of(row) or self.rows_read + 1
        if number <= self.rows_read:
            cause = f"is damaged: row {number} of “{self.sheet.name}” is out of order or repeated"
            raise InputError.at(self.book.filename, cause)
        if skipped := number - self.rows_read - 1:
            self.book.add_row([], times=skipped)
        self.rows_read = number
        if row.get("hidden") in YES:
            self.sheet.hidden_rows.append(self.rows_read - 1)
        cells: list[Cell] = []
        column = 0
        for element in row:
            letters = element.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) if letters else column + 1
            if len(element) and (cell := self._cell(element, column - 1)) is not None:
                if column == len(cells) + 1:
                    cells.append(cell)
                else:
                    cells += [None] * (column - len(cells))
                    cells[column - 1] = cell
        if self.arrays:
            self._mark_arrays(cells)
        self.book.add_row(cells)

    def _mark_arrays(self, cells: list[Cell]) -> None:
        """The zeros that stand in for the results of an array formula are no values."""
        self.arrays = [area for area in self.arrays if area.bottom >= self.rows_read - 1]
        self.book.check(len(self.arrays), MOST_COLUMNS, "array formulas in a row")
        for area in self.arrays:
            for column in range(area.left, min(area.right + 1, len(cells))):
                if cells[column] == 0:
                    cells[column] = Broken(UNCACHED)

    def _hide_columns(self, columns: Element) -> None:
        hidden: set[int] = set()
        for span in [span for span in columns if span.get("hidden") in YES][:MOST_COLUMNS]:
            first, last = max(int(span.attrib["min"]), 1), int(span.attrib["max"])
            hidden.update(range(first - 1, min(last, MOST_COLUMNS)))
        self.sheet.hidden_columns = sorted(hidden.union(self.sheet.hidden_columns))

    def _merge(self, merged: Element) -> None:
        if area := _area_of(merged):
            self.sheet.merge(area)

    def _cell(self, element: Element, column: int) -> Cell:
        is_plain = len(element) == 1 and element[0].tag == self.value_tag
        key = element.get("t"), element.get("s"), element[0].text
        if is_plain and (cell := self.known.get(key)) is not None:
            return cell
        style = self.workbook.styles.get(element.get("s", "0"), _GENERAL)
        value = self._value(element, style)
        if isinstance(value, list):
            written, left = "".join(text for text, _ in value), standing(value, style.is_struck)
            return self.sheet.strike(self.rows_read - 1, column, _text(written), _text(left))
        cell = _text(value) if isinstance(value, str) else value
        if style.is_struck:
            return self.sheet.strike(self.rows_read - 1, column, cell)
        if is_plain and len(self.known) < _MOST_KNOWN:
            self.known[key] = cell
        return cell

    def _value(self, element: Element, style: Style) -> Cell | list[Run]:
        kind, value = element.get("t", "n"), element.findtext(self.value_tag)
        formula = element.find(self.formula_tag)
        if formula is not None and formula.text and formula.get("t") == "shared":
            self.shared_formulas[formula.get("si")] = f"={formula.text}", element.get("r")
        may_be_inline = kind == "inlineStr" or not value
        if may_be_inline and (inline := element.find(f"{self.namespace}is")) is not None:
            return text_in(inline, self.namespace)
        if not value:
            return None if formula is None or kind == "str" else Broken(UNCACHED)
        if formula is not None and self.workbook.is_stale and _is_zero(kind, value):
            return self._stand_in(element, formula, style)
        match kind:
            case "n":
                return self._number(float(value), style)
            case "s":
                return self.workbook.texts[int(value)]
            case "b":
                return value.strip().lower() in YES
            case "d":
                return _date(from_ISO8601(value))
            case "e":
                return Broken(f"holds the error {value}")
        return value

    def _number(self, number: float, style: Style) -> Cell:
        if not math.isfinite(number):
            return Broken("holds the error #NUM!")
        if style.is_date:
            try:
                return _date(from_excel(number, self.workbook.epoch, style.is_duration))
            except (OverflowError, ValueError):
                return Broken("holds the error #VALUE!")
        return number_cell(number, style.code)

    def _stand_in(self, element: Element, formula: Element, style: Style) -> Cell:
        """For a formula that was saved with 0 in place of its result."""
        if formula.get("t") == "array" and (area := _area_of(formula)):
            self.arrays.append(area)
        if style.is_date:
            return Broken(UNCACHED)
        return Formula(text=self._formula(formula, element.get("r")), number_format=style.code)

    def _formula(self, formula: Element, address: str | None) -> str:
        """A formula that was filled down is written only in its first cell."""
        if not formula.text and (shared := self.shared_formulas.get(formula.get("si"))):
            return str(Translator(*shared).translate_formula(address))
        return f"={formula.text or ''}"


def _number_of(row: Element) -> int:
    """As the row gives it, or else its first cell; 0 if neither does."""
    number = row.get("r") or (len(row) and row[0].get("r", "").lstrip(ascii_letters))
    return int(float(number or 0))


def _area_of(element: Element) -> Merge | None:
    if not re.fullmatch(r"[A-Z]+\d+:[A-Z]+\d+", cells := element.get("ref", "")):
        return None
    left, top, right, bottom = (n or 1 for n in range_boundaries(cells))
    return Merge(top - 1, left - 1, bottom - 1, right - 1)


def _is_zero(kind: str, value: str) -> bool:
    return float(value) == 0 if kind == "n" else kind == "b" and value == "0"


def _text(text: str) -> str | None:
    text = _RETURN.sub("\n", text.replace("_x005F_", "_")) if "_x" in text else text
    return text.strip().strip("\u200b\ufeff") or None


def _date(moment: object) -> Date:
    return Date(str(moment).removesuffix(" 00:00:00"))
