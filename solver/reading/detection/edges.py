"""The evidence about a table of bare figures: the names along its edges, and its title."""

from collections.abc import Collection
from dataclasses import dataclass, field

from solver.reading.cells.sheet import as_text
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.tables.regions import Region
from solver.reading.wording.headings import is_company, meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import is_placeholder
from solver.text.names import folded, vendor_key

_TERMS = (
    Role.TRANSPORT,
    Role.MEASURE,
    Role.MAX_QUANTITY,
    Role.MIN_QUANTITY,
    Role.CAPACITY,
    Role.DISCOUNT,
)


@dataclass
class Context:
    """What the other tables have shown."""

    vendors: set[str] = field(default_factory=set)
    items: set[str] = field(default_factory=set)
    has_prices: bool = False


def label_column(columns: list[ColumnProfile]) -> ColumnProfile | None:
    """The column that names the rows."""
    for roles in ((Role.VENDOR,), (Role.ITEM, Role.CRITERION), (Role.PARTY, Role.CODE)):
        for column in columns:
            if column.role in roles and (column.is_text or column.said.ideas == {"vendor"}):
                return column if column.is_text or len(column.parts) == 1 else columns[0]
    return next((column for column in columns if column.is_text), None)


def turned_region(region: Region, columns: list[ColumnProfile]) -> Region | None:
    """The same cells with rows and columns swapped, and the rows' names for headings."""
    names = label_column(columns)
    if names is None or not region.view.can_turn:
        return None
    indexes = [column.index for column in columns]
    first = names.index + 1 if names.index == min(indexes) else min(indexes)
    return Region(region.view.turned(), min(first, names.index), names.index, first, max(indexes))


def vendor_likeness(names: Collection[str], context: Context) -> float:
    """The share of these names that are, or look like, vendors. Known vendors count double."""
    likeness = (
        2 if vendor_key(name) in context.vendors else is_company(name) or _is_numbered(name)
        for name in list(names)[:200]
    )
    return sum(likeness) / max(min(len(names), 200), 1)


def _is_numbered(name: str) -> bool:
    return is_placeholder(name) and len(name.split()) > 1


def item_likeness(names: Collection[str], context: Context) -> float:
    return sum(folded(name) in context.items for name in names) / max(len(names), 1)


def title_role(region: Region) -> tuple[Role, str]:
    """What the nearest title, or else the sheet's name, says the figures are, and that title."""
    corner = as_text(region.view.cell(region.heading, 0))
    for title in (
        corner,
        *region.titles[:1],
        region.view.name.rpartition(".csv")[0],
        region.view.name,
    ):
        ideas = meaning(title).ideas
        if ideas & {"price", "offer"} and not ideas & {"transport", "measure", "fixed"}:
            return Role.PRICE, title
        if meaning(title).role in (*_TERMS, Role.DEMAND, Role.FIXED_COST):
            return meaning(title).role, title
    return Role.UNKNOWN, ""


def settle_scorecard(region: Region, columns: list[ColumnProfile], vendor: ColumnProfile) -> None:
    measured = [c for c in columns if c is not vendor and c.label and c.is_measured and c.cells]
    weighted = any(meaning(text).role in (Role.WEIGHT, Role.SENSE) for text in vendor.distinct)
    for column in columns:
        role, ideas = column.role, column.said.ideas
        if column is vendor:
            column.role = Role.VENDOR
        elif role == Role.VENDOR_CODE or (role == Role.CODE and column.said.ideas == {"code"}):
            column.role = Role.VENDOR_CODE
        elif role == Role.CURRENCY and column.is_text:
            continue
        elif column not in measured or role in (
            Role.DERIVED,
            Role.REMARK,
            Role.LINE,
            Role.DATE,
            Role.BASELINE,
        ):
            column.role = Role.REMARK
        elif role in (Role.EXTENSION, Role.AMOUNT) or ideas >= {"offer"}:
            column.role = Role.REMARK if weighted or "measure" in ideas else Role.TOTAL
        elif role not in (Role.CAPACITY, Role.FIXED_COST, Role.MIN_VALUE, Role.MIN_QUANTITY):
            column.role = Role.MEASURE
    role, title = title_role(region)
    if len(measured) == 1 and measured[0].said.role in (Role.UNKNOWN, Role.UNIT) and role in _TERMS:
        measured[0].role = Role.MEASURE if role == Role.MEASURE else Role.CAPACITY
        measured[0].label = title
        if role not in (Role.MEASURE, Role.CAPACITY, Role.MAX_QUANTITY):
            measured[0].role = Role.REMARK
