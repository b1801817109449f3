"""The command that ranks bids by their announced points."""

from typing import Any

import click

from negotiation.cli.output import print_json, print_notes, print_table
from negotiation.cli.reading import takes_problem
from solver.advice.close_calls import close_calls
from solver.errors import InputError
from solver.problem import Problem, Tender
from solver.problem.points import Placing
from solver.problem.scores import disqualified, points_objective, rankings


@click.command()
@takes_problem
def rank(problem: Problem, as_json: bool) -> None:
    """Rank the bids for each lot, or item outside a lot, by their points."""
    if not (isinstance(problem, Tender) and (objective := points_objective(problem))):
        raise InputError.at("", "There is no objective of the kind “points” to rank the bids by.")
    found = rankings(problem, objective)
    left_out = dict.fromkeys((key[0], reason) for key, reason in disqualified(problem).items())
    print_notes([f"“{vendor}” has a disqualified bid: {reason}." for vendor, reason in left_out])
    if as_json:
        lists = [{"name": each.name, "bids": list(map(_json, each.placings))} for each in found]
        print_json({"rankings": lists})
        return
    for ranking in found:
        rows: list[tuple[str | float, ...]] = [
            (
                f"{p.vendor} ({p.label})" if p.label else p.vendor,
                *(round(x, 2) for x in (p.cost, p.price_points, p.points)),
                p.rank,
            )
            for p in ranking.placings
        ]
        print_table([ranking.name, "Cost", "Price points", "Points", "Rank"], rows)
        for sentence in close_calls(problem, objective, ranking):
            click.echo(f"{sentence}\n")


def _json(placing: Placing) -> dict[str, Any]:
    keys = ["vendor", "points", "price_points", "rank", "cost", "marks"]
    return {key: getattr(placing, key) for key in keys + (["label"] if placing.label else [])}


COMMANDS = [rank]
