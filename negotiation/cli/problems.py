"""The commands that take a problem file. They need no database."""

import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from negotiation.cli.awards import given_award
from negotiation.cli.options import time_limit
from negotiation.cli.output import print_award, print_json, print_notes, print_table, with_savings
from negotiation.cli.reading import takes_problem
from solver import InputError, Level, Optimiser, payoff_table, solve_step
from solver.advice.cautions import cautions
from solver.advice.conflicts import explain_conflict
from solver.advice.fair import FAIR_SECONDS, fair_points
from solver.advice.frontier import FRONTIER_POINTS, FRONTIER_SECONDS, frontier
from solver.advice.obstacles import obstacles
from solver.advice.remarks import remarks
from solver.advice.reversals import with_reversals
from solver.advice.rivals import equal_offers
from solver.budget import Budget
from solver.method.payoff import PAYOFF_SECONDS, Payoff, Span
from solver.method.step import STEP_SECONDS
from solver.method.verdicts import NO_AWARD, award_notes, certainty
from solver.model.goal import Goal
from solver.problem import Problem, Tender
from solver.text.numbers import LARGEST_LEVEL, counted, figure, read_number


def _payoff(optimiser: Optimiser, seconds: float, as_json: bool, nothing: dict[str, Any]) -> Payoff:
    """The payoff table, or else the reason why there is none and exit status 1."""
    budget = Budget(seconds)
    table = payoff_table(optimiser, seconds)
    if table.rows:
        return table
    impossible = table.status == "infeasible"
    reason = explain_conflict(optimiser.problem, budget.left()) if impossible else None
    click.echo(str(reason or NO_AWARD[table.status]), err=True)
    if as_json:
        print_json({"status": table.status, **nothing})
    sys.exit(1)


def _best_heading(spans: Sequence[Span]) -> str:
    return "Best" if all(span.proven for span in spans) else "Best found"


def _unproven_bests(spans: Sequence[Span]) -> list[str]:
    return [
        f"{figure(span.best)} is the best found for “{span.name}”; a better award may exist."
        for span in spans
        if not span.proven
    ]


def _print_bids(tender: Tender) -> None:
    """Where some prices are for a pack, a column says for how many units."""
    headings = ["Vendor", "Item", "Price", "Per", "Transport", "Minimum", "Maximum"]
    rows: list[list[str | float | None]] = [
        [b.vendor, b.item, b.price, b.per, b.transport, b.min_quantity or None, b.max_quantity]
        for b in tender.bids
    ]
    if all(bid.per == 1 for bid in tender.bids):
        per = headings.index("Per")
        del headings[per]
        for row in rows:
            del row[per]
    print_table(headings, rows)


@click.command()
@takes_problem
def check(problem: Problem, as_json: bool) -> None:
    """Read FILE and say what it holds, or all that is wrong with it."""
    print_notes(remarks(problem))
    if Optimiser(problem).maximise(Goal(), 2).status == "infeasible":
        print_notes([f"no award is possible. {explain_conflict(problem, STEP_SECONDS)}"])
    if as_json:
        print_json(problem.to_json())
        return
    tables = (
        ("items", "vendors", "bids")
        if isinstance(problem, Tender)
        else ("variables", "constraints")
    )
    sizes = ", ".join(counted(len(getattr(problem, table)), table[:-1]) for table in tables)
    click.echo(f"{problem.name}: {sizes}\n")
    if isinstance(problem, Tender):
        print_table(["Item", "Demand", "Unit"], [(i.name, i.demand, i.unit) for i in problem.items])
        _print_bids(problem)
    rows = [(o.name, o.kind, problem.senses[o.name]) for o in problem.objectives]
    print_table(["Objective", "Kind", "Sense"], rows)


@click.command()
@takes_problem
@time_limit(PAYOFF_SECONDS)
def payoff(problem: Problem, as_json: bool, seconds: float) -> None:
    """Show how well each objective can do alone."""
    print_notes([*cautions(problem), *equal_offers(problem)])
    optimiser = Optimiser(problem)
    table = _payoff(optimiser, seconds, as_json, {"objectives": [], "rows": []})
    if table.status != "optimal":
        hurried = optimiser.ran_out_of_time
        cause = "time ran out before" if hurried else "the numbers differ too much in size, so not"
        print_notes([f"{cause} every row was proven best."])
        print_notes(_unproven_bests(table.objectives))
    if as_json:
        saving = [with_savings(problem, row.to_json(), row.award) for row in table.rows]
        print_json(table.to_json() | {"rows": saving})
        return
    names = list(problem.senses)
    print_table(
        ["Best for", *names], [(r.objective, *(r.values[k] for k in names)) for r in table.rows]
    )
    rows = [(span.name, span.sense, span.worst, span.best) for span in table.objectives]
    print_table(["Objective", "Sense", "Worst", _best_heading(table.objectives)], rows)


