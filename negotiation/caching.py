"""The one way in which a process keeps a result between requests.

What is needed several times within one request is a `cached_property` of that request's object.
"""

from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any, Generic, ParamSpec, TypeVar

from cachetools import LRUCache, TTLCache
from cachetools.keys import hashkey

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_MISSING: Any = object()


class Kept(Generic[Arguments, Result]):
    """A function whose results are shared by all threads, so nobody may alter one."""

    def __init__(
        self,
        work: Callable[Arguments, Result],
        results: LRUCache[Hashable, Result] | TTLCache[Hashable, Result],
        key: Callable[..., Hashable],
    ) -> None:
        self.__wrapped__, self._results, self._key, self._lock = work, results, key, Lock()

    def __call__(self, *arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        key = self._key(*arguments, **options)
        with self._lock:
            result = self._results.get(key, _MISSING)
        if result is _MISSING:
            # Outside the lock, so that one slow result does not hold up the others.
            result = self.__wrapped__(*arguments, **options)
            with self._lock:
                result = self._results.setdefault(key, result)
        return result

    def if_known(self, *arguments: Arguments.args, **options: Arguments.kwargs) -> Result | None:
        """The result, if that takes no work."""
        with self._lock:
            return self._results.get(self._key(*arguments, **options))


def kept(
    most: int, key: Callable[..., Hashable] = hashkey, seconds: float | None = None
) -> Callable[[Callable[Arguments, Result]], Kept[Arguments, Result]]:
    """Keep a function's `most` latest results, each for at most `seconds`.

    Nothing is ever invalidated: `key`, which by default is all the arguments, must change whenever
    the result would. A row's id alone will not do, since a restored database uses its ids again.
    """

    def decorate(work: Callable[Arguments, Result]) -> Kept[Arguments, Result]:
        if seconds is None:
            return Kept(work, LRUCache(most), key)
        return Kept(work, TTLCache(most, seconds), key)

    return decorate
