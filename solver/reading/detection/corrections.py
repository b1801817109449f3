"""The buyer's corrections to a plan. Each changes it in place, and siblings follow."""

from typing import Literal

from solver.errors import InputError
from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.detection.mark_sheets import as_marks
from solver.reading.detection.proposal import context_from, name_form
from solver.reading.detection.saved_plans import (
    are_siblings,
    carry,
    digest_of,
    overlap,
    remembered,
    source_of,
)
from solver.reading.detection.table_kinds import (
    as_grid,
    as_needs,
    as_prices,
    as_scorecard,
    draft_of,
    plan_of,
)
from solver.reading.plan import KINDS, OF_VENDORS, ROLES, ColumnPlan, Kind, Plan, Skip, TablePlan
from solver.reading.tables.edges import turned_region
from solver.reading.tables.letterheads import is_form
from solver.reading.tables.profiles import profile
from solver.reading.tables.regions import Region, region_within
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.vendor_names import bare_name

__all__ = [
    "add_table",
    "confirm",
    "remembered",
    "set_column",
    "set_kind",
    "set_range",
    "set_row",
    "set_vendor",
]
_ONE_EACH = (
    Role.PRICE,
    Role.EXTENSION,
    Role.DEMAND,
    Role.VENDOR,
    Role.ITEM,
    Role.CODE,
    Role.UNIT,
    Role.BASELINE,
)


def _table(plan: Plan, index: int) -> TablePlan:
    if not 0 <= index < len(plan.tables):
        raise InputError.at("", "There is no such table.")
    return plan.tables[index]


def _settle(sheets: list[Sheet], plan: Plan, table: TablePlan) -> None:
    table.corrected, table.doubt = True, ""
    for other in plan.tables:
        is_read = other.kind != "skip" or other.skip == Skip.NOTHING
        if other is not table and table.kind != "skip" and is_read and are_siblings(table, other):
            carry(table, other, other.view(sheets[other.sheet]))


def confirm(sheets: list[Sheet], plan: Plan, index: int) -> None:
    """The table is read rightly as it is."""
    table = _table(plan, index)
    for other in plan.tables:
        if other is table or (other.kind == table.kind and are_siblings(table, other)):
            other.corrected, other.doubt = True, ""


def set_column(
    sheets: list[Sheet], plan: Plan, index: int, column: int, role: str, vendor: str = ""
) -> None:
    """Where vendors stand side by side, a column without a `vendor` gets the name above it."""
    table = _table(plan, index)
    view = table.view(sheets[table.sheet])
    if table.kind == "skip":
        table.read_as("bids")
    if role not in ROLES[table.kind] or not 0 <= column < view.width:
        raise InputError.at(view.name, "has no such column or role")
    before = table.columns.pop(column, ColumnPlan())
    vendor = " ".join(vendor.split()) or before.vendor or _vendor_over(view, table, column, role)
    vendor = vendor if role in OF_VENDORS else ""
    block = [
        other for other in table.columns.values() if before.vendor and other.vendor == before.vendor
    ]
    if before.role == Role.PRICE:
        # The other columns of a block follow its price, to another vendor or out of the tender.
        for other in block if role in (Role.PRICE, Role.IGNORE, Role.BASELINE) else ():
            other.vendor = vendor
            if not vendor:
                _leave_out(other)
    for other in table.columns.values():
        if role in _ONE_EACH and (other.role, other.vendor) == (role, vendor):
            _leave_out(other)
    heading = " ".join(as_text(view.cell(table.heading, column)).split())
    name = (
        before.name if before.role not in (Role.IGNORE, Role.BASELINE) else heading or before.name
    )
    name = name or view.address(table.heading, column)
    table.columns[column] = ColumnPlan(role=role, vendor=vendor, name=name, because=Because.BUYER)
    if not is_form(table):
        table.vendor_from = table.vendor_cell = None
    _settle(sheets, plan, table)


def _leave_out(column: ColumnPlan) -> None:
    column.role, column.vendor, column.because = Role.IGNORE, "", Because.BUYER


def _vendor_over(view: Sheet, table: TablePlan, column: int, role: str) -> str:
    """The nearest name at or before a column, in the row that has the other vendors' names."""
    owners = {index: plan.vendor for index, plan in table.columns.items() if plan.vendor}
    if not owners or role == Role.VENDOR:
        return ""
    left = max((index for index in owners if index < column), default=None)
    if role != Role.PRICE:
        return owners[left if left is not None else min(owners)]
    for cells in view.rows[table.top : max(table.first, table.heading + 1)]:
        names = [bare_name(as_text(cell)) for cell in cells]
        if set(names) & set(owners.values()):
            return next(filter(None, reversed(names[: column + 1])), "")
    return bare_name(as_text(view.cell(table.heading, column)))


def set_row(sheets: list[Sheet], plan: Plan, index: int, row: int, left_out: bool) -> None:
    table = _table(plan, index)
    if not table.first <= row <= table.last:
        raise InputError.at(sheets[table.sheet].name, "has no such row in this table")
    table.left_out = sorted({*table.left_out, row} if left_out else {*table.left_out} - {row})
    table.corrected = True


