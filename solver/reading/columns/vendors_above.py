"""Vendors side by side: whose each column is, by the name that stands over it."""

import math
import re
from collections import Counter, defaultdict

from solver.reading.cells.sheet import as_text
from solver.reading.columns.draft import Columns, TableDraft
from solver.reading.tables.context import Context
from solver.reading.tables.letterheads import names_a_vendor
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.tables.regions import Region, is_numbering
from solver.reading.wording.headings import ends_a_name, is_derived, is_estimate
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import ADDRESS, bare_name, is_name, is_placeholder
from solver.text.names import folded, vendor_key

_HIGHEST_NAME = 12
_NEAR_AN_END = 15
_OF_ITEM = (Role.ITEM, Role.CODE, Role.UNIT, Role.DEMAND)
Names = dict[int, str]


def names_above(table: TableDraft) -> bool:
    """Gives each block of columns the name that stands over it, if there are such names."""
    region, columns = table.region, table.columns
    prices = _prices(columns)
    if not prices:
        return False
    first = prices[0].index
    repeats = Counter(folded(column.label) for column in columns)
    shared = [
        c for c in columns if c.index < first and (repeats[folded(c.label)] == 1 or not c.label)
    ]
    edge = max((column.index for column in shared if _names_items(column)), default=-1)
    rows = range(max(region.top, region.heading - _HIGHEST_NAME), max(region.first, 1))
    lines = {row: _names(region, row, edge, prices) for row in rows if row != region.heading}
    lines[region.heading] = _names(region, region.heading, edge, prices)
    if all(len(column.parts) < 2 for column in prices):
        del lines[region.heading]
    _join_halves(lines)
    owners = {row: _owners(names, prices) for row, names in lines.items()}
    row = max(sorted(lines), key=lambda r: _rank(owners[r], table.context), default=None)
    if row is None or not owners[row]:
        return False
    names = _completed(lines, row, prices)
    if len({vendor_key(name) for name in _owners(names, prices)}) < 2:
        return False
    names = _with_second_blocks_numbered(names, table)
    for column in columns:
        column.vendor = _owner(names, column.index)
        if column.vendor in column.parts and len(column.parts) > 1 and not column.extension:
            role, because = column.role, column.because
            column.relabel(" ".join(part for part in column.parts if part != column.vendor))
            if role in (Role.PRICE, Role.EXTENSION):
                column.assign(role, because)
    _end_last_block(columns)
    return True


def _with_second_blocks_numbered(names: Names, table: TableDraft) -> Names:
    """A name that stands again, over the same heading of prices, begins a second offer."""
    numbered, seen = dict(names), Counter[tuple[str, str]]()
    starts = sorted(names)
    for start, end in zip(starts, [*starts[1:], math.inf], strict=True):
        for price in [c for c in table.having(Role.PRICE) if start <= c.index < end and c.numbers][
            :1
        ]:
            block = vendor_key(names[start]), folded(" ".join(price.parts))
            seen[block] += 1
            if seen[block] > 1 and start - 1 not in names:
                numbered[start] = f"{names[start]} ({seen[block]})"
    return numbered


def _prices(columns: Columns) -> Columns:
    """By their role, or failing that, the first numeric heading that repeats."""
    for roles in ((Role.PRICE, Role.BASELINE), (Role.AMOUNT, Role.EXTENSION)):
        if len(found := [c for c in columns if c.role in roles]) > 1:
            return found
    unknown: dict[str, Columns] = defaultdict(list)
    for column in columns:
        if column.is_numeric and not column.role and column.parts:
            unknown[folded(column.parts[-1])].append(column)
    return next((group for group in unknown.values() if len(group) > 1), [])


def _names_items(column: ColumnProfile) -> bool:
    return column.role in _OF_ITEM or (column.is_text and not column.role)


def _names(region: Region, row: int, edge: int, prices: Columns) -> Names:
    """The names in a row by the column where each block begins."""
    if row >= len(region.view.rows):
        return {}
    cells = region.view.rows[row]
    raw = {c: bare_name(cell) for c, cell in enumerate(cells) if isinstance(cell, str) and c > edge}
    names = {column: text for column, text in raw.items() if is_name(text)}
    if not names and row != region.heading and not is_numbering(cells):
        names = _numbered(region, row, edge)
    starts = {price.index for price in prices}
    shift = min(names, default=0) - prices[0].index
    if shift > 0 and not starts & names.keys() and {column - shift for column in names} <= starts:
        return {column - shift: name for column, name in names.items()}
    return names


