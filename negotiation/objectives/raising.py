"""Which changes of level ask more of the others. No Django here, so that `verify` can use it."""

from solver.method.step import Level
from solver.problem.fields import Sense, sign


def is_raised(before: Level, now: Level, sense: Sense) -> bool:
    """It asks for a better value than before, or insists where it only asked."""
    starts_to_insist = (before.kind, now.kind) == ("aspire", "guarantee")
    return starts_to_insist or sign(sense) * (now.value - before.value) > 0
