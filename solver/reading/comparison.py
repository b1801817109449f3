"""Like beside like: each quoted line with the item that it is for, and its price for one unit."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.reading.questions import Spot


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


@dataclass
class Comparison:
    items: list[ComparedItem]
    lines: list[ComparedLine]
