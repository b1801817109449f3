"""The sentences of releases whose log had no codes. The hook is `record/log.py`.

Stored logs and issued records hold these words, so nothing here may ever be reworded.
"""

import re
from collections.abc import Collection

from negotiation import events
from negotiation.events import LogEvent
from negotiation.objectives.words import titled
from negotiation.record.schema import Entry, ProposalRecord, StepRecord

_APPROVERS = re.compile(r"Set who approves changed levels to (players|raised|facilitator|nobody)\.")
_PASSWORD_LINK = re.compile(r"Made a link for (.*) to choose a new password\.")
_STEP_SOLVED = re.compile(r"Step (\d{1,9})(?:, attempt (\d{1,9}))? has (an|no) award")
_EARLIER_AWARD = re.compile(r"The award of step (\d+)(?:, attempt (\d+))?")
_PROPOSAL = re.compile(r"Proposal (\d+) by ")
_FAIR_AWARDS = {"The equal-share award": "equal_share", "The Nash bargaining award": "nash"}


def coded(entry: Entry, objectives: Collection[str]) -> Entry:
    """With its code and the values that are ever read; or as it is, if nothing reads it."""
    event = _event(entry.text, objectives)
    return entry.model_copy(update={"code": event.code, "values": event.values}) if event else entry


def _event(text: str, objectives: Collection[str]) -> LogEvent | None:
    if found := _APPROVERS.fullmatch(text):
        return events.setting_changed("approvers", found[1])
    if found := _PASSWORD_LINK.fullmatch(text):
        return events.password_link_made(found[1])
    if found := _STEP_SOLVED.match(text):
        kind = events.step_awarded if found[3] == "an" else events.step_without_award
        return LogEvent(kind.code, {"number": int(found[1]), "attempt": int(found[2] or 1)}, text)
    for objective in sorted(objectives):
        took = f"Took the seat {titled(objective)}"
        if text == f"{took}." or text.startswith(f"{took} over from "):
            return LogEvent(events.seat_taken.code, {"objective": objective}, text)
        if text.startswith("Removed ") and f" from the seat {titled(objective)}." in text:
            return LogEvent(events.seat_vacated.code, {"objective": objective}, text)
    return None


def key_of_award(name: str) -> str:
    """From the name under which a step put an award to the vote; blank if it is no such name."""
    if found := _EARLIER_AWARD.fullmatch(name):
        return f"step-{found[1]}-{found[2] or 1}"
    if found := _PROPOSAL.match(name):
        return f"proposal-{found[1]}"
    if name.startswith("The award “"):
        return "scenario"
    return _FAIR_AWARDS.get(name, "")


def is_voted_on_in(proposal: ProposalRecord, step: StepRecord) -> bool:
    """Released as a method of the proposal."""
    return key_of_award(step.proposal) == proposal.key
