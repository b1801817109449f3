"""A bid that wins nothing may decide who does, and the buyer is told."""

import json

import pytest

from solver import Optimiser, parse_problem, payoff_table, solve_step
from solver.advice.cautions import cautions
from solver.advice.reversals import with_reversals
from solver.method.verdicts import award_notes
from tests.support import CASES, aspire


def case(name):
    return json.loads((CASES / "awards" / f"reversal-{name}.json").read_text())


def step(data, share=1):
    """Everyone asks for their best, but the score's player for this share of their range."""
    optimiser = Optimiser(parse_problem(data))
    spend, score = payoff_table(optimiser).objectives
    asked = score.worst + share * (score.best - score.worst)
    levels = {"sp": aspire(spend.best), "o": aspire(asked)}
    return with_reversals(optimiser, levels, solve_step(optimiser, levels, 60), 60)


@pytest.fixture(autouse=True)
def no_hurry(monkeypatch):
    monkeypatch.setattr("solver.advice.reversals.REVERSAL_SECONDS", 60)


@pytest.mark.parametrize("excluded", [[], ["Z"]])
def test_the_vendor_that_is_worst_at_everything_is_named_where_it_decides(excluded):
    told, without = step(case("with") | {"rules": {"exclude": excluded}}), step(case("without"))
    assert [result.award[0].vendor for result in (told, without)] == ["A", "C"]
    assert "Without those of “Z”, “C” would supply “i0” in place of “A”" in award_notes(told)[0]


def test_nothing_is_said_where_the_same_vendor_wins_without_it():
    told, without = step(case("with"), 0.05), step(case("without"), 0.05)
    assert (told.award, told.reversals) == (without.award, [])


def test_the_buyer_is_warned_before_any_step():
    assert ["“Z” is worse" in line for line in cautions(parse_problem(case("with")))] == [True]
    assert cautions(parse_problem(case("without"))) == []
