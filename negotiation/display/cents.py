"""Rounding money so that printed figures add up to their printed total."""

import math
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

_CENT = Decimal("0.01")


def cents(amount: float) -> float:
    """Half a cent goes up, as on an invoice. Python's `round` would make 2.675 into 2.67."""
    return float(Decimal(f"{amount:.14g}").quantize(_CENT, ROUND_HALF_UP)) + 0.0


def apportioned(amounts: Sequence[float], places: int = 2) -> list[float]:
    """Each rounded up or down so that together they make their rounded sum.

    Those with the largest remainders go up. An amount that needs no rounding is never changed.
    """
    scale = 10**places
    exact = [round(amount * scale, 4) for amount in amounts]
    whole = [math.floor(amount) for amount in exact]
    lacking = round(round(math.fsum(amounts), places) * scale) - sum(whole)
    by_remainder = sorted(range(len(exact)), key=lambda k: whole[k] - exact[k])
    for k in by_remainder[: max(lacking, 0)]:
        whole[k] += 1
    return [amount / scale for amount in whole]
