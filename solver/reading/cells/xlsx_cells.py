"""The cells of one sheet of an XLSX workbook.

openpyxl takes five times as long over them, and python-calamine shows neither their number formats,
nor errors, nor formulas without a result.
"""

import re
from xml.etree.ElementTree import Element

from openpyxl.formula.translate import Translator
from openpyxl.utils import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import from_excel, from_ISO8601

from solver.reading.cells.formats import number_cell
from solver.reading.cells.formulas import Formula
from solver.reading.cells.sheet import MOST_COLUMNS, UNCACHED, Book, Broken, Cell, Date, Merge
from solver.reading.cells.xlsx_parts import (
    YES,
    NumberFormat,
    SheetPart,
    Workbook,
    elements_in,
    text_in,
)

_GENERAL = NumberFormat()
_RETURN = re.compile(r"(?:_x000D_)+\n|(?<=\S)(?:_x000[AD]_)+")


class SheetReader:
    def __init__(self, part: SheetPart, workbook: Workbook, book: Book) -> None:
        self.workbook, self.book = workbook, book
        self.sheet = book.add_sheet(part.name, part.is_hidden)
        self.namespace, self.events = elements_in(workbook.read(part.path))
        self.value_tag, self.formula_tag = f"{self.namespace}v", f"{self.namespace}f"
        self.rows_read = 0
        self.shared_formulas: dict[str | None, tuple[str, str | None]] = {}
        """By their numbers: the text, and the cell that it was written for."""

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
        skipped = max(int(float(row.get("r", 0))) - self.rows_read - 1, 0)
        if skipped:
            self.book.add_row([], times=skipped)
        self.rows_read += skipped + 1
        if row.get("hidden") in YES:
            self.sheet.hidden_rows.append(self.rows_read - 1)
        cells: list[Cell] = []
        column = 0
        for element in row:
            letters = element.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) if letters else column + 1
            if len(element) and (cell := self._cell(element)) is not None:
                if column == len(cells) + 1:
                    cells.append(cell)
                else:
                    cells += [None] * (column - len(cells))
                    cells[column - 1] = cell
        self.book.add_row(cells)

    def _hide_columns(self, columns: Element) -> None:
        hidden: set[int] = set()
        for span in [span for span in columns if span.get("hidden") in YES][:MOST_COLUMNS]:
            first, last = max(int(span.attrib["min"]), 1), int(span.attrib["max"])
            hidden.update(range(first - 1, min(last, MOST_COLUMNS)))
        self.sheet.hidden_columns = sorted(hidden.union(self.sheet.hidden_columns))

    def _merge(self, area: Element) -> None:
        if re.fullmatch(r"[A-Z]+\d+:[A-Z]+\d+", cells := area.get("ref", "")):
            left, top, right, bottom = (n or 1 for n in range_boundaries(cells))
            self.sheet.merge(Merge(top - 1, left - 1, bottom - 1, right - 1))

    def _cell(self, element: Element) -> Cell:
        kind, value = element.get("t", "n"), element.findtext(self.value_tag)
        formula = element.find(self.formula_tag)
        if formula is not None and formula.text and formula.get("t") == "shared":
            self.shared_formulas[formula.get("si")] = f"={formula.text}", element.get("r")
        if kind == "inlineStr" and (inline := element.find(f"{self.namespace}is")) is not None:
            return _text(text_in(inline, self.namespace))
        if not value:
            return None if formula is None or kind == "str" else Broken(UNCACHED)
        match kind:
            case "n":
                return self._number(float(value), element, formula)
            case "s":
                return _text(self.workbook.texts[int(value)])
            case "b":
                return bool(int(value))
            case "d":
                return _date(from_ISO8601(value))
            case "e":
                return Broken(f"holds the error {value}")
        return _text(value)

    def _number(self, number: float, element: Element, formula: Element | None) -> Cell:
        shown = self.workbook.formats.get(element.get("s", "0"), _GENERAL)
        if shown.is_date:
            try:
                return _date(from_excel(number, self.workbook.epoch, shown.is_duration))
            except (OverflowError, ValueError):
                return Broken("holds the error #VALUE!")
        if formula is not None and self.workbook.is_stale and number == 0:
            return Formula(text=self._formula(formula, element.get("r")), number_format=shown.code)
        return number_cell(number, shown.code)

    def _formula(self, formula: Element, address: str | None) -> str:
        """A formula that was filled down is written only in its first cell."""
        if not formula.text and (shared := self.shared_formulas.get(formula.get("si"))):
            return str(Translator(*shared).translate_formula(address))
        return f"={formula.text or ''}"


def _text(text: str) -> str | None:
    text = _RETURN.sub("\n", text) if "_x" in text else text
    return text.strip().strip("\u200b\ufeff") or None


def _date(moment: object) -> Date:
    return Date(str(moment).removesuffix(" 00:00:00"))
