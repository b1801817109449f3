"""A small grammar for packs: "6 x 2.5kg", "case of 24", "15 dozen", "100 Stk/Karton".

A pack is read as parts, each a number, a unit or both. The counts multiply, and give what the
whole pack holds in each unit that it names: "5 reams x 500 sheets" is 5 reams and 2,500 sheets.
"""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from solver.reading.wording.pack_words import (
    FILLERS,
    MEASURED,
    MULTIPLES,
    NESTING,
    OUTERS,
    PER,
    TIMES,
    unit_named,
)
from solver.reading.wording.spelling import LETTER, NUMBER, unaccented, values_of
from solver.reading.wording.units import PIECE, Unit
from solver.text.numbers import figure

LONGEST = 300
_TOKEN = re.compile(
    rf"{NUMBER}|[mм][23](?!\d)|(?<=[gl])x(?= ?\d)|{LETTER}+?(?<=[gl])(?=x ?\d)|{LETTER}+"
    r"|公斤|千克|毫[克升]|[平立]方米|托盘|[\u30a0-\u30ff]+|[\uac00-\ud7af]+|[^\s.'’:-]"
)
_BREAKS = frozenset(",;()[]=")
_SMALL_LENGTH = 0.1


@dataclass(frozen=True)
class Amount:
    """What a whole pack holds, in one unit's dimension: kilograms, litres, metres or things."""

    number: float
    dimension: str
    doubt: str = ""


@dataclass(frozen=True)
class Pack:
    text: str
    amounts: tuple[Amount, ...]
    size: Amount | None = None
    """The measure of one thing in it: 0.5 litres in "24 x 500ml"."""
    is_multiple: bool = False
    """Whether it is ordered whole. "Per 1000" and "kg" only say what the price is for."""

    def holds(self, dimension: str) -> Amount | None:
        return next((amount for amount in self.amounts if amount.dimension == dimension), None)


@dataclass(frozen=True)
class _Part:
    number: float | None
    unit: Unit | None
    joint: str
    """What ties it to the part before: "times", "per", "break" or nothing."""
    start: int
    end: int
    doubt: str = ""

    @property
    def dimension(self) -> str:
        return self.unit.dimension if self.unit else ""

    @property
    def is_measure(self) -> bool:
        return self.dimension in MEASURED

    @property
    def is_count(self) -> bool:
        return self.number is not None and not self.is_measure


@lru_cache(maxsize=16_384)
def read_pack(text: str, mark: str | None = None) -> Pack | None:
    """The pack that the whole text is, or None. `mark` is the file's decimal mark, if known."""
    runs, unknown = _runs(_normal(text), mark)
    if unknown or len(runs) != 1 or len(text) > LONGEST:
        return None
    return _pack(text.strip(), runs[0])


@lru_cache(maxsize=16_384)
def pack_in(description: str, mark: str | None = None) -> Pack | None:
    """The pack or size that a description mentions. Of several, the one that says most."""
    text = _normal(description)
    runs = [_without_strays(run) for run in _runs(text, mark)[0]]
    packs = [_pack(text[run[0].start : run[-1].end], run) for run in runs if _is_stated(run)]
    return max(filter(None, reversed(packs)), key=lambda pack: len(pack.amounts), default=None)


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:LONGEST].replace("½", "0.5")).lower()


