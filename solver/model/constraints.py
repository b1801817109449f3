"""The rows for the needs and the vendors' terms. b is a bid, t a tier, v a vendor, i an item."""

from collections.abc import Callable
from itertools import accumulate
from math import floor, remainder

from solver.model.layout import ColumnTag, Role, RowKind
from solver.model.limits import amounts, item_counts, item_vendor_counts, shares, vendor_counts
from solver.model.offers import conditional_offers, packaged_items, packages
from solver.model.periods import (
    bulk_leftovers,
    orders,
    period_terms,
    stock,
    stock_covers,
    stock_room,
    storage,
)
from solver.model.rows import Rows, at_least, at_most, exactly, joined, times
from solver.model.variables import Contender, Variables
from solver.problem.splitting import divisions


def demand(m: Variables) -> Rows:
    """Σ_{b for i} n_b = demand_i,  where n_b is x_b unless the item allows a surplus"""
    for number, item in enumerate(m.tender.net.items, 1):
        contenders = m.by_item[item.name]
        if item.name in m.sole:
            yield (
                f"demand_i{number}",
                exactly(joined(contender.used for contender in contenders), 1),
            )
        else:
            yield f"demand_i{number}", exactly(joined(b.needed for b in contenders), item.demand)


def needed_parts(m: Variables) -> Rows:
    """n_b ≤ x_b"""
    for contender in m.contenders:
        if (
            contender.needed_part is not None
            and contender.bid.item not in m.sole
            and not contender.bid.package
        ):
            yield (
                f"needed_{contender.label}",
                at_most(contender.needed + times(-1, contender.quantity)),
            )


def surplus(m: Variables) -> Rows:
    """Σ_{b for i} x_b ≤ (1 + surplus_i) demand_i

    Where one vendor gets the item, its tiers start from the demand, and x_bt ≤ high_bt u_bt is all.
    """
    for number, item in enumerate(m.tender.net.items, 1):
        contenders = m.by_item[item.name] if item.surplus else []
        if item.name in m.sole:
            yield from (row for contender in contenders for row in _ceilings(contender))
        elif contenders:
            ordered = joined(contender.quantity for contender in contenders)
            yield f"surplus_i{number}", at_most(ordered, item.most)


def price_tiers(m: Variables) -> Rows:
    """x_bt ≤ high_bt u_bt

    The tiers carry the bid's minimum, maximum and breaks, so each big-M is the bid's own bound.
    """
    for supplier in m.suppliers.values():
        for contender in supplier.contenders:
            if contender.bid.item not in m.sole and contender.choices[0].taken is not supplier.used:
                yield from _ceilings(contender)


def _ceilings(contender: Contender) -> Rows:
    for t, (tier, taken, steps, step, start) in enumerate(contender.choices):
        if steps is not None:
            yield (
                f"most_{contender.label}_t{t}",
                at_most([(steps, step), (taken, start - tier.high)]),
            )


def tier_minimums(m: Variables) -> Rows:
    """x_bt ≥ low_bt u_bt"""
    for contender in m.contenders:
        for t, (tier, taken, steps, step, start) in enumerate(contender.choices):
            if tier.low > start:
                yield f"least_{contender.label}_t{t}", at_least([(steps, step), (taken, -tier.low)])


def used_vendors(m: Variables) -> Rows:
    """Σ_t u_bt ≤ y_v;  or x_b ≤ high_b y_v for a bid with no switch of its own"""
    for s in m.suppliers.values():
        optional = s.optional
        for contender in s.contenders:
            if contender.choices[0].taken is s.used:
                if optional:
                    yield (
                        f"most_{contender.label}",
                        at_most([*contender.quantity, (s.used, -contender.most)]),
                    )
            elif optional or len(contender.choices) > 1:
                yield f"one_tier_{contender.label}", at_most([*contender.used, (s.used, -1)])


def vendor_quantities(m: Variables) -> Rows:
    """min_quantity_v y_v ≤ Σ_{b of v} x_b ≤ capacity_v y_v"""
    for s in m.suppliers.values():
        supplied, offered = (
            joined(b.quantity for b in s.contenders),
            sum(b.most for b in s.contenders),
        )
        if s.optional and not s.contenders:
            yield f"idle_{s.label}", at_most([(s.used, 1)])
        if s.vendor.capacity is not None and s.vendor.capacity < offered:
            yield f"capacity_{s.label}", at_most([*supplied, (s.used, -s.vendor.capacity)])
        if s.vendor.min_quantity:
            yield f"minimum_{s.label}", at_least([*supplied, (s.used, -s.vendor.min_quantity)])


