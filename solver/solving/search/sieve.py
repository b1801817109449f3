"""The best lineups for whole items, from thousands that are judged by arithmetic.

With prices u on the items, or π on the capacities, a lineup S of a table is worth at most

    Σ_i u_i + Σ_{v in S} promise_v          promise_v = rent_v + the most that v gains over u
    Σ_i max_{v in S} (worth_iv − π_v load_iv) + Σ_{v in S} (rent_v + π_v capacity_v)

The first costs next to nothing, and rules out most neighbours of the best lineup. For the rest,
subgradient steps on π lower the second, until the lineup drops out or its value is known.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.budget import Budget
from solver.model.layout import RowKind
from solver.model.matrix import Flags, Floats, Indices
from solver.solving.search.settings import ROUNDING, Sieving
from solver.solving.search.structure import Structure
from solver.solving.search.table import Table


class Sieve:
    def __init__(self, structure: Structure, duals: Floats) -> None:
        """`duals` are those of the whole tender's relaxation."""
        self.structure, self.table = structure, Table.at(structure, duals)
        demand = structure.layout.row_kind == RowKind.DEMAND
        item_prices = duals[demand] * structure.divisible.row_low[demand]
        self._base = item_prices.sum()
        self._promise, self._prices = _promises(self.table, item_prices)
        worth = np.ma.masked_invalid(self.table.worth)
        self._spread = float((worth.max(axis=1) - worth.mean(axis=1)).sum())
        self._values: dict[bytes, float] = {}
        self._kept: list[Flags] = []

    def best_lineups(self, start: Flags, budget: Budget) -> list[Flags]:
        """Move to a better neighbour for as long as there is one. `start` need not be lawful."""
        centre, changed = start, Sieving.MOST_CHANGED - 1
        while changed <= Sieving.MOST_CHANGED and budget.left():
            if self._finds_better(self._neighbours(centre, changed), budget):
                centre, changed = self._kept[0], Sieving.MOST_CHANGED - 1
            else:
                changed += 1
        return self._kept

    def _finds_better(self, lineups: Flags, budget: Budget) -> bool:
        before = self._value_in_place(0)
        unseen = [lineup for lineup in lineups if lineup.tobytes() not in self._values]
        for first in range(0, len(unseen), Sieving.AT_ONCE):
            batch = unseen[first : first + Sieving.AT_ONCE]
            values = self._judged(np.array(batch), self._value_in_place(Sieving.KEPT - 1))
            self._values |= {lineup.tobytes(): z for lineup, z in zip(batch, values, strict=True)}
            self._kept += [lineup for lineup, z in zip(batch, values, strict=True) if z > -np.inf]
            self._kept.sort(key=lambda lineup: -self._values[lineup.tobytes()])
            del self._kept[Sieving.KEPT :]
            if self._value_in_place(0) > before or not budget.left():
                break
        return self._value_in_place(0) > before

    def _value_in_place(self, place: int) -> float:
        return self._values[self._kept[place].tobytes()] if place < len(self._kept) else -np.inf

    def _neighbours(self, centre: Flags, changed: int) -> Flags:
        """Those that keep the rules on vendors and might be kept, from the most hopeful."""
        by_promise = np.argsort(-self._promise)
        outsiders = by_promise[~centre[by_promise]][: Sieving.OUTSIDERS]
        insiders = by_promise[(centre & self.structure.optional)[by_promise]][-Sieving.INSIDERS :]
        joining, leaving = (_subsets(side, changed, len(centre)) for side in (outsiders, insiders))

        def sums(weights: Floats) -> Floats:
            """By who joins and who leaves."""
            joined = weights[centre].sum() + (joining * weights).sum(axis=1)
            return joined[:, None] - (leaving * weights).sum(axis=1)

        bounds = self._base + sums(self._promise)
        hopeful = bounds > self._value_in_place(Sieving.KEPT - 1)
        for weights, low, high in zip(*self.structure.rows_on_vendors, strict=True):
            after = sums(weights)
            hopeful &= (after >= low - ROUNDING) & (after <= high + ROUNDING)
        joins, leaves = np.nonzero(hopeful)
        changes = joining.sum(axis=1)[joins] + leaving.sum(axis=1)[leaves]
        hopes = bounds[hopeful] - Sieving.PER_CHANGE * self._spread * changes
        best = np.argsort(-hopes)[: Sieving.MOST_JUDGED]
        lineups: Flags = (centre | joining[joins[best]]) & ~leaving[leaves[best]]
        return lineups[lineups.any(axis=1)]

    def _judged(self, lineups: Flags, enough: float) -> Floats:
        """The second bound for each lineup, lowered no further once it is below `enough`."""
        batch = _Batch.of(self.table, lineups, self._prices)
        bounds, least_length = np.full(len(lineups), np.inf), self.table.load.mean() ** 2
        for turn in range(Sieving.ROUNDS):
            now, excess = batch.bounds_and_excesses()
            bounds[batch.number] = np.minimum(bounds[batch.number], now)
            aim = np.maximum(
                enough - Sieving.AIM * self._spread,
                bounds[batch.number] - Sieving.FARTHEST_AIM * self._spread,
            )
            stays = bounds[batch.number] > enough
            if not stays.any():
                break
            way = np.where(stays, now, 0) - np.where(stays, aim, 0)
            length = np.maximum((excess**2).sum(axis=1), least_length)
            step = Sieving.STEP * Sieving.SLOWING**turn * way / length
            batch = batch.moved(excess, step).keeping(stays)
        return bounds


