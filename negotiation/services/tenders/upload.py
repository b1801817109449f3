"""What Parley remembers of a buyer's corrections and matches, from one tender to the next."""

from collections.abc import Sequence

from django.db import transaction

from negotiation.models import Account
from negotiation.models.upload import RememberedReading
from solver.reading.comparison import ComparedLine
from solver.reading.detection.corrections import remembered
from solver.reading.plan import Plan

MOST_VENDORS, MOST_LINES = 100, 2_000


def recall(actor: Account) -> Plan | None:
    stored = RememberedReading.objects.filter(owner=actor).first()
    return Plan.model_validate(stored.plan) if stored else None


@transaction.atomic
def remember(actor: Account, plan: Plan, lines: Sequence[ComparedLine] = ()) -> None:
    """Tables and matches. Rates, answers and lines that were left out belong to one tender."""
    matched = [line for line in lines if line.whose and line.item not in ("", line.words)]
    if not (matched or any(table.corrected for table in plan.tables)):
        return
    earlier = recall(actor) or Plan()
    matches = earlier.matches
    for line in matched:
        # Taken out and put back, so that the latest are last.
        matches[line.whose] = of_vendor = matches.pop(line.whose, {})
        of_vendor.pop(line.key, None)
        of_vendor[line.key] = line.item
    latest = {
        whose: dict(list(of_vendor.items())[-MOST_LINES:])
        for whose, of_vendor in list(matches.items())[-MOST_VENDORS:]
    }
    _keep(actor, Plan(tables=remembered(plan, earlier).tables, matches=latest))


@transaction.atomic
def forget(actor: Account, plan: Plan) -> None:
    """Forget how to read these sheets, and tables with their headings."""
    if earlier := recall(actor):
        signatures = [table.signature for table in plan.tables if table.signature]
        sources = {table.source for table in plan.tables}
        others = [
            t for t in earlier.tables if not (t.signature in signatures or t.source in sources)
        ]
        _keep(actor, Plan(tables=others, matches=earlier.matches))


def _keep(actor: Account, plan: Plan) -> None:
    stored = {"plan": plan.model_dump(mode="json")}
    RememberedReading.objects.update_or_create(owner=actor, defaults=stored)