def _runs(text: str, mark: str | None) -> tuple[list[list[_Part]], bool]:
    """The stretches of text that are made of parts, and whether there are other words too."""
    runs: list[list[_Part]] = [[]]
    joint, unknown, in_code = "", False, -1
    tokens = list(_TOKEN.finditer(text))
    while tokens:
        token = tokens.pop(0)
        word, run = token[0], runs[-1]
        if tokens and word.isalpha() and tokens[0][0].isalpha() and unit_named(word + tokens[0][0]):
            word += (second := tokens.pop(0))[0]
            end = second.end()
        else:
            end = token.end()
        plain = unaccented(word)
        is_open = bool(run) and not joint and run[-1].unit is None
        before_number = bool(tokens) and tokens[0][0][0].isdigit()
        if word[0].isdigit() and token.start() != in_code and (values := values_of(word, mark)):
            unit = unit_named(tokens[0][0]) if tokens else None
            number, doubt = _number(word, values, unit)
            run.append(_Part(number, None, joint, token.start(), end, doubt))
        elif plain in MULTIPLES and is_open:
            run[-1] = replace(run[-1], number=(run[-1].number or 1) * MULTIPLES[plain], end=end)
        elif plain in MULTIPLES:
            run.append(_Part(MULTIPLES[plain], None, joint, token.start(), end))
        elif (unit := unit_named(word)) and is_open:
            run[-1] = replace(run[-1], unit=unit, end=end)
        elif unit and not (before_number and (unit.dimension in MEASURED or plain in PER)):
            run.append(_Part(None, unit, joint, token.start(), end))
        elif plain in PER or word in _BREAKS or (plain in TIMES and (run or plain == "x")):
            joint = "per" if plain in PER else "break" if word in _BREAKS else "times"
            continue
        elif plain in FILLERS and not (before_number and tokens[0].start() == end):
            continue
        else:
            # The digits of a code, as in A4 or M10, are not a count.
            unknown, in_code = True, end if word.isalpha() and word.isascii() else -1
            runs.append([])
        joint = ""
    return [run for run in runs if run], unknown


def _number(digits: str, values: list[float], unit: Unit | None) -> tuple[float, str]:
    """Of 1,500 things or grams there are 1500; 1,500 kg may be 1.5."""
    if len(values) == 1 or not unit or unit.dimension not in MEASURED or unit.size < 1:
        return values[-1], ""
    small, large = values
    likelier = large if small.is_integer() or unit.dimension == "length" else small
    return likelier, f"“{digits}” may be {figure(small)} or {figure(large)}"


def _without_strays(run: list[_Part]) -> list[_Part]:
    """In "Class 1 10kg" and "Grade 2, box of 50" the first number belongs to the name."""
    while len(run) > 1 and run[0].unit is None and run[1].joint in ("", "break"):
        run = run[1:]
    return run


def _is_stated(run: list[_Part]) -> bool:
    """Whether parts among other words are a pack, and not a model's number or dimensions."""
    units = [part.unit for part in run if part.unit]
    if any(unit.dimension == "length" and unit.size < _SMALL_LENGTH for unit in units):
        return False
    if any(part.is_measure and part.number is None for part in run):
        return False
    return bool(units) and any(part.number is not None for part in run)


def _pack(text: str, parts: list[_Part]) -> Pack | None:
    if any(part.number == 0 for part in parts):
        return None
    halves = _restated(parts)
    if halves:
        return _merged(text, *(_pack(text, half) for half in halves))
    counts = [part for part in parts if part.is_count]
    measures = [part for part in parts if part.is_measure]
    things = math.prod(part.number or 1 for part in counts)
    size = _size(measures)
    if (measures and not size) or not float(things).is_integer():
        return None
    amounts = [_named_count(part, counts) for part in counts if part.unit not in (None, PIECE)]
    amounts += [
        Amount(things if _is_counted(part, counts) else 1, part.dimension)
        for part in parts
        if part.number is None and not part.is_measure and not (counts and part.unit == PIECE)
    ]
    if any(part.unit in (None, PIECE) for part in counts):
        is_sized = bool(size and size.dimension == "length")
        doubt = f"“{text}” may be a size, not a number of things" if is_sized else ""
        if any(part.joint == "break" for part in counts[1:]):
            doubt = f"“{text}” names more than one pack"
        amounts.append(Amount(things, PIECE.dimension, doubt))
    if size:
        doubt = size.doubt or _doubt_of_product(text, parts, counts, measures[0])
        amounts.append(Amount(things * size.number, size.dimension, doubt))
    is_basis = parts[0].joint == "per" and all(part.dimension not in OUTERS for part in parts)
    has_number = any(part.number is not None for part in parts)
    return Pack(text, tuple(amounts), size, is_multiple=has_number and not is_basis)


