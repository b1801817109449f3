"""What the words of a heading or a label suggest."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from solver.reading.wording import term_words
from solver.reading.wording.figures import currency_in
from solver.reading.wording.pack_words import unit_named
from solver.reading.wording.roles import Role
from solver.reading.wording.spelling import any_of, unaccented
from solver.reading.wording.tiers import read_tier
from solver.reading.wording.vocabulary import COMPANY, COMPOUND_ENDS, LANGUAGES, TERMS

_HAN = "\u3400-\u9fff"
_PLAIN_LETTERS = str.maketrans({"đ": "d", "ł": "l", "#": " no ", "№": " no ", "°": " "})
_LONGEST_PHRASE = 5
_PER = re.compile(r"/ ?[^\W\d]")
_TERMS = {
    Role.TAX_INCLUDED: re.compile(f"{term_words.TAX.pattern}|{term_words.WITH_TAX.pattern}"),
    Role.TAX_RATE: term_words.TAX,
    Role.SURCHARGE: term_words.SURCHARGE,
    Role.VALID_UNTIL: term_words.VALID,
} | {role: any_of(phrases) for role, phrases in TERMS.items()}


def words_of(text: str) -> tuple[str, ...]:
    """Without accents, case or punctuation. Each Chinese character is a word."""
    text = re.sub(r"\b[A-Z]{1,2}\$", "$", text[:200])
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][A-Za-z])|(?<=ID)(?=[A-Z][a-z])", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold().translate(_PLAIN_LETTERS))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(rf"[{_HAN}]|\d+|[^\W\d_{_HAN}]+", bare))


_IDEAS = {
    words_of(phrase): frozenset(ideas.split())
    for language in reversed(LANGUAGES)
    for ideas, phrases in language.items()
    for phrase in phrases.split(", ")
}
_SINGLE = {phrase[0]: ideas for phrase, ideas in _IDEAS.items() if len(phrase) == 1}
_LONG_WORD = 8


def _less_one_letter(word: str) -> list[str]:
    return [word, *(word[:cut] + word[cut + 1 :] for cut in range(1, len(word)))]


_NEARLY = {
    spelling: ideas
    for word, ideas in _SINGLE.items()
    if len(word) >= _LONG_WORD and word.startswith(("descri", "quantit"))
    for spelling in _less_one_letter(word)
}
_ENDS = COMPOUND_ENDS.split(", ")
_COMPANY = [words_of(phrase) for phrase in COMPANY.split(", ")]
_COMPANY_WORDS = {word for phrase in _COMPANY for word in phrase}


class Meaning(NamedTuple):
    ideas: frozenset[str]
    unknown: tuple[str, ...]
    """The words, outside brackets, that no language has."""
    role: Role
    """The likeliest role of a column under these words, or none."""

    @property
    def is_exact(self) -> bool:
        return bool(self.ideas) and not self.unknown


@lru_cache(maxsize=32_768)
def meaning(text: str) -> Meaning:
    text = closed_up(text[:200])
    ideas, unknown = _ideas_in(words_of(re.sub(r"[(\[（].*?[)\]）]", " ", text[:200])))
    if aside := " ".join(re.findall(r"[(\[（](.*?)[)\]）]", text[:200])):
        more, _ = _ideas_in(words_of(aside))
        if unknown and not ideas and "tax" in more and more & {"with", "without"}:
            more = set()  # "Acme (incl. VAT)" is a name, and no column of tax.
        ideas |= more & {"with", "without", "tax", "estimate"} if _role(ideas) else more
    if _is_money_per_unit(text, ideas, unknown):
        ideas.add("price")
    if "total" in ideas and "%" in text:
        ideas.add("derived")
    return Meaning(frozenset(ideas - {"filler"}), tuple(unknown), _role(ideas))


def closed_up(text: str) -> str:
    """ "U N I T   P R I C E" as "UNIT PRICE", where that gives known words."""
    letters = text.split()
    if len(letters) < 2 or any(len(letter) > 1 for letter in letters):
        return text
    by_wide_gaps = " ".join("".join(word.split()) for word in re.split(r"\s{2,}", text))
    for closed in (by_wide_gaps, "".join(letters)):
        ideas, unknown = _ideas_in(words_of(closed))
        if ideas and all(len(word) > 1 and word.isascii() for word in unknown):
            return closed
    return text


def _is_money_per_unit(text: str, ideas: set[str], unknown: list[str]) -> bool:
    """ "€ unit", "£ per pack" and "R$/kg" are prices, though no word says so."""
    if not currency_in(text):
        return False
    if "unit" in ideas and not unknown:
        return True
    is_per = "per" in ideas or bool(_PER.search(text))
    return is_per and ideas <= {"per", "pack", "each", "filler"} and all(map(unit_named, unknown))


def _ideas_in(words: tuple[str, ...]) -> tuple[set[str], list[str]]:
    """The ideas of the longest known phrases, from left to right, and the words left over."""
    ideas: set[str] = set()
    unknown, start = [], 0
    while start < len(words):
        for end in range(min(len(words), start + _LONGEST_PHRASE), start, -1):
            if found := _IDEAS.get(words[start:end]):
                break
        else:
            word, end = words[start], start + 1
            found = _compound(word) or _misspelt(word)
            if not (found or word.isdigit() or currency_in(word)):
                unknown.append(word)
        ideas |= found
        start = end
    return ideas, unknown


def _compound(word: str) -> frozenset[str]:
    """Words run together, as in UNITPRICE or Einzelpreis."""
    if len(word) > 40:
        return frozenset()
    for cut in range(len(word) - 2, 2, -1):
        head, tail = word[:cut], word[cut:]
        if head in _SINGLE and (len(tail) > 2 or tail in ("id", "no", "nr")):
            rest = _SINGLE.get(tail) or (len(tail) > 6 and _compound(tail))
            if rest:
                return _SINGLE[head] | rest
    return next((_SINGLE[end] for end in _ENDS if word.endswith(end)), frozenset())


def _misspelt(word: str) -> frozenset[str]:
    """A long word with one letter wrong, missing or extra, as in "Desription"."""
    near = (_NEARLY[spelling] for spelling in _less_one_letter(word) if spelling in _NEARLY)
    return next(near, frozenset()) if _LONG_WORD - 1 <= len(word) < 20 else frozenset()


def _role(ideas: set[str]) -> Role:
    if "derived" in ideas:
        return Role.DERIVED
    if ideas & {"price", "total", "amount"} and "quantity" not in ideas:
        return _money_role(ideas)
    if "vendor" in ideas and "estimate" in ideas:
        return Role.INCUMBENT
    if ideas >= {"price", "quantity"}:
        return Role.EXTENSION if "total" in ideas else Role.UNKNOWN
    if role := next((role for idea, role in _TELLING.items() if idea in ideas), Role.UNKNOWN):
        return role
    numbered = bool(ideas & {"code", "number"})
    if "vendor" in ideas:
        if ideas & {"item", "description"} and numbered:
            return Role.REMARK
        return Role.VENDOR_CODE if numbered else Role.PRICE if "offer" in ideas else Role.VENDOR
    if ideas >= {"unit", "offer"} or ideas >= {"each", "offer"}:
        return Role.PRICE
    if "line" in ideas and not ideas & {"description", "code"}:
        return Role.LINE
    role = next((role for idea, role in _NAMING.items() if idea in ideas), Role.UNKNOWN)
    if not numbered or role not in (Role.ITEM, Role.PRICE, Role.BASELINE, Role.UNKNOWN):
        return role
    if ideas & {"code", "item"}:
        return Role.CODE
    return Role.REMARK if role else Role.LINE


_TELLING = {
    "incumbent": Role.INCUMBENT,
    "buyer": Role.BUYER,
    "fixed": Role.FIXED_COST,
    "capacity": Role.CAPACITY,
    "measure": Role.MEASURE,
    "remark": Role.REMARK,
    "sense": Role.SENSE,
    "discount": Role.DISCOUNT,
    "pack": Role.PACK,
    "min": Role.MIN_QUANTITY,
    "max": Role.MAX_QUANTITY,
    "quantity": Role.DEMAND,
    "date": Role.DATE,
    "currency": Role.CURRENCY,
    "transport": Role.TRANSPORT,
    "tax": Role.TAX,
    "weight": Role.WEIGHT,
}
"""Ideas that settle a heading's role whatever else it says, the strongest first."""
_NAMING = {
    "section": Role.SECTION,
    "contract": Role.CONTRACT,
    "unit": Role.UNIT,
    "description": Role.ITEM,
    "lot": Role.LOT,
    "detail": Role.DETAIL,
    "item": Role.ITEM,
    "criterion": Role.CRITERION,
    "estimate": Role.BASELINE,
    "offer": Role.PRICE,
    "each": Role.PRICE,
    "party": Role.PARTY,
    "per": Role.PER,
}


