"""Returned forms: one vendor to a table, named above it, by the sheet or by the file."""

import re
from collections.abc import Collection, Iterator
from pathlib import PurePath

from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.plan import TablePlan
from solver.reading.tables.regions import is_words
from solver.reading.wording.figures import is_number
from solver.reading.wording.headings import is_company, is_estimate, meaning, role_of
from solver.reading.wording.roles import Role
from solver.reading.wording.spelling import any_of, unaccented
from solver.reading.wording.vendor_names import ADDRESS, bare_name, is_name
from solver.reading.wording.vocabulary import DOCUMENTS
from solver.text.names import vendor_key

Position = tuple[int, int]
_FROM = re.compile(r"(?:quot\w+|offer|bid|proposal|angebot) (?:from|by|von) (.+)", re.IGNORECASE)
_SIGNED = re.compile(
    r"(?:for and on behalf of|on behalf of|for|pour|por|from|от) (.+)", re.IGNORECASE
)
_OF_VENDORS_LABELS = {"vendor", "party", "description"}
_ROWS_BELOW = 15
_LETTERHEAD_ROWS = 6
_OF_TITLES = {"offer", "price", "contract", "section", "lot", "quantity", "estimate"}
TITLES = any_of(DOCUMENTS)


def is_form(table: TablePlan) -> bool:
    """Whether no column says whose the prices are."""
    named = table.having(Role.VENDOR) or any(column.vendor for column in table.columns.values())
    return table.kind == "bids" and not named


def labelled(view: Sheet, table: TablePlan) -> Iterator[tuple[str, Position]]:
    """Each "label: value" above the table or at its foot, as the label and the value's cell."""
    foot = range(max(table.first, table.last - _ROWS_BELOW), table.last + 1)
    for row in [*range(max(table.top, table.heading - 60), table.heading), *foot]:
        cells = view.rows[row] if row < len(view.rows) else []
        filled = [column for column, cell in enumerate(cells) if cell is not None]
        if row >= table.first and len(filled) > 2:
            continue
        for column, following in zip(filled, [*filled[1:], None], strict=False):
            if not is_words(cells[column]):
                continue
            label, *rest = re.split("[:：]", str(cells[column]), maxsplit=1)
            if rest and rest[0].strip():
                yield label.strip(), (row, column)
            elif following is not None and (rest or row < table.first):
                firms = (c for c in filled if c >= following and is_words(cells[c]))
                # A vendor's number may stand between the label and its name.
                is_numbered = is_number(cells[following]) and names_a_vendor(label)
                yield label.strip(), (row, next(firms, following) if is_numbered else following)


def value_at(view: Sheet, cell: Position) -> str:
    """A cell's text, without a label that it may begin with."""
    text = as_text(view.cell(*cell))
    label, *rest = re.split("[:：]", text, maxsplit=1)
    if rest and rest[0].strip() and (meaning(label).ideas or len(label.split()) < 3):
        return rest[0].strip()
    found = _FROM.fullmatch(text) or _SIGNED.fullmatch(text)
    return found[1] if found else text


def names_a_vendor(label: str) -> bool:
    said = meaning(label)
    return (
        bool(said.ideas & {"vendor", "party"})
        and said.ideas <= _OF_VENDORS_LABELS
        and said.is_exact
    )


def vendor_of(sheets: list[Sheet], tables: list[TablePlan], table: TablePlan, view: Sheet) -> str:
    if table.vendor_from == "cell" and table.vendor_cell:
        return bare_name(value_at(view, table.vendor_cell))
    if table.vendor_from not in ("sheet", "file"):
        return ""
    siblings = [other for other in tables if other.vendor_from == table.vendor_from]
    names = {
        other.sheet: _source_name(sheets[other.sheet], table.vendor_from) for other in siblings
    }
    return _own_part(names[table.sheet], set(names.values()))


def _source_name(sheet: Sheet, source: str) -> str:
    if source == "file" and sheet.sender:
        return sheet.sender
    is_text_file = sheet.name == sheet.file
    return (
        PurePath(sheet.file or sheet.name).stem if source == "file" or is_text_file else sheet.name
    )


def _own_part(name: str, names: set[str]) -> str:
    """ "Acme" of "quote-Acme-2027", where all the names have the other words."""
    if len(names) < 2:
        return name
    common = set.intersection(*(set(re.split(r"[-_\s]+", other.casefold())) for other in names))
    words = re.split(r"[-_\s]+", name)
    own = [w for w in words if w.casefold() not in common or is_company(f"x {w}")]
    return " ".join(own) if any(len(word) > 1 and not word.isdigit() for word in own) else name


