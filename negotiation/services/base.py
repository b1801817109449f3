import logging
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from django.db import connection, transaction

from negotiation.events import LogEvent
from negotiation.models import Account, Event, Negotiation

logger = logging.getLogger(__name__)


class Refused(Exception):
    """Nothing was changed, for the reason given in the user's words."""

    status = 422


class Stale(Refused):
    status = 409


class Forbidden(Refused):
    status = 403


class Throttled(Refused):
    status = 429


@contextmanager
def locked(negotiation_id: int, quietly: bool = False) -> Iterator[Negotiation]:
    """The one writer of a negotiation. On leaving it is saved, and open pages follow.

    After a quiet change that leaves the phase as it was, others redraw only whose turn it is.
    """
    with transaction.atomic():
        # Locking apart from the joins: after a wait, PostgreSQL rereads only the locked row.
        row = Negotiation.objects.select_for_update(no_key=True).filter(pk=negotiation_id)
        list(row.values_list("pk"))
        negotiation = Negotiation.brief(negotiation_id)
        before = _columns(negotiation)
        yield negotiation
        negotiation.revision += 1
        moved_on = (negotiation.step_id, negotiation.phase) != (before["step_id"], before["phase"])
        if moved_on or not quietly:
            negotiation.scene = negotiation.revision
        now = _columns(negotiation)
        negotiation.save(update_fields=[name for name in now if now[name] != before[name]])


def _columns(negotiation: Negotiation) -> dict[str, object]:
    fields = Negotiation._meta.concrete_fields
    return {field.attname: getattr(negotiation, field.attname) for field in fields}


@contextmanager
def one_moment() -> Iterator[None]:
    """A change made meanwhile is in all of these reads or in none, and does not wait for them."""
    if connection.in_atomic_block:
        yield
        return
    with ExitStack() as stack:
        if connection.vendor == "sqlite":
            _begin_reading_sqlite(stack)
        else:
            stack.enter_context(transaction.atomic())
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


def _begin_reading_sqlite(stack: ExitStack) -> None:
    """Our other transactions begin IMMEDIATE, which takes the database's one write lock."""
    sqlite: Any = connection
    sqlite.ensure_connection()  # Connecting sets the mode.
    usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    try:
        stack.enter_context(transaction.atomic())
    finally:
        sqlite.transaction_mode = usual


def log_event(negotiation: Negotiation, actor: Account | None, event: LogEvent) -> None:
    row = Event.objects.create(
        negotiation=negotiation,
        who=actor.name if actor else "Parley",
        email=actor.email if actor else "",
        step_number=negotiation.step.number if negotiation.step else None,
        code=event.code,
        values=event.values,
        text=event.text,
    )
    line = "negotiation=%s event=%s account=%s phase=%s"
    facts = (negotiation.pk, row.pk, actor.pk if actor else "-", negotiation.phase)
    transaction.on_commit(partial(logger.info, line, *facts))
