"""Which of the blocks or columns that stand side by side are vendors, and which are not."""

import re
from collections import defaultdict
from collections.abc import Collection
from itertools import pairwise

from solver.reading.columns.arithmetic import alike, is_summary_of, rivals, summaries
from solver.reading.columns.item_columns import having, quoted
from solver.reading.columns.price_column import choose_price, is_counted
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.figures import currency_in
from solver.reading.wording.headings import is_company, is_derived, is_estimate, meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.units import is_unit
from solver.reading.wording.vendor_names import is_placeholder
from solver.text.names import vendor_key

_SECOND = re.compile(r"2nd|second", re.IGNORECASE)
_ESTIMATED = re.compile(r"\best|engineer", re.IGNORECASE)
Blocks = dict[str, list[ColumnProfile]]


def settle_blocks(columns: list[ColumnProfile]) -> tuple[str, str]:
    """Each vendor keeps one price; an estimate's is the baseline; an unused block is dropped.

    Returns what was assumed, and a doubt.
    """
    blocks: Blocks = defaultdict(list)
    for column in columns:
        if column.extension and column.vendor:
            column.extension.vendor = column.vendor
    for column in columns:
        blocks[column.vendor].append(column)
    unowned, assumed, doubt = blocks.pop("", []), "", ""
    estimates, counted = _estimates(blocks), is_counted(columns)
    for name, block in blocks.items():
        if is_placeholder(name) or not meaning(name).unknown or name[0].isdigit():
            _find_names(block)
        if name in estimates or (is_derived(name) and not _is_low_bidder(name, block, columns)):
            _disown(
                block, having(block, Role.BASELINE, Role.PRICE)[:1] if name in estimates else []
            )
            continue
        for column in having(block, Role.BASELINE):
            column.role = Role.REMARK if having(block, Role.PRICE) else Role.PRICE
        priced = having(block, Role.PRICE, Role.EXTENSION, Role.AMOUNT)
        found = choose_price(block, counted) if priced else _guess_price(block)
        assumed, doubt = assumed or found[0], doubt or found[1]
        if not any(any(c.numbers.values()) for c in having(block, Role.PRICE, Role.EXTENSION)):
            _disown(block, [])
    for role in (Role.ITEM, Role.CODE, Role.LINE, Role.DETAIL, Role.SECTION):
        if having(unowned, Role.ITEM, Role.CODE) and (having(unowned, role) or role != Role.ITEM):
            for column in (column for column in having(columns, role) if column.vendor):
                column.role = Role.REMARK
    prices = [column for column in having(columns, Role.PRICE) if column.vendor]
    for column in summaries(prices):
        if not is_company(column.vendor):
            _disown(blocks[column.vendor], [])
    return assumed, doubt or _nobodys(unowned, columns) or _stranger(prices) or _twins(
        prices
    ) or _own_items(columns)


def _find_names(block: list[ColumnProfile]) -> None:
    """Under "Bidder 1", a column may give that bidder's name on every row."""
    for column in block:
        if column.is_text and column.said.ideas <= {"vendor"} and not column.said.unknown:
            column.role = Role.VENDOR
            return


def _is_low_bidder(name: str, block: list[ColumnProfile], columns: list[ColumnProfile]) -> bool:
    """The first of "Low bidder, 2nd bidder" is a vendor, unlike the lowest of each line."""
    own = having(block, Role.PRICE)
    if not own or not (having(block, Role.VENDOR) or meaning(name).ideas & {"vendor", "offer"}):
        return False
    others = [column for column in having(columns, Role.PRICE) if column.vendor not in ("", name)]
    placed = any(
        is_placeholder(c.vendor) or c.vendor[0].isdigit() or _SECOND.match(c.vendor) for c in others
    )
    return (
        placed
        and not any(column.numbers == own[0].numbers for column in others)
        and own[0].index < others[0].index
    )


def _own_items(columns: list[ColumnProfile]) -> str:
    """Forms that stand side by side may have their items in different rows."""
    for one, other in pairwise(column for column in having(columns, Role.ITEM) if column.vendor):
        rows = one.texts.keys() & other.texts.keys()
        if one.label == other.label and any(
            one.texts[row] != other.texts[row] and other.texts[row] in one.distinct for row in rows
        ):
            return f"Do “{one.vendor}” and “{other.vendor}” price the same item in each row?"
    return ""


