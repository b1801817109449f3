"""What a table states, each fact with its cell: lines of items, and the offers on them."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from solver.problem.tender.entries import net_factor
from solver.reading.cells.sheet import Sheet
from solver.reading.lines.row_kinds import RowKind
from solver.reading.notebook import Origin
from solver.reading.plan import TablePlan
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import Status

Block = dict[str, list[int]]
"""Columns by their role."""
ONLY_ITEM = "Goods"
"""The name of an item that the files do not name."""
PUTS_OUT = (Status.DISQUALIFIED, Status.WITHDRAWN, Status.SUPERSEDED)


class Standing(NamedTuple):
    """What a cell says of a bid, such as that it is withdrawn."""

    status: Status
    origin: Origin
    is_confirmed: bool = False


@dataclass(slots=True, eq=False)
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
    code: str = ""
    description: str = ""
    """With `code`, the vendor's own words where they are not the item's."""
    sold_as: str = ""
    """The pack that the price is for, as it was written."""
    units: float | None = None
    """How many of the item's units that pack is, once the item is known."""
    is_whole_packs: bool = False
    offered: float | None = None
    """The quantity that the vendor states, where the table has the demand as well."""
    tax_included: bool | None = None
    tax_rate: float | None = None
    tax: float = 0
    """The per cent of tax to take out of the price, once all the prices are known."""
    standing: Standing | None = None
    excluded: str = ""
    revision: float = 0
    label: str = ""
    valid_until: date | None = None
    is_further: bool = False
    """Whether it is a vendor's further offer for a line, which no total counts."""
    is_rate_only: bool = False
    """Whether it has no line total, or one that the vendor's total leaves out."""

    @property
    def status(self) -> Status | None:
        return self.standing.status if self.standing else None

    @property
    def discount(self) -> float:
        return self.terms.get(Role.DISCOUNT, (0.0,))[0]

    @property
    def unit_price(self) -> float:
        """For one of the item's units, without tax and after the discount."""
        return self.net_price / (self.units or 1)

    @property
    def net_price(self) -> float:
        """For one of the line's units, without tax and after the discount."""
        return (self.price or 0) * net_factor(self.per, self.tax, self.discount)

    @property
    def pack_size(self) -> float:
        """How many of the item's units each of its minimums and maximums counts."""
        return self.units if self.units and self.is_whole_packs else 1

    @property
    def own_name(self) -> str:
        """What tells it from the vendor's other offers for the item."""
        return ", ".join(filter(None, (self.code, self.description, self.sold_as)))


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

    def become_offer_for(self, main: "Line") -> None:
        """Its prices are further offers for another line's item. Its own words stay with them."""
        for offer in self.offers:
            offer.is_further = True
            if self.name != main.name:
                offer.description = offer.description or self.name
        self.name, self.code, self.number = main.name, main.code, main.number
        self.detail, self.section, self.asked = main.detail, main.section, ()
        if self.demand is None:
            self.demand, self.unit = main.demand, self.unit or main.unit

    def amount(self, offer: QuotedPrice) -> float:
        """What one of its prices comes to, net."""
        return (self.demand or 1) * offer.net_price

    def at(self, *roles: str) -> Origin:
        for role in roles:
            if role in self.facts.columns:
                return self.facts.view, self.row, self.facts.columns[role][0]
        return self.facts.view, self.row, 0


class Stated(NamedTuple):
    """A total that the sheet gives for a vendor, or an amount that it adds to one."""

    vendor: str
    amount: float
    origin: Origin
    label: str


class Remark(NamedTuple):
    """Words outside the lines, such as "Prices exclude VAT"."""

    vendor: str
    """Empty where the place does not show whose they are."""
    text: str
    last_cell: str
    origin: Origin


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
    renamed: dict[str, str] = field(default_factory=dict)
    """The vendors that the tender knows by another name."""

    def add_vendor_term(
        self, vendor: str, key: str, amount: float, origin: Origin, currency: str = ""
    ) -> None:
        """Something that holds for a vendor's whole offer, such as a charge or a lead time."""
        stated = {key: (float(amount), origin)}
        self.vendor_terms.append(QuotedPrice(vendor, origin, currency=currency, terms=stated))

    @property
    def is_priced(self) -> bool:
        return self.plan.kind == "bids" and bool(self.plan.having(Role.PRICE, Role.EXTENSION))

    @property
    def vendors(self) -> list[str]:
        return list(dict.fromkeys(offer.vendor for offer in self.prices))

    @property
    def prices(self) -> list[QuotedPrice]:
        return [offer for line in self.lines for offer in line.offers]

    @cached_property
    def entries(self) -> list[int]:
        return [row for row, kind in self.rows.items() if kind == RowKind.ENTRY]

    @property
    def titles_beside(self) -> list[tuple[int, int]]:
        """The cells that stood above a table before it was turned."""
        columns = range(min(self.plan.columns, default=0) if self.view.transposed else 0)
        rows = range(min(len(self.view.rows), 3))
        return [(row, c) for c in columns[-20:] for row in rows if self.view.cell(row, c)]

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
