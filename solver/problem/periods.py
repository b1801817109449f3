"""A tender over several periods, with stock.

An item stays one item, whose `demand` is all that must be ordered. A bid becomes one line for each
period in which it has a price. So all that knows nothing of periods still adds up rightly, and a
tender without them is a plain `Tender` that pays for none of this.
"""

from collections.abc import Iterator
from math import fsum
from typing import Any, Literal

from pydantic import Field, model_validator

from solver.problem.caching import once_each
from solver.problem.fields import Amount, Data, Name
from solver.problem.tender import (
    MOST_BIDS,
    MOST_ITEMS,
    MOST_REBATES,
    MOST_VENDORS,
    Bid,
    BidKey,
    Item,
    Limit,
    Rebate,
    Rules,
    Tender,
    Vendor,
    bid_key,
)

MOST_PERIODS = 120
BY_PERIOD = "_by_period"
"""Ends the name of the field that holds a key's list. The key's own field holds one number."""
LISTED_KEYS = {
    "items": ("demand",),
    "vendors": ("capacity", "order_cost"),
    "bids": ("price", "max_quantity"),
}
COVERED = "Its opening stock is all that is needed"


class Stock(Data):
    opening: Amount = 0
    closing: Amount = 0
    """The least that must remain."""
    holding: Amount = 0
    """The cost of one unit of each period's closing stock, in the tender's currency."""
    most: Amount | None = None
    space: Amount = 1


class PlannedItem(Item):
    demand_by_period: list[Amount]
    stock: Stock | None = None

    @property
    def is_followed(self) -> bool:
        """Whether its stock counts, as it does unless the buyer excluded the item."""
        return self.excluded in ("", COVERED)

    def needs(self) -> list[float]:
        """What must arrive for each period, once the opening stock is used up."""
        stock, needs = self.stock or Stock(), []
        left = stock.opening
        for number, demand in enumerate(self.demand_by_period, 1):
            wanted = demand + (stock.closing if number == len(self.demand_by_period) else 0)
            needs.append(max(_exact(wanted - left), 0))
            left = max(left - wanted, 0)
        return needs


class PlannedRebate(Rebate):
    each_period: bool = False

    @property
    def is_plain(self) -> bool:
        return super().is_plain and not self.each_period


class PlannedVendor(Vendor):
    rebates: list[PlannedRebate] = Field(default_factory=list, max_length=MOST_REBATES)  # type: ignore[assignment]
    capacity_by_period: list[Amount | None] | None = None
    order_cost: Amount = 0
    order_cost_by_period: list[Amount] | None = None

    def capacity_in(self, number: int) -> float | None:
        return self.capacity_by_period[number] if self.capacity_by_period else None

    def order_cost_in(self, number: int) -> float:
        """In the vendor's currency."""
        return self.order_cost_by_period[number] if self.order_cost_by_period else self.order_cost


class PlannedBid(Bid):
    """Its `price` is the lowest of any period, and its `max_quantity` is for all together."""

    price_by_period: list[Amount | None] | None = None
    max_quantity_by_period: list[Amount | None] | None = None


class PeriodLine(Bid):
    """A bid in one period. Its `max_quantity` is the most that it can deliver then."""

    period_name: str
    number: int
    """The period's, from 0."""
    whole_bid: PlannedBid

    @property
    def key(self) -> BidKey:
        return bid_key(self.vendor, self.item, self.label, period=self.period_name)

    @property
    def period(self) -> str:
        return self.period_name


class PlannedLimit(Limit):
    each: list[Literal["vendor", "item", "period"]] = Field(default_factory=list, fail_fast=True)  # type: ignore[assignment]
    periods: list[Name] = Field(default_factory=list, fail_fast=True)

    @property
    def is_by_period(self) -> bool:
        return bool(self.periods) or "period" in self.each


class PlannedRules(Rules):
    limits: list[PlannedLimit] = Field(default_factory=list, max_length=MOST_ITEMS)  # type: ignore[assignment]


