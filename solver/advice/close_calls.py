"""When a lead on points is slight: what little change would put another bid first."""

from collections.abc import Iterator

from solver.problem import Objective, Tender
from solver.problem.points import Placing, Ranking, mark_points, rank_bids
from solver.problem.scores import contenders
from solver.text.numbers import figure
from solver.text.words import listed

SLIGHT_MARK = 0.2
"""A share of a criterion's scale: one mark out of five."""
SLIGHT_WEIGHT = 0.25
"""A share of the price's own weight."""


def close_calls(tender: Tender, objective: Objective, ranking: Ranking) -> list[str]:
    if len(ranking.placings) < 2:
        return []
    first, second, *_ = ranking.placings
    if second.rank == 1:
        return [f"{listed(_who(p) for p in ranking.placings if p.rank == 1)} tie for first place."]
    return [
        *_one_mark(objective, first, second),
        *_price_weight(objective, ranking),
        *_losing_price(tender, objective, ranking),
    ]


def _who(placing: Placing) -> str:
    return f"“{placing.vendor}”" + (f" ({placing.label})" if placing.label else "")


def _one_mark(objective: Objective, first: Placing, second: Placing) -> Iterator[str]:
    """The criterion on which the runner-up needs the smallest share of the scale more."""
    lacking = first.points - second.points
    if objective.price and objective.price.formula == "value_for_money":
        lacking = mark_points(objective, first.marks) * second.cost / (first.cost or 1)
        lacking -= mark_points(objective, second.marks)
    for criterion in sorted(objective.criteria, key=lambda criterion: -criterion.weight):
        if not 0 < lacking <= SLIGHT_MARK * criterion.weight or not criterion.out_of:
            return
        needed = second.marks[criterion.name] + lacking / criterion.weight * criterion.out_of
        if needed < criterion.out_of:
            marks = f"{figure(needed, 2)} for “{criterion.name}”, where it has"
            yield (
                f"{_who(second)} would come first with more than {marks} "
                f"{figure(second.marks[criterion.name], 2)}."
            )
            return


def _price_weight(objective: Objective, ranking: Ranking) -> Iterator[str]:
    """A rival draws level at  weight · (1 + lead / its own lead on price points)."""
    weight = objective.price.weight if objective.price else None
    first, *rivals = ranking.placings
    changes = [
        ((first.points - rival.points) / (rival.price_points - first.price_points), _who(rival))
        for rival in rivals
        if rival.price_points != first.price_points
    ]
    if weight and changes:
        change, who = min(changes, key=lambda pair: abs(pair[0]))
        if abs(change) <= SLIGHT_WEIGHT:
            level = f"{'more' if change > 0 else 'less'} than {figure(weight * (1 + change), 1)}"
            yield f"{who} would come first if price counted {level} points, not {figure(weight)}."


def _losing_price(tender: Tender, objective: Objective, ranking: Ranking) -> Iterator[str]:
    """Only the lowest price moves the others' points."""
    first, cheapest = ranking.placings[0], min(ranking.placings, key=lambda placing: placing.cost)
    if cheapest.vendor == first.vendor or not objective.price:
        return
    names = {item.name for item in ranking.items}
    bids = [
        bid
        for bid in contenders(tender)
        if bid.vendor != cheapest.vendor and (objective.over == "tender" or bid.item in names)
    ]
    [without] = rank_bids(tender, objective, bids, only=ranking.items)
    if first.vendor not in [placing.vendor for placing in without.placings if placing.rank == 1]:
        yield (
            f"The price of {_who(cheapest)} decides, though it does not win: "
            f"without its bid, {_who(without.placings[0])} would come first."
        )
