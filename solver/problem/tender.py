"""A tender: the items needed, the vendors, their bids and the buyer's rules."""

from collections.abc import Iterator
from math import fsum
from statistics import fmean
from typing import Any, Literal

from pydantic import Field, ValidationInfo, field_validator
from pydantic_core import PydanticKnownError

from solver.problem.caching import once_each
from solver.problem.fields import (
    Amount,
    Count,
    Data,
    Day,
    Description,
    Fraction,
    Name,
    Number,
    Positive,
    ProblemFile,
    Sense,
    Sha256,
    Text,
)
from solver.problem.objectives import MOST_OBJECTIVES, Objective

UNIT_COST = "unit cost"
MOST_VENDORS = 2_000
MOST_ITEMS = 10_000
MOST_BIDS = 100_000
MOST_TIERS = 20
MOST_SURPLUS = 1_000
MOST_PACKAGES = 10_000
MOST_REBATES = 200
MOST_SOURCES = 2_000

Splitting = Literal["none", "tidy", "free"]
BidKey = tuple[str, str] | tuple[str, str, str, str] | tuple[str, str, str, str, str]
"""A bid's vendor and item; then its label and its package, if it needs more; then any period."""


def bid_key(vendor: str, item: str, label: str = "", package: str = "", period: str = "") -> BidKey:
    if period:
        return vendor, item, label, package, period
    return (vendor, item, label, package) if label or package else (vendor, item)


class Item(Data):
    name: Name
    demand: Positive
    unit: Text = ""
    whole_units: bool = False
    min_vendors: Count = 0
    max_vendors: Count | None = None
    description: Description = ""
    groups: list[Name] = Field(default_factory=list, fail_fast=True)
    baseline: Amount | None = None
    """The unit price to compare with, in the tender's currency."""
    incumbent: Name | None = None
    lot: Name | None = None
    surplus: Amount = Field(default=0, le=MOST_SURPLUS)
    """The fraction of the demand that may be ordered beyond it."""
    excluded: Text = ""
    """Why the item is not awarded."""
    splitting: Splitting | None = None
    """In place of the rules'."""

    @property
    def most(self) -> float:
        return self.demand + self.demand * self.surplus

    @property
    def bundle(self) -> tuple[str, str]:
        """The same for the items of a lot, which count and are scored as one."""
        return ("lot", self.lot) if self.lot else ("item", self.name)


class Rebate(Data):
    start: Amount = Field(alias="from")
    percent: Amount = Field(lt=100)
    of: Literal["value", "items"] = "value"
    """What `start` measures: the goods value, or how many items the vendor wins whole."""
    items: list[Name] = Field(default_factory=list, fail_fast=True)
    item_group: Name | None = None

    @property
    def is_plain(self) -> bool:
        """Whether it is on the value of all the vendor's goods."""
        return self.of == "value" and not self.items and self.item_group is None


class Vendor(Data):
    name: Name
    capacity: Amount | None = None
    min_quantity: Amount = 0
    fixed_cost: Amount = 0
    groups: list[Name] = Field(default_factory=list, fail_fast=True)
    values: dict[Name, Number] = Field(default_factory=dict)
    rebates: list[Rebate] = Field(default_factory=list, max_length=MOST_REBATES)
    currency: Text = ""
    code: Text = ""
    """The buyer's own number for the vendor, for orders."""
    free_from: Amount | None = None
    """The goods value from which the fixed cost is waived."""
    max_packages: Count | None = None
    address: Description = ""
    quote_reference: Text = ""


class Break(Data):
    start: Positive = Field(alias="from")
    price: Amount