def _is_counted(named: _Part, counts: list[_Part]) -> bool:
    """In "24 x 330 ml can" there are 24 cans, and in "100/can" there is one."""
    follows = bool(counts) and named.start > counts[-1].start and counts[-1].unit is None
    return follows and not named.joint and named.dimension not in OUTERS


def _restated(parts: list[_Part]) -> tuple[list[_Part], list[_Part]] | None:
    """The two halves of "10 kg (4 x 2.5 kg)", which say the same thing twice."""

    def kinds(half: list[_Part]) -> set[str]:
        return {part.dimension or PIECE.dimension for part in half if part.number is not None}

    for at, part in enumerate(parts):
        if at and part.joint == "break" and kinds(parts[:at]) & kinds(parts[at:]):
            return parts[:at], parts[at:]
    return None


def _merged(text: str, first: Pack | None, second: Pack | None) -> Pack | None:
    if not (first and second):
        return None
    amounts = {amount.dimension: amount for amount in second.amounts}
    for amount in first.amounts:
        other = amounts.get(amount.dimension, amount)
        agree = math.isclose(amount.number, other.number, rel_tol=0.02)
        doubt = amount.doubt if agree else f"“{text}” gives two different amounts"
        amounts[amount.dimension] = replace(amount, doubt=doubt)
    return Pack(text, tuple(amounts.values()), second.size or first.size, is_multiple=True)


def _size(measures: list[_Part]) -> Amount | None:
    """One measure as it is, and two lengths as an area."""
    sizes = [(part.number or 1) * part.unit.size for part in measures if part.unit]
    doubt = next((part.doubt for part in measures if part.doubt), "")
    if len(measures) == 1:
        return Amount(sizes[0], measures[0].dimension, doubt)
    if [part.dimension for part in measures] == ["length", "length"]:
        return Amount(math.prod(sizes), "area", doubt)
    return None


def _named_count(named: _Part, counts: list[_Part]) -> Amount:
    """How many of a named thing there are: its own count times those of all that holds it."""

    def depth(part: _Part) -> int:
        return NESTING.index(part.dimension) if part.dimension in NESTING else len(NESTING)

    unnamed = [part for part in counts if part.unit is None]
    holders = [part for part in counts if part.unit and depth(part) <= depth(named)]
    holders += [part for part in unnamed if part.start < named.start]
    later = [part for part in unnamed if part.start > named.start]
    doubt = ""
    if named.dimension in ("sheet", "pair"):
        holders += later
    elif later and named.dimension not in OUTERS:
        doubt = f"the last number may count {named.dimension}s or what is in one"
    return Amount(math.prod(part.number or 1 for part in holders), named.dimension, doubt)


def _doubt_of_product(text: str, parts: list[_Part], counts: list[_Part], measure: _Part) -> str:
    """ "24 x 500ml" multiplies; "box of 100, 5 kg" may give the weight of all of them."""
    if not counts:
        return ""
    if measure.joint == "per" and counts[-1].unit is None and measure.number is not None:
        is_fraction = counts[-1].number in (1, 3) and measure.number in (2, 4, 8)
        return f"“{text}” may be a fraction" if is_fraction else ""
    at = parts.index(measure)
    neighbour = measure if measure.start > counts[0].start else parts[at + 1]
    follows_thing = at > 0 and parts[at - 1].is_count and parts[at - 1].unit not in (None, PIECE)
    if neighbour.joint == "times" or (follows_thing and not measure.joint):
        return ""
    return f"“{text}” may give the measure of each thing or of them all"
