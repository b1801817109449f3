"""The tenders that ship with Parley."""

from pathlib import Path

from solver.problem import Problem
from solver.reading.loading import read_problem


def example(name: str) -> Problem:
    return read_problem(Path(__file__).with_name(f"{name}.json"))


def example_quotes() -> dict[str, str]:
    """A list of needs and three vendors' own quotes: the text of each file, by its name."""
    files = sorted(Path(__file__).with_name("quotes").glob("*.csv"))
    return {file.name: file.read_text(encoding="utf-8") for file in files}
