"""Chooses among whole baskets. A basket is the set of items that one vendor gets.

Where a few whole items must fill each capacity, moving one or two at a time seldom finds the best
fit. Choosing among baskets that fit is a set partitioning problem, whose relaxation is close:

    max Σ_p worth_p z_p  with  Σ_{p with item i} z_p = 1  and  Σ_{p of vendor v} z_p ≤ 1

There are too many baskets to try, so only those are kept that are nearly their vendor's best at
prices u on the items. The prices come from subgradient steps on the Lagrangian bound

    Σ_i u_i + Σ_v max_{p of v} (worth_p − Σ_{i in p} u_i)
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN
from solver.solving.search.merits import smallest
from solver.solving.search.settings import NEARLY, Combining
from solver.solving.search.table import Table

Shelf = set[bytes]
"""One vendor's baskets, each as flags by item."""


class Baskets(NamedTuple):
    """In order of vendor."""

    vendor: Indices
    items: Flags
    """By basket and item."""

    @classmethod
    def on(cls, shelves: Sequence[Shelf]) -> "Baskets":
        vendor = np.repeat(np.arange(len(shelves)), [len(shelf) for shelf in shelves])
        flags = np.frombuffer(b"".join(basket for shelf in shelves for basket in shelf), bool)
        return cls(vendor, flags.reshape(len(vendor), -1))

    def sums(self, by_item_and_vendor: Floats) -> Floats:
        basket, item = np.nonzero(self.items)
        terms = by_item_and_vendor[item, self.vendor[basket]]
        return np.bincount(basket, terms, len(self.vendor)).astype(float)

    def losses(self, table: Table, prices: Floats) -> Floats:
        """How far each is behind its vendor's best, at these prices on the items."""
        gains = self.sums(table.worth - prices[:, None])
        return gains[self.bests(gains)][self.vendor] - gains

    def bests(self, gains: Floats) -> Indices:
        """Each vendor's basket of the most gain."""
        starts = np.flatnonzero(np.diff(self.vendor, prepend=-1))
        tops = np.flatnonzero(gains == np.maximum.reduceat(gains, starts)[self.vendor])
        return tops[np.searchsorted(tops, starts)]


