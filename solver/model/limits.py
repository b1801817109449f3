"""The rows for the buyer's rules, all of which are limits. L is the set of lines in a scope."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from solver.model.layout import NOBODY, ColumnTag, Role
from solver.model.rows import Defining, Rows, Terms, at_least, at_most, exactly, joined, times
from solver.model.variables import Contender, Variables
from solver.problem import Limit
from solver.problem.periods import in_periods
from solver.problem.rules import rules_of
from solver.problem.scopes import Scope, spans_all_items


class _Part(NamedTuple):
    label: str
    limit: Limit
    scope: Scope
    contenders: list[Contender]


def vendor_counts(m: Variables) -> Rows:
    """Σ_v c_v ≥ at_least,  Σ_v a_v ≤ at_most,  with a_v and c_v as in `_supplying` and `_counts`"""
    for part in _parts(m, lambda limit: limit.of == "vendors" and "item" not in limit.each):
        yield from _count(m, part)


def item_vendor_counts(m: Variables) -> Rows:
    """The same, for each item apart."""
    for part in _parts(m, lambda limit: limit.of == "vendors" and "item" in limit.each):
        yield from _count(m, part)


def item_counts(m: Variables) -> Rows:
    """Σ_j c_j ≥ at_least,  Σ_j a_j ≤ at_most,  over each lot or lone item j

    a_j is whether any of its lines in L is used, and c_j is as in `_item_counts`.
    """
    for part in _parts(m, lambda limit: limit.of == "items"):
        limit, bundles = part.limit, _by_bundle(m, part)
        if limit.at_most is not None and limit.at_most < len(bundles):
            supplied = []
            for own in bundles:
                supplied += yield from _item_supplied(m, own)
            yield from _ceiling(m, part, supplied, limit.at_most)
        if limit.at_least:
            counted = []
            for own in bundles:
                counted += yield from _item_counts(m, own)
            yield from _floor(m, part, counted, limit.at_least)


def amounts(m: Variables) -> Rows:
    """at_least · a ≤ Σ_{b in L} amount_b ≤ at_most

    The amount is x_b, or goods_b + transport_b x_b. a is 1; with if_used, whether L is used.
    """
    for part in _parts(m, lambda limit: not limit.is_count and not limit.share):
        yield from _between(m, part, _amount(part.limit, part.contenders))


def shares(m: Variables) -> Rows:
    """at_least · (T − most_T (1 − a)) ≤ Σ_{b in L} amount_b ≤ at_most · T

    T is the amount of all vendors' lines on the same items: a variable, unless it is the demand.
    """
    items = {item.name: item for item in m.tender.net.items}
    totals: dict[tuple[object, ...], Terms] = {}
    for part in _parts(m, lambda limit: limit.share):
        limit, names = part.limit, part.scope.items
        own = _amount(limit, part.contenders)
        is_settled = not limit.is_by_period and not any(items[name].surplus for name in names)
        if limit.of == "quantity" and is_settled:
            yield from _between(m, part, own, sum(items[name].demand for name in names))
            continue
        whole = limit.of, names, part.scope.periods
        if whole not in totals:
            most = sum(items[name].most * _dearest(limit, m.by_item[name]) for name in names)
            totals[whole] = yield from _total(m, part, most)
        total = totals[whole]
        if limit.at_most is not None:
            yield f"{part.label}_most", at_most(own + times(-limit.at_most, total))
        if limit.at_least:
            used = (yield from _any_used(m, part)) if limit.if_used else []
            excuse = limit.at_least * total[0][0].upBound * limit.if_used
            terms = own + times(-limit.at_least, total) + times(-excuse, used)
            yield f"{part.label}_least", at_least(terms, -excuse)


def _parts(m: Variables, wanted: Callable[[Limit], bool]) -> Iterator[_Part]:
    for r, rule in enumerate(rules_of(m.tender), 1):
        for s, scope in enumerate(rule.scopes if wanted(rule.limit) else (), 1):
            contenders = [m.by_key[line] for line in scope.lines if line in m.by_key]
            yield _Part(f"rule{r}_{s}", rule.limit, scope, contenders)


def _amount(limit: Limit, contenders: list[Contender]) -> Terms:
    return joined(
        contender.value if limit.of == "value" else contender.quantity for contender in contenders
    )


def _dearest(limit: Limit, contenders: list[Contender]) -> float:
    return (
        max((contender.bid.unit_cost for contender in contenders), default=0)
        if limit.of == "value"
        else 1
    )


def _total(m: Variables, part: _Part, most: float) -> Defining:
    total = m.amount(f"t_{part.label}", ColumnTag(Role.OTHER), most)
    everyone = [contender for name in part.scope.items for contender in m.by_item[name]]
    everyone = [b for b in everyone if in_periods(b.bid.key, part.scope.periods)]
    yield f"{part.label}_total", exactly([*_amount(part.limit, everyone), (total, -1)])
    return [(total, 1)]


def _between(m: Variables, part: _Part, terms: Terms, whole: float = 1) -> Rows:
    if part.limit.at_most is not None:
        yield from _ceiling(m, part, terms, part.limit.at_most * whole)
    if part.limit.at_least:
        yield from _floor(m, part, terms, part.limit.at_least * whole)


def _ceiling(m: Variables, part: _Part, terms: Terms, most: float) -> Rows:
    """A ceiling on one vendor is multiplied by y_v, like a capacity, to tighten the relaxation."""
    vendors = {contender.bid.vendor for contender in part.contenders}
    if len(vendors) == 1:
        yield f"{part.label}_most", at_most([*terms, (m.suppliers[vendors.pop()].used, -most)])
    else:
        yield f"{part.label}_most", at_most(terms, most)


def _floor(m: Variables, part: _Part, terms: Terms, least: float) -> Rows:
    if part.limit.if_used:
        used = yield from _any_used(m, part)
        yield f"{part.label}_least", at_least(terms + times(-least, used))
    else:
        yield f"{part.label}_least", at_least(terms, least)


def _count(m: Variables, part: _Part) -> Rows:
    limit = part.limit
    one_anyway = part.scope.item in m.sole and limit.at_most
    if limit.at_most == 1 and _is_lot_of_whole_items(m, part):
        yield from _all_or_none(m, part)
    elif limit.at_most is not None and limit.at_most < len(part.contenders) and not one_anyway:
        supplying = yield from _supplying(m, part)
        yield f"{part.label}_most", at_most(supplying, limit.at_most)
    if limit.at_least:
        counted = []
        for own in _by_vendor(m, part):
            counted += yield from _counts(m, own)
        yield from _floor(m, part, counted, limit.at_least)


def _is_lot_of_whole_items(m: Variables, part: _Part) -> bool:
    """Whether it is about all the bids for several items, each of which goes to one bid."""
    names = part.scope.items
    return (
        len(names) > 1
        and not spans_all_items(part.limit)
        and m.sole.issuperset(names)
        and len(part.contenders) == sum(len(m.by_item[name]) for name in names)
    )


def _all_or_none(m: Variables, part: _Part) -> Rows:
    """Σ_{b of v for i} u_b is the same for every item i. Unlike Σ_v a_v ≤ 1, it presolves away."""
    for own in _by_vendor(m, part):
        by_item: dict[str, Terms] = {name: [] for name in part.scope.items}
        for contender in own.contenders:
            by_item[contender.bid.item] += contender.used
        first, *others = by_item.values()
        for number, used in enumerate(others, 2):
            if first or used:
                yield f"{own.label}_same{number}", exactly(used + times(-1, first))


def _by_vendor(m: Variables, part: _Part) -> list[_Part]:
    contenders = defaultdict(list)
    for contender in part.contenders:
        contenders[contender.bid.vendor].append(contender)
    return [
        _Part(f"{part.label}_{m.suppliers[vendor].label}", part.limit, part.scope, own)
        for vendor, own in contenders.items()
    ]


def _switches(m: Variables, part: _Part) -> list[Terms]:
    """One of these is 1 if any of the lines is used: their vendors' y_v, or else their own u_b."""
    if spans_all_items(part.limit):
        vendors = dict.fromkeys(contender.bid.vendor for contender in part.contenders)
        return [[(m.suppliers[vendor].used, 1)] for vendor in vendors]
    return [contender.used for contender in part.contenders]


