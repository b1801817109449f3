"""What the log says of a panel's work, by the rules of `events`. No value is a sealed mark."""

from negotiation.events import EventKind
from solver.text.numbers import figure
from solver.text.words import listed, quoted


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
