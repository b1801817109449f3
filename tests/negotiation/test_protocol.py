"""The shortfall, approvals, acting for others, declarations and revisions, through HTTP."""

import pytest
from django.urls import NoReverseMatch, get_resolver, reverse
from pytest import approx

from negotiation.display.differences import differences
from negotiation.models import Job
from negotiation.services import outbox
from negotiation.services.base import Refused, locked
from negotiation.services.protocol import flow, jobs, setup
from negotiation.worker.inline import settle
from solver import parse_problem
from solver.method.step import StepResult
from tests.negotiation.ready_tables import made_once
from tests.negotiation.table import STEP_1, STEP_2, Table
from tests.support import bakery_data

CARTONS = {
    "format": 1,
    "name": "Cartons",
    "currency": "EUR",
    "shortfall": "range",
    "items": [{"name": "Box", "demand": 100}],
    "vendors": [{"name": "Slow"}, {"name": "Quick"}],
    "bids": [
        {"vendor": "Slow", "item": "Box", "price": 10, "values": {"lead time (days)": 20}},
        {"vendor": "Quick", "item": "Box", "price": 20, "values": {"lead time (days)": 0}},
    ],
    "objectives": [
        {"name": "spend", "kind": "spend"},
        {"name": "speed", "kind": "total", "of": "lead time (days)", "sense": "min"},
    ],
}


@pytest.fixture
@made_once
def cartons():
    """With x boxes from Quick, spend is 1,000 + 10x and the mean lead time 20 − x/5 days."""
    return Table(parse_problem(CARTONS))


def log(table):
    return " ".join(table.now.events.values_list("text", flat=True))


def test_asking_for_the_best_on_the_range_shares_equally_even_at_zero(cartons):
    result = cartons.play((1000, 0)).step.solved
    assert (result.lambda_, result.values) == (approx(0.5), approx({"spend": 1500, "speed": 1000}))
    assert "Spend asks for 1,000 EUR; Speed asks for 0 days" in log(cartons)
    assert "has an award: Spend 1,500 EUR; Speed 10 days" in log(cartons)


def test_a_level_beyond_the_best_is_refused_on_the_range_only(cartons):
    assert "The most that you can ask for is 1,000 EUR" in cartons.level(0, 900).text
    cartons.steer("shortfall", shortfall="ratio")
    assert cartons.level(0, 900).status_code == 204
    assert "an aspiration of 0 cannot be used" in cartons.level(1, 0).text


def test_the_shortfall_is_chosen_before_the_first_step_and_all_follows_it(cartons):
    cartons.level(1, 0)
    cartons.steer("shortfall", shortfall="ratio")
    assert not cartons.now.step.moves.exists()
    # (10x) / 1,000 = (2,000 − 20x − 500) / 500  gives  x = 60.
    result = cartons.play((1000, 500)).step.solved
    assert (result.values["spend"], result.ranges) == (approx(1600), [])
    assert cartons.post(cartons.host, "shortfall", shortfall="range").status_code == 409


def test_a_what_if_is_measured_on_the_range_that_the_facilitator_chose(table):
    table.steer("shortfall", shortfall="range")
    spans = table.now.version.payoff.objectives
    boxes = {f"kind-{seat.pk}": "aspire" for seat in table.seats}
    boxes |= {
        f"level-{s.pk}": f"{span.best:.6f}" for s, span in zip(table.seats, spans, strict=True)
    }
    assert table.post(table.players[0], "what-if", **boxes).status_code == 200
    answer = settle(table.pk).jobs.get(kind="what_if").result
    assert answer["lambda"] == approx(min(s.share(answer["values"][s.name]) for s in spans))


@pytest.mark.parametrize(
    ("levels", "withdrawn", "asked"),
    [((1300, 600), (), []), ((1100, 600), (), ["speed"]), ((1200, 1500), (1,), ["spend"])],
    ids=["lowered", "raised", "insisted on"],
)
def test_only_a_raised_level_needs_approval_in_a_new_tender(cartons, levels, withdrawn, asked):
    cartons.play((1200, 400))
    cartons.vote(False, False)
    cartons.name_levels(levels, withdrawn)
    assert cartons.now.phase == ("approval" if asked else "solving")
    for seat in range(2):
        cartons.answer("approve", seat, True)
    assert (cartons.now.step.approvers, cartons.now.step.approval) == (asked, "raised")


def test_the_bakery_plays_the_papers_protocol(table):
    assert (table.now.approvers, table.now.shortfall) == ("players", "ratio")


def test_several_seats_vote_once_for_all():
    table = Table(names=())
    table.steer("take-seats")
    table.players = [table.host] * 3
    table.play(STEP_1)
    table.answer("vote", 0, False)
    assert table.now.step.answers.count() == 1
    table.answer("vote", 1, True, all_seats="on")
    assert table.now.phase == "agreed"


def test_bounds_are_typed_in_own_units(cartons):
    seat = cartons.seats[1]
    cartons.steer("bound", seat_id=seat.pk, own_lowest="5 days", own_highest="")
    assert "allows at least 5 days" in cartons.level(1, 499).text
    assert cartons.level(1, 500).status_code == 204
    refused = cartons.post(cartons.host, "bound", seat_id=seat.pk, own_highest="-1")
    assert "only levels beyond the best, 0 days" in refused.text


