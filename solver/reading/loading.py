"""From files to a problem, through every stage of reading."""

import re
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from solver.errors import Fault, InputError
from solver.files.json_file import read_json
from solver.files.mps import read_mps
from solver.files.tables import Tables, blank_tables, flatten
from solver.files.text import decode
from solver.problem import Problem, Tender
from solver.problem.parsing import parse_problem
from solver.reading.account.brevity import few_notes
from solver.reading.applying import apply
from solver.reading.cells import is_binary_sheet
from solver.reading.detection.proposal import detect
from solver.reading.documents.opening import is_document, open_file
from solver.reading.outcome import Question, Verdict
from solver.reading.plan import Plan

LARGEST_FILE = 40 * 2**20
_FLAGS_SHOWN = 5


class Doubt(InputError):
    """The questions that must be answered before the sheets can be read."""

    def __init__(self, question: Question, *more: Question) -> None:
        self.question, self.questions = question, (question, *more)
        super().__init__(Fault("", one.text) for one in self.questions)


@dataclass(frozen=True)
class Loaded:
    problem: Problem
    notes: list[str]
    """What was assumed or left out in reading."""
    assumed: list[Question] = field(default_factory=list)
    """The questions that were answered with Parley's own proposal."""
    verdict: Verdict | None = None


def read_problem(path: str | Path) -> Problem:
    """Read any file that is a problem, or raise InputError with all that is wrong with it."""
    return load_problem(read_bytes(Path(path)), Path(path).name).problem


def read_bytes(path: Path, limit: int = LARGEST_FILE) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be read: {error.strerror}") from None
    if len(content) > limit:
        raise InputError.at(path.name, f"is larger than the limit of {limit >> 20} MB")
    return content


def file_kind(content: bytes, filename: str) -> str:
    """One of json, mps and sheets."""
    suffix = PurePath(filename).suffix.lower()
    if is_binary_sheet(content) or is_document(content, filename):
        return "sheets"
    if suffix in (".mop", ".mps"):
        return "mps"
    braced = content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"{")
    return "json" if suffix == ".json" or (braced and suffix not in (".csv", ".tsv")) else "sheets"


def load_problem(
    content: bytes, filename: str, encoding: str | None = None, decimal_mark: str | None = None
) -> Loaded:
    kind, name = file_kind(content, filename), PurePath(filename).stem
    if kind == "sheets":
        plan = Plan.model_validate({"encoding": encoding, "decimal_mark": decimal_mark})
        return load_files([(content, filename)], plan)
    text, notes = decode(content, filename, encoding)
    if kind == "json":
        return Loaded(parse_problem(read_json(text, filename)), notes)
    data, more = read_mps(text, filename, name)
    return Loaded(parse_problem(data), notes + more)


def load_files(
    files: list[tuple[bytes, str]], choices: Plan | None = None, yes: bool = False
) -> Loaded:
    """One problem from the content and the name of each file. Only spreadsheets can be several.

    `choices` has the buyer's corrections, currency and rates. A question raises `Doubt`, unless
    `yes` is set and Parley has a proposal for it.
    """
    choices, sheets, notes = choices or Plan(), [], []
    for content, filename in files:
        if file_kind(content, filename) != "sheets":
            if len(files) > 1:
                raise InputError.at(filename, "is a whole problem, so give it by itself")
            return load_problem(content, filename, choices.encoding)
        found, more = open_file(content, filename, choices.encoding)
        sheets += found
        notes += more
    base = blank_tables(_shared_name([PurePath(filename).stem for _, filename in files]))
    outcome = apply(sheets, detect(sheets, base, choices), base)
    open_questions = [one for one in outcome.questions if not (yes and one.proposal)]
    # A cell that cannot be read needs mending, whatever is answered about other cells.
    pressing = [one for one in open_questions if one.kind not in ("choice", "matches")]
    if pressing or (open_questions and not outcome.faults):
        raise Doubt(*open_questions)
    if outcome.proposed is None:
        asked = [Fault("", one.text) for one in open_questions]
        raise InputError(outcome.faults + asked + outcome.to_mend)
    remarks = [check.text for check in outcome.proof] + _few([flag.text for flag in outcome.flags])
    notes = few_notes(notes) + outcome.notes + remarks
    return Loaded(outcome.proposed, notes, outcome.questions, outcome.verdict)


def load_needs(content: bytes, filename: str) -> tuple[Tables, list[str]]:
    """What a file says is needed, and notes. Unlike a problem, it may have no bids yet."""
    if file_kind(content, filename) != "sheets":
        loaded = load_problem(content, filename)
        if not isinstance(loaded.problem, Tender):
            raise InputError.at(filename, "is a general program, which has no items")
        return flatten(loaded.problem), loaded.notes
    sheets, notes = open_file(content, filename)
    base = blank_tables(PurePath(filename).stem)
    outcome = apply(sheets, detect(sheets, base), base)
    if outcome.faults:
        raise InputError(outcome.faults)
    if outcome.questions:
        raise Doubt(*outcome.questions)
    return outcome.tables, notes + outcome.notes


def _shared_name(names: list[str]) -> str:
    """What the files' names begin with: "quote" of "quote-acme" and "quote-brit"."""
    ends = [word.end() for word in re.finditer(r"[^\W_]+", names[0])]
    starts = [names[0], *(names[0][:end] for end in reversed(ends))]
    return next((s for s in starts if all(name.startswith(s) for name in names)), names[0])


def _few(flags: list[str]) -> list[str]:
    more = len(flags) - _FLAGS_SHOWN
    return flags if more < 2 else [*flags[:_FLAGS_SHOWN], f"…and {more:,} more such prices."]
