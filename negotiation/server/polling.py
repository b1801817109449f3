"""What stands before Django: pushed updates, and the polls of pages that cannot have them.

Nearly every poll finds nothing new. Those are answered here, from revisions that one thread reads
for all of them; the answer tells nothing. Any other poll is a normal request.
"""

from collections.abc import Awaitable, Callable
from typing import Any
from urllib.parse import parse_qs

from negotiation.live.sockets import Sockets
from negotiation.live.stamp import Stamp
from negotiation.live.watcher import Watcher

_NO_NEWS = {
    "type": "http.response.start",
    "status": 204,
    "headers": [(b"cache-control", b"no-store")],
}


class QuietPolls:
    def __init__(self, application: Callable[..., Awaitable[None]]) -> None:
        self._application = application
        self._watcher = Watcher()
        self._sockets = Sockets(self._watcher)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        if scope["type"] == "websocket":
            await self._sockets(scope, receive, send)
        elif scope.get("path", "").endswith("/live/") and self._is_quiet(scope["query_string"]):
            await send(_NO_NEWS)
            await send({"type": "http.response.body"})
        else:
            await self._application(scope, receive, send)

    def _is_quiet(self, query: bytes) -> bool:
        given = parse_qs(query.decode("latin-1"))
        # A page that knows of a change asks for "now", since the revisions here lag a little.
        stamp = None if "now" in given else Stamp.read(given.get("stamp", [""])[0])
        if not stamp or not stamp.is_fresh:
            return False
        self._watcher.want(stamp.negotiation)
        sighting = self._watcher.sighting
        known = sighting.revisions.get(stamp.negotiation)
        return known is not None and known <= stamp.revision and sighting.is_recent
