"""Finds bids that win nothing and yet decide who does.

A score rates each bid against all the others for its item. So a bid that is worse in every way
than another can still change how much each criterion counts, and with that the winner.
"""

from solver.advice.rivals import has_scores, hopeless_bids
from solver.award import orders
from solver.budget import Budget
from solver.errors import InputError
from solver.method.payoff import Payoff, payoff_table
from solver.method.step import Level, Levels, Reversal, StepResult, solve_step
from solver.problem import Bid, Tender
from solver.solving.optimiser import Optimiser, is_searched

REVERSAL_SECONDS = 3
"""People are waiting for the step. Each try takes a payoff table and a step of its own."""


def with_reversals(
    optimiser: Optimiser,
    levels: Levels,
    result: StepResult,
    seconds: float,
    payoff: Payoff | None = None,
) -> StepResult:
    """The step again without each vendor's hopeless bids, and last without those of all.

    Only proven awards are compared, since others differ by chance.
    """
    budget, tender = Budget(min(seconds, REVERSAL_SECONDS)), optimiser.problem
    if not (isinstance(tender, Tender) and has_scores(tender) and result.status == "optimal"):
        return result
    if is_searched(optimiser.model.arrays, optimiser.model.layout):
        return result
    if not (hopeless := hopeless_bids(tender)):
        return result
    payoff = payoff or payoff_table(optimiser, budget.left(0.5))
    if payoff.status != "optimal":
        return result
    # Under limits on the others, even such a bid may be needed.
    awards = [result.award, *(row.award for row in payoff.rows)]
    needed = {order.key for award in awards for order in orders(award)}
    idle = [bid for bid in hopeless if bid.key not in needed]
    vendors = list(dict.fromkeys(bid.vendor for bid in idle))
    found = []
    for vendor in vendors:
        own = [bid for bid in idle if bid.vendor == vendor]
        found += _reversal(tender, own, levels, result, payoff, budget)
    if len(vendors) > 1 and not found:
        found += _reversal(tender, idle, levels, result, payoff, budget)
    return result.model_copy(update={"reversals": found})


def _reversal(
    tender: Tender,
    bids: list[Bid],
    levels: Levels,
    result: StepResult,
    payoff: Payoff,
    budget: Budget,
) -> list[Reversal]:
    """One, if other vendors win without these bids."""
    if not budget.left():
        return []
    gone = {bid.key for bid in bids}
    optimiser = Optimiser(
        tender.model_copy(update={"bids": [bid for bid in tender.bids if bid.key not in gone]})
    )
    table = payoff_table(optimiser, budget.left())
    if table.status != "optimal":
        return []
    ranges = table.objectives if result.ranges else []
    same = _same_levels(tender, levels, payoff, table)
    try:
        other = solve_step(optimiser, same, budget.left(), ranges=ranges)
    except InputError:  # A level means nothing without those bids, so there is nothing to compare.
        return []
    now, then = ({(o.vendor, o.item) for o in orders(each.award)} for each in (result, other))
    if other.status != "optimal" or now == then:
        return []
    return [
        Reversal(
            vendors=sorted({bid.vendor for bid in bids}),
            items=sorted({item for _, item in now ^ then}),
            would_gain=sorted({vendor for vendor, _ in then - now}),
            would_lose=sorted({vendor for vendor, _ in now - then}),
        )
    ]


def _same_levels(tender: Tender, levels: Levels, before: Payoff, after: Payoff) -> Levels:
    """A score's points change with the bids, so its level keeps its place in its range."""
    same = dict(levels)
    for name in (objective.name for objective in tender.objectives if objective.kind == "score"):
        value = after.ranges[name].at_the_place_of(levels[name].value, before.ranges[name])
        same[name] = Level(kind=levels[name].kind, value=value)
    return same