def _any_used(m: Variables, part: _Part, owner: int = NOBODY) -> Defining:
    """a ≥ each of the switches"""
    switches = _switches(m, part)
    if len(switches) <= 1:
        return joined(switches)
    numbers = [m.item_numbers[name] for name in part.scope.items]
    lots = {m.tender.net.items[number].lot or number for number in numbers}
    column = ColumnTag(Role.OTHER, owner, numbers[0] if len(lots) == 1 else NOBODY)
    used = m.switch(f"a_{part.label}", column)
    for number, switch in enumerate(switches, 1):
        yield f"{part.label}_used{number}", at_most([*switch, (used, -1)])
    return [(used, 1)]


def _supplying(m: Variables, part: _Part) -> Defining:
    """Σ_v a_v,  where a_v is whether any of the vendor's lines is used"""
    one_line_each = len({b.bid.vendor for b in part.contenders}) == len(part.contenders)
    if (part.scope.item and one_line_each) or spans_all_items(part.limit):
        return joined(_switches(m, part))
    terms = []
    for own in _by_vendor(m, part):
        terms += yield from _any_used(m, own, m.suppliers[own.contenders[0].bid.vendor].number)
    return terms


def _counts(m: Variables, own: _Part) -> Defining:
    """c_v ≤ Σ_b x_b / min(1, least_b):  one unit, or a smaller minimum or pack of the bid's own.

    For a rule on all items it is the vendor's minimum that counts, and then c_v is y_v.
    """
    supplier, wide = m.suppliers[own.contenders[0].bid.vendor], spans_all_items(own.limit)
    switches = joined(_switches(m, own))
    if (
        supplier.vendor.min_quantity
        if wide
        else len(own.contenders) == 1 and own.contenders[0].bid.min_quantity
    ):
        return switches
    item = m.item_numbers[own.scope.item] if own.scope.item else NOBODY
    counts = m.switch(f"c_{own.label}", ColumnTag(Role.OTHER, supplier.number, item))
    enough = []
    for contender in own.contenders:
        least = 1 if wide else min(1, contender.bid.min_quantity or contender.bid.pack or 1)
        enough += times(1 / least, contender.quantity)
    yield f"{own.label}_counts", at_least([*enough, (counts, -1)])
    yield f"{own.label}_if_used", at_least([*switches, (counts, -1)])
    return [(counts, 1)]


