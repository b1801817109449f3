"""Items, vendors and bids as grids that show only the columns in use."""

from collections.abc import Collection
from dataclasses import dataclass

from django.core.paginator import Page, Paginator

from negotiation.pages.editor.boxes import ROWS_A_PAGE, Line, line_of
from solver.files.tables import VALUE, Row, Tables, TenderColumn

_ALWAYS = {
    "items": ("name", "demand", "unit"),
    "vendors": ("name",),
    "bids": ("price",),
    "marks": ("evaluator", "vendor", "criterion", "mark"),
}
_ELSEWHERE = {"vendors": ("rule",), "bids": ("vendor", "item", "source")}
_HINTS_WITH_PERIODS = {
    "demand": "One figure for every period, or one each: 10; 20; 15",
    "price": "One price for every period, or one each: 9; 8. A dash means no bid",
    "capacity": "In all, or by period like 50; 50; 80",
    "max_quantity": "In all, or by period like 50; 50; 80",
    "order_cost": "For each period with an order",
}
_SEARCHED = ("name", "description", "groups", "evaluator", "vendor", "criterion")
_BESIDE_THE_NAME = {"items": ("name", "description"), "bids": ("label", "price")}


@dataclass(frozen=True)
class Grid:
    table: str
    columns: list[TenderColumn]
    hidden: list[TenderColumn]
    """Empty columns, which the buyer can add."""
    page: "Page[Row]"
    lines: list[Line]

    @property
    def headings(self) -> list[tuple[TenderColumn, bool]]:
        """Each with whether it is a measure."""
        return [(column, column.key.startswith(VALUE)) for column in self.columns]


def grid_of(tables: Tables, table: str, search: str, page_number: str | None) -> Grid:
    columns, hidden = columns_in_use(tables, table, tables.rows[table])
    page = Paginator(matching(tables.rows[table], search), ROWS_A_PAGE).get_page(page_number)
    return Grid(table, columns, hidden, page, [line_of(tables, table, r, columns) for r in page])


def columns_in_use(
    tables: Tables, table: str, rows: Collection[Row]
) -> tuple[list[TenderColumn], list[TenderColumn]]:
    """The columns to show, and the others. One that was typed in stays, even if emptied again."""
    wanted = {*_ALWAYS[table], *tables.opened.get(table, [])}
    filled = set().union(*rows) - wanted
    wanted |= {key for key in filled if any(row.get(key) is not None for row in rows)}
    shown: list[TenderColumn] = []
    hidden: list[TenderColumn] = []
    first = _BESIDE_THE_NAME.get(table, ("name",))
    for column in sorted(tables.columns(table), key=lambda c: c.key not in first):
        if tables.periods and column.key in _HINTS_WITH_PERIODS:
            column = column._replace(hint=_HINTS_WITH_PERIODS[column.key])
        if column.key not in _ELSEWHERE.get(table, ()):
            in_use = column.key in wanted or column.key.startswith(VALUE)
            (shown if in_use else hidden).append(column)
    return shown, hidden


def matching(rows: list[Row], search: str) -> list[Row]:
    """The rows that have every word searched for in their name, description or groups."""
    words = search.casefold().split()
    if not words:
        return rows
    texts = (searchable(row).casefold() for row in rows)
    return [r for r, text in zip(rows, texts, strict=True) if all(word in text for word in words)]


def searchable(row: Row) -> str:
    return " ".join(str(row.get(key) or "") for key in _SEARCHED)


def caption(row: Row) -> str:
    """An item's code is no use in a list without its words."""
    name, words = str(row.get("name") or ""), " ".join(str(row.get("description") or "").split())
    if not words or words in name:
        return name
    return f"{name} · {words if len(words) <= 50 else words[:49] + '…'}"
