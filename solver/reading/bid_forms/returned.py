"""A returned form needs no detection: its plan is known, and what was changed in it is said."""

from dataclasses import replace

from solver.reading.bid_forms import layout
from solver.reading.cells.sheet import Broken, Cell, Sheet, as_text
from solver.reading.plan import ColumnPlan, Skip, TablePlan
from solver.reading.wording.figures import is_blank, rough
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.units import how_many
from solver.text.names import folded

_VALIDITY = "Valid until"
_AS_READ = [*layout.HEADINGS, _VALIDITY]
"""The form's one date of validity is given a column, as it holds for each bid."""


def as_it_was_sent(sheets: list[Sheet]) -> tuple[list[Sheet], list[str]]:
    """A file's sheets, with a form's items and quantities put back, and a note on each change."""
    record = next((sheet for sheet in sheets if sheet.cell(0, 0) == layout.RECORD_MARK), None)
    if record is None:
        return sheets, []
    kept, notes = [], list[str]()
    for sheet in (sheet for sheet in sheets if sheet is not record):
        heading = _row_with(sheet, layout.HEADINGS)
        kept.append(sheet if heading is None else _restored(sheet, heading, record, notes))
    return kept, notes


def _row_with(sheet: Sheet, headings: list[str]) -> int | None:
    return next((row for row, cells in enumerate(sheet.rows[:40]) if cells == headings), None)


def _restored(sheet: Sheet, heading: int, record: Sheet, notes: list[str]) -> Sheet:
    """Every cell keeps its address, so that a fault names the right one."""
    sent = {folded(as_text(cells[0])): [*cells, None] for cells in record.rows[1:] if cells}
    head = [_of_the_bid(cells) for cells in sheet.rows[:heading]]
    validity = next(
        (c[1] for c in sheet.rows[:heading] if c[:1] == [layout.VALIDITY] and c[1:]), None
    )
    rows: list[list[Cell]] = [*head, [*_AS_READ]]
    for row, given in enumerate(sheet.rows[heading + 1 :], heading + 1):
        cells = [*given, *[None] * len(layout.COLUMNS)][: len(layout.COLUMNS)]
        place = f"{sheet.file}, row {row + 1}"
        need = sent.pop(folded(as_text(cells[layout.ITEM])), None)
        if need is None:
            if given:
                notes.append(f"{place} was added by the vendor, and is left out: {_words(given)}.")
            rows.append([])
            continue
        name, quantity, unit = need[:3]
        theirs = [cells[layout.QUANTITY], cells[layout.UNIT]]
        if rough(theirs[0]) != quantity or as_text(theirs[1]) != as_text(unit):
            notes.append(
                f"{place}: the vendor changed the quantity of “{as_text(name)}” from "
                f"{_words([quantity, unit], ' ')} to {_words(theirs, ' ')}. Yours is kept."
            )
        if beside := given[len(layout.COLUMNS) :]:
            notes.append(f"{place}: the vendor wrote {_words(beside)} beside the form.")
        cells[layout.ITEM], cells[layout.QUANTITY] = name, quantity
        cells[layout.PRICE] = _price_per(as_text(unit), cells)
        cells[layout.UNIT] = unit
        rows.append([*cells, None if is_blank(cells[layout.PRICE]) else validity])
    if sent:
        missing = _words([need[0] for need in sent.values()], ", ")
        notes.append(f"{sheet.file}: the vendor removed the rows of {missing}.")
    return replace(sheet, name=sheet.file, rows=rows, merges=[])


def _price_per(unit: str, cells: list[Cell]) -> Cell:
    """The row's price for the unit that was asked for, also if the vendor wrote another."""
    price, theirs = cells[layout.PRICE], as_text(cells[layout.UNIT])
    if is_blank(price) or not (unit and theirs) or folded(theirs) == folded(unit):
        return price
    if isinstance(price, float) and (count := how_many(theirs, unit)):
        return price * count
    return Broken(f"is a price per “{theirs}”, but the form asked for one per “{unit}”")


def _of_the_bid(cells: list[Cell]) -> list[Cell]:
    """What bears on the bid, of a row above the table. Conditions are read as sentences."""
    if len(cells) > 1 and cells[0] == layout.CONDITIONS:
        return [None, *cells[1:]]
    return cells if len(cells) > 1 and cells[0] in (layout.VENDOR, layout.CURRENCY) else []


def _words(cells: list[Cell], between: str = " · ") -> str:
    return f"“{between.join(filter(None, map(as_text, cells)))[:200]}”"


def plan_of_form(sheet: Sheet) -> TablePlan | None:
    """None for a sheet that is no returned form."""
    heading = _row_with(sheet, _AS_READ)
    if heading is None:
        return None
    roles = [*(column.role for column in layout.COLUMNS), Role.VALID_UNTIL]
    columns = {
        index: ColumnPlan(role=role, name=name, because=Because.BUYER)
        for index, (role, name) in enumerate(zip(roles, _AS_READ, strict=True))
        if index <= layout.PRICE
        or any(cells[index:][:1] not in ([], [None]) for cells in sheet.rows[heading + 1 :])
    }
    named = next((row for row in range(heading) if sheet.cell(row, 0) == layout.VENDOR), None)
    plan = TablePlan(
        sheet=0,
        kind="bids",
        heading=heading,
        first=heading + 1,
        last=len(sheet.rows) - 1,
        signature=list(map(folded, _AS_READ)),
        columns=columns,
        vendor_from="file" if named is None else "cell",
        vendor_cell=None if named is None else (named, 1),
    )
    if all(is_blank(sheet.cell(row, layout.PRICE)) for row in range(plan.first, plan.last + 1)):
        plan.leave_out(Skip.BLANK_FORM)
    return plan
