"""Finding whose each returned form is."""

from collections import defaultdict
from itertools import pairwise

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.plan import Skip, TablePlan
from solver.reading.tables.context import Context
from solver.reading.tables.letterheads import (
    Position,
    find_vendor_cell,
    first_line,
    is_form,
    labelled,
    name_siblings,
    names_a_vendor,
    names_above,
    signed_by,
    value_at,
    vendor_of,
)
from solver.reading.tables.regions import is_words
from solver.reading.wording.figures import rough
from solver.reading.wording.headings import is_company, is_estimate, meaning, words_of
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import ADDRESS, bare_name
from solver.text.names import folded, vendor_key


def is_priced(view: Sheet, table: TablePlan) -> bool:
    columns = table.having(Role.PRICE, Role.EXTENSION)
    rows = range(table.first, table.last + 1)
    return any(rough(view.cell(row, column)) for row in rows for column in columns)


def name_forms(sheets: list[Sheet], tables: list[TablePlan], context: Context) -> None:
    """From the surest sign of a form's vendor to the weakest. Each sees the forms still unnamed."""
    _set_unpriced_aside(sheets, tables, context)
    for form in _unnamed(tables):
        _name_by_own_words(form.view(sheets[form.sheet]), form, tables, context)
    _continue_forms(sheets, tables)
    _name_by_letterhead(sheets, tables)
    for form in _unnamed(tables):
        _name_by_first_line(sheets, form, context)
    _continue_forms(sheets, tables)
    _name_by_difference(sheets, tables, context)
    priced = [table for table in tables if table.kind == "bids"]
    for form in _unnamed(tables):
        _name_alone(sheets, form, priced, context)
    _doubt_names_of_sheets(sheets, tables)


def _unnamed(tables: list[TablePlan]) -> list[TablePlan]:
    return [table for table in tables if is_form(table) and not table.vendor_from]


def _name_at(form: TablePlan, cell: Position | None) -> None:
    if cell:
        form.vendor_from, form.vendor_cell = "cell", cell


def _set_unpriced_aside(sheets: list[Sheet], tables: list[TablePlan], context: Context) -> None:
    """A blank form is of use only for its estimate, or for quantities that the prices lack."""
    priced = [table for table in tables if is_priced(table.view(sheets[table.sheet]), table)]
    lacks_demand = context.has_prices and not any(table.having(Role.DEMAND) for table in priced)
    for form in filter(is_form, tables):
        if is_priced(form.view(sheets[form.sheet]), form):
            continue
        if lacks_demand or form.having(Role.BASELINE):
            form.kind = "needs"
        else:
            form.leave_out(Skip.BLANK_FORM)


def _name_by_own_words(
    view: Sheet, form: TablePlan, tables: list[TablePlan], context: Context
) -> None:
    if _has_vendor_sections(view, form):
        form.vendor_from = "section"
    else:
        _name_at(
            form, find_vendor_cell(view, form, context.vendors) or _like_others(view, form, tables)
        )


def _name_by_difference(sheets: list[Sheet], tables: list[TablePlan], context: Context) -> None:
    """Compares rivals' forms: first those with the same headings, then all that are left."""
    siblings = defaultdict(list)
    for form in _unnamed(tables):
        siblings[tuple(form.signature)].append(form)
    for group in (*siblings.values(), tables):
        forms = _unnamed(group)
        are_apart = len({sheets[form.sheet].file for form in forms}) == len(forms)
        if len(forms) > 1 and (are_apart or _ask_the_same(sheets, forms)):
            name_siblings(sheets, forms, context.vendors)


def _doubt_names_of_sheets(sheets: list[Sheet], tables: list[TablePlan]) -> None:
    """A sheet or a file that is called "Prices" or "Lot 2" names no vendor."""
    for table in tables:
        if table.kind == "bids" and table.vendor_from in ("sheet", "file") and not table.doubt:
            name = vendor_of(sheets, tables, table, table.view(sheets[table.sheet]))
            said = meaning(name)
            if said.is_exact and "vendor" not in said.ideas and not is_estimate(name):
                table.doubt = f"Nothing names the vendor. Is it “{name}”?"


def _has_vendor_sections(view: Sheet, table: TablePlan) -> bool:
    """Rows like "Supplier: Acme", each above that vendor's lines."""
    rows = (view.rows[row] for row in range(table.first, min(table.last + 1, len(view.rows))))
    lone = [words for cells in rows if 0 < len(words := [c for c in cells if c is not None]) <= 2]
    titles = [str(words[0]) for words in lone if all(map(is_words, words))]
    named = [t for t in titles if is_company(t) or names_a_vendor(t.partition(":")[0])]
    return len(named) > 1 and 2 * len(named) > len(titles)


def _like_others(view: Sheet, form: TablePlan, tables: list[TablePlan]) -> Position | None:
    """The last sheet of a tabulation may have one vendor, named over its prices as others are."""
    start = min(form.having(Role.PRICE, Role.EXTENSION))
    shared = form.signature[: start + 1]
    if not any(table.signature[: start + 1] == shared and not is_form(table) for table in tables):
        return None
    return next((cell for cell in names_above(view, form) if cell[1] >= start), None)


