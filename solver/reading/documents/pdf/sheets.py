"""A PDF's pages become sheets: one for each table, however many pages it runs over."""

import re
from collections import defaultdict

from solver.errors import InputError
from solver.problem.caching import collector_paused
from solver.reading.cells.sheet import Book, Merge, Paper, Sheet, text_cell
from solver.reading.documents.pdf.blocks import are_blocks, bids_in_blocks
from solver.reading.documents.pdf.columns import Columns
from solver.reading.documents.pdf.extraction import Page
from solver.reading.documents.pdf.headings import Head, read_head
from solver.reading.documents.pdf.lines import Line, lines_of, without_furniture
from solver.reading.documents.pdf.naming import join_further_bidders, name_by_foot, name_by_totals
from solver.reading.documents.pdf.parts import Part, cut_into_parts
from solver.reading.documents.pdf.printed import Table
from solver.reading.documents.pdf.process import Progress, read_pages
from solver.reading.documents.pdf.prose import prose_rows
from solver.reading.documents.pdf.records import Record, as_list, bids_in, item_above, lists_bidders
from solver.reading.documents.pdf.rows import (
    Body,
)
from solver.reading.documents.pdf.tidying import tidy
from solver.reading.wording.headings import is_company, meaning
from solver.reading.wording.roles import Role

SCAN = "is a scan, with no text to read"
NONSENSE = "has a font whose letters come out as nonsense"
WHAT_TO_DO = "ask the vendor for the file that it was made from, or type its prices in"
_UNMAPPED = re.compile(r"\(cid:\d+\)|[\ufffd\ue000-\uf8ff\x00-\x08\x0e-\x1f]")
_FEW_WORDS = 25


def read_pdf(content: bytes, filename: str, progress: Progress | None = None) -> list[Sheet]:
    pages = read_pages(content, filename, progress)
    with collector_paused():
        return _lay_out(pages, content, filename)


def _lay_out(pages: list[Page], content: bytes, filename: str) -> list[Sheet]:
    unread = {page.number: cause for page in pages if (cause := _why_unreadable(page))}
    legible = [page for page in pages if page.words and page.number not in unread]
    if not legible:
        raise InputError.at(filename, f"{next(iter(unread.values()), SCAN)}; {WHAT_TO_DO}")
    parts, prose = cut_into_parts(without_furniture([lines_of(page) for page in legible]))
    book = Book(filename)
    shapes = {page.number: (page.width, page.height, page.turn) for page in pages}
    for table in _tables(parts) or [Table(prose_rows(prose), {}, {})]:
        _write(table, book, Paper(content, shapes))
    if len(book.sheets) == 1:
        book.sheets[0].name = filename
    for cause in dict.fromkeys(unread.values()):
        numbers = [str(number) for number in unread if unread[number] == cause]
        name = f"{filename}, page {', '.join(numbers[:12])}"
        book.sheets.append(Sheet(name, file=filename, unread=f"{cause}; {WHAT_TO_DO}"))
    return book.sheets


def _why_unreadable(page: Page) -> str:
    if len(page.words) < _FEW_WORDS and page.pictured > 0.4:
        return SCAN
    if not page.words and len(page.across) + len(page.down) > 50:
        return SCAN  # Its letters are drawn as shapes.
    texts = [word.text for word in page.words]
    unmapped = sum(bool(_UNMAPPED.search(text)) and len(text) > 1 for text in texts)
    letters = "".join(texts)
    is_gibberish = len(texts) > _FEW_WORDS and sum(map(str.isalnum, letters)) < 0.5 * len(
        re.sub(r"[-._=*$]", "", letters)
    )
    return NONSENSE if unmapped > 0.25 * len(texts) or is_gibberish else ""


