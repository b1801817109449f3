"""Agreeing on marks in the open, and choosing how the award is decided."""

from negotiation import events
from negotiation.models import Account, Job, Negotiation, Outcome, Phase
from negotiation.objectives.scoring import Marked
from negotiation.services import queue
from negotiation.services.base import Forbidden, Refused, Stale, log_event
from negotiation.services.protocol import flow, setup, sign_off
from negotiation.services.protocol.guards import (
    acting,
    facilitating,
    require_cleared,
    require_phase,
    require_ruled_on,
    require_scoring,
)
from negotiation.services.protocol.marking.marks import check_on_scale
from solver.text.numbers import figure
from solver.text.words import quoted


def choose_way(actor: Account, negotiation_id: int, by_points: bool) -> None:
    """Once an award has been seen, the way of deciding cannot be picked to suit it."""
    with facilitating(actor, negotiation_id) as negotiation:
        scoring = require_scoring(negotiation)
        if negotiation.by_points == by_points:
            return
        if negotiation.has_begun:
            raise Stale("The first step has been taken, so the way of deciding stays as it is.")
        if not by_points and len(scoring.tender.objectives) < 2:
            raise Refused("Players need two objectives. Revise the tender to add one.")
        negotiation.by_points = by_points
        log_event(negotiation, actor, events.decided_by_points(by_points))
        setup.set_seats(negotiation)
        if by_points and not scoring.awaits_marks:
            _open(negotiation)


def reopen(actor: Account, negotiation_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        if require_scoring(negotiation).awaits_marks:
            raise Stale("The marks are not in yet.")
        if negotiation.phase != Phase.MODERATING:
            log_event(negotiation, actor, events.moderation_opened())
            _open(negotiation)


def _open(negotiation: Negotiation) -> None:
    flow.close_step(negotiation, Outcome.SET_ASIDE, "The marks went to moderation.")
    queue.cancel(negotiation.jobs.filter(kind=Job.Kind.PREPARE))
    sign_off.moderate(negotiation)


def agree(
    actor: Account,
    negotiation_id: int,
    vendor: str,
    criterion: str,
    item: str,
    mark: float | None,
    reason: str,
) -> None:
    """The facilitator or any evaluator writes down what the panel agreed."""
    with acting(actor, negotiation_id) as negotiation:
        if negotiation.facilitator_id != actor.pk and not negotiation.has_evaluator(actor):
            raise Forbidden("Only the panel and the facilitator can record an agreed mark.")
        require_phase(negotiation, Phase.MODERATING)
        require_cleared(actor, negotiation)
        about, scoring = Marked(vendor, criterion, item), require_scoring(negotiation)
        if about not in {marks.about for marks in scoring.mark_sets()}:
            raise Stale("There are no such marks, so nothing was changed.")
        check_on_scale(mark, scoring.criteria[criterion].out_of)
        if not reason:
            raise Refused("Give the panel's reason. It goes into the record and the letter.")
        last = negotiation.agreed_marks.filter(
            version=negotiation.version, **about._asdict()
        ).last()
        if last and (last.mark, last.text) == (mark, reason):
            return
        negotiation.agreed_marks.create(
            version=negotiation.current_version,
            who=actor.name,
            text=reason,
            mark=mark,
            **about._asdict(),
        )
        log_event(negotiation, actor, events.mark_agreed(*about, mark, reason))


def newly_agreed(negotiation: Negotiation) -> dict[Marked, float | None]:
    """What this moderation has changed so far."""
    entries = negotiation.agreed_marks.filter(version=negotiation.version)
    latest = {Marked(e.vendor, e.criterion, e.item): e.mark for e in entries}
    scoring = require_scoring(negotiation)
    return {about: mark for about, mark in latest.items() if mark != scoring.agreed(about)}


def finish(actor: Account, negotiation_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        require_phase(negotiation, Phase.MODERATING)
        require_ruled_on(negotiation, negotiation.panel_members())
        if negotiation.by_points:
            _require_signers(negotiation)
        log_event(negotiation, actor, events.moderation_finished())
        if agreed := newly_agreed(negotiation):
            tender = require_scoring(negotiation).with_agreed(agreed.items())
            changes = [_change(about, mark) for about, mark in agreed.items()]
            queue.cancel(negotiation.jobs.all())
            setup.store_version(negotiation, tender, "The panel's agreed marks", changes)
        if not negotiation.current_version.payoff.objectives:
            setup.prepare(negotiation)
        elif negotiation.by_points:
            sign_off.open_sign_off(negotiation)
        else:
            flow.open_levels(negotiation)


def _require_signers(negotiation: Negotiation) -> None:
    panel = list(negotiation.evaluators.all())
    if not panel:
        raise Refused("The award needs a panel to sign it off. Add an evaluator.")
    if empty := [evaluator.title for evaluator in panel if evaluator.account is None]:
        raise Refused(f"Nobody has joined as {quoted(empty)}. Wait for them, or remove the place.")


def _change(about: Marked, mark: float | None) -> str:
    now = "the mean" if mark is None else f"agreed at {figure(mark)}"
    return f"{', '.join(filter(None, about))}: {now}"
