"""From the evidence about a table's columns to their roles."""

import re
from collections import Counter

from solver.reading.columns.arithmetic import alike
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.discounts import read_chain
from solver.reading.wording.headings import is_company, tier_start
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.units import is_unit
from solver.text.names import folded

_COUNTED = (
    Role.DEMAND,
    Role.BASELINE,
    Role.EXTENSION,
    Role.BREAK,
    Role.DISCOUNT,
    Role.TRANSPORT,
    Role.MIN_QUANTITY,
    Role.MAX_QUANTITY,
    Role.PACK,
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.MIN_VALUE,
    Role.AMOUNT,
)
_NO_MEASURES = {"code", "number", "line", "price", "quantity", "vendor", "offer", "tax", "contract"}
YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")


def having(columns: list[ColumnProfile], *roles: str) -> list[ColumnProfile]:
    return [column for column in columns if column.role in roles]


def quoted(columns: list[ColumnProfile]) -> str:
    return " or ".join(f"“{column.label}”" for column in columns[:3])


def check_against_cells(columns: list[ColumnProfile]) -> None:
    """A heading is believed only where the cells below it agree."""
    for column in columns:
        role, values = column.role, set(column.numbers.values())
        if _is_contradicted(column):
            column.role = Role.UNKNOWN
        elif _is_difference(column, columns):
            column.role = Role.DERIVED
        elif role in (Role.PRICE, Role.PER) and column.is_units:
            column.role = Role.PER if having(columns, Role.UNIT) else Role.UNIT
        elif role == Role.PRICE and values and values <= {1, 10, 100, 1000} and _is_basis(column):
            column.role = Role.PER if len(having(columns, Role.PRICE)) > 1 else role
        elif role == Role.DISCOUNT and any(map(read_chain, column.distinct)):
            continue
        elif role in _COUNTED and column.is_text and not column.numbers:
            column.role = Role.UNIT if column.is_units else Role.REMARK
        elif role == Role.UNIT and column.is_numeric:
            plural = "units" in folded(column.label) and not having(columns, Role.DEMAND)
            column.role = Role.DEMAND if plural else Role.UNKNOWN
        elif (
            role in (Role.UNKNOWN, Role.DETAIL, Role.LOT)
            and column.is_units
            and not having(columns, Role.UNIT)
        ):
            column.role = Role.UNIT
        elif role == Role.LINE and column.is_text and not column.is_codes and column.wordiness > 40:
            column.role = Role.ITEM
        elif role == Role.UNKNOWN and column.is_serial and column is columns[0]:
            column.role = Role.LINE
        elif role == Role.UNKNOWN and YEAR.fullmatch(column.label):
            column.role = Role.DATE
    _check_tiers(columns)
    _find_discounted_price(columns)


def _check_tiers(columns: list[ColumnProfile]) -> None:
    """Without a price for fewer, the first tier is the price. One bare range alone is no tier."""
    tiers = [c for c in having(columns, Role.PRICE, Role.BREAK) if tier_start(c.label) is not None]
    if len(tiers) == 1 and "price" not in tiers[0].said.ideas:
        tiers[0].assign(tiers[0].said.role, Because.HEADING)
    elif tiers and not having(columns, Role.PRICE):
        start = min(tier_start(column.label) or 0 for column in tiers)
        for column in (column for column in tiers if tier_start(column.label) == start):
            column.assign(Role.PRICE, Because.HEADING)


def _find_discounted_price(columns: list[ColumnProfile]) -> None:
    """Bidders may offer only a discount, off a reference price that is the same for all."""
    if having(columns, Role.DISCOUNT) and not having(columns, Role.PRICE):
        listed = having(columns, Role.BASELINE, Role.REMARK)
        for column in [c for c in listed if c.numbers and c.said.ideas & {"price", "estimate"}][:1]:
            column.assign(Role.PRICE, Because.DISCOUNTED)


