"""Compares the bids for each item on price and on every measure that counts. Nothing is solved."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from solver.award.assessment import lowest_bids, unit_price
from solver.award.ties import TIE_RULE
from solver.problem import UNIT_COST, Bid, Problem, Tender, Vendor, leaves
from solver.problem.fields import sign
from solver.problem.periods import periods_of
from solver.problem.scores import contenders, disqualified
from solver.text.words import quoted

MOST_TIES_TOLD = 3


def has_scores(tender: Tender) -> bool:
    return any(objective.kind == "score" for objective in tender.objectives)


def hopeless_bids(tender: Tender) -> list[Bid]:
    """Those that count in the scores, though another beats them on price and on every measure or
    a rule excludes their vendor. The most often beaten come first.
    """
    beaten: Counter[int] = Counter()
    bids: list[Bid] = []
    for rivals in _merits_by_item(tender):
        for bid, merits in rivals:
            times = sum(_beats(other, merits) for _, other in rivals)
            if times or bid.vendor in tender.rules.exclude:
                beaten[len(bids)] = times
                bids.append(bid)
    return [bids[number] for number, _ in beaten.most_common()]


def worst_at_everything(tender: Tender) -> list[str]:
    """Where bids are scored, the vendors whom all of at least two rivals beat on every item."""
    is_worst: dict[str, bool] = {}
    for rivals in _merits_by_item(tender) if has_scores(tender) else ():
        for bid, merits in rivals:
            others = (other for rival, other in rivals if rival is not bid)
            is_worst[bid.vendor] = (
                is_worst.get(bid.vendor, True)
                and len(rivals) > 2
                and all(_beats(other, merits) for other in others)
            )
    return [vendor for vendor, worst in is_worst.items() if worst]


def equal_offers(problem: Problem) -> list[str]:
    """A remark on the vendors who share an item's lowest price and differ in no measure."""
    if not isinstance(problem, Tender) or periods_of(problem):
        return []
    lowest, measures = lowest_bids(problem), _measures(problem)[1:]
    items = {item.name: item for item in problem.net.items}
    vendors = {vendor.name: vendor for vendor in problem.net.vendors}
    tied: dict[str, set[str]] = defaultdict(set)
    for bid in (bid for bid in contenders(problem) if not bid.package):
        first, item = lowest[bid.item], items[bid.item]
        if bid.vendor != first.vendor and unit_price(bid, item) == unit_price(first, item):
            mine, theirs = (_merits(each, vendors[each.vendor], measures) for each in (bid, first))
            if mine == theirs:
                tied[bid.item] |= {first.vendor, bid.vendor}
    by_vendors = defaultdict(list)
    for name, names in tied.items():
        by_vendors[quoted(sorted(names))].append(name)
    told = [
        f"{who} tie for the lowest price of {quoted(what)}." for who, what in by_vendors.items()
    ]
    if len(told) > MOST_TIES_TOLD:
        told[MOST_TIES_TOLD:] = ["There are more ties like these."]
    return [" ".join([*told, TIE_RULE])] if told else []


def _measures(tender: Tender) -> list[tuple[str, int]]:
    """The price and then all that an objective counts, each with +1 if more is better, or −1."""
    measures = [(UNIT_COST, -1)]
    for objective in tender.objectives:
        measures += [(c.name, sign(c.sense or "max")) for _, c, _ in leaves(objective.criteria)]
        if objective.of:
            measures.append((objective.of, sign(objective.direction)))
    return measures


def _merits(bid: Bid, vendor: Vendor, measures: list[tuple[str, int]]) -> list[float]:
    return [better * (bid.measure(name, vendor) or 0) for name, better in measures]


def _merits_by_item(tender: Tender) -> Iterator[list[tuple[Bid, list[float]]]]:
    out, measures, by_item = disqualified(tender), _measures(tender), defaultdict(list)
    for bid, vendor in tender.net.offers():
        if bid.key not in out and not (bid.package or bid.period):
            by_item[bid.item].append((bid, _merits(bid, vendor, measures)))
    yield from by_item.values()


def _beats(one: Sequence[float], other: Sequence[float]) -> bool:
    return one != other and all(a >= b for a, b in zip(one, other, strict=True))
