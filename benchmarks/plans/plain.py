"""The yardstick over periods: a textbook's balance rows, with a switch for each order and tier."""

from collections import defaultdict
from typing import Any

import pulp

from solver.method.step import Levels
from solver.problem.fields import sign
from solver.problem.periods import PeriodLine, PlannedItem, PlannedTender, PlannedVendor
from solver.problem.scores import unit_values


class TextbookPlan:
    """For the terms of `shapes.py`. x is a line's quantity, and y whether a vendor is used."""

    def __init__(self, tender: PlannedTender) -> None:
        self.tender, self.lp = tender, pulp.LpProblem("plain", pulp.LpMaximize)
        self.items = {item.name: item for item in tender.items}
        self.costs: list[Any] = []
        self.x: dict[Any, Any] = {}
        self.arriving: dict[tuple[str, int], list[Any]] = defaultdict(list)
        self.stored: dict[int, list[Any]] = defaultdict(list)
        self.suppliers: dict[str, dict[str, Any]] = defaultdict(dict)
        self._count = 0
        used = [self._vendor(vendor) for vendor in tender.vendors]
        self.lp += pulp.lpSum(used) <= (tender.rules.max_vendors or len(used))
        for item in tender.items:
            self._item(item)
        for levels in self.stored.values() if tender.storage is not None else ():
            self.lp += pulp.lpSum(levels) <= tender.storage

    def new(self, kind: str = "Continuous") -> Any:
        self._count += 1
        return self.lp.add_variable(f"v{self._count}", 0, cat=kind)

    def _vendor(self, vendor: PlannedVendor) -> Any:
        y, goods, most_goods = self.new("Binary"), [], 0.0
        lines = [x for x, v in self.tender.offers() if v is vendor and isinstance(x, PeriodLine)]
        for t in range(len(self.tender.periods)):
            ordering, own = self.new("Binary"), [line for line in lines if line.number == t]
            self.lp += ordering <= y
            self.costs.append(vendor.order_cost_in(t) * ordering)
            goods += [self._line(line, ordering) for line in own]
            most_goods += sum(line.price * self._most(line) for line in own)
            if (capacity := vendor.capacity_in(t)) is not None:
                self.lp += pulp.lpSum(self.x[line.key] for line in own) <= capacity * ordering
        self.costs += [*goods, vendor.fixed_cost * y]
        for rebate in vendor.rebates:
            rebated, earned = self.new(), self.new("Binary")
            self.lp += rebated >= rebate.start * earned
            self.lp += rebated <= most_goods * earned
            self.lp += rebated <= pulp.lpSum(goods)
            self.costs.append(-rebate.percent / 100 * rebated)
        return y

    def _most(self, line: PeriodLine) -> float:
        """All that is still to be needed, or the line's own limit."""
        to_come = sum(self.items[line.item].demand_by_period[line.number :])
        return min(to_come, line.max_quantity or to_come)

    def _line(self, line: PeriodLine, ordering: Any) -> Any:
        """Returns the value of its goods."""
        starts = [line.min_quantity, *(step.start for step in line.breaks)]
        ends = [*starts[1:], self._most(line)]
        prices = [line.price, *(step.price for step in line.breaks)]
        kind = "Integer" if self.items[line.item].whole_units else "Continuous"
        parts, taken = [self.new(kind) for _ in prices], [self.new("Binary") for _ in prices]
        for part, switch, start, end in zip(parts, taken, starts, ends, strict=True):
            self.lp += part >= start * switch
            self.lp += part <= min(end, ends[-1]) * switch
        self.lp += pulp.lpSum(taken) <= ordering
        if self.tender.rules.splitting == "none":
            supplies = self.suppliers[line.item].setdefault(line.vendor, self.new("Binary"))
            self.lp += pulp.lpSum(taken) <= supplies
        self.x[line.key] = pulp.lpSum(parts)
        self.arriving[line.item, line.number] += parts
        return pulp.lpDot(prices, parts)

    def _item(self, item: PlannedItem) -> None:
        assert item.stock
        level: Any = item.stock.opening
        for t, demand in enumerate(item.demand_by_period):
            before, level = level, self.new()
            level.upBound = item.stock.most
            self.lp += before + pulp.lpSum(self.arriving[item.name, t]) - demand == level
            self.costs.append(item.stock.holding * level)
            self.stored[t].append(level)
        self.lp += level == 0
        if suppliers := self.suppliers[item.name]:
            self.lp += pulp.lpSum(suppliers.values()) <= 1

    def step(self, levels: Levels) -> Any:
        scaled = self.lp.add_variable("lambda_times_1000")
        for objective in self.tender.objectives:
            z, level = pulp.lpSum(self.costs), levels[objective.name].value
            if objective.kind != "spend":
                per_unit = unit_values(self.tender, objective)
                z = pulp.lpSum(c * self.x[line] for line, c in per_unit.items())
            self.lp += 1e3 + 1e3 * sign(objective.direction) / abs(level) * (z - level) >= scaled
        self.lp.setObjective(scaled)
        return self.lp
