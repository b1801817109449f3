"""An evaluator's own marks: the only page that reads sealed ones."""

from typing import NamedTuple

from negotiation.models import Account, Evaluator, Negotiation
from negotiation.objectives.words import exact
from negotiation.services.protocol.guards import require_scoring
from solver.problem import Criterion

MOST_BUTTONS = 11


class MarkBox(NamedTuple):
    criterion: Criterion
    mark: float | None
    reason: str

    @property
    def typed(self) -> str:
        return "" if self.mark is None else exact(self.mark)

    @property
    def buttons(self) -> list[str]:
        """A short scale of whole marks is tapped; any other is typed."""
        top = self.criterion.out_of or 0
        is_short = top < MOST_BUTTONS and not top % 1 and not (self.mark or 0) % 1
        return [str(mark) for mark in range(int(top) + 1)] if is_short else []


class OwnMarks:
    def __init__(self, negotiation: Negotiation, evaluator: Evaluator, viewer: Account) -> None:
        self.evaluator, self.sees_no_prices = evaluator, negotiation.keeps_prices_from(viewer)
        scoring = require_scoring(negotiation)
        own = {(m.vendor, m.criterion): (m.mark, m.reason) for m in evaluator.sealed_marks.all()}
        criteria = [c for name, c in scoring.criteria.items() if evaluator.is_given(name)]
        self.vendors = [
            (vendor, [MarkBox(c, *own.get((vendor, c.name), (None, ""))) for c in criteria])
            for vendor in scoring.vendors
        ]
