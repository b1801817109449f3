"""Everything that the log can say. To add an event, add a function here and log its result.

An event is a code with values. The code is its function's name, the values are its arguments, and
the function words it. Programs, `verify` among them, read the code and the values, so neither a
function nor an argument may be renamed. The wording is free to change: a line keeps the words that
it was written in, because signed records hold them.

No value may be a level, a vote or a mark that is still sealed.
"""

import inspect
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, ParamSpec, TypedDict

from negotiation.display.protocol import MOST_POINTS, NO_REASON, plain_name
from negotiation.objectives.words import titled
from solver.text.numbers import figure
from solver.text.words import listed, quoted

Values = ParamSpec("Values")


class LogEvent(NamedTuple):
    code: str
    values: dict[str, Any]
    text: str


class EventKind(Generic[Values]):
    """Turns a function that words an event into one that gives the whole `LogEvent`."""

    def __init__(self, wording: Callable[Values, str]) -> None:
        self.code, self._wording = wording.__name__, wording

    def __call__(self, *values: Values.args, **named: Values.kwargs) -> LogEvent:
        given = inspect.signature(self._wording).bind(*values, **named)
        given.apply_defaults()
        return LogEvent(self.code, dict(given.arguments), self._wording(*values, **named))


class Revealed(TypedDict):
    """One seat's level or vote, once all are in."""

    objective: str
    act: str
    """Like "asks for 9 days" or "accepts"."""
    provenance: str


def step_title(number: int, attempt: int, proposal: str = "") -> str:
    if proposal == MOST_POINTS:
        return f"Sign-off {number}"
    return f"Step {number}, attempt {attempt}" if attempt > 1 else f"Step {number}"


def role(objectives: list[str], by_proxy: bool, proxy_reason: str) -> str:
    """Like "for Quality in the player's absence (on leave)". The regulator has no objectives."""
    if not objectives:
        return "as the regulator"
    seats = f"for {listed(map(titled, objectives))}"
    return f"{seats} in the player's absence ({proxy_reason or NO_REASON})" if by_proxy else seats


def place(objective: str) -> str:
    """What an invitation is for. An observer has no objective."""
    return f"the seat {titled(objective)}" if objective else "an observer"


def _each(acts: list[Revealed]) -> str:
    return "; ".join(
        f"{titled(each['objective'])} {each['act']}"
        + (f" ({each['provenance']})" if each["provenance"] else "")
        for each in acts
    )


def _dropped(sealed_answer_dropped: bool) -> str:
    return " The sealed answer was dropped unread." if sealed_answer_dropped else ""


# The tender


@EventKind
def created() -> str:
    return "Created the negotiation."


@EventKind
def revision_begun() -> str:
    return "Began to draft a revision."


@EventKind
def revision_discarded() -> str:
    return "Discarded the draft of a revision."


@EventKind
def revised(version: int, note: str, differences: list[str]) -> str:
    """`differences` are the first few. The version holds them all."""
    why = f": {note.rstrip('.')}" if note else ""
    changes = "; ".join(differences)
    return f"Revised the tender to version {version}{why}. What changed: {changes}."


@EventKind
def version_prepared(version: int) -> str:
    return f"Worked out each objective's best and worst on version {version}."


@EventKind
def version_without_award(version: int, cause: str) -> str:
    return f"Version {version} cannot be negotiated. {cause}"


# People


@EventKind
def invited(objective: str, email: str) -> str:
    return f"Issued an invitation for {place(objective)}" + (f" to {email}." if email else ".")


@EventKind
def invitation_revoked(objective: str) -> str:
    return f"Revoked the invitation for {place(objective)}."


@EventKind
def seat_taken(objective: str, predecessor: str, sealed_answer_dropped: bool) -> str:
    over = f" over from {predecessor}" if predecessor else ""
    return f"Took {place(objective)}{over}.{_dropped(sealed_answer_dropped)}"


@EventKind
def seat_vacated(objective: str, predecessor: str, sealed_answer_dropped: bool) -> str:
    return f"Removed {predecessor} from {place(objective)}.{_dropped(sealed_answer_dropped)}"


@EventKind
def observer_joined() -> str:
    return "Joined as an observer."


@EventKind
def observer_removed(name: str) -> str:
    return f"Removed the observer {name}."


