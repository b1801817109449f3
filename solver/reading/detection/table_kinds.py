"""What one table shows that it holds, and the role of each of its columns."""

from solver.reading.cells.sheet import as_text
from solver.reading.columns import item_columns as roles
from solver.reading.columns import vendors_above as blocks
from solver.reading.columns import vendors_in_headings as headed
from solver.reading.columns.arithmetic import is_summary_of, rivals, settle_by_arithmetic
from solver.reading.columns.bid_terms import (
    doubt_freight,
    find_discounts_in_money,
    find_terms,
    place_charges,
)
from solver.reading.columns.draft import TableDraft
from solver.reading.columns.item_columns import having
from solver.reading.columns.offers import (
    find_offered_quantities,
    find_packs,
    find_revision,
    tell_offers_apart,
)
from solver.reading.columns.price_column import (
    choose_demand,
    choose_price,
    is_counted,
)
from solver.reading.columns.side_by_side import doubt_between, settle_blocks, settle_grid
from solver.reading.columns.vendor_column import choose_vendor, tell_items_apart
from solver.reading.detection.edges import (
    Context,
    label_column,
    settle_scorecard,
    turned_region,
    vendor_likeness,
)
from solver.reading.plan import ROLES, ColumnPlan, Kind, TablePlan
from solver.reading.tables.profiles import ColumnProfile, profile
from solver.reading.tables.regions import Region, is_words, known_headings
from solver.reading.wording.headings import is_estimate, meaning
from solver.reading.wording.roles import Role
from solver.text.names import folded

NOTHING = "holds no bids or scores"
Span = tuple[int, int | None]
"""The first and the last column of a table."""


def plan_of(
    region: Region, columns: list[ColumnProfile], kind: Kind, doubt: str = "", reason: str = ""
) -> TablePlan:
    allowed = ROLES[kind]
    return TablePlan(
        sheet=0,
        kind=kind,
        turned=region.view.transposed,
        top=region.top,
        heading=region.heading,
        first=region.first,
        last=region.last,
        signature=region.signature,
        columns={
            column.index: ColumnPlan(
                role=column.role if column.role in allowed else Role.IGNORE,
                vendor=column.vendor if column.role in allowed else "",
                name=column.label,
            )
            for column in columns
        },
        doubt=doubt,
        reason=reason,
    )


def as_prices(
    region: Region, context: Context, span: Span = (0, None), items_first: bool = False
) -> TablePlan | None:
    """A table that shows by itself that it holds prices: a list, blocks, a grid or a form."""
    columns = profile(region, *span)
    if items_first and columns:
        columns[0].relabel("Item")
    in_headings = headed.names_in_headings(columns, context.vendors)
    roles.check_against_cells(columns)
    doubts, assumed = [settle_by_arithmetic(columns)], ""
    listed = any(c.role == Role.VENDOR and c.said.is_exact and c.is_text for c in columns)
    if in_headings or _has_blocks(region, columns, context, listed):
        assumed, doubt = settle_blocks(columns)
        for column in having(columns, Role.VENDOR):
            names_own = (
                column.vendor and column.said.ideas <= {"vendor"} and not column.said.unknown
            )
            column.role = Role.VENDOR if names_own else Role.REMARK
    elif (doubt_of_grid := _as_grid(columns, context, listed)) is not None:
        doubt = doubt_of_grid
    elif _has_price(columns):
        doubts.append(choose_vendor(columns, context.vendors) or "")
        _date_baseline(columns)
        assumed, doubt = choose_price(columns, is_counted(columns))
    else:
        return None
    table = TableDraft(region, columns, context.vendors, doubts)
    find_terms(table)
    find_packs(table)
    roles.choose_items(columns)
    find_revision(table)
    if any(not column.vendor for column in having(columns, Role.VENDOR)):
        doubts.append(tell_items_apart(columns))
    tell_offers_apart(table)
    find_offered_quantities(table)
    doubts += [doubt, choose_demand(columns)]
    find_discounts_in_money(table)
    place_charges(table)
    doubt_freight(table)
    roles.choose_measures(columns)
    doubts += [doubt_between(columns)]
    return plan_of(region, columns, "bids", next(filter(None, doubts), ""), assumed)


