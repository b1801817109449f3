"""Words that stand for numbers: "Net 30", "4 weeks", yes and no, "400 m"."""

import re
from functools import lru_cache

from solver.reading.cells.sheet import Cell
from solver.reading.wording.figures import is_number, rough
from solver.reading.wording.units import is_unit
from solver.text.names import folded

_YES = "y yes true ja oui si sí sim tak da có 是 ✓ ✔"
_NO = "n no false nein non não nie ne không 否 ✗"
_AT_ONCE = "cod|immediate(ly)?|(in|ex)[ -]stock|prepa(id|yment)|(due )?on receipt|sofort|现货"
_DAYS = {
    1: r"d|(working |business |calendar )?days?|(werk|arbeits)?tagen?|jours?|d[ií]as?|giorni|gg"
    r"|dni|dana?|ngày|天|日",
    7: r"w|wks?|weeks?|wochen?|kw|semaines?|semanas?|settiman[ae]|ty(dzień|godni\w?)"
    r"|tjed\w+|tuần|周",
    30: r"months?|monate?n?|mois|m[eê]s(es)?|mes[ei]|miesi\w+|mjesec\w?|tháng|个月",
    365: r"years?|yrs?|jahre?|ans?|a[ñn]os?|ann[oi]|lata?|godin\w|năm|年",
}
_SPANS = {days: re.compile(rf"(?<![^\W\d])(?:{words})(?!\w)") for days, words in _DAYS.items()}
_DURATION = re.compile(r"\D{0,12}?(?:\d+ ?(?:-|–|to) ?)?(\d+(?:[.,]\d)?) ?(\D{1,30})")
_NET = re.compile(r"(?:.*\b)?(?:net|netto|n/?) ?(\d+)\D*|(\d+) ?(?:net|netto)\b\D*")


def is_yes_or_no(text: str) -> bool:
    return folded(text) in _YES.split() + _NO.split()


def measure_in(cell: Cell, heading: str) -> float | None:
    """A time is given in the heading's unit, or else in days; of a range, the longer end."""
    if isinstance(cell, bool):
        return float(cell)
    if not isinstance(cell, str) or len(cell) > 60 or is_number(cell):
        return None
    return _measure(folded(cell), _days_in(folded(heading)) or 1)


def is_in_days(cell: Cell, heading: str) -> bool:
    """Whether `measure_in` gives a time in days that the heading does not say to be one."""
    is_time = measure_in(cell, heading) is not None and not is_yes_or_no(str(cell))
    return is_time and not _days_in(folded(heading))


@lru_cache(maxsize=4096)
def _measure(text: str, days_per_unit: int) -> float | None:
    if text in _YES.split() or text in _NO.split():
        return float(text in _YES.split())
    if re.fullmatch(_AT_ONCE, text):
        return 0.0
    if net := _NET.fullmatch(text):
        return float(net[1] or net[2]) / days_per_unit
    if (found := _DURATION.fullmatch(text)) and (days := _days_in(found[2])):
        if days == 365 and days_per_unit == 30:
            return (rough(found[1]) or 0) * 12
        return (rough(found[1]) or 0) * days / days_per_unit
    return None


@lru_cache(maxsize=4096)
def _days_in(text: str) -> int | None:
    return next((days for days, words in _SPANS.items() if words.search(text)), None)


def without_unit(cell: Cell) -> tuple[Cell, str]:
    """ "400 m" as its number and its unit, and "€12.50 per kg" likewise."""
    if (isinstance(cell, str) and cell[-1:] and not cell[-1].isdigit()) or "m" in str(cell)[-2:]:
        found = re.fullmatch(
            r"(.*?\d\W{0,2}?(?: ?[A-Z]{3})?) ?(?:/|per )? ?([^\W\d][\w. ]*)", str(cell)
        )
        if found and is_unit(found[2]) and is_number(found[1]):
            return found[1].strip(" /"), found[2]
    return cell, ""
