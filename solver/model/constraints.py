"""One function per family of constraints. b is a bid, t a price tier, v a vendor, i an item."""

from collections.abc import Iterator
from itertools import accumulate

from pulp import LpAffineExpression, LpBinary, LpConstraint, lpSum

from solver.model.variables import Variables

Rows = Iterator[tuple[str, LpConstraint]]


def demand(m: Variables) -> Rows:
    """Σ_{b for i} x_b = demand_i"""
    for number, item in enumerate(m.tender.items, 1):
        bought = lpSum(offer.quantity for offer in m.by_item[item.name])
        yield f"demand_i{number}", bought == item.demand


def price_tiers(m: Variables) -> Rows:
    """low_bt u_bt ≤ x_bt ≤ high_bt u_bt,  Σ_t u_bt ≤ y_v

    The tiers carry the bid's minimum, maximum and breaks, so each big-M is the bid's own bound.
    """
    for supplier in m.suppliers.values():
        for offer in supplier.offers:
            for t, choice in enumerate(offer.choices):
                yield f"most_{offer.label}_t{t}", choice.quantity <= choice.tier.high * choice.taken
                if low := choice.tier.low:
                    yield f"least_{offer.label}_t{t}", choice.quantity >= low * choice.taken
            if offer.choices[0].taken is not supplier.used:
                yield f"one_tier_{offer.label}", offer.used <= supplier.used


def vendor_quantities(m: Variables) -> Rows:
    """min_quantity_v y_v ≤ Σ_{b of v} x_b ≤ capacity_v y_v"""
    for s in m.suppliers.values():
        supplied = lpSum(offer.quantity for offer in s.offers)
        if not s.offers:
            yield f"idle_{s.label}", s.used <= 0
        elif s.vendor.capacity is not None:
            most = min(s.vendor.capacity, sum(o.choices[-1].tier.high for o in s.offers))
            yield f"capacity_{s.label}", supplied <= most * s.used
        if s.vendor.min_quantity:
            yield f"minimum_{s.label}", supplied >= s.vendor.min_quantity * s.used


def rebates(m: Variables) -> Rows:
    """from_vr w_vr ≤ g_vr ≤ top_vr w_vr,  Σ_r w_vr ≤ y_v,  Σ_r g_vr ≤ goods_v

    top_vr is where the next rebate starts, or the most that the vendor's goods can be worth.
    """
    for s in m.suppliers.values():
        if not s.rebated:
            continue
        most = sum(
            max(c.tier.base + c.tier.price * c.tier.high for c in o.choices) for o in s.offers
        )
        tops = [min(step.start, most) for step in s.vendor.rebates[1:]] + [most]
        earned = [m.lp.add_variable(f"w_{s.label}_r{r}", cat=LpBinary) for r in range(len(tops))]
        for r, step in enumerate(s.vendor.rebates):
            yield f"rebate_from_{s.label}_r{r}", s.rebated[r] >= step.start * earned[r]
            yield f"rebate_top_{s.label}_r{r}", s.rebated[r] <= tops[r] * earned[r]
        yield f"one_rebate_{s.label}", lpSum(earned) <= s.used
        yield f"rebated_{s.label}", lpSum(s.rebated) <= lpSum(o.goods for o in s.offers)


def vendor_counts(m: Variables) -> Rows:
    """Σ_v y_v ≤ max_vendors,  Σ_v c_v ≥ min_vendors,  c_v = 1 for a required vendor

    c_v is y_v for a vendor with a minimum; otherwise c_v ≤ Σ_{b of v} x_b, one unit or more.
    """
    rules = m.tender.rules
    if rules.max_vendors is not None:
        yield "max_vendors", lpSum(s.used for s in m.suppliers.values()) <= rules.max_vendors
    counted = []
    for name, s in m.suppliers.items():
        if not (rules.min_vendors or name in rules.require):
            continue
        counts = s.used
        if not s.vendor.min_quantity:
            counts = m.lp.add_variable(f"c_{s.label}", cat=LpBinary)
            yield f"counts_{s.label}", counts <= lpSum(offer.quantity for offer in s.offers)
            yield f"counts_if_used_{s.label}", counts <= s.used
        counted.append(counts)
        if name in rules.require:
            yield f"required_{s.label}", counts >= 1
    if rules.min_vendors:
        yield "min_vendors", lpSum(counted) >= rules.min_vendors


def item_vendor_counts(m: Variables) -> Rows:
    """Σ_{b for i} u_b ≤ max_vendors_i,  Σ_{b for i} c_b ≥ min_vendors_i

    c_b is u_b for a bid with a minimum; otherwise c_b ≤ x_b, one unit or more.
    """
    for number, item in enumerate(m.tender.items, 1):
        offers = m.by_item[item.name]
        if item.max_vendors is not None:
            yield f"max_vendors_i{number}", lpSum(o.used for o in offers) <= item.max_vendors
        if not item.min_vendors:
            continue
        counted = LpAffineExpression()
        for offer in offers:
            if offer.bid.min_quantity:
                counted += offer.used
                continue
            counts = m.lp.add_variable(f"c_{offer.label}", cat=LpBinary)
            yield f"counts_{offer.label}", counts <= offer.quantity
            yield f"counts_if_used_{offer.label}", counts <= offer.used
            counted += counts
        yield f"min_vendors_i{number}", counted >= item.min_vendors


def item_splits(m: Variables) -> Rows:
    """Σ_{b for i} u_b ≥ the fewest bids that cover D_i,  Σ_{low_bt > D_i / 2} u_bt ≤ 1

    Whole-number solutions keep these anyway. Without them the relaxation buys an item's
    remainder at a bulk price, and its bound is much weaker.
    """
    for number, item in enumerate(m.tender.items, 1):
        offers = m.by_item[item.name]
        covered = accumulate(sorted((o.choices[-1].tier.high for o in offers), reverse=True))
        fewest = 1 + sum(total < item.demand * (1 - 1e-9) for total in covered)
        if fewest > 1:
            yield f"split_i{number}", lpSum(offer.used for offer in offers) >= fewest
        bulk = [c.taken for o in offers for c in o.choices if c.tier.low > item.demand / 2]
        if len(bulk) > 1:
            yield f"one_bulk_i{number}", lpSum(bulk) <= 1


def shares(m: Variables) -> Rows:
    """at_least · D ≤ Σ_{b in the share} x_b ≤ at_most · D,  D the item's demand or all demand"""
    demands = {item.name: item.demand for item in m.tender.items}
    for number, share in enumerate(m.tender.rules.shares, 1):
        offers = m.by_item[share.item] if share.item else m.offers
        whole = demands[share.item] if share.item else m.tender.demand
        part = lpSum(o.quantity for o in offers if share.covers(m.suppliers[o.bid.vendor].vendor))
        if share.at_least is not None:
            yield f"share_{number}_least", part >= share.at_least * whole
        if share.at_most is not None:
            yield f"share_{number}_most", part <= share.at_most * whole


FAMILIES = (
    demand,
    price_tiers,
    vendor_quantities,
    rebates,
    vendor_counts,
    item_vendor_counts,
    item_splits,
    shares,
)
