"""What stands along a table's edges: the column that names its rows, and its title."""

from typing import NamedTuple

from solver.reading.cells.sheet import as_text
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.tables.regions import Region
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role

_TITLED = (
    Role.TRANSPORT,
    Role.MEASURE,
    Role.MAX_QUANTITY,
    Role.MIN_QUANTITY,
    Role.CAPACITY,
    Role.DISCOUNT,
    Role.DEMAND,
    Role.FIXED_COST,
)
"""Besides prices, what a whole table of figures can be."""


class Title(NamedTuple):
    role: Role
    text: str


def label_column(columns: list[ColumnProfile]) -> ColumnProfile | None:
    """The column that names the rows."""
    for roles in ((Role.VENDOR,), (Role.ITEM, Role.CRITERION), (Role.PARTY, Role.CODE)):
        for column in columns:
            if column.role in roles and (column.is_text or column.said.ideas == {"vendor"}):
                return column if column.is_text or len(column.parts) == 1 else columns[0]
    return next((column for column in columns if column.is_text), None)


def names_row(region: Region) -> int:
    """The last row of the headings, which names the columns."""
    return max(region.heading, region.first - 1)


def turned_region(region: Region, columns: list[ColumnProfile]) -> Region | None:
    """The same cells with rows and columns swapped, and the rows' names for headings."""
    names = label_column(columns)
    if names is None or not region.view.can_turn:
        return None
    indexes = [column.index for column in columns]
    first = names.index + 1 if names.index == min(indexes) else min(indexes)
    return Region(region.view.turned(), min(first, names.index), names.index, first, max(indexes))


def title_role(region: Region) -> Title:
    """What the corner cell, the nearest title or the sheet's name says that the figures are."""
    corner, sheet = as_text(region.view.cell(region.heading, 0)), region.view.name
    for text in (corner, *region.titles[:1], sheet.rpartition(".csv")[0], sheet):
        said = meaning(text)
        if said.ideas & {"price", "offer"} and not said.ideas & {"transport", "measure", "fixed"}:
            return Title(Role.PRICE, text)
        if said.role in _TITLED:
            return Title(said.role, text)
    return Title(Role.UNKNOWN, "")
