"""Discounts as a cell gives them, one after another: "10+5%", "20/10/5", "less 2.50"."""

import re
from typing import NamedTuple

from solver.reading.cells.formats import currency_of
from solver.reading.wording.spelling import NUMBER, any_of, unaccented, values_of

_OFF = any_of(
    "less, off, minus, discount, disc, rebate, rabatt, nachlass, abzgl, abzüglich, remise, moins, "
    "descuento, dto, menos, desconto, sconto, sc, meno, rabat, upust, popust, giảm, chiết khấu, "
    "korting, скидка, 减, 优惠"
)
_THEN = re.compile(r"[+/&;]|\b(?:and|then|plus|und|et|puis|y|e|i)\b")
_STEP = re.compile(rf"-? ?([^\d\s%-]*) ?-?({NUMBER}) ?(%|[^\d\s]*)")


class Step(NamedTuple):
    size: float
    is_percent: bool
    currency: str = ""


class Chain(NamedTuple):
    """Each step comes off what the one before it left."""

    steps: tuple[Step, ...]

    def applied_to(self, price: float) -> float:
        for step in self.steps:
            price -= price * step.size / 100 if step.is_percent else step.size
        return price

    @property
    def percent(self) -> float | None:
        """100 × (1 − Π (1 − step / 100)), or None if a step is money."""
        if not all(step.is_percent for step in self.steps):
            return None
        return round(100 - self.applied_to(100), 10)


def read_chain(text: str, in_percent: bool = False, mark: str | None = None) -> Chain | None:
    """The discounts that the whole text is, or None.

    A lone number without a sign is money, unless `in_percent`, as under the heading "Discount %".
    Several of them are per cent, as the trade writes them.
    """
    plain = _OFF.sub(" ", unaccented(text[:100])).strip(" .:")
    written = [_STEP.fullmatch(part.strip()) for part in _THEN.split(plain)]
    steps = []
    for found in written:
        if not found or not (values := values_of(found[2], mark)):
            return None
        sign = found[1] or found[3]
        currency = "" if sign in ("", "%") else currency_of(sign.upper())
        is_percent = sign == "%" or (not sign and (in_percent or len(written) > 1))
        if currency is None or (is_percent and values[0] > 100):
            return None
        if len(values) > 1 and not is_percent:
            return None
        steps.append(Step(values[0], is_percent, currency))
    return Chain(tuple(steps))
