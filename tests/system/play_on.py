"""Plays every stored negotiation to its end. It runs in an installation, by `manage shell`."""

import json

from django.test import Client
from django.urls import reverse
from django.utils import timezone

from negotiation.models import Draft, Job, Negotiation, SealedMark
from negotiation.models.upload import RememberedReading
from negotiation.models.work import SILENCE
from negotiation.record.verify import verify
from negotiation.services.protocol import jobs, steering
from negotiation.services.tenders import upload
from negotiation.turn import Turn
from negotiation.worker.computations import Computer
from negotiation.worker.inline import settle


def browser_of(account):
    client = Client(SERVER_NAME="localhost", headers={"HX-Request": "true"})
    client.force_login(account, "django.contrib.auth.backends.ModelBackend")
    return client


def read(account, route, *arguments):
    response = browser_of(account).get(reverse(route, args=arguments))
    assert response.status_code == 200, (route, arguments, response.status_code)
    return response


def act(seat, route, **fields):
    fields |= {"seat_id": seat.pk, "step_id": Negotiation.objects.get(seats=seat).step_id}
    response = browser_of(seat.player).post(reverse(route, args=[seat.negotiation_id]), fields)
    assert response.status_code == 204, (route, response.text)


def read_every_page(negotiation):
    for seat in negotiation.seats.filter(player__is_active=True):
        read(seat.player, "room", negotiation.pk)
    for route in ("room", "panel", "tender", "history", "log", "map"):
        read(negotiation.facilitator, route, negotiation.pk)
    read(negotiation.facilitator, "step", negotiation.pk, 1)


def name_the_missing_levels(negotiation):
    [sealed] = negotiation.step.moves.all()
    seen = read(negotiation.facilitator, "export", negotiation.pk, "json").text
    assert repr(sealed.value) not in seen
    worst = {each.name: each.worst for each in negotiation.version.payoff.objectives}
    for seat in negotiation.seats.exclude(pk=sealed.seat_id):
        level = f"{worst[seat.objective]:.4f}"
        act(seat, "levels", **{f"kind-{seat.pk}": "aspire", f"level-{seat.pk}": level})
    approve(negotiation)
    assert settle(negotiation.pk).step.levels()[sealed.objective] == sealed.level


def approve(negotiation):
    now = Negotiation.brief(negotiation.pk)
    for seat in Turn.of(now).waiting if now.phase == "approval" else []:
        act(seat, "approve", yes="yes")


def reach_agreement(negotiation):
    given = set(negotiation.step.answers.values_list("pk", flat=True))
    if negotiation.paused_at:
        steering.pause(negotiation.facilitator, negotiation.pk, paused=False)
    if negotiation.phase == "levels":
        name_the_missing_levels(negotiation)
    approve(negotiation)
    voted = settle(negotiation.pk).step.answers.filter(topic="vote").values("seat")
    for seat in list(negotiation.seats.exclude(pk__in=voted)):
        act(seat, "vote", yes="yes")
    agreed = settle(negotiation.pk)
    assert agreed.phase == "agreed"
    assert given <= set(agreed.step.answers.values_list("pk", flat=True))


def hand_in_and_sign(negotiation):
    """Every mark that was sealed must come into the tender."""
    marks = SealedMark.objects.filter(evaluator__negotiation=negotiation)
    sealed = set(marks.values_list("evaluator__title", "vendor", "criterion", "mark", "reason"))

    def post(account, route, **fields):
        response = browser_of(account).post(reverse(route, args=[negotiation.pk]), fields)
        assert response.status_code in (200, 204), (route, response.text)

    if negotiation.phase == "marking":
        for evaluator in negotiation.evaluators.filter(handed_in=False):
            read(evaluator.account, "marks", negotiation.pk)
            post(evaluator.account, "hand-in", evaluator_id=evaluator.pk)
        post(negotiation.facilitator, "finish-moderation")
    now = settle(negotiation.pk)
    shown = {
        (m.evaluator, m.vendor, m.criterion, m.mark, m.reason) for m in now.version.parsed.marks
    }
    assert sealed <= shown
    for evaluator in now.evaluators.exclude(title__in=now.step.answers.values("objective")):
        read(evaluator.account, "points", now.pk)
        post(
            evaluator.account, "sign-off", step_id=now.step_id, evaluator_id=evaluator.pk, yes="yes"
        )
    assert settle(negotiation.pk).phase == "agreed"


def play_on():
    Job.objects.filter(state="running").update(beat_at=timezone.now() - SILENCE)
    jobs.sweep("the next worker")
    for remembered in RememberedReading.objects.all():
        assert len(upload.recall(remembered.owner).tables) == len(remembered.plan["tables"])
    for draft in Draft.objects.all():
        for section in ("items", "vendors", "bids", "rules", "objectives"):
            read(draft.owner, "editor", draft.pk, section)
        if draft.has_quoted_lines:
            assert "Echalion" in read(draft.owner, "draft-matches", draft.pk).text
    for negotiation in Negotiation.objects.exclude(phase="agreed"):
        if negotiation.phase == "preparing":
            assert settle(negotiation.pk).phase == "levels"
            read_every_page(negotiation)
            continue
        if negotiation.by_points:
            hand_in_and_sign(negotiation)
        else:
            read_every_page(negotiation)
            reach_agreement(negotiation)
            read_every_page(negotiation)
        read(negotiation.facilitator, "export", negotiation.pk, "pdf")
        record = json.loads(read(negotiation.facilitator, "export", negotiation.pk, "json").text)
        assert not verify(record, seconds=10).failures
    for draft in Draft.objects.filter(revises=None).exclude(name="Half typed"):
        started = browser_of(draft.owner).post(reverse("draft-start", args=[draft.pk]))
        assert "/panel/" in started["HX-Redirect"]
        # Its payoff table alone: the advice that follows takes long on a large draft.
        job = jobs.claim(negotiation=Negotiation.objects.latest("pk").pk, kind="prepare")
        jobs.finish(job, Computer().compute(jobs.brief(job)))
        assert Negotiation.objects.latest("pk").phase == "levels"