def _has_blocks(
    region: Region, columns: list[ColumnProfile], context: Context, listed: bool
) -> bool:
    """A column of vendors makes a list, unless the heading of the price comes again and again."""
    labels = [folded(column.label) for column in having(columns, Role.PRICE)]
    if listed and len(set(labels)) == len(labels):
        return False
    return (
        blocks.names_above(region, columns, context.vendors)
        or blocks.vendors_beside(columns)
        or (not listed and headed.names_by_difference(columns))
    )


def _as_grid(columns: list[ColumnProfile], context: Context, listed: bool) -> str | None:
    prices = having(columns, Role.PRICE)
    named = [c for c in columns if c.numbers and vendor_likeness(c.parts[-1:], context)]
    unknown = [column for column in having(columns, Role.UNKNOWN) if column.is_numeric]
    doubt = ""
    if len(named) < 2 and (listed or any(column.extension for column in prices)):
        return None
    if len(named) < 2 and prices and not all(roles.YEAR.search(c.label) for c in prices):
        if len(unknown) < 2 or len(rivals(prices + unknown)) < len(prices + unknown):
            return None
        if own := [column for column in prices if not is_summary_of(column, unknown)]:
            doubt = (
                f"Is “{own[0].label}” the price to compare with, beside a column for each vendor?"
            )
    if not having(columns, Role.DEMAND) and not (len(named) > 1 and _lists_items(columns, context)):
        foreign = (
            len(unknown) > 2 and not context.has_prices and not any(c.role for c in columns[1:])
        )
        if not (foreign and len(rivals(unknown)) == len(unknown) - 1 and columns[0].is_text):
            return None
        if (
            columns[0].role in (Role.VENDOR, Role.PARTY, Role.CRITERION)
            or columns[0].companies > 0.3
        ):
            return None
    found = settle_grid(columns, context.vendors)
    return found if found is None else found or doubt


def _lists_items(columns: list[ColumnProfile], context: Context) -> bool:
    names = label_column(columns)
    if names is None or having(columns, Role.WEIGHT, Role.SENSE, Role.CRITERION):
        return False
    if len(names.distinct) < 0.7 * len(names.cells) and not having(columns, Role.ITEM):
        return False
    return bool(having(columns, Role.UNIT)) or (names.role == Role.ITEM and not context.has_prices)


def _has_price(columns: list[ColumnProfile]) -> bool:
    """A price alone is not enough: a scorecard may score the price, and a summary has totals."""
    has_item = having(
        columns, Role.ITEM, Role.CODE, Role.LOT, Role.LINE, Role.UNIT, Role.DETAIL
    ) or any(column.is_text for column in having(columns, Role.UNKNOWN))
    if having(columns, Role.PRICE):
        return bool(has_item or having(columns, Role.DEMAND, Role.VENDOR, Role.PARTY))
    if having(columns, Role.BASELINE) and not having(columns, Role.VENDOR):
        return False
    named = having(columns, Role.ITEM, Role.CODE, Role.LOT)
    amounts = [column for column in having(columns, Role.EXTENSION, Role.AMOUNT) if column.numbers]
    return bool(
        named and amounts and (having(columns, Role.VENDOR) or having(columns, Role.DEMAND))
    )


def _date_baseline(columns: list[ColumnProfile]) -> None:
    """Beside an undated price, one headed with a year is what was paid then."""
    prices = having(columns, Role.PRICE)
    dated = [column for column in prices if roles.YEAR.search(column.label)]
    if len(dated) == 1 < len(prices) and not dated[0].extension:
        dated[0].role = Role.BASELINE


