"""Random actions by every role, against the protocol's invariants."""

import json
import random

import pytest

from negotiation.models import Declaration, Event, Job, Step
from negotiation.record.verify import verify
from negotiation.services.base import Refused
from negotiation.services.protocol import deadlines, jobs, setup
from negotiation.turn import Turn
from negotiation.worker.computations import Computer
from solver import parse_problem
from solver.award.recheck import breaches
from tests.negotiation.table import Browser
from tests.support import bakery_data


def act(table, rng, people):
    seat, step = (
        rng.randrange(3),
        rng.choice([table.now.step_id] * 9 + [table.now.steps.first().pk]),
    )
    who = rng.choice([table.players[seat]] * 8 + people)
    host = rng.choice([table.host] * 5 + people)
    kind = rng.choice(["aspire"] * 3 + ["guarantee"])

    def work():
        if job := jobs.claim():
            failing = rng.random() < 0.1
            jobs.fail(job, "Boom.", rng.random() < 0.5) if failing else jobs.finish(
                job, Computer().compute(jobs.brief(job))
            )

    def expire():
        if table.now.deadline and not table.now.paused_at:  # It would pass during a later action.
            table.let_the_deadline_pass()
            deadlines.sweep()

    def revise():
        data = bakery_data()
        data["bids"][seat]["price"] = rng.randint(180, 280)
        try:
            setup.revise(table.host.account, table.pk, parse_problem(data), "")
        except Refused:
            return

    def stand_in():
        route = rng.choice(["level-for", "approve-for", "vote-for"])
        given = {"kind": kind, "level": "40", "yes": "yes", "proxy_reason": rng.choice(["", "Ill"])}
        return table.post(host, route, seat_id=table.seats[seat].pk, **given)

    def replace():
        if not table.now.ended:
            people.append(table.players[seat])
            table.players[seat] = table.join("Deputy", table.seats[seat].pk)

    settings = {
        "approvers": rng.choice(["raised", "raised", "players", "facilitator", "nobody"]),
        "time_limit": 5,
    }
    settings |= {
        f"{phase}_minutes": rng.choice(["", 5]) for phase in ("levels", "approval", "voting")
    }
    actions = [
        (
            24,
            lambda: table.level(seat, rng.choice([950, 1000, 1040, 1100]), kind, who, step_id=step),
        ),
        (
            14,
            lambda: table.answer(
                "approve", seat, rng.random() < 0.9, who, step_id=step, reason="r"
            ),
        ),
        (18, lambda: table.answer("vote", seat, rng.random() < 0.55, who, step_id=step)),
        (18, work),
        (3, lambda: table.post(host, "approve", yes=rng.choice(["yes", "yes", "no"]), reason="r")),
        (2, lambda: table.post(host, "configure", **settings)),
        (
            2,
            lambda: table.post(
                host, "pause", paused=rng.choice(["true", "false", "false", "false"])
            ),
        ),
        (2, lambda: table.post(host, "retry-solve")),
        (1, lambda: table.post(host, "cancel-solve")),
        (
            1,
            lambda: table.post(
                host, "bound", seat_id=table.seats[seat].pk, highest=rng.choice(["", 1040])
            ),
        ),
        (
            1,
            lambda: table.post(
                host,
                "propose",
                source=rng.choice(["nash", "cheapest", "lowest", table.now.steps.first().pk]),
            ),
        ),
        (2, expire),
        (2, stand_in),
        (2, lambda: table.answer("vote", seat, True, who, step_id=step, all_seats="on")),
        (1, lambda: table.post(host, "shortfall", shortfall=rng.choice(["ratio", "range"]))),
        (0.5, lambda: table.post(host, "require-declarations", required=rng.choice(["on", ""]))),
        (8, lambda: table.post(who, "declare", conflict="no")),
        (0.4, revise),
        (0.5, replace),
        (0.1, lambda: table.post(host, "close", reason="r")),
        (3, lambda: who.get(table.url(rng.choice(["room", "panel", "history", "map"])))),
    ]
    weights, choices = zip(*actions, strict=True)
    return rng.choices(choices, weights)[0]()


def history():
    closed = Step.objects.exclude(outcome="open").order_by("pk")
    return [
        list(Event.objects.values()),
        list(Declaration.objects.values()),
        list(closed.values()),
        list(closed.values("moves__value", "answers__yes").order_by("pk", "moves", "answers")),
    ]


def check_invariants(now):
    turn, step = Turn.of(now), now.step
    assert list(now.steps.filter(outcome="open")) == (
        [] if now.ended or now.phase == "preparing" else [step]
    )
    decisive = now.jobs.filter(kind__in=["prepare", "step"])
    assert decisive.filter(state__in=["queued", "running"]).count() <= 1
    assert (
        decisive.filter(kind="step", state="done").count()
        == now.steps.filter(proposal="", result__isnull=False).count()
    )
    if now.phase in ("preparing", "solving"):
        assert decisive.last().state in (Job.State.QUEUED, Job.State.FAILED)
    elif not now.ended:
        assert turn.waiting or turn.awaits_regulator or now.paused_at
        assert step.awarded == (now.phase == "voting")
        assert step.levels_revealed == (now.phase != "levels" and not step.proposal)
        assert not step.votes_revealed
    if step.awarded:
        assert breaches(step.version.parsed, step.solved.award) == []
        assert step.proposal or bool(step.solved.ranges) == now.on_range
    if now.phase == "approval" and now.approvers == "raised":
        # Every objective of the bakery is maximised.
        assert any(
            move.value > was["value"] or (was["kind"], move.kind) == ("aspire", "guarantee")
            for move in step.revealed_moves()
            if (was := move.changed_from)
        )
    accepted = step.answers.filter(topic="vote", yes=True).count()
    assert (now.phase == "agreed") == (accepted == 3 and step.votes_revealed)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_random_play(table, seed):
    rng, people = random.Random(seed), [table.host, table.join("Auditor"), Browser("Outsider")]
    table.steer("shortfall", shortfall=("ratio", "range")[seed % 2])
    for _ in range(300):
        before = history()
        response = act(table, rng, people)
        after = history()
        assert all(new[: len(old)] == old for old, new in zip(before, after, strict=True))
        if response is not None and response.status_code >= 400:
            assert response.status_code < 500 and after == before
        check_invariants(table.now)
    assert table.now.steps.filter(awarded=True).exists() or table.now.ended
    assert verify(json.loads(table.export("json")), 30).failures == []
