"""From the evidence about a table's columns to their roles."""

import re
from collections import Counter

from solver.reading.columns.arithmetic import alike
from solver.reading.tables.profiles import Column
from solver.reading.wording.headings import is_company
from solver.reading.wording.units import is_unit
from solver.text.names import folded

_COUNTED = (
    "demand",
    "baseline",
    "extension",
    "break",
    "discount",
    "transport",
    "min_quantity",
    "max_quantity",
    "pack",
    "capacity",
    "fixed_cost",
    "min_value",
    "amount",
)
_NO_MEASURES = {"code", "number", "line", "price", "quantity", "vendor", "offer", "tax", "contract"}
YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")


def having(columns: list[Column], *roles: str) -> list[Column]:
    return [column for column in columns if column.role in roles]


def quoted(columns: list[Column]) -> str:
    return " or ".join(f"“{column.label}”" for column in columns[:3])


def check_against_cells(columns: list[Column]) -> None:
    """A heading is believed only where the cells below it agree."""
    for column in columns:
        role, values = column.role, set(column.numbers.values())
        if _is_contradicted(column):
            column.role = ""
        elif _is_difference(column, columns):
            column.role = "derived"
        elif role in ("price", "per") and column.is_units:
            column.role = "per" if having(columns, "unit") else "unit"
        elif role == "price" and values and values <= {1, 10, 100, 1000} and _is_basis(column):
            column.role = "per" if len(having(columns, "price")) > 1 else role
        elif role in _COUNTED and column.is_text and not column.numbers:
            column.role = "unit" if column.is_units else "remark"
        elif role == "unit" and column.is_numeric:
            plural = "units" in folded(column.label) and not having(columns, "demand")
            column.role = "demand" if plural else ""
        elif role in ("", "detail", "lot") and column.is_units and not having(columns, "unit"):
            column.role = "unit"
        elif role == "line" and column.is_text and not column.is_codes and column.wordiness > 40:
            column.role = "item"
        elif role == "" and column.is_serial and column is columns[0]:
            column.role = "line"
        elif role == "" and YEAR.fullmatch(column.label):
            column.role = "date"


def _is_contradicted(column: Column) -> bool:
    said = column.said
    if column.role == "price":
        worded = column.is_text and not said.ideas & {"price", "unit"}
        return worded or (said.ideas == {"each"} and not said.is_exact)
    if column.role in ("min_quantity", "max_quantity", "pack"):
        return "quantity" not in said.ideas and not all(map(is_unit, said.unknown))
    fractional = (
        not column.is_serial and len({value % 1 for value in column.numbers.values()} - {0}) > 0
    )
    loose = "goods" in said.ideas or not said.is_exact or (fractional and column.index > 1)
    return column.role in ("item", "detail") and column.is_numeric and loose


def _is_difference(column: Column, columns: list[Column]) -> bool:
    """Delta is a firm if its figures are the size of its rivals', and otherwise their gap."""
    money = ("", "price", "baseline", "amount", "extension")
    if "delta" not in column.said.unknown or column.role not in money or is_company(column.label):
        return False
    others = [c for c in having(columns, *money) if c.numbers and "delta" not in c.said.unknown]
    return len(others) > 1 and not any(alike(column, other, within=2) for other in others)


def _is_basis(column: Column) -> bool:
    return folded(column.label).startswith(("price unit", "price per", "priceunit"))


def choose_items(columns: list[Column]) -> None:
    """Settle which columns name the item: its words, its code and its line number."""
    shared = [column for column in columns if column.cells]
    for column in having(columns, "item", "code", "line", "detail", "section", "unit", "lot"):
        column.role = column.role if column.cells else "remark"
    named = having(shared, "item")
    worded = [column for column in named if column.is_text and not column.is_codes]
    if not worded and (named or not _has_a_row_per_vendor(shared)):
        unknown = [c for c in having(shared, "", "detail", "criterion") if c.is_text]
        unknown = [c for c in unknown if not c.vendor and not c.is_measured]
        loose = [c for c in unknown if len(c.distinct) > 1 and not c.is_codes]
        coded = named or having(shared, "code", "lot")
        fewest = 0.7 * max((len(column.distinct) for column in coded), default=0)
        worded = [c for c in loose if len(c.distinct) >= fewest and not c.companies > 0.5]
        worded = worded if worded or coded else unknown
    words = max(worded, key=_describes, default=None) or next(iter(named), None)
    for column in named:
        if column is not words and not (column.vendor and words and column.label == words.label):
            column.role = "line" if column.is_serial else _beside(column, words)
    if words:
        words.role = "item"
    for column in having(shared, "lot"):
        column.role = "section" if words or having(shared, "code") else "item"
    _choose_code(shared)
    for column in having(shared, "contract"):
        column.role = "section" if len(column.distinct) > 1 else "remark"
    for role in ("section", "detail"):
        _drop_idle(having(shared, role), words)


