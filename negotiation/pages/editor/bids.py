"""One item's bids at a time, the prices of its neighbours, and the exchange rates."""

from collections import defaultdict
from dataclasses import dataclass, replace

from django.core.paginator import Paginator

from negotiation.display.bid_tables import price_grid
from negotiation.display.table import Table
from negotiation.pages.editor.boxes import ROWS_A_PAGE, Box, Line, Options, box_of, line_of
from negotiation.pages.editor.grid import Grid, caption, columns_in_use, matching
from solver.files.assembly import assemble
from solver.files.editing import bid_address
from solver.files.entries import number_or_none, read_cell
from solver.files.tables import Row, Tables, column_of, is_blank
from solver.problem import Bid
from solver.text.numbers import figure, percent

_ITEMS_COMPARED = 10
_ITEMS_LISTED = 60
_PRICE_TERMS = ("transport", "discount", "per", "tax")


@dataclass(frozen=True)
class BidLine(Line):
    currency: str
    """The one that it is quoted in, if either the bid or the vendor names one."""
    cost: str
    standing: str
    """Its unit cost against the lowest, or that it is excluded."""
    exists: bool


class ItemChoice:
    """The item that the page is about: the one asked for, else the first that the search finds."""

    def __init__(self, items: list[Row], wanted: str | None, search: str) -> None:
        self._found = matching(items, search) or items
        self._at = next((n for n, row in enumerate(self._found) if row["id"] == wanted), 0)
        self.row = self._found[self._at]
        self.number = items.index(self.row)
        self.searchable = len(items) > _ITEMS_LISTED
        self.before = self._found[self._at - 1]["id"] if self._at else None
        self.after = self._found[self._at + 1]["id"] if self._at + 1 < len(self._found) else None

    @property
    def options(self) -> Options:
        first = max(min(self._at - _ITEMS_LISTED // 2, len(self._found) - _ITEMS_LISTED), 0)
        return [(row["id"], caption(row)) for row in self._found[first : first + _ITEMS_LISTED]]


def bid_grid(tables: Tables, item: Row, page_number: str | None) -> Grid:
    """A line for each vendor, whether or not it bids, and one for each further bid of its."""
    bids = [bid for bid in tables.rows["bids"] if bid.get("item") == item.get("name")]
    columns, hidden = columns_in_use(tables, "bids", bids)
    # A vendor's first bid has no id of its own, and has its line even while it does not exist.
    own: dict[str | None, dict[str, Row]] = defaultdict(lambda: {"": {}})
    for bid in bids:
        own[bid.get("vendor")][bid.get("id", "")] = bid
    costs = [
        _unit_cost(tables, bid, vendor)
        for vendor in tables.rows["vendors"]
        for bid in own[vendor.get("name")].values()
    ]
    lowest = min((cost for cost in costs if cost is not None), default=0)
    page = Paginator(tables.rows["vendors"], ROWS_A_PAGE).get_page(page_number)
    lines: list[Line] = []
    for vendor in page:
        for number, bid in enumerate(own[vendor.get("name")].values(), 1):
            name = f"{vendor.get('name')}, bid {number}" if number > 1 else vendor.get("name")
            row = bid | {"vendor": name, "id": bid_address(vendor["id"], item["id"], bid)}
            line, cost = line_of(tables, "bids", row, columns), _unit_cost(tables, bid, vendor)
            lines.append(
                BidLine(
                    **vars(line),
                    currency=bid.get("currency") or vendor.get("currency") or "",
                    cost="" if cost is None else figure(cost),
                    standing="excluded" if bid.get("excluded") else _standing(cost, lowest),
                    exists=bool(bid),
                )
            )
    return Grid("bids", columns, hidden, page, lines)


def _unit_cost(tables: Tables, bid: Row, vendor: Row) -> float | None:
    """As `Tender.net_bid`, but from the cells, so that it shows while others are incomplete."""
    own = tables.rows["tender"][0].get("currency")
    rates = {row.get("currency"): row.get("rate") for row in tables.rows["rates"]} | {own: 1}
    rate = number_or_none(rates.get(bid.get("currency") or vendor.get("currency") or own))
    price = number_or_none(bid.get("price"))
    terms = {key: bid[key] for key in _PRICE_TERMS if not is_blank(bid.get(key))}
    if bid.get("excluded") or not rate or price is None:
        return None
    try:
        values = {key: read_cell(cell, column_of("bids", key)) for key, cell in terms.items()}
        quoted = Bid(vendor="?", item="?", price=price, **values)
    except ValueError:
        return None
    return rate * (price * quoted.net_factor + quoted.transport)


def _standing(cost: float | None, lowest: float) -> str:
    if cost == lowest:
        return "lowest"
    return f"+{percent(cost / lowest - 1)}" if cost and lowest else ""


def comparison(tables: Tables, item_number: int) -> Table | None:
    """From a tender of these few items alone, which is quick however many others there are."""
    first, rows = item_number - item_number % _ITEMS_COMPARED, tables.rows
    if len(rows["items"]) < 2:
        return None
    items = rows["items"][first : first + _ITEMS_COMPARED]
    names = {item.get("name") for item in items}
    subjects = names | {item.get("lot") for item in items}
    scored = {criterion.get("objective") for criterion in rows["criteria"]}
    excerpt = rows | {
        "items": items,
        "bids": [bid for bid in rows["bids"] if bid.get("item") in names],
        "shares": [],
        "limits": [],
        "rebates": [],
        "packages": [],
        "marks": [mark for mark in rows["marks"] if mark.get("item") in (None, "", *subjects)],
        "objectives": [row for row in rows["objectives"] if row.get("name") in scored]
        or [{"name": "spend", "kind": "spend"}],
    }
    tender = assemble(tables.model_copy(update={"rows": excerpt})).tender
    return price_grid(tender, tender.items) if tender else None


def rate_boxes(tables: Tables) -> list[tuple[str, Box]]:
    """Each currency with the box for its rate."""
    own = tables.rows["tender"][0].get("currency") or "in the tender's currency"
    rate = column_of("rates", "rate")
    codes = ((str(row.get("currency") or "?"), row) for row in tables.rows["rates"])
    return [
        (code, replace(box_of(tables, "rates", row, rate, code), unit=own)) for code, row in codes
    ]
