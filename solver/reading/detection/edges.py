"""The evidence about a table of bare figures: the names along its edges, and its title."""

from collections.abc import Collection
from dataclasses import dataclass, field

from solver.reading.cells.sheet import as_text
from solver.reading.tables.profiles import Column
from solver.reading.tables.regions import Region
from solver.reading.wording.headings import is_company, meaning
from solver.reading.wording.vendor_names import is_placeholder
from solver.text.names import folded, vendor_key

_TERMS = ("transport", "value", "max_quantity", "min_quantity", "capacity", "discount")


@dataclass
class Context:
    """What the other tables have shown."""

    vendors: set[str] = field(default_factory=set)
    items: set[str] = field(default_factory=set)
    has_prices: bool = False


def label_column(columns: list[Column]) -> Column | None:
    """The column that names the rows."""
    for roles in (("vendor",), ("item", "criterion"), ("party", "code")):
        for column in columns:
            if column.role in roles and (column.is_text or column.said.ideas == {"vendor"}):
                return column if column.is_text or len(column.parts) == 1 else columns[0]
    return next((column for column in columns if column.is_text), None)


def turned_region(region: Region, columns: list[Column]) -> Region | None:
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


def title_role(region: Region) -> tuple[str, str]:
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
            return "price", title
        if meaning(title).role in (*_TERMS, "demand", "fixed_cost"):
            return meaning(title).role, title
    return "", ""


def settle_scorecard(region: Region, columns: list[Column], vendor: Column) -> None:
    measured = [c for c in columns if c is not vendor and c.label and c.is_measured and c.cells]
    weighted = any(meaning(text).role in ("weight", "sense") for text in vendor.distinct)
    for column in columns:
        role, ideas = column.role, column.said.ideas
        if column is vendor:
            column.role = "vendor"
        elif role == "vendor_code" or (role == "code" and column.said.ideas == {"code"}):
            column.role = "vendor_code"
        elif role == "currency" and column.is_text:
            continue
        elif column not in measured or role in ("derived", "remark", "line", "date", "baseline"):
            column.role = "remark"
        elif role in ("extension", "amount") or ideas >= {"offer"}:
            column.role = "remark" if weighted or "measure" in ideas else "total"
        elif role not in ("capacity", "fixed_cost", "min_value", "min_quantity"):
            column.role = "value"
    role, title = title_role(region)
    if len(measured) == 1 and measured[0].said.role in ("", "unit") and role in _TERMS:
        measured[0].role = "value" if role == "value" else "capacity"
        measured[0].label = title
        if role not in ("value", "capacity", "max_quantity"):
            measured[0].role = "remark"
