from collections.abc import Iterable
from difflib import get_close_matches
from enum import Enum
from typing import Any, NamedTuple

MOST_FAULTS_SHOWN = 100


class Worded(str):
    """A cause in words, which still knows its code and the values that went into it."""

    code: "Code"
    values: dict[str, Any]


class Code(Enum):
    """A kind of fault. Its value is its wording, and calling it fills in the gaps."""

    def __call__(self, **values: Any) -> Worded:
        worded = Worded(self.value.format(**values))
        worded.code, worded.values = self, values
        return worded


class Fault(NamedTuple):
    place: str
    cause: str
    path: tuple[str | int, ...] = ()
    """The keys that lead to the place in the problem file, where it has one."""

    @property
    def code(self) -> Code | None:
        """What to test, if the kind of fault matters: the words may change."""
        return self.cause.code if isinstance(self.cause, Worded) else None

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(ValueError):
    """Everything that is wrong with some input, so that it can be mended in one go."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list({str(fault): fault for fault in faults}.values())
        super().__init__(self.faults)

    @classmethod
    def at(cls, place: str, cause: str) -> "InputError":
        return cls([Fault(place, cause)])

    def lines(self) -> list[str]:
        lines = [str(fault) for fault in self.faults[:MOST_FAULTS_SHOWN]]
        more = len(self.faults) - len(lines)
        return [*lines, f"…and {more:,} more"] if more else lines

    def __str__(self) -> str:
        return "\n".join(self.lines())


class SolverError(RuntimeError):
    """The solver broke down, or gave an award that fails the recheck."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    folded = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold(), folded, n=1)
    return f"; did you mean “{folded[near[0]]}”?" if near else ""
