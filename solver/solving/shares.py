"""What share of its item each bid supplies, as a linear function of a tender's columns."""

import numpy as np

from solver.award import Award, orders
from solver.model import Model
from solver.model.layout import NOBODY, RowKind
from solver.model.matrix import Flags, Floats, Matrix


class Shares:
    """share_b = n_b / demand_i,  read off the rows for the demand. Bids are as in `Model.bids`."""

    def __init__(self, model: Model, matrix: Matrix) -> None:
        assert model.layout, "only a tender has bids"
        self.bids, self.layout = model.bids, model.layout.grown_to(*matrix.shape)
        entries = self.layout.row_kind[matrix.row] == RowKind.DEMAND
        self.column = matrix.column[entries]
        self.bid = self.layout.bid[self.column]
        self.weight = matrix.value[entries] / matrix.row_low[matrix.row[entries]]
        """With `column` and `bid`, the terms of all those functions."""
        self.item = np.zeros(len(self.bids), np.intp)
        self.item[self.bid] = self.layout.item[self.column]
        """The number of each bid's item."""

    def of_solution(self, x: Floats) -> Floats:
        return np.bincount(self.bid, self.weight * x[self.column], len(self.bids)).astype(float)

    def of_award(self, award: Award) -> Floats:
        """Lines for which the tender has no bid, as after a revision, are left out."""
        needed = {order.key: order.needed for order in orders(award)}
        quantities = np.array([needed.get(bid.key, 0) for bid in self.bids], float)
        return quantities / self.layout.demands[self.item]

    def cost(self, worth: Floats) -> Floats:
        """By column, the coefficients of  Σ_b worth_b share_b"""
        terms = self.weight * worth[self.bid]
        return np.bincount(self.column, terms, len(self.layout.bid)).astype(float)

    def only(self, matrix: Matrix, bids: Flags) -> Matrix:
        """With nothing for any other bid."""
        return matrix.fixing((self.layout.bid != NOBODY) & ~bids[self.layout.bid], 0)

    def at_least(self, matrix: Matrix, least: Floats) -> Matrix:
        """With a row  share_b / least_b ≥ 1  for each bid whose `least` is above 0, in order."""
        terms = np.flatnonzero(least[self.bid] > 0)
        terms = terms[np.argsort(self.bid[terms], kind="stable")]
        bids, rows = np.unique(self.bid[terms], return_inverse=True)
        values = self.weight[terms] / least[self.bid[terms]]
        return matrix.with_rows(rows, self.column[terms], values, np.ones(len(bids)))

    def keeping(self, matrix: Matrix, x: Floats, free_bids: Flags) -> Matrix:
        """With the bids of all items as in x, except the items of these bids and their lots."""
        bundles = self.layout.bundles
        free = np.isin(bundles, bundles[self.item[free_bids]])
        return matrix.fixing((self.layout.bid != NOBODY) & ~free[self.layout.item], x)
