"""Takes in a request's whole body before Django sees the request.

The threads that run Django are few. Reading a body there would let a stalled sender hold one for
ever, and a lost connection would pass for the body's end: a level of 1100 would arrive as 11.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from negotiation.middleware import LARGEST_REQUEST

STALL_SECONDS = 30
SLOWEST_BYTES_PER_SECOND = 10_000
IN_MEMORY_BYTES = 256 * 1024
"""A larger body goes to a temporary file."""
MOST_BYTES_AT_ONCE = 2**30
"""Anybody can send a body without logging in, and must not fill the disk that way."""

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]


class _CutOff(Exception):
    """The sender has gone."""


class _NoRoom(Exception):
    """Other requests take up all the room that there is for bodies."""


class WholeRequests:
    def __init__(self, application: Callable[..., Awaitable[None]]) -> None:
        self._application = application
        self._sizes: dict[IO[bytes], int] = {}

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        headers = dict(scope["headers"])
        declared = int(headers.get(b"content-length", 0))
        has_body = declared > 0 or b"transfer-encoding" in headers
        # Django refuses a request that is too large by its header, without reading the body.
        if not has_body or declared > LARGEST_REQUEST:
            await self._application(scope, _nothing, send)
            return
        with SpooledTemporaryFile(IN_MEMORY_BYTES) as body:
            try:
                size = await self._take_in(receive, body)
            except _CutOff:
                pass
            except TimeoutError:
                await _refuse(send, 408, "That took too long to arrive. Nothing was changed.")
            except _NoRoom:
                await _refuse(send, 503, "Parley is busy with other uploads. Try again shortly.")
            else:
                await self._application(_with_length(scope, size), _replay(body), send)
            finally:
                self._sizes.pop(body, None)

    async def _take_in(self, receive: Receive, body: IO[bytes]) -> int:
        """Returns the size. It stops reading once that is above the largest allowed."""
        started, size = time.monotonic(), 0
        while size <= LARGEST_REQUEST:
            deadline = started + STALL_SECONDS + size / SLOWEST_BYTES_PER_SECOND
            async with asyncio.timeout(min(STALL_SECONDS, deadline - time.monotonic())):
                message = await receive()
            if message["type"] == "http.disconnect":
                raise _CutOff
            size += body.write(message.get("body", b""))
            if size > IN_MEMORY_BYTES:
                self._sizes[body] = size
                if sum(self._sizes.values()) > MOST_BYTES_AT_ONCE:
                    raise _NoRoom
            if not message.get("more_body"):
                break
        return size


def _with_length(scope: Message, size: int) -> Message:
    """Django takes a body that came in chunks, with no length, for an empty one."""
    framing = (b"content-length", b"transfer-encoding")
    others = [(name, value) for name, value in scope["headers"] if name not in framing]
    return scope | {"headers": [*others, (b"content-length", str(size).encode())]}


async def _nothing() -> Message:
    return {"type": "http.request"}


def _replay(body: IO[bytes]) -> Receive:
    body.seek(0)

    async def receive() -> Message:
        part = body.read(IN_MEMORY_BYTES)
        return {"type": "http.request", "body": part, "more_body": len(part) == IN_MEMORY_BYTES}

    return receive


async def _refuse(send: Send, status: int, text: str) -> None:
    headers = [(b"content-type", b"text/plain; charset=utf-8"), (b"connection", b"close")]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": text.encode()})
