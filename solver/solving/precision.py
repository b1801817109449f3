"""What scaling alone cannot do: whole numbers in the billions, and screws beside machines."""

from dataclasses import replace
from typing import Any

import numpy as np

from solver.budget import Budget
from solver.model import MAGNIFY
from solver.model.layout import Layout
from solver.model.matrix import Flags, Floats, Matrix
from solver.solving import engine
from solver.solving.engine import EXACT_GAP, LEAN, PROVEN_GAP, Progress, Solution

MANY_UNITS = 1e4
"""A whole number that can be larger is first taken as divisible, so that it can be scaled."""
TOO_MANY_UNITS = 1e7
"""Beyond this, one unit is within the solver's tolerance, and its proofs are worth nothing."""
LEEWAY = 1000
"""How many units a quantity may move to become whole."""
SMALL_ITEM = 1e-3
"""An item with a smaller share of the money is solved for again, at its own scale."""


def solve_exactly(
    matrix: Matrix,
    budget: Budget,
    start: Floats | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Solution:
    """Solve with the large whole numbers divisible, and round. Failing a proof, as they are."""
    sizes = np.where(matrix.whole & (matrix.low < matrix.high), np.asarray(matrix.size), 0)
    many = sizes > MANY_UNITS
    if not many.any():
        return engine.solve(matrix, budget, start, progress, **options)
    # What the divisible model finds on its way is no award.
    unshared = options | {"exchange": None}
    divisible = engine.solve(
        matrix.relaxing(many), Budget(budget.left(0.9), budget), start, **unshared
    )
    if divisible.status == "infeasible":
        return divisible
    found = replace(rounded(matrix, many, divisible.x, budget), bound=divisible.bound)
    if found.x is not None:
        if found.bound - found.value <= PROVEN_GAP:
            return replace(found, status="optimal")
        if sizes.max() > TOO_MANY_UNITS:
            return replace(found, status="feasible")
    exact = engine.solve(matrix, budget, start if found.x is None else found.x, progress, **options)
    if found.value > exact.value + EXACT_GAP:
        return replace(found, status="feasible")
    return replace(exact, bound=min(exact.bound, found.bound))


def rounded(
    matrix: Matrix, many: Flags, x: Floats | None, budget: Budget, gap: float = EXACT_GAP
) -> Solution:
    """The best whole quantities near those of x, with its other whole numbers kept."""
    if x is None:
        return Solution("timeout")
    same_choices = matrix.fixing(matrix.whole & ~many, x.round())
    whole_already = many & (np.abs(x - x.round()) <= 1e-6 + 1e-13 * np.abs(x))
    for leeway in (np.where(whole_already, 0, 2), LEEWAY):
        low = np.where(many, np.maximum(matrix.low, x.round() - leeway), same_choices.low)
        high = np.where(many, np.minimum(matrix.high, x.round() + leeway), same_choices.high)
        near = replace(matrix, low=low, high=high)
        found = engine.run(
            near, Budget(budget.left(0.5), budget), mip_max_nodes=500, mip_abs_gap=gap, **LEAN
        )
        if found.x is not None:
            return found
    return Solution("timeout")


def settle_small_items(matrix: Matrix, layout: Layout, x: Floats, budget: Budget) -> Floats:
    """Keep what the large items get, and solve for the small ones with the objective magnified.

    A dearer bid for 300 EUR of screws is lost in the tolerance of 1e10 EUR of machines.
    """
    values = layout.item_values
    small = values > 0
    while budget.left():
        small &= values < SMALL_ITEM * values[small].sum()
        free = small[layout.item] & (layout.item >= 0)
        weight = np.abs(matrix.cost * np.asarray(matrix.size))[free].max(initial=0)
        if not weight:
            break
        rest = matrix.fixing(~free & (layout.item >= 0), x)
        open_cost = np.where(rest.low < rest.high, matrix.cost, 0)
        # A fixed cost that dwarfs the small items must still be a number that HiGHS takes.
        heaviest = np.abs(open_cost * np.asarray(matrix.size)).max()
        factor = min(MAGNIFY / weight, 1e10 / heaviest)
        rest = replace(rest, cost=open_cost * factor, offset=0)
        found = solve_exactly(rest, Budget(budget.left(0.5), budget), x, **LEAN)
        if found.x is not None and matrix.cost @ found.x >= matrix.cost @ x - 1e-9:
            x = engine.polish(rest, found.x)
    return x
