"""An award as a grid of items by vendors. All money is in the tender's currency."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from negotiation.display.shifts import Shifts, lines_by_item
from solver.award import Award
from solver.award.assessment import lowest_bids, unit_price
from solver.award.worth import Invoice, InvoiceLine, invoices, priced_bids
from solver.problem import Bid, Item, Tender
from solver.problem.caching import once_each
from solver.problem.scores import disqualified
from solver.problem.tender import BidKey


class UnitPrice(NamedTuple):
    price: float
    """Per unit for the demand: after discount and breaks, with transport."""
    barred: str
    """Why the bid cannot win, if it cannot."""
    packaged: bool = False
    """It is only the item's part of a package's price."""


@once_each
def unit_prices(tender: Tender) -> dict[BidKey, UnitPrice]:
    """Of every bid, and of every line of a package."""
    items = {item.name: item for item in tender.items}
    out, excluded = disqualified(tender), set(tender.rules.exclude)
    found = {}
    for key, bid in priced_bids(tender).items():
        by_rule = "the vendor is excluded" if bid.vendor in excluded else ""
        barred = bid.excluded or out.get(key) or by_rule
        found[key] = UnitPrice(unit_price(bid, items[bid.item]), barred, bool(bid.package))
    return found


@once_each
def offers_by_item(tender: Tender) -> dict[str, dict[str, UnitPrice]]:
    """By item and then by vendor: its cheapest bid that can win, and failing that any other."""

    def standing(price: UnitPrice) -> tuple[bool, bool, float]:
        return bool(price.barred), price.packaged, price.price

    found: dict[str, dict[str, UnitPrice]] = {item.name: {} for item in tender.items}
    for (vendor, item, *_), price in unit_prices(tender).items():
        other = found[item].get(vendor)
        found[item][vendor] = min(other, price, key=standing) if other else price
    return found


def quantity_boxes(tender: Tender, item: Item) -> dict[str, Bid]:
    """The item's bids as quoted, each by the name of the field in which its quantity is typed."""
    numbers = {vendor.name: number for number, vendor in enumerate(tender.vendors)}
    bids = [bid for bid, _ in tender.offers() if bid.item == item.name]
    boxes = {}
    for place, bid in enumerate(sorted(bids, key=lambda bid: numbers[bid.vendor])):
        which = f"-{place}" if len(bid.key) > 2 else ""
        boxes[f"quantity-{numbers[bid.vendor]}{which}"] = bid
    return boxes


class Cell(NamedTuple):
    """One bid. A winner's price is what is paid for the quantity won."""

    vendor: str
    price: float
    quantity: float
    lowest: bool
    barred: str
    change: float
    """How much more is ordered than before; less is negative."""
    packaged: bool = False


@dataclass(frozen=True)
class Row:
    item: Item
    number: int
    """The item's position in the tender, from 0."""
    offers: dict[str, UnitPrice]
    lines: dict[str, InvoiceLine]
    """The winners', by vendor."""
    changes: dict[str, float]
    lowest: float | None
    """The lowest price among the bids that may win."""
    value: float
    """Goods and transport, before rebates and fixed costs."""
    won_with_dearer: frozenset[str] = frozenset()
    """The vendors that supply it under another bid than their cheapest."""

    @property
    def premium(self) -> float | None:
        """value − lowest price × demand"""
        if self.lowest is None or not self.lines:
            return None
        extra = self.value - self.lowest * self.item.demand
        return extra if abs(extra) > 1e-9 * self.value else 0

    @property
    def saving(self) -> float | None:
        """baseline × demand − value"""
        if self.item.baseline is None or self.item.excluded:
            return None
        return self.item.baseline * self.item.demand - self.value

    def cell(self, vendor: str) -> Cell | None:
        """None where the vendor made no bid."""
        if (offer := self.offers.get(vendor)) is None:
            return None
        line = self.lines.get(vendor)
        packaged = bool(line.package) if line else offer.packaged
        # A vendor may win with a dearer one of its bids, which is then not the lowest.
        is_other_bid = line is not None and vendor in self.won_with_dearer
        lowest = offer.price == self.lowest and not (offer.barred or packaged or is_other_bid)
        price = (line.goods + line.transport) / line.quantity if line else offer.price
        quantity, change = line.quantity if line else 0, self.changes.get(vendor, 0)
        return Cell(vendor, price, quantity, lowest, offer.barred, change, packaged)


class Totals(NamedTuple):
    """Of some rows' lines, so before rebates and fixed costs."""

    value: float
    premium: float
    saving: float | None
    by_vendor: dict[str, float]


def totals_of(rows: Iterable[Row]) -> Totals:
    by_vendor: dict[str, float] = defaultdict(float)
    premiums, saved = [], []
    for row in rows:
        for vendor, line in row.lines.items():
            by_vendor[vendor] += line.goods + line.transport
        premiums.append(row.premium or 0)
        saved += [] if row.saving is None else [row.saving]
    saving = fsum(saved) if saved else None
    return Totals(fsum(by_vendor.values()), fsum(premiums), saving, dict(by_vendor))


class Grid:
    """`before` holds the invoices of an earlier award, against which the shifts are marked."""

    def __init__(self, tender: Tender, award: Award, before: Sequence[Invoice] = ()) -> None:
        self.tender, self.award = tender, award
        self.bills = sorted(invoices(tender, award), key=lambda bill: -bill.total)
        self.shifts = Shifts(before, self.bills) if before else None
        names = dict.fromkeys(vendor.name for vendor in tender.vendors)
        winners = [bill.vendor for bill in [*self.bills, *before] if bill.vendor in names]
        self.vendors = list(dict.fromkeys(winners) | names)
        """The winners first, the largest leading; then those who dropped out."""
        self.rows = list(self._rows())
        """Every item in the tender's order, the excluded too."""
        self.totals = totals_of(self.rows)

    def _rows(self) -> Iterable[Row]:
        offers, lowest = offers_by_item(self.tender), lowest_bids(self.tender)
        won, changes = lines_by_item(self.bills), self.shifts.changes if self.shifts else {}
        dearer, prices = defaultdict(set), unit_prices(self.tender)
        for bill in self.bills:
            for line in bill.lines:
                if prices[line.key(bill.vendor)].price > offers[line.item][bill.vendor].price:
                    dearer[line.item].add(bill.vendor)
        for number, item in enumerate(self.tender.items):
            lines, best = won.get(item.name, {}), lowest.get(item.name)
            yield Row(
                item=item,
                number=number,
                offers=offers[item.name],
                lines=lines,
                changes=changes.get(item.name, {}),
                lowest=offers[item.name][best.vendor].price if best else None,
                value=fsum(line.goods + line.transport for line in lines.values()),
                won_with_dearer=frozenset(dearer.get(item.name, ())),
            )
