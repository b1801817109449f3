"""The part of a grid that is on the screen. Only that part is ever formatted."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import floor, log10
from typing import NamedTuple

from django.core.paginator import Paginator
from django.utils.html import escape
from django.utils.safestring import SafeString

from negotiation.display.award_grid import Cell, Grid, Row, totals_of
from negotiation.display.shifts import money, rough
from solver.award.worth import Invoice
from solver.problem import Tender
from solver.problem.caching import once_each
from solver.text.numbers import figure
from solver.text.words import listed

CELLS_A_PAGE = 1800
FEWEST_ROWS, MOST_ROWS = 10, 100
MOST_COLUMNS = 120
"""With more vendors than this, a page shows the winners and those with the most to offer on it."""
WINNERS_IN_SIGHT = 6
"""With more winners than this, their columns run off the screen, so each row names its own."""
_SHOWN: dict[str, Callable[[Row], object]] = {
    "moved": lambda row: row.changes,
    "premium": lambda row: (row.premium or 0) > 0,
    "split": lambda row: len(row.lines) > 1,
    "dearer": lambda row: (row.saving or 0) < 0,
}
_LARGEST_FIRST: dict[str, Callable[[Row], float]] = {
    "value": lambda row: -row.value,
    "premium": lambda row: -(row.premium or 0),
    "saving": lambda row: -(row.saving or 0),
}


@dataclass(frozen=True)
class Filters:
    find: str = ""
    group: str = ""
    show: str = ""
    sort: str = ""
    page: str = ""

    @property
    def narrow(self) -> bool:
        return bool(self.find or self.group or self.show in _SHOWN)

    def apply(self, rows: list[Row]) -> list[Row]:
        if self.group:
            rows = [row for row in rows if self.group in row.item.groups]
        if self.show in _SHOWN:
            rows = list(filter(_SHOWN[self.show], rows))
        for word in self.find.casefold().split():
            rows = [row for row in rows if word in _searched(row)]
        return sorted(rows, key=_LARGEST_FIRST[self.sort]) if self.sort in _LARGEST_FIRST else rows


def _searched(row: Row) -> str:
    return " ".join([row.item.name, row.item.description, *row.lines]).casefold()


def price_decimals(prices: Iterable[float]) -> int:
    """Cents, and more where the prices have them, up to four significant digits of the lowest."""
    prices = [price for price in prices if price > 0]
    if not prices or min(prices) >= 10_000:
        return 0
    most = max(2, 3 - floor(log10(min(prices))))
    exact = (n for n in range(2, most) if all(abs(round(p, n) - p) < p * 1e-9 for p in prices))
    return next(exact, most)


def money_or_blank(amount: float | None, among: float = 0) -> str:
    return "" if amount is None else money(amount, among=among)


def _adjustments(bills: Sequence[Invoice]) -> str:
    """What makes the spend differ from the sum of the lines."""
    used = {
        "rebates": any(bill.rebate for bill in bills),
        "fixed costs": any(bill.fixed_cost for bill in bills),
        "stock": any(bill.holding for bill in bills),
    }
    return listed(name for name, is_used in used.items() if is_used)


@once_each
def _price_terms(tender: Tender) -> str:
    """What makes a unit price differ from the quoted one."""
    used = {
        "discounts": any(bid.discount for bid in tender.bids),
        "breaks": any(bid.breaks for bid in tender.bids),
        "transport": any(bid.transport for bid in tender.bids),
    }
    return listed(name for name, is_used in used.items() if is_used)


class Line(NamedTuple):
    row: Row
    number: str
    demand: str
    saving: str
    premium: str
    value: str
    winners: str
    paid: str
    cells: SafeString


class VendorHeading(NamedTuple):
    vendor: str
    value: str
    """Of its lines among the chosen items."""
    spend: str
    moved: str


class Sheet:
    def __init__(self, grid: Grid, filters: Filters) -> None:
        self._grid, rows = grid, filters.apply(grid.rows)
        columns = min(len(grid.vendors), MOST_COLUMNS)
        size = min(max(CELLS_A_PAGE // columns // 10 * 10, FEWEST_ROWS), MOST_ROWS)
        self.page = Paginator(rows, size).get_page(filters.page)
        self._totals = totals_of(rows) if filters.narrow else grid.totals
        self._vendors = self._chosen_vendors()
        self.vendors_left_out = len(grid.vendors) - len(self._vendors)
        self.has_baseline = grid.totals.saving is not None
        self.narrowed, self.names_winners = filters.narrow, len(grid.bills) > WINNERS_IN_SIGHT
        self.adjustments = "" if filters.narrow else _adjustments(grid.bills)
        self.price_terms = _price_terms(grid.tender)
        self.has_barred = any(offer.barred for row in self.page for offer in row.offers.values())
        self.value, self.premium = (
            self._money(self._totals.value),
            self._money(self._totals.premium),
        )
        self.saving, self.loses = self._money(self._totals.saving), (self._totals.saving or 0) < 0

    def _money(self, amount: float | None) -> str:
        return money_or_blank(amount, among=self._grid.totals.value)

    def _chosen_vendors(self) -> list[str]:
        vendors = self._grid.vendors
        if len(vendors) <= MOST_COLUMNS:
            return vendors
        chosen = {vendor for row in self.page for vendor in row.lines | row.changes}
        rivals = (
            (offer.price / (row.lowest or 1), vendor)
            for row in self.page
            for vendor, offer in row.offers.items()
        )
        for _, vendor in sorted(rivals):
            if len(chosen) >= MOST_COLUMNS:
                break
            chosen.add(vendor)
        return [vendor for vendor in vendors if vendor in chosen]

    @property
    def columns(self) -> list[VendorHeading]:
        shifts, won = self._grid.shifts, self._totals.by_vendor
        spend = {bill.vendor: bill.total for bill in self._grid.bills}
        moved = {}
        if shifts:
            moved = dict.fromkeys(shifts.came_in, "new") | dict.fromkeys(shifts.dropped_out, "out")
        return [
            VendorHeading(v, self._money(won.get(v)), self._money(spend.get(v)), moved.get(v, ""))
            for v in self._vendors
        ]

    @property
    def lines(self) -> list[Line]:
        return list(map(self._line, self.page))

    def _line(self, row: Row) -> Line:
        places = price_decimals(offer.price for offer in row.offers.values())
        ordered = sum(line.quantity for line in row.lines.values())
        return Line(
            row,
            number=str(row.number),
            winners=", ".join(row.lines),
            paid=f"at {figure(row.value / ordered, places)}" if ordered else "",
            demand=f"{figure(row.item.demand)} {row.item.unit}".rstrip(),
            saving=self._money(row.saving),
            premium=self._money(row.premium or None),
            value=self._money(row.value),
            cells=SafeString("".join(_cell(row.cell(v), places, row) for v in self._vendors)),
        )


def _cell(cell: Cell | None, places: int, row: Row) -> str:
    """Written here, because a template is too slow for the 1,800 of them on a page."""
    if cell is None:
        return "<td></td>"
    price = f"{cell.price:,.{places}f}"
    if cell.barred:
        price = f'<s title="{escape(cell.barred)}">{price}</s><i> cannot win</i>'
    elif cell.lowest:
        price = f"<mark>{price}</mark><i> lowest</i>"
    elif cell.packaged:
        price = f'<span title="Its part of a package">({price})</span><i> in a package</i>'
    if not (cell.quantity or cell.change):
        return f"<td>{price}</td>"
    vendor = f'<span class="who">{escape(cell.vendor)}</span>'
    if not cell.quantity:
        return f'<td class="lost">{vendor} {price} <small>had it</small></td>'
    whole = cell.quantity == row.item.demand and len(row.lines) == 1
    part = "<i>all</i>" if whole else rough(cell.quantity)
    if cell.change == cell.quantity:
        part += " <em>new</em>"
    elif cell.change:
        part += f" <em>{'+' if cell.change > 0 else '−'}{rough(abs(cell.change))}</em>"
    return f'<td class="won">{vendor} <b>{price}</b> <small><i>wins </i>{part}</small></td>'
