"""Opens a file of any kind. Mails and archives give the files in them, within limits."""

import io
import logging
import re
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import PurePosixPath
from zipfile import BadZipFile, ZipFile

from solver.errors import InputError
from solver.reading.bid_forms.returned import as_it_was_sent
from solver.reading.cells import LARGEST_UNPACKED, read_sheets
from solver.reading.cells.sheet import MOST_CELLS, Book, Sheet, text_cell
from solver.reading.cells.web_page import read_web_page
from solver.reading.documents.mail import Mail, is_mail, read_mail
from solver.reading.documents.outlook import is_outlook_mail, read_outlook_mail
from solver.reading.documents.pdf.extraction import MOST_PAGES
from solver.reading.documents.pdf.process import Progress
from solver.reading.documents.pdf.sheets import SCAN, WHAT_TO_DO, read_pdf

MOST_MEMBERS = 200
MOST_NESTING = 4
_LARGEST_WORD_TEXT = 30 * 2**20
_LARGEST_LOGO = 100_000
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*")
_OLE = b"\xd0\xcf\x11\xe0"
_NO_QUOTES = {".ics", ".vcf", ".p7s", ".asc", ".svg", ".emz", ".wmz", ".css", ".js", ".exe", ".url"}
_NO_QUOTES |= {".dwg", ".dxf", ".step", ".stp", ".mp4", ".pptx", ".json"}
_OLD_WORD = "WordDocument".encode("utf-16-le")


class _OverLimit(InputError):
    """Stops a whole archive, where a fault of one of its files does not."""


def is_document(content: bytes, filename: str) -> bool:
    return _is_pdf(content) or is_mail(content, filename)


def open_file(
    content: bytes, filename: str, encoding: str | None = None, progress: Progress | None = None
) -> tuple[list[Sheet], list[str]]:
    """A file's sheets, and notes. The content decides the format, not the name.

    A document that cannot be read gives a sheet that says why, so that the others can go on.
    """
    opener = _Opener(filename, encoding, progress)
    sheets = opener.open(content, filename, depth=0)
    if not sheets:
        raise InputError.at(filename, " ".join(["holds no quote.", *opener.notes]).rstrip("."))
    return sheets, opener.notes


def _is_pdf(content: bytes) -> bool:
    return bool(re.search(rb"^\s*%PDF|%PDF-\d\.\d\s", content[:1024])) and content[:2] != b"PK"


def _unread(name: str, error: InputError) -> list[Sheet]:
    return [Sheet(name, file=name, unread=error.faults[0].cause)]


