"""Which of an item's prices count: those that are not withdrawn, replaced or given twice."""

from collections import defaultdict

from solver.reading.lines.quoted import PUTS_OUT, Line, QuotedPrice, QuotedTable, Standing
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook, place_of
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.tender.finishing import is_alternate
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import Status, is_optional, is_unobtainable
from solver.text.names import vendor_key

_EXCLUDE = Choice("exclude", "Keep it out of the award")
_KEEP = Choice("keep", "It counts all the same")
_EITHER = Choice("either", "Either offer can be bought")
_REPLACES = Choice("replace", "This one replaces the other")
_BUY = Choice("buy", "Buy that quantity")
_LONGEST_LABEL = 60


def settle_standing(item: Item, notebook: Notebook) -> None:
    by_vendor: dict[str, list[tuple[Line, QuotedPrice]]] = defaultdict(list)
    for line in item.lines:
        for offer in line.offers:
            if offer.standing:
                obey_mark(offer, notebook)
            if offer.price is not None:
                by_vendor[vendor_key(offer.vendor)].append((line, offer))
    for own in by_vendor.values():
        if len(own) > 1:
            _settle_repeats(item, own, notebook)


def mark_unobtainable(facts: QuotedTable) -> None:
    """A word like "Discontinued" may stand beside a price in any column."""
    for column in facts.plan.having(Role.IGNORE, Role.MEASURE):
        whose = facts.plan.columns[column].vendor
        for line in facts.lines:
            cell = facts.view.cell(line.row, column)
            if isinstance(cell, str) and is_unobtainable(cell):
                own = [offer for offer in line.offers if whose in ("", offer.vendor)]
                for offer in own if len(own) == 1 else ():
                    offer.standing = Standing(Status.DECLINED, (facts.view, line.row, column))


def obey_mark(offer: QuotedPrice, notebook: Notebook) -> None:
    assert offer.standing
    status, origin, is_confirmed = offer.standing
    if status is Status.EXPIRED:
        notebook.note_line(origin[0], origin[1], "marked as expired, and kept")
    elif status in (*PUTS_OUT, Status.DECLINED) and offer.price is not None:
        question = f"the bid of “{offer.vendor}” is marked as {status.value}."
        key = f"marked:{status.value}"
        if is_confirmed or notebook.ask(key, origin, question, _EXCLUDE, _KEEP) == _EXCLUDE:
            offer.excluded = status.value.capitalize()


def _settle_repeats(item: Item, own: list[tuple[Line, QuotedPrice]], notebook: Notebook) -> None:
    """One vendor's several prices for an item are offers with labels, or replace one another."""
    kept: list[tuple[Line, QuotedPrice]] = []
    for line, offer in own:
        live = [pair for pair in kept if not pair[1].excluded]
        if not live or offer.excluded or offer.is_further:
            kept.append((line, offer))
            continue
        first_line, first = live[0]
        answer = (
            _EITHER if _are_told_apart(first, offer) else _ask(item, line, first, offer, notebook)
        )
        if answer == LEAVE_OUT:
            line.offers.remove(offer)
            continue
        if answer == _REPLACES:
            first_line.offers.remove(first)
            kept.remove((first_line, first))
        kept.append((line, offer))
    names = [offer.own_name[:_LONGEST_LABEL] for _, offer in kept]
    for number, (_, offer) in enumerate(kept if len(kept) > 1 else (), 1):
        is_own = len(set(names)) == len(names) and (names[number - 1] or number == 1)
        offer.label = names[number - 1] if is_own else f"Offer {number}"


def _are_told_apart(one: QuotedPrice, other: QuotedPrice) -> bool:
    """Two makes, codes or packs in one table are two offers, and neither is a correction."""
    is_one_table = one.origin[0] is other.origin[0]
    return is_one_table and (one.own_name != other.own_name or one.revision != other.revision)


def _ask(
    item: Item, line: Line, first: QuotedPrice, offer: QuotedPrice, notebook: Notebook
) -> Choice | float | None:
    said = f"“{offer.vendor}” has already bid for “{item.name}” in {place_of(first.origin)}"
    origin = line.at(Role.VENDOR) if Role.VENDOR in line.facts.shared else offer.origin
    if offer.price == first.price:
        question = f"{said}, at the same price. Is this a copy?"
        return notebook.ask("bid twice", origin, question, LEAVE_OUT, _EITHER)
    question = f"{said}. Is this a second offer, or a correction?"
    return notebook.ask("second price", origin, question, _EITHER, _REPLACES, LEAVE_OUT)


def is_bought(item: Item, notebook: Notebook) -> bool:
    """An optional or provisional item has prices, which the totals do not count."""
    offers = [offer for line in item.lines for offer in line.offers if offer.price]
    is_extra = all(
        line.facts.vendor
        and is_optional(line.name, line.section)
        and not is_alternate(f"{line.name} {line.section}")
        for line in item.lines
    )
    if not offers or not (is_extra or all(offer.is_rate_only for offer in offers)):
        return True
    question = f"“{item.name}” seems to be optional or provisional."
    return notebook.ask("rate only", offers[0].origin, question, LEAVE_OUT, _BUY) == _BUY
