"""Quantity × price = extension finds three columns in any language."""

from collections import Counter, defaultdict
from statistics import median
from typing import NamedTuple

from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Role

_ROWS = 60
_QUANTITIES = 12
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


def settle_by_arithmetic(columns: list[ColumnProfile]) -> str:
    """Give the columns of each product their roles. Returns a doubt, if one is left."""
    _free_names(columns)
    numeric = [c for c in columns if c.numbers and c.role not in _NOT_FACTORS]
    named = [c for c in numeric if c.role == Role.DEMAND]
    others = [
        c for c in numeric if c.role not in (Role.PRICE, Role.EXTENSION, Role.BASELINE, Role.DEMAND)
    ]
    products = [p for quantity in named[: 5 * _QUANTITIES] for p in _products(quantity, numeric)]
    if not products and not named:
        candidates = dict.fromkeys(others[:_QUANTITIES] + others[-2:])
        products = [p for quantity in candidates for p in _products(quantity, numeric)]
    if not products:
        return ""
    by_quantity: dict[ColumnProfile, list[Product]] = defaultdict(list)
    for product in products:
        by_quantity[product.quantity].append(product)
    ranked = sorted(by_quantity, key=lambda c: _likeness(c, by_quantity[c], columns), reverse=True)
    taken: set[ColumnProfile] = set()
    for quantity in ranked:
        for product in sorted(by_quantity[quantity], key=_closeness):
            if not taken & {product.price, product.extension} and quantity not in taken:
                taken |= {product.price, product.extension}
                _assign(product)
    for column in named:
        if column not in by_quantity and not column.vendor and not column.said.is_exact:
            column.role = Role.REMARK
    return "" if named else _doubt(by_quantity[ranked[0]], columns)


def _free_names(columns: list[ColumnProfile]) -> None:
    """Under a name like Quality Foods or Best Buy, figures like a rival's are no measure."""
    misled = [c for c in columns if c.said.unknown and c.role in _MISLEADING and c.numbers]
    misled = [c for c in misled if not c.said.ideas & {"price", "amount", "total", "each"}]
    quantity = next((column for column in columns if column.role == Role.DEMAND), None)
    if not misled or quantity is None:
        return
    roles = {column: column.role for column in misled}
    for column in misled:
        column.role = Role.UNKNOWN
    products = _products(quantity, [c for c in columns if c.numbers and c.role not in _NOT_FACTORS])
    plain = [product.price for product in products if product.price not in roles]
    for _, price, extension, _ in products:
        if any(alike(price, rival, within=1.5) for rival in plain):
            roles.pop(price, None)
            roles.pop(extension, None)
    for column, role in roles.items():
        column.role = role


def _assign(product: Product) -> None:
    quantity, price, extension, _ = product
    quantity.role, extension.role, price.extension = Role.DEMAND, Role.EXTENSION, extension
    if price.role not in (Role.BASELINE, Role.BREAK):
        price.role = Role.BASELINE if "estimate" in price.said.ideas else Role.PRICE


def _closeness(product: Product) -> tuple[int, bool, int]:
    distance = product.extension.index - product.price.index
    return -product.rows, distance < 0, abs(distance)


def _products(quantity: ColumnProfile, numeric: list[ColumnProfile]) -> list[Product]:
    rows = [row for row, value in quantity.numbers.items() if value > 0]
    rows = sorted(rows, key=lambda row: quantity.numbers[row] == 1)[:_ROWS]
    hits: Counter[tuple[ColumnProfile, ColumnProfile]] = Counter()
    for row in rows:
        by_size: dict[int, list[ColumnProfile]] = defaultdict(list)
        for column in numeric:
            if column.numbers.get(row) and column is not quantity:
                by_size[round(column.numbers[row])].append(column)
        for price in (c for group in by_size.values() for c in group if c.role not in _NOT_PRICES):
            ours = quantity.numbers[row] * price.numbers[row]
            close = [c for size in (-1, 0, 1) for c in by_size.get(round(ours) + size, [])[:8]]
            hits.update((price, c) for c in close if c is not price and near(c.numbers[row], ours))
    found = (Product(quantity, price, total, count) for (price, total), count in hits.items())
    return [product for product in found if _is_convincing(product, rows)]


