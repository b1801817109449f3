"""What a tender is, and a general program. `validation.parse_problem` makes them from JSON."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from solver.numbers import read_number
from solver.schema import Amount, Count, Data, Fraction, Name, Number, Positive, Sense, Text

FORMAT = 1
UNIT_COST = "unit cost"
MOST_VENDORS = 2_000
MOST_ITEMS = 10_000
MOST_BIDS = 100_000
MOST_OBJECTIVES = 10
MOST_TIERS = 20
MOST_VARIABLES = 200_000
DEEPEST_CRITERIA = 40


class Item(Data):
    name: Name
    demand: Positive
    unit: Text = ""
    whole_units: bool = False
    min_vendors: Count = 0
    max_vendors: Count | None = None


class Rebate(Data):
    start: Amount = Field(alias="from")
    percent: Amount = Field(lt=100)


class Vendor(Data):
    name: Name
    capacity: Amount | None = None
    min_quantity: Amount = 0
    fixed_cost: Amount = 0
    groups: list[Name] = Field(default_factory=list)
    values: dict[Name, Number] = Field(default_factory=dict)
    rebates: list[Rebate] = Field(default_factory=list, max_length=MOST_TIERS)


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

    @property
    def key(self) -> tuple[str, str]:
        return self.vendor, self.item

    @property
    def unit_cost(self) -> float:
        return self.price + self.transport

    def measure(self, name: str, vendor: Vendor) -> float | None:
        if name == UNIT_COST:
            return self.unit_cost
        return self.values.get(name, vendor.values.get(name))


class Share(Data):
    vendor: Name | None = None
    group: Name | None = None
    item: Name | None = None
    at_least: Fraction | None = None
    at_most: Fraction | None = None

    def covers(self, vendor: Vendor) -> bool:
        return vendor.name == self.vendor or self.group in vendor.groups


class Rules(Data):
    min_vendors: Count = 0
    max_vendors: Count | None = None
    require: list[Name] = Field(default_factory=list)
    exclude: list[Name] = Field(default_factory=list)
    shares: list[Share] = Field(default_factory=list, max_length=MOST_ITEMS)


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


class Objective(Data):
    name: Name
    kind: Literal["spend", "total", "score"]
    of: Name | None = None
    sense: Sense | None = None
    criteria: Annotated[list[Criterion], BeforeValidator(_percent_weights)] = []

    @property
    def direction(self) -> Sense:
        return self.sense or ("min" if self.kind == "spend" else "max")


class _File(Data):
    format: Literal[1]
    name: Name

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)


class Tender(_File):
    currency: Text = ""
    items: list[Item] = Field(min_length=1, max_length=MOST_ITEMS)
    vendors: list[Vendor] = Field(min_length=1, max_length=MOST_VENDORS)
    bids: list[Bid] = Field(min_length=1, max_length=MOST_BIDS)
    rules: Rules = Rules()
    objectives: list[Objective] = Field(min_length=1, max_length=MOST_OBJECTIVES)

    @property
    def senses(self) -> dict[str, Sense]:
        return {objective.name: objective.direction for objective in self.objectives}

    @property
    def demand(self) -> float:
        return sum(item.demand for item in self.items)

    def offers(self) -> Iterator[tuple[Bid, Vendor]]:
        vendors = {vendor.name: vendor for vendor in self.vendors}
        return ((bid, vendors[bid.vendor]) for bid in self.bids)


class Variable(Data):
    """A bound of None is no bound."""

    name: Name
    lower: Number | None = 0
    upper: Number | None = None
    integer: bool = False


class Constraint(Data):
    name: Name
    terms: dict[Name, Number]
    at_least: Number | None = None
    at_most: Number | None = None


class LinearObjective(Data):
    name: Name
    kind: Literal["linear"]
    sense: Sense
    terms: dict[Name, Number]
    constant: Number = 0


class Program(_File):
    """A general multi-objective linear or integer program: the paper's model (5)."""

    variables: list[Variable] = Field(min_length=1, max_length=MOST_VARIABLES)
    constraints: list[Constraint] = Field(default_factory=list, max_length=MOST_VARIABLES)
    objectives: list[LinearObjective] = Field(min_length=1, max_length=MOST_OBJECTIVES)

    @property
    def senses(self) -> dict[str, Sense]:
        return {objective.name: objective.sense for objective in self.objectives}


Problem = Tender | Program
