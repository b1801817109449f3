"""The switches that lines need, and which of them have been decided."""

import numpy as np

from solver.model.layout import NOBODY
from solver.model.matrix import Flags, Indices, Matrix
from solver.solving.plans.market import Market
from solver.solving.plans.settings import NOISE


class Gates:
    """`low` and `high` bound all the columns. The flags are by column too."""

    def __init__(self, market: Market) -> None:
        self._market, shared = market, market.shared
        self.low, self.high = market.matrix.low.copy(), market.matrix.high.copy()
        has_others = np.bincount(shared.row, ~market.gates[shared.column], len(shared.row_low)) > 0
        self._counts = shared.without(has_others)
        """The rows that only count gates."""
        self.of_vendors = self._flags(market.vendor_switches)
        self.of_orders = self._flags(market.plan.tiers.order) & ~self.of_vendors
        of_rules = market.gates & ~self.of_vendors & ~self.of_orders
        self.item = self._only_items()
        self.of_splitting = of_rules & (self._for_one_vendor() | self._for_a_least_share())
        self.of_other_rules = of_rules & ~self.of_splitting
        """Those of lots, of counts and of bids' fixed costs."""

    def _flags(self, columns: Indices) -> Flags:
        return np.isin(np.arange(len(self.low)), columns)

    def _only_items(self) -> Indices:
        """By gate, the item whose lines need it; `NOBODY` if several do."""
        links, count = self._market.links, len(self.low)
        first, last = np.full(count, self._market.items), np.full(count, NOBODY)
        np.minimum.at(first, links.gate, links.item)
        np.maximum.at(last, links.gate, links.item)
        return np.where(first == last, first, NOBODY)

    def _for_one_vendor(self) -> Flags:
        at_most_one = self._flags(self._counts.column[self._counts.row_high[self._counts.row] == 1])
        found: Flags = at_most_one & (self.item != NOBODY) & self._market.plan.one_vendor[self.item]
        return found

    def _for_a_least_share(self) -> Flags:
        """Unlike the gate of a bid's fixed cost, it is not tagged with a vendor."""
        is_counted, vendor = self._flags(self._counts.column), self._market.layout.vendor
        found: Flags = ~is_counted & (self.item != NOBODY) & (vendor == NOBODY)
        return found

    def undecided(self, gates: Flags) -> Indices:
        return np.flatnonzero(gates & (self.low < self.high))

    def decide(self, opening: Indices, closing: Indices) -> None:
        """Opens gates in turn, except those for which a rule on counts leaves no room."""
        rows, low, high = self._counts, self.low, self.high
        for gate in opening:
            low[gate] = high[gate]
            least = rows.value * np.where(rows.value > 0, low[rows.column], high[rows.column])
            room = rows.row_high - np.bincount(rows.row, least, len(rows.row_high))
            too_much = rows.column[rows.value > room[rows.row] + NOISE]
            high[too_much] = low[too_much]
        high[closing] = low[closing]
        market, vendor = self._market, self._market.layout.vendor
        high[(vendor != NOBODY) & (high[market.vendor_switches] == 0)[vendor]] = 0
        high[np.isin(market.layout.bid, market.links.line[high[market.links.gate] == 0])] = 0

    def reopen_orders(self) -> None:
        """Those of the vendors that may be used."""
        self.low[self.of_orders], self.high[self.of_orders] = 0, 1
        nothing = np.zeros(0, np.intp)
        self.decide(nothing, nothing)

    def rows_of_the_mix(self) -> Matrix:
        shared = self._market.shared.between(self.low.copy(), self.high.copy())
        return shared.without(~self._market.binds_plans)
