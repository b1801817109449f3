"""Absolute levels that cannot all hold."""

from solver.advice.levels import attainable
from solver.advice.smallest import smallest_conflict
from solver.budget import Budget
from solver.method.payoff import own_goal
from solver.method.step import Levels
from solver.model.goal import Goal
from solver.problem.fields import Data
from solver.solving.optimiser import Optimiser


class Deadlock(Data):
    ways_out: dict[str, float | None]
    """For each player in the conflict, the level that would end it, or None if none does alone."""
    approximate: bool


def explain_deadlock(optimiser: Optimiser, levels: Levels, seconds: float) -> Deadlock:
    """A smallest set of g_k with no award; for each, max s_k z_k with all the other g held."""
    budget, senses = Budget(seconds), optimiser.senses
    floors = {k: level.value for k, level in levels.items() if level.kind == "guarantee"}
    statuses: set[str] = set()

    def clash(players: list[str]) -> bool:
        goal = Goal(floors={k: floors[k] for k in players})
        status = optimiser.maximise(goal, budget.left(0.2)).status
        statuses.add("optimal" if status == "feasible" else status)
        return status == "infeasible"

    players, smallest = smallest_conflict(list(floors), clash, Budget(budget.left(0.5)))
    ways_out = {}
    for done, k in enumerate(players):
        others = {j: floor for j, floor in floors.items() if j != k}
        outcome = optimiser.maximise(
            own_goal(optimiser, k, others), budget.left(1 / (len(players) - done))
        )
        statuses.add(outcome.status)
        ways_out[k] = attainable(outcome.point.values[k], senses[k]) if outcome.point else None
    exact = smallest and statuses <= {"optimal", "infeasible"}
    return Deadlock(ways_out=ways_out, approximate=not exact)
