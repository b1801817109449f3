"""A discount in a row of its own, which is off the line above it and not off the whole quote."""

import re
from functools import cached_property

from solver.reading.cells.sheet import Percent
from solver.reading.columns.arithmetic import near
from solver.reading.lines.bid_columns import add_discount
from solver.reading.lines.quoted import Line, QuotedTable
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.notebook import Notebook, Origin
from solver.reading.questions import Choice
from solver.reading.wording.figures import is_percent, rough
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role

_OFF_LINE = Choice("line", "Off the line above it")
_OFF_ALL = Choice("all", "Off all that vendor's prices")


class LineDiscounts:
    """Sees a table's rows of terms in their order."""

    def __init__(self, facts: QuotedTable) -> None:
        self.facts = facts
        self._is_usual = False
        """Whether an earlier line has had one."""

    @cached_property
    def _lines(self) -> dict[int, Line]:
        return {line.row: line for line in self.facts.lines}

    def take(self, vendor: str, amount: float, origin: Origin, notebook: Notebook) -> bool:
        """False if the cell is no discount on the line above."""
        view, row, column = origin
        label, cell, line = label_of(view, row), view.cell(row, column), self._lines.get(row - 1)
        if line is None or len(self._lines) == 1 or meaning(label).role != Role.DISCOUNT:
            return False
        offer = next((one for one in line.offers if one.vendor == vendor and one.price), None)
        if offer is None or not (goods := line.amount(offer)):
            return False
        if is_percent(cell) or ("%" in label and not re.search(r"\d", label)):
            percent = abs(amount) * (100 if isinstance(cell, Percent) else 1)
        else:
            percent = 100 * abs(amount) / goods
        stated = re.search(r"([\d.,]+) ?%", label)
        is_proved = stated and near(abs(amount), goods * (rough(stated[1]) or 0) / 100)
        is_among_lines = self._is_usual or self.facts.rows.get(row + 1) == RowKind.ENTRY
        if percent >= 100 or not (is_proved or is_among_lines):
            return False
        question = f"“{label[:80]}” stands among the lines. What does it come off?"
        if not is_proved and notebook.ask("off", origin, question, _OFF_LINE, _OFF_ALL) == _OFF_ALL:
            return False
        add_discount(offer, percent, origin)
        self._is_usual = True
        return True
