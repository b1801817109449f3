"""Answers goals about one problem, with awards that have passed the recheck."""

import time
from collections import deque
from dataclasses import dataclass
from functools import cached_property

from solver import engine
from solver.award import Award, Point
from solver.compliance import breaches
from solver.engine import Progress, Status
from solver.errors import SolverError
from solver.evaluation import Evaluator
from solver.goal import Goal, Linear, Values
from solver.model import MAGNIFY, Model, build_model
from solver.problem import Problem
from solver.schema import sign

PROVEN = 1e-6


class Budget:
    """Seconds to be shared among several solves."""

    def __init__(self, seconds: float) -> None:
        self._end = time.monotonic() + seconds

    def left(self, share: float = 1) -> float:
        return max(0, self._end - time.monotonic()) * share


@dataclass(frozen=True)
class Outcome:
    """`worth` is the goal's value at `point`; `bound` is a proven ceiling on it."""

    status: Status
    point: Point | None = None
    worth: float | None = None
    bound: float | None = None


class Optimiser:
    """Keeps the built model and the awards met so far, which later solves start from."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.senses = problem.senses
        self._evaluator = Evaluator(problem)
        self._known: deque[Point] = deque(maxlen=100)

    @cached_property
    def model(self) -> Model:
        return build_model(self.problem)

    def remember(self, award: Award) -> Point | None:
        """Recheck an award and, if it is lawful, keep it: no later answer is worse than it."""
        if breaches(self.problem, award):
            return None
        point = Point(values=self._evaluator.values(award), award=award)
        if point not in self._known:
            self._known.append(point)
        return point

    def maximise(self, goal: Goal, seconds: float, progress: Progress | None = None) -> Outcome:
        budget = Budget(seconds)
        posed = self.model.pose(goal)
        for careful in (False, True):
            solution = engine.solve(posed, budget.left(), careful)
            if solution.status == "unbounded":
                return Outcome("unbounded")
            found = None
            if solution.variables is not None:
                found = self.remember(self.model.award(solution.variables))
            bound = None if solution.bound is None else solution.bound / MAGNIFY
            outcome = self._best(goal, found, bound) or Outcome(solution.status, bound=bound)
            if solution.status != "optimal" or outcome.status == "optimal":
                break
        if outcome.point is None and solution.variables is not None:
            raise SolverError("the solver's award failed the recheck")
        return outcome

    def improve(self, floors: Values, seconds: float) -> Outcome:
        """The efficiency stage: max Σ_k s_k z_k / scale_k  with  s_k z_k ≥ s_k floor_k."""
        weights = {k: sign(sense) / self.model.scales[k] for k, sense in self.senses.items()}
        return self.maximise(Goal([[Linear(weights)]], floors), seconds)

    def _best(self, goal: Goal, found: Point | None, bound: float | None) -> Outcome | None:
        admitted = [point for point in self._known if goal.admits(point.values, self.senses)]
        if not admitted:
            return None
        best = max(admitted, key=lambda point: goal.worth(point.values))
        # A tie goes to the solver's award, so that the answer does not depend on earlier solves.
        if found in admitted and goal.worth(found.values) >= goal.worth(best.values) - PROVEN / 10:
            best = found
        worth = goal.worth(best.values)
        if bound is None:
            return Outcome("feasible", best, worth)
        proven = bound - worth <= PROVEN * max(1, abs(worth))
        return Outcome("optimal" if proven else "feasible", best, worth, max(bound, worth))
