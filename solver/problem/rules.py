"""Every rule of the buyer's as one kind: a limit on some of an award's lines.

Vendor counts, required and excluded vendors, shares and lots are limits in other words. The model,
the recheck, the explanation of a conflict and the prices of rules know only `Rule`.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from solver.problem.caching import once_each
from solver.problem.periods import PlannedTender
from solver.problem.scopes import Scope, scopes_of
from solver.problem.sentences import limit_words, share_words
from solver.problem.supplies import supplies
from solver.problem.tender import Item, Limit, Rules, Tender
from solver.text.words import quoted

SMALLEST_PART = 0.1
"""Of an item that is split tidily."""
Table = Literal["rules", "items"]
_BOUND_OF = {"min_vendors": "at_least", "max_vendors": "at_most"}


class Source(NamedTuple):
    """Where a rule stands in the tender."""

    table: Table
    key: str
    entries: tuple[int | str, ...] = ()
    """The position in that list of the rules, or the names of the items."""


@dataclass(frozen=True, eq=False)
class Rule:
    words: str
    limit: Limit
    source: Source
    scopes: list[Scope]
    """The sets of lines for which the limit holds: one, or one for each vendor or item."""


@once_each
def rules_of(tender: Tender) -> list[Rule]:
    """Items with the same count of vendors share one rule."""
    return [
        *_general_rules(tender),
        *_item_counts(tender, tender.net.items),
        *_lots(tender),
        *_splitting_over_periods(tender),
    ]


def rules_apart(tender: Tender) -> list[Rule]:
    """The same, with a rule for each item's count."""
    counts = (rule for item in tender.net.items for rule in _item_counts(tender, [item]))
    return [*_general_rules(tender), *counts, *_lots(tender), *_splitting_over_periods(tender)]


def without(tender: Tender, *rules: Rule) -> Tender:
    gone: dict[tuple[Table, str], set[int | str]] = defaultdict(set)
    for table, key, entries in (rule.source for rule in rules):
        gone[table, key].update(entries)
    kept: dict[str, Any] = {}
    items = tender.items
    for (table, key), dropped in gone.items():
        if table == "items":
            blank = {key: "free" if key == "splitting" else Item.model_fields[key].default}
            items = [i.model_copy(update=blank) if i.name in dropped else i for i in items]
        elif dropped:
            kept[key] = [x for n, x in enumerate(getattr(tender.rules, key)) if n not in dropped]
        else:
            kept[key] = Rules.model_fields[key].default
    return tender.model_copy(update={"items": items, "rules": tender.rules.model_copy(update=kept)})


def _rule(tender: Tender, source: Source, words: str = "", **terms: Any) -> Rule:
    limit = Limit(**terms)
    return Rule(
        words or limit_words(limit, tender.currency), limit, source, scopes_of(tender, limit)
    )


def _counts(entry: Rules | Item) -> Iterator[tuple[str, int]]:
    if entry.min_vendors:
        yield "min_vendors", entry.min_vendors
    if entry.max_vendors is not None:
        yield "max_vendors", entry.max_vendors


def _general_rules(tender: Tender) -> Iterator[Rule]:
    rules = tender.rules
    for key, count in _counts(rules):
        terms: dict[str, Any] = {_BOUND_OF[key]: count}
        yield _rule(tender, Source("rules", key), of="vendors", **terms)
    for n, name in enumerate(rules.require):
        source, words = Source("rules", "require", (n,)), f"“{name}” is required"
        yield _rule(tender, source, words, of="vendors", vendors=[name], at_least=1)
    for n, name in enumerate(rules.exclude):
        source, words = Source("rules", "exclude", (n,)), f"“{name}” is excluded"
        yield _rule(tender, source, words, of="vendors", vendors=[name], at_most=0)
    for n, share in enumerate(rules.shares):
        yield _rule(
            tender,
            Source("rules", "shares", (n,)),
            share_words(share),
            of="quantity",
            share=True,
            vendors=[share.vendor] if share.vendor else [],
            vendor_group=share.group,
            items=[share.item] if share.item else [],
            at_least=share.at_least,
            at_most=share.at_most,
        )
    for n, limit in enumerate(rules.limits):
        source = Source("rules", "limits", (n,))
        yield Rule(limit_words(limit, tender.currency), limit, source, scopes_of(tender, limit))


