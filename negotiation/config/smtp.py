"""Django's SMTP backend, mended where it would send a mail twice or to another domain."""

import smtplib
from email.utils import formataddr, parseaddr
from typing import Any

import idna
from django.core.mail import EmailMessage
from django.core.mail.backends import smtp


class Unconfirmed(smtplib.SMTPException):
    """The server has the whole message, and may well deliver it, but did not say so."""


class _AwaitsConfirmation(smtplib.SMTP):
    """A server may check a message for minutes before it confirms it (RFC 5321, 4.5.3.2.6)."""

    confirmation_seconds: float | None = None
    _has_message = False

    def send(self, s: Any) -> None:
        super().send(s)
        self._has_message = isinstance(s, bytes) and s.endswith(b"\r\n.\r\n")

    def getreply(self) -> tuple[int, bytes]:
        if not self._has_message or self.sock is None:
            return super().getreply()
        self.sock.settimeout(self.confirmation_seconds or self.timeout)
        try:
            reply = super().getreply()
        except smtplib.SMTPServerDisconnected:
            raise Unconfirmed("the mail server did not confirm it") from None
        self.sock.settimeout(self.timeout)
        return reply


class _AwaitsConfirmationOverTls(_AwaitsConfirmation, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    def __init__(self, confirmation_seconds: float | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.confirmation_seconds = confirmation_seconds

    @property
    def connection_class(self) -> type[_AwaitsConfirmation]:
        return _AwaitsConfirmationOverTls if self.use_ssl else _AwaitsConfirmation

    def _send(self, message: EmailMessage) -> bool:
        assert isinstance(self.connection, _AwaitsConfirmation)
        self.connection.confirmation_seconds = self.confirmation_seconds
        message.from_email = _with_ascii_domain(message.from_email)
        message.to = [_with_ascii_domain(address) for address in message.to]
        return bool(super()._send(message))  # type: ignore[misc]


def _with_ascii_domain(mailbox: str) -> str:
    """By IDNA 2008. Django's IDNA 2003 makes strasse.example of straße.example: another domain."""
    name, address = parseaddr(mailbox)
    local_part, _, domain = address.rpartition("@")
    if domain.isascii():
        return mailbox
    return formataddr((name, f"{local_part}@{idna.encode(domain, uts46=True).decode()}"))
