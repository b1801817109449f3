"""The awards that can be opened by a key: scenarios, steps, proposals and one's own draft."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

from negotiation.caching import kept
from negotiation.display.phrases import OUTCOMES
from negotiation.display.protocol import FAIR_MEANINGS, plain_name
from negotiation.events import step_title
from negotiation.models import Account, Job, Negotiation, Outcome, Proposal, Sketch, Step, Version
from solver.advice import scenarios
from solver.advice.fair import FairPoints
from solver.advice.preparation import Preparation
from solver.advice.scenarios import NAMES, Scenario, Scenarios
from solver.award import Award, Point
from solver.award.assessment import Assessment, assess
from solver.award.worth import Evaluator
from solver.problem import Tender

DRAFT = "draft"
_FAIR = ("equal_share", "nash")


@dataclass(frozen=True)
class Candidate:
    key: str
    name: str
    kind: Literal["scenario", "step", "proposal", "draft"]
    version: Version
    load: Callable[[], Award] | None = None
    """None where there is no award, or none yet."""
    edition: str = ""
    """Tells apart the awards that one key has had."""
    note: str = ""
    tag: str = ""
    pending: bool = False
    step: Step | None = None
    proposal: Proposal | None = None
    base: str = ""
    """The key of the award that it follows or changes."""

    @property
    def identity(self) -> tuple[object, ...]:
        return _version_identity(self.version), self.key, self.edition

    @property
    def found(self) -> bool:
        return self.load is not None

    @property
    def in_sentence(self) -> str:
        return self.name[0].lower() + self.name[1:]

    @property
    def award(self) -> Award:
        return _award(self)

    @property
    def assessment(self) -> Assessment:
        return _assessment(self)


def _version_identity(version: Version) -> tuple[object, ...]:
    """A restored or reset database uses its numbers again."""
    return version.pk, version.created_at


@kept(16, key=lambda candidate: candidate.identity)
def _award(candidate: Candidate) -> Award:
    return candidate.load() if candidate.load else []


@kept(1024, key=lambda candidate: candidate.identity)
def _assessment(candidate: Candidate) -> Assessment:
    evaluator = _evaluator(candidate.version)
    return assess(evaluator.problem, candidate.award, evaluator)


@kept(4, key=lambda version: version.digest)
def _evaluator(version: Version) -> Evaluator:
    return Evaluator(version.parsed)


@kept(8, key=_version_identity)
def _at_hand(version: Version) -> list[Scenario]:
    problem = version.parsed
    found = scenarios.prepared_scenarios(problem, Preparation.model_validate(version.preparation))
    return found + (scenarios.plain_scenarios(problem) if isinstance(problem, Tender) else [])


@kept(16, key=lambda job: (job.pk, job.beat_at))
def _computed(job: Job) -> list[Scenario]:
    if job.kind == Job.Kind.FAIR:
        return scenarios.fair_scenarios(FairPoints.model_validate(job.result))
    return Scenarios.model_validate(job.result).scenarios


def parsed_award(lines: list[dict[str, Any]]) -> Award:
    return Point.model_validate({"values": {}, "award": lines}).award


def step_key(step: Step) -> str:
    return f"step-{step.number}-{step.attempt}"


class Candidates:
    """All that one person may open. Awards are read from the database only when needed."""

    def __init__(self, negotiation: Negotiation, viewer: Account | None = None) -> None:
        self._negotiation, self._viewer = negotiation, viewer
        self.version = negotiation.current_version
        self.is_tender = bool(self.version.outline["vendors"])

    def get(self, key: str) -> Candidate | None:
        """Only one that has an award."""
        return next((each for each in self.found if each.key == key), None)

    @cached_property
    def found(self) -> list[Candidate]:
        every = [*self.scenarios, *self.steps, *self.proposals, *self.drafts]
        return [candidate for candidate in every if candidate.found]

    @property
    def latest(self) -> Candidate | None:
        """The last step's award or, before this version has one, its cheapest."""
        last = self.steps[-1] if self.steps else None
        if last and (last.version == self.version or not self.scenarios):
            return last
        return self.get("cheapest") or next(iter(self.found), None)

    @cached_property
    def jobs(self) -> dict[str, Job]:
        """The version's last job of each kind that the comparison rests on."""
        kinds = (Job.Kind.FAIR, Job.Kind.COMPARE, Job.Kind.RULE_PRICES)
        return {job.kind: job for job in self.version.jobs.filter(kind__in=kinds).defer("result")}

    @property
    def never_compared(self) -> bool:
        """As a tender that the first release prepared."""
        prepared = self.is_tender and bool(self.version.payoff.rows)
        return prepared and Job.Kind.COMPARE not in self.jobs

    @cached_property
    def scenarios(self) -> list[Candidate]:
        if not self.version.payoff.rows:
            return []
        found = list(map(self._scenario, _at_hand(self.version)))
        if not self._negotiation.by_points:
            found += self._of_job(Job.Kind.FAIR, _FAIR)
        vendors = len(self.version.outline["vendors"])
        few = tuple(key for key, most in scenarios.FEW_VENDORS.items() if most < vendors)
        found += self._of_job(Job.Kind.COMPARE, few)
        return sorted(found, key=lambda candidate: scenarios.position(candidate.key))

    def _of_job(self, kind: Job.Kind, keys: tuple[str, ...]) -> Iterator[Candidate]:
        job = self.jobs.get(kind)
        if job and job.state == Job.State.DONE:
            yield from (self._scenario(scenario, job.pk) for scenario in _computed(job))
            return
        pending = bool(job and job.pending)
        note = "" if pending else f"This was not worked out. {job.error if job else ''}"
        for key in keys:
            name = FAIR_MEANINGS.get(key, NAMES[key])
            yield Candidate(key, name, "scenario", self.version, note=note, pending=pending)

    def _scenario(self, scenario: Scenario, job_id: int = 0) -> Candidate:
        return Candidate(
            scenario.key,
            FAIR_MEANINGS.get(scenario.key, scenario.name),
            "scenario",
            self.version,
            load=(lambda: scenario.award) if scenario.found else None,
            edition=str(job_id),
            note=scenario.note,
            tag="Not proven best" if scenario.status == "feasible" else "",
        )

    @cached_property
    def _versions(self) -> dict[int, Version]:
        earlier = self._negotiation.versions.exclude(pk=self.version.pk)
        versions = earlier.defer("problem", "preparation") if self.version.number > 1 else []
        return {version.pk: version for version in [*versions, self.version]}

    @cached_property
    def steps(self) -> list[Candidate]:
        found: list[Candidate] = []
        if_open = "Being signed off" if self._negotiation.by_points else "Being voted on"
        for step in self._negotiation.steps.filter(awarded=True).defer("result", "invoices"):
            candidate = Candidate(
                step_key(step),
                step_title(step.number, step.attempt, step.proposal),
                "step",
                self._versions[step.version_id],
                load=partial(lambda step: step.solved.award, step),
                note=plain_name(step.proposal),
                tag=if_open if step.outcome == Outcome.OPEN else OUTCOMES[step.outcome],
                step=step,
                base=found[-1].key if found else "",
            )
            found.append(candidate)
        return found

    @cached_property
    def proposals(self) -> list[Candidate]:
        return [
            Candidate(
                proposal.key,
                str(proposal),
                "proposal",
                self._versions[proposal.version_id],
                load=partial(lambda proposal: parsed_award(proposal.award), proposal),
                tag="Withdrawn" if proposal.withdrawn else "",
                proposal=proposal,
                base=proposal.base,
            )
            for proposal in self._negotiation.proposals.defer("award")
        ]

    @cached_property
    def sketch(self) -> Sketch | None:
        if self._viewer is None:
            return None
        return self.version.sketches.filter(owner=self._viewer).select_related("job").first()

    @property
    def drafts(self) -> list[Candidate]:
        if (sketch := self.sketch) is None:
            return []
        draft = Candidate(
            DRAFT,
            str(sketch),
            "draft",
            self.version,
            load=lambda: parsed_award(sketch.lines),
            edition=f"{sketch.pk} {sketch.changed_at.timestamp()} {sketch.solving}",
            tag="Private",
            pending=sketch.solving,
            base=sketch.base,
        )
        return [draft]
