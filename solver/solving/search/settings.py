"""Every number that steers the search, with its reason.

None of them bears on whether an award is lawful or a bound is true, only on how soon a good award
is found. They were chosen on the tenders of `benchmarks/shapes.py`. A difference in the goal is
given in λ and multiplied by `MAGNIFY`, as the goal itself is. A time is a share of the whole
search's, unless it is called seconds.
"""

from typing import NamedTuple

from solver.model import MAGNIFY


class Allowance(NamedTuple):
    """The time for one solve: a share of the search's, but no less than HiGHS needs to start."""

    share: float
    least_seconds: float


# From what size a tender is treated differently.

SLOW_DIVE = 1_500
"""With more bids a dive takes half a second, and swaps find a lineup meanwhile."""
MANY_LINES = 3_500
"""With more bids the relaxations are slow, so arithmetic and shortlists stand in for them."""
LINES_A_SECOND = 250
"""HiGHS gets nowhere with the whole model unless it has a second for every so many bids."""
LARGEST_TABLE = 3_000_000
"""Items times vendors; beyond it, working out swaps would take longer than solving."""
MANY_UNSETTLED = 100
"""With more items left open by a relaxation, only its own bids are tried at first."""
CLOSE_CALLS = 1_500
"""How many of the losing bids nearest to winning stay in a large tender's relaxation."""

# What counts as equal.

NOISE = 1e-6
"""HiGHS's own tolerance: a variable this near to 0 or to a whole number is taken to be there."""
ROUNDING = 1e-9
"""A relative error that arithmetic alone can make."""
A_GAIN = 1e-6 * MAGNIFY
"""An award that is better by less has not improved on the last."""
NEARLY = 5e-6 * MAGNIFY
"""The gap at which a solve that improves an award may stop."""
ROUGHLY = 3e-4 * MAGNIFY
"""The gap at which a solve for a first award may stop, since the award is improved later."""


class Leading:
    """The first thread, which ends by giving the whole model to HiGHS."""

    CUTS_BEFORE = 0.2
    """With its cuts the relaxation bounds twice as closely but takes ten times as long, so it is
    tried only if the one without them was done by then."""
    ALL_VENDORS_BEFORE = 0.03
    """If the relaxations were done by then, the coarse model is quick enough with every vendor."""
    ALL_VENDORS = 0.15
    ALL_VENDORS_WITHOUT_LINEUP = 0.3
    """The time for that choice; longer if nothing can be built until it is made."""
    WIDE_GAP, IN_BULK = 0.02 * MAGNIFY, 0.6
    """An award still this far from the bound shows that lineups do not suit the tender. That share
    of the time left then goes to the whole model without packs and whole units."""
    LIKELY_VENDOR = 0.4
    """A large tender's next lineup is chosen among the vendors that the relaxation uses more."""


class Schedule(NamedTuple):
    """When the first thread stops scouting, and when it stops building."""

    scout_until: float
    build_until: float
    most_stalls: int
    """It also stops building after so many tries in a row without a gain."""


PROOF_IN_REACH = Schedule(scout_until=0.2, build_until=0.25, most_stalls=3)
"""HiGHS may prove the whole model, so it gets most of the time."""
PROOF_OUT_OF_REACH = Schedule(scout_until=0.65, build_until=1, most_stalls=20)


class Following:
    """The second thread, which builds to the end."""

    SWAP_UNTIL = 0.7
    """Swaps go on until the first thread has its relaxation, but must leave time to build."""
    SCOUT_UNTIL = 0.45
    """Until then it helps with the first sweep, as the lineup matters more than the details."""
    STUCK_AFTER, SCOUT_EVERY = 10, 4
    """After so many tries without a gain, every so-manieth try looks for another lineup."""
    IDLE_SECONDS = 0.005
    """How long it sleeps while there is no lineup to build on."""
    GRACE_SECONDS = 0.02
    """How long the answer waits for the threads after the time is up."""


