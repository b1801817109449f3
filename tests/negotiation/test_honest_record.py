"""The report says who really acted, and what changed on the way."""

import json
from copy import deepcopy

import pytest

from negotiation.models import Event, Version
from negotiation.models.accounts import PasswordNotice
from negotiation.services.protocol import setup
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import STEP_1, Table
from tests.negotiation.test_awards import packaging, pin, propose
from tests.negotiation.test_reports import pages
from tests.negotiation.test_verify import failures, resealed
from tests.support import bakery_data


def report_of(table):
    """Page one, and the others."""
    first, *rest = (" ".join(page.split()) for page in pages(table.export("pdf")))
    return first, " ".join(rest)


@pytest.mark.slow
def test_page_one_does_not_say_that_an_absent_player_accepted(table):
    table.play(STEP_1)
    table.vote(True, True)
    table.steer("vote-for", seat_id=table.seats[2].pk, yes="yes", proxy_reason="Agreed by phone")
    first, rest = report_of(table)
    assert "Accepted by Purchasing for Cost and Laboratory for Quality." in first
    assert "Host, as facilitator, accepted for Reliability (in place of Finance)" in first
    assert "“Agreed by phone”" in first and "vote Host Agreed by phone" in rest
    votes = json.loads(table.export("json"))["steps"][0]["votes"]
    assert [vote.get("proxy_reason") for vote in votes] == [None, None, "Agreed by phone"]


def test_a_sealed_reason_stays_out_of_the_report(table):
    table.play(STEP_1)
    table.steer("vote-for", seat_id=table.seats[2].pk, yes="no", proxy_reason="Told me to refuse")
    assert json.loads(table.export("json"))["steps"][0]["votes"] == []
    assert "voted against" not in " ".join(report_of(table))


@pytest.mark.slow
def test_declarations_are_in_the_report_and_a_conflict_is_on_page_one(table):
    table.steer("require-declarations", required="true")
    table.post(table.players[0], "declare", conflict="no")
    table.post(table.players[1], "declare", conflict="yes", text="My brother runs Vendor 2")
    report = report_of(table)
    for fact in (
        "Purchasing No conflict",
        "A conflict: My brother runs",
        "Finance Has not declared",
    ):
        assert fact in " ".join(report)
    table.post(table.players[2], "declare", conflict="no")
    table.play(STEP_1)
    first, rest = report_of(table)
    assert "Laboratory declared a conflict of interest" in first and "not declared" not in rest


@pytest.mark.slow
def test_a_password_link_is_marked_even_if_only_an_old_log_tells_of_it(table):
    table.steer("password-link", account_id=table.players[0].account.pk)
    table.play(STEP_1)
    first, rest = report_of(table)
    assert "Host made a password link for Purchasing." in first and "It was not used." in rest
    PasswordNotice.objects.all().delete()
    old_words = "Made a link for Finance to choose a new password."
    Event.objects.create(negotiation_id=table.pk, who="Host", text=old_words)
    first, rest = report_of(table)
    assert "Host made a password link for Finance." in first and "It was not used." not in rest


@pytest.mark.parametrize("stored", [True, False])
@pytest.mark.slow
def test_a_revision_lists_its_differences(table, stored):
    data = bakery_data()
    data["bids"][0]["price"] = 205
    setup.revise(table.host.account, table.pk, parse_problem(data), "")
    settle(table.pk)
    if not stored:
        Version.objects.update(differences=[])
    revisions = " ".join(report_of(table)).partition("Revisions of the tender")[2]
    assert "240 to 205" in revisions.partition("The trade-offs")[0]
    assert "240 to 205" in table.read(table.players[0], "tender")


@pytest.mark.slow
def test_an_agreed_proposal_is_in_the_record_and_must_be_what_was_proposed():
    table = Table(packaging(), names=("Purchasing", "Laboratory"))
    pin(table, table.players[0], "give", "Birch", "item:Lid")
    propose(table, table.players[0], "One lorry for both")
    for source, second_vote in (("cheapest", False), ("proposal-1", True)):
        table.steer("propose", source=source)
        table.vote(True, second_vote)
    first, rest = report_of(table)
    assert "Proposal 1 by Purchasing was put to the vote" in first and "One lorry for both" in rest
    record = json.loads(table.export("json"))
    assert failures(record) == ""
    cheapest = record["versions"][0]["preparation"]["cheapest"]
    for forge, finding in (
        (lambda r: r.pop("proposals"), "not the one it is said to be"),
        (
            lambda r: r["proposals"][0].update(award=cheapest["award"]),
            "not the one it is said to be",
        ),
        (lambda r: r["proposals"][0]["award"].pop(), "Proposal 1 by Purchasing: "),
    ):
        forge(forged := deepcopy(record))
        assert finding in failures(resealed(forged))
