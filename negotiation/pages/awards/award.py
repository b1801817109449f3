"""The page of one award."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from django.core.paginator import Page, Paginator

from negotiation.candidates import DRAFT, Candidate, Candidates
from negotiation.models import Account, Negotiation, Outcome, Phase, Sketch
from negotiation.pages.awards.rules import RuleTable
from negotiation.pages.awards.shown import ShownAward
from negotiation.pages.awards.visible_grid import Filters, Sheet
from solver.advice.pins.limits import Pin, pins_kept
from solver.award import settings
from solver.problem import Item, Program, Tender, Variable
from solver.problem.periods import PlannedItem
from solver.text.numbers import editable

VARIABLES_A_PAGE = 100
MOST_ITEMS_LISTED = 200
"""Beyond this, an item is pinned from its row of the grid and not from a list."""


class Onlooker:
    """What one person may do with the awards of a negotiation."""

    def __init__(self, negotiation: Negotiation, viewer: Account) -> None:
        self.negotiation, self.viewer = negotiation, viewer
        self.candidates = Candidates(negotiation, viewer)
        self._facilitates = negotiation.facilitator_id == viewer.pk
        is_held_up = negotiation.phase == Phase.PREPARING or negotiation.is_with_the_panel
        self._running = not (negotiation.ended or is_held_up)

    @cached_property
    def has_voice(self) -> bool:
        seats = self.negotiation.seats.filter(player=self.viewer, retired=False)
        return self._running and (self._facilitates or seats.exists())

    def vote_source(self, candidate: Candidate) -> str:
        """How the facilitator names the award to put it to the vote; nothing if they may not."""
        step, proposal = candidate.step, candidate.proposal
        usable = candidate.found and candidate.version == self.candidates.version
        if not (self._facilitates and self._running and usable) or candidate.key == DRAFT:
            return ""
        if step:
            return "" if step.outcome == Outcome.OPEN else str(step.pk)
        withdrawn = proposal and proposal.withdrawn
        return "" if withdrawn or not candidate.assessment.lawful else candidate.key

    @property
    def pending(self) -> bool:
        sketch, jobs = self.candidates.sketch, self.candidates.jobs.values()
        return any(job.pending for job in jobs) or bool(sketch and sketch.solving)

    @property
    def news(self) -> str:
        """Changes whenever these pages should be drawn again."""
        sketch, jobs = self.candidates.sketch, self.candidates.jobs.values()
        states = [job.state for job in [*jobs, sketch and sketch.job] if job]
        return "-".join([str(self.negotiation.scene), *states])


class PinLine(NamedTuple):
    pin: Pin
    kept: bool


class VariableLine(NamedTuple):
    variable: Variable
    number: int
    value: float
    before: float | None

    @property
    def typed(self) -> str:
        return editable(self.value)


class AwardPage:
    ways_to_solve = Sketch.Rest.choices

    def __init__(
        self, onlooker: Onlooker, candidate: Candidate, against: str, filters: Filters
    ) -> None:
        self._onlooker, self.candidate, self.filters = onlooker, candidate, filters
        candidates = onlooker.candidates
        other = candidates.get(against or candidate.base)
        self.shown = ShownAward(candidate, other if other and other.key != candidate.key else None)
        self.problem = candidate.version.parsed
        self.outdated = candidate.version != candidates.version
        self.sketch = candidates.sketch if candidate.key == DRAFT else None
        self.vote_source = onlooker.vote_source(candidate)

    @property
    def may_change(self) -> bool:
        return self._onlooker.has_voice and not self.outdated

    @property
    def edits(self) -> bool:
        return bool(self.sketch) and self.may_change

    @property
    def views(self) -> list[tuple[str, str]]:
        views = [("", "Everything"), ("moved", "What moved")]
        if self.sheet:
            views += [("premium", "Not at the lowest bid"), ("split", "Split among vendors")]
        if self.sheet and self.sheet.has_baseline:
            views.append(("dearer", "Above the baseline"))
        return views

    @property
    def orders(self) -> list[tuple[str, str]]:
        orders = [
            ("", "In order"),
            ("value", "Largest value"),
            ("premium", "Furthest above the lowest bid"),
        ]
        if self.sheet and self.sheet.has_baseline:
            orders.append(("saving", "Largest saving"))
        return orders

    @property
    def base_key(self) -> str:
        """Where a pin set on this page goes: into the draft begun from this award, if any."""
        sketch = self._onlooker.candidates.sketch
        return DRAFT if sketch and sketch.base == self.candidate.key else self.candidate.key

    @property
    def replaces_draft(self) -> bool:
        sketch = self._onlooker.candidates.sketch
        return bool(sketch and self.base_key != DRAFT and (sketch.pins or not self.shown.grid))

    @cached_property
    def sheet(self) -> Sheet | None:
        return Sheet(self.shown.grid, self.filters) if self.shown.grid else None

    @cached_property
    def rules(self) -> RuleTable:
        return RuleTable(self.candidate)

    @cached_property
    def _items(self) -> list[Item]:
        return self.problem.items if isinstance(self.problem, Tender) else []

    @property
    def has_plans(self) -> bool:
        return any(isinstance(item, PlannedItem) for item in self._items)

    @cached_property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(group for item in self._items for group in item.groups))

    @cached_property
    def excluded(self) -> list[Item]:
        return [item for item in self._items if item.excluded]

    @property
    def listed_items(self) -> list[Item]:
        awarded = [item for item in self._items if not item.excluded]
        return awarded if 1 < len(awarded) <= MOST_ITEMS_LISTED else []

    @cached_property
    def pins(self) -> list[PinLine]:
        pins = self.sketch.pinned if self.sketch else []
        if not (pins and isinstance(self.problem, Tender)):
            return []
        return list(map(PinLine, pins, pins_kept(self.problem, pins, self.candidate.award)))

    @cached_property
    def variables(self) -> Page[VariableLine]:
        values, before = settings(self.candidate.award), self.shown.changed_variables
        find, only_moved = self.filters.find.casefold(), self.filters.show == "moved"
        variables = self.problem.variables if isinstance(self.problem, Program) else []
        lines = [
            VariableLine(variable, number, values.get(variable.name, 0), before.get(variable.name))
            for number, variable in enumerate(variables)
            if find in variable.name.casefold() and (variable.name in before or not only_moved)
        ]
        return Paginator(lines, VARIABLES_A_PAGE).get_page(self.filters.page)
