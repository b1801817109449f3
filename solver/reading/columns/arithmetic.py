"""Quantity × price = extension finds three columns in any language."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from solver.reading.columns.comparing import SAMPLED_ROWS, alike
from solver.reading.columns.draft import Columns, TableDraft, having, leave_out
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Because, Role

_MOST_HEADED = 60
_MOST_UNHEADED = 12
_NOT_FACTORS = (Role.TAX, Role.DISCOUNT, Role.DATE, Role.DERIVED, Role.CURRENCY, Role.WEIGHT)
_NOT_PRICES = (
    *_NOT_FACTORS,
    Role.TRANSPORT,
    Role.MEASURE,
    Role.CODE,
    Role.LINE,
    Role.PACK,
    Role.PER,
    Role.DEMAND,
)
_MISLEADING = tuple(role for role in _NOT_PRICES if role != Role.DEMAND)


class Product(NamedTuple):
    quantity: ColumnProfile
    price: ColumnProfile
    extension: ColumnProfile
    rows: int


def near(stated: float, ours: float) -> bool:
    """Equal but for rounding to cents, or to whole units where the stated figure is whole."""
    return abs(stated - ours) <= (0.0101 if stated % 1 else 0.5001) + 1e-9 * abs(ours)


def settle_by_arithmetic(table: TableDraft) -> None:
    """Gives the three columns of each product their roles."""
    _free_names(table)
    headed = table.having(Role.DEMAND)
    # "Kaina be PVM" is a price without tax, but the tax is the only word of it that we know.
    half_known = [c for c in table.having(Role.TAX) if c.numbers and c.said.unknown]
    products = _products_by_quantity(table, [])
    if half_known and not products and not table.having(Role.PRICE):
        products = _products_by_quantity(table, half_known)
    ranked = sorted(products, key=lambda c: _quantity_rank(c, products[c]), reverse=True)
    taken: set[ColumnProfile] = set()
    for quantity in ranked:
        for product in sorted(products[quantity], key=_closeness):
            if not taken & {quantity, product.price, product.extension}:
                taken |= {product.price, product.extension}
                _assign(product)
    for column in headed if products else []:
        if column.numbers and not (column in products or column.vendor or column.said.is_exact):
            leave_out([column], Because.SECOND)
    if products and not any(column.numbers for column in headed):
        _doubt_which_factor(table, products[ranked[0]])


def _factors(table: TableDraft, further: Collection[ColumnProfile] = ()) -> Columns:
    return [c for c in table.columns if c in further or (c.numbers and c.role not in _NOT_FACTORS)]


def _products_by_quantity(
    table: TableDraft, further: Columns
) -> dict[ColumnProfile, list[Product]]:
    """Tries the columns headed as quantities, or else the first and the last few of the others."""
    factors = _factors(table, further)
    others = [
        c for c in _factors(table) if c.role not in (Role.PRICE, Role.EXTENSION, Role.BASELINE)
    ]
    quantities = (
        having(factors, Role.DEMAND)[:_MOST_HEADED] or others[:_MOST_UNHEADED] + others[-2:]
    )
    return {
        c: found for c in dict.fromkeys(quantities) if (found := _products(c, factors, further))
    }


def _free_names(table: TableDraft) -> None:
    """Under a name like Quality Foods or Best Buy, figures like a rival's are no measure."""
    misled = [
        column
        for column in table.having(*_MISLEADING)
        if column.numbers
        and column.said.unknown
        and not column.said.ideas & {"price", "amount", "total", "each"}
    ]
    for quantity in table.having(Role.DEMAND)[:1] if misled else []:
        products = _products(quantity, _factors(table, misled), may_be_prices=misled)
        plain = [product.price for product in products if product.price not in misled]
        for product in products:
            if any(alike(product.price, rival, within=1.5) for rival in plain):
                for column in {product.price, product.extension}.intersection(misled):
                    column.assign(Role.UNKNOWN, Because.LIKE_THE_PRICES)


