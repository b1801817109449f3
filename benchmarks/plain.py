"""The yardstick: a step as a textbook would model it, handed to a solver in one piece.

It covers the terms that the benchmark's tenders use, and has no efficiency stage.
"""

import time
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import pulp

from benchmarks.plans.plain import TextbookPlan
from solver.method.payoff import Span
from solver.method.step import Levels
from solver.problem import Bid, Rebate, Tender
from solver.problem.fields import sign
from solver.problem.periods import PlannedTender
from solver.problem.scores import unit_values


class Run(NamedTuple):
    reached: float | None
    """λ as the solver reports it; CBC's eight digits are too few for the exact recheck."""
    seconds: float
    """For building and solving."""
    proven: bool


def plain_run(
    tender: Tender, levels: Levels, backend: str, seconds: float, ranges: Sequence[Span] = ()
) -> Run:
    started = time.monotonic()
    if isinstance(tender, PlannedTender):
        lp = TextbookPlan(tender).step(levels)
    else:
        lp = _Textbook(tender).step(levels, ranges)
    options = {"msg": False, "timeLimit": seconds, "gapRel": 0, "gapAbs": 1e-3}
    solver = (
        pulp.HiGHS(threads=1, **options) if backend == "HiGHS" else pulp.PULP_CBC_CMD(**options)
    )
    lp.solve(solver)
    took = time.monotonic() - started
    whole = (v.value() or 0 for v in lp.variables() if v.cat == pulp.LpInteger)
    found = lp.sol_status in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible)
    if not (found and lp.objective.value() and all(abs(x - round(x)) < 1e-4 for x in whole)):
        return Run(None, took, False)
    return Run(lp.objective.value() / 1e3, took, lp.sol_status == pulp.LpSolutionOptimal)


def plain_step(
    tender: Tender, levels: Levels, backend: str, seconds: float
) -> tuple[float | None, float]:
    return plain_run(tender, levels, backend, seconds)[:2]


