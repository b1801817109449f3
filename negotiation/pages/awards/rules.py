"""The buyer's rules beside an award: its figure for each, and what each costs."""

from typing import NamedTuple

from negotiation.caching import kept
from negotiation.candidates import Candidate
from negotiation.display.shifts import money
from negotiation.models import Job
from solver.advice.rule_prices import RulePrice, RulePrices
from solver.award.rule_figures import RuleFigure, rule_figures
from solver.problem import Tender

MOST_RULES = 100


class RuleLine(NamedTuple):
    figure: RuleFigure
    price: str


@kept(64, key=lambda candidate: candidate.identity)
def figures_of(candidate: Candidate) -> list[RuleFigure]:
    """The broken first, then those that bind."""
    tender = candidate.version.parsed
    figures = rule_figures(tender, candidate.award) if isinstance(tender, Tender) else []
    return sorted(figures, key=lambda figure: (not figure.broken, not figure.binds))


class RuleTable:
    def __init__(self, candidate: Candidate) -> None:
        figures, version = figures_of(candidate), candidate.version
        job = version.jobs.filter(kind=Job.Kind.RULE_PRICES).last() if figures else None
        found = RulePrices.model_validate(job.result).prices if job and job.result else []
        prices, currency = {price.words: price for price in found}, version.outline["currency"]
        spend = candidate.assessment.spend or 0
        self.lines = [
            RuleLine(figure, _price_words(prices.get(figure.words), currency, spend))
            for figure in figures[:MOST_RULES]
        ]
        self.more = len(figures) - len(self.lines)
        self.pending = bool(job and job.pending)


def _price_words(price: RulePrice | None, currency: str, spend: float) -> str:
    if price is None:
        return ""
    if price.saving < 0.005:
        return "nothing" if price.proven else "no saving found"
    return ("" if price.proven else "about ") + money(price.saving, currency, among=spend)