@click.command()
@takes_problem
@click.option("--aspire", multiple=True, metavar="NAME=R", help="An aspiration level.")
@click.option("--guarantee", multiple=True, metavar="NAME=G", help="An absolute level.")
@click.option(
    "--shortfall",
    type=click.Choice(["ratio", "range"]),
    help="Measure shortfall against the level asked, or on each player's range.",
)
@click.option(
    "--near",
    type=click.Path(path_type=Path),
    metavar="AWARD",
    help="Where the best is not proven, change few lines of this award, for at most 0.002 of λ.",
)
@time_limit(STEP_SECONDS)
def solve(
    problem: Problem,
    as_json: bool,
    seconds: float,
    shortfall: str | None,
    near: Path | None = None,
    **given: tuple[str, ...],
) -> None:
    """Solve one step. Every objective needs a level."""
    levels: dict[str, Level] = {}
    for kind, pairs in given.items():
        for pair in pairs:
            name, value = _level(f"--{kind} {pair}", pair)
            if name in levels:
                raise InputError.at(name, "has more than one level")
            levels[name] = Level.model_validate({"kind": kind, "value": value})
    print_notes(cautions(problem))
    problem = problem.model_copy(update={"shortfall": shortfall or problem.shortfall})
    earlier = None if near is None else given_award(near, problem)
    budget, optimiser = Budget(seconds), Optimiser(problem)
    result = solve_step(optimiser, levels, seconds, near=earlier)
    result = with_reversals(optimiser, levels, result, budget.left())
    print_notes([*_unproven_bests(result.ranges), *award_notes(result)])
    if as_json:
        print_json(with_savings(problem, result.to_json(), result.award))
    if not result.awarded:
        click.echo(NO_AWARD[result.status], err=True)
        for obstacle in obstacles(problem) if isinstance(problem, Tender) else []:
            click.echo(obstacle.text, err=True)
        sys.exit(1)
    if not as_json:
        reached = (
            "Everyone has withdrawn" if result.lambda_ is None else f"λ = {result.lambda_:.6f}"
        )
        click.echo(f"{reached}: {certainty(result)}\n")
        print_table(
            ["Objective", "Move", "Level", "Value", "Indicator"],
            [
                (k, levels[k].kind, levels[k].value, result.values[k], result.indicators[k])
                for k in problem.senses
            ],
        )
        if result.ranges:
            spans = [(span.name, span.worst, span.best) for span in result.ranges]
            print_table(["Range of", "Worst", _best_heading(result.ranges)], spans)
        print_award(problem, result.award)


def _level(place: str, pair: str) -> tuple[str, float]:
    """A script's 1.125 has a decimal point; anything else is read as in the room."""
    name, equals, text = pair.rpartition("=")
    if not equals:
        raise InputError.at(place, "must be NAME=NUMBER")
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    try:
        return name.strip(), value if abs(value) <= LARGEST_LEVEL else read_number(
            text, (), LARGEST_LEVEL
        )
    except ValueError as error:
        raise InputError.at(place, str(error)) from None


@click.command()
@takes_problem
@time_limit(PAYOFF_SECONDS + FAIR_SECONDS)
def suggest(problem: Problem, as_json: bool, seconds: float) -> None:
    """Find the equal-share and the Nash bargaining awards."""
    budget, optimiser = Budget(seconds), Optimiser(problem)
    table = _payoff(optimiser, budget.left(0.5), as_json, {"equal_share": None, "nash": None})
    found = fair_points(optimiser, table, budget.left())
    if as_json:
        print_json(found.to_json())
        return
    for title, point in (("Equal shares", found.equal_share), ("Nash bargaining", found.nash)):
        click.echo(f"{title}{' (approximate)' if point.approximate else ''}\n")
        rows = [(k, z, round(100 * table.ranges[k].share(z), 1)) for k, z in point.values.items()]
        print_table(["Objective", "Value", "% of range"], rows)
        print_award(problem, point.award)
        click.echo()


@click.command("frontier")
@takes_problem
@click.option("--max-points", type=click.IntRange(1), default=FRONTIER_POINTS, show_default=True)
@time_limit(FRONTIER_SECONDS)
def list_frontier(problem: Problem, as_json: bool, max_points: int, seconds: float) -> None:
    """List the efficient trade-offs: all of them, or an even sample."""
    budget, optimiser = Budget(seconds), Optimiser(problem)
    table = _payoff(optimiser, budget.left(0.2), as_json, {"complete": False, "points": []})
    found = frontier(optimiser, table, max_points, budget.left())
    if as_json:
        print_json(found.to_json())
        return
    names = list(problem.senses)
    print_table(names, [[point.values[k] for k in names] for point in found.points])
    kind = "all there are" if found.complete else "an even sample"
    proof = "; not all are proven efficient" if found.approximate else ""
    click.echo(f"{counted(len(found.points), 'point')}: {kind}{proof}.")


COMMANDS = [check, payoff, solve, suggest, list_frontier]
