"""Sending mail, and trying again when that could help."""

import logging
import smtplib
from datetime import timedelta
from typing import NamedTuple

from django.conf import settings
from django.core.mail import get_connection, send_mail
from django.utils import timezone

from negotiation.config.smtp import Unconfirmed
from negotiation.models import Link, Mail
from negotiation.models.accounts import LinkSecret

logger = logging.getLogger(__name__)
MOST_TRIES = 8
FIRST_PAUSE = timedelta(seconds=15)
CONFIRMATION_SECONDS = 600
"""How long a worker waits for the server to confirm a message, as RFC 5321 asks."""
LONGEST_TRY = timedelta(seconds=CONFIRMATION_SECONDS + 120)
LINK_PLACE = "[link]"
"""Stands in a stored mail for the address of its link, which is a secret."""


class Failure(NamedTuple):
    cause: str
    may_pass: bool
    """Another try could succeed, and could not deliver a second copy."""


def send(to: str, subject: str, body: str, patient: bool = False) -> Failure | None:
    """One try. Only a worker can be patient: a request's thread is needed for others."""
    server = get_connection(confirmation_seconds=CONFIRMATION_SECONDS if patient else None)
    try:
        send_mail(" ".join(subject.split()), body, None, [to], connection=server)
    except (OSError, ValueError) as error:
        failure = failure_of(error)
        logger.warning("mail failed: %s", failure.cause)
        return failure
    return None


def failure_of(error: Exception) -> Failure:
    match error:
        case smtplib.SMTPRecipientsRefused():
            code, words = next(iter(error.recipients.values()))
            return Failure(_answer(code, words), may_pass=code < 500)
        case smtplib.SMTPSenderRefused() | smtplib.SMTPDataError():
            code = error.smtp_code
            return Failure(_answer(code, error.smtp_error), may_pass=code < 500)
        case smtplib.SMTPResponseException():  # Such as a wrong password, which can be corrected.
            return Failure(_answer(error.smtp_code, error.smtp_error), may_pass=True)
    may_pass = isinstance(error, OSError) and not isinstance(error, Unconfirmed)
    return Failure(str(error) or type(error).__name__, may_pass)


def _answer(code: int, words: bytes | str) -> str:
    text = words.decode(errors="replace") if isinstance(words, bytes) else words
    return f"the mail server answered “{code} {' '.join(text.split())}”"


def send_now(to: str, subject: str, body: str) -> str:
    """For a mail that is tried only once. Returns why it was not sent, or nothing."""
    failure = send(to, subject, body)
    return failure.cause if failure else ""


def send_or_keep(
    to: str, subject: str, body: str, link: Link | None = None, path: str = ""
) -> None:
    """Tries at once, and leaves further tries to a worker. `path` is the address of `link`."""
    failure = send(to, subject, _with_link(body, path) if link else body)
    if failure and failure.may_pass:
        due_at = timezone.now() + FIRST_PAUSE
        Mail.objects.create(
            to=to,
            subject=subject,
            body=body,
            link=link,
            tries=1,
            due_at=due_at,
            error=failure.cause,
        )


def _with_link(body: str, path: str) -> str:
    return body.replace(LINK_PLACE, settings.SITE_URL + path)


def send_due() -> None:
    due = Mail.objects.filter(due_at__lte=timezone.now(), tries__lt=MOST_TRIES)
    for mail in due.order_by("pk")[:50]:
        row = Mail.objects.filter(pk=mail.pk)
        unclaimed = row.filter(tries=mail.tries)
        if not unclaimed.update(tries=mail.tries + 1, due_at=timezone.now() + LONGEST_TRY):
            continue  # Another worker has it.
        failure = _send_stored(mail)
        if failure is None:
            row.delete()
        elif failure.may_pass:
            row.update(error=failure.cause, due_at=timezone.now() + FIRST_PAUSE * 2**mail.tries)
        else:
            row.update(error=failure.cause, tries=MOST_TRIES)
        # A negotiation's page shows a mail that was given up. Of others, the log has told.
        row.filter(negotiation=None, tries=MOST_TRIES).delete()


def _send_stored(mail: Mail) -> Failure | None:
    """A mail whose link has been used or withdrawn meanwhile has nothing left to say."""
    body = mail.body
    if mail.link_id:
        secret = LinkSecret.new()
        if not Link.objects.live().filter(pk=mail.link_id).update(digest=secret.digest):
            return None
        body = _with_link(body, secret.path)
    return send(mail.to, mail.subject, body, patient=True)
