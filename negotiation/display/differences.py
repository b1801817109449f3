"""What a revision changes, in sentences such as "Vendor 1's price, 240 to 205"."""

from collections.abc import Iterator, Mapping
from typing import Any

from negotiation.objectives.words import exact, titled, with_cents
from solver.problem import Bid, Problem, Tender
from solver.problem.fields import Data
from solver.problem.objectives import Objective, leaves
from solver.problem.periods import Stock
from solver.problem.rules import rules_of
from solver.problem.tender import Break, Rebate
from solver.text.numbers import counted, percent

MOST_LISTED = 500
Terms = dict[str, Any]
"""An entry's values, under the words that a buyer has for them."""
_WORDS = {
    "min_quantity": "minimum quantity",
    "max_quantity": "maximum quantity",
    "min_vendors": "least number of vendors",
    "max_vendors": "greatest number of vendors",
    "break_kind": "kind of price break",
    "breaks": "price breaks",
    "discount": "discount in per cent",
    "excluded": "reason for exclusion",
    "of": "measure",
    "sense": "direction",
    "by": "weighting",
    "per": "number of units that the price is for",
    "tax": "included tax in per cent",
    "free_from": "value of goods from which the fixed cost is waived",
    "max_packages": "greatest number of packages",
    "marking": "source of the marks",
    "over": "scope of the price points",
}
_SPLITTING = {"none": "whole items", "tidy": "round quantities", "free": "any quantities"}


def differences(before: Problem, after: Problem) -> list[str]:
    """Bids come last, since there may be thousands and the list is cut."""
    if not (isinstance(before, Tender) and isinstance(after, Tender)):
        return ["The program was replaced"]
    found = [
        *_changes("The tender", _heading(before), _heading(after)),
        *_entries("objective", *({o.name: _aim(o) for o in t.objectives} for t in (before, after))),
        *_rules(before, after),
        *_entries("item", *({i.name: _terms(i) for i in t.items} for t in (before, after))),
        *_entries("vendor", *({v.name: _terms(v) for v in t.vendors} for t in (before, after))),
        *_entries("package", _packages(before), _packages(after)),
        *_entries("mark", _marks(before), _marks(after)),
        *_bids(before, after),
    ]
    return shortened(found, MOST_LISTED) or ["Only the order or the wording of entries differs"]


def shortened(sentences: list[str], most: int) -> list[str]:
    more = len(sentences) - most
    return sentences if more <= 1 else [*sentences[:most], f"and {counted(more, 'more change')}"]


def _terms(entry: Data, without: tuple[str, ...] = ("name",)) -> Terms:
    fields = {key: value for key, value in entry if key not in (*without, "values")}
    named = {_WORDS.get(key, key.replace("_", " ")): value for key, value in fields.items()}
    return named | {f"“{name}”": value for name, value in getattr(entry, "values", {}).items()}


def _heading(tender: Tender) -> Terms:
    listed_apart: tuple[str, ...] = (
        "rates",
        "items",
        "vendors",
        "bids",
        "rules",
        "objectives",
        "shortfall",
    )
    listed_apart += ("packages", "marks", "sources")
    rates = {f"rate for {currency}": rate for currency, rate in tender.rates.items()}
    return _terms(tender, listed_apart) | rates | {"splitting": _SPLITTING[tender.rules.splitting]}


def _packages(tender: Tender) -> dict[str, Terms]:
    return {f"{p.label} of {p.vendor}": _terms(p, ("vendor", "label")) for p in tender.packages}


def _marks(tender: Tender) -> dict[str, Terms]:
    found = {}
    for mark in tender.marks:
        subject = f"{mark.vendor}, {mark.item}" if mark.item else mark.vendor
        name = f"{mark.criterion} of {subject}, by {mark.evaluator}"
        found[name] = {"mark": mark.mark, "reason": mark.reason}
    return found


def _aim(objective: Objective) -> Terms:
    terms = _terms(objective, ("name", "criteria", "price"))
    terms |= {f"price {key}": value for key, value in objective.price or ()}
    for path, criterion, share in leaves(objective.criteria):
        name = f"“{' / '.join(path)}”"
        terms[f"weight of {name}"] = (
            criterion.weight if objective.kind == "points" else percent(share)
        )
        terms[f"top mark of {name}"] = criterion.out_of
        terms[f"direction of {name}"] = criterion.sense
        terms[f"lower limit on {name}"] = criterion.at_least
        terms[f"upper limit on {name}"] = criterion.at_most
    return terms


def _said(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return exact(value)
    if isinstance(value, Break):
        return f"{exact(value.price)} from {exact(value.start)}"
    if isinstance(value, Rebate):
        items = ", ".join(filter(None, [*value.items, value.item_group]))
        start = exact(value.start) + (" items" if value.of == "items" else "")
        start += " in a period" if getattr(value, "each_period", False) else ""
        return f"{exact(value.percent)}%{f' off {items}' if items else ''} from {start}"
    if isinstance(value, Stock):
        return ", ".join(f"{key} {_said(figure)}" for key, figure in value)
    if isinstance(value, list) and value:
        return f"({'; '.join(map(_said, value))})"
    return str(value) if value else "none"


def _price(value: Any) -> str:
    return with_cents(_said(value))


def _changes(owner: str, before: Terms, after: Terms, where: str = "") -> Iterator[str]:
    for term in before | after:
        if (was := before.get(term)) != (now := after.get(term)):
            said = _price if term == "price" else _said
            yield f"{owner}'s {term}{where}, {said(was)} to {said(now)}"


def _entries(noun: str, before: Mapping[str, Terms], after: Mapping[str, Terms]) -> Iterator[str]:
    yield from (f"The {noun} “{name}” is removed" for name in before if name not in after)
    for name, terms in after.items():
        if name in before:
            yield from _changes(titled(name), before[name], terms)
        else:
            yield f"The {noun} “{name}” is new"


def _rules(before: Tender, after: Tender) -> Iterator[str]:
    """Those that stand on items are told with their items."""
    was, now = (
        dict.fromkeys(rule.words for rule in rules_of(tender) if rule.source.table == "rules")
        for tender in (before, after)
    )
    yield from (f"Rule removed: {words}" for words in was if words not in now)
    yield from (f"Rule added: {words}" for words in now if words not in was)


def _bids(before: Tender, after: Tender) -> Iterator[str]:
    was, now = ({bid.key: bid for bid in tender.bids} for tender in (before, after))

    def where(bid: Bid) -> str:
        item = f" for “{bid.item}”" if max(len(before.items), len(after.items)) > 1 else ""
        return f"{item} ({bid.label})" if bid.label else item

    for key, bid in now.items():
        if key not in was:
            yield f"{bid.vendor}'s bid{where(bid)} is new, at {_price(bid.price)}"
        elif bid != was[key]:
            yield from _changes(
                bid.vendor, _terms(was[key], ("source",)), _terms(bid, ("source",)), where(bid)
            )
    yield from (
        f"{b.vendor}'s bid{where(b)} is removed" for key, b in was.items() if key not in now
    )
