"""The rule for ties, and how a tie is told."""

from solver.problem import Bid, Tender
from solver.problem.caching import once_each
from solver.problem.fields import Data
from solver.text.words import quoted

TIE_RULE = (
    "A tie goes to the lower spend, then to the incumbent, then to the name that comes first in "
    "the alphabet."
)


class Tie(Data):
    """An equally good award gives the losers what the winners have of these items."""

    winners: list[str]
    losers: list[str]
    items: list[str]

    @property
    def words(self) -> str:
        return (
            f"{quoted(self.winners)} won {quoted(self.items)} in a tie with {quoted(self.losers)}."
        )


def order_in_a_tie(tender: Tender, bid: Bid) -> tuple[bool, str, str, str, str]:
    """Sorts bids that cost the same: the first wins."""
    is_newcomer = _incumbents(tender).get(bid.item) != bid.vendor
    return is_newcomer, bid.vendor.casefold(), bid.vendor, bid.package, bid.label


@once_each
def _incumbents(tender: Tender) -> dict[str, str | None]:
    return {item.name: item.incumbent for item in tender.net.items}
