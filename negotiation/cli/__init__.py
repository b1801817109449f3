"""The `parley` command."""

import io
import sys

import click

from negotiation.cli import awards, bid_forms, database, points, problems, records, serving
from solver.errors import InputError, SolverError


@click.group(
    commands=[
        *problems.COMMANDS,
        *awards.COMMANDS,
        *bid_forms.COMMANDS,
        *points.COMMANDS,
        *serving.COMMANDS,
        *database.COMMANDS,
        *records.COMMANDS,
    ]
)
def parley() -> None:
    """Agree on which vendors to buy from, and how much.

    Exit status: 0 done; 1 no award, or a record that does not hold; 2 bad input.
    """


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # λ must not crash an ASCII terminal.
    try:
        parley(arguments, prog_name="parley")
    except (InputError, SolverError) as error:
        click.echo(str(error), err=True)
        sys.exit(2 if isinstance(error, InputError) else 1)
