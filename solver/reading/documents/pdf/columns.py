"""A table's columns are the strips of the page in which the phrases of its rows line up."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from itertools import pairwise

from solver.reading.documents.pdf.lines import Line, Phrase
from solver.reading.wording.figures import is_blank, is_number
from solver.reading.wording.headings import meaning

_MOST_LINES = 1_500


@dataclass(eq=False)
class Strip:
    left: float
    right: float
    phrases: list[Phrase] = field(default_factory=list)
    lines: set[Line] = field(default_factory=set)
    is_headed: bool = False
    has_figures: bool = False

    def overlap(self, left: float, right: float) -> float:
        """Negative for the distance to what lies beside it."""
        return min(self.right, right) - max(self.left, left)

    def take(self, other: "Strip") -> None:
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.phrases += other.phrases
        self.lines |= other.lines
        self.is_headed |= other.is_headed

    def weigh(self) -> None:
        said = [phrase for phrase in self.phrases if not is_blank(phrase.text)]
        figures = sum(p.is_figure or bool(counted_unit(p.text)) for p in said)
        self.has_figures = 2 * figures > len(said) or any(p.is_money for p in said[:50])


def counted_unit(text: str) -> tuple[str, str] | None:
    """The number and the unit of "2,160.000 LF"."""
    found = re.fullmatch(r"([\d.,' ]*\d) ([^\W\d][\w./()]{0,8})", text)
    return (found[1], found[2]) if found and is_number(found[1]) and not is_number(text) else None


class Columns:
    def __init__(self, heading: Line, body: list[Line]) -> None:
        self.strips = _aligned(_typical_rows(heading, body))
        self._place_headings(heading)
        self._join_fragments(heading.walls)
        for strip in self.strips:
            strip.weigh()
        self.first_text = next((n for n, s in enumerate(self.strips) if _is_wordy(s)), 0)
        """The column that describes the rows. Those before it number or code them."""

    def under(self, phrase: Phrase) -> list[int]:
        left, right = phrase.left + 0.5, phrase.right - 0.5
        return [n for n, s in enumerate(self.strips) if s.left < right and left < s.right]

    def nearest(self, left: float, right: float) -> int:
        return max(range(len(self.strips)), key=lambda n: self.strips[n].overlap(left, right))

    def of_heading(self, phrase: Phrase, walls: list[float]) -> int:
        fenced = self._fenced_with(phrase, walls)
        return max(fenced, key=lambda n: self.strips[n].overlap(phrase.left, phrase.right))

    def cells(self, line: Line) -> list[tuple[int, Phrase]]:
        """Each phrase with its column. One that has run into the next column is cut there."""
        placed = []
        for phrase in line.phrases:
            under = self.under(phrase)
            if len(under) > 1 and not phrase.is_figure:
                placed += self._cut(phrase, under, line)
            elif phrase.is_figure and under:
                placed.append((self.nearest(phrase.middle, phrase.right), phrase))
            else:
                placed.append((under[0] if under else self.of_heading(phrase, line.walls), phrase))
        return placed

    def _cut(self, phrase: Phrase, under: list[int], line: Line) -> list[tuple[int, Phrase]]:
        if not line.is_entry:
            return [(under[0], phrase)]
        pieces = [(under[0], [phrase.words[0]])]
        for word in phrase.words[1:]:
            column = self.nearest(word.left, word.right)
            strip = self.strips[column]
            begins = abs(word.left - strip.left) < 1
            is_its_figure = strip.has_figures and is_number(word.text)
            if column > pieces[-1][0] and (begins or is_its_figure):
                pieces.append((column, [word]))
            else:
                pieces[-1][1].append(word)
        return [(column, Phrase(words, phrase.page)) for column, words in pieces]

    def _fenced_with(self, phrase: Phrase, walls: list[float]) -> list[int]:
        """The columns between the same upright rules as a phrase, or else all of them."""
        bay, everything = bisect_right(walls, phrase.middle), list(range(len(self.strips)))
        return [n for n in everything if _bay(self.strips[n], walls) == bay] or everything

    def _place_headings(self, heading: Line) -> None:
        """A heading that has nothing under it or beside it gets an empty column."""
        adrift = []
        for phrase in heading.phrases:
            under = self.under(phrase)
            if len(under) > 1 and not meaning(phrase.text).is_exact:
                under = [self.nearest(phrase.left, phrase.right)]
            for index in under:
                self.strips[index].is_headed = True
            if not under:
                adrift.append(phrase)
        for phrase in adrift:
            own = Strip(phrase.left, phrase.right, is_headed=True)
            place = sum(strip.left < phrase.left for strip in self.strips)
            free = [
                strip
                for strip in self.strips[max(place - 1, 0) : place + 1]
                if not strip.is_headed and _bay(strip, heading.walls) == _bay(own, heading.walls)
            ]
            if free:
                max(free, key=lambda strip: strip.overlap(own.left, own.right)).take(own)
            else:
                self.strips.insert(place, own)

    def _join_fragments(self, walls: list[float]) -> None:
        """One column falls apart where its text is justified, or its cells are aligned unalike."""
        joined = self.strips[:1]
        for strip in self.strips[1:]:
            last = joined[-1]
            last.weigh()
            strip.weigh()
            is_one_bay = _bay(last, walls) == _bay(strip, walls)
            are_words = not (last.has_figures or strip.has_figures)
            is_loose = not strip.is_headed and are_words and _is_wordy(last)
            take_turns = not last.lines & strip.lines and not (last.is_headed and strip.is_headed)
            is_near = bool(walls) or strip.left - last.right < 12 or are_words
            if is_one_bay and (is_loose or (take_turns and is_near)):
                last.take(strip)
            else:
                joined.append(strip)
        self.strips = joined


def _bay(strip: Strip, walls: list[float]) -> int:
    return bisect_right(walls, (strip.left + strip.right) / 2)


def _is_wordy(strip: Strip) -> bool:
    worded = sum(
        bool(re.search(r"[^\W\d]{3}[^\d]{2}|[\u2e80-\u9fff]", p.text)) for p in strip.phrases
    )
    return not strip.has_figures and 2 * worded > len(strip.phrases)


def _typical_rows(heading: Line, body: list[Line]) -> list[Line]:
    """The rows with figures, and the wrapped lines between them. Sums and small print mislead."""
    entries = [line for line in body if line.is_entry]
    priced = [line for line in entries if any(phrase.is_money for phrase in line.phrases)]
    sizes = sorted(len(line.phrases) for line in priced or entries)
    enough = min(sizes[len(sizes) * 3 // 4] / 2, len(heading.phrases)) if sizes else 0
    full = [line for line in priced or entries if len(line.phrases) > enough - 0.1]
    if not full:
        return []
    inside = body[: body.index(full[-1]) + 1]
    rows = [line for line in inside if line.is_entry and len(line.phrases) > enough - 0.1]
    wrapped = [
        line
        for upper, lower in pairwise(inside)
        for line, other in ((upper, lower), (lower, upper))
        if other.is_entry and not line.is_entry and not line.is_total
        if upper.page is lower.page and upper.gap_to(lower) < 0.1
    ]
    return (rows + wrapped)[:_MOST_LINES]


def _aligned(rows: list[Line]) -> list[Strip]:
    """Narrow phrases found the strips and wider ones widen them, but never make one of two."""
    strips: list[Strip] = []
    placed = [(phrase, line) for line in rows for phrase in line.phrases]
    for phrase, line in sorted(placed, key=lambda pair: pair[0].right - pair[0].left):
        own = Strip(phrase.left, phrase.right, [phrase], {line})
        touched = [strip for strip in strips if strip.overlap(own.left, own.right) > 0]
        if not touched:
            strips.append(own)
        elif _are_one(touched, len(rows)):
            for other in [*touched[1:], own]:
                touched[0].take(other)
            strips = [strip for strip in strips if strip not in touched[1:]]
    return sorted(strips, key=lambda strip: strip.left)


def _are_one(strips: list[Strip], rows: int) -> bool:
    """Two columns show themselves by rows that have something in both."""
    if len(strips) == 1:
        return True
    shared = sum(len(strip.lines) for strip in strips) - len(
        set().union(*(s.lines for s in strips))
    )
    has_figures = any(strip.phrases[0].is_figure for strip in strips)
    return not shared or (not has_figures and shared < 0.1 * rows)
