"""How far the reading of a buyer's PDF has come. Only the process that reads it knows."""

from collections.abc import Iterator
from contextlib import contextmanager

from solver.reading.documents.pdf.process import Progress

_SO_FAR: dict[int, str] = {}


@contextmanager
def reporting(account: int) -> Iterator[Progress]:
    def report(filename: str, page: int, pages: int) -> None:
        _SO_FAR[account] = f"Reading {filename}, page {page} of {pages}"

    try:
        yield report
    finally:
        _SO_FAR.pop(account, None)


def progress_of(account: int) -> str:
    return _SO_FAR.get(account, "")