def _continue_forms(sheets: list[Sheet], tables: list[TablePlan]) -> None:
    """A further table on a vendor's sheet, with other items, is that vendor's too."""
    for before, table in pairwise(tables):
        follows = before.sheet == table.sheet and before.vendor_from == "cell"
        if follows and _unnamed([table]) and not _ask_the_same(sheets, [before, table]):
            _name_at(table, before.vendor_cell)


def _name_by_letterhead(sheets: list[Sheet], tables: list[TablePlan]) -> None:
    """The one company above a form that is not above the other files' forms, as the buyer is."""
    forms = [(form, form.view(sheets[form.sheet])) for form in filter(is_form, tables)]
    if len({view.file for _, view in forms}) < 2:
        return
    files_with = defaultdict(set)
    for form, view in forms:
        for name in _companies_above(view, form):
            files_with[name].add(view.file)
    for form, view in forms:
        buyers = {cell for label, cell in labelled(view, form) if meaning(label).role == Role.BUYER}
        above = _companies_above(view, form).items()
        own = [cell for name, cell in above if len(files_with[name]) == 1 and cell not in buyers]
        if len(own) == 1 and not form.vendor_from:
            _name_at(form, own[0])


def _companies_above(view: Sheet, form: TablePlan) -> dict[str, Position]:
    names = {bare_name(as_text(view.cell(*cell))): cell for cell in names_above(view, form)}
    return {name: cell for name, cell in names.items() if is_company(name)}


def _name_by_first_line(sheets: list[Sheet], form: TablePlan, context: Context) -> None:
    """A vendor's own quote begins or ends with its name. The buyer's is on other sheets too."""
    own = sheets[form.sheet]
    view = form.view(own)
    if form.turned or form.top or not (cell := first_line(view, form) or signed_by(view, form)):
        return
    name = bare_name(value_at(view, cell))
    is_known = vendor_key(name) in context.vendors
    if own.paper and name.islower() and not is_known:
        return  # A stray word of a title that was printed in pieces.
    if not is_known and any(
        _has_at_an_end(sheet, as_text(view.cell(*cell))) for sheet in sheets if sheet is not own
    ):
        return
    below = [as_text(c) for cells in view.rows[cell[0] + 1 : form.heading][:3] for c in cells]
    in_file_name = words_of(name)[0] in words_of(own.file)
    if is_known or is_company(name) or in_file_name or any(map(ADDRESS.search, below)):
        _name_at(form, cell)
    elif not any(_is_same_form(form, sheet) for sheet in sheets if sheet is not own):
        _name_at(form, cell)
        form.doubt = form.doubt or f"Only the first line names the vendor. Is it “{name}”?"


def _has_at_an_end(sheet: Sheet, text: str) -> bool:
    rows = sheet.rows[:12] + sheet.rows[-12:]
    return any(folded(text) == folded(as_text(cell)) for cells in rows for cell in cells[:30])


def _is_same_form(form: TablePlan, sheet: Sheet) -> bool:
    headings = sheet.rows[form.heading] if form.heading < len(sheet.rows) else []
    return [folded(as_text(cell)) for cell in headings] == form.signature


def _ask_the_same(sheets: list[Sheet], forms: list[TablePlan]) -> bool:
    """Whether forms share their items, as rivals' do and one vendor's schedules do not."""
    lists = []
    for form in forms:
        view, rows = form.view(sheets[form.sheet]), range(form.first, form.last + 1)
        columns = form.having(Role.ITEM, Role.CODE)[:1]
        lists.append({folded(as_text(view.cell(row, c))) for row in rows for c in columns} - {""})
    return len(set().union(*lists)) <= 0.75 * sum(map(len, lists))


def _name_alone(
    sheets: list[Sheet], form: TablePlan, priced: list[TablePlan], context: Context
) -> None:
    """A form with no name on it, among tables that have theirs."""
    sheet = sheets[form.sheet]
    others = [table for table in priced if table.vendor_from or not is_form(table)]
    if not (others or context.vendors or sheet.paper or sheet.sender):
        return
    alone_in_file = all(sheets[table.sheet].file != sheet.file for table in others)
    form.vendor_from = "file" if alone_in_file else "sheet"
    name = vendor_of(sheets, [form], form, form.view(sheet))
    if is_company(name) or is_estimate(name) or vendor_key(name) in context.vendors:
        return
    if not alone_in_file and _is_copy(sheets, form, others):
        form.leave_out(Skip.COPY, "of other tables")
        form.vendor_from = None
    else:
        form.doubt = form.doubt or f"Nothing names the vendor. Is it “{name}”?"


def _is_copy(sheets: list[Sheet], form: TablePlan, others: list[TablePlan]) -> bool:
    """The winner's schedule, or the estimate, is often on a sheet of its own as well."""

    def prices(table: TablePlan) -> set[float]:
        view, rows = table.view(sheets[table.sheet]), range(table.first, table.last + 1)
        columns = table.having(Role.PRICE, Role.BASELINE) or table.having(Role.EXTENSION)
        return {round(rough(view.cell(row, c)) or 0, 2) for row in rows for c in columns} - {0}

    own = prices(form)
    return len(own.intersection(set().union(*map(prices, others)))) >= 0.9 * len(own)
