"""Vendors side by side, each named within the headings of its columns."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from solver.reading.columns.draft import TableDraft
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.headings import (
    ends_a_name,
    is_company,
    is_derived,
    is_estimate,
    meaning,
    words_of,
)
from solver.reading.wording.packs import read_pack
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import is_name
from solver.text.names import vendor_key

_GAP = r"[\s_(\[（]+|(?<=[a-z]{2})(?=[A-Z][a-z]|\d)|(?<=\w)(?=[\u3400-\u9fff])"
_PRICED = (Role.PRICE, Role.AMOUNT)


class _Cut(NamedTuple):
    """A heading in two parts, such as "price" and "Acme"."""

    label: str
    name: str


def names_in_headings(table: TableDraft) -> None:
    """Splits headings like "Acme price" and "Price (Brit)", if several vendors have one."""
    splits = {column: _splits(column.parts[-1]) for column in table.columns if column.parts}
    lone = _lone_vendor(splits, table)
    chosen = _shared_splits(splits, lone)
    # "Price in words" is no vendor's column, so "Price in figures" is none either.
    figures = [cut for column, cut in chosen.items() if not column.is_only_words]
    priced = _names_with(figures, Role.PRICE) or _names_with(figures, Role.AMOUNT)
    if len(set(figures)) < len(figures) and not any(map(table.context.is_firm, priced)):
        return  # Headings that come again and again are those of each vendor's block.
    names = {vendor_key(name): name for name in priced}
    has_a_bidder = any(not (is_estimate(name) or is_derived(name)) for name in priced)
    if not has_a_bidder or (len(names) < 2 and lone not in priced):
        return
    listing = (c for c in table.having(Role.VENDOR) if c.is_text and c not in chosen)
    is_list = any(column.said.is_exact and len(column.distinct) > 1 for column in listing)
    if is_list and not any(map(is_company, priced)):
        return
    for column in splits:
        # Once the names are known, they are found in headings with unknown words as well.
        cuts = _cuts(column.parts[-1]) + ([chosen[column]] if column in chosen else [])
        for label, name in [cut for cut in cuts if vendor_key(cut.name) in names][-1:]:
            column.vendor = names[vendor_key(name)]
            column.relabel(label)


def _shared_splits(splits: dict[ColumnProfile, list[_Cut]], lone: str) -> dict[ColumnProfile, _Cut]:
    """For each column, the longest label that another column has too."""
    uses = Counter(words_of(label) for cuts in splits.values() for label in dict(cuts))
    uses.update(words_of(cut.label) for cuts in splits.values() for cut in cuts if cut.name == lone)
    shared = {
        c: [cut for cut in cuts if uses[words_of(cut.label)] > 1] for c, cuts in splits.items()
    }
    return {c: _longest(cuts) for c, cuts in shared.items() if cuts and c.role != Role.BREAK}


def _longest(cuts: list[_Cut]) -> _Cut:
    return max(cuts, key=lambda cut: len(cut.label))


def _names_with(cuts: Iterable[_Cut], role: Role) -> list[str]:
    return [cut.name for cut in cuts if meaning(cut.label).role == role]


def _lone_vendor(splits: dict[ColumnProfile, list[_Cut]], table: TableDraft) -> str:
    """The last sheet of a tabulation may have one vendor: a company, or a name in two headings."""
    if any(column.role == Role.VENDOR and column.said.is_exact for column in splits):
        return ""
    if sum(column.said.role in (Role.PRICE, Role.BASELINE) for column in splits) != 1:
        return ""
    cuts = [_longest(found) for found in splits.values() if found]
    totalled = _names_with(cuts, Role.EXTENSION) + _names_with(cuts, Role.AMOUNT)
    # Under a firm's letterhead, "Material price" and "Material total" name no further vendor.
    if any(map(is_company, table.region.titles)):
        totalled = []
    for name in _names_with(cuts, Role.PRICE):
        is_proper_name = len(name) > 3 and name[0].isupper() and not meaning(name).ideas
        if not is_estimate(name) and (
            table.context.is_firm(name) or (name in totalled and is_proper_name)
        ):
            return name
    return ""


def _cuts(heading: str) -> list[_Cut]:
    """Each way to cut a heading in two, both ways round."""
    cuts = []
    for gap in list(re.finditer(_GAP, heading[:150]))[:20]:
        halves = heading[: gap.start()], heading[gap.start() :]
        one, other = (_trimmed(half) for half in halves)
        if one and other:
            cuts += [_Cut(one, other), _Cut(other, one)]
    return cuts


def _trimmed(text: str) -> str:
    text = text.strip(" _-–:|/,")
    wrapped = re.fullmatch(r"[(\[]([^()]*)[)\]]?", text)
    return wrapped[1] if wrapped else text


def _splits(heading: str) -> list[_Cut]:
    """The cuts that leave known words on one side, and what could be a name on the other."""
    return [
        _Cut(label, name)
        for label, name in _cuts(heading)
        if meaning(label).is_exact
        and meaning(label).role
        and not re.match(r"\d{1,2}\b", label)
        and not (meaning(label).ideas > {"vendor"} and meaning(label).role in _PRICED)
        and (is_name(name) or re.fullmatch(r"\d{1,2}|\d{5,}", name))
        and not ends_a_name(name)
        and (name.isdigit() or not (name[0].isdigit() and read_pack(name)))
        and not re.match(r"(per|in|from|/) ", name, re.IGNORECASE)
    ]


def names_by_difference(table: TableDraft) -> bool:
    """Arithmetic has found the prices. The vendor is what a price's heading shares with its
    extension's, or else what it does not share with the other prices'."""
    prices = [column for column in table.having(Role.PRICE) if column.extension]
    headings = [column.label.split() for column in prices]
    paired = [
        [word for word in words if price.extension and word in price.extension.label.split()]
        for price, words in zip(prices, headings, strict=True)
    ]
    common = set.intersection(*map(set, headings)) if headings else set()
    common = {word for word in common if not is_company(f"x {word}")}
    own = [[word for word in words if word not in common] for words in headings]
    for option in (paired, own):
        names = [_trimmed(" ".join(words)) for words in option]
        enough = len(names) > 1 or (option is paired and any(map(is_company, names)))
        are_names = all(is_name(name) and "tax" not in meaning(name).ideas for name in names)
        if enough and len(set(names)) == len(names) and are_names:
            for column, name in zip(prices, names, strict=True):
                column.vendor = name
            return True
    return False
