"""Seeing, comparing and changing awards, through HTTP."""

import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from negotiation.models import Job, Proposal, Sketch
from negotiation.services.protocol import setup
from negotiation.worker.inline import settle
from solver import parse_problem, read_problem
from tests.negotiation.ready_tables import made_once
from tests.negotiation.table import Table, words
from tests.support import CASES

PRICES = {
    "Box": {"Acme": 10, "Birch": 8, "<b>Cole</b>": 9},
    "Lid": {"Acme": 2, "Birch": 3, "<b>Cole</b>": 1},
    "Film": {"Acme": 5, "Birch": 6},
    "Tape": {"Acme": 1},
}


def packaging(**changes):
    """Within the rules: boxes from Birch and the rest from Acme, for 800 + 200 + 500."""
    items = [
        {"name": "Box", "demand": 100, "baseline": 11, "groups": ["Cartons"], "incumbent": "Acme"},
        {"name": "Lid", "demand": 100, "baseline": 2, "groups": ["Cartons"]},
        {"name": "Film", "demand": 100, "baseline": 4, "unit": "kg"},
        {"name": "Tape", "demand": 5, "excluded": "Enough in stock"},
    ]
    audits = {"Acme": 90, "Birch": 60, "<b>Cole</b>": 70}
    data = {
        "format": 1,
        "name": "Packaging",
        "currency": "EUR",
        "items": items,
        "vendors": [{"name": name, "values": {"Audit": x}} for name, x in audits.items()],
        "bids": [
            {"vendor": vendor, "item": item, "price": price}
            for item, prices in PRICES.items()
            for vendor, price in prices.items()
        ],
        "rules": {"max_vendors": 2, "require": ["Birch"]},
        "objectives": [
            {"name": "spend", "kind": "spend"},
            {"name": "quality", "kind": "average", "of": "Audit", "sense": "max"},
        ],
    }
    return parse_problem(data | changes)


@pytest.fixture
@made_once
def table():
    return Table(packaging(), names=("Purchasing", "Laboratory"))


def get(table, route, *arguments, who=None, **query):
    response = (who or table.players[0]).get(table.url(route, *arguments), query)
    assert response.status_code == 200
    return response


def rows(response):
    """The words of each table row, by its first."""
    found = re.findall(r"<tr.*?</tr>", response.text, re.S)
    texts = [" ".join(html.unescape(re.sub(r"<[^>]*>", " ", row)).split()) for row in found]
    return {text.split()[0]: text for text in reversed(texts)}


def pin(table, who, kind, vendor, what="", base="cheapest"):
    response = table.post(who, "pin", base=base, kind=kind, vendor=vendor, what=what)
    settle(table.pk)
    return response


def edit(table, who, item, *quantities):
    boxes = {f"quantity-{number}": typed for number, typed in enumerate(quantities)}
    return who.post(table.url("edit-quantities", item), boxes)


def edition(table, who):
    return re.search(r'name="edition" value="(.*?)"', get(table, "award", "draft", who=who).text)[1]


def propose(table, who, reason="Acme delivers on time"):
    return table.post(who, "make-proposal", reason=reason, edition=edition(table, who))


def test_the_grid_before_the_first_step(table):
    page = get(table, "latest-award")
    text, grid = words(page), rows(page)
    assert "Saves 200 EUR 11.8% below the baseline Spend 1,500 EUR" in text
    assert grid["Box"] == "Box 100 300 800 Birch 8.00 lowest wins all 10.00 9.00"
    assert grid["Lid"] == "Lid 100 0 100 200 3.00 Acme 2.00 wins all 1.00 lowest"
    assert grid["Film"].startswith("Film 100 kg −100 500")
    assert "Not awarded. Enough in stock" in grid["Tape"]
    assert grid["All"] == "All 4 items 200 100 1,500 800 700"
    assert grid["At"] == "At most 2 vendors 2 vendors Binds Its price: 100 EUR"
    assert "<b>Cole" not in page.text


