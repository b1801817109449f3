"""Rows from lists of terms. PuLP's operators copy at every step, which is several times slower."""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator

from pulp import (
    LpAffineExpression,
    LpConstraint,
    LpConstraintEQ,
    LpConstraintGE,
    LpConstraintLE,
    LpVariable,
)

Terms = list[tuple[LpVariable, float]]
Rows = Iterator[tuple[str, LpConstraint]]
Defining = Generator[tuple[str, LpConstraint], None, Terms]
"""Yields the rows that define some terms, and returns those terms."""


def joined(parts: Iterable[Terms]) -> Terms:
    return [term for terms in parts for term in terms]


def times(factor: float, terms: Terms) -> Terms:
    return [(variable, factor * weight) for variable, weight in terms]


def expression(terms: Terms, constant: float = 0) -> LpAffineExpression:
    total = LpAffineExpression(terms, constant)
    if len(total) == len(terms):
        return total
    merged: dict[LpVariable, float] = defaultdict(float)
    for variable, weight in terms:
        merged[variable] += weight
    return LpAffineExpression(merged, constant)


def at_most(terms: Terms, bound: float = 0) -> LpConstraint:
    return LpConstraint(expression(terms), LpConstraintLE, rhs=bound)


def at_least(terms: Terms, bound: float = 0) -> LpConstraint:
    return LpConstraint(expression(terms), LpConstraintGE, rhs=bound)


def exactly(terms: Terms, bound: float = 0) -> LpConstraint:
    return LpConstraint(expression(terms), LpConstraintEQ, rhs=bound)