@EventKind
def facilitator_changed(name: str) -> str:
    return f"Made {name} the facilitator."


@EventKind
def password_link_made(player: str) -> str:
    return f"Made a link for {player} to choose a new password."


@EventKind
def password_link_used(player: str, made_by: str) -> str:
    return f"The password link that {made_by} made for {player} was used."


@EventKind
def declarations_required(required: bool) -> str:
    did = "Required" if required else "Stopped requiring"
    return f"{did} each player to declare conflicts of interest."


@EventKind
def interest_declared(conflict: str) -> str:
    if conflict:
        return f"Declared a conflict of interest: {conflict}"
    return "Declared no conflict of interest."


@EventKind
def votes_dropped(objectives: list[str]) -> str:
    seats = listed(map(titled, objectives))
    return f"The sealed vote for {seats} came before a declaration, and was dropped unread."


# Steps


@EventKind
def step_opened(number: int, attempt: int) -> str:
    return f"{step_title(number, attempt)} opened."


@EventKind
def level_named(objectives: list[str], by_proxy: bool, proxy_reason: str) -> str:
    return f"Named a sealed level {role(objectives, by_proxy, proxy_reason)}."


@EventKind
def levels_revealed(levels: list[Revealed]) -> str:
    return f"All levels are in: {_each(levels)}."


@EventKind
def levels_approved(objectives: list[str], by_proxy: bool, proxy_reason: str) -> str:
    return f"Approved the changed levels {role(objectives, by_proxy, proxy_reason)}."


@EventKind
def levels_vetoed(objectives: list[str], by_proxy: bool, proxy_reason: str, reason: str) -> str:
    return f"Vetoed the changed levels {role(objectives, by_proxy, proxy_reason)}: {reason}"


@EventKind
def step_awarded(
    number: int, attempt: int, values: dict[str, str], certainty: str, lambda_: float | None
) -> str:
    """`values` are in each objective's own unit. `lambda_` is for the record alone."""
    gives = "; ".join(f"{titled(objective)} {value}" for objective, value in values.items())
    return f"{step_title(number, attempt)} has an award: {gives}. It is {certainty}."


@EventKind
def step_without_award(number: int, attempt: int, cause: str) -> str:
    return f"{step_title(number, attempt)} has no award. {cause}"


@EventKind
def vote_cast(objectives: list[str], by_proxy: bool, proxy_reason: str) -> str:
    return f"Cast a sealed vote {role(objectives, by_proxy, proxy_reason)}."


@EventKind
def votes_revealed(votes: list[Revealed]) -> str:
    return f"The vote closed: {_each(votes)}."


@EventKind
def agreed() -> str:
    return "Everyone accepts. The award is agreed."


@EventKind
def deadline_passed(silent: list[str]) -> str:
    """With no silent objective, it was the regulator who did not answer."""
    who = listed(map(titled, silent)) or "the facilitator"
    return f"The deadline passed with no answer from {who}."


@EventKind
def commented() -> str:
    return "Commented."


@EventKind
def levels_suggested(suggestion: str) -> str:
    return f"Suggested levels: {suggestion}"


@EventKind
def proposal_made(number: int, reason: str) -> str:
    return f"Made proposal {number}: “{reason}”"


@EventKind
def proposal_withdrawn(number: int) -> str:
    return f"Withdrew proposal {number}."


# The facilitator's controls

_SETTINGS = {
    "approvers": "who approves changed levels",
    "time_limit": "the solver's time limit in seconds",
    "levels_minutes": "the minutes for levels",
    "approval_minutes": "the minutes for approval",
    "voting_minutes": "the minutes for voting",
}


@EventKind
def setting_changed(setting: str, value: str | int | None) -> str:
    return f"Set {_SETTINGS[setting]} to {value or 'no limit'}."


@EventKind
def shortfall_chosen(shortfall: str, levels_dropped: bool) -> str:
    way = "on each player's range" if shortfall == "range" else "as a share of each level"
    again = " The levels are asked for again." if levels_dropped else ""
    return f"Chose to measure the shortfall {way}.{again}"


@EventKind
def level_bound(objective: str, bounds: str, level_dropped: bool) -> str:
    again = " Its level is asked for again." if level_dropped else ""
    return f"Bound the level of {titled(objective)}: {bounds or 'no bounds'}.{again}"


@EventKind
def paused() -> str:
    return "Paused the negotiation."