@pytest.mark.parametrize(
    ("query", "items", "totals"),
    [
        ({"group": "Cartons"}, ["Box", "Lid"], "These 2 items 300 100 1,000 800 200"),
        ({"find": "ACME fil"}, ["Film"], "This item −100 0 500 500"),
        ({"show": "premium"}, ["Lid"], "This item 0 100 200 200"),
        ({"show": "moved", "against": "incumbents"}, ["Box", "Lid"], "These 2 items 300"),
        ({"sort": "value", "page": "x"}, ["Box", "Film", "Lid", "Tape"], "All 4 items 200"),
    ],
)
def test_filters_and_their_totals(table, query, items, totals):
    page = get(table, "award", "cheapest", **query)
    assert re.findall(r'aria-haspopup="dialog"[^>]*><b>(\w+)', page.text) == items
    assert totals in words(page)


def test_the_comparison_is_ready_before_the_first_step(table):
    text = words(get(table, "compare"))
    assert "rules say. 300 1,400" in text
    assert "The number of vendors is 3, against the rule: At most 2 vendors" in text
    assert "Cheapest within the rules 200 1,500" in text
    assert "Best single vendor 0 1,700" in text
    assert "the cheapest. 100 1,600" in text
    assert "Equal shares" in text and "Working it out" not in text


def test_a_negotiation_from_before_comparisons_gets_one(table):
    Job.objects.filter(kind__in=["compare", "rule_prices"]).delete()
    assert "Best single vendor Working it out" in words(get(table, "compare"))
    settle(table.pk)
    assert "Best single vendor 0 1,700" in words(get(table, "compare"))


def test_two_side_by_side(table):
    page = get(table, "side-by-side", award=["cheapest", "lowest"])
    assert "“Lid” went from “Acme” to “<b>Cole</b>”" in words(page)
    assert rows(page)["Acme"] == "Acme 700 500 −200"
    assert table.players[0].get(table.url("side-by-side"), {"award": "lowest"}).status_code == 422


def test_a_pinned_proposal_is_agreed_and_recorded(table):
    buyer = table.players[0]
    pin(table, buyer, "give", "Birch", "group:Cartons")
    draft = words(get(table, "award", "draft"))
    assert "Spend 1,600 EUR" in draft
    assert "“Lid” went from “Acme” to “Birch”. It costs 100 EUR more." in draft
    assert propose(table, buyer).status_code == 200
    seen = words(get(table, "award", "proposal-1", who=table.players[1]))
    assert "Acme delivers on time" in seen and "“Birch” gets all that it offers of the" in seen
    assert "Made proposal 1: “Acme delivers on time”" in table.read(buyer, "log")

    table.steer("propose", source="proposal-1")
    table.vote(True, True)
    agreed = table.now.current_step
    assert (table.now.phase, agreed.spend) == ("agreed", 1600)
    assert agreed.proposal == "Proposal 1 by Purchasing"
    assert "Acme delivers on time" in table.export("json").decode()
    assert pin(table, buyer, "none", "Acme").status_code == 409


def test_a_step_is_solved_again_for_its_own_levels(table):
    table.play(["1500", "80"])
    first = table.now.current_step.solved
    pin(table, table.players[1], "keep", "Acme", "item:Film", base="step-1-1")
    assert Sketch.objects.get().answer.point.values == pytest.approx(first.values)
    assert "same award as step 1" in propose(table, table.players[1]).text


def test_a_draft_is_private(table):
    buyer, other = table.players
    revision, log = table.now.revision, table.read(other, "log")
    before = [words(get(table, "compare", who=who)) for who in (other, table.host)]
    pin(table, buyer, "give", "Birch", "item:Film")
    edit(table, buyer, 0, "37.25", "62.75")
    assert (table.now.revision, table.read(other, "log")) == (revision, log)
    assert [words(get(table, "compare", who=who)) for who in (other, table.host)] == before
    assert b"37.25" not in table.export("json")
    for who in (other, table.host):
        assert who.get(table.url("award-item", "draft", 0)).status_code == 404
        assert "HX-Redirect" in who.get(table.url("award", "draft"))
    assert table.post(table.host, "propose", source="draft").status_code == 409


