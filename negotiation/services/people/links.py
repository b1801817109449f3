"""Single-use links: for the first account, an invitation, or a new password."""

from datetime import timedelta
from typing import Any

from django.utils import timezone

from negotiation.models import Link
from negotiation.models.accounts import LinkSecret
from negotiation.services import throttle
from negotiation.services.base import Refused

INVITATION_DAYS = 7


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
