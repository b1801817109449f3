"""When to order from whom, by simulated annealing over the orders that have a cost.

A move takes one order away, or none, and puts the best order near it in its place, or none. Moves
are judged at fixed prices, which is quick but hopeful. So the mix checks each batch of them, and a
batch grows while the mix agrees and shrinks when it does not.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY
from solver.model.matrix import Flags, Floats, Indices
from solver.solving.plans.market import Gains
from solver.solving.plans.mixing import Mix, Mixer
from solver.solving.plans.settings import Annealing


class Timing:
    def __init__(
        self, mixer: Mixer, prices: Floats, random: np.random.Generator, budget: Budget
    ) -> None:
        """`prices` are the relaxation's. Only they price the capacity of an order not placed."""
        self._mixer, self._scheduler, self._prices = mixer, mixer.scheduler, prices
        self._random, self._switches = random, mixer.scheduler.switches
        self._has_cost, self._budget = self._switches != NOBODY, budget
        self._batch = float(Annealing.FIRST_BATCH)
        rows, entries = mixer.rows, mixer.market.capacity_entries(mixer.rows)
        self._capacities = rows.row[entries], rows.column[entries]

    def mixed_and_repaired(self, placed: Flags, prices: Floats) -> Mix | None:
        """With one order after another added, for as long as the plans do not fit together."""
        mixer, budget = self._mixer, self._budget
        mix = mixer.mix(mixer.with_needed_orders(placed, prices), prices, budget)
        while mix and not mix.is_lawful and budget.left():
            options = np.argwhere(self._has_cost & ~mix.placed)
            if not len(options):
                break
            placed = mix.placed.copy()
            worths = self._worths(placed, options, self._gains(mix))[:-1]
            placed[tuple(options[np.argmax(worths)])] = True
            if not (wider := mixer.mix(placed, mix.prices, budget, to_beat=mix.value)):
                break
            mix = wider
        return mix

    def best_so_far(self, mix: Mix, budget: Budget) -> Iterator[Mix]:
        """After each batch of moves."""
        best, seconds, moves = mix, budget.left(), 0
        most_moves = Annealing.MOVES_AN_ORDER * (mix.placed & self._has_cost).sum()
        first_heat = Annealing.HEAT * self._usual_order_cost(mix) if most_moves else 0
        while moves < most_moves and (left := budget.left()):
            heat = first_heat * min(left / seconds, 1 - moves / most_moves) ** 2
            placed, gains = mix.placed, self._gains(mix)
            for _ in range(Annealing.MOVES_A_BATCH):
                placed, moves = self._moved(placed, gains, heat), moves + 1
                if (placed != mix.placed).sum() >= self._batch or not budget.left():
                    break
            mix = self._checked(mix, placed, heat, budget)
            best = max(best, mix, key=lambda each: each.value)
            yield best

    def _usual_order_cost(self, mix: Mix) -> float:
        """As the goal weighs it, whatever the order's capacity is worth."""
        prices = mix.prices.copy()
        prices[self._capacities[0]] = 0
        gains = self._mixer.gains(prices).columns[self._switches[self._has_cost]]
        return max(-float(gains.mean()), 0)

    def _gains(self, mix: Mix) -> Gains:
        prices = mix.prices + Annealing.STEADYING * (self._prices - mix.prices)
        rows, switches = self._capacities
        of_unplaced = rows[np.isin(switches, self._switches[~mix.placed])]
        prices[of_unplaced] = self._prices[of_unplaced]
        return self._mixer.gains(prices)

    def _checked(self, mix: Mix, placed: Flags, heat: float, budget: Budget) -> Mix:
        """The mix for these orders if it is good enough, and otherwise the one before."""
        if not (changes := (placed != mix.placed).sum()):
            return mix
        self._mixer.forget_all_but(mix)
        to_beat = mix.value - heat * np.sqrt(changes) * self._random.exponential()
        found = self._mixer.mix(placed, mix.prices, budget, to_beat)
        if found and found.value > to_beat:
            self._batch = min(self._batch * Annealing.GROWTH, Annealing.MOVES_A_BATCH)
            return found
        self._batch = max(self._batch / Annealing.SHRINKING, 1)
        return mix

    def _moved(self, placed: Flags, gains: Gains, heat: float) -> Flags:
        periods, vendors = placed.shape
        moved, orders = placed.copy(), np.argwhere(placed & self._has_cost)
        nearby = np.zeros_like(placed)
        if len(orders) and self._random.random() > Annealing.ADDING:
            period, vendor = orders[self._random.integers(len(orders))]
            moved[period, vendor] = False
            nearby[max(period - Annealing.SHIFT, 0) : period + Annealing.SHIFT + 1, vendor] = True
        else:
            period = self._random.integers(periods)
        nearby[period, self._random.permutation(vendors)[: Annealing.RIVALS]] = True
        options = np.argwhere(nearby & self._has_cost & ~moved)
        if not len(options):
            return placed
        worths = self._worths(moved, options, gains)
        choice = np.argmax(worths + heat * self._random.gumbel(size=len(worths)))
        if choice < len(options):
            moved[tuple(options[choice])] = True
        return moved

    def _worths(self, placed: Flags, options: Indices, gains: Gains) -> list[float]:
        """The goal with each of these orders added and, last, with none of them."""
        scheduler, first, last = self._scheduler, options[0, 0], options[-1, 0]
        so_far = list(islice(scheduler.forwards(placed, gains), last + 1))
        periods = range(len(placed) - 1, first - 1, -1)
        to_come = dict(zip(periods, scheduler.backwards(placed, gains), strict=False))
        without = (so_far[first] + to_come[first]).max(axis=0)
        worths = []
        for period, vendor in options:
            with_it = scheduler.with_order(period, vendor, so_far[period], to_come[period], gains)
            of_order = gains.columns[self._switches[period, vendor]]
            worths.append(scheduler.total(np.maximum(without, with_it)) + of_order)
        return [*worths, scheduler.total(without)]