def _twins(prices: list[ColumnProfile]) -> str:
    prices = [column for column in prices if column.vendor]
    if (
        len(prices) > 1
        and len(prices[0].numbers) > 2
        and all(c.numbers == prices[0].numbers for c in prices)
    ):
        return f"Are “{prices[0].vendor}” and “{prices[1].vendor}” vendors? Their prices are equal."
    return ""


def _estimates(blocks: Blocks) -> set[str]:
    """By their names, or by a heading like "Est. price" that the other blocks do not have."""
    headed = {
        name
        for name, block in blocks.items()
        if not having(block, Role.PRICE)
        and any(name not in c.label or is_estimate(name) for c in having(block, Role.BASELINE))
    }
    return {name for name in blocks if is_estimate(name) or (name in headed and len(headed) == 1)}


def _disown(block: list[ColumnProfile], baseline: list[ColumnProfile]) -> None:
    for column in block:
        if column in baseline:
            column.role, column.label = Role.BASELINE, column.vendor
        elif column.role not in (Role.ITEM, Role.CODE, Role.UNIT, Role.DEMAND):
            column.role, column.label = Role.REMARK, f"{column.vendor}: {column.label}"
        column.vendor = ""


def _guess_price(block: list[ColumnProfile]) -> tuple[str, str]:
    numeric = [column for column in having(block, Role.UNKNOWN) if column.is_numeric]
    if not numeric:
        return "", ""
    numeric[0].role = Role.PRICE
    return "", f"Is “{numeric[0].label}” each vendor's unit price?"


def _nobodys(unowned: list[ColumnProfile], columns: list[ColumnProfile]) -> str:
    """A price with no name over it may be a vendor's, unless it repeats another column."""
    doubt = ""
    for column in having(unowned, Role.PRICE, Role.EXTENSION, Role.AMOUNT):
        others = [c for c in having(columns, Role.PRICE, Role.BASELINE) if c is not column]
        copied = any(c.numbers == column.numbers for c in others) or is_summary_of(column, others)
        if column.role == Role.PRICE and any(column.numbers.values()) and not copied:
            doubt = f"No name stands over the prices under “{column.label}”. Are they left out?"
        column.role = Role.REMARK
    return doubt


def _stranger(prices: list[ColumnProfile]) -> str:
    """An estimate stands at either end, and may show only by a word or by being no company."""
    prices = [column for column in prices if column.vendor]
    plain = [column for column in prices if not is_company(column.vendor)]
    for column in (column for column in plain if column in (prices[0], prices[-1])):
        if meaning(column.vendor).ideas & {"estimate", "incumbent"}:
            return f"Is “{column.vendor}” a vendor?"
    if len(prices) > 2 and len(plain) == 1 and not plain[0].said.ideas:
        return f"Is “{plain[0].vendor}” a vendor?" * (plain[0] in (prices[0], prices[-1]))
    return ""


def doubt_between(columns: list[ColumnProfile]) -> str:
    """Between two vendors, prices of its own under a word like Target are likely a third's."""
    prices = [column for column in having(columns, Role.PRICE) if column.vendor]
    for column in having(columns, Role.BASELINE, Role.REMARK) if len(prices) > 1 else []:
        between = not column.vendor and prices[0].index < column.index < prices[-1].index
        if not between or _ESTIMATED.search(column.label) or is_summary_of(column, prices):
            continue
        copied = any(column.numbers == price.numbers for price in prices)
        if not copied and any(alike(column, price, within=1.5) for price in prices[:9]):
            return f"Is “{column.label}” no vendor? It stands between two, with prices like theirs."
    return ""


