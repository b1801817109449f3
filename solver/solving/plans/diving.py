"""Deciding the gates a few at a time, by how much the relaxation or the mix uses them."""

from collections.abc import Callable

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Flags, Floats, Indices
from solver.problem.rules import SMALLEST_PART
from solver.solving.plans.gates import Gates
from solver.solving.plans.mixing import Mix, Mixer
from solver.solving.plans.relaxation import Relaxation
from solver.solving.plans.settings import NOISE, Diving
from solver.solving.plans.timing import Timing


class Dive:
    def __init__(self, relaxation: Relaxation, random: np.random.Generator, daring: float) -> None:
        """With `daring` above 0 it may prefer a gate that is used less, and so end elsewhere."""
        self.market, self.relaxation = relaxation.market, relaxation.branch()
        self.gates = Gates(self.market)
        self._whims = np.exp(daring * random.normal(size=len(self.gates.low)))

    def by_the_relaxation(self, budget: Budget) -> None:
        """Decides all but the orders and the splitting."""
        self._decide(self.gates.of_vendors, budget)
        self._decide(self.gates.of_other_rules, budget, self.market.shares_behind_gates)
        if self.market.has_capacities:
            # Timing is slow under capacities, so it gets the relaxation's orders to start from.
            self._decide(self.gates.of_orders, budget)
            self.gates.reopen_orders()

    def _decide(
        self, which: Flags, budget: Budget, use_in: Callable[[Floats], Floats] = np.asarray
    ) -> None:
        """`use_in` says how much a solution uses each gate; by default, its own value does."""
        while (undecided := self.gates.undecided(which)).size:
            use = use_in(self.relaxation.average)[undecided]
            shunned, sure = use < Diving.SHUNNED, use > Diving.SURE
            count = sure.sum() + np.ceil(Diving.SHARE_A_ROUND * (~shunned & ~sure).sum())
            ranked = np.argsort(-use * np.where(sure | shunned, 1, self._whims[undecided]))
            self.gates.decide(undecided[ranked[: int(count)]], undecided[shunned])
            self.relaxation.restrict(self.gates.low, self.gates.high)
            self.relaxation.improve(Diving.BETWEEN_ROUNDS, budget)

    def by_the_mix(self, mixer: Mixer, timing: Timing, mix: Mix, budget: Budget) -> Mix | None:
        """Decides the splitting: first where the mix splits an item unlawfully, and last the rest.

        So the other items stay free to make room for as long as possible.
        """
        gates = self.gates
        while (undecided := gates.undecided(gates.of_splitting)).size:
            shares = self.market.shares_behind_gates(mixer.columns(mix))
            due = self._unlawful(undecided, shares[undecided])
            if not (due.size and budget.left()):
                due = undecided
            due = due[np.argsort(-shares[due])]
            gates.decide(opening=due[shares[due] >= Diving.SHUNNED], closing=due)
            mixer.restrict(gates.rows_of_the_mix())
            if not (narrower := timing.mixed_and_repaired(mix.placed, mix.prices)):
                return None
            mix = narrower
        return mix

    def _unlawful(self, gates: Indices, shares: Floats) -> Indices:
        """The gates with too small a share, and all those of an item that should go whole."""
        items = self.gates.item[gates]
        goes_whole = self.market.plan.one_vendor[items]
        enough = np.where(goes_whole, 1, SMALLEST_PART) - NOISE
        too_little = (shares > NOISE) & (shares < enough)
        return gates[too_little | np.isin(items, items[too_little & goes_whole])]
