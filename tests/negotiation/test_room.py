import html
import re
from collections import Counter
from contextlib import contextmanager

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest import approx

from negotiation.models import Event, Job, Move
from negotiation.services import queue
from negotiation.services.protocol import jobs
from negotiation.worker.computations import Computer
from negotiation.worker.inline import settle
from tests.negotiation.table import STEP_1, STEP_2


def test_a_level_can_be_changed_until_the_last_is_in(table):
    table.name_levels((1000, 1040))
    table.name_levels((1100, None, 1200))
    assert table.level(0, 1000).status_code == 409
    assert settle(table.pk).step.solved.lambda_ == approx(0.934452, abs=1e-6)


def test_a_double_click_is_one_move_and_one_solve(table):
    table.name_levels(STEP_1)
    events = Event.objects.count()
    assert table.level(2, 1200).status_code == 204
    assert (Event.objects.count(), Move.objects.count()) == (events, 3)
    assert Job.objects.filter(kind="step").count() == 1


def test_a_stale_form_changes_nothing_and_says_why(table):
    old = table.play(STEP_1).step_id
    table.vote(False, True, True)
    for response in (table.level(0, 999, step_id=old), table.answer("vote", 0, True, step_id=old)):
        assert (response.status_code, "We are now at step 2: naming levels" in response.text) == (
            409,
            True,
        )
    assert not table.now.step.moves.exists()


@pytest.mark.parametrize(
    ("typed", "cause"), [("0", "an aspiration of 0"), ("", "enter a number"), ("1e99", "too large")]
)
def test_a_level_that_cannot_be_used_is_explained(table, typed, cause):
    response = table.level(0, typed)
    assert (response.status_code, cause in response.text) == (422, True)


def test_a_level_out_of_reach_is_taken_with_a_warning(table):
    table.level(0, 5000)
    assert "is beyond the best reachable, 100% of the range" in table.read(table.players[0])
    table.play((None, 1040, 1200))
    assert "% of the range is beyond the best reachable" in table.read(table.host, "panel")


def test_only_the_others_approve_a_change_and_no_change_needs_no_approval(table):
    table.play(STEP_1)
    table.vote(False, False, False)
    table.name_levels(STEP_1)
    assert table.now.phase == "solving"
    settle(table.pk)
    table.vote(False, False, False)
    table.name_levels((1050, 1040, 1200))
    assert table.answer("approve", 0, True).status_code == 422
    table.answer("approve", 1, True)
    assert table.now.phase == "approval"
    table.answer("approve", 2, True)
    assert table.now.phase == "solving"


def test_a_vetoed_level_still_needs_approval_when_named_again(table):
    table.play(STEP_1)
    table.vote(False, False, False)
    for attempt in (1, 2):
        table.name_levels(STEP_2)
        assert (table.now.phase, table.now.step.attempt) == ("approval", attempt)
        table.answer("approve", 1, False, reason="No")


def test_a_withdrawal_carries_on_and_its_player_may_come_back(table):
    table.play(STEP_2, withdrawn=[2])
    table.vote(False, True, True)
    assert table.play((1040, 1010)).step.levels()["reliability"].kind == "guarantee"
    table.vote(False, True, True)
    table.level(2, 1100)
    assert table.play((1040, 1010)).step.levels()["reliability"].kind == "aspire"


def test_when_all_have_withdrawn_all_are_asked_again(table):
    table.play((1000, 950, 900), withdrawn=[0, 1, 2])
    table.vote(False, True, True)
    assert (table.now.phase, table.now.step.moves.count()) == ("levels", 0)


def test_levels_that_cannot_all_hold_reopen_the_step(table):
    now = table.play((1150, 1040, 1200), withdrawn=[0, 1])
    assert (now.phase, str(now.step)) == ("levels", "Step 1, attempt 2")
    page = table.read(table.players[1])
    assert "The absolute levels cannot all hold." in page
    assert "It ends if Cost moves from 96% of the range to 19.7% of the range." in page


