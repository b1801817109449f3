"""A mail in Outlook's own format: a folder of streams, named by property numbers ([MS-OXMSG])."""

import io
from collections.abc import Iterator

import olefile

from solver.errors import InputError
from solver.files.text import decode
from solver.reading.documents.mail import Mail, sender_of

_PROPERTY = "__substg1.0_"
_SENDER_NAME, _SENDER_ADDRESSES = "0C1A", ("5D01", "0C1F")
_TEXT, _PAGE = "1000", "1013"
_FILE_NAMES, _FILE = ("3707", "3704"), "3701"
_UNICODE, _BYTES, _NARROW = "001F", "0102", "001E"
_MOST_BYTES = 150 * 2**20


def is_outlook_mail(content: bytes) -> bool:
    """A workbook may hold a mail too, so the properties must stand at the top."""
    if not (content.startswith(olefile.MAGIC) and _PROPERTY.encode("utf-16-le") in content):
        return False
    try:
        return any(path[0].startswith(_PROPERTY) for path in _opened(content).listdir())
    except Exception:  # The library raises anything at all on a damaged file.
        return False


def read_outlook_mail(content: bytes, filename: str) -> Mail:
    try:
        file = _opened(content)
        if sum(map(file.get_size, file.listdir())) > _MOST_BYTES:
            raise ValueError("its streams claim more than any mail holds")
        address = next(filter(None, (_words(file, "", key) for key in _SENDER_ADDRESSES)), "")
        name = _words(file, "", _SENDER_NAME).replace('"', "")
        sender = sender_of(f'"{name}" <{address}>') if "@" in address else name
        return Mail(sender, _words(file, "", _PAGE), _words(file, "", _TEXT), list(_files(file)))
    except Exception as error:
        raise InputError.at(filename, "is a damaged mail; save its attachments") from error


def _opened(content: bytes) -> olefile.OleFileIO:
    return olefile.OleFileIO(io.BytesIO(content))


def _files(file: olefile.OleFileIO) -> Iterator[tuple[str, bytes]]:
    """Also those of a mail that was forwarded inside it."""
    for *folders, stream in file.listdir():
        if stream.upper() == f"{_PROPERTY}{_FILE}{_BYTES}".upper():
            folder = "/".join(folders) + "/"
            names = (_words(file, folder, key) for key in _FILE_NAMES)
            yield next(filter(None, names), "attachment"), file.openstream(folder + stream).read()


def _words(file: olefile.OleFileIO, folder: str, key: str) -> str:
    for kind in (_UNICODE, _BYTES, _NARROW):
        if file.exists(path := f"{folder}{_PROPERTY}{key}{kind}"):
            content: bytes = file.openstream(path).read()
            if kind == _UNICODE:
                return content.decode("utf-16-le", "replace").rstrip("\0")
            return decode(content.rstrip(b"\0"), path, None)[0]
    return ""
