"""Finding whose each returned form is."""

from collections import defaultdict
from itertools import pairwise

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.plan import Skip, TablePlan
from solver.reading.tables.context import Context
from solver.reading.tables.letterheads import (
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
    unnamed: dict[tuple[str, ...], list[TablePlan]] = defaultdict(list)
    counted = any(
        table.having(Role.DEMAND) and is_priced(table.view(sheets[table.sheet]), table)
        for table in tables
    )
    for table in filter(is_form, tables):
        view = table.view(sheets[table.sheet])
        if (
            not is_priced(view, table)
            and not table.having(Role.BASELINE)
            and (counted or not context.has_prices)
        ):
            table.leave_out(Skip.BLANK_FORM)
        elif not is_priced(view, table):
            table.kind = "needs"
        elif _has_vendor_sections(view, table):
            table.vendor_from = "section"
        elif cell := find_vendor_cell(view, table, context.vendors) or _like_others(
            view, table, tables
        ):
            table.vendor_from, table.vendor_cell = "cell", cell
        else:
            unnamed[tuple(table.signature)].append(table)
    _continue_forms(sheets, tables, unnamed)
    forms = [form for forms in unnamed.values() for form in forms]
    _name_by_letterhead(sheets, forms, tables)
    for form in (form for form in forms if not form.vendor_from):
        _name_by_first_line(sheets, form, context)
    for group in (*unnamed.values(), forms):
        group = [form for form in group if not form.vendor_from]
        apart = len({sheets[form.sheet].file for form in group}) == len(group)
        if len(group) > 1 and (apart or _ask_the_same(sheets, group)):
            name_siblings(sheets, group, context.vendors)
    priced = [table for table in tables if table.kind == "bids"]
    for form in [form for form in forms if not form.vendor_from]:
        _name_alone(sheets, form, priced, context)
    for table in priced:
        if table.vendor_from in ("sheet", "file") and not table.doubt:
            name = vendor_of(sheets, tables, table, table.view(sheets[table.sheet]))
            said = meaning(name)
            if said.ideas and not (said.unknown or "vendor" in said.ideas or is_estimate(name)):
                table.doubt = f"Nothing names the vendor. Is it “{name}”?"


def _has_vendor_sections(view: Sheet, table: TablePlan) -> bool:
    """Rows like "Supplier: Acme", each above that vendor's lines."""
    rows = (view.rows[row] for row in range(table.first, min(table.last + 1, len(view.rows))))
    lone = [words for cells in rows if 0 < len(words := [c for c in cells if c is not None]) <= 2]
    titles = [str(words[0]) for words in lone if all(map(is_words, words))]
    named = [t for t in titles if is_company(t) or names_a_vendor(t.partition(":")[0])]
    return len(named) > 1 and 2 * len(named) > len(titles)


def _like_others(view: Sheet, form: TablePlan, tables: list[TablePlan]) -> tuple[int, int] | None:
    """The last sheet of a tabulation may have one vendor, named over its prices as others are."""
    start = min(form.having(Role.PRICE, Role.EXTENSION))
    shared = form.signature[: start + 1]
    if not any(table.signature[: start + 1] == shared and not is_form(table) for table in tables):
        return None
    return next((cell for cell in names_above(view, form) if cell[1] >= start), None)


def _continue_forms(
    sheets: list[Sheet], tables: list[TablePlan], unnamed: dict[tuple[str, ...], list[TablePlan]]
) -> None:
    """A further table on a vendor's sheet, with other items, is that vendor's too."""
    for before, table in pairwise(tables):
        forms = unnamed.get(tuple(table.signature), [])
        follows = before.sheet == table.sheet and before.vendor_from == "cell"
        if follows and table in forms and not _ask_the_same(sheets, [before, table]):
            table.vendor_from, table.vendor_cell = "cell", before.vendor_cell
            forms.remove(table)


def _name_by_letterhead(
    sheets: list[Sheet], forms: list[TablePlan], tables: list[TablePlan]
) -> None:
    """The one company above a form that is not above the other files' forms, as the buyer is."""
    companies, files = [], defaultdict(set)
    for table in (table for table in tables if is_form(table)):
        view = table.view(sheets[table.sheet])
        buyers = {
            cell for label, cell in labelled(view, table) if meaning(label).role == Role.BUYER
        }
        found = {as_text(view.cell(*cell)): cell for cell in names_above(view, table)}
        found = {name: cell for name, cell in found.items() if is_company(name)}
        companies.append(
            (table, {name: cell for name, cell in found.items() if cell not in buyers})
        )
        for name in found:
            files[name].add(view.file)
    if len({sheets[table.sheet].file for table, _ in companies}) > 1:
        for table, found in companies:
            own = [cell for name, cell in found.items() if len(files[name]) == 1]
            if len(own) == 1 and any(table is form for form in forms):
                table.vendor_from, table.vendor_cell = "cell", own[0]


def _name_by_first_line(sheets: list[Sheet], form: TablePlan, context: Context) -> None:
    """A vendor's own quote begins or ends with its name. The buyer's is on other sheets too."""
    own = sheets[form.sheet]
    view = form.view(own)
    if form.turned or form.top or not (cell := first_line(view, form) or signed_by(view, form)):
        return
    name = bare_name(value_at(view, cell))
    is_known = vendor_key(name) in context.vendors
    if not is_known and any(
        _has_at_an_end(sheet, as_text(view.cell(*cell))) for sheet in sheets if sheet is not own
    ):
        return
    below = [as_text(c) for cells in view.rows[cell[0] + 1 : form.heading][:3] for c in cells]
    in_file_name = words_of(name)[0] in words_of(own.file)
    if is_known or is_company(name) or in_file_name or any(map(ADDRESS.search, below)):
        form.vendor_from, form.vendor_cell = "cell", cell
    elif not any(_is_same_form(form, sheet) for sheet in sheets if sheet is not own):
        form.vendor_from, form.vendor_cell = "cell", cell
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
