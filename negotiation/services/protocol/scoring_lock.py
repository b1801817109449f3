"""Once marking has begun, the scoring and the marks change only for a recorded reason."""

from negotiation import events
from negotiation.models import Account, Negotiation, Phase, SealedMark
from negotiation.objectives.scoring import Scoring, scoring_of
from negotiation.services.base import Refused, log_event
from solver.problem import Problem


def admit_revision(negotiation: Negotiation, actor: Account, problem: Problem, note: str) -> None:
    """The negotiation is locked, and still has the version that is being revised."""
    version = negotiation.current_version
    before = scoring_of(version.parsed) if version.has_points else None
    if before is None or negotiation.phase == Phase.FORMING:
        return
    if negotiation.phase == Phase.MODERATING and negotiation.agreed_marks.filter(version=version):
        raise Refused("Finish the moderation first, or the marks agreed in it would be lost.")
    after = scoring_of(problem)
    if negotiation.phase == Phase.MARKING:
        _keep_what_still_fits(negotiation, before, after)
    is_locked = before.awaits_marks or before.tender.marks or negotiation.by_points
    if is_locked and (after is None or _is_changed(before, after)):
        if not note:
            raise Refused(
                "The scoring and the marks are locked, since marking has begun. "
                "To change them, give your reason. It will be on the report's first page."
            )
        log_event(negotiation, actor, events.scoring_changed(version.number + 1, note))


def _is_changed(before: Scoring, after: Scoring) -> bool:
    """A vendor that withdraws takes its marks along, and that is no change of marks."""
    staying = set(before.vendors) & set(after.vendors)

    def marks(scoring: Scoring) -> list[object]:
        tender, criteria = scoring.tender, scoring.criteria
        values = [(v.name, "", v.values) for v in tender.vendors]
        values += [(bid.vendor, bid.item, bid.values) for bid in tender.bids]
        return [
            {mark.key: (mark.mark, mark.reason) for mark in tender.marks if mark.vendor in staying},
            {
                (vendor, item, name): value
                for vendor, item, own in values
                for name, value in own.items()
                if vendor in staying and name in criteria
            },
        ]

    return before.objective != after.objective or marks(before) != marks(after)


def _keep_what_still_fits(negotiation: Negotiation, before: Scoring, after: Scoring | None) -> None:
    """A sealed mark means nothing on another scale, and a new bid needs marking."""
    criteria = after.criteria if after and after.awaits_marks else {}
    kept = [
        n for n, c in before.criteria.items() if n in criteria and criteria[n].out_of == c.out_of
    ]
    SealedMark.objects.filter(evaluator__negotiation=negotiation).exclude(
        criterion__in=kept
    ).delete()
    if after is None or kept != list(after.criteria) or set(after.vendors) - set(before.vendors):
        negotiation.evaluators.update(handed_in=False)