def find_vendor_cell(view: Sheet, table: TablePlan, known: Collection[str]) -> Position | None:
    """A cell that is labelled as the vendor, or a name that stands right over the prices."""
    found = [pair for pair in labelled(view, table) if _labels_the_vendor(view, *pair)]
    # A form may label both parties "Company", and put "To" before the buyer's label.
    for label, cell in (pair for pair in found if not _follows_buyers_label(view, pair[1])):
        name = value_at(view, cell)
        # Under a letterhead, "Submitted by" names a person or a desk.
        is_contact = label.casefold().endswith(" by") and not is_company(name)
        if is_contact and first_line(view, table) not in (None, cell):
            continue
        if is_name(name):
            return cell
    start = min(table.having(Role.PRICE, Role.EXTENSION), default=0)
    for row, column in names_above(view, table):
        name = as_text(view.cell(row, column))
        # Under a letterhead, a bare "ESTIMATE" is a quote's title, and not the buyer's own figure.
        is_title = name.casefold() == "estimate" and first_line(view, table) is not None
        sure = is_company(name) or (is_estimate(name) and not is_title)
        if _FROM.fullmatch(name) or vendor_key(name) in known or (sure and column >= start):
            return row, column
    return None


def _labels_the_vendor(view: Sheet, label: str, cell: Position) -> bool:
    """Before a company's name, a label may have one word that we do not know."""
    said = meaning(label)
    is_nearly = (
        "vendor" in said.ideas and said.ideas <= _OF_VENDORS_LABELS and len(said.unknown) == 1
    )
    return names_a_vendor(label) or (
        is_nearly and not is_company(label) and is_company(value_at(view, cell))
    )


def _follows_buyers_label(view: Sheet, cell: Position) -> bool:
    row, column = cell
    before = [as_text(other) for other in view.rows[row][:column] if other is not None]
    return len(before) > 1 and role_of(before[-2]) == Role.BUYER


def first_line(view: Sheet, table: TablePlan) -> Position | None:
    """The name with which a letterhead begins. Only a title like QUOTATION may stand above it."""
    for row, cells in enumerate(view.rows[: min(table.heading, _LETTERHEAD_ROWS)]):
        column = next((c for c, cell in enumerate(cells) if cell is not None), None)
        if column is None:
            continue
        text = bare_name(as_text(cells[column]))
        if is_company(text) and not _is_title(text):
            return row, column
        if not is_name(text) and not meaning(text).ideas & _OF_TITLES:
            return None
        if not _is_title(text):
            is_label = column + 1 < len(cells) and cells[column + 1] is not None
            is_sentence = len(text.split()) > 6
            return None if is_label or is_sentence or ADDRESS.search(text) else (row, column)
    return None


def signed_by(view: Sheet, table: TablePlan) -> Position | None:
    """The one company that is named below the table's last figures."""
    found = []
    for row in reversed(range(table.first, min(table.last + 1, len(view.rows)))[-_ROWS_BELOW:]):
        if any(is_number(view.cell(row, c)) for c in table.having(Role.PRICE, Role.EXTENSION)):
            break
        found += [(row, column) for column, cell in enumerate(view.rows[row]) if is_words(cell)]
    names = {cell: value_at(view, cell) for cell in found}
    firms = [cell for cell, name in names.items() if is_company(name) and len(name.split()) <= 6]
    return firms[0] if len(firms) == 1 else None


def _is_title(text: str) -> bool:
    said = meaning(text)
    if re.search("[:：]", text) or said.role == Role.BUYER:
        return True
    if is_company(text):
        return "offer" in said.ideas
    return bool(
        said.ideas & _OF_TITLES or re.search(r"\d\d", text) or TITLES.search(unaccented(text))
    )


def names_above(view: Sheet, table: TablePlan) -> list[Position]:
    rows = range(max(table.top, table.heading - 60), min(table.heading, len(view.rows)))
    return [
        (row, column)
        for row in rows
        for column, cell in enumerate(view.rows[row])
        if isinstance(cell, str) and len(cell) < 120 and is_name(cell)
    ]


def name_siblings(sheets: list[Sheet], forms: list[TablePlan], known: Collection[str]) -> None:
    """Of forms with the same headings, what differs between them is the vendor."""
    views = [form.view(sheets[form.sheet]) for form in forms]
    pairs = list(zip(forms, views, strict=True))
    offsets = [(row - forms[0].heading, column) for row, column in names_above(views[0], forms[0])]
    differing = []
    for up, column in offsets:
        cells = [(max(form.heading + up, 0), column) for form in forms]
        names = [value_at(view, cell) for view, cell in zip(views, cells, strict=True)]
        if len(set(names)) == len(forms) and all(map(is_name, names)):
            differing.append((sum(map(is_company, names)), cells))
    companies, cells = max(differing, key=lambda found: found[0], default=(0, []))
    files = {sheets[form.sheet].file for form in forms}
    apart = len({form.sheet for form in forms}) == len(forms)
    if cells and (companies or not apart):
        for (form, _), cell in zip(pairs, cells, strict=True):
            form.vendor_from, form.vendor_cell = "cell", cell
    elif apart:
        for form in forms:
            form.vendor_from = "file" if len(files) == len(forms) else "sheet"
