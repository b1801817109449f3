"""What each bid is worth in an objective: the revised weighting method, totals and averages."""

from collections import defaultdict
from dataclasses import dataclass
from math import fsum
from statistics import fmean

from solver.problem import Bid, Objective, Tender, Vendor, leaves
from solver.problem.caching import once_each
from solver.problem.fields import Sense, sign
from solver.problem.periods import periods_of
from solver.problem.points import Ranking, rank_bids
from solver.problem.tender import BidKey
from solver.text.numbers import figure


@dataclass(frozen=True)
class Leaf:
    path: tuple[str, ...]
    share: float
    contributions: dict[BidKey, float]
    scored_on_range: list[str]
    """The items whose values broke the ratios."""


@dataclass(frozen=True)
class Scores:
    totals: dict[BidKey, float]
    leaves: list[Leaf]

    @property
    def notes(self) -> list[str]:
        return [
            f"“{leaf.path[-1]}” has a zero or negative value, which breaks the usual ratios, "
            "so it is scored on its range from worst to best."
            for leaf in self.leaves
            if leaf.scored_on_range
        ]


@once_each
def disqualified(tender: Tender) -> dict[BidKey, str]:
    """The bids outside a criterion's limits, each with the reason."""
    limited = [
        leaf
        for objective in tender.objectives
        for _, leaf, _ in leaves(objective.criteria)
        if (leaf.at_least, leaf.at_most) != (None, None) and objective.marking == "given"
    ]
    reasons = {}
    for bid, vendor in tender.net.offers() if limited else ():
        for leaf in limited:
            # Rounded, so that 0.1 + 0.2 is within a limit of 0.3 on unit cost.
            value = float(f"{_measure(bid, vendor, leaf.name):.15g}")
            if leaf.at_least is not None and value < leaf.at_least:
                limit = f"below the least allowed, {figure(leaf.at_least)}"
            elif leaf.at_most is not None and value > leaf.at_most:
                limit = f"above the most allowed, {figure(leaf.at_most)}"
            else:
                continue
            reasons[bid.key] = f"{leaf.name} is {figure(value)}, {limit}"
    reasons |= _rest_of_packages(tender, reasons)
    return _incomplete(tender, reasons) | reasons


def _incomplete(tender: Tender, out: dict[BidKey, str]) -> dict[BidKey, str]:
    """Points on a vendor's total need a price for every item, or the total would be too low."""
    if not any(objective.price and objective.over == "tender" for objective in tender.objectives):
        return {}
    priced = defaultdict(set)
    for bid in tender.net.bids:
        if bid.key not in out:
            priced[bid.vendor].add(bid.item)
    reason = "points are on the total for all items, and it has no valid bid for some"
    return {b.key: reason for b in tender.net.bids if len(priced[b.vendor]) < len(tender.net.items)}


def _rest_of_packages(tender: Tender, reasons: dict[BidKey, str]) -> dict[BidKey, str]:
    """A package falls with any of its lines."""
    lines = [bid for bid in tender.net.bids if bid.package] if reasons else []
    fallen = {(line.vendor, line.package): line for line in lines if line.key in reasons}
    return {
        line.key: f"for “{culprit.item}” in the same package, {reasons[culprit.key]}"
        for line in lines
        if line.key not in reasons and (culprit := fallen.get((line.vendor, line.package)))
    }


@once_each
def contenders(tender: Tender) -> list[Bid]:
    """The bids that may win, at their net prices: neither excluded nor disqualified."""
    out, barred = disqualified(tender), set(tender.rules.exclude)
    return [bid for bid in tender.net.bids if bid.vendor not in barred and bid.key not in out]


def normalise(values: list[float], sense: Sense) -> tuple[list[float], bool]:
    """Equations 2-4: c / max c (max) or min c / c (min), divided by their sum.

    Where a zero or a negative value breaks the ratios, (c − worst) / (best − worst) takes their
    place, and the second result is true.
    """
    low, high = min(values), max(values)
    on_range = low < 0 or (low == 0 and sense == "min")
    if low == high:
        raw = [1.0] * len(values)
    elif on_range:
        worst = low if sense == "max" else high
        raw = [sign(sense) * (value - worst) / (high - low) for value in values]
    else:
        raw = [value / high if sense == "max" else low / value for value in values]
    total = sum(raw)
    return [score / total for score in raw], on_range and low != high


