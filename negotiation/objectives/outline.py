"""What every page needs of a problem, so that none has to parse it. A version stores one."""

from typing import Literal, Self

from negotiation.objectives.units import unit_of
from solver.problem import Objective, Problem, Tender, leaves
from solver.problem.fields import Data
from solver.problem.periods import periods_of
from solver.problem.tender import UNIT_COST

NAMED_ITEMS = 3


class Aim(Data):
    """An objective, without its figures."""

    kind: Literal["spend", "total", "average", "score", "vendors", "points", "linear"] = "linear"
    of: str | None = None
    unit: str | None = None
    """Of a total's or an average's measure. The first release stored none."""
    by: Literal["value", "quantity"] = "quantity"
    criteria: list[tuple[str, float]] = []
    """A score's criteria with their shares, the weightiest first."""


class Outline(Data):
    size: int
    """How many bids, or variables."""
    periods: int = 1
    vendors: list[str] = []
    currency: str = ""
    demand: float = 1
    unit: str = ""
    """The items' unit, if they share one."""
    objectives: dict[str, Aim] = {}
    item_count: int = 0
    """0 for a general program, and as the first release stored it."""
    main_items: list[str] = []
    """The few items with the most money in them."""

    @classmethod
    def of(cls, problem: Problem) -> Self:
        if not isinstance(problem, Tender):
            return cls(size=len(problem.variables))
        items = [item for item in problem.items if not item.excluded]
        units = {item.unit for item in items}
        price = {bid.item: bid.unit_cost for bid in problem.net.bids}
        items.sort(key=lambda item: -item.demand * price.get(item.name, 0))
        return cls(
            size=len(problem.bids) + len(problem.packages),
            periods=len(periods_of(problem)) or 1,
            vendors=[vendor.name for vendor in problem.vendors],
            currency=problem.currency,
            demand=problem.demand,
            unit=units.pop() if len(units) == 1 else "",
            objectives={o.name: _aim(problem, o) for o in problem.objectives},
            item_count=len(items),
            main_items=[(item.description or item.name)[:80] for item in items[:NAMED_ITEMS]],
        )


def measure_unit(tender: Tender, name: str) -> str:
    if name == UNIT_COST:
        return tender.currency
    return unit_of(
        name,
        max(
            (b.measure(name, v) or 0 for b, v in (tender.net if tender.marks else tender).offers()),
            default=0,
        ),
    )


def _objectives_unit(tender: Tender, objective: Objective) -> str | None:
    """If its measure's heading gives no unit, its own name may."""
    if not objective.of:
        return None
    return measure_unit(tender, objective.of) or unit_of(objective.name)


def _point_shares(objective: Objective) -> list[tuple[str, float]]:
    weights = [(criterion.name, criterion.weight) for criterion in objective.criteria]
    if objective.price and objective.price.formula != "value_for_money":
        weights.append(("price", objective.price.weight or 0))
    total = sum(weight for _, weight in weights) or 1
    return [(name, weight / total) for name, weight in weights]


def _aim(tender: Tender, objective: Objective) -> Aim:
    shares = [(leaf.name, share) for _, leaf, share in leaves(objective.criteria)]
    if objective.kind == "points":
        shares = _point_shares(objective)
    return Aim(
        kind=objective.kind,
        of=objective.of,
        unit=_objectives_unit(tender, objective),
        by=objective.by if objective.kind == "average" else "quantity",
        criteria=sorted(shares, key=lambda pair: -pair[1]),
    )
