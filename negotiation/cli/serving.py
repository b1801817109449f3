import os
import signal
import socket
import sys
from contextlib import suppress

import click

from negotiation.cli.database import open_database
from negotiation.cli.output import print_json
from solver.errors import InputError

_MACOS_OPEN_MAX = 10_240


@click.command()
@click.option("--host", default="127.0.0.1", envvar="PARLEY_HOST", show_default=True)
@click.option(
    "--port", type=click.IntRange(1, 65535), default=8000, envvar="PARLEY_PORT", show_default=True
)
@click.option(
    "--processes", type=click.IntRange(1), default=1, help="More than one needs REDIS_URL."
)
@click.option("--migrate/--no-migrate", default=True, help="Whether to upgrade the database first.")
def serve(host: str, port: int, processes: int, migrate: bool) -> None:
    """Run the web application. Without REDIS_URL, its worker is embedded."""
    import uvicorn
    from django.conf import settings

    from negotiation.config.environment import LOOPBACK
    from negotiation.server.connection import KEEP_ALIVE_SECONDS, Connection

    if processes > 1 and not os.environ.get("REDIS_URL"):
        raise InputError.at("--processes", "the embedded worker needs a single process")
    try:
        socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ).close()
    except OSError as error:
        raise InputError.at(
            f"{host}:{port}", f"cannot be used ({error.strerror}); try another --port"
        ) from None
    name = (
        socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    )
    os.environ["PARLEY_LOCAL_URL"] = f"http://{name}:{port}"
    if host not in LOOPBACK and not os.environ.get("PARLEY_URL"):
        os.environ["PARLEY_ALLOWED_HOSTS"] = os.environ.get("PARLEY_ALLOWED_HOSTS") or "*"
    open_database(migrate)
    _announce()
    _allow_many_connections()
    # Uvicorn passes a signal on once it has finished the open requests. A solve under way
    # must not keep the process alive after that; its job is taken up again at the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    uvicorn.run(
        "negotiation.server.asgi:application",
        host=host,
        port=port,
        workers=processes,
        http=Connection,
        proxy_headers=bool(settings.TRUSTED_PROXIES),
        forwarded_allow_ips=",".join(settings.TRUSTED_PROXIES),
        lifespan="off",
        access_log=False,
        log_config=None,
        server_header=False,
        ws_max_size=4096,
        ws_per_message_deflate=False,
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=5,
    )


def _allow_many_connections() -> None:
    """Each open page holds a file descriptor, and the usual soft limit is 1,024 or 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        # On macOS the hard limit reads as unlimited, but no more than OPEN_MAX may be granted.
        for wanted in (hard, max(soft, _MACOS_OPEN_MAX)):
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
                return


def _announce() -> None:
    from django.conf import settings
    from django.db import connection

    from negotiation.services.people.accounts import first_account_link

    click.echo(f"\nParley is at {settings.SITE_URL}/")
    if settings.SECURE_SSL_REDIRECT and not settings.TRUSTED_PROXIES:
        click.echo("Its pages will redirect for ever until PARLEY_TRUSTED_PROXIES names the proxy.")
    if path := first_account_link():
        click.echo(
            f"Create the first account with this one-time link:\n\n  {settings.SITE_URL}{path}\n"
        )
    connection.close()


@click.command()
def worker() -> None:
    """Run a Celery worker, which takes its jobs from REDIS_URL."""
    if not os.environ.get("REDIS_URL"):
        raise InputError.at("REDIS_URL", "is not set; without it, `serve` has a worker of its own")
    open_database(migrate=False)
    from negotiation.config.celery import app

    app.worker_main(
        ["--quiet", "worker", "--without-mingle", "--without-gossip", "--without-heartbeat"]
    )


@click.command()
def health() -> None:
    """Say whether the database, the broker and a worker answer. Exits 1 if one does not."""
    open_database(migrate=False)
    from negotiation.health import check_health

    print_json(found := check_health())
    sys.exit(0 if all(found.values()) else 1)


@click.command()
@click.option("--mail-to", metavar="EMAIL", help="Also send a trial message to this address.")
def doctor(mail_to: str | None) -> None:
    """Try the database, broker, worker, mail, sign-on and fonts, and say what to do about each.

    Exits 1 if one of them is at fault.
    """
    open_database(migrate=False)
    from negotiation.doctor import State, examine

    states = set()
    for part, finding in examine(mail_to):
        states.add(finding.state)
        click.echo(f"{part:<9} {finding.state:<6} {finding.seen}")
        if finding.advice:
            click.echo(f"{'':<16} {finding.advice}")
    sys.exit(1 if State.FAULT in states else 0)


COMMANDS = [serve, worker, health, doctor]
