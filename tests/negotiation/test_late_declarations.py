"""What was done before a declaration of interests does not count without it and its ruling."""

import pytest

from tests.negotiation.panel import Panel
from tests.negotiation.table import STEP_1
from tests.negotiation.test_marking import declare, record_of
from tests.negotiation.test_verify import failures


def clear(table, declaration):
    table.steer("rule-on-interest", declaration_id=declaration, yes="yes", reason="Long ago")


def test_a_vote_before_a_declared_interest_is_asked_for_again_after_the_ruling(table):
    table.play(STEP_1)
    table.vote(True, True)
    declaration = declare(table, table.players[0])
    table.answer("vote", 2, True)
    assert table.now.phase == "voting"
    assert "Waiting for Cost" in table.read(table.players[1])
    assert "vote for Cost came before a declaration" in table.read(table.host, "log")
    by_proxy = table.answer("vote", 0, True, who=table.host, proxy_reason="By phone")
    assert "must first rule on the interest of Purchasing" in by_proxy.text
    clear(table, declaration)
    table.vote(True)
    assert table.now.phase == "agreed" and failures(record_of(table)) == ""


def test_a_facilitators_interest_drops_the_votes_that_they_entered_for_others(table):
    table.play(STEP_1)
    table.vote(True)
    table.answer("vote", 1, True, who=table.host, proxy_reason="By phone")
    declare(table, table.host)
    assert [vote.seat for vote in table.now.step.answers.all()] == table.seats[:1]


def test_asking_for_declarations_drops_the_votes_of_those_who_have_made_none(table):
    table.play(STEP_1)
    table.vote(True, True)
    table.post(table.players[0], "declare", conflict="no")
    table.steer("require-declarations", required="on")
    assert [vote.seat for vote in table.now.step.answers.all()] == table.seats[:1]


@pytest.mark.slow
def test_marks_and_signatures_wait_for_declarations_that_are_asked_for_later():
    panel = Panel()
    first, *others = panel.evaluators
    panel.steer("begin-marking")
    panel.mark(0)
    panel.steer("require-declarations", required="on")
    for number, evaluator in enumerate(others, 1):
        panel.post(evaluator, "declare", conflict="no")
        panel.mark(number)
    assert "Pat of Facilities must first declare" in panel.post(panel.host, "close-marking").text
    panel.steer("require-declarations")
    panel.steer("close-marking")

    declaration = declare(panel, others[0])
    assert "must first rule" in panel.post(panel.host, "finish-moderation").text
    clear(panel, declaration)
    panel.finish()

    panel.act(first, "sign-off", yes="yes")
    panel.steer("require-declarations", required="on")
    assert "must first declare" in panel.act(others[0], "sign-off", yes="yes").text
    panel.post(first, "declare", conflict="no")
    assert panel.sign_all().now.phase == "agreed"
