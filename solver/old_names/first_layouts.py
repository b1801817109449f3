"""The first release's way to say how a sheet is read, as a thin cover over plans.

A `Layout` describes one table that fills its sheet. New code uses `detect` and `apply`.
"""

from collections.abc import Collection
from typing import Any, Literal, NamedTuple

from solver.errors import Fault, InputError
from solver.files.tables import Tables
from solver.problem.fields import Data
from solver.reading import plan as plans
from solver.reading.applying import Application
from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.detection import corrections
from solver.reading.detection.proposal import detect
from solver.reading.own_workbook import is_workbook, read_workbook
from solver.reading.plan import ColumnPlan, Plan, TablePlan
from solver.reading.tender.traced import Reading
from solver.reading.wording.figures import is_number
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role

Kind = Literal["bids", "needs", "grid", "scorecard", "skip"]
_OF_GRID = ("vendor", "capacity", "fixed_cost", "ignore")
KINDS = dict[str, str](plans.KINDS.items(), grid="A price grid of vendors by items")
ROLES = dict[str, dict[Any, str]](
    plans.ROLES.items(),
    grid={"value": "An item's prices"}
    | {role: plans.ROLES["bids"][Role(role)] for role in _OF_GRID},
)
LISTS = ("bids", "needs")


class Layout(Data):
    """How to read a sheet. With vendors in columns, rows and columns here are swapped."""

    kind: Kind
    vendors_in_columns: bool = False
    header: int = 0
    roles: dict[int, str] = {}

    def lines(self, view: Sheet) -> list[int]:
        """Titles stand above a table, but vendors' columns may stand left of the names."""
        first = 0 if self.vendors_in_columns and self.kind not in LISTS else self.header
        return [row for row in range(first, len(view.rows)) if row != self.header]

    def view(self, sheet: Sheet) -> Sheet:
        return sheet.turned() if self.vendors_in_columns else sheet


def detect_layouts(sheets: list[Sheet], vendors: Collection[str] = ()) -> list[Layout]:
    return [_layout(sheets[tables[0].sheet], tables) for tables in _detected(sheets, vendors)]


def lay_out(
    sheet: Sheet, kind: Kind, vendors_in_columns: bool, header: int | None = None
) -> Layout:
    """The likeliest heading row and column roles, given what the sheet holds."""
    if kind == "skip":
        return Layout(kind=kind)
    view = sheet.turned() if vendors_in_columns else sheet
    plan = Plan(tables=[TablePlan(sheet=0, kind="scorecard" if kind == "grid" else kind)])
    upright = Sheet(view.name, view.rows)
    try:
        corrections.set_range([upright], plan, 0, header or 0, 0, len(view.rows), view.width)
    except InputError:
        return Layout(kind=kind, vendors_in_columns=vendors_in_columns, header=header or 0)
    [table] = plan.tables
    roles = {c: p.role if p.role in ROLES[kind] else "ignore" for c, p in table.columns.items()}
    if kind == "grid":
        roles |= dict.fromkeys(table.having("total"), "value")
    header = table.heading if header is None else header
    return Layout(kind=kind, vendors_in_columns=vendors_in_columns, header=header, roles=roles)


def interpret(sheets: list[Sheet], layouts: list[Layout], reading: Reading) -> None:
    """A layout that is as detected keeps all that detection found. A question is a fault."""
    vendors = [str(row.get("name")) for row in reading.tables.rows["vendors"]]
    plan = Plan()
    for index, (tables, layout) in enumerate(zip(_detected(sheets, vendors), layouts, strict=True)):
        unchanged = layout == _layout(sheets[index], tables)
        plan.tables += tables if unchanged else [_table(index, sheets[index], layout)]
    question = Application(sheets, plan, reading).run().question
    if question and question.kind != "decimal_mark":
        reading.faults.append(Fault("", question.text))


class Table(NamedTuple):
    sheet: Sheet
    """As the layout views it."""
    layout: Layout
    reading: Reading


def read_bids(table: Table) -> None:
    layout = table.layout.model_copy(update={"vendors_in_columns": False})
    interpret([table.sheet], [layout], table.reading)


def _detected(sheets: list[Sheet], vendors: Collection[str]) -> list[list[TablePlan]]:
    base = Tables()
    base.rows["vendors"] = [{"name": name} for name in vendors]
    base.rows["bids"] = [{"vendor": name} for name in vendors]
    tables = detect(sheets, base).tables
    found = [[table for table in tables if table.sheet == n] for n in range(len(sheets))]
    return [of_sheet or [TablePlan(sheet=n)] for n, of_sheet in enumerate(found)]


def _layout(sheet: Sheet, tables: list[TablePlan]) -> Layout:
    table = next((table for table in tables if table.kind != "skip"), None)
    if table is None:
        return Layout(kind="skip")
    names = table.having("item", "code")
    if names and any(column.vendor for column in table.columns.values()):
        view, rows = table.view(sheet), range(table.first, table.last + 1)
        roles = {row: "value" for row in rows if as_text(view.cell(row, names[0]))}
        roles[table.heading] = "vendor"
        return Layout(
            kind="grid", vendors_in_columns=not table.turned, header=names[0], roles=roles
        )
    roles = {index: column.role for index, column in table.columns.items()}
    return Layout(
        kind=table.kind, vendors_in_columns=table.turned, header=table.heading, roles=roles
    )


def _table(index: int, sheet: Sheet, layout: Layout) -> TablePlan:
    view = layout.view(sheet)
    lines = layout.lines(view)
    if layout.kind == "grid":
        return _grid(index, view, layout)
    return TablePlan(
        sheet=index,
        kind=layout.kind,
        turned=layout.vendors_in_columns,
        top=layout.header,
        heading=layout.header,
        first=min(lines, default=layout.header + 1),
        last=max(lines, default=0),
        columns={
            column: ColumnPlan(role=role, name=as_text(view.cell(layout.header, column)))
            for column, role in layout.roles.items()
        },
        corrected=True,
    )


def _grid(index: int, view: Sheet, layout: Layout) -> TablePlan:
    """A layout gives a grid's items their roles, and a plan gives its vendors theirs."""
    names = next((column for column, role in layout.roles.items() if role == "vendor"), 0)
    read = {column for column, role in layout.roles.items() if role != "ignore"} - {names}
    columns = {layout.header: ColumnPlan(role="item")}
    for row in layout.lines(view):
        if name := as_text(view.cell(row, names)):
            said = meaning(name)
            if said.is_exact and len(name) > 1 and said.role != "vendor":
                role = said.role if said.role in ("demand", "unit", "baseline") else "ignore"
                columns[row] = ColumnPlan(role=role, name=name)
            elif any(is_number(view.cell(row, column)) for column in read):
                columns[row] = ColumnPlan(role="price", vendor=name, name=name)
    return TablePlan(
        sheet=index,
        kind="bids",
        turned=not layout.vendors_in_columns,
        heading=names,
        first=0,
        last=view.width - 1,
        columns=columns,
        left_out=sorted(set(range(view.width)) - read),
        corrected=True,
    )


def read_tables(
    sheets: list[Sheet], layouts: list[Layout], base: Tables, decimal_mark: str | None
) -> Reading:
    """Add what the sheets hold to `base`. Parley's own workbook replaces it instead."""
    reading = Reading(base, decimal_mark)
    if is_workbook(sheets):
        read_workbook(sheets, reading)
    else:
        interpret(sheets, layouts, reading)
    return reading
