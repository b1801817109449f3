"""What a pin settles of an award, said as limits on its lines."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, Literal

from solver.advice.pins.remainder import most_that_fits
from solver.award import Award, Order, orders
from solver.award.tallies import Ledger, falls_short
from solver.errors import InputError, did_you_mean
from solver.problem import Item, Limit, Tender
from solver.problem.fields import Data
from solver.problem.periods import PlannedLimit, PlannedTender
from solver.problem.rules import Rule, Source
from solver.problem.scopes import scopes_of
from solver.problem.scores import contenders
from solver.problem.sentences import bidder
from solver.problem.splitting import settled
from solver.problem.supplies import supplies
from solver.text.numbers import figure
from solver.text.words import listed

MOST_PINS = 500


class Pin(Data):
    """About one item, one group of items, or else all items."""

    kind: Literal["give", "none", "keep", "set"]
    vendor: str | None = None
    """`set` names no vendor, and `keep` need not; they then hold for all."""
    item: str | None = None
    group: str | None = None
    lines: list[Order] = []
    """For `keep`, the lines as they stood when it was pinned; for `set`, as they were typed."""

    def covers(self, item: Item) -> bool:
        return self.item in (None, item.name) and self.group in (None, *item.groups)

    def replaces(self, other: "Pin") -> bool:
        """Whether this is a change of mind about the same items."""
        if (self.item, self.group) != (other.item, other.group):
            return False
        both_give = self.kind == other.kind == "give"
        return both_give or self.vendor == other.vendor or None in (self.vendor, other.vendor)

    @property
    def words(self) -> str:
        what = f"“{self.item}”" if self.item else self.group and f"the group “{self.group}”"
        if self.kind == "set":
            parts = listed(
                f"{figure(line.quantity)} from “{bidder(line.key)}”" for line in self.lines
            )
            return f"{what} is set by hand: {parts}"
        if self.kind == "give":
            return f"“{self.vendor}” gets all that it offers" + (f" of {what}" if what else "")
        if self.kind == "none":
            return f"None of {what} from “{self.vendor}”" if what else f"None from “{self.vendor}”"
        if self.vendor:
            return f"“{self.vendor}” keeps what it has" + (f" of {what}" if what else "")
        what = what or "everything"
        return f"{what[0].upper()}{what[1:]} stays as it is"


def checked_pin(tender: Tender, pin: Pin, award: Award) -> Pin:
    """The pin, with the lines of the award that it keeps; InputError if it would mean nothing."""
    groups = {group for item in tender.items for group in item.groups}
    for noun, name, known in (
        ("vendor", pin.vendor, {vendor.name for vendor in tender.vendors}),
        ("item", pin.item, {item.name for item in tender.items}),
        ("group", pin.group, groups),
    ):
        if name is not None and name not in known:
            raise InputError.at("", f"there is no {noun} “{name}”{did_you_mean(name, known)}")
    covered = {item.name for item in tender.net.items if pin.covers(item)}
    if not covered:
        raise InputError.at("", "that is excluded from the tender")
    if pin.kind == "keep":
        kept = [o for o in orders(award) if o.item in covered and pin.vendor in (None, o.vendor)]
        if not kept:
            raise InputError.at("", "this award has nothing of that to keep")
        return pin.model_copy(update={"lines": kept})
    if pin.vendor is None:
        raise InputError.at("", "choose a vendor")
    if not any(bid.vendor == pin.vendor and bid.item in covered for bid in contenders(tender)):
        raise InputError.at("", f"“{pin.vendor}” has no bid for that which could win")
    return pin


def with_pins(tender: Tender, pins: Sequence[Pin]) -> Tender:
    """Pins become limits. Excluding bids instead would shift the benchmarks of the scores."""
    limits = [limit for pin in pins for limit in _limits(tender, pin)]
    rules = tender.rules.model_copy(update={"limits": [*tender.rules.limits, *limits]})
    return settled(tender).model_copy(update={"rules": rules})


def pins_kept(tender: Tender, pins: Sequence[Pin], award: Award) -> list[bool]:
    """For each pin, whether the award keeps it."""
    ledger = Ledger(tender, award)
    return [not _items_against(tender, pin, ledger) for pin in pins]


def _items_against(tender: Tender, pin: Pin, ledger: Ledger) -> set[str]:
    """The items on which the ledger's award goes against the pin."""
    source = Source("rules", "limits")
    rules = (Rule("", limit, source, scopes_of(tender, limit)) for limit in _limits(tender, pin))
    tallies = (tally for rule in rules for tally in ledger.tallies(rule))
    return {item for t in tallies if t.too_little or t.too_much for item in t.scope.items}


