"""An award of whole items as deals, each of which gives one bundle to one vendor."""

from typing import NamedTuple

import numpy as np

from solver.model.layout import NOBODY, RowKind
from solver.model.matrix import Flags, Floats, Indices
from solver.solving.search.merits import Merits, places, smallest
from solver.solving.search.settings import NOISE, Trading
from solver.solving.search.structure import Structure


class Deals(NamedTuple):
    """Those worth trying for some of the bundles. The award's other bids stay as they are."""

    of_line: Indices
    """The deal that each bid is part of, or `NOBODY`."""
    bundle: Indices
    """By deal, its bundle, numbered from 0 among those that have deals."""
    merit: Floats
    held: Indices
    """By such bundle, its deal in the award."""


class Effects(NamedTuple):
    """A row for each player's indicator; then one for each rule, which is broken above 0."""

    players: int
    level: Floats
    """By row, where it stands in the award. The least of the indicators counts as 0."""
    of_deals: Floats
    """By row and deal, what the deal adds."""


def has_deals(structure: Structure) -> bool:
    """Whether each bid is one switch, and the goal is one function or the least of several."""
    return structure.bids_are_switches and bool(_is_least(structure).sum() <= 1)


def likely_deals(merits: Merits, x: Floats, random: np.random.Generator) -> Deals:
    """The deals that lose least merit, with some luck, and those that they would replace in x."""
    structure, lines = merits.structure, _offered_lines(merits, x)
    shape = (structure.bundles, len(structure.switches))
    bundles = structure.layout.bundles
    cell = np.ravel_multi_index((bundles[structure.line_item], structure.line_vendor), shape)

    def table(of_lines: Floats | Flags) -> Floats:
        sums = np.bincount(cell[lines], of_lines[lines], shape[0] * shape[1])
        return sums.astype(float).reshape(shape)

    items, merit = np.bincount(bundles)[:, None], table(merits.of_lines)
    is_held = table(structure.lines_in(x)) == items
    possible = (table(lines) == items) & is_held.any(axis=1, keepdims=True)
    best = np.where(possible, merit, merit.min()).max(axis=1, keepdims=True)
    loss = np.where(
        possible & ~is_held, (best - merit) * random.uniform(*Trading.LUCK, shape), np.inf
    )
    likeliest = smallest(loss.ravel(), int(random.integers(*Trading.DEALS))).reshape(shape)
    chosen = likeliest & np.isfinite(loss)
    chosen |= is_held & chosen.any(axis=1, keepdims=True)
    number = np.where(chosen, np.cumsum(chosen).reshape(shape) - 1, NOBODY)
    _, bundle = np.unique(np.nonzero(chosen)[0], return_inverse=True)
    of_line = np.where(lines, number.ravel()[cell], NOBODY)
    return Deals(of_line, bundle, merit[chosen], number[chosen & is_held])


def _offered_lines(merits: Merits, x: Floats) -> Flags:
    """One bid for each item from each vendor of x: the one in x, or its best outside packages."""
    structure = merits.structure
    single = structure.used(x)[structure.line_vendor] & ~structure.packaged_lines
    rank = np.where(structure.lines_in(x), -np.inf, np.where(single, -merits.of_lines, np.inf))
    pair = structure.line_item * len(structure.switches) + structure.line_vendor
    first: Flags = places(rank, pair) == 0
    return single & first


def effects_of(deals: Deals, structure: Structure, x: Floats) -> Effects:
    """The model's rows as the deals change them, but for the rules that no deals could break."""
    matrix = structure.divisible
    rows, entries = _entries(deals, structure)
    level = matrix.rows_at(x)[rows]
    over, under = level - matrix.row_high[rows], matrix.row_low[rows] - level
    # A player's row is  f(z) − t ≥ 0,  but for its scale.
    scale = -matrix.rows_at(_is_least(structure).astype(float))[rows]
    is_player = scale != 0
    slack = np.where(is_player, np.inf, -np.maximum(over, under))
    of_rows, of_goal = np.split(_substituted(entries, len(deals.bundle), slack), [-1])
    indicators, of_indicators = np.zeros(1), of_goal
    if is_player.any():
        indicators = (-under / np.where(is_player, scale, 1))[is_player]
        of_indicators = of_rows[is_player] / scale[is_player, None]
    breaches = np.minimum(np.append(over[~is_player], under[~is_player]), 0)
    of_breaches = np.vstack([of_rows[~is_player], -of_rows[~is_player]])
    change = of_breaches - of_breaches[:, deals.held[deals.bundle]]
    at_risk = breaches + np.maximum(change, 0).sum(axis=1) > NOISE
    return Effects(
        players=len(indicators),
        level=np.append(indicators, breaches[at_risk]),
        of_deals=np.vstack([of_indicators, of_breaches[at_risk]]),
    )


def _is_least(structure: Structure) -> Flags:
    """The columns t of a goal, which alone have no bounds."""
    return np.isinf(structure.divisible.low)


def _entries(deals: Deals, structure: Structure) -> tuple[Indices, Floats]:
    """The rows that deals may change, and their entries with the goal's gains as a last row.

    There is a column for each deal, and then for each amount that follows from the bids, such as
    the goods on which a rebate is paid.
    """
    matrix, count = structure.divisible, len(deals.bundle)
    is_amount = ~matrix.whole & (matrix.low < matrix.high) & ~_is_least(structure)
    place = np.where(structure.in_line, deals.of_line[structure.line], NOBODY)
    place[is_amount] = count + np.arange(is_amount.sum())
    kinds = structure.layout.row_kind
    kept_anyway = np.isin(kinds, (RowKind.DEMAND, RowKind.VENDOR_LINK)) | structure.lot_rows
    counts = (place != NOBODY)[matrix.column] & ~kept_anyway[matrix.row]
    rows, row = np.unique(matrix.row[counts], return_inverse=True)
    entries = np.zeros((len(rows) + 1, count + is_amount.sum()))
    np.add.at(entries, (row, place[matrix.column[counts]]), matrix.value[counts])
    np.add.at(entries[-1], place[place != NOBODY], matrix.cost[place != NOBODY])
    return rows, entries


def _substituted(entries: Floats, deals: int, slack: Floats) -> Floats:
    """The deals' columns, once each amount is made to follow the row that holds it most tightly."""
    for amount in range(deals, entries.shape[1]):
        column = entries[:, amount]
        rows = np.flatnonzero(column[:-1] * np.isfinite(slack))
        if len(rows):
            # Of two tight rows, the one with fewer entries binds the deals less.
            looseness = slack[rows] + NOISE * np.count_nonzero(entries[rows], axis=1)
            tightest, changed = rows[looseness.argmin()], np.flatnonzero(column)
            entries[changed] -= np.outer(column[changed] / column[tightest], entries[tightest])
    return entries[:, :deals]
