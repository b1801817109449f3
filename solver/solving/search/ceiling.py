"""A proven bound by plain arithmetic, for tenders whose relaxation takes too long to solve.

Put a price π on each row and drop the rows (Lagrangian relaxation). No award is worth more than

    Σ_r π_r side_r  +  max Σ_j (c_j − Σ_r π_r a_rj) x_j

whatever the prices, if each has the sign of its row's side. The maximum keeps only what is easy:
a bid takes one price tier or none, and only if its vendor is used. Good prices make it close.
"""

from dataclasses import replace

import numpy as np

from solver.model.layout import NOBODY, Role, RowKind
from solver.model.matrix import Floats, Matrix
from solver.solving.search.merits import Merits
from solver.solving.search.structure import Structure


def ceiling(structure: Structure, duals: Floats | None = None) -> float:
    """The bound at a relaxation's prices for the rows that items share, or else at none.

    The prices of each item's own rows are worked out from those.
    """
    matrix, kind = structure.divisible, structure.layout.row_kind
    shared = np.isin(kind, (RowKind.OTHER, RowKind.VENDOR_COUNT)) & ~structure.lot_rows
    prices = np.zeros(len(kind)) if duals is None else np.where(shared, duals, 0)
    prices = _with_weights(matrix, matrix.signed(prices))
    prices += _surplus_prices(structure, matrix.gains_at(prices))
    merits = Merits.at(structure, prices)
    bound = _bound(structure, prices + _item_prices(merits))
    if not structure.lot_rows.any():
        return bound
    # Prices on the lots are closer, unless many vendors lack a bid for some item of a lot.
    of_lots, merits = _lot_prices(merits)
    return min(bound, _bound(structure, prices + of_lots + _item_prices(merits)))


def _item_prices(merits: Merits) -> Floats:
    """On each item's demand, the merit of the weakest bid that is needed to cover it."""
    structure = merits.structure
    demand = structure.layout.row_kind == RowKind.DEMAND
    marginal = merits.weakest(merits.winners(np.ones(len(structure.line_item), bool)))
    prices = np.zeros(len(demand))
    prices[demand] = np.nan_to_num(marginal, posinf=0) / structure.divisible.row_low[demand]
    return prices


def _bound(structure: Structure, prices: Floats) -> float:
    """The formula above. λ, the one column without bounds, has no gain after `_with_weights`."""
    matrix = structure.divisible
    gains = matrix.gains_at(prices)
    by_vendor = np.bincount(
        structure.line_vendor, _best_of_lines(structure, gains), len(structure.switches)
    )
    gains[structure.switches] += by_vendor
    gains[structure.in_line | np.isinf(matrix.low)] = 0
    of_rows = _most(prices, matrix.row_low, matrix.row_high)
    return matrix.offset + of_rows + _most(gains, matrix.low, matrix.high)


def _most(weights: Floats, low: Floats, high: Floats) -> float:
    """max weights · x  with  low ≤ x ≤ high"""
    counts = weights != 0
    return float(weights[counts] @ np.where(weights > 0, high, low)[counts])


def _best_of_lines(structure: Structure, gains: Floats) -> Floats:
    """The most that each bid can gain: from its best tier, and from quantities without a switch."""
    layout = structure.layout
    is_tier, has_switch = layout.role == Role.BID_SWITCH, layout.switch != NOBODY
    is_quantity = structure.in_line & ~is_tier
    filled = np.maximum(gains, 0) * np.where(is_quantity, structure.divisible.high, 0)
    of_tiers = gains + np.bincount(layout.switch[has_switch], filled[has_switch], len(gains))
    best_tier = np.zeros(len(structure.line_item))
    np.maximum.at(best_tier, structure.line[is_tier], of_tiers[is_tier])
    return best_tier + structure.per_line(np.where(has_switch, 0, filled))


def _with_weights(matrix: Matrix, prices: Floats) -> Floats:
    """Rescale the players' prices to weights that sum to 1, so that λ ≤ Σ_k weight_k λ_k.

    λ has no bounds, so any gain left on it would make the maximum infinite.
    """
    prices = prices.copy()
    for least in np.flatnonzero(np.isinf(matrix.low)):
        entries = matrix.column == least
        rows, values = matrix.row[entries], matrix.value[entries]
        weights = prices[rows] * values if prices[rows].any() else np.ones(len(rows))
        prices[rows] = matrix.cost[least] * weights / weights.sum() / values
    return prices


def _surplus_prices(structure: Structure, gains: Floats) -> Floats:
    """On n_b ≤ x_b, what a unit of x_b loses in its best tier: so the needed part pays for it."""
    matrix = structure.divisible
    is_needed_part = structure.layout.row_kind == RowKind.NEEDED_PART
    ordered = is_needed_part[matrix.row] & (matrix.value < 0)
    prices = np.full(len(matrix.row_low), np.inf)
    losses = gains[matrix.column[ordered]] / matrix.value[ordered]
    np.minimum.at(prices, matrix.row[ordered], losses)
    return np.where(np.isfinite(prices), np.maximum(prices, 0), 0)


def _lot_prices(merits: Merits) -> tuple[Floats, Merits]:
    """Prices that even out a vendor's merits within each lot, and the merits at those prices."""
    structure, matrix = merits.structure, merits.structure.divisible
    lot = structure.layout.bundles[structure.line_item]
    _, group = np.unique(lot * len(structure.switches) + structure.line_vendor, return_inverse=True)
    lead = merits.of_lines - (np.bincount(group, merits.of_lines) / np.bincount(group))[group]
    entries = structure.lot_rows[matrix.row] & (matrix.value > 0)
    prices = np.zeros(len(matrix.row_low))
    prices[matrix.row[entries]] = (
        lead[structure.line[matrix.column[entries]]] / matrix.value[entries]
    )
    paid = (matrix.cost - matrix.gains_at(prices)) * structure.fullest
    of_lines = merits.of_lines - structure.per_line(paid) / merits.covers
    return prices, replace(merits, of_lines=of_lines)