class Bid(Data):
    vendor: Name
    item: Name
    price: Amount
    transport: Amount = 0
    min_quantity: Amount = 0
    max_quantity: Amount | None = None
    values: dict[Name, Number] = Field(default_factory=dict)
    breaks: list[Break] = Field(default_factory=list, max_length=MOST_TIERS)
    break_kind: Literal["all_units", "incremental"] = "all_units"
    currency: Text = ""
    discount: Number = Field(default=0, lt=100)
    """A percentage off the price and the break prices; below 0, a surcharge."""
    pack: Positive | None = None
    excluded: Text = ""
    """Why the bid cannot win."""
    label: Text = ""
    """Tells apart one vendor's several bids for an item."""
    code: Text = ""
    description: Description = ""
    sold_as: Text = ""
    per: Positive = 1
    """How many of the item's units the price and the break prices are for."""
    tax: Amount = 0
    """The per cent of tax that those prices include."""
    fixed_cost: Amount = 0
    """Paid once if the bid wins anything."""
    valid_until: Day | None = None
    source: Text = ""
    """The file and the cell that the price was read from."""

    def __eq__(self, other: object) -> bool:
        """It is the same bid wherever it was read from."""
        if type(other) is not type(self):
            return NotImplemented
        return vars(self) | {"source": ""} == vars(other) | {"source": ""}

    @property
    def key(self) -> BidKey:
        return bid_key(self.vendor, self.item, self.label)

    @property
    def package(self) -> str:
        """Empty, except for a `PackageLine`."""
        return ""

    @property
    def period(self) -> str:
        """Empty, except for a `PeriodLine`."""
        return ""

    @property
    def net_factor(self) -> float:
        """(1 − discount / 100) / per / (1 + tax / 100): from a quoted price to one unit's."""
        return (1 - self.discount / 100) / self.per / (1 + self.tax / 100)

    @property
    def unit_cost(self) -> float:
        """Comparable with other bids' only for a bid of `Tender.net`."""
        return self.price + self.transport

    def measure(self, name: str, vendor: Vendor) -> float | None:
        if name == UNIT_COST:
            return self.unit_cost
        return self.values.get(name, vendor.values.get(name))


class Package(Data):
    """The whole demand of several items for one price, in the vendor's currency, or none of it."""

    vendor: Name
    label: Name
    items: list[Name] = Field(min_length=1, fail_fast=True)
    price: Amount

    @property
    def key(self) -> tuple[str, str]:
        return self.vendor, self.label


class PackageLine(Bid):
    """One item of a package, as a bid for exactly the demand at the item's part of the price.

    Rules, scores and invoices then treat it as any other bid. No file holds one.
    """

    part_of: Package

    @property
    def key(self) -> BidKey:
        return bid_key(self.vendor, self.item, package=self.package)

    @property
    def package(self) -> str:
        return self.part_of.label


class Mark(Data):
    """One evaluator's mark for a vendor on one criterion."""

    evaluator: Name
    vendor: Name
    criterion: Name
    mark: Number
    item: Name | None = None
    """An item's name or a lot's label. Without it, the mark is for all that the vendor bid for."""
    reason: Description = ""

    @property
    def key(self) -> tuple[str, str, str, str | None]:
        return self.evaluator, self.vendor, self.criterion, self.item


class SourceFile(Data):
    name: Name
    sha256: Sha256


class Share(Data):
    vendor: Name | None = None
    group: Name | None = None
    item: Name | None = None
    at_least: Fraction | None = None
    at_most: Fraction | None = None

    def covers(self, vendor: Vendor) -> bool:
        return vendor.name == self.vendor or self.group in vendor.groups


class Limit(Data):
    """Bounds on the value, the quantity, the vendors or the items of some of an award's lines."""

    of: Literal["value", "quantity", "vendors", "items"]
    vendors: list[Name] = Field(default_factory=list, fail_fast=True)
    vendor_group: Name | None = None
    incumbents: bool = False
    items: list[Name] = Field(default_factory=list, fail_fast=True)
    item_group: Name | None = None
    each: list[Literal["vendor", "item"]] = Field(default_factory=list, fail_fast=True)
    at_least: Amount | None = None
    at_most: Amount | None = None
    share: bool = False
    if_used: bool = False

    @property
    def is_by_period(self) -> bool:
        """Only a `PlannedLimit` can be."""
        return False

    @property
    def is_count(self) -> bool:
        return self.of in ("vendors", "items")


class Rules(Data):
    min_vendors: Count = 0
    max_vendors: Count | None = None
    require: list[Name] = Field(default_factory=list, fail_fast=True)
    exclude: list[Name] = Field(default_factory=list, fail_fast=True)
    shares: list[Share] = Field(default_factory=list, max_length=MOST_ITEMS)
    limits: list[Limit] = Field(default_factory=list, max_length=MOST_ITEMS)
    splitting: Splitting = "free"


