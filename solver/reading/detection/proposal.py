"""Proposes a plan for some sheets. Tables with clear headings are read first, and the vendors and
items that they show help to recognise the others."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

from solver.files.tables import Tables
from solver.problem.caching import collector_paused
from solver.reading.bid_forms.returned import plan_of_form
from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.detection.copies import mark_repeats
from solver.reading.detection.form_vendors import is_priced, name_forms
from solver.reading.detection.mark_sheets import as_marks, tables_of_marks
from solver.reading.detection.period_columns import (
    find_period_tables,
    mentions_periods,
    restore_periods,
    without_periods,
)
from solver.reading.detection.period_rows import turned_by_period
from solver.reading.detection.saved_plans import digest_of, lay_saved, source_of
from solver.reading.detection.second_look import find_buyers_prices, guess_demand
from solver.reading.detection.stock_columns import find_stock_tables, restore_stock, without_stock
from solver.reading.detection.table_kinds import as_form, as_grid, as_prices, skipped
from solver.reading.detection.turned_tables import as_turned_prices
from solver.reading.detection.unheaded_tables import (
    as_guessed_form,
    as_list_without_price,
    as_lump_sums,
    as_matrix,
)
from solver.reading.own_workbook import is_workbook
from solver.reading.plan import Plan, Skip, TablePlan
from solver.reading.tables.context import Context
from solver.reading.tables.edges import title_role
from solver.reading.tables.letterheads import find_vendor_cell, is_form
from solver.reading.tables.regions import Region, find_regions
from solver.reading.wording.headings import is_company, meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import is_name
from solver.text.names import folded, vendor_key


@dataclass(eq=False)
class _Candidate:
    """A region of a sheet, with its plan once it has been recognised."""

    sheet: int
    region: Region
    plan: TablePlan | None = None

    @cached_property
    def firms(self) -> set[str]:
        """The companies that are named above it."""
        return set(filter(is_company, self.region.titles))


@collector_paused()
def detect(sheets: list[Sheet], base: Tables | None = None, saved: Plan | None = None) -> Plan:
    """`base` is the tender that the sheets add to, and `saved` holds earlier corrections."""
    plan = saved.model_copy(update={"tables": []}, deep=True) if saved else Plan()
    if is_workbook(sheets):
        return plan
    if not _propose_by_period(sheets, base, plan):
        plan.tables = []
        _propose(sheets, base, plan)
    digests = list(map(digest_of, sheets))
    for table in plan.tables:
        table.digest = digests[table.sheet]
    mark_repeats(sheets, plan)
    if saved:
        lay_saved(sheets, plan, saved)
    return plan


def _propose_by_period(sheets: list[Sheet], base: Tables | None, plan: Plan) -> bool:
    """False if the sheets turn out to give nothing by period, and no stock for such a tender."""
    has_periods = bool(base and base.periods)
    turned = {
        index: view
        for index, sheet in enumerate(sheets)
        if mentions_periods(sheet) and (view := turned_by_period(sheet))
    }
    views = [turned.get(index, sheet) for index, sheet in enumerate(sheets)]
    by_period = find_period_tables(views, has_periods)
    stock = find_stock_tables(views) if by_period or has_periods else []
    if not (by_period or stock):
        return False
    for index, view in turned.items():
        views[index] = replace(view, name=sheets[index].name)
    _propose(without_periods(without_stock(views, stock), by_period), base, plan)
    has_series = restore_periods(plan, by_period)
    restore_stock(plan, stock)
    for table in (table for table in plan.tables if table.sheet in turned):
        table.turned = not table.turned
    return has_series or (has_periods and bool(stock))


def _propose(sheets: list[Sheet], base: Tables | None, plan: Plan) -> None:
    context = context_of(base)
    has_needs = bool(context.items)
    forms = {index: form for index, sheet in enumerate(sheets) if (form := plan_of_form(sheet))}
    for index, form in forms.items():
        _learn(sheets[index], form, context)
    candidates = [
        _Candidate(index, region)
        for index, sheet in enumerate(sheets)
        if not sheet.hidden and index not in forms
        for region in find_regions(sheet)
    ]
    marked = list(compress(candidates, tables_of_marks([one.region for one in candidates])))
    _Recogniser(sheets, [one for one in candidates if one not in marked], context).run()
    for one in marked:
        one.plan = as_marks(one.region, context.vendors)
    for index, sheet in enumerate(sheets):
        tables = [one.plan or skipped(one.region) for one in candidates if one.sheet == index]
        for table in tables or [forms.get(index) or _without_tables(sheet)]:
            table.sheet, table.source = index, source_of(sheet)
            plan.tables.append(table)
    detected = [table for table in plan.tables if table.sheet not in forms]
    name_forms(sheets, detected, context)
    find_buyers_prices(sheets, detected)
    if not has_needs:
        guess_demand(sheets, plan.tables)


def _without_tables(sheet: Sheet) -> TablePlan:
    table = TablePlan(sheet=0, last=max(len(sheet.rows) - 1, 0))
    table.leave_out(Skip.HIDDEN if sheet.hidden else Skip.NOTHING)
    return table


class _Recogniser:
    def __init__(self, sheets: list[Sheet], candidates: list[_Candidate], context: Context) -> None:
        self.sheets, self.candidates, self.context = sheets, candidates, context

    def run(self) -> None:
        """From the surest evidence to the weakest. Each step sees only what is still open."""
        for one in self.candidates:
            one.plan = as_turned_prices(one.region, self.context) or as_prices(
                one.region, self.context
            )
        if self._take_lump_sums():
            return
        self._prefer_forms()
        self._learn_from_prices()
        self._continue_grids()
        self._copy_sibling_forms()
        for one in sorted(self._open(), key=lambda one: _turn_of(one.region)):
            self._take(one, self._read_by_edges(one))
        if not self.context.has_prices:
            self._take_lists_without_prices()
        self._guess_forms()

    def _open(self) -> list[_Candidate]:
        return [one for one in self.candidates if one.plan is None]

    def _plans(self) -> list[TablePlan]:
        return [one.plan for one in self.candidates if one.plan]

    def _take(self, one: _Candidate, plan: TablePlan | None, priced: bool = False) -> None:
        if plan:
            one.plan = plan
            _learn(self.sheets[one.sheet], plan, self.context, priced)

    def _take_lump_sums(self) -> bool:
        """A sum for each bidder is a tender only where there is nothing else."""
        if len(self.candidates) != 1 or self.context.has_prices:
            return False
        [one] = self.candidates
        sums = None if one.plan and one.plan.having(Role.DEMAND) else as_lump_sums(one.region)
        one.plan = sums or one.plan
        return sums is not None

    def _prefer_forms(self) -> None:
        """In a firm's own quote, words like "offered" and "maximum" are no vendors' names."""
        for one in self.candidates:
            if one.plan and self._has_doubtful_vendors(one.plan) and self._is_own_quote(one):
                one.plan = as_form(one.region) or one.plan

    def _read_by_edges(self, one: _Candidate) -> TablePlan | None:
        plan = as_matrix(one.region, self.context)
        if plan and self._has_doubtful_vendors(plan) and self._is_own_quote(one):
            return as_guessed_form(one.region, has_prices=False) or plan
        return plan

    def _is_own_quote(self, one: _Candidate) -> bool:
        """Whether other files have firms above their tables, and this one has a different firm."""
        file = self.sheets[one.sheet].file
        others = [c.firms for c in self.candidates if self.sheets[c.sheet].file != file]
        return any(others) and bool(one.firms.difference(*others))

    def _has_doubtful_vendors(self, plan: TablePlan) -> bool:
        """Whether its vendors are only words cut from headings, none of them a known firm."""
        names = {column.vendor for column in plan.columns.values()} - {""}
        headings = [text for text in plan.signature if text]
        has_blocks = len(set(headings)) < len(headings) or plan.first > plan.heading + 1
        return bool(names) and not has_blocks and not any(map(self.context.is_firm, names))

    def _learn_from_prices(self) -> None:
        itemless = [
            c for c in self.candidates if c.plan and not c.plan.having(Role.ITEM, Role.CODE)
        ]
        for one in self.candidates:
            if one not in itemless:
                self._take(one, one.plan)
        for one in itemless:
            # Beside bids for several items, a price without an item is a score or a sum.
            if self.context.has_prices and len(self.context.items) > 1:
                one.plan = None
            self._take(one, one.plan)

    def _continue_grids(self) -> None:
        for one in self._open():
            if any(_continues(one.region, plan) for plan in self._plans()):
                self._take(one, as_grid(one.region))

    def _copy_sibling_forms(self) -> None:
        """A form with few prices shows too little arithmetic, but its siblings have shown it."""
        forms = {tuple(plan.signature): plan for plan in self._plans() if is_form(plan)}
        for one in self._open():
            if model := forms.get(tuple(one.region.signature)):
                rows = {
                    key: getattr(one.region, key) for key in ("top", "heading", "first", "last")
                }
                one.plan = model.model_copy(update=rows, deep=True)

    def _guess_forms(self) -> None:
        """A quote in an unknown language is still open, or has passed for a list of needs."""
        has_prices = self.context.has_prices
        tables_in = Counter(self.sheets[one.sheet].file for one in self.candidates)
        for one in self.candidates if len(tables_in) > 1 else []:
            is_open = one.plan is None or one.plan.kind == "needs"
            if is_open and tables_in[self.sheets[one.sheet].file] == 1:
                self._take(one, as_guessed_form(one.region, has_prices))

    def _take_lists_without_prices(self) -> None:
        """A list whose price the buyer has yet to point at still explains its scorecard."""
        for one in self.candidates:
            self._take(one, as_list_without_price(one.region), priced=True)
        for one in self._open() if self.context.has_prices else []:
            one.plan = as_matrix(one.region, self.context)


def _continues(region: Region, grid: TablePlan) -> bool:
    """Whether a table has a grid's first headings, and then vendors' names of its own."""
    start = min((index for index, column in grid.columns.items() if column.vendor), default=0)
    if start < 2 or grid.signature[start : start + 1] != [folded(grid.columns[start].vendor)]:
        return False
    names = [text for text in region.signature[start:] if text]
    begins_alike = region.signature[:start] == grid.signature[:start]
    return begins_alike and bool(names) and all(map(is_name, names))


def _turn_of(region: Region) -> int:
    """Needs are read first, since they name the items, and then prices, which name the vendors."""
    labels = [region.view.cell(region.first, 0), *region.view.rows[region.heading][:30]]
    title = title_role(region)
    if Role.DEMAND in (title.role, *(meaning(as_text(label)).role for label in labels)):
        return 0
    return 1 if title.role == Role.PRICE else 2


def _learn(sheet: Sheet, table: TablePlan, context: Context, priced: bool = False) -> None:
    view, rows = table.view(sheet), range(table.first, table.last + 1)

    def texts(*roles: Role) -> set[str]:
        return {as_text(view.cell(row, c)) for c in table.having(*roles) for row in rows} - {""}

    context.items |= set(map(folded, texts(Role.ITEM, Role.CODE)))
    if table.kind == "bids" and (priced or is_priced(view, table)):
        names = texts(Role.VENDOR) | {column.vendor for column in table.columns.values()}
        context.vendors |= set(map(vendor_key, names - {""}))
        context.has_prices = True


def context_of(base: Tables | None) -> Context:
    """What the tender that the sheets add to has already."""
    if base is None:
        return Context()
    vendors = {vendor_key(str(row.get("name", ""))) for row in base.rows["vendors"]}
    items = {folded(str(row.get("name", ""))) for row in base.rows["items"]}
    return Context(vendors - {""}, items - {""}, bool(base.rows["bids"]))


def context_from(sheets: list[Sheet], plan: Plan) -> Context:
    context = Context()
    for table in plan.tables:
        _learn(sheets[table.sheet], table, context)
    return context


def name_form(sheets: list[Sheet], table: TablePlan, context: Context) -> None:
    """Looks for the vendor above a table whose range the buyer has set, and so above that too."""
    whole = table.model_copy(update={"top": 0})
    view = table.view(sheets[table.sheet])
    if is_form(table) and (cell := find_vendor_cell(view, whole, context.vendors)):
        table.vendor_from, table.vendor_cell = "cell", cell
