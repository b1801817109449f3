"""How an award stands against each of the buyer's rules."""

import math

from solver.award import Award
from solver.award.tallies import Ledger, Tally
from solver.problem import Tender
from solver.problem.fields import Data
from solver.problem.rules import Rule, rules_of
from solver.problem.sentences import amount_words
from solver.text.numbers import counted, percent

BINDS_WITHIN = 0.001
"""Whole units and packs seldom land on a bound exactly."""


class RuleFigure(Data):
    words: str
    actual: str
    """The award's figure; for a rule on each vendor or item, the one nearest to the bound."""
    binds: bool
    broken: bool


def rule_figures(tender: Tender, award: Award) -> list[RuleFigure]:
    ledger = Ledger(tender, award)
    return [_figure(rule, list(ledger.tallies(rule)), tender.currency) for rule in rules_of(tender)]


def _figure(rule: Rule, tallies: list[Tally], currency: str) -> RuleFigure:
    if not tallies:
        return RuleFigure(words=rule.words, actual="applies to nothing", binds=False, broken=False)
    tightest = min(tallies, key=_room)
    broken = any(tally.too_little or tally.too_much for tally in tallies)
    binds = not broken and _room(tightest) <= BINDS_WITHIN
    actual = _amount(tightest, currency)
    if len({tally.figure for tally in tallies}) > 1:
        scope = tightest.scope
        actual += (
            f" ({', '.join(filter(None, [scope.vendor, scope.item, *(scope.periods or ())]))})"
        )
    return RuleFigure(words=rule.words, actual=actual, binds=binds, broken=broken)


def _room(tally: Tally) -> float:
    """How far the figure is from its nearer bound, as a share of that bound."""
    least, most = tally.limit.at_least, tally.limit.at_most
    above = (tally.figure - least) / least if least and not tally.excused else math.inf
    below = (most - tally.figure) / (most or 1) if most is not None else math.inf
    return min(above, below)


def _amount(tally: Tally, currency: str) -> str:
    if not tally.amount:
        return "nothing ordered"
    if tally.limit.is_count:
        return counted(int(tally.amount), tally.limit.of.removesuffix("s"))
    if tally.limit.share:
        return percent(tally.figure)
    return amount_words(tally.limit, tally.figure, currency)
