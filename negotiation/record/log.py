"""Reading a record's log by the codes of its events."""

from negotiation import events
from negotiation.legacy import old_log
from negotiation.record.schema import Entry, Record, StepRecord


def coded_log(record: Record) -> list[Entry]:
    """The log, with a code for those lines of an earlier release that anything depends on."""
    objectives = {move.objective for step in record.steps for move in step.moves}
    return [entry if entry.code else old_log.coded(entry, objectives) for entry in record.log]


def source_of(record: Record, step: StepRecord) -> str:
    """The key of the award that the facilitator put to the vote in this step, if any."""
    for entry in record.log:
        if (
            entry.code == events.award_put_to_vote.code
            and entry.values.get("name") == step.proposal
        ):
            return str(entry.values.get("key"))
    return old_log.key_of_award(step.proposal)
