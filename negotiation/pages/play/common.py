"""What everyone in a room sees alike. Nothing sealed and no viewer is reachable from here.

It is worked out once per scene, by whichever request needs it first, and kept by the process.
"""

import json
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar

from django.db.models import Q
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from negotiation.caching import kept
from negotiation.display.gauges import Gauge
from negotiation.display.prices import Prices
from negotiation.models import Comment, Job, Negotiation, Outcome, Proposal, Step, Suggestion
from negotiation.objectives.measures import Measure
from negotiation.pages.awards.summary import standing_proposals
from negotiation.pages.play.result import Result, result_of
from negotiation.pages.play.stakes import Stakes, stakes_of
from negotiation.pages.play.steps import ShownStep, shown_steps
from solver.advice.level_prices import LevelPrices
from solver.method.step import Level
from solver.problem.fields import Data

SHOWN_COMMENTS = 50
Found = TypeVar("Found", bound=Data)


class Common:
    def __init__(self, negotiation: Negotiation) -> None:
        self._negotiation = negotiation
        self.stakes: Stakes = stakes_of(negotiation.current_version)
        self.ranges = (
            [m.span for m in self.stakes.measures.values()] if negotiation.on_range else []
        )

    @cached_property
    def _awarded_step(self) -> Step | None:
        step = self._negotiation.step
        if step is None or step.awarded:
            return step
        steps = Step.objects.filter(negotiation=self._negotiation, awarded=True)
        return steps.only("opened_at", "outcome").order_by("-pk").first()

    @cached_property
    def award(self) -> Result | None:
        """The last one."""
        step = self._awarded_step
        return result_of(step.pk, step.opened_at) if step else None

    @property
    def current_award(self) -> Result | None:
        """The last one, unless the tender has been revised since."""
        award = self.award
        return award if award and award.version_id == self._negotiation.version_id else None

    def gauge(self, measure: Measure) -> Gauge | None:
        return self.current_award.gauges[measure.name] if self.current_award else None

    @cached_property
    def previous(self) -> ShownStep | None:
        """The attempt that ended last."""
        closed = self._negotiation.steps.exclude(outcome=Outcome.OPEN).order_by("-pk")
        steps = self._negotiation.steps.filter(pk__in=closed.values("pk")[:1])
        return next(iter(shown_steps(steps.defer("result", "invoices", "savings"))), None)

    @cached_property
    def last_levels(self) -> dict[str, Level]:
        """The last that everyone has seen."""
        award = self.award
        if award and award.levels and award.pk == self._negotiation.step_id:
            return self._restated(award.levels, award.version_id)
        if self.previous and self.previous.levels:
            return self._restated(self.previous.levels, self.previous.version.pk)
        seen = Step.objects.filter(negotiation=self._negotiation, levels_revealed=True)
        step = seen.exclude(moves=None).only("levels_revealed", "version").order_by("-pk").first()
        return self._restated(step.levels(), step.version_id) if step else {}

    def _restated(self, levels: dict[str, Level], named_on: int) -> dict[str, Level]:
        version = self._negotiation.current_version
        return {
            name: Level(kind=level.kind, value=version.restated(level.value, name, named_on))
            for name, level in levels.items()
        }

    @cached_property
    def suggestions(self) -> list[Suggestion]:
        """Each is one of the last award's concessions."""
        job = self.jobs.get(Job.Kind.CONCESSIONS)
        if job is None or job.state != Job.State.DONE:
            return []
        made = Suggestion.objects.filter(step=job.step_id)
        return list(made.select_related("author").defer("award"))

    @cached_property
    def jobs(self) -> dict[str, Job]:
        """The advice on the version, on its last award, and on an attempt that had none."""
        award, step = self.current_award, self._negotiation.step
        wanted = Q(kind__in=[Job.Kind.FAIR, Job.Kind.PRICES])
        wanted |= Q(kind=Job.Kind.CONCESSIONS, step=award.pk if award else 0)
        if step and step.attempt > 1 and self.previous:
            wanted |= Q(kind=Job.Kind.DEADLOCK, step=self.previous.pk)
        jobs = Job.objects.filter(wanted, version=self._negotiation.current_version)
        return {job.kind: job for job in jobs.defer("result", "question")}

    def found(self, kind: Job.Kind, shape: type[Found]) -> Found | None:
        """That job's result, once it has one."""
        job = self.jobs.get(kind)
        if job is None or job.state != Job.State.DONE:
            return None
        result: Found = _result_of(job.pk, job.beat_at, shape)
        return result

    @cached_property
    def prices(self) -> Prices:
        return Prices(self.found(Job.Kind.PRICES, LevelPrices), self.stakes.measures)

    @cached_property
    def prices_along_the_bars(self) -> str:
        return json.dumps(self.prices.along_the_bars())

    @cached_property
    def bars(self) -> dict[str, SafeString]:
        return _bars(self.stakes, self.current_award)

    @cached_property
    def award_card(self) -> SafeString:
        shown = {"award": self.award, "step": self._awarded_step, "stakes": self.stakes}
        return render_to_string("room/award.html", shown | {"negotiation": self._negotiation})

    @cached_property
    def is_being_revised(self) -> bool:
        return self._negotiation.is_being_revised

    @cached_property
    def is_newly_revised(self) -> bool:
        return self._negotiation.is_newly_revised

    @cached_property
    def proposals(self) -> list[Proposal]:
        return standing_proposals(self._negotiation)

    @cached_property
    def comments(self) -> list[Comment]:
        step = self._negotiation.step
        thread = self._negotiation.comments.filter(step_number=step.number if step else 1)
        return list(thread.order_by("-pk")[:SHOWN_COMMENTS])[::-1]


def common_of(negotiation: Negotiation) -> Common:
    return _kept(negotiation, negotiation.created_at, negotiation.scene)


@kept(128)
def _kept(negotiation: Negotiation, created_at: datetime, scene: int) -> Common:
    return Common(negotiation)


@kept(128)
def _bars(stakes: Stakes, award: Result | None) -> dict[str, SafeString]:
    """Each player's bar, with the last award on it if there is one."""
    return {
        name: render_to_string(
            "room/players.html#bar",
            {
                "measure": measure,
                "gauge": award and award.gauges[name],
                "criteria": (award.in_criteria if award else stakes.ends_in_criteria).get(name),
            },
        )
        for name, measure in stakes.measures.items()
    }


@kept(256)
def _result_of(job_id: int, finished_about: datetime, shape: type[Data]) -> Any:
    result = Job.objects.values_list("result", flat=True).get(pk=job_id)
    return shape.model_validate(_without_awards(result))


def _without_awards(data: Any) -> Any:
    """Advice comes with awards as its proof. They are large, and the room shows none of them."""
    if isinstance(data, list):
        return [_without_awards(entry) for entry in data]
    if not isinstance(data, dict):
        return data
    return {
        key: [] if key == "award" and isinstance(value, list) else _without_awards(value)
        for key, value in data.items()
    }
