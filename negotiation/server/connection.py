"""Uvicorn's HTTP connection, with a deadline and a cap on a request's headers.

Uvicorn has neither: its one timer, for an idle connection, starts only after a response and ends
with the next byte. `intake.py` does the same for the body.
"""

import asyncio
from typing import Any

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

KEEP_ALIVE_SECONDS = 30
HEADERS_SECONDS = 2 * KEEP_ALIVE_SECONDS
"""From connecting, or from the last response, so it includes the time spent idle."""
MOST_HEADER_BYTES = 2**20


class Connection(HttpToolsProtocol):
    _headers_timer: asyncio.TimerHandle | None = None
    _header_bytes: int | None = None
    """None unless headers are arriving."""

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._await_headers()

    def on_message_begin(self) -> None:
        super().on_message_begin()
        self._header_bytes = 0

    def data_received(self, data: bytes) -> None:
        super().data_received(data)
        if self._header_bytes is not None:
            self._header_bytes += len(data)
            if self._header_bytes > MOST_HEADER_BYTES:
                self.transport.close()

    def on_headers_complete(self) -> None:
        self._header_bytes = None
        self._stop_waiting()
        super().on_headers_complete()

    def on_response_complete(self) -> None:
        super().on_response_complete()
        if self.cycle.response_complete:  # Otherwise the next request is already here.
            self._await_headers()

    def connection_lost(self, exc: Exception | None) -> None:
        self._stop_waiting()
        super().connection_lost(exc)

    def _await_headers(self) -> None:
        self._stop_waiting()
        self._headers_timer = self.loop.call_later(HEADERS_SECONDS, self.transport.close)

    def _stop_waiting(self) -> None:
        if self._headers_timer:
            self._headers_timer.cancel()
