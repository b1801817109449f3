"""Vendors side by side, each named within the headings of its columns."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection

from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.headings import (
    ends_a_name,
    is_company,
    is_derived,
    is_estimate,
    meaning,
)
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import is_name
from solver.text.names import folded, vendor_key

_GAP = r"[\s_(\[（]+|(?<=[a-z]{2})(?=[A-Z][a-z]|\d)|(?<=\w)(?=[\u3400-\u9fff])"
_PRICED = (Role.PRICE, Role.AMOUNT)


def names_in_headings(columns: list[ColumnProfile], known: Collection[str]) -> bool:
    """Split headings like "Acme price" and "Price (Brit)", if several vendors have such a price."""
    splits = {column: _splits(column.parts[-1]) for column in columns if column.parts}
    shared = Counter(folded(label) for found in splits.values() for label in dict(found))
    lone = _lone_vendor(splits, known)
    shared.update(
        folded(label) for found in splits.values() for label, name in found if name == lone
    )
    chosen = {
        column: max(usable, key=lambda split: len(split[0]))
        for column, found in splits.items()
        if column.role != Role.BREAK and (usable := [s for s in found if shared[folded(s[0])] > 1])
    }
    priced, amounts = (
        {name for label, name in chosen.values() if meaning(label).role == role} for role in _PRICED
    )
    priced = priced or amounts
    names = {vendor_key(name): name for name in priced}
    real = [name for name in names.values() if not (is_estimate(name) or is_derived(name))]
    if not real or (len(names) < 2 and lone not in priced):
        return False
    vendors = (c for c in columns if c.role == Role.VENDOR and c.is_text and c not in chosen)
    if any(column.said.is_exact and len(column.distinct) > 1 for column in vendors) and not any(
        map(is_company, priced)
    ):
        return False
    for column, (label, name) in chosen.items():
        if vendor_key(name) in names:
            column.vendor = names[vendor_key(name)]
            column.relabel(label)
    for column in (c for c in splits if not c.vendor):
        for label, name in _cuts(column.parts[-1]):
            if vendor_key(name) in names:
                column.vendor = names[vendor_key(name)]
                column.relabel(label)
    return True


def _lone_vendor(splits: dict[ColumnProfile, list[tuple[str, str]]], known: Collection[str]) -> str:
    """The last sheet of a tabulation may have one vendor: a company, or a name in two headings."""
    if any(column.role == Role.VENDOR and column.said.is_exact for column in splits):
        return ""
    if sum(column.said.role in (Role.PRICE, Role.BASELINE) for column in splits) != 1:
        return ""
    roles: dict[str, set[str]] = defaultdict(set)
    for found in filter(None, splits.values()):
        label, name = max(found, key=lambda split: len(split[0]))
        roles[name].add(meaning(label).role)
    for name, its in roles.items():
        paired = (
            len(its & {"price", "extension", "amount"}) > 1
            and len(name) > 3
            and name[0].isupper()
            and not meaning(name).ideas
        )
        if (
            Role.PRICE in its
            and not is_estimate(name)
            and (paired or is_company(name) or vendor_key(name) in known)
        ):
            return name
    return ""


def _cuts(heading: str) -> list[tuple[str, str]]:
    """Each way to cut a heading in two, both ways round."""
    cuts = []
    for gap in list(re.finditer(_GAP, heading[:150]))[:20]:
        halves = heading[: gap.start()], heading[gap.start() :]
        one, other = (_trimmed(half) for half in halves)
        if one and other:
            cuts += [(one, other), (other, one)]
    return cuts


def _trimmed(text: str) -> str:
    text = text.strip(" _-–:|/,")
    wrapped = re.fullmatch(r"[(\[]([^()]*)[)\]]?", text)
    return wrapped[1] if wrapped else text


def _splits(heading: str) -> list[tuple[str, str]]:
    return [
        (label, name)
        for label, name in _cuts(heading)
        if meaning(label).is_exact
        and meaning(label).role
        and not re.match(r"\d{1,2}\b", label)
        and not (meaning(label).ideas > {"vendor"} and meaning(label).role in _PRICED)
        and (is_name(name) or re.fullmatch(r"\d{1,2}|\d{5,}", name))
        and not ends_a_name(name)
        and not re.match(r"(per|in|from|/) ", name, re.IGNORECASE)
    ]


def names_by_difference(columns: list[ColumnProfile]) -> bool:
    """Arithmetic has found the prices. The vendor is what a price's heading shares with its
    extension's, or else what it does not share with the other prices'."""
    prices = [column for column in columns if column.extension and column.role == Role.PRICE]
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
        if enough and len(set(names)) == len(names) and all(map(is_name, names)):
            for column, name in zip(prices, names, strict=True):
                column.vendor = name
            return True
    return False
