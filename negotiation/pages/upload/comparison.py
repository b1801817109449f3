"""Compare like with like: a row for each item, and a column for each vendor."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver.problem.tender.entries import net_factor
from solver.reading.comparison import ComparedItem, ComparedLine, Comparison
from solver.text.numbers import figure

MOST_CELLS, FEWEST_ROWS, MOST_LEFT_OVER = 400, 10, 60
"""On one part of the page."""


@dataclass
class Quoted:
    """One line as it is shown."""

    line: ComparedLine
    unit: str
    currency: str
    """The tender's."""
    decimals: int = 2
    is_lowest: bool = False

    @property
    def net_price(self) -> str:
        net = self.line.net_price
        return "" if net is None else figure(net, self.decimals)

    @property
    def quoted_price(self) -> str:
        line = self.line
        price = figure(line.price, 2) if round(line.price, 2) == line.price else figure(line.price)
        return price if line.currency in ("", self.currency) else f"{price} {line.currency}"

    @property
    def working(self) -> str:
        """How the quoted price became the net one: "18.84 ÷ 15.72 kg"."""
        line, steps = self.line, []
        if line.units != 1:
            unit = "" if self.unit.casefold() in ("each", "ea") else self.unit
            steps.append(f"÷ {figure(line.units)} {unit}".rstrip())
        if line.tax:
            steps.append(f"÷ {figure(1 + line.tax / 100)} for tax")
        if line.discount:
            steps.append(f"{'−' if line.discount > 0 else '+'} {figure(abs(line.discount))}%")
        before_rate = line.price * net_factor(line.units, abs(line.tax), line.discount)
        if line.currency not in ("", self.currency) and line.net_price and before_rate:
            steps.append(f"× {figure(line.net_price / before_rate)}")
        return " ".join([self.quoted_price, *steps]) if steps else ""


class Offers(NamedTuple):
    vendor: str
    lines: list[Quoted]


class ItemRow(NamedTuple):
    item: ComparedItem
    cells: list[Offers]

    @property
    def demand(self) -> str:
        amount = "" if self.item.demand is None else figure(self.item.demand)
        return f"{amount} {self.item.unit}".strip()


class LikeWithLike:
    def __init__(self, comparison: Comparison, currency: str, part: str = "") -> None:
        """A long table is shown in parts, and `part` is the number of the one asked for."""
        self.comparison, self.currency = comparison, currency
        self.vendors = list(dict.fromkeys(line.vendor for line in comparison.lines))
        self._by_item = defaultdict[str, list[ComparedLine]](list)
        for line in comparison.lines:
            self._by_item[line.item].append(line)
        self._height = max(FEWEST_ROWS, MOST_CELLS // max(len(self.vendors), 1))
        self.left_over_count = len(self._by_item[""])
        self.parts = max(
            -(-len(comparison.items) // self._height), -(-self.left_over_count // MOST_LEFT_OVER), 1
        )
        self.part = min(int(part) if part.isdecimal() and len(part) < 6 else 0, self.parts - 1)

    @cached_property
    def doubtful(self) -> int:
        return sum(bool(line.doubt) for line in self.comparison.lines)

    @property
    def item_names(self) -> list[str]:
        return [item.name for item in self.comparison.items]

    @cached_property
    def rows(self) -> list[ItemRow]:
        """Those with a doubtful match come first."""
        items = sorted(
            self.comparison.items,
            key=lambda item: not any(line.doubt for line in self._by_item[item.name]),
        )
        return [self._row(item) for item in items[self.part * self._height :][: self._height]]

    @cached_property
    def left_over(self) -> list[Quoted]:
        lines = sorted(self._by_item[""], key=lambda line: not line.doubt)
        shown = lines[self.part * MOST_LEFT_OVER :][:MOST_LEFT_OVER]
        return [Quoted(line, "", self.currency) for line in shown]

    def _row(self, item: ComparedItem) -> ItemRow:
        lines = self._by_item[item.name] if item.name else []
        prices = [line.net_price for line in lines if line.net_price]
        lowest = min(prices, default=0)
        # At least three digits tell small prices apart, and a row's all have as many decimals.
        decimals = max(2, 2 - math.floor(math.log10(lowest))) if lowest > 0 else 2
        cells = {vendor: Offers(vendor, []) for vendor in self.vendors}
        for line in lines:
            is_lowest = len(prices) > 1 and line.net_price == lowest
            shown = Quoted(line, item.unit, self.currency, decimals, is_lowest)
            cells[line.vendor].lines.append(shown)
        return ItemRow(item, list(cells.values()))
