"""How an award's deliveries and the demand move each item's stock, by plain arithmetic."""

from collections import defaultdict
from math import fsum
from typing import NamedTuple

from solver.award import Award, orders
from solver.problem import Tender
from solver.problem.periods import PlannedItem, PlannedTender


class Movement(NamedTuple):
    """One item in one period."""

    period: str
    demand: float
    delivered: float
    closing: float
    """The stock at its end; 0 for an item that is not stocked."""


def movements(tender: PlannedTender, award: Award) -> list[tuple[PlannedItem, list[Movement]]]:
    delivered: dict[tuple[str, str], float] = defaultdict(float)
    for order in orders(award):
        delivered[order.item, order.period] += max(order.quantity, 0)
    found = []
    for item in (item for item in tender.items if item.is_followed):
        changes, own = [item.stock.opening if item.stock else 0], []
        for period, demand in zip(tender.periods, item.demand_by_period, strict=True):
            changes += [delivered[item.name, period], -demand]
            closing = fsum(changes) if item.stock else 0
            own.append(Movement(period, demand, delivered[item.name, period], closing))
        found.append((item, own))
    return found


def holding_cost(tender: Tender, award: Award) -> float:
    """Σ holding · each period's closing stock"""
    if not isinstance(tender, PlannedTender):
        return 0
    return fsum(
        item.stock.holding * max(movement.closing, 0)
        for item, own in movements(tender, award)
        for movement in own
        if item.stock
    )
