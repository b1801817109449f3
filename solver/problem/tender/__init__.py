"""A tender as it was quoted, and at its net prices."""

from collections.abc import Iterator
from typing import Any

from pydantic import Field, ValidationInfo, field_validator
from pydantic_core import PydanticKnownError

from solver.problem.caching import once_each
from solver.problem.fields import Name, Positive, ProblemFile, Sense, Text
from solver.problem.objectives import MOST_OBJECTIVES, Objective
from solver.problem.tender.entries import (
    MOST_BIDS,
    MOST_ITEMS,
    MOST_PACKAGES,
    MOST_REBATES,
    MOST_SOURCES,
    MOST_SURPLUS,
    MOST_TIERS,
    MOST_VENDORS,
    UNIT_COST,
    Bid,
    BidKey,
    Break,
    Item,
    Limit,
    Mark,
    Package,
    PackageLine,
    Rebate,
    Rules,
    Share,
    SourceFile,
    Splitting,
    Vendor,
    bid_key,
)
from solver.problem.tender.marking import Marking
from solver.problem.tender.package_lines import package_lines

__all__ = [
    "MOST_BIDS",
    "MOST_ITEMS",
    "MOST_PACKAGES",
    "MOST_REBATES",
    "MOST_SOURCES",
    "MOST_SURPLUS",
    "MOST_TIERS",
    "MOST_VENDORS",
    "UNIT_COST",
    "Amount",
    "Bid",
    "BidKey",
    "Break",
    "Count",
    "Data",
    "Day",
    "Description",
    "Fraction",
    "Item",
    "Limit",
    "Mark",
    "Number",
    "Package",
    "PackageLine",
    "Rebate",
    "Rules",
    "Sha256",
    "Share",
    "SourceFile",
    "Splitting",
    "Tender",
    "Vendor",
    "bid_key",
]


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
        means = _marking(self).means(vendor.name) if self.marks else {}
        return vendor.model_copy(update={"values": means | vendor.values}) if means else vendor

    def marked_bid(self, bid: Bid) -> Bid:
        """Likewise with the marks for its own item or lot."""
        means = _marking(self).means(bid.vendor, bid.item) if self.marks else {}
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


@once_each
def _marking(tender: Tender) -> Marking:
    return Marking(tender.marks, tender.vendors, tender.items)


@once_each
def _package_lines(tender: Tender) -> list[PackageLine]:
    if not tender.packages:
        return []
    vendors = {vendor.name: vendor for vendor in tender.vendors}
    live = [tender.net_bid(bid, vendors[bid.vendor]) for bid in tender.bids if not bid.excluded]
    return package_lines(tender.packages, tender.items, live)
