"""Words are gathered into lines, and those that stand close together into phrases."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from solver.reading.cells.formats import currency_of
from solver.reading.cells.sheet import Box
from solver.reading.documents.pdf.extraction import Page, Rule, Word
from solver.reading.wording.figures import currency_in, is_number, rough
from solver.reading.wording.headings import is_total

_PAGE_NUMBER = re.compile(
    r"\b(page|seite|p[aá]gina|p[aá]g|strona|stranica|trang|folha|hoja|sheet)\W{0,3}\d+"
    r"(\s*(of|von|de|di|sur|z|od|/)\s*\d+)?",
    re.IGNORECASE,
)
_CARRIED = re.compile(
    r"\b((carried|brought) (forward|over)|[uü]bertrag|suma (y sigue|anterior)|[aà] reporter"
    r"|a transportar|riporto|z przeniesienia)\b",
    re.IGNORECASE,
)
_LEADER = re.compile(r"[._…=*]{4,}|-{4,}")
_CENTS = re.compile(r"\d[.,]\d\d")
_MARGIN = 0.12
"""The share of a page's height, at its top and its foot, in which running titles stand."""


@dataclass(eq=False)
class Phrase:
    words: list[Word]
    page: int

    def __post_init__(self) -> None:
        self.text = " ".join(word.text for word in self.words)
        self.left, self.right = self.words[0].left, self.words[-1].right
        self.is_figure = is_number(self.text)

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    @property
    def is_money(self) -> bool:
        return self.is_figure and bool(_CENTS.search(self.text) or currency_in(self.text))

    @property
    def box(self) -> Box:
        top, bottom = min(w.top for w in self.words), max(w.bottom for w in self.words)
        return Box(self.page, self.left, top, self.right, bottom)


@dataclass(eq=False)
class Line:
    page: Page
    phrases: list[Phrase]
    top: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @cached_property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @cached_property
    def is_bold(self) -> bool:
        return all(word.bold for phrase in self.phrases for word in phrase.words)

    @cached_property
    def is_total(self) -> bool:
        """Whether it only labels sums. An item may well be called "Total station"."""
        words = [phrase.text for phrase in self.phrases if not phrase.is_figure]
        if not words or not is_total(words[0], loosely=True):
            return any(map(is_total, words[:2])) and not self.phrases[0].is_figure
        return is_total(words[0]) or (len(words) == 1 and not self.phrases[0].is_figure)

    @cached_property
    def is_entry(self) -> bool:
        """Whether it could be a row of a table, with figures of its own."""
        labels = any(phrase.text.endswith(":") for phrase in self.phrases)
        figures = any(phrase.is_figure for phrase in self.phrases[1:])
        return figures and not labels and not self.is_total

    @cached_property
    def multiplies(self) -> bool:
        """Whether one of its figures is the product of two before it, as a line total is."""
        texts = [word.text for phrase in self.phrases for word in phrase.words][-12:]
        for mark in ".,":
            figures = [number for text in texts if (number := rough(text, mark)) and number != 1]
            if any(abs(a * b - c) < 0.011 for a, b, c in combinations(figures, 3)):
                return True
        return False

    def gap_to(self, below: "Line") -> float:
        """The white between two lines, in heights of a line."""
        return (below.top - self.bottom) / max(min(self.height, below.height), 1)

    def is_ruled_from(self, below: "Line", at: float) -> bool:
        rules = self.page.across
        first, last = (bisect_left(rules, (line.middle,)) for line in (self, below))
        return any(rule.start <= at <= rule.end for rule in rules[first:last])

    @cached_property
    def walls(self) -> list[float]:
        """Where upright rules cross it."""
        return _walls(self.page.down, self.middle)


def _walls(rules: list[Rule], level: float) -> list[float]:
    return [rule.at for rule in rules if rule.start <= level <= rule.end]


