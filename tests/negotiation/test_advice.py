import re

import pytest
from django.utils import timezone

from negotiation.models import Event, Job, Negotiation
from negotiation.services.protocol import jobs
from negotiation.worker.computations import Computer
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import STEP_1, STEP_2, Table, words
from tests.support import bakery_data


def ask(table, who, values):
    data = {f"kind-{seat.pk}": "aspire" for seat in table.seats}
    data |= {f"level-{seat.pk}": value for seat, value in zip(table.seats, values, strict=True)}
    return table.post(who, "what-if", **data)


def test_a_what_if_is_private_and_uses_no_sealed_level(table):
    table.name_levels((None, 950, 800))
    before = (Event.objects.count(), table.now.revision)
    address = re.search(r'hx-get="([^"]+)"', ask(table, table.players[0], STEP_1).text)[1]
    settle(table.pk)
    answer = words(table.players[0].get(address))
    assert "(1,027.9 points)" in answer and "Asked for 74.8% of the range" in answer
    assert [who.get(address).status_code for who in (table.players[1], table.host)] == [404, 404]
    assert (Event.objects.count(), table.now.revision) == before


@pytest.mark.slow
def test_what_ifs_are_rate_limited(table):
    player = table.players[0]
    assert [ask(table, player, (n, 1, 1)).status_code for n in (1, 2, 3)] == [200, 200, 429]
    statuses = []
    for n in range(9):
        settle(table.pk)
        statuses.append(ask(table, player, (1000 + n, 1000, 1000)).status_code)
    assert statuses == [200] * 8 + [429]
    assert ask(table, table.players[1], STEP_1).status_code == 200


def test_why_not_is_worked_out_once(table):
    table.play(STEP_1)
    table.post(table.players[0], "why-not", vendor="Vendor 5")
    settle(table.pk)
    answer = words(table.post(table.players[1], "why-not", vendor="Vendor 5"))
    assert "The best award with Vendor 5" in answer and "worse" in answer
    assert Job.objects.filter(kind="why_not").count() == 1


def test_a_suggestion_prefills_its_authors_level_and_leads_where_it_says(table):
    table.play(STEP_2)
    promise = re.search(
        r"You reach 53.7% of the range if (\w+) accepts ([\d.]+)% ", table.read(table.players[0])
    )
    step = table.now.step
    appeal = [a["player"] for a in step.jobs.get(kind="concessions").result["appeals"]].index(
        "cost"
    )
    table.post(table.players[0], "suggest", appeal=appeal, option=0)
    table.vote(False, False, False)
    levels = step.suggestions.get(author=table.players[0].account).levels
    assert 'value="1050"' in table.players[0].get(table.url("room")).text
    values = table.play(
        [levels[seat.objective]["value"] for seat in table.seats]
    ).step.solved.values
    assert values["cost"] >= 1050 - 1e-6
    giver = table.now.version.payoff.ranges[promise[1].lower()]
    assert 100 * giver.share(values[giver.name]) >= float(promise[2]) - 1e-6


def test_voting_does_not_wait_for_advice(table):
    table.name_levels(STEP_1)
    job = jobs.claim(kind="step")
    jobs.finish(job, Computer().compute(jobs.brief(job)))
    assert "No worker is running" in table.read(table.players[0])
    table.vote(True, True, True)
    assert table.now.phase == "agreed"


def test_the_map_gives_way_to_a_question_in_its_lane(table):
    table.play(STEP_1)
    Job.objects.filter(kind="frontier").update(state="queued")
    drawing = jobs.claim()
    ask(table, table.players[0], STEP_1)
    assert jobs.heartbeat(drawing, None)
    Job.objects.filter(kind="what_if").update(lane=drawing.lane)
    assert not jobs.heartbeat(drawing, None)
    assert [jobs.claim().kind, jobs.claim().kind] == ["what_if", "frontier"]


def test_a_map_waits_while_many_negotiations_play_unless_someone_opens_it(table, monkeypatch):
    monkeypatch.setattr(jobs, "MANY_NEGOTIATIONS", 1)
    table.play(STEP_1)
    Job.objects.filter(kind="step").update(beat_at=timezone.now())
    Job.objects.filter(kind="frontier").update(state="queued", result=None, question={})
    assert jobs.next_in_line("background") is None
    Job.objects.filter(kind="step").update(beat_at=timezone.now() - 2 * jobs.LATELY)
    assert jobs.next_in_line("background").kind == "frontier"
    Job.objects.filter(kind="step").update(beat_at=timezone.now())
    assert jobs.next_in_line("background") is None
    Negotiation.objects.update(phase="agreed")
    assert jobs.next_in_line("background").kind == "frontier"
    Negotiation.objects.update(phase="voting")
    table.read(table.players[0], "map")
    drawing = jobs.next_in_line("background")
    assert jobs.take(drawing)
    jobs.finish(drawing, Computer().compute(jobs.brief(drawing)))
    assert "<circle" in table.players[0].get(table.url("map")).text


def test_advice_that_failed_is_tried_again_after_the_next_step(table):
    Job.objects.filter(kind="fair").update(state="failed", result=None)
    table.play(STEP_1)
    table.steer("propose", source="nash")
    assert table.now.step.proposal == "The Nash bargaining award"


@pytest.mark.slow
def test_spend_in_trillions():
    data = bakery_data()
    data["objectives"][0] = {"name": "cost", "kind": "spend"}
    for bid in data["bids"]:
        bid["price"] *= 2_000_000
    table = Table(parse_problem(data))
    table.play(("2 600 000 000 000", 1020, 1100))
    assert "Asked for 2,600,000,000,000 EUR" in table.read(table.players[0])
