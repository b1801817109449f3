"""Why each bid lost, worked out from the award.

A reason says only what has been checked against the award, and nothing in it gives away another
vendor's name or price, a budget or a player's level. The first of these that holds is given:

1. The bid could not win: its item was withdrawn, or it was excluded or failed a requirement.
2. The item went to another offer of the same vendor, or to a package.
3. Every bid that was chosen had more points, where the tender gives them, or a lower price.
4. The dearer bids that were chosen did better on one of the objectives.
5. Giving it their quantity would have broken a rule, or have raised the spend.
6. Otherwise, it is the balance of the whole, which is always true.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from math import ceil, fsum, isclose
from typing import NamedTuple

from negotiation.objectives.units import without_unit
from negotiation.objectives.words import titled
from negotiation.reports.vendors.league import is_one_measure, league_of
from negotiation.reports.vendors.purchase import OrderLine, Purchase
from solver.award import Order, orders
from solver.award.assessment import unit_price
from solver.award.recheck import breaches
from solver.award.rule_figures import rule_figures
from solver.award.worth import priced_bids, spend
from solver.problem import Bid, Objective, leaves
from solver.problem.caching import once_each
from solver.problem.fields import Sense, sign
from solver.problem.rules import Rule, rules_of
from solver.problem.scores import contenders, disqualified, unit_values
from solver.problem.tender import UNIT_COST, BidKey
from solver.text.words import listed

MOST_LINES_RECHECKED = 60_000
"""Trying a bid in the winner's place rechecks the whole award. After about two seconds' worth, the
remaining bids of a very large tender are given the reason that is always true."""


class Reason(NamedTuple):
    kind: str
    label: str
    """For the table in the letter."""
    text: str
    """It is said once for all the vendor's bids that lost in this way."""
    measures: str = ""
    """Those on which the winner did better."""


WITHDRAWN = Reason("withdrawn", "Item withdrawn", "We are not awarding this to anyone.")
EXCLUDED = Reason(
    "excluded",
    "Not considered",
    "We could not consider your bid. Please ask if you wish to know why.",
)
PART_OF_LOT = Reason(
    "lot", "Incomplete lot", "The lot goes to one supplier, and your bid did not cover all of it."
)
OTHER_OFFER = Reason("own", "Other offer chosen", "We chose another of your offers for this.")
PACKAGE = Reason(
    "package", "Package", "This is awarded together with other items, at one price for them all."
)
PRICE = Reason("price", "Price", "We chose a bid with a lower price.")
WHOLE_PRICE = Reason(
    "price", "Price as a whole", "Taken together, these items are awarded at a lower price."
)
POINTS = Reason("points", "Points", "The bid that we chose earned more points.")
MINIMUM = Reason("terms", "Minimum quantity", "Your minimum quantity is more than we need.")
CAPACITY = Reason(
    "terms", "Capacity", "What you are awarded takes up the capacity that you stated."
)
TOTAL_COST = Reason(
    "cost",
    "Overall cost",
    "With all discounts, charges and pack sizes counted, buying this from you would have raised "
    "our total cost.",
)
TIE = Reason("tie", "Equal price", "We chose another bid at the same price.")
FEW_VENDORS = Reason(
    "vendors", "Number of suppliers", "We weighed price against keeping to few suppliers."
)
PLAN = Reason(
    "plan",
    "The plan as a whole",
    "We decided all periods together, and other bids fitted that plan better. The price shown is "
    "your lowest for any period.",
)
BALANCE = Reason(
    "balance",
    "Overall balance",
    "We decided the tender as a whole, and another bid fitted the whole award better.",
)


@once_each
def reasons_of(purchase: Purchase) -> dict[BidKey, Reason]:
    """For every bid, and every line of a package, that won nothing."""
    return dict(_Inquiry(purchase).reasons())


