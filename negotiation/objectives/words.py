"""How an objective's name and a level's figure are written."""

from solver.text.numbers import figure


def titled(name: str) -> str:
    """An objective's name as a player's: "quality" is Quality, and "pH" stays as it is."""
    return name[:1].upper() + name[1:] if name[:2].islower() else name


def exact(value: float) -> str:
    """A level as it was typed, which `figure` might round."""
    return f"{value + 0.0:,.12g}" if 1e-4 <= abs(value) < 1e12 else figure(value)


def with_cents(amount: str) -> str:
    """Money has no decimals or at least two: 53.50, not 53.5."""
    return f"{amount}0" if amount[-2:-1] == "." else amount
