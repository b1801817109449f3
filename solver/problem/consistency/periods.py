"""Faults in a tender with periods."""

from collections import Counter

from solver.errors import Fault
from solver.problem import MOST_BIDS, Tender
from solver.problem.causes import Cause
from solver.problem.consistency.places import TOP, Faults, Place, crossed, unknown
from solver.problem.periods import BY_PERIOD, LISTED_KEYS, PlannedItem, PlannedTender


def period_faults(tender: Tender) -> Faults:
    if not isinstance(tender, PlannedTender):
        return
    for name in (name for name, times in Counter(tender.periods).items() if times > 1):
        yield Fault("periods", Cause.ITEM_TWICE(name=name), ("periods",))
    if len(tender.bids) * len(tender.periods) > MOST_BIDS:
        yield Fault("periods", Cause.TOO_MANY_PERIOD_LINES(most=MOST_BIDS), ("periods",))
    yield from _lengths(tender)
    for index, item in enumerate(tender.items):
        yield from _item_faults(TOP.entry("items", index, item), item)
    for index, bid in enumerate(tender.bids):
        if bid.price_by_period and all(price is None for price in bid.price_by_period):
            yield TOP.entry("bids", index, bid).fault(Cause.NO_PRICE_IN_ANY_PERIOD(), "price")
    for index, limit in enumerate(tender.rules.limits):
        place = Place("rules", ("rules",)).entry("limits", index, limit)
        for name in limit.periods:
            yield from unknown(place, "period", name, tender.periods, "periods")
    yield from _not_with_periods(tender)


def _lengths(tender: PlannedTender) -> Faults:
    for table, keys in LISTED_KEYS.items():
        for index, entry in enumerate(getattr(tender, table)):
            for key in keys:
                listed = getattr(entry, key + BY_PERIOD)
                if listed is not None and len(listed) != len(tender.periods):
                    words = key.replace("_", " ")
                    cause = Cause.WRONG_LENGTH(
                        key=words, found=len(listed), needed=len(tender.periods)
                    )
                    yield TOP.entry(table, index, entry).fault(cause, key)


def _item_faults(place: Place, item: PlannedItem) -> Faults:
    if item.stock:
        yield from crossed(
            place._replace(path=(*place.path, "stock")), item.stock, "closing", "most"
        )
    if item.is_followed:
        if not any(item.demand_by_period) and not (item.stock and item.stock.closing):
            yield place.fault(Cause.NO_DEMAND_IN_ANY_PERIOD(), "demand")
        broken = next((demand for demand in item.demand_by_period if demand % 1), None)
        if item.whole_units and broken:
            yield place.fault(Cause.BROKEN_UNITS(demand=broken), "demand")


def _not_with_periods(tender: PlannedTender) -> Faults:
    """These are defined on one price for the whole demand."""
    for index, package in enumerate(tender.packages):
        yield TOP.entry("packages", index, package).fault(Cause.NOT_WITH_PERIODS(what="a package"))
    for index, objective in enumerate(tender.objectives):
        if objective.kind == "points":
            cause = Cause.NOT_WITH_PERIODS(what="the kind points")
            yield TOP.entry("objectives", index, objective).fault(cause, "kind")
    for index, vendor in enumerate(tender.vendors):
        for number, rebate in enumerate(vendor.rebates):
            if rebate.each_period and rebate.of == "items":
                place = TOP.entry("vendors", index, vendor).entry("rebates", number, rebate)
                yield place.fault(Cause.ITEMS_EACH_PERIOD(), "each_period")
