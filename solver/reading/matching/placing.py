"""Places each quoted line on an item: by its name where vendors share it, and else by matching.

Vendors who fill in the buyer's form use the buyer's words, and `same_items` is enough. Vendors who
send their own quotes are matched to the list of needs, to the tender so far, or to each other.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import NamedTuple

from solver.files.tables import Tables
from solver.reading.lines.quoted import Line
from solver.reading.matching import lines as matched
from solver.reading.matching.matcher import match_to_each_other, match_to_needs
from solver.reading.matching.same_items import Item, gather, tell_names_apart
from solver.reading.plan import NO_ITEM, OWN_ITEM
from solver.reading.wording.roles import Role
from solver.text.names import folded, vendor_key

SavedMatches = Mapping[str, Mapping[str, str]]
_MOST_RESPELT = 50
_MOST_LONE = 0.6
_LINE_NUMBER = re.compile(r".{0,3}|0*\d{1,4}|\d+(?:\.\d+)+\.?")
"""Codes like 12, 0020 and 01.010, which the next quote may give to another line."""


class Placed(NamedTuple):
    """A line in its vendor's own words, and where it went."""

    line: Line
    whose: str
    key: str
    item: Item | None
    doubt: str = ""
    runners_up: tuple[Item, ...] = ()
    is_own_item: bool = False


@dataclass
class Placement:
    items: list[Item]
    needs: list[Line]
    """The lines of the list of needs that no item holds yet."""
    placed: list[Placed] = field(default_factory=list)
    """Empty if the lines' names were enough."""
    respelt: dict[str, str] = field(default_factory=dict)
    """Needs that have taken the prices' spelling of their name."""


class _Target(NamedTuple):
    item: Item
    need: matched.Need


def line_key(code: str, words: str) -> str:
    """What a match is remembered by."""
    return folded(words if words and _LINE_NUMBER.fullmatch(code) else code)


def whose(line: Line) -> str:
    """Who worded the line: its vendor, or nobody where several vendors price one row."""
    is_shared = len(line.facts.blocks) > 1 or not line.offers
    return "" if is_shared else vendor_key(line.offers[0].vendor)


def place(lines: list[Line], needs: list[Line], base: Tables, saved: SavedMatches) -> Placement:
    """`base` is the tender that the lines add to."""
    wanted = [line for line in needs if line.demand]
    respelt = _respell(wanted, lines)
    targets = _targets(wanted, base)
    quotes: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        if line.offers and not line.offers[0].is_further:
            quotes[whose(line)].append(line)
    if targets and _needs_matching(targets, quotes, saved):
        targets += _made_items(quotes, saved, targets)
        placed = _to_needs(targets, quotes, _with_earlier_bids(saved, base), bool(wanted))
        _follow_main_lines(lines, placed)
        own = gather([one.line for one in placed if one.item and not one.item.name])
        home = {line: item for item in own for line in item.lines}
        placed = [
            one._replace(item=home[one.line], is_own_item=True) if one.line in home else one
            for one in placed
        ]
        items = [*(target.item for target in targets if target.item.lines), *own]
        items += [] if wanted else _unpriced(lines, placed, [target.item for target in targets])
        tell_names_apart(items)
        return Placement(items, [line for line in needs if not line.demand], placed)
    items = gather(lines)
    if not targets and (placed := _to_each_other(items, quotes, saved)):
        _follow_main_lines(lines, placed)
        items = list(dict.fromkeys(one.item for one in placed if one.item))
        items += _unpriced(lines, placed, items)
        tell_names_apart(items)
        return Placement(items, needs, placed)
    return Placement(items, needs, respelt=respelt)


def words_of_line(line: Line) -> str:
    if line.name and line.detail:
        return f"{line.name} ({line.detail})"
    return line.name or line.detail or line.code


def _respell(wanted: list[Line], lines: list[Line]) -> dict[str, str]:
    """Where only slips of the pen keep the needs and the prices apart, mend those."""
    quoted = {folded(line.name): line.name for line in lines if line.demand is None}
    codes = {folded(line.code) for line in lines} - {""}
    unquoted = [x for x in wanted if not (folded(x.name) in quoted or folded(x.code) in codes)]
    strangers = quoted.keys() - {folded(line.name) for line in wanted}
    if not len(strangers) <= len(unquoted) <= _MOST_RESPELT:
        return {}
    found = {}
    for need in unquoted:
        alike = [
            name for name in strangers if re.findall(r"\d+", name) == re.findall(r"\d+", need.name)
        ]
        if len(close := get_close_matches(folded(need.name), alike, n=2, cutoff=0.85)) == 1:
            found[need] = quoted[close[0]]
    if len(set(found.values())) < len(strangers):
        return {}
    respelt = {need.name: name for need, name in found.items()}
    for need, name in found.items():
        need.name = name
    return respelt


