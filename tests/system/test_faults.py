"""Real processes, really killed: nothing acknowledged is lost, and a step gets one result."""

import json
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from kombu import Connection
from redis import Redis

from benchmarks.bots import step_in
from benchmarks.processes import eventually, free_port
from negotiation.config.celery import app

RECOVERY = 90
VOTING = "do you accept"
SABOTAGE = """
import ctypes, os, pathlib, sys, time
if "negotiation.worker.child" in sys.orig_argv:
    import highspy
    flags, run = pathlib.Path(__file__).parent, highspy.Highs.run
    def sabotaged(self):
        while (flags / "hang").exists():
            (flags / "hanging").write_text(str(os.getpid()))
            time.sleep(0.05)
        if (flags / "crash").exists():
            ctypes.string_at(0)
        return run(self)
    highspy.Highs.run = sabotaged
"""


class Scene:
    """A negotiation whose solver can be made to hang or crash."""

    def __init__(self, site, table, flags):
        self.site, self.table, self.flags = site, table, flags
        site.serve()
        self.player = self.table.players[0]
        self.step = step_in(self.player.send().text)

    def start_worker(self):
        self.worker = self.site.spawn("worker")
        self.site.wait_for("worker")
        return self

    def limit_solves_to(self, seconds):
        settings = {"approvers": "players", "time_limit": seconds}
        assert self.table.host.send("panel/settings/", settings).status == 204

    def name_levels(self):
        for player, level in zip(self.table.players, (1100, 1040, 1200), strict=True):
            assert player.name_level(self.step, level).status == 204

    def get_mid_solve(self):
        (self.flags / "hang").touch()
        self.name_levels()
        eventually((self.flags / "hanging").exists)

    def let_go(self):
        (self.flags / "hang").unlink()

    def goes_on(self):
        self.player.wait_for(VOTING, RECOVERY)
        for player in self.table.players:
            assert player.answer(self.step, "vote", True).status == 204
        record = json.loads(self.player.send("export/json/").content)
        [step] = record["steps"]
        assert ([move["level"] for move in step["moves"]], record["outcome"]) == (
            [1100, 1040, 1200],
            "agreed",
        )
        assert sum("has an award" in entry["text"] for entry in record["log"]) == 1


