import json
import sys
from pathlib import Path

import click

from negotiation.cli.database import open_database, write_file
from negotiation.cli.options import time_limit
from negotiation.record import verify as audit
from solver.errors import InputError
from solver.files.json_file import read_json
from solver.files.text import decode
from solver.method.step import STEP_SECONDS
from solver.reading.loading import read_bytes
from solver.text.numbers import counted
from solver.text.words import listed

LARGEST_RECORD = 500 * 2**20


def _as_written(file: Path) -> str:
    """The signature covers each character, so accents must not be joined to their letters here."""
    content = read_bytes(file, LARGEST_RECORD)
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeError:  # Saved again in a code page, or no text at all.
        return decode(content, file.name).text


@click.command()
@click.argument("file", metavar="RECORD.json", type=click.Path(path_type=Path))
@time_limit(STEP_SECONDS)
@click.option("--key", metavar="FINGERPRINT", help="Fail unless it was signed with this key.")
def verify(file: Path, seconds: float, key: str | None = None) -> None:
    """Recheck a record's awards, figures and votes, and solve each step again.

    The time limit applies to each solve.
    """
    data = read_json(_as_written(file), file.name, LARGEST_RECORD)
    verdict = audit.verify(data, seconds, key)
    for line in verdict.unconfirmed:
        click.echo(f"Unconfirmed: {line}")
    for line in verdict.failures:
        click.echo(f"Does not hold: {line}")
    if verdict.failures:
        sys.exit(1)
    awards, claims = counted(verdict.awards, "award"), counted(verdict.solves, "claim")
    click.echo(f"The record holds: {awards} rechecked, {claims} solved again.")
    click.echo(f"Fingerprint: {data['fingerprint']}")
    if not verdict.signed_by:
        click.echo("It is unsigned, so nothing shows which installation made it.")
    else:
        click.echo(f"Signed with the key {verdict.signed_by}")
        if key is None:
            click.echo("Anyone can make a key: give --key the one that your site shows.")


@click.command()
@click.argument("negotiation_id", metavar="ID", type=click.IntRange(1))
@click.option(
    "--format",
    "kind",
    required=True,
    type=click.Choice(
        [
            "pdf",
            "xlsx",
            "csv",
            "steps-csv",
            "json",
            "orders",
            "full-orders",
            "letters",
            "vendor-files",
        ]
    ),
)
@click.option("--output", required=True, type=click.Path(dir_okay=False, path_type=Path))
@click.option("--step", type=click.IntRange(1), help="Report on this step alone.")
def export(negotiation_id: int, kind: str, output: Path, step: int | None) -> None:
    """Write a negotiation's report, record, orders or letters."""
    open_database()
    from negotiation.models import Negotiation
    from negotiation.reports.content.report import Report
    from negotiation.reports.formats import FORMATS
    from negotiation.reports.writers.fonts import missing_scripts
    from negotiation.reports.writers.process import Unavailable
    from negotiation.services.records.paperwork import stationery_of
    from negotiation.services.records.snapshot import record_of

    if not Negotiation.objects.filter(pk=negotiation_id).exists():
        raise InputError.at("", f"There is no negotiation {negotiation_id}.")
    record = record_of(negotiation_id, step)
    if step and not record.steps:
        raise InputError.at("", f"Negotiation {negotiation_id} has no step {step}.")
    report = Report(record, stationery_of(negotiation_id))
    try:
        FORMATS[kind].require(report)
        content = FORMATS[kind].write(report)
    except Unavailable as error:
        raise InputError.at("", str(error)) from None
    if kind in ("letters", "vendor-files") and (missing := report.stationery.missing):
        click.echo(f"These go out without {listed(missing)}. Enter them under Paperwork.", err=True)
    for line in missing_scripts(record.model_dump_json()) if kind == "pdf" else []:
        click.echo(line, err=True)
    write_file(output, content)


COMMANDS = [export, verify]