def _targets(wanted: list[Line], base: Tables) -> list[_Target]:
    """The needs, and after them the tender's items that they do not name again."""
    items = [Item([line], line.name or line.code, need=line) for line in wanted]
    tell_names_apart(items)
    targets = [
        _Target(
            item,
            matched.Need(
                words_of_line(x), x.code, x.unit, x.demand, x.baseline.price if x.baseline else None
            ),
        )
        for item, x in zip(items, wanted, strict=True)
    ]
    named = {folded(item.name) for item in items}
    for row in base.rows["items"]:
        name, description = (str(row.get(key) or "") for key in ("name", "description"))
        if name and folded(name) not in named:
            demand = row.get("demand") if isinstance(row.get("demand"), float) else None
            is_code = bool(description) and any(map(str.isdigit, name)) and " " not in name
            words, code = (description, name) if is_code else (name, "")
            need = matched.Need(words, code, str(row.get("unit") or ""), demand)
            targets.append(_Target(Item([], name), need))
    return targets


def _made_items(
    quotes: Mapping[str, list[Line]], saved: SavedMatches, targets: list[_Target]
) -> list[_Target]:
    """The lines of which the buyer has made items, so that rivals' lines can be for them too."""
    known, made = {folded(target.item.name) for target in targets}, {}
    for vendor, lines in quotes.items():
        for line in (x for x in lines if saved.get(vendor, {}).get(_key(x)) == OWN_ITEM):
            name = _own_name(line)
            if folded(name) not in known:
                made[folded(name)] = _Target(Item([], name), matched.Need(name, "", line.unit))
    return list(made.values())


def _own_name(line: Line) -> str:
    return words_of_line(line)[:150]


def _needs_matching(
    targets: list[_Target], quotes: Mapping[str, list[Line]], saved: SavedMatches
) -> bool:
    """Whether some vendor has lines of unknown names, and leaves needs without a line."""
    names = [{folded(x) for x in (t.item.name, t.need.name, t.need.code) if x} for t in targets]
    known = set().union(*names)
    for vendor, lines in quotes.items():
        said = list(map(_names_of, lines))
        quoted = set().union(*said)
        has_strangers = any(not words & known for words in said)
        if has_strangers and (vendor in saved or any(not words & quoted for words in names)):
            return True
    return False


def _names_of(line: Line) -> set[str]:
    """In a vendor's own price list, a number that is also a need's is so by chance."""
    is_own_number = line.name and line.demand is None and _LINE_NUMBER.fullmatch(line.code)
    code = "" if is_own_number and line.facts.vendor else line.code
    return {folded(name) for name in (line.name, code, words_of_line(line)) if name}


def _unpriced(lines: list[Line], placed: list[Placed], known: list[Item]) -> list[Item]:
    """Items that are asked for and that nobody has priced, so that the tender can say so."""
    names = {folded(one.line.name) for one in placed} | {folded(item.name) for item in known}
    return gather([x for x in lines if x.demand and not x.offers and folded(x.name) not in names])


def _with_earlier_bids(saved: SavedMatches, base: Tables) -> SavedMatches:
    """A bid in the tender remembers the line that it was made from."""
    known: dict[str, dict[str, str]] = defaultdict(dict)
    for bid in base.rows["bids"]:
        if key := line_key(str(bid.get("code") or ""), str(bid.get("description") or "")):
            known[vendor_key(str(bid.get("vendor")))][key] = str(bid.get("item"))
    for vendor, matches in saved.items():
        known[vendor] |= matches
    return known


def _as_quoted(line: Line) -> matched.Line:
    offer = line.offers[0]
    price = offer.price and offer.price / offer.per
    pack = offer.sold_as or offer.unit or line.unit
    return matched.Line(words_of_line(line), line.code or offer.code, "", pack, price, line.demand)


def _key(line: Line) -> str:
    return line_key(line.code, words_of_line(line))


