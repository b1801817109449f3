"""Keeping large tenders quick."""

import gc
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import TypeVar

Owner = TypeVar("Owner")
Result = TypeVar("Result")


def once_each(work: Callable[[Owner], Result]) -> Callable[[Owner], Result]:
    """Work something out once for each object, such as a tender, and forget it with the object.

    This is the one way to keep what follows from an object, in a function or under `@property`.
    `lru_cache` cannot take a tender, which holds lists, as a key; and `model_copy` would hand a
    `cached_property` on to a changed copy. The result must not refer to its owner, or neither
    would ever be freed.
    """
    known: dict[int, Result] = {}

    @wraps(work)
    def cached(owner: Owner) -> Result:
        if id(owner) not in known:
            known[id(owner)] = work(owner)
            weakref.finalize(owner, known.pop, id(owner), None)
        return known[id(owner)]

    return cached


@contextmanager
def collector_paused() -> Iterator[None]:
    """Making a million small objects sets off Python's cycle collector, which doubles the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            if not gc.get_freeze_count():
                # This makes them old at once. The collector would go through them twice to do so.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
