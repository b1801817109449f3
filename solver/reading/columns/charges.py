"""What a discount or a charge is reckoned on: per cent or money, each unit or the whole order."""

from itertools import combinations, islice

from solver.reading.columns.arithmetic import near
from solver.reading.columns.comparing import differs_within, follows
from solver.reading.columns.draft import Columns, TableDraft, leave_out
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.headings import terms_of
from solver.reading.wording.roles import Because, Role


def find_net_prices(table: TableDraft) -> None:
    """List × (1 − discount) = net finds the two prices around a discount, and counts it once."""
    for discount in table.having(Role.DISCOUNT):
        around = [c for c in table.columns if c.numbers and 0 < abs(c.index - discount.index) <= 2]
        pairs = (pair for pair in combinations(around, 2) if _gives_net(*pair, discount))
        for listed, net in islice(pairs, 1):
            if net.role == Role.PRICE and listed.role != Role.PRICE:
                leave_out([listed, discount], Because.ALREADY_IN_PRICE)
            elif net.role == Role.UNKNOWN and listed.role in (Role.UNKNOWN, Role.PRICE):
                listed.assign(Role.PRICE, Because.DISCOUNTED)
                net.assign(Role.DERIVED, Because.WORKED_OUT)


def count_discount_once(table: TableDraft) -> None:
    """A discount before a price that by itself gives the line total is likely in that price."""
    for discount in table.having(Role.DISCOUNT):
        for price in table.beside(discount, Role.PRICE)[:1]:
            if price.extension and discount.index < price.index and any(discount.numbers.values()):
                leave_out([discount], Because.ALREADY_IN_PRICE)
                table.doubts.append(f"Is “{discount.label}” already taken off “{price.label}”?")


def _gives_net(listed: ColumnProfile, net: ColumnProfile, discount: ColumnProfile) -> bool:
    cuts = {row: cut for row, cut in discount.numbers.items() if cut and row in listed.numbers}
    return len(cuts) > 1 and all(
        any(
            near(net.numbers.get(row, 0), listed.numbers[row] * (1 - share))
            for share in (cut / 100, cut)
        )
        for row, cut in cuts.items()
    )


def find_discounts_in_money(table: TableDraft) -> None:
    """A discount is a percentage, unless its heading, its format or the line's total says not."""
    for discount in (c for c in table.having(Role.DISCOUNT) if not c.is_percentages):
        totals = _totals_net_of(discount, table)
        too_large = any(abs(value) > 100 for value in discount.numbers.values())
        if totals:
            discount.assign(Role.DISCOUNT_AMOUNT, Because.NET_TOTAL)
            if not table.beside(discount, Role.EXTENSION):
                totals[0].assign(Role.EXTENSION, Because.NET_TOTAL)
        elif "amount" in discount.said.ideas:
            discount.assign(Role.DISCOUNT_AMOUNT, Because.HEADING)
        elif discount.is_money or too_large:
            discount.assign(Role.DISCOUNT_AMOUNT, Because.CELLS)


def _totals_net_of(discount: ColumnProfile, table: TableDraft) -> Columns:
    """The columns that are quantity × price less the discount, for the line or for each unit."""
    prices, quantities = table.beside(discount, Role.PRICE), table.beside(discount, Role.DEMAND)
    if not (prices and quantities):
        return []
    price, quantity = prices[0].numbers, quantities[0].numbers
    cuts = {r: abs(n) for r, n in discount.numbers.items() if n and r in price and r in quantity}

    def fits(total: float, row: int) -> bool:
        gross, cut = quantity[row] * price[row], cuts[row]
        in_money = near(total, gross - cut) or near(total, gross - cut * quantity[row])
        return in_money and not near(total, gross * (1 - cut / 100))

    return [
        column
        for column in table.columns
        if column.vendor == discount.vendor
        and column.said.role in (Role.EXTENSION, Role.AMOUNT)
        and 2 * sum(fits(column.numbers.get(row, 0), row) for row in cuts) > len(cuts)
    ]


def place_charges(table: TableDraft) -> None:
    """Settles whether a charge is paid for each unit, once for each item, or once for the order."""
    vendor, rows = table.vendor_column, table.priced_rows
    for charge in table.having(Role.FIXED_COST):
        is_set_up = Role.ONE_TIME in terms_of(charge.label)
        if is_set_up and differs_within(charge, [vendor] if vendor else [], rows):
            charge.assign(Role.ONE_TIME, Because.CELLS)
    for freight in (c for c in table.having(Role.TRANSPORT) if not _is_per_unit(c)):
        is_constant = follows(freight, vendor) if vendor else len(freight.distinct) == 1
        is_repeated = len(freight.numbers) > len(vendor.distinct if vendor else freight.distinct)
        can_be_waived = bool(table.beside(freight, Role.FREE_FROM))
        per_order = is_constant and (can_be_waived or (_is_dearer(freight, table) and is_repeated))
        if per_order and not table.beside(freight, Role.FIXED_COST):
            freight.assign(Role.FIXED_COST, Because.SAME_FOR_VENDOR)


def doubt_freight(table: TableDraft) -> None:
    """Freight that is dearer than the goods is more likely for the whole line."""
    for freight in table.having(Role.TRANSPORT):
        if _is_dearer(freight, table) and not _is_per_unit(freight):
            table.doubts.append(
                f"Is “{freight.label}” paid for each unit? It is more than the price."
            )


def _is_per_unit(charge: ColumnProfile) -> bool:
    return bool(charge.said.ideas & {"per", "each", "unit"}) or "/" in charge.label


def _is_dearer(charge: ColumnProfile, table: TableDraft) -> bool:
    prices = next((column.numbers for column in table.beside(charge, Role.PRICE)), {})
    rows = [row for row, amount in charge.numbers.items() if amount and row in prices]
    return 2 * sum(charge.numbers[row] > prices[row] for row in rows) > len(rows)
