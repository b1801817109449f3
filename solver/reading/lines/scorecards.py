"""A table with a row for each vendor: its measures, its terms, its number or its total."""

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.lines.quoted import PUTS_OUT, QuotedPrice, Standing, Stated
from solver.reading.lines.row_kinds import RowKind
from solver.reading.lines.term_columns import read_term
from solver.reading.notebook import Notebook
from solver.reading.plan import TablePlan
from solver.reading.wording.figures import currency_in, is_number, rough
from solver.reading.wording.headings import is_derived, is_estimate, is_total, meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import status_of
from solver.reading.wording.vendor_names import bare_name
from solver.text.names import folded

_TERMS = (Role.MEASURE, Role.CAPACITY, Role.FIXED_COST, Role.MIN_VALUE, Role.MIN_QUANTITY)
_OF_CRITERIA = (Role.WEIGHT, Role.SENSE, Role.CRITERION)


class Scorecard:
    def __init__(self, table: TablePlan, view: Sheet, title: str) -> None:
        self.table, self.view, self.title = table, view, title
        self.column = table.having(Role.VENDOR)[0]
        self.vendors: dict[int, str] = {}
        self.special: dict[str, int] = {}
        """The rows that give every criterion's weight or direction."""
        self.measured: set[int] = set()
        """The columns in which `terms` found the values of a measure."""
        self.rows: dict[int, RowKind] = {}
        left_out = {*table.left_out, table.heading}
        for row in range(table.first, min(table.last + 1, len(view.rows))):
            if row not in left_out and any(view.cell(row, c) is not None for c in table.columns):
                self.rows[row] = self._sort(row)

    def _sort(self, row: int) -> RowKind:
        """A row's label may stand a cell to the left, where the heading has two lines."""
        name = bare_name(as_text(self.view.cell(row, self.column)))
        said = meaning(name or as_text(self.view.cell(row, max(self.column - 1, 0))))
        role = Role.WEIGHT if "weight" in said.ideas else said.role
        if role in _OF_CRITERIA and said.is_exact:
            self.special[role] = row
            return RowKind.OTHER
        filled = [
            c for c in self.table.columns if c != self.column and self.view.cell(row, c) is not None
        ]
        aside = (
            said.is_exact
            and len(name) > 1
            and role in (Role.REMARK, Role.UNIT, Role.LINE, Role.DATE)
        )
        if (
            not (name and filled)
            or aside
            or is_total(name)
            or is_estimate(name)
            or is_derived(name)
        ):
            return RowKind.OTHER
        self.vendors[row] = name
        return RowKind.ENTRY

    @property
    def headings(self) -> dict[int, str]:
        return {c: plan.name for c, plan in self.table.columns.items() if c != self.column}

    def standings(self) -> list[tuple[str, Standing]]:
        """The vendors in whose row a word such as "Disqualified" stands."""
        return [
            (name, Standing(status, (self.view, row, column)))
            for row, name in self.vendors.items()
            for column, cell in enumerate(self.view.rows[row])
            if isinstance(cell, str) and (status := status_of(cell)) and status in PUTS_OUT
        ]

    def codes(self) -> dict[str, str]:
        """The buyer's number for each vendor."""
        return {
            name: code
            for column in self.table.having(Role.VENDOR_CODE)[:1]
            for row, name in self.vendors.items()
            if (code := as_text(self.view.cell(row, column)))
        }

    def currencies(self) -> dict[str, str]:
        return {
            name: currency
            for column in self.table.having(Role.CURRENCY)[:1]
            for row, name in self.vendors.items()
            if (currency := currency_in(as_text(self.view.cell(row, column)).upper()))
        }

    def totals(self, mark: str | None) -> list[Stated]:
        return [
            Stated(name, amount, (self.view, row, column), self.table.columns[column].name)
            for column in self.table.having(Role.TOTAL)
            for row, name in self.vendors.items()
            if (amount := rough(self.view.cell(row, column), mark))
        ]

    def terms(self, notebook: Notebook) -> list[QuotedPrice]:
        view, offers = self.view, []
        for column in self.table.having(*_TERMS):
            plan = self.table.columns[column]
            strict = plan.role != Role.MEASURE or all(
                is_number(cell) or not isinstance(cell, str) or folded(cell).isalpha()
                for cell in (view.cell(row, column) for row in self.vendors)
            )
            key, numbers = read_term(view, column, list(self.vendors), plan, notebook, strict)
            if numbers and plan.role == Role.MEASURE:
                self.measured.add(column)
            for row, number in numbers.items():
                origin = (view, row, column)
                offer = QuotedPrice(self.vendors[row], origin, terms={key: (number, origin)})
                if plan.role in (Role.FIXED_COST, Role.MIN_VALUE):
                    offer.currency = (
                        currency_in(view.cell(row, column)) or currency_in(plan.name) or ""
                    )
                offers.append(offer)
        return offers
