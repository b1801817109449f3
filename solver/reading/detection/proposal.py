"""Proposing a plan for some sheets. Tables that speak for themselves explain the others."""

from solver.files.tables import Tables
from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.detection import table_kinds as recognition
from solver.reading.detection import unheaded_tables as explained
from solver.reading.detection.copies import mark_repeats
from solver.reading.detection.edges import Context, title_role
from solver.reading.detection.form_vendors import is_priced, name_forms
from solver.reading.detection.saved_plans import digest_of, lay_saved, source_of
from solver.reading.own_workbook import is_workbook
from solver.reading.plan import Plan, TablePlan
from solver.reading.tables.letterheads import (
    find_vendor_cell,
    is_form,
)
from solver.reading.tables.regions import Region, find_regions
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import is_name
from solver.text.names import folded, vendor_key


def detect(sheets: list[Sheet], base: Tables | None = None, saved: Plan | None = None) -> Plan:
    """`base` is the tender that the sheets add to, and `saved` holds earlier corrections."""
    plan = saved.model_copy(update={"tables": []}, deep=True) if saved else Plan()
    if is_workbook(sheets):
        return plan
    context = context_of(base)
    regions = [
        (index, region)
        for index, sheet in enumerate(sheets)
        if not sheet.hidden
        for region in find_regions(sheet)
    ]
    found = _recognised(sheets, regions, context)
    for (index, region), table in zip(regions, found, strict=True):
        plan.tables.append(table or recognition.skipped(region))
        plan.tables[-1].sheet = index
    for index in sorted(set(range(len(sheets))) - {index for index, _ in regions}):
        reason = "is hidden" if sheets[index].hidden else recognition.NOTHING
        last = max(len(sheets[index].rows) - 1, 0)
        plan.tables.append(TablePlan(sheet=index, last=last, reason=reason))
    plan.tables.sort(key=lambda table: table.sheet)
    digests = list(map(digest_of, sheets))
    for table in plan.tables:
        table.source, table.digest = source_of(sheets[table.sheet]), digests[table.sheet]
    name_forms(sheets, plan.tables, context)
    mark_repeats(sheets, plan)
    if saved:
        lay_saved(sheets, plan, saved)
    return plan


def context_of(base: Tables | None) -> Context:
    if base is None:
        return Context()
    vendors = {vendor_key(str(row.get("name", ""))) for row in base.rows["vendors"]}
    items = {folded(str(row.get("name", ""))) for row in base.rows["items"]}
    return Context(vendors - {""}, items - {""}, bool(base.rows["bids"]))


def _recognised(
    sheets: list[Sheet], regions: list[tuple[int, Region]], context: Context
) -> list[TablePlan | None]:
    found = [
        recognition.as_turned_prices(region, context) or recognition.as_prices(region, context)
        for _, region in regions
    ]
    is_bare = len(found) == 1 and not (found[0] and found[0].having(Role.DEMAND))
    if is_bare and not context.has_prices and (sums := explained.as_lump_sums(regions[0][1])):
        return [sums]
    bare = [n for n, table in enumerate(found) if table and not table.having(Role.ITEM, Role.CODE)]
    for number, ((index, _), table) in enumerate(zip(regions, found, strict=True)):
        if table and number not in bare:
            _learn(sheets[index], table, context)
    for number in bare:
        # Beside bids for several items, a price without an item is a score or a sum.
        table = found[number]
        if context.has_prices and len(context.items) > 1:
            found[number] = None
        elif table:
            _learn(sheets[regions[number][0]], table, context)
    for number, (index, region) in enumerate(regions):
        if found[number] is None and any(_goes_on(region, table) for table in found if table):
            found[number] = table = recognition.as_grid(region)
            _learn(sheets[index], table, context)
    forms = {tuple(table.signature): table for table in found if table and is_form(table)}
    for number, (_, region) in enumerate(regions):
        # A form with few prices shows too little arithmetic, but its siblings have shown it.
        if found[number] is None and (model := forms.get(tuple(region.signature))):
            rows = {key: getattr(region, key) for key in ("top", "heading", "first", "last")}
            found[number] = model.model_copy(update=rows, deep=True)
    order = {"demand": 0, "price": 1}
    rest = [number for number, table in enumerate(found) if table is None]
    for number in sorted(rest, key=lambda n: order.get(_about(regions[n][1]), 2)):
        index, region = regions[number]
        if table := explained.as_matrix(region, context):
            found[number] = table
            _learn(sheets[index], table, context)
    if not context.has_prices:
        _recognise_unpriced(sheets, regions, found, context)
    return found


def _recognise_unpriced(
    sheets: list[Sheet],
    regions: list[tuple[int, Region]],
    found: list[TablePlan | None],
    context: Context,
) -> None:
    """A list whose price the buyer has yet to point at still explains its scorecard."""
    for number, (index, region) in enumerate(regions):
        if table := explained.as_list_without_price(region):
            found[number] = table
            _learn(sheets[index], table, context, priced=True)
    for number, (_, region) in enumerate(regions if context.has_prices else []):
        found[number] = found[number] or explained.as_matrix(region, context)


def _goes_on(region: Region, grid: TablePlan) -> bool:
    """Whether a table has a grid's first headings, and then names of its own."""
    start = min((c for c, column in grid.columns.items() if column.vendor), default=0)
    rest = [text for text in region.signature[start:] if text]
    is_grid = start > 1 and grid.signature[start : start + 1] == [
        folded(grid.columns[start].vendor)
    ]
    named = bool(rest) and all(is_name(text) for text in rest)
    return is_grid and named and region.signature[:start] == grid.signature[:start]


def _about(region: Region) -> str:
    labels = (as_text(region.view.cell(row, 0)) for row in (region.heading, region.first))
    headings = map(as_text, region.view.rows[region.heading][:30])
    wanted = any(meaning(text).role == Role.DEMAND for text in (*labels, *headings))
    return "demand" if wanted else title_role(region)[0]


def _learn(sheet: Sheet, table: TablePlan, context: Context, priced: bool = False) -> None:
    view, rows = table.view(sheet), range(table.first, table.last + 1)

    def texts(*roles: str) -> set[str]:
        return {as_text(view.cell(row, c)) for c in table.having(*roles) for row in rows} - {""}

    context.items |= set(map(folded, texts(Role.ITEM, Role.CODE)))
    if table.kind == "bids" and (priced or is_priced(view, table)):
        names = texts(Role.VENDOR) | {column.vendor for column in table.columns.values()}
        context.vendors |= set(map(vendor_key, names - {""}))
        context.has_prices = True


def context_from(sheets: list[Sheet], plan: Plan) -> Context:
    context = Context()
    for table in plan.tables:
        _learn(sheets[table.sheet], table, context)
    return context


def name_form(sheets: list[Sheet], table: TablePlan, context: Context) -> None:
    """Look for the vendor above a table whose range the buyer has set, and so above that too."""
    whole = table.model_copy(update={"top": 0})
    view = table.view(sheets[table.sheet])
    if is_form(table) and (cell := find_vendor_cell(view, whole, context.vendors)):
        table.vendor_from, table.vendor_cell = "cell", cell
