"""What an award is worth, by plain arithmetic that shares no code with the model."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import fsum
from typing import NamedTuple

from solver.award import Award, Order, orders, settings
from solver.award.stock import holding_cost
from solver.problem import Bid, Objective, Problem, Program, Tender, Vendor
from solver.problem.caching import once_each
from solver.problem.fields import Data, omitted_if_empty
from solver.problem.offers import Offer, Threshold, bundles_in, offers_of
from solver.problem.periods import PlannedItem, PlannedTender, periods_of
from solver.problem.prices import goods_value, reaches
from solver.problem.scores import unit_values
from solver.problem.tender import BidKey, bid_key


class InvoiceLine(Data):
    item: str
    unit: str
    quantity: float
    goods: float
    transport: float
    surplus: float = omitted_if_empty(default=0)
    label: str = omitted_if_empty(default="")
    package: str = omitted_if_empty(default="")
    """The label of its package, of whose price `goods` is then this item's part."""
    fixed_cost: float = omitted_if_empty(default=0)
    """The bid's own, which is in the invoice's."""
    period: str = omitted_if_empty(default="")

    def key(self, vendor: str) -> BidKey:
        return bid_key(vendor, self.item, self.label, self.package, self.period)


class Invoice(Data):
    """What one vendor is paid, in the tender's currency."""

    vendor: str
    lines: list[InvoiceLine]
    goods: float
    rebate: float
    transport: float
    fixed_cost: float
    """The vendor's, unless it is waived, those of its winning bids, and its order costs."""
    total: float
    holding: float = omitted_if_empty(default=0)
    """An equal part of what the buyer's stock costs. It is spend, but no vendor is paid it."""


class Progress(NamedTuple):
    """Toward a conditional offer."""

    goods: float
    """The value of the goods that count."""
    reached: float
    """The same, or the number of items won whole."""
    threshold: Threshold | None
    """The highest one reached."""

    @property
    def earned(self) -> float:
        if self.threshold is None:
            return 0
        return self.goods * self.threshold.percent / 100 + self.threshold.amount


class Savings(Data):
    amount: float
    baseline: float
    """Σ baseline × demand, over the items that have one."""
    partial: bool
    """Some items have no baseline, so rebates and fixed costs are left out as well."""


@once_each
def priced_bids(tender: Tender) -> dict[BidKey, Bid]:
    """Every bid at its net prices, the excluded too, since an award made by hand may use them."""
    return {bid.key: tender.net_bid(bid, vendor) for bid, vendor in tender.offers()}


def invoices(tender: Tender, award: Award) -> list[Invoice]:
    """Per vendor used: goods − rebates + transport + the fixed costs that are not waived."""
    bids = priced_bids(tender)
    units = {item.name: item.unit for item in tender.items}
    lines = defaultdict(list)
    charged = set()
    for order in orders(award):
        if order.quantity > 0 and (bid := bids.get(order.key)):
            is_first = not order.period or order.key[:3] not in charged
            charged.add(order.key[:3])
            lines[order.vendor].append(
                InvoiceLine(
                    item=order.item,
                    unit=units[order.item],
                    quantity=order.quantity,
                    goods=goods_value(bid, order.quantity),
                    transport=bid.transport * order.quantity,
                    surplus=order.surplus,
                    label=order.label,
                    package=order.package,
                    fixed_cost=bid.fixed_cost if is_first else 0,
                    period=order.period,
                )
            )
    bills = [_invoice(tender, v, lines[v.name]) for v in tender.net.vendors if v.name in lines]
    if holding := holding_cost(tender, award):
        return [bill.model_copy(update={"holding": holding / len(bills)}) for bill in bills]
    return bills


def order_costs(tender: Tender, vendor: str, lines: Sequence[InvoiceLine]) -> dict[str, float]:
    """By period, for those in which the vendor gets an order."""
    if not isinstance(tender, PlannedTender):
        return {}
    used = {line.period for line in lines}
    return {p: tender.order_cost(vendor, n) for n, p in enumerate(tender.periods) if p in used}


def _invoice(tender: Tender, vendor: Vendor, lines: list[InvoiceLine]) -> Invoice:
    earned = {"rebate": 0.0, "waiver": 0.0}
    for offer in offers_of(tender)[vendor.name]:
        earned[offer.kind] += progress(tender, offer, lines).earned
    goods = fsum(line.goods for line in lines)
    transport = fsum(line.transport for line in lines)
    fixed_cost = vendor.fixed_cost - earned["waiver"] + fsum(line.fixed_cost for line in lines)
    fixed_cost += fsum(order_costs(tender, vendor.name, lines).values())
    return Invoice(
        vendor=vendor.name,
        lines=lines,
        goods=goods,
        rebate=earned["rebate"],
        transport=transport,
        fixed_cost=fixed_cost,
        total=goods - earned["rebate"] + transport + fixed_cost,
    )


