"""Units of quantity: their spellings, and how they convert."""

import re
from functools import lru_cache
from typing import NamedTuple

from solver.text.names import folded


class Unit(NamedTuple):
    dimension: str
    size: float = 1


PIECE, LUMP = Unit("pieces"), Unit("lump sum")
_SPELLINGS = {
    PIECE: "each ea pc pcs piece pieces unit units no nos nr stk st stück stuck u un und unid ud "
    "uds unidad unidade unité pièce pza pieza pz pezzi szt kom komad cái chiếc 个 個 只 件 台 шт "
    "ks kpl db adet",
    LUMP: "ls lsum lumpsum lump sum job psch pauschal pausch forfait ff ens global gl vb 项",
    Unit("mass", 0.001): "g gram grams",
    Unit("mass"): "kg kgs kilo kilos kilogram kilograms kilogramm 公斤 千克 кг",
    Unit("mass", 1000): "t to tonne tonnes tonnen mt metricton tona tonelada tấn 吨 т",
    Unit("mass", 0.45359237): "lb lbs pound pounds",
    # A ton is 907, 1,000 or 1,016 kg, so it is converted to nothing.
    Unit("tons"): "ton tons tn",
    Unit("length", 0.001): "mm",
    Unit("length", 0.01): "cm",
    Unit("length"): "m lm lfm metre metres meter meters mb 米 м",
    Unit("length", 1000): "km",
    Unit("length", 0.3048): "ft lf lft foot feet linft linearfoot linearfeet",
    Unit("area"): "m2 sqm qm",
    Unit("area", 0.09290304): "sf sft sqft",
    Unit("area", 0.83612736): "sy syd sys sqyd",
    Unit("area", 4046.8564224): "acre acres ac",
    Unit("volume"): "l ltr litre litres liter liters lít 升 л",
    Unit("volume", 100): "hl",
    Unit("volume", 1000): "m3 cbm cum",
    Unit("volume", 764.554857984): "cy cyd cys cuyd",
    Unit("gallons"): "gal gallon gallons",
    Unit("hours"): "h hr hrs hour hours std",
    Unit("days"): "day days",
    Unit("months"): "mo month months",
    **{Unit(word): f"{word} {word}s" for word in ("set", "roll", "pack", "pair", "bag", "pallet")},
    Unit("box"): "box boxes bx",
    Unit("case"): "case cases cs",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


@lru_cache(maxsize=4096)
def unit_of(text: str) -> Unit:
    """A spelling that is not known is a unit of its own."""
    bare = re.sub(r"[\s.]", "", folded(text))
    return _UNITS.get(bare, Unit(bare))


def is_unit(text: str) -> bool:
    return len(text) < 16 and unit_of(text) in _SPELLINGS


def how_many(small: str, large: str) -> float | None:
    """How many of the first unit make one of the second, if they measure the same thing."""
    one, other = unit_of(small), unit_of(large)
    return other.size / one.size if one.dimension == other.dimension else None
