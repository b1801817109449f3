"""The rules for columns as they were released: each took a list of columns and returned its doubt.

Today's rules take a `TableDraft` and write their doubts into it.
"""

from collections.abc import Callable, Collection

from solver.reading.cells.sheet import Sheet
from solver.reading.columns import (
    arithmetic,
    blocks,
    cell_checks,
    charges,
    grid,
    item_columns,
    leftovers,
    price_column,
    scorecard_columns,
    vendor_column,
    vendor_doubts,
    vendors_above,
    vendors_in_headings,
)
from solver.reading.columns.draft import Columns, TableDraft
from solver.reading.detection import table_kinds
from solver.reading.plan import Kind, TablePlan
from solver.reading.tables.context import Context
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.tables.regions import Region


def _draft(
    columns: Columns, known: Collection[str] = (), region: Region | None = None
) -> TableDraft:
    """Without a region, the table has no titles."""
    region = region or Region(Sheet(""), top=0, heading=0, first=1, last=0)
    return TableDraft(region, columns, Context(vendors=set(known)))


def _first(sentences: list[str]) -> str:
    return next(iter(sentences), "")


def _returning_its_doubt(rule: Callable[[TableDraft], None]) -> Callable[[Columns], str]:
    def released(columns: Columns) -> str:
        rule(table := _draft(columns))
        return _first(table.doubts)

    return released


check_against_cells = _returning_its_doubt(cell_checks.check_against_cells)
choose_demand = _returning_its_doubt(price_column.choose_demand)
choose_items = _returning_its_doubt(item_columns.choose_items)
choose_measures = _returning_its_doubt(leftovers.choose_measures)
doubt_between = _returning_its_doubt(vendor_doubts.doubt_between)
doubt_freight = _returning_its_doubt(charges.doubt_freight)
settle_by_arithmetic = _returning_its_doubt(arithmetic.settle_by_arithmetic)
tell_items_apart = _returning_its_doubt(item_columns.tell_items_apart)


def names_above(region: Region, columns: Columns, known: Collection[str]) -> bool:
    return vendors_above.names_above(_draft(columns, known, region))


def vendors_beside(columns: Columns) -> bool:
    return vendors_above.vendors_beside(_draft(columns))


def names_in_headings(columns: Columns, known: Collection[str]) -> bool:
    vendors_in_headings.names_in_headings(table := _draft(columns, known))
    return table.is_side_by_side


def names_by_difference(columns: Columns) -> bool:
    return vendors_in_headings.names_by_difference(_draft(columns))


def choose_vendor(columns: Columns, known: Collection[str]) -> str | None:
    """None if no column names the vendors."""
    vendor_column.choose_vendor(table := _draft(columns, known))
    return _first(table.doubts) if table.vendor_column else None


def settle_grid(columns: Columns, known: Collection[str]) -> str | None:
    """None if this is no grid."""
    is_grid = grid.settle_grid(table := _draft(columns, known))
    return _first(table.doubts) if is_grid else None


def choose_price(columns: Columns, counted: bool) -> tuple[str, str]:
    """What was assumed, and the doubt. The columns themselves now say whether it is counted."""
    price_column.choose_price(table := _draft(columns), columns)
    return _first(table.assumptions), _first(table.doubts)


def settle_blocks(columns: Columns) -> tuple[str, str]:
    blocks.settle_blocks(table := _draft(columns))
    return _first(table.assumptions), _first(table.doubts)


def settle_scorecard(region: Region, columns: Columns, vendor: ColumnProfile) -> None:
    scorecard_columns.settle_scorecard(_draft(columns, region=region), vendor)


def plan_of(
    region: Region, columns: Columns, kind: Kind, doubt: str = "", reason: str = ""
) -> TablePlan:
    plan = table_kinds.plan_of(_draft(columns, region=region), kind)
    return plan.model_copy(update={"doubt": doubt, "reason": reason})


def skipped(region: Region, reason: str = "") -> TablePlan:
    plan = table_kinds.skipped(region)
    return plan.model_copy(update={"reason": reason or plan.reason})
