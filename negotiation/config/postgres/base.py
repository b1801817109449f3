"""Django's PostgreSQL backend, with a bound on every wait.

Left alone, a thread waits for ever for a row lock, or for a server that has gone silent. TCP
keepalives are not enough: a frozen server or pooler still answers them.
"""

import logging
import time
from collections.abc import Generator
from types import SimpleNamespace
from typing import Any

import psycopg
from django.db.backends.postgresql import base

logger = logging.getLogger(__name__)
LOCK_SECONDS = 10
SILENCE_SECONDS = 30
# The server, for its part, lets go of the locks of a client that it can no longer reach.
_KEEPALIVES = (
    "SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"
)
Exchange = Generator[Any, Any, Any]
"""How psycopg talks to the server: it yields what it waits for, and is sent what is ready."""


class ImpatientConnection(psycopg.Connection[Any]):
    gives_up = True

    def wait(self, gen: Exchange, *arguments: Any, **options: Any) -> Any:
        return super().wait(self._unless_silent(gen), *arguments, **options)

    def _unless_silent(self, exchange: Exchange) -> Exchange:
        """Ten times a second, psycopg resumes an exchange although nothing is ready."""
        heard_at = time.monotonic()
        try:
            awaited = next(exchange)
            while True:
                ready = yield awaited
                if ready:
                    heard_at = time.monotonic()
                elif self.gives_up and time.monotonic() > heard_at + SILENCE_SECONDS:
                    self.pgconn.finish()
                    logger.error("PostgreSQL was silent for %s s; reconnecting", SILENCE_SECONDS)
                    raise psycopg.OperationalError("the server has stopped answering")
                awaited = exchange.send(ready)
        except StopIteration as end:
            return end.value


class DatabaseWrapper(base.DatabaseWrapper):
    # Django takes both `connect` and the classes of errors from here.
    Database: Any = SimpleNamespace(**vars(psycopg) | {"connect": ImpatientConnection.connect})

    def init_connection_state(self) -> None:
        super().init_connection_state()
        self.connection.execute(f"SET lock_timeout = '{LOCK_SECONDS}s'; {_KEEPALIVES}")

    def prepare_database(self) -> None:
        """Called before migrating, which may take as long as it needs."""
        self.ensure_connection()
        self.connection.gives_up = False
        self.connection.execute("SET lock_timeout = 0")
