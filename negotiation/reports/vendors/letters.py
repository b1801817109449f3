"""A draft letter to each vendor that bid: its award, or our regret.

A letter is made of the vendor's own bids and their ranks. Baselines, the buyer's reasons and
whatever the players said stay out, since any of them may give another vendor's price away.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from negotiation.display.bid_tables import Rank, item_words, ranks
from negotiation.display.table import CURRENCY, UNIT, Column, Places, Table, in_currency
from negotiation.objectives.words import exact
from negotiation.reports.blocks import Block, Heading, Text
from negotiation.reports.vendors.purchase import OrderLine, Purchase, means_note
from solver.award.worth import Invoice
from solver.problem import Bid, Item, Tender, Vendor
from solver.problem.tender import BidKey
from solver.text.numbers import counted, figure

_RANK = (
    "Rank is by price per unit, after discounts and breaks and with transport, among the bids "
    "that were considered for that item; 1 is the lowest."
)


@dataclass(frozen=True)
class Addressee:
    """All that one vendor is told."""

    vendor: Vendor
    tender: Tender
    lines: Sequence[OrderLine]
    bill: Invoice | None
    lost: Sequence[tuple[Bid, Item]]
    ranks: dict[BidKey, Rank]

    @property
    def subject(self) -> str:
        return (
            f"{'Notice of award' if self.lines else 'The outcome of your bid'}: {self.tender.name}"
        )

    def body(self) -> Iterator[Block]:
        thanks = f"Thank you for your bid in our tender “{self.tender.name}”."
        if self.lines:
            items = counted(len(self.lines), "item")
            yield Text(
                f"{thanks} We are pleased to tell you that we intend to order {items} from you."
            )
            yield Heading("Awarded to you")
            yield self._awarded()
        else:
            yield Text(
                f"{thanks} We regret that we will not be ordering from you on this occasion."
            )
        if self.lost:
            yield Heading("Not awarded to you" if self.lines else "Your bid")
            yield self._lost()
        yield Text(f"{_RANK} The decision weighed the tender as a whole, not each price alone.")
        if self.lines:
            yield Text(
                "This notice is not a purchase order. Please confirm that your prices and terms "
                "still stand, and our order will follow."
            )
        else:
            yield Text(
                "We value the work that went into your bid, and hope to hear from you again."
            )

    def _rank(self, bid: Bid) -> str:
        return str(self.ranks.get(bid.key, ""))

    def _awarded(self) -> Table:
        columns = [Column("Item"), Column("Rank"), Column("Quantity", "quantity"), UNIT]
        columns += [Column("Price", "quote"), Column("Discount %", "number")]
        columns += [Column("Transport", "quote"), Column("Amount", "money"), CURRENCY]
        rows: list[list[object]] = [
            [
                item_words(line.item),
                self._rank(line.bid),
                exact(round(line.quantity, 6)),  # So that the vendor can multiply it out.
                line.item.unit,
                line.shown_price,
                line.bid.discount or None,
                line.bid.transport or None,
                line.amount,
                line.currency,
            ]
            for line in self.lines
        ]
        rows += [[words, *[None] * 6, amount, currency] for words, amount, currency in self._sums()]
        totals = range(len(self.lines), len(rows))
        note = "Prices are per unit, as you quoted them for these quantities."
        note += means_note(self.lines)
        strong: Places = {(r, None) for r in totals if rows[r][0] == "Total"}
        return _tidied(Table("", columns, rows, note, strong))

    def _sums(self) -> Iterator[tuple[str, float, str]]:
        """In each currency that the vendor quoted: its rebate, its fixed cost and the total."""
        rebate = self.bill.rebate / self.bill.goods if self.bill and self.bill.rebate else 0
        own = self.tender.currency_of(self.vendor)
        currencies = [line.currency for line in self.lines] + [own] * bool(self.vendor.fixed_cost)
        for currency in dict.fromkeys(currencies):
            lines = [line for line in self.lines if line.currency == currency]
            off = rebate * sum(line.quantity * line.net_price for line in lines)
            fixed = self.vendor.fixed_cost if currency == own else 0
            if off:
                yield f"Rebate of {figure(100 * rebate)}%", -off, currency
            if fixed:
                yield "Fixed cost", fixed, currency
            yield "Total", sum(line.amount for line in lines) - off + fixed, currency

    def _lost(self) -> Table:
        columns = [Column("Item"), Column("Rank"), Column("Your price", "quote")]
        columns += [CURRENCY, Column("Note")]
        rows = [
            [
                item_words(item),
                self._rank(bid),
                bid.price,
                self.tender.currency_of(self.vendor, bid),
                "Item withdrawn" if item.excluded else "Not considered" * (not self._rank(bid)),
            ]
            for bid, item in self.lost
        ]
        return _tidied(Table("", columns, rows))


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


def addressees(purchase: Purchase) -> list[Addressee]:
    tender, ranked = purchase.tender, ranks(purchase.tender)
    items = {item.name: item for item in tender.items}
    bills = {bill.vendor: bill for bill in purchase.bills}
    lines, lost = defaultdict(list), defaultdict(list)
    for line in purchase.lines:
        lines[line.vendor.name].append(line)
    for bid in tender.bids:
        if bid.key not in purchase.won:
            lost[bid.vendor].append((bid, items[bid.item]))
    return [
        Addressee(v, tender, lines[v.name], bills.get(v.name), lost[v.name], ranked)
        for v in tender.vendors
        if lines[v.name] or lost[v.name]
    ]
