"""Doubts that show only once the items are known. Each is a question about one table."""

from collections import Counter

from solver.reading.lines.quoted import Line
from solver.reading.matching.same_items import Item
from solver.reading.wording.roles import Role

_MOST = 0.7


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
    is_plain_list = (
        Role.VENDOR in alone[0].facts.columns and Role.EXTENSION not in alone[0].facts.columns
    )
    if len(alone) == len(items) > 3 and not (is_plain_list and alone[0].name):
        return _ask(
            alone[0], "has one vendor, as every item has. Are these rival bids for a tender?"
        )
    return {}
