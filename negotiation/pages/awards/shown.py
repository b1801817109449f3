"""One award's figures, held against another's."""

from functools import cached_property
from math import isclose
from typing import NamedTuple

from negotiation.caching import kept
from negotiation.candidates import Candidate
from negotiation.display.award_grid import Grid
from negotiation.display.headline import Headline
from negotiation.display.shifts import money
from negotiation.objectives.measures import Measure, measures_of
from solver.award import settings
from solver.award.worth import Invoice, invoices
from solver.problem import Tender
from solver.problem.fields import sign
from solver.text.numbers import counted, figure, percent

MOST_BREACHES_SHOWN = 5


def bills_of(candidate: Candidate | None) -> list[Invoice]:
    if candidate and isinstance(tender := candidate.version.parsed, Tender):
        return invoices(tender, candidate.award)
    return []


def _pair(candidate: Candidate, against: Candidate | None) -> tuple[object, ...]:
    return candidate.identity, against and against.identity


@kept(12, key=_pair)
def grid_of(candidate: Candidate, against: Candidate | None) -> Grid | None:
    tender = candidate.version.parsed
    return Grid(tender, candidate.award, bills_of(against)) if isinstance(tender, Tender) else None


class Standing(NamedTuple):
    """What an award gives one player."""

    measure: Measure
    value: float
    before: float | None = None

    @property
    def text(self) -> str:
        return self.measure.text(self.value)

    @property
    def number(self) -> str:
        """For a column, in which decimals align."""
        return figure(self.measure.own(self.value), self.measure.decimals).replace("-", "−")

    @property
    def position(self) -> float:
        return self.measure.position(self.value)

    @property
    def change(self) -> str:
        """better, worse, or nothing"""
        if self.before is None or self.was == self.text or isclose(self.before, self.value):
            return ""
        gain = sign(self.measure.span.sense) * (self.value - self.before)
        return "better" if gain > 0 else "worse"

    @property
    def was(self) -> str:
        return "" if self.before is None else self.measure.text(self.before)

    @property
    def position_before(self) -> float | None:
        return None if self.before is None else self.measure.position(self.before)


def standings_of(candidate: Candidate, against: Candidate | None = None) -> list[Standing]:
    """A revision may change what an objective means, so only one version's values compare."""
    version, values = candidate.version, candidate.assessment.values
    before = against.assessment.values if against and against.version == version else {}
    measures = measures_of(version.outline, version.payoff)
    return [Standing(m, values[m.name], before.get(m.name)) for m in measures]


class ShownAward:
    def __init__(self, candidate: Candidate, against: Candidate | None = None) -> None:
        self.currency = candidate.version.outline["currency"]
        if against and against.version.outline["currency"] != self.currency:
            against = None
        self.candidate, self.against = candidate, against
        self.grid = grid_of(candidate, against)
        self.standings = standings_of(candidate, against)
        broken = [f"{text[0].upper()}{text[1:]}" for text in candidate.assessment.breaches]
        self.breach_count = len(broken)
        self.first_breaches = broken[:MOST_BREACHES_SHOWN]
        self.more_breaches = broken[MOST_BREACHES_SHOWN:200]

    @property
    def headline(self) -> Headline | None:
        savings = self.candidate.assessment.savings
        return Headline(self.grid.bills, savings, self.currency) if self.grid else None

    @property
    def premium(self) -> str:
        return money(self.grid.totals.premium) if self.grid else ""

    @property
    def premium_share(self) -> str:
        totals = self.grid.totals if self.grid else None
        if not (totals and totals.premium > 0 and totals.value > totals.premium):
            return ""
        return percent(totals.premium / (totals.value - totals.premium))

    @cached_property
    def changed_variables(self) -> dict[str, float]:
        """What each of them was before."""
        old = settings(self.against.award) if self.against else {}
        new = settings(self.candidate.award) if self.against else {}
        return {k: old.get(k, 0) for k in old | new if not isclose(old.get(k, 0), new.get(k, 0))}

    @property
    def moved(self) -> str:
        if self.against is None:
            return ""
        if self.grid is None:
            changed = len(self.changed_variables)
            return f"{counted(changed, 'variable')} changed." if changed else "Nothing moved."
        return self.grid.shifts.sentence(self.currency) if self.grid.shifts else ""
