"""What stands in the way of any award, as far as plain arithmetic can tell."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from math import ceil, gcd
from typing import NamedTuple

from solver.problem import Bid, Item, Tender
from solver.problem.periods import PlannedTender, periods_of
from solver.problem.rules import Rule, one_vendor_items, rules_of
from solver.problem.scopes import Scope, spans_all_items
from solver.problem.scores import contenders
from solver.problem.supplies import first_shortage, supplies
from solver.problem.tender import BidKey
from solver.problem.tiers import Tier, order_step, tiers
from solver.text.numbers import counted, figure

MOST_OF_A_KIND = 20
_NEARLY = 1 - 1e-9


class Obstacle(NamedTuple):
    text: str
    item: str | None = None
    supply: float | None = None
    """Where an item's demand cannot be met, the most below it that can; 0 if there is none."""


def obstacles(tender: Tender) -> list[Obstacle]:
    market = _Market(tender)
    found = (
        list(islice(period_obstacles(tender), MOST_OF_A_KIND))
        or list(islice(market.short_items(), MOST_OF_A_KIND))
        or [*market.short_capacity(), *islice(market.impossible_rules(), MOST_OF_A_KIND)]
    )
    # Over periods, no one figure could stand in for the demand.
    return [each._replace(supply=None) for each in found] if periods_of(tender) else found


def period_obstacles(tender: Tender) -> Iterator[Obstacle]:
    """For each item with bids, the first period whose demand cannot be there in time."""
    if not isinstance(tender, PlannedTender):
        return
    for item in tender.items:
        if item.excluded or not (own := supplies(tender)[item.name].values()):
            continue
        most = [sum(parts) for parts in zip(*(supply.by_period for supply in own), strict=True)]
        if shortage := first_shortage(item, most):
            number, needed, there = shortage
            yield Obstacle(
                f"“{tender.periods[number]}” needs {_quantity(needed, item)} of “{item.name}”, "
                f"and at most {figure(there)} can be there.",
                item.name,
            )


def token_obstacle(tender: Tender) -> str | None:
    """Why a fewest number of vendors cannot be reached, if it is that each needs a whole unit."""
    market = _Market(tender)
    causes = (market.tokens(rule, scope) for rule in rules_of(tender) for scope in rule.scopes)
    return next(filter(None, causes), None)


def _quantity(amount: float, item: Item) -> str:
    return f"{figure(amount)} {item.unit}".rstrip()


