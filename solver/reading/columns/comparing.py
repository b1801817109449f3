"""How two or more columns compare, row by row."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from statistics import median

from solver.reading.cells.sheet import Percent
from solver.reading.columns.draft import Columns
from solver.reading.tables.profiles import ColumnProfile

SAMPLED_ROWS = 60
_MOST_GROUPS = 12
_FEW_ROWS = 10
_MOST_GAPPED = 24
_HALF_A_CENT = 0.0051


def row_keys(columns: Columns, rows: list[int]) -> dict[int, tuple[str, ...]]:
    """Each row's texts in these columns. A blank cell repeats the one above it."""
    keys, last = {}, [""] * len(columns)
    for row in rows:
        last = [c.texts.get(row, before) for c, before in zip(columns, last, strict=True)]
        keys[row] = tuple(last)
    return keys


def count_repeats(columns: Columns, rows: list[int]) -> int:
    """How many of the rows say in these columns what an earlier one has said."""
    return sum(count - 1 for count in Counter(row_keys(columns, rows).values()).values())


def follows(column: ColumnProfile, key: ColumnProfile) -> bool:
    """Whether each value of the key goes with one value of the column."""
    pairs = {(key.texts[row], text) for row, text in column.texts.items() if row in key.texts}
    return len(pairs) == len({first for first, _ in pairs})


def differs_within(column: ColumnProfile, keys: Columns, rows: list[int]) -> bool:
    """Whether two rows that agree in the keys have different values in the column."""
    values = defaultdict(set)
    for row, key in row_keys(keys, rows).items():
        values[key].add(column.texts.get(row))
    return any(len(found - {None}) > 1 for found in values.values())


def alike(one: ColumnProfile, other: ColumnProfile, within: float = 3) -> bool:
    """Whether, in a typical row, the larger figure is at most `within` times the smaller."""
    rows = _shared_rows(one, other)[:SAMPLED_ROWS]
    ratios = [one.numbers[row] / other.numbers[row] for row in rows]
    return bool(ratios) and median(max(ratio, 1 / ratio) for ratio in ratios) <= within


def _shared_rows(one: ColumnProfile, other: ColumnProfile) -> list[int]:
    return [row for row, value in one.numbers.items() if value > 0 < other.numbers.get(row, 0)]


def rivals(columns: Columns) -> Columns:
    """The largest group of columns that are about the same size, row by row, as prices are."""
    if len(columns) < 2:
        return columns
    groups = [[c for c in columns if c is one or alike(one, c)] for one in columns[:_MOST_GROUPS]]
    best = max(reversed(groups), key=len)
    chosen, sample = set(best), best[:9]
    return [
        column
        for column in columns
        if column in chosen
        or any(alike(column, one) for one in sample)
        or not any(_shared_rows(column, one) for one in sample)
    ]


def is_summary_of(column: ColumnProfile, others: Columns) -> bool:
    """Whether a column is the lowest, the highest, the mean or the sum of the others."""
    rows = [
        (value, [c.numbers[row] for c in others if c.numbers.get(row)])
        for row, value in list(column.numbers.items())[:SAMPLED_ROWS]
    ]
    rows = [(value, rest) for value, rest in rows if len(set(rest)) > 1]
    return len(rows) > 1 and any(
        all(abs(value - summary(rest)) < _HALF_A_CENT for value, rest in rows)
        for summary in (min, max, sum, lambda rest: sum(rest) / len(rest))
    )


def is_sum_of(column: ColumnProfile, parts: Columns) -> bool:
    """Whether each figure is the sum of two or more parts, each of which may have been rounded."""
    rows = list(column.numbers.items())[:SAMPLED_ROWS]
    slack = len(parts) * (_HALF_A_CENT if any(value % 1 for _, value in rows) else 0.5)
    fits = (abs(n - sum(part.numbers.get(row, 0) for part in parts)) <= slack for row, n in rows)
    return len(parts) > 1 and bool(rows) and all(fits)


def is_gap_between(column: ColumnProfile, others: Columns) -> bool:
    """Whether each figure is the difference of two like figures in its row, or that in per cent."""
    rows = [row for row, value in column.numbers.items() if value][:_FEW_ROWS]

    def gaps(row: int) -> Iterator[float]:
        figures = sorted(c.numbers[row] for c in others[:_MOST_GAPPED] if c.numbers.get(row, 0) > 0)
        for low, high in combinations(figures, 2):
            if high < 2 * low:
                yield from (high - low, 100 * (high - low) / low, 100 * (high - low) / high)

    def is_gap(row: int) -> bool:
        scale = 100 if isinstance(column.cells[row], Percent) else 1
        slack = 0.051 if column.is_percentages else _HALF_A_CENT
        return any(abs(abs(column.numbers[row]) * scale - gap) < slack for gap in gaps(row))

    return len(rows) > 1 and all(map(is_gap, rows))


def summaries(prices: Columns) -> Columns:
    """Those of the last few columns that are worked out from the ones before, and copy none."""
    found: Columns = []
    for place in range(max(2, len(prices) - 4), len(prices)):
        column, before = prices[place], [c for c in prices[:place] if c not in found]
        copies = any(column.numbers == other.numbers for other in before)
        if len(column.numbers) > 3 and not copies and is_summary_of(column, before):
            found.append(column)
    return found
