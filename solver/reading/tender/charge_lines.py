"""Lines of a vendor's own quote that are a charge, such as delivery or a deposit, and no item."""

from solver.reading.lines.quoted import Line, QuotedTable
from solver.reading.notebook import Notebook
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording.charges import is_delivery
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import is_optional
from solver.text.names import folded

_AN_ITEM = Choice("item", "It is an item of its own")
_ON_ORDER = Choice("charge", "A charge, paid once if that vendor wins anything")
_ON_EACH = Choice("charge", "A charge on each unit of the line above")
_ON_ALL = Choice("charge", "A charge on each unit of the other lines")
_SMALL_SHARE = 0.25
_MOST_EXTRAS = 3


def take_charge_lines(tables: list[QuotedTable], needs: list[Line], notebook: Notebook) -> None:
    """A charge is on the order, on the line above or on all units, and not every quote has it."""
    forms = [facts for facts in tables if facts.vendor]
    names: dict[str, set[str]] = {facts.vendor: set() for facts in forms}
    for facts in forms:
        names[facts.vendor] |= {folded(line.name) for line in facts.lines}
    shared = set.intersection(*names.values()) if names else set()
    needed = {folded(line.name) for line in needs}
    for facts in forms:
        extra = _only_extra(facts, shared, names) - needed
        goods = [x for x in facts.lines if x.offers and folded(x.name) not in extra]
        units = sum(line.demand or 0 for line in goods)
        for above, line in list(zip([None, *facts.lines], facts.lines, strict=False)):
            is_asked_of_all = line.demand and folded(line.name) in shared
            if is_asked_of_all or not line.offers or (line.offers[0].price or 0) < 0:
                continue
            is_extra = folded(line.name) in extra
            if line.demand in (1, None):
                on = []
            elif is_extra and line.demand == units:
                on = goods
            elif above and above.offers and above.demand == line.demand:
                on = [above]
            else:
                continue
            is_worded = is_delivery(line.name)
            if is_worded or (is_extra and _is_like_a_charge(line)):
                _ask(line, on, is_worded, notebook)


def _only_extra(facts: QuotedTable, shared: set[str], names: dict[str, set[str]]) -> set[str]:
    """The names of the few lines that no rival has, in a quote that otherwise has their words."""
    own = names[facts.vendor] - shared
    is_alone = not any(own & theirs for vendor, theirs in names.items() if vendor != facts.vendor)
    lacks_none = all(theirs <= names[facts.vendor] for theirs in names.values())
    return own if len(own) <= _MOST_EXTRAS and shared and is_alone and lacks_none else set()


def _is_like_a_charge(line: Line) -> bool:
    """In any language, a charge is a small part of the quote."""
    total = sum(other.amount(offer) for other in line.facts.lines for offer in other.offers)
    is_small = 0 < line.amount(line.offers[0]) < _SMALL_SHARE * total
    return is_small and not is_optional(line.name, line.section)


def _ask(line: Line, goods: list[Line], is_worded: bool, notebook: Notebook) -> None:
    """`goods` are the lines on each of whose units this one may be a charge."""
    offer = line.offers[0]
    charge = _ON_ALL if goods[1:] else _ON_EACH if goods else _ON_ORDER
    what = f"on “{goods[0].name}” above it" if charge == _ON_EACH else f"of “{offer.vendor}”"
    question = f"is “{line.name}” a charge {what}, or something to buy?"
    key = ("fee lines" if goods else "delivery lines") if is_worded else f"extra:{line.name[:80]}"
    choices = (charge, _AN_ITEM) if is_worded or goods[1:] else (_AN_ITEM, charge)
    answer = notebook.ask(key, offer.origin, question, *choices, LEAVE_OUT)
    if answer != _AN_ITEM:
        line.facts.lines.remove(line)
    if answer != charge:
        return
    for terms in (one.offers[0].terms for one in goods):
        terms[Role.TRANSPORT] = terms.get(Role.TRANSPORT, (0,))[0] + offer.net_price, offer.origin
    if offer.price and not goods:
        cost = Role.FIXED_COST, line.amount(offer)
        line.facts.add_vendor_term(offer.vendor, *cost, offer.origin, offer.currency)