def round_quantities(m: Variables) -> Rows:
    """g k_b ≤ x_b ≤ g (k_b + o_b + a_b),  x_b ≥ most_b a_b,  Σ_{b for i} o_b ≤ 1

    g is the item's round number and k_b is whole. o_b marks the line that takes the remainder, and
    a_b one that is all that its bid offers. Whole packs are round enough as they are.
    """
    for name, division in divisions(m.tender).items():
        item, grain = m.item(name), division.round_to
        if name in m.sole or not grain or (item.whole_units and grain == 1):
            continue
        remainders = []
        for b in (b for b in m.by_item[name] if not (b.bid.pack or b.bid.package)):
            tag = ColumnTag(Role.ROUNDING, m.suppliers[b.bid.vendor].number, m.item_numbers[name])
            steps = m.amount(f"k_{b.label}", tag, floor(b.most / grain + 1e-9), whole=True)
            excuses = [m.switch(f"o_{b.label}", tag)]
            remainders.append((excuses[0], 1.0))
            if b.most < item.demand and abs(remainder(b.most, grain)) > 1e-9 * grain:
                excuses.append(m.switch(f"all_{b.label}", tag))
                yield f"all_offered_{b.label}", at_least([*b.quantity, (excuses[1], -b.most)])
            beyond = [*b.quantity, (steps, -grain)]
            yield f"round_least_{b.label}", at_least(beyond)
            yield f"round_most_{b.label}", at_most(beyond + [(x, -grain) for x in excuses])
        if len(remainders) > 1:
            yield f"one_remainder_i{m.item_numbers[name] + 1}", at_most(remainders, 1)


def item_splits(m: Variables) -> Rows:
    """Σ_{b for i} u_b ≥ the fewest bids that cover D_i,  Σ_{low_bt > half of all of i} u_bt ≤ 1

    Whole-number solutions keep these anyway. Without them the relaxation buys an item's
    remainder at a bulk price, and its bound is much weaker.
    """
    for number, item in enumerate(m.tender.net.items, 1):
        if item.name in m.sole:
            continue
        contenders = m.by_item[item.name]
        covered = accumulate(sorted((contender.most for contender in contenders), reverse=True))
        fewest = 1 + sum(total < item.demand * (1 - 1e-9) for total in covered)
        if fewest > 1:
            yield (
                f"split_i{number}",
                at_least(joined(contender.used for contender in contenders), fewest),
            )
        half = item.most / 2 * (1 + 1e-9)
        bulk = [
            (c.taken, 1.0)
            for contender in contenders
            for c in contender.choices
            if c.tier.low > half
        ]
        if len(bulk) > 1:
            yield f"one_bulk_i{number}", at_most(bulk, 1)


def item_covers(m: Variables) -> Rows:
    """Σ_{b for i} x_b ≥ demand_i:  implied, but it shows the solver how packs must add up."""
    for number, item in enumerate(m.tender.net.items, 1):
        if item.surplus and item.name not in m.sole:
            ordered = joined(contender.quantity for contender in m.by_item[item.name])
            yield f"covered_i{number}", at_least(ordered, item.demand)


def enough_vendors(m: Variables) -> Rows:
    """Σ_v most_v y_v ≥ Σ_i demand_i:  implied too, but a knapsack from which the solver cuts."""
    suppliers, needed = m.suppliers.values(), m.tender.demand
    if any(s.optional and s.vendor.capacity for s in suppliers):
        terms = [(s.used, min(s.most, needed)) for s in suppliers]
        yield "enough_vendors", at_least(terms, needed * (1 - 1e-9))


FAMILIES: dict[Callable[[Variables], Rows], RowKind] = {
    demand: RowKind.DEMAND,
    needed_parts: RowKind.NEEDED_PART,
    surplus: RowKind.SURPLUS,
    price_tiers: RowKind.TIER_CEILING,
    tier_minimums: RowKind.TIER_FLOOR,
    used_vendors: RowKind.VENDOR_LINK,
    vendor_quantities: RowKind.OTHER,
    conditional_offers: RowKind.OTHER,
    packages: RowKind.OTHER,
    packaged_items: RowKind.SURPLUS,
    orders: RowKind.VENDOR_LINK,
    period_terms: RowKind.OTHER,
    stock: RowKind.BALANCE,
    stock_room: RowKind.ROOM,
    storage: RowKind.OTHER,
    stock_covers: RowKind.CUT,
    bulk_leftovers: RowKind.CUT,
    vendor_counts: RowKind.VENDOR_COUNT,
    item_vendor_counts: RowKind.ITEM_COUNT,
    round_quantities: RowKind.ITEM_COUNT,
    item_counts: RowKind.OTHER,
    amounts: RowKind.OTHER,
    shares: RowKind.OTHER,
    item_splits: RowKind.CUT,
    item_covers: RowKind.SURPLUS,
    enough_vendors: RowKind.TOTAL_CAPACITY,
}
