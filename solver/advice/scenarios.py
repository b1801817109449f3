"""The awards that a buyer would try first, to hold the team's own against."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from math import ceil

from solver.advice.fair import FairPoints, fair_points
from solver.advice.preparation import Preparation
from solver.award import Award, Order
from solver.award.assessment import lowest_bids
from solver.award.worth import with_surplus
from solver.budget import Budget
from solver.method.cheapest import cheapest_lawful
from solver.method.verdicts import NO_AWARD
from solver.problem import Bid, Item, Problem, Tender
from solver.problem.fields import Data
from solver.problem.periods import PlannedTender
from solver.problem.prices import goods_value
from solver.problem.rules import rules_of, without
from solver.problem.scores import contenders, points_objective
from solver.problem.tiers import order_step
from solver.solving.engine import Status
from solver.solving.optimiser import Optimiser
from solver.text.numbers import counted
from solver.text.words import quoted

COMPARE_SECONDS = 20
FEW_VENDORS = {"best-1": 1, "best-2": 2, "best-3": 3}
NAMES = {
    "lowest": "Cheapest bid for each item",
    "each-period": "Buying each period's need in that period",
    "cheapest": "Cheapest within the rules",
    "points": "Most points within the rules",
    "best-1": "Best single vendor",
    "best-2": "Best two vendors",
    "best-3": "Best three vendors",
    "incumbents": "Staying with the incumbents",
    "equal_share": "Equal shares",
    "nash": "Nash bargaining",
}
"""In the order in which they are shown."""


class Scenario(Data):
    key: str
    status: Status = "optimal"
    """Whether the award is proven to be what its name says, or why there is none."""
    award: Award = []
    note: str = ""
    objective: str = ""
    """For a general program, the objective for which the award is best."""

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")

    @property
    def name(self) -> str:
        return f"Best for {self.objective}" if self.objective else NAMES[self.key]


class Scenarios(Data):
    scenarios: list[Scenario] = []


def all_scenarios(optimiser: Optimiser, preparation: Preparation, seconds: float) -> list[Scenario]:
    """Without any lawful award there is no fair one, but the others show what stands in the way."""
    budget, problem, payoff = Budget(seconds), optimiser.problem, preparation.payoff
    found = prepared_scenarios(problem, preparation)
    if isinstance(problem, Tender):
        starts = [row.award for row in payoff.rows]
        found += plain_scenarios(problem)
        found += few_vendor_scenarios(problem, budget.left(0.6), starts).scenarios
    if payoff.rows:
        found += fair_scenarios(fair_points(optimiser, payoff, budget.left()))
    return sorted(found, key=lambda scenario: position(scenario.key))


def position(key: str) -> int:
    return list(NAMES).index(key) if key in NAMES else -1


def prepared_scenarios(problem: Problem, preparation: Preparation) -> list[Scenario]:
    """A tender's cheapest lawful award, and any with the most points; a program's best for each."""
    if not isinstance(problem, Tender):
        return [
            Scenario(
                key=f"row-{n}", status=_status(row.proven), award=row.award, objective=row.objective
            )
            for n, row in enumerate(preparation.payoff.rows, 1)
        ]
    if cheapest := preparation.cheapest:
        return [
            Scenario(key="cheapest", status=_status(cheapest.proven), award=cheapest.award),
            *_most_points(problem, preparation),
        ]
    status: Status = "infeasible" if preparation.payoff.status == "infeasible" else "timeout"
    note = preparation.conflict.summary if preparation.conflict else NO_AWARD[status]
    none = Scenario(key="cheapest", status=status, note=note)
    return [none, *_most_points(problem, preparation, otherwise=status)]


def _most_points(
    tender: Tender, preparation: Preparation, otherwise: Status = "timeout"
) -> list[Scenario]:
    """It is that objective's row of the payoff table."""
    if (objective := points_objective(tender)) is None:
        return []
    for row in preparation.payoff.rows:
        if row.objective == objective.name:
            return [Scenario(key="points", status=_status(row.proven), award=row.award)]
    return [Scenario(key="points", status=otherwise, note=NO_AWARD[otherwise])]


def fair_scenarios(fair: FairPoints) -> list[Scenario]:
    return [
        Scenario(key=key, status=_status(not point.approximate), award=point.award)
        for key, point in (("equal_share", fair.equal_share), ("nash", fair.nash))
    ]


def _status(proven: bool) -> Status:
    return "optimal" if proven else "feasible"