def as_turned_prices(region: Region, context: Context) -> TablePlan | None:
    """A list with a bid in each column, or a grid with the demand in a row."""
    if not region.view.can_turn:
        return None
    columns = profile(region)
    names = label_column(columns)
    if names is None or having(columns, Role.WEIGHT, Role.SENSE, Role.CRITERION):
        return None
    rows = range(region.top, region.last + 1)[:300]
    titles = {row for row in rows if sum(cell is not None for cell in region.view.rows[row]) < 2}
    labels = [None if row in titles else region.view.cell(row, names.index) for row in rows]
    said = {meaning(text).role for text in map(as_text, labels) if meaning(text).is_exact}
    below = {meaning(text).role for text in map(as_text, labels[region.heading - region.top :])}
    if names.role == Role.VENDOR and "demand" in said - below and region.heading > 1:
        return _under_blocks_of_items(region, columns)
    if Role.WEIGHT in said or not ("demand" in said & below or {"vendor", "item", "price"} <= said):
        return None
    if Role.PRICE in said and known_headings(labels) < 2:
        return None
    turned = turned_region(region, columns)
    if turned is None:
        return None
    start = region.top if Role.VENDOR in said and Role.PRICE in said else names_row(region)
    plan = as_prices(turned, context, (start, region.last), items_first=Role.PRICE not in said)
    return plan if plan and (plan.having(Role.VENDOR) or _vendors(plan)) else None


def _under_blocks_of_items(region: Region, columns: list[ColumnProfile]) -> TablePlan | None:
    """Vendors in rows, below a row of items and a row of their quantities."""
    start, turned = region.heading - 2, turned_region(region, columns)
    if turned is None or sum(map(is_words, region.view.rows[start])) < 2:
        return None
    plan = as_grid(turned, (start, region.last))
    plan.columns[region.heading] = ColumnPlan()
    totals = having(columns, Role.EXTENSION, Role.AMOUNT)
    plan.left_out = [column.index for column in totals] if len(totals) < len(columns) - 1 else []
    return plan if plan.having(Role.DEMAND) else None


def names_row(region: Region) -> int:
    return max(region.heading, region.first - 1)


def _vendors(plan: TablePlan) -> set[str]:
    return {column.vendor for column in plan.columns.values()} - {""}


def as_needs(region: Region, span: Span = (0, None), titled: bool = False) -> TablePlan | None:
    columns = profile(region, *span)
    roles.check_against_cells(columns)
    numeric = [column for column in columns if column.is_numeric]
    if titled and len(numeric) == 1:
        numeric[0].role = Role.DEMAND
    if having(columns, Role.VENDOR) and not having(columns, Role.ITEM, Role.CODE):
        return None
    if not any(column.numbers for column in having(columns, Role.DEMAND, Role.BASELINE)):
        return None
    for column in having(columns, Role.VENDOR):
        column.role = Role.INCUMBENT
    roles.choose_items(columns)
    doubt = choose_demand(columns)
    return (
        plan_of(region, columns, "needs", doubt) if having(columns, Role.ITEM, Role.CODE) else None
    )


def as_scorecard(region: Region, span: Span = (0, None)) -> TablePlan | None:
    columns = profile(region, *span)
    vendor = label_column(columns) or next(iter(columns), None)
    if region.view.transposed and columns:
        vendor = columns[0]
    if vendor is None:
        return None
    settle_scorecard(region, columns, vendor)
    return plan_of(region, columns, "scorecard")


def as_grid(
    region: Region, span: Span = (0, None), role: Role = Role.PRICE, name: str = ""
) -> TablePlan:
    """Every column of figures is a vendor's."""
    columns = profile(region, *span)
    roles.check_against_cells(columns)
    names = columns[0] if region.view.transposed and columns else label_column(columns)
    for column in columns:
        if column is names:
            column.role = Role.ITEM
        elif column.is_numeric and column.parts:
            if is_estimate(column.label):
                column.role = Role.BASELINE
            elif not (column.role and column.said.is_exact and column.role != Role.VENDOR_CODE):
                column.role, column.vendor = role, column.parts[-1]
                column.label = name or column.label
            elif column.role != Role.DEMAND:
                column.role = Role.REMARK
    return plan_of(region, columns, "bids")


def skipped(region: Region, reason: str = NOTHING) -> TablePlan:
    return plan_of(region, profile(region), "skip", reason=reason)