class Combiner:
    def __init__(self, table: Table, award: Indices, random: np.random.Generator) -> None:
        """`award` is each item's vendor, in an award to improve on."""
        self.table, self.award, self._random = table, award, random
        self._own = [(award == vendor).tobytes() for vendor in range(len(table.capacity))]

    def best(
        self, capacity_prices: Floats, met: Sequence[Shelf], count: int, budget: Budget
    ) -> Indices | None:
        """The best award from `count` baskets, some made here and some `met` elsewhere."""
        start = (self.table.worth - capacity_prices * self.table.load).max(axis=1)
        prices, made = self._priced(start, budget)
        made = self._thinned(made, prices, Combining.MADE)
        met = self._thinned(self._with_own(met), prices, Combining.MET)
        shelves = [one | other for one, other in zip(made, met, strict=True)]
        # Their own relaxation's prices favour the baskets that go together.
        duals = engine.run(self._partitioning(Baskets.on(shelves)).relaxing(), budget).duals
        if duals is None:
            return None
        baskets = Baskets.on(self._thinned(shelves, duals[: len(prices)], count))
        own = (baskets.items == (baskets.vendor[:, None] == self.award)).all(axis=1)
        matrix = self._partitioning(baskets)
        found = engine.run(matrix, budget, own.astype(float), mip_abs_gap=NEARLY, **LEAN)
        if found.x is None:
            return None
        taken = found.x > 0.5
        award: Indices = baskets.vendor[taken][baskets.items[taken].argmax(axis=0)]
        return award

    def _thinned(self, shelves: Sequence[Shelf], prices: Floats, count: int) -> list[Shelf]:
        """The award's own baskets, and about the `count` that lose least."""
        baskets, kept = Baskets.on(shelves), self._with_own([set() for _ in shelves])
        luck = self._random.uniform(*Combining.LUCK, len(baskets.vendor))
        chosen = smallest(baskets.losses(self.table, prices) * luck, count)
        for vendor, items in zip(baskets.vendor[chosen], baskets.items[chosen], strict=True):
            kept[vendor].add(items.tobytes())
        return kept

    def _with_own(self, shelves: Sequence[Shelf]) -> list[Shelf]:
        return [shelf | {own} for shelf, own in zip(shelves, self._own, strict=True)]

    def _priced(self, prices: Floats, budget: Budget) -> tuple[Floats, list[Shelf]]:
        """In turn, make each vendor's best baskets at the prices, and lower the bound on those."""
        table, heading = self.table, np.zeros(len(prices))
        shelves = self._with_own([set() for _ in self._own])
        aim = table.worth[np.arange(len(prices)), self.award].sum()
        paces = np.geomspace(*Combining.PACE, Combining.ROUNDS * Combining.STEPS)
        for paces_of_round in np.split(paces, Combining.ROUNDS):
            for vendor, shelf in enumerate(shelves):
                shelf.update(basket.tobytes() for basket in _best_baskets(table, vendor, prices))
            baskets = Baskets.on(shelves)
            worth, (basket, item) = baskets.sums(table.worth), np.nonzero(baskets.items)
            for pace in paces_of_round:
                gains = worth - np.bincount(basket, prices[item], len(worth))
                taken = baskets.bests(gains)
                excess = baskets.items[taken].sum(axis=0) - 1
                heading = excess + Combining.MOMENTUM * heading
                length = max((heading**2).sum(), (excess**2).sum(), 1)
                prices = (
                    prices + pace * (prices.sum() + gains[taken].sum() - aim) / length * heading
                )
            if not budget.left():
                break
        return prices, shelves

    def _partitioning(self, baskets: Baskets) -> Matrix:
        """A row for each item and then for each vendor, and a column for each basket."""
        (items, vendors), count = self.table.worth.shape, len(baskets.vendor)
        of_vendors = np.arange(vendors)[:, None] == baskets.vendor
        row, column = np.nonzero(np.vstack([baskets.items.T, of_vendors]))
        return Matrix(
            cost=baskets.sums(self.table.worth),
            offset=0,
            low=np.zeros(count),
            high=np.ones(count),
            whole=np.ones(count, bool),
            row_low=np.append(np.ones(items), np.zeros(vendors)),
            row_high=np.ones(items + vendors),
            row=row,
            column=column,
            value=np.ones(len(row)),
        )


def _best_baskets(table: Table, vendor: int, prices: Floats) -> Flags:
    """About the vendor's best, by a beam search over its items from the most gainful per unit.

    A part-filled basket is judged as if the items still to come were divisible.
    """
    gain, load = table.worth[:, vendor] - prices, table.load[:, vendor]
    offered = np.flatnonzero(np.isfinite(gain))
    order = offered[np.argsort(-gain[offered] / load[offered])]
    room, gained = table.capacity[[vendor]], np.zeros(1)
    fitting = np.searchsorted(load[order].cumsum(), room[0])
    order = order[: min(int(fitting), (gain > 0).sum()) + Combining.SPARE_ITEMS]
    loads, gains = load[order].cumsum(), np.maximum(gain[order], 0).cumsum()
    baskets = np.zeros((1, len(gain)), bool)
    for item, passed in zip(order, loads, strict=True):
        parent = np.append(np.arange(len(room)), np.flatnonzero(room >= load[item]))
        takes = np.arange(len(parent)) >= len(room)
        room, gained = room[parent] - takes * load[item], gained[parent] + takes * gain[item]
        kept = np.argsort(-gained - np.interp(passed + room, loads, gains))[: Combining.BEAM]
        room, gained, baskets = room[kept], gained[kept], baskets[parent[kept]]
        baskets[:, item] = takes[kept]
    return baskets
