"""What is negotiated: a tender or a general program. `parsing` makes them from JSON."""

from solver.problem.fields import FORMAT
from solver.problem.objectives import (
    DEEPEST_CRITERIA,
    MOST_OBJECTIVES,
    Criterion,
    Objective,
    leaves,
)
from solver.problem.program import MOST_VARIABLES, Constraint, LinearObjective, Program, Variable
from solver.problem.tender import (
    MOST_BIDS,
    MOST_ITEMS,
    MOST_TIERS,
    MOST_VENDORS,
    UNIT_COST,
    Bid,
    Break,
    Item,
    Limit,
    Mark,
    Package,
    PackageLine,
    Rebate,
    Rules,
    Share,
    SourceFile,
    Tender,
    Vendor,
)

Problem = Tender | Program

__all__ = [
    "DEEPEST_CRITERIA",
    "FORMAT",
    "MOST_BIDS",
    "MOST_ITEMS",
    "MOST_OBJECTIVES",
    "MOST_TIERS",
    "MOST_VARIABLES",
    "MOST_VENDORS",
    "UNIT_COST",
    "Bid",
    "Break",
    "Constraint",
    "Criterion",
    "Item",
    "Limit",
    "LinearObjective",
    "Mark",
    "Objective",
    "Package",
    "PackageLine",
    "Problem",
    "Program",
    "Rebate",
    "Rules",
    "Share",
    "SourceFile",
    "Tender",
    "Variable",
    "Vendor",
    "leaves",
]