class Hope:
    """Which lineup is worked on next."""

    FIRST_TRIES = 3
    """A lineup that gave no award in so many tries is given up."""
    FADING = 0.6
    """What is left of the gap between a lineup's award and its ceiling after a poor try."""
    GOOD_TRY = 0.2
    """A try that closes this share of the gap is no sign that the lineup is used up."""
    PAYBACK = 2
    """After a try that gives no award, the best award is improved for so many times as long."""
    RIVALS_AFTER = 4
    """After so many tries without a gain, every second one goes to the lineups in turn."""
    LIKELY_BIDS = 3
    """How many of each item's best bids are tried beside those in use."""


class Scouting:
    """Ranking lineups on the coarse model."""

    SWEEPS = 2
    """Offering every outsider more often than this seldom finds another lineup."""
    OUTSIDERS = 2
    """How many are offered at once in the first sweep, and how many more in each later one."""
    FIRST_SHUFFLE = 0.01
    """The first sweep follows the relaxation but for ties; later ones are mostly at random."""
    ONE_CHOICE, LEAST_SECONDS = 0.1, 0.4
    """The time for choosing among a lineup and a few outsiders."""
    GAP = 2e-4 * MAGNIFY
    """Lineups that are closer than this cannot be told apart on the coarse model."""
    COARSE_ERROR = 0.0015 * MAGNIFY
    """A lineup this far behind on the coarse model may still be the better one."""
    SPARE_CAPACITY = 0.003
    """Whole items cannot fill a lineup to the brim, though its relaxation can."""
    LIKELY_OUTSIDERS = (0, 5)
    """Where items go whole, the best lineup seldom has more than a few vendors that the relaxation
    does not use. So many of the likeliest are offered in turn."""
    PROMISE = 0.1
    """The most that being a likely outsider adds to a vendor's appeal."""
    POOL_BIDS, LEADER_BIDS = 6, 4
    """A large tender keeps so many of each item's best bids from the pool, and from the leading
    lineup, so that the leader remains a choice."""


class FirstAward:
    """Rounding a lineup's relaxation."""

    SHARE, SHARE_PER_TRY = 0.06, 0.1
    LEAST_SECONDS, BUNDLES_A_SECOND = 0.2, 300
    """However short the search, rounding needs a time that grows with the tender."""
    BIDS, BIDS_PER_TRY = 4, 2
    """How many of each item's best bids are open. The last try opens all."""
    RUNNERS_UP = 0.5
    """For each item left open, so many of the closest calls are opened too, to give leeway."""
    DEMAND_QUANTILES = (0.7, 0.4, 0.2, 0)
    """The stages in which items are settled under tight capacities, from the largest."""
    QUICK_LOOK, QUICK_NODES = 0.6, 50
    """The share of a try that looks for a good award; the rest looks for any."""
    NEARBY_PACKS, ANY_PACKS = Allowance(0.05, 0.2), Allowance(0.1, 0.3)
    NEARBY_UNITS, ANY_UNITS = Allowance(0.1, 0.6), Allowance(0.05, 0.3)
    """For making quantities whole: near the divisible ones and, failing that, anywhere."""
    FIRST_UNITS, FIRST_GAP = Allowance(1, 0), 0.002 * MAGNIFY
    """While there is no award, that may take all the time, but stops at a fair result."""


class Packs:
    """Putting a first award into packs, a few items at a time."""

    TOLERATED_LOSS = 5e-4 * MAGNIFY
    """If rounding all the orders at once loses less, that award will do."""
    TIME = Allowance(0.2, 1)
    AT_A_TIME = 2
    """One item often gains from another's change, but four at once take several times as long."""
    GAP, NODES = 4e-5 * MAGNIFY, 50
    """The stages' losses add up, so each must be small; but a proof takes most of the time."""


