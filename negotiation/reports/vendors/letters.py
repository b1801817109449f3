"""What each vendor that bid is sent: a letter of award or of regret, and an order if it won.

Both are made of the vendor's own bids, their ranks and the reasons why they lost. Other vendors,
baselines, the buyer's notes and whatever the players said stay out.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from negotiation.display.table import Column, Table
from negotiation.reports.blocks import Block, Facts, Heading, Letter, Text, day
from negotiation.reports.vendors import tables
from negotiation.reports.vendors.league import League, league_of
from negotiation.reports.vendors.purchase import Bill, OrderLine, Purchase
from negotiation.reports.vendors.reasons import PRICE, Reason, reasons_of
from negotiation.stationery import Stationery, VendorDetails
from solver.problem import Bid, Item, Vendor
from solver.problem.periods import periods_of
from solver.text.numbers import counted

MOST_ROWS_WITHOUT_ANNEX = 12
"""With more, a winner's lost bids would push the signature off the first page."""
_TAX = {
    "excluded": "Amounts exclude tax, which is added where it is due.",
    "included": "Amounts include tax.",
    "none": "No tax is charged.",
}
_QUANTITIES = {
    "firm": "Firm.",
    "estimates": "Estimates, not a commitment. We will call off what we need at these prices.",
}


@dataclass(frozen=True)
class Dispatch:
    """What all the letters and orders of one agreement have in common."""

    sender: str
    agreed_at: datetime
    stationery: Stationery = field(default_factory=Stationery)
    reopenings: int = 0
    """How many earlier agreements this one replaces."""


