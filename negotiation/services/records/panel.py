"""From the database to the panel's part of a record."""

from negotiation.models import Negotiation, Version
from negotiation.objectives.scoring import scoring_of
from negotiation.record.panel import AgreedRecord, EvaluatorRecord, PanelRecord, points_of


def panel_of(negotiation: Negotiation, version: Version) -> PanelRecord | None:
    scoring = scoring_of(version.parsed) if version.has_points else None
    agreed = list(negotiation.agreed_marks.all())
    if not (scoring or agreed):
        return None
    return PanelRecord(
        by_points=negotiation.by_points,
        evaluators=[
            EvaluatorRecord(
                title=evaluator.title,
                name=evaluator.account.name if evaluator.account else "",
                email=evaluator.account.email if evaluator.account else "",
                criteria=evaluator.criteria,
            )
            for evaluator in negotiation.evaluators.select_related("account")
        ],
        agreed_marks=[
            AgreedRecord(
                vendor=entry.vendor,
                criterion=entry.criterion,
                item=entry.item,
                mark=entry.mark,
                reason=entry.text,
                who=entry.who,
                at=entry.at,
            )
            for entry in agreed
        ],
        points=points_of(scoring) if scoring else [],
    )
