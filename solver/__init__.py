"""Parley's mathematics, usable without Django. The names below are its public interface."""

from solver.errors import InputError
from solver.method.payoff import payoff_table
from solver.method.step import Level, solve_step
from solver.old_names import MOVED, MOVED_PACKAGES, RENAMED, SPLIT, keep_old_names
from solver.problem.parsing import parse_problem
from solver.reading.loading import read_problem
from solver.solving.optimiser import Optimiser

__all__ = [
    "InputError",
    "Level",
    "Optimiser",
    "parse_problem",
    "payoff_table",
    "read_problem",
    "solve_step",
]

keep_old_names(__name__, MOVED, SPLIT, RENAMED, MOVED_PACKAGES)
