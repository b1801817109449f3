"""Every award in one table, and any two side by side."""

from functools import cached_property
from typing import NamedTuple

from negotiation.caching import kept
from negotiation.candidates import Candidate
from negotiation.display.headline import Headline, Slice
from negotiation.display.shifts import money, rough
from negotiation.objectives.measures import Measure, measures_of
from negotiation.pages.awards.award import Onlooker
from negotiation.pages.awards.rules import figures_of
from negotiation.pages.awards.shown import ShownAward, Standing, bills_of, standings_of
from negotiation.pages.awards.visible_grid import money_or_blank
from solver.award import settings
from solver.award.worth import InvoiceLine
from solver.text.numbers import figure

MOST_DIFFERENCES = 50
_MEANINGS = {
    "lowest": "Whatever the rules say.",
    "equal_share": "The lowest bar is as high as it can be.",
    "nash": "One player gives way only where another gains more.",
}


class Vendors(NamedTuple):
    number: int
    slices: list[Slice]


@kept(1024, key=lambda candidate: candidate.identity)
def _vendors(candidate: Candidate) -> Vendors:
    bills = bills_of(candidate)
    return Vendors(len(bills), Headline(bills, None, "").slices)


class Entry:
    """A row of the table. `columns` are the players, on the tender as it now stands."""

    def __init__(
        self, candidate: Candidate, columns: list[Measure], buyer: Measure | None, currency: str
    ) -> None:
        self.candidate, self.meaning = candidate, _MEANINGS.get(candidate.key, "")
        if not candidate.found:
            return
        found, own = candidate.assessment, {s.measure.name: s for s in standings_of(candidate)}
        self.standings: list[Standing | None] = [own.get(measure.name) for measure in columns]
        self.money = own.get(buyer.name) if buyer else None
        own_currency = candidate.version.outline["currency"]
        foreign = own_currency * (own_currency != currency)
        self.spend = "" if found.spend is None else money(found.spend, foreign)
        self.saved = money(found.savings.amount, foreign) if found.savings else ""
        self.overspends = bool(found.savings and found.savings.amount < 0)
        self.breaches, self.vendors = found.breaches, _vendors(candidate)

    @property
    def first_broken(self) -> str:
        """A rule of the buyer's in its own words, or else a breach of a vendor's terms."""
        broken = (figure.words for figure in figures_of(self.candidate) if figure.broken)
        return next(broken, self.breaches[0])


class Comparison:
    def __init__(self, onlooker: Onlooker) -> None:
        candidates = onlooker.candidates
        version, self.is_tender = candidates.version, candidates.is_tender
        measures = measures_of(version.outline, version.payoff)
        self.currency = version.outline["currency"]
        self.buyer = next((measure for measure in measures if measure.is_money), None)
        """The player whose value is the spend, which has a column anyway."""
        self.players = [measure for measure in measures if measure is not self.buyer]
        parts = {
            "For reference": candidates.scenarios,
            "Sign-offs" if onlooker.negotiation.by_points else "Steps": candidates.steps,
            "Proposals": [*candidates.proposals, *candidates.drafts],
        }
        self.parts = [
            (title, [Entry(each, self.players, self.buyer, self.currency) for each in part])
            for title, part in parts.items()
            if part
        ]
        saved = [found for each in candidates.found if (found := each.assessment.savings)]
        self.has_savings, self.partial = bool(saved), any(found.partial for found in saved)

    @property
    def figure_columns(self) -> int:
        return self.has_savings + 2 * self.is_tender + len(self.players) + 1


class VendorDifference(NamedTuple):
    name: str
    bars: list[tuple[str, float]]
    """For each side, the spend and its bar's width in per cent."""
    change: str


class Difference(NamedTuple):
    """Of an item or a variable."""

    name: str
    left: list[str]
    right: list[str]
    change: str
    description: str = ""


def _change(amount: float, among: float) -> str:
    if abs(amount) < 0.005:
        return ""
    return ("+" if amount > 0 else "") + money(amount, among=among)


class SideBySide:
    def __init__(self, left: Candidate, right: Candidate) -> None:
        self.left, self.right = ShownAward(left), ShownAward(right, left)
        self.sides = [self.left, self.right]

    @property
    def vendors(self) -> list[VendorDifference]:
        old, new = (
            {bill.vendor: bill.total for bill in side.grid.bills} if side.grid else {}
            for side in self.sides
        )
        largest = max([*old.values(), *new.values()], default=0) or 1
        return [
            VendorDifference(
                vendor,
                [
                    (
                        money_or_blank(side.get(vendor), largest),
                        round(100 * side.get(vendor, 0) / largest, 2),
                    )
                    for side in (old, new)
                ],
                _change(new.get(vendor, 0) - old.get(vendor, 0), largest),
            )
            for vendor in old | new
        ]

    @property
    def count(self) -> int:
        shifts = self.right.grid and self.right.grid.shifts
        return len(shifts.changes if shifts else self.right.changed_variables)

    @cached_property
    def differences(self) -> list[Difference]:
        """Of many items, those whose cost differs most."""
        grid = self.right.grid
        if not (grid and grid.shifts):
            now = settings(self.right.candidate.award)
            before = list(self.right.changed_variables.items())[:MOST_DIFFERENCES]
            return [
                Difference(k, [figure(x)], [figure(now.get(k, 0))], figure(now.get(k, 0) - x))
                for k, x in before
            ]
        old, new = grid.shifts.before, grid.shifts.after
        extra = {i: _value(new.get(i, {})) - _value(old.get(i, {})) for i in grid.shifts.changes}
        described = {item.name: item.description for item in grid.tender.items}
        return [
            Difference(
                item,
                _suppliers(old.get(item, {})),
                _suppliers(new.get(item, {})),
                _change(extra[item], grid.totals.value),
                described.get(item, ""),
            )
            for item in sorted(extra, key=lambda item: -abs(extra[item]))[:MOST_DIFFERENCES]
        ]


def _value(lines: dict[str, InvoiceLine]) -> float:
    return sum(line.goods + line.transport for line in lines.values())


def _suppliers(lines: dict[str, InvoiceLine]) -> list[str]:
    if len(lines) == 1:
        return list(lines)
    return [f"{v}: {rough(line.quantity)} {line.unit}".rstrip() for v, line in lines.items()]