def test_a_sealed_level_steers_no_pin(table):
    table.level(1, "87.125")
    sealed = table.now.current_step.moves.get().value
    pin(table, table.players[0], "give", "Birch", "item:Lid", base="equal_share")
    asked = Job.objects.get(kind="pins").question["pinned"]["levels"]
    assert asked and sealed not in [level["value"] for level in asked.values()]
    for page in (get(table, "award", "draft"), get(table, "compare")):
        assert "87.1" not in words(page)


def test_hand_edits_show_breaches_and_the_rest_can_be_solved(table):
    buyer = table.players[0]
    table.post(buyer, "start-change", base="cheapest")
    verdict = words(edit(table, buyer, 1, "", "", "60"))
    assert "The quantity of “Lid” is 60, below the 100 required" in verdict
    assert "The number of vendors is 3" in verdict and "saves 340" in verdict
    assert "breaks a rule cannot be proposed" in propose(table, buyer).text
    table.post(buyer, "solve-rest", rest="spend")
    settle(table.pk)
    assert "Spend 1,500 EUR" in words(get(table, "award", "draft"))
    assert propose(table, buyer).status_code == 200
    assert Proposal.objects.get().pins == ["“Lid” is set by hand: 60 from “<b>Cole</b>”"]


@pytest.mark.parametrize(
    ("typed", "cause"), [("-5", "negative"), ("a", "not a"), ("1e20", "large")]
)
def test_a_bad_quantity_changes_nothing(table, typed, cause):
    table.post(table.players[0], "start-change", base="cheapest")
    before = Sketch.objects.get().award
    response = edit(table, table.players[0], 0, typed, "100")
    assert response.status_code == 422 and "Acme" in response.text and cause in response.text
    assert Sketch.objects.get().award == before


def test_clashing_pins_are_named_and_can_be_removed(table):
    buyer = table.players[0]
    pin(table, buyer, "none", "Birch")
    text = words(get(table, "award", "draft"))
    assert "No award keeps all of these at once: None from “Birch” “Birch” is required" in text
    table.post(buyer, "unpin", words="None from “Birch”")
    text = words(get(table, "award", "draft"))
    assert "Nothing moved" in text and "No award keeps" not in text


def test_a_change_of_mind_replaces_the_pin(table):
    pin(table, table.players[0], "give", "Birch", "item:Lid")
    pin(table, table.players[0], "give", "Acme", "item:Lid", base="draft")
    assert [each.vendor for each in Sketch.objects.get().pinned] == ["Acme"]


def test_only_the_draft_that_was_seen_is_proposed(table):
    buyer = table.players[0]
    pin(table, buyer, "give", "Birch", "item:Lid")
    seen = edition(table, buyer)
    pin(table, buyer, "give", "Birch", "item:Film", base="draft")
    assert table.post(buyer, "make-proposal", reason="Lids", edition=seen).status_code == 422
    assert not Proposal.objects.exists()


def test_what_cannot_be_put_to_the_vote(table):
    buyer, other = table.players
    assert "breaks a rule" in table.post(table.host, "propose", source="lowest").text
    pin(table, buyer, "give", "Birch", "item:Lid")
    propose(table, buyer)
    assert table.post(other, "withdraw-proposal", number=1).status_code == 403
    assert table.post(buyer, "withdraw-proposal", number=1).status_code == 204
    assert "withdrawn" in table.post(table.host, "propose", source="proposal-1").text
    assert table.now.phase == "levels"


