"""Parley's own line totals and running sums, and the ways in which a stated total may differ."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from solver.reading.columns.arithmetic import near
from solver.reading.lines.quoted import Line, QuotedPrice, QuotedTable, Stated
from solver.reading.lines.row_kinds import RowKind
from solver.reading.wording.packs import read_pack
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import is_optional
from solver.reading.wording.units import how_many

_FAR_SHARE = 0.7
"""Tax explains a total of down to this share of ours, or as far above it."""
_MOST_BOUNDS = 400


def amount_of(line: Line, offer: QuotedPrice) -> tuple[float, bool]:
    """Quantity × price, and whether the extension agrees, before or after discount and freight."""
    demand = line.demand if offer.offered is None else offer.offered
    quantity = (demand or 0) * (how_many(offer.unit or line.unit, line.unit) or 1)
    reached = [price for start, price in offer.breaks if start <= quantity]
    ours = quantity * (offer.price or 0) / offer.per
    if offer.extension is None or line.demand is None:
        return ours, True
    stated = offer.extension[0]
    if near(stated, ours):
        return stated, True
    goods = [ours, *(quantity * price / offer.per for price in reached[-1:])]
    goods += [amount * (1 - offer.terms.get("discount", (0,))[0] / 100) for amount in goods]
    freight = offer.terms.get("transport", (0,))[0]
    once = offer.terms.get(Role.ONE_TIME, (0,))[0]
    ways = [a + extra + b for a in goods for extra in (0, quantity * freight) for b in (0, once)]
    if offer.tax_rate:
        ways += [way * (1 + offer.tax_rate / 100) ** power for way in ways for power in (1, -1)]
    if offer.sold_as and (pack := read_pack(offer.sold_as)):
        ways += [
            ours * held.number**power for held in pack.amounts for power in (1, -1) if held.number
        ]
    return (stated, True) if any(near(stated, way) for way in ways) else (ours, False)


@dataclass
class RunningSum:
    """One vendor's running sums, at each place where a section or a table begins or ends."""

    amount: float = 0
    prices: float = 0
    bounds: list[float] = field(default_factory=lambda: [0.0])
    price_bounds: list[float] = field(default_factory=lambda: [0.0])
    slack: float = 0.011

    def close(self) -> None:
        if self.amount != self.bounds[-1]:
            self.bounds.append(self.amount)
            self.price_bounds.append(self.prices)

    def runs(self, of_prices_too: bool = True) -> list[float]:
        """The sum of every run of sections, and of the first with any one other.

        Some sheets add up the unit prices. That is no fault, but it proves no quantity.
        """
        found = []
        for bounds in [self.bounds, self.price_bounds] if of_prices_too else [self.bounds]:
            reach = len(bounds) if len(bounds) <= _MOST_BOUNDS else 2
            found += [
                end - start for n, start in enumerate(bounds) for end in bounds[n + 1 : n + reach]
            ]
            found += [
                *bounds[1:],
                *(bounds[1] + b - a for a, b in pairwise(bounds[1:])),
            ]
        return sorted(found)


def running_sums(tables: list[QuotedTable], key_of: Callable[[str], str]) -> dict[str, RunningSum]:
    """By each vendor's key. The sum without a key runs over all the vendors of a list."""
    sums: dict[str, RunningSum] = defaultdict(RunningSum)
    for facts in tables:
        keys = {vendor: key_of(vendor) for vendor in facts.vendors}
        lines, section = {line.row: line for line in facts.lines}, ""
        unclosed: set[str] = set()
        for row, kind in [*facts.rows.items(), (-1, RowKind.TOTAL)]:
            line = lines.get(row)
            if kind in (RowKind.TOTAL, RowKind.SECTION) or (line and line.section != section):
                while unclosed:
                    sums[unclosed.pop()].close()
            if line is None:
                continue
            section = line.section
            for offer in (o for o in line.offers if not (o.is_further or o.is_rate_only)):
                own = keys[offer.vendor]
                for key in (own, "") if Role.VENDOR in facts.columns else (own,):
                    sums[key].amount += amount_of(line, offer)[0]
                    sums[key].prices += offer.price or 0
                    sums[key].slack += 0.005
                    unclosed.add(key)
    return sums


def further_offers(tables: list[QuotedTable]) -> Iterator[tuple[str, Stated]]:
    """A total may count a vendor's further offer, beside its first or in that one's place."""
    for facts in tables:
        firsts: dict[str, float] = {}
        for line, offer in ((x, offer) for x in facts.lines for offer in x.offers):
            if not offer.is_further:
                firsts[offer.vendor] = (line.demand or 0) * (offer.price or 0)
                continue
            amount = amount_of(line, offer)[0]
            for change in (amount, amount - firsts.get(offer.vendor, 0)):
                yield offer.vendor, Stated(offer.vendor, change, offer.origin, "")


def leaves_lines_out(facts: QuotedTable, total: Stated, ours: float) -> bool:
    """Whether a form's total is ours but for its optional lines, which are then marked so."""
    amounts = {o: amount_of(x, o)[0] for x in facts.lines for o in x.offers if x.demand}
    optional = [
        o for x in facts.lines for o in x.offers if o in amounts and is_optional(x.name, x.section)
    ]
    if not (
        facts.vendor
        and optional
        and near(total.amount, ours - sum(map(amounts.__getitem__, optional)))
    ):
        return False
    for offer in optional:
        offer.is_rate_only = True
    return True


def is_far(total: Stated, ours: float, facts: QuotedTable) -> bool:
    """Whether a form's last total is off by more than a slip: by a whole line, or many times."""
    if not facts.vendor or total is not facts.totals[-1] or len(facts.totals) > 3:
        return False
    lines = [amount_of(line, offer)[0] for line in facts.lines for offer in line.offers]
    is_one_line = any(near(abs(total.amount - ours), amount) for amount in lines if amount)
    return is_one_line or not _FAR_SHARE < total.amount / (ours or 1) < 1 / _FAR_SHARE


def before_extras(total: Stated, extras: list[Stated]) -> dict[float, list[tuple[Stated, int]]]:
    """What a total would be without the tax, freight or discounts that it may include.

    Each amount comes with the extras that lead from it to the total, as added (1) or taken off.
    """
    ways: dict[float, list[tuple[Stated, int]]] = {total.amount: []}
    for extra in extras[:6]:
        size = abs(extra.amount)
        for amount, counted_in in list(ways.items()):
            for sign in (1, -1):
                ways.setdefault(amount - sign * size, [*counted_in, (extra, sign)])
        if 0 < size < 100:
            rate = size if size < 1 else size / 100
            for sign in (1, -1):
                ways.setdefault(total.amount / (1 + sign * rate), [(extra, sign)])
    return ways


def nearest(ordered: list[float], value: float) -> float:
    place = bisect_left(ordered, value)
    return min(ordered[max(place - 1, 0) : place + 1], key=lambda other: abs(other - value))


def goods_by_vendor(facts: QuotedTable) -> dict[str, float]:
    goods: dict[str, float] = defaultdict(float)
    for line in facts.lines:
        for offer in line.offers:
            goods[offer.vendor] += amount_of(line, offer)[0]
    return goods