def set_vendor(
    sheets: list[Sheet],
    plan: Plan,
    index: int,
    source: Literal["cell", "sheet", "file", "section"],
    cell: tuple[int, int] | None = None,
) -> None:
    """All the table's prices are one vendor's. `cell` is as the sheet shows it."""
    table = _table(plan, index)
    if source == "cell" and not (cell and min(cell) >= 0 and sheets[table.sheet].cell(*cell)):
        raise InputError.at(sheets[table.sheet].name, "Point at the cell with the vendor's name.")
    table.vendor_from = source
    table.vendor_cell = (
        (cell[::-1] if table.turned else cell) if cell and source == "cell" else None
    )
    table.read_as("bids")
    for column in table.columns.values():
        column.vendor = ""
        if column.role == Role.VENDOR:
            _leave_out(column)
    _settle(sheets, plan, table)


def set_kind(
    sheets: list[Sheet], plan: Plan, index: int, kind: Kind, turned: bool | None = None
) -> None:
    """Another kind or direction works the roles out afresh."""
    table = _table(plan, index)
    if kind not in KINDS:
        raise InputError.at("", "There is no such kind of table.")
    if kind == "skip":
        table.leave_out(Skip.MARKED)
        table.doubt, table.corrected = "", True
        return
    sheet = sheets[table.sheet]
    rows = table.top if not table.turned else min(table.heading, table.first), table.last
    columns = min(table.columns, default=0), max(table.columns, default=sheet.width - 1)
    (top, bottom), (left, right) = (columns, rows) if table.turned else (rows, columns)
    turned = table.turned if turned is None else turned
    _replace(
        sheets,
        plan,
        index,
        _planned(sheets, plan, table.sheet, (top, left, bottom, right), kind, turned),
    )


def set_range(
    sheets: list[Sheet], plan: Plan, index: int, top: int, left: int, bottom: int, right: int
) -> None:
    """The table's cells as the sheet shows them, headings included."""
    table = _table(plan, index)
    kind = None if table.kind == "skip" else table.kind
    box = (top, left, bottom, right)
    _replace(sheets, plan, index, _planned(sheets, plan, table.sheet, box, kind, table.turned))


def add_table(
    sheets: list[Sheet], plan: Plan, sheet: int, top: int, left: int, bottom: int, right: int
) -> None:
    if not 0 <= sheet < len(sheets):
        raise InputError.at("", "There is no such sheet.")
    table = _planned(sheets, plan, sheet, (top, left, bottom, right), None, False)
    plan.tables.append(table)
    _replace(sheets, plan, len(plan.tables) - 1, table)


def _replace(sheets: list[Sheet], plan: Plan, index: int, table: TablePlan) -> None:
    """Tables that the new one covers are left out, so that no cell is read twice."""
    before, plan.tables[index] = plan.tables[index], table
    if are_siblings(before, table) and before.kind == table.kind and before.corrected:
        table.columns = {c: before.columns.get(c, column) for c, column in table.columns.items()}
    table.left_out = before.left_out if before.turned == table.turned else []
    if before.vendor_from and before.turned == table.turned and not table.having(Role.VENDOR):
        table.vendor_from, table.vendor_cell = before.vendor_from, before.vendor_cell
    for other in plan.tables:
        if other is not table and other.kind != "skip" and overlap(other, table):
            other.leave_out(Skip.MARKED)
            other.corrected = True
    _settle(sheets, plan, table)


def _planned(
    sheets: list[Sheet],
    plan: Plan,
    index: int,
    box: tuple[int, int, int, int],
    kind: Kind | None,
    turned: bool,
) -> TablePlan:
    sheet, (top, left, bottom, right) = sheets[index], box
    bottom, right = min(bottom, len(sheet.rows) - 1), min(right, sheet.width - 1)
    if not (0 <= top < bottom and 0 <= left <= right):
        raise InputError.at(sheet.name, "A table needs a row of headings and a row below it.")
    region, span = region_within(sheet, top, bottom), (left, right)
    if turned:
        upright = region
        region = turned_region(upright, profile(upright, left, right)) or Region(
            sheet.turned(), left, left, left + 1, right
        )
        span = (upright.heading, bottom)
    context = context_from(sheets, plan)
    found = None
    if kind in ("bids", None):
        found = as_prices(region, context, span)
        if found is None and kind is None:
            found = as_needs(region, span)
        found = found or as_grid(region, span)
    elif kind == "needs":
        found = as_needs(region, span, titled=True)
    elif kind == "marks":
        found = as_marks(region, context.vendors)
    else:
        found = as_scorecard(region, span)
    table = found or plan_of(draft_of(region, span), kind or "bids")
    table.sheet, table.source, table.digest = index, source_of(sheet), digest_of(sheet)
    name_form(sheets, table, context)
    return table
