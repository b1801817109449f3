"""Warnings that a winning quote has lapsed, or soon will."""

from collections.abc import Iterable

from django.utils import timezone

from solver.problem import Problem, Tender
from solver.problem.tender import BidKey
from solver.problem.validity import expiring

MOST_WARNINGS = 5


def lapsing(problem: Problem, winners: Iterable[BidKey]) -> list[str]:
    if not isinstance(problem, Tender):
        return []
    warnings = expiring(problem, timezone.localdate(), among=set(winners))
    if len(warnings) <= MOST_WARNINGS + 1:
        return warnings
    return [*warnings[:MOST_WARNINGS], f"So do {len(warnings) - MOST_WARNINGS:,} more quotes."]
