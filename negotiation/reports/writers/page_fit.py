"""Fitting a table to the PDF's page. Lengths are in points."""

import math
import unicodedata
from typing import NamedTuple

from negotiation.display.table import Table

PAGE_WIDTH = 493
TYPE_SIZES = (9.5, 8.5, 8, 7.5)
SPLIT_SIZE = 8
PADDING = 8.5
NARROWEST_TEXT, SHORT_TEXT = 5.5, 16
"""In ems. Words may wrap down to the first, and should not below the second. Figures never do."""
_LONGEST_HEADING = 8


class Piece(NamedTuple):
    table: Table
    type_size: float
    widths: list[float]

    def breakable(self, text: str, column: int) -> str:
        """A word that is wider than its column may break anywhere, not run into the next."""
        room = (self.widths[column] - PADDING) / self.type_size + 0.5
        if len(text) <= room:
            return text
        words = text.split(" ")
        return " ".join("\N{ZERO WIDTH SPACE}".join(w) if _overflows(w, room) else w for w in words)


class _Need(NamedTuple):
    """A column's width in ems: the least that it can do with, and that at which nothing wraps."""

    least: float
    ample: float
    is_text: bool

    @property
    def fair(self) -> float:
        """With only long words and sentences wrapped."""
        return max(self.least, min(self.ample, SHORT_TEXT)) if self.is_text else self.least


def ems(text: str) -> float:
    """About how wide the text is set."""
    return sum(map(_em, text))


def _overflows(word: str, room: float) -> bool:
    """Other scripts have their own ways to break, and marks that must stay with a letter."""
    return word.isascii() and ems(word) > room


def _em(letter: str) -> float:
    if letter in " .,:;-'()/il":
        return 0.3
    if not letter.isascii() and unicodedata.east_asian_width(letter) in "WF":
        return 1
    return 0.72 if letter.isupper() or letter in "%&mw" else 0.51


def fitted(table: Table) -> list[Piece]:
    """As few pieces as will fit, of about equal width, each led by the columns that name a row."""
    needs = [_need(table, c) for c in range(len(table.columns))]
    leading = [c for c, column in enumerate(table.columns) if c == 0 or column.names_row]
    others = [c for c in range(len(needs)) if c not in leading]
    if not others or _width([need.least for need in needs], TYPE_SIZES[-1]) <= PAGE_WIDTH:
        return [_piece(table, needs, TYPE_SIZES[2:] if table.compact else TYPE_SIZES)]
    for count in range(2, len(others) + 2):
        size = math.ceil(len(others) / count)
        groups = [[*leading, *others[at : at + size]] for at in range(0, len(others), size)]
        if all(_width([needs[c].fair for c in kept], SPLIT_SIZE) <= PAGE_WIDTH for kept in groups):
            break
    return [_piece(table.only(kept), [needs[c] for c in kept], (SPLIT_SIZE,)) for kept in groups]


def indent(table: Table, index: int) -> float:
    """In ems. Words set left would otherwise run into the figures set right before them."""
    before, column = table.columns[index - 1], table.columns[index]
    stands_apart = not (column.numeric or column.follows_figure)
    return 1.0 if index and before.numeric and stands_apart else 0.0


def _need(table: Table, index: int) -> _Need:
    column, texts = table.columns[index], {row[index].text for row in table.shown}
    longest = max(map(ems, sorted(texts, key=len)[-20:]), default=0)
    heading = min(max(map(ems, column.title.split()), default=0), _LONGEST_HEADING)
    least = max(heading, min(longest, NARROWEST_TEXT) if column.kind == "text" else longest)
    if index == 0 and column.kind == "text":
        least = max(least, min(longest, 2 * NARROWEST_TEXT))
    ample = max(least, longest, min(ems(column.title), _LONGEST_HEADING))
    return _Need(least + indent(table, index), ample + indent(table, index), column.kind == "text")


def _width(columns: list[float], type_size: float) -> float:
    return sum(columns) * type_size + PADDING * len(columns)


def _piece(table: Table, needs: list[_Need], sizes: tuple[float, ...]) -> Piece:
    """The largest type in which only long sentences wrap. Spare room goes to those who want it."""
    modest = [need.fair for need in needs]
    sizes = sizes[1:] if len(table.rows) > 25 and len(sizes) > 1 else sizes
    size = next((size for size in sizes if _width(modest, size) <= PAGE_WIDTH), sizes[-1])
    # A name that wraps costs a line in every row and a heading only one, so names are served first.
    widths = modest if _width(modest, size) <= PAGE_WIDTH else [need.least for need in needs]
    spare = max(PAGE_WIDTH - _width(widths, size), 0) / size
    wants = [need.ample - width for need, width in zip(needs, widths, strict=True)]
    # The smallest wants are met first, so that one long sentence does not make every name wrap.
    for waiting, c in enumerate(sorted(range(len(needs)), key=wants.__getitem__)):
        given = min(wants[c], spare / (len(needs) - waiting))
        widths[c], spare = widths[c] + given, spare - given
    return Piece(table, size, [width * size + PADDING for width in widths])
