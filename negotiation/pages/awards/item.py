"""One item of an award, with every bid for it in order of price."""

from collections.abc import Iterator
from typing import NamedTuple

from negotiation.display.award_grid import Cell, Grid, Row, UnitPrice, quantity_boxes, unit_prices
from negotiation.display.plan_charts import plan_chart
from negotiation.display.plan_tables import item_plans, plan_table
from negotiation.pages.awards.visible_grid import price_decimals
from solver.problem import Bid, PackageLine, Tender, Vendor
from solver.problem.sentences import bidder
from solver.text.numbers import editable, figure, percent
from solver.text.words import quoted

MOST_MEASURES = 4


class RankedBid(NamedTuple):
    cell: Cell
    box: str
    """The name of the field for its quantity."""
    name: str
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
        self.plans = [
            (plan_chart(plan), plan_table(grid.tender, plan))
            for plan in item_plans(grid.tender, grid.award, only=row.item.name)
        ]
        self._won = {
            x.key(b.vendor): x for b in grid.bills for x in b.lines if x.item == self.item.name
        }
        self.ordered = sum(line.quantity for line in row.lines.values())

    @property
    def bids(self) -> list[RankedBid]:
        tender, prices = self._tender, unit_prices(self._tender)
        boxes = quantity_boxes(tender, self.item)
        vendors = {vendor.name: vendor for vendor in tender.vendors}
        places = price_decimals(prices[bid.key].price for bid in boxes.values())
        ranked = []
        # By the price offered, so that the rows stay put while quantities are typed.
        for box, bid in sorted(
            boxes.items(),
            key=lambda pair: (bool(prices[pair[1].key].barred), prices[pair[1].key].price),
        ):
            cell = self._cell(bid, prices[bid.key])
            ranked.append(
                RankedBid(
                    cell,
                    box,
                    name=bidder(bid.key),
                    price=figure(cell.price, places),
                    above_lowest=self._above_lowest(cell),
                    terms=" · ".join(_terms(tender, bid, vendors[bid.vendor])),
                    incumbent=bid.vendor == self.item.incumbent,
                )
            )
        return ranked

    def _cell(self, bid: Bid, offered: UnitPrice) -> Cell:
        line = self._won.get(bid.key)
        price = (line.goods + line.transport) / line.quantity if line else offered.price
        lowest = offered.price == self._row.lowest and not (offered.barred or offered.packaged)
        quantity = line.quantity if line else 0
        return Cell(bid.vendor, price, quantity, lowest, offered.barred, 0, offered.packaged)

    def _above_lowest(self, cell: Cell) -> str:
        lowest = self._row.lowest
        if cell.barred or not lowest or cell.price < lowest * (1 + 1e-9):
            return "lowest" * cell.lowest
        return f"+{percent(cell.price / lowest - 1)}"


def _terms(tender: Tender, bid: Bid, vendor: Vendor) -> Iterator[str]:
    """What was quoted, where that is not simply the price shown; then the bid's measures."""
    currency = tender.currency_of(vendor, bid)
    if isinstance(bid, PackageLine):
        price = f"{figure(bid.part_of.price)} {currency}".rstrip()
        yield f"its part of {price} for {quoted(bid.part_of.items)}, all or none"
        return
    yield from filter(None, [bid.description, bid.sold_as])
    if currency != tender.currency or bid.net_factor != 1 or bid.transport or bid.breaks:
        per = f" for {figure(bid.per)}" if bid.per != 1 else ""
        yield f"quoted {figure(bid.price)} {currency}".rstrip() + per
    yield from (f"{figure(step.price)} from {figure(step.start)}" for step in bid.breaks)
    for words, amount in (
        ("with {}% tax", bid.tax),
        ("less {}%" if bid.discount > 0 else "plus {}%", abs(bid.discount)),
        ("one-time charge {}", bid.fixed_cost),
        ("transport {}", bid.transport),
        ("at least {}", bid.min_quantity),
        ("at most {}", bid.max_quantity),
        ("packs of {}", bid.pack),
    ):
        if amount:
            yield words.format(figure(amount))
    own, vendors = tender.marked_bid(bid).values, tender.marked_vendor(vendor).values
    for name, value in list((own | vendors | own).items())[:MOST_MEASURES]:
        yield f"{name} {figure(value)}"