class Tender(ProblemFile):
    """Prices are as quoted. All arithmetic is done on `net`."""

    currency: Text = ""
    rates: dict[Name, Positive] = Field(default_factory=dict)
    """What one unit of each other currency is worth in the tender's."""
    items: list[Item] = Field(min_length=1, max_length=MOST_ITEMS)
    vendors: list[Vendor] = Field(min_length=1, max_length=MOST_VENDORS)
    packages: list[Package] = Field(default_factory=list, max_length=MOST_PACKAGES)
    bids: list[Bid] = Field(max_length=MOST_BIDS)
    rules: Rules = Rules()
    objectives: list[Objective] = Field(min_length=1, max_length=MOST_OBJECTIVES)
    marks: list[Mark] = Field(default_factory=list, max_length=MOST_BIDS)
    sources: list[SourceFile] = Field(default_factory=list, max_length=MOST_SOURCES)
    """The files that the tender was read from."""

    @field_validator("bids")
    @classmethod
    def _something_is_offered(cls, bids: list[Bid], info: ValidationInfo) -> list[Bid]:
        if not bids and info.data.get("packages") == []:
            lengths = {"field_type": "List", "min_length": 1, "actual_length": 0}
            raise PydanticKnownError("too_short", lengths)
        return bids

    @property
    def senses(self) -> dict[str, Sense]:
        return {objective.name: objective.direction for objective in self.objectives}

    @property
    def demand(self) -> float:
        return sum(item.demand for item in self.items if not item.excluded)

    def offers(self) -> Iterator[tuple[Bid, Vendor]]:
        """All that an award's line can stand for, as quoted: the bids and the packages' lines."""
        vendors = {vendor.name: vendor for vendor in self.vendors}
        return ((bid, vendors[bid.vendor]) for bid in (*self.bids, *_package_lines(self)))

    def currency_of(self, vendor: Vendor, bid: Bid | None = None) -> str:
        return (bid.currency if bid else "") or vendor.currency or self.currency

    def rate(self, currency: str) -> float:
        return 1 if currency == self.currency else self.rates[currency]

    def marked_vendor(self, vendor: Vendor) -> Vendor:
        """With the mean of its marks for each measure that its `values` do not give."""
        means = _panel(self).means(vendor.name) if self.marks else {}
        return vendor.model_copy(update={"values": means | vendor.values}) if means else vendor

    def marked_bid(self, bid: Bid) -> Bid:
        """Likewise with the marks for its own item or lot."""
        means = _panel(self).means(bid.vendor, bid.item) if self.marks else {}
        return bid.model_copy(update={"values": means | bid.values}) if means else bid

    def net_bid(self, bid: Bid, vendor: Vendor) -> Bid:
        """price · net factor · rate, likewise each break; transport and fixed cost · rate"""
        bid = self.marked_bid(bid)
        if not (bid.discount or bid.tax or bid.per != 1 or bid.currency or vendor.currency):
            return bid
        rate = self.rate(self.currency_of(vendor, bid))
        factor = rate * bid.net_factor
        breaks = [step.model_copy(update={"price": step.price * factor}) for step in bid.breaks]
        prices = {"price": bid.price * factor, "transport": bid.transport * rate, "breaks": breaks}
        settled = {"currency": "", "discount": 0, "per": 1, "tax": 0}
        return bid.model_copy(update=prices | settled | {"fixed_cost": bid.fixed_cost * rate})

    def net_vendor(self, vendor: Vendor) -> Vendor:
        """fixed cost · rate, and each threshold that is money · rate"""
        vendor = self.marked_vendor(vendor)
        if not vendor.currency:
            return vendor
        rate = self.rate(vendor.currency)
        rebates = [
            step.model_copy(update={"start": step.start * rate}) if step.of == "value" else step
            for step in vendor.rebates
        ]
        terms: dict[str, Any] = {
            "fixed_cost": vendor.fixed_cost * rate,
            "free_from": vendor.free_from and vendor.free_from * rate,
            "rebates": rebates,
            "currency": "",
        }
        return vendor.model_copy(update=terms)

    @property
    def net(self) -> "Tender":
        """The tender in one currency, at net prices, without the excluded items and bids.

        Its packages have become lines among its bids, and its marks have become values.
        """
        return _net(self)


