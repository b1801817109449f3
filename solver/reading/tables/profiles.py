"""The evidence about each column of a table: its heading, and what its cells are like."""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from solver.reading.cells.sheet import Broken, Cell, Date, as_text
from solver.reading.tables.regions import Region, is_numbering, is_words
from solver.reading.wording.figures import (
    currency_in,
    decimal_mark,
    is_blank,
    is_number,
    is_percent,
    rough,
)
from solver.reading.wording.headings import (
    Meaning,
    closed_up,
    is_company,
    is_total,
    meaning,
    role_of,
    tier_start,
)
from solver.reading.wording.measures import is_yes_or_no, measure_in, without_unit
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.units import is_unit
from solver.text.names import folded

_SAMPLED_CELLS = 60_000
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_MONEY = (Role.PRICE, Role.EXTENSION, Role.AMOUNT, Role.BASELINE)


class ColumnProfile:
    def __init__(
        self,
        index: int,
        parts: list[str],
        cells: dict[int, Cell],
        numbers: dict[int, float],
        label: str = "",
        role: Role = Role.UNKNOWN,
        vendor: str = "",
        extension: "ColumnProfile | None" = None,
    ) -> None:
        self.index = index
        self.parts = parts
        """The heading, a part for each of its rows."""
        self.cells = cells
        """The filled cells of a sample of the rows."""
        self.numbers = numbers
        self.label = label
        """The heading without the vendor's name."""
        self.vendor = vendor
        """Whose column it is, where the vendors stand side by side."""
        self.extension = extension
        """The column that arithmetic shows to be this price times the quantity."""
        self._role, self._because = role, Because.UNKNOWN_HEADING

    @property
    def role(self) -> Role:
        return self._role

    @property
    def because(self) -> Because:
        return self._because

    def assign(self, role: Role, because: Because) -> None:
        """The one way to change a column's role. The same role again keeps its first reason."""
        if role != self._role:
            self._role, self._because = role, because

    def relabel(self, label: str) -> None:
        """Starts afresh, with the role that this heading suggests."""
        self.label = label
        role, start = self.said.role, tier_start(label)
        if start is not None:
            role = Role.PRICE if start <= 1 else Role.BREAK
        if is_company(label) or (len(label) == 1 and label.isalpha() and self.is_numeric):
            role = Role.UNKNOWN
        self.assign(role, Because.HEADING if role else Because.UNKNOWN_HEADING)

    @property
    def said(self) -> Meaning:
        return meaning(self.label)

    @cached_property
    def texts(self) -> dict[int, str]:
        return {row: folded(as_text(cell)) for row, cell in self.cells.items()}

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.texts.values())

    def share(self, count: int) -> float:
        return count / max(len(self.cells), 1)

    @cached_property
    def is_numeric(self) -> bool:
        broken = sum(isinstance(cell, Broken) for cell in self.cells.values())
        return self.share(len(self.numbers) + broken) >= 0.5

    @cached_property
    def is_text(self) -> bool:
        dates = sum(isinstance(cell, Date) or _is_date(cell) for cell in self.cells.values())
        return bool(self.cells) and not self.is_numeric and self.share(dates) < 0.5

    @property
    def has_fractions(self) -> bool:
        return any(value % 1 for value in self.numbers.values())

    @property
    def is_only_words(self) -> bool:
        return self.is_text and not any(map(str.isdigit, "".join(self.distinct)))

    @cached_property
    def is_serial(self) -> bool:
        """1, 2, 3 or 10, 20, 30, perhaps with repeats and fresh starts."""
        values = list(self.numbers.values())
        steps = [after - before for before, after in pairwise(values) if after != before]
        if len(steps) < 2 or any(value % 1 for value in values) or not self.is_numeric:
            return False
        step = max((1, 5, 10), key=steps.count)
        return values[0] <= step and steps.count(step) >= max(2, 0.7 * len(steps))

    @cached_property
    def is_units(self) -> bool:
        units = self.share(sum(map(is_unit, self.texts.values())))
        return self.is_text and units > 0.6 and not self.is_yes_or_no

    @cached_property
    def is_yes_or_no(self) -> bool:
        return bool(self.cells) and all(map(is_yes_or_no, self.distinct))

    @property
    def year(self) -> str:
        """The year that its heading names, if any."""
        found = _YEAR.search(self.label)
        return found[0] if found else ""

    @property
    def is_constant(self) -> bool:
        """Whether it says the same in all its rows, of which there are several."""
        return len(self.distinct) == 1 and len(self.cells) > 3

    @property
    def is_money(self) -> bool:
        return bool(currency_in(self.label) or any(map(currency_in, self.cells.values())))

    @property
    def is_percentages(self) -> bool:
        # In "Acme (incl. 20% VAT)", the sign is that figure's and not the column's.
        if (
            "%" in re.sub(r"\([^()]*\d ?%[^()]*\)", "", self.label)
            or "percent" in self.label.casefold()
        ):
            return True
        figures = [self.cells[row] for row, number in self.numbers.items() if number]
        return 2 * sum(map(is_percent, figures)) > len(figures)

    @cached_property
    def is_codes(self) -> bool:
        coded = (re.fullmatch(r"\S*\d\S*( \S{1,6})?", text) for text in self.texts.values())
        return self.share(sum(map(bool, coded))) > 0.7

    @cached_property
    def is_measured(self) -> bool:
        """Numbers, or words that stand for them: Net 30, 4 weeks, yes and no."""
        read = sum(measure_in(cell, self.label) is not None for cell in self.cells.values())
        return self.is_numeric or self.share(read) >= 0.7

    @cached_property
    def companies(self) -> float:
        """The share of its different texts that look like companies' names."""
        names = list(self.distinct)[:200]
        return sum(map(is_company, names)) / max(len(names), 1)

    @cached_property
    def wordiness(self) -> int:
        return sum(sum(map(str.isalpha, text[:60])) for text in self.distinct)


