from collections.abc import Callable
from itertools import combinations
from typing import TypeVar

from solver.budget import Budget

T = TypeVar("T")


def smallest_conflict(
    members: list[T], clash: Callable[[list[T]], bool], budget: Budget
) -> tuple[list[T], bool]:
    """A smallest subset that still clashes, and whether there was time to prove it smallest.

    Halving finds a set from which nothing can be dropped. Smaller sets are then tried in turn,
    except those inside a set already known to be free of conflict.
    """
    harmless: list[set[T]] = []

    def clashes(subset: list[T]) -> bool:
        if any(known.issuperset(subset) for known in harmless) or not budget.left():
            return False
        if clash(subset):
            return True
        harmless.append(set(subset))
        return False

    def needed(kept: list[T], rest: list[T]) -> list[T]:
        if clashes(kept):
            return []
        if len(rest) <= 1:
            return rest
        first, second = rest[: len(rest) // 2], rest[len(rest) // 2 :]
        of_second = needed(kept + first, second)
        return needed(kept + of_second, first) + of_second

    found = needed([], members)
    # A member without which there is no conflict at all is in every conflict.
    sure = [m for m in found if not clashes([other for other in members if other != m])]
    optional = [m for m in members if m not in sure]
    for size in range(len(found) - len(sure)):
        for extra in combinations(optional, size):
            if not budget.left():
                return found, False
            if clashes([*sure, *extra]):
                return [m for m in members if m in sure or m in extra], True
    return found, bool(budget.left())
