"""What a tender is made of: the items needed, the vendors, their bids and the buyer's rules."""

from typing import Literal

from pydantic import Field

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
    Sha256,
    Text,
)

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


def net_factor(per: float, tax: float = 0, discount: float = 0) -> float:
    """(1 − discount / 100) / per / (1 + tax / 100): from a quoted price to one unit's."""
    return (1 - discount / 100) / per / (1 + tax / 100)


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
        return net_factor(self.per, self.tax, self.discount)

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