@EventKind
def resumed() -> str:
    return "Resumed the negotiation."


@EventKind
def reminded(names: list[str]) -> str:
    return f"Reminded {listed(names)}."


@EventKind
def solve_cancelled() -> str:
    return "Cancelled the solve."


@EventKind
def solve_failed(cause: str) -> str:
    return f"The solve failed. {cause}"


@EventKind
def solve_retried() -> str:
    return "Retried the solve."


@EventKind
def solve_prolonged(seconds: int) -> str:
    return f"Asked the solver to search for {seconds} s more."


@EventKind
def award_put_to_vote(name: str, key: str) -> str:
    """`key` is the award's, as in its address: step-2-1, proposal-3, nash or cheapest."""
    shown = plain_name(name)
    return f"Put to the vote: {shown[0].lower()}{shown[1:]}."


@EventKind
def closed(reason: str) -> str:
    return f"Closed without agreement: {reason}"


@EventKind
def reopened(number: int, attempt: int, reason: str) -> str:
    return f"Reopened the agreement: {reason}"


@EventKind
def reason_reworded(vendor: str, reason: str) -> str:
    if not reason:
        return f"Went back to Parley's own reason in the letter to {vendor}."
    return f"Reworded a reason in the letter to {vendor}: {reason}"


@EventKind
def archived() -> str:
    return "Archived it."


@EventKind
def unarchived() -> str:
    return "Took it out of the archive."


# The panel


@EventKind
def decided_by_points(by_points: bool) -> str:
    if by_points:
        return "Fixed the tender as decided by its announced points."
    return "Left the award to the players, with the points as one objective."


@EventKind
def evaluator_added(title: str, criteria: list[str]) -> str:
    return f"Added “{title}” to the panel" + (f", to mark {quoted(criteria)}." if criteria else ".")


@EventKind
def evaluator_invited(title: str, email: str) -> str:
    return f"Issued an invitation for the evaluator “{title}”" + (f" to {email}." if email else ".")


@EventKind
def evaluator_joined(title: str) -> str:
    return f"Joined the panel as “{title}”."


@EventKind
def evaluator_removed(title: str, name: str, marks_dropped: bool) -> str:
    dropped = " Their sealed marks were dropped unread." if marks_dropped else ""
    return f"Removed “{title}”{f' ({name})' if name else ''} from the panel.{dropped}"


@EventKind
def marking_begun(prices_hidden: bool) -> str:
    prices = "hidden from" if prices_hidden else "open to"
    return f"Began the marking, with the prices {prices} the evaluators. The scoring is locked."


@EventKind
def marks_handed_in(title: str) -> str:
    return f"Handed in the sealed marks of “{title}”."


@EventKind
def marking_closed(unfinished: list[str]) -> str:
    if not unfinished:
        return "All marks are in, and are now open."
    return (
        f"Closed the marking before {quoted(unfinished)} had handed in. Their marks so far count."
    )


@EventKind
def moderation_opened() -> str:
    return "Opened the moderation of the marks."


@EventKind
def mark_agreed(vendor: str, criterion: str, item: str, mark: float | None, reason: str) -> str:
    about = f"“{vendor}” on “{criterion}”" + (f" for {item}" if item else "")
    if mark is None:
        return f"Went back to the mean for {about}: {reason}"
    return f"Recorded the agreed mark {figure(mark)} for {about}: {reason}"


@EventKind
def moderation_finished() -> str:
    return "Finished the moderation."


@EventKind
def scoring_changed(version: int, reason: str) -> str:
    return f"Changed the scoring or the marks in version {version}, after marking began: {reason}"


@EventKind
def put_to_sign_off(number: int, attempt: int, evaluators: list[str]) -> str:
    return f"The award with the most points awaits the sign-off of {listed(evaluators)}."


@EventKind
def signed_off(title: str) -> str:
    return f"Signed off the award as “{title}”."


@EventKind
def sign_off_refused(title: str, reason: str) -> str:
    return f"Did not sign off the award as “{title}”: {reason}"


@EventKind
def panel_agreed() -> str:
    return "The whole panel has signed off. The award is agreed."


@EventKind
def interest_ruled_on(name: str, may_take_part: bool, reason: str) -> str:
    return f"Ruled that {name} {'may take part' if may_take_part else 'stands aside'}: {reason}"
