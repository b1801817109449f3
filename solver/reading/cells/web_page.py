"""The tables of a web page, which portals and ERP systems save under the name .xls."""

import codecs
import email
import re
from contextlib import suppress
from html.parser import HTMLParser

from solver.errors import InputError
from solver.reading.cells.formats import currency_shown
from solver.reading.cells.sheet import (
    MOST_COLUMNS,
    MOST_ROWS,
    Book,
    Cell,
    Merge,
    Money,
    Percent,
    Run,
    standing,
    text_cell,
)

_DATE = re.compile(r"\d[/:-]\w|\d\.\d\d?\.\d")
_MAIL_HEADERS = re.compile(rb"(?:(?:[\w-]+:|[ \t]).*\n)*?mime-version:", re.IGNORECASE)
_STRUCK_OUT = {"del", "s", "strike"}
_STRIKING_CLASS = re.compile(r"\.([\w-]{1,40})\s{0,9}\{[^{}]{0,999}line-through")
_UNSEEN = {"script", "style", "title", "xml"}
_NEW_LINE = {"br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"}


def is_packed_page(content: bytes) -> bool:
    """A "single file web page" (MHTML), as SAP exports and browsers save."""
    return bool(_MAIL_HEADERS.match(content[:5_000].lstrip()))


def unpacked_page(content: bytes) -> bytes:
    parts = email.message_from_bytes(content.lstrip()).walk()
    pages = (
        part.get_payload(decode=True) for part in parts if part.get_content_type() == "text/html"
    )
    return b"\n".join(page for page in pages if isinstance(page, bytes))


def declared_encoding(content: bytes) -> str | None:
    """What a page or XML file says it is in, unless its bytes show that to be untrue."""
    found = re.search(
        rb'<(?:meta|\?xml)[^<>]*(?:charset|encoding)=["\']?([\w-]+)', content[:5_000], re.I
    )
    with suppress(UnicodeError):
        content.decode()
        return None
    with suppress(LookupError, UnicodeError):
        name = codecs.lookup(found[1].decode() if found else "").name
        # As browsers do: pages that name these were written in their Windows extensions.
        name = {"iso8859-1": "cp1252", "gb2312": "gb18030"}.get(name, name)
        content.decode(name)
        return None if name.startswith("utf") else name
    return None


def read_web_page(text: str, book: Book) -> None:
    """The page becomes one sheet, as it does in Excel: its tables, and the text between them."""
    if not re.search(r"<table\b", text, re.I):
        raise InputError.at(
            book.filename, "is a web page or XML with no table; save it as XLSX or CSV"
        )
    sheet, page = book.add_sheet(book.filename), _Page(book, set(_STRIKING_CLASS.findall(text)))
    try:
        page.feed(text)
        page.close()
    except AssertionError:  # How the parser objects to some malformed declarations.
        raise InputError.at(book.filename, "is a damaged web page") from None
    page.end_row()
    for area in page.merges:
        sheet.merge(area)


