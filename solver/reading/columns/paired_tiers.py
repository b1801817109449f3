"""Tiers in pairs of columns, each a quantity and the price from there on: Qty 1, Price 1, Qty 2."""

from itertools import pairwise

from solver.reading.columns.draft import TableDraft, leave_out
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.headings import terms_of
from solver.reading.wording.roles import Because, Role


def find_paired_tiers(table: TableDraft) -> None:
    """Vendors' blocks have such pairs too, but their quantities do not keep rising."""
    pairs = [
        (start, price)
        for start, price in pairwise(table.columns)
        if _may_start_tiers(start) and price.role == Role.PRICE and price.index == start.index + 1
    ]
    if pairs and not _says_break(pairs[0][0]) and any(_says_break(start) for start, _ in pairs):
        del pairs[0]  # The quantity needed and its price.
    filled = [(start, price) for start, price in pairs if start.numbers]
    is_said = any(_says_break(start) for start, _ in filled)
    if len(filled) < 2 and not (is_said and len(table.having(Role.PRICE)) > len(pairs)):
        return
    if not all(_is_next_tier(*one, *other) for one, other in pairwise(filled)):
        return
    for start, price in pairs:
        start.assign(Role.BREAK_FROM, Because.TIERS)
        price.assign(Role.BREAK, Because.TIERS)
    if not table.having(Role.PRICE):
        start, price = pairs[0]
        price.assign(Role.PRICE, Because.TIERS)
        if all(number <= 1 for number in start.numbers.values()):
            leave_out([start], Because.SAYS_NOTHING_NEW)
        else:
            start.assign(Role.MIN_QUANTITY, Because.TIERS)


def _may_start_tiers(column: ColumnProfile) -> bool:
    is_quantity = column.role in (Role.DEMAND, Role.MIN_QUANTITY)
    return is_quantity or (column.role != Role.PRICE and _says_break(column))


def _says_break(column: ColumnProfile) -> bool:
    return Role.BREAK in terms_of(column.label)


def _is_next_tier(
    start: ColumnProfile, price: ColumnProfile, later: ColumnProfile, lower: ColumnProfile
) -> bool:
    rows = [row for row in later.numbers if row in start.numbers and lower.numbers.get(row)]
    return bool(rows) and all(
        later.numbers[row] > start.numbers[row] and lower.numbers[row] <= price.numbers.get(row, 0)
        for row in rows
    )
