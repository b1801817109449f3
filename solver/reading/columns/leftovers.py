"""Columns that no other rule has claimed: each becomes a measure, or is left out."""

from solver.reading.columns.cell_checks import OF_FIGURES
from solver.reading.columns.comparing import alike, follows
from solver.reading.columns.draft import TableDraft, leave_out
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Because, Role

_NO_MEASURES = {"code", "number", "line", "price", "quantity", "vendor", "offer", "tax", "contract"}
_OF_A_VENDOR = (
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.MIN_VALUE,
    Role.MIN_QUANTITY,
    Role.MAX_QUANTITY,
    Role.DISCOUNT,
)


def choose_measures(table: TableDraft) -> None:
    """Other columns of numbers are measures, unless they only repeat the item or the contract.

    A list without line totals was typed by hand, so all its figures are meant. One with them is
    likely an export, which has many columns that nobody asked for.
    """
    is_export, side_by_side = bool(table.having(Role.EXTENSION)), table.is_side_by_side
    items = table.having(Role.ITEM, Role.CODE)[:1]

    def is_of_the_item(column: ColumnProfile) -> bool:
        return any(follows(column, item) for item in items)

    candidates = table.having(Role.UNKNOWN, Role.MEASURE, Role.WEIGHT)
    if table.vendor_column and not is_export and not side_by_side:
        candidates += [
            column
            for column in table.having(Role.REMARK, Role.DATE, Role.DERIVED)
            if column.is_numeric
            and not (is_of_the_item(column) or column.said.ideas & _NO_MEASURES)
            and column.because not in (Because.WORKED_OUT, Because.ALREADY_IN_PRICE)
        ]
    for column in candidates:
        is_unasked = is_export and not side_by_side and column.role != Role.MEASURE
        if not (column.is_measured and column.label):
            leave_out([column], Because.UNKNOWN_HEADING if column.cells else Because.EMPTY)
        elif side_by_side and not column.vendor:
            leave_out([column], Because.NOBODYS)
        elif is_unasked and is_of_the_item(column):
            leave_out([column], Because.SAYS_NOTHING_NEW)
        elif is_unasked and not column.said.ideas <= {"weight", "trait"}:
            leave_out([column], Because.UNKNOWN_HEADING)
        else:
            column.assign(Role.MEASURE, Because.OTHER_FIGURES)


def drop_estimated_totals(table: TableDraft) -> None:
    """An estimate for the whole line, or the contract's on each row, is no unit's price."""
    items = max((len(c.distinct) for c in table.having(Role.ITEM, Role.CODE)), default=0)
    prices = table.having(Role.PRICE)[:9]
    for column in table.having(Role.BASELINE) if prices else []:
        if any(alike(column, price) for price in prices):
            continue
        is_repeated = 0 < 2 * len(set(column.numbers.values())) <= items
        per_unit = [_divided(column, quantity) for quantity in table.having(Role.DEMAND)[:1]]
        if is_repeated or any(alike(one, price) for one in per_unit for price in prices):
            leave_out([column], Because.NO_UNIT_PRICE)


def _divided(amount: ColumnProfile, quantity: ColumnProfile) -> ColumnProfile:
    counts = quantity.numbers
    numbers = {row: n / counts[row] for row, n in amount.numbers.items() if counts.get(row)}
    return ColumnProfile(amount.index, amount.parts, amount.cells, numbers)


def keep_one_of_each(table: TableDraft) -> None:
    """Each vendor has at most one column for each term, and no term of a vendor is shared."""
    seen, side_by_side = set(), table.is_side_by_side
    for column in table.having(*OF_FIGURES, Role.CURRENCY, Role.PER, Role.INCUMBENT):
        place = column.role, column.vendor
        if side_by_side and not column.vendor and column.role in _OF_A_VENDOR:
            leave_out([column], Because.NOBODYS)
        elif place in seen and column.role != Role.BREAK:
            leave_out([column], Because.SECOND)
        seen.add(place)
