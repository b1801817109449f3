"""Finding the tables on a sheet: rows of words, with rows of figures below them."""

from dataclasses import dataclass, replace
from itertools import pairwise

from solver.reading.cells.sheet import Broken, Cell, Date, Sheet, as_text
from solver.reading.wording.figures import is_blank, is_number, rough
from solver.reading.wording.headings import is_company, is_total, meaning, role_of, terms_of
from solver.reading.wording.roles import Role
from solver.text.names import folded

_MOST_HEADING_ROWS = 12
_MOST_TABLES = 300
_ROWS_AHEAD = 8


@dataclass(frozen=True)
class Region:
    """A table's rows. Titles and the vendors' names may stand from `top` down to `first`."""

    view: Sheet
    top: int
    heading: int
    first: int
    last: int

    @property
    def rows(self) -> list[int]:
        return [row for row in range(self.first, self.last + 1) if row != self.heading]

    @property
    def signature(self) -> list[str]:
        cells = self.view.rows[self.heading] if self.heading < len(self.view.rows) else []
        return [folded(as_text(cell))[:100] for cell in cells]

    @property
    def titles(self) -> list[str]:
        """The words above the headings, the nearest first."""
        rows = self.view.rows[self.top : self.heading]
        return [cell for cells in reversed(rows) for cell in cells if is_words(cell)]  # type: ignore[misc]


def is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and not is_blank(cell)


def is_numbering(cells: list[Cell]) -> bool:
    """A row that only numbers the columns, from the first."""
    numbers = [abs(rough(cell) or 0) for cell in cells]
    return len(cells) > 3 and numbers == list(range(1, len(cells) + 1))


def known_headings(cells: list[Cell]) -> int:
    """How many different things a row's cells say, as headings."""
    said = (meaning(cell) for cell in cells if isinstance(cell, str) and len(cell) < 80)
    return len({one.role for one in said if one.role and len(one.unknown) <= 1})


def find_regions(view: Sheet) -> list[Region]:
    figures = [_figures(cells) for cells in view.rows]
    regions: list[Region] = []
    row = 0
    while row < len(view.rows) and len(regions) < _MOST_TABLES:
        current = regions[-1] if regions else None
        if found := _table_at(view, figures, row, current):
            row = found.first
            if current and _continues(current, found):
                continue
            if current:
                end = _last_row(current, figures, found)
                if end < current.first or _is_title(current, end, found):
                    regions.pop()
                    found = replace(found, top=current.top)
                else:
                    regions[-1], found = replace(current, last=end), replace(found, top=end + 1)
            regions.append(found)
        else:
            row += 1
    return regions or _without_figures(view)


def region_within(view: Sheet, top: int, bottom: int) -> Region:
    """The table in rows that the buyer has pointed at."""
    part = replace(view, rows=[[] for _ in range(top)] + view.rows[top : bottom + 1])
    found = find_regions(part)
    heading, first = (found[0].heading, found[0].first) if found else (top, top + 1)
    return Region(view, top, heading, first, bottom)


def _figures(cells: list[Cell]) -> list[int]:
    """The columns with a number. A 0 is often only a formula that points at nothing."""
    return [c for c, cell in enumerate(cells) if rough(cell) or isinstance(cell, Broken)]


def _table_at(
    view: Sheet, figures: list[list[int]], row: int, current: Region | None
) -> Region | None:
    """The table whose headings begin in this row, if any do."""
    cells = view.rows[row]
    if not _may_head(cells, figures[row]):
        return None
    ahead = range(row + 1, min(row + 1 + _MOST_HEADING_ROWS, len(view.rows)))
    start = next((r for r in ahead if _is_entry(view.rows[r], figures[r])), None)
    if start is None:
        return None
    candidates = [r for r in range(row, start) if _may_head(view.rows[r], figures[r])]
    heading = max(candidates, key=lambda r: _heading_rank(view, r, start))
    numeric = {column for line in figures[start : start + _ROWS_AHEAD] for column in line}
    if current and not _breaks_in(current, heading, row, numeric):
        return None
    first = heading + 1
    while first < start and _is_subheading(view, heading, first, start, numeric):
        first += 1
    return Region(view, 0, heading, first, len(view.rows) - 1)


def _may_head(cells: list[Cell], figures: list[int]) -> bool:
    if len(figures) > 2 and _heads_tiers(cells, figures):
        return True
    if len(cells) < 2 or not _are_labels([cells[column] for column in figures]):
        return False
    filled = [cell for cell in cells if cell is not None]
    if len(filled) == 2 and as_text(filled[0]).endswith((":", "：")):
        return False
    if not figures:
        words, dates = sum(map(is_words, cells)), sum(isinstance(cell, Date) for cell in cells)
        return words >= 2 or dates >= 2 or (cells[0] is None and is_words(cells[-1]))
    if is_number(cells[0]):
        return False
    return known_headings(cells) >= 2 and all(meaning(str(c)).role for c in cells if is_words(c))


def _heads_tiers(cells: list[Cell], figures: list[int]) -> bool:
    """Round quantities, each far more than the last, after a heading like Item."""
    if role_of(as_text(cells[0])) not in (Role.ITEM, Role.CODE):
        return False
    values = [rough(cells[column]) or 0 for column in figures]
    rise = all(1.3 * before <= after and not after % 5 for before, after in pairwise(values))
    return rise and all(
        meaning(str(cell)).ideas or terms_of(str(cell)) for cell in cells if is_words(cell)
    )


