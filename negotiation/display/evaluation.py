"""An evaluation as tables: who wins each lot on how many points, and the marks side by side."""

from typing import Any, NamedTuple

from negotiation.display.points_tables import ranking_table
from negotiation.display.table import Column, Table, in_currency
from negotiation.objectives.scoring import MarkSet, Scoring
from solver.award import Award, orders
from solver.problem.points import Placing, Ranking
from solver.problem.scores import rankings
from solver.text.words import listed

WIDE_SPREAD = 0.4
"""A share of the scale: two marks out of five."""


class LotResult(NamedTuple):
    ranking: Ranking
    winners: list[Placing]

    @property
    def passed_over(self) -> list[Placing]:
        """Those with more points than every winner."""
        best = min((winner.rank for winner in self.winners), default=0)
        return [placing for placing in self.ranking.placings if placing.rank < best]


def lot_results(scoring: Scoring, award: Award) -> list[LotResult]:
    ordered = {(order.item, order.vendor): order.label for order in orders(award)}
    results = []
    for ranking in rankings(*scoring):
        item, placings = ranking.items[0].name, ranking.placings
        won = [p for p in placings if (item, p.vendor) in ordered]
        # A vendor with two bids for an item is placed twice, and only one of them won.
        exactly = [p for p in won if p.label == ordered[item, p.vendor]]
        results.append(LotResult(ranking, exactly or won))
    return results


def winners_table(scoring: Scoring, award: Award, by_points: bool) -> Table:
    results = lot_results(scoring, award)
    columns = [Column("Lot"), Column("Winner"), in_currency("Price", scoring.tender.currency)]
    columns += [Column("Points", "money"), Column("Rank", "number")]
    rows: list[list[Any]] = [
        [lot.ranking.name, winner.vendor, winner.cost, winner.points, winner.rank]
        for lot in results
        for winner in lot.winners
    ]
    notes = [
        f"{listed(dict.fromkeys(p.vendor for p in lot.passed_over))} scored more on "
        f"{lot.ranking.name}."
        for lot in results
        if lot.passed_over
    ]
    if notes and by_points:
        notes = [*notes[:5], "The tender's rules did not allow every best bid to win."]
    note = "Prices are those that were scored, before any offer for winning several lots."
    return Table("Winners and points", columns, rows, " ".join([*notes[:6], note]))


def widest_first(scoring: Scoring) -> list[MarkSet]:
    return sorted(scoring.mark_sets(), key=lambda marks: (-marks.spread, -marks.criterion.weight))


def ranking_tables(scoring: Scoring, most: int | None = None) -> list[Table]:
    """Where the price earns nothing, the lots only repeat the vendors' marks: one table will do."""
    lots = rankings(*scoring)
    if scoring.objective.price or len(lots) < 2 or _has_marks_by_item(scoring):
        return [ranking_table(*scoring, lot, with_formula=lot is lots[0]) for lot in lots[:most]]
    placings = {placing.vendor: placing for lot in lots for placing in lot.placings}
    columns = [Column("Vendor"), Column("Points", "money")]
    columns += [Column(name, "number") for name in scoring.criteria]
    rows = [
        [p.vendor, p.points, *(round(p.marks[name], 2) for name in scoring.criteria)]
        for p in sorted(placings.values(), key=lambda placing: -placing.points)
    ]
    return [Table("Each vendor's points", columns, rows)]


def _has_marks_by_item(scoring: Scoring) -> bool:
    return any(name in bid.values for bid in scoring.tender.net.bids for name in scoring.criteria)
