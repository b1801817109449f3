"""Parley's mathematics, usable without Django. The names below are its public interface."""

from solver.errors import InputError
from solver.files import read_problem
from solver.optimiser import Optimiser
from solver.payoff import payoff_table
from solver.step import Level, solve_step
from solver.validation import parse_problem

__all__ = [
    "InputError",
    "Level",
    "Optimiser",
    "parse_problem",
    "payoff_table",
    "read_problem",
    "solve_step",
]
