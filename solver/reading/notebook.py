"""What is met while sheets are read: notes, faults, questions, and the numbers in the cells."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, cast

from solver.errors import Fault, InputError
from solver.reading.cells.sheet import Broken, Cell, Sheet, as_text
from solver.reading.questions import Choice, Question
from solver.reading.wording.figures import decimal_mark, is_ambiguous, is_percent, number_in
from solver.text.names import folded
from solver.text.numbers import LARGEST, read_number

Origin = tuple[Sheet, int, int]
"""A cell: its sheet, its row and its column."""
_MOST_FAULTS = 1_000
_MOST_TOPICS = 40


def place_of(origin: Origin) -> str:
    sheet, row, column = origin
    return sheet.place(row, column)


class Asked(NamedTuple):
    question: Question
    origin: Origin
    """The first cell that raised it."""
    others: set[tuple[int, int, int]]


@dataclass(kw_only=True)
class Notebook:
    mark: str | None = None
    """The decimal mark, if the buyer has said which it is."""
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    places: dict[str, Origin] = field(default_factory=dict)
    """The cell of each fault's place."""
    ambiguous: Fault | None = None
    """The first number that could be read with either decimal mark."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """What the buyer has answered so far, by the key of the question."""
    asked: dict[str, Asked] = field(default_factory=dict)
    _noted: set[str] = field(default_factory=set)
    _lines: dict[tuple[int, str], tuple[Sheet, list[int]]] = field(default_factory=dict)
    _marks: dict[int, tuple[Sheet, str | None]] = field(default_factory=dict)

    def fault(self, origin: Origin, cause: str) -> None:
        self.faults.append(Fault(place_of(origin), cause))
        self.places[self.faults[-1].place] = origin
        if len(self.faults) >= _MOST_FAULTS:
            raise InputError(self.faults)

    def ask(
        self,
        key: str,
        origin: Origin,
        text: str,
        *choices: Choice,
        figure: str = "",
        propose: bool = True,
    ) -> Choice | float | None:
        """The buyer's answer, or else the first choice, which is Parley's proposal.

        Questions with one key are asked once. A number is an answer only if `figure` says what it
        would mean. Without a proposal or an answer, the result is None.
        """
        given = self.answers.get(key, "")
        answer: Choice | float | None = next((c for c in choices if c.value == given), None)
        if answer is None and figure:
            with suppress(ValueError):
                answer = abs(read_number(given))
        proposal = choices[0] if propose else None
        if key not in self.asked:
            question = Question(
                "choice",
                f"{place_of(origin)}: {text}",
                key=key,
                choices=choices,
                proposal=proposal,
                figure=figure,
                answer="" if answer is None else given,
            )
            self.asked[key] = Asked(question, origin, set())
        elif origin[1:] != self.asked[key].origin[1:] or origin[0] is not self.asked[key].origin[0]:
            self.asked[key].others.add((id(origin[0]), *origin[1:]))
        return proposal if answer is None else answer

    def note_lines(self, sheet: Sheet, rows: list[int], what: str) -> None:
        if rows:
            lines = ", ".join(sheet.line(row) for row in rows[:8])
            more = f" and {len(rows) - 8:,} more" if len(rows) > 8 else ""
            self.notes.append(f"{sheet.name}: {what}: {lines}{more}.")

    def note_line(self, sheet: Sheet, row: int, what: str) -> None:
        """Lines noted for the same reason make one note."""
        self._lines.setdefault((id(sheet), what), (sheet, []))[1].append(row)

    def note_once(self, topic: str, text: str) -> None:
        if topic not in self._noted and len(self._noted) < _MOST_TOPICS:
            self._noted.add(topic)
            self.notes.append(text)

    def finish_notes(self) -> None:
        for (_, what), (sheet, rows) in self._lines.items():
            self.note_lines(sheet, sorted(set(rows)), what)

    def text(self, origin: Origin) -> str:
        cell = origin[0].cell(*origin[1:])
        if isinstance(cell, Broken):
            self.fault(origin, cell.cause)
        return " ".join(as_text(cell).split())

    def numbers(
        self,
        sheet: Sheet,
        column: int,
        rows: list[int],
        heading: str,
        bare: Mapping[int, Cell] | None = None,
    ) -> dict[int, float]:
        """A column's numbers by row. Its own cells say which decimal mark it uses, or its sheet's.

        14.2% is 14.2 under a heading with a percent sign or among plain numbers above 1, and
        0.142 otherwise. `bare` has the cells without their units, to be read in their place.
        """
        cells = {row: sheet.cell(row, column) if bare is None else bare[row] for row in rows}
        if all(type(cell) is float and abs(cell) <= LARGEST for cell in cells.values()):
            return cast(dict[int, float], cells)
        mark = self.mark
        if not mark and any(map(is_ambiguous, cells.values())):
            mark = decimal_mark(cells.values()) or self.sheet_mark(sheet)
        found = {}
        for row, cell in cells.items():
            try:
                if (value := number_in(cell, mark)) is not None:
                    found[row] = value
            except ValueError as error:
                self.fault((sheet, row, column), str(error))
                if is_ambiguous(cell) and not self.ambiguous:
                    self.ambiguous = self.faults[-1]
        percents = {row for row in found if is_percent(cells[row])}
        large = any(abs(found[row]) > 1 for row in found.keys() - percents)
        if percents and not (large or "%" in heading or "percent" in folded(heading)):
            self.notes.append(f"{sheet.name}: in “{heading}”, 50% is read as 0.5.")
            found |= {row: float(f"{found[row] / 100:.15g}") for row in percents}
        return found

    def take_mark(self, sheet: Sheet, mark: str) -> None:
        self._marks[id(sheet)] = sheet, mark

    def sheet_mark(self, sheet: Sheet) -> str | None:
        if id(sheet) not in self._marks:
            self._marks[id(sheet)] = sheet, decimal_mark(c for row in sheet.rows for c in row)
        return self._marks[id(sheet)][1]
