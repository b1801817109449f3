"""The record: all that a negotiation has revealed. Every report is made from it."""

from functools import cached_property
from typing import Literal

from pydantic import AwareDatetime

from negotiation.events import step_title
from negotiation.objectives.measures import Measure, measures_of, outline_of
from negotiation.record.panel import PanelRecord
from negotiation.record.signature import Json, Signature, fingerprint
from solver import Level, parse_problem
from solver.advice.fair import FairPoints
from solver.advice.frontier import Frontier
from solver.advice.preparation import Preparation
from solver.advice.rule_prices import RulePrices
from solver.award import Point
from solver.award.worth import Invoice
from solver.method.step import StepResult
from solver.problem import Problem
from solver.problem.fields import Data, LevelValue, Shortfall, omitted_if_empty

RECORD_FORMAT = 3
"""Each format only adds keys, and leaves out those that are empty. Format 2 is signed, and format 3
gives the log's lines a code and values."""


class Act(Data):
    objective: str
    player: str
    proxy: str
    """Who entered it in the player's place."""
    proxy_reason: str = omitted_if_empty(default="")
    at: AwareDatetime


class MoveRecord(Act):
    kind: Literal["aspire", "guarantee"]
    level: LevelValue
    origin: Literal["named", "carried", "deadline"]


class AnswerRecord(Act):
    yes: bool
    reason: str


class Entry(Data):
    at: AwareDatetime
    who: str
    email: str = ""
    step: int | None
    text: str
    code: str = omitted_if_empty(default="")
    values: Json = omitted_if_empty(default={})
    """Of a line of the log: see `negotiation.events`."""


class StepRecord(Data):
    number: int
    attempt: int
    version: int
    opened_at: AwareDatetime
    proposal: str
    outcome: Literal["open", "vetoed", "no_award", "rejected", "agreed", "reopened", "set_aside"]
    cause: str
    overdue: bool
    moves: list[MoveRecord]
    approvers: list[str]
    """The seats whose approval the solve needed; the regulator's has no name."""
    approval: Literal["", "players", "raised", "facilitator", "nobody"] = omitted_if_empty(
        default=""
    )
    holders: dict[str, str] = omitted_if_empty(default={})
    """The approval setting and each seat's account, as they were when the solve began."""
    approvals: list[AnswerRecord]
    result: StepResult | None
    invoices: list[Invoice]
    votes: list[AnswerRecord]

    @property
    def title(self) -> str:
        return step_title(self.number, self.attempt, self.proposal)

    @property
    def key(self) -> str:
        return f"step-{self.number}-{self.attempt}"

    @property
    def levels(self) -> dict[str, Level]:
        return {move.objective: Level(kind=move.kind, value=move.level) for move in self.moves}

    @property
    def was_accepted(self) -> bool:
        """By every seat, whether or not the agreement still stands."""
        return self.outcome in ("agreed", "reopened")

    @property
    def reached_solving(self) -> bool:
        return bool(self.result or self.approvers or self.approval)

    @property
    def award(self) -> StepResult | None:
        return self.result if self.result and self.result.awarded else None

    @property
    def spend(self) -> float | None:
        return (
            sum(invoice.total + invoice.holding for invoice in self.invoices)
            if self.invoices
            else None
        )


class VersionRecord(Data):
    number: int
    note: str
    created_at: AwareDatetime
    problem: Json
    preparation: Preparation | None
    fair: FairPoints | None
    frontier: Frontier | None
    differences: list[str] = omitted_if_empty(default=[])
    """From the version before."""
    rule_prices: RulePrices | None = omitted_if_empty(default=None)

    @cached_property
    def parsed(self) -> Problem:
        return parse_problem(self.problem)

    @cached_property
    def measures(self) -> list[Measure]:
        return (
            measures_of(outline_of(self.parsed), self.preparation.payoff)
            if self.preparation
            else []
        )


class SeatRecord(Data):
    objective: str
    player: str
    email: str


class ProposalRecord(Point):
    number: int
    version: int
    step: int
    author: str
    at: AwareDatetime
    reason: str
    pins: list[str]
    withdrawn: bool

    @property
    def title(self) -> str:
        return f"Proposal {self.number} by {self.author}"

    @property
    def key(self) -> str:
        return f"proposal-{self.number}"


class RulingRecord(Data):
    who: str
    at: AwareDatetime
    may_take_part: bool
    text: str


class DeclarationRecord(Data):
    who: str
    email: str
    at: AwareDatetime
    text: str
    """The conflict of interest; blank for none."""
    ruling: RulingRecord | None = omitted_if_empty(default=None)


class PasswordLink(Data):
    """Made by someone other than the player, who could then have acted as them."""

    player: str
    made_by: str
    made_at: AwareDatetime
    used_at: AwareDatetime | None


class Record(Data):
    record_format: Literal[1, 2, 3]
    id: int
    name: str
    facilitator: str
    outcome: Literal["open", "agreed", "closed"]
    closing_reason: str
    only_step: int | None
    seats: list[SeatRecord]
    versions: list[VersionRecord]
    steps: list[StepRecord]
    comments: list[Entry]
    log: list[Entry]
    shortfall: Shortfall = "ratio"
    """The facilitator's choice, which overrides the problem's own."""
    proposals: list[ProposalRecord] = omitted_if_empty(default=[])
    declarations_required: bool = omitted_if_empty(default=False)
    declarations: list[DeclarationRecord] = omitted_if_empty(default=[])
    password_links: list[PasswordLink] = omitted_if_empty(default=[])
    panel: PanelRecord | None = omitted_if_empty(default=None)
    signature: Signature | None = omitted_if_empty(default=None)

    @property
    def by_points(self) -> bool:
        return bool(self.panel and self.panel.by_points)

    def version(self, number: int) -> VersionRecord:
        return next(version for version in self.versions if version.number == number)

    def sealed(self) -> Json:
        data = self.to_json()
        return data | {"fingerprint": fingerprint(data)}