class PlannedTender(Tender):
    periods: list[Name] = Field(min_length=1, max_length=MOST_PERIODS)
    storage: Amount | None = None
    """The most of Σ space · closing stock in any period."""
    items: list[PlannedItem] = Field(min_length=1, max_length=MOST_ITEMS)  # type: ignore[assignment]
    vendors: list[PlannedVendor] = Field(min_length=1, max_length=MOST_VENDORS)  # type: ignore[assignment]
    bids: list[PlannedBid] = Field(max_length=MOST_BIDS)  # type: ignore[assignment]
    rules: PlannedRules = PlannedRules()

    @model_validator(mode="before")
    @classmethod
    def _lists_apart(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return data | {
            table: [_with_lists_apart(entry, keys) for entry in data[table]]
            for table, keys in LISTED_KEYS.items()
            if isinstance(data.get(table), list)
        }

    @model_validator(mode="after")
    def _with_totals(self) -> "PlannedTender":
        items = list(map(_with_total_demand, self.items))
        return self.model_copy(update={"items": items, "bids": list(map(_at_lowest, self.bids))})

    def to_json(self) -> dict[str, Any]:
        data = super().to_json()
        for table, keys in LISTED_KEYS.items():
            for entry in data[table]:
                entry |= {k: entry.pop(k + BY_PERIOD) for k in keys if k + BY_PERIOD in entry}
                if entry.get("excluded") == COVERED:
                    del entry["excluded"]
        return data

    def offers(self) -> Iterator[tuple[Bid, Vendor]]:
        vendors = {vendor.name: vendor for vendor in self.vendors}
        return ((line, vendors[line.vendor]) for line in _period_lines(self))

    def order_cost(self, vendor: str, number: int) -> float:
        """In the tender's currency. Ask the tender as quoted, not its `net`."""
        quoted = _vendors(self)[vendor]
        return quoted.order_cost_in(number) * self.rate(self.currency_of(quoted))


def _exact(amount: float) -> float:
    """Without the noise of adding decimals."""
    return float(f"{amount:.13g}")


def _with_lists_apart(entry: Any, keys: tuple[str, ...]) -> Any:
    """A required key whose list has moved keeps a stand-in, until the list has been checked."""
    if not isinstance(entry, dict):
        return entry
    entry = dict(entry)
    for key in keys:
        if key + BY_PERIOD in entry:
            raise ValueError(f"“{key + BY_PERIOD}” is not a known key; give “{key}” a list")
        if isinstance(entry.get(key), list) or (key == "demand" and key in entry):
            entry[key + BY_PERIOD] = entry.pop(key)
            entry |= {key: 1} if key in ("demand", "price") else {}
    return entry


def _with_total_demand(item: PlannedItem) -> PlannedItem:
    if total := _exact(fsum(item.needs())):
        return item.model_copy(update={"demand": total})
    used = fsum(item.demand_by_period) or 1
    return item.model_copy(update={"demand": used, "excluded": item.excluded or COVERED})


def _at_lowest(bid: PlannedBid) -> PlannedBid:
    prices = [price for price in bid.price_by_period or () if price is not None]
    return bid.model_copy(update={"price": min(prices)}) if prices else bid


@once_each
def _vendors(tender: PlannedTender) -> dict[str, PlannedVendor]:
    return {vendor.name: vendor for vendor in tender.vendors}


@once_each
def _period_lines(tender: PlannedTender) -> list[Bid]:
    lines: list[Bid] = []
    for bid in tender.bids:
        if bid.period:  # The tender is a `net`, whose bids are such lines already.
            return list(tender.bids)
        vendor, terms = _vendors(tender)[bid.vendor], {k: getattr(bid, k) for k in Bid.model_fields}
        for number, name in enumerate(tender.periods):
            price = bid.price_by_period[number] if bid.price_by_period else bid.price
            own = bid.max_quantity_by_period[number] if bid.max_quantity_by_period else None
            limits = [
                x for x in (own, bid.max_quantity, vendor.capacity_in(number)) if x is not None
            ]
            if price is not None:
                now: dict[str, Any] = {"price": price, "max_quantity": min(limits, default=None)}
                now |= {"period_name": name, "number": number, "whole_bid": bid}
                lines.append(PeriodLine.model_construct(**terms | now))
    return lines


def in_periods(line: BidKey, periods: tuple[str, ...] | None) -> bool:
    """None stands for all periods, and for a tender that has none."""
    return periods is None or line[-1] in periods


def periods_of(tender: Tender) -> list[str]:
    return tender.periods if isinstance(tender, PlannedTender) else []


def most_to_order(item: PlannedItem) -> list[float]:
    """In each period: its own need without stock, and with stock all that is still to come."""
    needs = item.needs()
    if item.stock is None:
        return [need + need * item.surplus for need in needs]
    to_come = [_exact(fsum(needs[n:]) + item.most - item.demand) for n in range(len(needs))]
    if item.stock.most is None:
        return to_come
    room = (_exact(item.stock.most + demand) for demand in item.demand_by_period)
    return list(map(min, to_come, room))