def _are_labels(numbers: list[Cell]) -> bool:
    """Vendors may go by 1, 2, 3 or by their numbers, and columns by their years."""
    if numbers and 1 < (rough(numbers[0]) or 0) < 1990:
        return False
    values = [rough(cell) or 0.5 for cell in numbers]
    counting = len(values) > 1 and values == list(range(1, len(values) + 1))
    return counting or all(value >= 1990 and not value % 1 for value in values)


def _is_entry(cells: list[Cell], figures: list[int]) -> bool:
    filled = sum(cell is not None for cell in cells)
    if not figures or filled < 2 or _may_head(cells, figures):
        return False
    return not (filled == len(figures) and _are_labels([cells[c] for c in figures]))


def _heading_rank(view: Sheet, row: int, start: int) -> tuple[int, int, int]:
    cells = view.rows[row]
    known, filled = known_headings(cells), sum(cell is not None for cell in cells)
    labelled = sum(isinstance(cell, str) and cell.endswith((":", "：")) for cell in cells)
    wide = 2 * filled >= sum(cell is not None for cell in view.rows[start])
    return (known - labelled if known > 1 and wide else 0), filled, -row


def _breaks_in(current: Region, heading: int, row: int, numeric: set[int]) -> bool:
    """Whether these words begin another table, and are not a line of this one without prices."""
    view = current.view
    cells = view.rows[heading]
    if replace(current, heading=heading).signature == current.signature:
        return True
    over = sum(is_words(view.cell(heading, column)) for column in numeric)
    known = known_headings(cells)
    if not over or len({cell for cell in cells if is_words(cell)}) < min(2, len(numeric)):
        return False
    if known >= 3 and 2 * known >= len(set(cells) - {None}):
        return True
    apart = any(sum(cell is not None for cell in view.rows[r]) < 2 for r in (row - 1, heading - 1))
    poor = known_headings(view.rows[current.heading]) < 2 and heading - current.first < 8
    distinct = len({view.cell(heading, column) for column in numeric} - {None})
    return (apart or poor) and 2 * over >= len(numeric) and distinct >= min(2, len(numeric))


def _is_subheading(view: Sheet, heading: int, row: int, start: int, numeric: set[int]) -> bool:
    """A row of words over the figures, and not a first line that nobody priced."""
    cells = view.rows[row]
    over = [c for c in numeric if view.cell(row, c) is not None and not is_blank(view.cell(row, c))]
    naming = [c for c, cell in enumerate(view.rows[start]) if is_words(cell) and c not in numeric]
    if not over or over[0] == max(over) < min(naming, default=1):
        return False
    new = [c for c in naming if is_words(view.cell(row, c)) and cells[c] != view.cell(heading, c)]
    if any(not meaning(str(cells[c])).role for c in new):
        return len(new) < len(naming) and len(over) > 1 and new[0] != naming[0]
    return not all(rough(cells[column]) == 0 for column in over)


def _continues(current: Region, found: Region) -> bool:
    """Headings repeated at the top of a printed page, with the same words above them."""
    rows = current.view.rows
    if found.signature != current.signature:
        return False
    above = zip(
        reversed(rows[current.top : current.heading]), reversed(rows[: found.heading]), strict=False
    )
    alike = all(old == new for old, new in above if any(map(is_words, old)))
    below = rows[current.heading + 1 : current.first] == rows[found.heading + 1 : found.first]
    before = rows[found.heading - 1]
    unnamed = not any(is_words(c) and is_company(str(c)) for c in before) or any(
        map(is_number, before)
    )
    if below and _is_cut_short(current, before):
        return True
    return alike and below and (unnamed or before == rows[max(current.heading - 1, 0)])


def _is_cut_short(current: Region, last: list[Cell]) -> bool:
    """Whether a page ends in a line or a sum, with no room for another vendor's name."""
    rows = current.view.rows
    columns = {c for cells in rows[current.first :][:_ROWS_AHEAD] for c in _figures(cells)}
    labels = [str(cell) for cell in last if is_words(cell)]
    is_label = any(text.endswith((":", "：")) or is_company(text) for text in labels)
    is_end = any(is_total(text, loosely=True) for text in labels)
    has_titles_alike = current.heading > 0 and _figures(rows[current.heading - 1])
    is_plain = not (is_label or is_end or has_titles_alike)
    return is_plain and max(columns, default=-1) in _figures(last)


def _last_row(current: Region, figures: list[list[int]], found: Region) -> int:
    """The last row with figures that is no "label: value" line of the next table."""
    rows = current.view.rows
    for row in range(found.heading - 1, current.first - 1, -1):
        labels = [str(cell) for cell in rows[row] if is_words(cell)]
        closing = any(is_total(label, loosely=True) for label in labels)
        labelled = not closing and any(label.endswith((":", "：")) for label in labels)
        if _is_entry(rows[row], figures[row]) and not labelled:
            return row
    return current.first - 1


def _is_title(current: Region, end: int, found: Region) -> bool:
    """Names, addresses and telephone numbers right above a table look like a small one."""
    rows = current.view.rows
    known, own = known_headings(rows[found.heading]), known_headings(rows[current.heading])
    adjoining = all(rows[end : found.heading])
    words = [str(cell) for cell in rows[current.heading] if is_words(cell)]
    is_letterhead = current.heading < 3 and [w for w in words if is_company(w)] == words[:1]
    is_small = end - current.first < 6
    return is_small and own < 2 and known >= 2 and (adjoining or is_letterhead)


def _without_figures(view: Sheet) -> list[Region]:
    """Headings are worth finding even so, to say what is missing below them."""
    rows = range(min(len(view.rows) - 1, 40))
    heading = max(rows, key=lambda row: known_headings(view.rows[row]), default=None)
    if heading is None or known_headings(view.rows[heading]) < 2:
        return []
    return [Region(view, 0, heading, heading + 1, len(view.rows) - 1)]
