"""The tables of a vendor's letter and order, in its own codes, words, packs and prices.

A column that no row needs is left out, so a plain bid gets a plain table.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from negotiation.display.bid_tables import item_words
from negotiation.display.table import CURRENCY, UNIT, Column, Places, Table, in_currency
from negotiation.objectives.words import exact
from negotiation.reports.vendors.league import League
from negotiation.reports.vendors.purchase import Bill, OrderLine, means_note
from solver.problem import Bid, Item

PER = Column("Per", follows_figure=True)
AMOUNT = Column("Amount", "money")
Field = tuple[Column, Callable[[OrderLine], Any]]


class LostRow(NamedTuple):
    words: str
    rank: str
    price: float
    per: str
    currency: str
    note: str


def vendors_words(bid: Bid, item: Item) -> str:
    """The line as the vendor quoted it. Ours stands in for a description that it did not give."""
    description = " ".join(bid.description.split()) or item_words(item)
    words = " · ".join(filter(None, [bid.code, description]))
    return f"{words} ({bid.label})" if bid.label and bid.label not in words else words


def per_words(bid: Bid, item: Item) -> str:
    """What the price is for: "15 kg", or "kg"."""
    if bid.per == 1:
        return item.unit or "unit"
    unit = "" if item.unit.casefold() in ("each", "ea") else item.unit
    return f"{exact(bid.per)} {unit}".rstrip()


def bill_table(bill: Bill, league: League | None = None) -> Table:
    """With a `league` it is for the letter. Without, it is the order's, and names our items."""
    lines = bill.lines
    fields = _fields(lines, league)
    blanks = [None] * (len(fields) - 1)
    rows: list[list[Any]] = [
        [
            *(read(row.line) for _, read in fields),
            None if row.line.bid.package else row.amount,
            row.currency,
        ]
        for row in bill.rows
        if row.line
    ]
    strong: Places = set()
    for currency, total in bill.totals.items():
        rows += [
            [row.words, *blanks, row.amount, currency]
            for row in bill.rows
            if row.currency == currency and row.amount and not row.line
        ]
        strong.add((len(rows), None))
        rows.append(["Total", *blanks, total, currency])
    columns = [*(column for column, _ in fields), AMOUNT, CURRENCY]
    return _tidied(Table("Awarded to you", columns, rows, _note(lines), strong))


def _fields(lines: Sequence[OrderLine], league: League | None) -> list[Field]:
    """The columns of a line. To add one to every letter and order, add it here."""
    says_per = any(line.bid.per != 1 for line in lines)

    def per(line: OrderLine) -> str:
        if line.bid.package:
            return ""
        return per_words(line.bid, line.item) if says_per else ""

    def words(line: OrderLine) -> str:
        package = f" (in the package “{line.bid.package}”)" if line.bid.package else ""
        return vendors_words(line.bid, line.item) + package

    second: Field = (Column("Our item"), lambda x: x.item.name if x.bid.description else "")
    if league is not None:
        second = (Column(league.heading), lambda line: league.words(line.bid.key))
    return [
        (Column("Item"), words),
        second,
        (Column("Delivery in"), lambda line: line.bid.period),
        (Column("Quantity", "exact"), lambda line: round(line.quantity, 6)),
        (UNIT, lambda line: line.item.unit),
        (Column("Sold as"), lambda x: "" if x.bid.sold_as == x.item.unit else x.bid.sold_as),
        (Column("Packs", "exact"), lambda line: line.packs and round(line.packs, 2)),
        (Column("Price", "quote"), lambda line: line.shown_price),
        (PER, per),
        (Column("Tax in price %", "exact"), lambda line: line.bid.tax or None),
        (Column("Discount %", "exact"), lambda line: line.bid.discount or None),
        (Column("Transport", "quote"), lambda line: line.bid.transport or None),
    ]


def _note(lines: Sequence[OrderLine]) -> str:
    bids = [line.bid for line in lines if not line.bid.package]
    if not bids:
        return ""
    per = "" if any(bid.per != 1 for bid in bids) else " per unit,"
    note = f"Prices are{per} as you quoted them for these quantities.{means_note(lines)}"
    if any(bid.tax for bid in bids):
        note += " The tax that a price includes is taken out of its amount."
    if any(bid.discount < 0 for bid in bids):
        note += " A discount below zero is a surcharge."
    if any(bid.transport for bid in bids):
        note += " Transport is per unit."
    if any(line.packs and line.packs % 1 for line in lines):
        note += " Part of a pack is counted pro rata."
    return note


def lost_table(rows: Sequence[LostRow], league: League) -> Table:
    columns = [Column("Item"), Column(league.heading), Column("Your price", "quote"), PER]
    columns += [CURRENCY, Column("Reason")]
    return _tidied(Table("Not awarded to you", columns, rows))


def _tidied(table: Table) -> Table:
    """Where all the rows are in one currency, it moves up into the headings."""
    at = table.columns.index(CURRENCY)
    currency, *others = {row[at] for row in table.rows}
    if not others:
        columns = [
            in_currency(c.title, currency, c.kind) if c.kind in ("quote", "money") else c
            for c in table.columns
        ]
        table = replace(table, columns=columns).only([c for c in range(len(columns)) if c != at])
    return table.without_blanks()
