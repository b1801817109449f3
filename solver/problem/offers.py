"""Every conditional offer as one kind: money off, once some of a vendor's lines come to enough.

Rebates, on value or on a number of items, and a waived fixed cost are offers in other words. The
model and the invoices know only `Offer`.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from solver.problem.caching import once_each
from solver.problem.periods import PlannedRebate, periods_of
from solver.problem.tender import Bid, Item, Rebate, Tender, Vendor
from solver.text.numbers import counted, figure
from solver.text.words import quoted


class Threshold(NamedTuple):
    """From `start` on, `percent` comes off the goods that count, and `amount` off the bill."""

    start: float
    percent: float = 0
    amount: float = 0


@dataclass(frozen=True, eq=False)
class Offer:
    """Money is in the tender's currency. Only the highest threshold reached applies."""

    vendor: str
    kind: Literal["rebate", "waiver"]
    of: Literal["value", "items"]
    thresholds: list[Threshold]
    """Rising."""
    items: dict[str, Item] | None = None
    """The items that count, by name; None for all."""
    items_words: str = ""
    period: str = ""
    """The only one that counts, if any."""

    def counts(self, bid: Bid) -> bool:
        """A package's price is final, so it counts toward no rebate."""
        if bid.package and self.kind == "rebate":
            return False
        if self.period and bid.period != self.period:
            return False
        return self.items is None or bid.item in self.items


class Ladder(NamedTuple):
    """A vendor's rebates with the same items and the same `of`, in the order of the file."""

    items: frozenset[str] | None
    rebates: list[Rebate]


def ladders_of(tender: Tender, vendor: Vendor) -> list[Ladder]:
    alike: dict[tuple[str, bool, frozenset[str] | None], list[Rebate]] = defaultdict(list)
    for rebate in vendor.rebates:
        alike[rebate.of, _is_each_period(rebate), _named_items(tender, rebate)].append(rebate)
    return [Ladder(items, rebates) for (*_, items), rebates in alike.items()]


def _is_each_period(rebate: Rebate) -> bool:
    return isinstance(rebate, PlannedRebate) and rebate.each_period


def _named_items(tender: Tender, rebate: Rebate) -> frozenset[str] | None:
    """None for all, however that was said."""
    if not rebate.items and rebate.item_group is None:
        return None
    names = frozenset(i.name for i in tender.items if rebate.item_group in (None, *i.groups))
    if rebate.items:
        names = names.intersection(rebate.items)
    return None if len(names) == len(tender.items) else names


@once_each
def offers_of(tender: Tender) -> dict[str, list[Offer]]:
    """By vendor: its rebates, then the waiver of its fixed cost."""
    found = {}
    for vendor in tender.net.vendors:
        own: list[Offer] = []
        for ladder in ladders_of(tender, vendor):
            offer = _rebate(tender, vendor, ladder)
            periods = periods_of(tender) if _is_each_period(ladder.rebates[0]) else [""]
            own += (replace(offer, period=period) for period in periods)
        if vendor.free_from is not None and vendor.fixed_cost:
            waived = Threshold(vendor.free_from, amount=vendor.fixed_cost)
            own.append(Offer(vendor.name, "waiver", "value", [waived]))
        found[vendor.name] = own
    return found


def _rebate(tender: Tender, vendor: Vendor, ladder: Ladder) -> Offer:
    first = ladder.rebates[0]
    thresholds = sorted(Threshold(rebate.start, rebate.percent) for rebate in ladder.rebates)
    if ladder.items is None:
        return Offer(vendor.name, "rebate", first.of, thresholds)
    items = {item.name: item for item in tender.net.items if item.name in ladder.items}
    words = quoted(first.items) if first.items else f"the group “{first.item_group}”"
    return Offer(vendor.name, "rebate", first.of, thresholds, items, words)


def bundles_in(tender: Tender, offer: Offer) -> list[list[Item]]:
    """What an offer on a number of items counts: each lot as one, and each item outside a lot."""
    bundles = defaultdict(list)
    for item in tender.net.items if offer.items is None else offer.items.values():
        bundles[item.bundle].append(item)
    return list(bundles.values())


def offer_words(tender: Tender, offer: Offer, threshold: Threshold, vendor: Vendor) -> str:
    """As the vendor made it, in its own currency: 2% off all goods from 500 GBP."""
    currency = tender.currency_of(vendor)
    start = f"{figure(threshold.start / tender.rate(currency))} {currency}".rstrip()
    if offer.kind == "waiver":
        return f"Fixed cost waived, for goods of {start} or more"
    off = f"{figure(threshold.percent)}% off {offer.items_words or 'all goods'}"
    if offer.of == "value":
        return f"{off} from {start}" + (f", in “{offer.period}”" if offer.period else "")
    bundles = bundles_in(tender, offer)
    if threshold.start == len(bundles):
        return f"{off} for winning {'all of it' if offer.items_words else 'everything'}"
    return f"{off} for winning {counted(int(threshold.start), bundle_noun(bundles))}"


def bundle_noun(bundles: list[list[Item]]) -> str:
    return "lot" if bundles and all(bundle[0].lot for bundle in bundles) else "item"
