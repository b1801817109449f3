"""The commands that use what is stored. Django is loaded only when one of them runs."""

import os
from pathlib import Path
from typing import BinaryIO

import click

from negotiation.cli.output import print_json
from solver.errors import InputError


def open_database(migrate: bool = True) -> None:
    import django
    from django.core.management import call_command
    from django.db import OperationalError

    from negotiation.config.environment import BadSetting

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "negotiation.config.settings")
    try:
        django.setup()
        if migrate:
            call_command("migrate", verbosity=0, interactive=False)
    except BadSetting as error:
        raise InputError.at(error.name, error.cause) from None
    except (OperationalError, OSError) as error:
        raise InputError.at("The database or data folder cannot be opened", str(error)) from None


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None


@click.command()
def migrate() -> None:
    """Create or upgrade the database."""
    open_database()


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def demo(as_json: bool) -> None:
    """Store the paper's negotiation, played to its agreement."""
    os.environ.setdefault("PARLEY_LOG_LEVEL", "WARNING")
    open_database()
    from negotiation.demo import play_example

    negotiation = play_example()
    if as_json:
        print_json({"id": negotiation.pk})
    else:
        click.echo(f"Negotiation {negotiation.pk}, “{negotiation.name}”, is agreed.")
        click.echo(
            f"For its report: parley export {negotiation.pk} --format pdf --output report.pdf"
        )


@click.command("password-link")
@click.argument("email")
def password_link(email: str) -> None:
    """Print a link with which an account chooses a new password or connects to sign-on."""
    open_database()
    from django.conf import settings

    from negotiation.models import Account
    from negotiation.services.people import accounts

    if not (account := Account.objects.filter(email=email.lower()).first()):
        raise InputError.at(email, "there is no such account")
    click.echo(settings.SITE_URL + accounts.password_link(account, "The server's operator"))


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Write all that is stored to FILE. The server may keep running."""
    open_database()
    from negotiation.services.records import backups

    os.umask(0o077)  # It holds password hashes and sealed levels.
    write_file(file, backups.dump())


@click.command()
@click.argument("file", type=click.File("rb"))
def restore(file: BinaryIO) -> None:
    """Load a backup into an empty database, SQLite or PostgreSQL. FILE - is standard input."""
    open_database(migrate=False)
    from django.db import OperationalError

    from negotiation.services.records import backups

    try:
        backups.restore(file.read())
    except OperationalError as error:
        raise InputError.at("The database cannot be opened", str(error)) from None


@click.command(context_settings={"ignore_unknown_options": True}, add_help_option=False)
@click.argument("arguments", nargs=-1)
def manage(arguments: tuple[str, ...]) -> None:
    """Run one of Django's management commands."""
    open_database(migrate=False)
    from django.core.management import execute_from_command_line

    execute_from_command_line(["parley manage", *arguments])


COMMANDS = [migrate, demo, password_link, backup, restore, manage]
