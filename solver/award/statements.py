"""What each vendor is owed under an award, term by term, and how its offers fared."""

from collections.abc import Iterator
from math import fsum
from typing import Literal, NamedTuple

from solver.award import Award
from solver.award.worth import Invoice, InvoiceLine, Progress, invoices, order_costs, progress
from solver.problem import Bid, Package, Tender, Vendor
from solver.problem.offers import Offer, bundle_noun, bundles_in, offer_words, offers_of
from solver.text.numbers import counted, figure

NEARLY = 0.8
"""An offer is nearly earned from this share of its threshold, or when one item is lacking."""

TermKind = Literal["package", "bid_cost", "fixed_cost", "order_cost", "rebate", "waiver"]


class Line(NamedTuple):
    bid: Bid
    """As quoted. For an item of a package, its `PackageLine`."""
    billed: InvoiceLine
    amount: float
    """Goods and transport. 0 for an item of a package, whose price is a term."""


class Term(NamedTuple):
    """An amount that belongs to no one line's price. What comes off is negative."""

    kind: TermKind
    words: str
    amount: float
    currency: str
    quoted_amount: float
    """The amount in `currency`, in which the vendor stated the term."""


class NearMiss(NamedTuple):
    words: str
    lacking: str
    """Like “1 item” or “420 GBP of goods”."""
    worth: float
    """How much more would have come off: at the threshold, or on the goods that it has won."""


class Statement(NamedTuple):
    """Amounts are in the tender's currency, not rounded. Lines and terms add up to `total`."""

    vendor: Vendor
    """As quoted."""
    lines: list[Line]
    terms: list[Term]
    near_misses: list[NearMiss]
    total: float

    @property
    def earned(self) -> list[Term]:
        """The conditional offers that the award takes up."""
        return [term for term in self.terms if term.kind in ("package", "rebate", "waiver")]


def statements(tender: Tender, award: Award) -> list[Statement]:
    """One for each vendor that gets an order, in the tender's order."""
    quoted = {bid.key: bid for bid, _ in tender.offers()}
    vendors = {vendor.name: vendor for vendor in tender.vendors}
    packages = {package.key: package for package in tender.packages}
    found = []
    for bill in invoices(tender, award):
        vendor = vendors[bill.vendor]
        lines = [
            Line(quoted[x.key(vendor.name)], x, 0 if x.package else x.goods + x.transport)
            for x in bill.lines
        ]
        labels = dict.fromkeys(line.package for line in bill.lines if line.package)
        terms = [_package(tender, vendor, packages[vendor.name, x], bill) for x in labels]
        terms += _fixed_costs(tender, vendor, lines)
        for period, cost in order_costs(tender, vendor.name, bill.lines).items():
            if cost:
                terms.append(
                    _term(tender, vendor, "order_cost", f"Order cost for “{period}”", cost)
                )
        near_misses: list[NearMiss] = []
        for offer in offers_of(tender)[vendor.name]:
            standing = progress(tender, offer, bill.lines)
            if standing.threshold and standing.earned:
                words = offer_words(tender, offer, standing.threshold, vendor)
                terms.append(_term(tender, vendor, offer.kind, words, -standing.earned))
            near_misses += _near_miss(tender, vendor, offer, standing)
        found.append(Statement(vendor, lines, terms, near_misses, bill.total))
    return found


def _term(tender: Tender, vendor: Vendor, kind: TermKind, words: str, amount: float) -> Term:
    currency = tender.currency_of(vendor)
    return Term(kind, words, amount, currency, amount / tender.rate(currency))


def _package(tender: Tender, vendor: Vendor, package: Package, bill: Invoice) -> Term:
    """From its lines, so that the sum holds even where an award made by hand breaks it up."""
    amount = fsum(line.goods for line in bill.lines if line.package == package.label)
    words = f"Package “{package.label}”, {counted(len(package.items), 'item')}"
    return _term(tender, vendor, "package", words, float(f"{amount:.13g}"))


def _fixed_costs(tender: Tender, vendor: Vendor, lines: list[Line]) -> Iterator[Term]:
    for bid, billed, _ in lines:
        if billed.fixed_cost:
            words, currency = f"One-time charge for “{bid.item}”", tender.currency_of(vendor, bid)
            yield Term("bid_cost", words, billed.fixed_cost, currency, bid.fixed_cost)
    if vendor.fixed_cost:
        net = tender.net_vendor(vendor).fixed_cost
        yield Term("fixed_cost", "Fixed cost", net, tender.currency_of(vendor), vendor.fixed_cost)


def _near_miss(
    tender: Tender, vendor: Vendor, offer: Offer, standing: Progress
) -> Iterator[NearMiss]:
    higher = (t for t in offer.thresholds if standing.threshold is None or t > standing.threshold)
    missed = next(higher, None)
    if missed is None or not standing.goods:
        return
    gap, goods = missed.start - standing.reached, standing.goods
    if offer.of == "items":
        is_near = gap == 1 or standing.reached >= NEARLY * missed.start
        lacking = counted(int(gap), bundle_noun(bundles_in(tender, offer)))
    else:
        is_near, goods = standing.reached >= NEARLY * missed.start, missed.start
        lacking = f"{figure(gap, 2)} {tender.currency}".rstrip() + " of goods"
    if is_near:
        worth = Progress(goods, missed.start, missed).earned - standing._replace(goods=goods).earned
        yield NearMiss(offer_words(tender, offer, missed, vendor), lacking, worth)
