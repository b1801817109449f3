"""A WebSocket for each open page, which costs neither a thread nor a database connection.

The page sends the stamp of what it shows. It is told "news", once, when that is out of date, and
then fetches the news as an ordinary request with its login. Meanwhile it hears "quiet" now and
then, and polls if it does not. An event stream would use up one of a browser's six connections.
"""

import asyncio
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from negotiation.live.stamp import RECHECK_SECONDS, Stamp
from negotiation.live.watcher import SURVEY_SECONDS, Sighting, Watcher

PATH = "/live/"
BEAT_SECONDS = 10
GREETING_SECONDS = 10
SEND_SECONDS = 1
"""A send waits only when thousands of earlier words lie unread."""
Message = dict[str, Any]


@dataclass(eq=False)
class OpenPage:
    send: Callable[[Message], Awaitable[None]]
    stamp: Stamp
    told: bool = False
    """It knows that its stamp is out of date."""
    stamped_at: float = 0.0
    heard_at: float = 0.0
    is_deaf: bool = False
    """It has stopped reading, and is told nothing more."""

    def is_behind(self, sighting: Sighting) -> bool:
        return (sighting.revisions.get(self.stamp.negotiation) or 0) > self.stamp.revision

    def should_ask(self, sighting: Sighting) -> bool:
        """For a reason that no revision shows. Waiting a little keeps a page from spinning."""
        stamp = self.stamp
        return time.monotonic() > self.stamped_at + SURVEY_SECONDS and (
            not sighting.is_recent
            or sighting.revisions.get(stamp.negotiation, 0) is None
            or (stamp.worker_alive != sighting.worker_alive and not stamp.is_fresh)
            or (stamp.shows_presence and time.time() > stamp.checked_at + RECHECK_SECONDS)
        )

    async def say(self, word: str) -> None:
        self.told, self.heard_at = self.told or word == "news", time.monotonic()
        if not self.is_deaf:
            self.is_deaf = not await _sent(self.send, {"type": "websocket.send", "text": word})


async def _sent(send: Callable[[Message], Awaitable[None]], message: Message) -> bool:
    """False if the socket has closed or is not read. Uvicorn would wait for ever for the latter."""
    try:
        async with asyncio.timeout(SEND_SECONDS):
            await send(message)
    except (OSError, RuntimeError):  # TimeoutError is an OSError.
        return False
    return True


class Sockets:
    """The ASGI application for WebSockets."""

    def __init__(self, watcher: Watcher) -> None:
        self._watcher = watcher
        self._pages: set[OpenPage] = set()
        self._teller: asyncio.Task[None] | None = None
        watcher.open_pages = lambda: [page.stamp for page in self._pages.copy()]

    async def __call__(self, scope: Message, receive: Any, send: Any) -> None:
        await receive()
        if scope["path"] != PATH:
            await send({"type": "websocket.close"})
            return
        await send({"type": "websocket.accept"})
        self._teller = self._teller or asyncio.create_task(self._tell_for_ever())
        try:
            message = await asyncio.wait_for(receive(), GREETING_SECONDS)
        except TimeoutError:
            message = {"type": "websocket.receive"}
        page = None
        try:
            while stamp := Stamp.read(message.get("text") or ""):
                page = page or OpenPage(send, stamp)
                await self._follow(page, stamp)
                if page.is_deaf:
                    return
                message = await receive()
        finally:
            self._pages -= {page}
        if message["type"] == "websocket.receive":
            await _sent(send, {"type": "websocket.close", "code": 1008})

    async def _follow(self, page: OpenPage, stamp: Stamp) -> None:
        page.stamp, page.told, page.stamped_at = stamp, False, time.monotonic()
        self._pages.add(page)
        self._watcher.want(stamp.negotiation)
        if page.is_behind(self._watcher.sighting):
            await page.say("news")
        elif not page.heard_at:
            await page.say("quiet")

    async def _tell_for_ever(self) -> None:
        changed, loop = asyncio.Event(), asyncio.get_running_loop()
        self._watcher.on_change = lambda: loop.call_soon_threadsafe(changed.set)
        surveyed_at = 0.0
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(changed.wait(), SURVEY_SECONDS)
            changed.clear()
            sighting, now = self._watcher.sighting, time.monotonic()
            if surveying := now >= surveyed_at + SURVEY_SECONDS:
                surveyed_at = now
            sayings = []
            for page in self._pages:
                has_news = page.is_behind(sighting) or (surveying and page.should_ask(sighting))
                if has_news and not page.told:
                    sayings.append(page.say("news"))
                elif surveying and now > page.heard_at + BEAT_SECONDS:
                    sayings.append(page.say("quiet"))
            await asyncio.gather(*sayings)