def settle_grid(columns: list[ColumnProfile], known: Collection[str]) -> str | None:
    """A column of prices for each vendor. Returns a doubt, or None if this is no such grid."""
    free = [c for c in columns if c.label and _holds_prices(c) and _may_be_vendor(c, known)]
    if any(_SECOND.match(column.label) for column in free):
        low = [c for c in having(columns, Role.DERIVED) if c.numbers and c.index < free[0].index]
        free = low[-1:] + free
    totals = {column.extension for column in columns}
    free = [column for column in free if column not in totals]
    sure = {column for column in free if _is_surely_vendor(column.parts[-1], known)}
    similar = set(rivals(free))
    vendors = [column for column in free if column in sure or column in similar]
    odd = [column for column in free if column not in sure and column not in similar]
    if len(vendors) < 2 and not sure and (len(free) != 2 or not having(columns, Role.DEMAND)):
        return None
    doubt = ""
    if odd and not having(columns, Role.DEMAND):
        odd[0].role = Role.DEMAND
        doubt = f"Is “{odd[0].label}” the quantity, with a vendor's prices in each other column?"
    elif odd:
        doubt = f"Is {quoted(odd)} no vendor? Its figures are far from the other prices."
    elif plain := [c for c in vendors if c not in sure and len(sure) >= 2 and c.role]:
        doubt = f"Is {quoted(plain)} a vendor?"
    lookalikes = [
        c for c in columns if c not in free and c not in totals and _looks_alike(c, vendors)
    ]
    inside = [
        c for c in lookalikes if vendors[0].index < c.index < vendors[-1].index and len(sure) < 2
    ]
    if outside := [column for column in lookalikes if column not in inside]:
        doubt = doubt or f"Is {quoted(outside)} no vendor? Its figures are like the others' prices."
    vendors = sorted(vendors + inside, key=lambda column: column.index)
    derived = set(summaries(vendors)) - sure
    for column in having(columns, Role.PRICE, Role.AMOUNT, Role.EXTENSION, Role.VENDOR, Role.PARTY):
        is_own = column.role == Role.PRICE and not is_summary_of(column, vendors)
        column.role = Role.BASELINE if is_own else Role.REMARK
    for column in vendors:
        column.role, column.vendor = (
            (Role.REMARK, "") if column in derived else (Role.PRICE, column.parts[-1])
        )
    return doubt


def _is_surely_vendor(name: str, known: Collection[str]) -> bool:
    lettered = name in ("A", "B", "C", "D", "E", "F")
    return is_company(name) or vendor_key(name) in known or lettered or is_placeholder(name)


def _looks_alike(column: ColumnProfile, vendors: list[ColumnProfile]) -> bool:
    """A name like Quality Foods or Old Mill has a word of a heading in it."""
    said = column.said
    if not (said.unknown and column.is_numeric) or column.role == Role.DEMAND or column.is_serial:
        return False
    if (
        said.ideas & {"price", "amount"} and column.role in (Role.BASELINE, Role.DERIVED)
    ) or is_estimate(column.label):
        return False
    return any(alike(column, vendor, within=1.5) for vendor in vendors[:9]) and not is_summary_of(
        column, vendors
    )


def _holds_prices(column: ColumnProfile) -> bool:
    """A vendor is not dropped because its prices cannot be read: that is a fault to name."""
    money = sum(
        bool(currency_in(c) and re.search(r"\d", str(c))) for c in list(column.cells.values())[:20]
    )
    if money or (column.numbers and is_company(column.label)):
        return True
    return column.share(len(column.numbers)) > 0.2


def _may_be_vendor(column: ColumnProfile, known: Collection[str]) -> bool:
    said, name = column.said, column.parts[-1]
    if vendor_key(name) in known or is_company(name):
        return not is_estimate(name)
    if _SECOND.match(name):
        return True
    if said.is_exact and said.ideas & {"trait", "kind"}:
        return False
    if column.role in (Role.VENDOR, Role.VENDOR_CODE) or said.ideas == {"offer"}:
        return len(name.split()) > 1 or len(column.parts) > 1 or name[-1].isdigit()
    if column.role in (
        Role.DEMAND,
        Role.LINE,
        Role.ITEM,
        Role.CODE,
        Role.BASELINE,
        Role.DATE,
    ) or is_derived(name):
        return False
    if column.role == Role.DERIVED and said.role != Role.DERIVED:  # Its figures gave it away.
        return False
    if any(is_unit(word) and len(word) > 1 for word in re.findall(r"\w+", name)) and column.role:
        return False
    measured = said.ideas & {"measure", "price", "total", "weight", "tax", "remark", "min", "max"}
    return not column.role or (bool(said.unknown) and not measured)
