from typing import Any

from django import forms

from negotiation.forms.fields import Id, Words
from negotiation.forms.room import ApprovalForm, StepForm
from negotiation.models import Negotiation
from negotiation.models.negotiations import LONGEST_SOLVE
from negotiation.objectives.measures import Measure


def _minutes(phase: str) -> forms.IntegerField:
    return forms.IntegerField(
        label=f"Minutes for {phase}", min_value=1, max_value=100_000, required=False
    )


class SettingsForm(forms.Form):
    approvers = forms.ChoiceField(
        label="Who approves changed levels", choices=Negotiation.Approvers
    )
    time_limit = forms.IntegerField(
        label="Seconds for each solve", min_value=1, max_value=LONGEST_SOLVE
    )
    levels_minutes = _minutes("levels")
    approval_minutes = _minutes("approval")
    voting_minutes = _minutes("voting")


class ShortfallForm(forms.Form):
    shortfall = forms.ChoiceField(choices=Negotiation.Shortfall)


class DeclarationsForm(forms.Form):
    required = forms.BooleanField(required=False)


class OwnFigure(forms.CharField):
    """Typed in the player's own unit, and cleaned to the solver's figure."""

    def __init__(self, measure: Measure, **options: Any) -> None:
        self.measure = measure
        super().__init__(error_messages={"required": "enter a number."}, **options)

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        try:
            return self.measure.read(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None


def _proxy_reason() -> Words:
    missing = {"required": "say why. The player and the report are told."}
    return Words(500, label="Why you act for them", error_messages=missing)


class ProxyAnswerForm(ApprovalForm):
    seat_id = Id()
    proxy_reason = _proxy_reason()


class ProxyLevelForm(StepForm):
    kind = forms.ChoiceField(choices=[("aspire", "aspire"), ("guarantee", "guarantee")])
    proxy_reason = _proxy_reason()
    sure = forms.BooleanField(required=False)


class SeatForm(forms.Form):
    seat_id = Id()


class AnySeatForm(forms.Form):
    seat_id = Id(required=False)


class InviteForm(AnySeatForm):
    email = forms.EmailField(label="E-mail", max_length=254, required=False)


class LinkForm(forms.Form):
    link_id = Id()


class PersonForm(forms.Form):
    account_id = Id()


class PauseForm(forms.Form):
    paused = forms.BooleanField(required=False)


class ArchiveForm(forms.Form):
    archived = forms.BooleanField(required=False)


class LongerForm(StepForm):
    seconds = forms.IntegerField(min_value=1, max_value=LONGEST_SOLVE)


class ProposalForm(StepForm):
    source = Words(40)


class CloseForm(forms.Form):
    reason = Words()


class ReopenForm(StepForm):
    reason = Words()
