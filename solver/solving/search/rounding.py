"""From a lineup's relaxation to its first award."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.budget import Budget
from solver.model.matrix import Floats, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.search.board import Board, Lineup
from solver.solving.search.merits import Merits, smallest
from solver.solving.search.packing import Packer
from solver.solving.search.settings import MANY_UNSETTLED, ROUGHLY, FirstAward, Hope, Packing, Packs
from solver.solving.search.structure import Structure


class Rounding:
    def __init__(
        self, structure: Structure, board: Board, offer: Callable[[Solution], None]
    ) -> None:
        """`offer` is given an award that must do until a slower try has ended."""
        self.structure, self.board, self._offer = structure, board, offer
        self._packer = Packer(structure, np.random.default_rng(0), board.baskets)

    def first_award(self, lineup: Lineup, merits: Merits) -> Solution:
        """Each try at a lineup is given more freedom and more time."""
        structure, x = self.structure, lineup.relaxed
        assert x is not None, "a lineup with merits has a relaxation"
        share = FirstAward.SHARE + FirstAward.SHARE_PER_TRY * lineup.tries
        least_seconds = FirstAward.LEAST_SECONDS + structure.bundles / FirstAward.BUNDLES_A_SECOND
        budget = self.board.slice(share, least_seconds)
        everything = np.ones(structure.bundles, bool)
        all_bids = structure.around(x, everything, free_rebates=lineup.tries > 0)
        if lineup.tries and (found := self._packed(merits, x)).x is not None:
            return found
        if lineup.tries == Hope.FIRST_TRIES - 1:
            return _roughly(all_bids, budget)
        likely = lineup.likely_lines(
            merits, x, FirstAward.BIDS + FirstAward.BIDS_PER_TRY * lineup.tries
        )
        if structure.packs.any():
            return self._packs_last(structure.only(all_bids, likely), budget)
        if not lineup.tries:
            found = self._unsettled_only(lineup, merits, x, budget)
            if found.x is None and self._packer.suits(merits):
                found = self._packed(merits, x)
            if found.x is not None:
                return found
        return self._largest_first(structure.only(all_bids, likely), x, budget)

    def _packed(self, merits: Merits, x: Floats) -> Solution:
        matrix = self._packer.packed(merits, x, self.board.slice(*Packing.ONE_TRY))
        if matrix is None:
            return Solution("timeout")
        return engine.run(matrix, self.board.slice(*Packing.ONE_TRY), mip_abs_gap=ROUGHLY, **LEAN)

    def _unsettled_only(
        self, lineup: Lineup, merits: Merits, x: Floats, budget: Budget
    ) -> Solution:
        """Keep the items that the relaxation settles, and solve for the rest."""
        structure = self.structure
        free = structure.unsettled_bundles(x)
        if structure.is_large and free.sum() > MANY_UNSETTLED:
            matrix = structure.only(
                structure.around(x, free, free_rebates=True), structure.lines_in(x)
            )
            allowed = self.board.budget if self.board.best.x is None else budget
            found = engine.run(matrix, allowed, mip_max_improving_sols=1, **LEAN)
            if found.x is not None:
                return found
        free |= smallest(merits.margins(x), int(FirstAward.RUNNERS_UP * free.sum()))
        return _roughly(
            structure.only(structure.around(x, free), lineup.likely_lines(merits, x)), budget
        )

    def _packs_last(self, matrix: Matrix, budget: Budget) -> Solution:
        """Choose the bids as if goods came loose; then round each order to a nearby pack."""
        in_bulk = _roughly(matrix.relaxing(self.structure.packs), budget)
        if in_bulk.x is None:
            return in_bulk
        found = self.into_packs(matrix, in_bulk.x)
        if self.structure.is_large or found.value > in_bulk.value - Packs.TOLERATED_LOSS:
            return found
        self._offer(found)
        return max(found, self._smallest_first(matrix, in_bulk.x), key=lambda award: award.value)

    def into_packs(self, matrix: Matrix, x: Floats) -> Solution:
        """An award near x, which keeps every rule but that goods come in packs."""
        structure = self.structure
        packed = structure.only(
            matrix.fixing(matrix.whole & ~structure.packs, x.round()), structure.lines_in(x)
        )
        low = np.where(structure.packs, np.maximum(np.floor(x) - 1, packed.low), packed.low)
        high = np.where(structure.packs, np.minimum(np.ceil(x) + 1, packed.high), packed.high)
        found = _roughly(
            replace(packed, low=low, high=high), self.board.slice(*FirstAward.NEARBY_PACKS)
        )
        if found.x is not None:
            return found
        # Those bids' packs do not add up, so choose again for the items that are in broken packs.
        settled = structure.bid_choices & ~structure.unsettled_bundles(x)[structure.bundle]
        rest = matrix.fixing(settled & ~structure.packs, x.round())
        found = _roughly(rest, self.board.slice(*FirstAward.NEARBY_PACKS))
        if found.x is not None:
            return found
        return _roughly(matrix, self.board.slice(*FirstAward.ANY_PACKS))

    def _smallest_first(self, matrix: Matrix, x: Floats) -> Solution:
        """Put a few items at a time into packs, while the larger ones come loose to make up for it.

        Each item's packs are a puzzle of their own, and solving many at once multiplies the time.
        """
        structure, layout = self.structure, self.structure.layout
        bundles = np.unique(structure.bundle[structure.packs & ~layout.outbid])
        by_value = np.argsort(np.bincount(layout.bundles, layout.item_values)[bundles])
        loose = structure.bid_choices & np.isin(structure.bundle, bundles)
        matrix = matrix.fixing(matrix.whole & ~loose & ~structure.packs, x.round())
        budget, found = self.board.slice(*Packs.TIME), Solution("timeout")
        for some in np.array_split(bundles[by_value], len(bundles) // Packs.AT_A_TIME or 1):
            now = loose & np.isin(structure.bundle, some)
            loose = loose & ~now
            stage = matrix.relaxing(loose)
            found = engine.run(
                stage, budget, mip_abs_gap=Packs.GAP, mip_max_nodes=Packs.NODES, **LEAN
            )
            if found.x is None:
                break
            matrix = matrix.fixing(now, found.x.round())
        return found

    def _largest_first(self, matrix: Matrix, relaxed: Floats, budget: Budget) -> Solution:
        """For tight capacities: settle the large items while the small ones can still fill in."""
        structure = self.structure
        demands = np.bincount(structure.layout.bundles, structure.layout.demands)
        found = Solution("feasible", relaxed)
        for quantile in FirstAward.DEMAND_QUANTILES:
            assert found.x is not None
            now = demands >= np.quantile(demands, quantile)
            choices = structure.bid_choices & now[structure.bundle]
            stage = matrix.relaxing(structure.bid_choices & ~choices)
            if quantile:
                split = structure.unsettled_bundles(found.x)
                stage = stage.fixing(choices & ~split[structure.bundle], found.x.round())
            found = _roughly(stage, budget)
            if found.x is None:
                break
            matrix = matrix.fixing(choices, found.x.round())
        return found


def _roughly(matrix: Matrix, budget: Budget) -> Solution:
    """A quick look for a good solution and, failing that, a harder one for any."""
    quick = Budget(budget.left(FirstAward.QUICK_LOOK), budget)
    found = engine.run(
        matrix, quick, mip_abs_gap=ROUGHLY, mip_max_nodes=FirstAward.QUICK_NODES, **LEAN
    )
    if found.x is not None or found.status == "infeasible":
        return found
    return engine.run(matrix, budget, mip_max_improving_sols=1)
