"""Matches each vendor's lines one-to-one to the buyer's needs.

A pair's score is the likeness of its words, changed by what else is known: codes, sizes,
quantities, and the price against the rivals'. For each vendor the pairing with the greatest total
score is taken, twice: the first round finds the rivals' prices, which the second uses.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import median

import numpy as np

from solver.reading.matching.assignment import best_pairing
from solver.reading.matching.conversion import convert
from solver.reading.matching.likeness import Catalogue, is_negated, words_in
from solver.reading.matching.lines import Line, Match, Need
from solver.reading.matching.sizes import BARE, Sizes, differing, sizes_in
from solver.reading.wording.packs import read_pack
from solver.reading.wording.spelling import unaccented

Quotes = Mapping[str, Sequence[Line]]
"""Each vendor's lines."""
Fixed = Mapping[str, Mapping[int, int | None]]
"""For a vendor's line, by its place, the need that the buyer chose, or None to leave it out."""

CANDIDATES = 8
"""How many needs are weighed for one line."""
RUNNERS_UP = 4
LEAST_LIKENESS = 0.05
LEAST_SCORE = 0.25
"""Below this a line is left over, as a wrong match is worse than none."""
SURE_SCORE, SURE_LEAD = 0.45, 0.2
"""The least that a sure match scores, and leads every other use of its line or its need by."""
MOST_UNEXPLAINED = 0.15
"""If both names have more than this that the other lacks, they may be two kinds of one thing."""
CODE_BONUS, QUANTITY_BONUS, PRICE_BONUS = 1.0, 0.15, 0.1
SIZE_FACTOR = 0.2
"""What is left of a likeness if the sizes differ: too little for a match by words alone."""
NUMBER_FACTOR = 0.7
"""If only bare numbers differ, which may be codes, or the packs of what is bought by measure."""
UNIT_FACTOR = 0.9
"""If the pack cannot be converted to the item's unit."""
NEAR_PRICE, FAR_PRICE = 1.5, 2.5
"""As multiples of the rivals' price: a near one counts for a match, and a far one against."""
_SHORTEST_CODE = 4


@dataclass
class _Pair:
    """The evidence that one line is for one need."""

    score: float
    has_code: bool = False
    sizes_differ: bool = False
    unit_price: float | None = None
    price_ratio: float = 1
    """The unit price over the rivals', or its inverse, whichever is above 1."""
    has_near_price: bool = False


@dataclass
class _Quote:
    lines: Sequence[Line]
    settled: dict[int, int | None] = field(default_factory=dict)
    """Lines that the buyer placed, or that have a need's very name."""
    pairs: list[dict[int, _Pair]] = field(default_factory=list)
    chosen: dict[int, int] = field(default_factory=dict)

    def choose(self) -> None:
        taken = set(self.settled.values())
        gains = [
            {
                need: pair.score**2 - LEAST_SCORE**2
                for need, pair in pairs.items()
                if pair.score > LEAST_SCORE and need not in taken and place not in self.settled
            }
            for place, pairs in enumerate(self.pairs)
        ]
        # Squares keep one good match from being given up for two poor ones.
        self.chosen = best_pairing(gains)
        self.chosen |= {place: need for place, need in self.settled.items() if need is not None}


def match_to_needs(
    needs: Sequence[Need], quotes: Quotes, fixed: Fixed | None = None
) -> dict[str, list[Match]]:
    """A match for each line of each vendor, in the lines' order.

    Several lines go to one need only if the buyer fixed them so, or each has its very name.
    """
    matcher = _Matcher(needs, [line.words for lines in quotes.values() for line in lines])
    weighed = {
        vendor: matcher.weigh(lines, (fixed or {}).get(vendor, {}))
        for vendor, lines in quotes.items()
    }
    _weigh_prices(needs, weighed)
    return {vendor: matcher.judge(quote) for vendor, quote in weighed.items()}


