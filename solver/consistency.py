"""Faults that involve more than one field of a problem."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice, pairwise
from typing import Any

from solver.errors import Fault, did_you_mean
from solver.numbers import figure
from solver.problem import UNIT_COST, Criterion, Objective, Problem, Program, Tender, leaves

Faults = Iterator[Fault]
MOST_FAULTS = 1_000


def title(table: str, index: int, entry: Mapping[str, Any]) -> str:
    """How a message refers to one entry of a list."""
    noun = "criterion" if table == "criteria" else table.removesuffix("s")
    if table == "bids" and entry.get("vendor") and entry.get("item"):
        return f"bid of “{entry['vendor']}” for “{entry['item']}”"
    return f"{noun} “{entry['name']}”" if entry.get("name") else f"{noun} {index + 1}"


def inconsistencies(problem: Problem) -> Faults:
    yield from _repeats("objective", (objective.name for objective in problem.objectives))
    if isinstance(problem, Program):
        yield from islice(_program(problem), MOST_FAULTS)
        return
    for check in (_items, _vendors, _bids, _rules, _objectives):
        yield from islice(check(problem), MOST_FAULTS)


def _repeats(noun: str, names: Iterable[str]) -> Faults:
    for name, count in Counter(names).items():
        if count > 1:
            yield Fault(f"{noun} “{name}”", f"is listed {count} times")


def _unknown(place: str, noun: str, name: str | None, known: Collection[str]) -> Faults:
    if name is not None and name not in known:
        hint = did_you_mean(name, known) if len(known) <= 200 else ""
        yield Fault(place, f"there is no {noun} “{name}”{hint}")


def _crossed(place: str, entry: object, low_key: str, high_key: str) -> Faults:
    low, high = getattr(entry, low_key), getattr(entry, high_key)
    if low is not None and high is not None and low > high:
        yield Fault(place, f"{low_key} ({figure(low)}) is above {high_key} ({figure(high)})")


def _rising(values: Iterable[float]) -> bool:
    return all(before < after for before, after in pairwise(values))


def _items(tender: Tender) -> Faults:
    yield from _repeats("item", (item.name for item in tender.items))
    for item in tender.items:
        place = f"item “{item.name}”"
        yield from _crossed(place, item, "min_vendors", "max_vendors")
        if item.whole_units and item.demand % 1:
            yield Fault(place, f"is bought in whole units, but its demand is {item.demand}")


def _vendors(tender: Tender) -> Faults:
    yield from _repeats("vendor", (vendor.name for vendor in tender.vendors))
    for vendor in tender.vendors:
        place = f"vendor “{vendor.name}”"
        yield from _crossed(place, vendor, "min_quantity", "capacity")
        yield from _built_in(place, vendor.values)
        steps = vendor.rebates
        if not (_rising(s.start for s in steps) and _rising(s.percent for s in steps)):
            yield Fault(place, "each rebate must start higher and give more than the one before")


def _built_in(place: str, values: Mapping[str, float]) -> Faults:
    if UNIT_COST in values:
        yield Fault(place, f"“{UNIT_COST}” is price + transport and cannot be given as a value")


def _bids(tender: Tender) -> Faults:
    vendors = {vendor.name for vendor in tender.vendors}
    items = {item.name for item in tender.items}
    counts = Counter(bid.key for bid in tender.bids)
    for index, bid in enumerate(tender.bids):
        place = title("bids", index, vars(bid))
        yield from _unknown(place, "vendor", bid.vendor, vendors)
        yield from _unknown(place, "item", bid.item, items)
        yield from _crossed(place, bid, "min_quantity", "max_quantity")
        yield from _built_in(place, bid.values)
        if counts[bid.key] > 1:
            yield Fault(place, f"is listed {counts[bid.key]} times")
        prices = [bid.price, *(step.price for step in bid.breaks)]
        if not (_rising(step.start for step in bid.breaks) and _rising(reversed(prices))):
            yield Fault(place, "price breaks need rising quantities and falling prices")


def _rules(tender: Tender) -> Faults:
    rules = tender.rules
    vendors = {vendor.name for vendor in tender.vendors}
    groups = {group for vendor in tender.vendors for group in vendor.groups}
    items = {item.name for item in tender.items}
    yield from _crossed("rules", rules, "min_vendors", "max_vendors")
    for key, names in (("require", rules.require), ("exclude", rules.exclude)):
        for name in names:
            yield from _unknown(f"rules, {key}", "vendor", name, vendors)
    for name in sorted(set(rules.require) & set(rules.exclude)):
        yield Fault("rules", f"“{name}” is both required and excluded")
    for number, share in enumerate(rules.shares, 1):
        place = f"rules, share {number}"
        if (share.vendor is None) == (share.group is None):
            yield Fault(place, "needs either a vendor or a group")
        if share.at_least is None and share.at_most is None:
            yield Fault(place, "needs at_least or at_most")
        yield from _unknown(place, "vendor", share.vendor, vendors)
        yield from _unknown(place, "group", share.group, groups)
        yield from _unknown(place, "item", share.item, items)
        yield from _crossed(place, share, "at_least", "at_most")


def _objectives(tender: Tender) -> Faults:
    for objective in tender.objectives:
        place = f"objective “{objective.name}”"
        yield from _kind(place, objective)
        yield from _criteria(place, objective.criteria)
        measures = [leaf.name for _, leaf, _ in leaves(objective.criteria)]
        for measure in [objective.of] if objective.of else measures:
            yield from _missing_values(place, tender, measure)


def _kind(place: str, objective: Objective) -> Faults:
    kind = objective.kind
    needs = {"spend": [], "total": ["of", "sense"], "score": ["criteria"]}[kind]
    for key in ("of", "sense", "criteria"):
        given = getattr(objective, key)
        if key in needs and not given:
            yield Fault(place, f"a {kind} objective needs “{key}”")
        elif (
            given and key not in needs and (kind, given) not in (("spend", "min"), ("score", "max"))
        ):
            yield Fault(place, f"a {kind} objective takes no “{key}”")


def _criteria(place: str, group: list[Criterion]) -> Faults:
    yield from _repeats(f"{place}, criterion", (criterion.name for criterion in group))
    if group and not any(criterion.weight for criterion in group):
        yield Fault(place, "at least one of its criteria needs a weight above 0")
    for criterion in group:
        here = f"{place}, criterion “{criterion.name}”"
        if bool(criterion.criteria) == bool(criterion.sense):
            yield Fault(here, "needs either a sense (max or min) or criteria of its own")
        if criterion.criteria and (criterion.at_least, criterion.at_most) != (None, None):
            yield Fault(here, "is a group, and only a measured criterion can have limits")
        yield from _crossed(here, criterion, "at_least", "at_most")
        yield from _criteria(here, criterion.criteria)


def _missing_values(place: str, tender: Tender, measure: str) -> Faults:
    vendors = {vendor.name: vendor for vendor in tender.vendors}
    bids = [bid for bid in tender.bids if bid.vendor in vendors]
    lacking = [bid for bid in bids if bid.measure(measure, vendors[bid.vendor]) is None]
    if lacking and len(lacking) == len(bids):
        known = {name for bid in bids for name in bid.values | vendors[bid.vendor].values}
        hint = did_you_mean(measure, known | {UNIT_COST})
        yield Fault(place, f"no vendor or bid has a value for “{measure}”{hint}")
        return
    offered, missed = Counter(b.vendor for b in bids), Counter(b.vendor for b in lacking)
    for bid in lacking:
        whole = missed[bid.vendor] == offered[bid.vendor]
        who = f"vendor “{bid.vendor}”" if whole else title("bids", 0, vars(bid))
        yield Fault(who, f"has no value for “{measure}”, which {place} needs")


def _program(program: Program) -> Faults:
    names = {variable.name for variable in program.variables}
    yield from _repeats("variable", (variable.name for variable in program.variables))
    yield from _repeats("constraint", (row.name for row in program.constraints))
    for variable in program.variables:
        yield from _crossed(f"variable “{variable.name}”", variable, "lower", "upper")
    for row in program.constraints:
        yield from _crossed(f"constraint “{row.name}”", row, "at_least", "at_most")
    for noun, rows in (("constraint", program.constraints), ("objective", program.objectives)):
        for entry in rows:
            for name in entry.terms:
                yield from _unknown(f"{noun} “{entry.name}”", "variable", name, names)
