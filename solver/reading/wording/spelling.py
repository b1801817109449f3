"""Text without the differences of accents, case and script that do not change its meaning."""

import re
import unicodedata
from functools import lru_cache

from solver.text.numbers import readings

UNSPACED = "\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"
"""Thai, Lao, kana, Han and Hangul, in which a space does not mark each word's end."""
LETTER = rf"[^\W\d_{UNSPACED}]"
NUMBER = r"(?:\d{1,3}(?:[ '’]\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)*)"

_ALPHABET = "[a-zа-я]"
_IS_SPELT = re.compile(rf"{_ALPHABET}|\*")
_PLAIN_LETTERS = str.maketrans(
    {"’": "'", "đ": "d", "ł": "l", "ø": "o", "–": "-", "—": "-", "−": "-"}
)


@lru_cache(maxsize=65_536)
def unaccented(text: str) -> str:
    """In small letters, without accents, and with single spaces."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(unicodedata.normalize("NFC", bare).split())


def any_of(phrases: str) -> re.Pattern[str]:
    """Finds any of these phrases, which commas separate, as whole words in `unaccented` text.

    A star stands for the rest of a word, so "exclu*" finds "excluding" and "exclusive".
    """
    # Phrases share their tests for a word's edges, each of which is slow to compile.
    groups: dict[tuple[str, str], list[str]] = {}
    for phrase in sorted(map(unaccented, phrases.split(", ")), key=len, reverse=True):
        pattern = re.escape(phrase).replace(r"\*", f"{_ALPHABET}*").replace(r"\ ", "[ .'-]{1,2}")
        before = f"(?<!{_ALPHABET})" if _IS_SPELT.match(phrase[0]) else ""
        after = f"(?!{_ALPHABET})" if _IS_SPELT.match(phrase[-1]) else ""
        groups.setdefault((before, after), []).append(pattern)
    return re.compile(
        "|".join(f"{before}(?:{'|'.join(g)}){after}" for (before, after), g in groups.items())
    )


def values_of(digits: str, mark: str | None = None) -> list[float]:
    """What a number may be worth, smallest first. `mark` is the file's decimal mark, if known."""
    found = readings(digits)
    return [found[mark]] if mark in found else sorted(set(found.values()))
