"""Answers goals about one problem, with awards that have passed the recheck."""

import math
from collections import deque
from dataclasses import dataclass, replace

import numpy as np

from solver.award import Award, Point, orders
from solver.award.recheck import breaches
from solver.award.worth import Evaluator
from solver.budget import Budget, OutOfTime
from solver.errors import SolverError
from solver.model import MAGNIFY, Model, build_model
from solver.model.goal import Goal, Linear, Values
from solver.model.layout import Layout, Role
from solver.model.matrix import Floats, Matrix
from solver.problem import Objective, Problem, Tender
from solver.solving import engine
from solver.solving.engine import LEAN, Progress, Solution, Status
from solver.solving.plans import search_plans
from solver.solving.plans.one_item import proven_plan
from solver.solving.precision import settle_small_items, solve_exactly
from solver.solving.search import search
from solver.solving.search.ceiling import ceiling
from solver.solving.search.structure import Structure

PROVEN = 1e-6
SPEND = ""
"""The objective that `with_spend` adds. No objective of the user's has an empty name."""
MOST_INTEGERS_AT_ONCE = 260
"""With more whole-number variables, a tender is searched rather than solved in one piece."""
MOSTLY_PACKAGES = 0.5
"""The search changes a few items at a time, which packages defeat. With more than this share of
the bids in packages, HiGHS does better with the whole model."""


@dataclass(frozen=True)
class GoalResult:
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
        self._model: Model | None = None
        self._known: deque[Point] = deque(maxlen=100)
        self.ran_out_of_time = False
        """Whether that is why some answer so far went unproven."""

    @property
    def model(self) -> Model:
        self._model = self._model or build_model(self.problem)
        return self._model

    def remember(self, award: Award) -> Point | None:
        """Recheck an award and, if it is lawful, keep it: no later answer is worse than it."""
        if breaches(self.problem, award):
            return None
        point = Point(values=self._evaluator.values(award), award=award)
        if point not in self._known:
            self._known.append(point)
        return point

    def forget(self) -> None:
        self._known.clear()

    def maximise(
        self,
        goal: Goal,
        seconds: float,
        progress: Progress | None = None,
        start: Point | None = None,
    ) -> GoalResult:
        budget = Budget(seconds)
        outcome = self._maximise(goal, budget, progress, start)
        out_of_time = budget.left() < max(seconds / 5, 0.1)
        self.ran_out_of_time |= out_of_time and outcome.status in ("feasible", "timeout")
        if outcome.point is None and outcome.status in ("optimal", "feasible"):
            raise SolverError("the solver's award failed the recheck")
        if outcome.status == "timeout" and budget.left() > max(seconds / 2, 1):
            raise SolverError("the solver gave up: the numbers differ too much in size")
        return outcome

    def first_award(self, goal: Goal, seconds: float, worth: float = -math.inf) -> GoalResult:
        """Like `maximise`, but it stops as soon as it has an award that is worth this much."""
        budget = Budget(seconds)

        def stop_at_an_award(best: float | None, bound: float | None) -> None:
            if best is not None and best >= worth:
                budget.cancel()

        result = self._maximise(goal, budget, stop_at_an_award, None)
        if result.point is None and result.status in ("optimal", "feasible"):
            raise SolverError("the solver's award failed the recheck")
        return result

    def _maximise(
        self, goal: Goal, budget: Budget, progress: Progress | None, start: Point | None
    ) -> GoalResult:
        try:
            self._model = self._model or build_model(self.problem, budget.left())
        except OutOfTime:
            return self._judge(goal, Solution("timeout"))
        if not budget.left():
            return self._judge(goal, Solution("timeout"))
        matrix = self.model.matrix(goal)
        layout = self._layout(goal, matrix)
        solution = self._solve(
            matrix, layout, goal, budget, _unmagnified(progress) if progress else None, start
        )
        x = None if solution.x is None else engine.polish(matrix, solution.x)
        if layout and goal.is_linear and solution.status == "optimal" and x is not None:
            x = settle_small_items(matrix, layout, x, budget)
        outcome = self._judge(goal, solution, self.checked(x))
        if solution.status == "optimal" and outcome.status != "optimal":
            # The usual tolerance let a switch be nearly off while its quantity was not.
            careful = solve_exactly(matrix, budget, mip_feasibility_tolerance=1e-9)
            x = None if careful.x is None else engine.polish(matrix, careful.x)
            outcome = self._judge(goal, careful, self.checked(x))
        return outcome

    def _layout(self, goal: Goal, matrix: Matrix) -> Layout | None:
        """Where money is no part of the goal, holding on to a rebate would only be in the way."""
        if self.model.layout is None:
            return None
        layout = self.model.layout.grown_to(*matrix.shape)
        if any(o.kind == "spend" and o.name in goal.objectives for o in self.problem.objectives):
            return layout
        is_rebate = layout.role == Role.REBATE_SWITCH
        return replace(layout, role=np.where(is_rebate, Role.OTHER, layout.role))

    def _solve(
        self,
        matrix: Matrix,
        layout: Layout | None,
        goal: Goal,
        budget: Budget,
        progress: Progress | None,
        start: Point | None,
    ) -> Solution:
        if layout and (proven := proven_plan(matrix, layout, budget)):
            return proven
        searched = is_searched(matrix, layout)
        # A small problem takes no start from earlier solves, which could break a tie differently.
        start = start or (self.best_known(goal) if searched else None)
        x = self.complete(matrix, start, budget) if start else None
        if not budget.left():
            return Solution("timeout")
        if layout is None:
            jump = {"mip_heuristic_run_feasibility_jump": len(matrix.cost) > 100}
            return solve_exactly(matrix, budget, x, progress, **jump)
        if searched:
            searching = Budget(_less_finishing(budget, matrix), budget)
            if layout.plan:
                return search_plans(matrix, layout, searching, x, progress)
            return search(Structure(matrix, layout), searching, x, progress)
        return solve_exactly(matrix, budget, x, progress, **LEAN)

    def improve(self, floors: Values, seconds: float, start: Point | None = None) -> GoalResult:
        """The efficiency stage. Where no player minds the money, it drops a needless surplus."""
        budget = Budget(seconds)
        outcome = self.maximise(self.model.efficiency(floors), seconds, start=start)
        problem, point = self.problem, outcome.point
        if not (
            point and isinstance(problem, Tender) and any(o.surplus for o in orders(point.award))
        ):
            return outcome
        if any(objective.kind == "spend" for objective in problem.objectives):
            return outcome
        thrifty = Optimiser(with_spend(problem))
        thrifty.remember(point.award)
        least = Goal([[Linear({SPEND: -1 / thrifty.model.scales[SPEND]})]], point.values)
        found = thrifty.maximise(least, budget.left()).point
        return replace(outcome, point=(found and self.remember(found.award)) or point)

    def bounded(self, goal: Goal, result: GoalResult) -> GoalResult:
        """The result with a bound by arithmetic, if time ran out before the solver had any."""
        if result.point is None or result.bound is not None or self._model is None:
            return result
        matrix = self._model.matrix(goal)
        if (layout := self._layout(goal, matrix)) is None:
            return result
        bound = ceiling(Structure(matrix, layout)) / MAGNIFY
        return judged(goal, result.point, bound) if math.isfinite(bound) else result

    def admits(self, goal: Goal, point: Point) -> bool:
        """Whether the award keeps the goal's floors."""
        sizes = self._model.sizes_near(goal.floors) if self._model else None
        return goal.admits(point.values, self.senses, sizes)

    def best_known(self, goal: Goal) -> Point | None:
        """The best for this goal of the awards met so far."""
        admitted = (point for point in self._known if self.admits(goal, point))
        return max(admitted, key=lambda point: goal.worth(point.values), default=None)

    def complete(self, matrix: Matrix, point: Point, budget: Budget) -> Floats | None:
        """All the variables, given the whole-number choices that an award implies."""
        choices = self.model.choices(point.award)
        given = np.full(len(matrix.cost), math.nan)
        given[: len(self.model.names)] = [choices.get(name, math.nan) for name in self.model.names]
        fixed = matrix.fixing(matrix.whole & ~np.isnan(given), given)
        return engine.run(fixed, Budget(budget.left(0.5)), **LEAN).x

    def checked(self, x: Floats | None) -> Point | None:
        """The award of a solution, if it passes the recheck."""
        if x is None:
            return None
        return self.remember(
            self.model.award(dict(zip(self.model.names, x.tolist(), strict=False)))
        )

    def _judge(self, goal: Goal, solution: Solution, found: Point | None = None) -> GoalResult:
        """The status that the recomputed figures support, whatever the solver says."""
        if solution.status == "unbounded":
            return GoalResult("unbounded")
        bound = solution.bound / MAGNIFY if math.isfinite(solution.bound) else None
        best = self.best_known(goal)
        if best is None:
            return GoalResult(
                "feasible" if solution.x is not None else solution.status, bound=bound
            )
        lead = goal.worth(best.values) - PROVEN / 10
        if found and self.admits(goal, found) and goal.worth(found.values) >= lead:
            best = found
        return judged(goal, best, bound)