def _is_convincing(product: Product, rows: list[int]) -> bool:
    quantity, price, extension, hits = product
    both = [row for row in rows if price.numbers.get(row) and extension.numbers.get(row)]
    telling = [
        row
        for row in both
        if 1 not in (quantity.numbers[row], price.numbers[row])
        and near(extension.numbers[row], quantity.numbers[row] * price.numbers[row])
    ]
    worded = quantity.role == Role.DEMAND and extension.role in (Role.EXTENSION, Role.AMOUNT)
    worded |= quantity.role == Role.DEMAND and price.role == Role.PRICE and bool(telling)
    varied = len({quantity.numbers[row] for row in telling}) > 1 or quantity.role == Role.DEMAND
    if worded and (telling or price.role == Role.PRICE):
        return hits >= 0.5 * len(both)
    return varied and len(telling) >= 2 and hits >= 0.7 * len(both)


def _likeness(
    column: ColumnProfile, products: list[Product], columns: list[ColumnProfile]
) -> tuple[float, ...]:
    """A quantity is shared by the vendors, is often whole, and stands near its unit."""
    whole = sum(not value % 1 for value in column.numbers.values()) / len(column.numbers)
    repeated = len(set(column.numbers.values())) <= 0.6 * len(column.numbers)
    return column.role == Role.DEMAND, len(products), repeated, round(whole * 2), -column.index


def _doubt(products: list[Product], columns: list[ColumnProfile]) -> str:
    """With one product alone, which factor is the quantity rests on less."""
    quantity, price, *_ = products[0]
    if len(products) > 1 or price.said.role == Role.PRICE:
        return ""
    ours, theirs = (_likeness(column, products, columns)[2:4] for column in (quantity, price))
    beside_unit = any(c.is_units and abs(c.index - quantity.index) == 1 for c in columns)
    if ours[0] > theirs[0] or (quantity.index < price.index and (ours > theirs or beside_unit)):
        return ""
    return f"Is “{quantity.label}” the quantity, and “{price.label}” the unit price?"


def rivals(columns: list[ColumnProfile]) -> list[ColumnProfile]:
    """The largest group of columns that are about the same size, row by row, as prices are."""
    if len(columns) < 2:
        return columns
    groups = [[c for c in columns if c is one or alike(one, c)] for one in columns[:_QUANTITIES]]
    best = max(reversed(groups), key=len)
    chosen, sample = set(best), best[:9]
    return [
        column
        for column in columns
        if column in chosen
        or any(alike(column, one) for one in sample)
        or not any(_shared(column, one) for one in sample)
    ]


def _shared(one: ColumnProfile, other: ColumnProfile) -> list[int]:
    return [row for row, value in one.numbers.items() if value > 0 < other.numbers.get(row, 0)]


def alike(one: ColumnProfile, other: ColumnProfile, within: float = 3) -> bool:
    ratios = [one.numbers[row] / other.numbers[row] for row in _shared(one, other)[:_ROWS]]
    return bool(ratios) and median(max(ratio, 1 / ratio) for ratio in ratios) <= within


def is_summary_of(column: ColumnProfile, others: list[ColumnProfile]) -> bool:
    """Whether a column is the lowest, the highest, the mean or the sum of the others."""
    rows = [
        (value, [c.numbers[row] for c in others if c.numbers.get(row)])
        for row, value in list(column.numbers.items())[:_ROWS]
    ]
    rows = [(value, rest) for value, rest in rows if len(set(rest)) > 1]
    return len(rows) > 1 and any(
        all(abs(value - summary(rest)) < 0.0051 for value, rest in rows)
        for summary in (min, max, sum, lambda rest: sum(rest) / len(rest))
    )


def summaries(prices: list[ColumnProfile]) -> list[ColumnProfile]:
    """Those of the last few columns that are worked out from the ones before, and copy none."""
    found: list[ColumnProfile] = []
    for place in range(max(2, len(prices) - 4), len(prices)):
        column, before = prices[place], [c for c in prices[:place] if c not in found]
        copies = any(column.numbers == other.numbers for other in before)
        if len(column.numbers) > 3 and not copies and is_summary_of(column, before):
            found.append(column)
    return found