def _numbered(region: Region, row: int, edge: int) -> Names:
    """Vendors may go by 1, 2, 3, with a key above the table."""
    marks = {
        c: text
        for c, cell in enumerate(region.view.rows[row])
        if c > edge and (text := as_text(cell))
    }
    numbers = [mark.strip("()#.-") for mark in marks.values()]
    if len(marks) < 2 or numbers != [str(number + 1) for number in range(len(marks))]:
        return {}
    pairs = ([as_text(c) for c in cells if c is not None] for cells in region.view.rows[:row][-40:])
    key = {pair[0].strip("()#.-"): pair[1] for pair in pairs if len(pair) > 1 and is_name(pair[1])}
    key = key if key.keys() >= set(numbers) else {}
    return {column: key.get(n, f"Vendor {n}") for column, n in zip(marks, numbers, strict=True)}


def _owner(names: Names, column: int) -> str:
    start = max((start for start in names if start <= column), default=None)
    return "" if start is None else names[start]


def _owners(names: Names, prices: Columns) -> list[str]:
    return list(filter(None, dict.fromkeys(_owner(names, price.index) for price in prices[:300])))


def _rank(names: list[str], context: Context) -> tuple[float, ...]:
    """Of rows that rank alike the highest is taken, since addresses stand below names."""
    real = [
        name
        for name in names
        if not (is_placeholder(name) or ADDRESS.search(name) or ":" in name or is_estimate(name))
    ]
    sure = sum(map(context.is_firm, real))
    worded = sum(not re.fullmatch(r"Vendor \d+", name) for name in names)
    return len(real) > 1 or bool(sure), sure + len(real), worded, len(names)


def _join_halves(lines: dict[int, Names]) -> None:
    """Where most names run on into the next row, all do."""
    for row in sorted(lines):
        upper, lower = lines[row], lines.get(row + 1, {})
        both = [
            c for c in upper if c in lower and upper[c] != lower[c] and not is_placeholder(upper[c])
        ]
        split = [c for c in both if ends_a_name(lower[c]) or upper[c].endswith(("&", ",", " and"))]
        for column in both if 2 * len(split) > len(both) else split:
            if not ADDRESS.search(lower[column]):
                upper[column] += f" {lower.pop(column)}"


def _completed(lines: dict[int, Names], row: int, prices: Columns) -> Names:
    """A name may stand a row off from the others."""
    names = dict(lines[row])
    seen: set[tuple[str, str]] = set()
    for price in prices:
        beside = [line[price.index] for line in lines.values() if price.index in line]
        owner = _owner(names, price.index)
        if price.index not in names and beside:
            no_vendor = next((name for name in beside if _is_no_vendor(name)), "")
            if no_vendor or not owner or (owner, folded(price.label)) in seen:
                names[price.index] = no_vendor or beside[0]
        seen.add((_owner(names, price.index), folded(price.label)))
    return names


def _is_no_vendor(name: str) -> bool:
    return is_estimate(name) or is_derived(name)


def _end_last_block(columns: Columns) -> None:
    """Columns after the last vendor's are nobody's, unless the other vendors have them too."""
    owned = [column for column in columns if column.vendor]
    name = next((c.vendor for c in reversed(owned) if not _is_no_vendor(c.vendor)), "")
    others = {folded(column.label) for column in owned if column.vendor != name}
    last = [column for column in owned if column.vendor == name]
    for column in last[1:]:
        if folded(column.label) not in others and column.role not in (Role.PRICE, Role.EXTENSION):
            column.vendor = ""


def vendors_beside(table: TableDraft) -> bool:
    """Pairs like "Vendor 1, Price 1, Vendor 2, Price 2", where each row names its own vendors."""
    columns = table.columns
    named = [c for c in columns if c.said.ideas == {"vendor"} and c.is_text]
    prices = [column for column in columns if column.role == Role.PRICE]
    if len(named) < 2 or len(prices) < len(named):
        return False
    starts = {column.index: f"Vendor {number}" for number, column in enumerate(named, 1)}
    if len(_owners(starts, prices)) < len(named):
        return False
    for column in columns:
        column.vendor = _owner(starts, column.index)
        if column.vendor:
            column.label = re.sub(r"[\s_#]*\d\d?$", "", column.label)
    _end_last_block(columns)
    return True


def names_below(table: TableDraft) -> None:
    """Under "Quote 1" and "Quote 2", a row labelled Supplier may give the real names."""
    view, owners = table.region.view, {column.vendor for column in table.columns} - {""}
    if not owners or not all(name.isdigit() or is_placeholder(name) for name in owners):
        return
    rows = [row for row in table.region.rows if row < len(view.rows)]
    for row in rows[:_NEAR_AN_END] + rows[-_NEAR_AN_END:]:
        label = next((as_text(cell) for cell in view.rows[row] if cell is not None), "")
        cells = ((c.vendor, as_text(view.cell(row, c.index))) for c in reversed(table.columns))
        names = {owner: bare_name(text) for owner, text in cells if owner and is_name(text)}
        if names_a_vendor(label.rstrip(":")) and len(set(names.values())) == len(owners):
            for column in table.columns:
                column.vendor = names.get(column.vendor, "")
            return
