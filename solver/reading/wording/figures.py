"""Numbers in cells: decimal marks, thousands separators, currency and percent signs."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from solver.reading.cells.formats import currency_of
from solver.reading.cells.sheet import Broken, Cell, Date, Money, Percent
from solver.reading.wording.spelling import any_of, unaccented
from solver.text.names import folded
from solver.text.numbers import LARGEST, read_number, readings

_NOTHING = {"", "/", "n/a", "n.a.", "na", "none", "null", "nil", "$ -", "$-", "- €", "€ -"}
_NO_BID = re.compile(
    r"no[ -]?(bid|quote|offer)|not (quoted|offered|available)|declined|regret(ted)?|n/?[bq]"
    r"|unlimited|no limit|[-–—_]+"
)
_SIGN = re.compile(r"(?:\b[A-Z]{1,2})?\$|[€£¥￥₹₨₩₫₺₽₴₪฿₱₦元円]|[^\W\d_]+")
_ABBREVIATED_SIGN = re.compile(rf"({_SIGN.pattern})(?:(?<=[^\W\d])\.)?")
_FOOTNOTE_MARKS = "*^†‡✓✔★ ¹²³⁴⁵⁶⁷⁸⁹⁾⁽"
# These are words or units too, and count as currencies only in capitals or beside a number.
_ALSO_WORDS = {"ft", "kn", "rm", "fr", "tl", "pen", "cad", "try", "mad", "rub", "ron", "cop", "lei"}
_ALSO_WORDS |= {"р", "đ", "rp", "ars", "sar", "php", "bam", "kes", "kr", "rs"}
_CURRENCY_NAMES = {
    "USD": any_of("us dollar*, u s dollar*, us funds, u s funds, dolares americanos"),
    "CAD": any_of("canadian dollar*, canadian funds, dollars canadiens"),
    "AUD": any_of("australian dollar*"),
    "NZD": any_of("new zealand dollar*, nz dollar*"),
    "SGD": any_of("singapore dollar*"),
    "HKD": any_of("hong kong dollar*, hk dollar*"),
    "MXN": any_of("mexican peso*, pesos mexicanos"),
    "GBP": any_of("sterling, british pound*"),
    "CHF": any_of("swiss franc*, schweizer franken, francs suisses"),
    "SEK": any_of("swedish kron*, svenska kronor"),
    "NOK": any_of("norwegian kron*, norske kroner"),
    "DKK": any_of("danish kron*, danske kroner"),
    "JPY": any_of("yen"),
    "CNY": any_of("yuan, renminbi"),
}
_CLEAR_MAJORITY = 0.9


class Written(NamedTuple):
    digits: str
    percent: bool
    readings: dict[str, float]


def is_blank(cell: Cell) -> bool:
    return _says_nothing(cell) if isinstance(cell, str) else cell is None


@lru_cache(maxsize=65_536)
def _says_nothing(text: str) -> bool:
    return folded(text) in _NOTHING or bool(_NO_BID.fullmatch(folded(text)))


def currency_in(cell: Cell) -> str | None:
    """An ISO code, or the sign where it may be several: $, ¥ and kr."""
    if isinstance(cell, Money):
        return cell.currency
    return _currency_among(cell[:200]) if isinstance(cell, str) else None


@lru_cache(maxsize=65_536)
def _currency_among(text: str) -> str | None:
    signs = _SIGN.findall(text)
    found = [_currency(sign, alone=len(signs) == 1 and text != sign) for sign in signs]
    return max(filter(None, found), key=len, default=None)


def currency_named(sentence: str) -> str | None:
    """Also where it is spelt out, as in "Canadian funds"."""
    plain = unaccented(sentence[:500])
    named = [code for code, names in _CURRENCY_NAMES.items() if names.search(plain)]
    return named[0] if len(named) == 1 else currency_in(sentence)


def _currency(sign: str, alone: bool) -> str | None:
    doubtful = sign.casefold() in _ALSO_WORDS and not (sign.isupper() and len(sign) == 3)
    if doubtful and not (alone and sign.casefold() in ("kn", "kr", "đ", "lei", "rp", "р", "rs")):
        return None
    return currency_of(sign.removesuffix("s") if len(sign) == 5 else sign)


@lru_cache(maxsize=65_536)
def _written(text: str) -> Written:
    """A number without its currency, its unit after a slash, and closing marks like 1,200/-."""
    digits = text[:100].rstrip(_FOOTNOTE_MARKS)
    digits = _ABBREVIATED_SIGN.sub(lambda m: "" if _currency(m[1], True) else m[0], digits)
    digits = re.sub(
        r" ?/[-=]$|(?<=\d)(?::-|[.,](?:[–—]|--))$",
        "",
        digits.strip().removeprefix("'").rstrip(_FOOTNOTE_MARKS),
    )
    if digits != text:
        digits = re.sub(r"\s*/\s*[^\W\d]+\.?$|[.,][-–]$", "", digits)
    digits = re.sub(r"^R ?(?=\d[\d ,]*[.,]\d\d$)", "", digits)  # Without cents, R12 is a code.
    if digits.startswith("(") and digits.endswith(")"):
        digits = "-" + digits[1:-1].strip()
    digits = re.sub(r"^[▲△]", "-", digits)  # Japanese accounts write a minus so.
    percent = digits.endswith("%")
    digits = re.sub(r"^([-+−])\s+", r"\1", digits.removesuffix("%").strip())
    found = readings(digits) if len(text) <= 100 else {}
    if len(found) > 1 and re.match(r"[$£] ?\d+,|.*,\d{3} ?/[-=]$", text):
        del found[","]
    return Written(digits, percent, found)


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(_written(cell).readings))


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark that these cells give away, unless more than a few disagree."""
    found = (_written(cell).readings for cell in cells if isinstance(cell, str))
    marks = Counter(next(iter(one)) for one in found if len(one) == 1)
    return next((mark for mark in marks if marks[mark] >= _CLEAR_MAJORITY * marks.total()), None)


def is_ambiguous(cell: Cell) -> bool:
    return isinstance(cell, str) and len(set(_written(cell).readings.values())) > 1


def rough(cell: Cell, mark: str | None = None) -> float | None:
    """A cell's number for weighing evidence: never a fault, and a guess where it is ambiguous."""
    if isinstance(cell, float):
        return cell if abs(cell) <= LARGEST else None
    if not (isinstance(cell, str) and (found := _written(cell).readings)):
        return None
    value = found[mark] if mark in found else next(iter(found.values()))
    return value if abs(value) <= LARGEST else None


def is_percent(cell: Cell) -> bool:
    return isinstance(cell, Percent) or (isinstance(cell, str) and _written(cell).percent)


def number_in(cell: Cell, mark: str | None) -> float | None:
    """The number as it is shown, so 14.2 for 14.2%. Raises ValueError with the cause."""
    if is_blank(cell):
        return None
    if isinstance(cell, Broken):
        raise ValueError(cell.cause)
    if isinstance(cell, Date):
        raise ValueError(f"is the date {cell.text}, not a number; format the cell as a number")
    if isinstance(cell, float):
        value = float(f"{cell * 100:.15g}") if isinstance(cell, Percent) else cell
    elif not (written := _written(str(cell))).readings:
        raise ValueError(f"“{str(cell)[:100]}” is not a number")
    elif mark in written.readings:
        value = written.readings[mark]
    elif len(values := set(written.readings.values())) == 1:
        [value] = values
    else:
        value = read_number(written.digits)
    if not abs(value) <= LARGEST:
        raise ValueError(f"is too large; the limit is {LARGEST:,.0f}")
    return value
