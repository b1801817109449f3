"""A password link opens a whole account, so its holder is told of one made by somebody else."""

from functools import partial

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from negotiation import events
from negotiation.models import Account, Link, Negotiation, Phase
from negotiation.models.accounts import PasswordNotice
from negotiation.services import outbox
from negotiation.services.base import locked, log_event

_ENDED = (Phase.AGREED, Phase.CLOSED)


def link_made(link: Link, made_by: str) -> None:
    assert link.account, "a password link has an account"
    _note(link.account, made_by, link)
    _mail(link.account, f"{made_by} made a link that sets a new password for your account.")


def link_used(link: Link) -> None:
    notices = link.notices.exclude(negotiation__phase__in=_ENDED).order_by("negotiation")
    for notice in notices:
        notice.used_at = timezone.now()
        notice.save()
        if notice.negotiation_id is None:
            continue
        with locked(notice.negotiation_id) as negotiation:
            log_event(negotiation, None, events.password_link_used(notice.player, notice.made_by))


@transaction.atomic
def password_set(account: Account, made_by: str) -> None:
    """An administrator typed a new password, which is as good as a link made and used."""
    _note(account, made_by, None)
    _mail(account, f"{made_by} set a new password for your account.")


def _note(account: Account, made_by: str, link: Link | None) -> None:
    now = timezone.now()
    running: list[Negotiation | None] = [*Negotiation.objects.of(account).exclude(phase__in=_ENDED)]
    PasswordNotice.objects.bulk_create(
        PasswordNotice(
            negotiation=negotiation,
            account=account,
            link=link,
            player=account.name,
            made_by=made_by,
            made_at=now,
            used_at=None if link else now,
        )
        for negotiation in running or [None]
    )


def _mail(account: Account, news: str) -> None:
    if settings.MAIL_CONFIGURED:
        body = (
            f"Hello {account.name},\n\n{news} Whoever knows that password can act as you.\n"
            f"If you did not ask for this, tell an administrator.\n\n{settings.SITE_URL}/\n"
        )
        transaction.on_commit(
            partial(outbox.send_or_keep, account.email, "Your Parley password", body)
        )
