"""Open pages poll with a signed stamp of what they show.

Nearly every poll finds nothing new. Those are answered here, before Django, from revisions that
one thread reads for all of them; the answer tells nothing. Any other poll is a normal request.
"""

import threading
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import parse_qs

from django.core import signing
from django.db import Error, connection
from django.utils import timezone

from negotiation.models import Negotiation

RECHECK_SECONDS = 30
WATCH_SECONDS = 0.15
_signer = signing.Signer(salt="live page")


class Stamp(NamedTuple):
    negotiation: int
    revision: int
    own_acts: str
    """Changes when the viewer's own sealed level or vote does."""
    pace: int
    """Milliseconds between polls."""
    worker_alive: bool
    checked_at: float
    """When the viewer's presence was noted and the workers were looked for."""

    def signed(self) -> str:
        return _signer.sign_object(list(self))

    @classmethod
    def read(cls, text: str) -> "Stamp | None":
        try:
            return cls(*_signer.unsign_object(text))
        except (signing.BadSignature, TypeError):
            return None

    @property
    def is_fresh(self) -> bool:
        """A page that polls fast is waiting for a solve, and must soon hear if no worker runs."""
        return time.time() < self.checked_at + min(RECHECK_SECONDS, self.pace / 20)


class QuietPolls:
    def __init__(self, application: Callable[..., Awaitable[None]]) -> None:
        self._application = application
        self._asked: dict[int, float] = {}
        self._revisions: dict[int, int] = {}
        self._read_at = 0.0
        threading.Thread(target=self._watch, daemon=True).start()

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        if (
            scope["type"] == "http"
            and scope["path"].endswith("/live/")
            and self._is_quiet(scope["query_string"])
        ):
            await send(
                {
                    "type": "http.response.start",
                    "status": 204,
                    "headers": [(b"cache-control", b"no-store")],
                }
            )
            await send({"type": "http.response.body"})
        else:
            await self._application(scope, receive, send)

    def _is_quiet(self, query: bytes) -> bool:
        given = parse_qs(query.decode("latin-1"))
        stamp = Stamp.read(given.get("stamp", [""])[0])
        # A page that has just acted asks for "now", since the revisions here lag a little.
        if not stamp or not stamp.is_fresh or "now" in given:
            return False
        self._asked[stamp.negotiation] = now = time.monotonic()
        known = self._revisions.get(stamp.negotiation)
        return known is not None and known <= stamp.revision and now < self._read_at + 1

    def _watch(self) -> None:
        while True:
            time.sleep(WATCH_SECONDS)
            now = time.monotonic()
            self._asked = {
                pk: at for pk, at in self._asked.copy().items() if at > now - RECHECK_SECONDS
            }
            if not self._asked:
                continue
            watched = Negotiation.objects.filter(pk__in=list(self._asked))
            try:
                undue = watched.exclude(deadline__lte=timezone.now(), paused_at=None)
                self._revisions, self._read_at = dict(undue.values_list("pk", "revision")), now
            except Error:
                with suppress(Error):
                    connection.close()