def test_acting_for_someone_needs_a_reason_and_tells_only_them(cartons, mail):
    entered = {"seat_id": cartons.seats[1].pk, "kind": "aspire", "level": "7.25"}
    assert "Why you act for them" in cartons.post(cartons.host, "level-for", **entered).text
    slip = entered | {"level": "725", "proxy_reason": "On leave"}
    assert "far outside the range" in cartons.post(cartons.host, "level-for", **slip).text
    cartons.steer("level-for", **entered, proxy_reason="On leave")
    move = cartons.now.step.moves.get()
    assert (move.value, move.proxy, move.proxy_reason) == (725, "Host", "On leave")
    told = "Host acted in your place for Speed in step 1, and asked for 7.25 days. Reason: On leave"
    outbox.send_due()
    assert [(m.to, told in m.body) for m in mail] == [([cartons.players[1].account.email], True)]
    assert told in cartons.read(cartons.players[1])
    assert "7.25" not in cartons.read(cartons.players[0]) + log(cartons)
    notice = cartons.now.proxy_notices.get().pk
    for player, left in zip(cartons.players, (1, 0), strict=True):
        cartons.post(player, "dismiss", notice_id=notice)
        assert cartons.now.proxy_notices.count() == left


def test_a_client_that_sends_no_reason_is_recorded_as_such(table):
    table.play(STEP_1)
    assert table.answer("vote", 2, True, who=table.host).status_code == 204
    assert "in the player's absence (no reason given)" in log(table)
    assert "accepted the award. Reason: no reason given" in table.read(table.players[2])


def addresses(table):
    """Every route under a negotiation, with arguments that exist in it."""
    arguments = {"pk": table.pk, "number": 1, "kind": "json", "job_id": Job.objects.last().pk}
    for name, (((_, wanted), *_), *_) in get_resolver().reverse_dict.items():
        if isinstance(name, str) and "pk" in wanted:
            try:
                yield name, reverse(name, kwargs={k: arguments.get(k, "cheapest") for k in wanted})
            except NoReverseMatch:
                yield name, reverse(name, kwargs={k: arguments.get(k, 1) for k in wanted})


@pytest.mark.slow
def test_no_route_shows_anything_to_a_player_who_has_yet_to_declare(table):
    table.play(STEP_1)
    table.steer("require-declarations", required="on")
    player, found = table.players[0], dict(addresses(table))
    assert {"room", "tender", "export", "compare", "award"} <= set(found)
    for name, address in found.items():
        for reply in (player.get(address), player.post(address)):
            shown = reply.status_code < 400 and reply.content
            assert not shown or name == "declare", name
    assert player.get(table.url("room"))["HX-Redirect"] == table.url("declare")
    assert "Vendor 1" in table.read(player, "declare")
    assert table.post(player, "declare", conflict="yes").status_code == 422
    table.post(player, "declare", conflict="yes", text="My sister works at Vendor 2")
    assert "Vendor 2" in table.read(player, "tender")
    panel = table.read(table.host, "panel")
    assert "My sister works at Vendor 2" in panel and panel.count("Has not declared") == 2


def test_a_revision_is_announced_and_lists_its_differences(table):
    table.steer("revise")
    assert "Host is drafting a revision" in table.read(table.players[0])
    assert "Began to draft a revision" in log(table)
    data = bakery_data()
    was, data["bids"][0]["price"] = data["bids"][0]["price"], 205
    setup.revise(table.host.account, table.pk, parse_problem(data), "")
    for place in (log(table), table.read(table.players[0]), table.read(table.host, "panel")):
        assert f"Vendor 1's price, {was:g} to 205" in place


def test_every_kind_of_difference_is_a_sentence():
    slow, _ = CARTONS["bids"]
    revised = CARTONS | {
        "items": [{"name": "Box", "demand": 1200}, {"name": "Lid", "demand": 5}],
        "vendors": [{"name": "Slow", "capacity": 2000}],
        "bids": [
            slow | {"breaks": [{"from": 50, "price": 9}], "values": {"lead time (days)": 12}},
            slow | {"item": "Lid", "price": 10.5},
        ],
        "rules": {"require": ["Slow"]},
    }
    assert differences(parse_problem(CARTONS), parse_problem(revised)) == [
        "Rule added: “Slow” is required",
        "Box's demand, 100 to 1,200",
        "The item “Lid” is new",
        "The vendor “Quick” is removed",
        "Slow's capacity, none to 2,000",
        "Slow's price breaks for “Box”, none to (9 from 50)",
        "Slow's “lead time (days)” for “Box”, 20 to 12",
        "Slow's bid for “Lid” is new, at 10.50",
        "Quick's bid for “Box” is removed",
    ]


def test_a_compared_award_is_put_to_the_vote_and_agreed(cartons):
    cartons.steer("propose", source="cheapest")
    cartons.vote(True, True)
    now = cartons.now
    assert (now.phase, now.step.source, now.step.spend) == ("agreed", "cheapest", approx(1000))


def test_an_unlawful_award_never_reaches_a_vote_even_from_the_solver(table):
    result = table.play(STEP_1).step.solved
    short = result.to_json() | {"award": result.to_json()["award"][:1]}
    table.vote(False, True, True)
    with pytest.raises(Refused, match="breaks a rule"), locked(table.pk) as negotiation:
        flow.put_to_vote(negotiation, StepResult.model_validate(short))
    table.configure(approvers="nobody")
    table.name_levels(STEP_2)
    jobs.finish(jobs.claim(kind="step"), short)
    assert (table.now.phase, table.now.step.awarded) == ("solving", False)
    assert "breaks a rule" in table.read(table.host, "panel")
