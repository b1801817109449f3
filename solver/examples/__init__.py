"""The tenders that ship with Parley."""

from pathlib import Path

from solver.files import read_problem
from solver.problem import Problem


def example(name: str) -> Problem:
    return read_problem(Path(__file__).with_name(f"{name}.json"))
