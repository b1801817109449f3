"""The course of a negotiation: each player's level and value, step by step."""

from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import F

from negotiation.display.gauges import Gauge
from negotiation.models import Step
from negotiation.objectives.measures import Measure
from solver.model.goal import Values

SHOWN_STEPS = 10


class Played(NamedTuple):
    step: Step
    values: Values
    indicators: dict[str, float | None]


@dataclass(frozen=True)
class Stop:
    """One award on a track. Places are in per cent of the picture, from its top left corner."""

    step: str
    number: int
    gauge: Gauge
    x: float
    value_y: float
    level_y: float | None


@dataclass(frozen=True)
class Track:
    measure: Measure
    stops: list[Stop]
    best_y: float
    worst_y: float

    @property
    def legs(self) -> list[tuple[Stop, Stop]]:
        return list(zip(self.stops, self.stops[1:], strict=False))


def played_until(last: Step) -> list[Played]:
    """The recent awards within its version, since a revision moves the ranges."""
    steps = Step.objects.filter(
        negotiation=last.negotiation_id, version=last.version_id, awarded=True, pk__lte=last.pk
    )
    brief = steps.only("number", "attempt", "levels_revealed").prefetch_related("moves")
    figures = brief.annotate(reached=F("result__values"), indicators=F("result__indicators"))
    recent = list(figures.order_by("-pk")[:SHOWN_STEPS])
    return [Played(step, step.reached, step.indicators or {}) for step in reversed(recent)]


def course_of(played: list[Played], measures: list[Measure]) -> list[Track]:
    return [_track(measure, played) for measure in measures] if len(played) > 1 else []


def _track(measure: Measure, played: list[Played]) -> Track:
    name, span = measure.name, measure.span
    gauges = [Gauge(measure, each.values[name], each.step.levels().get(name)) for each in played]
    lowest = min(0, *(span.share(gauge.value) for gauge in gauges))

    def height(share: float) -> float:
        return round(92 - 84 * (min(max(share, lowest), 1) - lowest) / (1 - lowest), 1)

    stops = [
        Stop(
            step=str(step),
            number=step.number,
            gauge=gauge,
            x=round(100 * (place + 0.5) / len(played), 1),
            value_y=height(span.share(gauge.value)),
            level_y=height(span.share(gauge.level.value)) if gauge.level else None,
        )
        for place, ((step, _, _), gauge) in enumerate(zip(played, gauges, strict=True))
    ]
    return Track(measure, stops, height(1), height(0))
