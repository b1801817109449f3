"""One item of an award, with every bid for it in order of price."""

from collections.abc import Iterator
from typing import NamedTuple

from negotiation.display.award_grid import Cell, Grid, Row
from negotiation.pages.awards.visible_grid import price_decimals
from solver.problem import Bid, Tender, Vendor
from solver.text.numbers import editable, figure, percent

MOST_MEASURES = 4


class RankedBid(NamedTuple):
    cell: Cell
    number: int
    """The vendor's position in the tender."""
    price: str
    above_lowest: str
    terms: str
    incumbent: bool

    @property
    def quantity(self) -> str:
        return figure(self.cell.quantity) if self.cell.quantity else ""

    @property
    def typed(self) -> str:
        return editable(self.cell.quantity) if self.cell.quantity else ""


class ItemBids:
    def __init__(self, grid: Grid, row: Row) -> None:
        self._tender, self._row, self.item = grid.tender, row, row.item
        self.number = row.number
        self.ordered = sum(line.quantity for line in row.lines.values())

    @property
    def bids(self) -> list[RankedBid]:
        tender, row = self._tender, self._row
        quoted = {bid.vendor: bid for bid in tender.bids if bid.item == row.item.name}
        cells = {vendor: cell for vendor in quoted if (cell := row.cell(vendor))}
        places = price_decimals(offer.price for offer in row.offers.values())
        ranked = [
            RankedBid(
                cell,
                number,
                price=figure(cell.price, places),
                above_lowest=self._above_lowest(cell),
                terms=" · ".join(_terms(tender, quoted[vendor.name], vendor)),
                incumbent=vendor.name == row.item.incumbent,
            )
            for number, vendor in enumerate(tender.vendors)
            if (cell := cells.get(vendor.name))
        ]
        # By the price offered, so that the rows stay put while quantities are typed.
        return sorted(ranked, key=lambda b: (bool(b.cell.barred), row.offers[b.cell.vendor].price))

    def _above_lowest(self, cell: Cell) -> str:
        lowest = self._row.lowest
        if cell.barred or not lowest or cell.price < lowest * (1 + 1e-9):
            return "lowest" * cell.lowest
        return f"+{percent(cell.price / lowest - 1)}"


def _terms(tender: Tender, bid: Bid, vendor: Vendor) -> Iterator[str]:
    """What was quoted, where that is not simply the price shown; then the bid's measures."""
    currency = tender.currency_of(vendor, bid)
    if currency != tender.currency or bid.discount or bid.transport or bid.breaks:
        yield f"quoted {figure(bid.price)} {currency}".rstrip()
    yield from (f"{figure(step.price)} from {figure(step.start)}" for step in bid.breaks)
    for words, amount in (
        ("less {}%", bid.discount),
        ("transport {}", bid.transport),
        ("at least {}", bid.min_quantity),
        ("at most {}", bid.max_quantity),
        ("packs of {}", bid.pack),
    ):
        if amount:
            yield words.format(figure(amount))
    for name, value in list((bid.values | vendor.values | bid.values).items())[:MOST_MEASURES]:
        yield f"{name} {figure(value)}"
