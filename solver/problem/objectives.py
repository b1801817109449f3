"""What the players want of a tender."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, model_validator

from solver.problem.fields import Amount, Data, Name, Number, Positive, Sense
from solver.text.numbers import read_number

MOST_OBJECTIVES = 10
DEEPEST_CRITERIA = 40


def _percent_weights(group: Any) -> Any:
    """Read a weight of "30%" as 30 beside 70, and as 0.3 beside 0.7."""
    if not isinstance(group, list) or not all(isinstance(entry, dict) for entry in group):
        return group
    weights = [entry.get("weight") for entry in group]
    per = 1 if any(isinstance(weight, int | float) and weight > 1 for weight in weights) else 100
    return [
        entry | {"weight": read_number(weight.rstrip("% ")) / per}
        if isinstance(weight, str) and weight.rstrip().endswith("%")
        else entry
        for entry, weight in zip(group, weights, strict=True)
    ]


class Criterion(Data):
    name: Name
    weight: Amount
    sense: Sense | None = None
    at_least: Number | None = None
    at_most: Number | None = None
    out_of: Positive | None = None
    """For points: the mark that earns the whole weight."""
    criteria: Annotated[list["Criterion"], BeforeValidator(_percent_weights)] = []


def leaves(
    criteria: list[Criterion], share: float = 1, path: tuple[str, ...] = ()
) -> Iterator[tuple[tuple[str, ...], Criterion, float]]:
    """Each leaf, after its path and before its share: the product of w / Σw down that path."""
    total = sum(criterion.weight for criterion in criteria) or 1
    for criterion in criteria:
        part, here = share * criterion.weight / total, (*path, criterion.name)
        if criterion.criteria:
            yield from leaves(criterion.criteria, part, here)
        else:
            yield here, criterion, part


class PricePoints(Data):
    """How the price counts in an objective of the kind `points`."""

    weight: Amount | None = None
    formula: Literal["lowest", "linear", "value_for_money"] = "lowest"
    full: Amount = 1
    zero: Positive = 2
    """For `linear`: the multiples of the reference that earn all of the weight, and none."""
    against: Literal["lowest", "baseline"] = "lowest"


def _in_points(entry: Any) -> Any:
    """Among points, which are not normalised, a weight of "35%" is 35."""
    if isinstance(entry, dict) and isinstance(entry.get("weight"), str):
        return entry | {"weight": entry["weight"].rstrip("% ")}
    return entry


class Objective(Data):
    name: Name
    kind: Literal["spend", "total", "average", "score", "vendors", "points"]
    of: Name | None = None
    sense: Sense | None = None
    by: Literal["value", "quantity"] = "value"
    """What an average weighs the items by."""
    criteria: Annotated[list[Criterion], BeforeValidator(_percent_weights)] = []

    price: PricePoints | None = None
    over: Literal["lot", "tender"] = "lot"
    """Whether price points are on a lot's cost, or on the vendor's total."""
    marking: Literal["given", "awaited"] = "given"
    """While a panel has yet to mark, a missing mark is no fault: it earns and fails nothing."""

    @model_validator(mode="before")
    @classmethod
    def _as_announced(cls, data: Any) -> Any:
        """`over` concerns only the price, so it may be written inside it."""
        if not isinstance(data, dict) or data.get("kind") != "points":
            return data
        data = dict(data)
        if isinstance(data.get("criteria"), list):
            data["criteria"] = list(map(_in_points, data["criteria"]))
        if isinstance(data.get("price"), dict):
            data["price"] = price = dict(_in_points(data["price"]))
            if "over" in price and "over" not in data:
                data["over"] = price.pop("over")
        return data

    @property
    def is_measured(self) -> bool:
        """Whether its value is a sum over the quantities bought, each at its bid's own rate."""
        return self.kind not in ("spend", "vendors")

    @property
    def direction(self) -> Sense:
        return self.sense or ("min" if self.kind in ("spend", "vendors") else "max")
