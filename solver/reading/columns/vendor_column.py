"""A row for each bid. In a list, one column names the vendor. A form is all one vendor's."""

from solver.reading.columns.comparing import is_sum_of, row_keys
from solver.reading.columns.draft import Columns, TableDraft, having, leave_out
from solver.reading.columns.price_column import choose_price
from solver.reading.tables.context import Context
from solver.reading.tables.letterheads import names_a_vendor
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Because, Role

_MAY_NAME_VENDORS = (Role.UNKNOWN, Role.PARTY, Role.REMARK, Role.CODE, Role.CONTRACT)


def read_as_list_or_form(table: TableDraft) -> bool:
    if not (_has_priced_items(table) or _is_schedule_of_sums(table)):
        return False
    _keep_sum_of_parts(table)
    choose_vendor(table)
    _find_earlier_price(table)
    choose_price(table, table.columns)
    return True


def _has_priced_items(table: TableDraft) -> bool:
    """A price alone is not enough: a scorecard may score the price, and a summary has totals."""
    named = table.having(Role.ITEM, Role.CODE, Role.LOT)
    if table.having(Role.PRICE):
        hints = (Role.LINE, Role.UNIT, Role.DETAIL, Role.DEMAND, Role.VENDOR, Role.PARTY)
        has_words = any(column.is_text for column in table.having(Role.UNKNOWN))
        return bool(named or has_words or table.having(*hints))
    if table.having(Role.BASELINE) and not table.having(Role.VENDOR):
        return False
    has_amounts = any(column.numbers for column in table.having(Role.EXTENSION, Role.AMOUNT))
    return bool(named and has_amounts and table.having(Role.VENDOR, Role.DEMAND))


def _is_schedule_of_sums(table: TableDraft) -> bool:
    """One vendor's amounts for lots, with no quantities: under its name, or year by year."""
    amounts = [column for column in table.having(Role.EXTENSION, Role.AMOUNT) if column.numbers]
    if not amounts or not table.having(Role.ITEM, Role.CODE, Role.LOT):
        return False
    is_named = any(names_a_vendor(title.partition(":")[0]) for title in table.region.titles)
    return is_named or is_sum_of(amounts[-1], table.having(Role.DATE))


def _keep_sum_of_parts(table: TableDraft) -> None:
    """Without quantities, a total of the columns before it is the price, as for years 1 to 3."""
    for total in table.having(Role.EXTENSION, Role.AMOUNT) if not table.has_quantities else []:
        parts = table.having(Role.PRICE, Role.AMOUNT, Role.DATE, Role.UNKNOWN, Role.EXTENSION)
        parts = [c for c in parts if c.is_numeric and c.index < total.index and not c.is_serial]
        if is_sum_of(total, parts) and not any(column.extension for column in parts):
            leave_out(parts, Because.ALREADY_IN_PRICE)
            total.assign(Role.EXTENSION, Because.SUM_OF_PARTS)
            return


def _find_earlier_price(table: TableDraft) -> None:
    """Beside an undated price, one headed with a year is what was paid then."""
    prices = table.having(Role.PRICE)
    dated = [column for column in prices if column.year]
    if len(dated) == 1 and len(prices) > 1 and not dated[0].extension:
        dated[0].assign(Role.BASELINE, Because.BUYERS_FIGURE)


def choose_vendor(table: TableDraft) -> None:
    """Keeps one column of vendors, if any column names them."""
    headed = [column for column in table.having(Role.VENDOR, Role.VENDOR_CODE) if column.cells]
    best = max(headed, key=_vendor_rank, default=None)
    if best is None or (best.said.unknown and len(best.distinct) == 1):
        best = _vendors_under_items(table) or _crossing_the_items(table)
        if best is None:
            return
        if not _is_sure(best, table):
            table.doubts.append(f"no heading says Vendor. Is it “{best.label}”?")
    best = _names_beside_numbers(best, table) or best
    for column in (column for column in headed if column is not best):
        pairs = {(best.texts[row], text) for row, text in column.texts.items() if row in best.texts}
        is_coded = column.role == Role.VENDOR_CODE or column.is_codes
        if is_coded and len(pairs) == len(best.distinct) == len(column.distinct):
            column.assign(Role.VENDOR_CODE, Because.SAME_FOR_VENDOR)
        else:
            leave_out([column], Because.SECOND)
    best.assign(Role.VENDOR, Because.DIFFERS_BY_VENDOR)


