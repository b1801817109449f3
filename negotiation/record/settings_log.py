"""What the log says of the approval setting, and of who held which seat, at a step."""

from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from negotiation import events
from negotiation.record.log import coded_log
from negotiation.record.schema import Entry, Record, StepRecord


class Setting(NamedTuple):
    approvers: str
    holders: Mapping[str, str]
    """Each objective's player, by account; an empty seat has none."""


def settings_while_approving(record: Record, step: StepRecord) -> list[Setting]:
    """Each that held at some time between the step's last level and its result."""
    start = max((move.at for move in step.moves), default=step.opened_at)
    log = coded_log(record)
    end = _end_of_solving(record, log, step)
    # The log does not say with which of the two defaults a negotiation started.
    first = next((s.approval for s in record.steps if s.approval or s.result), "")
    found = [Setting("raised" if step.approval and first not in ("", "players") else "players", {})]
    for entry in log:
        if (end is None or entry.at <= end) and (now := _after(entry, found[-1])):
            found = [now] if entry.at <= start else [*found, now]
    return found


def _end_of_solving(record: Record, log: list[Entry], step: StepRecord) -> datetime | None:
    results = (
        entry.at
        for entry in log
        if entry.code in (events.step_awarded.code, events.step_without_award.code)
        and (entry.values.get("number"), entry.values.get("attempt")) == (step.number, step.attempt)
    )
    later = (other.opened_at for other in record.steps if other.opened_at > step.opened_at)
    return min([*results, *later], default=None)


def _after(entry: Entry, before: Setting) -> Setting | None:
    """The setting after this line of the log, if the line changes it."""
    values = entry.values
    if entry.code == events.setting_changed.code and values.get("setting") == "approvers":
        return before._replace(approvers=str(values.get("value")))
    if entry.code in (events.seat_taken.code, events.seat_vacated.code):
        holder = entry.email if entry.code == events.seat_taken.code else ""
        return before._replace(holders={**before.holders, str(values.get("objective")): holder})
    return None
