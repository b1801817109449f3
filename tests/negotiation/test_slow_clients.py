"""The limits of what stands before Django. tests/system/test_connections.py has real sockets."""

import asyncio
from types import SimpleNamespace

import pytest

from negotiation.live import sockets
from negotiation.live.stamp import Stamp
from negotiation.live.watcher import Sighting
from negotiation.server import intake


def post(parts, pause=0):
    """Sends a body in chunks, and never ends it. Returns the status, or what Django was told."""
    outcomes, parts = [], iter(parts)

    async def receive():
        await asyncio.sleep(pause)
        if part := next(parts, None):
            return {"type": "http.request", "body": part, "more_body": True}
        return await asyncio.Future()

    async def send(message):
        outcomes.append(message.get("status"))

    async def django(scope, receive, send):
        outcomes.append(dict(scope["headers"]))

    scope = {"type": "http", "headers": [(b"transfer-encoding", b"chunked")]}
    asyncio.run(intake.WholeRequests(django)(scope, receive, send))
    return outcomes[0]


@pytest.mark.parametrize("parts", [[b"level=11"], [bytes(10**7)], iter(lambda: b"1", None)])
def test_a_body_that_stalls_or_trickles_is_given_up(monkeypatch, parts):
    monkeypatch.setattr(intake, "STALL_SECONDS", 0.1)
    assert post(parts, pause=0.01) == 408


def test_an_endless_body_is_cut_at_the_limit_and_announced_as_too_large():
    told = post(iter(lambda: bytes(2**20), None))
    assert int(told[b"content-length"]) == intake.LARGEST_REQUEST + 2**20


def test_bodies_cannot_fill_the_disk(monkeypatch):
    monkeypatch.setattr(intake, "MOST_BYTES_AT_ONCE", 2**20)
    assert post([bytes(2**20)] * 2) == 503


def test_a_page_that_does_not_read_holds_up_no_other(monkeypatch):
    monkeypatch.setattr(sockets, "SEND_SECONDS", 0.01)
    watcher = SimpleNamespace(sighting=Sighting(), want=lambda negotiation: None)

    def open_page(application, reads):
        inbox, heard = asyncio.Queue(), asyncio.Queue()
        inbox.put_nowait({"type": "websocket.connect"})

        async def send(message):
            if message.get("text") == "news" and not reads:
                await asyncio.Future()
            heard.put_nowait(message.get("text"))

        task = asyncio.create_task(application({"path": "/live/"}, inbox.get, send))
        return SimpleNamespace(inbox=inbox, heard=heard, task=task)

    async def hears(page, word):
        while await page.heard.get() != word:
            pass

    async def meeting():
        application = sockets.Sockets(watcher)
        deaf, other = open_page(application, reads=False), open_page(application, reads=True)
        for revision in (1, 2):
            stamp = Stamp(1, revision, "", 600, True, 0).signed()
            for page in (deaf, other) if revision == 1 else (other,):
                page.inbox.put_nowait({"type": "websocket.receive", "text": stamp})
            await asyncio.sleep(0.01)
            watcher.sighting = Sighting({1: revision + 1})
            watcher.on_change()
            await hears(other, "news")
        return watcher.open_pages()

    stamps = asyncio.run(asyncio.wait_for(meeting(), 30))
    assert max(stamp.revision for stamp in stamps) == 2
