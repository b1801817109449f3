"""Sheets with a row for each period and a column for each item, which are read turned."""

from dataclasses import replace

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.columns.draft import TableDraft
from solver.reading.detection.table_kinds import draft_of
from solver.reading.tables.edges import title_role
from solver.reading.tables.regions import find_regions
from solver.reading.wording.headings import is_company, is_total
from solver.reading.wording.periods import heads_periods, period_of
from solver.reading.wording.roles import Role
from solver.reading.wording.stock import is_about_stock

_OF_LISTS = (Role.ITEM, Role.CODE, Role.VENDOR, Role.DEMAND, Role.PRICE)
_TITLES = {Role.DEMAND: "Demand", Role.PRICE: "Prices"}


def turned_by_period(sheet: Sheet) -> Sheet | None:
    """The sheet as if its periods had been typed across, if they run down its one table."""
    regions = find_regions(sheet) if sheet.can_turn else []
    table = draft_of(regions[0]) if len(regions) == 1 else None
    if table is None or not (periods := _periods_of_rows(table)):
        return None
    turned, heading = sheet.turned(), table.region.heading
    for cells in turned.rows:
        cells[:heading] = [None] * heading
    for row, label in {heading: "Item", **periods}.items():
        turned.rows[table.columns[0].index][row] = label
    # The title now stands beside the table, so the sheet's name must say what the figures are.
    name = _TITLES.get(title_role(table.region).role, sheet.name)
    return replace(turned, transposed=False, name=name)


def _periods_of_rows(table: TableDraft) -> dict[int, str]:
    """Their names by row, if the first column has each once and all the others are items."""
    if len(table.columns) < 2 or table.region.first != table.region.heading + 1:
        return {}
    first, *others = table.columns
    is_list = any(c.role in _OF_LISTS and c.said.is_exact for c in others)
    are_items = all(c.is_numeric and not is_company(c.label) for c in others if c.cells)
    if is_list or not are_items or (first.is_numeric and not heads_periods(first.label)):
        return {}
    labels = {row: as_text(cell) for row, cell in first.cells.items()}
    rows = [row for row, text in labels.items() if not (is_total(text) or is_about_stock(text))]
    names = {row: period.name for row in rows if (period := period_of(labels[row]))}
    return names if len(set(names.values())) == len(rows) > 1 else {}
