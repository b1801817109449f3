"""One clause of a sentence, whose figures and words are used up as rules understand them."""

import re

from solver.reading.wording.mentions import Kind, Mention, blanked
from solver.reading.wording.terms import Sum

_REACH = 32
"""How many characters may stand between a word and the figure that it governs."""


class Clause:
    def __init__(self, text: str, start: int, mentions: list[Mention]) -> None:
        """`text` has its mentions blanked, and begins at `start` in the text that they are of."""
        self.text = "_" * start + text
        self.rest = self.text
        """The words that no rule has used."""
        self.unused = [m for m in mentions if start <= m.start < len(self.text)]

    def has(self, words: re.Pattern[str]) -> bool:
        return bool(words.search(self.rest))

    def use(self, *any_words: re.Pattern[str]) -> bool:
        """Use up these words, and say whether there were any."""
        before = self.rest
        for words in any_words:
            for found in words.finditer(self.rest):
                self.use_at(found)
        return self.rest != before

    def use_at(self, found: re.Match[str]) -> None:
        self.rest = blanked(self.rest, found.start(), found.end())

    def figures(self, *kinds: Kind) -> list[Mention]:
        return [mention for mention in self.unused if mention.kind in kinds]

    def take(self, *kinds: Kind, near: re.Pattern[str] | None = None) -> Mention | None:
        """Use up the first figure of these kinds, or the one nearest to the words `near`."""
        figures = self.figures(*kinds)
        if near:
            places = list(near.finditer(self.text))
            figures = [figure for figure in figures if _distance(figure, places) <= _REACH]
            figures.sort(key=lambda figure: _distance(figure, places))
        if not figures:
            return None
        self.unused.remove(figures[0])
        return figures[0]

    def take_sum(self, near: re.Pattern[str] | None = None) -> Sum | None:
        figure = self.take(Kind.MONEY, near=near) or self.take(Kind.NUMBER, near=near)
        return Sum(figure.value, figure.currency) if figure else None

    def take_threshold(self, words: re.Pattern[str]) -> Sum | None:
        """The sum that words such as "over" govern: the next one, or else the one just before."""
        for found in words.finditer(self.rest):
            sums = self.figures(Kind.MONEY, Kind.NUMBER)
            following = [m for m in sums if 0 <= m.start - found.end() <= _REACH]
            preceding = [m for m in sums if 0 <= found.start() - m.end <= 1]
            for figure in (following or preceding)[:1]:
                self.unused.remove(figure)
                self.use_at(found)
                return Sum(figure.value, figure.currency)
        return None


def _distance(figure: Mention, places: list[re.Match[str]]) -> float:
    """A figure after the words is a little nearer than one as far before them."""
    gaps = (
        figure.start - place.end()
        if figure.start >= place.end()
        else place.start() - figure.end + 0.5
        for place in places
    )
    return min(gaps, default=_REACH + 1)
