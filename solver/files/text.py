"""From the bytes of a text file to its text, in whatever encoding it was saved."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from solver.errors import InputError
from solver.files.code_pages import CODE_PAGES, foreign_words, likeliest_code_page

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class Decoded(NamedTuple):
    text: str
    notes: list[str]


def decode(content: bytes, place: str, encoding: str | None = None) -> Decoded:
    """A file that does not say its code page is read in the likeliest, with a note saying so."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:400]
    if not marked and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return Decoded(_clean(content.decode(marked or encoding or "utf-8"), place), [])
    except LookupError:
        raise InputError.at(place, f"there is no encoding “{encoding}”") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if marked or encoding:
            raise InputError.at(f"{place}, line {line}", f"is not {marked or encoding}") from None
        if _mostly_utf8(content):
            cause = "is not UTF-8 like the rest of the file; retype its accented letters"
            raise InputError.at(f"{place}, line {line}", cause) from None
    page = likeliest_code_page(content)
    text = _clean(content.decode(page, "replace"), place)
    words = "”, “".join(word[:30] for word in foreign_words(text[:100_000])[:4])
    note = (
        f"{place} does not say its encoding and was read as {page}, {CODE_PAGES[page]}. "
        f"If “{words}” looks wrong, choose another encoding or save the file as UTF-8."
    )
    return Decoded(text, [note])


def _clean(text: str, place: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError.at(place, "is not a text file or a spreadsheet that Parley can read")
    # The Vietnamese code page, and some programs on a Mac, keep accents apart from their letters.
    return unicodedata.normalize("NFC", text)


def _mostly_utf8(content: bytes) -> bool:
    text = content[:1_000_000].decode(errors="replace")
    return len(re.findall("[\xa0-\u017f€]", text)) > text.count("\ufffd")
