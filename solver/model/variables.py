"""The variables of a tender. Names are generated, since users' names collide in PuLP."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from pulp import LpContinuous, LpInteger, LpProblem, LpVariable

from solver.budget import Budget
from solver.model.layout import NOBODY, ColumnTag, Role
from solver.model.rows import Terms
from solver.problem import Bid, Item, Tender, Vendor
from solver.problem.offers import Offer as ConditionalOffer  # The name was released for Contender.
from solver.problem.offers import offers_of
from solver.problem.periods import PeriodLine, PlannedTender, most_to_order
from solver.problem.rules import one_bid_items, rules_of
from solver.problem.scopes import spans_all_items
from solver.problem.scores import contenders
from solver.problem.splitting import FREE, divisions, narrowed
from solver.problem.tender import BidKey
from solver.problem.tiers import Tier, order_step, tiers

MANY_UNITS, MANY_PACKS = 50, 10_000
"""With more to an order, the search may take it as divisible and round it afterwards."""


class Choice(NamedTuple):
    """One price tier: u_bt, whether it is the one taken, and x_bt = start · u_bt + step · steps."""

    tier: Tier
    taken: LpVariable
    steps: LpVariable | None = None
    step: float = 1
    start: float = 0

    @property
    def quantity(self) -> Terms:
        first = [(self.taken, self.start)] if self.start else []
        return first if self.steps is None else [*first, (self.steps, self.step)]


class Contender(NamedTuple):
    """A bid that can win."""

    label: str
    bid: Bid
    choices: list[Choice]
    needed_part: Terms | None = None
    """n_b, where it is not simply x_b."""

    @property
    def quantity(self) -> Terms:
        """x_b = Σ_t x_bt"""
        return [term for choice in self.choices for term in choice.quantity]

    @property
    def needed(self) -> Terms:
        return self.quantity if self.needed_part is None else self.needed_part

    @property
    def used(self) -> Terms:
        """u_b = Σ_t u_bt"""
        return [(choice.taken, 1) for choice in self.choices]

    @property
    def goods(self) -> Terms:
        """Σ_t price_t x_bt + base_t u_bt"""
        return self._priced(0)

    @property
    def value(self) -> Terms:
        """goods_b + transport_b x_b"""
        return self._priced(self.bid.transport)

    @property
    def most(self) -> float:
        return self.choices[-1].tier.high

    @property
    def most_goods(self) -> float:
        return max(c.tier.base + c.tier.price * c.tier.high for c in self.choices)

    def _priced(self, extra: float) -> Terms:
        terms = [
            (x, (c.tier.price + extra) * units) for c in self.choices for x, units in c.quantity
        ]
        return terms + [(c.taken, c.tier.base) for c in self.choices if c.tier.base]


class OpenOffer(NamedTuple):
    """A conditional offer, with two variables for each of its thresholds r."""

    label: str
    offer: ConditionalOffer
    contenders: list[Contender]
    """The bids that count toward it."""
    goods: list[LpVariable]
    """g_r: the goods value on which it is paid."""
    reached: list[LpVariable]
    """w_r: whether it is the one that applies."""

    @property
    def saving(self) -> Terms:
        """Σ_r percent_r g_r / 100 + amount_r w_r"""
        thresholds = self.offer.thresholds
        return [
            *((g, t.percent / 100) for t, g in zip(thresholds, self.goods, strict=True)),
            *((w, t.amount) for t, w in zip(thresholds, self.reached, strict=True) if t.amount),
        ]


@dataclass(frozen=True)
class Supplier:
    """A vendor, with y_v: whether it is used. Where nothing depends on that, y_v is fixed at 1."""

    number: int
    vendor: Vendor
    used: LpVariable
    contenders: list[Contender] = field(default_factory=list)
    open_offers: list[OpenOffer] = field(default_factory=list)

    @property
    def label(self) -> str:
        return f"v{self.number + 1}"

    @property
    def optional(self) -> bool:
        return bool(self.used.lowBound == 0)

    @property
    def most(self) -> float:
        offered = sum(contender.most for contender in self.contenders)
        return offered if self.vendor.capacity is None else min(offered, self.vendor.capacity)


@dataclass
class Variables:
    tender: Tender
    lp: LpProblem
    sole: set[str]
    """The items that go whole to one bid, where n_b = demand · u_b needs no variable."""
    suppliers: dict[str, Supplier] = field(default_factory=dict)
    by_item: dict[str, list[Contender]] = field(default_factory=lambda: defaultdict(list))
    by_key: dict[BidKey, Contender] = field(default_factory=dict)
    item_numbers: dict[str, int] = field(default_factory=dict)
    variables: list[LpVariable] = field(default_factory=list)
    columns: list[ColumnTag] = field(default_factory=list)
    ordering: dict[tuple[str, str], LpVariable] = field(default_factory=dict)
    """o_vt, by vendor and period: whether it gets an order then, where that has a cost."""
    stock_levels: dict[str, list[LpVariable]] = field(default_factory=dict)
    charges: Terms = field(default_factory=list)
    """What ordering and holding add to spend. The rows in `periods.py` fill in these two."""

    @property
    def contenders(self) -> list[Contender]:
        return list(self.by_key.values())

    def item(self, name: str) -> Item:
        return self.tender.net.items[self.item_numbers[name]]

    def amount(self, name: str, column: ColumnTag, most: float, whole: bool = False) -> LpVariable:
        self.variables.append(
            self.lp.add_variable(name, 0, most, LpInteger if whole else LpContinuous)
        )
        self.columns.append(column)
        return self.variables[-1]

    def switch(self, name: str, column: ColumnTag) -> LpVariable:
        return self.amount(name, column, 1, whole=True)


def declare(tender: Tender, lp: LpProblem, budget: Budget, partly: bool = False) -> Variables:
    """Bids that cannot win get no variable. With `partly`, an award may fall short of demand."""
    division_of = divisions(tender)
    whole = {name for name, division in division_of.items() if division.whole}
    m = Variables(tender, lp, set() if partly else one_bid_items(tender) | whole)
    watched_vendors, watched_bids = _watched(tender)
    counts_vendors = any(objective.kind == "vendors" for objective in tender.objectives)
    for number, vendor in enumerate(tender.net.vendors):
        used = m.switch(f"y_v{number + 1}", ColumnTag(Role.VENDOR_SWITCH, number))
        has_terms = vendor.fixed_cost or vendor.min_quantity
        used.lowBound = 0 if has_terms or counts_vendors or vendor.name in watched_vendors else 1
        m.suppliers[vendor.name] = Supplier(number, vendor, used)
    items = {item.name: item for item in tender.net.items}
    m.item_numbers = {name: number for number, name in enumerate(items)}
    exact_value = any(limit.of == "value" for limit in tender.rules.limits)
    useful = _declare_ordering(m, tender) if isinstance(tender, PlannedTender) else {}
    for bid in budget.paced(contenders(tender)):
        supplier, item = m.suppliers[bid.vendor], items[bid.item]
        capped = _capped(bid, useful[bid.item][bid.number]) if isinstance(bid, PeriodLine) else bid
        ranges = tiers(capped, supplier.vendor, item, exact_value, whole_demand=item.name in m.sole)
        least = 0 if item.name in m.sole else division_of.get(item.name, FREE).least
        if ranges := narrowed(ranges, order_step(bid, item), least):
            contender = m.by_key[bid.key] = _contender(
                m, bid, item, ranges, bid.key in watched_bids
            )
            supplier.contenders.append(contender)
            m.by_item[bid.item].append(contender)
    for supplier in m.suppliers.values():
        for number, offer in enumerate(offers_of(tender)[supplier.vendor.name]):
            supplier.open_offers.append(_open_offer(m, supplier, offer, number))
    return m


def _declare_ordering(m: Variables, tender: PlannedTender) -> dict[str, list[float]]:
    """Returns the most that could be ordered of each item in each period."""
    for name, supplier in m.suppliers.items():
        for t, period in enumerate(tender.periods):
            if tender.order_cost(name, t):
                tag = ColumnTag(Role.REBATE_SWITCH, supplier.number)
                m.ordering[name, period] = m.switch(f"o_{supplier.label}_p{t + 1}", tag)
    return {item.name: most_to_order(item) for item in tender.items}


def _capped(bid: Bid, most: float) -> Bid:
    if bid.max_quantity is not None and bid.max_quantity <= most:
        return bid
    return bid.model_copy(update={"max_quantity": most})


def _open_offer(
    m: Variables, supplier: Supplier, offer: ConditionalOffer, number: int
) -> OpenOffer:
    label = f"{supplier.label}_o{number + 1}" if number else supplier.label
    counting = [b for b in supplier.contenders if offer.counts(b.bid)]
    most, places = _most_goods(m, counting), range(len(offer.thresholds))
    amount = ColumnTag(Role.OTHER, supplier.number)
    switch = ColumnTag(Role.REBATE_SWITCH, supplier.number)
    goods = [m.amount(f"g_{label}_r{r}", amount, most) for r in places]
    reached = [m.switch(f"w_{label}_r{r}", switch) for r in places]
    return OpenOffer(label, offer, counting, goods, reached)


def _most_goods(m: Variables, lines: list[Contender]) -> float:
    """All that the lines can supply, but no more than each item at its highest price."""
    by_item = defaultdict(list)
    for line in lines:
        by_item[line.bid.item].append(line)
    return sum(
        min(sum(b.most_goods for b in own), m.item(name).most * max(b.bid.price for b in own))
        if len(own) > 1
        else own[0].most_goods
        for name, own in by_item.items()
    )


def _watched(tender: Tender) -> tuple[set[str], set[BidKey]]:
    """The vendors, and the single bids, of which some rule asks whether they are used."""
    vendors: set[str] = set()
    bids: set[BidKey] = set()
    for rule in rules_of(tender):
        limit = rule.limit
        if limit.is_count or limit.if_used:
            lines = [line for scope in rule.scopes for line in scope.lines]
            if spans_all_items(limit):
                vendors.update(line[0] for line in lines)
            if limit.of == "items" or not spans_all_items(limit):
                bids.update(lines)
    return vendors, bids


def _contender(m: Variables, bid: Bid, item: Item, ranges: list[Tier], watched: bool) -> Contender:
    supplier, item_number = m.suppliers[bid.vendor], m.item_numbers[item.name]
    label = f"{supplier.label}_i{item_number + 1}"
    if bid.label or bid.package or bid.period:
        label += f"_b{len(m.by_key) + 1}"
    tag = partial(ColumnTag, vendor=supplier.number, item=item_number, bid=len(m.by_key))
    step, choices = order_step(bid, item), []
    sole = item.name in m.sole or bool(bid.package)
    # With nothing of its own to switch, a bid follows its vendor's switch, or that of its order.
    has_own_switch = bid.breaks or ranges[0].low or bid.fixed_cost or watched or sole
    for t, tier in enumerate(ranges):
        name, start = f"{label}_t{t}", tier.low if sole else 0
        outbid = not sole and tier is not ranges[-1]
        taken = m.ordering.get((bid.vendor, bid.period), supplier.used)
        switch_column, steps = NOBODY, None
        if has_own_switch:
            switch_column = len(m.columns)
            taken = m.switch(f"u_{name}", tag(Role.BID_SWITCH, outbid=outbid))
        if most := round((tier.high - start) / step) if step else tier.high - start:
            coarse = step and most <= (MANY_PACKS if bid.pack else MANY_UNITS)
            role = Role.PACKS if coarse else Role.QUANTITY
            column = tag(role, outbid=outbid or sole, switch=switch_column)
            steps = m.amount(f"x_{name}", column, most, whole=bool(step))
        choices.append(Choice(tier, taken, steps, step or 1, start))
    if sole:
        return Contender(label, bid, choices, [(choice.taken, item.demand) for choice in choices])
    if not item.surplus:
        return Contender(label, bid, choices)
    most = min(item.demand, ranges[-1].high)
    needed = m.amount(f"n_{label}", tag(Role.QUANTITY), most, item.whole_units)
    return Contender(label, bid, choices, [(needed, 1)])
