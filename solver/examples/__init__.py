"""The tenders that ship with Parley."""

from pathlib import Path

from solver.problem import Problem
from solver.reading.loading import read_problem


def example(name: str) -> Problem:
    return read_problem(Path(__file__).with_name(f"{name}.json"))
