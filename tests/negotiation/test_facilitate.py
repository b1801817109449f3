from datetime import timedelta

import pytest
from django.utils import timezone

from negotiation.models import Event, Mail, Negotiation
from negotiation.services import outbox
from negotiation.services.protocol import deadlines, jobs, setup
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import STEP_1, STEP_2, Browser, link_in, words
from tests.support import bakery_data


@pytest.fixture
def second_step(table):
    table.play(STEP_1)
    table.vote(False, True, True)
    return table


def test_the_regulator_approves(second_step):
    table = second_step
    table.configure(approvers="facilitator")
    table.name_levels(STEP_2)
    assert table.answer("approve", 0, True).status_code == 422
    assert table.post(table.players[0], "approve", yes="yes").status_code == 403
    table.steer("approve", yes="yes")
    assert table.now.phase == "solving"


def test_changing_who_approves_frees_a_waiting_step(second_step):
    second_step.name_levels(STEP_2)
    second_step.configure(approvers="nobody")
    assert second_step.now.phase == "solving"


def test_a_bound_refuses_levels_and_asks_again_whatever_was_sealed(table):
    table.level(0, 1000)
    table.steer("bound", seat_id=table.seats[0].pk, highest="1,050")
    assert not table.now.step.moves.exists()
    assert "the facilitator allows at most 53.7% of the range" in table.level(0, 1100).text
    assert table.level(0, 1050).status_code == 204


def test_the_facilitator_never_overrides_a_player_but_the_reverse_is_allowed(table):
    table.level(0, 1100)
    same, other = (table.level(0, guess, who=table.host) for guess in (1100, 900))
    assert (same.status_code, same.text) == (other.status_code, other.text) == (422, other.text)
    table.level(1, 999, who=table.host)
    assert "entered by Host for an absent player" in table.read(table.players[1])
    assert [move.proxy for move in table.play((None, 1040, 1200)).step.revealed_moves()] == [""] * 3


def test_a_successor_takes_the_seat_but_not_its_sealed_level(table):
    table.level(0, 1077)
    successor = table.join("Deputy", table.seats[0].pk)
    assert "1077" not in table.read(successor).replace(",", "")
    assert table.players[0].get(table.url("room")).status_code == 404
    assert table.level(0, 1000).status_code == 404


def test_a_pause_stops_moves_and_the_clock(table):
    table.configure(levels_minutes=5)
    table.steer("pause", paused="true")
    assert table.level(0, 1100).status_code == 422
    hour_ago = timezone.now() - timedelta(hours=1)
    Negotiation.objects.update(paused_at=hour_ago, deadline=hour_ago + timedelta(minutes=5))
    deadlines.sweep()
    table.steer("pause", paused="false")
    assert not table.now.step.overdue
    assert timedelta(minutes=4) < table.now.deadline - timezone.now() <= timedelta(minutes=5)


def test_silence_at_a_vote_is_no_acceptance_even_with_no_scheduler(table):
    table.configure(voting_minutes=5)
    step = table.play(STEP_1).step
    table.vote(True, True)
    table.let_the_deadline_pass()
    assert table.answer("vote", 2, True).status_code == 409
    step.refresh_from_db()
    assert (step.outcome, step.overdue, table.now.step.number) == ("rejected", True, 2)


def test_silence_is_no_approval(second_step):
    table = second_step
    table.configure(approval_minutes=5)
    table.name_levels(STEP_2)
    table.let_the_deadline_pass()
    assert "The deadline passed with no answer from Cost, Quality and Reliability" in table.read(
        table.host
    )
    assert table.now.phase == "levels"


def test_a_silent_player_keeps_their_level_unless_nobody_acts(second_step):
    table = second_step
    table.configure(levels_minutes=5, approvers="nobody")
    table.let_the_deadline_pass()
    assert "Deadline passed" in words(table.host.get("/"))
    deadlines.sweep()
    assert (table.now.phase, table.now.step.overdue) == ("levels", True)
    table.configure(levels_minutes=6, approvers="nobody")
    table.level(0, 1050)
    table.let_the_deadline_pass()
    deadlines.sweep()
    moves = settle(table.pk).step.revealed_moves()
    assert [(m.value, m.origin) for m in moves] == [
        (1050, "named"),
        (1040, "deadline"),
        (1200, "deadline"),
    ]


