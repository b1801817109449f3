"""From the bytes of a spreadsheet, as people save them, to sheets of cells."""

import io
import re
from zipfile import ZipFile

from solver.errors import InputError
from solver.files.text import decode
from solver.reading.cells.delimited import read_delimited
from solver.reading.cells.excel import read_xls, read_xlsx
from solver.reading.cells.ods import read_ods
from solver.reading.cells.sheet import MOST_CELLS, MOST_ROWS, Book, Sheet
from solver.reading.cells.web_page import (
    declared_encoding,
    is_packed_page,
    read_web_page,
    unpacked_page,
)
from solver.reading.cells.xml_spreadsheet import read_xml_spreadsheet

LARGEST_UNPACKED = 150 * 2**20
_ROW_TAG = re.compile(r"<(?:tr|(?:\w+:)?Row)\b", re.I)
_CELL_TAG = re.compile(r"<(?:t[dh]|(?:\w+:)?Cell)\b", re.I)
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_binary_sheet(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def read_sheets(
    content: bytes, filename: str, encoding: str | None = None
) -> tuple[list[Sheet], list[str]]:
    """The sheets that hold anything, and notes. The content decides the format, not the name."""
    book, notes = Book(filename), list[str]()
    if is_binary_sheet(content):
        _read_binary(content, book)
    elif content.lstrip().startswith(b"%PDF"):
        raise InputError.at(filename, "is a PDF; ask for the spreadsheet that it was printed from")
    else:
        content = unpacked_page(content) if is_packed_page(content) else content
        text, notes = decode(content, filename, encoding or declared_encoding(content))
        _read_text(text, book)
    if sheets := [sheet for sheet in book.sheets if sheet.rows]:
        return sheets, notes
    raise InputError.at(filename, "is empty")


def _read_text(text: str, book: Book) -> None:
    start = text[:5_000].lstrip()
    if not re.match(r"<[?!a-zA-Z]", start):
        read_delimited(text, book)
        return
    # Counting takes a moment; parsing that much would take a minute.
    rows, cells = (sum(1 for _ in tag.finditer(text)) for tag in (_ROW_TAG, _CELL_TAG))
    book.check(rows, MOST_ROWS, "rows")
    book.check(text.count("<"), min(8 * cells + 200_000, 2 * MOST_CELLS), "tags")
    if re.search(r"<(\w+:)?Workbook\b", start) and "<html" not in start.lower():
        read_xml_spreadsheet(text, book)
    else:
        read_web_page(text, book)


def _read_binary(content: bytes, book: Book) -> None:
    try:
        if content.startswith(_OLE):
            read_xls(content, book)
            return
        archive = ZipFile(io.BytesIO(content))
        unpacked = sum(member.file_size for member in archive.infolist())
        book.check(unpacked >> 20, LARGEST_UNPACKED >> 20, "MB when unpacked")
        if "content.xml" in archive.namelist():
            read_ods(archive, book)
        elif "xl/workbook.bin" in archive.namelist():
            raise InputError.at(book.filename, "is a binary workbook (XLSB); save it as XLSX")
        elif "[Content_Types].xml" not in archive.namelist():
            cause = "is a ZIP archive; unpack it and choose the spreadsheets in it"
            raise InputError.at(book.filename, cause)
        else:
            read_xlsx(content, archive, book)
    except InputError:
        raise
    except Exception as error:  # The libraries raise anything at all on a damaged file.
        cause = "is damaged, protected by a password, or not an XLSX, XLS or ODS spreadsheet"
        raise InputError.at(book.filename, cause) from error
