"""Whether a record's points follow from its marks, and its panel kept to the procedure."""

from collections.abc import Iterator
from math import isclose

from negotiation import events
from negotiation.objectives.scoring import scoring_of
from negotiation.record.panel import PointsRecord, points_of
from negotiation.record.schema import Record, StepRecord


def faults(record: Record) -> Iterator[str]:
    scoring = scoring_of(record.versions[-1].parsed)
    claimed = record.panel.points if record.panel else []
    found = points_of(scoring) if scoring else []
    if len(claimed) != len(found) or not all(map(_is_same, claimed, found)):
        yield "The points are not those that the marks, the prices and the formula give."
    if record.only_step is not None:
        return
    ways = [
        e.values.get("by_points") for e in record.log if e.code == events.decided_by_points.code
    ]
    if record.by_points != bool(ways and ways[-1]):
        yield "The record and the log differ on whether the points decide."
    logged = [e.values for e in record.log if e.code == events.mark_agreed.code]
    agreed = record.panel.agreed_marks if record.panel else []
    if logged != [entry.model_dump(exclude={"who", "at"}) for entry in agreed]:
        yield "The record and the log differ on the marks that the panel agreed on."


def _is_same(claimed: PointsRecord, found: PointsRecord) -> bool:
    figures = {"points", "price_points"}
    return claimed.model_dump(exclude=figures) == found.model_dump(exclude=figures) and all(
        isclose(getattr(claimed, key), getattr(found, key), abs_tol=1e-9) for key in figures
    )


def sign_off_faults(record: Record, step: StepRecord) -> Iterator[str]:
    """Who had to sign has two witnesses, the step and the log."""
    if not step.award:
        if step.was_accepted:
            yield "there was a sign-off but no award"
        return
    version = record.version(step.version)
    scoring, rows = (
        scoring_of(version.parsed),
        version.preparation.payoff.rows if version.preparation else [],
    )
    best = [row.award for row in rows if scoring and row.objective == scoring.objective.name]
    if step.moves or best != [step.award.award]:
        yield "the award is not the one with the most points"
    asked = set(step.holders)
    for entry in record.log:
        is_this_step = (entry.values.get("number"), entry.values.get("attempt")) == (
            step.number,
            step.attempt,
        )
        if entry.code == events.put_to_sign_off.code and is_this_step:
            asked |= set(entry.values.get("evaluators", []))
    signed = sorted(vote.objective for vote in step.votes if vote.yes)
    if step.was_accepted != (bool(asked) and signed == sorted(asked)):
        yield f"the signatures do not support the outcome “{step.outcome}”"
