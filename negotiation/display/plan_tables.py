"""An award over several periods, as a plan for each item."""

from collections import defaultdict
from typing import Any, NamedTuple

from negotiation.display.table import Column, Table
from negotiation.objectives.words import exact
from solver.award import Award, orders
from solver.award.stock import Movement, movements
from solver.problem import Tender
from solver.problem.periods import PlannedItem, PlannedTender


class ItemPlan(NamedTuple):
    item: PlannedItem
    movements: list[Movement]
    deliveries: dict[str, dict[str, float]]
    """By vendor and period."""


def item_plans(tender: Tender, award: Award, only: str | None = None) -> list[ItemPlan]:
    """For each item, or `only` one: its demand, each vendor's deliveries and its stock."""
    if not isinstance(tender, PlannedTender):
        return []
    delivered: dict[str, dict[str, dict[str, float]]] = defaultdict(dict)
    for order in orders(award):
        own = delivered[order.item].setdefault(order.vendor, {})
        own[order.period] = own.get(order.period, 0) + order.quantity
    return [
        ItemPlan(item, own, delivered[item.name])
        for item, own in movements(tender, award)
        if only in (None, item.name)
    ]


def plan_table(tender: Tender, plan: ItemPlan) -> Table:
    item, own, delivered = plan
    columns = [Column("Period"), Column("Demand", "quantity")]
    columns += [Column(f"From {vendor}", "quantity") for vendor in delivered]
    rows: list[list[Any]] = [
        [
            movement.period,
            movement.demand,
            *(quantities.get(movement.period) for quantities in delivered.values()),
            round(movement.closing, 9) + 0.0 if item.stock else None,
        ]
        for movement in own
    ]
    notes = [f"Quantities are in {item.unit}."] if item.unit else []
    if item.stock and item.stock.opening:
        notes.append(f"The stock opens at {exact(item.stock.opening)}.")
    if item.stock and item.stock.holding:
        cost = f"{exact(item.stock.holding)} {tender.currency}".rstrip()
        notes.append(f"Each unit in stock at the end of a period costs {cost}.")
    columns.append(Column("Stock at its end", "quantity"))
    return Table(f"The plan for {item.name}", columns, rows, " ".join(notes)).without_blanks()


def period_terms_table(tender: Tender) -> Table:
    """What the tender says period by period, other than the bids."""
    if not isinstance(tender, PlannedTender):
        return Table("Period by period", [Column("Term")], [])
    rows: list[list[Any]] = [[f"Demand for {i.name}", *i.demand_by_period] for i in tender.items]
    for vendor in tender.vendors:
        if vendor.capacity_by_period:
            rows.append([f"Capacity of {vendor.name}", *vendor.capacity_by_period])
        costs = [vendor.order_cost_in(number) for number in range(len(tender.periods))]
        if any(costs):
            currency = f" ({tender.currency_of(vendor)})" if tender.currency_of(vendor) else ""
            rows.append([f"Order cost of {vendor.name}{currency}", *costs])
    columns = [Column("Term"), *(Column(period, "number") for period in tender.periods)]
    note = "Elsewhere, an item's demand is all that must be ordered, given its stock."
    return Table("Period by period", columns, rows, note)


def stock_table(tender: Tender) -> Table:
    titles = ("Opening", "Least at the end", "Most", "Holding cost", "Space")
    columns = [Column("Item"), *(Column(title, "number") for title in titles)]
    if not isinstance(tender, PlannedTender):
        return Table("Stock", columns, [])
    rows = [
        [item.name, stock.opening, stock.closing, stock.most, stock.holding, stock.space]
        for item in tender.items
        if (stock := item.stock)
    ]
    note = "" if tender.storage is None else f"The storage holds {exact(tender.storage)} in all."
    return Table("Stock", columns, rows, note)
