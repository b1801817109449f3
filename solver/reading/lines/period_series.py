"""Figures by period, folded into one cell each, so that the later stages see one line for an item.

Quantities fold into their sum. Prices fold into their mean, by demand where the table has it, so
that the sheet's line totals still hold. `tender/periods.py` unfolds them again.
"""

from dataclasses import dataclass, field, replace
from math import fsum, isclose
from statistics import fmean

from solver.reading.cells.sheet import Cell, Money, Sheet, as_text
from solver.reading.lines.quoted import ONLY_ITEM
from solver.reading.notebook import Notebook, Origin
from solver.reading.plan import ColumnPlan, TablePlan
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording.figures import currency_in, rough
from solver.reading.wording.headings import is_total
from solver.reading.wording.periods import Period, period_in, period_of
from solver.reading.wording.roles import NAMING, Because, Role
from solver.text.names import folded
from solver.text.numbers import figure

Series = dict[Period, float]
_BY_PERIOD = (Role.DEMAND, Role.PRICE, Role.MAX_QUANTITY, Role.CAPACITY)
_MAY_DIFFER = (*_BY_PERIOD, Role.EXTENSION, Role.PERIOD, Role.LINE, Role.IGNORE)
_NO_OFFER = Choice("no_offer", "There is no offer then")
_FREE = Choice("free", "It is free then")
_AS_ABOVE = Choice("above", "Yes, it is the period above")
_AS_LISTED = Choice("periods", "Take the periods' figures")


@dataclass
class Folded:
    """A table as the later stages read it. Its cells keep their places."""

    plan: TablePlan
    view: Sheet
    series: dict[tuple[int, int], Series] = field(default_factory=dict)
    """By the row and the column of the cell that stands for them."""
    demand_periods: list[list[Period]] = field(default_factory=list)
    """Each list in the order in which the sheet gives it."""
    joined: dict[int, int] = field(default_factory=dict)
    """For each row that was emptied, the row that took its figures."""


def fold_periods(table: TablePlan, view: Sheet, notebook: Notebook) -> Folded | None:
    """None for a table without periods."""
    runs = _runs(table)
    if not (runs or table.having(Role.PERIOD)):
        return None
    folder = _Folder(table, view, notebook)
    for columns in runs:
        folder.fold_columns(columns)
    if table.having(Role.PERIOD):
        folder.fold_rows(table.having(Role.PERIOD)[0])
    return folder.folded


def _runs(table: TablePlan) -> list[dict[int, Period]]:
    """Columns of one role and one vendor, whose headings each name another period."""
    alike: dict[tuple[str, Role], list[int]] = {}
    for index in table.having(*_BY_PERIOD):
        alike.setdefault((table.columns[index].vendor, table.columns[index].role), []).append(index)
    runs = []
    for columns in alike.values():
        run = {c: named.period for c in columns if (named := period_in(table.columns[c].name))}
        if len(set(run.values())) == len(columns) > 1:
            runs.append(run)
    return runs


