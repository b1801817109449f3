"""Each player's bar: the level that they asked for, against the value that an award gives."""

from collections.abc import Iterable
from dataclasses import dataclass

from negotiation.objectives.measures import Measure
from solver.method.step import Level, Levels, StepResult
from solver.model.goal import meets
from solver.text.numbers import figure

MET = 1e-4
"""A level that is missed or beaten by less than this share of its range is simply met."""


@dataclass(frozen=True)
class Gauge:
    """A player's bar: the level asked and the value reached."""

    measure: Measure
    value: float
    level: Level | None = None
    indicator: float | None = None

    @property
    def reached(self) -> str:
        return self.measure.text(self.value)

    @property
    def mean(self) -> str:
        return self.measure.mean(self.value)

    @property
    def asked(self) -> str:
        if self.level is None:
            return ""
        verb = "asked for" if self.level.kind == "aspire" else "insisted on"
        return f"{verb} {self.measure.level_text(self.level.value)}"

    @property
    def asked_share(self) -> str:
        """How much of their range the player asked for."""
        return self.measure.share_asked(self.level.value) if self.level else ""

    def _is_at(self, level: Level) -> bool:
        return abs(self.value - level.value) < MET * self.measure.span.width

    @property
    def misses_level(self) -> bool:
        if self.level is None or self._is_at(self.level):
            return False
        return not meets(self.value, self.level.value, self.measure.span.sense)

    @property
    def verdict(self) -> str:
        if self.level is None:
            return ""
        if self._is_at(self.level):
            return "level met"
        gap = self.measure.gap(self.value, self.level.value)
        if not self.misses_level:
            return f"{gap} better than asked"
        return f"{gap} {'over' if self.value > self.level.value else 'short'}"

    @property
    def below_worst(self) -> bool:
        return self.measure.is_below_worst(self.value)

    @property
    def above_best(self) -> bool:
        """A step can find an award that beats a best that was not proven."""
        span = self.measure.span
        return not span.proven and not meets(span.best, self.value, span.sense)

    @property
    def share(self) -> str:
        span = self.measure.span
        if self.above_best:
            return f"{self.measure.gap(self.value, span.best)} beyond the best found at the start"
        if span.tied:
            return "the same in every player's own best award"
        if self.below_worst:
            return f"{self.measure.gap(self.value, span.worst)} beyond the worst"
        return f"{span.share(self.value):z.0%} of the range"

    @property
    def value_at(self) -> float:
        return self.measure.position(self.value)

    @property
    def level_at(self) -> float | None:
        return self.measure.position(self.level.value) if self.level else None


def ratio_in_points(gauges: Iterable[Gauge]) -> str:
    """A score's bar is in shares of its range, so the points behind a ratio have to be told."""
    ratios = [(g.indicator, g, g.level) for g in gauges if g.level and g.indicator is not None]
    if not ratios:
        return ""
    ratio, gauge, level = min(ratios, key=lambda entry: entry[0])
    if ratio > 1 - 1e-4 or not gauge.measure.is_share:
        return ""
    return (
        f" That is counted in points, not along the bar: {gauge.measure.title} has "
        f"{figure(gauge.value)} and asked for {figure(level.value)}."
    )


def gauges_of(measures: list[Measure], result: StepResult, levels: Levels) -> list[Gauge]:
    return [
        Gauge(m, result.values[m.name], levels.get(m.name), result.indicators.get(m.name))
        for m in measures
    ]
