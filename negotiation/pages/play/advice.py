"""The solver's advice in plain words."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from negotiation.display.award_tables import fairness_table
from negotiation.display.phrases import concession_words
from negotiation.display.table import Table
from negotiation.models import Job
from negotiation.objectives.words import titled
from negotiation.pages.play.common import Common
from negotiation.pages.play.levels import Filling, fillings
from solver.advice.concessions import Appeal, Appeals
from solver.advice.deadlock import Deadlock
from solver.advice.fair import FairPoints
from solver.advice.levels import attainable_values, levels_at
from solver.advice.standing import standing
from solver.method.step import Level, Levels
from solver.model.goal import Values
from solver.text.words import listed


@dataclass(frozen=True)
class Remark:
    """A sentence of advice, and what its button does."""

    text: str
    appeal: int | None = None
    option: int | None = None
    """With `appeal`, the concession that the button suggests to everyone."""
    fill: dict[str, Filling] | None = None
    """The levels that the button puts in the viewer's controls."""


class Advice:
    """For the player of these objectives."""

    def __init__(self, common: Common, mine: Collection[str]) -> None:
        self._common, self._mine = common, set(mine)
        self._measures = common.stakes.measures

    @property
    def job(self) -> Job | None:
        return self._common.jobs.get(Job.Kind.CONCESSIONS)

    @property
    def is_needed(self) -> bool:
        """Nobody has to give way once every level is met."""
        award = self._common.current_award
        return award is None or any(gauge.misses_level for gauge in award.gauges.values())

    @property
    def fair(self) -> FairPoints | None:
        return self._common.found(Job.Kind.FAIR, FairPoints)

    def levels_for(self, values: Values) -> Levels:
        """Levels that lead to an award with these values."""
        senses = {name: measure.span.sense for name, measure in self._measures.items()}
        return levels_at(attainable_values(values, senses), ranges=self._common.ranges)

    @property
    def fair_levels(self) -> Levels:
        return self.levels_for(self.fair.equal_share.values) if self.fair else {}

    @property
    def fair_start(self) -> dict[str, Filling]:
        return fillings(self.fair_levels, self._measures)

    @property
    def fairness(self) -> Table | None:
        award = self._common.current_award
        if not (self.fair and award):
            return None
        return fairness_table(list(self._measures.values()), award.result.values, self.fair)

    @cached_property
    def ways_forward(self) -> list[Remark]:
        """The viewer's own first."""
        found = self._common.found(Job.Kind.CONCESSIONS, Appeals)
        if not found:
            return []
        appeals = sorted(
            enumerate(found.appeals),
            key=lambda pair: (
                pair[1].player not in self._mine,
                not pair[1].concessions,
                pair[1].joint,
            ),
        )
        ways = [way for number, appeal in appeals for way in self._ways(number, appeal)]
        return ways or [Remark("Everyone has reached their level.")]

    def _ways(self, number: int, appeal: Appeal) -> list[Remark]:
        own = self._mine == {appeal.player}
        caveat = " (Approximate: time ran out.)" if appeal.approximate else ""
        if not appeal.concessions:
            who = "your" if own else f"{titled(appeal.player)}'s"
            found = "was found that reaches" if appeal.approximate else "reaches"
            level = self._measures[appeal.player].level_text(appeal.level)
            return [Remark(f"No award {found} {who} level of {level}.{caveat}")]
        able = "was found who can" if appeal.approximate else "can"
        lead = f"No single player {able} close the gap. " if appeal.joint else ""
        return [
            Remark(lead + concession_words(appeal, each, own, self._measures) + caveat, number, k)
            for k, each in enumerate(appeal.concessions)
        ]

    @property
    def standing(self) -> list[str]:
        award = self._common.current_award
        if not award or award.result.lambda_ is None:
            return []
        found = standing(award.result, award.levels, award.indicators_before)
        sentences = (
            (
                found.limiting,
                "Limiting the result: {}. For anyone to get more, these must ask for less.",
            ),
            (found.with_room, "With room: {}. Asking for less here would help nobody."),
            (found.falling, "Further from their level than in the step before: {}."),
        )
        return [text.format(listed(map(titled, names))) for names, text in sentences if names]

    @property
    def overstated(self) -> list[str]:
        award = self._common.current_award
        levels = award.levels if award else {}
        warnings = {k: m.reach_warning(levels[k]) for k, m in self._measures.items() if k in levels}
        return [f"{titled(name)}: {warning}" for name, warning in warnings.items() if warning]

    @property
    def deadlock(self) -> list[Remark]:
        found, previous = self._common.found(Job.Kind.DEADLOCK, Deadlock), self._common.previous
        if not (found and previous):
            return []
        names = [name for name in self._measures if name in found.ways_out]
        caveat = " This is approximate." if found.approximate else ""
        return [
            Remark(f"In conflict: {listed(map(titled, names))}.{caveat}"),
            *(self._way_out(k, previous.levels[k].value, found.ways_out[k]) for k in names),
        ]

    def _way_out(self, name: str, was: float, level: float | None) -> Remark:
        measure = self._measures[name]
        if level is None:
            return Remark(f"{measure.title} cannot end it alone.")
        move = f"from {measure.level_text(was)} to {measure.promise(level)}"
        levels = {name: Level(kind="guarantee", value=level)} if name in self._mine else {}
        text = f"It ends if {measure.title} moves {move}."
        return Remark(text, fill=fillings(levels, self._measures))
