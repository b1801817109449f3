"""What a report is about: a record's last award, and the version of the tender behind it."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from negotiation.display.award_tables import award_table
from negotiation.display.phrases import OUTCOMES
from negotiation.display.table import Column, Table
from negotiation.record.schema import Record, StepRecord, VersionRecord
from negotiation.reports.vendors.letters import Dispatch
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.vendors.scored import purchase_of
from negotiation.stationery import Stationery
from solver.problem import Tender


@dataclass(frozen=True)
class Subject:
    record: Record
    stationery: Stationery = field(default_factory=Stationery)

    @cached_property
    def last(self) -> StepRecord | None:
        """The step whose award the report is about."""
        return next((step for step in reversed(self.record.steps) if step.award), None)

    @cached_property
    def version(self) -> VersionRecord:
        return self.record.version(self.last.version) if self.last else self.record.versions[-1]

    @cached_property
    def purchase(self) -> Purchase | None:
        """None without an award, and for a general program."""
        problem, step = self.version.parsed, self.last
        if not (step and step.award and isinstance(problem, Tender)):
            return None
        return purchase_of(problem, step.award.award, step.invoices, self.record.panel)

    @cached_property
    def fingerprint(self) -> str:
        return str(self.record.sealed()["fingerprint"])

    @property
    def currency(self) -> str:
        return str(self.version.problem.get("currency", ""))

    @property
    def agreed(self) -> bool:
        return bool(self.last and self.last.outcome == "agreed")

    @property
    def date(self) -> datetime:
        """Of the agreement, or else of the latest news."""
        if self.last and self.agreed:
            return max(vote.at for vote in self.last.votes)
        return self.record.log[-1].at if self.record.log else self.version.created_at

    @property
    def dispatch(self) -> Dispatch:
        return Dispatch(self.record.facilitator, self.date, self.stationery, self.reopenings)

    @property
    def standing(self) -> str:
        record, last = self.record, self.last
        if last and self.agreed and record.by_points:
            return "Evaluation report, signed off by the whole panel"
        if last and self.agreed:
            return f"Agreed by every seat in step {last.number}"
        if record.only_step:
            kind = "Sign-off" if record.by_points else "Step"
            return f"{kind} {record.only_step} alone: {OUTCOMES[record.steps[-1].outcome].lower()}"
        if record.outcome == "closed":
            return "Closed without agreement"
        return "Reopened, and not yet agreed again" if self.reopenings else "Not yet agreed"

    @property
    def reopenings(self) -> int:
        return sum(step.outcome == "reopened" for step in self.record.steps)

    @property
    def award(self) -> Table:
        if not (self.last and self.last.award):
            return Table("Award", [Column("No award yet")], [])
        return award_table(self.last.award.award, self.last.invoices, self.currency)
