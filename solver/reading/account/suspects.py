"""Outcomes that are suspect whatever the layout, such as a vendor called Total."""

import re
from collections import Counter

from solver.reading.account.flags import FAR
from solver.reading.lines.quoted import Line, QuotedTable
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role

_MOST = 0.7
_NO_RIVALS = "has one vendor, as every item has. Are these rival bids for a tender?"
_A_VENDOR = Choice("vendor", "It is a vendor")
_A_UNIT_PRICE = Choice("keep", "It is a unit price")
_OFFERED_AGAIN = Choice("either", "It is another offer for that line")
_BOUGHT_TWICE = Choice("both", "Both are to be bought")


def doubts_about(items: list[Item]) -> dict[int, str]:
    return _unrivalled(items) | _tiers_or_items(items)


def _ask(line: Line, text: str) -> dict[int, str]:
    view = line.facts.view
    return {
        line.facts.index: f"{view.name}, {view.line(line.row)}: “{line.name or line.code}” {text}"
    }


def _tiers_or_items(items: list[Item]) -> dict[int, str]:
    """When most items stand twice in one table, the rows may be tiers, rounds or years."""
    repeated = [item.lines[0] for item in items if item.by_order]
    if len({line.facts for line in repeated}) != 1 or len(repeated) <= _MOST * len(items):
        return {}
    text = "and most other items stand more than once. Is each row a further quantity to buy?"
    return _ask(repeated[0], text)


def _unrivalled(items: list[Item]) -> dict[int, str]:
    """Items that each vendor words in its own way would each be bought from all of them."""
    asked = [{vendor for line in item.lines for vendor in line.asked} for item in items]
    alone = [item.lines[0] for item, vendors in zip(items, asked, strict=True) if len(vendors) == 1]
    if len(set().union(*asked)) < 2 or len(alone) < 2:
        return {}
    of_forms = [line for line in alone if line.facts.vendor and line.demand not in (None, 1)]
    quantities = Counter(demand for demand, _ in {(x.demand, x.asked) for x in of_forms})
    if twins := [line for line in of_forms if quantities[line.demand] > 1]:
        other = next(x for x in twins if x.demand == twins[0].demand and x.asked != twins[0].asked)
        if 2 * len(twins) > len(alone):
            text = f"is on one form only, and “{other.name or other.code}” on another. "
            return _ask(
                twins[0], text + "Are they different items? If not, give them one name or code."
            )
    of_quotes = [line for line in alone if line.facts.vendor]
    if len(of_quotes) > max(3, _MOST * len(items)) and len({x.asked for x in of_quotes}) > 1:
        text = "has one vendor, as most items have. Are these rival quotes for the same things?"
        return _ask(of_quotes[0], text if len(alone) < len(items) else _NO_RIVALS)
    is_plain_list = (
        Role.VENDOR in alone[0].facts.columns and Role.EXTENSION not in alone[0].facts.columns
    )
    if len(alone) == len(items) > 3 and not (is_plain_list and alone[0].name):
        return _ask(alone[0], _NO_RIVALS)
    return {}


def drop_false_vendors(tables: list[QuotedTable], notebook: Notebook) -> None:
    """A vendor called "Total" or "Unit price" is more likely a column that was misread."""
    # In a list, the rows' own figures have told totals from vendors.
    for facts in (facts for facts in tables if Role.VENDOR not in facts.shared):
        for vendor in [name for name in facts.vendors if _is_heading(name)]:
            origin = next(offer.origin for offer in facts.prices if offer.vendor == vendor)
            question = f"“{vendor}” is read as a vendor, but that is the word of a heading."
            answer = notebook.ask(f"no vendor:{vendor}", origin, question, LEAVE_OUT, _A_VENDOR)
            for line in facts.lines if answer == LEAVE_OUT else ():
                line.offers = [offer for offer in line.offers if offer.vendor != vendor]


def _is_heading(name: str) -> bool:
    said = meaning(name)
    is_figure = said.ideas & {"total", "amount", "tax", "price", "quantity", "discount"}
    return said.is_exact and bool(is_figure) and not said.ideas & {"vendor", "offer", "estimate"}


def drop_repeated_items(items: list[Item], notebook: Notebook) -> None:
    """Two items with one line number, code and demand are more likely one, offered twice."""
    seen: dict[tuple[object, ...], Item] = {}
    for item in [item for item in items if item.by_order]:
        line = item.lines[0]
        key = (line.facts, line.section, line.number, line.code, line.name, line.demand)
        first = seen.setdefault(key, item)
        if first is item or not (line.code and line.number):
            continue
        question = (
            f"“{line.name or line.code}” has the number, code and quantity of an earlier line."
        )
        origin = line.at(Role.CODE)
        if (
            notebook.ask("line twice", origin, question, _OFFERED_AGAIN, _BOUGHT_TWICE)
            == _OFFERED_AGAIN
        ):
            items.remove(item)
            first.name, first.by_order = re.sub(r" \(\d+\)$", "", first.name), False
            for further in item.lines:
                further.become_offer_for(first.lines[0])
            first.lines += item.lines


def drop_far_baselines(items: list[Item], notebook: Notebook) -> None:
    """A baseline that is far from every bid for most items is no unit price, but a total."""
    compared, far = 0, []
    for item in items:
        baselines = [line.baseline for line in item.lines if line.baseline and line.baseline.price]
        offers = [offer for line in item.lines for offer in line.offers if offer.price]
        if baselines and offers and (usual := baselines[0].unit_price) > 0:
            prices = [offer.unit_price for offer in offers if offer.currency == offers[0].currency]
            is_alike = len({baselines[0].currency, offers[0].currency} - {""}) < 2
            compared += is_alike
            if is_alike and (usual > FAR * max(prices) or usual * FAR < min(prices)):
                far.append(baselines[0])
    if 2 * len(far) <= compared:
        return
    question = "the price to compare with is far from every bid, here and for most items."
    if notebook.ask("baseline", far[0].origin, question, LEAVE_OUT, _A_UNIT_PRICE) == LEAVE_OUT:
        for line in (line for item in items for line in item.lines):
            line.baseline = None
