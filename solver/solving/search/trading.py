"""Trades whole items and lots between a lineup's vendors, by a tabu search on arrays.

λ is the least of the players' indicators, so an item seldom gains by moving alone: another must
move to restore the balance, or to make room. HiGHS finds such pairs slowly. Here thousands of
them are judged at once, on every player's indicator and every rule.
"""

import numpy as np
from numpy.typing import NDArray

from solver.budget import Budget
from solver.model.matrix import Flags, Floats, Indices
from solver.solving.search.deals import Deals, Effects, effects_of, likely_deals
from solver.solving.search.merits import Merits
from solver.solving.search.settings import A_GAIN, ROUNDING, Packing, Trading

Rough = NDArray[np.float32]
"""Twice as quick to work on, and exact enough to choose a trade."""


def traded(merits: Merits, x: Floats, random: np.random.Generator, budget: Budget) -> Flags:
    """The bids of the best award met, starting from the award x and keeping its lineup."""
    structure = merits.structure
    deals = likely_deals(merits, x, random)
    if not len(deals.held):
        return structure.lines_in(x)
    held = _TabuSearch(deals, effects_of(deals, structure, x), random).run(budget)
    return np.where(deals.of_line >= 0, np.isin(deals.of_line, held), structure.lines_in(x))


class _TabuSearch:
    """It may break a rule on its way, at a price that rises for as long as the breach lasts."""

    def __init__(self, deals: Deals, effects: Effects, random: np.random.Generator) -> None:
        self.deals, self.random = deals, random
        self.effect, self.players = effects.of_deals, effects.players
        self.held, self.level = deals.held.copy(), effects.level.copy()
        self.best, self.best_least = deals.held, self.level[: self.players].min()
        change = self.effect - self.effect[:, deals.held[deals.bundle]]
        usual = np.abs(change).sum(axis=1) / np.maximum(np.count_nonzero(change, axis=1), 1)
        of_players, of_rules = usual[: self.players].mean() or 1, usual[self.players :]
        self.penalty = Trading.FIRST_PENALTY * of_players / of_rules
        """What a unit of each rule's breach costs."""
        self._limits = self.penalty / Packing.MOST_PENALTY, self.penalty * Packing.MOST_PENALTY

    @property
    def broken(self) -> Flags:
        return self.level[self.players :] > ROUNDING

    def run(self, budget: Budget) -> Indices:
        """The best deals met that keep every rule."""
        barred_until = np.zeros(len(self.deals.bundle))
        for turn in range(Trading.TURNS_PER_DEAL * len(barred_until)):
            allowed = barred_until <= turn
            allowed[self.held] = False
            for deal in self._best_pair(np.flatnonzero(allowed)):
                barred_until[self._take(deal)] = turn + 1 + self.random.integers(*Trading.TENURE)
            self._take_stock()
            if not budget.left():
                break
        return self.best

    def _best_pair(self, allowed: Indices) -> list[int]:
        """Up to two deals to take. One of them is from a sample, in which repairs come first."""
        offered = np.append(allowed, self.held[0])  # Taking the last changes nothing.
        bundle, players = self.deals.bundle[offered], self.players
        change = _rough(self.effect[:, offered] - self.effect[:, self.held[bundle]])
        merit = _rough(self.deals.merit[offered] - self.deals.merit[self.held[bundle]])
        bundle[-1] = -1
        repairs = change[players:][self.broken].sum(axis=0) < 0
        sample = np.argsort(self.random.random(len(offered)) - repairs)[: Trading.SAMPLE]
        after = (_rough(self.level)[:, None] + change[:, sample])[:, :, None] + change[:, None, :]
        least = after[:players].min(axis=0)
        least[bundle[sample, None] == bundle] = -np.inf
        breaches = np.maximum(after[players:], 0, out=after[players:])
        paid = np.einsum("r,rij->ij", _rough(self.penalty), breaches)
        score = np.where(paid > 0, -np.inf, least)
        if score.max() < self.best_least + A_GAIN:
            merits = merit[sample, None] + merit
            score = Trading.BALANCE * least + (1 - Trading.BALANCE) * merits - paid
        one, other = divmod(int(score.argmax()), len(offered))
        return [offered[place] for place in {sample[one], other} if bundle[place] >= 0]

    def _take(self, deal: int) -> int:
        """Returns the deal that is given up for it."""
        bundle = self.deals.bundle[deal]
        given_up, self.held[bundle] = int(self.held[bundle]), deal
        self.level += self.effect[:, deal] - self.effect[:, given_up]
        return given_up

    def _take_stock(self) -> None:
        """Set the prices of breaches, and keep the deals if they are the best so far."""
        broken, least = self.broken, self.level[: self.players].min()
        if broken.any():
            self.penalty *= np.where(broken, Trading.DEARER, Trading.FADING)
        else:
            self.penalty *= Trading.CHEAPER
            if least > self.best_least:
                self.best, self.best_least = self.held.copy(), least
        self.penalty = self.penalty.clip(*self._limits)


def _rough(numbers: Floats) -> Rough:
    return numbers.astype(np.float32)