class _Market:
    def __init__(self, tender: Tender) -> None:
        self.tender = tender
        self.items = {item.name: item for item in tender.net.items}
        self.vendors = {vendor.name: vendor for vendor in tender.net.vendors}
        self.one_vendor = one_vendor_items(tender)
        self.bids: dict[BidKey, Bid] = {}
        self.ranges: dict[BidKey, list[Tier]] = {}
        self.of_item: dict[str, list[Bid]] = defaultdict(list)
        for bid in contenders(tender):
            if ranges := tiers(bid, self.vendors[bid.vendor], self.items[bid.item]):
                self.bids[bid.key], self.ranges[bid.key] = bid, ranges
                self.of_item[bid.item].append(bid)

    def most(self, line: BidKey) -> float:
        return self.ranges[line][-1].high

    def _most_by_vendor(self, lines: Iterable[BidKey]) -> dict[tuple[str, str], float]:
        """By vendor and item, since a vendor may have several bids for one."""
        most: dict[tuple[str, str], float] = defaultdict(float)
        for line in lines:
            most[line[:2]] += self.most(line)
        return most

    def short_items(self) -> Iterator[Obstacle]:
        offered = {bid.item for bid, _ in self.tender.offers()}
        for name, item in self.items.items():
            bids = self.of_item[name]
            if not bids:
                why = "is excluded, disqualified or unable to supply so little"
                cause = (
                    f"Every bid for “{name}” {why}."
                    if name in offered
                    else f"Nobody bids for “{name}”."
                )
                yield Obstacle(cause, name, 0)
                continue
            of_vendors = list(self._most_by_vendor(bid.key for bid in bids).values())
            allowed = 1 if name in self.one_vendor else item.max_vendors or len(of_vendors)
            supply = sum(sorted(of_vendors, reverse=True)[:allowed])
            if supply < item.demand * _NEARLY:
                who = (
                    "The vendors"
                    if allowed >= len(of_vendors)
                    else f"At most {counted(allowed, 'vendor')}"
                )
                amounts = f"{_quantity(supply, item)} of the {_quantity(item.demand, item)}"
                advice = self._pack_advice(bids)
                yield Obstacle(
                    f"{who} can supply {amounts} of “{name}” needed.{advice}", name, supply
                )
            else:
                yield from self._uneven_packs(item, bids)

    def _pack_advice(self, bids: list[Bid]) -> str:
        cut_by_packs = all(bid.pack and bid.max_quantity is None for bid in bids)
        return " It comes in whole packs; allow a surplus to round up." if cut_by_packs else ""

    def _uneven_packs(self, item: Item, bids: list[Bid]) -> Iterator[Obstacle]:
        steps = [order_step(bid, item) or 0 for bid in bids]
        if all(step >= 1 and step % 1 == 0 for step in steps):
            common = gcd(*map(int, steps))
            if ceil(item.demand / common * _NEARLY) * common > item.most / _NEARLY:
                cause = f"No whole packs of “{item.name}” add up to {_quantity(item.demand, item)}."
                below = item.demand // common * common
                yield Obstacle(f"{cause} Allow a surplus to round up.", item.name, below)

    def short_capacity(self) -> Iterator[Obstacle]:
        offered: dict[str, float] = defaultdict(float)
        for line in self.ranges:
            offered[line[0]] += self.most(line)
        room = [min(most, self.vendors[name].capacity or most) for name, most in offered.items()]
        allowed = self.tender.rules.max_vendors
        supply, demand = sum(sorted(room, reverse=True)[:allowed]), self.tender.demand
        if supply < demand * _NEARLY:
            who = "The vendors" if allowed is None else f"At most {counted(allowed, 'vendor')}"
            text = f"{who} can supply {figure(supply)} of the {figure(demand)} needed in all."
            only = next(iter(self.items)) if len(self.items) == 1 else None
            yield Obstacle(text, only, supply if only else None)

    def impossible_rules(self) -> Iterator[Obstacle]:
        for rule in (rule for rule in rules_of(self.tender) if not rule.limit.is_by_period):
            checks = (
                self._too_few,
                self.tokens,
                self._nobody_for_all,
                self._too_small,
                self._too_tight,
            )
            causes = (check(rule, scope) for scope in rule.scopes for check in checks)
            if cause := next(filter(None, causes), None) or self._shares_leave_a_gap(rule):
                yield Obstacle(f"This rule cannot be kept: {rule.words}. {cause}")

    def _live(self, scope: Scope) -> list[BidKey]:
        return [line for line in scope.lines if line in self.ranges]

    def _least(self, rule: Rule) -> float:
        return 0 if rule.limit.if_used else rule.limit.at_least or 0

    def _covers_everyone(self, rule: Rule) -> bool:
        limit = rule.limit
        return not (limit.vendors or limit.vendor_group or limit.incumbents)

    def _too_few(self, rule: Rule, scope: Scope) -> str:
        if rule.limit.of != "vendors" or not self._least(rule):
            return ""
        able = len({line[0] for line in self._live(scope)})
        what = f" “{scope.item}”" if scope.item else ""
        return f"{counted(able, 'vendor')} can supply{what}." if able < self._least(rule) else ""

    def tokens(self, rule: Rule, scope: Scope) -> str:
        if rule.limit.of != "vendors" or not self._least(rule):
            return ""
        wide, entry = spans_all_items(rule.limit), dict[str, float]()
        for line in self._live(scope):
            bid, vendor = self.bids[line], self.vendors[line[0]]
            own = vendor.min_quantity if wide else bid.min_quantity or bid.pack
            entry[vendor.name] = min(entry.get(vendor.name, 1), own or 1)
        smallest = sorted(entry.values())[: int(self._least(rule))]
        most = sum(self.items[name].most for name in scope.items)
        if 1 not in smallest or sum(smallest) * _NEARLY <= most:
            return ""
        where = "vendors" if wide else "bids"
        return (
            f"A vendor must supply one whole unit to count, and the demand is {figure(most)}. "
            f"To let less count, give the {where} a minimum quantity below 1 (min_quantity)."
        )

    def _nobody_for_all(self, rule: Rule, scope: Scope) -> str:
        limit = rule.limit
        if limit.of != "vendors" or limit.at_most is None or limit.at_most > 1 or scope.vendor:
            return ""
        if not self._covers_everyone(rule):
            return ""
        covered: dict[str, int] = defaultdict(int)
        for (vendor, item), most in self._most_by_vendor(self._live(scope)).items():
            covered[vendor] += most >= self.items[item].demand * _NEARLY
        if not limit.at_most:
            return "Somebody has to supply."
        return "" if len(scope.items) in covered.values() else "No one vendor can supply all of it."

    def _too_small(self, rule: Rule, scope: Scope) -> str:
        limit, least = rule.limit, self._least(rule)
        if limit.of == "vendors" or not least:
            return ""
        lines = self._live(scope)
        if not lines:
            whose = "".join(
                [
                    f" of “{scope.vendor}”" if scope.vendor else "",
                    f" for “{scope.item}”" if scope.item else "",
                ]
            )
            return f"It covers no bid{whose} that can win."
        if limit.of == "items":
            able = len({self.items[line[1]].bundle for line in lines})
            return f"Those bids are for {counted(able, 'item')}." if able < least else ""
        if limit.of == "value":
            most = sum(self.most(line) * self.bids[line].unit_cost for line in lines)
            short = not limit.share and most < least * _NEARLY
            return f"Those bids are worth {figure(most)} at the most." if short else ""
        most = sum(map(self.most, lines))
        needed = least * (
            sum(self.items[name].demand for name in scope.items) if limit.share else 1
        )
        return (
            f"Those bids offer {figure(most)} of the {figure(needed)}."
            if most < needed * _NEARLY
            else ""
        )

    def _too_tight(self, rule: Rule, scope: Scope) -> str:
        """A ceiling on all vendors together, such as a budget."""
        limit = rule.limit
        if limit.is_count or limit.at_most is None or scope.vendor:
            return ""
        if not self._covers_everyone(rule) or limit.share:
            return ""
        least = 0.0
        for name in scope.items:
            prices = (self.ranges[b.key][-1].price + b.transport for b in self.of_item[name])
            least += self.items[name].demand * (min(prices) if limit.of == "value" else 1)
        return f"The least possible is {figure(least)}." if least * _NEARLY > limit.at_most else ""

    def _shares_leave_a_gap(self, rule: Rule) -> str:
        limit = rule.limit
        if not (limit.share and limit.at_most is not None and "vendor" in limit.each):
            return ""
        rivals: dict[str | None, int] = defaultdict(int)
        for scope in rule.scopes if self._covers_everyone(rule) else ():
            rivals[scope.item] += bool(self._live(scope))
        for item, count in rivals.items():
            count = min(
                1 if item in self.one_vendor else count, self.tender.rules.max_vendors or count
            )
            if count * limit.at_most < _NEARLY:
                what = f"“{item}”" if item else "it"
                return f"At most {counted(count, 'vendor')} can share {what}, which is too few."
        return ""
