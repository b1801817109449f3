"""Everything that is worked out once, before a problem is negotiated."""

from collections.abc import Iterator

from solver.advice.conflicts import Conflict, explain_conflict
from solver.advice.remarks import remarks
from solver.award import Point
from solver.budget import Budget
from solver.method.cheapest import cheapest_lawful
from solver.method.payoff import PAYOFF_SECONDS, Payoff, payoff_table, with_finds
from solver.model.goal import Goal, Linear
from solver.problem import Tender
from solver.problem.fields import Data, sign
from solver.solving.optimiser import PROVEN, Optimiser


class Cheapest(Point):
    spend: float
    proven: bool


class Preparation(Data):
    payoff: Payoff
    cheapest: Cheapest | None = None
    """The lawful award with the least spend, against which an agreement's premium is measured."""
    conflict: Conflict | None = None
    remarks: list[str] = []


def prepare(optimiser: Optimiser, seconds: float = PAYOFF_SECONDS) -> Preparation:
    budget, problem = Budget(seconds), optimiser.problem
    spends = [objective.name for objective in problem.objectives if objective.kind == "spend"]
    payoff = payoff_table(optimiser, budget.left(0.9 if spends else 0.7))
    notes = remarks(problem)
    if not payoff.rows:
        impossible = payoff.status == "infeasible"
        conflict = explain_conflict(problem, budget.left()) if impossible else None
        return Preparation(payoff=payoff, conflict=conflict, remarks=notes)
    cheapest = None
    if spends:
        row = next(row for row in payoff.rows if row.objective == spends[0])
        proven = payoff.ranges[spends[0]].proven
        cheapest = Cheapest(
            values=row.values, award=row.award, spend=row.values[spends[0]], proven=proven
        )
    elif isinstance(problem, Tender):
        cheapest = cheapest_award(problem, payoff, budget.left(0.8))
        if cheapest:
            optimiser.remember(cheapest.award)
            payoff = with_finds(optimiser, payoff)
    return Preparation(
        payoff=payoff, cheapest=cheapest, remarks=[*_ties(optimiser, payoff, budget), *notes]
    )


def cheapest_award(tender: Tender, payoff: Payoff, seconds: float) -> Cheapest | None:
    status, point, spend = cheapest_lawful(tender, seconds, (row.award for row in payoff.rows))
    if point is None or spend is None:
        return None
    return Cheapest(values=point.values, award=point.award, spend=spend, proven=status == "optimal")


def _ties(optimiser: Optimiser, payoff: Payoff, budget: Budget) -> Iterator[str]:
    """Where a column of the payoff table ties, see whether any award at all does worse."""
    for span in payoff.objectives:
        if span.tied and len(payoff.objectives) > 1 and not span.proven:
            yield f"Time ran out before a range was found for “{span.name}”."
        elif span.tied and len(payoff.objectives) > 1:
            badness = Linear({span.name: -sign(span.sense) / optimiser.model.scales[span.name]})
            bound = optimiser.maximise(Goal([[badness]]), budget.left(0.5)).bound
            if bound is not None and bound <= badness({span.name: span.best}) + PROVEN:
                yield f"All awards tie on “{span.name}”, so its player has nothing to negotiate."
            else:
                yield f"“{span.name}” is at its best in every row of the payoff table."
