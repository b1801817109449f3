"""The details of letters and orders."""

import base64
from collections.abc import Sequence
from typing import Any

from django import forms

from negotiation.forms.fields import Words
from negotiation.reports.vendors.letters import Explanation
from negotiation.reports.writers.logo import LARGEST_LOGO, logo_fault
from negotiation.stationery import Contract, Letterhead, Stationery, VendorDetails, Wording


def _line(label: str, example: str = "", longest: int = 200) -> Words:
    widget = forms.TextInput({"placeholder": example} if example else None)
    return Words(longest, label=label, required=False, widget=widget)


def _lines(label: str, rows: int, longest: int = 500, hint: str = "") -> Words:
    widget = forms.Textarea({"rows": rows})
    return Words(longest, label=label, required=False, widget=widget, help_text=hint)


class DetailsForm(forms.Form):
    name = _line("Name")
    address = _lines("Address", 3)
    contact = _lines("Contact", 2, hint="Whom vendors should call or write to.")
    logo = forms.FileField(
        label="Logo (optional)",
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(required=False)

    title = _line("Title (if not the tender’s name)", longest=300)
    reference = _line("Reference", longest=60)
    period = _line("Contract period", "For example, April 2027 to March 2028")
    tax = forms.ChoiceField(
        label="Tax basis",
        required=False,
        choices=[
            ("", "Choose…"),
            ("excluded", "Prices exclude tax"),
            ("included", "Prices include tax"),
            ("none", "No tax is charged"),
        ],
    )
    quantities = forms.ChoiceField(
        label="Quantities",
        required=False,
        choices=[("", "Choose…"), ("firm", "Firm"), ("estimates", "Estimates, to be called off")],
    )
    delivery = _line("Delivery terms", "For example, delivered to each site", longest=500)
    payment = _line("Payment terms (optional)", longest=500)
    signer = _line("Signed by (if not the facilitator)", "Name, and job title")
    letters = forms.ChoiceField(
        label="Kind of letters",
        required=False,
        choices=[("", "Private: no other vendor is named"), ("public", "A public tender’s")],
        help_text="A public tender’s add the winners’ names, points and reasons. "
        "Parley does not know what your law requires of them.",
    )
    standstill = forms.DateField(
        label="Last day of the standstill (public letters)",
        required=False,
        widget=forms.DateInput({"type": "date"}),
    )

    award_opening = _lines("An award begins", 3, 2000)
    award_closing = _lines("An award ends", 3, 2000)
    regret_opening = _lines("A regret begins", 3, 2000)
    regret_closing = _lines("A regret ends", 3, 2000)

    def __init__(
        self, now: Stationery, data: Any = None, files: Any = None, scored: bool = False
    ) -> None:
        initial = now.letterhead.to_json() | now.contract.to_json() | now.wording.to_json()
        super().__init__(data, files, initial=initial | {"logo": None}, label_suffix="")
        self._logo = now.letterhead.logo
        self._unshown = () if scored else ("letters", "standstill")

    def clean_standstill(self) -> str:
        day = self.cleaned_data["standstill"]
        return day.isoformat() if day else ""

    def clean_logo(self) -> str:
        """The logo stays until it is replaced or removed."""
        if not (file := self.cleaned_data["logo"]):
            return "" if self.data.get("remove_logo") else self._logo
        content = file.read(LARGEST_LOGO + 1)
        if fault := logo_fault(content):
            raise forms.ValidationError(fault)
        return base64.b64encode(content).decode()

    def letterhead_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in Letterhead.model_fields]

    def contract_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in Contract.model_fields if name not in self._unshown]

    def wording_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in Wording.model_fields]

    def parts(self) -> tuple[Letterhead, Contract, Wording]:
        """Of a valid form. A paragraph that was emptied goes back to the usual words."""
        given = self.cleaned_data
        return (
            Letterhead(**{name: given[name] for name in Letterhead.model_fields}),
            Contract(**{name: given[name] for name in Contract.model_fields}),
            Wording(**{name: given[name] for name in Wording.model_fields if given[name]}),
        )


class VendorForm(forms.Form):
    address = _lines("Address", 3)
    attention = _line("Addressed to (optional)", "For example, Ms Okafor")
    quote_reference = _line("Their quote’s reference (optional)")

    def __init__(
        self, now: VendorDetails, data: Any = None, reasons: Sequence[Explanation] = ()
    ) -> None:
        super().__init__(data, initial=now.to_json(), label_suffix="")
        self._reworded = now.reasons
        self._usual = {explanation.key: explanation.reason.text for explanation in reasons}
        for key in self._usual:
            self.fields[f"reason-{key}"] = Words(label="Reason", required=False)

    def details(self) -> VendorDetails:
        """Of a valid form. A reason that was emptied goes back to Parley's own."""
        given = dict(self.cleaned_data)
        typed = {key: given.pop(f"reason-{key}") for key in self._usual}
        # A redaction must outlast a save from a page that did not show its box.
        typed |= {
            key: self._reworded.get(key, "") for key in typed if f"reason-{key}" not in self.data
        }
        reasons = {key: text for key, text in typed.items() if text not in ("", self._usual[key])}
        return VendorDetails(**given, reasons=reasons)
