import math
from collections.abc import Mapping
from functools import partial

import numpy as np
from pulp import LpConstraint, LpConstraintLE, LpMaximize, LpProblem

from solver.award import Award, Order, orders
from solver.budget import Budget
from solver.model.base import Model, tidy
from solver.model.constraints import FAMILIES, demand, enough_vendors, item_covers, item_splits
from solver.model.layout import Layout, RowKind
from solver.model.matrix import compile_rows
from solver.model.objectives import item_values, objective_of
from solver.model.plan_layout import plan_layout
from solver.model.rows import Terms, expression, joined, times
from solver.model.variables import Variables, declare
from solver.problem import Tender

NOISE = 2e-10
"""A solver's rounding, as a share of the most that a line can be."""


def tender_model(tender: Tender, budget: Budget) -> Model:
    m = declare(tender, LpProblem("tender", LpMaximize), budget)
    rows: dict[str, LpConstraint] = {}
    kinds: list[RowKind] = []
    for family, kind in FAMILIES.items():
        rows.update(budget.paced(family(m)))
        kinds += [kind] * (len(rows) - len(kinds))
    sized = {objective.name: objective_of(m, objective) for objective in tender.objectives}
    return Model(
        rows=rows,
        objectives={name: z for name, (z, _) in sized.items()},
        senses=tender.senses,
        scales={name: scale for name, (_, scale) in sized.items()},
        award=partial(_award, m),
        choices=partial(_choices, m),
        variables=m.variables,
        arrays=compile_rows(m.variables, list(rows.values())),
        layout=_layout(m, kinds),
        bids=[contender.bid for contender in m.contenders],
    )


def _layout(m: Variables, rows: list[RowKind]) -> Layout:
    role, vendor, item, outbid, bid, switch = np.array(m.columns, np.intp).T
    items, bundles = m.tender.net.items, dict[str | int, int]()
    return Layout(
        role=role,
        vendor=vendor,
        item=item,
        outbid=outbid > 0,
        bid=bid,
        switch=switch,
        row_kind=np.array(rows, np.intp),
        item_values=np.array(item_values(m)),
        demands=np.array([each.demand for each in items], float),
        bundles=np.array(
            [bundles.setdefault(i.lot or n, len(bundles)) for n, i in enumerate(items)]
        ),
        plan=plan_layout(m),
        packaged=sum(bool(b.bid.package) for b in m.contenders) / max(len(m.by_key), 1),
        capacities=np.array([supplier.most for supplier in m.suppliers.values()], float),
    )


def _award(m: Variables, solution: Mapping[str, float]) -> Award:
    def amount(terms: Terms) -> float:
        return sum(solution[variable.name] * step for variable, step in terms)

    lines = []
    for contender in (
        contender for supplier in m.suppliers.values() for contender in supplier.contenders
    ):
        ordered = amount(contender.quantity)
        if ordered > min(NOISE * contender.most, 0.5) and (quantity := tidy(ordered)):
            beyond = ordered - amount(contender.needed)
            surplus = min(float(f"{beyond:.11g}"), quantity) if beyond > 1e-11 * ordered else 0
            lines.append(Order.under(contender.bid, quantity, surplus))
    return lines


def _choices(m: Variables, award: Award) -> Mapping[str, float]:
    """The switches that an award settles, and its quantities in case they are whole."""
    bought = {order.key: order.quantity for order in orders(award)}
    values: dict[str, float] = {}
    for key, contender in m.by_key.items():
        quantity = bought.get(key, 0)
        reached = (
            [c for c in contender.choices if c.tier.low <= quantity * (1 + 1e-9)]
            if quantity
            else []
        )
        for choice in contender.choices:
            taken = bool(reached) and choice is reached[-1]
            if choice.steps is not None:
                values[choice.steps.name] = round((quantity - choice.start) / choice.step) * taken
            values[choice.taken.name] = float(taken)
    ordered = {(order.vendor, order.period) for order in orders(award)}
    values |= {switch.name: float(key in ordered) for key, switch in m.ordering.items()}
    used = {line[0] for line in bought}
    return values | {
        s.used.name: float(v in used or not s.optional) for v, s in m.suppliers.items()
    }


def supply_model(tender: Tender) -> tuple[LpProblem, dict[str, dict[str, float]]]:
    """max Σ_b n_b / demand_i  with  Σ_{b for i} n_b ≤ demand_i;  and each item's n_b by name."""
    m = declare(tender, LpProblem("supply", LpMaximize), Budget(math.inf), partly=True)
    for family in (f for f in FAMILIES if f not in (item_splits, item_covers, enough_vendors)):
        for name, row in family(m):
            if family is demand:
                row.sense = LpConstraintLE
            m.lp.addConstraint(row, name)
    items = tender.net.items
    got = {
        item.name: joined(contender.needed for contender in m.by_item[item.name]) for item in items
    }
    m.lp.setObjective(expression(joined(times(1e6 / i.demand, got[i.name]) for i in items)))
    return m.lp, {item: {x.name: step for x, step in terms} for item, terms in got.items()}
