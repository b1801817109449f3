"""Puts wrapped lines together. A row has one line with figures, and the lines that belong to it."""

import re
from itertools import pairwise

from solver.reading.documents.pdf.columns import Columns, counted_unit
from solver.reading.documents.pdf.lines import Line
from solver.reading.documents.pdf.printed import Printed, Row
from solver.reading.documents.pdf.prose import prose_rows, stated_total
from solver.reading.wording.figures import is_blank, is_number
from solver.reading.wording.headings import meaning

DESCRIPTION = -1
"""Where a row keeps a description that was printed under its number, until it has a column."""
_WRAPPED = 0.75
"""The widest gap between the lines of one cell, in heights of a line."""
_WIDER = 0.12
"""By how much a gap must exceed the others to be the one between two rows."""


class Body:
    """The lines below a table's headings."""

    def __init__(self, lines: list[Line], columns: Columns) -> None:
        self.lines, self.columns = lines, columns
        self.cells = {line: columns.cells(line) for line in lines}
        self.anchors = [n for n, line in enumerate(lines) if self._has_figures(line)]
        self.describes_below = self._describes_below()
        """Whether a row's figures come first, and its description under its number."""
        self._settlement = self._below_the_total()
        self._is_ruled = self._rules_part_rows()
        if self._is_ruled:
            in_one_box = {b for a, b in pairwise(self.anchors) if self._share_a_box(a, b)}
            self.anchors = [n for n in self.anchors if n not in in_one_box]
        gaps = sorted(lines[n - 1].gap_to(lines[n]) for n in self.anchors[1:])
        self._row_gap = gaps[len(gaps) * 3 // 4] if gaps else 0

    def rows(self) -> list[Row]:
        rows: list[Row] = []
        loose: list[Line] = []
        for group in self._groups():
            if len(group) == 1 and self._is_prose(group[0]):
                loose += group
                continue
            rows += [*self.prose(loose), self._row(group)]
            loose = []
        return rows + self.prose(loose)

    def prose(self, lines: list[Line]) -> list[Row]:
        money = [n for n, strip in enumerate(self.columns.strips) if strip.has_figures]
        return [stated_total(row, max(money, default=1)) for row in prose_rows(lines)]

    def _is_prose(self, line: Line) -> bool:
        if self._has_figures(line):
            return line in self._settlement
        if line.is_total and line.phrases[-1].is_money:
            return True
        is_below = not self.anchors or _is_after(line, self.lines[self.anchors[-1]])
        is_unpriced_row = len(line.phrases) > 1 and self._fits(line) and self._has_key(line)
        return (is_below and not is_unpriced_row) or len(line.phrases) == 1

    def _has_figures(self, line: Line) -> bool:
        strips, first_text = self.columns.strips, self.columns.first_text
        return any(
            column > first_text
            and strips[column].has_figures
            and (phrase.is_figure or is_blank(phrase.text) or bool(counted_unit(phrase.text)))
            for column, phrase in self.cells[line]
        )

    def _below_the_total(self) -> set[Line]:
        """Amounts under the last total, such as "Balance due", whose words Parley does not know."""
        closing: list[Line] = []
        for line in (self.lines[n] for n in reversed(self.anchors)):
            if len(line.phrases) != 2 or line.phrases[0].is_figure:
                break
            closing.insert(0, line)
        start = next((n for n, line in enumerate(closing) if line.is_total), len(closing))
        unknown = (line for line in closing[start:] if meaning(line.phrases[0].text).unknown)
        return {line for line in unknown if not line.is_total}

    def _describes_below(self) -> bool:
        def has_words(line: Line) -> bool:
            return bool(re.search(r"[^\W\d]{3}", line.phrases[0].text))

        rows = [n for n in self.anchors if not self.lines[n].is_total and n + 1 < len(self.lines)]
        below = [
            n
            for n in rows
            if not any(re.search(r"[^\W\d]{3}", p.text) for p in self.lines[n].phrases)
            and n + 1 not in self.anchors
            and has_words(self.lines[n + 1])
            and self.cells[self.lines[n + 1]][0][0] == self.cells[self.lines[n]][0][0] == 0
        ]
        return len(below) > 0.6 * len(rows)

    def _has_key(self, line: Line) -> bool:
        return self.cells[line][0][0] == 0 < self.columns.first_text

    def _fits(self, line: Line) -> bool:
        """Whether each phrase keeps to a column, as the lines of a cell do and a title does not."""
        for column, phrase in self.cells[line]:
            others = [self.columns.strips[n] for n in self.columns.under(phrase) if n != column]
            if others and (column < self.columns.first_text or len(others) > 1):
                return False
        return not line.is_total or not any(phrase.is_figure for phrase in line.phrases)

    def _is_parted(self, upper: Line, lower: Line) -> bool:
        strip = self.columns.strips[self.columns.first_text]
        return upper.page is not lower.page or upper.is_ruled_from(lower, strip.left + 2)

    def _share_a_box(self, first: int, second: int) -> bool:
        """Whether two lines between the same rules have their figures in different columns."""
        upper, lower = self.lines[first], self.lines[second]
        taken, own = ({c for c, p in self.cells[one] if p.is_figure} for one in (upper, lower))
        is_boxed = bool(lower.walls) and not self._is_parted(upper, lower)
        return is_boxed and not taken & own and not lower.is_total

    def _rules_part_rows(self) -> bool:
        apart = (pair for pair in pairwise(self.anchors) if not self._share_a_box(*pair))
        pairs = [(self.lines[a], self.lines[b]) for a, b in apart]
        ruled = [self._is_parted(a, b) for a, b in pairs if a.page is b.page and not b.is_total]
        return sum(ruled) >= 0.8 * len(ruled) > 0

    def _groups(self) -> list[list[Line]]:
        groups: list[list[Line]] = []
        lines = self.lines
        for before, after in pairwise([-1, *self.anchors, len(lines)]):
            upper = lines[before] if before >= 0 else None
            lower = lines[after] if after < len(lines) else None
            between = lines[before + 1 : after]
            leading = self._leading(upper, between, lower) if lower else 0
            rest = between[: len(between) - leading]
            trailing = self._trailing(upper, rest) if upper else 0
            if trailing:
                groups[-1] += rest[:trailing]
            groups += [[line] for line in rest[trailing:]]
            if lower and groups and upper and not between and self._completes(groups[-1], lower):
                groups[-1].append(lower)
            elif lower:
                groups.append([*between[len(rest) :], lower])
        return groups

    def _completes(self, group: list[Line], line: Line) -> bool:
        """Whether a row's figures stand on two lines, as where its cells are aligned unalike."""
        last, strips = group[-1], self.columns.strips
        taken = {c for one in group for c, _ in self.cells[one] if strips[c].has_figures}
        own = {column for column, _ in self.cells[line]}
        is_close = not self._is_parted(last, line) and last.gap_to(line) < _WRAPPED
        is_nameless = self.columns.first_text not in own or last.gap_to(line) < 0
        return is_close and is_nameless and not taken & own and not line.is_total

    def _may_wrap(self, upper: Line, lower: Line, added: Line) -> bool:
        is_boxed = self._is_ruled and added.walls
        reach = 3 if is_boxed or (self.describes_below and upper.is_entry) else _WRAPPED
        is_close = upper.gap_to(lower) < reach and not self._is_parted(upper, lower)
        return is_close and (self.describes_below or self._fits(added))

    def _leading(self, upper: Line | None, between: list[Line], anchor: Line) -> int:
        """How many of the lines above a line with figures begin its row."""
        if self.describes_below:
            return 0
        chain = [anchor]
        for line in reversed(between):
            has_key = any(map(self._has_key, chain))
            if not self._may_wrap(line, chain[0], line) or (has_key and self._has_key(line)):
                break
            if anchor.is_total or (line.is_bold and not anchor.is_bold and self._is_named(chain)):
                break
            chain.insert(0, line)
        run = [upper, *between] if upper else between
        previous = run[-len(chain)] if len(run) >= len(chain) else None
        keyed = next((n for n, line in enumerate(chain) if self._has_key(line)), None)
        if previous is None or self._is_parted(previous, chain[0]):
            is_one_cell = self._is_ruled or keyed == 0 or not self._is_named([anchor])
            is_tight = all(a.gap_to(b) < self._row_gap - _WIDER for a, b in pairwise(chain))
            if is_one_cell or is_tight:
                return len(chain) - 1
        is_nameless = upper and not self._is_named([upper]) and upper.gap_to(chain[0]) >= 0
        if is_nameless and previous is upper:
            return len(chain) - 1  # A row without a description has none to go on with.
        gaps = [a.gap_to(b) for a, b in pairwise([previous, *chain] if previous else chain)]
        if previous is None or previous.page is not chain[0].page:
            return len(chain) - 1 - keyed if keyed is not None else 0
        allowed = gaps if keyed is None else gaps[: keyed + 1]
        widest = max(range(len(allowed)), key=lambda n: (round(allowed[n], 1), n))
        if allowed[widest] > min(gaps) + _WIDER and (widest or allowed[0] > allowed[-1] + _WIDER):
            return len(chain) - 1 - widest
        if keyed is not None:
            return len(chain) - 1 - keyed
        return 0 if self._is_named([anchor]) else min(len(chain) - 1, 1)

    def _is_named(self, lines: list[Line]) -> bool:
        return any(c == self.columns.first_text for line in lines for c, _ in self.cells[line])

    def _trailing(self, anchor: Line, below: list[Line]) -> int:
        """How many of the lines below a line with figures end its row."""
        if anchor.is_total:
            return 0
        for count, (upper, line) in enumerate(pairwise([anchor, *below])):
            is_one_cell = self._is_ruled and bool(line.walls)
            is_title = line.is_bold and not upper.is_bold
            is_new = (self._has_key(line) and not self.describes_below) or is_title or line.is_total
            if not self._may_wrap(upper, line, line) or (is_new and not is_one_cell):
                return count
        return len(below)

    def _row(self, group: list[Line]) -> Row:
        row: Row = {}
        for line in group:
            for column, phrase in self.cells[line]:
                if self.describes_below and not self._has_figures(line):
                    is_unit = column and phrase is line.phrases[-1] and len(phrase.words) == 1
                    column = column if is_unit else DESCRIPTION
                # Two figures are never run together: the second would read as more digits.
                if (
                    phrase.is_figure
                    and column in row
                    and column > self.columns.first_text
                    and self.columns.strips[column].has_figures
                ):
                    if is_number(row[column].text):
                        row[column].text += " |"
                    elif line.is_total and column - 1 not in row and column:
                        row[column - 1] = row.pop(column)
                row.setdefault(column, Printed()).add(phrase.text, phrase.box)
        return row


def _is_after(line: Line, other: Line) -> bool:
    return (line.page.number, line.top) > (other.page.number, other.top)