def _vendor_rank(column: ColumnProfile) -> tuple[float, ...]:
    said = column.said
    is_plain = said.is_exact and said.ideas <= {"vendor", "description", "code", "number"}
    is_name = column.role == Role.VENDOR
    return len(column.distinct) > 1, is_plain, column.is_text, is_name, column.companies


def _vendors_under_items(table: TableDraft) -> ColumnProfile | None:
    """One column may hold each item, with its quantity, and below it the bidders with prices."""
    priced = {row for column in table.having(Role.PRICE) for row in column.numbers}
    counted = {row for column in table.having(Role.DEMAND) for row in column.numbers}
    if not priced or not counted or priced & counted:
        return None
    for column in table.having(Role.ITEM):
        if 2 * len({column.texts.get(row) for row in priced}) <= len(priced):
            return column
    return None


def _names_beside_numbers(vendor: ColumnProfile, table: TableDraft) -> ColumnProfile | None:
    """An export may have numbers under Vendor, and the names under a heading like Name 1."""
    for column in table.having(Role.UNKNOWN, Role.PARTY) if vendor.is_codes else []:
        pairs = {(text, column.texts.get(row)) for row, text in vendor.texts.items()}
        is_named = column.is_text and (column.companies > 0.3 or "name" in column.label.casefold())
        if is_named and len(pairs) == len(vendor.distinct) == len(column.distinct):
            return column
    return None


def _holds_known_vendors(column: ColumnProfile, context: Context) -> bool:
    return 2 * sum(map(context.knows_vendor, column.distinct)) > len(column.distinct)


def _is_sure(column: ColumnProfile, table: TableDraft) -> bool:
    """Under an unknown heading, a column is believed where the arithmetic holds as well."""
    if column.companies >= 0.3 or column.role == Role.PARTY:
        return True
    is_proved = not column.said.ideas and any(other.extension for other in table.columns)
    return is_proved or _holds_known_vendors(column, table.context)


def _crossing_the_items(table: TableDraft) -> ColumnProfile | None:
    """The vendor is the column that differs among the rows of one item and quantity."""
    context, quantities = table.context, table.having(Role.DEMAND)[:1]
    texts = [column for column in table.columns if column.is_text and not column.is_units]
    items = [c for c in having(texts, Role.ITEM, Role.CODE) if c.said.is_exact] or texts[:12]
    options = [
        column
        for column in having(texts, *_MAY_NAME_VENDORS)
        if any(_crosses(column, item, quantities) for item in items if item is not column)
    ] or [
        column
        for column in having(texts, Role.UNKNOWN, Role.PARTY)
        if len(column.distinct) > 1
        and (column.companies > 0.5 or _holds_known_vendors(column, context))
    ]

    def rank(column: ColumnProfile) -> tuple[float, ...]:
        is_known = _holds_known_vendors(column, context)
        return is_known, column.companies, column.role == Role.PARTY, not column.is_codes

    return max(options, key=rank, default=None)


def _crosses(vendor: ColumnProfile, item: ColumnProfile, quantities: Columns) -> bool:
    """Whether items have several rows each, and hardly any has the same vendor twice."""
    rows = sorted({*vendor.texts, *item.texts})
    items = len(set(row_keys([item, *quantities], rows).values()))
    if items > 1.3 * len(item.distinct) + 1:
        return False  # The quantity does not go with this column, so it is not the item.
    bids = len(set(row_keys([item, *quantities, vendor], rows).values()))
    return bids >= 0.9 * len(rows) and bids >= 1.3 * items and 1 < len(vendor.distinct) < bids
