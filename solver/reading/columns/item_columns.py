"""Which columns name the item: its words, its code, its line number and its section."""

from solver.reading.columns.comparing import count_repeats, follows, row_keys
from solver.reading.columns.draft import Columns, TableDraft, having, leave_out
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Because, Role

NAMING = (Role.ITEM, Role.CODE, Role.LINE, Role.DETAIL, Role.SECTION)


def choose_items(table: TableDraft) -> None:
    leave_out((c for c in table.having(*NAMING, Role.UNIT, Role.LOT) if not c.cells), Because.EMPTY)
    filled = [column for column in table.columns if column.cells]
    words = _choose_words(filled)
    for column in having(filled, Role.LOT):
        is_section = words or having(filled, Role.CODE)
        column.assign(Role.SECTION if is_section else Role.ITEM, Because.HEADING)
    _choose_code(filled)
    for column in having(filled, Role.CONTRACT):
        if len(column.distinct) > 1:
            column.assign(Role.SECTION, Because.TELLS_ITEMS_APART)
        else:
            leave_out([column], Because.SAYS_NOTHING_NEW)
    _drop_idle_sections(having(filled, Role.SECTION))
    _drop_idle_details(having(filled, Role.DETAIL), words)


def _choose_words(columns: Columns) -> ColumnProfile | None:
    """Keeps one column for the item's name. Others that are headed like it become its helpers."""
    headed = having(columns, Role.ITEM)
    worded = [column for column in headed if column.is_text and not column.is_codes]
    if not worded and (headed or not _has_a_row_per_vendor(columns)):
        worded = _unheaded_words(columns)
    words = max(worded, key=_describes_best, default=None)
    words = words or min(headed, key=lambda column: column.is_serial, default=None)
    if words is None:
        return None
    for column in headed:
        is_copy_in_block = column.vendor and column.label == words.label
        if column is not words and not is_copy_in_block:
            column.assign(_role_beside(column, words), Because.CELLS)
    words.assign(Role.ITEM, Because.NAMES_THE_ROWS)
    return words


def _unheaded_words(columns: Columns) -> Columns:
    """The columns that could name the items, though no heading says so."""
    texts = having(columns, Role.UNKNOWN, Role.DETAIL, Role.CRITERION)
    texts = [c for c in texts if c.is_text and not c.vendor and not c.is_measured]
    codes = having(columns, Role.ITEM) or having(columns, Role.CODE, Role.LOT)
    fewest = max(2, 0.7 * max((len(column.distinct) for column in codes), default=0))
    names = [
        c for c in texts if len(c.distinct) >= fewest and not c.is_codes and c.companies <= 0.5
    ]
    jobs = [c for c in having(columns, Role.CONTRACT) if c.is_text and not c.is_codes]
    return names if names or codes else texts or jobs


def _has_a_row_per_vendor(columns: Columns) -> bool:
    """Then other words, such as a town, are about the vendor and name no item."""
    rows = max((len(column.cells) for column in columns), default=0)
    return any(len(c.distinct) == rows > 1 and not c.vendor for c in having(columns, Role.VENDOR))


def _describes_best(column: ColumnProfile) -> tuple[bool, bool, bool, int]:
    said = column.said
    return len(column.distinct) > 1, said.is_exact, "description" in said.ideas, column.wordiness


def _role_beside(column: ColumnProfile, words: ColumnProfile) -> Role:
    """A second column headed like an item is its number, its code, or more of its name."""
    if column.is_serial:
        return Role.LINE
    is_plain = column.said.is_exact and "description" not in column.said.ideas
    return (
        Role.CODE if column.is_codes or (is_plain and column.index < words.index) else Role.DETAIL
    )


