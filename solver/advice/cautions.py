"""What bears on an award and does not show in it, so would be lost in silence."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from math import ceil, inf

from solver.advice.rivals import worst_at_everything
from solver.award.worth import goods_value
from solver.problem import Bid, Item, Problem, Tender
from solver.problem.periods import periods_of
from solver.problem.rules import rules_of
from solver.problem.scores import contenders
from solver.problem.splitting import asked_splitting, divisions
from solver.problem.tiers import order_step
from solver.text.numbers import counted, figure
from solver.text.words import quoted

Remarks = Iterator[str]
_MOST_OF_A_KIND = 5


def cautions(problem: Problem) -> list[str]:
    if not isinstance(problem, Tender):
        return []
    if periods_of(problem):  # The others take an item's demand for one order.
        return a_few_of_each(kind(problem) for kind in (_mixed_units, _missing_baselines))
    kinds = (
        _minimums,
        _more_for_less,
        _split_after_all,
        _mixed_units,
        _missing_baselines,
        _hopeless,
    )
    return a_few_of_each(kind(problem) for kind in kinds)


def a_few_of_each(kinds: Iterable[Remarks]) -> list[str]:
    found: list[str] = []
    for lines in kinds:
        found += islice(lines, _MOST_OF_A_KIND)
        if more := sum(1 for _ in lines):
            found[-1] += f" There {'is 1' if more == 1 else f'are {more:,}'} more like this."
    return found


def _rounded_up(bid: Bid, item: Item, quantity: float) -> float:
    quantity, step = max(quantity, bid.min_quantity), order_step(bid, item)
    return ceil(quantity / step - 1e-9) * step if step else quantity


def _surplus_for(quantity: float, item: Item) -> str:
    return f"a surplus of {figure(ceil(1000 * (quantity / item.demand - 1) - 1e-6) / 10)}%"


def _minimums(tender: Tender) -> Remarks:
    items = {item.name: item for item in tender.net.items}
    offered: dict[str, float] = defaultdict(float)
    for bid in contenders(tender):
        item = items[bid.item]
        offered[bid.vendor] += item.most
        least = _rounded_up(bid, item, bid.pack or 0)
        if least > item.most * (1 + 1e-9):
            term = "minimum" if bid.min_quantity > item.most else "smallest order in whole packs"
            yield (
                f"The bid of “{bid.vendor}” for “{bid.item}” cannot win: its {term}, "
                f"{figure(least)}, is above the demand of {figure(item.demand)}. "
                f"Allow {_surplus_for(least, item)} to let it compete."
            )
    for vendor in tender.vendors:
        if 0 < offered[vendor.name] * (1 + 1e-9) < vendor.min_quantity:
            yield (
                f"“{vendor.name}” cannot win: its minimum, {figure(vendor.min_quantity)}, is above "
                f"the demand of {figure(offered[vendor.name])} for all that it bid for."
            )


def _more_for_less(tender: Tender) -> Remarks:
    """A whole order beyond what is allowed that costs less than the demand at any allowed price."""
    by_item = defaultdict(list)
    for bid in (bid for bid in contenders(tender) if not bid.package):
        by_item[bid.item].append(bid)
    capacities = {vendor.name: vendor.capacity for vendor in tender.vendors}
    for item in tender.net.items:
        allowed, beyond = [], []
        for bid in by_item[item.name]:
            most = min(x for x in (bid.max_quantity, capacities[bid.vendor], inf) if x is not None)
            for quantity in _orders_to_try(bid, item):
                cost = goods_value(bid, quantity) + bid.transport * quantity
                if quantity <= item.most * (1 + 1e-9):
                    allowed.append(cost)
                elif quantity <= most:
                    beyond.append((cost, quantity, bid.vendor))
        if allowed and beyond and min(beyond)[0] < min(allowed) * (1 - 1e-9):
            cost, quantity, vendor = min(beyond)
            less, usual = (f"{figure(x)} {tender.currency}".rstrip() for x in (cost, min(allowed)))
            yield (
                f"Ordering more “{item.name}” would cost less: {figure(quantity)} from “{vendor}” "
                f"cost {less}, against {usual} for the {figure(item.demand)} "
                f"needed. Allow {_surplus_for(quantity, item)} to consider it."
            )


def _orders_to_try(bid: Bid, item: Item) -> list[float]:
    starts = [step.start for step in bid.breaks if step.start > item.demand]
    return [_rounded_up(bid, item, quantity) for quantity in (item.demand, *starts)]


def _split_after_all(tender: Tender) -> Remarks:
    names = [
        item.name
        for item in tender.net.items
        if asked_splitting(tender, item) == "none" and not divisions(tender)[item.name].whole
    ]
    if names:
        yield (
            f"{quoted(names)} cannot go whole to one vendor, since no bid covers the demand or a "
            "rule asks for several vendors. The split is into round quantities where it can be."
        )


def _mixed_units(tender: Tender) -> Remarks:
    unit_of = {item.name: item.unit for item in tender.net.items}

    def mixed(items: Iterable[str]) -> str:
        units = {unit_of[name].casefold(): unit_of[name] for name in items if unit_of[name]}
        return f"adds up different units ({quoted(units.values())})" if len(units) > 1 else ""

    if not (all_items := mixed(unit_of)):
        return
    for objective in tender.objectives:
        if objective.kind == "total" or objective.by == "quantity":
            yield (
                f"The objective “{objective.name}” {all_items}, so the award depends on the units "
                "chosen. An average weighted by value does not."
            )
    for rule in rules_of(tender):
        scopes = rule.scopes[:1] if rule.limit.of == "quantity" else []
        for words in filter(None, (mixed(scope.items) for scope in scopes)):
            yield f"This rule {words}: {rule.words}. A limit on value does not."
    items_of = defaultdict(list)
    for bid in contenders(tender):
        items_of[bid.vendor].append(bid.item)
    for vendor in tender.vendors:
        term = "capacity" if vendor.capacity else "minimum" if vendor.min_quantity else ""
        if term and (words := mixed(items_of[vendor.name])):
            yield f"The {term} of “{vendor.name}” {words}."


def _hopeless(tender: Tender) -> Remarks:
    for vendor in worst_at_everything(tender):
        yield (
            f"“{vendor}” is worse than every rival, and better on neither price nor any criterion. "
            "Its bids "
            "still shift the others' scores, which can decide who wins. Exclude them if they are "
            "not serious offers."
        )


def _missing_baselines(tender: Tender) -> Remarks:
    lacking = [item.name for item in tender.net.items if item.baseline is None]
    if 0 < len(lacking) < len(tender.net.items):
        yield (
            f"There is no baseline for {counted(len(lacking), 'item')} ({quoted(lacking)}), so "
            "savings cover only the others, before rebates and fixed costs."
        )
