"""What the sections of the speed benchmark share: their options, and tables in Markdown."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Options(NamedTuple):
    seeds: range
    seconds: float
    """The yardstick's time."""
    public: Path | None


def marked(text: str, met: bool) -> str:
    return text if met else f"**{text}**"


def print_table(headings: str, rows: Iterator[list[str]]) -> None:
    print(f"\n| {headings} |\n|---{'|---:' * headings.count('|')}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
