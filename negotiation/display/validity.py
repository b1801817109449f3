"""Warnings that a winning quote is about to lapse, or has. They never change an award."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from solver.award import Award, orders
from solver.award.worth import priced_bids
from solver.problem import Problem, Tender

NEAR_DAYS = 14
MOST_WARNINGS = 5


class Validity(NamedTuple):
    until: date
    vendor: str


def validities(problem: Problem, award: Award) -> list[Validity]:
    """For each winner, the first day on which one of its winning bids ends; the earliest first."""
    if not isinstance(problem, Tender):
        return []
    bids = (priced_bids(problem).get(order.key) for order in orders(award) if order.quantity)
    dated = sorted(Validity(b.valid_until, b.vendor) for b in bids if b and b.valid_until)
    return sorted({each.vendor: each for each in reversed(dated)}.values())


def validity_warnings(winners: Iterable[Validity], today: date) -> list[str]:
    near = [each for each in winners if (each.until - today).days <= NEAR_DAYS]
    warnings = [_warning(each, today) for each in near[:MOST_WARNINGS]]
    if more := len(near) - len(warnings):
        warnings.append(f"The same goes for the quotes of {more:,} more of the winners.")
    return warnings


def _warning(validity: Validity, today: date) -> str:
    quote, until = f"The quote of {validity.vendor}", validity.until
    day = f"{until.day} {until:%B %Y}"
    if until < today:
        return f"{quote} lapsed after {day}. Ask them to confirm their prices."
    left = {0: "today", 1: "tomorrow"}.get(days := (until - today).days, f"{days} days from now")
    return f"{quote} is valid only until {day}, which is {left}."