def _is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.match(r"\d{1,4}([-/.])\d\d?\1\d{2,4}\b", cell))


def profile(region: Region, left: int = 0, right: int | None = None) -> list[ColumnProfile]:
    view, rows = region.view, _sample(region)
    width = max((len(view.rows[row]) for row in [*rows, *_heading_rows(region)]), default=0)
    mark = decimal_mark(cell for row in rows for cell in view.rows[row])
    parts, columns = _parts(region, width), []
    _move_stray_headings(parts, [[view.cell(row, c) for row in rows[:50]] for c in range(width)])
    for index in range(left, width if right is None else min(width, right + 1)):
        cells = {row: cell for row in rows if not is_blank(cell := view.cell(row, index))}
        column = ColumnProfile(index, parts[index], cells, {})
        counted = meaning(" ".join(column.parts)).role in (Role.DEMAND, Role.PRICE)
        figures = {row: without_unit(cell)[0] for row, cell in cells.items()} if counted else cells
        own = decimal_mark(figures.values()) or mark
        column.numbers = {r: n for r, c in figures.items() if (n := rough(c, own)) is not None}
        known = [part for part in column.parts if meaning(part).ideas and not is_company(part)]
        telling = meaning(" ".join(known)).role in (*_MONEY, Role.VENDOR)
        column.relabel(" ".join(known if telling else column.parts))
        if cells or column.parts:
            columns.append(column)
    return columns


def _move_stray_headings(parts: list[list[str]], columns: list[list[Cell]]) -> None:
    """Gives a heading to the unheaded column that it is meant for.

    A printed form centres "Description" to the right of the words below it, and a price's heading
    may stand over a column that holds only the currency's sign.
    """
    filled = [[cell for cell in cells if cell is not None] for cells in columns]
    used = [index for index, cells in enumerate(filled) if cells or parts[index]]
    for left, right in pairwise(used):
        if not parts[left] and not filled[right]:
            says_item = meaning(" ".join(parts[right])).role == Role.ITEM
            if says_item and any(map(is_words, filled[left])):
                parts[left], parts[right] = parts[right], []
        elif not parts[right] and filled[left]:
            says_money = meaning(" ".join(parts[left])).role in _MONEY
            if says_money and all(map(_is_sign, filled[left])):
                parts[left], parts[right] = ["Currency"], parts[left]


