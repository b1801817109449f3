"""Reading files into a draft, and the quoted lines that stay with it."""

from django.db import transaction

from negotiation.models import Account, Draft, KeptQuotes
from negotiation.services.base import Stale
from negotiation.services.tenders import drafts, upload
from solver.files.tables import Tables
from solver.reading.kept_lines import KeptLines
from solver.reading.outcome import Outcome
from solver.reading.plan import OWN_ITEM, Plan


def kept_with(draft: Draft) -> KeptLines:
    stored = KeptQuotes.objects.filter(draft=draft).first()
    return KeptLines.model_validate(stored.kept) if stored else KeptLines()


def known_to(actor: Account, draft: Draft | None) -> Plan:
    """What need not be asked again: the buyer's habits, and what was settled for this tender."""
    known = upload.recall(actor) or Plan()
    if draft:
        kept = kept_with(draft)
        known.answers = kept.answers
        for whose, matches in kept.matches(Tables.stored(draft.tables)).items():
            known.matches[whose] = known.matches.get(whose, {}) | matches
    return known


@transaction.atomic
def take_in(actor: Account, draft: Draft | None, plan: Plan, outcome: Outcome) -> Draft:
    """Store what was read, as a new draft or in the one that it was read into."""
    upload.remember(actor, plan, outcome.comparison.lines if outcome.comparison else ())
    if draft:
        draft = drafts.change(actor, draft.pk, lambda _: outcome.tables)
    else:
        draft = drafts.create(actor, outcome.tables)
    kept = kept_with(draft)
    kept.add(plan, outcome)
    if kept.lines or kept.answers:
        _keep(draft, kept)
    return draft


@transaction.atomic
def rematch(actor: Account, draft: Draft, line_id: str, item: str, units: float | None) -> Draft:
    def move(tables: Tables) -> None:
        kept = kept_with(draft)
        line = kept.comparison(tables).line(line_id)
        if line is None:
            raise Stale("That line has changed, perhaps in another tab. Reload the page.")
        kept.move(tables, line, item, units)
        _keep(draft, kept)
        if quoted := kept.line_from(line.vendor, line.source):
            moved = line._replace(whose=quoted.whose, key=quoted.key, item=item)
            upload.remember(actor, Plan(), [moved] if item != OWN_ITEM else [])

    return drafts.change(actor, draft.pk, move)


def _keep(draft: Draft, kept: KeptLines) -> None:
    KeptQuotes.objects.update_or_create(
        draft=draft, defaults={"kept": kept.model_dump(mode="json")}
    )
