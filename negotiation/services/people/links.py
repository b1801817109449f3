"""Single-use links: for the first account, an invitation, or a new password."""

from datetime import timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.utils import timezone

from negotiation.models import Account, Link, Negotiation
from negotiation.models.accounts import LinkSecret
from negotiation.services import outbox, throttle
from negotiation.services.base import Refused

INVITATION_DAYS = 7


class Invitation(NamedTuple):
    path: str
    role: str
    mailed_to: str = ""
    mail_error: str = ""


class Spent(Refused):
    status = 410

    def __init__(self) -> None:
        super().__init__(
            "This link has been used, has expired or was withdrawn. Ask for a new one."
        )


def issue(purpose: Link.Purpose, days: int = 1, **fields: Any) -> str:
    """Returns the link's path, which cannot be recovered later."""
    secret, expires = LinkSecret.new(), timezone.now() + timedelta(days=days)
    Link.objects.create(digest=secret.digest, purpose=purpose, expires_at=expires, **fields)
    return secret.path


def mailed(
    invitation: Invitation, email: str, actor: Account, negotiation: Negotiation
) -> Invitation:
    if not (email and settings.MAIL_CONFIGURED):
        return invitation
    # Sent at once rather than through the outbox, which would store the link's secret.
    body = (
        f"{actor.name} invites you to “{negotiation.name}”. This link is for {invitation.role}. "
        f"It works once, within {INVITATION_DAYS} days:\n\n"
        f"{settings.SITE_URL}{invitation.path}\n"
    )
    error = outbox.send_now(email, f"Invitation: {negotiation.name}", body)
    return invitation._replace(mailed_to=email, mail_error=error)


def revoke(**filters: Any) -> int:
    return Link.objects.live().filter(**filters).update(ended_at=timezone.now())


def find(token: str, address: str) -> Link:
    """Looking spends nothing, since mail scanners open links too."""
    key = f"link {address}"
    throttle.check(key, most=20, minutes=10)
    if link := Link.objects.live().filter(digest=LinkSecret(token).digest).first():
        return link
    throttle.strike(key)
    raise Spent


def spend(link: Link) -> None:
    if not revoke(pk=link.pk):
        raise Spent
