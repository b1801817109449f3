"""The cases of tests/cases/accidents.txt and its like.

"== 1060 | name" begins a case with its least spend, "-- a.csv" a file of it, and "-- a.xlsx/Prices"
a sheet of a workbook, in which numbers and dates are typed.
"""

import re
from datetime import date
from typing import NamedTuple

from tests.solver.files.saving import as_csv, as_xlsx
from tests.support import CASES


class Accident(NamedTuple):
    least_spend: float
    files: list[tuple[bytes, str]]


def _typed(cell):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return date.fromisoformat(cell)
    return float(cell) if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", cell) else cell or None


def _files(text):
    first, *more = re.split(r"^-- (.*)\n", text, flags=re.MULTILINE)
    files, books = [], {}
    for name, lines in [("bids.csv", first), *zip(more[::2], more[1::2], strict=True)]:
        rows = [line.split("|") for line in lines.splitlines()]
        book, _, sheet = name.partition("/")
        if sheet:
            books.setdefault(book, {})[sheet] = [list(map(_typed, row)) for row in rows]
        elif rows:
            files.append((as_csv(rows), name))
    return files + [(as_xlsx(**sheets), name) for name, sheets in books.items()]


def cases_in(filename):
    """By their names, each as its least spend and the text of its files."""
    cases = {}
    for case in (CASES / filename).read_text(encoding="utf-8").split("\n== ")[1:]:
        heading, text = case.split("\n", 1)
        spend, name = heading.split(" | ")
        cases[name] = float(spend), text
    return cases


def accident(case):
    spend, text = case
    return Accident(spend, _files(text))
