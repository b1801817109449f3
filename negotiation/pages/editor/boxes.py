"""A draft's cells as input boxes."""

from collections.abc import Iterable
from dataclasses import dataclass

from solver.files.entries import SERIES_KEYS, column_in, text_of
from solver.files.tables import Row, Tables, TenderColumn, is_blank
from solver.problem import UNIT_COST
from solver.text.numbers import has_doubtful_point

Options = list[tuple[str, str]]
ROWS_A_PAGE = 25
MOST_OPTIONS = 200
"""A longer list is searched, not scrolled."""
_BLANK_IS_FIRST_CHOICE = ("break_kind", "by", "formula", "against", "over", "marking")
_SHAPE_THE_PAGE = ("kind", "of", "currency", "rule", "formula", "periods")


@dataclass(frozen=True)
class Box:
    address: str
    """table.row.key"""
    text: str
    label: str
    options: Options | None = None
    css: str = ""
    redraws: bool = False
    """Whether other boxes come, go or change with it."""
    percent: bool = False
    """Whether a percent sign stands behind the box."""
    unit: str = ""
    point: bool = False
    """Whether it shows a figure like 1.478, so that a point typed in it is a decimal mark too."""


@dataclass(frozen=True)
class Line:
    id: str
    name: str
    boxes: list[Box]


def line_of(tables: Tables, table: str, row: Row, columns: Iterable[TenderColumn]) -> Line:
    name = str(row.get("name") or row.get("vendor") or table.removesuffix("s"))
    return Line(row["id"], name, [box_of(tables, table, row, column, name) for column in columns])


def box_of(tables: Tables, table: str, row: Row, column: TenderColumn, owner: str) -> Box:
    kind = "series" if column.key in SERIES_KEYS and tables.periods else column.kind
    text = text_of(row.get(column.key), column_in(row, column))
    # 1.478 is kept as 1.4780, so that it is never taken for 1478.
    is_padded = column.kind == "number" and text.endswith("0") and has_doubtful_point(text[:-1])
    return Box(
        address=f"{table}.{row['id']}.{column.key}",
        text=text[:-1] if is_padded else text,
        label=f"{column.title} of {owner}",
        options=_options(tables, table, column, row),
        css=f"{kind} key-{column.key.partition(':')[0]}",
        redraws=column.key in _SHAPE_THE_PAGE,
        point=is_padded,
    )


def measures_in(tables: Tables) -> list[str]:
    marked = (str(mark["criterion"]) for mark in tables.rows["marks"] if mark.get("criterion"))
    return list(dict.fromkeys([*tables.measures["bids"], *tables.measures["vendors"], *marked]))


def _options(tables: Tables, table: str, column: TenderColumn, row: Row) -> Options | None:
    key = column.key
    if column.kind == "flag":
        return [("", "No"), ("yes", "Yes")]
    if column.choices:
        unchosen = key not in _BLANK_IS_FIRST_CHOICE and not text_of(row.get(key), column)
        return [("", "")] * unchosen + list(column.choices)
    is_measured = bool(row.get("sense")) or not is_blank(row.get("out_of"))
    if key == "of" or (table == "criteria" and key == "name" and is_measured):
        names = [row.get(key) or "", *measures_in(tables), UNIT_COST]
        return [(name, name) for name in dict.fromkeys(names)]
    return None
