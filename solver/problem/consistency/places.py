"""Where in a problem a fault lies, and the checks that every kind of entry needs."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from solver.errors import Fault, Worded, did_you_mean
from solver.problem.causes import Cause
from solver.text.numbers import figure

Faults = Iterator[Fault]
_MOST_NAMES_COMPARED = 200


def title(table: str, index: int, entry: Mapping[str, Any]) -> str:
    """How a message refers to one entry of a list."""
    noun = "criterion" if table == "criteria" else table.removesuffix("s")
    if table == "bids" and entry.get("vendor") and entry.get("item"):
        label = f" “{entry['label']}”" if entry.get("label") else ""
        return f"bid{label} of “{entry['vendor']}” for “{entry['item']}”"
    if table == "marks" and all(entry.get(key) for key in ("evaluator", "vendor", "criterion")):
        return f"mark of “{entry['evaluator']}” for “{entry['vendor']}” on “{entry['criterion']}”"
    if table == "packages" and entry.get("vendor") and entry.get("label"):
        return f"package “{entry['label']}” of “{entry['vendor']}”"
    return f"{noun} “{entry['name']}”" if entry.get("name") else f"{noun} {index + 1}"


class Place(NamedTuple):
    words: str = ""
    path: tuple[str | int, ...] = ()

    def entry(self, table: str, index: int, entry: object) -> "Place":
        words = ", ".join(filter(None, [self.words, title(table, index, vars(entry))]))
        return Place(words, (*self.path, table, index))

    def fault(self, cause: Worded, *key: str) -> Fault:
        return Fault(self.words, cause, (*self.path, *key))


TOP = Place()


def repeats(place: Place, table: str, entries: Iterable[Any]) -> Faults:
    """An entry is known by its key if it has one, and otherwise by its name."""
    seen = set()
    for index, entry in enumerate(entries):
        identity = entry.key if hasattr(entry, "key") else entry.name
        if identity in seen:
            yield place.entry(table, index, entry).fault(Cause.REPEATED())
        seen.add(identity)


def unknown(
    place: Place, noun: str, name: str | None, known: Collection[str], key: str = ""
) -> Faults:
    if name is not None and name not in known:
        hint = did_you_mean(name, known) if len(known) <= _MOST_NAMES_COMPARED else ""
        yield place.fault(Cause.UNKNOWN_NAME(noun=noun, name=name, hint=hint), key or noun)


def crossed(place: Place, entry: object, low_key: str, high_key: str) -> Faults:
    low, high = getattr(entry, low_key), getattr(entry, high_key)
    if low is not None and high is not None and low > high:
        cause = Cause.CROSSED(
            low_name=low_key.replace("_", " "),
            low=figure(low),
            high_name=high_key.replace("_", " "),
            high=figure(high),
        )
        yield place.fault(cause, low_key)


def rising(values: Iterable[float]) -> bool:
    return all(before < after for before, after in pairwise(values))