def score_bids(tender: Tender, objective: Objective) -> Scores:
    """score_b = f_i · Σ_leaves share · normalised value, among the qualified bids for item i."""
    out, rivals = disqualified(tender), _rivals(tender)
    factors = _item_factors(tender, rivals)
    scores = Scores({bid.key: 0.0 for bid in tender.net.bids if bid.key not in out}, [])
    for path, criterion, share in leaves(objective.criteria):
        leaf = Leaf(path, share, {}, [])
        for item, offers in rivals.items():
            values = [_measure(bid, vendor, criterion.name) for bid, vendor in offers]
            parts, on_range = normalise(values, criterion.sense or "max")
            if on_range:
                leaf.scored_on_range.append(item)
            for (bid, _), part in zip(offers, parts, strict=True):
                leaf.contributions[bid.key] = factors[item] * share * part
                scores.totals[bid.key] += leaf.contributions[bid.key]
        scores.leaves.append(leaf)
    return scores


def points_objective(tender: Tender) -> Objective | None:
    """The first of the kind `points`, by which the bids are ranked."""
    return next((objective for objective in tender.objectives if objective.kind == "points"), None)


def rankings(tender: Tender, objective: Objective) -> list[Ranking]:
    """For each lot and each item outside one, the bids that can win, by their points."""
    return rank_bids(tender, objective, contenders(tender))


def unit_values(tender: Tender, objective: Objective) -> dict[BidKey, float]:
    """c_kb: what one unit bought under each bid adds to a total, an average, a score or points."""
    if objective.kind == "points":
        measures = {bid.key: 0.0 for bid in tender.net.bids}
        for ranking in rankings(tender, objective):
            measures |= ranking.line_points
    elif objective.of is None:
        return score_bids(tender, objective).totals
    else:
        measures = {b.key: _measure(b, vendor, objective.of) for b, vendor in tender.net.offers()}
    if objective.kind == "total":
        return measures
    weights = _unit_weights(tender, objective)
    return {key: weights[key[1]] * measure for key, measure in measures.items()}


def _unit_weights(tender: Tender, objective: Objective) -> dict[str, float]:
    """W_i / (demand_i · Σ W),  W_i being the demand times, by value, the lowest cost above 0."""
    items, rivals = tender.net.items, _rivals(tender)
    worth = {item.name: _lowest_cost(rivals.get(item.name, [])) for item in items}
    if objective.by == "quantity" or not any(worth.values()):
        worth = dict.fromkeys(worth, 1)
    total = fsum(item.demand * worth[item.name] for item in items)
    return {name: unit / total for name, unit in worth.items()}


def _rivals(tender: Tender) -> dict[str, list[tuple[Bid, Vendor]]]:
    """Each item's bids that set its benchmarks. A vendor that a rule excludes stays among them."""
    out, rivals = disqualified(tender), defaultdict(list)
    for bid, vendor in tender.net.offers():
        if bid.key not in out:
            rivals[bid.item].append((bid, vendor))
    return rivals


def _lowest_cost(offers: list[tuple[Bid, Vendor]]) -> float:
    """An item's part of a package is no price that anyone quoted, so it is the last resort."""
    priced = [bid for bid, _ in offers if bid.unit_cost]
    singles = [bid for bid in priced if not bid.package]
    return min((bid.unit_cost for bid in singles or priced), default=0)


def _item_factors(tender: Tender, rivals: dict[str, list[tuple[Bid, Vendor]]]) -> dict[str, float]:
    """f_i = (bidders_i / mean bidders) · (lowest unit cost_i / its demand-weighted mean).

    An item then counts by its money, whatever its unit or its number of bidders. A free bid
    would make its item count for nothing, so the lowest cost is the lowest above zero. Over
    periods an item's score is shared among as many times more lines, which f_i makes up for.
    """
    if not rivals:
        return {}
    demand = {item.name: item.demand for item in tender.items}
    lowest = {item: _lowest_cost(offers) or 1 for item, offers in rivals.items()}
    mean_cost = fmean(lowest.values(), [demand[item] for item in lowest])
    mean_bidders = fmean(map(len, rivals.values())) / (len(periods_of(tender)) or 1)
    return {item: len(rivals[item]) / mean_bidders * lowest[item] / mean_cost for item in rivals}


def _measure(bid: Bid, vendor: Vendor, name: str) -> float:
    """Only an excluded bid may lack a value; explaining a conflict tries letting it back in."""
    return bid.measure(name, vendor) or 0
