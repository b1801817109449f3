"""From a job's brief to its result. No Django here: this runs in the child process."""

from collections.abc import Callable
from dataclasses import dataclass

from negotiation.services.brief import Brief, Json
from solver import Level, Optimiser, parse_problem, solve_step
from solver.advice.concessions import price_concessions
from solver.advice.deadlock import explain_deadlock
from solver.advice.fair import fair_points
from solver.advice.frontier import frontier
from solver.advice.level_prices import level_prices
from solver.advice.pins import PinQuestion, solve_pinned
from solver.advice.preparation import prepare
from solver.advice.reversals import with_reversals
from solver.advice.rule_prices import rule_prices
from solver.advice.scenarios import few_vendor_scenarios
from solver.advice.why_not import why_not
from solver.award import Award, Point
from solver.budget import Budget
from solver.method.payoff import Payoff, Span
from solver.method.step import Levels, StepResult
from solver.problem import Tender
from solver.problem.fields import Data
from solver.solving.engine import Progress

MAP_POINTS = 80


@dataclass(frozen=True)
class Question:
    """A brief in the solver's types. Each computation reads only the parts that it needs."""

    brief: Brief
    optimiser: Optimiser
    starts: list[Award]
    seconds: float
    progress: Progress | None

    @property
    def tender(self) -> Tender:
        if not isinstance(self.optimiser.problem, Tender):
            raise ValueError(f"there is no computation “{self.brief['kind']}” for this problem")
        return self.optimiser.problem

    @property
    def payoff(self) -> Payoff:
        return Payoff.model_validate(self.brief["payoff"])

    @property
    def levels(self) -> Levels:
        given = self.brief["levels"]
        return {name: Level.model_validate(given[name]) for name in self.optimiser.senses if given}

    @property
    def ranges(self) -> list[Span]:
        return [Span.model_validate(span) for span in self.brief.get("ranges", [])]

    @property
    def near(self) -> Award | None:
        lines = self.brief.get("near")
        return None if lines is None else Point.model_validate({"values": {}, "award": lines}).award

    @property
    def result(self) -> StepResult:
        return StepResult.model_validate(self.brief["result"])

    @property
    def pinned(self) -> PinQuestion:
        return PinQuestion.model_validate(self.brief["pinned"])


def _step(q: Question) -> StepResult:
    return solve_step(q.optimiser, q.levels, q.seconds, q.progress, q.ranges, q.near)


def _step_to_vote_on(q: Question) -> StepResult:
    budget, result = Budget(q.seconds), _step(q)
    payoff = q.payoff if q.brief["payoff"] else None
    return with_reversals(q.optimiser, q.levels, result, budget.left(), payoff)


COMPUTATIONS: dict[str, Callable[[Question], Data]] = {
    "prepare": lambda q: prepare(q.optimiser, q.seconds),
    "step": _step_to_vote_on,
    "what_if": _step,
    "concessions": lambda q: price_concessions(
        q.optimiser, q.payoff, q.levels, q.result, q.seconds, q.progress
    ),
    "deadlock": lambda q: explain_deadlock(q.optimiser, q.levels, q.seconds),
    "prices": lambda q: level_prices(q.optimiser, q.payoff, q.seconds),
    "fair": lambda q: fair_points(q.optimiser, q.payoff, q.seconds),
    "frontier": lambda q: frontier(q.optimiser, q.payoff, MAP_POINTS, q.seconds, q.progress),
    "why_not": lambda q: why_not(q.tender, q.brief["vendor"], q.levels, q.seconds, ranges=q.ranges),
    "pins": lambda q: solve_pinned(q.tender, q.pinned, q.seconds, q.starts),
    "compare": lambda q: few_vendor_scenarios(q.tender, q.seconds, q.starts),
    "rule_prices": lambda q: rule_prices(q.tender, q.seconds),
}
"""By `Job.Kind`. A job's result is the JSON of what its computation returns."""


class Computer:
    """Keeps the last problem's built model for its next step."""

    def __init__(self) -> None:
        self._last: dict[str, Optimiser] = {}

    def compute(self, brief: Brief, progress: Progress | None = None) -> Json:
        budget, digest = Budget(brief["seconds"]), brief["digest"]
        if brief["kind"] not in COMPUTATIONS:
            raise ValueError(f"there is no computation “{brief['kind']}”")
        if digest not in self._last:
            self._last.clear()
            self._last[digest] = Optimiser(parse_problem(brief["problem"]))
        optimiser = self._last[digest]
        # Starts come from the brief alone, so nothing of one question carries into another.
        optimiser.forget()
        rows = brief["payoff"]["rows"] if brief["payoff"] else []
        known = [*(row["award"] for row in rows), *brief["starts"]]
        starts = [Point(values={}, award=award).award for award in known]
        for award in starts:
            optimiser.remember(award)
        question = Question(brief, optimiser, starts, budget.left(), progress)
        return COMPUTATIONS[brief["kind"]](question).to_json()