class Explanation(NamedTuple):
    """One reason, for all the vendor's bids that lost for it."""

    reason: Reason
    bids: list[Bid]

    @property
    def key(self) -> str:
        """The buyer's own words are kept under this, and so lapse if a new award changes it."""
        facts = repr([self.reason.text, sorted(bid.key for bid in self.bids)])
        return hashlib.sha256(facts.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Addressee:
    """All that one vendor is told."""

    purchase: Purchase
    vendor: Vendor
    number: int
    """The vendor's place in the tender, from 1."""
    lost: Sequence[tuple[Bid, Item]]

    @property
    def bill(self) -> Bill | None:
        return self.purchase.bill_of.get(self.vendor.name)

    @property
    def lines(self) -> list[OrderLine]:
        return self.bill.lines if self.bill else []

    @property
    def subject(self) -> str:
        return self._subject(self.purchase.tender.name)

    def _subject(self, title: str) -> str:
        return f"{'Notice of award' if self.bill else 'The outcome of your bid'}: {title}"

    def _title(self, stationery: Stationery) -> str:
        return stationery.contract.title or self.purchase.tender.name

    @cached_property
    def explanations(self) -> list[Explanation]:
        reasons, alike = reasons_of(self.purchase), defaultdict(list)
        for bid, _ in self.lost:
            alike[reasons[bid.key]].append(bid)
        found = [Explanation(reason, bids) for reason, bids in alike.items()]
        return sorted(found, key=lambda explanation: -len(explanation.bids))

    def order_number(self, dispatch: Dispatch) -> str:
        reference = dispatch.stationery.contract.reference
        number = f"{reference}/{self.number}" if reference else str(self.number)
        return f"{number} rev. {dispatch.reopenings + 1}" if dispatch.reopenings else number

    def letter(self, dispatch: Dispatch) -> Letter:
        stationery = dispatch.stationery
        details = stationery.details_of(self.vendor)
        subject = self._subject(self._title(stationery))
        letter = self._on_paper(dispatch, subject, list(self.body(stationery)))
        if self._has_annex:
            letter = letter._replace(annex=list(self._not_awarded(details)))
        if not details.attention:
            return letter
        return letter._replace(greeting=f"Dear {details.attention},", farewell="Yours sincerely,")

    def order(self, dispatch: Dispatch) -> Letter:
        assert self.bill, "only a winner gets an order"
        body: list[Block] = [
            Facts.known(
                ("For", self._title(dispatch.stationery)), *self._terms(dispatch.stationery)
            ),
            tables.bill_table(self.bill),
            Text("Please give the order's number on every delivery note and invoice."),
        ]
        is_estimate = dispatch.stationery.contract.quantities == "estimates"
        title = f"{'Blanket' if is_estimate else 'Purchase'} order {self.order_number(dispatch)}"
        order = self._on_paper(dispatch, title, body)
        return order._replace(greeting="", farewell="Authorised by")

    def _on_paper(self, dispatch: Dispatch, subject: str, body: list[Block]) -> Letter:
        stationery = dispatch.stationery
        details = stationery.details_of(self.vendor)
        address = [details.attention, self.vendor.name, *details.address.splitlines()]
        return Letter(
            address=[line for line in address if line.strip()],
            date=day(dispatch.agreed_at),
            subject=subject,
            body=body,
            sender=stationery.contract.signer or dispatch.sender,
            letterhead=stationery.letterhead,
            references=Facts.known(
                ("Our reference", stationery.contract.reference),
                ("Your quote", details.quote_reference),
                ("Vendor number", self.vendor.code),
            ),
        )

    def body(self, stationery: Stationery | None = None) -> Iterator[Block]:
        stationery = stationery or Stationery()
        wording, bill = stationery.wording, self.bill
        yield from self._paragraphs(
            stationery, wording.award_opening if bill else wording.regret_opening
        )
        if bill:
            yield Heading("Awarded to you")
            table = tables.bill_table(bill, self._league)
            explains_rank = not self.lost or self._has_annex
            yield self._with_rank_note(table) if explains_rank else table
            yield Facts.known(*self._terms(stationery))
        if self._has_annex:
            yield Text("The annex lists the bids that we did not accept, and says why.")
        elif self.lost:
            yield from self._not_awarded(stationery.details_of(self.vendor))
        yield from self._paragraphs(
            stationery, wording.award_closing if bill else wording.regret_closing
        )

    @property
    def _has_annex(self) -> bool:
        rows = len(self.lines) + len(self.lost)
        return bool(self.bill and self.lost) and rows > MOST_ROWS_WITHOUT_ANNEX

    def _not_awarded(self, details: VendorDetails) -> Iterator[Block]:
        title = "Not awarded to you" if self.bill else "Your bid"
        yield Heading(f"Annex: {title.lower()}" if self._has_annex else title)
        yield self._with_rank_note(tables.lost_table(list(self._lost_rows()), self._league))
        for explanation in self.explanations:
            reason = explanation.reason
            yield Text(details.reasons.get(explanation.key, reason.text), label=f"{reason.label}.")

    @property
    def _league(self) -> League:
        return league_of(self.purchase.tender)

    def _with_rank_note(self, table: Table) -> Table:
        if Column(self._league.heading) not in table.columns:
            return table
        return replace(table, note=f"{table.note} {self._league.note}".strip())

    def _paragraphs(self, stationery: Stationery, words: str) -> Iterator[Text]:
        filled = words.replace("{tender}", self._title(stationery))
        return (Text(paragraph.strip()) for paragraph in filled.split("\n\n") if paragraph.strip())

    def _terms(self, stationery: Stationery) -> list[tuple[str, str]]:
        """Where the bids say what tax they hold, the amounts are without it whatever was chosen."""
        contract = stationery.contract
        tax = "excluded" if any(line.bid.tax for line in self.lines) else contract.tax
        return [
            ("Contract period", contract.period),
            ("Quantities", _QUANTITIES.get(contract.quantities, "")),
            ("Tax", _TAX.get(tax, "")),
            ("Delivery", contract.delivery),
            ("Payment", contract.payment),
        ]

    def _lost_rows(self) -> Iterator[tables.LostRow]:
        """A package has one row, at its one price."""
        tender, reasons = self.purchase.tender, reasons_of(self.purchase)
        packages = {p.label: p for p in tender.packages if p.vendor == self.vendor.name}
        says_per = any(bid.per != 1 for bid, _ in self.lost)
        # Where every ranked bid lost on price, the ranks say so, and no row need repeat it.
        ranked = (bid for bid, _ in self.lost if bid.key in self._league.ranks)
        only_price = all(reasons[bid.key] == PRICE for bid in ranked)
        for bid, item in self.lost:
            currency, reason = tender.currency_of(self.vendor, bid), reasons[bid.key]
            label = "" if only_price and reason == PRICE else reason.label
            if not bid.package:
                rank = self._league.words(bid.key)
                per = tables.per_words(bid, item) if says_per else ""
                words = tables.vendors_words(bid, item)
                yield tables.LostRow(words, rank, bid.price, per, currency, label)
            elif package := packages.pop(bid.package, None):
                words = f"Package “{package.label}”, {counted(len(package.items), 'item')}"
                yield tables.LostRow(words, "", package.price, "", currency, label)


def _lost_bids(purchase: Purchase) -> list[Bid]:
    """Over periods, a bid is lost if it won in none, and stands at its lowest price."""
    lost = [bid for bid, _ in purchase.tender.offers() if bid.key not in purchase.won]
    if not periods_of(purchase.tender):
        return lost
    won, lowest = {key[:3] for key in purchase.won}, dict[tuple[str, ...], Bid]()
    for bid in (bid for bid in lost if bid.key[:3] not in won):
        if bid.key[:3] not in lowest or bid.price < lowest[bid.key[:3]].price:
            lowest[bid.key[:3]] = bid
    return list(lowest.values())


def addressees(purchase: Purchase) -> list[Addressee]:
    tender, lost = purchase.tender, defaultdict(list)
    items = {item.name: item for item in tender.items}
    for bid in _lost_bids(purchase):
        lost[bid.vendor].append((bid, items[bid.item]))
    return [
        Addressee(purchase, vendor, number, lost[vendor.name])
        for number, vendor in enumerate(tender.vendors, 1)
        if vendor.name in purchase.bill_of or lost[vendor.name]
    ]
