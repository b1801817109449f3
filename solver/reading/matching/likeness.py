"""How alike two names are, by their words and letter trigrams, each weighted by its rarity.

A name is a vector with an entry for each word and each trigram, whose weight is
log(1 + names / names that have it). The likeness of two names is the cosine of their vectors.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.reading.matching.sizes import sizes_in
from solver.reading.wording.pack_words import MEASURED
from solver.reading.wording.spelling import LETTER, UNSPACED, unaccented

LONGEST_NAME = 400
WORD_WEIGHT = 1.5
"""Of a whole word, against one trigram."""
SHORTENED_WEIGHT = 0.7
"""Of a word that may be short for another, against the word itself."""
_MOST_EXPANSIONS = 6
_WORD = re.compile(rf"\d+(?:[.,]\d+)*|[{UNSPACED}]+|{LETTER}+")
_UNSPACED = re.compile(f"[{UNSPACED}]")
_VOWELS = frozenset("aeiouаеиоуыэюя")
_NEGATIONS = (
    *("un", "non", "semi", "de", "no", "not", "without", "ohne", "halb", "sans", "demi", "sin"),
    *("sem", "senza", "bez", "nie", "ne", "khong", "без", "не"),
)
_LONE_NEGATIONS = frozenset(_NEGATIONS) - {"un", "de", "no"}
_JOINING = frozenset(
    (
        "the",
        "of",
        "in",
        "for",
        "and",
        "with",
        "mit",
        "fur",
        "und",
        "de",
        "pour",
        "avec",
        "con",
        "di",
    )
)


class Unexplained(NamedTuple):
    share: float
    """Of the name's words, by their rarity."""
    word: str
    """The rarest of them, as it is written."""


@lru_cache(maxsize=65_536)
def words_in(name: str) -> tuple[str, ...]:
    """In a script without spaces, each pair of neighbouring characters counts as a word."""
    words: list[str] = []
    for word in _WORD.findall(unaccented(name[:LONGEST_NAME]).replace("'", "")):
        if word[0].isdigit():
            words.append(re.sub(r"\.0$", "", word.replace(",", ".")))
        elif _UNSPACED.match(word):
            words += [word[at : at + 2] for at in range(max(1, len(word) - 1))]
        else:
            words.append(word)
    # Each measure is also a word in one unit, so that 500 ml is like 0.5 l.
    sizes = sizes_in(name)
    words += [f"{size} {kind}" for kind in sorted(sizes.keys() & MEASURED) for size in sizes[kind]]
    return tuple(words)


@lru_cache(maxsize=65_536)
def _pieces(word: str) -> tuple[str, ...]:
    """A word's trigrams. A Han character means something by itself; a digit does not."""
    if word[0].isdigit():
        return ()
    if _UNSPACED.match(word):
        return tuple(letter for letter in word if letter >= "\u3400")
    padded = f" {word} "
    return tuple(padded[at : at + 3] for at in range(len(word)))


def _whole(word: str) -> str:
    return f"<{word}>"


def _features(words: Iterable[str]) -> set[str]:
    return {feature for word in words for feature in (_whole(word), *_pieces(word))}


def is_short_for(short: str, word: str) -> bool:
    """Whether it is the word's beginning, or the word without its vowels: "toms", "grtd"."""
    if short[0] != word[0] or not 2 <= len(short) < len(word) or not short.isalpha():
        return False
    if word.startswith(short) or (len(short) > 3 and word.startswith(short.removesuffix("s"))):
        return True
    letters = iter(word)
    keeps_vowels = sum(letter in _VOWELS for letter in short[1:-1]) > (len(short) > 4)
    return not keeps_vowels and all(letter in letters for letter in short)


def _is_variant(one: str, other: str) -> bool:
    """Whether two words differ by an abbreviation, an ending or one letter."""
    short, long = sorted((one, other), key=len)
    if is_short_for(short, long):
        return True
    if len(short) < 5 or len(long) - len(short) > 2:
        return False
    is_one_left_out = any(long[:at] + long[at + 1 :] == short for at in range(len(long)))
    return is_one_left_out or long.startswith(short[:-1])


