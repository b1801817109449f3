"""The rows for the buyer's rules, all of which are limits. L is the set of lines in a scope."""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

from pulp import LpConstraint

from solver.model.layout import NOBODY, ColumnTag, Role
from solver.model.rows import Rows, Terms, at_least, at_most, exactly, joined, times
from solver.model.variables import Contender, Variables
from solver.problem import Limit
from solver.problem.rules import rules_of
from solver.problem.scopes import Scope, spans_all_items

Defining = Generator[tuple[str, LpConstraint], None, Terms]
"""Yields the rows that define some terms, and returns those terms."""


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


def amounts(m: Variables) -> Rows:
    """at_least · a ≤ Σ_{b in L} amount_b ≤ at_most

    The amount is x_b, or goods_b + transport_b x_b. a is 1; with if_used, whether L is used.
    """
    for part in _parts(m, lambda limit: limit.of != "vendors" and not limit.share):
        yield from _between(m, part, _amount(part.limit, part.contenders))


def shares(m: Variables) -> Rows:
    """at_least · (T − most_T (1 − a)) ≤ Σ_{b in L} amount_b ≤ at_most · T

    T is the amount of all vendors' lines on the same items: a variable, unless it is the demand.
    """
    items = {item.name: item for item in m.tender.net.items}
    totals: dict[tuple[str, tuple[str, ...]], Terms] = {}
    for part in _parts(m, lambda limit: limit.share):
        limit, names = part.limit, part.scope.items
        own = _amount(limit, part.contenders)
        if limit.of == "quantity" and not any(items[name].surplus for name in names):
            yield from _between(m, part, own, sum(items[name].demand for name in names))
            continue
        if (limit.of, names) not in totals:
            most = sum(items[name].most * _dearest(limit, m.by_item[name]) for name in names)
            totals[limit.of, names] = yield from _total(m, part, most)
        total = totals[limit.of, names]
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
    yield f"{part.label}_total", exactly([*_amount(part.limit, everyone), (total, -1)])
    return [(total, 1)]


def _between(m: Variables, part: _Part, terms: Terms, whole: float = 1) -> Rows:
    """A ceiling on one vendor is multiplied by y_v, like a capacity, to tighten the relaxation."""
    vendors = {contender.bid.vendor for contender in part.contenders}
    if part.limit.at_most is not None and len(vendors) == 1:
        used = m.suppliers[vendors.pop()].used
        yield f"{part.label}_most", at_most([*terms, (used, -part.limit.at_most * whole)])
    elif part.limit.at_most is not None:
        yield f"{part.label}_most", at_most(terms, part.limit.at_most * whole)
    if part.limit.at_least:
        yield from _floor(m, part, terms, part.limit.at_least * whole)


def _floor(m: Variables, part: _Part, terms: Terms, least: float) -> Rows:
    if part.limit.if_used:
        used = yield from _any_used(m, part)
        yield f"{part.label}_least", at_least(terms + times(-least, used))
    else:
        yield f"{part.label}_least", at_least(terms, least)


def _count(m: Variables, part: _Part) -> Rows:
    limit = part.limit
    one_anyway = part.scope.item in m.sole and limit.at_most
    if limit.at_most is not None and limit.at_most < len(part.contenders) and not one_anyway:
        supplying = yield from _supplying(m, part)
        yield f"{part.label}_most", at_most(supplying, limit.at_most)
    if limit.at_least:
        counted = []
        for own in _by_vendor(m, part):
            counted += yield from _counts(m, own)
        yield from _floor(m, part, counted, limit.at_least)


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
    if part.scope.item or spans_all_items(part.limit):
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
