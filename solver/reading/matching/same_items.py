"""Which lines are the same item, and what each item is called."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from solver.problem.fields import LONGEST_NAME
from solver.reading.lines.quoted import ONLY_ITEM, Line
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.units import unit_of
from solver.text.names import folded
from solver.text.numbers import figure

Key = Callable[[Line], object]


@dataclass(eq=False)
class Item:
    lines: list[Line]
    name: str = ""
    description: str = ""
    by_order: bool = False
    """Whether only its quantity or its place tells it from another."""
    need: Line | None = None
    """Its line in the buyer's list, if quoted lines were matched to that."""

    def first(self, field: str) -> str:
        return next(filter(None, (getattr(line, field) for line in self.lines)), "")


def gather(lines: list[Line]) -> list[Item]:
    groups = _by_name(lines)
    if 2 * len(groups) > len(lines) or len({len(group) for group in groups}) > 1:
        groups = _by_place(lines) or groups
    items = [item for group in groups for item in _told_apart(group)]
    place = {line: number for number, line in enumerate(lines)}
    items.sort(key=lambda item: place[item.lines[0]])
    _name(items)
    return items


def _grouped(lines: list[Line], key: Key) -> list[list[Line]]:
    groups: dict[object, list[Line]] = defaultdict(list)
    for line in lines:
        groups[key(line)].append(line)
    return list(groups.values())


def _repeats(lines: list[Line]) -> int:
    """How often a vendor answers twice among these lines."""
    asked = [vendor for line in lines for vendor in line.asked]
    return len(asked) - len(set(asked))


def _by_name(lines: list[Line]) -> list[list[Line]]:
    """Vendors may reword a description or use codes of their own: go by what they share."""
    if not any(line.code for line in lines):
        return _grouped(lines, lambda line: folded(line.name).rstrip(".,;"))
    codes = {folded(line.name): folded(line.code) for line in lines if line.code and line.name}
    names = {code: name for name, code in codes.items()}

    def code(line: Line) -> str:
        return folded(line.code) or codes.get(folded(line.name)) or folded(line.name)

    def name(line: Line) -> str:
        return folded(line.name) or names.get(folded(line.code)) or folded(line.code)

    ways = [_grouped(lines, key) for key in (lambda line: (code(line), name(line)), code, name)]
    return min(ways, key=lambda groups: (sum(map(_conflicts, groups)), len(groups)))


def _by_place(lines: list[Line]) -> list[list[Line]] | None:
    """Forms with the same quantities in the same order ask for the same items, however worded."""
    forms = _grouped(lines, lambda line: line.facts)
    vendors = {form[0].facts.vendor for form in forms} - {""}
    demands = {tuple(line.demand for line in form) for form in forms}
    if len(vendors) < max(2, len(forms)) or len(demands) > 1:
        return None
    places = [list(place) for place in zip(*forms, strict=True)]
    homes = {
        (folded(x.name), folded(x.code), x.section, x.detail, n)
        for n, place in enumerate(places)
        for x in place
    }
    first = Counter((folded(x.name), folded(x.code), x.section, x.detail) for x in forms[0])
    moved = any(count > max(first[key], 1) for key, count in Counter(h[:4] for h in homes).items())
    return None if moved or len(set(demands.pop())) < 3 else places


def _conflicts(lines: list[Line]) -> int:
    """How far these lines are from being one item."""
    if len(lines) == 1:
        return 0
    demands = {(unit_of(line.unit).dimension, line.demand) for line in lines if line.demand}
    places = {(line.facts, line.section, line.number) for line in lines}
    within_tables = len(places) - len({line.facts for line in lines})
    return _repeats(lines) + max(len({demand for _, demand in demands}) - 1, 0) + within_tables


_LABELS: tuple[Key, ...] = (
    lambda line: folded(line.detail),
    lambda line: folded(line.section),
    lambda line: line.number.lstrip("0"),
)


def _told_apart(lines: list[Line]) -> list[Item]:
    groups = [lines]
    for key in _LABELS if _conflicts(lines) else ():
        groups = [part for group in groups for part in _split_if_better(group, key)]
    return [item for group in groups for item in _by_order(group)]


def _split_if_better(lines: list[Line], key: Key) -> list[list[Line]]:
    if not (before := _conflicts(lines)):
        return [lines]
    parts = _grouped(lines, key)
    same_table = len({line.facts for line in lines}) == 1
    better = sum(map(_conflicts, parts)) < before and (same_table or _repeats(lines))
    return parts if better else [lines]


def _by_order(lines: list[Line]) -> list[Item]:
    """A line that most vendors answer twice is two items. One vendor's repeat is a fault."""
    times = Counter(vendor for line in lines for vendor in line.asked)
    twice = sum(count > 1 for count in times.values())
    is_list = any(Role.VENDOR in line.facts.columns for line in lines)
    several = len({line.facts for line in lines}) > 1 and len({x.demand for x in lines}) > 1
    if not twice or not (several or (2 * twice > len(times) and (twice > 1 or not is_list))):
        return [Item(lines)]
    seen: Counter[object] = Counter()

    def turn(line: Line) -> object:
        seen[line.asked, line.demand] += 1
        return line.demand, seen[line.asked, line.demand]

    return [Item(part, by_order=True) for part in _grouped(lines, turn)]


def _name(items: list[Item]) -> None:
    """An item goes by its code if every item has its own, and otherwise by its words."""
    codes = [folded(item.first("code")) for item in items]
    coded = all(codes) and len(set(codes)) == len(codes)
    for item in items:
        line = item.lines[0]
        words = " ".join(filter(None, (item.first("name"), item.first("detail"))))
        headings = (line.facts.plan.columns[c].name for c in line.facts.columns.get(Role.ITEM, []))
        called_item = any(meaning(heading).ideas - {"goods"} == {"item"} for heading in headings)
        if coded and not called_item:
            item.name, item.description = item.first("code"), words
        else:
            item.name = item.first("name") or item.first("code") or words or ONLY_ITEM
            item.description = words if words != item.name else ""
        if len(item.name) > LONGEST_NAME:
            item.name, item.description = item.name[:150].rstrip() + "…", words
    tell_names_apart(items)


def tell_names_apart(items: list[Item]) -> None:
    alike: dict[str, list[Item]] = defaultdict(list)
    for item in items:
        alike[folded(item.name)].append(item)
    for group in (group for group in alike.values() if len(group) > 1):
        _qualify(group)


_QUALIFIERS: tuple[Callable[[Item], str], ...] = (
    lambda item: item.first("detail"),
    lambda item: item.first("section"),
    lambda item: item.first("code"),
    lambda item: item.first("number") and f"line {item.first('number')}",
    lambda item: item.lines[0].facts.title,
    lambda item: f"{figure(item.lines[0].demand or 0)} {item.first('unit')}".strip(),
)


def _qualify(items: list[Item]) -> None:
    """Items of one name get, in brackets, the first thing that tells them all apart."""
    labels = [str(number) for number in range(1, len(items) + 1)]
    options = [[qualifier(item)[:60] for item in items] for qualifier in _QUALIFIERS]
    pairs = [
        [", ".join(filter(None, both)) for both in zip(one, other, strict=True)]
        for number, one in enumerate(options)
        for other in options[number + 1 :]
    ]
    labels = next((o for o in options + pairs if len(set(map(folded, o))) == len(items)), labels)
    for item, label in zip(items, labels, strict=True):
        if label:
            item.name = f"{item.name[:170]} ({label})"
        if item.description.endswith(label) and item.description == item.name.replace(
            f"({label})", label
        ):
            item.description = ""
