"""Tenders in the editor."""

import json
from collections.abc import Callable
from typing import Any, TypedDict

from django.db import transaction
from django.db.models import JSONField, Value
from pydantic_core import PydanticSerializationError, to_json

from negotiation.models import Account, Draft, KeptQuotes, Negotiation
from negotiation.services.base import Forbidden, Refused, Stale
from negotiation.services.protocol import setup
from solver import InputError
from solver.files.assembly import assemble
from solver.files.editing import ask_for_rates, identify
from solver.files.tables import Tables, flatten
from solver.problem import Tender


class _Stored(TypedDict):
    name: str
    tables: dict[str, Any]
    """The fields of `Tables`."""


class _QuickEncoder(json.JSONEncoder):
    """A large draft is written whole for every cell, and pydantic does it in a quarter the time."""

    def encode(self, o: Any) -> str:
        try:
            return to_json(o).decode()
        except PydanticSerializationError:  # Half a surrogate pair, from a damaged sheet.
            return super().encode(o)


def _fields(tables: Tables) -> _Stored:
    ask_for_rates(tables)
    name = str(tables.rows["tender"][0].get("name") or "Untitled tender")[:300]
    return {"name": name, "tables": dict(identify(tables))}


def _own(actor: Account, draft_id: int) -> Draft:
    draft = Draft.objects.select_for_update().filter(pk=draft_id, owner=actor).first()
    if draft is None:
        raise Stale("That draft has been started or discarded.")
    return draft


def create(actor: Account, tables: Tables) -> Draft:
    setup.require_facilitator(actor)
    return Draft.objects.create(owner=actor, **_fields(tables))


def from_negotiation(actor: Account, negotiation: Negotiation, revise: bool) -> Draft:
    """A copy for another year, or the one draft that revises this negotiation's tender."""
    problem = negotiation.current_version.parsed
    if negotiation.facilitator_id != actor.pk:
        raise Forbidden("Only the facilitator can do that.")
    if not isinstance(problem, Tender):
        raise Refused("The editor is for tenders. Change a general program in its file.")
    if not revise:
        changes = {"name": f"{problem.name[:290]} (copy)", "shortfall": negotiation.shortfall}
        return create(actor, flatten(problem.model_copy(update=changes)))
    open_already = negotiation.drafts.filter(owner=actor).first()
    if open_already:
        return open_already
    with transaction.atomic():
        setup.announce_draft(actor, negotiation.pk, begun=True)
        draft = Draft.objects.create(owner=actor, revises=negotiation, **_fields(flatten(problem)))
        if quotes := KeptQuotes.objects.filter(negotiation=negotiation).first():
            KeptQuotes.objects.create(draft=draft, kept=quotes.kept)
        return draft


@transaction.atomic
def change(actor: Account, draft_id: int, edit: Callable[[Tables], Tables | None]) -> Draft:
    draft = _own(actor, draft_id)
    tables = Tables.stored(draft.tables)
    try:
        tables = edit(tables) or tables
    except InputError as error:
        raise Refused(str(error)) from None
    fields = _fields(tables)
    quickly_written = Value(fields["tables"], JSONField(encoder=_QuickEncoder))
    vars(draft).update(fields, tables=quickly_written)
    draft.save()
    draft.tables = fields["tables"]
    return draft


@transaction.atomic
def start(actor: Account, draft_id: int, note: str) -> Negotiation:
    draft = _own(actor, draft_id)
    tender = assemble(Tables.stored(draft.tables)).tender
    if tender is None:
        raise Refused("The tender still has things to mend.")
    if draft.revises:
        setup.revise(actor, draft.revises.pk, tender, note)
    negotiation = draft.revises or setup.create(actor, tender)
    KeptQuotes.objects.filter(negotiation=negotiation).delete()
    KeptQuotes.objects.filter(draft=draft).update(draft=None, negotiation=negotiation)
    draft.delete()
    return negotiation


@transaction.atomic
def discard(actor: Account, draft_id: int) -> None:
    draft = _own(actor, draft_id)
    if draft.revises_id:
        setup.announce_draft(actor, draft.revises_id, begun=False)
    draft.delete()
