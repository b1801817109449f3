"""What each column and row of a tender's model stands for, for those who cut smaller models."""

from dataclasses import dataclass, replace
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from solver.model.matrix import Flags, Floats, Indices

NOBODY = -1


class Role(IntEnum):
    QUANTITY = auto()
    PACKS = auto()
    """A quantity in so few whole steps that rounding it would cost something."""
    BID_SWITCH = auto()
    """Whether a bid, or one of its price tiers, is taken."""
    VENDOR_SWITCH = auto()
    REBATE_SWITCH = auto()
    ROUNDING = auto()
    """It only makes a quantity a round number, so it can be asked for last."""
    OTHER = auto()


class RowKind(IntEnum):
    DEMAND = auto()
    TIER_CEILING = auto()
    TIER_FLOOR = auto()
    VENDOR_LINK = auto()
    """A bid is taken only if its vendor is used."""
    ITEM_COUNT = auto()
    NEEDED_PART = auto()
    SURPLUS = auto()
    VENDOR_COUNT = auto()
    TOTAL_CAPACITY = auto()
    CUT = auto()
    """Whole-number solutions keep it anyway."""
    BALANCE = auto()
    """What arrives and what is in stock meet each period's demand."""
    ROOM = auto()
    """The most of one item that can be in stock."""
    OTHER = auto()


class ColumnTag(NamedTuple):
    """What one variable stands for. The search knows a column only by this, never by its place."""

    role: Role
    vendor: int = NOBODY
    item: int = NOBODY
    outbid: bool = False
    """It belongs to a price tier with a cheaper one above it, or is a surplus and nothing else."""
    bid: int = NOBODY
    """The number of its bid among those that can win. Quantities and bid switches need one."""
    switch: int = NOBODY
    """For the quantity of a price tier with a switch of its own, the column of that switch."""


class PeriodTiers(NamedTuple):
    """The price tiers of all lines of a tender with periods. Each field has an entry for each."""

    line: Indices
    """The number of its bid. The tiers of one line follow each other."""
    item: Indices
    """A row of the tables in `PlanLayout`."""
    period: Indices
    order: Indices
    """The column of its order's switch or, where an order costs nothing, of its vendor's."""
    switch: Indices
    """The column of its own switch, or else the same as `order`."""
    quantity: Indices
    """The column of its quantity, which counts steps."""
    needed: Indices
    """The column of the part of its line's quantity that is no surplus, or else `NOBODY`."""
    step: Floats
    low: Floats
    high: Floats


class PlanLayout(NamedTuple):
    """Where a tender with periods has its orders and its stock."""

    tiers: PeriodTiers
    needs: Floats
    """By item and period, what must arrive once the opening stock is used up."""
    surplus: Floats
    """By item, how much may be ordered beyond all its needs."""
    stock: Indices
    """By item and period, the column of the closing stock; `NOBODY` for an item without stock."""
    least_stock: Floats
    """By item and period, the closing stock if every need arrives in its own period."""
    room: Floats
    """By item and period, how much more than that can be in stock."""
    one_vendor: Flags
    """By item, whether it keeps one vendor throughout."""


@dataclass(frozen=True)
class Layout:
    """The fields of `ColumnTag` as arrays by column; then facts by row, by item and by vendor."""

    role: Indices
    vendor: Indices
    item: Indices
    outbid: Flags
    row_kind: Indices
    item_values: Floats
    """About how much money each item is."""
    demands: Floats
    bundles: Indices
    """A number for each item, which the items of a lot share."""
    capacities: Floats
    """The most that each vendor can supply."""
    bid: Indices
    switch: Indices
    packaged: float = 0
    """The share of the bids that are lines of packages, and so tie several items together."""
    plan: PlanLayout | None = None

    def grown_to(self, columns: int, rows: int) -> "Layout":
        """With the columns and rows that a goal adds at the end."""
        more = (0, columns - len(self.role))
        return replace(
            self,
            role=np.pad(self.role, more, constant_values=Role.OTHER),
            vendor=np.pad(self.vendor, more, constant_values=NOBODY),
            item=np.pad(self.item, more, constant_values=NOBODY),
            outbid=np.pad(self.outbid, more),
            bid=np.pad(self.bid, more, constant_values=NOBODY),
            switch=np.pad(self.switch, more, constant_values=NOBODY),
            row_kind=np.pad(
                self.row_kind, (0, rows - len(self.row_kind)), constant_values=RowKind.OTHER
            ),
        )
