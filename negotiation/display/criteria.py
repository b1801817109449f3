"""What a score means: an award's average on each of the score's weightiest criteria."""

from collections.abc import Mapping
from math import fsum

from negotiation.objectives.measures import NAMED_CRITERIA, Measure
from negotiation.objectives.outline import measure_unit
from negotiation.objectives.units import with_unit, without_unit
from negotiation.objectives.words import exact, titled
from solver.award import Award, orders
from solver.problem import Objective, Problem, Tender, leaves
from solver.problem.scores import unit_values
from solver.problem.tender import BidKey


class Criterion:
    def __init__(self, tender: Tender, name: str) -> None:
        self.title, self._unit = titled(without_unit(name)), measure_unit(tender, name)
        average = Objective(name=name, kind="average", of=name, sense="max")
        self._per_unit: Mapping[BidKey, float] = unit_values(tender, average)

    def _number(self, award: Award) -> str:
        mean = fsum(order.needed * self._per_unit.get(order.key, 0) for order in orders(award))
        return exact(round(mean) if abs(mean) >= 1000 else float(f"{mean:.3g}"))

    def words(self, *awards: Award) -> str:
        """Like "On time 95%", or for two awards "On time 88 to 97%"."""
        numbers = " to ".join(dict.fromkeys(map(self._number, awards)))
        return f"{self.title} {with_unit(numbers, self._unit)}"


def criteria_words(tender: Problem, score: Measure, *awards: Award) -> str:
    assert isinstance(tender, Tender), "only a tender has scores"
    objective = next(o for o in tender.objectives if o.name == score.name)
    weightiest = sorted(leaves(objective.criteria), key=lambda leaf: -leaf[2])
    names = list(dict.fromkeys(leaf.name for _, leaf, _ in weightiest))[:NAMED_CRITERIA]
    return " · ".join(Criterion(tender, name).words(*awards) for name in names)