def _limits(tender: Tender, pin: Pin) -> Iterator[Limit]:
    """none: x_b = 0.  Otherwise x_b ≥ its floor, and a floor of the demand leaves no other bid."""
    items = {item.name: item for item in tender.net.items if pin.covers(item)}
    apart: dict[str, Any] = {"vendors": [pin.vendor], "each": ["item"]}
    if pin.kind == "none":
        yield Limit(of="quantity", at_most=0, items=list(items), **apart)
    for line in (line for line in pin.lines if line.period):
        which: dict[str, Any] = {"vendors": [line.vendor], "items": [line.item]}
        yield PlannedLimit(of="quantity", periods=[line.period], at_least=line.quantity, **which)
    whole = []
    for (vendor, item), least in _floors(tender, pin).items():
        if pin.kind == "give" and least >= items[item].demand:
            whole.append(item)
        else:
            yield Limit(of="quantity", vendors=[vendor], items=[item], at_least=least)
    if whole:
        yield Limit(of="quantity", share=True, at_least=1, items=whole, **apart)
    if pin.kind in ("keep", "set") and pin.vendor is None:
        yield from _no_more_surplus(pin.lines, items)


def _no_more_surplus(lines: list[Order], items: dict[str, Item]) -> Iterator[Limit]:
    """An item that stays as it is must not be ordered further beyond its demand either."""
    totals: dict[str, float] = defaultdict(float)
    for line in lines:
        totals[line.item] += line.quantity
    for name, total in totals.items():
        item = items.get(name)
        if item and item.surplus and not falls_short(total, item.demand):
            yield Limit(of="quantity", items=[name], at_most=total)


def _floors(tender: Tender, pin: Pin) -> dict[tuple[str, str], float]:
    """By vendor and item: a pin leaves open which of a vendor's bids for an item it comes from."""
    floors: dict[tuple[str, str], float] = defaultdict(float)
    if pin.kind != "give":
        for line in pin.lines:
            floors[line.vendor, line.item] += line.quantity
        return floors
    if isinstance(tender, PlannedTender):
        for item in (item for item in tender.items if pin.covers(item) and not item.excluded):
            if supply := supplies(tender)[item.name].get(pin.vendor or ""):
                floors[pin.vendor or "", item.name] = supply.usable(item)
        return floors
    items = {item.name: item for item in tender.net.items if pin.covers(item)}
    vendors, by_item = {vendor.name: vendor for vendor in tender.net.vendors}, defaultdict(list)
    for bid in (bid for bid in contenders(tender) if bid.item in items):
        by_item[bid.item].append((bid, vendors[bid.vendor]))
    for name, bids in by_item.items():
        for bid, vendor in (pair for pair in bids if pair[0].vendor == pin.vendor):
            rivals = [pair for pair in bids if pair[0] is not bid and not pair[0].package]
            offered = most_that_fits(tender, items[name], (bid, vendor), rivals)
            floors[bid.vendor, name] = max(floors[bid.vendor, name], offered)
    return floors


def over_capacity(tender: Tender, pins: Sequence[Pin]) -> list[str]:
    """The commonest clash, which needs no solver: pins that ask more than a vendor can supply."""
    floors = [(pin, _floors(tender, pin)) for pin in pins]
    asked: dict[str, dict[str, float]] = defaultdict(dict)
    for (name, item), least in (pair for _, own in floors for pair in own.items()):
        asked[name][item] = max(least, asked[name].get(item, 0))
    for vendor in tender.vendors:
        total = sum(asked[vendor.name].values())
        if vendor.capacity is not None and falls_short(vendor.capacity, total):
            culprits = [pin.words for pin, own in floors if any(v == vendor.name for v, _ in own)]
            amounts = f"{figure(vendor.capacity)} in all, and this comes to {figure(total)}"
            return [*culprits, f"“{vendor.name}” can supply {amounts}"]
    return []


def undisturbed(tender: Tender, pins: Sequence[Pin], award: list[Order]) -> list[Order]:
    """The lines of the items on which the award keeps every pin."""
    ledger = Ledger(tender, award)
    disturbed = {item for pin in pins for item in _items_against(tender, pin, ledger)}
    return [line for line in award if line.item not in disturbed]
