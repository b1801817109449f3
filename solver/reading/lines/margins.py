"""What stands around a table's lines: its currency, its totals, and each vendor's terms."""

import re
from contextlib import suppress

from solver.files.tables import VALUE
from solver.reading.cells.sheet import Cell, as_text
from solver.reading.lines.line_discounts import LineDiscounts
from solver.reading.lines.quoted import QuotedPrice, QuotedTable, Stated
from solver.reading.lines.row_kinds import RowKind, is_free_from, label_of
from solver.reading.notebook import Notebook, Origin
from solver.reading.tables.letterheads import labelled, value_at
from solver.reading.wording.figures import currency_in, is_ambiguous, is_number, is_percent, rough
from solver.reading.wording.headings import is_company, is_minimum_order, meaning
from solver.reading.wording.measures import is_in_days, measure_in, without_unit
from solver.reading.wording.roles import Role

_MARGINS = (RowKind.TOTAL, RowKind.SECTION, RowKind.TERMS, RowKind.UNEXPLAINED)
_OF_VENDOR = (
    Role.FREE_FROM,
    Role.DISCOUNT_AMOUNT,
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.MIN_VALUE,
    Role.DISCOUNT,
    Role.MEASURE,
)


def currency_over(facts: QuotedTable, column: int) -> str:
    """The currency in a column's headings."""
    view, table = facts.view, facts.plan
    plan = table.columns[column]
    above = [
        view.cell(row, column) for row in range(max(table.top, table.heading - 3), table.first)
    ]
    aside = re.findall(r"\((\w{3}|\W)\)", plan.vendor)
    plain = [text for text in map(as_text, above) if text != plan.vendor and _is_about_money(text)]
    for text in (plan.name, *aside, *reversed(plain)):
        if found := currency_in(text.replace("_", " ")):
            return found
    return ""


def currency_above(facts: QuotedTable) -> str:
    """The currency that a label or a remark above the table gives."""
    view, table = facts.view, facts.plan
    for label, cell in labelled(view, table):
        if meaning(label).role == Role.CURRENCY and cell[0] < table.first:
            return currency_in(value_at(view, cell).upper()) or ""
    titles = (cell for cells in view.rows[table.top : table.heading][-20:] for cell in cells[:3])
    texts = [*map(as_text, titles), *(as_text(view.cell(*at)) for at in facts.titles_beside)]
    stated = {currency_in(text) for text in texts if _is_about_money(text)} - {None}
    return (stated.pop() or "") if len(stated) == 1 else ""


def _is_about_money(text: str) -> bool:
    said = meaning(text)
    worded = said.ideas & {"price", "currency", "amount"} or not said.unknown
    return bool(worded) and not is_company(text) and not is_number(text)


def item_above(facts: QuotedTable, notebook: Notebook) -> tuple[str, float | None]:
    """A table of quotes for one item may have "Item:" and "Quantity:" above it."""
    name, demand = "", None
    if Role.ITEM in facts.columns or Role.CODE in facts.columns:
        return name, demand
    for label, (row, column) in labelled(facts.view, facts.plan):
        said, value = meaning(label), value_at(facts.view, (row, column))
        if row < facts.plan.heading and said.is_exact and said.role == Role.ITEM:
            name = value
        elif row < facts.plan.heading and said.is_exact and said.role == Role.DEMAND:
            cell = facts.view.cell(row, column)
            cells = {row: cell if isinstance(cell, float) else without_unit(value)[0]}
            demand = notebook.numbers(facts.view, column, [row], label, cells).get(row)
    return name, demand


