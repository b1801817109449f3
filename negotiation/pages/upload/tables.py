"""A plan's tables as they lie on their sheets."""

from dataclasses import dataclass
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from solver.reading.cells.sheet import Sheet
from solver.reading.plan import ROLES, ColumnPlan, TablePlan
from solver.reading.wording.roles import Role

_COLOURS = {
    "item": ("item", "code", "line", "detail", "section", "unit"),
    "quantity": ("demand",),
    "price": ("price", "break"),
    "sum": ("extension", "total"),
    "vendor": ("vendor", "vendor_code"),
    "baseline": ("baseline", "incumbent"),
    "unread": ("ignore",),
}
_COLOUR_OF = {role: colour for colour, roles in _COLOURS.items() for role in roles}


@dataclass
class Table:
    """A table of the plan, and where it lies on its sheet."""

    index: int
    plan: TablePlan
    row_kinds: dict[int, str]
    vendor: str
    """Whose returned form it is."""
    rows: range
    columns: range

    @property
    def corners(self) -> tuple[str, str]:
        return _address(self.rows[0], self.columns[0]), _address(self.rows[-1], self.columns[-1])

    @property
    def vendor_cell(self) -> tuple[int, int] | None:
        cell = self.plan.vendor_cell if self.plan.vendor_from == "cell" else None
        return cell[::-1] if cell and self.plan.turned else cell

    @property
    def vendor_address(self) -> str:
        return _address(*self.vendor_cell) if self.vendor_cell else ""

    @property
    def is_form(self) -> bool:
        """Whether it has prices, and neither a column nor the headings say whose."""
        plan = self.plan
        owned = any(column.vendor for column in plan.columns.values())
        return plan.kind == "bids" and not (owned or plan.having("vendor", "vendor_code"))

    @property
    def side_by_side(self) -> bool:
        """Whether the vendors are, or may be, told apart by their columns."""
        return self.plan.kind == "bids" and not self.plan.having("vendor", "vendor_code")

    def starts_block(self, column: int) -> bool:
        """Whether one vendor's columns begin or have just ended here."""
        before, here = (self.plan.columns.get(c) for c in (column - 1, column))
        return bool(not self.plan.turned and before and here and before.vendor != here.vendor)

    def holds(self, row: int, column: int) -> bool:
        return row in self.rows and column in self.columns

    def chooser(self, column: int) -> "Chooser":
        return Chooser(self, column, self.plan.columns.get(column) or ColumnPlan())

    def marks(self, row: int, column: int) -> list[str]:
        """The CSS classes that say what a cell was taken for."""
        plan = self.plan
        row, column = (column, row) if plan.turned else (row, column)
        colour = f"as-{self.chooser(column).colour}"
        if row < plan.heading and not plan.turned:
            owned = plan.columns.get(column, ColumnPlan()).vendor
            return ["as-vendor", "head"] if owned else []
        if row < plan.first or row == plan.heading:
            return [colour, "head"]
        if row in plan.left_out:
            return ["left-out"]
        kind = self.row_kinds.get(row, "other") if self.row_kinds else "entry"
        return [colour] if kind == "entry" else [f"row-{kind}"]


class Chooser(NamedTuple):
    """The role and the vendor of a table's column, which is a row if the table is turned."""

    table: Table
    column: int
    plan: ColumnPlan

    @property
    def place(self) -> str:
        turned = self.table.plan.turned
        return (
            f"row {self.column + 1}" if turned else f"column {get_column_letter(self.column + 1)}"
        )

    @property
    def heading(self) -> str:
        return self.plan.name or self.place

    @property
    def colour(self) -> str:
        return _COLOUR_OF.get(self.plan.role, "term")

    @property
    def roles(self) -> dict[Role, str]:
        return ROLES[self.table.plan.kind]

    @property
    def asks_vendor(self) -> bool:
        of_bid = self.colour in ("price", "sum", "term", "unread")
        return bool(self.plan.vendor) or (
            of_bid and self.table.side_by_side and not self.table.vendor
        )


def table_on_sheet(
    index: int, plan: TablePlan, row_kinds: dict[int, str], vendor: str, sheet: Sheet
) -> Table:
    along = range(_start(plan, sheet), max(plan.last, plan.heading) + 1)
    breadth = len(sheet.rows) if plan.turned else sheet.width
    across = range(min(plan.columns, default=0), max(plan.columns, default=breadth - 1) + 1)
    rows, columns = (across, along) if plan.turned else (along, across)
    return Table(index, plan, row_kinds, vendor, rows, columns)


def _start(plan: TablePlan, sheet: Sheet) -> int:
    """Titles are no part of the table as it is shown, but the vendors' names above it are."""
    if plan.turned:
        return min(plan.heading, plan.first)
    owned = [index for index, column in plan.columns.items() if column.vendor]
    above = range(plan.top, plan.heading)
    return next((row for row in above if any(sheet.cell(row, c) for c in owned)), plan.heading)


def _address(row: int, column: int) -> str:
    return f"{get_column_letter(column + 1)}{row + 1}"
