"""Carrying a level over to a revised tender, so that it still means what its player named."""

from collections.abc import Mapping
from typing import NamedTuple

from negotiation.objectives.outline import Aim, Outline
from solver.method.payoff import Range
from solver.problem.tender import UNIT_COST


class Basis(NamedTuple):
    """What gives a level its meaning in one version of a tender."""

    outline: Outline
    rates: Mapping[str, float]
    ranges: Mapping[str, Range]
    """By objective; none until the version is prepared."""


def restated(level: float, objective: str, before: Basis, after: Basis) -> float:
    """A total is named as its mean, a score as a share of its range, and money in a currency."""
    was, aim = (basis.outline.objectives.get(objective, Aim()) for basis in (before, after))
    if was.kind != aim.kind:
        return level
    value = level
    if before.outline.demand != after.outline.demand:
        old, new = before.ranges.get(objective), after.ranges.get(objective)
        if aim.kind == "score" and old and new and not (old.tied or new.tied):
            value = new.worst + old.share(level) * (new.best - new.worst)
        elif aim.kind in ("score", "total"):
            value = level / before.outline.demand * after.outline.demand
    if aim.kind == "spend" or was.of == aim.of == UNIT_COST:
        value *= _rate(before, after)
    return level if value == level else float(f"{value:.12g}")


def _rate(before: Basis, after: Basis) -> float:
    """What the old currency is worth in the new. With no rate for it, only its name has changed."""
    old, new = before.outline.currency, after.outline.currency
    if old == new:
        return 1
    return after.rates.get(old) or 1 / before.rates.get(new, 1)
