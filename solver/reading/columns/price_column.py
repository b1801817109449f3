"""Of several columns that could be the price or the quantity, the one that is."""

from collections import defaultdict

from solver.reading.columns.arithmetic import near
from solver.reading.columns.draft import Columns, TableDraft, having, leave_out, quoted
from solver.reading.columns.offers import names_its_unit
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.roles import Because, Role


def choose_price(table: TableDraft, block: Columns) -> None:
    """Keeps one price and one line total among a vendor's columns, or among all of a list's."""
    prices = sorted(having(block, Role.PRICE), key=_price_rank, reverse=True)
    if not prices:
        _choose_amount(table, block)
        return
    if not table.having(Role.DEMAND):
        # A price list may give both the pack's price and the one per kg, which needs no pack.
        prices.sort(
            key=lambda column: (_price_rank(column)[:-1], names_its_unit(column)), reverse=True
        )
    best, *others = prices
    leave_out(others, Because.SECOND)
    for discount in having(block, Role.DISCOUNT):
        if any(_is_discounted(best, listed, discount) for listed in others):
            leave_out([discount], Because.ALREADY_IN_PRICE)
    _choose_total(table, block, best)
    tied = [c for c in others if _price_rank(c) == _price_rank(best) and c.numbers != best.numbers]
    tied = [
        c for c in tied if table.having(Role.DEMAND) or names_its_unit(c) == names_its_unit(best)
    ]
    if not tied:
        return
    if all(column.year for column in (best, *tied)):
        table.assumptions.append(f"the prices are those under “{best.label}”")
    elif tied[0].label == best.label:
        table.doubts.append(f"several columns are headed “{best.label}”. Whose are they?")
    else:
        table.doubts.append(f"more than one heading means “Price”. Is it {quoted([best, *tied])}?")


def _price_rank(column: ColumnProfile) -> tuple[bool, ...]:
    """The best price is filled in, is net of tax, is proved by a total and has a plain heading."""
    ideas = column.said.ideas
    is_plain = column.said.is_exact and not ideas & {"item", "kind"}
    is_taxed = "with" in ideas and "transport" not in ideas
    return bool(column.numbers), not is_taxed, bool(column.extension), "without" in ideas, is_plain


def _is_discounted(net: ColumnProfile, listed: ColumnProfile, discount: ColumnProfile) -> bool:
    rows = [row for row, cut in discount.numbers.items() if cut and row in listed.numbers]
    return bool(rows) and all(net.numbers.get(row, 0) < listed.numbers[row] for row in rows)


def _choose_total(table: TableDraft, block: Columns, price: ColumnProfile) -> None:
    totals = [price.extension] if price.extension else _stated_totals(block)
    for column in having(block, Role.EXTENSION, Role.AMOUNT):
        may_be_landed = column in totals and table.has_quantities and not price.extension
        if may_be_landed and _is_landed(column, price, block):
            role = Role.UNKNOWN if "price" in column.said.ideas else Role.REMARK
            column.assign(role, Because.CONTRADICTED)
        elif column in totals[:1]:
            column.assign(Role.EXTENSION, Because.HEADING)
        else:
            leave_out([column], Because.SECOND)


def _is_landed(total: ColumnProfile, price: ColumnProfile, block: Columns) -> bool:
    """Whether a total is for one unit: its price with the freight, or little more than it."""
    freight = [column.numbers for column in having(block, Role.TRANSPORT)]
    rows = [row for row in total.numbers if row in price.numbers]
    landed = {row: price.numbers[row] + sum(f.get(row, 0) for f in freight) for row in rows}
    return bool(rows) and all(
        0.7 * landed[row] <= total.numbers[row] <= 1.5 * landed[row] for row in rows
    )


def _stated_totals(block: Columns) -> Columns:
    """The columns of line totals that arithmetic has not confirmed."""
    counted = {row for column in having(block, Role.DEMAND) for row in column.numbers}
    # Arithmetic cannot have found an amount whose quantity stands in another row.
    apart = [c for c in having(block, Role.AMOUNT) if counted and not counted & c.numbers.keys()]
    return apart or [
        column
        for column in having(block, Role.EXTENSION)
        if not column.said.ideas & {"with", "vendor", "contract", "estimate", "date"}
        and not _repeats_a_grand_total(column)
    ]


def _repeats_a_grand_total(column: ColumnProfile) -> bool:
    different = len(set(column.numbers.values()) - {0})
    return 2 * different <= min(len(column.numbers), 20) - 2


def _choose_amount(table: TableDraft, block: Columns) -> None:
    """Without a unit price, one amount is kept, and will be divided by the quantity."""
    amounts = having(block, Role.EXTENSION, Role.AMOUNT)
    if not amounts:
        return
    best = max(amounts, key=_price_rank)
    leave_out((column for column in amounts if column is not best), Because.SECOND)
    best.assign(Role.EXTENSION, Because.HEADING)
    if best.said.role == Role.AMOUNT and table.has_quantities:
        table.doubts.append(
            f"Is “{best.label}” the amount for the whole quantity, and not for one unit?"
        )


def choose_demand(table: TableDraft) -> None:
    """Keeps one quantity that all vendors share, and one in each vendor's block."""
    years = {column.year for column in table.having(Role.PRICE)} - {""}
    extended = [column for column in table.columns if column.extension][:20]
    groups: dict[str, Columns] = defaultdict(list)
    for column in table.having(Role.DEMAND):
        groups[column.vendor].append(column)

    def rank(column: ColumnProfile) -> tuple[bool, ...]:
        is_proved = any(_multiplies(column, price) for price in extended)
        return bool(column.numbers), is_proved, column.year in years, column.said.is_exact

    for group in groups.values():
        best = max(group, key=rank)
        if tied := [c for c in group if rank(c) == rank(best) and c.numbers != best.numbers]:
            table.doubts.append(
                f"more than one heading means “Demand”. Is it {quoted([best, *tied])}?"
            )
        leave_out((column for column in group if column is not best), Because.SECOND)


def _multiplies(quantity: ColumnProfile, price: ColumnProfile) -> bool:
    totals = price.extension.numbers if price.extension else {}
    rows = [row for row in list(price.numbers)[:50] if row in quantity.numbers and row in totals]
    fits = sum(near(totals[row], quantity.numbers[row] * price.numbers[row]) for row in rows)
    return fits > 0.7 * len(rows)
