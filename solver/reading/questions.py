"""What Parley asks when files could be read in more than one way."""

from hashlib import sha256
from typing import Literal, NamedTuple

Spot = tuple[int, int, int]
"""A sheet's place among all the sheets, and a row and a column as the sheet shows them."""


class Choice(NamedTuple):
    value: str
    """As a saved reading stores it."""
    label: str
    """What a button says: "Leave it out"."""


class Question(NamedTuple):
    """The kind says where in the plan the answer goes.

    | kind | answered by |
    |---|---|
    | `choice` | `answers[key]`: the value of a choice, or a number if `figure` asks for one |
    | `matches` | `matches`, for each doubtful line of the outcome's comparison |
    | `table` | correcting or confirming that table |
    | `rates` | `currency` and `rates` |
    | `decimal_mark` | `decimal_mark` |
    """

    kind: Literal["rates", "decimal_mark", "table", "matches", "choice"]
    text: str
    table: int | None = None
    currencies: tuple[str, ...] = ()
    """All that the prices are in, the likeliest for the tender first."""
    key: str = ""
    """The same for like questions, and for this one whenever the files are read again."""
    choices: tuple[Choice, ...] = ()
    proposal: Choice | None = None
    """What Parley would answer. The outcome already shows the files read in that way."""
    figure: str = ""
    """What a number would mean as the answer, such as "kg in one case"."""
    spot: Spot | None = None
    answer: str = ""
    """What the buyer has answered, if anything."""

    @property
    def id(self) -> str:
        """Short and plain, for a page to name the question by."""
        return short_digest(self.key)


def short_digest(*texts: str) -> str:
    return sha256(ascii(texts).encode()).hexdigest()[:12]


LEAVE_OUT = Choice("leave_out", "Leave it out")
