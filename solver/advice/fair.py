"""Fair awards, with the payoff table's worst values as the point of disagreement."""

import math

from solver.award import Point
from solver.budget import Budget
from solver.method.payoff import Payoff
from solver.model.goal import Goal, Linear
from solver.problem.fields import Data
from solver.solving.optimiser import PROVEN, Optimiser
from solver.solving.ties import break_ties

FAIR_SECONDS = 20
NASH_PRECISION = 1e-3


class FairPoint(Point):
    approximate: bool


class FairPoints(Data):
    equal_share: FairPoint
    nash: FairPoint


def fair_points(optimiser: Optimiser, payoff: Payoff, seconds: float = FAIR_SECONDS) -> FairPoints:
    budget = Budget(seconds)
    for row in payoff.rows:
        optimiser.remember(row.award)
    shares = [
        Linear({span.name: 1 / (span.best - span.worst)}, -span.worst / (span.best - span.worst))
        for span in payoff.objectives
        if not span.tied
    ]
    worst = {span.name: span.worst for span in payoff.objectives}
    equal = _equal_share(optimiser, shares, worst, Budget(budget.left(0.4)))
    return FairPoints(equal_share=equal, nash=_nash(optimiser, shares, worst, equal, budget))


def _equal_share(
    optimiser: Optimiser, shares: list[Linear], worst: dict[str, float], budget: Budget
) -> FairPoint:
    """Kalai-Smorodinsky: max min_k u_k,  u_k = (z_k − worst_k) / (best_k − worst_k)."""
    first = optimiser.maximise(Goal([shares] if shares else [], worst), budget.left(0.8))
    assert first.point and first.worth is not None, "every payoff row reaches the worst values"
    held = {k: (first.worth - u.constant) / w for u in shares for k, w in u.weights.items()}
    second = optimiser.improve(worst | held, budget.left(), first.point)
    exact = first.status == second.status == "optimal"
    point = second.point or first.point
    if exact:
        goal = optimiser.model.efficiency(worst | held)
        point = break_ties(optimiser, goal, point, budget.left()).point
    return FairPoint(**vars(point), approximate=not exact)


def _nash(
    optimiser: Optimiser,
    shares: list[Linear],
    worst: dict[str, float],
    equal: FairPoint,
    budget: Budget,
) -> FairPoint:
    """Nash: max Σ_k log u_k, from above by the tangents  log a + (u_k − a) / a.

    Each round adds tangents at the award it found, until the ceiling is close to the best award.
    """
    if not shares or min(u(equal.values) for u in shares) <= PROVEN:
        return equal  # No award gives everyone a gain, so every product is 0.

    def log_product(point: Point) -> float:
        return sum(math.log(max(u(point.values), 1e-300)) for u in shares)

    best: Point = equal
    touches = [[u(equal.values) * f for f in (0.3, 0.6, 0.8, 1, 1.25, 1.7, 3)] for u in shares]
    ceiling = math.inf
    while ceiling - log_product(best) > NASH_PRECISION / 100 and budget.left():
        tangents = [[_tangent(u, a) for a in at] for u, at in zip(shares, touches, strict=True)]
        outcome = optimiser.maximise(Goal(tangents, worst), budget.left(0.6))
        if outcome.point is None:
            break
        best = max(best, outcome.point, key=log_product)
        ceiling = min(ceiling, math.inf if outcome.bound is None else outcome.bound)
        if outcome.status != "optimal" or len(touches[0]) > 60:
            break
        for u, at in zip(shares, touches, strict=True):
            at.append(max(u(outcome.point.values), min(at) / 10, PROVEN))
    second = optimiser.improve(best.values, budget.left(), best)
    exact = ceiling - log_product(best) <= math.log1p(NASH_PRECISION) and second.status == "optimal"
    chosen = second.point or best
    if exact:
        goal = optimiser.model.efficiency(best.values)
        chosen = break_ties(optimiser, goal, chosen, budget.left()).point
    return FairPoint(values=chosen.values, award=chosen.award, approximate=not exact)


def _tangent(share: Linear, at: float) -> Linear:
    weights = {name: weight / at for name, weight in share.weights.items()}
    return Linear(weights, math.log(at) - 1 + share.constant / at)
