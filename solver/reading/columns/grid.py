"""A grid: one column of prices for each vendor, headed by nothing but its name."""

import re

from solver.reading.columns.comparing import alike, is_summary_of, rivals, summaries
from solver.reading.columns.draft import Columns, TableDraft, leave_out, quoted
from solver.reading.tables.context import Context, vendor_likeness
from solver.reading.tables.edges import label_column
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.figures import currency_in
from solver.reading.wording.headings import is_company, is_derived, is_estimate
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.units import is_unit
from solver.reading.wording.vendor_names import is_placeholder, is_runner_up, without_price_unit

_NEVER_VENDORS = (Role.DEMAND, Role.LINE, Role.ITEM, Role.CODE, Role.BASELINE, Role.DATE)
_NOT_IN_NAMES = {"measure", "price", "total", "weight", "tax", "remark", "min", "max"}


def read_as_grid(table: TableDraft) -> bool:
    named = [c for c in table.columns if c.numbers and vendor_likeness(c.parts[-1:], table.context)]
    unknown = [c for c in table.having(Role.UNKNOWN) if c.is_numeric and not _is_no_price(c)]
    has_names = len(named) > 1
    if not has_names and _is_rather_a_list(table, unknown):
        return False
    has_items = table.having(Role.DEMAND) or (has_names and _lists_items(table))
    if not (has_items or _is_foreign_grid(table, unknown)):
        return False
    own = [] if has_names else [c for c in _undated_prices(table) if not is_summary_of(c, unknown)]
    if not settle_grid(table):
        return False
    for column in own[:1]:
        table.doubts.append(
            f"Is “{column.label}” the price to compare with, beside a column for each vendor?"
        )
    return True


def _is_no_price(column: ColumnProfile) -> bool:
    return column.is_percentages or set(column.numbers.values()) == {0}


def _undated_prices(table: TableDraft) -> Columns:
    """The columns headed as prices, unless each has a year, as earlier prices do."""
    prices = table.having(Role.PRICE)
    return [] if all(column.year for column in prices) else prices


def _is_rather_a_list(table: TableDraft, unknown: Columns) -> bool:
    """A headed price is the only one, unless several unknown columns are all of its size."""
    if table.lists_vendors or any(column.extension for column in table.having(Role.PRICE)):
        return True
    prices = _undated_prices(table)
    return bool(prices) and (
        len(unknown) < 2 or len(rivals(prices + unknown)) < len(prices + unknown)
    )


def _lists_items(table: TableDraft) -> bool:
    """Without quantities, the rows might be a scorecard's criteria instead."""
    names = label_column(table.columns)
    if names is None or table.having(Role.WEIGHT, Role.SENSE, Role.CRITERION):
        return False
    if len(names.distinct) < 0.7 * len(names.cells) and not table.having(Role.ITEM):
        return False
    is_first_with_items = names.role == Role.ITEM and not table.context.has_prices
    return bool(table.having(Role.UNIT)) or is_first_with_items


def _is_foreign_grid(table: TableDraft, unknown: Columns) -> bool:
    """Under unknown headings, all the figures are alike but one column: the quantity."""
    if len(unknown) < 3 or table.context.has_prices:
        return False
    first, *others = table.columns
    of_vendors = first.role in (Role.VENDOR, Role.PARTY, Role.CRITERION) or first.companies > 0.3
    is_unheaded = first.is_text and not any(column.role for column in others)
    if of_vendors or not (is_unheaded or table.having(Role.ITEM)):
        return False
    return len(rivals(unknown)) == len(unknown) - 1


def settle_grid(table: TableDraft) -> bool:
    """Makes each vendor's column a price, unless too few columns can be vendors."""
    candidates = _candidates(table)
    sure = [c for c in candidates if _is_surely_vendor(c.parts[-1], table.context)]
    similar = rivals(candidates)
    vendors = [column for column in candidates if column in sure or column in similar]
    is_pair = len(candidates) == 2 and table.having(Role.DEMAND)
    if len(vendors) < 2 and not sure and not is_pair:
        return False
    _doubt_choice(table, candidates, vendors, sure)
    vendors += _vendors_named_like_headings(table, candidates, vendors, sure)
    vendors.sort(key=lambda column: column.index)
    worked_out = [column for column in summaries(vendors) if column not in sure]
    for column in table.having(Role.PRICE, Role.AMOUNT, Role.EXTENSION, Role.VENDOR, Role.PARTY):
        if column.role == Role.PRICE and not is_summary_of(column, vendors):
            column.assign(Role.BASELINE, Because.BUYERS_FIGURE)
        else:
            leave_out([column], Because.NOBODYS)
    leave_out(worked_out, Because.WORKED_OUT)
    for column in (column for column in vendors if column not in worked_out):
        column.assign(
            Role.PRICE, Because.UNDER_A_NAME if column in sure else Because.LIKE_THE_PRICES
        )
        column.vendor = without_price_unit(column.parts[-1])
    return True


