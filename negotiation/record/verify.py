"""Checking a record with nothing but the record."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from negotiation.display.protocol import FAIR_NAMES
from negotiation.record import procedure
from negotiation.record.log import source_of
from negotiation.record.schema import RECORD_FORMAT, Record, StepRecord, VersionRecord
from negotiation.record.signature import Json, fingerprint
from solver import InputError, Optimiser
from solver.advice.preparation import cheapest_award
from solver.award import Point
from solver.award.recheck import breaches
from solver.award.worth import invoices, spend
from solver.method.payoff import Row, Span, own_goal
from solver.method.step import StepResult, indicators, step_goal
from solver.model.goal import Goal
from solver.problem import Tender
from solver.problem.fields import sign
from solver.problem.parsing import explain
from solver.solving.optimiser import PROVEN


@dataclass
class Verdict:
    failures: list[str] = field(default_factory=list)
    unconfirmed: list[str] = field(default_factory=list)
    """Claims that the time allowed could neither confirm nor refute."""
    awards: int = 0
    solves: int = 0
    signed_by: str = ""
    """The fingerprint of the key whose signature holds."""


def verify(data: Any, seconds: float, key: str | None = None) -> Verdict:
    """Raises InputError if the data is not a record at all."""
    if not isinstance(data, dict) or "record_format" not in data:
        raise InputError.at("", "This is not a Parley record; export one with --format json.")
    if data["record_format"] not in range(1, RECORD_FORMAT + 1):
        raise InputError.at("record_format", f"this Parley reads formats 1 to {RECORD_FORMAT}")
    verdict = Verdict()
    if data.get("fingerprint") != fingerprint(data):
        verdict.failures.append(
            "The fingerprint does not match: the record was changed after export."
        )
    content = {name: value for name, value in data.items() if name != "fingerprint"}
    try:
        record = Record.model_validate(content)
    except ValidationError as error:
        verdict.failures += map(str, explain(error, Record, content))
        return verdict
    if fault := _signature_fault(record, data, key):
        verdict.failures.append(fault)
    elif record.signature:
        verdict.signed_by = record.signature.key_fingerprint
    try:
        verdict.failures += procedure.faults(record)
    except InputError:
        verdict.failures.append("The steps cannot be checked against a tender that is not valid.")
    if record.only_step is not None:
        verdict.unconfirmed.append(
            "This is one step alone, so neither the outcome nor who had to approve is checked."
        )
    for version in record.versions:
        try:
            audit = _Audit(version, verdict, seconds)
            audit.preparation()
            for proposal in record.proposals:
                if proposal.version == version.number:
                    audit.award(proposal.title, proposal)
            for step in record.steps:
                if step.version == version.number and step.result:
                    audit.step(step, step.result, record)
        except InputError as error:
            verdict.failures += (f"Version {version.number}: {line}" for line in error.lines())
    return verdict


def _signature_fault(record: Record, data: Json, key: str | None) -> str:
    signature = record.signature
    if signature is None and record.record_format > 1:
        return "The signature is missing: every record of this format is signed."
    if signature is None:
        return "" if key is None else "The record is not signed, by that key or any other."
    if not signature.covers(data):
        return "The signature does not match: the record was changed after it was signed."
    if key is not None and not signature.is_by(key):
        return f"The record was signed with another key, {signature.key_fingerprint}."
    return ""


def _same(claimed: Any, found: Any) -> bool:
    if isinstance(found, Mapping):
        return claimed.keys() == found.keys() and all(_same(claimed[k], found[k]) for k in found)
    if isinstance(found, list):
        return len(claimed) == len(found) and all(map(_same, claimed, found))
    if isinstance(found, float | int) and isinstance(claimed, float | int):
        return math.isclose(claimed, found, rel_tol=1e-9, abs_tol=1e-9)
    return bool(claimed == found)


class _Audit:
    def __init__(self, version: VersionRecord, verdict: Verdict, seconds: float) -> None:
        self.version, self.verdict, self.seconds = version, verdict, seconds
        self.problem, self.optimiser = version.parsed, Optimiser(version.parsed)

    def compare(self, place: str, what: str, claimed: Any, found: Any) -> None:
        if not _same(claimed, found):
            shown = f" ({claimed}, but recomputed {found})" if len(str(found)) < 300 else ""
            self.verdict.failures.append(f"{place}: wrong {what}{shown}.")

    def award(self, place: str, claim: Point | Row | StepResult) -> Point | None:
        self.verdict.awards += 1
        self.verdict.failures += (f"{place}: {b}." for b in breaches(self.problem, claim.award))
        if point := self.optimiser.remember(claim.award):
            self.compare(place, "values", claim.values, point.values)
        return point

    def ceiling(
        self, place: str, what: str, goal: Goal, claimed: float, start: Point | None
    ) -> None:
        """The claim is that no award is worth more to this goal."""
        self.verdict.solves += 1
        outcome = self.optimiser.maximise(goal, self.seconds, start=start)
        most = claimed + 2 * PROVEN * max(1, abs(claimed)) if math.isfinite(claimed) else claimed
        if outcome.status == "unbounded" or (outcome.worth is not None and outcome.worth > most):
            self.verdict.failures.append(f"{place}: {what} is refuted by a better award.")
        elif outcome.status != "infeasible" and (outcome.bound is None or outcome.bound > most):
            self.verdict.unconfirmed.append(
                f"{place}: {what} was neither refuted nor proven again."
            )

    def preparation(self) -> None:
        version, place = self.version, f"Version {self.version.number}"
        if not version.preparation or not version.preparation.payoff.rows:
            return
        payoff, senses = version.preparation.payoff, self.problem.senses
        named = [[row.objective for row in payoff.rows], [span.name for span in payoff.objectives]]
        self.compare(place, "objectives in the payoff table", named, [list(senses)] * 2)
        points = [self.award(f"{place}, best {row.objective}", row) for row in payoff.rows]
        for row, span, point in zip(payoff.rows, payoff.objectives, points, strict=False):
            if point and span.name in senses:
                column = sorted(
                    (p.values[span.name] for p in points if p), key=lambda z: sign(span.sense) * z
                )
                found = [senses[span.name], column[0], point.values[span.name]]
                self.compare(
                    place, f"range of {span.name}", [span.sense, span.worst, span.best], found
                )
                if row.proven or span.proven:
                    goal = own_goal(self.optimiser, span.name)
                    self.ceiling(
                        place, f"the best {span.name}", goal, goal.worth(point.values), point
                    )
        cheapest = version.preparation.cheapest
        if (
            cheapest
            and isinstance(self.problem, Tender)
            and self.award(f"{place}, cheapest", cheapest)
        ):
            self.compare(place, "least spend", cheapest.spend, spend(self.problem, cheapest.award))
            if cheapest.proven and (again := cheapest_award(self.problem, payoff, self.seconds)):
                self.verdict.solves += 1
                if again.spend < cheapest.spend * (1 - 10 * PROVEN):
                    self.verdict.failures.append(f"{place}: a cheaper lawful award exists.")
        fair = [version.fair.equal_share, version.fair.nash] if version.fair else []
        for claim in [*fair, *(version.frontier.points if version.frontier else [])]:
            self.award(f"{place}, advice", claim)

    def step(self, step: StepRecord, result: StepResult, record: Record) -> None:
        place, senses = step.title, self.problem.senses
        if not step.proposal and step.levels.keys() != senses.keys():
            return  # Named as a fault of procedure.
        ranges = () if step.proposal else self._ranges(step, result, record.shortfall == "range")
        goal = Goal() if step.proposal else step_goal(step.levels, senses, ranges)
        if result.status == "infeasible":
            self.ceiling(place, "that no award exists", Goal(floors=goal.floors), -math.inf, None)
        if not result.awarded:
            return
        if not (point := self.award(place, result)):
            return
        bills = invoices(self.problem, result.award) if isinstance(self.problem, Tender) else []
        self.compare(
            place, "money", [b.to_json() for b in step.invoices], [b.to_json() for b in bills]
        )
        if not goal.admits(point.values, senses):
            self.verdict.failures.append(f"{place}: the award misses an absolute level.")
        reached = goal.worth(point.values) if goal.terms else None
        found = {} if step.proposal else indicators(point.values, step.levels, senses, ranges)
        self.compare(place, "indicators for these levels", result.indicators, found)
        self.compare(place, "λ", result.lambda_, reached)
        if reached is not None and result.bound is not None:
            most = 2 * PROVEN * max(1, abs(reached)) if result.status == "optimal" else math.inf
            if not -1e-9 <= result.bound - reached <= most:
                self.verdict.failures.append(f"{place}: the bound does not fit λ and the status.")
        if reached is not None and result.status == "optimal":
            self.ceiling(place, "the optimality of λ", goal, reached, point)
        elif reached is not None and result.bound is not None:
            self.ceiling(place, "the bound on λ", goal, result.bound, point)
        if result.efficient:
            free = self.optimiser.model.efficiency(point.values)
            self.ceiling(place, "efficiency", free, free.worth(point.values), point)
        if step.proposal and record.only_step is None and not record.by_points:
            self._source(step, result, record)

    def _ranges(self, step: StepRecord, result: StepResult, on_range: bool) -> Sequence[Span]:
        """On the range, a step must have used the payoff table's, which was itself rechecked."""
        preparation = self.version.preparation
        spans = preparation.payoff.objectives if preparation and on_range else []
        used, due = ([[s.name, s.worst, s.best] for s in side] for side in (result.ranges, spans))
        self.compare(step.title, "ranges for the way shortfall is measured", used, due)
        return spans

    def _source(self, step: StepRecord, result: StepResult, record: Record) -> None:
        """An award without levels is an earlier step's, a proposal, a fair one or a scenario."""
        earlier, key = record.steps[: record.steps.index(step)], source_of(record, step)
        known: dict[str, Point | StepResult] = {s.key: s.award for s in earlier if s.award}
        known |= {proposal.key: proposal for proposal in record.proposals}
        if fair := self.version.fair:
            known |= {"equal_share": fair.equal_share, "nash": fair.nash}
        if key and key not in FAIR_NAMES and not key.startswith(("step-", "proposal-")):
            # The record does not hold the comparison's other awards.
            self.verdict.unconfirmed.append(
                f"{step.title}: the award is lawful, but its name in the comparison is not checked."
            )
        elif key not in known or known[key].award != result.award:
            self.verdict.failures.append(
                f"{step.title}: the award is not the one it is said to be."
            )
