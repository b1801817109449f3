"""An award as the buyer orders it: each line with its bid, at the price that was quoted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from negotiation.display.table import rounded_price
from solver.award import Award
from solver.award.worth import Invoice, InvoiceLine, goods_value
from solver.problem import Bid, Item, Tender, Vendor
from solver.problem.tender import BidKey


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
    def price(self) -> float:
        """As quoted for this quantity; over incremental breaks, their mean."""
        return float(f"{goods_value(self.bid, self.quantity) / self.quantity:.12g}")

    @property
    def shown_price(self) -> float:
        """A mean has more digits than anyone reads."""
        quoted = self.price in (self.bid.price, *(step.price for step in self.bid.breaks))
        return self.price if quoted else rounded_price(self.price)

    @property
    def net_price(self) -> float:
        return self.price * (1 - self.bid.discount / 100)

    @property
    def amount(self) -> float:
        return self.quantity * (self.net_price + self.bid.transport)

    @property
    def price_note(self) -> str:
        if self.price == self.bid.price or not self.bid.breaks:
            return ""
        return "Price break" if self.bid.break_kind == "all_units" else "Mean of the price steps"

    @property
    def value(self) -> float:
        return self.billed.goods + self.billed.transport

    @property
    def saving(self) -> float | None:
        if self.item.baseline is None:
            return None
        return self.item.baseline * (self.quantity - self.billed.surplus) - self.value


def means_note(lines: Iterable[OrderLine]) -> str:
    stepped = any(line.price_note and line.bid.break_kind == "incremental" for line in lines)
    return " Where the price falls in steps, it is their mean, rounded." * stepped


@dataclass(frozen=True)
class Purchase:
    tender: Tender
    award: Award
    bills: Sequence[Invoice]

    @cached_property
    def lines(self) -> list[OrderLine]:
        """By vendor, as the invoices are."""
        items = {item.name: item for item in self.tender.items}
        offers = {bid.key: (bid, vendor) for bid, vendor in self.tender.offers()}
        return [
            OrderLine(vendor, items[line.item], bid, self.tender.currency_of(vendor, bid), line)
            for bill in self.bills
            for line in bill.lines
            for bid, vendor in [offers[bill.vendor, line.item]]
        ]

    @cached_property
    def by_item(self) -> list[OrderLine]:
        order = {item.name: number for number, item in enumerate(self.tender.items)}
        return sorted(self.lines, key=lambda line: (order[line.item.name], -line.quantity))

    @cached_property
    def won(self) -> dict[BidKey, float]:
        """The quantity of each bid that is awarded."""
        return {line.bid.key: line.quantity for line in self.lines}
