"""An award straight from the coarse model, for tenders on which rounding takes too long."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY, Role
from solver.model.matrix import Flags, Floats, Matrix
from solver.solving import engine
from solver.solving.engine import Solution
from solver.solving.search.merits import Merits, places
from solver.solving.search.settings import NOISE, ROUNDING, Hurrying
from solver.solving.search.structure import Structure


def hurried(merits: Merits, coarse: Floats, budget: Budget) -> Solution:
    """Settle quantities for the coarse solution's bids first, and tiers and packs afterwards.

    From its minimum to its maximum a bid's tiers leave no gap, so each quantity falls in one.
    """
    structure, lines = merits.structure, merits.structure.lines_in(coarse)
    tiered = structure.per_line(_tier_quantities(structure).astype(float)) > 0
    if not (tiered.any() or structure.packs.any()):
        return Solution("timeout")
    spare = _movable(structure, coarse)[structure.line_item] & _spare(merits, coarse)
    anything = structure.around(coarse, np.ones(structure.bundles, bool))
    matrix = structure.only(anything, structure.whole_lots(lines | spare))
    for taken in (tiered & tried for tried in _choices_of_bids(merits, coarse)):
        tiers = (structure.layout.role == Role.BID_SWITCH) & taken[structure.line]
        loose = _taking(structure, structure.only(matrix, taken | ~tiered), tiers)
        x = _any_solution(loose.relaxing(tiers | structure.packs), budget).x
        if x is not None:
            x = np.where(tiers, _tiers_reached(structure, x), x)
            return _any_solution(_near(structure, matrix, x), budget)
    return Solution("timeout")


def _choices_of_bids(merits: Merits, x: Floats) -> Iterator[Flags]:
    """Sets of bids to try in turn.

    First those that x uses. Then only each item's largest of them, as a rule may ask. Last, those
    with a runner-up for some items, to give leeway.
    """
    structure, lines = merits.structure, merits.structure.lines_in(x)
    supplied = merits.covers * structure.per_line(x) / structure.per_line(structure.fullest)
    place = places(-supplied, structure.line_item)
    yield lines
    for most in Hurrying.MOST_SPLIT:
        yield lines & (place < most)
    rivals = structure.used(x)[structure.line_vendor] & ~lines
    alone = np.bincount(structure.line_item, lines) == 1
    chosen = (alone & _movable(structure, x))[structure.line_item]
    yield (lines & (place < min(Hurrying.MOST_SPLIT))) | (merits.best_of(rivals) & chosen)


def _any_solution(matrix: Matrix, budget: Budget) -> Solution:
    return engine.run(
        matrix, Budget(budget.left(Hurrying.ONE_SOLVE), budget), mip_max_improving_sols=1
    )


def _tier_quantities(structure: Structure) -> Flags:
    """The quantities that have a tier's switch. A bid for a one-vendor item needs none."""
    quantities = structure.layout.switch != NOBODY
    return quantities & (structure.per_line(quantities * structure.fullest) > 0)[structure.line]


def _taking(structure: Structure, matrix: Matrix, tiers: Flags) -> Matrix:
    """Σ_t u_bt ≥ 1  for each bid that has some of these switches."""
    columns = np.flatnonzero(tiers)
    bids, rows = np.unique(structure.layout.bid[columns], return_inverse=True)
    by_row = np.argsort(rows, kind="stable")
    return matrix.with_rows(
        rows[by_row], columns[by_row], np.ones(len(columns)), np.ones(len(bids))
    )


def _tiers_reached(structure: Structure, x: Floats) -> Flags:
    """The switch of each bid's lowest tier that holds its whole quantity."""
    quantities, most = _tier_quantities(structure), structure.exact.high
    ordered = structure.per_line(quantities * structure.scaled.outward(x))[structure.line]
    holding = np.flatnonzero(quantities & (ordered <= most * (1 + ROUNDING)))
    lowest = holding[places(most[holding], structure.line[holding]) == 0]
    return np.isin(np.arange(len(x)), structure.layout.switch[lowest])


def _movable(structure: Structure, x: Floats) -> Flags:
    """The items whose bids may still change: the split ones, and a few of the others."""
    split = np.bincount(structure.line_item, structure.lines_in(x)) > 1
    return split | (structure.layout.bundles % Hurrying.MOVABLE_EVERY == 0)


def _spare(merits: Merits, x: Floats) -> Flags:
    """Each item's best bids, and the best that can supply it all, in case their packs never fit."""
    structure, vendors = merits.structure, merits.structure.used(x)
    whole = vendors[structure.line_vendor] & (merits.covers > 1 - ROUNDING)
    return merits.best_lines(vendors, Hurrying.SPARE_BIDS) | merits.best_of(whole)


def _near(structure: Structure, matrix: Matrix, x: Floats) -> Matrix:
    """Fix the choices of x, except for movable items in broken packs. Others may round up."""
    packs = structure.per_line(structure.packs * x)
    broken = np.bincount(structure.line_item, np.abs(packs - packs.round()) > NOISE) > 0
    free = (broken & _movable(structure, x))[structure.item] & (structure.item != NOBODY)
    matrix = matrix.fixing(matrix.whole & ~structure.packs & ~free, x.round())
    enough = np.minimum(np.ceil(packs - NOISE)[structure.line], matrix.high)
    return replace(matrix, high=np.where(structure.packs & ~free, enough, matrix.high))