class Improving:
    """Solving again for a few items."""

    ONE_TRY = Allowance(0.025, 0.12)
    """Many small solves gain more than a few large ones."""
    GAP_SHARE = 0.01
    """A try may stop within this share of what the lineup could still gain."""
    DEPARTURES, CLOSE_CALLS, RIVALS = 7, 20, 15
    """How many bundles each neighbourhood frees at first. Departures open all bids, so fewer."""
    GROWTH, SHRINKING, FEWEST = 1.15, 1.4, 2
    """Its size follows what HiGHS can prove in a try: up slowly, and down faster."""
    AT_ONCE, LEAP = 0.1, 1.6
    """After a try that took less than this share of its time, it grows by so much instead."""
    FIRST_GAIN, FIRST_SECONDS = 1, 0.01
    """A hopeful start, so that every neighbourhood is tried."""
    MEMORY = 0.7
    """The weight of a neighbourhood's past yield against its latest."""
    LEAST_CHANCE = 0.15
    """Added to each one's chance, as a share of the best's, so that none is written off."""
    DEPARTURE, DEPARTURE_ODDS = 0.01, 6
    """A bundle that differs so much from the relaxation is so many times as likely to be freed."""
    FREE_REBATES = 0.25
    """How often the rebates may change too, which makes a try slower."""
    MARGIN_FLOOR = 0.1
    """Added to every margin, as a share of the widest that is freed, so that ties take turns."""
    OUTSIDERS_SEEN, BUNDLES_PER_OUTSIDER_SEEN = 4, 10
    BUNDLES_PER_OUTSIDER_TRIED = 25
    """One of an item's best outsiders may join, and more in a larger neighbourhood."""
    LEAST_APPEAL = 0.05
    """Gives a chance to the vendors that the relaxation does not use."""
    RIVAL_BIDS = 2
    """How many of the lineup's best bids may take over an item from a vendor who leaves."""


class Sifting:
    """Solving a large tender's relaxation on a part of it."""

    SAMPLED_LINES, FEWEST_BUNDLES = 2_500, 120
    """Enough for about the right prices on the rows that items share."""
    LINES_FOR_REBATES, MOST_REBATES = 750, 12
    """Enough to tell which of a few rebates are worth reaching. If there are more, each rests on
    too few of the sample's bids."""
    LARGEST_SAMPLE = 0.5
    """Sampling more of the items saves too little."""
    WIDENING = (1, 4)
    """How many times the close calls are taken, in turn, while they allow no award."""
    TIE_BREAK = 1e-7
    """Under a goal such as a vendor's rating most bids tie, and would all go to one vendor."""


class Swapping:
    """Adding, dropping and swapping vendors by arithmetic."""

    SMALLEST_GAIN = 1e-7 * MAGNIFY
    STRIDE = 4
    """How many swaps are made before a relaxation checks them; halved each time it refuses."""
    MOST_REFUSALS = 12
    """After so many, the prices no longer point to real gains."""
    SHORTLIST = 4
    """How many of an item's best bids a lineup is judged on."""
    BUSY_VENDOR = 0.4
    """The first lineup leaves out those who win less than this share of a winner's mean."""
    EXTRA_VENDORS = (1, 0, 2)
    """The sizes tried next, above the fewest that the relaxation needs. One spare is likeliest."""
    NO_BID_PENALTY = 100
    """No bid is worse than any by so many times the spread of merits, so that gaps get filled."""


class Hurrying:
    """Making an award straight from the coarse model."""

    ONE_SOLVE = 0.4
    """The share of the time left, since several may be needed."""
    MOST_SPLIT = (3, 2)
    """Rules often allow only so many vendors for an item."""
    MOVABLE_EVERY = 10
    """Every so-manieth item stays free, so that rounding the others up breaks no limit."""
    SPARE_BIDS = 3
    """How many of a free item's best bids stand by, in case the chosen packs never fit."""