def _is_sign(cell: Cell) -> bool:
    return (
        isinstance(cell, str) and len(cell) < 4 and not is_number(cell) and bool(currency_in(cell))
    )


def _has_second_rows(region: Region) -> bool:
    """Whether each line takes two rows, of which each has a row of the headings to itself."""
    rows = region.view.rows[region.heading : region.heading + 4]
    if region.first != region.heading + 2 or len(rows) < 4:
        return False
    upper, lower, one, other = ({c for c, x in enumerate(cells) if x is not None} for cells in rows)
    if not (upper and one and len(other) > 2) or min(upper) in other | lower:
        return False
    return len(upper & one) > len(lower & one) + 2 and len(lower & other) >= 0.7 * len(other)


def _heading_rows(region: Region) -> list[int]:
    below = region.heading + 1 if _has_second_rows(region) else region.first
    rows = range(region.heading, max(below, region.heading + 1))
    return [
        row
        for row in rows
        if row < len(region.view.rows) and not is_numbering(region.view.rows[row])
    ]


def _sample(region: Region) -> list[int]:
    """Rows that look like entries, from both ends of a long table."""
    view, heading = region.view, region.view.rows[region.heading : region.heading + 1]
    rows = [row for row in region.rows if row < len(view.rows) and view.rows[row]]
    if _has_second_rows(region):
        start = next(c for c, cell in enumerate(heading[0]) if cell is not None)
        rows = [row for row in rows if view.cell(row, start) is not None]
    most = max(40, _SAMPLED_CELLS // max(len(view.rows[row]) for row in rows)) if rows else 0
    if len(rows) > most:
        rows = rows[: most * 2 // 3] + rows[-most // 3 :]
    filled = {row: [cell for cell in view.rows[row] if cell is not None] for row in rows}
    entries = [
        row
        for row, cells in filled.items()
        if len(cells) > 1 and any(map(is_number, cells)) and [view.rows[row]] != heading
    ]
    unsummed = [row for row in entries if not _is_sum(filled[row])]
    return unsummed or entries or rows


def _is_sum(cells: Sequence[Cell]) -> bool:
    words = [str(cell) for cell in cells if is_words(cell)]
    return len(words) == 1 and (is_total(words[0], loosely=True) or role_of(words[0]) == Role.TAX)


def spread(region: Region, row: int) -> dict[int, str]:
    """A row's texts by column, with a merged cell's text in each of its columns."""
    cells = region.view.rows[row] if 0 <= row < len(region.view.rows) else []
    texts = {c: closed_up(as_text(cell)) for c, cell in enumerate(cells) if as_text(cell)}
    texts = {column: " ".join(text.split()) for column, text in texts.items()}
    for merge in region.view.merges:
        if merge.top <= row <= merge.bottom and merge.left in texts:
            texts |= dict.fromkeys(range(merge.left, merge.right + 1), texts[merge.left])
    return texts


def _parts(region: Region, width: int) -> list[list[str]]:
    lines = [spread(region, row) for row in _heading_rows(region)] or [{}]
    for upper, lower in pairwise(lines):
        _span(upper, lower)
    if region.heading > region.top:
        above = spread(region, region.heading - 1)
        above = {column: text for column, text in above.items() if _is_half(text, column, lines[0])}
        _span(above, {c: text for c, text in lines[0].items() if not meaning(text).role})
        lines.insert(0, above)
    return [
        list(dict.fromkeys(line[column] for line in lines if column in line))
        for column in range(width)
    ]


def _span(upper: dict[int, str], lower: dict[int, str]) -> None:
    """A CSV file keeps a merged heading only in its first column."""
    for column in sorted(lower):
        if column not in upper and column - 1 in upper and column - 1 in lower:
            upper[column] = upper[column - 1]


def _is_half(text: str, column: int, headings: dict[int, str]) -> bool:
    """Whether words above a heading belong to it, as "Unit" above "Price" does."""
    said, below = meaning(text), meaning(headings.get(column, ""))
    if not said.is_exact or said.ideas & {"vendor", "contract", "date", "section"}:
        return False
    if re.search(r"[:：]$|\d", text) or (column == 0 and below.role):
        return False
    return not below.role or len(text.split()) == 1
