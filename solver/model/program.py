from collections.abc import Mapping
from math import ceil, floor

from pulp import LpAffineExpression, LpContinuous, LpInteger, LpMaximize, LpProblem

from solver.award import Award, Setting, settings
from solver.model.base import Model, tidy, typical
from solver.problem import Program


def program_model(program: Program) -> Model:
    """S = {x : at_least ≤ Ax ≤ at_most, lower ≤ x ≤ upper},  z_k = c_k·x + constant_k."""
    lawful = LpProblem("program", LpMaximize)
    x, resting = {}, {}
    for number, v in enumerate(program.variables, 1):
        lower = ceil(v.lower) if v.integer and v.lower is not None else v.lower
        upper = floor(v.upper) if v.integer and v.upper is not None else v.upper
        kind = LpInteger if v.integer else LpContinuous
        x[v.name] = lawful.add_variable(f"x_{number}", lower, upper, kind)
        # A variable in no row never reaches the solver, and rests on a bound.
        resting[v.name] = next((bound for bound in (lower, upper) if bound is not None), 0)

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

    def award(solution: Mapping[str, float]) -> Award:
        values = {name: tidy(solution.get(x[name].name, resting[name])) for name in x}
        return [Setting(variable=name, value=value) for name, value in values.items() if value]

    def choices(given: Award) -> Mapping[str, float]:
        values = settings(given)
        return {variable.name: values.get(name, 0) for name, variable in x.items()}

    return Model(
        lawful=lawful,
        objectives={o.name: total(o.terms) + o.constant for o in program.objectives},
        senses=program.senses,
        scales={o.name: len(o.terms) * typical(o.terms.values()) or 1 for o in program.objectives},
        award=award,
        choices=choices,
    )