class _Textbook:
    """x is a bid's quantity, u whether it is used, and y whether its vendor is."""

    def __init__(self, tender: Tender) -> None:
        self.tender, self.lp = tender, pulp.LpProblem("plain", pulp.LpMaximize)
        self.items = {item.name: item for item in tender.items}
        self.y = {vendor.name: self.new("Binary") for vendor in tender.vendors}
        self.x, self.u, self.needed, self.goods, self.value = ({} for _ in range(5))
        self.of_item, self.of_vendor = defaultdict(list), defaultdict(list)
        for bid in tender.bids:
            self._bid(bid)
        self._packages()
        self._items()
        self.spend = self._vendors()
        self._rules()

    x: dict[Any, Any]
    u: dict[Any, Any]
    needed: dict[Any, Any]
    goods: dict[Any, Any]
    value: dict[Any, Any]
    of_item: dict[str, list[Bid]]
    of_vendor: dict[str, list[Bid]]
    _count = 0

    def new(self, kind: str = "Continuous") -> Any:
        self._count += 1
        return self.lp.add_variable(f"v{self._count}", 0, cat=kind)

    def most(self, bid: Bid) -> float:
        return bid.max_quantity or self.items[bid.item].most

    def _bid(self, bid: Bid) -> None:
        item, b = self.items[bid.item], bid.key
        kind = "Integer" if item.whole_units else "Continuous"
        x = self.x[b] = self.new("Integer") * bid.pack if bid.pack else self.new(kind)
        u = self.u[b] = self.new("Binary")
        self.lp += x <= self.most(bid) * u
        self.lp += x >= bid.min_quantity * u
        self.lp += u <= self.y[bid.vendor]
        self.needed[b] = self.new(kind) if item.surplus else x
        if item.surplus:
            self.lp += self.needed[b] <= x
        self.goods[b] = self._tiers(bid) if bid.breaks else bid.price * x
        self.value[b] = self.goods[b] + bid.transport * x
        self.of_item[bid.item].append(bid)
        self.of_vendor[bid.vendor].append(bid)

    def _tiers(self, bid: Bid) -> Any:
        starts = [0, *(step.start for step in bid.breaks), self.most(bid)]
        prices = [bid.price, *(step.price for step in bid.breaks)]
        parts, taken = [self.new() for _ in prices], [self.new("Binary") for _ in prices]
        value, base = pulp.LpAffineExpression(), 0.0
        for t, price in enumerate(prices):
            self.lp += parts[t] >= starts[t] * taken[t]
            self.lp += parts[t] <= starts[t + 1] * taken[t]
            if bid.break_kind == "incremental":
                base += starts[t] * (prices[t - 1] - price)
            value += price * parts[t] + base * taken[t]
        self.lp += pulp.lpSum(parts) == self.x[bid.key]
        self.lp += pulp.lpSum(taken) == self.u[bid.key]
        return value

    def _packages(self) -> None:
        """One switch for all the lines of a package."""
        taken: dict[Any, Any] = defaultdict(lambda: self.new("Binary"))
        for line, _ in self.tender.offers():
            if line.package:
                b, u = line.key, taken[line.vendor, line.package]
                self.u[b] = u
                self.x[b] = self.needed[b] = self.items[line.item].demand * u
                self.goods[b] = self.value[b] = line.price * self.x[b]
                self.of_item[line.item].append(line)
                self.of_vendor[line.vendor].append(line)
        for (vendor, _), u in taken.items():
            self.lp += u <= self.y[vendor]

    def _items(self) -> None:
        lots: dict[str, dict[str, Any]] = defaultdict(
            lambda: defaultdict(lambda: self.new("Binary"))
        )
        for name, item in self.items.items():
            bids = self.of_item[name]
            self.lp += _sum(self.needed, bids) == item.demand
            if item.surplus:
                self.lp += _sum(self.x, bids) <= item.most
            if self.tender.rules.splitting == "none":
                self.lp += _sum(self.u, bids) <= 1
            elif item.max_vendors:
                self.lp += _sum(self.u, bids) <= item.max_vendors
            for bid in bids if item.lot else []:
                self.lp += self.u[bid.key] <= lots[item.lot or ""][bid.vendor]
        for winners in lots.values():
            self.lp += pulp.lpSum(winners.values()) <= 1

    def _vendors(self) -> Any:
        spend = pulp.lpSum(self.value.values())
        for vendor in self.tender.vendors:
            own, used = self.of_vendor[vendor.name], self.y[vendor.name]
            self.lp += _sum(self.x, own) <= (vendor.capacity or sum(map(self.most, own))) * used
            self.lp += _sum(self.x, own) >= vendor.min_quantity * used
            spend += vendor.fixed_cost * used
            if vendor.free_from:
                waived = self.new("Binary")
                self.lp += _sum(self.goods, own) >= vendor.free_from * waived
                self.lp += waived <= used
                spend -= vendor.fixed_cost * waived
            ladders = defaultdict(list)
            for step in vendor.rebates:
                ladders[step.of, step.item_group].append(step)
            for steps in ladders.values():
                spend -= self._rebate(vendor.name, steps)
        return spend

    def _rebate(self, vendor: str, steps: list[Rebate]) -> Any:
        """What comes off at the one step that applies. Counted items are taken to go whole."""
        group, saving = steps[0].item_group, pulp.LpAffineExpression()
        own = [bid for bid in self.of_vendor[vendor] if not bid.package]
        own = [bid for bid in own if group is None or group in self.items[bid.item].groups]
        rebates = [(step, self.new(), self.new("Binary")) for step in steps]
        for step, rebated, earned in rebates:
            if step.of == "value":
                self.lp += rebated >= step.start * earned
            else:
                whole = (self.x[bid.key] * (1 / self.items[bid.item].demand) for bid in own)
                self.lp += pulp.lpSum(whole) >= step.start * earned
            self.lp += rebated <= sum(bid.price * self.most(bid) for bid in own) * earned
            saving += step.percent / 100 * rebated
        self.lp += pulp.lpSum(earned for _, _, earned in rebates) <= self.y[vendor]
        self.lp += pulp.lpSum(rebated for _, rebated, _ in rebates) <= _sum(self.goods, own)
        return saving

    def _rules(self) -> None:
        """Of limits, only a vendor's minimum order value and a ceiling on every vendor's share."""
        tender, rules, used = self.tender, self.tender.rules, pulp.lpSum(self.y.values())
        self.lp += used >= rules.min_vendors
        self.lp += used <= (rules.max_vendors or len(self.y))
        for share in rules.shares:
            members = (vendor.name for vendor in tender.vendors if share.covers(vendor))
            part = pulp.lpSum(_sum(self.x, self.of_vendor[name]) for name in members)
            self.lp += part >= (share.at_least or 0) * tender.demand
            self.lp += part <= (share.at_most or 1) * tender.demand
        for limit in rules.limits:
            for name in limit.vendors or self.y:
                value = _sum(self.value, self.of_vendor[name])
                if limit.share:
                    self.lp += value <= limit.at_most * pulp.lpSum(self.value.values())
                else:
                    self.lp += value >= limit.at_least * self.y[name]

    def step(self, levels: Levels, ranges: Sequence[Span]) -> Any:
        widths = {span.name: span.width for span in ranges}
        scaled = self.lp.add_variable("lambda_times_1000")
        for objective in self.tender.objectives:
            z, level = self.spend, levels[objective.name]
            if objective.kind != "spend":
                per_unit = unit_values(self.tender, objective)
                z = pulp.lpSum(c * self.needed[b] for b, c in per_unit.items())
            slope = 1e3 * sign(objective.direction) / widths.get(objective.name, abs(level.value))
            self.lp += 1e3 + slope * (z - level.value) >= (
                scaled if level.kind == "aspire" else 1e3
            )
        self.lp.setObjective(scaled)
        return self.lp


def _sum(amounts: dict[Any, Any], bids: list[Bid]) -> Any:
    return pulp.lpSum(amounts[bid.key] for bid in bids)
