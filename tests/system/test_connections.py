"""Connections that break off or go silent: from browsers, and to the databases."""

import asyncio
import os
import signal
import socket
import sqlite3
import threading
from contextlib import ExitStack, closing, suppress

import psycopg
import pytest
import uvicorn
from django.db import OperationalError
from django.db.utils import ConnectionHandler

from benchmarks.bots import Bot, step_in
from benchmarks.processes import eventually, free_port
from negotiation.config import environment
from negotiation.config.postgres import base as backend
from negotiation.server import connection as http


def start_posting(bot, path, framing, body):
    link = socket.create_connection(("127.0.0.1", bot.port), timeout=60)
    token = "x" * 32
    head = [
        f"POST {bot.room}{path} HTTP/1.1",
        "Host: localhost",
        f"Cookie: sessionid={bot.session}; csrftoken={token}",
        f"X-CSRFToken: {token}",
        "Content-Type: application/x-www-form-urlencoded",
        framing,
    ]
    link.sendall("\r\n".join([*head, "", body]).encode())
    return link


def test_only_whole_requests_are_acted_on_and_stalled_ones_hold_nobody_up(new_site, on_sqlite):
    site = new_site()
    cut_off, chunked, _ = on_sqlite.seat_table(site).players
    site.serve()
    step = step_in(cut_off.send().text)

    def level(bot):
        return f"step_id={step}&kind-{bot.seat}=aspire&level-{bot.seat}=1100"

    whole = level(cut_off)
    with ExitStack() as stalled:
        for _ in range(100):
            link = start_posting(cut_off, "levels/", f"Content-Length: {len(whole)}", whole[:-2])
            stalled.enter_context(link)
        assert cut_off.send().status == 200

    in_chunks = f"{len(level(chunked)):x}\r\n{level(chunked)}\r\n0\r\n\r\n"
    with start_posting(chunked, "levels/", "Transfer-Encoding: chunked", in_chunks) as link:
        assert link.recv(100).startswith(b"HTTP/1.1 204")
    site.web.send(signal.SIGINT)  # It finishes the requests that it has begun.
    site.web.popen.wait(60)
    with closing(sqlite3.connect(site.folder / "data" / "parley.sqlite3")) as database:
        moves = database.execute("SELECT seat_id, value FROM negotiation_move").fetchall()
    assert moves == [(chunked.seat, 1100)]


@pytest.fixture
def link(monkeypatch):
    """To a server with little patience for headers, whose answers take longer than that."""
    monkeypatch.setattr(http, "HEADERS_SECONDS", 0.5)

    async def application(scope, receive, send):
        await asyncio.sleep(1)
        await send({"type": "http.response.start", "status": 204})
        await send({"type": "http.response.body"})

    options = {"lifespan": "off", "log_config": None, "timeout_keep_alive": 3600}
    server = uvicorn.Server(
        uvicorn.Config(application, port=free_port(), http=http.Connection, **options)
    )
    (thread := threading.Thread(target=server.run)).start()
    try:
        eventually(lambda: server.started)
        with socket.create_connection(("127.0.0.1", server.config.port), timeout=20) as opened:
            yield opened
    finally:
        server.should_exit = True
        thread.join()


@pytest.mark.parametrize("sent", [b"", b"GET / HTTP/1.1\r\nHost: loc"])
@pytest.mark.parametrize("earlier_requests", [0, 1])
def test_a_client_that_stalls_in_its_headers_is_cut_off(link, sent, earlier_requests):
    for _ in range(earlier_requests):
        link.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert link.recv(1000).startswith(b"HTTP/1.1 204")
    link.sendall(sent)
    assert link.recv(1000) == b""


def test_headers_cannot_fill_the_memory(link, monkeypatch):
    monkeypatch.setattr(http, "HEADERS_SECONDS", 3600)
    link.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n")
    assert link.recv(1000).startswith(b"HTTP/1.1 204")
    with suppress(ConnectionError):  # It may close before it has read all.
        link.sendall(b"GET / HTTP/1.1\r\nCookie: " + b"x" * 2 * http.MOST_HEADER_BYTES)
        assert link.recv(1000) == b""


@pytest.fixture
def database(postgres, monkeypatch, tmp_path, django_db_blocker):
    """A connection with Parley's own settings, but less patience."""
    monkeypatch.setenv("DATABASE_URL", postgres.url("postgres"))
    monkeypatch.setattr(backend, "LOCK_SECONDS", 1)
    connection = ConnectionHandler({"default": environment.database(tmp_path)})["default"]
    with django_db_blocker.unblock():
        yield connection
        connection.close()


def test_the_wait_for_a_lock_ends(database, postgres):
    with psycopg.connect(postgres.url("postgres")) as holder:
        holder.execute("SELECT pg_advisory_lock(1)")
        database.cursor().execute("SET statement_timeout = '20s'")
        with pytest.raises(OperationalError, match="lock timeout"):
            database.cursor().execute("SELECT pg_advisory_lock(1)")


def test_a_silent_postgresql_is_given_up_and_logged(database, monkeypatch, caplog):
    database.ensure_connection()
    server = database.connection.info.backend_pid
    os.kill(server, signal.SIGSTOP)
    (at_last := threading.Timer(20, os.kill, [server, signal.SIGCONT])).start()
    try:
        with monkeypatch.context() as patch:
            patch.setattr(backend, "SILENCE_SECONDS", 0.5)
            with pytest.raises(OperationalError, match="stopped answering"):
                database.cursor().execute("SELECT 1")
    finally:
        at_last.cancel()
        os.kill(server, signal.SIGCONT)
    assert "PostgreSQL was silent" in caplog.text
    database.close_if_unusable_or_obsolete()
    assert database.cursor().execute("SELECT 1").fetchone() == (1,)


def test_a_deletion_during_a_long_read_holds_up_no_writer_and_leaves_no_text(new_site, on_sqlite):
    site, words = new_site(), b"a remark to be forgotten"
    table = on_sqlite.seat_table(site)
    host, data = table.host, site.folder / "data"
    # A deletion that waited for the reader, with all writers behind it, would now never answer.
    site.environment["DATABASE_URL"] = f"sqlite:///{data}/parley.sqlite3?timeout=3600"
    site.serve()
    assert host.send("comment/", {"text": words}).status == 204
    assert host.send("panel/close/", {"reason": "Enough"}).status == 204
    assert host.send("delete/archive/").status == 200

    def is_on_disk():
        return any(words in path.read_bytes() for path in data.glob("parley.sqlite3*"))

    assert is_on_disk()
    with closing(sqlite3.connect(data / "parley.sqlite3")) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM negotiation_comment").fetchall()
        assert host.send("delete/", {"sure": "on"}).headers["HX-Redirect"] == "/"
        assert host.send("/new/blank/", {}).status == 200
    eventually(lambda: not is_on_disk())


def test_a_forwarded_address_that_is_none_does_not_break_a_login(new_site, on_postgres):
    site = on_postgres.migrate(new_site(PARLEY_TRUSTED_PROXIES="127.0.0.1"))
    site.serve()
    wrong = {"username": "ann@example.org", "password": "wrong"}
    for address in ("unknown", "_hidden", "fe80::1%eth0"):
        assert Bot(site).send("/login/", wrong, **{"X-Forwarded-For": address}).status == 200
