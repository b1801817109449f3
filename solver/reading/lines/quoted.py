"""What a table states, each fact with its cell: lines of items, and the offers on them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from solver.reading.cells.sheet import Sheet
from solver.reading.lines.row_kinds import RowKind
from solver.reading.notebook import Origin
from solver.reading.plan import TablePlan

Block = dict[str, list[int]]
"""Columns by their role."""


@dataclass(slots=True)
class QuotedPrice:
    """One vendor's answer on one line. Money is as the sheet has it, for `per` units."""

    vendor: str
    origin: Origin
    price: float | None = None
    per: float = 1
    unit: str = ""
    """The unit that the price is for, if it is not the line's."""
    currency: str = ""
    extension: tuple[float, Origin] | None = None
    breaks: list[tuple[float, float]] = field(default_factory=list)
    terms: dict[str, tuple[float, Origin]] = field(default_factory=dict)
    """By the key of the bid's or the vendor's table."""


@dataclass(slots=True, eq=False)
class Line:
    """One row that names an item. In a list, each vendor has its own line for the same item."""

    facts: "QuotedTable"
    row: int
    name: str = ""
    code: str = ""
    number: str = ""
    detail: str = ""
    section: str = ""
    unit: str = ""
    incumbent: str = ""
    demand: float | None = None
    baseline: QuotedPrice | None = None
    asked: tuple[str, ...] = ()
    """The keys of the vendors that answer on this line, with a price or without."""
    offers: list[QuotedPrice] = field(default_factory=list)

    def at(self, *roles: str) -> Origin:
        columns = self.facts.columns
        return self.facts.view, self.row, next((columns[r][0] for r in roles if r in columns), 0)


class Stated(NamedTuple):
    """A total that the sheet gives for a vendor, or an amount that it adds to one."""

    vendor: str
    amount: float
    origin: Origin
    label: str


@dataclass(eq=False)
class QuotedTable:
    index: int
    """The table's place in the plan."""
    plan: TablePlan
    view: Sheet
    title: str
    """The sheet's own name."""
    columns: dict[str, list[int]]
    rows: dict[int, RowKind]
    vendor: str = ""
    """The vendor of a returned form."""
    lines: list[Line] = field(default_factory=list)
    totals: list[Stated] = field(default_factory=list)
    extras: list[Stated] = field(default_factory=list)
    """Tax, freight and discounts, which later totals may include."""
    vendor_terms: list[QuotedPrice] = field(default_factory=list)

    @cached_property
    def entries(self) -> list[int]:
        return [row for row, kind in self.rows.items() if kind == RowKind.ENTRY]

    @cached_property
    def shared(self) -> Block:
        """The columns that are no one vendor's."""
        return self._by_vendor.get("", {})

    @cached_property
    def blocks(self) -> dict[str, Block]:
        """Each vendor's columns. A list or a form is one block, without a name."""
        return {name: block for name, block in self._by_vendor.items() if name} or self._by_vendor

    @cached_property
    def _by_vendor(self) -> dict[str, Block]:
        blocks: dict[str, Block] = {}
        for column, plan in sorted(self.plan.columns.items()):
            blocks.setdefault(plan.vendor, {}).setdefault(plan.role, []).append(column)
        return blocks
