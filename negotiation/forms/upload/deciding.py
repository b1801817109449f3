"""The buyer's answer to a question, or choice of a line's item, applied to the plan."""

from django import forms
from django.http import QueryDict

from negotiation.forms.fields import Factor, Words, valid
from negotiation.services.base import Refused
from solver.reading.account.asking import accept, remember_matches
from solver.reading.comparison import Comparison
from solver.reading.outcome import Outcome
from solver.reading.plan import NO_ITEM, OWN_ITEM, Plan
from solver.reading.questions import Question
from solver.text.numbers import editable, read_number

DECISIONS = ("answer", "accept", "match", "confirm-matches")


class Answer(forms.Form):
    question = forms.CharField()
    value = Words(300, required=False)


class Match(forms.Form):
    line = forms.CharField()
    to = Words(required=False)
    units = Factor(min_value=1e-9, max_value=1e12, required=False)


def decide(plan: Plan, shown: Outcome, posted: QueryDict) -> None:
    """`shown` is the outcome that the buyer was looking at."""
    match posted.get("do"):
        case "accept":
            accept(plan, shown)
        case "confirm-matches":
            remember_matches(plan, shown)
        case "answer":
            given = valid(Answer(posted))
            _answer(plan, [*shown.questions, *shown.answered], given["question"], given["value"])
        case "match":
            given = valid(Match(posted))
            _match(plan, shown.comparison or Comparison([], []), given["line"], given["to"])


def _answer(plan: Plan, questions: list[Question], question_id: str, value: str) -> None:
    question = next((one for one in questions if one.id == question_id), None)
    if question is None:
        raise Refused("That question is no longer asked.")
    offered = (*question.choices, question.proposal)
    if not value:
        plan.answers.pop(question.key, None)
    elif any(choice and choice.value == value for choice in offered):
        plan.answers[question.key] = value
    elif question.figure:
        plan.answers[question.key] = editable(_figure(value))
    else:
        raise Refused("That is not one of the answers.")


def _figure(text: str) -> float:
    try:
        number = read_number(text.removesuffix("%"))
    except ValueError as error:
        raise Refused(f"{error}.") from None
    if number < 0:
        raise Refused(f"“{text}” is below 0.")
    return number


def _match(plan: Plan, comparison: Comparison, line_id: str, item: str) -> None:
    line = comparison.line(line_id)
    names = {NO_ITEM, OWN_ITEM, *(known.name for known in comparison.items)}
    if line is None or item not in names:
        raise Refused("That line or item is no longer there.")
    chosen = plan.matches.setdefault(line.whose, {})
    if item not in (NO_ITEM, OWN_ITEM, line.item):
        # The line that held this item has to find another.
        for key in [key for key, its_item in chosen.items() if its_item == item]:
            del chosen[key]
    chosen[line.key] = OWN_ITEM if line.is_own_item and item == line.item else item
