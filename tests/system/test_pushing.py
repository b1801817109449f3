"""Pushed updates between real processes, and when those fail."""

import json
import signal
import time
from contextlib import ExitStack

import psycopg
import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from benchmarks.bots import step_in
from benchmarks.open_page import OpenPage
from benchmarks.processes import eventually

VOTING = "do you accept"


def name_levels(table, page):
    for player, level in zip(table.players, (1100, 1040, 1200), strict=True):
        assert player.name_level(step_in(page.task), level).status == 204


def comes_to_show(page, words):
    eventually(lambda: page.follow(1) or words in page.task)


def test_on_sqlite_news_is_pushed_and_a_false_stamp_hears_nothing(new_site, on_sqlite):
    embedded = new_site()
    table = on_sqlite.seat_table(embedded)
    embedded.serve()
    with OpenPage(table.players[0]) as page:
        assert page.socket.recv(30) == "quiet"
        name_levels(table, page)
        comes_to_show(page, VOTING)
        assert page.socket
        embedded.web.send(signal.SIGINT)
        eventually(lambda: page.follow(1) or not page.socket)
    embedded.web.popen.wait(30)
    embedded.serve()
    with connect(f"ws://127.0.0.1:{embedded.port}/live/", proxy=None) as socket:
        socket.send(json.dumps([table.id, 0, "", 600, True, time.time()]))
        with pytest.raises(ConnectionClosed):
            socket.recv(30)


def test_pages_of_two_web_processes_share_connections_and_outlive_faults(
    new_site, postgres, on_postgres, redis
):
    site = new_site(REDIS_URL=redis.url)
    table, url = on_postgres.seat_table(site), site.environment["DATABASE_URL"]
    web = site.serve("--processes", 2)
    worker = site.spawn("worker")
    site.wait_for("worker")
    with ExitStack() as stack:
        pages = [stack.enter_context(OpenPage(table.players[n % 3])) for n in range(40)]
        with psycopg.connect(url) as database:
            query = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()"
            assert database.execute(query).fetchone()[0] < 30
        assert max(child.num_threads() for child in web.children()) < 25

        postgres.stop()
        try:
            eventually(lambda: pages[0].socket.recv(30) == "news")
        finally:
            postgres.start()
        eventually(lambda: all(table.host.send().status == 200 for _ in range(20)))
        pages[0].fetch()
        redis.stop()
        name_levels(table, pages[0])
        for page in pages:
            comes_to_show(page, VOTING)
            assert page.socket

        worker.stop()
        for player in table.players:
            player.answer(step_in(pages[0].task), "vote", False)
        comes_to_show(pages[0], "name your level")
        name_levels(table, pages[0])
        comes_to_show(pages[0], "No worker is running")
