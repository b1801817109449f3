"""Good panels by arithmetic, for tenders on which even one relaxation takes seconds.

At a relaxation's prices every item simply goes to its best bid, so the gain from adding, dropping
or swapping any vendor is a few array operations (Whitaker's fast interchange). The relaxation of
the panel that they lead to says whether the gain is real, and gives new prices.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.budget import Budget
from solver.model.layout import NOBODY, RowKind
from solver.model.matrix import Flags, Floats, Matrix
from solver.solving import engine
from solver.solving.engine import LEAN, Solution
from solver.solving.search.merits import Merits
from solver.solving.search.sifting import is_sampled, on_a_sample, sifted
from solver.solving.search.structure import Structure

LARGEST_TABLE = 3_000_000
"""Items times vendors; beyond it the arithmetic would take longer than solving."""
MOST_REFUSALS = 12
SHORTLIST = 4
"""How many of an item's best bids a panel is judged on."""


class Move(NamedTuple):
    """The number of vendors stands for nobody."""

    joins: int
    leaves: int


class Swaps:
    def __init__(self, structure: Structure, budget: Budget) -> None:
        self.structure, self.budget = structure, budget
        kind, self.nobody = structure.layout.row_kind, len(structure.switches)
        self.unlinked = structure.sketch.freeing(kind == RowKind.VENDOR_LINK).relaxing()
        self.counts, self.low, self.high = _rows_on_vendors(structure.divisible, structure)
        self.best, self.merits = Solution("timeout"), None
        self.refused: set[Move] = set()
        self.stride = 4

    merits: Merits | None

    def start(self) -> bool:
        """The best of a few panels on a sample, tried for as long as they get better."""
        structure, tried = self.structure, set[bytes]()
        chosen, best, lead = np.zeros(self.nobody, bool), Solution("timeout"), -np.inf
        for panel in self._first_panels():
            if panel.tobytes() in tried:
                continue
            tried.add(panel.tobytes())
            found = on_a_sample(structure, self._with(panel), self.budget)
            # In a tie, more vendors leave more room.
            if (worth := found.value + 1e-3 * panel.sum()) > lead:
                chosen, best, lead = panel, found, worth
            elif best.x is not None:
                break
        if best.duals is not None and is_sampled(structure):
            prices = Merits.at(structure, best.duals)
            best = sifted(self._with(chosen), prices, chosen, False, self.budget)
        return self._accept(best)

    def _first_panels(self) -> Iterator[Flags]:
        """From the vendors that the relaxation without links uses most."""
        structure = self.structure
        root = on_a_sample(structure, self.unlinked, self.budget)
        if root.x is None or root.duals is None:
            return
        merits, usage = Merits.at(structure, root.duals), root.x[structure.switches]
        wins = np.bincount(structure.line_vendor, structure.lines_in(root.x), self.nobody)
        order, fewest = np.lexsort((-wins, -usage)), max(1, int(np.ceil(usage.sum() - 1e-6)))
        yield (wins > 0.4 * wins[wins > 0].mean()) | ~structure.optional
        for count in (fewest + 1, fewest, fewest + 2):
            panel = np.isin(np.arange(self.nobody), order[:count])
            yield self._walk(panel, merits, self.nobody)[0]
            yield panel

    def improve(self) -> bool:
        """One try at a better panel. False when no move is left that promises a gain."""
        assert self.best.x is not None and self.merits, "start has succeeded"
        panel, moves = self._walk(self.structure.used(self.best.x), self.merits, self.stride)
        if not moves:
            return False
        likely = self.merits.best_lines(panel, SHORTLIST) | self.structure.lines_in(self.best.x)
        matrix = self.structure.only(self._with(panel), likely)
        if self._accept(engine.run(matrix, self.budget)):
            self.refused = {move for move in self.refused if moves[0].leaves not in move}
        elif len(moves) > 1:
            self.stride = len(moves) // 2
        else:
            self.refused.update(moves)
        return len(self.refused) < MOST_REFUSALS

    def panel(self) -> Solution:
        """The best panel so far, with the rebates that its quantities earn."""
        structure, x = self.structure, self.best.x
        assert x is not None, "start has succeeded"
        same_orders = self.unlinked.fixing(structure.is_switch | (structure.item != NOBODY), x)
        earned = engine.run(
            replace(same_orders, whole=structure.panel_choices), self.budget, **LEAN
        ).x
        surely = np.where(structure.panel_choices, np.floor(x + 1e-6), x)
        return Solution("feasible", surely if earned is None else earned)

    def _with(self, panel: Flags) -> Matrix:
        x = np.zeros(len(self.structure.vendor))
        x[self.structure.switches] = panel
        return self.structure.among(self.unlinked.fixing(self.structure.is_switch, x), panel)

    def _accept(self, found: Solution) -> bool:
        if found.duals is None or found.value <= self.best.value + 1e-3:
            return False
        self.best, self.merits = found, Merits.at(self.structure, found.duals)
        return True

    def _walk(self, panel: Flags, merits: Merits, most: int) -> tuple[Flags, list[Move]]:
        table, rents = self._table(panel, merits)
        inside, moves = np.append(panel, False), list[Move]()
        while len(moves) < most and self.budget.left():
            gains = np.where(self._allowed(inside), _gains(table, rents, inside), -np.inf)
            for move in self.refused:
                gains[move] = -np.inf
            move = Move(*map(int, np.unravel_index(gains.argmax(), gains.shape)))
            if gains[move] <= 1e-3:
                break
            inside[[*move, self.nobody]] = True, False, False
            moves.append(move)
        return inside[:-1], moves

    def _table(self, panel: Flags, merits: Merits) -> tuple[Floats, Floats]:
        """Merits by item and vendor. No bid at all is far worse than any, so that gaps get filled.

        The relaxation has no price for an outsider's capacity: it is where the capacity runs out.
        """
        structure, layout = self.structure, self.structure.layout
        gap = merits.of_lines.min() - 100 * np.ptp(merits.of_lines) - 1
        table = np.full((len(layout.bundles), self.nobody + 1), gap)
        table[structure.line_item, structure.line_vendor] = merits.of_lines
        rents = np.append(merits.of_vendors, 0)
        now = table[:, :-1][:, panel].max(axis=1)
        for vendor in np.flatnonzero(~panel):
            per_unit = np.where(now > gap, table[:, vendor] - now, 0) / layout.demands
            order = np.argsort(-per_unit)
            full = np.searchsorted(np.cumsum(layout.demands[order]), layout.capacities[vendor])
            price = max(per_unit[order[full]], 0) if full < len(order) else 0
            table[:, vendor] = np.maximum(table[:, vendor] - price * layout.demands, gap)
            rents[vendor] += price * layout.capacities[vendor]
        return table, rents

    def _allowed(self, inside: Flags) -> Flags:
        """The moves that keep the rules on vendors alone, such as their number."""
        may_join, may_leave = ~inside, np.append(inside[:-1] & self.structure.optional, True)
        allowed = may_join[:, None] & may_leave
        for weights, low, high in zip(self.counts, self.low, self.high, strict=True):
            after = weights @ inside + weights[:, None] - weights
            allowed &= (after >= low - 1e-9) & (after <= high + 1e-9)
        return allowed


def _gains(table: Floats, rents: Floats, inside: Flags) -> Floats:
    """By who joins and who leaves:  Σ_i (the best merit after − the best before)  + the rents."""
    items, offered = np.arange(len(table)), np.where(inside, table, table[:, -1:])
    holder = offered.argmax(axis=1)
    best = offered[items, holder]
    offered[items, holder] = table[:, -1]
    with_newcomer = np.maximum(table, best[:, None])
    lost = with_newcomer - np.maximum(table, offered.max(axis=1)[:, None])
    losses = np.zeros((len(rents), len(rents)))
    np.add.at(losses, holder, lost)
    added = (with_newcomer - best[:, None]).sum(axis=0) + rents
    return added[:, None] - rents - losses.T


def _rows_on_vendors(matrix: Matrix, structure: Structure) -> tuple[Floats, Floats, Floats]:
    """The rows that hold only vendors' switches, as a table by vendor, and their bounds."""
    others = np.bincount(matrix.row, ~structure.is_switch[matrix.column], len(matrix.row_low))
    rows = matrix.without(others > 0)
    weights = np.zeros((len(rows.row_low), len(structure.switches) + 1))
    weights[rows.row, structure.vendor[rows.column]] = rows.value
    return weights, rows.row_low, rows.row_high
