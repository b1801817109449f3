"""The terms that a vendor's sentence can state."""

from dataclasses import dataclass
from datetime import date, timedelta


@dataclass(frozen=True)
class Sum:
    """An amount of money. Without a currency it is in that of the prices."""

    amount: float
    currency: str = ""


@dataclass(frozen=True)
class Tax:
    included: bool | None
    """Whether the prices include it; None if only the rate is given."""
    percent: float | None = None


@dataclass(frozen=True)
class Delivery:
    """A charge in money or in per cent of the goods. Free delivery is a charge of nothing."""

    charge: Sum | None = None
    percent: float | None = None
    free_from: Sum | None = None


@dataclass(frozen=True)
class Surcharge:
    charge: Sum | None = None
    percent: float | None = None


@dataclass(frozen=True)
class WinsAll:
    group: str = ""
    """The words for a group of items, such as "dairy"; none if it is everything quoted."""


@dataclass(frozen=True)
class WinsLots:
    count: int


@dataclass(frozen=True)
class WinsNamedLots:
    lots: tuple[str, ...]
    """Their numbers."""


@dataclass(frozen=True)
class OrderReaches:
    value: Sum


@dataclass(frozen=True)
class PaysEarly:
    days: float | None = None


Condition = WinsAll | WinsLots | WinsNamedLots | OrderReaches | PaysEarly


@dataclass(frozen=True)
class Discount:
    percent: float | None = None
    amount: Sum | None = None
    condition: Condition | None = None


@dataclass(frozen=True)
class Together:
    """Several lots for one price, which the sentence may leave to a cell beside it."""

    lots: WinsAll | WinsLots | WinsNamedLots
    price: Sum | None = None


@dataclass(frozen=True)
class MostLots:
    count: int


@dataclass(frozen=True)
class Validity:
    until: date | None = None
    days: float | None = None

    def last_day(self, quoted_on: date | None) -> date | None:
        if self.until or not (quoted_on and self.days):
            return self.until
        return quoted_on + timedelta(days=min(self.days, (date.max - quoted_on).days))


@dataclass(frozen=True)
class Dated:
    """The day on which the quote was made."""

    day: date


@dataclass(frozen=True)
class LeadTime:
    days: float
    """Of a range, the longer end."""


@dataclass(frozen=True)
class Payment:
    days: float


@dataclass(frozen=True)
class Warranty:
    days: float


@dataclass(frozen=True)
class MinimumOrder:
    value: Sum | None = None
    quantity: float | None = None


@dataclass(frozen=True)
class Revision:
    """The quote replaces an earlier one."""


Term = (
    Tax
    | Delivery
    | Surcharge
    | Discount
    | Together
    | MostLots
    | Validity
    | Dated
    | LeadTime
    | Payment
    | Warranty
    | MinimumOrder
    | Revision
)
