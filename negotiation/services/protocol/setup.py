"""Starting a negotiation, and revising its tender."""

import hashlib
import json

from django.db import transaction
from django.utils import timezone

from negotiation import events
from negotiation.display.differences import differences, shortened
from negotiation.models import Account, Job, Negotiation, Outcome, Phase, Seat, Version
from negotiation.objectives.measures import outline_of
from negotiation.objectives.scoring import scoring_of
from negotiation.services import queue
from negotiation.services.base import Forbidden, Refused, locked, log_event
from negotiation.services.protocol import flow, scoring_lock
from negotiation.services.protocol.guards import facilitating
from solver.examples import example
from solver.problem import Problem

LOGGED_DIFFERENCES = 20


def require_facilitator(actor: Account) -> None:
    if not actor.is_facilitator:
        raise Forbidden("Your account may not start negotiations. An administrator can allow it.")


def create(actor: Account, problem: Problem) -> Negotiation:
    require_facilitator(actor)
    with transaction.atomic():
        created = Negotiation.objects.create(
            name=problem.name,
            facilitator=actor,
            shortfall=problem.shortfall,
            approvers=_usual_approvers(problem),
            needs_rulings=True,
            by_points=len(problem.objectives) == 1 and scoring_of(problem) is not None,
        )
        with locked(created.pk) as negotiation:
            log_event(negotiation, actor, events.created())
            if negotiation.by_points:
                log_event(negotiation, actor, events.decided_by_points(True))
            _add_version(negotiation, problem, "")
    return negotiation


def _usual_approvers(problem: Problem) -> Negotiation.Approvers:
    """The paper's example plays the paper's protocol, in which every change needs approval."""
    is_the_papers = problem.name == example("bakery").name
    return Negotiation.Approvers.PLAYERS if is_the_papers else Negotiation.Approvers.RAISED


def revise(actor: Account, negotiation_id: int, problem: Problem, note: str) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        if _digest(problem) == negotiation.current_version.digest:
            raise Refused("Nothing in the tender has changed.")
        scoring_lock.admit_revision(negotiation, actor, problem, note)
        flow.close_step(negotiation, Outcome.SET_ASIDE, "The tender was revised.")
        queue.cancel(negotiation.jobs.all())
        _add_version(negotiation, problem, note)
        version = negotiation.current_version
        changes = shortened(version.differences, LOGGED_DIFFERENCES)
        log_event(negotiation, actor, events.revised(version.number, note, changes))


def announce_draft(actor: Account, negotiation_id: int, begun: bool) -> None:
    """Open pages say when a revision is being drafted."""
    with locked(negotiation_id) as negotiation:
        if not negotiation.ended:
            event = events.revision_begun() if begun else events.revision_discarded()
            log_event(negotiation, actor, event)


def _digest(problem: Problem) -> str:
    return hashlib.sha256(json.dumps(problem.to_json(), sort_keys=True).encode()).hexdigest()


def _add_version(negotiation: Negotiation, problem: Problem, note: str) -> None:
    scoring, before = scoring_of(problem), negotiation.version
    if negotiation.by_points and not scoring:
        raise Refused("This tender is decided by its announced points, so it must keep them.")
    if len(problem.objectives) < 2 and not negotiation.by_points:
        raise Refused("A negotiation needs at least two objectives, one for each player.")
    store_version(negotiation, problem, note, differences(before.parsed, problem) if before else [])
    if not (scoring and scoring.awaits_marks):
        prepare(negotiation)
    elif negotiation.phase != Phase.MARKING:
        flow.enter(negotiation, Phase.FORMING)


def store_version(
    negotiation: Negotiation, problem: Problem, note: str, changes: list[str]
) -> None:
    before = negotiation.version
    negotiation.name = problem.name
    negotiation.version = Version.objects.create(
        negotiation=negotiation,
        number=negotiation.versions.count() + 1,
        note=note,
        differences=changes,
        problem=problem.to_json(),
        digest=_digest(problem),
        outline=outline_of(problem),
    )
    if negotiation.version.number == 1:
        negotiation.time_limit *= queue.patience(negotiation.version)
    if before:
        _restate_bounds(negotiation, before)
    _set_seats(negotiation, problem)


def set_seats(negotiation: Negotiation) -> None:
    _set_seats(negotiation, negotiation.current_version.parsed)


def _set_seats(negotiation: Negotiation, problem: Problem) -> None:
    """Where the points decide there are no players, and any so far stay on as observers."""
    if negotiation.by_points:
        negotiation.observers.add(*filter(None, (s.player for s in negotiation.active_seats())))
        negotiation.links.live().exclude(seat=None).update(ended_at=timezone.now())
    negotiation.seats.update(retired=True)
    for position, name in enumerate(() if negotiation.by_points else problem.senses):
        defaults = {"position": position, "retired": False}
        Seat.objects.update_or_create(negotiation=negotiation, objective=name, defaults=defaults)
    negotiation.forget_seats()


def prepare(negotiation: Negotiation) -> None:
    queue.enqueue(negotiation, Job.Kind.PREPARE)
    flow.enter(negotiation, Phase.PREPARING)


def _restate_bounds(negotiation: Negotiation, before: Version) -> None:
    version = negotiation.current_version
    for seat in negotiation.seats.all():
        seat.lowest, seat.highest = (
            bound and version.restated(bound, seat.objective, before.pk)
            for bound in (seat.lowest, seat.highest)
        )
        seat.save()
    negotiation.forget_seats()
