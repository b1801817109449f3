"""The z_k of a tender, and a typical size of each."""

from collections.abc import Mapping
from math import fsum

from pulp import LpAffineExpression

from solver.model.base import typical
from solver.model.rows import expression, joined, times
from solver.model.variables import Variables
from solver.problem import Objective
from solver.problem.scores import unit_values
from solver.problem.tender import BidKey


def objective_of(m: Variables, objective: Objective) -> tuple[LpAffineExpression, float]:
    if objective.kind == "spend":
        return spend(m), sum(item_values(m)) or 1
    if objective.kind == "vendors":
        return vendors(m), len(m.suppliers)
    per_unit = unit_values(m.tender, objective)
    # By these, an award must not depend on where a measure's zero lies.
    zero_is_arbitrary = objective.kind in ("average", "points") or m.tender.shortfall == "range"
    spread = _size(m, per_unit, _best(m, per_unit, objective)) if zero_is_arbitrary else 0
    return total(m, per_unit), spread or _size(m, per_unit, {}) or 1


def spend(m: Variables) -> LpAffineExpression:
    """Σ_b goods_b + transport_b x_b + fixed_cost_b u_b  +  Σ_v fixed_cost_v y_v  −  the offers

    With periods, the cost of ordering and of holding stock is added.
    """
    terms = joined(contender.value for contender in m.contenders)
    terms += joined(
        times(b.bid.fixed_cost, b.used)
        for b in m.contenders
        if b.bid.fixed_cost and not b.bid.period
    )
    terms += m.charges
    for s in m.suppliers.values():
        terms.append((s.used, s.vendor.fixed_cost))
        terms += joined(times(-1, offer.saving) for offer in s.open_offers)
    return expression(terms)


def total(m: Variables, per_unit: Mapping[BidKey, float]) -> LpAffineExpression:
    """Σ_b c_b n_b,  as Σ_i c_i demand_i + Σ_b (c_b − c_i) n_b  with c_i the item's smallest |c_b|.

    Only the differences between bids are then left for the solver to weigh.
    """
    terms, settled = [], []
    for item in m.tender.net.items:
        contenders = m.by_item[item.name]
        common = min((per_unit[contender.bid.key] for contender in contenders), key=abs, default=0)
        settled.append(common * item.demand)
        terms += joined(times(per_unit[b.bid.key] - common, b.needed) for b in contenders)
    return expression(terms, fsum(settled))


def vendors(m: Variables) -> LpAffineExpression:
    """Σ_v y_v"""
    return expression([(supplier.used, 1) for supplier in m.suppliers.values()])


def item_values(m: Variables) -> list[float]:
    """demand_i · median_{b for i} unit cost_b"""
    return [
        item.demand * typical(contender.bid.unit_cost for contender in m.by_item[item.name])
        for item in m.tender.net.items
    ]


def _best(m: Variables, per_unit: Mapping[BidKey, float], objective: Objective) -> dict[str, float]:
    pick = max if objective.direction == "max" else min
    return {
        i: pick(per_unit[b.bid.key] for b in contenders)
        for i, contenders in m.by_item.items()
        if contenders
    }


def _size(m: Variables, per_unit: Mapping[BidKey, float], zero: Mapping[str, float]) -> float:
    """Σ_i demand_i · median_{b for i} |c_b − zero_i|"""
    return sum(
        item.demand
        * typical(
            per_unit[contender.bid.key] - zero.get(item.name, 0)
            for contender in m.by_item[item.name]
        )
        for item in m.tender.net.items
    )