def match_to_each_other(quotes: Quotes) -> tuple[list[Need], dict[str, list[Match]]]:
    """Needs made from the lines themselves, where the buyer has no list, and each line's match.

    The first vendor's lines begin the list, and each line that is left over joins it.
    """
    needs: list[Need] = []
    matches: dict[str, list[Match]] = {}
    for vendor, lines in quotes.items():
        matches[vendor] = match_to_needs(needs, {vendor: lines})[vendor]
        added: dict[str, int] = {}
        for place, (line, match) in enumerate(zip(lines, matches[vendor], strict=True)):
            if match.need is None:
                need = added.setdefault(_name_key(line.words), len(needs))
                if need == len(needs):
                    needs.append(Need(line.words, line.cites, line.pack, line.quantity, line.price))
                doubt = match.doubt if match.runners_up else ""
                matches[vendor][place] = Match(need, doubt, match.runners_up)
    return needs, matches


def _name_key(name: str) -> str:
    return unaccented(name) if name.isascii() else " ".join(name.casefold().split())


def _code_key(code: str) -> str:
    return "".join(filter(str.isalnum, unaccented(code))).lstrip("0")


def _is_distinctive(code: str) -> bool:
    """Whether two people would hardly both use it by chance, as they would 12 or 1001."""
    return len(code) >= _SHORTEST_CODE + code.isdigit() and not code.isalpha()


class _Matcher:
    def __init__(self, needs: Sequence[Need], every_line: Sequence[str]) -> None:
        self.needs = needs
        self.catalogue = Catalogue([need.name for need in needs], every_line)
        self.by_name: defaultdict[str, list[int]] = defaultdict(list)
        self.by_code: defaultdict[str, list[int]] = defaultdict(list)
        for place, need in enumerate(needs):
            if name := _name_key(need.name):
                self.by_name[name].append(place)
            if code := _code_key(need.code):
                self.by_code[code].append(place)

    def weigh(self, lines: Sequence[Line], fixed: Mapping[int, int | None]) -> _Quote:
        quote = _Quote(lines, pairs=[self._pairs(line) for line in lines])
        for place, line in enumerate(lines):
            named = self.by_name.get(_name_key(line.words), [])
            coded = self._coded(line)
            if len(named) > 1:
                named = [need for need in named if need in coded]
            if len(named) == 1 and (not coded or named[0] in coded):
                quote.settled[place] = named[0]
        quote.settled |= fixed
        quote.choose()
        return quote

    def _coded(self, line: Line) -> list[int]:
        """The needs whose code the line cites, has as its own, or has among its words."""
        mentioned = map(_code_key, (line.code, *line.words.split())) if self.by_code else ()
        codes = [_code_key(line.cites), *filter(_is_distinctive, mentioned)]
        return next((self.by_code[code] for code in codes if code in self.by_code), [])

    def _pairs(self, line: Line) -> dict[int, _Pair]:
        likeness = self.catalogue.likeness(line.words)
        likely = np.flatnonzero(likeness >= max(LEAST_LIKENESS, likeness.max(initial=0) / 2))
        likeliest = likely[np.argsort(-likeness[likely], kind="stable")[:CANDIDATES]].tolist()
        coded = self._coded(line)
        return {
            need: self._pair(line, self.needs[need], float(likeness[need]), need in coded)
            for need in (*likeliest, *coded[:CANDIDATES])
        }

    def _pair(self, line: Line, need: Need, likeness: float, has_code: bool) -> _Pair:
        kinds = differing(_sizes_of(line), sizes_in(need.name))
        pair = _Pair(likeness, has_code, sizes_differ=bool(kinds))
        units = convert(line.pack, need.unit).units if line.pack and need.unit else 1
        if kinds:
            unit = read_pack(need.unit)
            bought_by = unit.size.dimension if unit and unit.size else BARE
            pair.score *= SIZE_FACTOR if kinds - {BARE, bought_by} else NUMBER_FACTOR
        if units is None:
            pair.score *= UNIT_FACTOR
        elif line.price and line.price > 0:
            pair.unit_price = line.price / units
        if has_code:
            pair.score += CODE_BONUS
        if line.quantity not in (None, 1) and line.quantity == need.quantity:
            pair.score += QUANTITY_BONUS
        return pair

    def judge(self, quote: _Quote) -> list[Match]:
        rivals: defaultdict[int, list[tuple[float, int]]] = defaultdict(list)
        for place, pairs in enumerate(quote.pairs):
            if place not in quote.settled:
                for candidate, pair in pairs.items():
                    rivals[candidate].append((pair.score, place))
        matches = []
        taken = set(quote.chosen.values())
        for place, pairs in enumerate(quote.pairs):
            need = quote.chosen.get(place)
            others = sorted(pairs.keys() - {need}, key=lambda other: (-pairs[other].score, other))
            if place in quote.settled:
                doubt = ""
            elif need is None:
                doubt = self._doubt_of_leaving(pairs, others, taken)
            else:
                other_lines = [score for score, rival in rivals[need] if rival != place]
                doubt = self._doubt(quote.lines[place], need, pairs, max(other_lines, default=0))
            matches.append(Match(need, doubt, tuple(others[:RUNNERS_UP])))
        return matches

    def _doubt_of_leaving(self, pairs: dict[int, _Pair], others: list[int], taken: set[int]) -> str:
        for need in others:
            if pairs[need].sizes_differ and need not in taken and need == others[0]:
                return f"it is not the size of “{self.needs[need].name}”"
            if pairs[need].score >= (LEAST_SCORE if need in taken else LEAST_SCORE / 2):
                return f"it may be for “{self.needs[need].name}”"
        # An aubergine is an eggplant: while a need has no line, words cannot rule it out.
        return "it is like none of the items" if len(taken) < len(self.needs) else ""

    def _doubt(self, line: Line, need: int, pairs: dict[int, _Pair], other_line: float) -> str:
        pair, name = pairs[need], self.needs[need].name
        if pair.sizes_differ:
            return "the sizes differ"
        for other, other_pair in pairs.items():
            is_better_worded = (
                pair.has_code and other_pair.score > pair.score - CODE_BONUS + SURE_SCORE
            )
            if other != need and (other_pair.score > pair.score - SURE_LEAD or is_better_worded):
                return f"it is also like “{self.needs[other].name}”"
        if other_line > pair.score - SURE_LEAD:
            return "another of this vendor's lines is like it too"
        if pair.price_ratio > FAR_PRICE:
            return "the price is far from the others'"
        if pair.has_code:
            return ""
        if is_negated(name, line.words):
            return "one may be the opposite of the other"
        if pair.score < SURE_SCORE:
            return "few words are alike"
        lacking = self.catalogue.unexplained(name, line.words)
        added = self.catalogue.unexplained(line.words, name)
        if min(lacking.share, added.share) > MOST_UNEXPLAINED:
            return f"it says “{added.word}”, not “{lacking.word}”"
        if len(words_in(name)) == 1 and added.share > MOST_UNEXPLAINED and not pair.has_near_price:
            # One word is in many things: apple juice is no apple.
            return f"it also says “{added.word}”"
        return ""


