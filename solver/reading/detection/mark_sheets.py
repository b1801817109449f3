"""Recognising evaluators' marks.

A mark has a vendor, a criterion and an evaluator. Each is named in the mark's row, or over its
column, or above the table; an evaluator also by the sheet.
"""

from collections import Counter
from collections.abc import Collection, Iterator

from solver.reading.cells.sheet import Cell, Sheet, as_text
from solver.reading.lines.marks import is_whole
from solver.reading.matching.vendors import same_vendor
from solver.reading.plan import ColumnPlan, TablePlan
from solver.reading.tables.letterheads import labelled, names_a_vendor
from solver.reading.tables.regions import Region, is_words
from solver.reading.wording import marking
from solver.reading.wording.figures import currency_in, is_number
from solver.reading.wording.headings import meaning
from solver.reading.wording.marking import says, says_only
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.spelling import unaccented
from solver.text.names import vendor_key

_MOST_COLUMNS = 200
_ROWS_SEEN = 60
_OF_PRICES = {Role.PRICE, Role.DEMAND, Role.SENSE}


def tables_of_marks(regions: list[Region]) -> list[bool]:
    """For each region, whether it is one. The same form filled in twice needs no other sign."""
    forms = [_form_of(region) for region in regions]
    copies = Counter(forms)
    return [
        _holds_marks(region, copies[form] > 1) for region, form in zip(regions, forms, strict=True)
    ]


def _form_of(region: Region) -> tuple[str, ...]:
    labels = (as_text(region.view.cell(row, 0)) for row in region.rows[:_ROWS_SEEN])
    return *region.signature, *labels


def _holds_marks(region: Region, is_repeated: bool) -> bool:
    """Whether its words tell it from a table of prices or of facts about the vendors."""
    headings = region.signature
    if len(headings) > _MOST_COLUMNS or any(_is_of_prices(text) for text in headings):
        return False
    above = [*region.titles[:_ROWS_SEEN], *headings]
    has_evaluator = any(says(marking.EVALUATOR, text[:40]) for text in above)
    has_criteria = any(says(marking.CRITERION, heading) for heading in headings)
    if not (has_evaluator or has_criteria) or not is_whole(table := as_marks(region)):
        return False
    has_scale = any(map(marking.top_mark_in, above))
    if has_evaluator:
        return has_criteria or has_scale or bool(table.having(Role.EVALUATOR, Role.WEIGHT))
    has_vendor = table.having(Role.VENDOR) or table.vendor_cell
    is_a_column_each = has_vendor and len(table.having(Role.MARK)) > 1
    return _names_criteria(region, table) and bool(has_scale or is_a_column_each or is_repeated)


def _names_criteria(region: Region, table: TablePlan) -> bool:
    cells = [region.view.cell(r, c) for c in table.having(Role.CRITERION) for r in region.rows]
    return 2 * sum(map(is_words, cells)) > len(cells)


def _is_of_prices(heading: str) -> bool:
    said = meaning(heading)
    return bool(currency_in(heading)) or (said.is_exact and said.role in _OF_PRICES)


def as_marks(region: Region, vendors: Collection[str] = ()) -> TablePlan:
    """`vendors` are the keys of those known to have bid."""
    table = TablePlan(
        sheet=0,
        kind="marks",
        turned=region.view.transposed,
        top=region.top,
        heading=region.heading,
        first=region.first,
        last=region.last,
        signature=region.signature,
    )
    for index, parts in enumerate(_headings(region)):
        table.columns[index] = _column(region, index, parts, vendors)
    _name_the_rows(region, table)
    if table.having(Role.VENDOR):
        return table
    named = (cell for label, cell in labelled(region.view, table) if names_a_vendor(label))
    if cell := next(named, None):
        table.vendor_from, table.vendor_cell = "cell", cell
    else:
        _find_vendors_above(region, table)
    return table