def test_a_vote_can_be_changed_and_an_agreement_is_final(table):
    table.play(STEP_1)
    table.vote(False, True)
    table.vote(True, True, True)
    assert table.now.phase == "agreed"
    assert table.answer("vote", 0, False).status_code == 409
    assert table.post(table.host, "close", reason="x").status_code == 409


def test_a_poll_redraws_only_what_has_changed(table):
    player = table.players[0]

    def regions_after(change):
        page = player.get(table.url("room")).text
        address = html.unescape(re.search(r'hx-get="([^"]*live[^"]*)"', page)[1])
        change()
        response = player.get(address)
        return response.status_code, set(re.findall(r'class="region" id="(\w+)"', response.text))

    assert regions_after(lambda: None) == (204, set())
    assert regions_after(lambda: table.level(1, 1000)) == (200, {"headline", "seats"})
    _, after_own_level = regions_after(lambda: table.level(0, 1000))
    assert {"task", "seats", "notices"} <= after_own_level and "award" not in after_own_level
    assert {"task", "award"} <= regions_after(lambda: table.level(2, 1000))[1]
    assert "comments" in regions_after(lambda: table.post(table.host, "comment", text="Hi"))[1]
    assert regions_after(lambda: table.steer("vacate", seat_id=table.seats[0].pk))[0] == 404


def test_what_requests_share_of_a_scene_ends_with_it(table):
    player, poll = table.players[0], table.url("room-live")
    assert "drafting a revision" not in player.get(poll).text
    table.post(table.host, "revise")
    assert "drafting a revision" in player.get(poll).text
    table.steer("vacate", seat_id=table.seats[0].pk)
    assert player.get(poll).status_code == 404
    assert table.level(0, 1000).status_code == 404


def test_a_step_takes_few_queries(table):
    """With all three rooms open. The benchmark's times follow from these counts."""
    counts, polls = Counter(), {}

    @contextmanager
    def counted_as(kind):
        with CaptureQueriesContext(connection) as queries:
            yield
        counts[kind] += sum("SAVEPOINT" not in query["sql"] for query in queries)

    def follow():
        for player in table.players:
            with counted_as("pages"):
                page = player.get(polls.get(player, table.url("room"))).text
            polls[player] = html.unescape(re.search(r'hx-get="([^"]*live[^"]*)"', page)[1])

    def everyone(route, fields):
        step_id = table.now.step_id
        for seat, player in zip(table.seats, table.players, strict=True):
            with counted_as("actions"):
                sent = player.post(table.url(route), {"step_id": step_id} | fields(seat))
            assert sent.status_code == 204
            follow()

    table.configure(approvers="players")
    table.play(STEP_1)
    table.vote(False, False, False)
    follow()
    counts.clear()
    everyone("levels", lambda s: {f"kind-{s.pk}": "aspire", f"level-{s.pk}": STEP_2[s.position]})
    everyone("approve", lambda seat: {"seat_id": seat.pk, "yes": "yes"})
    for kind in ("step", "concessions"):
        with counted_as("worker"):
            job = jobs.claim(kind=kind)
            jobs.finish(job, Computer().compute(jobs.brief(job)))
        follow()
    everyone("vote", lambda seat: {"seat_id": seat.pk, "yes": "no"})
    assert str(table.now.step) == "Step 3"
    assert counts <= Counter(actions=135, pages=205, worker=28)


@pytest.mark.slow
def test_the_rooms_queries_do_not_grow_with_its_history(table):
    table.configure(approvers="nobody")
    counts = {}
    for number in range(1, 101):
        table.name_levels(STEP_1)
        queue.cancel(Job.objects.exclude(kind="step"))
        if number == 1:
            result = settle(table.pk).step.result
        else:
            jobs.finish(jobs.claim(kind="step"), result)
        table.post(table.players[0], "comment", text=f"About step {number}")
        if number in (2, 100):
            with CaptureQueriesContext(connection) as queries:
                assert f"Step {number} · Voting" in table.read(table.players[0])
            counts[number] = len(queries)
        table.vote(False, False, False)
    assert counts[100] == counts[2] <= 20
