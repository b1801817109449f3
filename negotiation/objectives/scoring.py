"""A tender's announced points, as the panel works with them. Nothing here is sealed."""

from collections import defaultdict
from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

from solver import parse_problem
from solver.problem import Criterion, Objective, Problem, Tender
from solver.problem.scores import points_objective
from solver.problem.tender import Mark


class Marked(NamedTuple):
    """What a mark is about. Without an item or a lot, it is about the vendor's whole bid."""

    vendor: str
    criterion: str
    item: str = ""


class MarkSet(NamedTuple):
    """All the evaluators' marks for one thing."""

    about: Marked
    criterion: Criterion
    marks: list[Mark]
    agreed: float | None

    @property
    def mean(self) -> float:
        return fmean(mark.mark for mark in self.marks)

    @property
    def standing(self) -> float:
        return self.mean if self.agreed is None else self.agreed

    @property
    def spread(self) -> float:
        """Between the highest mark and the lowest, as a share of the scale."""
        marks = [mark.mark for mark in self.marks]
        return (max(marks) - min(marks)) / (self.criterion.out_of or 1)


class Scoring(NamedTuple):
    tender: Tender
    objective: Objective

    @property
    def awaits_marks(self) -> bool:
        return self.objective.marking == "awaited"

    @property
    def criteria(self) -> dict[str, Criterion]:
        return {criterion.name: criterion for criterion in self.objective.criteria}

    @property
    def vendors(self) -> list[str]:
        """Those with a bid to be marked."""
        bidders = {bid.vendor for bid in self.tender.net.bids}
        return [vendor.name for vendor in self.tender.vendors if vendor.name in bidders]

    @property
    def scheme(self) -> Objective:
        """The criteria, weights, scale and formula alone."""
        return self.objective.model_copy(update={"marking": "given"})

    def mark_sets(self) -> list[MarkSet]:
        criteria, marks = self.criteria, defaultdict(list)
        for mark in self.tender.marks:
            if mark.criterion in criteria:
                marks[Marked(mark.vendor, mark.criterion, mark.item or "")].append(mark)
        return [
            MarkSet(about, criteria[about.criterion], given, self.agreed(about))
            for about, given in marks.items()
        ]

    def agreed(self, about: Marked) -> float | None:
        holders = [v for v in self.tender.vendors if v.name == about.vendor]
        values = [holder.values for holder in holders]
        if items := self._items(about):
            bids = (b for b in self.tender.bids if b.vendor == about.vendor and b.item in items)
            values = [bid.values for bid in bids] + values
        return next((own[about.criterion] for own in values if about.criterion in own), None)

    def _items(self, about: Marked) -> set[str]:
        return {i.name for i in self.tender.items if about.item and about.item in (i.name, i.lot)}

    def with_marks(self, marks: list[Mark]) -> Tender:
        """These replace whatever marks and values the criteria had."""
        others = [mark for mark in self.tender.marks if mark.criterion not in self.criteria]
        objectives = [self.scheme if o is self.objective else o for o in self.tender.objectives]
        data = self.tender.to_json()
        for entry in [*data["vendors"], *data.get("bids", [])]:
            values = entry.get("values", {})
            entry["values"] = {name: x for name, x in values.items() if name not in self.criteria}
        data["objectives"] = [objective.to_json() for objective in objectives]
        data["marks"] = [mark.to_json() for mark in others + marks]
        return _tender(data)

    def with_agreed(self, agreed: Iterable[tuple[Marked, float | None]]) -> Tender:
        """An agreed mark is a value of the vendor, or of its bids for the item or lot."""
        data = self.tender.to_json()
        for about, mark in agreed:
            holders = [vendor for vendor in data["vendors"] if vendor["name"] == about.vendor]
            if items := self._items(about):
                bids = data["bids"]
                holders = [b for b in bids if b["vendor"] == about.vendor and b["item"] in items]
            for holder in holders:
                values = holder.get("values", {}) | {about.criterion: mark}
                holder["values"] = {name: x for name, x in values.items() if x is not None}
        return _tender(data)


def _tender(data: object) -> Tender:
    tender = parse_problem(data)
    assert isinstance(tender, Tender)
    return tender


def scoring_of(problem: Problem) -> Scoring | None:
    """None unless it is a tender with announced points."""
    if isinstance(problem, Tender) and (objective := points_objective(problem)):
        return Scoring(problem, objective)
    return None
