"""The figures in a sentence, each with its kind: a date, a time, a percentage, money, lots."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from functools import partial

from solver.reading.cells.formats import currency_of
from solver.reading.wording import term_words as words
from solver.reading.wording.pack_words import unit_named
from solver.reading.wording.spelling import LETTER, NUMBER, values_of


class Kind(Enum):
    DATE = auto()
    DAYS = auto()
    PERCENT = auto()
    MONEY = auto()
    QUANTITY = auto()
    LOT_COUNT = auto()
    LOT_NAMES = auto()
    REFERENCE = auto()
    NUMBER = auto()
    UNREADABLE = auto()


@dataclass(frozen=True)
class Mention:
    kind: Kind
    text: str
    start: int
    end: int
    value: float = 0
    currency: str = ""
    day: date | None = None


_MONTH = "|".join(month.pattern for month in words.MONTHS)
_YEAR_FIRST = r"(?P<y>\d{4})[-/.年] ?(?P<m>\d\d?)[-/.月] ?(?P<d>\d\d?)日?"
_YEAR_LAST = r"(?P<d>\d\d?)(?P<gap>[-/.]) ?(?P<m>\d\d?)(?P=gap) ?(?P<y>\d{4}|\d\d)"
_DAY_MONTH = rf"(?P<d>\d\d?)(?:st|nd|rd|th|er|\.)?[ -](?:de |of )?(?P<m>{_MONTH})[.,]?[ -](?:de )?"
_MONTH_DAY = rf"(?P<m>{_MONTH})\.? (?P<d>\d\d?)(?:st|nd|rd|th)?,? "
_DATES = [
    re.compile(rf"(?<!\d){pattern}(?!\d)")
    for pattern in (
        _YEAR_FIRST,
        _YEAR_LAST,
        _DAY_MONTH + r"(?P<y>\d{4})",
        _MONTH_DAY + r"(?P<y>\d{4})",
    )
]
_SPANS = {
    days: re.compile(
        rf"(?:\d+ ?(?:-|to|bis|a|do|~) ?)?({NUMBER}) ?(?:\([^)\d]*\) ?)?-?"
        rf"(?:(?:{words.KIND_OF_DAY.pattern}) )?(?:{span.pattern})"
    )
    for days, span in words.SPANS.items()
}
_NET_DAYS = re.compile(r"(?<=\bnet )(\d{1,3})(?![\d.,]\d| ?%)")
_PERCENT = re.compile(rf"((?:{NUMBER} ?%? ?\+ ?)*{NUMBER}) ?(?:%|per ?cent\b|prozent\b|pct\b)")
_SMALL = "|".join(number.pattern for number in words.SMALL_NUMBERS.values())
_LOT_COUNT = re.compile(
    rf"((?<![\d.,])\d\d?|{_SMALL}) ?(?:or more |of the |个)?(?:{words.LOT.pattern})(?! \d\d?\b)"
)
_LOT_NAMES = re.compile(
    rf"(?:{words.LOT.pattern}) ?\d\d?"
    rf"(?: ?(?:,|&|\+|and|und|et|y|e|i|va|и|和) ?(?:(?:{words.LOT.pattern}) ?)?\d\d?)+"
    r"(?![\d%]|[.,]\d)"
)
_REFERENCE = re.compile(
    rf"(?:{words.REFERENCE.pattern})[ .:]*(?:[a-z]{{1,3}}-?)?\+?\(?\d(?:[\d/()-]|[ .](?=\d))*"
)
_SIGN = rf"[a-z]{{0,2}}\$|[^\w\s.,:;()%+-]|[元円]|{LETTER}+"
_AMOUNT = re.compile(rf"({NUMBER})(?:[.,]-)?(k(?!{LETTER})|万)?")
_SIGN_BEFORE, _SIGN_AFTER = re.compile(rf"({_SIGN})\.? ?$"), re.compile(rf" ?({_SIGN})")
_SPELT_CURRENCIES = {"zl": "PLN", "kc": "CZK", "d": "VND", "euros": "EUR", "rs": "", "reais": "BRL"}
_ALSO_WORDS = ("ft", "rm", "fr", "pen", "try", "mad")


def mentions_in(text: str, mark: str | None, day_first: bool) -> list[Mention]:
    """Every digit of an `unaccented` text is in exactly one mention."""
    found: list[Mention] = []
    rest = text
    finders: tuple[Callable[[str], Iterator[Mention]], ...] = (
        partial(_dates, day_first=day_first),
        partial(_spans, mark=mark),
        partial(_percents, mark=mark),
        _lots,
        partial(_money, mark=mark),
        _references,
        partial(_numbers, mark=mark),
    )
    for finder in finders:
        for mention in finder(rest):
            if not any(mention.start < m.end and m.start < mention.end for m in found):
                found.append(mention)
                rest = blanked(rest, mention.start, mention.end)
    return sorted(found, key=lambda mention: mention.start)


def blanked(text: str, start: int, end: int) -> str:
    return text[:start] + "_" * (end - start) + text[end:]


def _at(found: re.Match[str], kind: Kind, value: float = 0, day: date | None = None) -> Mention:
    return Mention(kind, found[0], found.start(), found.end(), value, day=day)


def _dates(text: str, day_first: bool) -> Iterator[Mention]:
    for pattern in _DATES:
        for found in pattern.finditer(text):
            year, day = int(found["y"]), int(found["d"])
            named = [n for n, name in enumerate(words.MONTHS, 1) if name.fullmatch(found["m"])]
            month = named[0] if named else int(found["m"])
            if found.groupdict().get("gap") and (month > 12 or (day <= 12 and not day_first)):
                day, month = month, day
            try:
                yield _at(
                    found, Kind.DATE, day=date(year + 2000 if year < 100 else year, month, day)
                )
            except ValueError:
                yield _at(found, Kind.UNREADABLE)


def _spans(text: str, mark: str | None) -> Iterator[Mention]:
    for days, pattern in (*_SPANS.items(), (1, _NET_DAYS)):
        for found in pattern.finditer(text):
            if values := values_of(found[1], mark):
                yield _at(found, Kind.DAYS, round(values[0] * days, 2))


def _percents(text: str, mark: str | None) -> Iterator[Mention]:
    """Several with a plus between them come off one after another."""
    for found in _PERCENT.finditer(text):
        steps = [values_of(digits, mark) for digits in re.findall(NUMBER, found[1])]
        if all(steps) and all(step[0] <= 100 for step in steps):
            left = 100.0
            for step in steps:
                left *= 1 - step[0] / 100
            yield _at(found, Kind.PERCENT, round(100 - left, 10))
        else:
            yield _at(found, Kind.UNREADABLE)


def _lots(text: str) -> Iterator[Mention]:
    for found in _LOT_NAMES.finditer(text):
        yield _at(found, Kind.LOT_NAMES)
    for found in _LOT_COUNT.finditer(text):
        spelt = [n for n, name in words.SMALL_NUMBERS.items() if name.fullmatch(found[1])]
        yield _at(found, Kind.LOT_COUNT, spelt[0] if spelt else int(found[1]))


def _amount(found: re.Match[str], mark: str | None) -> float | None:
    """In a sentence, 15,000 and 15.000 are both fifteen thousand."""
    values = values_of(found[1], mark)
    return values[-1] * {"k": 1000, "万": 10_000, None: 1}[found[2]] if values else None


def _currency(sign: re.Match[str] | None) -> str | None:
    if not sign or sign[1] in _ALSO_WORDS:
        return None
    return _SPELT_CURRENCIES.get(sign[1], currency_of(sign[1]))


def _money(text: str, mark: str | None) -> Iterator[Mention]:
    for found in _AMOUNT.finditer(text):
        before = _SIGN_BEFORE.search(text, max(0, found.start() - 12), found.start())
        for sign in (before, _SIGN_AFTER.match(text, found.end())):
            currency, amount = _currency(sign), _amount(found, mark)
            # Without its accent, the đ that follows an amount is the D of a reference like D2701.
            is_reference = sign and sign[1] == "d" and sign.start() < found.start()
            if sign and currency is not None and amount is not None and not is_reference:
                start, end = min(sign.start(), found.start()), max(sign.end(), found.end())
                yield Mention(Kind.MONEY, text[start:end], start, end, amount, currency)
                break


def _references(text: str) -> Iterator[Mention]:
    for found in _REFERENCE.finditer(text):
        yield _at(found, Kind.REFERENCE)


def _numbers(text: str, mark: str | None) -> Iterator[Mention]:
    for found in _AMOUNT.finditer(text):
        amount, after = _amount(found, mark), _SIGN_AFTER.match(text, found.end())
        if amount is None:
            yield _at(found, Kind.UNREADABLE)
        elif after and after[1] != "to" and unit_named(after[1]):
            start, end = found.start(), after.end()
            yield Mention(Kind.QUANTITY, text[start:end], start, end, amount)
        else:
            yield _at(found, Kind.NUMBER, amount)
