"""The letters of a tender with announced points: each vendor's marks, reasons, points and rank.

Another vendor is named only in a public tender's letters, and then only a winner.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from negotiation.display.evaluation import LotResult, lot_results
from negotiation.display.points_tables import price_words
from negotiation.display.table import Column, Table, in_currency
from negotiation.objectives.scoring import Scoring, scoring_of
from negotiation.record.panel import PanelRecord
from negotiation.reports.blocks import Block, Facts, Heading, Text
from negotiation.reports.vendors import letters, tables
from negotiation.reports.vendors.letters import Addressee, Explanation
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.vendors.reasons import POINTS, Reason
from negotiation.stationery import Contract, Stationery, Wording
from solver.award import Award
from solver.award.worth import Invoice
from solver.problem import Tender
from solver.problem.points import Placing, mark_points
from solver.text.numbers import figure
from solver.text.words import listed

DISCLOSED = "disclosed"
"""The kind of a reason that goes into the other vendors' letters, where they are public."""
_PUBLIC_WORDING = Wording(
    award_opening="Thank you for your bid in our tender “{tender}”. "
    "We have decided in your favour as set out below.",
    award_closing="This notice is neither a contract nor an order, and promises neither. "
    "Please do not begin any work on the strength of it.",
    regret_opening="Thank you for your bid in our tender “{tender}”. "
    "We regret that it was not successful.",
)


@dataclass(frozen=True, eq=False)
class ScoredPurchase(Purchase):
    scoring: Scoring
    panel: PanelRecord

    @cached_property
    def lots(self) -> list[LotResult]:
        return lot_results(self.scoring, self.award)


def is_announced(scoring: Scoring | None, by_points: bool) -> bool:
    """Points without the price, as one player's objective, are the buyer's own matter."""
    return scoring is not None and (by_points or scoring.objective.price is not None)


def purchase_of(
    tender: Tender, award: Award, bills: Sequence[Invoice], panel: PanelRecord | None
) -> Purchase:
    scoring = scoring_of(tender)
    if scoring and panel and is_announced(scoring, panel.by_points):
        return ScoredPurchase(tender, award, bills, scoring, panel)
    return Purchase(tender, award, bills)


def addressees(purchase: Purchase) -> list[Addressee]:
    everyone = letters.addressees(purchase)
    if not isinstance(purchase, ScoredPurchase):
        return everyone
    return [ScoredAddressee(purchase, to.vendor, to.number, to.lost) for to in everyone]


