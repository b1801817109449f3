"""Objectives as people see them: named, coloured, in their own units and on their range.

A `value` is the solver's figure, which is what is stored. Its `own` figure is the one that its
player thinks in: the mean of a total, the share of its range of a score, and otherwise the same.
"""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from negotiation.objectives.outline import Aim, Outline
from negotiation.objectives.units import unit_of, with_unit, without_unit
from negotiation.objectives.words import exact, titled, with_cents
from solver.method.payoff import Payoff, Range
from solver.method.step import Level
from solver.model.goal import meets
from solver.problem import Problem
from solver.problem.fields import sign
from solver.text.numbers import (
    LARGEST_LEVEL,
    decimals_for,
    editable,
    figure,
    percent,
    plain,
    read_number,
    readings,
)
from solver.text.words import listed

NAMED_CRITERIA = 3
SLIP = 1
"""A level that lies this many ranges outside its range is taken for a slip."""
AT_WORST = 5e-4
"""A value that is below the worst by less than this share of its range is the worst."""


def outline_of(problem: Problem) -> dict[str, Any]:
    """As a version stores it."""
    return Outline.of(problem).model_dump(mode="json")


@dataclass(frozen=True, eq=False)
class Measure:
    span: Range
    colour: int
    outline: Outline

    @property
    def name(self) -> str:
        return self.span.name

    @property
    def title(self) -> str:
        return titled(self.name)

    @cached_property
    def aim(self) -> Aim:
        return self.outline.objectives.get(self.name) or Aim()

    @property
    def is_money(self) -> bool:
        return self.aim.kind == "spend"

    @property
    def is_total(self) -> bool:
        return self.aim.kind == "total"

    @property
    def is_share(self) -> bool:
        """A score's points mean nothing to a buyer, so it is told as a share of its range."""
        return self.aim.kind == "score" and not self.span.tied

    @cached_property
    def unit(self) -> str:
        if self.aim.of:
            return unit_of(self.aim.of) if self.aim.unit is None else self.aim.unit
        score = "% of the range" if self.is_share else "points"
        units = {"spend": self.outline.currency, "vendors": "vendors", "score": score}
        units["points"] = "points"
        return units.get(self.aim.kind, "")

    @property
    def heading(self) -> str:
        """For a column of `own` figures."""
        said = not self.unit or self.unit.lower() in self.title.lower()
        return self.title if said else f"{self.title} ({self.unit})"

    @property
    def meaning(self) -> str:
        aim = self.aim
        criteria = [f"{without_unit(name)} {percent(share)}" for name, share in aim.criteria]
        if (more := len(criteria) - NAMED_CRITERIA) > 1:
            criteria[NAMED_CRITERIA:] = [f"{more} more"]
        of = without_unit(aim.of or "")
        named = "" if of.lower() == without_unit(self.name).lower() else f" of “{of}”"
        average = f"The average{named}, weighted by {aim.by}"
        score = f"A score that weighs {listed(criteria) or 'the vendors’ criteria'}"
        if len(criteria) == 1:
            score = f"A score for {without_unit(aim.criteria[0][0])}"
        what = {
            "spend": "Money spent",
            "vendors": "How many vendors supply",
            "score": score,
            "points": f"The winners’ mean points, which weigh {listed(criteria)}",
            "linear": "An objective of the program",
        }.get(aim.kind, average)
        return f"{what}; {'higher' if self.span.sense == 'max' else 'lower'} is better"

    def own(self, value: float) -> float:
        if self.is_share:
            return 100 * self.span.share(value)
        return value / self.outline.demand if self.is_total else value

    def value_of(self, own: float) -> float:
        if self.is_share:
            return self.span.worst + own / 100 * (self.span.best - self.span.worst)
        return own * self.outline.demand if self.is_total else own

    @cached_property
    def decimals(self) -> int:
        """Enough to tell a hundred places on the bar apart."""
        best, worst = self.own(self.span.best), self.own(self.span.worst)
        if self.aim.kind == "linear":
            return decimals_for(max(abs(best), abs(worst)))
        if self.aim.kind == "vendors" or self.is_share:
            return int(self.is_share)
        width = abs(best) or 1 if self.span.tied else abs(best - worst)
        places = min(max(0, math.ceil(math.log10(100 / width))), 12)
        return 2 if self.is_money and places == 1 else places

    def number(self, value: float) -> str:
        """The own figure, without its unit."""
        return self._written(round(self.own(value), self.decimals))

    def _written(self, own: float) -> str:
        return with_cents(exact(own)) if self.is_money else exact(own)

    def text(self, value: float) -> str:
        return with_unit(self.number(value), self.unit)

    @property
    def worst(self) -> str:
        return self.text(self.span.worst)

    @property
    def best(self) -> str:
        return self.text(self.span.best)

    @property
    def best_name(self) -> str:
        """What to call that end of the range."""
        return "best" if self.span.proven else "best found"

    @property
    def ceiling(self) -> str:
        """The most that may be asked for; blank if no limit is known."""
        if self.span.proven:
            return self.best
        return "" if self.span.bound is None else self.promise(self.span.bound)

    @property
    def worst_end(self) -> str:
        """For the end of a bar, where "of the range" goes without saying."""
        return "0%" if self.is_share else self.worst

    @property
    def best_end(self) -> str:
        return "100%" if self.is_share else self.best

    def _as_named(self, level: float) -> float:
        """What was typed keeps its decimals; a level that was worked out is rounded."""
        own = self.own(level)
        typed = round(own, self.decimals + 2)
        return typed if math.isclose(own, typed, rel_tol=1e-11) else round(own, self.decimals)

    def level_text(self, level: float) -> str:
        return with_unit(self._written(self._as_named(level)), self.unit)

    def promise(self, value: float, at_best: bool = False) -> str:
        """Rounded toward the worse side, so that it can be had; or `at_best` toward the better."""
        better, scale = sign(self.span.sense) * (-1 if at_best else 1), 10**self.decimals
        own = better * math.floor(better * self.own(value) * scale + 1e-6) / scale
        if self.is_share and own < 0:
            beyond = f"{exact(-own)}% of the range below the worst"
            return beyond if self.is_below_worst(value) else self.worst
        return with_unit(self._written(own), self.unit)

    def is_below_worst(self, value: float) -> bool:
        return self.span.share(value) < -AT_WORST

    def share_asked(self, level: float) -> str:
        """Blank where there is no range, or where the level is told as that share anyway."""
        said = self.span.tied or self.is_share
        return "" if said else f"{self.span.share(level):z.0%} of the range"

    def gap(self, one: float, other: float) -> str:
        """How far apart two values are as they are shown: "2.5 days"."""
        apart = abs(self.own(one) - self.own(other))
        shown = abs(round(self.own(one), self.decimals) - round(self.own(other), self.decimals))
        number = self._written(round(shown, self.decimals) or float(f"{apart:.1g}"))
        in_points = self.unit == "%" or self.unit.startswith("out of")
        return with_unit(number, "points" if in_points else self.unit)

    def mean(self, value: float) -> str:
        """What a score is in the solver's points, for whoever checks it."""
        return f"{figure(value)} points" if self.is_share else ""

    def typed(self, level: float) -> str:
        """For a box, so that `read` gives it back as nearly as it is shown."""
        own = self._as_named(level)
        if abs(own) >= 10_000:
            return self._written(own)
        # 13.892 could mean 13,892, and needs a fourth decimal unless the range rules that out.
        short, unmistakable = plain(own), editable(own)
        with suppress(ValueError):
            if short != unmistakable and self.read(short) == self.read(unmistakable):
                return short
        return unmistakable

    def read(self, text: str) -> float:
        """The value of what a player typed, with or without its unit. Raises ValueError."""
        text = text.strip()[:100]
        ends = [self.span.worst, self.span.best]
        units = "|".join(re.escape(unit) for unit in (self.unit, "points", "%") if unit)
        number = re.sub(rf"^[€$£]\s*|\s*(?:{units}|[€$£])$", "", text, flags=re.IGNORECASE)
        if self.is_share and self._means_points(text, number):
            return read_number(number, ends, LARGEST_LEVEL)
        own = read_number(number, [self.own(end) for end in ends], LARGEST_LEVEL)
        # The ends are shown rounded, and whoever types one means the end itself.
        for end in reversed(ends):
            if own == round(self.own(end), self.decimals):
                return end
        value = self.value_of(own)
        if not abs(value) <= LARGEST_LEVEL:
            raise ValueError(f"“{text}” is too large")
        return value

    def _means_points(self, text: str, number: str) -> bool:
        """A score may be typed in points too, where they cannot be taken for a share."""
        if text != number:
            return text.lower().endswith("points")
        found = [n for n in readings(number).values() if not self.is_slip(n)]
        return any(self.is_slip(self.value_of(n)) for n in found)

    def is_slip(self, level: float) -> bool:
        low, high = sorted([self.span.worst, self.span.best])
        return max(low - level, level - high) > SLIP * self.span.width

    def slip_question(self, level: float) -> str:
        ends = f"from {self.worst} to {self.best}"
        return f"{self.level_text(level)} is far outside the range, {ends}. Is it a slip?"

    def refusal(self, level: float) -> str:
        """On the range, nobody may ask for more than the best."""
        return (
            f"No award gives {self.level_text(level)}. The best you can ask for is {self.ceiling}."
        )

    def beyond_reach(self, level: float) -> bool:
        ceiling = self.span.ceiling
        return ceiling is not None and not meets(ceiling, level, self.span.sense)

    def reach_warning(self, level: Level) -> str:
        said = self.level_text(level.value)
        if meets(self.span.best, level.value, self.span.sense):
            return ""
        if not self.beyond_reach(level.value):
            return f"{said} is beyond the best found, {self.best}. There may be no such award."
        effect = (
            "It cannot be met, and overstating pulls the award away from the others."
            if level.kind == "aspire"
            else "Insisting on it would leave no award at all."
        )
        if not self.span.proven:
            return f"No award gives {said}; the best found is {self.best}. {effect}"
        return f"{said} is beyond the best reachable, {self.best}. {effect}"

    def position(self, value: float) -> float:
        """From 0 (worst) to 100 (best), for drawing."""
        return round(100 * min(max(self.span.share(value), 0), 1), 2)


def measures_of(outline: Outline | Mapping[str, Any], payoff: Payoff) -> list[Measure]:
    parsed = Outline.model_validate(outline, strict=False)
    return [Measure(span, colour, parsed) for colour, span in enumerate(payoff.objectives)]


def measures_by_name(outline: Outline | Mapping[str, Any], payoff: Payoff) -> dict[str, Measure]:
    return {measure.name: measure for measure in measures_of(outline, payoff)}
