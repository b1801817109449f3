"""Tables that give their figures by period: across the columns, or in a Period column.

Detection knows nothing of periods. It is shown the sheets with each run of periods as one plainly
headed column, and without their Period columns. The plan then gets those columns back.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, takewhile

from solver.reading.cells.sheet import Cell, Sheet, as_text
from solver.reading.plan import ColumnPlan, Plan, TablePlan
from solver.reading.tables.edges import title_role
from solver.reading.tables.regions import Region, find_regions, is_words
from solver.reading.wording.figures import currency_in, is_number, rough
from solver.reading.wording.headings import is_company, is_total, meaning
from solver.reading.wording.periods import Period, heads_periods, period_in, period_of
from solver.reading.wording.roles import NAMING, Because, Role
from solver.text.names import folded

_HEADINGS = {Role.DEMAND: "Quantity", Role.PRICE: "Unit price", Role.CAPACITY: "Capacity"}
_SAID = {Role.DEMAND: "the demand", Role.PRICE: "the prices"}
_ROWS_SEARCHED = 100


@dataclass
class Run:
    """Columns of one meaning, each for another period."""

    columns: list[int]
    kind: str
    role: Role = Role.UNKNOWN
    is_guessed: bool = False


@dataclass
class PeriodTable:
    sheet: int
    region: Region
    row: int
    """The row of the headings that name periods."""
    runs: list[Run] = field(default_factory=list)
    period_column: int | None = None

    @cached_property
    def headings(self) -> list[str]:
        """A period that stands over several columns, such as Qty and Price, is joined to each."""
        view = self.region.view
        texts = [as_text(cell) for cell in view.rows[self.row]] if view.rows else []
        below = view.rows[self.row + 1] if self.row + 1 < self.region.first else []
        texts += [""] * (len(below) - len(texts))
        period = ""
        for column, part in enumerate(map(as_text, below)):
            period = texts[column] or period
            if period_in(period) and meaning(part).role in _HEADINGS:
                texts[column] = f"{part} {period}"
        return texts

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""

    def above(self, column: int) -> str:
        is_inside = self.row > self.region.top
        return as_text(self.region.view.cell(self.row - 1, column)) if is_inside else ""

    def has(self, role: Role) -> bool:
        """Whether a column other than the periods' has a heading of this role."""
        rows = self.region.view.rows[self.region.heading : self.region.first]
        texts = (as_text(cell) for cells in rows for cell in cells)
        return any(meaning(text).role == role and not period_in(text) for text in texts)

    def is_sum(self, column: int, kind: str) -> bool:
        """Whether a column adds up periods of this kind, as Total does, or Q1 among months."""
        named = period_in(self.heading(column))
        is_quarter = named and named.period.kind == "quarter" and kind == "calendar month"
        is_quarter = is_quarter and not any(column in run.columns for run in self.runs)
        return bool(is_quarter) or is_total(self.heading(column))

    def sums_of(self, run: Run) -> list[int]:
        """The columns of sums within a run, and right after it."""
        after = takewhile(lambda column: self.is_sum(column, run.kind), count(run.columns[-1] + 1))
        within = range(run.columns[0], run.columns[-1])
        return [*(c for c in within if self.is_sum(c, run.kind)), *after]


def find_period_tables(sheets: list[Sheet], has_periods: bool) -> list[PeriodTable]:
    """Nothing, unless some table gives demand by period or the tender has periods already."""
    tables = [
        table
        for index, sheet in enumerate(sheets)
        if mentions_periods(sheet)
        for region in find_regions(sheet)
        if (table := _period_table(index, region))
    ]
    unstated = [(table, run) for table in tables for run in table.runs if not run.role]
    likely = [run for table, run in unstated if _may_be_demand(table, run)]
    has_demand = has_periods or any(map(_gives_demand, tables))
    for _, run in unstated:
        # Several such runs are more likely the quotes of several vendors.
        is_demand = not has_demand and len(likely) == 1 and run is likely[0]
        run.role, run.is_guessed = Role.DEMAND if is_demand else Role.PRICE, True
    return tables if has_periods or any(map(_gives_demand, tables)) else []


