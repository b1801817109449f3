"""The quantities that can be ordered under a bid, and their prices."""

from fractions import Fraction
from math import ceil, floor, inf
from typing import NamedTuple

from solver.problem.tender import Bid, Item, Vendor

JUST_SHORT = 1 - 1e-7
_ROUNDING = 1e-12


class Tier(NamedTuple):
    """A range of quantities over which a bid's goods value is base + price · q."""

    low: float
    high: float
    price: float
    base: float


def order_step(bid: Bid, item: Item) -> float | None:
    """What the quantity must be a whole multiple of, if anything."""
    if not item.whole_units:
        return bid.pack
    return Fraction(bid.pack).limit_denominator(10**6).numerator or 1 if bid.pack else 1


def tiers(
    bid: Bid, vendor: Vendor, item: Item, exact_value: bool = False, whole_demand: bool = False
) -> list[Tier]:
    """The bid's price ranges, cut to [min_quantity, min(max_quantity, capacity, demand + surplus)].

    base_t is 0 for all-units breaks, and Σ_{s ≤ t} from_s · (price_{s−1} − price_s) for
    incremental ones. At an all-units break itself the lower price applies. So where a higher
    value could be an advantage, for a rebate or a limit, a tier ends just short of the next.
    With `whole_demand`, only those in which the bid supplies all that is needed.
    """
    most = min(x for x in (bid.max_quantity, vendor.capacity, item.most) if x is not None)
    starts = [0, *(step.start for step in bid.breaks), inf]
    prices = [bid.price, *(step.price for step in bid.breaks)]
    step = order_step(bid, item)
    least = max(bid.min_quantity, item.demand * whole_demand)
    result, base = [], 0.0
    for t, price in enumerate(prices):
        end = starts[t + 1]
        if bid.break_kind == "incremental":
            base += starts[t] * (prices[t - 1] - price)
        elif step or exact_value or vendor.rebates or vendor.free_from:
            end *= JUST_SHORT
        low, high = max(starts[t], least), min(end, most)
        if step:
            low = ceil(low / step - min(low / step * _ROUNDING, 0.1)) * step
            high = floor(high / step + min(high / step * _ROUNDING, 0.1)) * step
        if low <= high and high > 0:
            result.append(Tier(low, high, price, base))
    return result[-1:] if whole_demand and not item.surplus else result
