"""Whether an award keeps every rule, by plain arithmetic that shares no code with the model."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from math import fsum, inf, remainder

from solver.award import Award, Order, orders, settings
from solver.award.stock import movements
from solver.award.tallies import Ledger, Tally, falls_short
from solver.award.worth import priced_bids
from solver.problem import Bid, Item, Problem, Program, Tender
from solver.problem.periods import PlannedTender, periods_of
from solver.problem.rules import Rule, rules_of
from solver.problem.scores import disqualified
from solver.problem.sentences import amount_words, bidder
from solver.problem.splitting import divisions
from solver.problem.tiers import order_step
from solver.text.numbers import figure
from solver.text.words import quoted

Findings = Iterator[str]


def breaches(problem: Problem, award: Award) -> list[str]:
    """Each rule that the award breaks, in words; none for a lawful award."""
    if isinstance(problem, Program):
        return list(_program(problem, award))
    if unknown := list(_lines(problem, award)):
        return unknown
    bought = [order for order in orders(award) if order.quantity > 0]
    checks = (_bids, _items, _splitting, _vendors, _packages, _periods, _rules)
    return [finding for check in checks for finding in check(problem, bought)]


def _within(
    what: str, value: float, low: float | None, high: float | None, size: float = 0
) -> Findings:
    if low is not None and falls_short(value, low, size):
        yield f"{what} is {value:,.10g}, below the {figure(low)} required"
    if high is not None and falls_short(-value, -high, size):
        yield f"{what} is {value:,.10g}, above the {figure(high)} allowed"


def _lines(tender: Tender, award: Award) -> Findings:
    offered = priced_bids(tender)
    if len(orders(award)) != len(award):
        yield "the award sets variables, but the problem is a tender"
    counts = Counter(order.key for order in orders(award))
    for key, order in {order.key: order for order in orders(award)}.items():
        if key not in offered:
            yield _not_offered(tender, order)
        if counts[key] > 1:
            yield f"“{order.vendor}” is awarded “{order.item}” {counts[key]} times"
    for order in orders(award):
        if order.quantity < 0:
            yield f"the quantity of “{order.item}” from “{order.vendor}” is negative"
        elif not 0 <= order.surplus <= order.quantity:
            yield f"the surplus of “{order.item}” from “{order.vendor}” is not part of its quantity"


def _not_offered(tender: Tender, order: Order) -> str:
    if periods := periods_of(tender):
        if order.period not in periods:
            return f"the line of “{order.vendor}” for “{order.item}” needs one of the periods"
        return f"“{bidder(order.key)}” has no price for “{order.item}” in that period"
    if order.package:
        return f"“{order.vendor}” has no package “{order.package}” with “{order.item}”"
    if order.label:
        return f"“{order.vendor}” made no bid “{order.label}” for “{order.item}”"
    labels = [b.label for b in tender.bids if (b.vendor, b.item) == (order.vendor, order.item)]
    if labels:
        return f"the line of “{order.vendor}” for “{order.item}” needs a label: {quoted(labels)}"
    return f"“{order.vendor}” made no bid for “{order.item}”"


def _bids(tender: Tender, bought: list[Order]) -> Findings:
    bids, out = priced_bids(tender), disqualified(tender)
    whole = {item.name for item in tender.items if item.whole_units}
    for order in bought:
        bid = bids[order.key]
        when = f" in “{order.period}”" if order.period else ""
        what = f"the quantity of “{order.item}” from “{order.vendor}”{when}"
        yield from _within(what, order.quantity, bid.min_quantity, bid.max_quantity)
        if order.item in whole and (order.quantity % 1 or order.surplus % 1):
            yield f"{what} is not a whole number"
        if bid.pack and abs(remainder(order.quantity, bid.pack)) > 1e-11 * order.quantity:
            yield f"{what} is not a multiple of the pack of {figure(bid.pack)}"
        if bid.excluded or bid.key in out:
            why = f"excluded: {bid.excluded}" if bid.excluded else f"disqualified: {out[bid.key]}"
            yield f"the bid of “{order.vendor}” for “{order.item}” is {why}"


def _items(tender: Tender, bought: list[Order]) -> Findings:
    by_item = defaultdict(list)
    for order in bought:
        by_item[order.item].append(order)
    for item in tender.items:
        own, what = by_item[item.name], f"the quantity of “{item.name}”"
        if item.excluded:
            yield from [f"“{item.name}” is excluded: {item.excluded}"] if own else []
            continue
        ordered, needed = fsum(o.quantity for o in own), fsum(o.needed for o in own)
        if wrong := list(_within(what, ordered, item.demand, item.most)):
            yield from wrong
        else:
            yield from _within(
                f"{what}, less the surplus,", needed, item.demand, item.demand, ordered
            )


def _splitting(tender: Tender, bought: list[Order]) -> Findings:
    if not (division_of := divisions(tender)):
        return
    bids, items = priced_bids(tender), {item.name: item for item in tender.items}
    capacities = {vendor.name: vendor.capacity for vendor in tender.vendors}
    by_item = defaultdict(list)
    for order in (order for order in bought if order.item in division_of):
        by_item[order.item].append(order)
    for name, own in by_item.items():
        whole, least, round_to = division_of[name]
        if whole and len(own) > 1:
            yield f"“{name}” is split among {len(own)} bids, but must go whole to one"
        odd = 0
        for order in own:
            bid = bids[order.key]
            if _is_all_offered(order, bid, items[name], capacities[order.vendor]):
                continue
            if falls_short(order.quantity, least):
                what = f"the quantity of “{name}” from “{order.vendor}”"
                yield f"{what} is {figure(order.quantity)}, below a tenth of the item"
            if round_to and not bid.pack:
                odd += abs(remainder(order.quantity, round_to)) > 1e-6 * round_to
        if odd > 1:
            yield f"{odd} lines of “{name}” are no multiple of {figure(round_to)}; only one may be"


def _is_all_offered(order: Order, bid: Bid, item: Item, capacity: float | None) -> bool:
    most = min(x for x in (bid.max_quantity, capacity, inf) if x is not None)
    if step := order_step(bid, item):
        return order.quantity + step > most * (1 + 1e-12)
    return most < inf and not falls_short(order.quantity, most)


def _vendors(tender: Tender, bought: list[Order]) -> Findings:
    supplied: dict[str, float] = defaultdict(float)
    for order in bought:
        supplied[order.vendor] += order.quantity
    for vendor in tender.vendors:
        if total := supplied.get(vendor.name):
            what = f"the quantity from “{vendor.name}”"
            yield from _within(what, total, vendor.min_quantity, vendor.capacity)


def _packages(tender: Tender, bought: list[Order]) -> Findings:
    if not tender.packages:
        return
    taken = defaultdict(set)
    lines_of = Counter(order.item for order in bought)
    for order in (order for order in bought if order.package):
        taken[order.vendor, order.package].add(order.item)
        if lines_of[order.item] > 1:
            yield f"“{order.item}” is in the package “{order.package}”, and has another line too"
    for package in (package for package in tender.packages if package.key in taken):
        if lacking := [name for name in package.items if name not in taken[package.key]]:
            whose = f"the package “{package.label}” of “{package.vendor}”"
            yield f"{whose} is awarded without {quoted(lacking)}"
    won = Counter(vendor for vendor, _ in taken)
    for vendor in tender.vendors:
        what = f"the number of packages from “{vendor.name}”"
        yield from _within(what, won[vendor.name], None, vendor.max_packages)


def _periods(tender: Tender, bought: list[Order]) -> Findings:
    if isinstance(tender, PlannedTender):
        yield from _terms_over_periods(tender, bought)
        yield from _stock(tender, bought)


def _terms_over_periods(tender: PlannedTender, bought: list[Order]) -> Findings:
    of_bid: dict[tuple[str, str, str], float] = defaultdict(float)
    of_vendor: dict[tuple[str, str], float] = defaultdict(float)
    for order in bought:
        of_bid[order.vendor, order.item, order.label] += order.quantity
        of_vendor[order.vendor, order.period] += order.quantity
    for bid in (bid for bid in tender.bids if bid.max_quantity is not None):
        what = f"the quantity of “{bid.item}” from “{bid.vendor}” in all"
        yield from _within(what, of_bid[bid.vendor, bid.item, bid.label], None, bid.max_quantity)
    for vendor in (vendor for vendor in tender.vendors if vendor.capacity_by_period):
        for number, period in enumerate(tender.periods):
            what = f"the quantity from “{vendor.name}” in “{period}”"
            yield from _within(
                what, of_vendor[vendor.name, period], None, vendor.capacity_in(number)
            )


def _stock(tender: PlannedTender, bought: list[Order]) -> Findings:
    stored: dict[str, float] = defaultdict(float)
    surplus: dict[tuple[str, str], float] = defaultdict(float)
    for order in bought:
        surplus[order.item, order.period] += order.surplus
    for item, own in movements(tender, bought):
        stock, size = item.stock, item.most
        for movement in own:
            period, demand, delivered, closing = movement
            if stock is None:
                what = f"the quantity of “{item.name}” in “{period}”"
                wrong = list(_within(what, delivered, demand, demand + demand * item.surplus, size))
                needed = delivered - surplus[item.name, period]
                yield from wrong or _within(
                    f"{what}, less the surplus,", needed, demand, demand, size
                )
                continue
            least = stock.closing if movement is own[-1] else 0
            what = f"the stock of “{item.name}” at the end of “{period}”"
            yield from _within(what, closing, least, stock.most, size)
            stored[period] += stock.space * max(closing, 0)
    for period, space in stored.items():
        yield from _within(
            f"the storage used at the end of “{period}”", space, None, tender.storage, 1
        )


def _rules(tender: Tender, bought: list[Order]) -> Findings:
    ledger = Ledger(tender, bought)
    for rule in rules_of(tender):
        for tally in ledger.tallies(rule):
            if tally.too_little or tally.too_much:
                yield _broken(rule, tally, tender.currency)


def _broken(rule: Rule, tally: Tally, currency: str) -> str:
    limit, scope = rule.limit, tally.scope
    if rule.source.key in ("require", "exclude"):
        return f"{rule.words} but {'not ' if tally.too_little else ''}used"
    what = f"number of {limit.of}" if limit.is_count else "share" if limit.share else limit.of
    of = f" of “{scope.item}”" if scope.item else ""
    whose = f" from “{scope.vendor}”" if scope.vendor else ""
    whose += f" in {quoted(scope.periods)}" if scope.periods else ""
    found = tally.counted / tally.whole if tally.too_little else tally.figure
    amount = amount_words(limit, found, currency)
    return f"the {what}{of}{whose} is {amount}, against the rule: {rule.words}"


def _program(program: Program, award: Award) -> Findings:
    x = settings(award)
    if len(x) != len(award):
        yield "the award must set each variable at most once, and nothing else"
    for name in sorted(x.keys() - {variable.name for variable in program.variables}):
        yield f"there is no variable “{name}”"
    for variable in program.variables:
        value = x.get(variable.name, 0)
        yield from _within(f"“{variable.name}”", value, variable.lower, variable.upper, 1)
        if variable.integer and value % 1:
            yield f"“{variable.name}” is not a whole number"
    for row in program.constraints:
        parts = [c * x.get(name, 0) for name, c in row.terms.items()]
        size = max(fsum(map(abs, parts)), min(1, max(map(abs, row.terms.values()), default=1)))
        yield from _within(f"row “{row.name}”", fsum(parts), row.at_least, row.at_most, size)
