"""A table of real numbers, which pages, the PDF and spreadsheets each show in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, NamedTuple

from negotiation.objectives.words import exact
from solver.text.numbers import figure

Kind = Literal[
    "text", "number", "quantity", "exact", "money", "price", "quote", "percent", "score", "time"
]
"""A price is worked out, and is rounded to be read. A quote is shown as the vendor wrote it, and an
exact figure with all its digits, so that a vendor can multiply the two."""
Places = set[tuple[int, int | None]]
"""Cells by row and column; a column of None is the whole row."""
PRICES = ("price", "quote")
ALIGNED_DECIMALS = 4
"""A screw's price needs more, which a machine's in the same column is spared."""


class Column(NamedTuple):
    title: str
    kind: Kind = "text"
    colour: int | None = None
    names_row: bool = False
    """Where a wide table is continued below, this column is repeated, as the first always is."""
    follows_figure: bool = False
    """It is read together with the figure before it, so it is set close to that."""

    @property
    def numeric(self) -> bool:
        return self.kind not in ("text", "time")


UNIT = Column("Unit", follows_figure=True)
CURRENCY = Column("Currency", follows_figure=True)
ITEM_AND_VENDOR = (Column("Item"), Column("Vendor", names_row=True))


def in_currency(title: str, currency: str, kind: Kind = "money") -> Column:
    return Column(f"{title} ({currency})" if currency else title, kind)


class Shown(NamedTuple):
    text: str
    numeric: bool
    strong: bool
    won: bool = False


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    strong: Places = field(default_factory=set)
    won: Places = field(default_factory=set)
    """The bids that are awarded."""
    compact: bool = False
    """Whether the PDF sets it in small type, even if there is room for larger."""

    def only(self, kept: Sequence[int]) -> "Table":
        """These columns, in this order."""

        def moved(places: Places) -> Places:
            return {(r, c if c is None else kept.index(c)) for r, c in places if c in (None, *kept)}

        columns, rows = [self.columns[c] for c in kept], [[r[c] for c in kept] for r in self.rows]
        return replace(
            self, columns=columns, rows=rows, strong=moved(self.strong), won=moved(self.won)
        )

    def beside(self, other: "Table") -> "Table":
        """With the columns of another table, which has the same rows, on its right."""

        def moved(places: Places) -> Places:
            return {(r, c if c is None else c + len(self.columns)) for r, c in places}

        return replace(
            self,
            columns=[*self.columns, *other.columns],
            rows=[[*own, *more] for own, more in zip(self.rows, other.rows, strict=True)],
            strong=self.strong | moved(other.strong),
            won=self.won | moved(other.won),
        )

    def without_blanks(self) -> "Table":
        columns = range(len(self.columns))
        return self.only([c for c in columns if any(r[c] not in (None, "") for r in self.rows)])

    def is_strong(self, row: int, column: int) -> bool:
        return (row, column) in self.strong or (row, None) in self.strong

    def is_won(self, row: int, column: int) -> bool:
        return (row, column) in self.won or (row, None) in self.won

    def decimals(self, index: int) -> int:
        """As many as the column needs, and the same all the way down so that figures align."""
        kind = self.columns[index].kind
        if kind in ("money", "score"):
            return 2 if kind == "money" else 6
        # Prices side by side are compared across the row too.
        return self._price_decimals if kind == "price" else self._needed(kind, [index])

    @cached_property
    def _price_decimals(self) -> int:
        return self._needed("price", [c for c, x in enumerate(self.columns) if x.kind == "price"])

    def _needed(self, kind: Kind, columns: Sequence[int]) -> int:
        numbers = {row[c] for row in self.rows for c in columns if isinstance(row[c], float | int)}
        needed = max((_decimals_of(number, kind) for number in numbers), default=0)
        if kind == "quantity" and min(filter(None, map(abs, numbers)), default=1) >= 1:
            return min(needed, 2)
        return max(needed, 2) if kind in PRICES and needed else needed

    @cached_property
    def shown(self) -> list[list[Shown]]:
        places = [self.decimals(c) for c in range(len(self.columns))]
        return [
            [
                Shown(
                    _text(cell, column.kind, places[c]),
                    column.numeric,
                    self.is_strong(r, c),
                    self.is_won(r, c),
                )
                for c, (cell, column) in enumerate(zip(row, self.columns, strict=True))
            ]
            for r, row in enumerate(self.rows)
        ]


def rounded_price(price: float) -> float:
    """To four significant digits, but never coarser than the cent."""
    return round(price, 2) if abs(price) >= 10 else float(f"{price:.4g}")


def _decimals_of(number: float, kind: Kind) -> int:
    if kind not in PRICES:
        return len(figure(number).partition(".")[2])
    digits = Decimal(f"{rounded_price(number) if kind == 'price' else number:.12g}")
    return len(f"{digits:f}".partition(".")[2])


def _text(cell: Any, kind: Kind, decimals: int) -> str:
    if isinstance(cell, datetime):
        return f"{cell.astimezone(UTC):%Y-%m-%d %H:%M:%S}"
    if cell is None or isinstance(cell, str):
        return cell or ""
    if kind == "exact":
        return exact(cell)
    if kind != "score" and decimals > (ALIGNED_DECIMALS if abs(cell) < 10_000 else 2):
        decimals = max(_decimals_of(cell, kind), 2 if kind in PRICES else 0)
    return f"{figure(100 * cell, 1)}%" if kind == "percent" else figure(cell, decimals)
