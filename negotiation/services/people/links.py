"""Single-use links: for the first account, an invitation, or a new password."""

import hashlib
import secrets
from datetime import timedelta
from typing import Any

from django.urls import reverse
from django.utils import timezone

from negotiation.models import Link
from negotiation.services import throttle
from negotiation.services.base import Refused

INVITATION_DAYS = 7


class Spent(Refused):
    status = 410

    def __init__(self) -> None:
        super().__init__(
            "This link has been used, has expired or was withdrawn. Ask for a new one."
        )


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def issue(purpose: Link.Purpose, days: int = 1, **fields: Any) -> str:
    """Returns the link's path, which cannot be recovered later."""
    token, expires = secrets.token_urlsafe(32), timezone.now() + timedelta(days=days)
    Link.objects.create(digest=_digest(token), purpose=purpose, expires_at=expires, **fields)
    return reverse("join", args=[token])


def revoke(**filters: Any) -> int:
    return Link.objects.live().filter(**filters).update(ended_at=timezone.now())


def find(token: str, address: str) -> Link:
    """Looking spends nothing, since mail scanners open links too."""
    key = f"link {address}"
    throttle.check(key, most=20, minutes=10)
    if link := Link.objects.live().filter(digest=_digest(token)).first():
        return link
    throttle.strike(key)
    raise Spent


def spend(link: Link) -> None:
    if not revoke(pk=link.pk):
        raise Spent
