"""The rows of a tender with periods. t is a period, and d_it its demand for item i."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate

from pulp import LpVariable

from solver.model.layout import ColumnTag, Role
from solver.model.rows import Rows, Terms, at_least, at_most, exactly, joined, times
from solver.model.variables import Contender, Variables
from solver.problem.periods import PeriodLine, PlannedItem, PlannedTender, Stock

LONGEST_COVER, LONGEST_LEFTOVER = 12, 6
"""How many periods ahead the tightening rows look. They grow with the square of this."""
MOST_LINES_TO_PROVE = 600
"""With more, a proof is out of reach, and `bulk_leftovers` would only slow the building."""


def _line(contender: Contender) -> PeriodLine:
    assert isinstance(contender.bid, PeriodLine)
    return contender.bid


def _by_period(tender: PlannedTender, contenders: list[Contender]) -> list[list[Contender]]:
    found: list[list[Contender]] = [[] for _ in tender.periods]
    for contender in contenders:
        found[_line(contender).number].append(contender)
    return found


def _quantity(contenders: list[Contender]) -> Terms:
    return joined(contender.quantity for contender in contenders)


def orders(m: Variables) -> Rows:
    """u_b ≤ o_vt ≤ y_v

    o_vt is whether the vendor gets an order in t, which costs its order cost.
    """
    if not isinstance(tender := m.tender, PlannedTender):
        return
    for name, supplier in m.suppliers.items():
        for t, own in enumerate(_by_period(tender, supplier.contenders)):
            if (ordering := m.ordering.get((name, tender.periods[t]))) is None:
                continue
            m.charges.append((ordering, tender.order_cost(name, t)))
            label = f"{supplier.label}_p{t + 1}"
            yield f"ordering_{label}", at_most([(ordering, 1), (supplier.used, -1)])
            for b in (b for b in own if b.choices[0].taken is not ordering):
                yield f"in_order_{b.label}", at_most([*b.used, (ordering, -1)])


def period_terms(m: Variables) -> Rows:
    """Σ_{b of v in t} x_b ≤ capacity_vt o_vt,  Σ_t x_bt ≤ max_quantity_b,  u_bt ≤ a_b

    a_b is whether the bid wins in any period, which costs its fixed cost.
    """
    if not isinstance(tender := m.tender, PlannedTender):
        return
    for supplier, vendor in zip(m.suppliers.values(), tender.vendors, strict=True):
        for t, own in enumerate(_by_period(tender, supplier.contenders)):
            capacity = vendor.capacity_in(t)
            if capacity is not None and capacity < sum(b.most for b in own):
                switch = m.ordering.get((vendor.name, tender.periods[t]), supplier.used)
                room = (switch, -capacity)
                yield f"capacity_{supplier.label}_p{t + 1}", at_most([*_quantity(own), room])
        yield from _whole_bids(m, supplier.contenders, supplier.number)


def _whole_bids(m: Variables, contenders: list[Contender], vendor: int) -> Rows:
    lines = defaultdict(list)
    for contender in contenders:
        lines[contender.bid.item, contender.bid.label].append(contender)
    for own in lines.values():
        label, most = own[0].label, _line(own[0]).whole_bid.max_quantity
        if most is not None:
            yield f"in_all_{label}", at_most(_quantity(own), most)
        if cost := own[0].bid.fixed_cost:
            wins = m.switch(f"a_{label}", ColumnTag(Role.OTHER, vendor))
            m.charges.append((wins, cost))
            yield from ((f"wins_{b.label}", at_most([*b.used, (wins, -1)])) for b in own)


def stock(m: Variables) -> Rows:
    """s_it = s_i,t−1 + Σ_{b for i in t} x_b − d_it,  s_it ≥ 0,  and s_iT ≥ closing_i

    An item without stock gets each period's demand in that period.
    """
    if not isinstance(tender := m.tender, PlannedTender):
        return
    for number, item in enumerate(tender.items, 1):
        if not item.is_followed:
            continue
        lines = _by_period(tender, m.by_item.get(item.name, []))
        if item.stock is None:
            yield from _unstocked(item, f"i{number}", lines)
            continue
        most = item.stock.opening + (0 if item.excluded else item.most)
        levels: list[LpVariable] = []
        for t, demand in enumerate(item.demand_by_period):
            label = f"i{number}_p{t + 1}"
            level = m.amount(f"s_{label}", ColumnTag(Role.OTHER), most)
            before, opening = ([(levels[-1], 1.0)], 0) if levels else ([], item.stock.opening)
            terms = [*before, *_quantity(lines[t]), (level, -1)]
            yield f"balance_{label}", exactly(terms, demand - opening)
            levels.append(level)
            m.charges.append((level, item.stock.holding))
        yield f"closing_i{number}", at_least([(levels[-1], 1)], item.stock.closing)
        m.stock_levels[item.name] = levels


def _unstocked(item: PlannedItem, label: str, lines: list[list[Contender]]) -> Rows:
    for t, (demand, own) in enumerate(zip(item.demand_by_period, lines, strict=True), 1):
        yield f"need_{label}_p{t}", exactly(joined(b.needed for b in own), demand)
        if item.surplus:
            yield f"surplus_{label}_p{t}", at_most(_quantity(own), demand + demand * item.surplus)


def stock_room(m: Variables) -> Rows:
    """s_it ≤ most_i"""
    for number, stock, levels in _stocked(m):
        for t, level in enumerate(levels if stock.most is not None else (), 1):
            yield f"room_i{number}_p{t}", at_most([(level, 1)], stock.most or 0)


def storage(m: Variables) -> Rows:
    """Σ_i space_i s_it ≤ storage"""
    if not isinstance(tender := m.tender, PlannedTender) or tender.storage is None:
        return
    stocked = list(_stocked(m))
    for t in range(len(tender.periods)):
        stored = [(levels[t], stock.space) for _, stock, levels in stocked]
        yield f"storage_p{t + 1}", at_most(stored, tender.storage)


def _stocked(m: Variables) -> Iterator[tuple[int, Stock, list[LpVariable]]]:
    """For each item with stock: its number, its terms and its s_it."""
    for number, item in enumerate(m.tender.items, 1):
        if isinstance(item, PlannedItem) and item.stock and item.name in m.stock_levels:
            yield number, item.stock, m.stock_levels[item.name]


def stock_covers(m: Variables) -> Rows:
    """s_i,t−1 + Σ_{k=t..l} (d_ik + … + d_il) z_ik ≥ d_it + … + d_il

    z_ik is at most the sum of the switches of period k's lines. So what is needed before the next
    order must be in stock. Whole-number solutions keep this anyway, but
    without it the relaxation pays a sliver of each order's cost.
    """
    if not isinstance(tender := m.tender, PlannedTender):
        return
    for number, item in enumerate(tender.items, 1):
        if item.name not in m.stock_levels or item.excluded or not item.stock:
            continue
        ordered: list[Terms | None] = []
        for t, own in enumerate(_by_period(tender, m.by_item[item.name]), 1):
            if any(b.choices[0].taken is m.suppliers[b.bid.vendor].used for b in own):
                ordered.append(None)  # A line without a switch can always deliver.
                continue
            any_order = m.amount(f"z_i{number}_p{t}", ColumnTag(Role.OTHER), 1)
            ordered.append([(any_order, 1)])
            switches = joined(b.used for b in own)
            yield f"any_order_i{number}_p{t}", at_least([*switches, (any_order, -1)])
        for first, last, terms, needed in _covers(item.demand_by_period, ordered):
            before = [(m.stock_levels[item.name][first - 1], 1.0)] if first else []
            lacking = needed - (0 if first else item.stock.opening)
            if lacking > 0:
                yield f"cover_i{number}_p{first + 1}_{last + 1}", at_least(before + terms, lacking)


def _covers(
    demands: list[float], ordered: list[Terms | None]
) -> Iterator[tuple[int, int, Terms, float]]:
    """For each run of periods whose orders all have switches: its ends, terms and demand."""
    for last in range(len(demands)):
        terms: Terms = []
        periods = range(last, max(last - LONGEST_COVER, -1), -1)
        for first, needed in zip(periods, accumulate(demands[t] for t in periods), strict=True):
            if (switch := ordered[first]) is None or not demands[last]:
                break
            terms = times(needed, switch) + terms
            yield first, last, terms, needed


def bulk_leftovers(m: Variables) -> Rows:
    """Σ_{k=t..l} Σ_{tiers of k with a minimum} (x − (d_ik + … + d_il) u) ≤ s_il

    What such an order brings beyond the demand up to l is still in stock then. Whole-number
    solutions keep this anyway, but without it the relaxation buys little at the bulk price.
    """
    if not isinstance(tender := m.tender, PlannedTender) or len(m.by_key) > MOST_LINES_TO_PROVE:
        return
    for number, item in enumerate(tender.items, 1):
        lines = _by_period(tender, m.by_item.get(item.name, []))
        bulk = [[c for b in own for c in b.choices if c.tier.low] for own in lines]
        for last, level in enumerate(m.stock_levels.get(item.name, [])):
            terms: Terms = [(level, -1)]
            for first in range(last, max(last - LONGEST_LEFTOVER, -1), -1):
                demand = sum(item.demand_by_period[first : last + 1])
                terms += joined([*c.quantity, (c.taken, -demand)] for c in bulk[first])
                if bulk[first]:
                    yield f"leftover_i{number}_p{first + 1}_{last + 1}", at_most(terms)
