"""The life of a job: claimed once at a time, kept alive by a heartbeat, finished exactly once."""

import logging
from contextlib import suppress
from datetime import timedelta
from typing import Any, cast

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from negotiation import events
from negotiation.models import Job, Negotiation, Phase, Suggestion, Worker
from negotiation.models.work import DECISIVE, SILENCE
from negotiation.services.base import Refused, locked, log_event
from negotiation.services.brief import Brief, Json
from negotiation.services.protocol import results
from solver.advice.preparation import Preparation
from solver.method.step import StepResult

logger = logging.getLogger(__name__)
MOST_CLAIMS = 3
MANY_NEGOTIATIONS, LATELY = 6, timedelta(seconds=30)
# The other kinds are fetched by whoever asks, so that nobody's page notices a private question.
_IN_THE_ROOM = (*DECISIVE, Job.Kind.DEADLOCK, Job.Kind.CONCESSIONS, Job.Kind.PRICES, Job.Kind.FAIR)


def queued(**filters: Any) -> QuerySet[Job]:
    return Job.objects.filter(state=Job.State.QUEUED, **filters).order_by("rank", "pk")


def next_in_line(lane: str) -> Job | None:
    """A map that nobody has opened waits while many negotiations are being played.

    Even at the lowest priority it slows their pages, since cores share their caches and units.
    """
    job = queued(lane=lane).first()
    if job and job.kind == Job.Kind.FRONTIER and not job.question and _many_are_playing():
        for_the_report = Q(negotiation__phase=Phase.AGREED)
        can_wait = Q(kind=Job.Kind.FRONTIER, question={}) & ~for_the_report
        return queued(lane=lane).exclude(can_wait).first()
    return job


def _many_are_playing() -> bool:
    recent = Job.objects.filter(kind=Job.Kind.STEP, beat_at__gt=timezone.now() - LATELY)
    return recent.values("negotiation").distinct().count() >= MANY_NEGOTIATIONS


def note_opened(map_job: Job) -> None:
    """Someone is waiting for this map, so the next sweep starts it."""
    if map_job.state == Job.State.QUEUED and not map_job.question:
        Job.objects.filter(pk=map_job.pk).update(question={"opened": True})


def take(job: Job) -> bool:
    """Claim this queued job. False if another worker was first."""
    mine = queued(pk=job.pk, claims=job.claims)
    if not mine.update(state=Job.State.RUNNING, claims=job.claims + 1, beat_at=timezone.now()):
        return False
    job.claims += 1
    return True


def claim(**filters: Any) -> Job | None:
    """The most urgent of these jobs, even a map that could wait."""
    while job := queued(**filters).first():
        if take(job):
            return job
    return None


def _held(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, claims=job.claims, state=Job.State.RUNNING)


def brief(job: Job) -> Brief:
    job = Job.objects.select_related("negotiation", "version", "step").get(pk=job.pk)
    version, step = job.version, job.step
    awarded = job.negotiation.steps.filter(awarded=True).order_by("-pk")
    latest = list(awarded.values_list("version", "result__award")[:3])
    suggested = Suggestion.objects.filter(step__version=version).order_by("-pk")
    starts = [
        *(award for version_id, award in latest if version_id == version.pk),
        *suggested.values_list("award", flat=True)[:3],
    ]
    for fair in version.jobs.filter(kind=Job.Kind.FAIR, state=Job.State.DONE):
        starts += [point["award"] for point in fair.result.values()]
    ranges = version.spans if job.negotiation.on_range else []
    known = {
        "kind": job.kind,
        "seconds": job.seconds,
        "digest": version.digest,
        "problem": version.problem,
        "payoff": version.preparation and version.preparation["payoff"],
        "starts": starts,
        "levels": {name: level.to_json() for name, level in step.levels().items()} if step else {},
        "result": step and step.result,
        "ranges": [span.to_json() for span in ranges],
    }
    if job.kind in (Job.Kind.STEP, Job.Kind.WHAT_IF):
        known["near"] = latest[0][1] if latest else None
    return cast(Brief, known | job.question)


def _gives_way(job: Job) -> bool:
    """The map yields to any work, and other advice on a version to someone's own question."""
    urgent = queued(lane=job.lane, rank__lt=job.rank)
    if job.kind == Job.Kind.FRONTIER:
        return urgent.exists()
    return not (job.owner_id or job.step_id) and urgent.exclude(owner=None).exists()


def heartbeat(job: Job, progress: list[float | None] | None) -> bool:
    """False once the job has been cancelled, put back or given to another worker."""
    if _gives_way(job):
        _held(job).update(state=Job.State.QUEUED, progress=None)
    alive = bool(_held(job).update(beat_at=timezone.now(), progress=progress))
    if alive and progress != job.progress and job.kind in _IN_THE_ROOM:
        job.progress = progress
        Negotiation.objects.filter(pk=job.negotiation_id).update(
            revision=F("revision") + 1, scene=F("revision") + 1
        )
    return alive


def finish(job: Job, result: Json) -> None:
    if job.kind not in _IN_THE_ROOM:
        _held(job).update(state=Job.State.DONE, result=result)
        return
    try:
        _apply(job, result)
    except Refused as refusal:
        fail(job, str(refusal))
    except Negotiation.DoesNotExist:
        logger.info("job=%s ended after its negotiation was deleted", job.pk)


def _apply(job: Job, result: Json) -> None:
    with locked(job.negotiation_id) as negotiation:
        kept = None if job.kind in DECISIVE else result
        if not _held(job).update(state=Job.State.DONE, result=kept):
            return
        if job.kind == Job.Kind.PREPARE:
            results.prepared(negotiation, Preparation.model_validate(result))
        elif job.kind == Job.Kind.STEP:
            results.solved(negotiation, StepResult.model_validate(result))


def fail(job: Job, cause: str, try_again: bool = False) -> None:
    logger.warning("job=%s kind=%s claim=%s failed: %s", job.pk, job.kind, job.claims, cause)
    with suppress(Negotiation.DoesNotExist), locked(job.negotiation_id) as negotiation:
        if try_again and job.claims < MOST_CLAIMS:
            _held(job).update(state=Job.State.QUEUED, progress=None)
        elif _held(job).update(state=Job.State.FAILED, error=cause) and job.kind in DECISIVE:
            log_event(negotiation, None, events.solve_failed(cause))


def sweep(worker: str) -> None:
    """Say that this worker is alive, and take back the jobs of those that are not."""
    now = timezone.now()
    Worker.objects.update_or_create(name=worker, defaults={"beat_at": now})
    for job in Job.objects.filter(state=Job.State.RUNNING, beat_at__lt=now - SILENCE):
        fail(job, "The worker stopped while solving.", try_again=True)
