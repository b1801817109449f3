"""A cell's text together with where it was printed."""

from dataclasses import dataclass, field
from typing import Self

from solver.reading.cells.sheet import Box
from solver.reading.documents.pdf.lines import Line, Phrase


@dataclass
class Printed:
    text: str = ""
    box: Box | None = None
    """None for words that Parley supplies, such as a missing heading."""
    span: int = 1
    lines: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, *phrases: Phrase) -> Self:
        printed = cls()
        for phrase in phrases:
            printed.add(phrase.text, phrase.box)
        return printed

    def add(self, text: str, box: Box | None) -> None:
        is_broken_word = self.text.endswith("-") and self.text[-2:-1].isalnum()
        self.text += text if is_broken_word or not self.text else f" {text}"
        self.lines.append(text)
        self.box = self.box.around(box) if self.box and box else self.box or box


Row = dict[int, Printed]
"""By column."""


@dataclass
class Table:
    above: list[Row]
    names: Row
    """The name over each vendor's block of columns."""
    headings: Row
    rows: list[Row] = field(default_factory=list)
    titles: set[str] = field(default_factory=set)
    """The lines above it, which are left out where they come again."""
    last_lines: list[Line] = field(default_factory=list)
    """Those below its last headings, down to the foot of the page."""