@dataclass(frozen=True)
class ScoredAddressee(Addressee):
    purchase: ScoredPurchase

    @cached_property
    def explanations(self) -> list[Explanation]:
        """Every reason can be reworded, which is also how a winner's are redacted."""
        disclosed = self._as_disclosed(self.vendor.name) if self.bill else []
        return [*self._outcomes, *self._for_marks(self.vendor.name, "mark"), *disclosed]

    def body(self, stationery: Stationery | None = None) -> Iterator[Block]:
        stationery = stationery or Stationery()
        wording, bill, name = _wording(stationery), self.bill, self.vendor.name
        yield from self._paragraphs(
            stationery, wording.award_opening if bill else wording.regret_opening
        )
        if self._placings(name):
            yield Heading("Your points")
            yield self._points_table()
        yield from _said(self._outcomes, stationery, self.vendor.name)
        if bill:
            yield Heading("Awarded to you")
            yield tables.bill_table(bill)
            yield Facts.known(*self._terms(stationery))
        yield from self._marks(name, "Your marks")
        yield from _said(self._for_marks(name, "mark"), stationery, name)
        if stationery.contract.letters == "public":
            yield from self._winners(stationery)
            yield from _standstill(stationery.contract)
        yield from self._paragraphs(
            stationery, wording.award_closing if bill else wording.regret_closing
        )

    @property
    def _has_annex(self) -> bool:
        return False

    def _placings(self, vendor: str) -> list[tuple[LotResult, Placing]]:
        lots = self.purchase.lots
        return [(lot, p) for lot in lots for p in lot.ranking.placings if p.vendor == vendor]

    @cached_property
    def _outcomes(self) -> list[Explanation]:
        """Why bids lost. One that outscored the winner is told so, before what stood in its way."""
        found = []
        for reason, bids in super().explanations:
            items = {bid.item for bid in bids}
            lots = [
                lot for lot in self.purchase.lots if items & {i.name for i in lot.ranking.items}
            ]
            text = " ".join([*self._where_it_led(lots), reason.text])
            label = listed(lot.ranking.name for lot in lots) if 0 < len(lots) <= 3 else reason.label
            found.append(Explanation(reason._replace(text=text, label=label), bids))
        return sorted(found, key=lambda explanation: explanation.reason.kind == POINTS.kind)

    def _where_it_led(self, lots: list[LotResult]) -> Iterator[str]:
        own = [
            (lot.ranking.name, p)
            for lot in lots
            for p in lot.passed_over
            if p.vendor == self.vendor.name
        ]
        if first := [name for name, placing in own if placing.rank == 1]:
            yield f"You scored highest on {listed(first)}."
        if others := [name for name, placing in own if placing.rank > 1]:
            yield f"You scored more than the winner on {listed(others)}."

    def _points_table(self) -> Table:
        objective, currency = self.purchase.scoring.objective, self.purchase.tender.currency
        columns = [Column("Lot"), in_currency("Your price", currency), *_POINTS_COLUMNS]
        columns += [Column("Rank by points"), Column("Outcome")]
        rows = [
            [
                f"{lot.ranking.name} ({placing.label})" if placing.label else lot.ranking.name,
                placing.cost,
                *self._points(placing),
                f"{placing.rank} of {len(lot.ranking.placings)}",
                "Won" if placing in lot.winners else "Not won",
            ]
            for lot, placing in self._placings(self.vendor.name)
        ]
        return Table("Your points", columns, rows, price_words(objective)).without_blanks()

    def _points(self, placing: Placing) -> list[float | None]:
        objective = self.purchase.scoring.objective
        weighs_price = objective.price and objective.price.formula != "value_for_money"
        for_marks = mark_points(objective, placing.marks) if objective.criteria else None
        return [placing.price_points if weighs_price else None, for_marks, placing.points]

    def _marks(self, vendor: str, title: str) -> Iterator[Block]:
        """Lots that were marked alike share their rows."""
        scoring, alike = self.purchase.scoring, dict[tuple[float, ...], list[str]]()
        for lot, placing in self._placings(vendor):
            if vendor == self.vendor.name or placing in lot.winners:
                alike.setdefault(tuple(placing.marks.values()), []).append(lot.ranking.name)
        if not alike:  # It was ruled out, perhaps by one of these marks.
            values = next(v for v in scoring.tender.net.vendors if v.name == vendor).values
            if values.keys() >= scoring.criteria.keys():
                alike[tuple(values[name] for name in scoring.criteria)] = []
        rows: list[list[Any]] = [
            [
                criterion.name,
                listed(lots) if len(alike) > 1 else None,
                criterion.weight,
                f"{figure(round(mark, 2))} of {figure(criterion.out_of or 0)}",
                criterion.weight * mark / (criterion.out_of or 1),
            ]
            for marks, lots in alike.items()
            for criterion, mark in zip(scoring.criteria.values(), marks, strict=True)
        ]
        if rows:
            columns = [
                Column("Criterion"),
                Column("For"),
                Column("Weight", "number"),
                Column("Mark"),
            ]
            yield Heading(title)
            yield Table(title, [*columns, Column("Points", "money")], rows).without_blanks()

    def _for_marks(self, vendor: str, kind: str) -> list[Explanation]:
        """The panel's reason for a mark that it agreed on, or else its evaluators', unnamed."""
        found: list[Explanation] = []
        for marks in self.purchase.scoring.mark_sets():
            if marks.about.vendor != vendor:
                continue
            own = [] if marks.agreed is not None else [mark.reason for mark in marks.marks]
            reasons = [self.purchase.panel.reason_for(marks.about, marks.agreed), *own]
            if text := " ".join(dict.fromkeys(_sentence(r) for r in reasons if r)):
                label = ", ".join(filter(None, marks.about[1:]))
                found.append(_MarkExplanation(Reason(kind, label, text), []))
        return found

    def _as_disclosed(self, winner: str) -> list[Explanation]:
        return self._for_marks(winner, DISCLOSED)

    def _winners(self, stationery: Stationery) -> Iterator[Block]:
        """Of the lots that the recipient bid for and did not win."""
        items = {item.name for _, item in self.lost}
        others = [
            (lot, winner)
            for lot in self.purchase.lots
            for winner in lot.winners
            if winner.vendor != self.vendor.name and items & {i.name for i in lot.ranking.items}
        ]
        if not others:
            return
        rows = [[lot.ranking.name, winner.vendor, *self._points(winner)] for lot, winner in others]
        columns = [Column("Lot"), Column("Winner"), *_POINTS_COLUMNS]
        yield Heading("The successful bids")
        yield Table("The successful bids", columns, rows).without_blanks()
        for name in dict.fromkeys(winner.vendor for _, winner in others):
            yield from self._marks(name, f"The marks of {name}")
            yield from _said(self._as_disclosed(name), stationery, name)


class _MarkExplanation(Explanation):
    @property
    def key(self) -> str:
        """It has no bids to tell it from another in the same words."""
        return Explanation(self.reason._replace(text=repr(self.reason)), []).key


_POINTS_COLUMNS = [Column(title, "money") for title in ("For price", "For marks", "Points")]


def _said(explanations: list[Explanation], stationery: Stationery, whose: str) -> Iterator[Text]:
    reworded = stationery.vendors[whose].reasons if whose in stationery.vendors else {}
    for each in explanations:
        yield Text(reworded.get(each.key, each.reason.text), label=f"{each.reason.label}.")


def _sentence(text: str) -> str:
    return text if text[-1] in ".!?。" else f"{text}."


def _wording(stationery: Stationery) -> Wording:
    """The buyer's own words stay. The usual ones speak of an order, so they are replaced."""
    if stationery.contract.letters != "public":
        return stationery.wording
    return _PUBLIC_WORDING.model_copy(update=stationery.wording.model_dump(exclude_defaults=True))


def _standstill(contract: Contract) -> Iterator[Text]:
    if contract.standstill:
        until = f"{date.fromisoformat(contract.standstill):%d %B %Y}".lstrip("0")
        yield Text(
            f"We will not enter into any contract under this tender before the end of {until}. "
            "If you have a question about the decision, please write to us before then.",
            label="Standstill.",
        )
