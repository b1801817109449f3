"""Every number that steers the search for plans, with its reason.

None of them bears on whether an award is lawful or a bound is true. They were chosen on the
tenders of `benchmarks/plans/shapes.py`. A difference in the goal is given in λ and multiplied by
`MAGNIFY`, as the goal itself is.
"""

from typing import NamedTuple

from solver.model import MAGNIFY

NOISE = 1e-6
"""HiGHS's own tolerance."""
ROUNDING = 1e-9
"""A relative error that arithmetic alone can make."""
TINY = 1e-12
"""Keeps a divisor from being 0."""
GRID_POINTS = 48
"""The scheduler's states for all periods together: a quarter of a month's need in a year's plan.
An order that just reaches a price break is rounded up to them, until it is settled."""
TIERS_A_SECOND = 150
"""HiGHS gets nowhere with the whole model unless it has a second for every so many price tiers."""
TIERS_PLANNED_A_SECOND = 40_000
"""With less time there is not even a first mix, so an award that is at hand stands."""


class Steps(NamedTuple):
    """How often prices move, and by what share of their scale at first and at last."""

    rounds: int
    first: float
    last: float


class Planning:
    """Each time is a share of what is left."""

    FOR_THE_BOUND = FOR_THE_DIVE = 0.3
    FOR_WHOLE_NUMBERS = 0.4
    FOR_TIMING = 0.87
    CAUTION = 1.2
    """Timing stops sooner if less is left than so many times what settling last took."""
    HOPELESS = 4e-4 * MAGNIFY
    """Settling gains less than this by leaving the grid, so a mix further behind is not settled."""
    TRIES = 2
    """After so many without an award, the general search has better chances."""


class Pricing:
    AT_FIRST = Steps(70, 0.3, 0.02)
    """Four times as many rounds lower the bound by only about 0.0002."""
    MOMENTUM, MEMORY = 0.7, 0.95
    """How much of the last slope, and of its last square, is kept from round to round."""
    AVERAGING = 0.2
    """The average solution is mostly that of this last share of the rounds."""
    LEAST_SPREAD = 1e-3
    """The prices of an item whose bids are all alike move by this share of the usual."""


class Diving:
    SHUNNED, SURE = 0.07, 0.9
    """A gate that the relaxation uses less is closed, and one that it uses more is opened."""
    SHARE_A_ROUND = 0.34
    """Of the gates in between, this share is opened before the prices move again."""
    BETWEEN_ROUNDS = Steps(15, 0.08, 0.03)
    DARING = 0.5
    """After the first try, each gate's use is scaled by a log-normal factor with this spread."""
    LIKELY_ORDER = 0.3
    """Timing takes orders away sooner than it adds them, so it starts from too many."""


class Mixing:
    GAP = 5e-5 * MAGNIFY
    """No more plans are sought once they could gain only this."""
    MOST_ROUNDS, MOST_NODES = 25, 500
    PENALTY = 200
    """A broken row costs so many times a price that would change which bids win."""
    RELUCTANCE = MAGNIFY
    """What a further order is taken to cost where it is only wanted if nothing else will do."""
    MOST_PLANS_AN_ITEM = 30
    """With more, starting afresh is quicker than carrying them along."""
    RUNNERS_UP = 1.5
    """For each item, about so many further plans compete when each item must get a single one."""


class Annealing:
    MOVES_AN_ORDER = 25
    """More moves seldom gain anything, and another try from the start sometimes does."""
    HEAT = 0.03
    """At first, a loss of about this share of an order's cost is accepted."""
    ADDING = 0.15
    """The share of the moves that take no order away."""
    SHIFT, RIVALS = 2, 10
    """An order can move by so many periods, or to one of so many vendors drawn at random."""
    FIRST_BATCH, MOVES_A_BATCH = 4, 25
    """How many orders may change before the first check, and the most moves between two checks."""
    GROWTH, SHRINKING = 1.5, 2
    STEADYING = 0.4
    """The weight of the relaxation's prices. The mix's own jump, and give spare capacity none."""


class Settling:
    GAP = 3e-5 * MAGNIFY
    NEARLY_WHOLE = 0.35
    """Numbers this near to a whole one are rounded together, if that loses little."""
    SLIGHT_LOSS = 3e-5 * MAGNIFY
    """For each number. With a greater loss, the other way is tried too."""
    WITH_CARE = 0.35
    """After this share of the time left, any loss is accepted, so that there is an award."""
    POLISHING = 0.3
    """The share of the time left that HiGHS gets to improve a rounded award."""


class OneItem:
    FEWEST_PERIODS = 13
    """HiGHS proves a shorter plan at once."""
    DECIMALS = 3
    """The finest grain that is looked for."""
    MOST_CELLS = 20_000_000
    """States times price tiers, which take about a second."""
    FOR_THE_CHECK = 0.2
    """The share of the time for solving the model on the tiers of that plan."""
