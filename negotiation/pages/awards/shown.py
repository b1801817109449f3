"""One award's figures, held against another's."""

from functools import cached_property
from math import isclose
from typing import NamedTuple

from negotiation.caching import kept
from negotiation.candidates import Candidate
from negotiation.display.award_grid import Grid
from negotiation.display.headline import Headline
from negotiation.display.shifts import money
from negotiation.models import Version
from negotiation.objectives.measures import Measure, measures_of
from negotiation.pages.awards.lapsing import dated_winners, lapsing
from solver.advice.scenarios import plain_scenarios
from solver.award import settings
from solver.award.statements import statements
from solver.award.worth import Invoice, invoices, spend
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


@kept(16, key=lambda version: version.digest)
def _spend_at_lowest_bids(version: Version) -> float | None:
    """Of the comparison's "Cheapest bid for each item", with its own rebates and charges."""
    tender = version.parsed
    if not isinstance(tender, Tender):
        return None
    return next(
        (spend(tender, s.award) for s in plain_scenarios(tender) if s.key == "lowest"), None
    )


class Premium(NamedTuple):
    """How much more an award costs than the cheapest bid for each item. It may be less."""

    extra: float
    lowest: float

    @property
    def is_saving(self) -> bool:
        return self.extra <= -0.005

    @property
    def amount(self) -> str:
        return money(abs(self.extra))

    @property
    def signed(self) -> str:
        return money(self.extra)

    @property
    def share(self) -> str:
        return percent(abs(self.extra) / self.lowest) if self.lowest and self.amount != "0" else ""


class OfferLine(NamedTuple):
    """A conditional offer that an award earns, or nearly earns."""

    vendor: str
    words: str
    earned: bool
    effect: str


@kept(64, key=lambda candidate: candidate.identity)
def _offers(candidate: Candidate) -> list[OfferLine]:
    tender = candidate.version.parsed
    if not isinstance(tender, Tender):
        return []
    found = []
    for statement in statements(tender, candidate.award):
        vendor = statement.vendor.name
        for term in statement.earned:
            verb = "Costs" if term.kind == "package" else "Takes off"
            effect = f"{verb} {money(abs(term.amount), tender.currency)}"
            found.append(OfferLine(vendor, term.words, True, effect))
        for miss in statement.near_misses:
            effect = f"Lacks {miss.lacking}; would take off {money(miss.worth, tender.currency)}"
            found.append(OfferLine(vendor, miss.words, False, effect))
    return sorted(found, key=lambda line: not line.earned)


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

    @cached_property
    def premium(self) -> Premium | None:
        paid, lowest = (
            self.candidate.assessment.spend,
            _spend_at_lowest_bids(self.candidate.version),
        )
        return None if paid is None or lowest is None else Premium(paid - lowest, lowest)

    @cached_property
    def offers(self) -> list[OfferLine]:
        return _offers(self.candidate)

    @property
    def lapsing(self) -> list[str]:
        problem = self.candidate.version.parsed
        return lapsing(problem, dated_winners(problem, self.candidate.award))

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
