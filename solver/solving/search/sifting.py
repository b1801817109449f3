"""A large tender's relaxations, nearly solved in a tenth of the time.

Items share few rows, so a sample of the items gives about the right prices for those. At such
prices most items have a clear winner, and only the close calls need solving.
"""

from dataclasses import replace

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY, RowKind
from solver.model.matrix import Flags, Floats, Matrix
from solver.solving import engine
from solver.solving.engine import Solution
from solver.solving.search.merits import Merits
from solver.solving.search.settings import CLOSE_CALLS, Sifting
from solver.solving.search.structure import Structure


def on_a_sample(
    structure: Structure, matrix: Matrix, budget: Budget, needed: bool = True
) -> Solution:
    """Solve for a sample of the items. Of the result, use only prices and vendors' switches.

    A tight rule may be kept by all the items, though not by the sample. Finding out takes seconds,
    so it is done only if an answer is `needed`.
    """
    if not is_sampled(structure):
        return engine.run(matrix, budget)
    found = engine.run(sample_of(structure, matrix, Sifting.SAMPLED_LINES), budget)
    return engine.run(matrix, budget) if needed and found.status == "infeasible" else found


def is_sampled(structure: Structure) -> bool:
    return _share(structure, Sifting.SAMPLED_LINES) < Sifting.LARGEST_SAMPLE


def _share(structure: Structure, lines: int) -> float:
    """The share of the items that a sample of about so many bids takes."""
    return max(lines / len(structure.line_item), Sifting.FEWEST_BUNDLES / structure.bundles)


def sample_of(structure: Structure, matrix: Matrix, lines: int) -> Matrix:
    """In each shared row the sample is magnified to weigh as much as all the items did."""
    bundles = np.random.default_rng(0).random(structure.bundles) < _share(structure, lines)
    of_item = structure.item != NOBODY
    kept, left_out = of_item & bundles[structure.bundle], of_item & ~bundles[structure.bundle]
    reach = np.where(of_item, structure.divisible.high, 0)

    def weight(columns: Flags) -> Floats:
        terms = np.abs(matrix.value) * (reach * columns)[matrix.column]
        return np.bincount(matrix.row, terms, len(matrix.row_low)).astype(float)

    inside, outside = weight(kept), weight(left_out)
    factor = 1 + outside / np.where(inside > 0, inside, np.inf)
    costs = np.abs(matrix.cost) * reach
    magnified = replace(
        matrix,
        value=np.where(kept[matrix.column], factor[matrix.row], 1) * matrix.value,
        cost=np.where(kept, costs.sum() / (costs[kept].sum() or 1), 1) * matrix.cost,
    )
    shared = (structure.layout.row_kind == RowKind.OTHER) & (inside > 0)
    return magnified.fixing(left_out, 0).freeing((outside > 0) & ~shared)


def sifted(
    matrix: Matrix, merits: Merits, vendors: Flags, also: Flags | bool, budget: Budget
) -> Solution:
    """Solve with only `also` and the bids that win or nearly win; with more if that fails."""
    structure = merits.structure
    for times in Sifting.WIDENING:
        lines = structure.whole_lots(merits.contenders(vendors, times * CLOSE_CALLS)) | also
        found = engine.run(structure.only(matrix, lines), budget)
        if found.status != "infeasible" or lines[vendors[structure.line_vendor]].all():
            return found
    # This happens where most bids tie, and there the simplex method takes ten times as long.
    return engine.run(matrix, budget, solver="ipm")
