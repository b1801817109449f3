"""Asking for computations."""

import logging
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from negotiation.config.celery import IMPATIENT, app
from negotiation.models import Account, Job, Negotiation, Step, Version
from negotiation.models.work import DECISIVE, PENDING
from solver.advice.fair import FAIR_SECONDS
from solver.advice.scenarios import COMPARE_SECONDS
from solver.method.payoff import PAYOFF_SECONDS
from solver.problem import Problem

logger = logging.getLogger(__name__)
QUICK_SIZE = 40
"""Up to this many bids or variables, a solve takes milliseconds."""
MAP_SECONDS = 40
PRICES_SECONDS = 15
_FOR_TENDERS = (Job.Kind.PRICES, Job.Kind.COMPARE, Job.Kind.RULE_PRICES)
_SECONDS: dict[str, float] = {
    Job.Kind.PREPARE: PAYOFF_SECONDS,
    Job.Kind.FAIR: FAIR_SECONDS,
    Job.Kind.FRONTIER: MAP_SECONDS,
    Job.Kind.COMPARE: COMPARE_SECONDS,
    Job.Kind.RULE_PRICES: PRICES_SECONDS,
    Job.Kind.PRICES: PRICES_SECONDS,
}


def problem_of(version: Version) -> Problem:
    return version.parsed


def patience(version: Version) -> int:
    """By how much the usual time limits are multiplied: more than 1 from 6,000 bids up."""
    return max(1, _size(version) // 3000)


def _size(version: Version) -> int:
    """For the solver, a bid counts once in each period."""
    return int(version.outline["size"] * version.outline.get("periods", 1))


def enqueue(
    negotiation: Negotiation,
    kind: Job.Kind,
    step: Step | None = None,
    owner: Account | None = None,
    seconds: float | None = None,
    **question: Any,
) -> Job:
    version = negotiation.current_version
    quick = _size(version) <= QUICK_SIZE
    # Advice keeps to a minute, however long the facilitator allows a step.
    seconds = (
        seconds or _SECONDS.get(kind, 0) * patience(version) or min(negotiation.time_limit, 60)
    )
    if kind in DECISIVE:
        lane = "long" if seconds > 60 and not quick else "steps" if quick else "large"
    else:
        lane = "advice" if quick and kind != Job.Kind.FRONTIER else "background"
    job = Job.objects.create(
        negotiation=negotiation,
        version=version,
        step=step,
        owner=owner,
        kind=kind,
        lane=lane,
        rank=list(Job.Kind).index(kind),
        question=question,
        seconds=seconds,
    )
    transaction.on_commit(partial(wake_worker, job.pk))
    return job


def once_per_version(negotiation: Negotiation, *kinds: Job.Kind) -> None:
    """Ask for those that this version lacks, or that failed."""
    asked = negotiation.current_version.jobs.filter(kind__in=kinds).exclude(state=Job.State.FAILED)
    present = set(asked.values_list("kind", flat=True))
    for kind in kinds:
        if kind not in present:
            enqueue(negotiation, kind)


def ask_for_advice(negotiation: Negotiation) -> None:
    """What is worth knowing before any level is named."""
    is_tender = bool(negotiation.current_version.outline["vendors"])
    once_per_version(negotiation, Job.Kind.FAIR, *(_FOR_TENDERS if is_tender else ()))


def cancel(jobs: QuerySet[Job]) -> None:
    jobs.filter(state__in=PENDING).update(state=Job.State.CANCELLED)


def load_broker_client() -> None:
    """Without connecting. Otherwise the first job of each web process would wait for the import."""
    app.connection_for_write().get_transport_cls()


def wake_worker(job_id: int) -> None:
    """If the broker is down, the workers' sweep finds the job within seconds."""
    try:
        with app.connection_for_write(transport_options=IMPATIENT) as connection:
            app.send_task("parley.run_job", [job_id], connection=connection, retry=False)
    except Exception as error:  # Each transport has errors of its own.
        logger.warning("job=%s could not be announced to the broker: %s", job_id, error)
