"""A table with a row for each vendor: its measures, its terms, its number or its total."""

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.lines import row_kinds as kinds
from solver.reading.lines.quoted import Offer, Stated
from solver.reading.lines.term_columns import read_term
from solver.reading.plan import TablePlan
from solver.reading.tender.traced import Reading
from solver.reading.tender.weights import read_weights
from solver.reading.wording.figures import currency_in, is_number, rough
from solver.reading.wording.headings import is_derived, is_estimate, is_total, meaning
from solver.reading.wording.vendor_names import bare_name
from solver.text.names import folded

_TERMS = ("value", "capacity", "fixed_cost", "min_value", "min_quantity")
_OF_CRITERIA = ("weight", "sense", "criterion")


class Scorecard:
    def __init__(self, table: TablePlan, view: Sheet, title: str) -> None:
        self.table, self.view, self.title = table, view, title
        self.column = table.having("vendor")[0]
        self.vendors: dict[int, str] = {}
        self.special: dict[str, int] = {}
        """The rows that give every criterion's weight or direction."""
        self.rows: dict[int, str] = {}
        left_out = {*table.left_out, table.heading}
        for row in range(table.first, min(table.last + 1, len(view.rows))):
            if row not in left_out and any(view.cell(row, c) is not None for c in table.columns):
                self.rows[row] = self._sort(row)

    def _sort(self, row: int) -> str:
        """A row's label may stand a cell to the left, where the heading has two lines."""
        name = bare_name(as_text(self.view.cell(row, self.column)))
        said = meaning(name or as_text(self.view.cell(row, max(self.column - 1, 0))))
        role = "weight" if "weight" in said.ideas else said.role
        if role in _OF_CRITERIA and said.is_exact:
            self.special[role] = row
            return kinds.OTHER
        filled = [
            c for c in self.table.columns if c != self.column and self.view.cell(row, c) is not None
        ]
        aside = said.is_exact and len(name) > 1 and role in ("remark", "unit", "line", "date")
        if (
            not (name and filled)
            or aside
            or is_total(name)
            or is_estimate(name)
            or is_derived(name)
        ):
            return kinds.OTHER
        self.vendors[row] = name
        return kinds.ENTRY

    def codes(self) -> dict[str, str]:
        """The buyer's number for each vendor."""
        return {
            name: code
            for column in self.table.having("vendor_code")[:1]
            for row, name in self.vendors.items()
            if (code := as_text(self.view.cell(row, column)))
        }

    def currencies(self) -> dict[str, str]:
        return {
            name: currency
            for column in self.table.having("currency")[:1]
            for row, name in self.vendors.items()
            if (currency := currency_in(as_text(self.view.cell(row, column)).upper()))
        }

    def totals(self, mark: str | None) -> list[Stated]:
        return [
            Stated(name, amount, (self.view, row, column), self.table.columns[column].name)
            for column in self.table.having("total")
            for row, name in self.vendors.items()
            if (amount := rough(self.view.cell(row, column), mark))
        ]

    def terms(self, reading: Reading) -> list[Offer]:
        view, offers, measured = self.view, [], set()
        for column in self.table.having(*_TERMS):
            plan = self.table.columns[column]
            strict = plan.role != "value" or all(
                is_number(cell) or not isinstance(cell, str) or folded(cell).isalpha()
                for cell in (view.cell(row, column) for row in self.vendors)
            )
            key, numbers = read_term(view, column, list(self.vendors), plan, reading, strict)
            measured |= {column} if numbers and plan.role == "value" else set()
            for row, number in numbers.items():
                origin = (view, row, column)
                offer = Offer(self.vendors[row], origin, terms={key: (number, origin)})
                if plan.role in ("fixed_cost", "min_value"):
                    offer.currency = (
                        currency_in(view.cell(row, column)) or currency_in(plan.name) or ""
                    )
                offers.append(offer)
        headings = {c: plan.name for c, plan in self.table.columns.items() if c != self.column}
        read_weights(view, headings, measured, self.special, reading, self.title)
        return offers
