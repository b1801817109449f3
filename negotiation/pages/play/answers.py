"""The parts of the room that are fetched when asked for: what-ifs, why-nots and the map."""

from dataclasses import dataclass, field
from typing import NamedTuple

from negotiation.display.award_tables import award_table, comparison_table, vendors_table
from negotiation.display.charts import Dot, Plot, map_words, plots
from negotiation.display.gauges import Gauge, gauges_of
from negotiation.display.table import Table
from negotiation.display.tender_tables import payoff_rows
from negotiation.models import Job
from negotiation.objectives.measures import Measure
from negotiation.pages.play.levels import Filling, LevelBox, fillings
from negotiation.pages.play.stakes import stakes_of
from negotiation.pages.play.state import State
from solver.advice.frontier import Frontier
from solver.advice.why_not import WhyNot
from solver.award import Award
from solver.award.worth import invoices
from solver.method.step import Level, StepResult
from solver.method.verdicts import NO_AWARD
from solver.problem import Tender

TOPICS = ("trial", "ways", "vendors", "figures")
"""The partials of advice/explore.html that are fetched by name."""


@dataclass(frozen=True)
class Reply:
    text: str
    tables: list[Table] = field(default_factory=list)
    gauges: list[Gauge] = field(default_factory=list)
    fill: dict[str, Filling] | None = None


def reply_to(job: Job) -> Reply | None:
    if job.state != Job.State.DONE:
        return None
    return _what_if(job) if job.kind == Job.Kind.WHAT_IF else _why_not(job)


def _what_if(job: Job) -> Reply:
    result, measures = StepResult.model_validate(job.result), stakes_of(job.version).measures
    if not result.awarded:
        return Reply(NO_AWARD[result.status])
    levels = {name: Level.model_validate(level) for name, level in job.question["levels"].items()}
    caveat = "" if result.status == "optimal" else ", or a better one if there is more time"
    return Reply(
        f"These levels would give this award{caveat}.",
        [_table(job, result.award)],
        gauges_of(list(measures.values()), result, levels),
        fillings(levels, measures),
    )


def _why_not(job: Job) -> Reply:
    found = WhyNot.model_validate(job.result)
    if not (found.point and job.step):
        return Reply(found.reason)
    measures = list(stakes_of(job.version).measures.values())
    headings = ("This step", f"With {found.vendor}")
    change = comparison_table(
        "Change", measures, headings, job.step.solved.values, found.point.values
    )
    text = f"The best award with {found.vendor}"
    if found.approximate:
        text += " found in the time allowed"
    return Reply(f"{text}:", [_table(job, found.point.award), change])


def _table(job: Job, award: Award) -> Table:
    problem = job.version.parsed
    if isinstance(problem, Tender):
        return vendors_table(invoices(problem, award), problem.currency)
    return award_table(award, [], "")


class MapPoint(NamedTuple):
    values: list[tuple[Measure, str]]
    fill: dict[str, Filling]


class TradeOffs(NamedTuple):
    plots: list[tuple[Plot, list[tuple[Dot, MapPoint]]]]
    points: list[MapPoint]
    focus: Measure
    words: str


class Exploring(State):
    @property
    def may_ask(self) -> bool:
        return self.takes_part and not self.negotiation.ended and bool(self.measures)

    @property
    def trial_boxes(self) -> list[LevelBox]:
        """The what-if starts from levels that everyone has seen."""
        levels = {**self.advice.fair_levels, **self.common.last_levels}
        return [
            LevelBox(
                state.seat,
                self.measure(state.seat),
                level=levels.get(state.seat.objective),
                prices=self.common.prices,
                on_range=self.negotiation.on_range,
            )
            for state in self.seats
        ]

    @property
    def payoff(self) -> Table:
        return payoff_rows(self.measures, self.version.payoff)

    @property
    def map_job(self) -> Job | None:
        return self.version.jobs.filter(kind=Job.Kind.FRONTIER).last()

    def trade_offs(self, job: Job, focus: str) -> TradeOffs:
        frontier, measures = Frontier.model_validate(job.result), self.measures
        steps = self.negotiation.steps.filter(awarded=True, version=self.version)
        wanted = [focus, *(seat.objective for seat in self.my_seats)]
        chosen = next((m for name in wanted for m in measures if m.name == name), measures[0])
        played = list(steps.values_list("number", "result__values"))
        points = [
            MapPoint(
                [(m, m.text(point.values[m.name])) for m in measures],
                fillings(self.advice.levels_for(point.values), self.stakes.measures),
            )
            for point in frontier.points
        ]
        drawn = [
            (plot, list(zip(plot.points, points, strict=True)))
            for plot in plots(measures, frontier, played, self.advice.fair, chosen)
        ]
        return TradeOffs(drawn, points, chosen, map_words(frontier))
