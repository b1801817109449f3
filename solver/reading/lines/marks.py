"""A table of evaluators' marks, as one mark for each cell, with what it says of the scoring."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from solver.reading.cells.sheet import Cell, Percent, Sheet, as_text
from solver.reading.lines.row_kinds import RowKind
from solver.reading.notebook import Notebook, Origin
from solver.reading.plan import TablePlan
from solver.reading.tables.letterheads import labelled, value_at
from solver.reading.wording import marking
from solver.reading.wording.figures import is_blank, number_in
from solver.reading.wording.headings import is_total
from solver.reading.wording.marking import says, says_only
from solver.reading.wording.roles import Role

_FRACTION = re.compile(r"([\d.,]+) ?/ ?(\d+)")
_WITH_WORDS = re.compile(r"([\d.,]+) ?[-–(=] ?[^\W\d]\D*")
_WEIGHT_IN_NAME = re.compile(r"(.+?)\s*[(\[]\s*(\d+(?:[.,]\d+)?) ?%\s*[)\]]")
_UNNAMED_SHEET = re.compile(r"(sheet|tabelle|feuil|hoja|foglio|planilha|arkusz|list) ?\d*", re.I)


@dataclass
class GivenMark:
    evaluator: str
    vendor: str
    criterion: str
    item: str
    mark: float
    reason: str
    origin: Origin


@dataclass
class StatedFigure:
    """A criterion's weight, top mark or pass mark."""

    criterion: str
    role: Role
    value: float
    origin: Origin


def is_whole(table: TablePlan) -> bool:
    """Whether there are marks, and each has a vendor."""
    marks = [table.columns[index] for index in table.having(Role.MARK)]
    is_named = bool(table.having(Role.VENDOR) or table.vendor_cell)
    return bool(marks) and (is_named or all(column.vendor for column in marks))


