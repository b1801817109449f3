"""How the second release carried a level over to a revised tender.

The hook is `record/procedure.py`, since that release's records were approved by this rule.
"""

from negotiation.objectives.outline import Aim, Outline


def restated(value: float, objective: str, before: Outline, after: Outline) -> float:
    """A total is named as its mean, which must stay the same when a revision changes the demand."""
    kinds = {outline.objectives.get(objective, Aim()).kind for outline in (before, after)}
    if kinds != {"total"} or before.demand == after.demand:
        return value
    return float(f"{value / before.demand * after.demand:.12g}")
