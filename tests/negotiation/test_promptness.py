"""What keeps the time from the last move to the award short. The time itself is in a benchmark."""

import os
from unittest.mock import Mock

import pytest
from celery.fixups.django import DjangoWorkerFixup
from django.db import connection

from negotiation.config.celery import app
from negotiation.live import watcher as watching
from negotiation.worker import lanes
from negotiation.worker.inline import settle
from negotiation.worker.solver_process import SolverProcess
from tests.negotiation.table import STEP_1


@pytest.fixture
def revision_told(table, monkeypatch):
    """Has a watcher look once, and returns the revision that it would tell open pages of."""
    monkeypatch.setattr(watching, "threading", Mock())
    monkeypatch.setattr(watching, "QUICK_SOLVE_SECONDS", 3600)
    watcher = watching.Watcher()
    watcher.want(table.pk)

    def look():
        watcher._look()
        return watcher.sighting.revisions[table.pk]

    return look


def test_pages_go_straight_to_the_award_of_a_quick_solve(table, revision_told):
    before = revision_told()
    table.name_levels(STEP_1)
    assert table.now.phase == "solving" and revision_told() == before
    assert settle(table.pk).revision == revision_told() > before


def test_pages_hear_of_a_solve_that_takes_longer(table, revision_told, monkeypatch):
    table.name_levels(STEP_1)
    assert revision_told() < table.now.revision
    monkeypatch.setattr(watching, "QUICK_SOLVE_SECONDS", 0)
    assert revision_told() == table.now.revision


@pytest.fixture
def busy_lane(monkeypatch):
    """A warm lane whose first process is at work, and its second, which is not started."""
    monkeypatch.setattr(lanes, "SolverProcess", lambda niceness: Mock(is_started=False, used_at=0))
    lane = lanes.Lane("steps", processes=2, niceness=0, warm=True)
    lane.idle.get()
    return lane, lane.idle.queue[0]


def test_a_sweep_starts_no_second_process_because_the_first_is_at_work(busy_lane):
    lane, second = busy_lane
    lane.tend()
    second.start.assert_not_called()


def test_a_step_waits_briefly_for_the_warm_process(table, busy_lane, monkeypatch):
    lane, second = busy_lane
    table.name_levels(STEP_1)
    the_first_takes_it = Mock(sleep=lambda seconds: settle(table.pk))
    monkeypatch.setattr(lanes, "time", the_first_takes_it)
    lane.drain("broker")
    assert table.now.phase == "voting"
    second.compute.assert_not_called()


def test_a_child_gives_way_from_its_start():
    child = SolverProcess(niceness=5)
    child.start()
    try:
        assert os.getpriority(os.PRIO_PROCESS, child._process.pid) == min(os.nice(0) + 5, 19)
    finally:
        child.stop()


def test_celery_leaves_the_database_connection_open_after_a_task(monkeypatch):
    monkeypatch.setattr(connection, "close", close := Mock())
    DjangoWorkerFixup(app).on_task_postrun(Mock(request=Mock(is_eager=False)))
    close.assert_not_called()
