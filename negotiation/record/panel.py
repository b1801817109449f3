"""A panel's part of the record, which only a tender with announced points has."""

from pydantic import AwareDatetime

from negotiation.objectives.scoring import Marked, Scoring
from solver.problem.fields import Data
from solver.problem.scores import rankings


class EvaluatorRecord(Data):
    title: str
    name: str
    email: str
    criteria: list[str]
    """Those that they were to mark; none for all."""


class AgreedRecord(Data):
    vendor: str
    criterion: str
    item: str
    mark: float | None
    reason: str
    who: str
    at: AwareDatetime


class PointsRecord(Data):
    lot: str
    vendor: str
    label: str
    price_points: float
    points: float
    rank: int


class PanelRecord(Data):
    by_points: bool = False
    """Whether the award is that with the most points, signed off by the evaluators."""
    evaluators: list[EvaluatorRecord] = []
    agreed_marks: list[AgreedRecord] = []
    """In the order in which they were recorded. The evaluators' own marks are in the tender."""
    points: list[PointsRecord] = []
    """On the record's last version of the tender."""

    def reason_for(self, about: Marked, mark: float | None) -> str:
        """Why the panel agreed on this mark, if it did so here."""
        for entry in reversed(self.agreed_marks):
            if Marked(entry.vendor, entry.criterion, entry.item) == about:
                return entry.reason if mark is not None and entry.mark == mark else ""
        return ""


def points_of(scoring: Scoring) -> list[PointsRecord]:
    lots = [] if scoring.awaits_marks else rankings(*scoring)
    return [
        PointsRecord(
            lot=lot.name,
            vendor=placing.vendor,
            label=placing.label,
            price_points=placing.price_points,
            points=placing.points,
            rank=placing.rank,
        )
        for lot in lots
        for placing in lot.placings
    ]
