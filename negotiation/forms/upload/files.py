"""The files of an upload, as sheets."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, count
from pathlib import PurePath
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile

from negotiation.caching import kept
from solver.errors import Fault, InputError
from solver.problem.fields import UNSTORABLE
from solver.reading.cells.sheet import MOST_CELLS, Sheet
from solver.reading.documents.opening import open_file
from solver.reading.documents.pdf.process import Progress
from solver.reading.loading import LARGEST_FILE, file_kind
from solver.reading.plan import Plan

MOST_FILES = 200
SECONDS_KEPT = 600
"""The files come again with every correction, and with every look at another sheet."""


class File(NamedTuple):
    name: str
    content: bytes


@dataclass
class Opened:
    sheets: list[Sheet] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unreadable: dict[str, list[Fault]] = field(default_factory=dict)
    """By the name of the file."""


def received(uploaded: list[UploadedFile]) -> list[File]:
    """Returned forms often share a name, so a second one is numbered."""
    if not uploaded:
        raise InputError.at("", "Choose a file first.")
    if len(uploaded) > MOST_FILES:
        raise InputError.at(
            "", f"Parley reads up to {MOST_FILES} files at once, and these are {len(uploaded)}."
        )
    if sum(file.size or 0 for file in uploaded) > LARGEST_FILE:
        raise InputError.at("", f"The upload is larger than the limit of {LARGEST_FILE >> 20} MB.")
    files: dict[str, bytes] = {}
    for file in uploaded:
        path = PurePath(UNSTORABLE.sub("", file.name or "") or "upload")
        names = chain([path.name], (f"{path.stem} ({n}){path.suffix}" for n in count(2)))
        files[next(name for name in names if name not in files)] = b"".join(file.chunks())
    return [File(*pair) for pair in files.items()]


def saved_reading(file: File) -> Plan | None:
    """A reading that was saved from this page may be chosen along with the sheets."""
    with suppress(ValueError):
        if file_kind(file.content, file.name) == "json" and b'"tables"' in file.content[:200]:
            return Plan.model_validate_json(file.content)
    return None


def fingerprint(files: list[File], encoding: str | None) -> str:
    parts = [(file.name, hashlib.sha256(file.content).digest()) for file in files]
    return hashlib.sha256(ascii([encoding, parts]).encode()).hexdigest()


@kept(
    4, key=lambda files, encoding, progress=None: fingerprint(files, encoding), seconds=SECONDS_KEPT
)
def open_files(files: list[File], encoding: str | None, progress: Progress | None = None) -> Opened:
    """One file that cannot be read does not hide the others."""
    opened, cells = Opened(), 0
    for name, content in files:
        try:
            if file_kind(content, name) != "sheets":
                raise InputError.at(name, "is a whole problem, so upload it by itself")
            sheets, notes = open_file(content, name, encoding, progress)
        except InputError as error:
            opened.unreadable[name] = error.faults
            continue
        cells += sum(len(row) + 1 for sheet in sheets for row in sheet.rows)
        if cells > MOST_CELLS and opened.sheets:
            raise InputError.at(
                "", f"Together the files have more than the limit of {MOST_CELLS:,} cells."
            )
        opened.sheets += sheets
        opened.notes += notes
    return opened