class Packing:
    """Fitting whole items into tight capacities."""

    MOST_ITEMS = 400
    """Each turn judges every pair of items. With more, the small ones fill the gaps anyway."""
    ONE_TRY = Allowance(0.025, 0.12)
    MOST_TURNS = 5_000
    """A small tender has shown what it can give long before its time is up."""
    TENURE = (2, 7)
    """For a random number of turns between these, an item may not return to the vendor it left."""
    DEARER, CHEAPER = 1.1, 0.5
    """What a turn does to the price of a vendor's overload: if it is overloaded, and if nobody
    is. So the search keeps crossing the edge, where the best awards lie."""
    MOST_PENALTY = 1e4
    """In times the first price, so that it stays a number where nothing fits."""


class Trading:
    """Trading whole items in pairs."""

    ONE_TRY, TURNS_PER_DEAL = Allowance(0.01, 0.03), 5
    """Several short walks from the best award gain more than a long one."""
    DEALS = (60, 300)
    """A try takes a random number between these. Few suit loose capacities, and many tight ones."""
    LUCK = (0.5, 1)
    """A deal's loss is multiplied by a random number between these, so that tries differ."""
    SAMPLE = 30
    """So many deals are paired with all the others in a turn."""
    BALANCE = 0.15
    """The weight of λ itself against the deals' merit. Following λ alone, the search spends merit
    on the first balance that it finds."""
    TENURE = (1, 4)
    """For a random number of turns between these, a deal that was given up may not return."""
    FIRST_PENALTY = 0.3
    """A usual deal's breach costs this share of what a usual deal does to an indicator."""
    DEARER, FADING, CHEAPER = 1.2, 0.98, 0.7
    """What a turn does to the price of a breach: if that rule is broken, if only others are, and
    if none is."""


class Sieving:
    """Judging thousands of lineups for whole items by arithmetic."""

    TIME = Allowance(0.1, 0.15)
    KEPT = 8
    """The best lineup for divisible items is not always the one that whole items fit best."""
    MOST_CHANGED, OUTSIDERS, INSIDERS = 3, 16, 24
    """Up to so many vendors leave and join at once, from so many of the likeliest on each side.
    Capacities must add up to just over the demand, which changing one vendor seldom keeps."""
    MOST_JUDGED, AT_ONCE = 3_000, 100
    """If none of so many neighbours is better, the less hopeful ones will not be."""
    ROUNDS, SLOWING, MOMENTUM, STEP = 40, 0.93, 0.5, 0.7
    """The search for a lineup's prices, which then gives its value to about 0.03%."""
    AIM, FARTHEST_AIM = 0.0025, 0.01
    """A step aims so far below the lineups kept, but at most so far below its own last bound. Both
    are shares of what the items' best bids gain over their average ones."""
    PER_CHANGE = 0.001
    """In the same unit, by how much a neighbour's first bound flatters for each vendor changed."""


class Combining:
    """Choosing among whole baskets."""

    ONE_TRY = Allowance(0.15, 0.3)
    EVEN_AT = 150
    """With so many items it gets as much time as all other tries; with more, less in proportion."""
    ROUNDS, STEPS = 8, 40
    """How often baskets are made, and how many steps the prices take on them each time."""
    PACE, MOMENTUM = (0.5, 0.025), 0.85
    """The first and the last step, as shares of the way to the award's value; and how much of its
    direction a step keeps from the one before."""
    BEAM, SPARE_ITEMS = 100, 12
    """How many baskets are made for a vendor, and from how many items beyond those that fill it."""
    MADE, MET = 2_000, 2_000
    """So many are relaxed in a fifth of a second. Those that the packer met are further from the
    best, but large baskets seldom fit together without them."""
    SOLVED, GROWTH, SHRINKING = 450, 1.25, 1.4
    """HiGHS chooses among so many at first: more after a try that ended in time, else fewer."""
    LUCK = (0.6, 1)
    """A basket's loss is multiplied by a random number between these, so that tries differ."""
