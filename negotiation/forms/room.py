from collections.abc import Mapping
from typing import Any

from django import forms

from negotiation.forms.fields import Id, OwnLevel, TypedNumber, Words, valid
from negotiation.models import Negotiation, Seat
from negotiation.objectives.words import titled
from negotiation.services.base import Refused
from solver.method.step import Level


def near(negotiation: Negotiation, seat: Seat) -> list[float]:
    span = negotiation.current_version.payoff.ranges.get(seat.objective)
    return [span.worst, span.best] if span else []


def read_levels(
    negotiation: Negotiation, data: Mapping[str, Any], ask_about_slips: bool = True
) -> dict[Seat, Level]:
    """The levels of the seats that the form has boxes for.

    `level-N` is the solver's figure. `own-N` is in the player's unit, and overrides it unless it
    is that very figure as a box shows it. `sure-N` confirms an `own-N` far outside the range.
    """
    measures = negotiation.current_version.measures
    seats = negotiation.active_seats()
    sent = [seat for seat in seats if f"level-{seat.pk}" in data or f"own-{seat.pk}" in data]
    if not sent:
        raise Refused("No level was sent.")
    form = forms.Form(data)
    for seat in sent:
        label, kinds = titled(seat.objective), [(kind, kind) for kind in ("aspire", "guarantee")]
        form.fields[f"kind-{seat.pk}"] = forms.ChoiceField(label=label, choices=kinds)
        if f"own-{seat.pk}" in data and seat.objective in measures:
            sure = not ask_about_slips or f"sure-{seat.pk}" in data
            exact = data.get(f"level-{seat.pk}", "")
            form.fields[f"own-{seat.pk}"] = OwnLevel(measures[seat.objective], exact, sure)
        else:
            form.fields[f"level-{seat.pk}"] = TypedNumber(near(negotiation, seat), label=label)
    given = valid(form)
    return {
        seat: Level(
            kind=given[f"kind-{seat.pk}"],
            value=given.get(f"own-{seat.pk}", given.get(f"level-{seat.pk}")),
        )
        for seat in sent
    }


class StepForm(forms.Form):
    step_id = Id()


class ApprovalForm(StepForm):
    seat_id = Id(required=False)
    yes = forms.TypedChoiceField(
        choices=[("yes", "yes"), ("no", "no")], coerce=lambda word: word == "yes"
    )
    reason = Words(required=False)


class VoteForm(ApprovalForm):
    seat_id = Id()
    all_seats = forms.BooleanField(required=False)


class CommentForm(forms.Form):
    text = Words(label="Comment")


class SuggestionForm(StepForm):
    appeal = Id()
    option = Id()


class WhyNotForm(StepForm):
    vendor = Words(300)
