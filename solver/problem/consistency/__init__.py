"""Faults that involve more than one field of a problem. `causes.py` has their words."""

from itertools import islice

from solver.problem import Problem, Program
from solver.problem.consistency.bids import (
    WIDEST_SPREAD,
    bid_faults,
    currency_faults,
    item_faults,
    outliers,
    vendor_faults,
)
from solver.problem.consistency.objectives import objective_faults
from solver.problem.consistency.offers import offer_faults, package_faults
from solver.problem.consistency.periods import period_faults
from solver.problem.consistency.places import TOP, Faults, crossed, repeats, title, unknown
from solver.problem.consistency.points import mark_faults
from solver.problem.consistency.rules import limit_faults, rule_faults

__all__ = ["MOST_FAULTS", "WIDEST_SPREAD", "Faults", "inconsistencies", "title"]

MOST_FAULTS = 1_000
_CHECKS = (
    item_faults,
    vendor_faults,
    offer_faults,
    bid_faults,
    package_faults,
    mark_faults,
    period_faults,
    rule_faults,
    limit_faults,
)


def inconsistencies(problem: Problem) -> Faults:
    yield from repeats(TOP, "objectives", problem.objectives)
    if isinstance(problem, Program):
        yield from islice(_program_faults(problem), MOST_FAULTS)
        return
    for check in _CHECKS:
        yield from islice(check(problem), MOST_FAULTS)
    unrated = list(currency_faults(problem))
    yield from unrated
    yield from islice(objective_faults(problem), MOST_FAULTS)
    if not unrated:
        yield from islice(outliers(problem), MOST_FAULTS)


def _program_faults(program: Program) -> Faults:
    names = {variable.name for variable in program.variables}
    yield from repeats(TOP, "variables", program.variables)
    yield from repeats(TOP, "constraints", program.constraints)
    for index, variable in enumerate(program.variables):
        yield from crossed(TOP.entry("variables", index, variable), variable, "lower", "upper")
    for index, row in enumerate(program.constraints):
        yield from crossed(TOP.entry("constraints", index, row), row, "at_least", "at_most")
    for table in ("constraints", "objectives"):
        for index, entry in enumerate(getattr(program, table)):
            for name in entry.terms.keys() - names:
                yield from unknown(TOP.entry(table, index, entry), "variable", name, names)
