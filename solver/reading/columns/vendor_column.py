"""A row for each bid: which column is the vendor, and which tell the items apart."""

from collections import Counter
from collections.abc import Collection

from solver.reading.columns.item_columns import having
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Role
from solver.text.names import vendor_key

_UNCLAIMED = (Role.UNKNOWN, Role.REMARK, Role.SECTION)
_NAMING = (Role.ITEM, Role.CODE, Role.LINE, Role.DETAIL, Role.SECTION)


def choose_vendor(columns: list[ColumnProfile], known: Collection[str]) -> str | None:
    """Returns a doubt, or None if no column names the vendors."""
    headed = [column for column in having(columns, Role.VENDOR, Role.VENDOR_CODE) if column.cells]
    best = max(headed, key=_vendor_rank, default=None)
    doubt = ""
    if best is None or (best.said.unknown and len(best.distinct) == 1):
        best = _under_items(columns) or _by_crossing(columns, known)
        if best is None:
            return None
        if not _is_sure(best, columns, known):
            doubt = f"no heading says Vendor. Is it “{best.label}”?"
    best = _name_beside(best, columns) or best
    for column in headed:
        pairs = {(best.texts[row], text) for row, text in column.texts.items() if row in best.texts}
        coded = column.role == Role.VENDOR_CODE or column.is_codes
        twin = coded and len(pairs) == len(best.distinct) == len(column.distinct)
        column.role = Role.VENDOR_CODE if twin else Role.REMARK
    best.role = Role.VENDOR
    return doubt


def _under_items(columns: list[ColumnProfile]) -> ColumnProfile | None:
    """The column of items, if prices stand only in rows without a quantity, and names repeat."""
    priced = {row for column in having(columns, Role.PRICE) for row in column.numbers}
    counted = {row for column in having(columns, Role.DEMAND) for row in column.numbers}
    for column in having(columns, Role.ITEM) if priced and counted and not priced & counted else ():
        if 2 * len({column.texts.get(row) for row in priced}) <= len(priced):
            return column
    return None


def _name_beside(vendor: ColumnProfile, columns: list[ColumnProfile]) -> ColumnProfile | None:
    """An export may have numbers under Vendor, and the names under a heading like Name 1."""
    for column in having(columns, Role.UNKNOWN, Role.PARTY) if vendor.is_codes else ():
        pairs = {(text, column.texts.get(row)) for row, text in vendor.texts.items()}
        named = column.companies > 0.3 or "name" in column.label.casefold()
        if named and column.is_text and len(pairs) == len(vendor.distinct) == len(column.distinct):
            return column
    return None


def _vendor_rank(column: ColumnProfile) -> tuple[bool, bool, bool, bool, float]:
    plain = column.said.ideas <= {"vendor", "description", "code", "number"}
    exact = column.said.is_exact and plain
    return (
        len(column.distinct) > 1,
        exact,
        column.is_text,
        column.role == Role.VENDOR,
        column.companies,
    )


def _is_known(column: ColumnProfile, known: Collection[str]) -> bool:
    return 2 * sum(vendor_key(name) in known for name in column.distinct) > len(column.distinct)


def _is_sure(column: ColumnProfile, columns: list[ColumnProfile], known: Collection[str]) -> bool:
    """Under an unknown heading, a column is believed where the arithmetic holds as well."""
    if column.companies >= 0.3 or column.role == Role.PARTY or _is_known(column, known):
        return True
    return not column.said.ideas and any(other.extension for other in columns)


def _by_crossing(columns: list[ColumnProfile], known: Collection[str]) -> ColumnProfile | None:
    """The vendor is the column that differs among the rows of one item and quantity."""
    quantities = having(columns, Role.DEMAND)[:1]
    texts = [column for column in columns if column.is_text and not column.is_units]
    named = [c for c in having(texts, Role.ITEM, Role.CODE) if c.said.is_exact]
    options = []
    for vendor in (
        c
        for c in texts
        if c.role in (Role.UNKNOWN, Role.PARTY, Role.REMARK, Role.CODE, Role.CONTRACT)
    ):
        for item in (c for c in named or texts[:12] if c is not vendor):
            keys = _keys([item, *quantities], sorted({*vendor.texts, *item.texts}))
            if len(set(keys.values())) > 1.3 * len(item.distinct) + 1:
                continue
            vendors = _keys([vendor], list(keys))
            pairs = len({(keys[row], vendors[row]) for row in keys})
            crosses = pairs >= 0.9 * len(keys) and pairs >= 1.3 * len(set(keys.values()))
            if crosses and 1 < len(vendor.distinct) < pairs:
                options.append(vendor)
    if not options:
        sure = (
            c
            for c in having(texts, Role.UNKNOWN, Role.PARTY)
            if c.companies > 0.5 or _is_known(c, known)
        )
        options = [column for column in sure if len(column.distinct) > 1]
    return max(
        options,
        key=lambda c: (_is_known(c, known), c.companies, c.role == Role.PARTY, not c.is_codes),
        default=None,
    )


def _keys(columns: list[ColumnProfile], rows: list[int]) -> dict[int, tuple[str, ...]]:
    """Each row's texts in these columns. A blank cell repeats the one above it."""
    keys, last = {}, [""] * len(columns)
    for row in rows:
        last = [c.texts.get(row, before) for c, before in zip(columns, last, strict=True)]
        keys[row] = tuple(last)
    return keys


def tell_items_apart(columns: list[ColumnProfile]) -> str:
    """Drop columns that name the bid and not the item, and add those that the items need."""
    vendor = having(columns, Role.VENDOR)[0]
    rows = sorted({row for c in having(columns, Role.PRICE, Role.EXTENSION) for row in c.cells})
    main = having(columns, Role.ITEM) or having(columns, Role.CODE)
    if len(vendor.distinct) < 2 or not rows:
        return ""

    def rivals_per_item(naming: list[ColumnProfile]) -> float:
        keys = _keys(naming, rows)
        vendors = _keys([vendor], rows)
        return len({(keys[row], vendors[row]) for row in rows}) / len(set(keys.values()))

    if main and main[0].role == Role.CODE and rivals_per_item(main) == 1:
        # A number that no two vendors share is the quote's own, and another may be the item's.
        ids = [c for c in columns if c.said.ideas & {"code", "number"} and c.role in _UNCLAIMED]
        if shared := [c for c in ids if len(c.distinct) > 1 and rivals_per_item([c]) > 1]:
            main[0].role, main = Role.REMARK, [max(shared, key=lambda c: len(c.distinct))]
            main[0].role = Role.CODE

    def is_shared(column: ColumnProfile) -> bool:
        return rivals_per_item([*main, column]) - 1 >= 0.6 * (rivals_per_item(main) - 1)

    def repeats(naming: list[ColumnProfile]) -> int:
        return sum(count - 1 for count in Counter(_keys([*naming, vendor], rows).values()).values())

    for column in having(columns, *_NAMING):
        if column not in main and not is_shared(column):
            column.role = Role.REMARK
    naming = having(columns, *_NAMING)
    for column in having(columns, Role.UNKNOWN, Role.REMARK, Role.DATE, Role.PARTY):
        telling = column.is_text or column.is_serial or column.role == Role.DATE
        if not (telling and 0 < repeats(naming) > 2 * repeats([*naming, column])):
            continue
        if is_shared(column):
            dated, column.role = column.role == Role.DATE, Role.DETAIL
            naming.append(column)
            if dated:
                return f"Is each “{column.label}” a further quantity to buy?"
    return ""
