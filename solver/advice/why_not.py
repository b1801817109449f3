"""What including a vendor that was left out would cost."""

from collections.abc import Sequence

from solver.award import Point
from solver.budget import Budget
from solver.method.payoff import Span, payoff_table
from solver.method.step import Levels, solve_step
from solver.model.goal import Goal
from solver.problem import Tender
from solver.problem.fields import Data
from solver.problem.scores import disqualified
from solver.problem.splitting import settled
from solver.solving.optimiser import Optimiser


class WhyNot(Data):
    """Either the best award with the vendor, or the reason why there is none."""

    vendor: str
    point: Point | None = None
    reason: str = ""
    approximate: bool = False


def why_not(
    tender: Tender,
    vendor: str,
    levels: Levels,
    seconds: float,
    ranges: Sequence[Span] | None = None,
) -> WhyNot:
    """The same step again, with the vendor required."""
    budget, out = Budget(seconds), disqualified(tender)
    own = [bid.key for bid in tender.net.bids if bid.vendor == vendor]
    if vendor in tender.rules.exclude:
        return WhyNot(vendor=vendor, reason="The tender's rules exclude this vendor.")
    if not own:
        bid = any(bid.vendor == vendor for bid, _ in tender.offers())
        reason = "All of this vendor's bids are excluded." if bid else "This vendor made no bid."
        return WhyNot(vendor=vendor, reason=reason)
    if all(key in out for key in own):
        return WhyNot(vendor=vendor, reason=f"This vendor is disqualified: {out[own[0]]}.")
    if ranges is None and tender.shortfall == "range":
        ranges = payoff_table(Optimiser(tender), budget.left(0.4)).objectives
    rules = tender.rules.model_copy(update={"require": [*tender.rules.require, vendor]})
    optimiser = Optimiser(settled(tender).model_copy(update={"rules": rules}))
    result = solve_step(optimiser, levels, budget.left(0.9), ranges=ranges)
    if result.awarded:
        point = Point(values=result.values, award=result.award)
        return WhyNot(vendor=vendor, point=point, approximate=result.status != "optimal")
    if result.status != "infeasible":
        reason = "No award with this vendor was found in the time allowed."
        return WhyNot(vendor=vendor, reason=reason, approximate=True)
    lawful = optimiser.maximise(Goal(), budget.left()).status != "infeasible"
    obstacle = "the absolute levels" if lawful else "the tender's rules"
    return WhyNot(vendor=vendor, reason=f"No award with this vendor keeps {obstacle}.")
