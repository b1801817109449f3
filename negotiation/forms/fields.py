from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django import forms

from negotiation.objectives.measures import Measure
from negotiation.services.base import Refused
from solver.problem.fields import UNSTORABLE
from solver.text.numbers import LARGEST_LEVEL, read_number


def valid(form: forms.BaseForm) -> dict[str, Any]:
    if not form.is_valid():
        problems = (
            f"{form[name].label}: {' '.join(map(str, errors))}"
            for name, errors in form.errors.items()
        )
        raise Refused("\n".join(problems))
    return form.cleaned_data


class Words(forms.CharField):
    def __init__(self, max_length: int = 2000, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)

    def to_python(self, value: Any) -> str:
        return UNSTORABLE.sub(" ", super().to_python(value) or "").replace("\r\n", "\n").strip()


class Id(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=0, max_value=2**62, **options)


class TypedNumber(forms.CharField):
    """1,100 or 1 100 or 1100,5. `near` is the range that settles an ambiguous one."""

    def __init__(self, near: Sequence[float], **options: Any) -> None:
        self.near = near
        super().__init__(error_messages={"required": "enter a number."}, **options)

    def to_python(self, value: Any) -> Any:
        text = super().to_python(value)
        try:
            return read_number(text[:100], self.near, LARGEST_LEVEL) if text else None
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None


def read_factor(text: str) -> float:
    """A rate, or the units in a pack. A lone point always marks decimals, and a comma may."""
    try:
        return float(text)
    except ValueError:
        return read_number(text[:100])


class Factor(forms.FloatField):
    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(read_factor(value)) if value else None
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None


class OwnLevel(forms.CharField):
    """A level typed in its player's unit. It cleans to the solver's figure."""

    def __init__(self, measure: Measure, exact: str, sure: bool) -> None:
        self.measure, self.exact, self.sure = measure, exact, sure
        super().__init__(label=measure.title, error_messages={"required": "enter a number."})

    def to_python(self, value: Any) -> Any:
        if not (text := super().to_python(value)):
            return None
        # The box shows a level rounded. Left as it is, it must not count as a change.
        with suppress(ValueError):
            exact = read_number(self.exact[:100], largest=LARGEST_LEVEL)
            if self.measure.typed(exact) == text:
                return exact
        try:
            level = self.measure.read(text)
        except ValueError as error:
            raise forms.ValidationError(f"{error}.") from None
        if self.measure.is_slip(level) and not self.sure:
            raise forms.ValidationError(self.measure.slip_question(level))
        return level