def _sizes_of(line: Line) -> Sizes:
    """With the pack's, so that "Bleach" in packs of 5 l is not for "Bleach 10 l"."""
    pack = read_pack(line.pack) if line.pack else None
    if not (pack and pack.size and pack.is_multiple):
        return sizes_in(line.words)
    return {pack.size.dimension: frozenset([f"{pack.size.number:.3g}"])} | sizes_in(line.words)


def _weigh_prices(needs: Sequence[Need], quotes: Mapping[str, _Quote]) -> None:
    """Count each pair's price against those of the other vendors' matches, and choose again."""
    prices: list[dict[str | None, float]] = [{None: n.price} if n.price else {} for n in needs]
    for vendor, quote in quotes.items():
        for place, need in quote.chosen.items():
            pair = quote.pairs[place].get(need)
            if pair and pair.unit_price and pair.score >= SURE_SCORE:
                prices[need][vendor] = pair.unit_price
    for vendor, quote in quotes.items():
        usual = [
            median([price for who, price in known.items() if who != vendor] or [0])
            for known in prices
        ]
        for pairs in quote.pairs:
            for need, pair in pairs.items():
                if pair.unit_price and usual[need] > 0:
                    distance = abs(math.log(pair.unit_price / usual[need]))
                    pair.price_ratio = math.exp(distance)
                    if pair.price_ratio <= NEAR_PRICE:
                        pair.has_near_price = True
                        pair.score += PRICE_BONUS * (1 - distance / math.log(NEAR_PRICE))
                    elif pair.price_ratio > FAR_PRICE:
                        pair.score -= PRICE_BONUS
        quote.choose()