class _Folder:
    def __init__(self, table: TablePlan, view: Sheet, notebook: Notebook) -> None:
        self.table, self.view, self.notebook = table, view, notebook
        last = min(table.last, len(view.rows) - 1)
        self.rows = [row for row in range(table.first, last + 1) if row not in table.left_out]
        copy = replace(view, rows=[list(cells) for cells in view.rows])
        self.folded = Folded(table.model_copy(deep=True), copy)

    def fold_columns(self, run: dict[int, Period]) -> None:
        first, *others = run
        role, after = self.table.columns[first].role, max(run) + 1
        total = self.table.columns.get(after, ColumnPlan())
        has_total = role == Role.DEMAND and total.role == Role.IGNORE and is_total(total.name)
        numbers = {column: self._numbers(column, self.rows) for column in run}
        for row in self.rows:
            cells = {period: (row, c) for c, period in run.items() if row in numbers[c]}
            series = {period: numbers[column][row] for period, (_, column) in cells.items()}
            self._fold((row, first), series, cells)
            if has_total:
                self._check_total((self.view, row, after), series)
        self._drop_columns([*others, after] if has_total else others)
        if role == Role.DEMAND:
            self.folded.demand_periods.append(list(run.values()))
            self._ask_about_other_periods()

    def _ask_about_other_periods(self) -> None:
        for column in self.table.having(Role.IGNORE) if self.table.kind == "needs" else ():
            plan = self.table.columns[column]
            is_known = plan.because is Because.WORKED_OUT or self.table.is_settled(column)
            if period_in(plan.name) and not is_known:
                text = f"“{plan.name}” names a period, but is not read as the demand in it."
                origin = (self.view, self.table.heading, column)
                self.notebook.ask("period left out", origin, text, LEAVE_OUT)

    def fold_rows(self, period_column: int) -> None:
        groups = self._groups(period_column)
        rows = [row for group in groups.values() for row in group.values()]
        columns = self.table.having(*_BY_PERIOD, Role.EXTENSION)
        numbers = {column: self._numbers(column, rows) for column in columns}
        demands = {column: self._demands(groups, numbers[column], column) for column in columns}
        weights = next((demands[column] for column in self.table.having(Role.DEMAND)), {})
        for (item, _), group in groups.items():
            first, *others = group.values()
            for column in columns:
                cells = {p: (row, column) for p, row in group.items() if row in numbers[column]}
                series = {period: numbers[column][row] for period, (row, _) in cells.items()}
                self._fold(
                    (first, column), demands[column].get(item, series), cells, weights.get(item)
                )
            for row in others:
                self._join(row, first)
            if weights:
                self.folded.demand_periods.append(list(group))
        if self.table.having(*NAMING, Role.VENDOR):
            self._drop_columns([period_column])
        else:  # The periods were all that named the rows.
            self.folded.plan.columns[period_column].role = Role.ITEM
            self._put(min(rows, default=self.table.first), period_column, ONLY_ITEM)
        if self.table.having(Role.EXTENSION) and not self.table.having(Role.PRICE):
            origin = (self.view, self.table.heading, period_column)
            self.notebook.fault(origin, "with periods, the table needs a column of unit prices")

    def _groups(self, column: int) -> dict[tuple[str, str], dict[Period, int]]:
        """Each item's and vendor's rows by period. Names may stand on a group's first row only."""
        groups: dict[tuple[str, str], dict[Period, int]] = {}
        item = vendor = ""
        period = None
        figures = self.table.having(Role.DEMAND, Role.PRICE, Role.EXTENSION)
        for row in self.rows:
            text, origin = as_text(self.view.cell(row, column)), (self.view, row, column)
            words = [as_text(cell) for cell in self.view.rows[row] if isinstance(cell, str)]
            item = self._words(row, *NAMING) or item
            vendor = self._words(row, Role.VENDOR) or vendor
            if period_of(text):
                period = period_of(text)
            if not any(rough(self.view.cell(row, c)) is not None for c in figures):
                continue
            if any(map(is_total, words)) and not period_of(text):
                continue
            if period is None or (text and not period_of(text)):
                self.notebook.fault(origin, "must name a period, like Jan, Q1 2027 or Week 12")
                continue
            if not text:
                question = f"no period is named, so that of the row above is taken, {period.name}."
                self.notebook.ask("blank period", origin, question, _AS_ABOVE)
            group = groups.setdefault((item, vendor), {})
            if group.setdefault(period, row) != row:
                earlier = self.view.line(group[period])
                self.notebook.fault(origin, f"{earlier} has this item for {period.name} already")
        for group in groups.values():
            self._name_row(min(group.values()))
        return groups

    def _name_row(self, row: int) -> None:
        """A row that leaves its names to the rows above gets them, as those may be emptied."""
        for roles in (NAMING, (Role.VENDOR,)):
            above = (r for r in range(row, self.table.first - 1, -1) if self._words(r, *roles))
            source = next(above, row) if self.table.having(*roles) else row
            for column in self.table.having(*roles):
                self._put(row, column, self.view.cell(source, column))

    def _words(self, row: int, *roles: Role) -> str:
        texts = [folded(as_text(self.view.cell(row, c))) for c in self.table.having(*roles)]
        texts = [text.rstrip(".,;") for text in texts]
        return "\n".join(texts) if any(texts) else ""

    def _demands(
        self,
        groups: dict[tuple[str, str], dict[Period, int]],
        numbers: dict[int, float],
        column: int,
    ) -> dict[str, Series]:
        """Each item's demand, from all vendors' rows, as one vendor may skip a period."""
        demands: dict[str, Series] = {}
        if self.table.columns[column].role != Role.DEMAND:
            return demands
        for (item, _), group in groups.items():
            for period, row in ((p, row) for p, row in group.items() if row in numbers):
                earlier = demands.setdefault(item, {}).setdefault(period, numbers[row])
                if earlier != numbers[row]:
                    cause = f"the demand in {period.name} is {figure(earlier)} in an earlier row"
                    self.notebook.fault((self.view, row, column), cause)
        return demands

    def _join(self, row: int, first: int) -> None:
        for column, plan in self.table.columns.items():
            own, kept = self.view.cell(row, column), self.folded.view.cell(first, column)
            if (
                own
                and plan.role not in _MAY_DIFFER
                and folded(as_text(own)) != folded(as_text(kept))
            ):
                cause = (
                    f"differs from {self.view.line(first)}, but only the quantity, the price, "
                    "the maximum and the capacity can change with the period"
                )
                self.notebook.fault((self.view, row, column), cause)
        self.folded.view.rows[row] = []
        self.folded.joined[row] = first

    def _numbers(self, column: int, rows: list[int]) -> dict[int, float]:
        plan = self.table.columns[column]
        numbers = self.notebook.numbers(self.view, column, rows, plan.name)
        for row in [row for row in numbers if plan.role == Role.PRICE and numbers[row] == 0]:
            origin, text = (self.view, row, column), "the price in this period is 0."
            if self.notebook.ask("zero in a period", origin, text, _NO_OFFER, _FREE) == _NO_OFFER:
                del numbers[row]
        return numbers

    def _fold(
        self,
        into: tuple[int, int],
        series: Series,
        cells: dict[Period, tuple[int, int]],
        demand: Series | None = None,
    ) -> None:
        if not series:
            self._put(*into, None)
            return
        value = fsum(series.values())
        if self.table.columns[into[1]].role == Role.PRICE:
            cost = fsum(price * (demand or {}).get(period, 0) for period, price in series.items())
            value = cost / fsum(demand.values()) if demand and cost else fmean(series.values())
        currencies = {code for at in cells.values() if (code := currency_in(self.view.cell(*at)))}
        if len(currencies) > 1:
            self.notebook.fault((self.view, *into), "its periods are in different currencies")
        self._put(*into, Money(value, currencies.pop()) if currencies else value)
        self.folded.series[into] = series

    def _check_total(self, origin: Origin, series: Series) -> None:
        stated, added = (
            rough(self.view.cell(*origin[1:]), self.notebook.mark),
            fsum(series.values()),
        )
        if stated is not None and not isclose(stated, added, rel_tol=1e-3):
            text = f"the total is {figure(stated)}, but the periods add up to {figure(added)}."
            self.notebook.ask("total of periods", origin, text, _AS_LISTED)

    def _put(self, row: int, column: int, cell: Cell) -> None:
        cells = self.folded.view.rows[row]
        if cell is not None or column < len(cells):
            cells += [None] * (column + 1 - len(cells))
            cells[column] = cell

    def _drop_columns(self, columns: list[int]) -> None:
        for column in columns:
            del self.folded.plan.columns[column]
            for row in self.rows:
                self._put(row, column, None)