class _Opener:
    def __init__(self, filename: str, encoding: str | None, progress: Progress | None) -> None:
        self.filename, self.encoding, self.progress = filename, encoding, progress
        self.notes: list[str] = []
        self._seen: dict[bytes, str] = {}
        self._names: set[str] = set()
        self._members = self._bytes = self._cells = self._pages = 0

    def open(self, content: bytes, name: str, depth: int) -> list[Sheet]:
        if _is_pdf(content):
            return self._pdf(content, name)
        if content.startswith(_PICTURES):
            return _unread(name, InputError.at(name, f"{SCAN}; {WHAT_TO_DO}"))
        if is_mail(content, name):
            return self._mail(read_mail(content, name), name, depth)
        if is_outlook_mail(content):
            return self._mail(read_outlook_mail(content, name), name, depth)
        if archive := _archive(content):
            files = archive.namelist()
            if "word/document.xml" in files:
                return self._word(archive, content, name)
            if not {"[Content_Types].xml", "content.xml"} & set(files):
                return self._files(self._unpacked(archive), name, depth)
        try:
            sheets, notes = read_sheets(content, name, self.encoding)
        except InputError:
            if content.startswith(_OLE) and _OLD_WORD in content:
                raise InputError.at(name, "is an old Word file; save it as DOCX or PDF") from None
            raise
        sheets, changes = as_it_was_sent(sheets)
        self.notes += notes + changes
        return sheets

    def _check(self, count: int, limit: int, what: str) -> None:
        if count > limit:
            raise _OverLimit.at(self.filename, f"has more than the limit of {limit:,} {what}")

    def _pdf(self, content: bytes, name: str) -> list[Sheet]:
        self._check(self._pages, 2 * MOST_PAGES, "pages in all")
        try:
            sheets = read_pdf(content, name, self.progress)
        except InputError as error:
            return _unread(name, error)
        except (LookupError, ValueError):
            # Pages can be arranged in any way at all, and one file must not stop the others.
            logging.getLogger(__name__).exception("A PDF could not be laid out as cells.")
            cause = f"is laid out in a way that Parley cannot follow; {WHAT_TO_DO}"
            return _unread(name, InputError.at(name, cause))
        self._pages += len(sheets[0].paper.pages) if sheets[0].paper else 0
        return sheets

    def _word(self, archive: ZipFile, content: bytes, name: str) -> list[Sheet]:
        from solver.reading.documents.word import read_word  # Its library is slow to import.

        sizes = {member.filename: member.file_size for member in archive.infolist()}
        text = sum(size for file, size in sizes.items() if "/media/" not in file)
        self._check(sum(sizes.values()) >> 20, LARGEST_UNPACKED >> 20, "MB when unpacked")
        self._check(text >> 20, _LARGEST_WORD_TEXT >> 20, "MB of text when unpacked")
        return read_word(content, name)

    def _unpacked(self, archive: ZipFile) -> Iterator[tuple[str, bytes | InputError]]:
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir()
            and not re.search(r"(^|/)(\.|__MACOSX|~\$|Thumbs\.db)", member.filename)
        ]
        self._check(self._members + len(members), MOST_MEMBERS, "files in it")
        self._bytes += sum(member.file_size for member in members)
        self._check(self._bytes >> 20, LARGEST_UNPACKED >> 20, "MB when unpacked")
        for member in members:
            try:
                with archive.open(member) as file:
                    content: bytes | InputError = file.read(member.file_size)
            except Exception:  # Each way of packing raises errors of its own.
                cause = "is protected by a password" if member.flag_bits & 1 else "is damaged"
                content = InputError.at("", f"{cause}; unpack the archive yourself")
            yield member.filename, content

    def _files(
        self, files: Iterator[tuple[str, bytes | InputError]], holder: str, depth: int
    ) -> list[Sheet]:
        self._check(depth + 1, MOST_NESTING, "archives or mails inside each other")
        sheets = []
        for path, content in files:
            self._members += 1
            self._check(self._members, MOST_MEMBERS, "files in it")
            name = self._name(path, holder)
            try:
                if isinstance(content, InputError):
                    raise content
                sheets += self._member(content, name, depth + 1)
            except _OverLimit:
                raise
            except InputError as error:
                sheets += _unread(name, error)
        return sheets

    def _name(self, path: str, holder: str) -> str:
        """With the name of what holds it, as every vendor may call its file quote.pdf."""
        own = "".join(filter(str.isprintable, path.replace("\\", "/")))[-150:]
        name = f"{holder}/{own}"
        if name in self._names:
            name = f"{holder}/{self._members} {own}"
        self._names.add(name)
        return name

    def _member(self, content: bytes, name: str, depth: int) -> list[Sheet]:
        is_logo = content.startswith(_PICTURES) and len(content) < _LARGEST_LOGO
        if is_logo or not content.strip() or PurePosixPath(name).suffix.lower() in _NO_QUOTES:
            self.notes.append(f"{name} is no quote, and was set aside.")
            return []
        if (first := self._seen.setdefault(sha256(content).digest(), name)) != name:
            self.notes.append(f"{name} is a copy of {first}, and was set aside.")
            return []
        sheets = self.open(content, name, depth)
        self._cells += sum(len(row) for s in sheets if s.file == name for row in s.rows)
        self._check(self._cells, MOST_CELLS, "cells")
        return sheets

    def _mail(self, mail: Mail, name: str, depth: int) -> list[Sheet]:
        sheets = self._files(iter(mail.attachments), name, depth) + self._body(mail, name)
        for sheet in sheets:
            sheet.sender = sheet.sender or mail.sender
        return sheets

    def _body(self, mail: Mail, name: str) -> list[Sheet]:
        book = Book(name)
        self._check(mail.page.count("<"), 400_000, "tags")
        if re.search(r"<table\b", mail.page, re.IGNORECASE):
            with suppress(InputError):
                read_web_page(mail.page, book)
        if not any(sheet.rows for sheet in book.sheets):
            book.add_sheet(name)
            for line in (mail.text or re.sub(r"<[^<>]*>", "\n", mail.page)).splitlines():
                book.add_row(map(text_cell, re.split(r"\t|\s*\|\s*| {2,}", line.strip(" |"))))
        return [sheet for sheet in book.sheets if sheet.rows]


def _archive(content: bytes) -> ZipFile | None:
    if content.startswith(b"PK"):
        with suppress(BadZipFile, ValueError, NotImplementedError, OSError):
            return ZipFile(io.BytesIO(content))
    return None
