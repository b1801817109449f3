"""A step's award in the room. It needs the step's invoices only, not the tender."""

from functools import cached_property

from negotiation.candidates import step_key
from negotiation.display.headline import Headline
from negotiation.display.shifts import Shifts
from negotiation.events import step_title
from negotiation.models import Negotiation, Proposal, Step
from solver.award.worth import Invoice, Savings


class AwardSummary:
    def __init__(self, step: Step) -> None:
        self._step, self._currency = step, step.version.outline["currency"]
        self._bills = [Invoice.model_validate(bill) for bill in step.invoices]
        self.key = step_key(step)
        savings = Savings.model_validate(step.savings) if step.savings else None
        self.headline = Headline(self._bills, savings, self._currency) if self._bills else None

    @cached_property
    def moved(self) -> str:
        step = self._step
        earlier = Step.objects.filter(negotiation=step.negotiation_id, awarded=True, pk__lt=step.pk)
        brief = earlier.select_related("version").only(
            "number", "attempt", "proposal", "invoices", "version__outline"
        )
        before = brief.last() if self._bills else None
        if before is None or before.version.outline["currency"] != self._currency:
            return ""
        shifts = Shifts([Invoice.model_validate(bill) for bill in before.invoices], self._bills)
        title = step_title(before.number, before.attempt, before.proposal)
        return f"Since {title.lower()}: {shifts.sentence(self._currency)}"


def standing_proposals(negotiation: Negotiation) -> list[Proposal]:
    """Those made during this step or the one before, newest first."""
    if negotiation.step is None or negotiation.ended:
        return []
    recent = negotiation.proposals.filter(
        version=negotiation.version_id,
        withdrawn=False,
        step_number__gte=negotiation.step.number - 1,
    )
    return list(recent.defer("award").reverse())
