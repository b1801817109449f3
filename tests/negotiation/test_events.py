"""The log is read by its codes. Only the lines of earlier releases are read by their wording."""

import json

import pytest

from negotiation import events
from negotiation.models import Event
from tests.negotiation.table import STEP_1, STEP_2
from tests.negotiation.test_verify import drop_approver, failures, resealed, two_steps


def without_codes(record):
    """As an earlier release would have exported it."""
    for line in record["log"]:
        line.pop("code")
        line.pop("values", None)
    return record | {"record_format": 2}


def reworded(record):
    for line in record["log"]:
        line["text"] = "In other words."
    return record


def test_every_line_can_be_worded_again_from_its_code_and_values(table):
    table.configure(approvers="facilitator")
    two_steps(table, STEP_2)
    lines = Event.objects.all()
    assert len({line.code for line in lines}) > 12
    for line in lines:
        assert getattr(events, line.code)(**line.values).text == line.text


@pytest.mark.slow
def test_verify_reads_either_the_codes_or_the_old_wording(table):
    table.configure(approvers="facilitator")
    table.play(STEP_1)
    first = table.now.step_id
    table.vote(False, True, True)
    table.name_levels(STEP_2)
    table.steer("approve", yes="yes")
    table.play([])
    table.steer("propose", source=first)
    table.vote(True, True, True)
    for form in (reworded, without_codes):
        record = form(json.loads(table.export("json")))
        assert failures(resealed(record)) == ""
        drop_approver(record["steps"][1], "")
        record["steps"][1]["approval"] = "nobody"
        record["steps"][2]["result"] = record["steps"][1]["result"]
        found = failures(resealed(record))
        assert "approval of the regulator" in found and "not the one it is said to be" in found
