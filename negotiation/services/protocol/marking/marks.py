"""Marking in private, until all marks are in or the facilitator closes the marking."""

from negotiation import events
from negotiation.models import Account, Evaluator, Negotiation, Phase, SealedMark
from negotiation.objectives.scoring import Marked, Scoring
from negotiation.services import mail
from negotiation.services.base import Refused, Stale, log_event
from negotiation.services.protocol import flow, setup
from negotiation.services.protocol.guards import (
    acting,
    evaluator_of,
    facilitating,
    require_cleared,
    require_declared,
    require_phase,
    require_scoring,
    require_unpaused,
    undeclared,
)
from solver.problem.tender import Mark
from solver.text.numbers import counted, figure
from solver.text.words import quoted


def begin(actor: Account, negotiation_id: int, hide_prices: bool) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        require_phase(negotiation, Phase.FORMING)
        panel = list(negotiation.evaluators.all())
        criteria = require_scoring(negotiation).criteria
        if unmarked := [name for name in criteria if not any(e.is_given(name) for e in panel)]:
            raise Refused(f"Nobody is to mark {quoted(unmarked)}. Add an evaluator for that.")
        negotiation.hides_prices = hide_prices
        log_event(negotiation, actor, events.marking_begun(hide_prices))
        flow.enter(negotiation, Phase.MARKING)
        mail.tell_panel(negotiation, "mark the bids")


def due_from(evaluator: Evaluator, scoring: Scoring) -> list[Marked]:
    criteria = [name for name in scoring.criteria if evaluator.is_given(name)]
    return [Marked(vendor, criterion) for vendor in scoring.vendors for criterion in criteria]


def _marking_as(actor: Account, negotiation: Negotiation, evaluator_id: int) -> Evaluator:
    evaluator = evaluator_of(actor, negotiation, evaluator_id)
    require_phase(negotiation, Phase.MARKING)
    require_unpaused(negotiation)
    require_cleared(actor, negotiation)
    return evaluator


def save(
    actor: Account,
    negotiation_id: int,
    evaluator_id: int,
    vendor: str,
    criterion: str,
    mark: float | None,
    reason: str,
) -> None:
    """Half a mark is kept too. A mark that loses its figure or its reason is no longer in."""
    with acting(actor, negotiation_id, quietly=True) as negotiation:
        evaluator = _marking_as(actor, negotiation, evaluator_id)
        scoring = require_scoring(negotiation)
        if Marked(vendor, criterion) not in due_from(evaluator, scoring):
            raise Stale("That is not yours to mark, so nothing was changed.")
        check_on_scale(mark, scoring.criteria[criterion].out_of)
        given = {"mark": mark, "reason": reason}
        evaluator.sealed_marks.update_or_create(vendor=vendor, criterion=criterion, defaults=given)
        if evaluator.handed_in and (mark is None or not reason):
            evaluator.handed_in = False
            evaluator.save()


def check_on_scale(mark: float | None, out_of: float | None) -> None:
    if mark is not None and not 0 <= mark <= (out_of or 0):
        raise Refused(f"A mark is from 0 to {figure(out_of or 0)}.")


def hand_in(actor: Account, negotiation_id: int, evaluator_id: int) -> None:
    with acting(actor, negotiation_id) as negotiation:
        if evaluator_of(actor, negotiation, evaluator_id).handed_in:
            return  # A double click.
        evaluator = _marking_as(actor, negotiation, evaluator_id)
        whole = evaluator.sealed_marks.exclude(mark=None).exclude(reason="")
        done = {Marked(mark.vendor, mark.criterion) for mark in whole}
        due = due_from(evaluator, require_scoring(negotiation))
        if lacking := [about for about in due if about not in done]:
            raise Refused(
                f"A mark or its reason is missing in {counted(len(lacking), 'place')}. "
                f"The first is “{lacking[0].criterion}” for {lacking[0].vendor}."
            )
        evaluator.handed_in = True
        evaluator.save()
        log_event(negotiation, actor, events.marks_handed_in(evaluator.title))
        panel = list(negotiation.evaluators.all())
        all_in = all(each.handed_in for each in panel)
        if all_in and not _unruled(negotiation) and not undeclared(negotiation, panel):
            _reveal(negotiation, None)


def close(actor: Account, negotiation_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        require_phase(negotiation, Phase.MARKING)
        if waiting := _unruled(negotiation):
            raise Refused(f"First rule on the interest that {waiting[0].name} has declared.")
        require_declared(negotiation, negotiation.evaluators.exclude(sealed_marks=None))
        _reveal(negotiation, actor)


def _unruled(negotiation: Negotiation) -> list[Account]:
    return [person for person in negotiation.panel_members() if negotiation.bar_on(person)]


def _reveal(negotiation: Negotiation, actor: Account | None) -> None:
    scoring, panel = require_scoring(negotiation), list(negotiation.evaluators.all())
    marks = [mark for evaluator in panel for mark in _marks_of(evaluator, scoring)]
    marked = {(mark.vendor, mark.criterion) for mark in marks}
    for vendor in scoring.vendors:
        if lacking := [name for name in scoring.criteria if (vendor, name) not in marked]:
            raise Refused(f"Nobody has marked {vendor} on {quoted(lacking)} yet.")
    unfinished = [evaluator.title for evaluator in panel if not evaluator.handed_in]
    SealedMark.objects.filter(evaluator__negotiation=negotiation).delete()
    negotiation.evaluators.update(handed_in=False)
    log_event(negotiation, actor, events.marking_closed(unfinished))
    added = [f"{counted(len(marks), 'mark')} added"]
    setup.store_version(negotiation, scoring.with_marks(marks), "The panel's marks", added)
    flow.enter(negotiation, Phase.MODERATING)
    mail.tell_panel(negotiation, "moderate the marks")


def _marks_of(evaluator: Evaluator, scoring: Scoring) -> list[Mark]:
    """A revision may have dropped a vendor or a criterion since they were given."""
    sealed = {Marked(mark.vendor, mark.criterion): mark for mark in evaluator.sealed_marks.all()}
    given = [sealed[about] for about in due_from(evaluator, scoring) if about in sealed]
    return [
        Mark(
            evaluator=evaluator.title,
            vendor=one.vendor,
            criterion=one.criterion,
            mark=one.mark,
            reason=one.reason,
        )
        for one in given
        if one.mark is not None
    ]