def _drop_idle(columns: list[Column], words: Column | None) -> None:
    """Exports have columns that say the same all the way down, or what another says."""
    kept: list[Column] = []
    for column in columns:
        constant = len(column.distinct) == 1 and len(column.cells) > 3
        echo = words and column.role == "detail" and "detail" not in column.said.ideas
        if (constant and len(columns) > 1) or any(_follows(column, other) for other in kept):
            column.role = "remark" if column.role == "section" or constant else column.role
        if echo and words and len(columns) > 1 and _follows(column, words):
            column.role = "remark"
        kept += [column] if column.role == "section" else []


def _has_a_row_per_vendor(columns: list[Column]) -> bool:
    """Then other words, such as a town, are about the vendor and name no item."""
    rows = max((len(column.cells) for column in columns), default=0)
    return any(len(c.distinct) == rows > 1 and not c.vendor for c in having(columns, "vendor"))


def _describes(column: Column) -> tuple[bool, bool, bool, int]:
    said = column.said
    return len(column.distinct) > 1, said.is_exact, "description" in said.ideas, column.wordiness


def _beside(column: Column, words: Column | None) -> str:
    """A second column headed like an item is its code, or more of its name."""
    plain = column.said.is_exact and "description" not in column.said.ideas
    leading = plain and words and column.index < words.index
    return "code" if leading or column.is_codes else "detail"


def _choose_code(columns: list[Column]) -> None:
    for column in having(columns, "code"):
        counting = all(len(text.lstrip("0")) < 4 for text in column.distinct) and column.is_numeric
        if len(column.distinct) == 1 and len(column.cells) > 3 and having(columns, "item"):
            column.role = "remark"
        elif (column.is_serial or counting) and having(columns, "item"):
            column.role = "line"
    if not having(columns, "item", "code"):
        for column in having(columns, "line")[:1]:
            column.role = "item" if len(column.distinct) < len(column.cells) else "line"
    if not having(columns, "code", "line") and having(columns, "item"):
        before = [c for c in having(columns, "") if c.index < having(columns, "item")[0].index]
        for column in [c for c in before if (c.is_codes and c.is_text) or c.is_serial][:1]:
            column.role = "line" if column.is_serial else "code"
    for role in ("code", "line", "unit"):
        found = [column for column in having(columns, role) if not column.vendor]
        best = max(found, key=lambda c: (c.said.is_exact, "item" in c.said.ideas), default=None)
        for column in found:
            column.role = role if column is best else "remark"


def choose_measures(columns: list[Column]) -> None:
    """Other columns of numbers are measures, unless they only repeat the item or the contract."""
    exported = bool(having(columns, "extension"))
    of_vendors = any(column.vendor for column in columns)
    items = having(columns, "item", "code")[:1]
    if not exported and not of_vendors and having(columns, "vendor"):
        for column in having(columns, "remark", "date", "derived"):
            varies = column.is_numeric and not any(_follows(column, item) for item in items)
            if varies and not column.said.ideas & _NO_MEASURES:
                column.role = ""
    for column in having(columns, "", "value", "weight"):
        wanted = column.is_measured and column.label and bool(column.vendor) == of_vendors
        if wanted and exported and column.role != "value" and not of_vendors:
            wanted = column.said.ideas <= {"weight", "trait"} and not any(
                _follows(column, item) for item in items
            )
        column.role = "value" if wanted else "remark"
    seen: Counter[tuple[str, str]] = Counter()
    for column in having(columns, *_COUNTED, "currency", "per", "incumbent"):
        seen[column.role, column.vendor] += 1
        unowned = of_vendors and not column.vendor and column.role in _OF_VENDOR
        if unowned or (seen[column.role, column.vendor] > 1 and column.role != "break"):
            column.role = "remark"


_OF_VENDOR = ("capacity", "fixed_cost", "min_value", "min_quantity", "max_quantity", "discount")


def _follows(column: Column, key: Column) -> bool:
    """Whether each value of the key goes with one value of the column."""
    pairs = {(key.texts[row], text) for row, text in column.texts.items() if row in key.texts}
    return len(pairs) == len({first for first, _ in pairs})