def _to_needs(
    targets: list[_Target], quotes: Mapping[str, list[Line]], saved: SavedMatches, has_list: bool
) -> list[Placed]:
    """A line that is left over becomes an item if it has a quantity, and is left out otherwise."""
    places = {folded(target.item.name): place for place, target in enumerate(targets)}
    places = {folded(t.need.code): n for n, t in enumerate(targets) if t.need.code} | places
    fixed: dict[str, dict[int, int | None]] = defaultdict(dict)
    for vendor, lines in quotes.items():
        for number, line in enumerate(lines):
            chosen = saved.get(vendor, {}).get(_key(line))
            chosen = _own_name(line) if chosen == OWN_ITEM else chosen
            if chosen == NO_ITEM:
                fixed[vendor][number] = None
            elif chosen and folded(chosen) in places:
                fixed[vendor][number] = places[folded(chosen)]
            elif not line.name and folded(line.code) in places:
                fixed[vendor][number] = places[folded(line.code)]
    quoted = {vendor: list(map(_as_quoted, lines)) for vendor, lines in quotes.items()}
    matches = match_to_needs([target.need for target in targets], quoted, fixed)
    placed = []
    for vendor, lines in quotes.items():
        for line, match in zip(lines, matches[vendor], strict=True):
            chosen, doubt = saved.get(vendor, {}).get(_key(line)), match.doubt
            item = None if match.need is None else targets[match.need].item
            if item:
                _put(line, item)
            elif chosen is None and (line.demand or not (has_list or line.facts.vendor)):
                item, doubt = Item([line]), doubt if match.runners_up else ""
            others = tuple(targets[place].item for place in match.runners_up)
            placed.append(Placed(line, vendor, _key(line), item, doubt, others, chosen == OWN_ITEM))
    return placed


def _put(line: Line, item: Item) -> None:
    """The item keeps its name, and the line's own words go with its prices."""
    item.lines.append(line)
    for offer in line.offers:
        if folded(words_of_line(line)) != folded(item.name) or line.code:
            offer.description = offer.description or words_of_line(line)
        if not (item.need and folded(line.code) == folded(item.need.code)):
            offer.code = offer.code or line.code


def _to_each_other(
    items: list[Item], quotes: Mapping[str, list[Line]], saved: SavedMatches
) -> list[Placed]:
    """Nothing, unless several vendors' own quotes have lines that no other vendor names."""
    alone = [item.lines[0] for item in items if len(set(map(whose, item.lines))) == 1]
    is_own = all(line.facts.vendor for lines in quotes.values() for line in lines)
    is_list = all(Role.VENDOR in line.facts.shared for line in alone) and len(alone) == len(items)
    if not (is_own or is_list) or len({whose(line) for line in alone if line.offers}) < 2:
        return []
    needs, matches = match_to_each_other({v: list(map(_as_quoted, x)) for v, x in quotes.items()})
    named = {line: item for item in items for line in item.lines}
    homes: dict[int | None, Item] = {}
    for vendor, lines in quotes.items():
        for line, match in zip(lines, matches[vendor], strict=True):
            homes.setdefault(match.need, Item([], _own_name(line)))
    by_name = {folded(item.name): item for item in homes.values()}
    placed = []
    for vendor, lines in quotes.items():
        for line, match in zip(lines, matches[vendor], strict=True):
            chosen = saved.get(vendor, {}).get(_key(line))
            item: Item | None = by_name.get(folded(chosen or ""), homes[match.need])
            if chosen in (NO_ITEM, OWN_ITEM):
                item = Item([], _own_name(line)) if chosen == OWN_ITEM else None
            others = tuple(homes[place] for place in match.runners_up)
            doubt = match.doubt if chosen is None else ""
            placed.append(Placed(line, vendor, _key(line), item, doubt, others))
    is_as_named = (
        len({(one.item, named.get(one.line)) for one in placed}) == len(items) == len(needs)
    )
    if is_as_named and not any(one.doubt or one.whose in saved for one in placed):
        return []
    for one in placed:
        if one.item:
            _put(one.line, one.item)
    return _doubt_lone_lines(placed, saved)


def _doubt_lone_lines(placed: list[Placed], saved: SavedMatches) -> list[Placed]:
    """Where most items have one vendor, the quotes may say the same things in other words."""
    items = {one.item for one in placed if one.item}
    lone = {item for item in items if len(set(map(whose, item.lines))) == 1}
    if len(lone) <= max(3, _MOST_LONE * len(items)):
        return placed
    return [
        one._replace(doubt=one.doubt or "no rival has a line like it")
        if one.item in lone and one.key not in saved.get(one.whose, {})
        else one
        for one in placed
    ]


def _follow_main_lines(lines: list[Line], placed: list[Placed]) -> None:
    """A further offer goes where the line that it belongs to has gone."""
    mains = {(one.line.facts, one.line.name, one.line.code): one for one in placed}
    for line in lines:
        main = mains.get((line.facts, line.name, line.code))
        if main and line.offers and line.offers[0].is_further:
            if main.item and main.item.name:
                _put(line, main.item)
            placed.append(main._replace(line=line, doubt=""))
