"""The trade-off map's geometry. The room draws it in SVG and the PDF in Typst.

Chart libraries write inline styles, which the strict CSP forbids, and their points cannot
prefill a level; scaling dots to a square is all that is needed here.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from negotiation.objectives.measures import Measure
from solver.advice.fair import FairPoints
from solver.advice.frontier import Frontier
from solver.model.goal import Values
from solver.text.numbers import counted, figure


class Dot(NamedTuple):
    """In percent of the plot, from its top left corner."""

    x: float
    y: float
    label: str = ""


@dataclass(frozen=True)
class Plot:
    across: str
    up: str
    across_ticks: list[tuple[float, str]]
    up_ticks: list[tuple[float, str]]
    points: list[Dot]
    path: list[Dot]
    stops: list[Dot]
    fair: list[Dot]


def map_words(frontier: Frontier) -> str:
    size = counted(len(frontier.points), "efficient award")
    words = f"An even sample of {size}."
    if frontier.complete:
        words = f"The map is complete, with {size}."
    elif frontier.approximate:
        size = counted(len(frontier.points), "award")
        words = f"An approximate sample of {size}: time ran out before all were proven efficient."
    key = "Better is up and to the right. Numbers are steps. "
    key += "F is the fairest to the worst-off, and G the most gain for all."
    return f"{words} {key}"


def plots(
    measures: list[Measure],
    frontier: Frontier,
    steps: Sequence[tuple[int, Values]],
    fair: FairPoints | None,
    focus: Measure | None = None,
) -> list[Plot]:
    """Every pair of up to three objectives; with more, one objective against each of the others."""
    focus = focus or measures[0]
    pairs = (
        combinations(measures, 2)
        if len(measures) <= 3
        else ((focus, m) for m in measures if m != focus)
    )
    fair_points = [("F", fair.equal_share.values), ("G", fair.nash.values)] if fair else []
    points = [point.values for point in frontier.points]
    return [_plot(across, up, points, steps, fair_points) for across, up in pairs]


def _plot(
    across: Measure,
    up: Measure,
    points: list[dict[str, float]],
    steps: Sequence[tuple[int, Values]],
    fair: Sequence[tuple[str, Values]],
) -> Plot:
    everything = [*points, *(values for _, values in steps)]
    # With three or more objectives, an efficient award can lie below the payoff table's worst.
    lowest = {m.name: min(0, *(m.span.share(v[m.name]) for v in everything)) for m in (across, up)}

    def along(m: Measure, value: float) -> float:
        part = (min(m.span.share(value), 1.04) - lowest[m.name]) / (1 - lowest[m.name])
        return round(6 + 88 * part if m is across else 94 - 88 * part, 2)

    def dot(values: Values, label: object = "") -> Dot:
        return Dot(along(across, values[across.name]), along(up, values[up.name]), str(label))

    def ticks(m: Measure) -> list[tuple[float, str]]:
        marks = dict.fromkeys([m.span.worst, (m.span.worst + m.span.best) / 2, m.span.best])
        return [
            (along(m, value), short_figure(m.own(value)) + ("%" if m.unit.startswith("%") else ""))
            for value in marks
        ]

    path = [dot(values, number) for number, values in steps]
    return Plot(
        across=across.heading,
        up=up.heading,
        across_ticks=ticks(across),
        up_ticks=ticks(up),
        points=[dot(values) for values in points],
        path=path,
        stops=_gathered(path),
        fair=_gathered([dot(values, label) for label, values in fair]),
    )


def _gathered(dots: list[Dot]) -> list[Dot]:
    """Labels that would overlap become one: "1, 2, 3"."""
    groups: list[list[Dot]] = []
    for dot in dots:
        near = (g for g in groups if abs(g[0].x - dot.x) < 10 and abs(g[0].y - dot.y) < 8)
        if group := next(near, None):
            group.append(dot)
        else:
            groups.append([dot])
    return [
        group[-1]._replace(
            label=", ".join(labels if len(labels) <= 4 else [labels[0], "…", labels[-1]])
        )
        for group in groups
        for labels in [list(dict.fromkeys(dot.label for dot in group))]
    ]


def short_figure(value: float) -> str:
    scale, suffix = (
        (1e6, "M") if abs(value) >= 1e6 else (1e3, "k") if abs(value) >= 1e4 else (1, "")
    )
    return figure(float(f"{value / scale:.4g}")) + suffix
