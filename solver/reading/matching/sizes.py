"""The sizes in a name, which tell apart things that are otherwise alike: A4 and A3, 5 l, 10 l."""

import re
from collections import defaultdict
from functools import lru_cache

from solver.reading.wording.pack_words import MEASURED, unit_named
from solver.reading.wording.spelling import LETTER, unaccented, values_of

Sizes = dict[str, frozenset[str]]
"""For each kind of size, such as "volume" or the "a" of A4, the values that a name gives."""

BARE = ""
"""The kind of a number without a unit."""
_FIGURE = re.compile(
    rf"(?:(?<![^\W_])(?P<series>[a-wyz][a-z]?))?(?P<digits>\d+(?:[.,]\d+)*(?:/\d\d?(?!\d))?)"
    r" ?(?P<unit>[mм][23](?!\d)|%|\"|公斤|千克|毫[克升]|[克升米]|"
    rf"{LETTER}+?(?=x\d)|{LETTER}*)"
)
_SIDES = re.compile(r"(\d+(?:[.,]\d+)?) ?[x×*х] ?(\d+(?:[.,]\d+)?)(?![\d.,]) ?([^\W\d]*)")
_RATINGS = frozenset(
    ("%", "w", "kw", "v", "kv", "ah", "mah", "gb", "tb", "gsm", "hp", "bar", "ply", "вт", "квт")
)
_GARMENTS = {
    word: size
    for size, words in {
        "xs": "xs",
        "s": "s small klein petit pequeno piccolo maly",
        "m": "m medium med mittel moyen mediano medio sredni",
        "l": "l large lge gross grand grande duzy",
        "xl": "xl",
        "xxl": "xxl 2xl",
    }.items()
    for word in words.split()
}
_LONE_WORD = re.compile(r"(?<![^\s,(])(?<!\d )2?[a-z]+(?![^\s,)])")
_LONGEST_SIZE = 4
"""More digits than this, without a unit, are a code."""


@lru_cache(maxsize=65_536)
def sizes_in(name: str) -> Sizes:
    text = unaccented(name)
    found: defaultdict[str, set[str]] = defaultdict(set)
    for figure in _FIGURE.finditer(text):
        digits, word = figure["digits"], figure["unit"].replace('"', "inch")
        values = values_of(digits)
        number = f"{values[0]:g}" if values else digits
        unit = unit_named(word) if word else None
        if figure["series"]:
            found[f"series {figure['series']}"].add(number)
        elif unit and unit.dimension in MEASURED and values:
            amount = values[-1] if unit.size < 1 else values[0]
            found[unit.dimension].add(f"{amount * unit.size:.3g}")
        elif word in _RATINGS:
            found[word].add(number)
        if len(digits) <= _LONGEST_SIZE or not digits.isdigit():
            found[BARE].add(number)
    for first, second, word in _SIDES.findall(text):
        unit = unit_named(word) if word else None
        # With any other unit it is a pack, as in 6 x 2 kg. Lengths in two units may be one size.
        if not unit or unit.dimension == "length":
            sides = sorted(side.replace(",", ".") for side in (first, second))
            found[f"sides {word if unit else ''}"].add(" x ".join(sides))
    for word in _LONE_WORD.findall(text):
        if word in _GARMENTS:
            found["garment"].add(_GARMENTS[word])
    return {kind: frozenset(values) for kind, values in found.items()}


def differing(one: Sizes, other: Sizes) -> set[str]:
    """The kinds in which each gives a size that the other lacks. Saying less is no difference."""
    kinds = one.keys() & other.keys()
    if kinds & MEASURED:
        # 0.5 l and 500 ml are one size in two numbers.
        for sizes in (one, other):
            if len(sizes.get(BARE, ())) <= sum(len(sizes[kind]) for kind in kinds & MEASURED):
                kinds.discard(BARE)
    return {kind for kind in kinds if one[kind] - other[kind] and other[kind] - one[kind]}