def _choose_code(columns: Columns) -> None:
    items = having(columns, Role.ITEM)
    for code in having(columns, Role.CODE) if items else []:
        is_short = code.is_numeric and all(len(text.lstrip("0")) < 4 for text in code.distinct)
        if code.is_constant:
            leave_out([code], Because.SAYS_NOTHING_NEW)
        elif code.is_serial or is_short:
            code.assign(Role.LINE, Because.CELLS)
    if not having(columns, Role.ITEM, Role.CODE):
        for line in having(columns, Role.LINE)[:1]:
            if len(line.distinct) < len(line.cells):
                line.assign(Role.ITEM, Because.NAMES_THE_ROWS)
    items = having(columns, Role.ITEM)
    if items and not having(columns, Role.CODE, Role.LINE):
        before = [c for c in having(columns, Role.UNKNOWN) if c.index < items[0].index]
        for column in [c for c in before if (c.is_codes and c.is_text) or c.is_serial][:1]:
            column.assign(Role.LINE if column.is_serial else Role.CODE, Because.CELLS)
    for role in (Role.CODE, Role.LINE, Role.UNIT):
        found = [column for column in having(columns, role) if not column.vendor]
        best = max(found, key=lambda c: (c.said.is_exact, "item" in c.said.ideas), default=None)
        leave_out((column for column in found if column is not best), Because.SECOND)


def _drop_idle_sections(sections: Columns) -> None:
    """Exports have columns that say the same all the way down, or what another says."""
    kept: Columns = []
    for column in sections:
        if (column.is_constant and len(sections) > 1) or any(follows(column, c) for c in kept):
            leave_out([column], Because.SAYS_NOTHING_NEW)
        else:
            kept.append(column)


def _drop_idle_details(details: Columns, words: ColumnProfile | None) -> None:
    for column in details if len(details) > 1 else []:
        echoes = words and "detail" not in column.said.ideas and follows(column, words)
        if column.is_constant or echoes:
            leave_out([column], Because.SAYS_NOTHING_NEW)


def tell_items_apart(table: TableDraft) -> None:
    """In a list, drops columns that name the bid and not the item, and adds those that are needed.

    The test is how many vendors meet on each item: a column of the vendors' own codes would leave
    each of them alone.
    """
    vendor, rows = table.vendor_column, table.priced_rows
    if vendor is None or len(vendor.distinct) < 2 or not rows:
        return
    main = table.having(Role.ITEM) or table.having(Role.CODE)

    def vendors_per_item(naming: Columns) -> float:
        bids, items = row_keys([*naming, vendor], rows), row_keys(naming, rows)
        return len(set(bids.values())) / len(set(items.values()))

    def keeps_rivals_together(column: ColumnProfile) -> bool:
        return vendors_per_item([*main, column]) - 1 >= 0.6 * (vendors_per_item(main) - 1)

    if main and main[0].role == Role.CODE and vendors_per_item(main) == 1:
        # A number that no two vendors share is the quote's own, and another may be the item's.
        unclaimed = table.having(Role.UNKNOWN, Role.REMARK, Role.SECTION)
        codes = [c for c in unclaimed if c.said.ideas & {"code", "number"} and len(c.distinct) > 1]
        if shared := [code for code in codes if vendors_per_item([code]) > 1]:
            leave_out(main[:1], Because.DIFFERS_BY_VENDOR)
            main = [max(shared, key=lambda code: len(code.distinct))]
            main[0].assign(Role.CODE, Because.TELLS_ITEMS_APART)
    for column in table.having(*NAMING):
        if column not in main and not keeps_rivals_together(column):
            leave_out([column], Because.DIFFERS_BY_VENDOR)
    for column in table.having(Role.UNKNOWN, Role.REMARK, Role.DATE, Role.PARTY):
        is_date, bid = column.role == Role.DATE, [*table.having(*NAMING), vendor]
        if not (column.is_text or column.is_serial or is_date):
            continue
        repeats = count_repeats(bid, rows)
        ends_most_repeats = repeats > 0 and repeats > 2 * count_repeats([*bid, column], rows)
        if ends_most_repeats and keeps_rivals_together(column):
            column.assign(Role.DETAIL, Because.TELLS_ITEMS_APART)
            if is_date:
                table.doubts.append(f"Is each “{column.label}” a further quantity to buy?")
                return
