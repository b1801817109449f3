from collections.abc import Mapping
from dataclasses import replace
from math import ceil, floor

import numpy as np
from pulp import LpAffineExpression, LpContinuous, LpInteger, LpMaximize, LpProblem

from solver.award import Award, Setting, settings
from solver.model.base import Model, tidy, typical
from solver.model.matrix import compile_rows
from solver.model.sizes import likely_sizes
from solver.problem import Program


def program_model(program: Program) -> Model:
    """S = {x : at_least ≤ Ax ≤ at_most, lower ≤ x ≤ upper},  z_k = c_k·x + constant_k."""
    lawful = LpProblem("program", LpMaximize)
    x = {}
    for number, v in enumerate(program.variables, 1):
        lower = ceil(v.lower) if v.integer and v.lower is not None else v.lower
        upper = floor(v.upper) if v.integer and v.upper is not None else v.upper
        kind = LpInteger if v.integer else LpContinuous
        x[v.name] = lawful.add_variable(f"x_{number}", lower, upper, kind)

    def total(terms: Mapping[str, float]) -> LpAffineExpression:
        return LpAffineExpression([(x[name], c) for name, c in terms.items()])

    for number, row in enumerate(program.constraints, 1):
        if row.at_least is not None and row.at_least == row.at_most:
            lawful += total(row.terms) == row.at_least, f"row_{number}"
            continue
        if row.at_least is not None:
            lawful += total(row.terms) >= row.at_least, f"row_{number}_least"
        if row.at_most is not None:
            lawful += total(row.terms) <= row.at_most, f"row_{number}_most"

    arrays = compile_rows(list(x.values()), lawful.constraints())
    arrays = replace(arrays, size=likely_sizes(arrays))
    sizes = dict(zip(x, np.asarray(arrays.size).tolist(), strict=True))

    def award(solution: Mapping[str, float]) -> Award:
        values = {name: solution[variable.name] for name, variable in x.items()}
        return [
            Setting(variable=name, value=tidy(value))
            for name, value in values.items()
            if abs(value) > 1e-9 * min(sizes[name], 1)
        ]

    def scale(terms: Mapping[str, float]) -> float:
        """The number of terms times a typical one, taking a variable of ordinary size as 1."""
        parts = (c if 0.01 < sizes[name] < 100 else c * sizes[name] for name, c in terms.items())
        return len(terms) * typical(parts) or 1

    def choices(given: Award) -> Mapping[str, float]:
        values = settings(given)
        return {variable.name: values.get(name, 0) for name, variable in x.items()}

    return Model(
        rows={row.name: row for row in lawful.constraints()},
        objectives={o.name: total(o.terms) + o.constant for o in program.objectives},
        senses=program.senses,
        scales={o.name: scale(o.terms) for o in program.objectives},
        award=award,
        choices=choices,
        variables=list(x.values()),
        arrays=arrays,
    )