def plain_scenarios(tender: Tender) -> list[Scenario]:
    """Those that need no solver. Each item goes whole to one bid, whatever that breaks."""
    if isinstance(tender, PlannedTender):
        return [Scenario(key="each-period", award=_period_by_period(tender))]
    lowest = lowest_bids(tender)
    if any(bid.package and bid.item not in lowest for bid in contenders(tender)):
        return []  # Some item is to be had only in a package.
    found = [Scenario(key="lowest", award=_whole_items(tender, lowest))]
    today = {item.name: item.incumbent for item in tender.net.items}
    if any(today.values()):
        theirs = (b for b in contenders(tender) if b.vendor == today[b.item] and not b.package)
        staying = {bid.item: bid for bid in sorted(theirs, key=lambda bid: -bid.unit_cost)}
        others = len(today) - len(staying)
        note = f"For {counted(others, 'item')} without their bid, the cheapest."
        award = _whole_items(tender, lowest | staying)
        found.append(Scenario(key="incumbents", award=award, note=note if others else ""))
    return found


def _period_by_period(tender: PlannedTender) -> list[Order]:
    """Each need that the opening stock leaves goes whole to the lowest bid of its period."""
    rivals = defaultdict(list)
    for bid in contenders(tender):
        rivals[bid.item, bid.period].append(bid)
    lines = []
    for item in (item for item in tender.items if not item.excluded):
        for period, need in zip(tender.periods, item.needs(), strict=True):
            if need and (bids := rivals[item.name, period]):
                costs = [goods_value(bid, need) + bid.transport * need for bid in bids]
                lines.append(Order.under(bids[costs.index(min(costs))], need))
    return lines


def _whole_items(tender: Tender, winners: Mapping[str, Bid]) -> list[Order]:
    lines = [
        Order.under(bid, whole_order(bid, item))
        for item in tender.net.items
        if (bid := winners.get(item.name))
    ]
    return with_surplus(tender, lines)


def whole_order(bid: Bid, item: Item) -> float:
    """The demand, raised to the bid's minimum and a whole pack where the surplus allows that."""
    quantity = max(item.demand, bid.min_quantity)
    if step := order_step(bid, item):
        quantity = float(f"{ceil(quantity / step * (1 - 1e-12)) * step:.13g}")
    return quantity if quantity <= item.most * (1 + 1e-12) else item.demand


def few_vendor_scenarios(tender: Tender, seconds: float, starts: Sequence[Award] = ()) -> Scenarios:
    """min spend with at most 1, 2 and 3 vendors: within the rules if that can be, else without."""
    budget, found = Budget(seconds), list[Scenario]()
    counts = {key: most for key, most in FEW_VENDORS.items() if most < len(tender.vendors)}
    for done, (key, most) in enumerate(counts.items()):
        known = [*starts, *(scenario.award for scenario in found if scenario.award)]
        share = Budget(budget.left(1 / (len(counts) - done)))
        found.append(_few_vendors(tender, key, most, share, known))
    return Scenarios(scenarios=found)


def _few_vendors(
    tender: Tender, key: str, most: int, budget: Budget, starts: Sequence[Award]
) -> Scenario:
    if note := _too_narrow(tender, most):
        return Scenario(key=key, status="infeasible", note=note)
    best, note = None, ""
    allowed = tender.rules.max_vendors
    if tender.rules.min_vendors <= most:
        within = _at_most(tender, min(most, allowed or most))
        best = cheapest_lawful(within, budget.left(0.7), starts)
    if best is None or best.point is None:
        proven = best is None or best.status == "infeasible"
        note = "Possible only outside the rules." if proven else "None within the rules was found."
        breakable = (rule for rule in rules_of(tender) if rule.source.key != "exclude")
        best = cheapest_lawful(_at_most(without(tender, *breakable), most), budget.left(), starts)
    if best.point:
        return Scenario(key=key, status=best.status, award=best.point.award, note=note)
    who = "No one vendor" if most == 1 else f"No {most} vendors"
    cause = f"{who} can supply everything."
    if best.status != "infeasible":
        cause = "None was found in the time allowed."
    return Scenario(key=key, status=best.status, note=cause)


def _at_most(tender: Tender, vendors: int) -> Tender:
    rules = tender.rules.model_copy(update={"max_vendors": vendors})
    return tender.model_copy(update={"rules": rules})


def _too_narrow(tender: Tender, most: int) -> str:
    """Why so few vendors cannot cover the items, where counting their bids shows it."""
    pairs = dict.fromkeys((bid.vendor, bid.item) for bid in contenders(tender))
    widest = Counter(vendor for vendor, _ in pairs).most_common(most)
    covered, items = sum(count for _, count in widest), len(tender.net.items)
    if covered >= items or not widest:
        return ""
    if most > 1:
        return f"No {most} vendors bid for all {items:,} items between them."
    return f"Nobody bids for all {items:,} items; {quoted([widest[0][0]])} bids for {covered:,}."
