"""An award, and the plain arithmetic that rechecks it and says what it is worth."""

from collections.abc import Sequence

from solver.problem.fields import Data, Number, omitted_if_empty
from solver.problem.tender import Bid, BidKey, bid_key


class Order(Data):
    vendor: str
    item: str
    quantity: Number
    surplus: Number = omitted_if_empty(default=0)
    """The part of the quantity that is not needed."""
    label: str = omitted_if_empty(default="")
    package: str = omitted_if_empty(default="")
    """The label of its bid, or of the package that it is part of."""
    period: str = omitted_if_empty(default="")

    @classmethod
    def under(cls, bid: Bid, quantity: float, surplus: float = 0) -> "Order":
        return cls(
            vendor=bid.vendor,
            item=bid.item,
            quantity=quantity,
            surplus=surplus,
            label=bid.label,
            package=bid.package,
            period=bid.period,
        )

    @property
    def key(self) -> BidKey:
        return bid_key(self.vendor, self.item, self.label, self.package, self.period)

    @property
    def needed(self) -> float:
        return self.quantity - self.surplus


class Setting(Data):
    variable: str
    value: float


Award = Sequence[Order | Setting]


class Point(Data):
    """An award that passed the recheck, and what it is worth in each objective."""

    values: dict[str, float]
    award: Award


def orders(award: Award) -> list[Order]:
    return [line for line in award if isinstance(line, Order)]


def settings(award: Award) -> dict[str, float]:
    return {line.variable: line.value for line in award if isinstance(line, Setting)}