class Catalogue:
    """The buyer's names, ready to be compared with any line."""

    def __init__(self, names: Sequence[str], lines: Iterable[str]) -> None:
        """The `lines` count towards rarity too: a word in every line says nothing."""
        self.size = len(names)
        every = {*names, *lines}
        counts = Counter(feature for name in every for feature in _features(words_in(name)))
        self._rarity = {
            feature: math.log(1 + len(every) / count) * (WORD_WEIGHT if feature[0] == "<" else 1)
            for feature, count in counts.items()
        }
        self._by_initial: defaultdict[str, list[str]] = defaultdict(list)
        for word in sorted({word for name in names for word in words_in(name)}):
            if word.isalpha() and not _UNSPACED.match(word):
                self._by_initial[word[0]].append(word)
        self._variants: dict[str, tuple[str, ...]] = {}
        holders: defaultdict[str, list[tuple[int, float]]] = defaultdict(list)
        for place, name in enumerate(names):
            vector = {feature: self._rarity[feature] for feature in _features(words_in(name))}
            length = math.hypot(*vector.values())
            for feature, weight in vector.items():
                holders[feature].append((place, weight / length))
        self._holders = {
            feature: (np.array([place for place, _ in held]), np.array([w for _, w in held]))
            for feature, held in holders.items()
        }

    def likeness(self, line: str) -> NDArray[np.float64]:
        """The line's likeness to each name, from 0 to 1."""
        words = words_in(line)
        vector = {feature: self._rarity[feature] for feature in sorted(_features(words))}
        length = math.hypot(*vector.values())
        for word in words:
            variants = () if _whole(word) in self._holders else self.variants(word)
            for feature in sorted(_features(variants)):
                vector.setdefault(feature, self._rarity[feature] * SHORTENED_WEIGHT)
        shared = [(*self._holders[f], weight) for f, weight in vector.items() if f in self._holders]
        if not shared:
            return np.zeros(self.size)
        places = np.concatenate([places for places, _, _ in shared])
        products = np.concatenate([weights * weight for _, weights, weight in shared])
        return np.minimum(np.bincount(places, products, self.size) / length, 1.0)

    def variants(self, word: str) -> tuple[str, ...]:
        """The buyer's words that this may be another spelling of."""
        if word not in self._variants:
            found = [other for other in self._by_initial[word[0]] if _is_variant(word, other)]
            found.sort(key=lambda other: abs(len(other) - len(word)))
            self._variants[word] = tuple(found[:_MOST_EXPANSIONS])
        return self._variants[word]

    def unexplained(self, name: str, other: str) -> Unexplained:
        """The words of a name of which the other name has no trace."""
        others = words_in(other)

        def has_trace(word: str) -> bool:
            if word in others or _is_compounded(word, others):
                return True
            return any(word[0] == one[0] and _is_variant(word, one) for one in others)

        weights = {word: self._rarity[_whole(word)] for word in words_in(name)}
        missing = [word for word in weights if word not in _JOINING and not has_trace(word)]
        if not missing:
            return Unexplained(0, "")
        rarest = max(missing, key=lambda word: (word.isalpha(), weights[word]))
        written = (word for word in re.split(r"[\s,;()]+", name) if rarest in words_in(word))
        share = sum(weights[word] for word in missing) / sum(weights.values())
        return Unexplained(share, next(written, rarest))


def _is_compounded(word: str, others: Sequence[str]) -> bool:
    """Whether it is in a compound of the other name, or is one: "sweet corn", "Kopierpapier"."""
    if len(word) <= 3 or not word.isalpha():
        return False
    covered = sum(len(other) for other in others if len(other) > 2 and other in word)
    return word in "".join(others) or covered >= len(word) - 1


def is_negated(name: str, other: str) -> bool:
    """Whether one denies what the other says: "unsalted" or "semi-salted" for "salted"."""
    words, others = words_in(name), words_in(other)
    for own, rest in ((words, others), (others, words)):
        for word, following in zip(own, (*own[1:], ""), strict=False):
            if word in rest:
                continue
            if word in _LONE_NEGATIONS and following in rest:
                return True
            if any(word.startswith(no) and word[len(no) :] in rest for no in _NEGATIONS):
                return True
    return False