def progress(tender: Tender, offer: Offer, lines: Sequence[InvoiceLine]) -> Progress:
    """How far these lines of the offer's vendor go toward it."""
    bids = priced_bids(tender)
    counted = [line for line in lines if offer.counts(bids[line.key(offer.vendor)])]
    goods = reached = fsum(line.goods for line in counted)
    if offer.of == "items":
        supplied: dict[str, float] = defaultdict(float)
        for line in counted:
            supplied[line.item] += line.quantity - line.surplus
        reached = sum(
            all(reaches(supplied[item.name], item.demand) for item in bundle)
            for bundle in bundles_in(tender, offer)
        )
    passed = [threshold for threshold in offer.thresholds if reaches(reached, threshold.start)]
    return Progress(goods, reached, max(passed, default=None))


def spend(tender: Tender, award: Award) -> float:
    return spend_on(invoices(tender, award))


def spend_on(bills: Iterable[Invoice]) -> float:
    """What the vendors are paid, and what holding stock costs."""
    return fsum(bill.total + bill.holding for bill in bills)


def savings(tender: Tender, award: Award) -> Savings | None:
    """Σ baseline × demand − spend; if some have no baseline, − the value of the others' lines."""
    items = tender.net.items
    usual = {item.name: item.baseline * item.demand for item in items if item.baseline is not None}
    if not usual:
        return None
    bills, partial = invoices(tender, award), len(usual) < len(items)
    lines = (line for bill in bills for line in bill.lines if line.item in usual)
    paid = (line.goods + line.transport for line in lines) if partial else [spend_on(bills)]
    baseline = fsum(usual.values())
    return Savings(amount=baseline - fsum(paid), baseline=baseline, partial=partial)


def with_surplus(tender: Tender, lines: Sequence[Order]) -> list[Order]:
    """A surplus that no line owns up to is put down to the item's largest line.

    An item that is bought over periods without stock has a demand, and so a surplus, in each.
    """
    demand: dict[tuple[str, str], float] = {}
    for item in (item for item in tender.items if item.surplus):
        if isinstance(item, PlannedItem) and item.stock is None:
            periods = ((item.name, period) for period in periods_of(tender))
            demand |= dict(zip(periods, item.demand_by_period, strict=True))
        else:
            demand[item.name, ""] = item.demand

    def need_of(line: Order) -> tuple[str, str]:
        return line.item, line.period if (line.item, line.period) in demand else ""

    beyond = {need: -amount for need, amount in demand.items()}
    for line in lines:
        if need_of(line) in beyond:
            beyond[need_of(line)] += line.needed
    marked = list(lines)
    for index, line in sorted(enumerate(lines), key=lambda pair: -pair[1].quantity):
        extra = min(beyond.get(need_of(line), 0), line.needed)
        if extra > 1e-12 * demand.get(need_of(line), 0):
            marked[index] = line.model_copy(
                update={"surplus": float(f"{line.surplus + extra:.12g}")}
            )
            beyond[need_of(line)] -= extra
    return marked


class Evaluator:
    """z_k(x) for the lawful awards of one problem. The scores are worked out once."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._per_unit = (
            {o.name: unit_values(problem, o) for o in problem.objectives if o.is_measured}
            if isinstance(problem, Tender)
            else {}
        )

    def values(self, award: Award) -> dict[str, float]:
        problem = self.problem
        if isinstance(problem, Program):
            x = settings(award)
            return {
                o.name: o.constant + fsum(c * x.get(name, 0) for name, c in o.terms.items())
                for o in problem.objectives
            }
        bought = [order for order in orders(award) if order.quantity > 0]
        return {o.name: self._value(problem, o, bought) for o in problem.objectives}

    def _value(self, tender: Tender, objective: Objective, bought: list[Order]) -> float:
        """Surplus is paid for and earns nothing. Nor does a bid that cannot win."""
        if objective.kind == "spend":
            return spend(tender, bought)
        if objective.kind == "vendors":
            return float(len({order.vendor for order in bought}))
        per_unit = self._per_unit[objective.name]
        return fsum(order.needed * per_unit.get(order.key, 0) for order in bought)
