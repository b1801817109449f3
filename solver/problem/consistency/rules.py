"""Faults in the buyer's rules."""

from solver.problem import Limit, Tender
from solver.problem.causes import Cause
from solver.problem.consistency.places import Faults, Place, crossed, unknown
from solver.text.numbers import figure

_RULES = Place("rules", ("rules",))


def rule_faults(tender: Tender) -> Faults:
    rules = tender.rules
    vendors = {vendor.name for vendor in tender.vendors}
    groups = {group for vendor in tender.vendors for group in vendor.groups}
    items = {item.name for item in tender.items}
    yield from crossed(_RULES, rules, "min_vendors", "max_vendors")
    for key, names in (("require", rules.require), ("exclude", rules.exclude)):
        for name in names:
            yield from unknown(Place(f"rules, {key}", _RULES.path), "vendor", name, vendors)
    for name in sorted(set(rules.require) & set(rules.exclude)):
        yield _RULES.fault(Cause.REQUIRED_AND_EXCLUDED(name=name))
    for index, share in enumerate(rules.shares):
        place = _RULES.entry("shares", index, share)
        if (share.vendor is None) == (share.group is None):
            yield place.fault(Cause.VENDOR_OR_GROUP(), "vendor")
        if share.at_least is None and share.at_most is None:
            yield place.fault(Cause.SHARE_UNBOUNDED(), "at_most")
        yield from unknown(place, "vendor", share.vendor, vendors)
        yield from unknown(place, "group", share.group, groups)
        yield from unknown(place, "item", share.item, items)
        yield from crossed(place, share, "at_least", "at_most")


def limit_faults(tender: Tender) -> Faults:
    names = {"vendor": {v.name for v in tender.vendors}, "item": {i.name for i in tender.items}}
    vendor_groups = {group for vendor in tender.vendors for group in vendor.groups}
    item_groups = {group for item in tender.items for group in item.groups}
    for index, limit in enumerate(tender.rules.limits):
        place = _RULES.entry("limits", index, limit)
        for noun, listed in (("vendor", limit.vendors), ("item", limit.items)):
            for name in listed:
                yield from unknown(place, noun, name, names[noun], f"{noun}s")
        yield from unknown(place, "vendor group", limit.vendor_group, vendor_groups, "vendor_group")
        yield from unknown(place, "item group", limit.item_group, item_groups, "item_group")
        yield from _bound_faults(place, limit)


def _bound_faults(place: Place, limit: Limit) -> Faults:
    yield from crossed(place, limit, "at_least", "at_most")
    bounds = {k: x for k in ("at_least", "at_most") if (x := getattr(limit, k)) is not None}
    if not bounds:
        yield place.fault(Cause.LIMIT_UNBOUNDED(), "at_most")
    if limit.share and limit.is_count:
        yield place.fault(Cause.COUNT_AS_SHARE(things=limit.of), "share")
    for key, bound in bounds.items():
        if limit.share and bound > 1:
            yield place.fault(Cause.SHARE_ABOVE_WHOLE(share=figure(bound)), key)
        elif limit.is_count and bound % 1 and not limit.share:
            yield place.fault(Cause.COUNT_NOT_WHOLE(things=limit.of), key)
