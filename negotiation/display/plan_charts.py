"""The geometry of an item's plan over time: deliveries as stacked bars, with demand and stock.

Like the trade-off map, it is drawn in SVG without a library. All measures are in percent of the
plot, from its top left corner, so that the plot stretches to any width and its text does not.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, log10
from typing import NamedTuple

from negotiation.display.charts import Dot, short_figure
from negotiation.display.plan_tables import ItemPlan
from solver.text.numbers import figure

COLOURS = 10
"""The classes p0 to p9 of the style sheet."""
BAR_WIDTH = 0.64
"""As a part of the width that a period has."""
LETTERS_ACROSS = 48
"""How many letters fit below the plot on a phone."""


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: int
    label: str


class Stroke(NamedTuple):
    start: Dot
    end: Dot


@dataclass(frozen=True)
class PlanChart:
    vendors: list[tuple[str, int]]
    """Each with its colour."""
    period_ticks: list[tuple[float, str]]
    quantity_ticks: list[tuple[float, str]]
    bars: list[Bar]
    demand: list[Stroke]
    stock: list[Dot]
    """Empty for an item that is not stocked."""

    @property
    def stock_line(self) -> list[Stroke]:
        return [Stroke(*ends) for ends in pairwise(self.stock)]


def plan_chart(plan: ItemPlan) -> PlanChart:
    ticks = _round_ticks(max(max(m.demand, m.delivered, m.closing) for m in plan.movements))
    width = 100 / len(plan.movements)
    colours = {vendor: number % COLOURS for number, vendor in enumerate(plan.deliveries)}

    def across(periods: float) -> float:
        return round(periods * width, 2)

    def height(quantity: float) -> float:
        """A draft may leave less than no stock, which the plot shows as none."""
        return round(100 * max(quantity, 0) / ticks[-1], 2)

    def down(quantity: float) -> float:
        return round(100 - height(quantity), 2)

    bars, demand, stock = [], [], []
    for number, movement in enumerate(plan.movements):
        left, stacked = across(number + (1 - BAR_WIDTH) / 2), 0.0
        for vendor, quantities in plan.deliveries.items():
            if (quantity := quantities.get(movement.period, 0)) > 0:
                stacked += quantity
                label = f"{movement.period}: {figure(quantity)} from {vendor}"
                size = across(BAR_WIDTH), height(quantity)
                bars.append(Bar(left, down(stacked), *size, colours[vendor], label))
        level = down(movement.demand)
        demand.append(Stroke(Dot(across(number + 0.05), level), Dot(across(number + 0.95), level)))
        if plan.item.stock:
            stock.append(Dot(across(number + 0.5), down(movement.closing)))

    periods = [movement.period for movement in plan.movements]
    every = ceil(len(periods) * (max(map(len, periods)) + 1) / LETTERS_ACROSS)
    return PlanChart(
        vendors=list(colours.items()),
        period_ticks=[(across(n + 0.5), name) for n, name in enumerate(periods) if n % every == 0],
        quantity_ticks=[(down(tick), short_figure(tick)) for tick in ticks],
        bars=bars,
        demand=demand,
        stock=stock,
    )


def _round_ticks(highest: float) -> list[float]:
    """From 0 to at least `highest`, in at most five round steps."""
    if highest <= 0:
        return [0, 1]
    power = 10.0 ** floor(log10(highest / 5))
    step = next(power * factor for factor in (1, 2, 5, 10, 20) if 5 * power * factor >= highest)
    return [step * number for number in range(ceil(highest / step) + 1)]