class MarkSheet:
    def __init__(self, table: TablePlan, view: Sheet, title: str, notebook: Notebook) -> None:
        self.table, self.view, self.notebook = table, view, notebook
        self.evaluator = self._evaluator(title)
        self._vendor = value_at(view, table.vendor_cell) if table.vendor_cell else ""
        self.marks: list[GivenMark] = []
        self.figures: list[StatedFigure] = []
        self.rows: dict[int, RowKind] = {}
        self._above: dict[Role, str] = {}
        for row in range(table.first, min(table.last + 1, len(view.rows))):
            if row not in (*table.left_out, table.heading) and view.rows[row]:
                self.rows[row] = self._read_row(row)

    def sentences(self) -> list[tuple[str, Origin]]:
        """The words above and below the marks, and the headings over them."""
        table = self.table
        remarks = [row for row, kind in self.rows.items() if kind is RowKind.OTHER]
        found = []
        for row in [*range(table.top, table.heading), *remarks]:
            cells = [cell for cell in self.view.rows[row] if cell is not None]
            found.append((" ".join(map(_as_shown, cells)), (self.view, row, 0)))
        return found + [
            (table.columns[column].name, (self.view, table.heading, column))
            for column in table.having(Role.MARK)
        ]

    def _evaluator(self, title: str) -> str:
        """Whose the marks are, where no column says."""
        for label, cell in labelled(self.view, self.table):
            if cell[0] < self.table.first and len(label) < 30 and says(marking.EVALUATOR, label):
                return value_at(self.view, cell)
        is_unnamed = title == self.view.file or _UNNAMED_SHEET.fullmatch(title)
        is_general = is_unnamed or says_only(marking.MARK, title)
        return PurePath(self.view.file or title).stem if is_general else title

    def _name(self, row: int, role: Role) -> str:
        """A name that is written once holds for the rows below it."""
        for column in self.table.having(role)[:1]:
            self._above[role] = self.notebook.text((self.view, row, column)) or self._above.get(
                role, ""
            )
        return self._above.get(role, "")

    def _read_row(self, row: int) -> RowKind:
        labels = [
            as_text(self.view.cell(row, c))
            for c in self.table.having(Role.VENDOR, Role.CRITERION, Role.EVALUATOR)
        ]
        if any(is_total(label) or says_only(marking.WORKED_OUT, label) for label in labels):
            return RowKind.TOTAL
        if not any(labels):
            return RowKind.OTHER
        if any(says_only(marking.WEIGHT, label) for label in labels):
            for column in self.table.having(Role.MARK):
                self._state(self.table.columns[column].name, Role.WEIGHT, (self.view, row, column))
            return RowKind.OTHER
        names = {
            role: self._name(row, role)
            for role in (Role.VENDOR, Role.CRITERION, Role.EVALUATOR, Role.ITEM)
        }
        before = len(self.marks)
        for column in self.table.having(Role.WEIGHT, Role.TOP_MARK, Role.PASS_MARK):
            self._state(
                names[Role.CRITERION], self.table.columns[column].role, (self.view, row, column)
            )
        for column in self.table.having(Role.MARK):
            self._read_mark(row, column, names)
        return RowKind.ENTRY if len(self.marks) > before else RowKind.OTHER

    def _read_mark(self, row: int, column: int, names: dict[Role, str]) -> None:
        """The heading names the criterion if the row does not, and otherwise the evaluator."""
        plan, origin = self.table.columns[column], (self.view, row, column)
        criterion = self._without_weight(names[Role.CRITERION] or plan.name, origin)
        heading = (
            "" if says_only(marking.MARK, plan.name) or not names[Role.CRITERION] else plan.name
        )
        mark = self._mark(criterion, origin)
        if mark is not None:
            evaluator = names[Role.EVALUATOR] or heading or self.evaluator
            vendor = plan.vendor or names[Role.VENDOR] or self._vendor
            reason = self._reason(row, column)
            self.marks.append(
                GivenMark(evaluator, vendor, criterion, names[Role.ITEM], mark, reason, origin)
            )

    def _without_weight(self, name: str, origin: Origin) -> str:
        if found := _WEIGHT_IN_NAME.fullmatch(name):
            weight = float(found[2].replace(",", "."))
            self.figures.append(StatedFigure(found[1], Role.WEIGHT, weight, origin))
        return found[1] if found else name

    def _mark(self, criterion: str, origin: Origin) -> float | None:
        """Also of "4/5" and "4 - Good"."""
        cell = self.view.cell(*origin[1:])
        if isinstance(cell, str):
            if fraction := _FRACTION.fullmatch(cell):
                self.figures.append(
                    StatedFigure(criterion, Role.TOP_MARK, float(fraction[2]), origin)
                )
            if found := fraction or _WITH_WORDS.fullmatch(cell):
                cell = found[1]
        return self._number(cell, origin)

    def _state(self, criterion: str, role: Role, origin: Origin) -> None:
        if (value := self._number(self.view.cell(*origin[1:]), origin)) is not None:
            self.figures.append(
                StatedFigure(self._without_weight(criterion, origin), role, value, origin)
            )

    def _number(self, cell: Cell, origin: Origin) -> float | None:
        try:
            return None if is_blank(cell) else number_in(cell, self.notebook.mark)
        except ValueError as error:
            self.notebook.fault(origin, str(error))
            return None

    def _reason(self, row: int, column: int) -> str:
        """In the column after the mark's, or in the only one of a row that is one vendor's."""
        reasons, marks = self.table.having(Role.REMARK), self.table.having(Role.MARK)
        if len(reasons) == 1 and len(marks) > 1:
            is_one_vendors = bool(self.table.having(Role.VENDOR))
            return self.notebook.text((self.view, row, reasons[0])) if is_one_vendors else ""
        following = next((other for other in marks if other > column), self.view.width)
        own = [other for other in reasons if column < other < following]
        return self.notebook.text((self.view, row, own[0])) if own else ""


def _as_shown(cell: Cell) -> str:
    return f"{cell * 100:.10g}%" if isinstance(cell, Percent) else as_text(cell)
