"""The tenders that ship with Parley."""

from pathlib import Path

from solver.problem import Problem
from solver.reading.loading import read_problem


def example(name: str) -> Problem:
    return read_problem(Path(__file__).with_name(f"{name}.json"))


def catering_files() -> list[Path]:
    """A school trust's needs, five wholesalers' own quotes and a tasting panel's marks.

    All are made up. The folder `later` beside them holds a revised quote.
    """
    return sorted(Path(__file__).with_name("catering").glob("*.xlsx"))
