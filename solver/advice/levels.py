"""Levels that lead to a given award."""

import math
from collections.abc import Mapping, Sequence

from solver.method.payoff import Span
from solver.method.step import BEST_ROUNDING, SMALLEST_ASPIRATION, Level, Levels
from solver.model.goal import Values, meets
from solver.problem.fields import Sense, sign
from solver.text.numbers import decimals_for


def attainable(value: float, sense: Sense) -> float:
    """The value rounded for reading, toward the worse side, so that the promise still holds."""
    places = decimals_for(value)
    nearest = round(value, places)
    if abs(nearest - value) <= 1e-11 * abs(value) and meets(value, nearest, sense):
        return nearest
    return round(sign(sense) * math.floor(sign(sense) * value * 10**places) / 10**places, places)


def attainable_values(values: Values, senses: Mapping[str, Sense]) -> dict[str, float]:
    return {name: attainable(values[name], sense) for name, sense in senses.items()}


def levels_at(
    targets: Values, before: Levels | None = None, ranges: Sequence[Span] = ()
) -> dict[str, Level]:
    """If some award reaches all the targets, these levels give λ ≥ 1, so the step reaches them too.

    Whoever had withdrawn stays withdrawn. On the range, nobody may aspire beyond a best
    that is taken as proven; as a ratio, nobody may aspire to 0.
    """
    withdrawn = {name for name, level in (before or {}).items() if level.kind == "guarantee"}
    if ranges:
        withdrawn |= {
            s.name
            for s in ranges
            if s.proven and not s.tied and s.share(targets[s.name]) > 1 + BEST_ROUNDING
        }
    else:
        withdrawn |= {name for name, value in targets.items() if abs(value) < SMALLEST_ASPIRATION}
    return {
        name: Level(kind="guarantee" if name in withdrawn else "aspire", value=value)
        for name, value in targets.items()
    }
