import time


class Budget:
    """Seconds to be shared among several solves."""

    def __init__(self, seconds: float, within: "Budget | None" = None) -> None:
        self._end = time.monotonic() + (min(seconds, within.left()) if within else seconds)
        self._within, self._cancelled = within, False

    def left(self, share: float = 1) -> float:
        return 0 if self.cancelled else max(0, self._end - time.monotonic()) * share

    def cancel(self) -> None:
        self._cancelled = True

    @property
    def cancelled(self) -> bool:
        return self._cancelled or bool(self._within and self._within.cancelled)
