"""Levels are typed and shown in their player's unit, and stored as the solver's figure."""

import re

import pytest
from pytest import approx

from negotiation.display.gauges import Gauge
from negotiation.models import Job
from negotiation.objectives.measures import Measure, measures_by_name
from negotiation.objectives.outline import Outline
from negotiation.objectives.units import unit_of
from negotiation.record import procedure
from negotiation.services.protocol import setup
from negotiation.services.records.snapshot import record_of
from negotiation.worker.inline import settle
from solver import parse_problem
from solver.method.payoff import Payoff, Range, payoff_table
from tests.negotiation.ready_tables import made_once
from tests.negotiation.table import STEP_1, Table, words
from tests.support import aspire

CRATES = {
    "format": 1,
    "name": "Crates",
    "currency": "EUR",
    "shortfall": "range",
    "items": [{"name": "Crate", "demand": 1000}],
    "vendors": [{"name": "Slow"}, {"name": "Fast"}],
    "bids": [
        {"vendor": "Slow", "item": "Crate", "price": 10, "values": {"Lead time (days)": 20}},
        {"vendor": "Fast", "item": "Crate", "price": 16, "values": {"Lead time (days)": 8}},
    ],
    "objectives": [
        {"name": "spend", "kind": "spend"},
        {"name": "delivery", "kind": "total", "of": "Lead time (days)", "sense": "min"},
    ],
}
"""Each day less than 20 costs 500 EUR."""


@pytest.fixture
@made_once
def crates():
    return Table(parse_problem(CRATES))


def send(table, seat, typed, route="levels", **more):
    pk = table.seats[seat].pk
    fields = {"kind": "aspire", "own": typed} | more
    return table.post(table.players[seat], route, **{f"{k}-{pk}": v for k, v in fields.items()})


@pytest.mark.parametrize(
    ("heading", "largest", "unit"),
    [
        ("Lead time (days)", 30, "days"),
        ("lead_time_weeks", 6, "weeks"),
        ("OTIF %", 99, "%"),
        ("Defects [PPM]", 900, "PPM"),
        ("Audit (1-5)", 4, "out of 5"),
        ("Quality score", 51, "points"),
        ("Quality /60", 51, "out of 60"),
        ("Technical marks (max 70)", 51, "out of 70"),
        ("Boxes of 60", 51, ""),
        ("Quality score", 4.5, ""),
        ("Holidays", 3, ""),
    ],
)
def test_the_unit_comes_from_the_heading(heading, largest, unit):
    assert unit_of(heading, largest) == unit


def test_a_total_is_typed_as_its_mean_and_the_released_field_takes_the_total(crates):
    assert "worst 20 days best 8 days" in crates.read(crates.players[1])
    for typed, total in (("14", 14_000), ("12,5 days", 12_500)):
        assert send(crates, 1, typed).status_code == 204
        assert crates.now.step.moves.get().value == total
    crates.level(1, 11_000)
    assert "Sealed: asks for 11 days." in crates.read(crates.players[1])
    crates.play((12_000, None))
    assert "Delivery asks for 11 days" in crates.read(crates.host, "log")
    # 9 days less cost 4,500, of which 2,000 were offered: each gives way by half of the rest.
    assert "2.5 days over 13.5 days" in crates.read(crates.players[0])


def test_an_objectives_name_gives_the_unit_that_its_measure_lacks():
    bids = [bid | {"values": {"Wait": 5}} for bid in CRATES["bids"]]
    wait = {"name": "Wait (days)", "kind": "average", "of": "Wait", "sense": "min"}
    tender = parse_problem(CRATES | {"bids": bids, "objectives": [wait]})
    assert Outline.of(tender).objectives["Wait (days)"].unit == "days"


def measure_of(kind, sense, worst, best):
    outline = {"size": 1, "objectives": {"aim": {"kind": kind}}}
    span = Range(name="aim", sense=sense, best=best, worst=worst)
    return Measure(span, 0, Outline.model_validate(outline))


