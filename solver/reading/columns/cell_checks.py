"""A heading is believed only where the cells below it agree."""

import re
from itertools import pairwise

from solver.reading.columns.comparing import is_gap_between
from solver.reading.columns.draft import TableDraft
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.discounts import read_chain
from solver.reading.wording.headings import is_company, terms_of, tier_start
from solver.reading.wording.pack_words import unit_named
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.tiers import read_tier
from solver.reading.wording.units import is_unit
from solver.text.names import folded

OF_FIGURES = (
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
"""The roles, besides the price, that a column of words cannot have."""
_MAY_BE_MONEY = (Role.UNKNOWN, Role.PRICE, Role.BASELINE, Role.AMOUNT, Role.EXTENSION)
_LETTERS_OF_NAMES = 40


def check_against_cells(table: TableDraft) -> None:
    for column in table.columns:
        if _is_contradicted(column):
            column.assign(Role.UNKNOWN, Because.CONTRADICTED)
        elif _is_gap(column, table):
            column.assign(Role.DERIVED, Because.WORKED_OUT)
        else:
            role = _role_by_cells(column, table)
            fits_nothing = role in (Role.UNKNOWN, Role.REMARK)
            column.assign(role, Because.CONTRADICTED if fits_nothing else Because.CELLS)
    _find_bare_tiers(table)
    _check_tiers(table)
    _find_discounted_price(table)
    _find_prices_headed_by_tax(table)


def _is_contradicted(column: ColumnProfile) -> bool:
    said = column.said
    if column.role == Role.PRICE:
        is_words = column.is_text and not said.ideas & {"price", "unit"}
        return is_words or (said.ideas == {"each"} and not said.is_exact)
    if column.role in (Role.MIN_QUANTITY, Role.MAX_QUANTITY, Role.PACK):
        # "Max temperature" limits no order.
        return "quantity" not in said.ideas and not all(map(is_unit, said.unknown))
    if column.role == Role.PER and column.is_numeric:
        # "Rebate per case" and "Per head" are money, and not what the price is for.
        return column.is_money or not all(map(unit_named, said.unknown))
    if column.role in (Role.ITEM, Role.DETAIL) and column.is_numeric:
        # Items may go by their numbers, but "Service" over figures is a score.
        return (
            "goods" in said.ideas
            or not said.is_exact
            or (column.has_fractions and column.index > 1)
        )
    return False


def _is_gap(column: ColumnProfile, table: TableDraft) -> bool:
    """Under a word like Delta, only the figures tell a firm from the gap between two others."""
    if column.role not in _MAY_BE_MONEY or not column.said.unknown or is_company(column.label):
        return False
    others = [c for c in table.having(*_MAY_BE_MONEY) if c.numbers and c is not column]
    return is_gap_between(column, others)


def _role_by_cells(column: ColumnProfile, table: TableDraft) -> Role:
    match column.role:
        case Role.UNKNOWN | Role.DEMAND | Role.MIN_QUANTITY if _starts_tiers(column):
            return Role.MIN_QUANTITY
        case Role.PRICE | Role.PER if column.is_units:
            has_packs = any(other.said.role == Role.PACK for other in table.columns)
            return Role.PER if has_packs or table.having(Role.UNIT) else Role.UNIT
        case Role.PRICE if _is_price_basis(column) and len(table.having(Role.PRICE)) > 1:
            return Role.PER
        case Role.DISCOUNT if any(map(read_chain, column.distinct)):
            return Role.DISCOUNT
        case role if role in OF_FIGURES and column.is_text and not column.numbers:
            return Role.UNIT if column.is_units else Role.REMARK
        case Role.UNIT if column.is_numeric:
            counts_units = "units" in folded(column.label) and not table.having(Role.DEMAND)
            return Role.DEMAND if counts_units else Role.UNKNOWN
        case Role.UNKNOWN | Role.DETAIL | Role.LOT if column.is_units:
            return column.role if table.having(Role.UNIT) else Role.UNIT
        case Role.LINE if column.is_text and not column.is_codes:
            return Role.ITEM if column.wordiness > _LETTERS_OF_NAMES else Role.LINE
        case Role.UNKNOWN if column.is_serial and column is table.columns[0]:
            return Role.LINE
        case Role.UNKNOWN if column.year and column.year == column.label:
            return Role.DATE
    return column.role


def _starts_tiers(column: ColumnProfile) -> bool:
    """Cells like "1-99" and "500+", or quantities under a heading like "From qty"."""
    if column.is_numeric:
        is_quantity = column.role == Role.DEMAND
        return is_quantity and Role.BREAK in terms_of(column.label)
    if len(column.distinct) > 40 or column.is_measured:
        return False
    tiers = [tier for text in column.distinct if (tier := read_tier(text)) and not tier.rest]
    # Codes like 204-310 are ranges too, but only tiers begin at the bottom or are open at the top.
    has_an_end = any(tier.start <= 1 or tier.end is None for tier in tiers)
    return has_an_end and len(tiers) > max(1, 0.7 * len(column.distinct))


def _is_price_basis(column: ColumnProfile) -> bool:
    """An export's "Price unit" says for how many units the price is."""
    is_round = bool(column.numbers) and set(column.numbers.values()) <= {1, 10, 100, 1000}
    return is_round and folded(column.label).startswith(("price unit", "price per", "priceunit"))


def _find_bare_tiers(table: TableDraft) -> None:
    """ "Price 1 kg" and "Price 10 kg" are tiers if the price falls as the number rises."""
    prices = [c for c in table.having(Role.PRICE) if not c.vendor and tier_start(c.label) is None]
    if not prices:
        prices = [c for c in table.having(Role.UNKNOWN) if c.label.isdecimal() and c.numbers]
        prices = prices if len(prices) > 2 else []
    numbers = [re.findall(r"\d+", column.label) for column in prices]
    are_alike = len({re.sub(r"\d+", "", column.label) for column in prices}) == 1
    if len(prices) < 2 or not are_alike or any(len(found) != 1 for found in numbers):
        return
    tiers = [(int(found[0]), column) for found, column in zip(numbers, prices, strict=True)]
    for (start, price), (later, cheaper) in pairwise(tiers):
        falls = all(n <= price.numbers.get(row, n) for row, n in cheaper.numbers.items())
        if later < 1.3 * start or later - start == 1 or not falls:
            return
    for start, column in tiers[1:] if prices[0].role else tiers:
        column.relabel(f"Price from {start}")


def _check_tiers(table: TableDraft) -> None:
    """Without a price for fewer, the first tier is the price. One bare range alone is no tier."""
    starts = {column: tier_start(column.label) for column in table.having(Role.PRICE, Role.BREAK)}
    tiers = {column: start for column, start in starts.items() if start is not None}
    for column, start in tiers.items():
        if len(tiers) == 1 and "price" not in column.said.ideas:
            column.assign(column.said.role, Because.HEADING)
        elif start == min(tiers.values()) and not table.beside(column, Role.PRICE):
            column.assign(Role.PRICE, Because.HEADING)


def _find_discounted_price(table: TableDraft) -> None:
    """Bidders may offer only a discount, off a reference price that is the same for all."""
    if table.having(Role.DISCOUNT) and not table.having(Role.PRICE):
        for column in table.having(Role.BASELINE, Role.REMARK):
            if column.numbers and column.said.ideas & {"price", "estimate"}:
                column.assign(Role.PRICE, Because.DISCOUNTED)
                return


def _find_prices_headed_by_tax(table: TableDraft) -> None:
    """A price list may head its prices just "ex VAT" and "inc VAT"."""
    if not table.having(Role.PRICE, Role.DEMAND, Role.EXTENSION, Role.VENDOR):
        for column in table.having(Role.TAX):
            is_qualified = column.said.is_exact and column.said.ideas & {"with", "without"}
            if is_qualified and column.is_numeric and not column.is_percentages:
                column.assign(Role.PRICE, Because.HEADING)
