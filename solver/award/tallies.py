"""An award's figures for the buyer's rules, by plain arithmetic."""

from collections import defaultdict
from collections.abc import Iterator
from math import fsum
from typing import NamedTuple

from solver.award import Award, orders
from solver.award.worth import goods_value, priced_bids
from solver.problem import Limit, Tender
from solver.problem.caching import once_each
from solver.problem.periods import in_periods
from solver.problem.rules import Rule
from solver.problem.scopes import Scope, spans_all_items
from solver.problem.tender import BidKey


def falls_short(value: float, limit: float, size: float = 0) -> bool:
    """value < limit, by more than a solver's rounding of numbers of this size."""
    size = max(abs(value), abs(limit), size)
    return value < limit - 1e-6 * min(size, 1) - 1e-9 * size


class Tally(NamedTuple):
    """One scope of a rule. For a share, the bounds are fractions of `whole`."""

    limit: Limit
    scope: Scope
    amount: float
    counted: float
    """The amount, less any vendor or item with too little to count toward a fewest number."""
    whole: float = 1

    @property
    def figure(self) -> float:
        return self.amount / self.whole if self.whole else 0

    @property
    def excused(self) -> bool:
        return self.limit.if_used and not self.amount

    @property
    def too_little(self) -> bool:
        least = self.limit.at_least
        return not self.excused and falls_short(self.counted, (least or 0) * self.whole)

    @property
    def too_much(self) -> bool:
        most = self.limit.at_most
        size = self.whole if self.limit.share else 0
        return most is not None and falls_short(most * self.whole, self.amount, size)


def _by_item(amounts: dict[BidKey, float], periods: tuple[str, ...] | None) -> dict[str, float]:
    by_item: dict[str, float] = defaultdict(float)
    for line, amount in amounts.items():
        if in_periods(line, periods):
            by_item[line[1]] += amount
    return by_item


class Ledger:
    """The quantity and the value of each line of one award."""

    def __init__(self, tender: Tender, award: Award) -> None:
        self._bids = priced_bids(tender)
        self._items = {item.name: item for item in tender.items}
        self._minimums = {vendor.name: vendor.min_quantity for vendor in tender.vendors}
        self._quantities = {
            order.key: order.quantity
            for order in orders(award)
            if order.quantity > 0 and order.key in self._bids
        }

    @property
    @once_each
    def _values(self) -> dict[BidKey, float]:
        return {
            line: goods_value(self._bids[line], quantity) + self._bids[line].transport * quantity
            for line, quantity in self._quantities.items()
        }

    def tallies(self, rule: Rule) -> Iterator[Tally]:
        limit = rule.limit
        if limit.of == "vendors":
            yield from (self._count(limit, scope) for scope in rule.scopes)
            return
        if limit.of == "items":
            yield from (self._count_items(limit, scope) for scope in rule.scopes)
            return
        amounts = self._values if limit.of == "value" else self._quantities
        totals: dict[tuple[str, ...] | None, dict[str, float]] = {}
        for scope in rule.scopes:
            if limit.share and scope.periods not in totals:
                totals[scope.periods] = _by_item(amounts, scope.periods)
            amount = fsum(amounts.get(line, 0) for line in scope.lines)
            whole = fsum(totals[scope.periods][item] for item in scope.items) if limit.share else 1
            yield Tally(limit, scope, amount, amount, whole)

    def _count(self, limit: Limit, scope: Scope) -> Tally:
        """A vendor counts toward a fewest number with one unit, or with its own smaller minimum.

        That is the vendor's for a rule on all items, and otherwise a bid's minimum or pack.
        """
        supplied: dict[str, float] = defaultdict(float)
        with_minimum = set()
        for line in scope.lines:
            if line in self._quantities:
                vendor, bid = line[0], self._bids[line]
                supplied[vendor] += self._quantities[line]
                if (
                    self._minimums[vendor]
                    if spans_all_items(limit)
                    else bid.min_quantity or bid.pack
                ):
                    with_minimum.add(vendor)
        counted = sum(v in with_minimum or not falls_short(q, 1) for v, q in supplied.items())
        return Tally(limit, scope, len(supplied), counted)

    def _count_items(self, limit: Limit, scope: Scope) -> Tally:
        """A lot is one item. Toward a fewest number it counts with one unit, or with less if that
        is a bid's minimum or pack, or the whole demand.
        """
        units: dict[tuple[str, str], float] = defaultdict(float)
        for line in scope.lines:
            if line in self._quantities:
                bid, item = self._bids[line], self._items[line[1]]
                enough = min(1, item.demand, bid.min_quantity or bid.pack or 1)
                units[item.bundle] += self._quantities[line] / enough
        counted = sum(not falls_short(amount, 1) for amount in units.values())
        return Tally(limit, scope, len(units), counted)
