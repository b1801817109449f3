"""What a buyer should know about a tender before it is negotiated. Nothing here is solved."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import accumulate

from solver.advice.cautions import Remarks, a_few_of_each, cautions
from solver.advice.rivals import equal_offers
from solver.problem import Bid, Problem, Tender
from solver.problem.rules import rules_of
from solver.problem.scores import contenders, disqualified, score_bids
from solver.problem.sentences import share_words
from solver.problem.splitting import divisions
from solver.text.numbers import counted, figure


def remarks(problem: Problem) -> list[str]:
    if not isinstance(problem, Tender):
        return []
    facts = _Facts(problem)
    kinds = (
        facts.barred,
        facts.free,
        facts.tokens,
        facts.scoring,
        facts.idle_rules,
        facts.idle_terms,
    )
    if awaiting := [o.name for o in problem.objectives if o.marking == "awaited"]:
        return [
            f"“{awaiting[0]}” awaits a panel's marks. Until then, a missing mark earns nothing.",
            *cautions(problem),
        ]
    return cautions(problem) + equal_offers(problem) + a_few_of_each(kind() for kind in kinds)


class _Facts:
    def __init__(self, tender: Tender) -> None:
        self.quoted, self.tender, self.out = tender, tender.net, disqualified(tender)
        self.demand = {item.name: item.demand for item in self.tender.items}
        self.ceiling = {item.name: item.most for item in self.tender.items}
        self.of_vendor: dict[str, list[Bid]] = defaultdict(list)
        self.of_item: dict[str, list[Bid]] = defaultdict(list)
        for bid in contenders(tender):
            self.of_vendor[bid.vendor].append(bid)
            self.of_item[bid.item].append(bid)
        self.vendors = [vendor for vendor in self.tender.vendors if vendor.name in self.of_vendor]

    def most(self, bid: Bid) -> float:
        demand = self.ceiling[bid.item]
        return demand if bid.max_quantity is None else min(bid.max_quantity, demand)

    def offered(self, vendor: str, item: str | None = None) -> float:
        return sum(self.most(bid) for bid in self.of_vendor[vendor] if item in (None, bid.item))

    def barred(self) -> Remarks:
        for (vendor, item, *_), reason in self.out.items():
            yield f"The bid of “{vendor}” for “{item}” is disqualified: {reason}."

    def free(self) -> Remarks:
        for bid in self.tender.bids:
            if not bid.price and not bid.package:
                yield f"“{bid.vendor}” offers “{bid.item}” for nothing. Did 0 mean no bid?"

    def scoring(self) -> Remarks:
        for objective in self.tender.objectives:
            if objective.kind == "score":
                yield from score_bids(self.quoted, objective).notes

    def tokens(self) -> Remarks:
        """A rule that one unit can satisfy is rarely what the buyer means."""
        rules, advice = self.tender.rules, "Give a minimum quantity to make it count."
        free = {vendor.name for vendor in self.vendors if not vendor.min_quantity}
        loose = [
            name for name in self.of_vendor if name in free and self._token(self.of_vendor[name])
        ]
        for name in loose:
            if name in rules.require:
                yield f"“{name}” is required, and one unit would satisfy that. {advice}"
        if loose and rules.min_vendors > 1:
            yield f"One unit from “{loose[0]}” would count toward the fewest vendors. {advice}"
        for item in self.tender.items:
            bids = [b for b in self.of_item[item.name] if b.vendor in free or len(self.demand) > 1]
            if item.min_vendors > 1 and self._token(bids):
                yield f"One unit would count toward the fewest vendors of “{item.name}”. {advice}"

    def _token(self, bids: list[Bid]) -> bool:
        divided = divisions(self.quoted)
        return any(not (bid.min_quantity or bid.pack or bid.item in divided) for bid in bids)

    def idle_rules(self) -> Remarks:
        tender, rules = self.tender, self.tender.rules
        least = [
            max(v.min_quantity, min(bid.min_quantity for bid in self.of_vendor[v.name]))
            for v in self.vendors
        ]
        room = {
            v.name: min(x for x in (v.capacity, self.offered(v.name)) if x is not None)
            for v in self.vendors
        }
        fit = bisect_right(list(accumulate(sorted(least))), sum(self.ceiling.values()))
        need = bisect_left(list(accumulate(sorted(room.values(), reverse=True))), tender.demand) + 1
        if rules.max_vendors is not None and rules.max_vendors >= fit:
            rule = f"At most {counted(rules.max_vendors, 'vendor')}"
            yield f"“{rule}” can never bind: no award can use more than {fit}."
        if 0 < rules.min_vendors <= need and (rules.min_vendors == 1 or all(least)):
            rule = f"At least {counted(rules.min_vendors, 'vendor')}"
            yield f"“{rule}” can never bind: it takes {need} or more to meet the demand."
        for share in rules.shares:
            members = [vendor.name for vendor in self.vendors if share.covers(vendor)]
            most = sum(min(room[name], self.offered(name, share.item)) for name in members)
            whole = self.demand.get(share.item, 0) if share.item else tender.demand
            if (
                not share.at_least
                and (share.at_most is None or share.at_most * whole >= min(most, whole))
                and self.ceiling == self.demand
            ):
                yield f"This rule can never bind: {share_words(share)}."
        for idle in (each for each in rules_of(self.quoted) if not each.scopes):
            yield f"This rule applies to nothing that is awarded: {idle.words}."
        for item in tender.items:
            bidders = len({bid.vendor for bid in self.of_item[item.name]})
            if item.max_vendors is not None and item.max_vendors >= max(bidders, 2):
                has = counted(bidders, "bidder")
                yield f"The limit on vendors of “{item.name}” can never bind: it has {has}."

    def idle_terms(self) -> Remarks:
        for vendor in self.vendors:
            bids = self.of_vendor[vendor.name]
            for rebate in vendor.rebates:
                if rebate.of == "value" and rebate.start > sum(
                    bid.price * self.most(bid) for bid in bids
                ):
                    where = f"“{vendor.name}” from {figure(rebate.start)}"
                    yield f"The rebate of {where} is out of reach."
            for bid in bids:
                if bid.breaks and bid.breaks[-1].start > self.most(bid):
                    where = f"“{bid.vendor}” for “{bid.item}” from {figure(bid.breaks[-1].start)}"
                    yield f"The price break of {where} is out of reach."
