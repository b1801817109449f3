"""What a quantity costs under a bid, by plain arithmetic that shares no code with the model."""

from solver.problem.tender import Bid, Item


def reaches(amount: float, threshold: float) -> bool:
    """amount ≥ threshold, forgiving only the rounding of floating-point arithmetic."""
    return amount >= threshold - 1e-9 * abs(threshold)


def goods_value(bid: Bid, quantity: float) -> float:
    """All units: q · the price of the last break reached.

    Incremental: q · price − Σ_breaks (q − from)⁺ · the price drop at that break.
    """
    price, value = bid.price, bid.price * quantity
    for step in bid.breaks:
        if reaches(quantity, step.start):
            if bid.break_kind == "all_units":
                value = step.price * quantity
            else:
                value -= (price - step.price) * (quantity - step.start)
            price = step.price
    return value


def unit_price(bid: Bid, item: Item) -> float:
    """goods(q) / q + transport,  with q the demand, or as much of it as the bid offers."""
    quantity = min(item.demand, bid.max_quantity or item.demand)
    return (goods_value(bid, quantity) / quantity if bid.breaks else bid.price) + bid.transport
