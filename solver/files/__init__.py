"""Reading problems from files."""

from pathlib import Path

from solver.errors import InputError
from solver.files.json_file import read_json
from solver.problem import Problem
from solver.validation import parse_problem

LARGEST_FILE = 50 * 2**20


def read_problem(path: str | Path) -> Problem:
    """Read any file that is a problem, or raise InputError with all that is wrong with it."""
    return load_problem(read_bytes(Path(path)), Path(path).name)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be read: {error.strerror}") from None


def load_problem(content: bytes, filename: str) -> Problem:
    if len(content) > LARGEST_FILE:
        raise InputError.at(filename, f"is larger than the limit of {LARGEST_FILE >> 20} MB")
    return parse_problem(read_json(content))
