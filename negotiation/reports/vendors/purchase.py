"""An award as the buyer orders it: a bill for each vendor, at the prices that were quoted.

Each line is rounded to the cent by itself, so that its vendor can multiply it out. Where the lines
then miss the vendor's share of the award's spend, a charge for rounding makes up the difference.
So every total is the sum of its printed rows, and the bills add up to the spend.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import fsum
from typing import NamedTuple

from negotiation.display.award_tables import spend_by_vendor
from negotiation.display.cents import cents
from negotiation.display.table import rounded_price
from solver.award import Award
from solver.award.statements import Statement, Term, statements
from solver.award.worth import Invoice, InvoiceLine, goods_value
from solver.problem import Bid, Item, Tender, Vendor
from solver.problem.tender import BidKey
from solver.text.numbers import figure

_KIND_OF_TERM = {
    "package": "package",
    "rebate": "rebate",
    "bid_cost": "charge",
    "fixed_cost": "charge",
    "order_cost": "charge",
    "waiver": "rebate",
}
"""In the order in which they stand under a bill's items."""


@dataclass(frozen=True)
class OrderLine:
    vendor: Vendor
    item: Item
    bid: Bid
    currency: str
    """The bid's. The prices and the amount are in it; the value and the saving in the tender's."""
    billed: InvoiceLine

    @property
    def quantity(self) -> float:
        return self.billed.quantity

    @property
    def packs(self) -> float | None:
        """How many of what the vendor sells it as, where the bid says how large that is."""
        bid = self.bid
        if not bid.sold_as or (bid.pack is None and bid.per == 1):
            return None
        return round(self.quantity / (bid.pack or bid.per), 6)

    @property
    def quoted_price(self) -> float:
        """For the bid's `per` and with its tax; over incremental breaks, their mean."""
        return float(f"{goods_value(self.bid, self.quantity) / self.quantity:.12g}")

    @property
    def is_mean(self) -> bool:
        quoted = (self.bid.price, *(step.price for step in self.bid.breaks))
        return self.quoted_price not in (float(f"{price:.12g}") for price in quoted)

    @property
    def price(self) -> float:
        """For one unit, without tax."""
        return self.quoted_price / self.bid.per / (1 + self.bid.tax / 100)

    @property
    def shown_price(self) -> float | None:
        """As quoted, but a mean has more digits than anyone reads. A package has its own price."""
        if self.bid.package:
            return None
        return rounded_price(self.quoted_price) if self.is_mean else self.quoted_price

    @property
    def net_price(self) -> float:
        return self.price * (1 - self.bid.discount / 100)

    @property
    def amount(self) -> float:
        return self.quantity * (self.net_price + self.bid.transport)

    @property
    def price_note(self) -> str:
        if self.bid.package:
            return f"Its part of the package “{self.bid.package}”"
        notes = [f"Delivery in {self.bid.period}"] if self.bid.period else []
        if self.quoted_price != self.bid.price and self.bid.breaks:
            is_stepped = self.bid.break_kind == "incremental"
            notes.append("Mean of the price steps" if is_stepped else "Price break")
        return "; ".join(notes)

    @property
    def value(self) -> float:
        return self.billed.goods + self.billed.transport

    @property
    def saving(self) -> float | None:
        if self.item.baseline is None:
            return None
        return self.item.baseline * (self.quantity - self.billed.surplus) - self.value


def means_note(lines: Iterable[OrderLine]) -> str:
    if any(line.is_mean for line in lines):
        return " Where the price falls in steps, it is their mean, rounded."
    return ""


class BillRow(NamedTuple):
    """An item, or an amount that belongs to no one item. Money is in whole cents."""

    kind: str
    """item, package, rebate, charge or rounding"""
    words: str
    currency: str
    amount: float
    value: float
    """The amount in the tender's currency."""
    line: OrderLine | None = None