@once_each
def _net(tender: Tender) -> Tender:
    items = [item for item in tender.items if not item.excluded]
    needed = {item.name for item in items}
    bids = [
        tender.net_bid(bid, vendor)
        for bid, vendor in tender.offers()
        if bid.item in needed and not bid.excluded
    ]
    vendors = list(map(tender.net_vendor, tender.vendors))
    return tender.model_copy(
        update={"items": items, "vendors": vendors, "bids": bids, "packages": [], "marks": []}
    )


class _Panel:
    """The evaluators' marks, where no `values` of the vendor's override them."""

    def __init__(self, tender: Tender) -> None:
        agreed = {vendor.name: vendor.values for vendor in tender.vendors}
        self._lots = {item.name: item.lot for item in tender.items}
        self._marks: dict[tuple[str, str | None], dict[str, dict[str, float]]] = {}
        """By vendor and what they are for, then by criterion, then by evaluator."""
        for mark in tender.marks:
            if mark.criterion not in agreed.get(mark.vendor, ()):
                criteria = self._marks.setdefault((mark.vendor, mark.item), {})
                criteria.setdefault(mark.criterion, {})[mark.evaluator] = mark.mark

    def means(self, vendor: str, item: str | None = None) -> dict[str, float]:
        """Each evaluator counts once: by their mark for the item, else its lot, else the vendor.

        For an item, only the criteria that someone marked for it or its lot.
        """
        general = self._marks.get((vendor, None), {})
        if item is None:
            return {name: fmean(marks.values()) for name, marks in general.items()}
        lot = self._lots.get(item)
        of_lot = self._marks.get((vendor, lot), {}) if lot else {}
        of_item = self._marks.get((vendor, item), {})
        return {
            name: fmean(
                (general.get(name, {}) | of_lot.get(name, {}) | of_item.get(name, {})).values()
            )
            for name in of_lot | of_item
        }


@once_each
def _panel(tender: Tender) -> _Panel:
    return _Panel(tender)


@once_each
def _package_lines(tender: Tender) -> list[PackageLine]:
    """A line has the measures of its vendor's own bid for the item, if there is one."""
    if not tender.packages:
        return []
    items = {item.name: item for item in tender.items}
    vendors = {vendor.name: vendor for vendor in tender.vendors}
    live = (tender.net_bid(bid, vendors[bid.vendor]) for bid in tender.bids if not bid.excluded)
    dearest_first = sorted(live, key=lambda bid: -bid.unit_cost)
    own = {(bid.vendor, bid.item): bid for bid in dearest_first}
    usual = {name: item.baseline or 0 for name, item in items.items()}
    usual |= {bid.item: bid.unit_cost for bid in dearest_first if bid.unit_cost}
    lines = []
    for package in tender.packages:
        its_items = [items[name] for name in package.items]
        own_bids = [own.get((package.vendor, name)) for name in package.items]
        own_prices = [bid.unit_cost if bid else 0 for bid in own_bids]
        parts = _parts(its_items, own_prices, [usual[name] for name in package.items])
        gone = next((item.name for item in its_items if item.excluded), None)
        for item, bid, part in zip(its_items, own_bids, parts, strict=True):
            line = PackageLine.model_construct(
                vendor=package.vendor,
                item=item.name,
                price=package.price * part / item.demand,
                min_quantity=item.demand,
                max_quantity=item.demand,
                values=bid.values if bid else {},
                breaks=[],
                excluded=f"Its package includes “{gone}”, which is not awarded" if gone else "",
                part_of=package,
            )
            lines.append(line)
    return lines


def _parts(items: list[Item], *price_lists: list[float]) -> list[float]:
    """Each item's share of the value, by the first list that prices them all; else equal shares."""
    for prices in price_lists:
        if all(prices):
            values = [item.demand * price for item, price in zip(items, prices, strict=True)]
            total = fsum(values)
            return [value / total for value in values]
    return [1 / len(items)] * len(items)
