"""Gives a whole table the shape that it would have in a spreadsheet."""

import re

from solver.reading.documents.pdf.columns import counted_unit
from solver.reading.documents.pdf.printed import Printed, Row, Table
from solver.reading.documents.pdf.prose import vendor_line
from solver.reading.documents.pdf.rows import DESCRIPTION
from solver.reading.wording.figures import is_number
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role

_NEAR = 40
"""In rows above a table."""


def tidy(table: Table) -> None:
    _place_descriptions(table)
    _gather_descriptions(table.headings, table.rows)
    if (column := _part_units(table.headings, table.rows)) is not None:
        _make_room(table.names, column)
    # The reader looks for a form's vendor near its table, and cover pages may come between.
    vendor = vendor_line(table.above[:-_NEAR])
    if vendor:
        table.above.remove(vendor)
        table.above.append(vendor)


def _gather_descriptions(headings: Row, rows: list[Row]) -> None:
    """In a list of bidders by item, a description wraps onto the lines of the next bidders."""
    roles = {column: meaning(cell.text).role for column, cell in headings.items()}
    vendor = next((column for column in sorted(roles) if roles[column] == Role.VENDOR), 0)
    described = [c for c in roles if 0 < c < vendor and roles[c] in (Role.ITEM, Role.DETAIL)]
    bids = [row for row in rows if vendor in row]
    if not described or not 0 < sum(0 in row for row in bids) < 0.7 * len(bids):
        return
    first: Row | None = None
    column = max(described)
    for row in bids:
        if any(key in row for key in range(column)):
            first = row
        elif first and column in first and column in row:
            wrapped = row.pop(column)
            first[column].add(wrapped.text, wrapped.box)


def _part_units(headings: Row, rows: list[Row]) -> int | None:
    """Gives units that are printed with their quantities a column, and says after which."""
    roles = {meaning(cell.text).role: column for column, cell in headings.items()}
    column = roles.get(Role.DEMAND)
    if column is None or Role.UNIT in roles:
        return None
    for cell in (row[column] for row in rows if column in row):
        # No quantity is negative: brackets mark the one of a lump sum.
        cell.text = re.sub(r"^\(1\)(?= \D)", "1", cell.text)
    counted = [(row, counted_unit(row[column].text)) for row in rows if column in row]
    if not any(parts for _, parts in counted):
        following = [row[column + 1].text for row in rows if column + 1 in row]
        are_units = all(len(text) < 9 and not is_number(text) for text in following)
        if column + 1 not in headings and following and are_units:
            headings[column + 1] = Printed("Unit")
        return None
    for row in [headings, *rows]:
        _make_room(row, column)
    headings[column + 1] = Printed("Unit")
    for row, parts in counted:
        if parts:
            row[column].text, row[column + 1] = parts[0], Printed(parts[1], row[column].box)
    return column


def _place_descriptions(table: Table) -> None:
    """Descriptions that were printed under the numbers and codes get a column after those."""
    if not any(DESCRIPTION in row for row in table.rows):
        return
    roles = {column: meaning(cell.text).role for column, cell in table.headings.items()}
    figures = [column for column, role in roles.items() if role in (Role.DEMAND, Role.PRICE)]
    last = max(min(figures, default=1) - 1, 0)
    for row in [table.names, table.headings, *table.rows]:
        _make_room(row, last)
        if DESCRIPTION in row:
            row[last + 1] = row.pop(DESCRIPTION)
    labels = ["Line", "Code"] if last else ["Code"]
    table.headings |= dict(enumerate(map(Printed, labels))) | {last + 1: Printed("Description")}


def _make_room(row: Row, after: int) -> None:
    for column in sorted((column for column in row if column > after), reverse=True):
        row[column + 1] = row.pop(column)