class _Page(HTMLParser):
    """End tags are often left out, so a start tag also ends what came before it."""

    def __init__(self, book: Book, striking_classes: set[str]) -> None:
        super().__init__()
        self.book, self.striking_classes = book, striking_classes
        self.merges: list[Merge] = []
        self.row_number = 0
        self.row: list[Cell] = []
        self.text: list[Run] = []
        self.cell: dict[str, str | None] | None = None
        """The attributes of the cell that is open."""
        self.covered_until: dict[int, int] = {}
        """For each column, the last row that a cell from above reaches down to."""
        self.unseen = False
        self.struck_out_by = ""
        """The open tag whose text is crossed out."""
        self.is_raised = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self.end_cell()
            self.cell = dict(attrs)
        elif tag in ("tr", "table"):
            self.end_row()
        elif tag in _UNSEEN:
            self.unseen = True
        elif tag in _NEW_LINE:
            self.new_line()
        elif tag == "sup":
            self.is_raised = True
        if tag in _STRUCK_OUT or (attrs and self.strikes(dict(attrs))):
            self.struck_out_by = self.struck_out_by or tag

    def strikes(self, attributes: dict[str, str | None]) -> bool:
        classes = self.striking_classes.intersection((attributes.get("class") or "").split())
        return bool(classes) or "line-through" in (attributes.get("style") or "")

    def handle_endtag(self, tag: str) -> None:
        if tag == self.struck_out_by:
            self.struck_out_by = ""
        if tag == "sup":
            self.is_raised = False
        if tag in ("td", "th"):
            self.end_cell()
        elif tag == "tr":
            self.end_row(even_if_empty=True)
        elif tag == "table":
            self.end_row()
            self.end_row(even_if_empty=True)
            self.covered_until = {}
        elif tag in _UNSEEN:
            self.unseen = False
        elif tag in _NEW_LINE:
            self.new_line()

    def handle_data(self, data: str) -> None:
        if self.unseen:
            return
        if self.is_raised:
            data = _raised(data.strip(), after=self.text[-1][0] if self.text else "")
        if self.cell is not None or self.text or data.strip():
            self.text.append((re.sub(r"[ \t\r\n]+", " ", data), bool(self.struck_out_by)))

    def new_line(self) -> None:
        if self.cell is not None:
            self.text.append(("\n", False))
        elif self.text:
            self.end_row()

    def end_cell(self) -> None:
        if self.cell is None and not self.text:
            return
        cell, runs = self.cell or {}, self.text
        self.cell, self.text, self.is_raised = None, [], False
        self.struck_out_by = "tr" if self.struck_out_by == "tr" else ""
        while self.covered_until.get(len(self.row), -1) >= self.row_number:
            self.row.append(None)
        left, value = len(self.row), _value("".join(text for text, _ in runs), cell)
        if any(is_struck for _, is_struck in runs):
            rest = _value(standing(runs), {})
            value = self.book.sheets[-1].strike(self.row_number, left, value, rest)
        width, height = _span(cell.get("colspan"), 100), _span(cell.get("rowspan"), MOST_ROWS)
        self.row += [value, *[None] * (width - 1)]
        self.book.check(len(self.row), 10 * MOST_COLUMNS, "cells in a row")
        bottom = self.row_number + height - 1
        if height > 1:
            self.covered_until |= dict.fromkeys(range(left, left + width), bottom)
        if width * height > 1 and value is not None:
            self.merges.append(Merge(self.row_number, left, bottom, left + width - 1))

    def end_row(self, even_if_empty: bool = False) -> None:
        self.end_cell()
        if self.row:
            self.struck_out_by = ""
        if self.row or even_if_empty:
            self.book.add_row(self.row)
            self.row, self.row_number = [], self.row_number + 1


def _raised(text: str, after: str) -> str:
    """What is kept of a superscript. A footnote's mark must not become a digit of the price."""
    if re.search(r"\b(?:[mcdk]?m|ft|yd|in)$", after) or text in ("st", "nd", "rd", "th"):
        return text
    is_mark = re.fullmatch(r"[(\[]?\w[)\]]?|[(\[]\d+[)\]]|\d(, ?\d)+|[*†‡]*", text)
    # Two digits may be a shop's cents, so the cell stays no number and is asked about.
    return "" if is_mark else f"^{text}" if text.isdigit() else text


def _span(written: str | None, most: int) -> int:
    return min(max(int(written), 1), most) if written and re.fullmatch("[0-9]{1,6}", written) else 1


def _value(shown: str, attributes: dict[str, str | None]) -> Cell:
    """Excel and LibreOffice keep the unrounded number in an attribute, even that of a date."""
    exact = "" if _DATE.search(shown) else attributes.get("x:num") or attributes.get("sdval")
    with suppress(ValueError):
        number = float(exact or "")
        if shown.strip().endswith("%"):
            return Percent(number)
        return Money(number, currency) if (currency := currency_shown(shown)) else number
    return text_cell(re.sub(r" ?\n[ \n]*", "\n", shown))
