"""The unit of a measure, as its heading gives it: "Lead time (days)" is in days."""

import re

_BRACKETED = re.compile(r"\s*[(\[]\s*([^()\[\]]{1,24}?)\s*[)\]]\s*$")
_SCALE = re.compile(r"(?:\b[01]\s*(?:-|–|to)\s*|out of\s*|/\s*)(5|10|20|100)\b", re.IGNORECASE)
_PER_CENT = re.compile(r"%|\b(?:per ?cent(?:age)?|pct)\b", re.IGNORECASE)
_NAMED = re.compile(r"\b(hours|days|weeks|months|years|ppm|km|miles|kg|kwh)\b", re.IGNORECASE)
_RATING = re.compile(r"\b(?:score|rating|quality|marks?|points)\b", re.IGNORECASE)
_RATING_SCALE = re.compile(r"(?:\b[01]\s*(?:-|–|to)|\bof|\bmax\.?|/)\s*(\d{1,3})\b", re.IGNORECASE)
_MOST_STARS = 10


def unit_of(heading: str, largest: float = 0) -> str:
    """Blank if it gives none.

    A rating whose `largest` value is above 10 is in points. Its scale is never guessed: 51 may
    be out of 60.
    """
    words = heading.replace("_", " ")
    if _PER_CENT.search(words):
        return "%"
    is_rating = bool(_RATING.search(words))
    if scale := _SCALE.search(words) or (is_rating and _RATING_SCALE.search(words)):
        return f"out of {scale[1]}"
    if bracketed := _BRACKETED.search(words):
        return bracketed[1]
    if named := _NAMED.search(words):
        return named[1]
    return "points" if is_rating and largest > _MOST_STARS else ""


def without_unit(heading: str) -> str:
    return _BRACKETED.sub("", heading).strip(" %") or heading


def with_unit(number: str, unit: str) -> str:
    if number == "1" and unit in ("points", "vendors", "hours", "days", "weeks", "months", "years"):
        unit = unit.removesuffix("s")
    return f"{number}{unit}" if unit.startswith("%") else f"{number} {unit}".rstrip()
