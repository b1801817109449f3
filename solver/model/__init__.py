"""The PuLP model of a problem: S and the z_k, built once and posed with any goal."""

import math

from solver.budget import Budget
from solver.model.base import MAGNIFY, Model
from solver.model.program import program_model
from solver.model.tender import tender_model
from solver.problem import Problem, Tender
from solver.problem.caching import collector_paused

__all__ = ["MAGNIFY", "Model", "build_model"]


def build_model(problem: Problem, seconds: float = math.inf) -> Model:
    """Raises OutOfTime, which takes a tender of tens of thousands of bids."""
    with collector_paused():
        if isinstance(problem, Tender):
            return tender_model(problem, Budget(seconds))
        return program_model(problem)