def _may_be_demand(table: PeriodTable, run: Run) -> bool:
    is_money = any(currency_in(table.region.view.cell(table.row + 1, c)) for c in run.columns)
    return not (is_money or table.has(Role.VENDOR) or table.has(Role.DEMAND))


def mentions_periods(sheet: Sheet) -> bool:
    """A quick look, so that other sheets are not searched twice."""
    rows = [] if sheet.hidden else sheet.rows[:_ROWS_SEARCHED]
    texts = {as_text(c) for cells in rows for c in cells if c and not isinstance(c, float)}
    return any(map(heads_periods, texts)) or sum(bool(period_in(text)) for text in texts) > 1


def _gives_demand(table: PeriodTable) -> bool:
    if table.period_column is not None:
        return table.has(Role.DEMAND)
    return any(run.role == Role.DEMAND for run in table.runs)


def _period_table(sheet: int, region: Region) -> PeriodTable | None:
    for row in reversed(range(region.top, max(region.first, region.heading + 1))):
        table = PeriodTable(sheet, region, row)
        for column, heading in enumerate(table.headings):
            if heads_periods(heading) and _holds_periods(region, column):
                table.period_column = column
                return table
        runs = _runs(table)
        table.runs = [run for run in runs if run.role in (*_HEADINGS, Role.UNKNOWN)]
        if table.runs:
            return table
    return None


def _holds_periods(region: Region, column: int) -> bool:
    texts = [text for row in region.rows if (text := as_text(region.view.cell(row, column)))]
    periods = [period for text in texts if (period := period_of(text))]
    return len(set(periods)) > 1 and 2 * len(periods) > len(texts)


def _runs(table: PeriodTable) -> list[Run]:
    """Columns whose headings differ only in the period, as in "Qty Q1" and "Qty Q2".

    Bare periods must be neighbours, but for sums. A period that comes again starts a new run, and
    so do new words above the headings, which may be another vendor's name.
    """
    runs: list[dict[Period, int]] = []
    open_runs: dict[tuple[str, str], dict[Period, int]] = {}
    over = ""
    for column, named in enumerate(map(period_in, table.headings)):
        above = table.above(column)
        if is_words(above) and above != over and not period_in(above):
            open_runs, over = {}, above
        if named is None:
            continue
        likeness = (named.period.kind, named.rest)
        run = open_runs.get(likeness)
        between = range(max(run.values()) + 1 if run else column, column)
        is_next = named.rest or all(table.is_sum(other, named.period.kind) for other in between)
        if not run or named.period in run or not is_next:
            run = open_runs[likeness] = {}
            runs.append(run)
        run[named.period] = column
    return [
        Run(list(run.values()), min(run).kind, _stated_role(table, list(run.values())))
        for run in runs
        if len(run) > 1
    ]


def _stated_role(table: PeriodTable, columns: list[int]) -> Role:
    """What the headings themselves, the cell above them or the table's title say they hold."""
    region, named = table.region, period_in(table.heading(columns[0]))
    if named and named.rest:
        said = meaning(named.rest)
        if said.role:
            return said.role
        if said.unknown and any(len(word) > 3 for word in said.unknown):
            return Role.IGNORE  # Perhaps a name, like "May Trading", and not a unit or a currency.
    above = table.above(columns[0])
    if meaning(above).role in _HEADINGS:
        return meaning(above).role
    titled = title_role(region).role
    if is_company(above):
        return Role.PRICE
    if titled == Role.PRICE and table.has(Role.PRICE):
        return Role.UNKNOWN
    if titled == Role.DEMAND and table.has(Role.VENDOR):
        return Role.UNKNOWN
    return titled


