"""Faults in what is needed and what is quoted: items, vendors, bids and their currencies."""

from collections import defaultdict
from collections.abc import Mapping
from statistics import median_low

from solver.errors import Fault
from solver.problem import UNIT_COST, Bid, Tender
from solver.problem.causes import Cause
from solver.problem.consistency.places import TOP, Faults, Place, crossed, repeats, rising, unknown
from solver.text.numbers import figure

# HiGHS was right at 300,000 times an item's usual price, and proved a false optimum at 3 million.
WIDEST_SPREAD = 100_000


def item_faults(tender: Tender) -> Faults:
    yield from repeats(TOP, "items", tender.items)
    if all(item.excluded for item in tender.items):
        yield Fault("items", Cause.ALL_EXCLUDED(), ("items",))
    for index, item in enumerate(tender.items):
        place = TOP.entry("items", index, item)
        yield from crossed(place, item, "min_vendors", "max_vendors")
        if item.whole_units and item.demand % 1 and not item.excluded:
            yield place.fault(Cause.BROKEN_UNITS(demand=item.demand), "demand")


def vendor_faults(tender: Tender) -> Faults:
    yield from repeats(TOP, "vendors", tender.vendors)
    for index, vendor in enumerate(tender.vendors):
        place = TOP.entry("vendors", index, vendor)
        yield from crossed(place, vendor, "min_quantity", "capacity")
        yield from _built_in(place, vendor.values)


def bid_faults(tender: Tender) -> Faults:
    vendors = {vendor.name for vendor in tender.vendors}
    items = {item.name for item in tender.items}
    yield from repeats(TOP, "bids", tender.bids)
    for index, bid in enumerate(tender.bids):
        is_plain = bid.max_quantity is None and not bid.breaks and UNIT_COST not in bid.values
        if is_plain and bid.vendor in vendors and bid.item in items:
            continue  # Naming the place of each of 100,000 bids would take a second.
        place = TOP.entry("bids", index, bid)
        yield from unknown(place, "vendor", bid.vendor, vendors)
        yield from unknown(place, "item", bid.item, items)
        yield from crossed(place, bid, "min_quantity", "max_quantity")
        yield from _built_in(place, bid.values)
        prices = [bid.price, *(step.price for step in bid.breaks)]
        if not (rising(step.start for step in bid.breaks) and rising(reversed(prices))):
            yield place.fault(Cause.BREAKS_NOT_FALLING(), "breaks")


def _built_in(place: Place, values: Mapping[str, float]) -> Faults:
    if UNIT_COST in values:
        yield place.fault(Cause.BUILT_IN_MEASURE(measure=UNIT_COST), "values", UNIT_COST)


def currency_faults(tender: Tender) -> Faults:
    """One fault for each currency without a rate, however many bids are in it."""
    if tender.rates.get(tender.currency, 1) != 1:
        yield Fault("rates", Cause.OWN_RATE(currency=tender.currency), ("rates", tender.currency))
    settled = {"", tender.currency, *tender.rates}
    own = tender.currency or "the tender's currency"
    for table in ("vendors", "bids"):
        for index, entry in enumerate(getattr(tender, table)):
            if entry.currency not in settled:
                settled.add(entry.currency)
                cause = Cause.NO_RATE(currency=entry.currency, own=own)
                yield TOP.entry(table, index, entry).fault(cause, "currency")


def live_bids(tender: Tender) -> dict[int, Bid]:
    """By position, the bids that are not excluded and whose vendor exists."""
    vendors = {vendor.name for vendor in tender.vendors}
    dropped = {item.name for item in tender.items if item.excluded}
    return {
        index: bid
        for index, bid in enumerate(tender.bids)
        if bid.vendor in vendors and not bid.excluded and bid.item not in dropped
    }


def outliers(tender: Tender) -> Faults:
    """Needs every rate, since prices are compared in the tender's currency."""
    vendors = {vendor.name: vendor for vendor in tender.vendors}
    bids = {n: tender.net_bid(bid, vendors[bid.vendor]) for n, bid in live_bids(tender).items()}
    demands = {item.name: item.demand for item in tender.items}
    for measure in dict.fromkeys([UNIT_COST, *(o.of for o in tender.objectives if o.of)]):
        key = ("price",) if measure == UNIT_COST else ("values", measure)
        sizes: dict[str, dict[int, float]] = defaultdict(dict)
        for index, bid in bids.items():
            if value := bid.measure(measure, vendors[bid.vendor]):
                sizes[bid.item][index] = abs(value)
        usuals = {item: median_low(of_item.values()) for item, of_item in sizes.items()}
        whole = sum(usual * demands.get(item, 0) for item, usual in usuals.items())
        for item, of_item in sizes.items():
            usual = usuals[item]
            most = WIDEST_SPREAD * usual
            if measure == UNIT_COST and item in demands:
                # Beside token bids of 0.01, an honest price is no larger than the tender's others.
                most = max(most, whole / demands[item])
            for index in (i for i, size in of_item.items() if size > most):
                cause = Cause.OUTLIER(measure=measure, times=WIDEST_SPREAD, usual=figure(usual))
                yield TOP.entry("bids", index, tender.bids[index]).fault(cause, *key)