def _columns_of(parts: list[Part]) -> dict[Part, Columns]:
    """Pages whose headings stand alike share their columns, since one page may show too few."""
    alike = defaultdict(list)
    for part in parts:
        alike[tuple((p.text, round(p.left / 2)) for p in part.heading.phrases)].append(part)
    found: dict[Part, Columns] = {}
    for group in alike.values():
        columns = Columns(group[0].wide_heading, [line for part in group for line in part.body])
        found |= dict.fromkeys(group, columns)
    return found


def _tables(parts: list[Part]) -> list[Table]:
    tables: list[Table] = []
    latest: dict[object, Table] = {}
    records: list[Record] = []
    item: Record | None = None
    before: list[Line] = []
    outside: list[Line] = []
    columns_of, in_blocks = _columns_of(parts), _in_blocks(parts)
    for part in parts:
        columns = columns_of[part]
        head = read_head(part, columns, any(table.names for table in tables))
        item = (item_above(before + head.above) or item) if lists_bidders(head) else None
        before = head.body
        outside += [*head.above, *part.below]
        if item:
            records += [item | bid for bid in bids_in(head, columns)]
            continue
        if part.heading.text in in_blocks:
            records += bids_in_blocks(head, columns, records)
            continue
        table = latest.get(head.key)
        news = [line for line in head.above if table is None or line.text not in table.titles]
        if table is None or _names_another_vendor(head, news):
            table = latest[head.key] = Table(prose_rows(head.above), head.names, head.headings)
            tables.append(table)
        else:
            table.rows += prose_rows(news)
        table.titles |= {line.text for line in head.above}
        body = Body(head.body, columns)
        table.rows += body.rows() + body.prose(part.below)
        table.last_lines = head.body + part.below
    for table in tables:
        tidy(table)
    tables = join_further_bidders(tables)
    for table in tables:
        name_by_totals(table, outside)
        name_by_foot(table)
    return [*tables, Table([], {}, *as_list(records))] if records else tables


def _in_blocks(parts: list[Part]) -> set[str]:
    """The headings under which each item is a block of lines."""
    bodies: dict[str, list[Line]] = defaultdict(list)
    for part in parts:
        roles = {meaning(phrase.text).role for phrase in part.heading.phrases}
        if not roles >= {Role.VENDOR, Role.DEMAND}:  # That is a list, with a column for each.
            bodies[part.heading.text] += part.body
    return {heading for heading, lines in bodies.items() if are_blocks(lines)}


def _names_another_vendor(head: Head, news: list[Line]) -> bool:
    """One file may hold several vendors' quotes under the same headings."""
    if head.names or any(meaning(c.text).role == Role.VENDOR for c in head.headings.values()):
        return False
    texts = [phrase.text for line in news for phrase in line.phrases]
    labels = [text.partition(":")[0] for text in texts if ":" in text]
    is_letterhead = len(news) > 1 and any(map(is_company, texts))
    return is_letterhead or any(meaning(label).role == Role.VENDOR for label in labels)


def _write(table: Table, book: Book, paper: Paper) -> None:
    head = [row for row in (table.names, table.headings) if row]
    rows = [*table.above, *([{}] if table.above and head else []), *head, *table.rows]
    for index, row in enumerate(rows):
        paper.boxes |= {(index, column): cell.box for column, cell in row.items() if cell.box}
    numbers = sorted({box.page for box in paper.boxes.values()}) or [1]
    pages = f"page {numbers[0]}" if len(numbers) == 1 else f"pages {numbers[0]} to {numbers[-1]}"
    again = sum(sheet.name.partition(" (")[0] == pages for sheet in book.sheets)
    sheet = book.add_sheet(f"{pages} ({again + 1})" if again else pages)
    sheet.paper = paper
    for row in rows:
        columns = range(max(row, default=-1) + 1)
        book.add_row(text_cell(row[column].text) if column in row else None for column in columns)
    for index, row in enumerate(rows):
        for column, cell in row.items():
            if cell.span > 1:
                sheet.merge(Merge(index, column, index, column + cell.span - 1))
