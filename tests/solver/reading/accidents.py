"""The cases of tests/cases/accidents.txt."""

import re
from typing import NamedTuple

from tests.solver.files.saving import as_csv
from tests.support import CASES


class Accident(NamedTuple):
    least_spend: float
    files: list[tuple[bytes, str]]


def _files(text):
    first, *more = re.split(r"^-- (.*)\n", text, flags=re.MULTILINE)
    named = [("bids.csv", first), *zip(more[::2], more[1::2], strict=True)]
    return [
        (as_csv([line.split("|") for line in text.splitlines()]), name)
        for name, text in named
        if text
    ]


def _read():
    for case in (CASES / "accidents.txt").read_text(encoding="utf-8").split("\n== ")[1:]:
        heading, text = case.split("\n", 1)
        spend, name = heading.split(" | ")
        yield name, Accident(float(spend), _files(text))


ACCIDENTS = dict(_read())
