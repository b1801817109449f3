"""Of several columns that could be the price or the quantity, the one that is."""

from collections import defaultdict

from solver.reading.columns.arithmetic import near
from solver.reading.columns.item_columns import YEAR, having, quoted
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Role


def is_counted(columns: list[ColumnProfile]) -> bool:
    return any(value != 1 for c in having(columns, Role.DEMAND) for value in c.numbers.values())


def choose_price(columns: list[ColumnProfile], counted: bool) -> tuple[str, str]:
    """Keep one of a vendor's price columns. Returns what was assumed, and a doubt.

    `counted` says that some quantity is not 1, so that an amount and a unit price differ.
    """
    prices = having(columns, Role.PRICE)
    if not prices:
        return _price_from_amount(columns, counted)
    ranked = sorted(prices, key=_price_rank, reverse=True)
    best = ranked[0]
    tied = [c for c in ranked if _price_rank(c) == _price_rank(best) and c.numbers != best.numbers]
    for column in ranked[1:]:
        column.role = Role.REMARK
        for discount in having(columns, Role.DISCOUNT):
            if _is_discounted(best, column, discount):
                discount.role = Role.REMARK
    totals = [best.extension] if best.extension else _stated_totals(columns)
    landed = [c for c in totals if counted and not best.extension and _is_landed(c, best, columns)]
    for column in having(columns, Role.EXTENSION, Role.AMOUNT):
        column.role = Role.EXTENSION if column in totals[:1] else Role.REMARK
    for column in landed:
        column.role = Role.UNKNOWN if "price" in column.said.ideas else Role.REMARK
    if tied and all(YEAR.search(column.label) for column in (best, *tied)):
        return f"the prices are those under “{best.label}”", ""
    if tied and tied[0].label == best.label:
        return (
            "",
            f"several columns are headed “{best.label}”. Whose are they?",
        )
    if tied:
        return "", f"more than one heading means “Price”. Is it {quoted([best, *tied])}?"
    return "", ""


def _price_rank(column: ColumnProfile) -> tuple[bool, ...]:
    ideas = column.said.ideas
    plain = column.said.is_exact and not ideas & {"item", "kind"}
    taxed = "with" in ideas and "transport" not in ideas
    return bool(column.numbers), not taxed, bool(column.extension), "without" in ideas, plain


def _is_landed(total: ColumnProfile, price: ColumnProfile, columns: list[ColumnProfile]) -> bool:
    """Whether a total is for one unit: its price with the freight, or little more than it."""
    freight = [column.numbers for column in having(columns, Role.TRANSPORT)]
    rows = [row for row in total.numbers if row in price.numbers]
    landed = {row: price.numbers[row] + sum(f.get(row, 0) for f in freight) for row in rows}
    return bool(rows) and all(
        0.7 * landed[row] <= total.numbers[row] <= 1.5 * landed[row] for row in rows
    )


def _is_discounted(net: ColumnProfile, listed: ColumnProfile, discount: ColumnProfile) -> bool:
    rows = [row for row, cut in discount.numbers.items() if cut and row in listed.numbers]
    return bool(rows) and all(net.numbers.get(row, 0) < listed.numbers[row] for row in rows)


def _stated_totals(columns: list[ColumnProfile]) -> list[ColumnProfile]:
    """A column of line totals, and not one that repeats the total of the whole bid."""
    counted = {row for column in having(columns, Role.DEMAND) for row in column.numbers}
    # Arithmetic cannot have found an amount whose quantity stands in another row.
    apart = [c for c in having(columns, Role.AMOUNT) if counted and not counted & c.numbers.keys()]
    return apart or [
        column
        for column in having(columns, Role.EXTENSION)
        if not column.said.ideas & {"with", "vendor", "contract", "estimate", "date"}
        and 2 * len(set(column.numbers.values()) - {0}) > min(len(column.numbers), 20) - 2
    ]


def _price_from_amount(columns: list[ColumnProfile], counted: bool) -> tuple[str, str]:
    amounts = having(columns, Role.EXTENSION, Role.AMOUNT)
    if not amounts:
        return "", ""
    best = max(amounts, key=_price_rank)
    for column in amounts:
        column.role = Role.EXTENSION if column is best else Role.REMARK
    if best.said.role == Role.AMOUNT and counted:
        return "", f"Is “{best.label}” the amount for the whole quantity, and not for one unit?"
    return "", ""


def choose_demand(columns: list[ColumnProfile]) -> str:
    """Keep one quantity that all vendors share, and one in each vendor's block."""
    years = {year for c in having(columns, Role.PRICE) for year in YEAR.findall(c.label)}
    groups: dict[str, list[ColumnProfile]] = defaultdict(list)
    for column in having(columns, Role.DEMAND):
        groups[column.vendor].append(column)
    prices, doubt = [column for column in columns if column.extension], ""

    def rank(column: ColumnProfile) -> tuple[bool, ...]:
        proven = any(_multiplies(column, price) for price in prices[:20])
        dated = bool(years & set(YEAR.findall(column.label)))
        return bool(column.numbers), proven, dated, column.said.is_exact

    for group in groups.values():
        best = max(group, key=rank)
        if tied := [c for c in group if rank(c) == rank(best) and c.numbers != best.numbers]:
            doubt = f"more than one heading means “Demand”. Is it {quoted([best, *tied])}?"
        for column in group:
            column.role = Role.DEMAND if column is best else Role.REMARK
    return doubt


def _multiplies(quantity: ColumnProfile, price: ColumnProfile) -> bool:
    totals = price.extension.numbers if price.extension else {}
    rows = [row for row in list(price.numbers)[:50] if row in quantity.numbers and row in totals]
    fits = sum(near(totals[row], quantity.numbers[row] * price.numbers[row]) for row in rows)
    return fits > 0.7 * len(rows)