def test_a_revision_leaves_earlier_awards_readable_but_not_votable(table):
    buyer = table.players[0]
    pin(table, buyer, "give", "Birch", "item:Lid")
    propose(table, buyer)
    setup.revise(table.host.account, table.pk, packaging(rules={"exclude": ["Birch"]}), "No Birch")
    settle(table.pk)
    text = words(get(table, "award", "proposal-1"))
    assert "Tender version 1" in text and "Spend 1,600" in text and "Change it" not in text
    assert (
        "before the tender was revised"
        in table.post(table.host, "propose", source="proposal-1").text
    )
    assert pin(table, buyer, "none", "Acme", base="proposal-1").status_code == 422


def test_observers_only_read(table):
    observer = table.join("Auditor")
    assert "Change it" not in words(get(table, "latest-award", who=observer))
    assert pin(table, observer, "none", "Acme").status_code == 403


def test_a_general_program(db):
    table = Table(read_problem(CASES / "plant.mop"), names=("Sales", "Works"))
    sales = table.players[0]
    assert "Best for profit" in words(get(table, "compare"))
    assert "variables changed" in words(get(table, "side-by-side", award=["row-1", "row-2"]))
    assert pin(table, sales, "none", "Acme", base="row-1").status_code == 422
    table.post(sales, "start-change", base="row-1")
    table.post(sales, "edit-variables", **{"value-0": "1000"})
    assert "cannot be agreed" in words(get(table, "award", "draft"))


@pytest.mark.slow
def test_a_large_tender_is_drawn_a_page_at_a_time(db):
    vendors, items = [f"V{n}" for n in range(60)], [f"I{n}" for n in range(70)]
    bids = [
        {"vendor": vendor, "item": item, "price": 10 + (v * 7 + i) % 60}
        for v, vendor in enumerate(vendors)
        for i, item in enumerate(items)
        if (v + i) % 3 == 0
    ]
    tender = packaging(
        items=[{"name": name, "demand": 1} for name in items],
        vendors=[{"name": name, "values": {"Audit": 1}} for name in vendors],
        bids=bids,
        rules={},
    )
    table = Table(tender, names=("Purchasing",))
    get(table, "latest-award")
    with CaptureQueriesContext(connection) as queries:
        page = get(table, "latest-award", page=3)
    least = sum(min(bid["price"] for bid in bids if bid["item"] == item) for item in items)
    assert "61 to 70 of 70" in words(page) and f"All 70 items 0 {least:,} " in words(page)
    assert not any('"problem"' in query["sql"] for query in queries)


@pytest.mark.slow
def test_money_is_not_compared_across_a_change_of_currency(table):
    table.play((1500, 80))
    table.vote(False, True)
    setup.revise(table.host.account, table.pk, packaging(currency="GBP"), "")
    settle(table.pk)
    table.play((1500, 80))
    assert "Since step 1" not in table.read(table.host)
    assert re.search(r"Tender version 1 \S+ EUR \S+ EUR", table.read(table.host, "compare"))
    assert "Nothing moved" not in table.read(table.host, "latest-award")
    pair = {"award": ["step-1-1", "cheapest"]}
    assert table.host.get(table.url("side-by-side"), pair).status_code == 422


def test_the_grids_key_leaves_out_what_the_tender_does_not_use(table):
    assert "winner lowest bid Unit prices in EUR. Open" in words(get(table, "latest-award"))


def test_the_grids_key_names_what_the_tender_uses(db):
    data = packaging().model_dump(mode="json", exclude_defaults=True)
    data["bids"][0]["transport"], data["bids"][2]["excluded"] = 1, "Late"
    data["vendors"][1]["fixed_cost"] = 50
    table = Table(packaging(bids=data["bids"], vendors=data["vendors"]), names=("A", "B"))
    full = words(get(table, "latest-award"))
    assert "cannot win Unit prices in EUR, with transport. Open" in full
    assert "With fixed costs" in full


def test_the_list_of_steps_gives_the_spend_once(table):
    table.play((1500, 80))
    assert table.read(table.host, "history").count("Spend") == 1
