"""Prices that deserve a second look, and each vendor's total."""

from collections import defaultdict
from collections.abc import Callable
from statistics import median

from solver.files.tables import Row
from solver.problem.tender.entries import net_factor
from solver.reading.notebook import Origin, place_of
from solver.reading.outcome import Flag, Spot, VendorTotal
from solver.reading.tender.periods import cost_of_demand
from solver.reading.tender.recording import ZERO_PRICE, Recorder
from solver.text.numbers import figure

# Contractors' prices for one line often differ threefold; a slipped decimal mark makes it tenfold.
FAR = 8


def _net(amount: float, bid: Row) -> float:
    """Before any discount, as a vendor's own lines are."""
    return amount * net_factor(bid.get("per", 1), bid.get("tax", 0))


def flagged(recorder: Recorder, spot: Callable[[Origin], Spot]) -> list[Flag]:
    rows, flags = recorder.rows, []
    rivals: dict[int, dict[int, float]] = defaultdict(dict)

    def flag(kind: str, index: int, text: str) -> None:
        bid, origin = rows["bids"][index], recorder.bids[index][2].origin
        text = f"{place_of(origin)}: {bid['vendor']} asks {text}"
        flags.append(Flag(kind, bid["vendor"], bid["item"], text, spot(origin)))  # type: ignore[arg-type]

    for index, (_, item, offer) in recorder.bids.items():
        bid = rows["bids"][index]
        if bid.get("excluded") == ZERO_PRICE:
            flag("zero", index, f"0 for “{bid['item']}”. It is excluded until you confirm it.")
        elif bid.get("price") and not bid.get("excluded"):
            rivals[item][index] = _net(bid["price"], bid) * recorder.purse.worth(offer.currency)
    for prices in (prices for prices in rivals.values() if len(prices) > 1):
        ordered = sorted(prices.values())
        for index, price in prices.items() if ordered[-1] > FAR * ordered[0] else ():
            usual = median(ordered[1:] if price <= ordered[len(ordered) // 2 - 1] else ordered[:-1])
            if price * FAR < usual or (price > FAR * usual and len(prices) > 2):
                item = rows["bids"][index]["item"]
                flag(
                    "far",
                    index,
                    f"{figure(price)} for “{item}”, and its rivals about {figure(usual)}.",
                )
    return flags


def vendor_totals(recorder: Recorder) -> list[VendorTotal]:
    rows, periods = recorder.rows, len(recorder.reading.tables.periods)
    amounts: dict[int, dict[int, float]] = defaultdict(dict)
    for index, (vendor, item, offer) in recorder.bids.items():
        bid = rows["bids"][index]
        if not bid.get("excluded"):
            worth = recorder.purse.worth(offer.currency) if "currency" in bid else 1
            amount = _net(cost_of_demand(bid, rows["items"][item], periods), bid) * worth
            amounts[vendor][item] = min(amount, amounts[vendor].get(item, amount))
    return [
        VendorTotal(
            rows["vendors"][vendor]["name"],
            len(values),
            sum(values.values()),
            rows["vendors"][vendor].get("currency") or recorder.purse.currency,
        )
        for vendor, values in amounts.items()
    ]