def is_searched(matrix: Matrix, layout: Layout | None) -> bool:
    """Whether it is a tender's model that is better not solved in one piece."""
    if layout is None or layout.packaged > MOSTLY_PACKAGES:
        return False
    return bool((matrix.whole & (matrix.low < matrix.high)).sum() > MOST_INTEGERS_AT_ONCE)


def judged(goal: Goal, point: Point, bound: float | None) -> GoalResult:
    """A lawful award is optimal if it meets the bound."""
    worth = goal.worth(point.values)
    slack = PROVEN * max(1, abs(worth))
    if bound is None or bound < worth - slack:  # A ceiling below a lawful award is no ceiling.
        return GoalResult("feasible", point, worth)
    status: Status = "optimal" if bound - worth <= slack else "feasible"
    return GoalResult(status, point, worth, max(bound, worth))


def _less_finishing(budget: Budget, matrix: Matrix) -> float:
    """The time left, less what polishing and rechecking an award will take."""
    return max(budget.left(0.98) - 4e-6 * len(matrix.cost), budget.left(0.8)) + 1e-3


def with_spend(tender: Tender) -> Tender:
    money = Objective.model_construct(name=SPEND, kind="spend")
    return tender.model_copy(update={"objectives": [*tender.objectives, money]})


def _unmagnified(progress: Progress) -> Progress:
    last: list[list[float | None]] = []

    def tell(*state: float | None) -> None:
        shown = [
            round(z / MAGNIFY, 5) if z is not None and math.isfinite(z) else None for z in state
        ]
        if last != [shown]:
            last[:] = [shown]
            progress(*shown)

    return tell
