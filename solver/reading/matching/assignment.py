"""The one-to-one pairing with the greatest total gain, where few pairs are possible."""

import heapq
from collections.abc import Mapping, Sequence


def best_pairing(gains: Sequence[Mapping[int, float]]) -> dict[int, int]:
    """Maximise Σ gains[row][column], using each row and each column at most once.

    This is the Hungarian method by shortest augmenting paths. Each row also has a column of its
    own, -1 - row, which gains nothing and stands for staying unpaired.
    """
    options = [{**row_gains, -1 - row: 0.0} for row, row_gains in enumerate(gains)]
    prices: dict[int, float] = {}
    row_of: dict[int, int] = {}
    column_of: dict[int, int] = {}
    for new_row in range(len(options)):
        settled: dict[int, float] = {}
        reached_from: dict[int, int] = {}
        queue: list[tuple[float, int, int]] = []
        row, start = new_row, 0.0
        while True:
            for column, gain in options[row].items():
                if column not in settled:
                    heapq.heappush(queue, (start + prices.get(column, 0) - gain, column, row))
            distance, column, source = heapq.heappop(queue)
            while column in settled:
                distance, column, source = heapq.heappop(queue)
            settled[column], reached_from[column] = distance, source
            if column not in row_of:
                break
            row = row_of[column]
            start = distance + options[row][column] - prices.get(column, 0)
        for passed, its_distance in settled.items():
            prices[passed] = prices.get(passed, 0) + distance - its_distance
        # Each row on the path moves to the column that it reached, and frees its own.
        row = -1
        while row != new_row:
            row = reached_from[column]
            row_of[column] = row
            column_of[row], column = column, column_of.get(row, column)
    return {row: column for row, column in column_of.items() if column >= 0}
