"""Tables that do not show by themselves what they hold, and that others must explain."""

from solver.reading.cells.sheet import as_text
from solver.reading.columns import item_columns as roles
from solver.reading.columns.item_columns import having
from solver.reading.columns.vendor_column import choose_vendor, tell_items_apart
from solver.reading.detection.edges import (
    Context,
    item_likeness,
    label_column,
    title_role,
    turned_region,
    vendor_likeness,
)
from solver.reading.detection.table_kinds import (
    Span,
    as_grid,
    as_needs,
    as_scorecard,
    names_row,
    plan_of,
)
from solver.reading.plan import ROLES, TablePlan
from solver.reading.tables.profiles import profile
from solver.reading.tables.regions import Region
from solver.reading.wording.headings import meaning, role_of
from solver.reading.wording.roles import Role

_OF_VENDORS = (
    Role.MEASURE,
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.EXTENSION,
    Role.AMOUNT,
    Role.DERIVED,
    Role.MIN_VALUE,
)
_OF_LUMPS = {"total", "amount", "offer", "section"}


def as_matrix(region: Region, context: Context) -> TablePlan | None:
    """A table that is known by the vendors or the items along its edges."""
    columns = profile(region)
    names, turned = label_column(columns), turned_region(region, columns)
    if names is None:
        return None
    span: Span = (names_row(region), region.last)
    down = [as_text(cell) for cell in names.cells.values()]
    across = [c.parts[-1] for c in columns if c is not names and c.parts and c.cells]
    role, title = title_role(region)
    if len(set(down)) < 0.7 * len(down):
        return as_needs(region) or (None if context.has_prices else _as_foreign_list(region))
    wanted = role == Role.DEMAND or any(meaning(label).role == Role.DEMAND for label in down[:1])
    if wanted and len(down) == 1 < len(across) and turned and not having(columns, Role.DEMAND):
        return as_needs(turned, span, titled=True)
    if needs := as_needs(region, titled=role == Role.DEMAND):
        return needs
    in_rows = vendor_likeness(down, context) + (names.role in (Role.VENDOR, Role.PARTY))
    in_columns = vendor_likeness(across, context)
    in_columns += any(meaning(part).ideas == {"vendor"} for c in columns for part in c.parts[:-1])
    weighted = bool(having(columns, Role.WEIGHT, Role.CRITERION)) or Role.WEIGHT in (
        meaning(label).role for label in down[:50]
    )
    items_across, items_down = item_likeness(across, context), item_likeness(down, context)
    by_rows = in_rows + items_across > in_columns + items_down
    of_items = (items_across if by_rows else items_down) >= 0.5
    oriented, part = (turned, span) if by_rows else (region, (0, None))
    unlabelled = region.view.cell(region.heading, names.index) is None and not context.vendors
    if of_items and context.has_prices and role != Role.PRICE:
        term = Role.MAX_QUANTITY if role == Role.CAPACITY else role
        usable = oriented and term and term in ROLES["bids"] and term != Role.DEMAND
        return as_grid(oriented, part, term, title) if oriented and usable else None
    labels = across if by_rows else down
    measured = 2 * sum(meaning(label).role in _OF_VENDORS for label in labels) >= len(labels)
    priced = of_items or role == Role.PRICE or names.role == Role.ITEM or unlabelled
    if oriented and priced and not (weighted or measured) and (of_items or not context.has_prices):
        return as_grid(oriented, part)
    if max(in_rows, in_columns) < 0.5 and not (weighted and context.vendors):
        return None
    if in_rows > in_columns:
        return as_scorecard(region)
    return as_scorecard(turned, span) if turned else None


def _as_foreign_list(region: Region) -> TablePlan | None:
    """With no known heading and no arithmetic, a list's shape is enough for a question."""
    columns = profile(region)
    roles.check_against_cells(columns)
    figures = [
        c for c in having(columns, Role.UNKNOWN, Role.DEMAND) if c.is_numeric and not c.is_serial
    ]
    if len(figures) != 2 or having(columns, Role.VENDOR):
        return None
    quantity, price = sorted(figures, key=lambda column: len(column.distinct) / len(column.cells))
    quantity.role, price.role = Role.DEMAND, Role.PRICE
    if choose_vendor(columns, ()) is None:
        return None
    roles.choose_items(columns)
    tell_items_apart(columns)
    vendor = having(columns, Role.VENDOR)[0].label
    doubt = (
        f"Is “{vendor}” the vendor, “{quantity.label}” the quantity and “{price.label}” the price?"
    )
    return plan_of(region, columns, "bids", doubt)


def as_lump_sums(region: Region) -> TablePlan | None:
    """A row for each bidder, with one amount for the whole work, or one for each of its parts."""
    columns = profile(region)
    vendor = next((c for c in having(columns, Role.VENDOR) if c.is_text), None)
    if (
        not vendor
        or len(vendor.distinct) < len(vendor.cells)
        or having(columns, Role.DEMAND, Role.ITEM, Role.CODE)
    ):
        return None
    sums = [c for c in columns if c.numbers and c.role != Role.DERIVED and c.said.ideas & _OF_LUMPS]
    if not sums or any(
        column.said.ideas & {"unit", "each", "per", "measure", "min"} for column in sums
    ):
        return None
    labels = [column.label for column in sums]
    if len(set(labels)) < len(labels) or any(
        role_of(name) == Role.DEMAND for name in vendor.distinct
    ):
        return None
    parts = [
        column
        for column in sums
        if "total" not in column.said.ideas
        or column.said.ideas & {"section"}
        or "base" in column.label.casefold()
    ]
    if len(parts) > 1 and (turned := turned_region(region, columns)):
        plan = as_grid(turned, (names_row(region), region.last), Role.EXTENSION)
        plan.left_out = [
            column.index for column in columns if column not in sums and column is not vendor
        ]
        return plan
    for column in columns:
        column.role = (
            Role.MEASURE if column.role == Role.MEASURE and column.is_measured else Role.REMARK
        )
    vendor.role, (parts or sums)[0].role = Role.VENDOR, Role.EXTENSION
    return plan_of(region, columns, "bids", reason="each amount is read as one lump sum")


def as_list_without_price(region: Region) -> TablePlan | None:
    """Kept as a list, so that the fault can say which heading is missing."""
    columns = profile(region)
    if not (having(columns, Role.VENDOR) and having(columns, Role.ITEM, Role.DEMAND)):
        return None
    roles.choose_items(columns)
    return plan_of(region, columns, "bids")