@dataclass(frozen=True)
class Bill:
    """All that one vendor is paid. Its letter, its order and the CSV are made of these rows."""

    vendor: Vendor
    rows: Sequence[BillRow]

    @property
    def lines(self) -> list[OrderLine]:
        return [row.line for row in self.rows if row.line]

    @property
    def totals(self) -> dict[str, float]:
        """In each currency that the vendor is paid in."""
        currencies = dict.fromkeys(row.currency for row in self.rows if row.line or row.amount)
        return {
            currency: cents(fsum(row.amount for row in self.rows if row.currency == currency))
            for currency in currencies
        }

    @property
    def value(self) -> float:
        return cents(fsum(row.value for row in self.rows))


@dataclass(frozen=True)
class Purchase:
    tender: Tender
    award: Award
    bills: Sequence[Invoice]

    @cached_property
    def statements(self) -> list[Statement]:
        return statements(self.tender, self.award)

    @cached_property
    def bill_of(self) -> dict[str, Bill]:
        """By vendor, in the tender's order."""
        items = {item.name: item for item in self.tender.items}
        shares = spend_by_vendor(self.bills)
        share_of = {bill.vendor: share for bill, share in zip(self.bills, shares, strict=True)}
        return {
            each.vendor.name: _bill(self.tender, items, each, share_of[each.vendor.name])
            for each in self.statements
        }

    @property
    def holding(self) -> float:
        """What the buyer's stock costs. It is in the spend, and on no vendor's bill."""
        return cents(fsum(bill.holding for bill in self.bills))

    @property
    def spend(self) -> float:
        return cents(fsum(bill.value for bill in self.bill_of.values()) + self.holding)

    @cached_property
    def lines(self) -> list[OrderLine]:
        """By vendor, as the invoices are."""
        return [line for bill in self.bill_of.values() for line in bill.lines]

    @cached_property
    def by_item(self) -> list[OrderLine]:
        order = {item.name: number for number, item in enumerate(self.tender.items)}
        return sorted(
            self.lines,
            key=lambda line: (
                order[line.item.name],
                getattr(line.bid, "number", 0),
                -line.quantity,
            ),
        )

    @cached_property
    def won(self) -> dict[BidKey, float]:
        """The quantity of each bid that is awarded."""
        return {line.bid.key: line.quantity for line in self.lines}


def _bill(tender: Tender, items: dict[str, Item], statement: Statement, share: float) -> Bill:
    vendor, rows = statement.vendor, []
    for bid, billed, value in statement.lines:
        line = OrderLine(vendor, items[bid.item], bid, tender.currency_of(vendor, bid), billed)
        amount = cents(value / tender.rate(line.currency))
        rows.append(BillRow("item", "", line.currency, amount, cents(value), line))
    terms = sorted(statement.terms, key=lambda term: list(_KIND_OF_TERM).index(term.kind))
    rows += (_row_of(term, statement) for term in terms)
    return Bill(vendor, [*rows, *_rounding(tender, rows, share)])


def _row_of(term: Term, statement: Statement) -> BillRow:
    kind = _KIND_OF_TERM[term.kind]
    words = term.words
    if term.kind == "rebate" and all(rebate.is_plain for rebate in statement.vendor.rebates):
        goods = fsum(line.billed.goods for line in statement.lines if not line.bid.package)
        words = f"Rebate of {figure(-100 * term.amount / goods)}%"
    return BillRow(kind, words, term.currency, cents(term.quoted_amount), cents(term.amount))


def _rounding(tender: Tender, rows: list[BillRow], share: float) -> Iterator[BillRow]:
    """What converting another currency leaves over is the buyer's matter, and has no amount."""
    if lacking := cents(share - cents(fsum(row.value for row in rows))):
        is_converted = any(row.currency != tender.currency for row in rows)
        amount = 0 if is_converted else lacking
        yield BillRow("rounding", "Rounding", tender.currency, amount, lacking)
