"""The words on each line of a table: its item, its section and its vendor."""

import re
import sys
from itertools import pairwise

from solver.reading.cells.sheet import Broken, as_text
from solver.reading.lines.quoted import Line, QuotedTable
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.notebook import Notebook
from solver.reading.tables.letterheads import value_at
from solver.reading.tables.regions import is_words
from solver.reading.wording.figures import is_blank
from solver.reading.wording.roles import Role
from solver.reading.wording.units import is_unit
from solver.reading.wording.vendor_names import bare_name

_NAMING = (Role.ITEM, Role.CODE, Role.LINE, Role.UNIT, Role.INCUMBENT)
_UNIT_ASIDE = re.compile(r"(.+?) ?[(\[]([^()]+)[)\]]")
"""An item that heads a column may have its unit with it: "Flour (t)"."""


def _is_run_on(text: str) -> bool:
    return text[:1].islower() or text.startswith("(")


class RowWords:
    def __init__(self, facts: QuotedTable, notebook: Notebook) -> None:
        self.facts, self.notebook, self.view, self.table = facts, notebook, facts.view, facts.plan
        self.entries, self.shared = facts.entries, facts.shared
        self.loose_rows = {row for row, kind in facts.rows.items() if kind == RowKind.SECTION}
        """Those with words but no figures."""
        self.texts = {role: self._texts(role) for role in _NAMING}
        self.descriptions_below = self._descriptions_below()
        self.details, self.sections = self._joined(Role.DETAIL), self._sections()
        self.vendors = self._vendors()

    def line(self, row: int) -> Line:
        name, code, number, unit, incumbent = [texts.get(row, "") for texts in self.texts.values()]
        line = Line(self.facts, row, name, code, number, unit=unit, incumbent=incumbent)
        line.detail, line.section = self.details.get(row, ""), self.sections.get(row, "")
        if self.view.transposed and not unit and (aside := _UNIT_ASIDE.fullmatch(name)):
            line.name, line.unit = aside.groups() if is_unit(aside[2]) else (name, "")
        if below := self.descriptions_below.get(row + 1):
            line.name, line.code = below, line.code or line.name
        elif row - 1 in self.loose_rows or row + 1 in self.loose_rows:
            self._join_neighbours(line)
        return line

    def _descriptions_below(self) -> dict[int, str]:
        """By row, where the priced rows have only a code, and the row below each has the words."""
        codes = self.texts[Role.ITEM] or self.texts[Role.CODE]
        columns = self.shared.get(Role.ITEM) or self.shared.get(Role.CODE, [])
        if not columns or not all(re.fullmatch(r"\S*\d\S*", code) for code in set(codes.values())):
            return {}
        below = {
            row + 1: words for row in codes if (words := self._loose_words(row + 1, columns[0]))
        }
        return below if len(below) == len(codes) else {}

    def _texts(self, role: str) -> dict[int, str]:
        """A role's text by row. Where each vendor's block repeats it, the first that is filled."""
        found: dict[int, str] = {}
        for column in reversed(self.facts.columns.get(role, [])):
            found |= self._column(column, faulty=role == Role.ITEM)
        return found

    def _column(self, column: int, faulty: bool = False) -> dict[int, str]:
        found = {}
        for row, cell in self.view.column(column, self.entries).items():
            if faulty and isinstance(cell, Broken):
                self.notebook.fault((self.view, row, column), cell.cause)
            elif text := " ".join(as_text(cell).split()):
                found[row] = sys.intern(text)  # A list has each name many times.
        return found

    def _joined(self, role: str) -> dict[int, str]:
        columns = [self._column(column) for column in self.facts.columns.get(role, [])]
        if not columns:
            return {}
        parts = {row: [texts.get(row, "") for texts in columns] for row in self.entries}
        return {
            row: " ".join(dict.fromkeys(text for text in texts if not is_blank(text)))
            for row, texts in parts.items()
        }

    def _sections(self) -> dict[int, str]:
        """A section is named in a column, perhaps on its first row only, or in a row of its own."""
        columns, sections = self.facts.columns.get(Role.SECTION, []), {}
        if not (columns or self.loose_rows):
            return {}
        named, title = [""] * len(columns), ""
        for row, kind in self.facts.rows.items():
            if kind not in (RowKind.ENTRY, RowKind.SECTION) or row in self.descriptions_below:
                continue
            texts = [" ".join(as_text(self.view.cell(row, column)).split()) for column in columns]
            named = [text or before for text, before in zip(texts, named, strict=True)]
            if kind == RowKind.ENTRY:
                sections[row] = ", ".join(filter(None, named)) or title
            elif not (self._is_vendor_row(row) or self.table.vendor_from == "section"):
                label = label_of(self.view, row)[:200]
                title = title if _is_run_on(label) or self._begins_entry(row) else label
        return sections

    def _is_vendor_row(self, row: int) -> bool:
        columns = (
            self.shared.get(Role.VENDOR, []) if self.table.having(Role.ITEM, Role.CODE) else []
        )
        return any(is_words(self.view.cell(row, column)) for column in columns)

    def _vendors(self) -> dict[int, str]:
        """A name may stand only on its group's first row, or run on into a row of its own."""
        if self.table.vendor_from == "section":
            return self._vendors_of_sections()
        if Role.VENDOR not in self.shared:
            return dict.fromkeys(self.entries, self.facts.vendor)
        column = self.shared[Role.VENDOR][0]
        names = self._column(column, faulty=True)
        repeats = sum(
            row in names and names[row] == names.get(next_) for row, next_ in pairwise(self.entries)
        )
        by_item = any(
            self.view.cell(row, c) is None
            for c in self.shared.get(Role.ITEM, [])[:1]
            for row in names
        )
        grouped, current, before = not repeats and not by_item, "", -1
        for row, kind in self.facts.rows.items():
            if kind == RowKind.SECTION and self._is_vendor_row(row):
                text = " ".join(as_text(self.view.cell(row, column)).split())
                following = next((r for r in (row + 1, row + 2) if r in self.facts.rows), None)
                if following in names or following is None:
                    if before == row - 1 and before in names and len(text) < 40 and column:
                        names[before] += f" {text}"
                else:
                    current, grouped = bare_name(text), True
            elif kind == RowKind.ENTRY:
                before = row
                if row in names:
                    current = names[row]
                elif grouped and current:
                    names[row] = current
        return names

    def _vendors_of_sections(self) -> dict[int, str]:
        names, current = {}, ""
        for row in range(self.table.top, min(self.table.last + 1, len(self.view.rows))):
            kind, cells = self.facts.rows.get(row), self.view.rows[row]
            if kind == RowKind.SECTION or (row < self.table.heading and any(map(is_words, cells))):
                column = max(c for c, cell in enumerate(cells) if is_words(cell))
                current = bare_name(value_at(self.view, (row, column)))
            elif kind == RowKind.ENTRY:
                names[row] = current
        return names

    def _join_neighbours(self, line: Line) -> None:
        """A long description takes several rows, with the figures on the first or on the last."""
        for column in self.shared.get(Role.ITEM, [])[:1]:
            row = line.row - 1
            if self._begins_entry(row) or not (line.name or Role.VENDOR in self.shared):
                line.name = f"{self._loose_words(row, column)} {line.name}".strip()
            row = line.row + 1
            while line.name and _is_run_on(more := self._loose_words(row, column)):
                line.name, row = f"{line.name} {more}", row + 1

    def _begins_entry(self, row: int) -> bool:
        """Whether a row of words has the number that the entry below it lacks."""
        marks = self.shared.get(Role.LINE) or self.shared.get(Role.CODE, [])
        kinds_here = self.facts.rows.get(row), self.facts.rows.get(row + 1)
        return kinds_here == (RowKind.SECTION, RowKind.ENTRY) and any(
            self.view.cell(row, c) is not None and self.view.cell(row + 1, c) is None for c in marks
        )

    def _loose_words(self, row: int, column: int) -> str:
        is_loose = row in self.loose_rows
        return " ".join(as_text(self.view.cell(row, column)).split()) if is_loose else ""
