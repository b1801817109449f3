"""Deciding which vendors take part, in all and for each item, by rounding the relaxation."""

from collections.abc import Callable

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY
from solver.model.matrix import Flags, Floats, Indices, Matrix
from solver.solving.plans.market import Market
from solver.solving.plans.relaxation import Relaxation
from solver.solving.plans.settings import NOISE, TINY, Diving


class Dive:
    """Opens the gates that the relaxation uses most, a few at a time, and closes what it shuns."""

    def __init__(self, relaxation: Relaxation, random: np.random.Generator, daring: float) -> None:
        """With `daring` above 0 it may prefer a gate that is used less, and so end elsewhere."""
        self.market, self.relaxation = relaxation.market, relaxation.branch()
        self.low, self.high = self.market.matrix.low.copy(), self.market.matrix.high.copy()
        self._whims = np.exp(daring * random.normal(size=len(self.low)))
        self._counts = _among(self.market.shared, self.market.gates)

    def decide_vendors(self, budget: Budget) -> None:
        self._decide(self.market.vendor_switches, lambda: self.relaxation.average, budget)

    def decide_orders(self, budget: Budget) -> None:
        self._decide(
            np.unique(self.market.plan.tiers.order), lambda: self.relaxation.average, budget
        )

    def decide_rules(self, budget: Budget) -> None:
        """The gates of lots, of least shares and so on. The scheduler sees to a single vendor."""
        market, rows = self.market, self._counts
        gates = market.gates.copy()
        gates[market.vendor_switches] = gates[market.plan.tiers.order] = False
        first, last = np.full(len(gates), market.items), np.full(len(gates), NOBODY)
        np.minimum.at(first, market.links.gate, market.links.item)
        np.maximum.at(last, market.links.gate, market.links.item)
        of_a_single_vendor = (first == last) & market.plan.one_vendor[last]
        counted = rows.column[rows.row_high[rows.row] == 1]
        gates[counted[of_a_single_vendor[counted]]] = False
        self._decide(np.flatnonzero(gates), self._shares_behind_gates, budget)

    def _shares_behind_gates(self) -> Floats:
        """By column, the mean share of its items that the relaxation buys through that gate."""
        market, tiers, links = self.market, self.market.plan.tiers, self.market.links
        bought = (self.relaxation.average * market.scaled.unit)[tiers.quantity] * tiers.step
        of_items = np.bincount(tiers.item, bought, market.items) + TINY
        shares = np.bincount(tiers.line, bought / of_items[tiers.item])
        gate_of_pairs = np.unique(links.gate * market.items + links.item) // market.items
        items = np.maximum(np.bincount(gate_of_pairs, minlength=len(self.low)), 1)
        return np.bincount(links.gate, shares[links.line], len(self.low)) / items

    def _decide(self, gates: Indices, use_of: Callable[[], Floats], budget: Budget) -> None:
        while (undecided := gates[(self.low < self.high)[gates]]).size:
            use = use_of()[undecided]
            shunned, sure = use < Diving.SHUNNED, use > Diving.SURE
            count = sure.sum() + np.ceil(Diving.SHARE_A_ROUND * (~shunned & ~sure).sum())
            ranked = np.argsort(-use * np.where(sure | shunned, 1, self._whims[undecided]))
            for gate in undecided[ranked[: int(count)]]:
                self.low[gate] = self.high[gate]
                self._close_what_no_longer_fits()
            self.high[undecided[shunned]] = self.low[undecided[shunned]]
            self.high[_behind_closed_gates(self.market, self.high)] = 0
            self.relaxation.restrict(self.low, self.high)
            self.relaxation.improve(Diving.BETWEEN_ROUNDS, budget)

    def _close_what_no_longer_fits(self) -> None:
        """As when a rule allows no further vendor."""
        rows, low, high = self._counts, self.low, self.high
        least = rows.value * np.where(rows.value > 0, low[rows.column], high[rows.column])
        room = rows.row_high - np.bincount(rows.row, least, len(rows.row_high))
        too_much = rows.column[rows.value > room[rows.row] + NOISE]
        high[too_much] = low[too_much]


def _among(rows: Matrix, columns: Flags) -> Matrix:
    """The rows that hold no other columns."""
    return rows.without(np.bincount(rows.row, ~columns[rows.column], len(rows.row_low)) > 0)


def _behind_closed_gates(market: Market, high: Floats) -> Flags:
    """All the columns of an unused vendor, and of the lines whose gate is closed."""
    vendor, links = market.layout.vendor, market.links
    of_vendors = (vendor != NOBODY) & (high[market.vendor_switches] == 0)[vendor]
    return of_vendors | np.isin(market.layout.bid, links.line[high[links.gate] == 0])
