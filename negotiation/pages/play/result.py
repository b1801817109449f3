"""A step's award as everyone in the room sees it, worked out and drawn once."""

from datetime import date, datetime

from django.template.loader import render_to_string
from django.utils import timezone

from negotiation.caching import kept
from negotiation.display.award_tables import award_table
from negotiation.display.criteria import criteria_words
from negotiation.display.gauges import Gauge, gauges_of, ratio_in_points
from negotiation.display.phrases import fairness_words, provenance
from negotiation.models import Step, Version
from negotiation.objectives.units import with_unit
from negotiation.objectives.words import titled
from negotiation.pages.awards.lapsing import dated_winners, lapsing
from negotiation.pages.awards.summary import AwardSummary
from negotiation.pages.play.course import course_of, played_until
from negotiation.pages.play.stakes import stakes_of
from solver.method.verdicts import award_notes, certainty
from solver.text.numbers import figure
from solver.text.words import listed

SHOWN_VARIABLES = 8


class Result:
    """It keeps none of the award's lines, which a large tender has by the thousand."""

    def __init__(self, step: Step) -> None:
        solved, stakes = step.solved, stakes_of(step.version)
        self.pk, self.number, self.title = step.pk, step.number, str(step)
        self.version_id, self.proposal = step.version_id, step.proposal
        played = played_until(step)
        with_moves = played[-1].step
        self.levels = with_moves.levels()
        self.indicators_before = played[-2].indicators if len(played) > 1 else None
        self.result = solved.model_copy(update={"award": []})
        self.certainty = certainty(solved)
        self.notes = award_notes(solved)
        self.fairness = fairness_words(solved, step.proposal)
        self.provenance = [
            f"{titled(move.objective)}’s level was {how}."
            for move in with_moves.revealed_moves()
            if (how := provenance(move))
        ]
        measures = list(stakes.measures.values())
        self.gauges: dict[str, Gauge] = {
            gauge.measure.name: gauge for gauge in gauges_of(measures, solved, self.levels)
        }
        if not (solved.ranges or step.proposal):
            self.fairness += ratio_in_points(self.gauges.values())
        self.in_criteria = {
            m.name: criteria_words(step.version.parsed, m, solved.award)
            for m in measures
            if m.is_share
        }
        used = {invoice["vendor"] for invoice in step.invoices}
        self.left_out = [vendor for vendor in stakes.outline.vendors if vendor not in used]
        self.dated_winners = dated_winners(step.version.parsed, solved.award)
        self.premium = ""
        if stakes.cheapest and step.spend is not None and step.spend >= stakes.cheapest.spend + 1:
            extra = figure(step.spend - stakes.cheapest.spend, 0)
            self.premium = with_unit(extra, stakes.outline.currency)

        summary = AwardSummary(step)
        shown = {"summary": summary, "negotiation": {"pk": step.negotiation_id}}
        if not step.invoices:
            shown["variables"] = award_table(solved.award[:SHOWN_VARIABLES], [], "")
        self.picture = render_to_string("room/award.html#picture", shown)
        self.large_picture = render_to_string("room/screen.html#picture", shown)
        self.course = render_to_string("room/course.html", {"course": course_of(played, measures)})

    @property
    def lapsing(self) -> list[str]:
        return _lapsing(self, timezone.localdate()) if self.dated_winners else []

    @property
    def below_worst(self) -> str:
        return listed(gauge.measure.title for gauge in self.gauges.values() if gauge.below_worst)


@kept(128)
def result_of(step_id: int, opened_at: datetime) -> Result:
    """Of a step that has an award. The time is in the key because an id may be used again."""
    steps = Step.objects.select_related("version")
    return Result(steps.defer("version__problem", "version__preparation").get(pk=step_id))


@kept(128)
def _lapsing(result: Result, today: date) -> list[str]:
    version = Version.objects.only("digest").get(pk=result.version_id)
    return lapsing(version.parsed, result.dated_winners)
