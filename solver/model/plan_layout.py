"""Describes the model of a tender with periods to the search for plans."""

from math import inf

import numpy as np

from solver.model.layout import NOBODY, PeriodTiers, PlanLayout
from solver.model.variables import Variables
from solver.problem.periods import PeriodLine, PlannedItem, PlannedTender
from solver.problem.rules import one_vendor_items


def plan_layout(m: Variables) -> PlanLayout | None:
    if not isinstance(tender := m.tender, PlannedTender) or not m.by_key:
        return None
    column = {variable.name: number for number, variable in enumerate(m.variables)}
    items = [item for item in tender.items if item.is_followed]
    stock = np.full((len(items), len(tender.periods)), NOBODY)
    for row, item in enumerate(items):
        if item.name in m.stock_levels:
            stock[row] = [column[level.name] for level in m.stock_levels[item.name]]
    needs = np.array([item.needs() for item in items], float)
    demands = np.array([item.demand_by_period for item in items], float)
    opening = np.array([[item.stock.opening if item.stock else 0] for item in items])
    least_stock = np.maximum(opening + np.cumsum(needs - demands, axis=1), 0)
    return PlanLayout(
        tiers=_tiers(m, items, column),
        needs=needs,
        surplus=np.array([item.most - item.demand for item in items], float),
        stock=stock,
        least_stock=least_stock,
        room=np.array([[_most_stock(item)] for item in items]) - least_stock,
        one_vendor=np.isin([item.name for item in items], list(one_vendor_items(tender))),
    )


def _most_stock(item: PlannedItem) -> float:
    if item.stock is None:
        return 0
    return inf if item.stock.most is None else item.stock.most


def _tiers(m: Variables, items: list[PlannedItem], column: dict[str, int]) -> PeriodTiers:
    item_rows = {item.name: row for row, item in enumerate(items)}
    places, sizes = [], []
    for number, contender in enumerate(m.contenders):
        line = contender.bid
        assert isinstance(line, PeriodLine)
        order = m.ordering.get((line.vendor, line.period), m.suppliers[line.vendor].used)
        needed = column[contender.needed_part[0][0].name] if contender.needed_part else NOBODY
        of_line = number, item_rows[line.item], line.number, column[order.name]
        for tier, taken, steps, step, _ in contender.choices:
            assert steps is not None, "over periods, no line takes the whole of an item"
            places.append((*of_line, column[taken.name], column[steps.name], needed))
            sizes.append((step, tier.low, tier.high))
    return PeriodTiers(*np.array(places, np.intp).T.copy(), *np.array(sizes, float).T.copy())