class _Inquiry:
    def __init__(self, purchase: Purchase) -> None:
        self.purchase, self.tender = purchase, purchase.tender
        self.items = {item.name: item for item in self.tender.items}
        self.vendors = {vendor.name: vendor for vendor in self.tender.net.vendors}
        # Only the net tender's bids and vendors have the evaluators' marks among their measures.
        self.net = priced_bids(self.tender) | {bid.key: bid for bid in self.tender.net.bids}
        self.winners: dict[str, list[OrderLine]] = defaultdict(list)
        for line in purchase.lines:
            self.winners[line.item.name].append(line)
        self.lot_sizes: dict[str | None, int] = defaultdict(int)
        for item in self.tender.net.items:
            self.lot_sizes[item.lot] += 1
        self.tries_left = MOST_LINES_RECHECKED // max(len(purchase.lines), 1)

    def reasons(self) -> Iterator[tuple[BidKey, Reason]]:
        """A package's lines, and a vendor's bids for a lot, lose together."""
        together: dict[tuple[str, ...], list[Bid]] = defaultdict(list)
        for bid in self.net.values():
            if bid.key in self.purchase.won:
                continue
            lot = self.items[bid.item].lot
            if reason := self._by_itself(bid):
                yield bid.key, reason
            elif bid.package:
                together["package", bid.vendor, bid.package].append(bid)
            elif lot:
                together["lot", bid.vendor, lot].append(bid)
            else:
                together["bid", *bid.key].append(bid)
        for bids in together.values():
            dearest_first = sorted(bids, key=lambda bid: -self._price(bid))
            reason = self._against_the_winners(list({b.item: b for b in dearest_first}.values()))
            yield from ((bid.key, reason) for bid in bids)

    @cached_property
    def _may_win(self) -> set[BidKey]:
        return {bid.key for bid in contenders(self.tender)}

    def _by_itself(self, bid: Bid) -> Reason | None:
        if self.items[bid.item].excluded:
            return WITHDRAWN
        if failed := disqualified(self.tender).get(bid.key):
            return self._requirement(failed)
        if bid.key not in self._may_win or bid.vendor in self.tender.rules.exclude:
            return EXCLUDED
        if not bid.package and any(w.vendor.name == bid.vendor for w in self.winners[bid.item]):
            return OTHER_OFFER
        return PLAN if bid.period else None

    def _requirement(self, failure: str) -> Reason:
        """A limit on the price is the buyer's own matter; any other was a term of the tender."""
        limits_price = any(
            leaf.name == UNIT_COST and (leaf.at_least, leaf.at_most) != (None, None)
            for objective in self.tender.objectives
            for _, leaf, _ in leaves(objective.criteria)
        )
        detail = "" if limits_price else f": {failure}"
        return Reason("requirement", "Requirement", f"Your bid did not meet a requirement{detail}.")

    def _price(self, bid: Bid) -> float:
        return unit_price(bid, self.items[bid.item])

    def _against_the_winners(self, bids: list[Bid]) -> Reason:
        first = bids[0]
        item = self.items[first.item]
        if item.lot and not first.package and len(bids) < self.lot_sizes[item.lot]:
            return PART_OF_LOT
        rivals = [line for bid in bids for line in self.winners[bid.item]]
        if not first.package and any(line.bid.package for line in rivals):
            return PACKAGE
        if reason := self._by_points(bids, rivals):
            return reason
        if len(bids) == 1 and not first.package:
            price = self._price(first)
            rivals = [line for line in rivals if not _is_below(_paid(line), price)]
            if not rivals:
                return PRICE
        asked = {bid.item: self._price(bid) for bid in bids}
        own = fsum(asked[line.item.name] * line.quantity for line in rivals)
        paid = fsum(line.value for line in rivals)
        if _is_below(paid, own):
            return WHOLE_PRICE
        return (
            self._measure(bids, rivals)
            or self._own_terms(bids)
            or self._in_their_place(bids, rivals)
            or self._last_resort(first.vendor, is_tie=not _is_below(own, paid))
        )

    def _by_points(self, bids: list[Bid], rivals: list[OrderLine]) -> Reason | None:
        """A bid that leads on points should hear first what stood in its way."""
        league = league_of(self.tender)
        own = league.ranks.get(bids[0].key)
        if not league.by_points or own is None:
            return None
        places = [league.ranks.get(line.bid.key) for line in rivals]
        if all(rank and rank.place < own.place for rank in places):
            return POINTS
        return self._own_terms(bids) or self._in_their_place(bids, rivals)

    @cached_property
    def _measured(self) -> list[tuple[Objective, dict[BidKey, float]]]:
        objectives = [o for o in self.tender.objectives if o.is_measured]
        objectives = [o for o in objectives if o.kind != "points" or is_one_measure(o, self.tender)]
        return [(o, unit_values(self.tender, o)) for o in objectives if o.of != UNIT_COST]

    def _measure(self, bids: list[Bid], rivals: list[OrderLine]) -> Reason | None:
        """The measures on which the rivals did better, within the objectives that they serve."""
        own = {bid.item: bid for bid in bids}
        pairs = [(self.net[line.bid.key], own[line.item.name], line.quantity) for line in rivals]
        names = []
        for objective, values in self._measured:
            theirs = fsum(quantity * values.get(rival.key, 0) for rival, _, quantity in pairs)
            ours = fsum(quantity * values.get(bid.key, 0) for _, bid, quantity in pairs)
            if not _is_better(theirs, ours, objective.direction):
                continue
            criteria = [
                leaf.name
                for _, leaf, _ in leaves(objective.criteria)
                if leaf.name != UNIT_COST and self._leads(pairs, leaf.name, leaf.sense or "max")
            ]
            criteria = [] if objective.kind == "points" else criteria
            names += [objective.of] if objective.of else criteria or [objective.name]
        if not names:
            return None
        measures = listed(dict.fromkeys(_in_sentence(name) for name in names))
        text = f"The bid that we chose did better on {measures}, which we weighed against price."
        return Reason("measure", titled(measures), text, measures)

    def _leads(self, pairs: list[tuple[Bid, Bid, float]], measure: str, sense: Sense) -> bool:
        def of(bid: Bid) -> float:
            return bid.measure(measure, self.vendors[bid.vendor]) or 0

        return all(_is_better(of(rival), of(bid), sense) for rival, bid, _ in pairs)

    def _own_terms(self, bids: list[Bid]) -> Reason | None:
        if any(_is_below(self.items[bid.item].most, bid.min_quantity) for bid in bids):
            return MINIMUM
        vendor = self.vendors[bids[0].vendor]
        if (bill := self.purchase.bill_of.get(vendor.name)) and vendor.capacity is not None:
            ordered = fsum(line.quantity for line in bill.lines)
            return None if _is_below(ordered, vendor.capacity) else CAPACITY
        return None

    def _in_their_place(self, bids: list[Bid], rivals: list[OrderLine]) -> Reason | None:
        if self.tries_left <= 0:
            return None
        self.tries_left -= 1
        award, displaced = orders(self.purchase.award), {line.bid.key for line in rivals}
        tried = [order for order in award if order.key not in displaced]
        for bid in bids:
            needed = fsum(o.needed for o in award if o.key in displaced and o.item == bid.item)
            ordered = bid.pack * ceil(needed / bid.pack - 1e-9) if bid.pack else needed
            tried.append(Order.under(bid, ordered, max(ordered - needed, 0)))
        if not breaches(self.tender, tried):
            return TOTAL_COST if _is_below(self._spend, spend(self.tender, tried)) else None
        standings = zip(rules_of(self.tender), rule_figures(self.tender, tried), strict=True)
        broken = next((rule for rule, standing in standings if standing.broken), None)
        return _rule_reason(broken, bids[0].vendor) if broken else None

    @cached_property
    def _spend(self) -> float:
        return spend(self.tender, self.purchase.award)

    def _last_resort(self, vendor: str, is_tie: bool) -> Reason:
        prefers_few = any(
            objective.kind == "vendors" and objective.direction == "min"
            for objective in self.tender.objectives
        )
        if prefers_few and vendor not in self.purchase.bill_of:
            return FEW_VENDORS
        return TIE if is_tie else BALANCE


def _rule_reason(rule: Rule, vendor: str) -> Reason:
    """A rule is quoted unless it names another vendor, the incumbents or a sum of money."""
    limit = rule.limit
    names_another = any(name != vendor for name in limit.vendors)
    is_budget = limit.of == "value" and not limit.share
    lead = "Awarding this to you in place of the bid that we chose would have broken"
    if names_another or limit.vendor_group or limit.incumbents or is_budget:
        return Reason("rule", "Tender rule", f"{lead} one of our rules for the award as a whole.")
    return Reason("rule", "Tender rule", f"{lead} our rule: {rule.words}.")


def _paid(line: OrderLine) -> float:
    return line.value / line.quantity


def _is_below(one: float, other: float) -> bool:
    return one < other and not isclose(one, other, rel_tol=1e-9)


def _is_better(one: float, other: float, sense: Sense) -> bool:
    return _is_below(sign(sense) * other, sign(sense) * one)


def _in_sentence(measure: str) -> str:
    """Like lead time for “Lead time (days)”. A name such as “ISO rating” keeps its capitals."""
    name = without_unit(measure).replace("_", " ")
    return name[0].lower() + name[1:] if name[1:] == name[1:].lower() else name
