"""Rows that go back to an earlier one: a further price tier, a revision or another offer."""

from solver.reading.lines.quoted import Line, QuotedPrice
from solver.reading.notebook import Notebook, place_of
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import Status
from solver.text.names import folded, vendor_key

_LATEST = Choice("replace", "The latest replaces the others")
_EITHER = Choice("either", "Either one can be bought")
_AS_WELL = Choice("both", "It is bought as well")


class FurtherRows:
    """Sees the lines of one table in their order."""

    def __init__(self, notebook: Notebook) -> None:
        self.notebook = notebook
        self._first: dict[tuple[str, ...], tuple[Line, QuotedPrice]] = {}
        self._main: dict[tuple[str, ...], Line] = {}
        """For the vendors of a line, their last line that was no alternative."""

    def stands_alone(self, line: Line) -> bool:
        """False if all that the line says has been added to an earlier one."""
        is_marked = line.offers and line.offers[0].standing
        if is_marked and all(offer.status is Status.ALTERNATIVE for offer in line.offers):
            return self._take_alternative(line)
        self._main[line.asked] = line
        if len(line.asked) != 1 or len(line.offers) != 1 or line.offers[0].price is None:
            return True
        [offer] = line.offers
        words = (line.name, line.code, line.section, line.detail)
        key = (vendor_key(offer.vendor), *map(folded, words))
        earlier, first = self._first.setdefault(key, (line, offer))
        if first is offer:
            return True
        if first.revision != offer.revision and self._revises(line, offer, first):
            if offer.revision > first.revision:
                earlier.offers, earlier.demand = [offer], line.demand
                self._first[key] = earlier, offer
            return False
        if line.demand not in (None, earlier.demand):
            return True
        if first.own_name != offer.own_name or first.revision != offer.revision:
            line.asked = ()  # So that it is not taken for another item of the same name.
            return True
        return not (Role.MIN_QUANTITY in line.facts.shared and _join_tiers(first, offer))

    def _revises(self, line: Line, offer: QuotedPrice, first: QuotedPrice) -> bool:
        question = (
            f"“{offer.vendor}” has quoted for “{line.name or line.code}” here and in "
            f"{place_of(first.origin)}, with another date or revision. Which counts?"
        )
        return self.notebook.ask("revisions", offer.origin, question, _LATEST, _EITHER) == _LATEST

    def _take_alternative(self, line: Line) -> bool:
        main, words = self._main.get(line.asked), line.name or line.code
        for offer in line.offers:
            offer.standing = None
        if main is None:
            return True
        question = f"“{words}” is an alternative. Is it one to “{main.name or main.code}” above?"
        origin = line.offers[0].origin
        answer = self.notebook.ask("alternatives", origin, question, _EITHER, _AS_WELL, LEAVE_OUT)
        if answer == _EITHER:
            line.become_offer_for(main)
        return answer != LEAVE_OUT


def _join_tiers(first: QuotedPrice, further: QuotedPrice) -> bool:
    """Make one bid of two, if the larger minimum always has the lower price."""

    def tier(offer: QuotedPrice) -> tuple[float, float]:
        return offer.terms.get(Role.MIN_QUANTITY, (0,))[0], offer.price or 0

    tiers = sorted([tier(first), *first.breaks, tier(further)])
    starts, prices = zip(*tiers, strict=True)
    if len(set(starts)) < len(tiers) or list(prices) != sorted(set(prices), reverse=True):
        return False
    if tier(further) == tiers[-1]:
        first.terms.pop(Role.MAX_QUANTITY, None)
        first.terms |= {k: term for k, term in further.terms.items() if k == Role.MAX_QUANTITY}
    elif tier(further) == tiers[0]:
        first.price, first.origin, first.extension = further.price, further.origin, None
        first.terms.pop(Role.MIN_QUANTITY, None)
        first.terms |= {k: term for k, term in further.terms.items() if k == Role.MIN_QUANTITY}
    first.breaks = tiers[1:]
    return True