def _is_contradicted(column: ColumnProfile) -> bool:
    said = column.said
    if column.role == Role.PRICE:
        worded = column.is_text and not said.ideas & {"price", "unit"}
        return worded or (said.ideas == {"each"} and not said.is_exact)
    if column.role in (Role.MIN_QUANTITY, Role.MAX_QUANTITY, Role.PACK):
        return "quantity" not in said.ideas and not all(map(is_unit, said.unknown))
    fractional = (
        not column.is_serial and len({value % 1 for value in column.numbers.values()} - {0}) > 0
    )
    loose = "goods" in said.ideas or not said.is_exact or (fractional and column.index > 1)
    return column.role in (Role.ITEM, Role.DETAIL) and column.is_numeric and loose


def _is_difference(column: ColumnProfile, columns: list[ColumnProfile]) -> bool:
    """Delta is a firm if its figures are the size of its rivals', and otherwise their gap."""
    money = (Role.UNKNOWN, Role.PRICE, Role.BASELINE, Role.AMOUNT, Role.EXTENSION)
    if "delta" not in column.said.unknown or column.role not in money or is_company(column.label):
        return False
    others = [c for c in having(columns, *money) if c.numbers and "delta" not in c.said.unknown]
    return len(others) > 1 and not any(alike(column, other, within=2) for other in others)


def _is_basis(column: ColumnProfile) -> bool:
    return folded(column.label).startswith(("price unit", "price per", "priceunit"))


def choose_items(columns: list[ColumnProfile]) -> None:
    """Settle which columns name the item: its words, its code and its line number."""
    shared = [column for column in columns if column.cells]
    for column in having(
        columns, Role.ITEM, Role.CODE, Role.LINE, Role.DETAIL, Role.SECTION, Role.UNIT, Role.LOT
    ):
        column.role = column.role if column.cells else Role.REMARK
    named = having(shared, Role.ITEM)
    worded = [column for column in named if column.is_text and not column.is_codes]
    if not worded and (named or not _has_a_row_per_vendor(shared)):
        unknown = [
            c for c in having(shared, Role.UNKNOWN, Role.DETAIL, Role.CRITERION) if c.is_text
        ]
        unknown = [c for c in unknown if not c.vendor and not c.is_measured]
        loose = [c for c in unknown if len(c.distinct) > 1 and not c.is_codes]
        coded = named or having(shared, Role.CODE, Role.LOT)
        fewest = 0.7 * max((len(column.distinct) for column in coded), default=0)
        worded = [c for c in loose if len(c.distinct) >= fewest and not c.companies > 0.5]
        worded = worded if worded or coded else unknown
    words = max(worded, key=_describes, default=None) or next(iter(named), None)
    for column in named:
        if column is not words and not (column.vendor and words and column.label == words.label):
            column.role = Role.LINE if column.is_serial else _beside(column, words)
    if words:
        words.role = Role.ITEM
    for column in having(shared, Role.LOT):
        column.role = Role.SECTION if words or having(shared, Role.CODE) else Role.ITEM
    _choose_code(shared)
    for column in having(shared, Role.CONTRACT):
        column.role = Role.SECTION if len(column.distinct) > 1 else Role.REMARK
    for role in (Role.SECTION, Role.DETAIL):
        _drop_idle(having(shared, role), words)


def _drop_idle(columns: list[ColumnProfile], words: ColumnProfile | None) -> None:
    """Exports have columns that say the same all the way down, or what another says."""
    kept: list[ColumnProfile] = []
    for column in columns:
        constant = len(column.distinct) == 1 and len(column.cells) > 3
        echo = words and column.role == Role.DETAIL and "detail" not in column.said.ideas
        if (constant and len(columns) > 1) or any(_follows(column, other) for other in kept):
            column.role = Role.REMARK if column.role == Role.SECTION or constant else column.role
        if echo and words and len(columns) > 1 and _follows(column, words):
            column.role = Role.REMARK
        kept += [column] if column.role == Role.SECTION else []


def _has_a_row_per_vendor(columns: list[ColumnProfile]) -> bool:
    """Then other words, such as a town, are about the vendor and name no item."""
    rows = max((len(column.cells) for column in columns), default=0)
    return any(len(c.distinct) == rows > 1 and not c.vendor for c in having(columns, Role.VENDOR))


