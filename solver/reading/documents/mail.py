"""A saved mail gives its attachments, its body, and its sender as a hint of the vendor."""

import email
import email.policy
import re
from collections.abc import Iterator
from email.message import MIMEPart
from email.utils import parseaddr
from typing import NamedTuple

from solver.errors import InputError
from solver.reading.wording.headings import is_company

_HEADER = re.compile(rb"^(from|mime-version|received|message-id|subject|date|to):", re.I | re.M)
_FIRST_LINE = re.compile(rb"(\xef\xbb\xbf)?([\w-]+:|From )")
_PUBLIC = re.compile(
    r"(gmail|googlemail|outlook|hotmail|live|yahoo|icloud|aol|gmx|web|proton\w*|t-online|qq|163)\.",
)


class Mail(NamedTuple):
    sender: str
    page: str
    """The body as a web page, if it has one."""
    text: str
    attachments: list[tuple[str, bytes]]


def is_mail(content: bytes, filename: str) -> bool:
    head = re.split(rb"\r?\n\r?\n", content[:50_000], maxsplit=1)[0]
    headers = {name.lower() for name in _HEADER.findall(head)}
    if not _FIRST_LINE.match(head) or (b"multipart/related" in head and b"to" not in headers):
        return False  # A web page that was saved as one file has a mail's form.
    return b"from" in headers and (len(headers) > 2 or filename.lower().endswith(".eml"))


def read_mail(content: bytes, filename: str) -> Mail:
    try:
        message = email.message_from_bytes(
            content.removeprefix(b"\xef\xbb\xbf"), policy=email.policy.default
        )
        page, text = message.get_body(("html",)), message.get_body(("plain",))
        files = [_file(part) for part in _leaves(message) if part is not page and part is not text]
        return Mail(sender_of(str(message["from"] or "")), _words(page), _words(text), files)
    except Exception as error:  # The parser raises many things on broken headers.
        raise InputError.at(filename, "is a damaged mail; save its attachments") from error


def sender_of(header: str) -> str:
    """A company's name if the sender gives one, or else its domain, or else the person."""
    name, address = parseaddr(header)
    domain = address.partition("@")[2].lower()
    if is_company(name) or not domain or _PUBLIC.match(domain):
        return name or address
    return domain


def _leaves(part: MIMEPart) -> Iterator[MIMEPart]:
    if part.get_content_maintype() != "multipart":
        yield part
        return
    for inner in part.iter_parts():
        yield from _leaves(inner)


def _file(part: MIMEPart) -> tuple[str, bytes]:
    if part.get_content_type() == "message/rfc822":
        return part.get_filename() or "forwarded.eml", part.get_content().as_bytes()
    content = part.get_payload(decode=True)
    name = part.get_filename() or f"attachment.{part.get_content_subtype()}"
    return name, content if isinstance(content, bytes) else b""


def _words(part: MIMEPart | None) -> str:
    if part is None:
        return ""
    try:
        return str(part.get_content())
    except LookupError:  # It names an encoding that does not exist.
        return _file(part)[1].decode("utf-8", "replace")