def test_a_level_gets_a_fourth_decimal_only_if_three_could_mean_thousands():
    assert measure_of("average", "min", 25, 8).typed(13.892) == "13.892"
    assert measure_of("linear", "max", 0, 20_000).typed(13.892) == "13.8920"


def test_a_large_level_is_grouped_and_read_back():
    money = measure_of("spend", "min", 104_286, 93_185)
    assert (money.typed(97_303.6), money.read("97,303.60")) == ("97,303.60", 97_303.6)


def test_a_concession_is_never_a_negative_share():
    score = measure_of("score", "max", 1000, 1100)
    assert score.promise(999.9999) == "0% of the range"
    assert score.promise(997) == "3% of the range below the worst"


def test_without_a_range_there_is_no_mark_to_drag():
    same = [bid | {"values": {"Lead time (days)": 8}} for bid in CRATES["bids"]]
    table = Table(parse_problem(CRATES | {"bids": same}))
    room = table.read(table.players[1])
    assert "first choice gives 8 days" in room and "Drag the mark" not in room


def test_nobody_is_told_to_give_way_when_every_level_is_met(crates):
    crates.play((14_000, 16_000))
    room = crates.read(crates.players[0])
    assert "Every level is met" in room and "What it would take" not in room


def test_the_price_of_a_level_is_never_overstated(crates):
    assert "14 days adds at least 3,000 EUR" in words(send(crates, 1, "14", "hint"))
    assert "13.4 days adds at least 3,000 EUR" in words(send(crates, 1, "13.4", "hint"))
    assert "12,000 EUR leaves Delivery 16 days at best" in words(send(crates, 0, "12000", "hint"))
    assert "The best you can ask for is 8 days" in words(send(crates, 1, "7", "hint"))


def test_a_slip_is_asked_about_until_it_is_confirmed(crates):
    asked = send(crates, 1, "14000")
    assert asked.status_code == 422
    assert "14,000 days is far outside the range, from 20 days to 8 days" in asked.text
    assert not crates.now.step.moves.exists()
    assert send(crates, 1, "14000", sure="on").status_code == 204


@pytest.mark.parametrize("typed", ["days", "nan", "1e400", "9" * 400, "%"])
def test_what_is_no_level_is_refused_with_its_seat(crates, typed):
    refusal = send(crates, 1, typed, level="x")
    assert (refusal.status_code, refusal.text.startswith("Delivery: ")) == (422, True)


def test_a_rounded_level_that_is_left_alone_is_no_change(table):
    table.play(STEP_1)
    table.vote(False, False, False)
    for seat, player in enumerate(table.players):
        page = player.get(table.url("room")).text
        own, exact = (
            re.search(rf'name="{k}-\d+" value="(.*?)"', page)[1] for k in ("own", "level")
        )
        assert float(own) < 100 < float(exact)
        send(table, seat, own, level=exact)
    assert table.now.phase == "solving"


def test_a_score_takes_a_share_or_points_and_says_what_it_means(table):
    span = table.now.version.payoff.ranges["quality"]
    middle = (span.worst + span.best) / 2
    for typed, value in (("50", middle), ("100%", span.best), ("1,020", 1020), ("990 points", 990)):
        send(table, 1, typed)
        assert table.now.step.moves.get().value == approx(value)
    table.play((1100, None, 1200))
    assert re.search(r"Quality Laboratory .* On average: \w+", table.read(table.players[0]))


def test_an_outline_of_the_first_release_gives_the_same_units():
    stored = {"size": 2, "vendors": ["A"], "currency": "EUR", "demand": 1000.0, "unit": ""}
    stored["objectives"] = {"delivery": {"kind": "total", "of": "Lead time (days)"}}
    span = Range(name="delivery", sense="min", best=8000, worst=20_000)
    measure = measures_by_name(stored, Payoff(status="optimal", objectives=[span]))["delivery"]
    gauge = Gauge(measure, 21_500, aspire(11_000))
    assert (gauge.reached, gauge.asked_share) == ("21.5 days", "75% of the range")
    assert (gauge.below_worst, gauge.share) == (True, "1.5 days beyond the worst")


