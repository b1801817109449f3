"""Reading one table as a given kind: prices, needs, a scorecard or a bare grid."""

from solver.reading.columns.cell_checks import check_against_cells
from solver.reading.columns.draft import TableDraft, leave_out
from solver.reading.columns.item_columns import choose_items
from solver.reading.columns.order import read_as_form, read_as_prices
from solver.reading.columns.price_column import choose_demand
from solver.reading.columns.scorecard_columns import settle_scorecard
from solver.reading.plan import ROLES, ColumnPlan, Kind, Skip, TablePlan
from solver.reading.tables.context import Context
from solver.reading.tables.edges import label_column
from solver.reading.tables.profiles import ColumnProfile, profile
from solver.reading.tables.regions import Region
from solver.reading.wording.headings import is_estimate
from solver.reading.wording.roles import Because, Role

Span = tuple[int, int | None]
"""The first and the last column of a table."""
ALL_COLUMNS: Span = (0, None)


def draft_of(region: Region, span: Span = ALL_COLUMNS) -> TableDraft:
    return TableDraft(region, profile(region, *span))


def plan_of(table: TableDraft, kind: Kind) -> TablePlan:
    region = table.region
    return TablePlan(
        sheet=0,
        kind=kind,
        turned=region.view.transposed,
        top=region.top,
        heading=region.heading,
        first=region.first,
        last=region.last,
        signature=region.signature,
        columns={column.index: _column_plan(column, kind) for column in table.columns},
        doubt=next(iter(table.doubts), ""),
        reason=next(iter(table.assumptions), ""),
    )


def _column_plan(column: ColumnProfile, kind: Kind) -> ColumnPlan:
    """A column whose role has no place in this kind of table is left out."""
    if column.role not in ROLES[kind]:
        return ColumnPlan(
            name=column.label, because=column.because if column.cells else Because.EMPTY
        )
    return ColumnPlan(
        role=column.role, vendor=column.vendor, name=column.label, because=column.because
    )


def as_prices(
    region: Region, context: Context, span: Span = ALL_COLUMNS, items_first: bool = False
) -> TablePlan | None:
    """A table that shows by itself that it holds prices: a list, blocks, a grid or a form."""
    table = TableDraft(region, profile(region, *span), context)
    if items_first and table.columns:
        table.columns[0].relabel("Item")
    return plan_of(table, "bids") if read_as_prices(table) else None


def as_form(region: Region) -> TablePlan | None:
    """Prices that are all one vendor's."""
    table = draft_of(region)
    return plan_of(table, "bids") if read_as_form(table) else None


def as_needs(region: Region, span: Span = ALL_COLUMNS, titled: bool = False) -> TablePlan | None:
    """`titled` says that a title, or the buyer, has called the figures the demand."""
    table = draft_of(region, span)
    check_against_cells(table)
    figures = [column for column in table.columns if column.is_numeric]
    if titled and len(figures) == 1:
        figures[0].assign(Role.DEMAND, Because.TITLE)
    if table.having(Role.VENDOR) and not table.having(Role.ITEM, Role.CODE):
        return None
    if not any(column.numbers for column in table.having(Role.DEMAND, Role.BASELINE)):
        return None
    for column in table.having(Role.VENDOR):
        column.assign(Role.INCUMBENT, Because.HEADING)
    choose_items(table)
    choose_demand(table)
    return plan_of(table, "needs") if table.having(Role.ITEM, Role.CODE) else None


def _names_of_rows(table: TableDraft) -> ColumnProfile | None:
    """A table is turned so that the names come first."""
    if table.region.view.transposed and table.columns:
        return table.columns[0]
    return label_column(table.columns)


def as_scorecard(region: Region, span: Span = ALL_COLUMNS) -> TablePlan | None:
    table = draft_of(region, span)
    if not table.columns:
        return None
    settle_scorecard(table, _names_of_rows(table) or table.columns[0])
    return plan_of(table, "scorecard")


def as_grid(
    region: Region, span: Span = ALL_COLUMNS, role: Role = Role.PRICE, name: str = ""
) -> TablePlan:
    """Every column of figures is a vendor's, and holds `role`, which is called `name`."""
    table = draft_of(region, span)
    check_against_cells(table)
    if names := _names_of_rows(table):
        names.assign(Role.ITEM, Because.NAMES_THE_ROWS)
    for column in (c for c in table.columns if c is not names and c.is_numeric and c.parts):
        is_heading = column.role and column.said.is_exact and column.role != Role.VENDOR_CODE
        if is_estimate(column.label):
            column.assign(Role.BASELINE, Because.BUYERS_FIGURE)
        elif not is_heading:
            column.assign(role, Because.UNDER_A_NAME)
            column.vendor, column.label = column.parts[-1], name or column.label
        elif column.role != Role.DEMAND:
            leave_out([column], Because.NOBODYS)
    return plan_of(table, "bids")


def skipped(region: Region) -> TablePlan:
    table = plan_of(draft_of(region), "skip")
    table.leave_out(Skip.NOTHING)
    return table
