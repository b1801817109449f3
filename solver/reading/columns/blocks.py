"""A block of columns for each vendor, such as a price and a line total under each name."""

from collections import defaultdict

from solver.reading.columns.comparing import is_summary_of, summaries
from solver.reading.columns.draft import Columns, TableDraft, having, leave_out
from solver.reading.columns.item_columns import NAMING
from solver.reading.columns.price_column import choose_price
from solver.reading.columns.vendor_doubts import doubt_vendors
from solver.reading.columns.vendors_above import names_above, vendors_beside
from solver.reading.columns.vendors_in_headings import names_by_difference
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.headings import is_company, is_derived, is_estimate, meaning
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.vendor_names import is_placeholder, is_runner_up
from solver.text.names import folded

_MONEY = (Role.PRICE, Role.EXTENSION, Role.AMOUNT)
Blocks = dict[str, Columns]
"""By the name that stands over them."""


def read_as_blocks(table: TableDraft) -> bool:
    if not (table.is_side_by_side or _find_owners(table)):
        return False
    settle_blocks(table)
    doubt_vendors(table)
    return True


def _find_owners(table: TableDraft) -> bool:
    """A column of vendors makes a list, unless the heading of the price comes again and again."""
    labels = [folded(column.label) for column in table.having(Role.PRICE)]
    if table.lists_vendors:
        return len(set(labels)) < len(labels) and (names_above(table) or vendors_beside(table))
    return names_above(table) or vendors_beside(table) or names_by_difference(table)


def settle_blocks(table: TableDraft) -> None:
    """Each vendor keeps one price. An estimate's is the baseline, and other blocks are dropped."""
    for column in table.columns:
        if column.extension and column.vendor:
            column.extension.vendor = column.vendor
    blocks: Blocks = defaultdict(list)
    for column in table.columns:
        blocks[column.vendor].append(column)
    shared, estimates = blocks.pop("", []), _estimates(blocks)
    for name, block in blocks.items():
        _find_column_of_names(name, block)
        if name in estimates:
            _take_as_estimate(block)
        elif is_derived(name) and _has_own_prices(block, table):
            table.doubts.append(f"Is “{name}” a vendor? Its prices do not follow from the others'.")
            _keep_one_price(block, table)
        elif is_derived(name) and not _is_low_bidder(name, block, table):
            _disown(block, Because.WORKED_OUT)
        else:
            _keep_one_price(block, table)
    _drop_copies_of_items(table, shared)
    for column in summaries([price for price in table.having(Role.PRICE) if price.vendor]):
        if not is_company(column.vendor):
            _disown(blocks[column.vendor], Because.WORKED_OUT)
    _drop_unowned_money(table, shared)
    for column in table.having(Role.VENDOR):
        if not (column.vendor and _may_hold_names(column)):
            leave_out([column], Because.SECOND)


def _estimates(blocks: Blocks) -> set[str]:
    """By their names, or by a heading like "Est. price" that the other blocks do not have."""
    headed = {
        name
        for name, block in blocks.items()
        if not having(block, Role.PRICE)
        and any(name not in c.label or is_estimate(name) for c in having(block, Role.BASELINE))
    }
    return {name for name in blocks if is_estimate(name) or headed == {name}}


def _find_column_of_names(name: str, block: Columns) -> None:
    """Under "Bidder 1", a column may give that bidder's name on every row."""
    if is_placeholder(name) or not meaning(name).unknown or name[0].isdigit():
        for column in [c for c in block if c.is_text and _may_hold_names(c)][:1]:
            column.assign(Role.VENDOR, Because.CELLS)


def _may_hold_names(column: ColumnProfile) -> bool:
    return column.said.ideas <= {"vendor"} and not column.said.unknown


def _has_own_prices(block: Columns, table: TableDraft) -> bool:
    """A block called Medium or Best that stands between two others, and sums up none of them."""
    others = [c for c in table.having(Role.PRICE) if c.vendor and not is_derived(c.vendor)]
    for price in having(block, Role.PRICE)[:1] if others else []:
        rows = price.numbers.items()
        is_picked = all(any(c.numbers.get(row) == n for c in others) for row, n in rows)
        is_between = others[0].index < price.index < others[-1].index
        return is_between and not is_picked and not is_summary_of(price, others)
    return False


def _is_low_bidder(name: str, block: Columns, table: TableDraft) -> bool:
    """The first of "Low bidder, 2nd bidder" is a vendor, unlike the lowest of each line."""
    own = having(block, Role.PRICE)
    if not own or not (having(block, Role.VENDOR) or meaning(name).ideas & {"vendor", "offer"}):
        return False
    others = [column for column in table.having(Role.PRICE) if column.vendor not in ("", name)]
    names = [column.vendor for column in others]
    are_ranked = any(is_placeholder(n) or n[0].isdigit() or is_runner_up(n) for n in names)
    is_copy = any(column.numbers == own[0].numbers for column in others)
    return are_ranked and not is_copy and own[0].index < others[0].index


def _take_as_estimate(block: Columns) -> None:
    prices = having(block, Role.BASELINE, Role.PRICE)[:1]
    for price in prices:
        price.assign(Role.BASELINE, Because.BUYERS_FIGURE)
        price.label, price.vendor = price.vendor, ""
    _disown([column for column in block if column not in prices], Because.BUYERS_FIGURE)


def _disown(block: Columns, because: Because) -> None:
    """The block is no vendor's. What it says about the items still holds."""
    for column in block:
        if column.role not in (Role.ITEM, Role.CODE, Role.UNIT, Role.DEMAND):
            leave_out([column], because)
            column.label = f"{column.vendor}: {column.label}"
        column.vendor = ""


def _keep_one_price(block: Columns, table: TableDraft) -> None:
    for column in having(block, Role.BASELINE):
        if having(block, Role.PRICE):
            leave_out([column], Because.SECOND)
        else:
            column.assign(Role.PRICE, Because.UNDER_A_NAME)
    if having(block, *_MONEY):
        choose_price(table, block)
    elif figures := [column for column in having(block, Role.UNKNOWN) if column.is_numeric]:
        figures[0].assign(Role.PRICE, Because.BEST_GUESS)
        table.doubts.append(f"Is “{figures[0].label}” each vendor's unit price?")
    if not any(any(c.numbers.values()) for c in having(block, Role.PRICE, Role.EXTENSION)):
        _disown(block, Because.EMPTY)


def _drop_copies_of_items(table: TableDraft, shared: Columns) -> None:
    """The shared columns name the items. A block may add only the words that they lack."""
    if having(shared, Role.ITEM, Role.CODE):
        has_words = bool(having(shared, Role.ITEM))
        copies = (c for c in table.having(*NAMING) if has_words or c.role != Role.ITEM)
        leave_out((column for column in copies if column.vendor), Because.SECOND)


def _drop_unowned_money(table: TableDraft, shared: Columns) -> None:
    """A price with no name over it may be a vendor's, unless it repeats another column."""
    for column in having(shared, *_MONEY):
        others = [c for c in table.having(Role.PRICE, Role.BASELINE) if c is not column]
        repeats = any(c.numbers == column.numbers for c in others) or is_summary_of(column, others)
        if column.role == Role.PRICE and any(column.numbers.values()) and not repeats:
            table.doubts.append(
                f"No name stands over the prices under “{column.label}”. Are they left out?"
            )
        leave_out([column], Because.WORKED_OUT if repeats else Because.NOBODYS)
