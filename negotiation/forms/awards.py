from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from negotiation.display.award_grid import quantity_boxes
from negotiation.forms.fields import Id, TypedNumber, Words, valid
from negotiation.models import Sketch
from negotiation.services.base import Refused
from solver.advice.pins.limits import Pin
from solver.problem import Item, Program, Tender
from solver.problem.fields import LONGEST_NAME
from solver.problem.sentences import bidder
from solver.problem.tender import BidKey
from solver.text.numbers import LARGEST


class BaseForm(forms.Form):
    base = forms.SlugField(label="The award", max_length=40)


class PinForm(BaseForm):
    kind = forms.ChoiceField(choices=[(kind, kind) for kind in ("give", "none", "keep")])
    vendor = Words(LONGEST_NAME, required=False)
    what = Words(LONGEST_NAME + len("group:"), required=False)
    """item:NAME, group:NAME, or blank for all items."""


def read_pin(data: Mapping[str, Any]) -> tuple[str, Pin]:
    """The key of the award, and the pin."""
    given = valid(PinForm(data))
    noun, _, name = given["what"].partition(":")
    if noun not in ("", "item", "group"):
        raise Refused("Choose an item or a group.")
    scope = {noun: name} if noun else {}
    return given["base"], Pin(kind=given["kind"], vendor=given["vendor"] or None, **scope)


class UnpinForm(forms.Form):
    words = Words(100_000)


class RestForm(forms.Form):
    rest = forms.ChoiceField(choices=Sketch.Rest.choices)


class ProposalForm(forms.Form):
    reason = Words(label="Your reason")
    edition = Words(100)


class WithdrawalForm(forms.Form):
    number = Id()


def _numbers(
    data: Mapping[str, Any], boxes: Mapping[str, tuple[str, Sequence[float]]], least: float
) -> dict[str, float]:
    """`boxes` gives each field's label and the usual size of its number. Blank is 0."""
    form = forms.Form(data)
    for field, (label, near) in boxes.items():
        form.fields[field] = TypedNumber(near, label=label, required=False)
    found = {boxes[field][0]: number or 0 for field, number in valid(form).items()}
    for label, number in found.items():
        if not least <= number <= LARGEST:
            raise Refused(f"{label}: that is {'negative' if 0 == least > number else 'too large'}.")
    return found


def read_quantities(
    tender: Tender, item: Item, data: Mapping[str, Any]
) -> dict[str | BidKey, float]:
    """By vendor; for a bid with a label, or a line of a package, by its key."""
    owners: dict[str, str | BidKey] = {
        f"quantity-{n}": v.name for n, v in enumerate(tender.vendors)
    }
    owners = {box: bid.key for box, bid in quantity_boxes(tender, item).items()} | owners
    names = {
        box: x if isinstance(x, str) else bidder(x) for box, x in owners.items() if box in data
    }
    boxes = {box: (name, [item.demand / 100, item.demand]) for box, name in names.items()}
    typed = _numbers(data, boxes, least=0)
    return {owners[box]: typed[name] for box, name in names.items()}


def read_variables(program: Program, data: Mapping[str, Any]) -> dict[str, float]:
    boxes = {
        f"value-{number}": (variable.name, ())
        for number, variable in enumerate(program.variables)
        if f"value-{number}" in data
    }
    return _numbers(data, boxes, least=-LARGEST)
