"""Any award, lawful or not, held against its problem and against the lowest bids."""

from collections import defaultdict
from functools import partial

from solver.award import Award
from solver.award.recheck import breaches
from solver.award.ties import order_in_a_tie
from solver.award.worth import Evaluator, Savings, savings, spend
from solver.problem import Bid, Item, Problem, Tender
from solver.problem.caching import once_each
from solver.problem.fields import Data
from solver.problem.prices import unit_price
from solver.problem.scores import contenders


class Assessment(Data):
    breaches: list[str]
    values: dict[str, float]
    spend: float | None = None
    savings: Savings | None = None

    @property
    def lawful(self) -> bool:
        return not self.breaches


def assess(problem: Problem, award: Award, evaluator: Evaluator | None = None) -> Assessment:
    """Pass one evaluator for many awards of a problem, so that its bids are scored once."""
    broken, values = breaches(problem, award), (evaluator or Evaluator(problem)).values(award)
    if not isinstance(problem, Tender):
        return Assessment(breaches=broken, values=values)
    return Assessment(
        breaches=broken, values=values, spend=spend(problem, award), savings=savings(problem, award)
    )


def _rank(tender: Tender, item: Item, bid: Bid) -> tuple[float | str, ...]:
    return unit_price(bid, item), *order_in_a_tie(tender, bid)


@once_each
def lowest_bids(tender: Tender) -> dict[str, Bid]:
    """By item, the bid with the lowest unit price among those that may win, or first in a tie.

    A package's line is none of them, since it cannot be had by itself.
    """
    rivals = defaultdict(list)
    for bid in contenders(tender):
        if not bid.package:
            rivals[bid.item].append(bid)
    return {
        item.name: min(rivals[item.name], key=partial(_rank, tender, item))
        for item in tender.net.items
        if item.name in rivals
    }
