"""How each item may be divided among bids: not at all, in tidy parts, or freely."""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil, floor, log10
from typing import Any, NamedTuple

from solver.problem.caching import once_each
from solver.problem.periods import periods_of
from solver.problem.rules import SMALLEST_PART, rules_of
from solver.problem.scopes import Scope
from solver.problem.scores import contenders
from solver.problem.tender import Bid, Item, Limit, Splitting, Tender, Vendor
from solver.problem.tiers import Tier, order_step, tiers
from solver.text.words import quoted

FEWEST_ROUND_STEPS = 20
"""A round number is a multiple of the largest power of ten that goes so often into the demand."""
_MOST_SUMS_TRIED = 5_000
_ROUNDING = 1e-9
_WORDS = {
    "none": "goes whole to one vendor, where one can supply it",
    "tidy": "is split only into round quantities of a tenth or more",
}


class Division(NamedTuple):
    """What splitting comes to for one item. With the defaults, it is free."""

    whole: bool = False
    least: float = 0
    """No line is smaller, unless it is all that its bid offers."""
    round_to: float = 0
    """Every line but one is a multiple of this, or whole packs, or all that its bid offers."""


FREE = Division()


class _SettledItem(Item):
    division: Division

    @classmethod
    def of(cls, item: Item, division: Division) -> Item:
        fields: dict[str, Any] = vars(item) | {"division": division}
        return cls.model_construct(**fields)


def asked_splitting(tender: Tender, item: Item) -> Splitting:
    return item.splitting or tender.rules.splitting


@once_each
def divisions(tender: Tender) -> dict[str, Division]:
    """By name, for the items that are not split freely. Over periods, it is among the rules."""
    items = [item for item in tender.net.items if asked_splitting(tender, item) != "free"]
    if not items or periods_of(tender):
        return {}
    market = _Market(tender)
    return {
        item.name: item.division if isinstance(item, _SettledItem) else market.division(item)
        for item in items
    }


def settled(tender: Tender) -> Tender:
    """The tender with each division fixed, so that trying other rules on it changes none."""
    if not (found := divisions(tender)):
        return tender
    items = [_SettledItem.of(item, found.get(item.name, FREE)) for item in tender.items]
    return tender.model_copy(update={"items": items})


def with_splitting(tender: Tender, splitting: Splitting) -> Tender:
    """For all items but those that have their own."""
    rules = tender.rules.model_copy(update={"splitting": splitting})
    return tender.model_copy(update={"rules": rules})


def splitting_words(tender: Tender) -> dict[Splitting, str]:
    """A sentence for each way of splitting that the tender asks for, other than freely."""
    names = defaultdict(list)
    for item in [] if periods_of(tender) else tender.net.items:
        names[asked_splitting(tender, item)].append(item.name)
    found: dict[Splitting, str] = {}
    for splitting, its in names.items():
        if splitting != "free":
            some = f"Each of {quoted(its)}" if len(its) > 1 else quoted(its)
            found[splitting] = f"{'Each item' if len(names) == 1 else some} {_WORDS[splitting]}"
    return found


def narrowed(ranges: list[Tier], step: float | None, least: float) -> list[Tier]:
    """A bid's tiers without the quantities below `least`, other than all that it offers."""
    if not ranges or not least:
        return ranges
    low = min(ceil(least / step - _ROUNDING) * step if step else least, ranges[-1].high)
    return [tier._replace(low=max(tier.low, low)) for tier in ranges if tier.high >= low]


class _Market:
    def __init__(self, tender: Tender) -> None:
        self.tender = tender
        vendors = {vendor.name: vendor for vendor in tender.net.vendors}
        self.bids: dict[str, list[tuple[Bid, Vendor]]] = defaultdict(list)
        for bid in contenders(tender):
            self.bids[bid.item].append((bid, vendors[bid.vendor]))
        self.limits: dict[str, list[tuple[Limit, Scope]]] = defaultdict(list)
        """By item, the rules that are about that item alone."""
        for rule in rules_of(tender):
            for scope in (scope for scope in rule.scopes if len(scope.items) == 1):
                self.limits[scope.items[0]].append((rule.limit, scope))

    def division(self, item: Item) -> Division:
        """The strictest that was asked for and leaves a way to cover the item."""
        alone = (
            (bid, tier)
            for bid, vendor in self.bids[item.name]
            for tier in tiers(bid, vendor, item, whole_demand=True)
        )
        asked_whole = asked_splitting(self.tender, item) == "none"
        if asked_whole and any(self._may_have_all(bid, tier) for bid, tier in alone):
            return Division(whole=True)
        round_to = 10.0 ** floor(log10(item.demand / FEWEST_ROUND_STEPS) + _ROUNDING)
        round_to = max(round_to, 1) if item.whole_units else round_to
        for least in (SMALLEST_PART * item.demand, 0):
            if self._can_cover(item, tidy := Division(least=least, round_to=round_to)):
                return tidy
        return FREE

    def _may_have_all(self, bid: Bid, tier: Tier) -> bool:
        """Whether the item's own rules hold when this bid supplies all of it."""
        amounts = {
            "quantity": tier.low,
            "value": tier.base + (tier.price + bid.transport) * tier.low,
        }
        for limit, scope in self.limits[bid.item]:
            amount = 0.0
            if bid.key in scope.lines:
                amount = 1 if limit.share or limit.is_count else amounts[limit.of]
            least = 0 if limit.if_used and not amount else limit.at_least or 0
            most = amount if limit.at_most is None else limit.at_most
            if not least * (1 - _ROUNDING) <= amount <= most * (1 + _ROUNDING):
                return False
        return True

    def _can_cover(self, item: Item, tidy: Division) -> bool:
        """Goes through the sums that tidy lines can make. With too many, some will fit."""
        bids = self.bids[item.name]
        if any(tiers(bid, vendor, item, whole_demand=True) for bid, vendor in bids):
            return True
        sums = {_Span(0, 0)}
        for bid, vendor in bids:
            spans = list(_tidy_spans(bid, vendor, item, tidy))
            if len(sums) * len(spans) > 20 * _MOST_SUMS_TRIED:
                return True
            for before in list(sums):
                for span in (s for s in spans if not (s.is_remainder and before.is_remainder)):
                    total = before.plus(span)
                    if total.low <= item.most * (1 + _ROUNDING):
                        if total.high >= item.demand * (1 - _ROUNDING):
                            return True
                        sums.add(total)
        return False


class _Span(NamedTuple):
    """The quantities that some lines can add up to: just one, unless a line is the remainder."""

    low: float
    high: float
    is_remainder: bool = False

    def plus(self, other: "_Span") -> "_Span":
        low, high = (float(f"{x:.12g}") for x in (self.low + other.low, self.high + other.high))
        return _Span(low, high, self.is_remainder or other.is_remainder)


def _tidy_spans(bid: Bid, vendor: Vendor, item: Item, tidy: Division) -> Iterator[_Span]:
    step = order_step(bid, item)
    if not (ranges := narrowed(tiers(bid, vendor, item), step, tidy.least)):
        return
    low, high = ranges[0].low, ranges[-1].high
    grain = step if bid.pack and step else tidy.round_to
    if high - low > _MOST_SUMS_TRIED * grain:
        yield _Span(low, high)  # Packs this small are as good as loose.
        return
    yield _Span(high, high)
    if not bid.pack:
        yield _Span(low, high, is_remainder=True)
    for count in range(ceil(low / grain - _ROUNDING), floor(high / grain + _ROUNDING) + 1):
        yield _Span(count * grain, count * grain)
