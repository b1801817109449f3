"""From the bytes of a text file to its text, in whatever encoding it was saved."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from charset_normalizer.md import mess_ratio

from solver.errors import InputError

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "iso8859-2": "Central European (ISO)",
    "cp1251": "Cyrillic (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1253": "Greek (Windows)",
    "mac-roman": "Western European (Mac)",
    "cp852": "Central European (DOS)",
    "cp850": "Western European (DOS)",
    "cp932": "Japanese (Windows)",
    "gb18030": "Chinese (Windows)",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_ALPHABETS = (
    *("äöüß", "àâçéèêëîïôûùœ", "áéíóúñü", "àèéìòù", "ãõáéíóúâêôç", "åäöæøé", "çğıöşü"),
    *("čćđšž", "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ"),
)
_FOREIGN_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f])*")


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
    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])
    page = min(CODE_PAGES, key=lambda page: _oddness(sample[:20_000].decode(page, "replace")))
    text = _clean(content.decode(page, "replace"), place)
    words = "”, “".join(list(dict.fromkeys(_FOREIGN_WORD.findall(text[:100_000])))[:4])
    note = (
        f"{place} does not say its encoding and was read as {page}, {CODE_PAGES[page]}. "
        f"If “{words}” looks wrong, choose another encoding or save the file as UTF-8."
    )
    return Decoded(text, [note])


def _clean(text: str, place: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError.at(place, "is not a text file or a spreadsheet that Parley can read")
    return text


def _mostly_utf8(content: bytes) -> bool:
    text = content[:1_000_000].decode(errors="replace")
    return len(re.findall("[\xa0-\u017f€]", text)) > text.count("\ufffd")


def _oddness(text: str) -> float:
    """How unlike real words a reading is. A few short names are too little for statistics."""
    words = set(_FOREIGN_WORD.findall(text))
    return sum(map(_odd_word, words)) / max(len(words), 1) + mess_ratio(text, 1) / 10


def _odd_word(word: str) -> float:
    word = word.strip("€£°²³–—“”„’\xa0")
    foreign = {letter for letter in word.lower() if not letter.isascii()} - set("’\xa0")
    if not foreign:
        return 0
    if not all(letter.isalpha() for letter in foreign):
        return 3
    miscased = not (word[1:].islower() or word.isupper() or word.lower() == word.upper())
    if not any("LATIN" in unicodedata.name(letter, "") for letter in foreign):
        return 0.2 + miscased + 2 * bool(re.search("[A-Za-z]", word))
    one_language = any(foreign <= set(alphabet) for alphabet in _ALPHABETS)
    # Č, ć and ř read as È, æ and ø in the Western page, where words seldom start or end so.
    rare = bool(
        re.search(
            "^[èìòùæ].|^[^aeiouy]ź|è[aeiou]|[aeiou][æè]|[^aeiouy][čć][^aeiouyknl]", word.lower()
        )
    )
    return miscased + (not one_language) + rare / 2 + (len(foreign) > 3)
