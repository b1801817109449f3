import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


class OutOfTime(Exception):
    pass


class Budget:
    """Seconds to be shared among several solves."""

    def __init__(self, seconds: float, within: "Budget | None" = None) -> None:
        self._end = time.monotonic() + (min(seconds, within.left()) if within else seconds)
        self._within, self._cancelled = within, False

    def left(self, share: float = 1) -> float:
        return 0 if self.cancelled else max(0, self._end - time.monotonic()) * share

    def paced(self, work: Iterable[T]) -> Iterator[T]:
        """Pass on the items of a long loop, or raise OutOfTime."""
        for count, item in enumerate(work):
            if count % 1000 == 999 and not self.left():
                raise OutOfTime
            yield item

    def cancel(self) -> None:
        self._cancelled = True

    @property
    def cancelled(self) -> bool:
        return self._cancelled or bool(self._within and self._within.cancelled)
