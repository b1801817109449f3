"""What the solver's process is told. It has no database, so this is all that it knows."""

from typing import Any, NotRequired, TypedDict

Json = dict[str, Any]
"""One of the solver's own types, as its `to_json` gives it."""


class Brief(TypedDict):
    """No sealed level is in it, except those that the asker typed into their own question."""

    kind: str
    seconds: float
    digest: str
    problem: Json
    payoff: Json | None
    starts: list[list[Json]]
    """Awards to start the search from."""
    levels: dict[str, Json]
    result: Json | None
    """Of the step that the question is about."""
    ranges: NotRequired[list[Json]]
    """What shortfall is measured on; none for the paper's ratio."""
    near: NotRequired[list[Json] | None]
    """The last step's award, which the next should stay close to."""
    vendor: NotRequired[str]
    pinned: NotRequired[Json]
