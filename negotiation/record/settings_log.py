"""What the log says of the approval setting, and of who held which seat, at a step."""

import re
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from negotiation.objectives.words import titled
from negotiation.record.schema import Entry, Record, StepRecord

# Stored logs hold these words, so they must stay readable here if the services are reworded.
_SET = re.compile(r"Set who approves changed levels to (players|raised|facilitator|nobody)\.")
_TOOK = "Took the seat {}"
_REMOVED = " from the seat {}."


class Setting(NamedTuple):
    approvers: str
    holders: Mapping[str, str]
    """Each objective's player, by account; an empty seat has none."""


def settings_while_approving(record: Record, step: StepRecord) -> list[Setting]:
    """Each that held at some time between the step's last level and its result."""
    start = max((move.at for move in step.moves), default=step.opened_at)
    end = _end_of_solving(record, step)
    # The log does not say with which of the two defaults a negotiation started.
    first = next((s.approval for s in record.steps if s.approval or s.result), "")
    found = [Setting("raised" if step.approval and first not in ("", "players") else "players", {})]
    for entry in record.log:
        if (end is None or entry.at <= end) and (now := _after(entry, found[-1], step)):
            found = [now] if entry.at <= start else [*found, now]
    return found


def _end_of_solving(record: Record, step: StepRecord) -> datetime | None:
    results = (entry.at for entry in record.log if entry.text.startswith(f"{step.title} has "))
    later = (other.opened_at for other in record.steps if other.opened_at > step.opened_at)
    return min([*results, *later], default=None)


def _after(entry: Entry, before: Setting, step: StepRecord) -> Setting | None:
    if found := _SET.fullmatch(entry.text):
        return before._replace(approvers=found[1])
    for name in step.levels:
        took, removed = _TOOK.format(titled(name)), _REMOVED.format(titled(name))
        if entry.text == f"{took}." or entry.text.startswith(f"{took} over from "):
            return before._replace(holders={**before.holders, name: entry.email})
        if entry.text.startswith("Removed ") and removed in entry.text:
            return before._replace(holders={**before.holders, name: ""})
    return None