def _by_bundle(m: Variables, part: _Part) -> list[_Part]:
    """A part for each lot, and for each item outside a lot."""
    contenders = defaultdict(list)
    for contender in part.contenders:
        contenders[m.item(contender.bid.item).bundle].append(contender)
    parts = []
    for number, own in enumerate(contenders.values(), 1):
        names = list(dict.fromkeys(contender.bid.item for contender in own))
        limit = part.limit.model_copy(update={"items": names})
        scope = part.scope._replace(items=tuple(names))
        parts.append(_Part(f"{part.label}_j{number}", limit, scope, own))
    return parts


def _goes_whole(m: Variables, own: _Part) -> bool:
    return len(own.scope.items) == 1 and own.scope.items[0] in m.sole


def _item_supplied(m: Variables, own: _Part) -> Defining:
    if _goes_whole(m, own):
        return joined(_switches(m, own))
    return (yield from _any_used(m, own))


def _item_counts(m: Variables, own: _Part) -> Defining:
    """c_j ≤ Σ_b x_b / min(1, demand_i, least_b):  one unit, or less if that is all there is."""
    if _goes_whole(m, own):
        return joined(_switches(m, own))
    tag = ColumnTag(Role.OTHER, item=m.item_numbers[own.scope.items[0]])
    counts, enough = m.switch(f"c_{own.label}", tag), []
    for contender in own.contenders:
        bid = contender.bid
        least = min(1, m.item(bid.item).demand, bid.min_quantity or bid.pack or 1)
        enough += times(1 / least, contender.quantity)
    yield f"{own.label}_counts", at_least([*enough, (counts, -1)])
    return [(counts, 1)]