def _assign(product: Product) -> None:
    quantity, price, extension, _ = product
    quantity.assign(Role.DEMAND, Because.ARITHMETIC)
    extension.assign(Role.EXTENSION, Because.ARITHMETIC)
    price.extension = extension
    if price.role not in (Role.BASELINE, Role.BREAK):
        is_estimate = "estimate" in price.said.ideas
        price.assign(Role.BASELINE if is_estimate else Role.PRICE, Because.ARITHMETIC)


def _closeness(product: Product) -> tuple[int, bool, int]:
    distance = product.extension.index - product.price.index
    return -product.rows, distance < 0, abs(distance)


def _products(
    quantity: ColumnProfile, factors: Columns, may_be_prices: Collection[ColumnProfile] = ()
) -> list[Product]:
    """Each pair of columns of which one is this quantity times the other, in most rows."""
    rows = [row for row, value in quantity.numbers.items() if value > 0]
    rows = sorted(rows, key=lambda row: quantity.numbers[row] == 1)[:SAMPLED_ROWS]
    prices = {c for c in factors if c.role not in _NOT_PRICES or c in may_be_prices}
    hits: Counter[tuple[ColumnProfile, ColumnProfile]] = Counter()
    for row in rows:
        # Looking a total up by its size saves trying every pair in a table of many vendors.
        by_size: dict[int, Columns] = defaultdict(list)
        for column in factors:
            if column.numbers.get(row) and column is not quantity:
                by_size[round(column.numbers[row])].append(column)
        for price in (c for group in by_size.values() for c in group if c in prices):
            ours = quantity.numbers[row] * price.numbers[row]
            close = [c for size in (-1, 0, 1) for c in by_size.get(round(ours) + size, [])[:8]]
            hits.update((price, c) for c in close if c is not price and near(c.numbers[row], ours))
    found = (Product(quantity, price, total, count) for (price, total), count in hits.items())
    return [product for product in found if _is_convincing(product, rows)]


def _is_convincing(product: Product, rows: list[int]) -> bool:
    """Headings that agree need fewer rows. A row with a factor of 1 proves little."""
    quantity, price, extension, hits = product
    filled = [row for row in rows if price.numbers.get(row) and extension.numbers.get(row)]
    proving = [
        row
        for row in filled
        if 1 not in (quantity.numbers[row], price.numbers[row])
        and near(extension.numbers[row], quantity.numbers[row] * price.numbers[row])
    ]
    says_quantity, says_price = quantity.role == Role.DEMAND, price.role == Role.PRICE
    says_total = extension.role in (Role.EXTENSION, Role.AMOUNT)
    if says_quantity and sum((says_price, says_total, bool(proving))) >= 2:
        return hits >= 0.5 * len(filled)
    is_varied = says_quantity or len({quantity.numbers[row] for row in proving}) > 1
    return is_varied and len(proving) >= 2 and hits >= 0.7 * len(filled)


class _Counting(NamedTuple):
    """How much a column looks like a quantity, which is shared by the vendors and often whole."""

    repeats: bool
    wholeness: int


def _counting(column: ColumnProfile) -> _Counting:
    values = list(column.numbers.values())
    whole = sum(not value % 1 for value in values) / len(values)
    return _Counting(len(set(values)) <= 0.6 * len(values), round(whole * 2))


def _quantity_rank(column: ColumnProfile, products: list[Product]) -> tuple[float, ...]:
    return column.role == Role.DEMAND, len(products), *_counting(column), -column.index


def _doubt_which_factor(table: TableDraft, products: list[Product]) -> None:
    """One product alone does not show which of its factors is the quantity."""
    quantity, price, *_ = products[0]
    if len(products) > 1 or price.said.role == Role.PRICE:
        return
    ours, theirs = _counting(quantity), _counting(price)
    is_beside_unit = any(c.is_units and abs(c.index - quantity.index) == 1 for c in table.columns)
    comes_first = quantity.index < price.index
    if ours.repeats > theirs.repeats or (comes_first and (ours > theirs or is_beside_unit)):
        return
    table.doubts.append(f"Is “{quantity.label}” the quantity, and “{price.label}” the unit price?")
