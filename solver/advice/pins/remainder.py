"""The most of an item that one bid can have, if the other bids must make up the rest."""

import numpy as np

from solver.model.matrix import Floats
from solver.problem import Bid, Item, Tender, Vendor
from solver.problem.splitting import FREE, divisions, narrowed
from solver.problem.tiers import order_step, tiers

MOST_SUMS = 200_000
"""Beyond this, a bid is tried only at its least and its most. That errs toward a smaller share."""
ROUNDING = 1e-9

Ranges = Floats
"""Quantities, as rows of a low and a high end. A whole pack is a row with equal ends."""


def most_that_fits(
    tender: Tender, item: Item, own: tuple[Bid, Vendor], rivals: list[tuple[Bid, Vendor]]
) -> float:
    """max q  with  demand ≤ q + r ≤ demand + surplus,  for a total r that the rivals can supply.

    Only the bids' own terms count. If nothing fits, it is all that the bid offers, and solving
    then shows what is in the way.
    """
    offered = _quantities(tender, item, *own)
    most = float(offered[-1, 1]) if len(offered) else item.demand
    if most >= item.demand * (1 - ROUNDING):
        return item.demand
    totals, fits = np.zeros((1, 2)), 0.0
    for rival in rivals:
        totals = _with_bid(totals, _quantities(tender, item, *rival), item.most)
        fits = _largest_fit(offered, totals, item)
        if fits >= most * (1 - ROUNDING):
            return most
    return float(f"{fits:.12g}") or most


def _quantities(tender: Tender, item: Item, bid: Bid, vendor: Vendor) -> Ranges:
    """What can be ordered under the bid, other than nothing, from the least."""
    step, division = order_step(bid, item), divisions(tender).get(item.name, FREE)
    ranges = narrowed(tiers(bid, vendor, item), step, division.least)
    if not ranges:
        return np.zeros((0, 2))
    low, high = ranges[0].low, ranges[-1].high
    if not (bid.pack and step) or high - low > MOST_SUMS * step:
        return np.array([[low, high]])
    packs = step * np.arange(max(round(low / step), 1), round(high / step) + 1)
    return np.column_stack([packs, packs]).astype(float)


def _with_bid(totals: Ranges, quantities: Ranges, ceiling: float) -> Ranges:
    """The totals that are possible with or without one more bid, merged and in order."""
    if len(totals) * len(quantities) > MOST_SUMS:
        sums = [totals + quantities[0], totals + quantities[-1], quantities]
    else:
        sums = [(totals[:, None] + quantities).reshape(-1, 2)]
    every = np.concatenate([totals, *sums])
    every = every[every[:, 0] <= ceiling * (1 + ROUNDING)]
    lows, highs = every[np.argsort(every[:, 0])].T
    reach = np.maximum.accumulate(highs)
    starts = np.flatnonzero(np.append(True, lows[1:] > reach[:-1] + ROUNDING * ceiling))
    return np.column_stack([lows[starts], np.maximum.reduceat(highs, starts)])


def _largest_fit(offered: Ranges, totals: Ranges, item: Item) -> float:
    """For each range of totals, the most that leaves room for it; 0 if none covers the demand."""
    slack, room = ROUNDING * item.demand, item.most - totals[:, 0]
    below = np.searchsorted(offered[:, 0], room + slack, side="right") - 1
    own = np.where(below >= 0, np.minimum(offered[below, 1], room), 0)
    if item.whole_units:
        own = np.floor(own + slack)
    return float(own[own + totals[:, 1] >= item.demand - slack].max(initial=0))