def _item_counts(tender: Tender, items: list[Item]) -> Iterator[Rule]:
    alike = defaultdict(list)
    for item in items:
        for count in _counts(item):
            alike[count].append(item.name)
    for (key, number), names in alike.items():
        everything = len(names) == len(tender.net.items) > 1
        terms: dict[str, Any] = {_BOUND_OF[key]: number, "items": [] if everything else names}
        yield _rule(
            tender, Source("items", key, tuple(names)), of="vendors", each=["item"], **terms
        )


def _lots(tender: Tender) -> Iterator[Rule]:
    lots = defaultdict(list)
    for item in tender.net.items:
        if item.lot:
            lots[item.lot].append(item.name)
    for label, names in lots.items():
        source, words = (
            Source("items", "lot", tuple(names)),
            f"The lot “{label}” goes to one vendor",
        )
        yield _rule(tender, source, words, of="vendors", items=names, at_most=1)


def _splitting_over_periods(tender: Tender) -> Iterator[Rule]:
    """Over several periods, splitting is about vendors and not about lines, so it is a limit."""
    if not isinstance(tender, PlannedTender):
        return
    whole: list[str] = []
    tidy: list[str] = []
    offered: dict[tuple[str, str], float] = {}
    for item in (item for item in tender.items if not item.excluded):
        splitting = item.splitting or tender.rules.splitting
        if splitting == "free":
            continue
        own = supplies(tender)[item.name]
        offered |= {
            (vendor, item.name): supply.usable(item) / item.demand for vendor, supply in own.items()
        }
        is_covered = any(supply.covers(item) for supply in own.values())
        goes_whole = splitting == "none" and is_covered and item.min_vendors < 2
        (whole if goes_whole else tidy).append(item.name)

    def rule(names: list[str], words: str, **terms: Any) -> Rule:
        which = "each item" if len(names) == len(tender.net.items) else f"each of {quoted(names)}"
        source = Source("items", "splitting", tuple(names))
        return _rule(tender, source, words.format(which), items=names, **terms)

    if whole:
        words = "One vendor supplies {} in all periods"
        yield rule(whole, words, of="vendors", each=["item"], at_most=1)
    if tidy:
        words = "A vendor gets at least a tenth of {}, or none, unless it offers less"
        floor = rule(
            tidy,
            words,
            of="quantity",
            each=["vendor", "item"],
            share=True,
            at_least=SMALLEST_PART,
            if_used=True,
        )
        able = [s for s in floor.scopes if offered[s.vendor or "", s.items[0]] >= SMALLEST_PART]
        yield replace(floor, scopes=able)


def one_vendor_items(tender: Tender) -> set[str]:
    """The items for which some rule allows no second vendor."""
    found: set[str] = set()
    for rule in rules_of(tender):
        limit = rule.limit
        everyone = not (
            limit.vendors or limit.vendor_group or limit.incumbents or limit.is_by_period
        )
        if limit.of == "vendors" and limit.at_most == 1 and everyone and "vendor" not in limit.each:
            found.update(item for scope in rule.scopes for item in scope.items)
    return found


def one_bid_items(tender: Tender) -> set[str]:
    """Those of them that one bid must cover: no vendor has two bids that could share the item."""
    if isinstance(tender, PlannedTender):
        return set()
    bids = Counter((bid.vendor, bid.item) for bid in tender.net.bids if not bid.package)
    return one_vendor_items(tender) - {item for (_, item), count in bids.items() if count > 1}