def test_mail_goes_to_whoever_is_awaited_and_a_reminder_goes_once(table, mail):
    table.configure(voting_minutes=60)
    table.play(STEP_1)
    table.vote(True, True)
    Negotiation.objects.update(remind_at=timezone.now())
    deadlines.sweep()
    deadlines.sweep()
    outbox.send_due()
    emails = [player.account.email for player in table.players]
    assert [(m.subject.split(":")[0], m.to[0]) for m in mail] == [
        *(("Your turn", e) for e in emails),
        ("Reminder", emails[2]),
    ]
    assert not Mail.objects.exists()


def test_an_invitation_by_mail_works_and_reissuing_ends_it(table, mail):
    table.steer("invite", seat_id=table.seats[0].pk, email="deputy@example.org")
    first, visitor = link_in(mail[0].body), Browser("Deputy")
    assert visitor.get(first).status_code == 200
    second = link_in(table.steer("invite", seat_id=table.seats[0].pk))
    assert (visitor.get(first).status_code, visitor.get(second).status_code) == (410, 200)
    table.steer("revoke", link_id=table.now.links.live().get().pk)
    assert visitor.post(second).status_code == 410


def test_a_cancelled_solve_never_lands(table):
    table.name_levels(STEP_1)
    job = jobs.claim(kind="step")
    table.steer("cancel-solve")
    assert not jobs.heartbeat(job, None)
    jobs.finish(job, {"status": "timeout"})
    assert list(table.now.steps.values_list("outcome", flat=True)) == ["set_aside", "open"]


def test_a_failed_solve_is_shown_and_can_be_retried(table):
    table.name_levels(STEP_1)
    assert table.post(table.host, "retry-solve").status_code == 409
    jobs.fail(jobs.claim(kind="step"), "Out of memory.")
    assert "The solve failed Out of memory." in table.read(table.players[0])
    assert "Solve failed" in words(table.host.get("/"))
    table.steer("retry-solve")
    assert settle(table.pk).phase == "voting"


def test_progress_is_shown_and_a_gap_can_be_closed_with_more_time(table):
    step = table.play(STEP_1).step
    assert table.post(table.host, "solve-longer", seconds=30).status_code == 422
    step.result |= {"status": "feasible", "bound": 0.938, "efficient": False}
    step.save()
    page = table.read(table.players[0])
    assert (
        "within 0.4% of the best possible" in page
        and "efficient" not in page.split("What it would")[0]
    )
    table.steer("solve-longer", seconds=30)
    jobs.sweep("a worker")
    jobs.heartbeat(job := jobs.claim(kind="step"), [0.93, 0.94])
    assert (
        "Best so far: nobody is more than 7% short, within 1.1% of the best possible."
        in table.read(table.players[0])
    )
    jobs.fail(job, "", try_again=True)
    assert (job.seconds, settle(table.pk).step.solved.status) == (30, "optimal")


def test_an_earlier_award_goes_back_to_the_vote(second_step):
    table, first = second_step, second_step.now.steps.first()
    table.play(STEP_2)
    table.steer("propose", source=first.pk)
    table.vote(True, True, True)
    assert (table.now.phase, table.now.step.number) == ("agreed", 3)
    assert table.now.step.solved.award == first.solved.award


@pytest.mark.slow
def test_a_revision_keeps_earlier_steps_and_follows_the_objectives(second_step):
    table, before = second_step, second_step.read(second_step.host, "step", 1)
    data = bakery_data()
    data["bids"][0]["price"], data["objectives"][0] = 100, {"name": "spend", "kind": "spend"}
    setup.revise(table.host.account, table.pk, parse_problem(data), "Cheaper")
    now = settle(table.pk)
    assert table.read(table.host, "step", 1).split("Facilitate")[1] == before.split("Facilitate")[1]
    assert [(s.objective, bool(s.player)) for s in now.seats.filter(retired=False)] == [
        ("spend", False),
        ("quality", True),
        ("reliability", True),
    ]
    assert table.players[0].get(table.url("room")).status_code == 404
    assert table.post(table.host, "propose", source=now.steps.first().pk).status_code == 422


def test_closing_and_archiving(table):
    assert table.post(table.host, "archive", archived="true").status_code == 422
    table.steer("close", reason="Budget frozen")
    table.steer("archive", archived="true")
    assert "Closed without agreement Budget frozen" in table.read(table.players[0])
    assert "Archived (1)" in words(table.host.get("/"))


def test_the_log_cannot_be_edited(table):
    event = Event.objects.first()
    for change in (
        event.save,
        event.delete,
        Event.objects.all().delete,
        lambda: table.now.events.update(text=""),
    ):
        with pytest.raises(TypeError, match="only ever added to"):
            change()
