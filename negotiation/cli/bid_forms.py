"""The command that makes the vendors' forms from a list of needs."""

from datetime import datetime
from pathlib import Path

import click

from negotiation.cli.output import print_notes
from solver.errors import InputError
from solver.reading.bid_forms.writing import invitation_to, write_forms
from solver.reading.loading import load_needs, read_bytes


@click.command()
@click.argument("file", type=Path)
@click.option("--vendor", "vendors", multiple=True, help="Whom to ask. Give it once for each.")
@click.option("--closes", type=click.DateTime(["%Y-%m-%d"]), help="The last day for answers.")
@click.option("--currency", help="The currency to quote in, such as EUR.")
@click.option("--out", type=Path, default=".", metavar="FOLDER", help="Where to put the forms.")
def forms(
    file: Path, vendors: tuple[str, ...], closes: datetime | None, currency: str | None, out: Path
) -> None:
    """Make a bid form for each vendor, from a list of needs or a tender."""
    tables, notes = load_needs(read_bytes(file), file.name)
    print_notes(notes)
    invitation = invitation_to(tables, closes.date() if closes else None)
    if currency:
        invitation = invitation._replace(currency=currency.strip().upper())
    names = vendors or [str(row["name"]) for row in tables.rows["vendors"]]
    if not names:
        raise InputError.at("", "Say whom to ask, with --vendor for each.")
    files = {out / name: content for name, content in write_forms(invitation, names).items()}
    if taken := next((path for path in files if path.exists()), None):
        raise InputError.at(str(taken), "is there already, and may be filled in; use another --out")
    try:
        out.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            path.write_bytes(content)
            click.echo(path)
    except OSError as error:
        raise InputError.at(str(out), f"cannot be written to: {error.strerror}") from None


COMMANDS = [forms]
