"""The names of months, quarters and weeks. A year is none: a schedule of years is one price."""

import re
from calendar import monthrange
from functools import lru_cache
from typing import NamedTuple

from solver.reading.wording.spelling import any_of, unaccented
from solver.reading.wording.term_words import MONTHS

_MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_WORDS = {
    "month": "month, monat, mois, mes, mese, miesiąc, mjesec",
    "quarter": "quarter, qtr, quartal, trimestre, kwartał, kvartal",
    "week": "week, wk, woche, kw, semaine, semana, settimana",
    "period": "period, periode, periodo, zeitraum, okres",
}
_KINDS = {kind: any_of(words) for kind, words in _WORDS.items()}
_LETTERS = {"q": "quarter", "t": "quarter", "w": "week"}
_MORE_MONTHS = [
    any_of(names)
    for names in (
        "ene, janv, gen, januari, styczeń, sty, siječanj, январь",
        "fév, févr, februari, luty, lut, veljača, февраль",
        "mrz, mrt, maart, marzec, ožujak, март",
        "abr, avr, kwiecień, kwi, travanj, апрель",
        "mag, mei, maj, svibanj, май",
        "giu, czerwiec, cze, lipanj, июнь",
        "juil, lug, lipiec, lip, srpanj, июль",
        "ago, augustus, sierpień, sie, kolovoz, август",
        "set, wrzesień, wrz, rujan, сентябрь",
        "okt, ott, out, październik, paź, октябрь",
        "lis, studeni, ноябрь",
        "dez, dic, grudzień, gru, prosinac, декабрь",
    )
]
"""As they stand alone over a column. Within a date or a sentence, they would mislead."""
_A_YEAR = {
    52: any_of(f"{_WORDS['week']}, weekly, wöchentlich*, wochen*, hebdo*, semanal, settimanale"),
    12: any_of(
        f"{_WORDS['month']}, monthly, monat*, mensuel*, mensual, mensal, mensile, miesięcz*"
    ),
    4: any_of(f"{_WORDS['quarter']}, quarterly, quartal*, trimestr*"),
    1: any_of("year, yearly, annum, annual*, jahr*, jährlich*, annuel*, anual, annuale, roczn*"),
}
_EACH_ORDER = any_of("order*, deliver*, drop, shipment, bestell*, liefer*, commande, pedido")
_MOST = {"month": 120, "quarter": 4, "week": 53, "period": 120}
_HEADING = any_of(", ".join(_WORDS.values()))
_BESIDE_HEADING = ("", "delivery", "liefer", "no", "no.")
_ISO_MONTH = re.compile(r"(20\d\d)[-/](\d\d)(?:-(\d\d))?")
_MONTH_AND_YEAR = re.compile(r"(\d{1,3})[-/.](20\d\d)")
_NUMBER_FIRST = re.compile(
    rf"^(\d)(?:\.|st|nd|rd|th|er|e|eme|o|°)? ?({_KINDS['quarter'].pattern}|[qt](?![a-z]))"
)
"""Such as "1. Quartal", "2nd quarter" and "3T"."""
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_LONGEST = 60


class Period(NamedTuple):
    """Periods of one kind sort by the calendar."""

    kind: str
    year: int
    """0 where none is given."""
    number: int

    @property
    def name(self) -> str:
        if self.kind == "calendar month":
            name = _MONTH_NAMES[self.number - 1]
        elif self.kind == "quarter":
            name = f"Q{self.number}"
        else:
            name = f"{self.kind.capitalize()} {self.number}"
        return f"{name} {self.year}" if self.year else name

    def may_be(self, other: "Period") -> bool:
        """Whether the two are the same, but for a year that one of them leaves out."""
        same_year = self.year == other.year or not (self.year and other.year)
        return same_year and (self.kind, self.number) == (other.kind, other.number)

    def is_in(self, quarter: "Period") -> bool:
        """Whether it is a month of that quarter of the calendar."""
        own = Period("quarter", self.year, (self.number + 2) // 3)
        return self.kind == "calendar month" and own.may_be(quarter)


class Named(NamedTuple):
    period: Period
    rest: str
    """The other words, such as "price" of "Price Q1"."""


def heads_periods(heading: str) -> bool:
    """Whether it is a heading like Period, Month or Delivery month."""
    text = unaccented(heading[:_LONGEST])
    return bool(_HEADING.search(text)) and _HEADING.sub("", text).strip() in _BESIDE_HEADING


def period_of(text: str) -> Period | None:
    """The period that a cell of a Period column names. There, a bare number is one too."""
    if text.isdecimal():
        text = f"period {text}"
    named = period_in(text)
    return named.period if named and not named.rest else None


@lru_cache(maxsize=8_192)
def period_in(text: str) -> Named | None:
    """The period in words like Jan, Jan-27, 2027-01, Q1 2027, Week 12 or "Price Q1"."""
    if len(text) > _LONGEST:
        return None
    if found := _ISO_MONTH.fullmatch(text):
        year, month = int(found[1]), int(found[2])
        named = _calendar_month(year, month)
        is_whole = named and int(found[3] or 1) in (1, monthrange(year, month)[1])
        return named if is_whole else None
    if found := _MONTH_AND_YEAR.fullmatch(text):
        return _calendar_month(int(found[2]), int(found[1]))
    tokens = _TOKEN.findall(_NUMBER_FIRST.sub(r"\2 \1", unaccented(text)))
    for at, token in enumerate(tokens):
        after = tokens[at + 1] if at + 1 < len(tokens) else ""
        is_alone = all(other.isdecimal() for other in tokens if other != token)
        if month := _month(token, MONTHS) or (is_alone and _month(token, _MORE_MONTHS)):
            return _with_year("calendar month", month, tokens[:at], tokens[at + 1 :])
        kinds = (kind for kind, words in _KINDS.items() if words.fullmatch(token))
        kind = next(kinds, _LETTERS.get(token))
        if kind and after.isdecimal() and 0 < int(after) <= _MOST[kind]:
            return _with_year(kind, int(after), tokens[:at], tokens[at + 2 :])
    return None


def times_a_year(heading: str) -> int | None:
    """12 for "Monthly capacity", if the heading names a span of time."""
    text = unaccented(heading[:_LONGEST])
    return next((times for times, words in _A_YEAR.items() if words.search(text)), None)


def is_for_each_order(heading: str) -> bool:
    """Whether a charge under this heading is paid for each order, like "Cost per delivery"."""
    return bool(_EACH_ORDER.search(unaccented(heading[:_LONGEST])))


def _month(word: str, months: list[re.Pattern[str]]) -> int:
    return next((number for number, names in enumerate(months, 1) if names.fullmatch(word)), 0)


def _calendar_month(year: int, month: int) -> Named | None:
    return Named(Period("calendar month", year, month), "") if 1 <= month <= 12 else None


def _with_year(kind: str, number: int, before: list[str], after: list[str]) -> Named | None:
    """Any figure but a year, such as the day of a date, means that this is no period."""
    figures = [token for token in before + after if token.isdecimal()]
    rest = " ".join(token for token in before + after if not token.isdecimal())
    if not figures:
        return Named(Period(kind, 0, number), rest)
    is_short_year = figures == after[:1] and len(figures[0]) == 2
    if is_short_year or re.fullmatch(r"20\d\d", " ".join(figures)):
        return Named(Period(kind, 2000 + int(figures[0][-2:]), number), rest)
    return None
