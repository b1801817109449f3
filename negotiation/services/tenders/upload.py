"""What Parley remembers of a buyer's corrections."""

from django.db import transaction

from negotiation.models import Account
from negotiation.models.upload import RememberedReading
from solver.reading.detection.corrections import remembered
from solver.reading.plan import Plan


def recall(actor: Account) -> Plan | None:
    stored = RememberedReading.objects.filter(owner=actor).first()
    return Plan.model_validate(stored.plan) if stored else None


@transaction.atomic
def remember(actor: Account, plan: Plan) -> None:
    """Only the tables: rates, and a price of 0 that was meant, belong to one tender."""
    if any(table.corrected for table in plan.tables):
        _keep(actor, Plan(tables=remembered(plan, recall(actor)).tables))


@transaction.atomic
def forget(actor: Account, plan: Plan) -> None:
    """Forget how to read these sheets, and tables with their headings."""
    if earlier := recall(actor):
        signatures = [table.signature for table in plan.tables if table.signature]
        sources = {table.source for table in plan.tables}
        others = [
            t for t in earlier.tables if not (t.signature in signatures or t.source in sources)
        ]
        _keep(actor, Plan(tables=others))


def _keep(actor: Account, plan: Plan) -> None:
    stored = {"plan": plan.model_dump(mode="json")}
    RememberedReading.objects.update_or_create(owner=actor, defaults=stored)
