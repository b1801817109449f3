"""Numbers as people type and read them."""

import math
import re
import unicodedata
from collections.abc import Sequence

LARGEST = 1e15
LARGEST_LEVEL = 1e36
"""Beyond any sum of quantities times prices that a problem can hold."""


def _grammar(mark: str, separators: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<gap>[{separators}])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else ""
    return re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:{thousands}{lakhs}|\d*)(?:[{mark}]\d*)?(?:e[+-]?\d{{1,3}})?",
        re.IGNORECASE,
    )


_GRAMMARS = {".": _grammar(".", ", '’"), ",": _grammar(",", ". '’")}


def readings(text: str) -> dict[str, float]:
    """What `text` is worth under each decimal mark that fits it: 1,100 is 1100 or 1.1."""
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-").strip()
    found = {}
    for mark, grammar in _GRAMMARS.items():
        if grammar.fullmatch(text):
            digits = re.sub(rf"[^\de+\-{mark}]", "", text.lower())
            found[mark] = float(digits.replace(",", "."))
    return found


def has_doubtful_point(text: str) -> bool:
    """Whether the point could be a decimal mark or stand between thousands, as in 1.478."""
    return "." in text and len(set(readings(text).values())) > 1


def read_number(text: str, near: Sequence[float] = (), largest: float = LARGEST) -> float:
    """Read a typed number; of two readings, take the only one of the same order as `near`."""
    values = sorted(set(readings(text).values()), key=abs)
    if not values:
        raise ValueError(f"“{text}” is not a number")
    if len(values) > 1 and near:
        low = min(map(abs, near)) / 10 if min(near) * max(near) > 0 else 0
        high = max(map(abs, near)) * 10
        values = [value for value in values if low <= abs(value) <= high] or values
    if len(values) > 1:
        small, large = values
        raise ValueError(
            f"“{text}” could mean {plain(large)} or {plain(small)}; "
            f"type {plain(large)} or {editable(small)}"
        )
    if not abs(values[0]) <= largest:
        raise ValueError(f"“{text}” is too large; the limit is {largest:,.15g}")
    return values[0]


def plain(value: float) -> str:
    """A number with nothing lost and no separators."""
    return repr(float(value) + 0.0).removesuffix(".0")


def editable(value: float) -> str:
    """A number for an input box: `read_number` gives it back exactly, whatever the context."""
    text = plain(value)
    return text + "0" if has_doubtful_point(text) else text


def decimals_for(value: float) -> int:
    """Enough decimals for six significant digits, but no more than two from 100 up."""
    if not value or not math.isfinite(value):
        return 0
    size = math.floor(math.log10(abs(value)))
    return max(0, min(5 - size, 2 if size >= 2 else 12))


def figure(value: float, decimals: int | None = None) -> str:
    """A number for reading: 1,028.47. Trailing zeros stay only if `decimals` is given."""
    places = decimals_for(value) if decimals is None else decimals
    text = f"{round(value, places) + 0.0:,.{places}f}"
    return text.rstrip("0").rstrip(".") if decimals is None and places else text


def percent(fraction: float) -> str:
    """A fraction for reading: 2.3%. One that is not zero never reads as 0%."""
    if 0 < abs(fraction) < 0.00005:
        return "under 0.01%"
    return figure(round(fraction * 100, 2 if abs(fraction) < 0.001 else 1)) + "%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
