"""What decided an award, besides the levels, reaches the worker, the pages and the record."""

import json

from negotiation.record.verify import verify
from negotiation.services.protocol import jobs, steering
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import STEP_1, STEP_2, Table
from tests.negotiation.test_own_units import CRATES


def test_a_tie_is_named_in_the_room_on_the_step_and_in_a_record_that_verifies():
    twin = CRATES["bids"][1] | {"vendor": "Also fast"}
    vendors = [*CRATES["vendors"], {"name": "Also fast"}]
    table = Table(parse_problem(CRATES | {"vendors": vendors, "bids": [*CRATES["bids"], twin]}))
    table.play((13_000, 14_000))
    told = "“Also fast” won “Crate” in a tie with “Fast”."
    assert told in table.read(table.players[0])
    assert told in table.read(table.players[0], "step", 1)
    record = json.loads(table.export("json"))
    assert record["steps"][0]["result"]["ties"] and verify(record, 60).failures == []


def test_a_step_stays_near_the_last_award_but_a_longer_search_does_not(table):
    table.configure(approvers="nobody")
    first = table.play(STEP_1).step.result["award"]
    table.vote(False, False, False)
    table.name_levels(STEP_2)
    assert jobs.brief(jobs.queued(kind="step").get())["near"] == first
    step = settle(table.pk).step
    step.result["status"] = "feasible"
    step.save()
    steering.solve_longer(table.host.account, table.pk, step.pk, 20)
    assert jobs.brief(jobs.queued(kind="step").get())["near"] is None
