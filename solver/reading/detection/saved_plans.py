"""Carrying a corrected table's plan to others with the same headings, now or in later files."""

from hashlib import sha256

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.plan import ColumnPlan, Plan, Skip, TablePlan
from solver.reading.wording.roles import Role
from solver.text.names import folded

_MOST_REMEMBERED = 200
_SEARCHED = 200


def source_of(sheet: Sheet) -> str:
    return sheet.name if sheet.file in ("", sheet.name) else f"{sheet.file}, {sheet.name}"


def digest_of(sheet: Sheet) -> str:
    """What is struck out counts, as it did in the readings that earlier releases saved."""
    rows = sheet.rows
    if struck := {at: cell for at, cell in sheet.struck.items() if not sheet.is_struck(*at)}:
        rows = [[struck.get((r, c), x) for c, x in enumerate(row)] for r, row in enumerate(rows)]
    return sha256(repr((source_of(sheet), rows)).encode(errors="replace")).hexdigest()[:16]


def are_siblings(one: TablePlan, other: TablePlan) -> bool:
    return any(one.signature) and one.signature == other.signature and one.turned == other.turned


def carry(model: TablePlan, table: TablePlan, view: Sheet) -> None:
    """Give a table its model's roles. Its rows and its vendors' names stay its own."""
    shift = table.heading - model.heading
    rows = view.rows[table.top : max(table.first, table.heading + 1)]
    words = folded(" ".join(as_text(cell) for cells in rows for cell in cells))
    columns = {}
    for index, column in model.columns.items():
        own = table.columns.get(index, ColumnPlan()).vendor
        named = not column.vendor or folded(column.vendor) in words
        vendor = column.vendor if named else own or _name_over(model, table, view, column.vendor)
        columns[index] = column.model_copy(update={"vendor": vendor})
    table.read_as(model.kind)
    table.columns, table.doubt = columns, ""
    table.first, table.corrected = max(model.first + shift, 0), True
    if model.vendor_from or table.having(Role.VENDOR):
        table.vendor_from, table.vendor_cell = model.vendor_from, None
    if model.vendor_cell:
        table.vendor_cell = max(model.vendor_cell[0] + shift, 0), model.vendor_cell[1]


def _name_over(model: TablePlan, table: TablePlan, view: Sheet, vendor: str) -> str:
    block = [index for index, column in sorted(model.columns.items()) if column.vendor == vendor]
    rows = range(table.heading - 1, table.top - 1, -1)
    return next(filter(None, (as_text(view.cell(row, c)) for row in rows for c in block)), vendor)


def lay_saved(sheets: list[Sheet], plan: Plan, saved: Plan) -> None:
    """A table saved from this very sheet is taken whole, and others go by their headings."""
    digests = {table.sheet: table.digest for table in plan.tables}
    for model in saved.tables:
        for index in (index for index, digest in digests.items() if digest == model.digest):
            _put(plan, model.model_copy(update={"sheet": index}, deep=True))
    unwanted = [model for model in saved.tables if model.kind == "skip"]
    for table in (table for table in plan.tables if not table.corrected):
        if any(model.source == table.source and are_siblings(model, table) for model in unwanted):
            table.leave_out(Skip.MARKED_BEFORE)
            table.doubt = ""
    for model in reversed([t for t in saved.tables if t.kind != "skip" and any(t.signature)]):
        for index, sheet in enumerate(sheets):
            if not sheet.hidden and (sheet.can_turn or not model.turned):
                _lay_by_headings(model, plan, index, sheet)


def _heading_at(model: TablePlan, view: Sheet, row: int) -> bool:
    cells = view.rows[row] if row < len(view.rows) else []
    return len(cells) == len(model.signature) and (
        [folded(as_text(cell))[:100] for cell in cells] == model.signature
    )


def _lay_by_headings(model: TablePlan, plan: Plan, index: int, sheet: Sheet) -> None:
    view, tables = model.view(sheet), [table for table in plan.tables if table.sheet == index]
    siblings = [table for table in tables if are_siblings(table, model)]
    for table in siblings:
        # A blank form or a copy stays left out, whatever is learnt about its headings.
        if not table.corrected and table.skip in (None, Skip.NOTHING):
            carry(model, table, view)
    if siblings or any(table.corrected for table in tables):
        return
    rows = range(min(len(view.rows), _SEARCHED))
    if (row := next((r for r in rows if _heading_at(model, view, r)), None)) is not None:
        table = TablePlan(sheet=index, source=source_of(sheet), turned=model.turned, heading=row)
        table.signature, table.last = model.signature, len(view.rows) - 1
        carry(model, table, view)
        _put(plan, table)


def overlap(one: TablePlan, other: TablePlan) -> bool:
    def box(table: TablePlan) -> tuple[range, range]:
        rows = range(min(table.heading, table.first), table.last + 1)
        columns = range(min(table.columns, default=0), max(table.columns, default=10**6) + 1)
        return (columns, rows) if table.turned else (rows, columns)

    pairs = zip(box(one), box(other), strict=True)
    return one.sheet == other.sheet and all(a.start < b.stop and b.start < a.stop for a, b in pairs)


def _put(plan: Plan, table: TablePlan) -> None:
    kept = [other for other in plan.tables if not overlap(other, table)]
    plan.tables = sorted([*kept, table], key=lambda one: (one.sheet, one.heading))


def remembered(plan: Plan, earlier: Plan | None = None) -> Plan:
    """The corrections alone, after those of `earlier` that they do not replace."""
    tables = [table for table in plan.tables if table.corrected]
    kept = [
        old
        for old in (earlier.tables if earlier else [])
        if not any(are_siblings(old, new) for new in tables)
    ]
    return plan.model_copy(update={"tables": [*kept[-_MOST_REMEMBERED:], *tables]}, deep=True)
