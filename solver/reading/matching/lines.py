"""What is matched, and what comes of it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Need:
    """One of the buyer's items."""

    name: str
    code: str = ""
    unit: str = ""
    quantity: float | None = None
    price: float | None = None
    """What one unit is expected to cost, if the buyer says."""


@dataclass(frozen=True)
class Line:
    """One line of a vendor's quote."""

    words: str
    code: str = ""
    """The vendor's own."""
    cites: str = ""
    """The buyer's code for the item, if the vendor gives it."""
    pack: str = ""
    price: float | None = None
    """For one pack, on the same footing of tax and currency as the rivals' prices."""
    quantity: float | None = None


@dataclass(frozen=True)
class Match:
    """Where one line goes. Needs are given by their place in the list."""

    need: int | None
    """None for a line that is left over."""
    doubt: str = ""
    """Why the buyer should look, as a clause without a full stop."""
    runners_up: tuple[int, ...] = ()
    """The other needs that it could be for, likeliest first."""

    @property
    def is_sure(self) -> bool:
        return not self.doubt
