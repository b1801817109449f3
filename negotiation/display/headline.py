"""An award at a glance: what it saves, what it costs and who gets it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import fsum
from typing import NamedTuple

from negotiation.display.cents import apportioned
from negotiation.display.shifts import money
from solver.award.worth import Invoice, Savings, spend_on
from solver.text.numbers import percent

SHADES = 6
"""The bar names this many vendors. More than that are lumped together as its last slice."""


class Slice(NamedTuple):
    """One vendor's part of the bar. `start` and `width` are per cent."""

    name: str
    amount: str
    share: str
    start: float
    width: float


@dataclass(frozen=True)
class Headline:
    bills: Sequence[Invoice]
    savings: Savings | None
    currency: str

    @property
    def total(self) -> float:
        return spend_on(self.bills)

    @property
    def spend(self) -> str:
        return money(self.total)

    @property
    def overspends(self) -> bool:
        return bool(self.savings and self.savings.amount < 0)

    @property
    def saved(self) -> str:
        return money(abs(self.savings.amount)) if self.savings else ""

    @property
    def against_baseline(self) -> str:
        saved = self.savings
        if not (saved and saved.baseline):
            return ""
        side = "above" if self.overspends else "below"
        scope = " of the items that have one" if saved.partial else ""
        return f"{percent(abs(saved.amount) / saved.baseline)} {side} the baseline{scope}"

    @property
    def slices(self) -> list[Slice]:
        parts = [(b.vendor, b.total) for b in sorted(self.bills, key=lambda bill: -bill.total)]
        room = SHADES - 1 if any(bill.holding for bill in self.bills) else SHADES
        if len(parts) > room:
            rest = parts[room - 1 :]
            parts[room - 1 :] = [(f"{len(rest)} others", fsum(value for _, value in rest))]
        if holding := fsum(bill.holding for bill in self.bills):
            parts.append(("Holding stock", holding))
        found, start, total = [], 0.0, self.total
        amounts = apportioned([value for _, value in parts], 0 if total >= 1000 else 2)
        for (name, value), amount in zip(parts, amounts, strict=True):
            share = value / total if total else 1 / len(parts)
            width = round(100 * share, 2)
            found.append(Slice(name, money(amount), percent(share), round(start, 2), width))
            start += width
        return found
