"""Each figure agrees with the one beside it, and says what it means to a buyer."""

import json
import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from negotiation.services.protocol import setup
from negotiation.services.tenders import drafts
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import STEP_1, Table, words
from tests.negotiation.test_events import without_codes
from tests.negotiation.test_verify import failures, resealed
from tests.support import bakery_data


def paper_data(**more):
    """Ash is cheapest on both items, at 2,000. Birch is better, and asks 2,200 less a rebate."""
    return {
        "format": 1,
        "name": "Paper",
        "currency": "EUR",
        "shortfall": "range",
        "items": [{"name": name, "demand": 100, "max_vendors": 1} for name in ("A4", "A3")],
        "vendors": [
            {"name": "Ash", "values": {"mark": 5}},
            {"name": "Birch", "values": {"mark": 9}}
            | {"rebates": [{"of": "items", "from": 2, "percent": 4}]},
        ],
        "bids": [
            {"vendor": vendor, "item": item, "price": price}
            for vendor, price in (("Ash", 10), ("Birch", 11))
            for item in ("A4", "A3")
        ],
        "objectives": [
            {"name": "spend", "kind": "spend"},
            {"name": "quality", "kind": "average", "of": "mark", "sense": "max"},
        ],
    } | more


def played(data, quality):
    table = Table(parse_problem(data), ("Marta", "Tomás"))
    table.play((2000, quality), withdrawn=[1])
    return table


def box_of(table, seat):
    page = table.players[seat].get(table.url("room")).text
    return re.search(r'name="own-\d+" value="(.*?)"', page)[1]


def revise(table, data):
    setup.revise(table.host.account, table.pk, parse_problem(data), "")
    settle(table.pk)


def test_the_premium_counts_rebates_and_an_overspend_is_over():
    table = played(paper_data(), quality=9)
    page = table.read(table.host, "latest-award")
    assert "Above the lowest bids 112 EUR 5.6% more" in page
    assert "Birch 4% off all goods for winning everything Earned Takes off 88 EUR" in page
    room = table.read(table.players[0])
    assert "112 EUR over" in room and "EUR short" not in room


def test_an_offer_that_was_nearly_earned_says_what_it_lacks():
    page = (table := played(paper_data(), quality=7)).read(table.host, "latest-award")
    assert "Nearly Lacks 1 item; would take off 44 EUR" in page


def test_a_tender_without_offers_or_dates_shows_neither(table):
    table.play(STEP_1)
    page = table.read(table.host, "latest-award") + table.read(table.players[0])
    assert "offers" not in page and "The quote of" not in page


@pytest.mark.slow
def test_only_a_winning_quote_that_ends_soon_is_warned_of():
    data, soon = paper_data(), timezone.localdate() + timedelta(days=3)
    for bid in data["bids"]:
        bid["valid_until"] = soon.isoformat()
    table = played(data, quality=9)
    for route in ("room", "latest-award"):
        page = table.read(table.players[0], route)
        assert page.count("The quote of “Birch” runs out on") == 1
        assert "The quote of “Ash”" not in page


def test_the_others_bests_are_not_promised_together():
    data = paper_data()
    data["vendors"][1]["values"]["days"], data["vendors"][0]["values"]["days"] = 1, 8
    data["objectives"].append({"name": "speed", "kind": "average", "of": "days", "sense": "min"})
    table = Table(parse_problem(data))
    seat = table.seats[0].pk
    asked = {f"kind-{seat}": "aspire", f"own-{seat}": "2000"}
    hint = words(table.post(table.players[0], "hint", **asked))
    assert "Quality 5 at best and Speed 8 days at best, though perhaps not both at once" in hint


@pytest.mark.slow
def test_a_level_of_spend_follows_a_change_of_currency():
    table = played(paper_data(), quality=7)
    table.vote(False, True)
    vendors = [vendor | {"currency": "EUR"} for vendor in paper_data()["vendors"]]
    revise(table, paper_data(currency="GBP", rates={"EUR": 0.8}, vendors=vendors))
    assert box_of(table, 0) == "1600"
    table.configure(approvers="players")
    table.name_levels((1600, 7), withdrawn=[1])
    assert table.now.phase == "solving"  # Nothing has changed, so nothing needs approval.
    settle(table.pk)
    assert failures(json.loads(table.export("json"))) == ""


@pytest.mark.slow
def test_a_score_keeps_its_share_of_the_range_when_the_demand_changes(table):
    table.play(STEP_1)
    table.vote(False, True, True)
    before, data = [box_of(table, seat) for seat in range(3)], bakery_data()
    data["items"][0]["demand"] *= 1.25
    revise(table, data)
    assert [box_of(table, seat) for seat in range(3)] == before


@pytest.mark.slow
def test_a_record_that_was_approved_by_the_earlier_rule_still_verifies(monkeypatch):
    table = played(paper_data(), quality=7)
    table.vote(False, True)
    table.configure(approvers="players")
    monkeypatch.setattr("negotiation.models.negotiations.restated", lambda level, *_: level)
    vendors = [vendor | {"currency": "EUR"} for vendor in paper_data()["vendors"]]
    revise(table, paper_data(currency="GBP", rates={"EUR": 0.8}, vendors=vendors))
    table.play((2000, 7), withdrawn=[1])
    record = json.loads(table.export("json"))
    assert "needed the approval" in failures(record)
    assert failures(resealed(without_codes(record))) == ""


def test_the_method_is_named_only_for_the_record(table):
    table.play(STEP_1)
    table.steer("propose", source="nash")
    for route in ("room", "latest-award", "compare", "tender", "history", "log", "panel"):
        page = re.sub(r"For the record.*?\.(?!\d)", "", table.read(table.host, route))
        assert re.findall("(?i)λ|nash|equal.shares?|payoff|premium", page) == []


def test_a_revision_shows_its_differences_before_it_is_applied(table):
    draft = drafts.from_negotiation(table.host.account, table.now, revise=True)
    editor = reverse("editor", args=[draft.pk, "bids"])
    assert "Nothing has changed yet" in words(table.host.get(editor))
    drafts.change(table.host.account, draft.pk, lambda t: t.rows["bids"][0].update(price=205))
    assert "revision changes Vendor 1's price, 240 to 205" in words(table.host.get(editor))
    assert table.now.version.number == 1
