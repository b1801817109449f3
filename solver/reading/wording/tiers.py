"""Quantity tiers in any form: "1-99", "100+", "ab 500", ">= 1,000", "up to 50", "500以上"."""

import re
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from solver.reading.wording.figures import is_ambiguous, is_number, rough
from solver.reading.wording.pack_words import unit_named
from solver.reading.wording.spelling import LETTER, NUMBER, any_of, unaccented, values_of

_FROM = any_of(
    ">=, ≥, from, min, minimum, at least, ab, mind, mindestens, à partir de, dès, desde, "
    "a partir de, da, a partire da, od, từ, vanaf, от, 满"
)
_ABOVE = any_of(
    ">, over, above, more than, über, mehr als, plus de, au delà de, más de, mais de, acima de, "
    "oltre, più di, powyżej, ponad, preko, iznad, više od, trên, свыше, более, 超过, 大于"
)
_UP_TO = any_of(
    "<=, ≤, up to, upto, max, maximum, bis, bis zu, jusqu à, hasta, até, fino a, do, đến, tot, до"
)
_BELOW = any_of(
    "<, under, below, less than, unter, weniger als, moins de, menos de, abaixo de, meno di, "
    "poniżej, ispod, manje od, dưới, менее, 小于, 少于"
)
_AND_MORE = any_of(
    "+, or more, and more, and up, & up, and over, and above, or above, plus, und mehr, oder mehr, "
    "et plus, ou plus, o más, y más, en adelante, ou mais, e oltre, o più, i więcej, i više, "
    "trở lên, и более, 以上, 起, 이상"
)
_OR_LESS = any_of("or less, or fewer, and under, o menos, ou menos, trở xuống, 以下, 以内, 이하")
_TO = any_of("-, ~, ..., .., to, bis, à, al, até, hasta, do, đến, tot, до, 至, 到")
_QUANTITY = re.compile(rf"(?<![\d.,])(?<!{LETTER})({NUMBER})(k(?!{LETTER}))?")
_BETWEEN_TIERS = re.compile(r"\s*[;|\n]\s*|, | / ")
_YEARS = range(1990, 2100)


class Tier(NamedTuple):
    start: float
    """The least quantity to which it applies; 0 for "up to 99"."""
    end: float | None
    unit: str = ""
    rest: str = ""
    """The other words, such as "price", in small letters and without accents."""


@lru_cache(maxsize=16_384)
def read_tier(text: str, mark: str | None = None) -> Tier | None:
    """The tier that a heading or a cell states. A number by itself states none."""
    plain = unaccented(text[:100])
    found = list(_QUANTITY.finditer(plain))
    values = [values_of(quantity[1], mark) for quantity in found]
    if len(found) not in (1, 2) or not all(values) or "%" in plain:
        return None
    numbers = [v[-1] * (1000 if q[2] else 1) for v, q in zip(values, found, strict=True)]
    before = plain[: found[0].start()].strip()
    unit, after = _unit_first(plain[found[-1].end() :])
    if len(found) == 2:
        low, high = numbers
        between = _unit_first(plain[found[0].end() : found[1].start()])[1]
        are_years = low in _YEARS and high - low < 10
        if not _TO.fullmatch(between) or low >= high or are_years:
            return None
        return Tier(low, high, unit, _rest(_FROM.sub("", before), after))
    [number] = numbers
    step = 1 if number.is_integer() else 0
    for words, start, end in (
        (_ABOVE, number + step, None),
        (_BELOW, 0, number - step),
        (_FROM, number, None),
        (_UP_TO, 0, number),
    ):
        for word in words.finditer(before):
            if word.end() >= len(before.rstrip(".: ")):
                return Tier(start, end, unit, _rest(before[: word.start()], after))
    for words, start, end in ((_AND_MORE, number, None), (_OR_LESS, 0, number)):
        if suffix := words.match(after):
            later_unit, after = _unit_first(after[suffix.end() :])
            return Tier(start, end, unit or later_unit, _rest(before, after))
    return None


def read_priced_tiers(text: str, mark: str | None = None) -> list[tuple[float, float]]:
    """Each start and price of a cell like "1-99: 5.50; 100+: 4.70"; nothing unless all is clear."""
    parts = [_priced_tier(part.strip(), mark) for part in _BETWEEN_TIERS.split(text[:500].strip())]
    tiers = sorted(tier for tier in parts if tier)
    falls = all(a[0] < b[0] and a[1] >= b[1] for a, b in pairwise(tiers))
    return tiers if len(tiers) == len(parts) > 1 and falls else []


def _priced_tier(text: str, mark: str | None) -> tuple[float, float] | None:
    """The price may come last or first. A bare price is that of the smallest quantity."""
    ways = [(text, "")]
    for gap in re.finditer(r"\s*[:=@(]\s*|\s+", text):
        before, after = text[: gap.start()], text[gap.end() :].rstrip(")")
        ways += [(after, before), (before, after)]
    found = set()
    for price, words in ways:
        tier = read_tier(words, mark) if words else Tier(0, None)
        if tier and not tier.rest and is_number(price) and (mark or not is_ambiguous(price)):
            found.add((tier.start, rough(price, mark) or 0))
    return found.pop() if len(found) == 1 else None


def _unit_first(text: str) -> tuple[str, str]:
    """The unit with which a text begins, if any, and what follows it."""
    text = text.strip()
    word = re.match(rf"{LETTER}+[23]?|\w", text)
    if word and unit_named(word[0]) and not _TO.fullmatch(word[0]):
        return word[0], text[word.end() :].lstrip(". ")
    return "", text


def _rest(before: str, after: str) -> str:
    return " ".join(re.sub(r"[()\[\]:.]", " ", f"{before} {after}").split())
