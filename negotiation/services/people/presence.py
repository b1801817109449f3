from collections.abc import Collection

from django.utils import timezone

from negotiation.models import Account, Presence


def mark_all_seen(viewers: Collection[tuple[int, int]]) -> None:
    """Each is a negotiation's id and an account's."""
    accounts = Account.objects.filter(pk__in={account for _, account in viewers})
    known, now = set(accounts.values_list("pk", flat=True)), timezone.now()
    Presence.objects.bulk_create(
        # In one order, so that two web processes cannot deadlock.
        [
            Presence(negotiation_id=negotiation, account_id=account, seen_at=now)
            for negotiation, account in sorted(viewers)
            if account in known
        ],
        update_conflicts=True,
        update_fields=["seen_at"],
        unique_fields=["negotiation", "account"],
    )
