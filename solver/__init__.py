"""Parley's mathematics, usable without Django. The names below are its public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from solver.errors import InputError
from solver.method.payoff import payoff_table
from solver.method.step import Level, solve_step
from solver.old_names import MOVED, MOVED_PACKAGES, RENAMED, SPLIT, keep_old_names
from solver.problem.parsing import parse_problem
from solver.solving.optimiser import Optimiser

if TYPE_CHECKING:
    from solver.reading.loading import read_problem

__all__ = [
    "InputError",
    "Level",
    "Optimiser",
    "parse_problem",
    "payoff_table",
    "read_problem",
    "solve_step",
]


def __getattr__(name: str) -> Any:
    """Reading files takes as long to import as all the rest, so it waits until it is wanted."""
    if name not in ("read_problem", "reading", "files"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    loading = import_module("solver.reading.loading")
    return loading.read_problem if name == "read_problem" else import_module(f"solver.{name}")


keep_old_names(__name__, MOVED, SPLIT, RENAMED, MOVED_PACKAGES)
