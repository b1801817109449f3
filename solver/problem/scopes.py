"""Which lines of an award a limit is about."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from solver.problem.caching import once_each
from solver.problem.periods import PlannedLimit, in_periods, periods_of
from solver.problem.scores import contenders
from solver.problem.tender import BidKey, Item, Limit, Tender


class Scope(NamedTuple):
    vendor: str | None
    item: str | None
    """The vendor and the item, for a limit that holds for each apart."""
    lines: list[BidKey]
    items: tuple[str, ...]
    """A share is a fraction of all vendors' lines on these."""
    periods: tuple[str, ...] | None = None
    """And in these; None for all."""


@dataclass(frozen=True)
class _Directory:
    items: dict[str, Item]
    lines: dict[str, list[BidKey]]
    """By item."""
    can_win: set[BidKey]


@once_each
def _directory(tender: Tender) -> _Directory:
    lines = defaultdict(list)
    for bid in tender.net.bids:
        lines[bid.item].append(bid.key)
    items = {item.name: item for item in tender.net.items}
    return _Directory(items, lines, {bid.key for bid in contenders(tender)})


def scopes_of(tender: Tender, limit: Limit) -> list[Scope]:
    """Excluded items are in no scope. "Each vendor" is each named, or else each that can win."""
    scopes = _over_all_periods(tender, limit)
    if not (isinstance(limit, PlannedLimit) and limit.is_by_period):
        return scopes
    named = tuple(name for name in periods_of(tender) if name in (limit.periods or [name]))
    narrowed = (
        scope._replace(lines=[x for x in scope.lines if in_periods(x, periods)], periods=periods)
        for periods in ([(name,) for name in named] if "period" in limit.each else [named])
        for scope in scopes
    )
    return [s for s in narrowed if s.lines or s.vendor is None or limit.vendors]


def _over_all_periods(tender: Tender, limit: Limit) -> list[Scope]:
    known = _directory(tender)
    named = (
        known.items[name]
        for name in dict.fromkeys(limit.items or known.items)
        if name in known.items
    )
    items = [item for item in named if limit.item_group in (None, *item.groups)]
    vendors = _chosen_vendors(tender, limit)
    apart = "item" in limit.each
    scopes = []
    for part in [[item] for item in items] if apart else [items] if items else []:
        names = tuple(item.name for item in part)
        lines = [
            line
            for item in part
            for line in known.lines[item.name]
            if vendors is None or line[0] in vendors
            if not limit.incumbents or line[0] == item.incumbent
        ]
        item_name = names[0] if apart else None
        if "vendor" not in limit.each:
            scopes.append(Scope(None, item_name, lines, names))
            continue
        own: dict[str, list[BidKey]] = {v: [] for v in limit.vendors if v in (vendors or ())}
        for line in lines:
            if line in known.can_win:
                own.setdefault(line[0], []).append(line)
        scopes += [Scope(vendor, item_name, its, names) for vendor, its in own.items()]
    return scopes


def _chosen_vendors(tender: Tender, limit: Limit) -> set[str] | None:
    """None for all."""
    if limit.vendor_group is None:
        return set(limit.vendors) or None
    members = {vendor.name for vendor in tender.vendors if limit.vendor_group in vendor.groups}
    return members.intersection(limit.vendors or members)


def spans_all_items(limit: Limit) -> bool:
    """Whether a vendor's lines in a scope are all that the vendor supplies."""
    some_items = limit.items or limit.item_group or limit.incumbents or "item" in limit.each
    return not (some_items or limit.is_by_period)
