"""Warnings that a winning quote has lapsed, or soon will."""

from collections.abc import Iterable

from django.utils import timezone

from solver.award import Award, orders
from solver.award.worth import priced_bids
from solver.problem import Problem, Tender
from solver.problem.tender import BidKey
from solver.problem.validity import expiring

MOST_WARNINGS = 5


def dated_winners(problem: Problem, award: Award) -> list[BidKey]:
    """The winning bids that say until when they are valid. Most tenders have none."""
    bids = priced_bids(problem) if isinstance(problem, Tender) else {}
    won = (bids.get(order.key) for order in orders(award) if order.quantity)
    return [bid.key for bid in won if bid and bid.valid_until]


def lapsing(problem: Problem, winners: Iterable[BidKey]) -> list[str]:
    if not isinstance(problem, Tender):
        return []
    warnings = expiring(problem, timezone.localdate(), among=set(winners))
    if len(warnings) <= MOST_WARNINGS + 1:
        return warnings
    return [*warnings[:MOST_WARNINGS], f"So do {len(warnings) - MOST_WARNINGS:,} more quotes."]
