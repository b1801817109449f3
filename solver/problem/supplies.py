"""What the vendors can deliver, period by period, by plain arithmetic."""

from collections import defaultdict
from math import inf
from typing import NamedTuple

from solver.problem.caching import once_each
from solver.problem.periods import PeriodLine, PlannedItem, PlannedTender, Stock
from solver.problem.scores import contenders


class Supply(NamedTuple):
    """The most that one vendor can deliver of one item."""

    by_period: list[float]
    in_all: float

    def covers(self, item: PlannedItem) -> bool:
        return self.usable(item) >= item.demand * (1 - 1e-9)

    def usable(self, item: PlannedItem) -> float:
        """How much of the demand it can meet, given when it delivers and the room for stock."""
        stock = item.stock or Stock(most=0)
        level, unmet = stock.opening, 0.0
        for demand, most in zip(item.demand_by_period, self.by_period, strict=True):
            unmet += max(demand - level - most, 0)
            level = min(max(level + most - demand, 0), _or_endless(stock.most))
        unmet += max(stock.closing - level, 0)
        return min(item.demand - unmet, self.in_all)


@once_each
def supplies(tender: PlannedTender) -> dict[str, dict[str, Supply]]:
    """By item and then by vendor, from the bids that can win."""
    lines: dict[tuple[str, str], list[PeriodLine]] = defaultdict(list)
    for bid in contenders(tender):
        assert isinstance(bid, PeriodLine)
        lines[bid.item, bid.vendor].append(bid)
    capacities = {vendor.name: vendor.capacity for vendor in tender.vendors}
    found: dict[str, dict[str, Supply]] = {item.name: {} for item in tender.items}
    for (item, vendor), own in lines.items():
        by_period = [0.0] * len(tender.periods)
        for line in own:
            by_period[line.number] += _or_endless(line.max_quantity)
        of_bids = {line.label: _or_endless(line.whole_bid.max_quantity) for line in own}
        in_all = min(sum(by_period), sum(of_bids.values()), _or_endless(capacities[vendor]))
        found[item][vendor] = Supply(by_period, in_all)
    return found


def _or_endless(most: float | None) -> float:
    return inf if most is None else most


def first_shortage(item: PlannedItem, most: list[float]) -> tuple[int, float, float] | None:
    """The first period that such deliveries cannot serve: its number, its need and its supply."""
    stock = item.stock or Stock(most=0)
    level = stock.opening
    for number, demand in enumerate(item.demand_by_period):
        wanted = demand + (stock.closing if number == len(most) - 1 else 0)
        if (level := level + most[number]) < wanted * (1 - 1e-9):
            return number, wanted, level
        level = level - demand if stock.most is None else min(level - demand, stock.most)
    return None