class _Batch(NamedTuple):
    """Lineups that are judged together. The arrays are by lineup, member and item."""

    number: Indices
    rent: Floats
    filled: Flags
    """Whether a place holds a member, since lineups differ in size."""
    capacity: Floats
    prices: Floats
    heading: Floats
    worth: NDArray[np.float32]
    load: NDArray[np.float32]
    """Half the digits are enough to rank lineups, and take half the time."""

    @classmethod
    def of(cls, table: Table, lineups: Flags, prices: Floats) -> "_Batch":
        members = np.argsort(~lineups, axis=1, kind="stable")[:, : lineups.sum(axis=1).max()]
        filled = np.take_along_axis(lineups, members, axis=1)
        return cls(
            number=np.arange(len(lineups)),
            rent=(lineups * table.rent).sum(axis=1),
            filled=filled,
            capacity=table.capacity[members] * filled,
            prices=_lowered(prices[members], filled),
            heading=np.zeros(members.shape),
            worth=np.where(filled[..., None], table.worth.T.astype(np.float32)[members], -np.inf),
            load=table.load.T.astype(np.float32)[members],
        )

    def bounds_and_excesses(self) -> tuple[Floats, Floats]:
        """With every item at its best member. Spare capacity that is free counts as no excess."""
        gains = self.worth - self.prices[..., None].astype(np.float32) * self.load
        best = gains.max(axis=1, keepdims=True)
        of_vendors = self.rent + (self.prices * self.capacity).sum(axis=1)
        excess = np.einsum("lmi,lmi->lm", gains == best, self.load) - self.capacity
        excess = np.where(self.prices > 0, excess, np.maximum(excess, 0))
        return of_vendors + best.sum(axis=(1, 2), dtype=float), excess

    def moved(self, excess: Floats, step: Floats) -> "_Batch":
        heading = excess + Sieving.MOMENTUM * self.heading
        prices = _lowered(self.prices + step[:, None] * heading, self.filled)
        return self._replace(prices=prices, heading=heading)

    def keeping(self, lineups: Flags) -> "_Batch":
        return self if lineups.all() else _Batch._make(part[lineups] for part in self)


def _lowered(prices: Floats, filled: Flags) -> Floats:
    """While the capacities cover the demand, a price that all members share only raises a bound."""
    lowered: Floats = (
        prices - np.where(filled, prices, np.inf).min(axis=1, keepdims=True)
    ) * filled
    return lowered


def _promises(table: Table, item_prices: Floats) -> tuple[Floats, Floats]:
    """By vendor, its promise; and its π, which is the gain per unit of the first item too many."""
    gains = np.maximum(table.worth - item_prices[:, None], 0)
    per_unit = gains / np.where(table.load > 0, table.load, np.inf)
    order = np.argsort(-per_unit, axis=0)
    too_many = np.take_along_axis(table.load, order, axis=0).cumsum(axis=0) > table.capacity
    prices = (np.take_along_axis(per_unit, order, axis=0) * too_many).max(axis=0)
    surplus = np.maximum(gains - prices * table.load, 0).sum(axis=0)
    return table.rent + prices * table.capacity + surplus, prices


def _subsets(vendors: Indices, most: int, count: int) -> Flags:
    """A row of flags for each choice of up to `most` of these vendors."""
    choices = [choice for size in range(most + 1) for choice in combinations(vendors, size)]
    flags = np.zeros((len(choices), count), bool)
    for row, choice in zip(flags, choices, strict=True):
        row[list(choice)] = True
    return flags
