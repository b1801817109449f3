"""An agreement can be reopened. It then needs everyone again, and the record keeps both."""

import json

import pytest

from negotiation.services.mail import send_due
from negotiation.services.protocol import setup
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import STEP_1
from tests.negotiation.test_reports import pages
from tests.negotiation.test_verify import failures, resealed
from tests.support import bakery_data

REASON = "Vendor 2 has withdrawn its offer."


@pytest.fixture
def agreed(table):
    table.play(STEP_1)
    table.vote(True, True, True)
    return table


def test_reopening_takes_an_agreement_and_a_reason(table):
    table.play(STEP_1)
    assert table.post(table.host, "reopen", reason=REASON).status_code == 409
    table.vote(True, True, True)
    assert table.post(table.host, "reopen", reason=" ").status_code == 422
    assert table.post(table.host, "reopen", reason=REASON, step_id=0).status_code == 409
    assert table.now.phase == "agreed"


@pytest.mark.slow
def test_everyone_is_told_and_nothing_can_be_sent_until_all_accept_again(agreed, mail):
    first = agreed.now.step_id
    agreed.steer("archive", archived="true")
    agreed.steer("reopen", reason=REASON)
    send_due()
    assert (agreed.now.phase, agreed.now.archived) == ("levels", False)
    assert REASON in agreed.read(agreed.players[0])
    assert sum(REASON in message.body for message in mail) == 3
    assert "no longer agreed" in pages(agreed.export("pdf"))[0]
    assert failures(json.loads(agreed.export("json"))) == ""

    agreed.steer("propose", source=first)
    agreed.vote(True, True)
    assert agreed.host.get(agreed.url("export", "letters")).status_code == 409
    agreed.answer("vote", 2, True)
    assert agreed.export("letters")


@pytest.mark.slow
def test_the_record_keeps_both_agreements_and_neither_can_be_hidden(agreed):
    agreed.steer("reopen", reason=REASON)
    data = bakery_data()
    data["bids"][1]["excluded"] = "Withdrawn"
    setup.revise(agreed.host.account, agreed.pk, parse_problem(data), "")
    settle(agreed.pk)
    agreed.play((900, 900, 900))
    agreed.vote(True, True, True)

    content = agreed.export("json")
    outcomes = [step["outcome"] for step in json.loads(content)["steps"]]
    assert (outcomes, failures(json.loads(content))) == (["reopened", "set_aside", "agreed"], "")
    assert REASON in " ".join(pages(agreed.export("pdf"))[0].split())
    for forge, finding in (
        (lambda step: step.update(outcome="set_aside", votes=[]), "which agreements were reopened"),
        (lambda step: step["votes"].pop(), "the votes do not support"),
    ):
        forge((record := json.loads(content))["steps"][0])
        assert finding in failures(resealed(record))