def _money_role(ideas: set[str]) -> Role:
    qualified = ideas & {"with", "without"}
    for idea in ("capacity", "fixed", "currency", "discount", "transport", "tax"):
        if idea in ideas and not qualified:
            return Role.TAX if {idea, "total"} <= ideas and idea != "capacity" else _TELLING[idea]
    if ideas & {"min", "max"}:
        return Role.MIN_VALUE if "min" in ideas and "price" not in ideas else Role.DERIVED
    if ideas & {"measure"} and "total" not in ideas:
        return Role.MEASURE
    if ideas & {"code", "number", "date"} and not ideas & {"total", "unit", "each"}:
        return Role.REMARK
    per_unit = ideas & {"unit", "each"} and not ideas >= {"total", "line"}
    if "total" in ideas and not (per_unit and "price" in ideas):
        return Role.EXTENSION
    if "price" in ideas or per_unit:
        return Role.BASELINE if ideas & {"estimate", "incumbent"} else Role.PRICE
    return Role.AMOUNT


@lru_cache(maxsize=32_768)
def is_company(text: str) -> bool:
    """Whether a name has a legal form or a trade in it, like Ltd or Paving."""
    words = words_of(text)
    if re.search(r"주식회사|유한회사|\([주株]\)|[㈜㈱]", text):
        return len(words) > 1 or bool(re.search("[㈜㈱]", text))
    if re.search("公司|株式会社|有限|[厂廠]$", text):
        return len(words) > 4
    if re.fullmatch(r"\D+[a-zäöüß.] (KG|AS)", text) and len(meaning(text).unknown) > 1:
        return True  # Written otherwise, these are a weight and a word.
    return bool(meaning(text).unknown) and any(
        len(words) > len(form)
        and form != ("kg",)
        and (words[-len(form) :] == form or (len("".join(form)) > 2 and _holds(words, form)))
        for form in _COMPANY
    )