def without_periods(sheets: list[Sheet], tables: list[PeriodTable]) -> list[Sheet]:
    """Copies of the sheets for detection to see. Every cell keeps its place."""
    plain = list(sheets)
    for index in {table.sheet for table in tables}:
        width = sheets[index].width
        rows = [[*cells, *[None] * (width - len(cells))] for cells in sheets[index].rows]
        plain[index] = replace(sheets[index], rows=rows)
    for table in tables:
        rows = plain[table.sheet].rows[table.row : table.region.last + 1]
        hidden = [table.period_column]
        for run in table.runs:
            for row, cells in enumerate(rows, table.row):
                figures = [cells[column] for column in run.columns]
                is_heading = row < table.region.first
                cells[run.columns[0]] = None if is_heading else _stand_in(figures, run.role)
            rows[0][run.columns[0]] = _HEADINGS[run.role]
            hidden += [*run.columns[1:], *table.sums_of(run)]
        for cells in rows:
            for column in hidden:
                if column is not None:
                    cells[column] = None
    return plain


def _stand_in(cells: list[Cell], role: Role) -> Cell:
    figures = [cell for cell in cells if is_number(cell)]
    if figures and role != Role.PRICE:
        return float(sum(rough(cell) or 0 for cell in figures))
    return figures[0] if figures else cells[0]


def restore_periods(plan: Plan, tables: list[PeriodTable]) -> bool:
    """Give the plan the columns that detection did not see. False if it has no place for any."""
    restored = False
    for found in tables:
        for table in plan.tables:
            is_there = table.sheet == found.sheet and table.top <= found.row <= table.last
            if is_there and not table.turned and table.kind != "skip":
                headings = found.region.view.rows[table.heading]
                table.signature = [folded(as_text(cell))[:100] for cell in headings]
                table.first = max(table.first, found.region.first)
                restored |= _restore_period_column(table, found)
                for run in found.runs:
                    restored |= _restore_run(table, found, run)
    return restored


def _restore_run(table: TablePlan, found: PeriodTable, run: Run) -> bool:
    first = table.columns.get(run.columns[0], ColumnPlan())
    because = Because.BEST_GUESS if run.is_guessed else Because.BY_PERIOD
    for column in run.columns:
        table.columns[column] = ColumnPlan(
            role=first.role if first.role == run.role else Role.IGNORE,
            vendor=first.vendor,
            name=found.heading(column),
            because=because,
        )
    for total in found.sums_of(run):
        table.columns[total] = ColumnPlan(name=found.heading(total), because=Because.WORKED_OUT)
    if run.is_guessed and first.role == run.role:
        span = f"“{found.heading(run.columns[0])}” to “{found.heading(run.columns[-1])}”"
        doubt = f"Are the figures under {span} {_SAID[run.role]} in each period?"
        table.doubt = " ".join(dict.fromkeys(filter(None, (table.doubt, doubt))))
    return first.role == run.role


def _restore_period_column(table: TablePlan, found: PeriodTable) -> bool:
    column, view = found.period_column, found.region.view
    if column is None or table.kind not in ("bids", "needs"):
        return False
    table.columns[column] = ColumnPlan(
        role=Role.PERIOD, name=found.heading(column), because=Because.HEADING
    )
    periods: dict[tuple[str, ...], set[Cell]] = {}
    demands: dict[tuple[str, ...], set[Cell]] = {}
    item: tuple[str, ...] = ()
    for row in (row for row in found.region.rows if view.cell(row, column)):
        names = tuple(as_text(view.cell(row, naming)) for naming in table.having(*NAMING))
        item = names if any(names) else item
        periods.setdefault(item, set()).add(view.cell(row, column))
        demands.setdefault(item, set()).update(view.cell(row, c) for c in table.having(Role.DEMAND))
    if all(len(own) == 1 for own in demands.values()) and not table.doubt:
        table.doubt = (
            f"No item's quantity varies with “{found.heading(column)}”. "
            "Is each quantity needed anew in each period that it is listed for?"
        )
    return any(len(own) > 1 for own in periods.values())
