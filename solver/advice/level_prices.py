"""What a level costs at the least, worked out ahead so that a player sees it while choosing."""

import math
from collections.abc import Iterator
from itertools import pairwise

from solver.budget import Budget
from solver.method.payoff import Payoff, Range
from solver.model.goal import Goal, Linear, meets
from solver.problem import Problem, Tender
from solver.problem.fields import Data, sign
from solver.solving.optimiser import PROVEN, SPEND, Optimiser, with_spend
from solver.text.round_steps import round_steps

PRICE_SECONDS = 15
MOST_LEVELS = 20
"""Priced on one range: each takes a solve."""
MOST_PAYERS = 2
"""As many as fit in a line under the bar."""
SHORTEST_SOLVE = 0.5
"""Seconds. On a large tender, a few levels with a bound are worth more than many without."""


class Ceiling(Data):
    level: float
    limit: float
    """No lawful award that reaches the level does better than this for the payer."""


class PriceList(Data):
    """What one player's levels cost one payer: another objective, or SPEND for the money."""

    player: str
    payer: str
    free: float
    """The best that a known award gives the payer."""
    ceilings: list[Ceiling]
    """From the worst level to the best."""

    def limit(self, level: float, span: Range) -> float | None:
        """That of the last priced level that this one reaches, which holds for it too."""
        reached = (c for c in reversed(self.ceilings) if meets(level, c.level, span.sense))
        return next((ceiling.limit for ceiling in reached), None)


class LevelPrices(Data):
    lists: list[PriceList]


def level_prices(
    optimiser: Optimiser, payoff: Payoff, seconds: float = PRICE_SECONDS
) -> LevelPrices:
    """For round levels r of each player k and a payer j, a proven bound on  max s_j z_j  with
    s_k z_k ≥ s_k r. In a tender the payer is the money; for the money's own player, and in a
    general program, it is whoever does worst in k's own best award.
    """
    budget, problem = Budget(seconds), optimiser.problem
    spends = [objective.name for objective in problem.objectives if objective.kind == "spend"]
    if isinstance(problem, Tender) and not spends:
        optimiser, spends = Optimiser(with_spend(problem)), [SPEND]
    known = [point.values for row in payoff.rows if (point := optimiser.remember(row.award))]
    pairs = [
        (span, payer)
        for span in payoff.objectives
        if not span.tied
        for payer in (spends[:1] if spends and span.name not in spends else _losers(payoff, span))
    ]
    lists = []
    for done, (span, payer) in enumerate(pairs if known else []):
        pricing = _Pricing(optimiser, span, payer, [values[payer] for values in known])
        share = Budget(budget.left(1 / (len(pairs) - done)))
        lists.append(pricing.price(_round_levels(problem, span), share))
    return LevelPrices(lists=lists)


def _losers(payoff: Payoff, span: Range) -> list[str]:
    alone = next(row.values for row in payoff.rows if row.objective == span.name)
    shares = {other.name: other.share(alone[other.name]) for other in payoff.objectives}
    return [k for k in sorted(shares, key=shares.__getitem__) if shares[k] < 0.999][:MOST_PAYERS]


def _round_levels(problem: Problem, span: Range) -> list[float]:
    """From the worst to the best, at figures that are round as players name them."""
    kind = next(objective.kind for objective in problem.objectives if objective.name == span.name)
    origin, unit = 0.0, 1.0
    if kind == "score":
        origin, unit = span.worst, span.best - span.worst
    elif kind == "total" and isinstance(problem, Tender):
        unit = problem.demand
    worst, best = ((end - origin) / unit for end in (span.worst, span.best))
    between = round_steps(worst, best, MOST_LEVELS, 1 if kind == "vendors" else 0)
    return [span.worst, *(origin + unit * step for step in between), span.best]


def _coarse_to_fine(count: int) -> Iterator[int]:
    """The ends, the middle, the quarters and so on: stopping early leaves an even cover."""
    done = [0, count - 1]
    yield from done
    while middles := [(a + b) // 2 for a, b in pairwise(sorted(done)) if b - a > 1]:
        yield from reversed(middles)
        done += middles


class _Pricing:
    """Gains are s_j z_j / scale_j, so that more is better whoever pays."""

    def __init__(self, optimiser: Optimiser, span: Range, payer: str, known: list[float]) -> None:
        self._optimiser, self._span, self._payer = optimiser, span, payer
        self._weight = sign(optimiser.senses[payer]) / optimiser.model.scales[payer]
        self._free = max(self._weight * value for value in known)
        self._found: list[tuple[float, float]] = []
        """The player's value and the payer's gain in each award met."""

    def price(self, levels: list[float], budget: Budget) -> PriceList:
        bounds = [math.inf] * len(levels)
        if self._payer == SPEND:  # No row of the payoff table is the cheapest award.
            self._bound(None, budget.left(0.25))
        for done, place in enumerate(_coarse_to_fine(len(levels))):
            if not budget.left():
                break
            if not self._settled(levels[place], bounds[place]):
                seconds = max(budget.left(2 / (len(levels) - done + 1)), SHORTEST_SOLVE)
                bound = self._bound(levels[place], min(seconds, budget.left()))
                bounds[place:] = [min(bound, later) for later in bounds[place:]]
        ceilings = [
            Ceiling(level=level, limit=bound / self._weight)
            for level, bound, before in zip(levels, bounds, [math.inf, *bounds], strict=False)
            if bound < before
        ]
        free = self._free / self._weight
        return PriceList(player=self._span.name, payer=self._payer, free=free, ceilings=ceilings)

    def _settled(self, level: float, bound: float) -> bool:
        """An award already met reaches both the level and an easier level's bound."""
        return any(
            meets(value, level, self._span.sense) and gain >= bound - PROVEN
            for value, gain in self._found
        )

    def _bound(self, level: float | None, seconds: float) -> float:
        floors = {} if level is None else {self._span.name: level}
        goal = Goal([[Linear({self._payer: self._weight})]], floors)
        outcome = self._optimiser.maximise(goal, seconds)
        if outcome.point and outcome.worth is not None:
            self._found.append((outcome.point.values[self._span.name], outcome.worth))
            self._free = max(self._free, outcome.worth)
        return math.inf if outcome.bound is None else outcome.bound