def ends_a_name(text: str) -> bool:
    """Whether words like "Paving, Inc." are only the end of a company's name."""
    words = set(words_of(text)) - {"and"}
    return bool(words) and len(text) > 2 and words <= _COMPANY_WORDS


def _holds(words: tuple[str, ...], phrase: tuple[str, ...]) -> bool:
    return any(words[start : start + len(phrase)] == phrase for start in range(len(words)))


def is_minimum_order(label: str) -> bool:
    """A bare "Minimum order", which says neither value nor quantity."""
    return words_of(label)[:2] in (("minimum", "order"), ("min", "order")) and (
        meaning(label).is_exact and meaning(label).ideas == {"min"}
    )


@lru_cache(maxsize=4096)
def is_estimate(name: str) -> bool:
    """Whether what stands in a vendor's place is the buyer's own figure."""
    said = meaning(name)
    if "estimate" not in said.ideas:
        return False
    if re.search(r"estimat|opinion of|\bengineer(.?s)?$|\b(eng|engr)\W*(.s )?est\b", name, re.I):
        return not name.casefold().rstrip(".").endswith(("inc", "llc", "ltd"))
    return not said.unknown and "vendor" not in said.ideas


@lru_cache(maxsize=4096)
def is_derived(name: str) -> bool:
    """Whether what stands in a vendor's place is a sum over the vendors, like Average."""
    said = meaning(name)
    if said.role != Role.DERIVED and not said.ideas & {"min", "max"}:
        return False
    return not said.unknown or bool(said.ideas & {"price", "offer"} and not is_company(name))


@lru_cache(maxsize=32_768)
def role_of(heading: str) -> str | None:
    """The role of a column under this heading, if all its words are known."""
    said = meaning(heading)
    if not said.is_exact:
        return None
    return said.role or None


@lru_cache(maxsize=32_768)
def is_total(label: str, loosely: bool = False) -> bool:
    """Loosely, "Total for rye" and "Rye total" are totals too."""
    said = meaning(label)
    if "total" not in said.ideas or re.search(r"\bext|lump|parcial|\bpt\b", label, re.I):
        return False
    return loosely or not (said.unknown or said.ideas & {"item", "unit"})


def tier_start(heading: str) -> float | None:
    """The quantity from which a heading like "100-499" or "Price from 500" applies."""
    tier = read_tier(heading)
    if tier is None:
        return None
    rest = meaning(tier.rest)
    says_price = rest.role == Role.PRICE
    says_no_more = not rest.unknown and rest.ideas <= {"quantity", "unit"}
    return tier.start if says_price or says_no_more else None


@lru_cache(maxsize=4096)
def terms_of(heading: str) -> tuple[Role, ...]:
    """The terms of a bid that a column under this heading could hold."""
    text = unaccented(re.sub(r"_|(?<=[a-z])(?=[A-Z][a-z])", " ", heading[:200]))
    is_free = term_words.FREE.search(text) and (
        term_words.DELIVERY.search(text) or term_words.ABOVE.search(text)
    )
    free = (Role.FREE_FROM,) if is_free or term_words.FREE_DELIVERY.search(text) else ()
    return free + tuple(role for role, words in _TERMS.items() if words.search(text))
