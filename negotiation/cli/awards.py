"""The commands that judge and compare awards. They need no database."""

import sys
from pathlib import Path
from typing import Any

import click

from negotiation.cli.options import time_limit
from negotiation.cli.output import print_award, print_json, print_notes, print_table
from negotiation.cli.reading import takes_problem
from solver import Optimiser
from solver.advice.fair import FAIR_SECONDS
from solver.advice.preparation import prepare
from solver.advice.scenarios import COMPARE_SECONDS, Scenario, all_scenarios
from solver.award import Award
from solver.award.assessment import Assessment, assess
from solver.award.rule_figures import rule_figures
from solver.award.worth import Evaluator
from solver.budget import Budget
from solver.method.payoff import PAYOFF_SECONDS
from solver.problem import Problem, Tender
from solver.reading.award_file import load_award
from solver.reading.loading import read_bytes

MOST_BREACHES_LISTED = 3


def _verdict(found: Assessment) -> dict[str, Any]:
    return {
        "lawful": found.lawful,
        "breaches": found.breaches,
        "values": found.values,
        "spend": found.spend,
        "savings": found.savings.amount if found.savings else None,
    }


def given_award(path: Path, problem: Problem) -> Award:
    """Read with the encoding and the decimal mark that the command was given."""
    given = click.get_current_context().params
    award, notes = load_award(
        read_bytes(path), path.name, problem, given["encoding"], given["decimal_mark"]
    )
    print_notes(notes)
    return award


@click.command("assess")
@takes_problem
@click.option(
    "--award",
    "path",
    required=True,
    type=click.Path(path_type=Path),
    help="An award list as JSON, or the award CSV.",
)
def assess_award(problem: Problem, as_json: bool, path: Path) -> None:
    """Say what an award is worth, and which rules it breaks. Exit 1 if it breaks any."""
    award = given_award(path, problem)
    found = assess(problem, award)
    if as_json:
        print_json(_verdict(found))
    else:
        click.echo("The award keeps every rule.\n" if found.lawful else "The award is unlawful.\n")
        if found.breaches:
            print_table(["Breach"], [[breach] for breach in found.breaches])
        print_table(["Objective", "Value"], list(found.values.items()))
        if isinstance(problem, Tender) and (figures := rule_figures(problem, award)):
            rows = [(f.words, f.actual, "broken" * f.broken or "binds" * f.binds) for f in figures]
            print_table(["Rule", "In this award", ""], rows)
        print_award(problem, award)
    sys.exit(0 if found.lawful else 1)


@click.command()
@takes_problem
@time_limit(PAYOFF_SECONDS + COMPARE_SECONDS + FAIR_SECONDS)
def compare(problem: Problem, as_json: bool, seconds: float) -> None:
    """Compare the usual awards: lowest bids, cheapest, few vendors, incumbents and fair."""
    budget, optimiser, evaluator = Budget(seconds), Optimiser(problem), Evaluator(problem)
    preparation = prepare(optimiser, budget.left(1 / 3))
    judged = [
        (scenario, assess(problem, scenario.award, evaluator) if scenario.found else None)
        for scenario in all_scenarios(optimiser, preparation, budget.left())
    ]
    if as_json:
        print_json({"scenarios": [_scenario_json(*pair) for pair in judged]})
    else:
        _print_comparison(problem, judged)
    if not any(found and found.lawful for _, found in judged):
        click.echo("No award within the rules was found.", err=True)
        sys.exit(1)


def _status(scenario: Scenario, found: Assessment | None) -> str:
    return "unlawful" if found and not found.lawful else scenario.status


def _scenario_json(scenario: Scenario, found: Assessment | None) -> dict[str, Any]:
    nothing = {"lawful": False, "breaches": [], "values": {}, "spend": None, "savings": None}
    return {
        "name": scenario.name,
        "key": scenario.key,
        "status": _status(scenario, found),
        **(_verdict(found) if found else nothing),
        "note": scenario.note,
        "award": [line.to_json() for line in scenario.award],
    }


def _print_comparison(problem: Problem, judged: list[tuple[Scenario, Assessment | None]]) -> None:
    others = [objective.name for objective in problem.objectives if objective.kind != "spend"]
    money = ["Savings"] * any(found and found.savings for _, found in judged)
    money += ["Spend"] * isinstance(problem, Tender)
    rows = []
    for scenario, found in judged:
        verdict = _verdict(found) if found else {}
        figures = [verdict.get(heading.lower()) for heading in money]
        figures += [found.values[name] if found else None for name in others]
        rows.append([scenario.name, *figures, _status(scenario, found)])
    print_table(["Award", *money, *others, "Status"], rows)
    for scenario, found in judged:
        broken = found.breaches if found else []
        more = len(broken) - MOST_BREACHES_LISTED
        lines = [scenario.note] * bool(scenario.note) + broken[:MOST_BREACHES_LISTED]
        if lines:
            lines += [f"…and {more:,} more"] * (more > 0)
            print_table([scenario.name], [[line] for line in lines])


COMMANDS = [assess_award, compare]
