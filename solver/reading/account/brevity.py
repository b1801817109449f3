"""Saying a thing a few times, however often it is so."""

import re
from collections import Counter

from solver.errors import Fault

_FAULTS_OF_A_KIND = 3
_NOTES_OF_A_KIND = 3


def few_faults(faults: list[Fault]) -> list[Fault]:
    """A few of each kind, and how many more there are."""
    kinds_of = [re.sub(r"“.*?”|[\d.,]*\d|\bin .*", "", fault.cause) for fault in faults]
    counts, seen, shown = Counter(kinds_of), Counter[str](), []
    for fault, kind in zip(faults, kinds_of, strict=True):
        seen[kind] += 1
        if seen[kind] <= _FAULTS_OF_A_KIND or counts[kind] == _FAULTS_OF_A_KIND + 1:
            shown.append(fault)
        elif seen[kind] == _FAULTS_OF_A_KIND + 1:
            shown.append(Fault("", f"…and {counts[kind] - _FAULTS_OF_A_KIND:,} more like that"))
    return shown


def few_notes(notes: list[str]) -> list[str]:
    """Two hundred forms would give the same note two hundred times."""
    notes = list(dict.fromkeys(notes))
    kinds_of = [re.sub(r"(row|column) .*", "", note.partition(": ")[2] or note) for note in notes]
    counts, seen, shown = Counter(kinds_of), Counter[str](), []
    for note, kind in zip(notes, kinds_of, strict=True):
        seen[kind] += 1
        more = counts[kind] - _NOTES_OF_A_KIND
        if seen[kind] <= _NOTES_OF_A_KIND or more == 1:
            last = seen[kind] == _NOTES_OF_A_KIND and more > 1
            shown.append(note + f" Likewise in {more:,} more tables." * last)
    return shown
