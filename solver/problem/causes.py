"""Every fault that a problem can have: its code, and the one place where it is put into words."""

from solver.errors import Code


class Cause(Code):
    # The file as a whole
    NOT_ONE_OBJECT = "a problem file holds one JSON object"
    NEWER_FORMAT = "{found} needs a newer Parley; this one reads {known}"
    TOO_DEEP = "nested too deeply; the limit is {most} levels"
    TOO_MANY_FAULTS = "There are {count:,} faults; is this the right file?"

    # One value
    MISSING = "is missing"
    UNKNOWN_KEY = "is not a known key{hint}"
    NOT_ABOVE = "must be more than {gt:,.0f}"
    TOO_SMALL = "must be at least {ge:,.0f}"
    NOT_BELOW = "must be less than {lt:,.0f}"
    TOO_LARGE = "must be at most {le:,.0f}"
    EMPTY = "must not be empty"
    TOO_MANY_ENTRIES = "has too many entries; the limit is {max_length:,}"
    NOT_A_CHOICE = "must be {expected}"
    NOT_A_NUMBER = "must be a number"
    NOT_FINITE = "must be a finite number"
    NOT_WHOLE = "must be a whole number"
    NOT_TEXT = "must be text"
    NOT_UNICODE = "is not valid Unicode text"
    NOT_A_FLAG = "must be true or false"
    NOT_A_LIST = "must be a list"
    NOT_NAMED_NUMBERS = "must be an object of names and numbers"
    NOT_AN_OBJECT = "must be an object"
    UNREADABLE = "{error}"

    # Any list or entry
    NO_VENDOR = "must name a vendor"
    NO_ROWS = "there must be at least one"
    REPEATED = "is listed more than once"
    UNKNOWN_NAME = "there is no {noun} “{name}”{hint}"
    CROSSED = "{low_name} ({low}) is above {high_name} ({high})"

    # Items, vendors and bids
    ALL_EXCLUDED = "all are excluded, so there is nothing to award"
    BROKEN_UNITS = "is bought in whole units, but demand is {demand}"
    BUILT_IN_MEASURE = "“{measure}” is price + transport and cannot be given as a value"
    REBATES_NOT_RISING = "each rebate must start higher and give more than the last"
    BREAKS_NOT_FALLING = "price breaks need rising quantities and falling prices"
    OUTLIER = (
        "its {measure} is over {times:,} times the usual {usual}, "
        "too far apart to solve reliably; if that means no bid, leave the bid out"
    )

    # Conditional offers
    NOTHING_TO_WAIVE = "has no fixed cost that could be waived"
    TOO_MANY_STEPS = "has more than the limit of {most} rebates on the same items"
    REBATES_EXCEED_PRICE = "its rebates can add up to 100% or more"
    COVERS_NO_ITEM = "none of its items is in the group “{group}”"
    ITEM_TWICE = "names “{name}” more than once"
    TOO_MANY_LINES = "together they name more than the limit of {most:,} items"

    # Periods
    NEEDS_PERIODS = "belongs to a tender with periods, and this one names none"
    LIST_WITHOUT_PERIODS = "must be a number; a list needs the tender to name its periods"
    NEEDS_LIST_OF_PERIODS = "must be a list, with an entry for each period"
    WRONG_LENGTH = "its {key} has {found} entries, but there are {needed} periods"
    NO_PRICE_IN_ANY_PERIOD = "has no price in any period"
    NO_DEMAND_IN_ANY_PERIOD = "has no demand in any period"
    NOT_WITH_PERIODS = "{what} cannot be used in a tender with periods"
    ITEMS_EACH_PERIOD = "a rebate for winning items is on the whole tender, not on each period"
    TOO_MANY_PERIOD_LINES = "bids times periods come to more than the limit of {most:,}"

    # Currencies
    OWN_RATE = "“{currency}” is the tender's own currency, so its rate can only be 1"
    NO_RATE = "there is no rate for “{currency}”; say what one is worth in {own}"
    NO_CURRENCY = "needs its currency"

    # Rules
    REQUIRED_AND_EXCLUDED = "“{name}” is both required and excluded"
    VENDOR_OR_GROUP = "needs either a vendor or a group"
    SHARE_UNBOUNDED = "needs a limit: at least or at most"
    LIMIT_UNBOUNDED = "needs a bound: at least or at most"
    COUNT_AS_SHARE = "a number of {things} cannot be a share"
    COUNT_NOT_WHOLE = "a number of {things} must be whole"
    SHARE_ABOVE_WHOLE = "a share of {share} is more than the whole; half is 0.5"

    # Objectives and criteria
    KIND_NEEDS = "{kind} objective needs its {part}"
    KIND_TAKES_NO = "{kind} objective takes no {part}"
    NO_WEIGHT = "at least one of its criteria needs a weight above 0"
    LEAF_OR_GROUP = "needs either a sense (is higher or lower better?) or criteria of its own"
    GROUP_WITH_LIMITS = "is a group, and only a measured criterion can have limits"
    NEEDS_SCALE = "needs the mark that earns all its points (“out_of”)"
    SCALE_WITHOUT_POINTS = "is marked out of something only in an objective of the kind points"
    POINTS_IN_GROUPS = "cannot have criteria of its own, since points are not in groups"
    POINTS_FOR_LESS = "earns points for a higher mark, so lower cannot be better"
    NOTHING_TO_SCORE = "a points objective needs criteria or a price"
    NEEDS_PRICE_WEIGHT = "needs the points for the price (“weight”)"
    ONLY_FOR_LINEAR = "“{key}” belongs to the linear formula"
    FULL_NOT_BELOW_ZERO = (
        "the price must earn all its points at a lower multiple than it earns none"
    )
    NEEDS_BASELINE = "has no baseline, which the price points of {objective} need"
    OFF_THE_SCALE = "{mark} for “{measure}” is not between 0 and {out_of}"
    NO_OBJECTIVE = "must name an objective"
    NO_GROUP_ABOVE = "has no group above it"
    NOBODY_HAS_VALUE = "no vendor or bid has a value for “{measure}”{hint}"
    LACKS_VALUE = "has no value for “{measure}”, which {objective} needs"