def read_margins(facts: QuotedTable, notebook: Notebook) -> None:
    view, table = facts.view, facts.plan
    money = {c: table.columns[c].vendor for c in table.having(Role.PRICE, Role.EXTENSION)}
    named = {line.row: line.offers[0].vendor for line in facts.lines if line.offers}
    vendor, discounts = facts.vendor, LineDiscounts(facts)
    for row, kind in facts.rows.items():
        if kind == RowKind.ENTRY:
            vendor = named.get(row, vendor)
        if kind not in _MARGINS:
            continue
        label = label_of(view, row)
        last = {owner: column for column, owner in money.items() if view.cell(row, column)}
        # In a list, each bidder's total may stand beside its name.
        beside = (as_text(view.cell(row, column)) for column in table.having(Role.VENDOR))
        whose = next((name for name in beside if name in facts.vendors), vendor)
        for owner, column in last.items():
            origin, name = (view, row, column), owner or whose
            cell = view.cell(row, column)
            amount = rough(
                cell, (notebook.mark or notebook.sheet_mark(view)) if is_ambiguous(cell) else None
            )
            is_terms = kind == RowKind.TERMS
            if is_terms and not (amount and discounts.take(name, amount, origin, notebook)):
                _add_term(facts, name, label, cell, origin, notebook)
            if amount and kind in (RowKind.TERMS, RowKind.UNEXPLAINED):
                facts.extras.append(Stated(name, amount, origin, label))
            elif amount and (kind == RowKind.TOTAL or owner or facts.vendor):
                facts.totals.append(Stated(name, amount, origin, label))
    for label, (row, column) in labelled(view, table) if facts.vendor else ():
        if meaning(label).is_exact and facts.rows.get(row) not in (RowKind.TERMS, RowKind.ENTRY):
            cell = view.cell(row, column)
            value = value_at(view, (row, column)) if isinstance(cell, str) else cell
            _add_term(facts, facts.vendor, label, value, (view, row, column), notebook)


def _add_term(
    facts: QuotedTable, vendor: str, label: str, cell: Cell, origin: Origin, notebook: Notebook
) -> None:
    role, label = meaning(label).role, label.rstrip(":： ")
    amount = measure_in(cell, label) if role == Role.MEASURE else None
    if role == Role.CURRENCY and (currency := currency_in(as_text(cell).upper())):
        for offer in (o for line in facts.lines for o in line.offers if o.vendor == vendor):
            offer.currency = currency
    if amount is None and is_number(cell):
        with suppress(StopIteration):
            heading = f"{label} %" if role in (Role.DISCOUNT, Role.TRANSPORT) else label
            found = notebook.numbers(origin[0], origin[2], [origin[1]], heading, {origin[1]: cell})
            amount = next(iter(found.values()))
    if amount is None or (not amount and role != Role.MEASURE):
        return
    is_charge = (
        role == Role.MEASURE and not meaning(label).unknown and _is_charge(facts, label, origin)
    )
    in_percent = is_percent(cell) or ("%" in label and not re.search(r"\d", label))
    if is_free_from(label):
        role = Role.FREE_FROM
    elif (role == Role.TRANSPORT or is_charge) and in_percent:
        role, amount = Role.DISCOUNT, -amount
        notebook.note_once(
            label, f"“{label}” is read as a percentage on each of the vendor's prices."
        )
    elif role == Role.DISCOUNT and in_percent:
        amount = abs(amount)
    elif role == Role.DISCOUNT:
        role, amount = Role.DISCOUNT_AMOUNT, abs(amount)
        notebook.note_once(
            label, f"“{label}” is read as a percentage off each of the vendor's prices."
        )
    elif role == Role.TRANSPORT or is_charge:
        role = Role.FIXED_COST
        notebook.note_once(label, f"“{label}” is read as a cost paid once to each vendor used.")
    if is_minimum_order(label) and facts.rows.get(origin[1]) == RowKind.TERMS:
        role = Role.MIN_VALUE
        notebook.note_once(
            label, f"“{label}” is read as the least value of a vendor's whole order."
        )
    if role in _OF_VENDOR:
        terms = {VALUE + label if role == Role.MEASURE else role: (amount, origin)}
        currency = currency_in(cell) or currency_in(label) or ""
        term = QuotedPrice(vendor, origin, currency=currency, terms=terms)
        term.unit = "days" if role == Role.MEASURE and is_in_days(cell, label) else ""
        facts.vendor_terms.append(term)


def _is_charge(facts: QuotedTable, label: str, origin: Origin) -> bool:
    """ "Delivery" under the line totals is money, where "Delivery (days)" is a time."""
    column = facts.plan.columns.get(origin[2])
    is_money = currency_in(origin[0].cell(*origin[1:])) or (
        column and column.role == Role.EXTENSION
    )
    return label.casefold() == "delivery" and bool(is_money)