def _headings(region: Region) -> Iterator[list[str]]:
    """The words over each column, from the top. An upper heading reaches to the next one."""
    view, width = region.view, max(len(cells) for cells in _rows(region))
    rows = list(range(region.heading, max(region.first, region.heading + 1)))
    if region.heading > region.top and _is_upper_heading(view, region.heading - 1):
        rows.insert(0, region.heading - 1)
    reaching = dict.fromkeys(rows, "")
    for column in range(min(width, _MOST_COLUMNS)):
        for row in rows:
            text = " ".join(as_text(view.cell(row, column)).split())
            reaching[row] = text if text or row == rows[-1] else reaching[row]
        yield list(dict.fromkeys(filter(None, reaching.values())))


def _is_upper_heading(view: Sheet, row: int) -> bool:
    texts = [as_text(cell) for cell in view.rows[row] if cell is not None]
    is_label = any(text.endswith(":") or says(marking.EVALUATOR, text) for text in texts)
    return len(texts) > 1 and not is_label


def _rows(region: Region) -> list[list[Cell]]:
    return region.view.rows[region.heading : region.last + 1][:_ROWS_SEEN]


def _column(region: Region, index: int, parts: list[str], vendors: Collection[str]) -> ColumnPlan:
    cells = [region.view.cell(row, index) for row in region.rows[:_ROWS_SEEN]]
    name = parts[-1] if parts else ""
    words = [as_text(cell) for cell in cells if is_words(cell) and not as_text(cell)[0].isdigit()]
    figures = sum(cell is not None for cell in cells) - len(words)
    role, because = _role_by_heading(name, figures > len(words)), Because.HEADING
    if role is None and figures > len(words) and name:
        role, because = Role.MARK, Because.CELLS
    elif role is None and words and 2 * _bidders_among(words, vendors) > len(set(words)):
        role, because = Role.VENDOR, Because.CELLS
    elif role is None:
        role, because = Role.IGNORE, Because.UNKNOWN_HEADING
    return ColumnPlan(role=role, name=name, because=because)


def _bidders_among(names: list[str], vendors: Collection[str]) -> int:
    known = sorted(vendors)[:_MOST_COLUMNS]
    return sum(bool(same_vendor(vendor_key(name), known)) for name in set(names))


def _role_by_heading(name: str, has_figures: bool) -> Role | None:
    said = meaning(name)
    if says_only(marking.CRITERION, name) or (says(marking.CRITERION, name) and not has_figures):
        return Role.CRITERION
    if said.is_exact and said.role in (Role.LOT, Role.ITEM):
        return Role.ITEM
    if names_a_vendor(name) and not has_figures:
        return Role.VENDOR
    if not has_figures:
        if says(marking.REASON, name):
            return Role.REMARK
        return Role.EVALUATOR if says(marking.EVALUATOR, name) else None
    bare = marking.MARK.sub(" ", unaccented(name))
    for words, role in (
        (marking.WEIGHT, Role.WEIGHT),
        (marking.PASS_MARK, Role.PASS_MARK),
        (marking.TOP_MARK, Role.TOP_MARK),
        (marking.WORKED_OUT, Role.IGNORE),
    ):
        if says_only(words, bare) or (name == "%" and role is Role.WEIGHT):
            return role
    if bare.strip() == "out of":
        return Role.TOP_MARK
    is_numbering = name == "#" or (said.is_exact and said.ideas <= {"line", "number", "code"})
    return Role.IGNORE if is_numbering else None


def _name_the_rows(region: Region, table: TablePlan) -> None:
    """Of "Question" and "Criterion", the longer words name the rows; without either, any words."""

    def letters(column: int) -> int:
        cells = (region.view.cell(row, column) for row in region.rows[:_ROWS_SEEN])
        return sum(len(as_text(cell)) for cell in cells if not is_number(cell))

    named = table.having(Role.CRITERION)
    if not named and not table.having(Role.VENDOR):
        named = [column for column in table.having(Role.IGNORE, Role.ITEM) if letters(column)][:1]
    for column in named:
        is_best = column == max(named, key=letters)
        table.columns[column].role = Role.CRITERION if is_best else Role.IGNORE


def _find_vendors_above(region: Region, table: TablePlan) -> None:
    """Over a column of marks stands its vendor, and perhaps its evaluator below that."""
    for index, parts in enumerate(_headings(region)):
        column = table.columns[index]
        if column.role is Role.MARK:
            column.vendor, column.because = parts[0], Because.UNDER_A_NAME
            column.name = parts[-1] if len(parts) > 1 else ""
