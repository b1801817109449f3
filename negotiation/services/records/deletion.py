"""Deleting an ended negotiation for good."""

from typing import Any

from django.db import connection, transaction
from django.db.models import SET_NULL, QuerySet
from django.db.models.deletion import get_candidate_relations_to_delete

from negotiation.models import Account, Negotiation
from negotiation.models.accounts import Deletion
from negotiation.services.base import Forbidden, Refused, Stale, logger

CHECKPOINT_MILLISECONDS = 100


def require_ended(negotiation: Negotiation) -> None:
    if not negotiation.ended:
        raise Refused("Only a negotiation that has ended can be deleted. Close it first.")


def delete(actor: Account, negotiation_id: int, last_event: int, fingerprint: str) -> None:
    """The export ended with the log's `last_event`, and its record has this fingerprint."""
    with transaction.atomic():
        found = Negotiation.objects.filter(pk=negotiation_id)
        if not (negotiation := found.select_for_update().first()):
            raise Stale("This negotiation has been deleted already.")
        if negotiation.facilitator_id != actor.pk:
            raise Forbidden("Only the facilitator can do that.")
        require_ended(negotiation)
        if negotiation.events.filter(pk__gt=last_event).exists():
            raise Stale("The log has grown since your download. Download the archive again.")
        Deletion.objects.create(
            number=negotiation.pk,
            name=negotiation.name,
            outcome=negotiation.get_phase_display(),
            who=actor.name,
            email=actor.email,
            fingerprint=fingerprint,
        )
        _erase(found)
    logger.info("negotiation=%s deleted account=%s", negotiation_id, actor.pk)
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        _empty_the_wal()


def _empty_the_wal() -> bool:
    """SQLite's write-ahead log keeps old copies of pages. False if a reader still needs them.

    Nobody can write while a checkpoint waits for readers, so it waits only for a moment.
    """
    with connection.cursor() as cursor:
        [usual] = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute(f"PRAGMA busy_timeout = {CHECKPOINT_MILLISECONDS}")
        try:
            is_busy, *_ = cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual}")
    return not is_busy


class WalScrubber:
    """Empties the write-ahead log after any deletion, in case a long read prevented that then."""

    def __init__(self) -> None:
        self._scrubbed = 0

    def sweep(self) -> None:
        deletions = Deletion.objects.count()
        if deletions != self._scrubbed and _empty_the_wal():
            self._scrubbed = deletions


def _erase(rows: QuerySet[Any], owners: tuple[type, ...] = ()) -> None:
    """Deletes these rows after all that refers to them, found from the models' own relations.

    Django's deletion would stop at the history, which is protected against everything but this.
    """
    owners = (*owners, rows.model)
    relation: Any
    for relation in get_candidate_relations_to_delete(rows.model._meta):
        field = relation.field.name
        dependants = relation.related_model._base_manager.filter(**{f"{field}__in": rows})
        if relation.on_delete is SET_NULL:
            dependants.update(**{field: None})
        elif relation.related_model not in owners:
            _erase(dependants, owners)
    rows._raw_delete(connection.alias)
