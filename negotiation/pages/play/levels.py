"""The control with which a player names a level: a bar to drag and a box to type in."""

from dataclasses import dataclass
from typing import NamedTuple

from negotiation.caching import kept
from negotiation.display.gauges import Gauge
from negotiation.display.phrases import bounds_words
from negotiation.display.prices import Prices
from negotiation.models import Seat
from negotiation.objectives.measures import Measure
from solver.method.step import Level, Levels, beyond_best
from solver.text.numbers import editable
from solver.text.round_steps import round_steps

MOST_STOPS = 100


class Filling(NamedTuple):
    """What a button puts in one player's control."""

    kind: str
    typed: str
    exact: str
    """The solver's figure, which stands as long as `typed` is left as it is."""


def fillings(levels: Levels, measures: dict[str, Measure]) -> dict[str, Filling]:
    return {
        name: Filling(level.kind, measures[name].typed(level.value), editable(level.value))
        for name, level in levels.items()
        if name in measures
    }


class Hint(NamedTuple):
    """The line under the bar: how a level was read and what it costs, or what is wrong with it."""

    text: str = ""
    warning: str = ""
    position: float | None = None
    slip: str = ""
    """The level in words, if it must be confirmed."""


def level_hint(
    measure: Measure, level: Level, prices: Prices, on_range: bool, confirmed: bool = False
) -> Hint:
    value, span = level.value, measure.span
    said, position = measure.level_text(value), measure.position(value)
    if on_range and level.kind == "aspire" and beyond_best(value, span, span.sense):
        return Hint(warning=measure.refusal(value), position=position)
    if measure.is_slip(value) and not confirmed:
        return Hint(warning=measure.slip_question(value), position=position, slip=said)
    if warning := measure.reach_warning(level):
        return Hint(warning=warning, position=position)
    if span.share(value) < -1e-3:
        warning = f"{said} asks for less than the worst, {measure.worst}."
        return Hint(warning=warning, position=position)
    price = prices.words(measure, value)
    return Hint(f"{said} {price}." if price else f"Read as {said}.", position=position)


@kept(512)
def _stops(measure: Measure) -> list[tuple[float, str, str]]:
    span = measure.span
    ends = measure.own(span.worst), measure.own(span.best)
    between = map(measure.value_of, round_steps(*ends, MOST_STOPS, 10**-measure.decimals))
    shown = {measure.text(z): z for z in (*between, span.worst, span.best)}
    return sorted((measure.position(z), measure.typed(z), text) for text, z in shown.items())


@dataclass(frozen=True)
class LevelBox:
    seat: Seat
    measure: Measure
    prices: Prices
    on_range: bool
    level: Level | None = None
    note: str = ""
    gauge: Gauge | None = None
    """The last award."""
    criteria: str = ""

    @property
    def typed(self) -> str:
        return self.measure.typed(self.level.value) if self.level else ""

    @property
    def exact(self) -> str:
        return editable(self.level.value) if self.level else ""

    @property
    def spoken(self) -> str:
        return self.measure.level_text(self.level.value) if self.level else "no level yet"

    @property
    def width(self) -> int:
        """Of the box, in characters."""
        return max(len(typed) for _, typed, _ in self.stops) + 2

    @property
    def hint(self) -> Hint:
        if self.level is None and self.measure.span.tied:
            return Hint(f"Every player’s first choice gives {self.measure.best}. Type a level.")
        if self.level is None:
            return Hint("Drag the mark along the bar, or type a level.")
        return level_hint(self.measure, self.level, self.prices, self.on_range, confirmed=True)

    @property
    def stops(self) -> list[tuple[float, str, str]]:
        """Where the mark can rest: its place on the bar, and the level as typed and as spoken."""
        return _stops(self.measure)

    @property
    def bounds(self) -> str:
        return bounds_words(self.seat.lowest, self.seat.highest, self.measure)
