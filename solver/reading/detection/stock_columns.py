"""Columns about stock, in the files of a tender with periods.

Detection would take a holding cost for a price, so it is shown them as remarks.
"""

from dataclasses import replace
from typing import NamedTuple

from solver.reading.cells.sheet import Sheet
from solver.reading.detection.table_kinds import draft_of
from solver.reading.plan import ColumnPlan, Plan, TablePlan
from solver.reading.tables.regions import Region, find_regions
from solver.reading.wording.headings import is_company
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.stock import Stock, is_about_stock, stock_in

_OF_ITEMS = (Role.ITEM, Role.CODE, Role.UNIT)


class StockTable(NamedTuple):
    sheet: int
    region: Region
    headings: dict[int, str]
    """Of its columns about stock."""
    alone: dict[int, ColumnPlan]
    """If it has no other figures, the columns that name its items."""


def find_stock_tables(sheets: list[Sheet]) -> list[StockTable]:
    found = (
        _stock_table(index, region)
        for index, sheet in enumerate(sheets)
        if not sheet.hidden
        for region in find_regions(sheet)
    )
    return [table for table in found if table.headings]


def _stock_table(sheet: int, region: Region) -> StockTable:
    table = draft_of(region)
    figures = {c.index: " ".join(c.parts) for c in table.columns if c.is_numeric}
    headings = {c: text for c, text in figures.items() if is_about_stock(text)}
    headings = {c: text for c, text in headings.items() if not is_company(text)}
    if any(c.index not in headings for c in table.having(Role.PRICE, Role.VENDOR)):
        # Beside prices, what is in stock is the vendor's.
        headings = {c: text for c, text in headings.items() if stock_in(text) is Stock.HOLDING}
    naming = {
        c.index: ColumnPlan(role=c.role, name=c.label, because=c.because)
        for c in table.having(*_OF_ITEMS)
    }
    is_alone = figures.keys() <= headings.keys() | naming.keys()
    return StockTable(sheet, region, headings, naming if is_alone else {})


def without_stock(sheets: list[Sheet], tables: list[StockTable]) -> list[Sheet]:
    plain = list(sheets)
    for sheet, region, headings, _ in tables:
        rows = list(plain[sheet].rows)
        for row in range(region.heading, max(region.first, region.heading + 1)):
            label = "Note" if row == region.heading else None
            rows[row] = [label if c in headings else cell for c, cell in enumerate(rows[row])]
        plain[sheet] = replace(plain[sheet], rows=rows)
    return plain


def restore_stock(plan: Plan, tables: list[StockTable]) -> None:
    for found in tables:
        for table in plan.tables:
            if table.sheet == found.sheet and table.top <= found.region.heading <= table.last:
                _restore(table, found)


def _restore(table: TablePlan, found: StockTable) -> None:
    if found.alone:
        table.read_as("needs")
        table.columns, table.doubt = dict(found.alone), ""
    if table.kind in ("needs", "bids") and not table.turned:
        table.signature = found.region.signature
        for column, heading in found.headings.items():
            table.columns[column] = ColumnPlan(
                role=Role.STOCK, name=heading, because=Because.HEADING
            )