def _describes(column: ColumnProfile) -> tuple[bool, bool, bool, int]:
    said = column.said
    return len(column.distinct) > 1, said.is_exact, "description" in said.ideas, column.wordiness


def _beside(column: ColumnProfile, words: ColumnProfile | None) -> Role:
    """A second column headed like an item is its code, or more of its name."""
    plain = column.said.is_exact and "description" not in column.said.ideas
    leading = plain and words and column.index < words.index
    return Role.CODE if leading or column.is_codes else Role.DETAIL


def _choose_code(columns: list[ColumnProfile]) -> None:
    for column in having(columns, Role.CODE):
        counting = all(len(text.lstrip("0")) < 4 for text in column.distinct) and column.is_numeric
        if len(column.distinct) == 1 and len(column.cells) > 3 and having(columns, Role.ITEM):
            column.role = Role.REMARK
        elif (column.is_serial or counting) and having(columns, Role.ITEM):
            column.role = Role.LINE
    if not having(columns, Role.ITEM, Role.CODE):
        for column in having(columns, Role.LINE)[:1]:
            column.role = Role.ITEM if len(column.distinct) < len(column.cells) else Role.LINE
    if not having(columns, Role.CODE, Role.LINE) and having(columns, Role.ITEM):
        before = [
            c
            for c in having(columns, Role.UNKNOWN)
            if c.index < having(columns, Role.ITEM)[0].index
        ]
        for column in [c for c in before if (c.is_codes and c.is_text) or c.is_serial][:1]:
            column.role = Role.LINE if column.is_serial else Role.CODE
    for role in (Role.CODE, Role.LINE, Role.UNIT):
        found = [column for column in having(columns, role) if not column.vendor]
        best = max(found, key=lambda c: (c.said.is_exact, "item" in c.said.ideas), default=None)
        for column in found:
            column.role = role if column is best else Role.REMARK


def choose_measures(columns: list[ColumnProfile]) -> None:
    """Other columns of numbers are measures, unless they only repeat the item or the contract."""
    exported = bool(having(columns, Role.EXTENSION))
    of_vendors = any(column.vendor for column in columns)
    items = having(columns, Role.ITEM, Role.CODE)[:1]
    if not exported and not of_vendors and having(columns, Role.VENDOR):
        for column in having(columns, Role.REMARK, Role.DATE, Role.DERIVED):
            varies = column.is_numeric and not any(_follows(column, item) for item in items)
            if varies and not column.said.ideas & _NO_MEASURES:
                column.role = Role.UNKNOWN
    for column in having(columns, Role.UNKNOWN, Role.MEASURE, Role.WEIGHT):
        wanted = column.is_measured and column.label and bool(column.vendor) == of_vendors
        if wanted and exported and column.role != Role.MEASURE and not of_vendors:
            wanted = column.said.ideas <= {"weight", "trait"} and not any(
                _follows(column, item) for item in items
            )
        column.role = Role.MEASURE if wanted else Role.REMARK
    seen: Counter[tuple[str, str]] = Counter()
    for column in having(columns, *_COUNTED, Role.CURRENCY, Role.PER, Role.INCUMBENT):
        seen[column.role, column.vendor] += 1
        unowned = of_vendors and not column.vendor and column.role in _OF_VENDOR
        if unowned or (seen[column.role, column.vendor] > 1 and column.role != Role.BREAK):
            column.role = Role.REMARK


_OF_VENDOR = (
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.MIN_VALUE,
    Role.MIN_QUANTITY,
    Role.MAX_QUANTITY,
    Role.DISCOUNT,
)


def _follows(column: ColumnProfile, key: ColumnProfile) -> bool:
    """Whether each value of the key goes with one value of the column."""
    pairs = {(key.texts[row], text) for row, text in column.texts.items() if row in key.texts}
    return len(pairs) == len({first for first, _ in pairs})
