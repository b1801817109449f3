"""By what a tender's bids are ranked: the points that it announced, or else their prices."""

from typing import NamedTuple

from negotiation.display.bid_tables import Rank, ranks
from solver.problem import Objective, Tender
from solver.problem.caching import once_each
from solver.problem.scores import points_objective, rankings
from solver.problem.tender import BidKey

_BY_PRICE = (
    "Rank 1 is the cheapest of the bids that we considered for the item. We compared prices per "
    "unit, with transport and discounts, but without any rebate or charge on the whole order."
)
_BY_POINTS = (
    "Rank 1 has the most points under our scoring scheme, among the bids considered for that lot "
    "or item."
)


class League(NamedTuple):
    by_points: bool
    ranks: dict[BidKey, Rank]
    """Of the bids that may win. A package has none."""

    @property
    def heading(self) -> str:
        return "Rank by points" if self.by_points else "Rank by price"

    @property
    def note(self) -> str:
        return _BY_POINTS if self.by_points else _BY_PRICE

    def words(self, key: BidKey) -> str:
        return str(self.ranks.get(key, ""))


def is_one_measure(objective: Objective, tender: Tender) -> bool:
    """Points that leave out the price, beside other objectives, rank a quality and not the bids."""
    return objective.price is None and len(tender.objectives) > 1


@once_each
def league_of(tender: Tender) -> League:
    """The points themselves stay out of it: from its own, a vendor could tell the lowest price."""
    objective = points_objective(tender)
    if not objective or is_one_measure(objective, tender):
        return League(False, ranks(tender))
    bids, found = {bid.key: bid for bid in tender.net.bids if not bid.package}, {}
    for ranking in rankings(tender, objective):
        places = {(placing.vendor, placing.label): placing.rank for placing in ranking.placings}
        for bid in (bids[key] for key in ranking.line_points if key in bids):
            if place := places.get((bid.vendor, bid.label)) or places.get((bid.vendor, "")):
                found[bid.key] = Rank(place, len(ranking.placings))
    return League(True, found)
