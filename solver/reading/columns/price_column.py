"""Of several columns that could be the price or the quantity, the one that is."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from solver.reading.columns.arithmetic import near
from solver.reading.columns.comparing import alike, is_sum_of
from solver.reading.columns.draft import Columns, TableDraft, having, leave_out, quoted
from solver.reading.columns.offers import names_its_unit
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.charges import is_discount
from solver.reading.wording.roles import Because, Role


class _PriceRank(NamedTuple):
    """What speaks for a column, the weightiest first."""

    is_filled: bool
    is_not_taxed: bool
    is_proved_by_total: bool
    says_net: bool
    is_later: bool
    names_its_unit: bool
    is_plain: bool

    @property
    def evidence(self) -> tuple[bool, bool, bool]:
        """The part that does not rest on nuances of wording."""
        return self.is_filled, self.is_not_taxed, self.is_proved_by_total


def choose_price(table: TableDraft, block: Columns) -> None:
    """Keeps one price and one line total among a vendor's columns, or among all of a list's."""

    def rank(column: ColumnProfile) -> _PriceRank:
        # A price list may give both the pack's price and the one per kg, which needs no pack.
        return _price_rank(column, prefer_per_unit=not table.having(Role.DEMAND))

    prices = sorted(having(block, Role.PRICE), key=rank, reverse=True)
    if not prices:
        _choose_amount(table, block)
        return
    tied = [c for c in prices if rank(c) == rank(prices[0]) and c.numbers != prices[0].numbers]
    best = _likeliest([prices[0], *tied])
    best = _with_all_in(best, prices, block, table)
    others = [column for column in prices if column is not best]
    leave_out(others, Because.SECOND)
    for discount in having(block, Role.DISCOUNT):
        if any(_is_discounted(best, listed, discount) for listed in others):
            leave_out([discount], Because.ALREADY_IN_PRICE)
    _choose_total(table, block, best)
    _doubt_price(
        table, best, [c for c in others if _is_serious_rival(c, rank(c), best, rank(best))]
    )


def _likeliest(tied: Columns) -> ColumnProfile:
    """Of equally good headings, the one that says "offered", or the price without a tax."""
    first = tied[0]
    offered = [column for column in tied if column.said.ideas >= {"offer", "price"}]
    untaxed = [column for column in tied if not column.year and _is_taxed_copy(first, column)]
    return (offered or untaxed or tied)[0]


def _with_all_in(
    best: ColumnProfile, prices: Columns, block: Columns, table: TableDraft
) -> ColumnProfile:
    """The likeliest price plus an unknown column, such as a margin, may give what is paid."""
    spare = [c for c in block if c.role == Role.UNKNOWN or _is_part(c, best)]
    parts = [column for column in spare if not is_discount(column.label)]
    for whole, part in product(prices if not best.extension else (), parts):
        is_sum = any(part.numbers.values()) and is_sum_of(whole, [best, part])
        if is_sum and "with" not in whole.said.ideas and not _is_taxed_copy(whole, best):
            leave_out([part], Because.ALREADY_IN_PRICE)
            table.doubts.append(f"Is “{whole.label}” the price, with “{part.label}” in it?")
            return whole
    return best


def _is_part(column: ColumnProfile, best: ColumnProfile) -> bool:
    """A lesser price under a word of its own, or what was taken for the gap between two prices."""
    is_less = all(n < best.numbers.get(row, 0) for row, n in column.numbers.items())
    return column.said.role == Role.PRICE and bool(column.said.unknown) and is_less


def _is_taxed_copy(gross: ColumnProfile, net: ColumnProfile) -> bool:
    ratios = [gross.numbers.get(row, 0) / price for row, price in net.numbers.items() if price]
    return bool(ratios) and 1 < min(ratios) <= max(ratios) < min(1.3, min(ratios) + 0.01)


def _is_serious_rival(
    column: ColumnProfile, its: _PriceRank, best: ColumnProfile, ours: _PriceRank
) -> bool:
    """Whether too little speaks against a column to leave it out in silence."""
    if column.numbers == best.numbers or its.evidence != ours.evidence:
        return False
    # A "final" price may be so only in having tax or freight in it.
    if its == ours or ours.is_later:
        return True
    if column.extension and its.says_net == ours.says_net and column.label.startswith(best.label):
        return True  # Likely the next vendor's, under a name that is all words of headings.
    is_lower = all(price <= best.numbers.get(row, 0) for row, price in column.numbers.items())
    only_less_plain = its._replace(is_plain=True) == ours and bool(column.said.unknown)
    return only_less_plain and is_lower and alike(column, best, within=1.5)


def _doubt_price(table: TableDraft, best: ColumnProfile, rivals: Columns) -> None:
    if not rivals:
        return
    if all(column.year for column in (best, *rivals)):
        table.assumptions.append(f"the prices are those under “{best.label}”")
    elif rivals[0].label == best.label:
        table.doubts.append(f"several columns are headed “{best.label}”. Whose are they?")
    else:
        table.doubts.append(
            f"more than one heading means “Price”. Is it {quoted([best, *rivals])}?"
        )


def _price_rank(column: ColumnProfile, prefer_per_unit: bool = False) -> _PriceRank:
    ideas = column.said.ideas
    return _PriceRank(
        is_filled=bool(column.numbers),
        is_not_taxed="with" not in ideas or "transport" in ideas,
        is_proved_by_total=bool(column.extension),
        says_net="without" in ideas,
        is_later="later" in ideas,
        names_its_unit=prefer_per_unit and names_its_unit(column),
        is_plain=column.said.is_exact and not ideas & {"item", "kind"},
    )


def _is_discounted(net: ColumnProfile, listed: ColumnProfile, discount: ColumnProfile) -> bool:
    rows = [row for row, cut in discount.numbers.items() if cut and row in listed.numbers]
    return bool(rows) and all(net.numbers.get(row, 0) < listed.numbers[row] for row in rows)


def _choose_total(table: TableDraft, block: Columns, price: ColumnProfile) -> None:
    totals = [price.extension] if price.extension else _stated_totals(block, price)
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


def _stated_totals(block: Columns, price: ColumnProfile) -> Columns:
    """The columns of line totals that arithmetic within a row has not confirmed."""
    quantities = having(block, Role.DEMAND)
    amounts = having(block, Role.AMOUNT)
    unconfirmed = [c for c in amounts if quantities and c.said.is_exact and c.index > price.index]
    return [c for c in amounts if any(_is_by_quantity_above(c, price, q) for q in quantities)] or [
        column
        for column in having(block, Role.EXTENSION) or unconfirmed
        if not column.said.ideas & {"with", "vendor", "contract", "estimate", "date"}
        and not _repeats_a_grand_total(column)
    ]


def _is_by_quantity_above(
    amount: ColumnProfile, price: ColumnProfile, quantity: ColumnProfile
) -> bool:
    """Whether the amounts are line totals for a quantity that stands once, above an item's bids."""
    if quantity.numbers and not quantity.numbers.keys() & amount.numbers.keys():
        return True
    fits, current = [], 0.0
    for row in sorted({*quantity.numbers, *amount.numbers}):
        current = quantity.numbers.get(row, current)
        if row not in quantity.numbers and row in price.numbers:
            fits.append(near(amount.numbers[row], current * price.numbers[row]))
    return sum(fits) > 0.7 * len(fits)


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
