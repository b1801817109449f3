"""Faults in the vendors' conditional offers: rebates, waived costs and packages."""

from collections import Counter, defaultdict
from itertools import pairwise

from solver.errors import Fault
from solver.problem import MOST_BIDS, MOST_TIERS, Tender, Vendor
from solver.problem.causes import Cause
from solver.problem.consistency.places import TOP, Faults, Place, repeats, rising, unknown
from solver.problem.offers import ladders_of


def offer_faults(tender: Tender) -> Faults:
    items = {item.name for item in tender.items}
    groups = {group for item in tender.items for group in item.groups}
    for index, vendor in enumerate(tender.vendors):
        place = TOP.entry("vendors", index, vendor)
        if vendor.free_from is not None and not vendor.fixed_cost:
            yield place.fault(Cause.NOTHING_TO_WAIVE(), "fixed_cost")
        faults = list(_rebate_faults(place, vendor, items, groups))
        yield from faults or _ladder_faults(place, tender, vendor)


def _rebate_faults(place: Place, vendor: Vendor, items: set[str], groups: set[str]) -> Faults:
    for index, rebate in enumerate(vendor.rebates):
        here = place.entry("rebates", index, rebate)
        for name in rebate.items:
            yield from unknown(here, "item", name, items, "items")
        yield from unknown(here, "item group", rebate.item_group, groups, "item_group")
        if rebate.of == "items" and rebate.start % 1:
            yield here.fault(Cause.COUNT_NOT_WHOLE(things="items"), "from")


def _ladder_faults(place: Place, tender: Tender, vendor: Vendor) -> Faults:
    off_all, off_item = 0.0, defaultdict[str, float](float)
    for items, rebates in ladders_of(tender, vendor):
        plain = [rebate for rebate in rebates if rebate.is_plain]
        rebates.sort(key=lambda rebate: (rebate.start, rebate.percent))
        gives_less = any(after.percent < before.percent for before, after in pairwise(rebates))
        if gives_less or not (rising(r.start for r in plain) and rising(r.percent for r in plain)):
            yield place.fault(Cause.REBATES_NOT_RISING(), "rebates")
        if len(rebates) > MOST_TIERS:
            yield place.fault(Cause.TOO_MANY_STEPS(most=MOST_TIERS), "rebates")
        if items is None:
            off_all += rebates[-1].percent
        elif not items:
            yield place.fault(Cause.COVERS_NO_ITEM(group=rebates[0].item_group), "rebates")
        for name in items or ():
            off_item[name] += rebates[-1].percent
    if off_all + max(off_item.values(), default=0) >= 100:
        yield place.fault(Cause.REBATES_EXCEED_PRICE(), "rebates")


def package_faults(tender: Tender) -> Faults:
    vendors = {vendor.name for vendor in tender.vendors}
    items = {item.name for item in tender.items}
    yield from repeats(TOP, "packages", tender.packages)
    if sum(len(package.items) for package in tender.packages) > MOST_BIDS:
        yield Fault("packages", Cause.TOO_MANY_LINES(most=MOST_BIDS), ("packages",))
    for index, package in enumerate(tender.packages):
        place = TOP.entry("packages", index, package)
        yield from unknown(place, "vendor", package.vendor, vendors)
        for name, times in Counter(package.items).items():
            yield from unknown(place, "item", name, items, "items")
            if times > 1:
                yield place.fault(Cause.ITEM_TWICE(name=name), "items")