@pytest.fixture
def scene(request, new_site, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(SABOTAGE)

    def make(hosted=True, **environment):
        if hosted:
            environment["REDIS_URL"] = request.getfixturevalue("redis").url
        site = new_site(PYTHONPATH=str(tmp_path), **environment)
        templates = request.getfixturevalue("on_postgres" if hosted else "on_sqlite")
        return Scene(site, templates.seat_table(site), tmp_path)

    return make


def test_the_worker_is_killed_mid_solve(scene):
    here = scene().start_worker()
    here.get_mid_solve()
    children = here.worker.children()
    here.worker.send(signal.SIGKILL)
    eventually(lambda: all(not c.is_running() or c.status() == "zombie" for c in children))
    here.player.wait_for("No worker is running", RECOVERY)
    assert here.site.health() == {"database": True, "broker": True, "worker": False}
    here.let_go()
    here.start_worker().goes_on()


def test_the_solvers_process_is_killed(scene):
    here = scene().start_worker()
    here.get_mid_solve()
    for child in here.worker.children():
        child.kill()
    here.let_go()
    here.goes_on()


@pytest.mark.parametrize(
    ("fault", "cause"), [("crash", "exit status -11"), ("hang", "far past its time limit")]
)
def test_a_solve_that_crashes_or_hangs_shows_its_cause_and_is_retried(scene, fault, cause):
    here = scene().start_worker()
    here.limit_solves_to(2)
    (here.flags / fault).touch()
    here.name_levels()
    assert cause in here.player.wait_for("The solve failed")
    (here.flags / fault).unlink()
    here.limit_solves_to(60)
    assert here.table.host.send("panel/retry-solve/", {}).status == 204
    here.goes_on()


@pytest.mark.parametrize("fault", ["stopped", "frozen"])
def test_redis_fails_and_returns(scene, redis, fault):
    here = scene().start_worker()
    redis.stop() if fault == "stopped" else redis.send(signal.SIGSTOP)
    assert not here.site.health()["broker"]
    here.name_levels()
    here.goes_on()
    redis.start() if fault == "stopped" else redis.send(signal.SIGCONT)
    here.site.wait_for("broker")
    eventually(lambda: Redis.from_url(redis.url).info("clients")["blocked_clients"], RECOVERY)


def test_redis_fails_over(scene, redis):
    here, broker = scene().start_worker(), Redis.from_url(redis.url)
    eventually(lambda: broker.info("clients")["blocked_clients"], RECOVERY)
    broker.replicaof("127.0.0.1", free_port())
    eventually(lambda: "UNBLOCKED" in here.worker.output() or "read only" in here.worker.output())
    time.sleep(2)  # It stays a replica while the worker tries again.
    broker.replicaof("NO", "ONE")
    eventually(lambda: broker.info("clients")["blocked_clients"], RECOVERY)
    here.name_levels()
    here.goes_on()


def test_redis_is_flushed_with_the_task_in_it(scene, redis):
    here = scene()
    here.name_levels()
    assert Redis.from_url(redis.url).llen("parley")
    Redis.from_url(redis.url).flushall()
    here.start_worker().goes_on()


def test_a_task_is_delivered_twice_to_two_workers(scene, redis):
    here = scene().start_worker()
    other = here.site.spawn("worker")
    eventually(lambda: Redis.from_url(redis.url).info("clients")["blocked_clients"] == 2)
    here.get_mid_solve()
    with Connection(redis.url) as broker:
        for job_id in [*range(1, 10)] * 3:
            app.send_task("parley.run_job", [job_id], connection=broker)
    eventually(lambda: not Redis.from_url(redis.url).llen("parley"))
    here.let_go()
    here.goes_on()
    assert (here.worker.output() + other.output()).count("kind=step") == 1


def test_postgresql_restarts_while_a_result_is_ready(scene, postgres):
    here = scene().start_worker()
    here.get_mid_solve()
    postgres.stop()
    here.let_go()
    try:
        assert (here.player.send().status, here.site.health()["database"]) == (503, False)
        time.sleep(2)
    finally:
        postgres.start()
    here.goes_on()


def waiting_for_locks(url):
    with psycopg.connect(url) as connection:
        query = "SELECT count(*) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
        return connection.execute(query).fetchone()[0]


def test_the_web_process_is_killed_mid_request(scene):
    here = scene().start_worker()
    url = here.site.environment["DATABASE_URL"]
    with psycopg.connect(url) as blocker, ThreadPoolExecutor() as pool:
        # The move is written by the time its log line has to wait.
        blocker.execute("LOCK TABLE negotiation_event")
        request = pool.submit(here.player.name_level, here.step, 999)
        eventually(lambda: waiting_for_locks(url))
        here.site.web.stop()
        assert isinstance(request.exception(), OSError)
    here.site.serve()
    assert "Sealed: asks" not in here.player.send().text
    here.name_levels()
    here.goes_on()


def test_the_embedded_set_up_is_restarted_mid_solve(scene):
    here = scene(hosted=False)
    here.get_mid_solve()
    here.site.web.send(signal.SIGINT)
    here.site.web.popen.wait(20)
    here.let_go()
    here.site.serve()
    here.goes_on()


def test_mail_fails(scene):
    here = scene(hosted=False, EMAIL_URL=f"smtp://127.0.0.1:{free_port()}")
    invitation = here.table.host.send("panel/invite/", {"email": "auditor@example.org"}).text
    assert "failed" in invitation and "/join/" in invitation
    here.name_levels()
    eventually(lambda: "The negotiation goes on regardless" in here.table.host.send("panel/").text)
    here.goes_on()


def test_simultaneous_last_moves_and_votes(scene):
    here = scene().start_worker()
    url, players = here.site.environment["DATABASE_URL"], here.table.players * 2

    def at_once(send):
        """Hold every request at the negotiation's lock, each twice, and then release them all."""
        with ThreadPoolExecutor(6) as pool, psycopg.connect(url) as blocker:
            blocker.execute("SELECT 1 FROM negotiation_negotiation FOR NO KEY UPDATE")
            replies = pool.map(send, players, (1100, 1040, 1200) * 2)
            eventually(lambda: waiting_for_locks(url) >= 6)
        assert {reply.status for reply in replies} == {204}

    at_once(lambda player, level: player.name_level(here.step, level))
    here.player.wait_for(VOTING)
    at_once(lambda player, _: player.answer(here.step, "vote", True))
    log = [entry["text"] for entry in json.loads(here.player.send("export/json/").content)["log"]]
    counts = [
        sum(words in text for text in log)
        for words in ("sealed level", "has an award", "sealed vote", "is agreed")
    ]
    assert counts == [3, 1, 3, 1]