def _candidates(table: TableDraft) -> Columns:
    found = [
        column
        for column in table.columns
        if column.label and _holds_prices(column) and _may_be_vendor(column, table.context)
    ]
    if any(is_runner_up(column.label) for column in found):
        # Before "2nd bidder", "Low" is a bidder too.
        low = [c for c in table.having(Role.DERIVED) if c.numbers and c.index < found[0].index]
        found = low[-1:] + found
    totals = {column.extension for column in table.columns}
    return [column for column in found if column not in totals]


def _doubt_choice(table: TableDraft, candidates: Columns, vendors: Columns, sure: Columns) -> None:
    odd = [column for column in candidates if column not in vendors]
    unsure = [column for column in vendors if column not in sure and column.role]
    if odd and not table.having(Role.DEMAND):
        odd[0].assign(Role.DEMAND, Because.BEST_GUESS)
        table.doubts.append(
            f"Is “{odd[0].label}” the quantity, with a vendor's prices in each other column?"
        )
    elif odd:
        table.doubts.append(
            f"Is {quoted(odd)} no vendor? Its figures are far from the other prices."
        )
    elif unsure and len(sure) > 1:
        table.doubts.append(f"Is {quoted(unsure)} a vendor?")
    elif len(sure) > 2 and vendors[1:] == sure:
        # An estimate in an unknown word would stand just there.
        table.doubts.append(f"Is {quoted(vendors[:1])} a vendor? Only the others are companies.")


def _vendors_named_like_headings(
    table: TableDraft, candidates: Columns, vendors: Columns, sure: Columns
) -> Columns:
    """Quality Foods or Old Mill is a vendor if it stands among the others. Elsewhere, we ask."""
    taken = {*candidates, *(column.extension for column in table.columns)}
    found = [c for c in table.columns if c not in taken and _has_prices_like(c, vendors)]
    inside = [c for c in found if vendors[0].index < c.index < vendors[-1].index and len(sure) < 2]
    if outside := [column for column in found if column not in inside]:
        table.doubts.append(
            f"Is {quoted(outside)} no vendor? Its figures are like the others' prices."
        )
    return inside


def _is_surely_vendor(name: str, context: Context) -> bool:
    return context.is_firm(name) or is_placeholder(name) or name in tuple("ABCDEF")


def _has_prices_like(column: ColumnProfile, vendors: Columns) -> bool:
    said = column.said
    if not (said.unknown and column.is_numeric) or _is_no_price(column):
        return False
    if column.role == Role.DEMAND or column.is_serial:
        return False
    is_buyers = said.ideas & {"price", "amount"} and column.role in (Role.BASELINE, Role.DERIVED)
    if is_buyers or is_estimate(column.label) or is_summary_of(column, vendors):
        return False
    return any(alike(column, vendor, within=1.5) for vendor in vendors[:9])


def _holds_prices(column: ColumnProfile) -> bool:
    """A vendor is not dropped because its prices cannot be read: that is a fault to name."""
    has_money = any(
        currency_in(c) and re.search(r"\d", str(c)) for c in list(column.cells.values())[:20]
    )
    if has_money or (column.numbers and is_company(column.label)):
        return True
    return column.share(len(column.numbers)) > 0.2


def _may_be_vendor(column: ColumnProfile, context: Context) -> bool:
    said, name = column.said, column.parts[-1]
    if context.is_firm(name):
        return not is_estimate(name)
    if is_runner_up(name):
        return True
    if _is_no_price(column) and not is_placeholder(name):
        return False
    if said.is_exact and said.ideas & {"trait", "kind"}:
        return False
    if column.role in (Role.VENDOR, Role.VENDOR_CODE) or said.ideas == {"offer"}:
        # "Vendor 2" or "Bid A", but not a bare "Vendor".
        return len(name.split()) > 1 or len(column.parts) > 1 or name[-1].isdigit()
    if column.role in _NEVER_VENDORS or is_derived(name) or column.because == Because.WORKED_OUT:
        return False
    has_unit = any(is_unit(word) and len(word) > 1 for word in re.findall(r"\w+", name))
    return not column.role or (
        bool(said.unknown) and not has_unit and not said.ideas & _NOT_IN_NAMES
    )
