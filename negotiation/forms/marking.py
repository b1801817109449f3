"""What the panel's pages send. Each field is named for its service's argument."""

from django import forms

from negotiation.forms.fields import Id, TypedNumber, Words
from solver.problem.fields import LONGEST_DESCRIPTION

_LONGEST_NAME = 300


def _yes_or_no() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(choices=[("yes", "yes"), ("no", "no")], coerce="yes".__eq__)


class WayForm(forms.Form):
    by_points = _yes_or_no()


class NewEvaluatorForm(forms.Form):
    title = Words(100, label="Name or role")
    criteria = forms.Field(required=False, widget=forms.MultipleHiddenInput)

    def clean_title(self) -> str:
        return " ".join(self.cleaned_data["title"].split())


class EvaluatorForm(forms.Form):
    evaluator_id = Id()


class InviteForm(EvaluatorForm):
    email = forms.EmailField(label="E-mail", required=False)


class BeginForm(forms.Form):
    hide_prices = forms.BooleanField(required=False)


class _Mark(forms.Form):
    vendor = Words(_LONGEST_NAME)
    criterion = Words(_LONGEST_NAME)
    mark = TypedNumber((0, 100), label="Mark", required=False)
    reason = Words(LONGEST_DESCRIPTION, label="Reason", required=False)


class OwnMarkForm(_Mark, EvaluatorForm):
    pass


class AgreedMarkForm(_Mark):
    item = Words(_LONGEST_NAME, required=False)


class _Answer(forms.Form):
    yes = _yes_or_no()
    reason = Words(label="Reason", required=False)


class SignatureForm(_Answer, EvaluatorForm):
    step_id = Id()


class RulingForm(_Answer):
    declaration_id = Id()