def lines_of(page: Page) -> list[Line]:
    groups: list[list[Word]] = []
    for word in sorted(filter(None, map(_cleaned, page.words)), key=_level):
        first = groups[-1][0] if groups else None
        if first and _level(word) - _level(first) < 0.4 * min(_height(word), _height(first)):
            groups[-1].append(word)
        else:
            groups.append([word])
    lines = []
    for words in groups:
        usual = sorted(words, key=_height)[len(words) // 2]
        phrases = _phrases(sorted(words, key=lambda w: w.left), _walls(page.down, _level(usual)))
        lines.append(Line(page, [Phrase(p, page.number) for p in phrases], usual.top, usual.bottom))
    return lines


def _cleaned(word: Word) -> Word | None:
    """Without the dots that lead the eye to a price, and with ligatures as plain letters."""
    text = re.sub("[ﬀ-ﬆ]", lambda found: unicodedata.normalize("NFKC", found[0]), word.text)
    text = _LEADER.sub("", text.replace("\xad", "-"))
    text = "".join(letter for letter in text if letter.isprintable())
    return word._replace(text=unicodedata.normalize("NFC", text)) if text else None


def _level(word: Word) -> float:
    return (word.top + word.bottom) / 2


def _height(word: Word) -> float:
    return word.bottom - word.top


def _phrases(words: list[Word], walls: list[float]) -> list[list[Word]]:
    phrases = [[words[0]]]
    for word, following in zip(words[1:], [*words[2:], None], strict=False):
        phrase, last = phrases[-1], phrases[-1][-1]
        is_walled = bisect_right(walls, word.left + 1) > bisect_left(walls, last.right - 1)
        if not is_walled and _goes_on(phrase, word, following):
            phrase.append(word)
        else:
            phrases.append([word])
    return phrases


def _goes_on(phrase: list[Word], word: Word, following: Word | None) -> bool:
    last = phrase[-1]
    gap = word.left - last.right
    if len(phrase) == 1 and currency_of(last.text) and is_number(word.text):
        # Accountants set the sign at the left of the cell, and the figure at its right.
        return not last.text.isalpha() or gap < 2 * _height(word)
    if not -2 * last.space < gap < 1.6 * max(last.space, word.space):
        return False
    text = " ".join(one.text for one in phrase)
    if not is_number(text):
        return True
    if word.text == "$" and following and is_number(following.text):
        return False
    if is_number(word.text):
        return is_number(f"{text} {word.text}")
    return True


def without_furniture(pages: list[list[Line]]) -> list[list[Line]]:
    """Without page numbers and sums carried over. A running footer stays on the last page only."""
    kept = [[line for line in map(_unnumbered, lines) if line] for lines in pages]
    footers: dict[tuple[str, int], list[Line]] = defaultdict(list)
    for line in (line for lines in kept for line in lines[-6:]):
        if line.top > (1 - _MARGIN) * line.page.height and not _CENTS.search(_undated(line.text)):
            footers[line.text, round(line.top / 4)].append(line)
    repeats = {
        line
        for lines in footers.values()
        for line in lines[:-1]
        if 2 * len(lines) > len(pages) and not _is_in_table(line, kept)
    }
    return [[line for line in lines if line not in repeats] for lines in kept]


def _is_in_table(line: Line, pages: list[list[Line]]) -> bool:
    """The end of a wrapped description repeats too, where further bidders fill further pages."""
    lines = next(lines for lines in pages if lines and lines[0].page is line.page)
    index = lines.index(line)
    return index > 0 and lines[index - 1].is_entry and lines[index - 1].gap_to(line) < 0.6


def _undated(text: str) -> str:
    return re.sub(r"\d+\.\d+\.\d+", "", text)


def _unnumbered(line: Line) -> Line | None:
    if _CARRIED.search(line.text) and sum(not p.is_figure for p in line.phrases) == 1:
        return None
    if _PAGE_NUMBER.fullmatch(line.text):
        return None
    share = line.middle / line.page.height
    if _MARGIN < share < 1 - _MARGIN:
        return line
    if re.fullmatch(rf"\W*{line.page.number}(\s*(/|of|de|von)\s*\d+)?\W*", line.text):
        return None
    phrases = [p for p in (_without_page_number(one) for one in line.phrases) if p]
    return Line(line.page, phrases, line.top, line.bottom) if phrases else None


def _without_page_number(phrase: Phrase) -> Phrase | None:
    found = _PAGE_NUMBER.search(phrase.text)
    if not found or found.end() < len(phrase.text):
        return phrase
    words = phrase.words[: phrase.text.count(" ", 0, found.start())]
    return Phrase(words, phrase.page) if words else None