@pytest.mark.slow
def test_an_award_below_the_worst_is_explained(table):
    table.play((1000, 1000, 1000))
    assert "less than the “worst”" not in table.read(table.players[0])
    values = {"X": (10, 5, 5), "Y": (5, 10, 5), "Z": (5, 5, 10), "W": (9, 9, 1)}
    data = {k: v for k, v in CRATES.items() if k != "shortfall"} | {
        "items": [{"name": "Crate", "demand": 1, "whole_units": True}],
        "vendors": [
            {"name": k, "values": dict(zip("abc", v, strict=True))} for k, v in values.items()
        ],
        "bids": [{"vendor": k, "item": "Crate", "price": 1} for k in values],
        "objectives": [{"name": k, "kind": "average", "of": k, "sense": "max"} for k in "abc"],
    }
    other = Table(parse_problem(data))
    other.play((9, 9, 1))
    assert "This award gives C less than the “worst”" in other.read(other.players[2])


def test_no_page_that_is_kept_or_shared_holds_a_sealed_level(crates):
    send(crates, 1, "13.37")
    assert "13.37" in crates.players[1].get(crates.url("room")).text
    pages = [(crates.players[1], "screen"), (crates.players[0], "room"), (crates.host, "room")]
    for who, route in pages:
        assert not re.search(r"13\.37|13,?370", who.get(crates.url(route)).text)
    assert "Waiting for Spend to name a level" in crates.read(crates.players[1], "screen")


@pytest.mark.parametrize("topic", ["trial", "ways", "vendors", "figures"])
def test_every_topic_answers_before_there_is_any_advice(crates, topic):
    Job.objects.all().delete()
    assert crates.read(crates.players[0], "explore", topic)
    assert crates.players[0].get(crates.url("explore", "parts")).status_code == 404


@pytest.mark.parametrize("typed", [None, "12"])
def test_a_mean_stays_the_same_when_a_revision_changes_the_demand(crates, typed):
    crates.configure(approvers="raised", levels_minutes=5)
    crates.steer("bound", seat_id=crates.seats[1].pk, own_lowest="", own_highest="19")
    crates.play((26_000, 18_000))
    crates.vote(False, True)
    doubled = CRATES | {"items": [CRATES["items"][0] | {"demand": 2000}]}
    setup.revise(crates.host.account, crates.pk, parse_problem(doubled), "")
    settle(crates.pk)
    page = crates.players[1].get(crates.url("room")).text
    assert re.search(r'name="own-\d+" value="(.*?)"', page)[1] == "18"
    assert "at most 19 days" in crates.read(crates.host, "panel")
    crates.level(0, 26_000)
    if typed:
        send(crates, 1, typed)
        assert "(before: asked for 18 days)" in crates.read(crates.players[0])
        assert crates.answer("approve", 0, True).status_code == 204
    else:
        crates.let_the_deadline_pass()
        assert "18 days (kept at the deadline)" in crates.read(crates.host, "log")
    assert settle(crates.pk).phase == "voting"
    assert not list(procedure.faults(record_of(crates.pk)))


def test_an_unproven_best_is_called_the_best_found_and_refuses_no_level(monkeypatch):
    def cut_short(optimiser, seconds):
        table = payoff_table(optimiser, seconds).to_json()
        table["objectives"][1] |= {"best": 12_000, "proven": False, "bound": 7000}
        return Payoff.model_validate(table)

    monkeypatch.setattr("solver.advice.preparation.payoff_table", cut_short)
    crates = Table(parse_problem(CRATES | {"name": "Crates in a hurry"}))
    room = crates.read(crates.players[1])
    assert "worst 20 days best found 12 days" in room and "you may type a level beyond it" in room
    assert "9 days is beyond the best found, 12 days" in words(send(crates, 1, "9", "hint"))
    assert "The most that you can ask for is 7 days" in send(crates, 1, "6").text
    assert send(crates, 1, "9").status_code == 204
    crates.play((16_000, None))
    assert crates.now.step.solved.values["delivery"] < 9000


def test_a_score_of_one_criterion_names_no_weight(db):
    table = Table()
    assert "A score for unit cost; higher is better" in table.read(table.players[0])
