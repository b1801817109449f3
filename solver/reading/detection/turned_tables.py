"""Tables of prices whose headings run down the side, so that they must be turned to be read."""

from solver.reading.cells.sheet import Cell, as_text
from solver.reading.columns.draft import TableDraft
from solver.reading.detection.table_kinds import as_grid, as_prices, draft_of
from solver.reading.plan import ColumnPlan, TablePlan
from solver.reading.tables.context import Context
from solver.reading.tables.edges import label_column, names_row, turned_region
from solver.reading.tables.regions import Region, is_words, known_headings
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role

_MOST_LABELS = 300


def as_turned_prices(region: Region, context: Context) -> TablePlan | None:
    """A list with a bid in each column, or a grid with the demand in a row."""
    if not region.view.can_turn:
        return None
    table = draft_of(region)
    names = label_column(table.columns)
    if names is None or table.having(Role.WEIGHT, Role.SENSE, Role.CRITERION):
        return None
    labels = _labels(region, names.index)
    said = [meaning(as_text(label)) for label in labels]
    roles = {one.role for one in said if one.is_exact}
    counts_below = any(one.role == Role.DEMAND for one in said[region.heading - region.top :])
    if (
        names.role == Role.VENDOR
        and Role.DEMAND in roles
        and not counts_below
        and region.heading > 1
    ):
        return _under_a_row_of_items(table)
    is_grid = Role.DEMAND in roles and counts_below
    is_list = roles >= {Role.VENDOR, Role.ITEM, Role.PRICE}
    if Role.WEIGHT in roles or not (is_grid or is_list):
        return None
    turned = turned_region(region, table.columns)
    if turned is None or (Role.PRICE in roles and known_headings(labels) < 2):
        return None
    start = region.top if roles >= {Role.VENDOR, Role.PRICE} else names_row(region)
    plan = as_prices(turned, context, (start, region.last), items_first=Role.PRICE not in roles)
    if plan and (plan.having(Role.VENDOR) or any(c.vendor for c in plan.columns.values())):
        return plan
    return None


def _labels(region: Region, column: int) -> list[Cell]:
    """The column's cell in each row from the top. A title, alone in its row, is no label."""
    view, rows = region.view, range(region.top, region.last + 1)[:_MOST_LABELS]
    titles = {row for row in rows if sum(cell is not None for cell in view.rows[row]) < 2}
    return [None if row in titles else view.cell(row, column) for row in rows]


def _under_a_row_of_items(table: TableDraft) -> TablePlan | None:
    """Vendors in rows, below a row of items and a row of their quantities."""
    region = table.region
    start, turned = region.heading - 2, turned_region(region, table.columns)
    if turned is None or sum(map(is_words, region.view.rows[start])) < 2:
        return None
    plan = as_grid(turned, (start, region.last))
    plan.columns[region.heading] = ColumnPlan()
    totals = table.having(Role.EXTENSION, Role.AMOUNT)
    if len(totals) < len(table.columns) - 1:
        plan.left_out = [column.index for column in totals]
    return plan if plan.having(Role.DEMAND) else None
