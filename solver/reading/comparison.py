"""Like beside like: each quoted line with the item that it is for, and its price for one unit."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.reading.questions import Spot, short_digest


class ComparedItem(NamedTuple):
    name: str
    unit: str
    demand: float | None


class ComparedLine(NamedTuple):
    vendor: str
    whose: str
    key: str
    """`Plan.matches[whose][key]` says where the buyer wants this line."""
    item: str
    """The name of its item; empty for a line that is left out."""
    doubt: str
    """Why the buyer should look, as a clause; empty if the match is sure or the buyer's own."""
    runners_up: tuple[str, ...]
    words: str
    code: str
    pack: str
    price: float
    """As quoted, in `currency`, and with `tax` per cent of tax in it."""
    currency: str
    tax: float
    units: float
    """How many of the item's units that price is for."""
    discount: float
    net_price: float | None
    """price ÷ units ÷ (1 + tax) × (1 − discount) × rate; None if the line gave no bid."""
    spot: Spot
    source: str
    is_own_item: bool = False
    """Whether it was for none of the needs, and became an item itself."""

    @property
    def id(self) -> str:
        """Short and plain, for a page to name the line by."""
        return short_digest(self.vendor, self.key, self.source)


@dataclass
class Comparison:
    items: list[ComparedItem]
    lines: list[ComparedLine]

    def line(self, line_id: str) -> ComparedLine | None:
        return next((line for line in self.lines if line.id == line_id), None)
