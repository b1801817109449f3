"""Which names in different files mean one vendor: "Eastgate" and "EASTGATE CASH & CARRY"."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from solver.reading.wording.spelling import UNSPACED, any_of, unaccented
from solver.reading.wording.vocabulary import COMPANY

_TRADES = (
    "construction, contracting, contractors, paving, excavating, enterprises, industries, "
    "builders, trading, bros, brothers, sons"
)
"""Words that mark a company's name, but also tell one company from another."""
_LEGAL_FORMS = any_of(
    ", ".join(form for form in COMPANY.split(", ") if form not in _TRADES.split(", "))
    + ", the, and, und, m/s, messrs, mbh, e k, ug, eurl, snc, sau, de cv, de c v, sp j, jsc, "
    "co phan, 股份有限公司, 有限责任公司, 有限公司, 公司, 株式会社, 有限会社, (株), "
    "주식회사, (주), บริษัท, จำกัด"
)
_WORD = re.compile(rf"[{UNSPACED}]|[^\W_{UNSPACED}]+")
_SLIP_OF_THE_PEN = 0.88
"""How alike two spellings of one name are at least."""


class SameVendor(NamedTuple):
    name: str
    doubt: str = ""
    """Why the buyer should confirm it, as a clause without a full stop."""


def same_vendor(name: str, known: Sequence[str]) -> SameVendor | None:
    """The one of the `known` names that this name means, if any.

    Ask this only of names from different files: two names in one table are two vendors.
    """
    if name in known:
        return SameVendor(name)
    words = _words(name)
    for test, doubt in (
        (_is_same, ""),
        (_begins, ""),
        (_is_within, "only a part of the name is the same"),
        (_is_initials, "it may be the initials"),
        (_is_misspelt, "the spelling differs"),
    ):
        found = [
            other
            for other in known
            if words and _words(other) and test(*sorted((words, _words(other)), key=len))
        ]
        if len(found) > 1:
            return SameVendor(found[0], f"it is also like “{found[1]}”")
        if found:
            return SameVendor(found[0], doubt or _doubt_of_forms(name, found[0]))
    return None


def _words(name: str) -> list[str]:
    plain = unaccented(name[:200]).replace("'", "").replace("’", "")
    return _WORD.findall(_LEGAL_FORMS.sub(" ", plain)) or _WORD.findall(plain)


def _doubt_of_forms(name: str, other: str) -> str:
    """Acme Ltd and Acme GmbH may be two companies, and so may Acme Ltd and Acme Paper Ltd."""
    forms, other_forms = (
        {re.sub(r"\W", "", form)[0] for form in _LEGAL_FORMS.findall(unaccented(one))} - {"t", "a"}
        for one in (name, other)
    )
    if not (forms and other_forms):
        return ""
    if not forms & other_forms:
        return "the legal forms differ"
    return "" if _is_same(_words(name), _words(other)) else "they may be two companies of a group"


def _is_same(short: list[str], long: list[str]) -> bool:
    return "".join(short) == "".join(long)


def _begins(short: list[str], long: list[str]) -> bool:
    """ "Bidder" does not mean "Bidder 2", nor "Vendor A" "Vendor"."""
    if long[: len(short)] != short or not _is_telling(short):
        return False
    return _is_telling(long[len(short) :])


def _is_telling(words: list[str]) -> bool:
    letters = "".join(word for word in words if not word.isdigit())
    return len(letters) >= (3 if letters.isascii() else 2)


def _is_within(short: list[str], long: list[str]) -> bool:
    return set(short) <= set(long) and _is_telling(short)


def _is_initials(short: list[str], long: list[str]) -> bool:
    return len(long) > 1 and "".join(short) == "".join(word[0] for word in long)


def _is_misspelt(short: list[str], long: list[str]) -> bool:
    """Names that differ in a number or a lone letter, as "Vendor A" and "Vendor B", are two."""
    if any(len(word) < 3 or word.isdigit() for word in set(short) ^ set(long)):
        return False
    one, other = "".join(short), "".join(long[: len(short)])
    return SequenceMatcher(None, one, other).ratio() >= _SLIP_OF_THE_PEN
