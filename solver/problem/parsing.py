"""From JSON data to a problem, or to a list of faults in the user's own terms."""

from collections.abc import Mapping
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from solver.errors import Fault, InputError, did_you_mean
from solver.problem import DEEPEST_CRITERIA, FORMAT, Problem, Program, Tender
from solver.problem.caching import collector_paused
from solver.problem.causes import Cause
from solver.problem.consistency import inconsistencies, title
from solver.problem.periods import BY_PERIOD, PlannedTender

_MOST_FINDINGS = 200_000
_BIDS_TRIED = 500
_CAUSES = {
    "missing": Cause.MISSING,
    "greater_than": Cause.NOT_ABOVE,
    "greater_than_equal": Cause.TOO_SMALL,
    "less_than": Cause.NOT_BELOW,
    "less_than_equal": Cause.TOO_LARGE,
    "too_short": Cause.EMPTY,
    "too_long": Cause.TOO_MANY_ENTRIES,
    "literal_error": Cause.NOT_A_CHOICE,
    "float_type": Cause.NOT_A_NUMBER,
    "finite_number": Cause.NOT_FINITE,
    "int_type": Cause.NOT_WHOLE,
    "int_from_float": Cause.NOT_WHOLE,
    "string_type": Cause.NOT_TEXT,
    "string_unicode": Cause.NOT_UNICODE,
    "bool_type": Cause.NOT_A_FLAG,
    "bool_parsing": Cause.NOT_A_FLAG,
    "list_type": Cause.NOT_A_LIST,
    "dict_type": Cause.NOT_NAMED_NUMBERS,
    "model_type": Cause.NOT_AN_OBJECT,
    "value_error": Cause.UNREADABLE,
}
"""By the type of pydantic's finding."""


@collector_paused()
def parse_problem(data: Any) -> Problem:
    """Check the contents of a problem file, and raise InputError with all that is wrong."""
    if not isinstance(data, dict):
        raise InputError.at("", Cause.NOT_ONE_OBJECT())
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError.at("format", Cause.NEWER_FORMAT(found=version, known=FORMAT))
    kind: type[Tender] | type[Program] = Program if "variables" in data else Tender
    if kind is Tender and data.get("periods") is not None:
        kind = PlannedTender
    data = _without_nulls(data, 2 * DEEPEST_CRITERIA + 3)
    _try_first_bids(data, kind)
    try:
        problem = kind.model_validate(data, by_name=False)
    except ValidationError as error:
        raise InputError(explain(error, kind, data)) from None
    if faults := list(inconsistencies(problem)):
        raise InputError(faults)
    return problem


def _try_first_bids(data: dict[str, Any], kind: type[BaseModel]) -> None:
    """Finding the same faults in each of 100,000 bids would take over a gigabyte."""
    bids = data.get("bids")
    if isinstance(bids, list) and len(bids) > 10 * _BIDS_TRIED:
        try:
            kind.model_validate(data | {"bids": bids[:_BIDS_TRIED]}, by_name=False)
        except ValidationError as error:
            if error.error_count() * len(bids) > _MOST_FINDINGS * _BIDS_TRIED:
                raise InputError(explain(error, kind, data)) from None


def explain(error: ValidationError, kind: type[BaseModel], data: Any) -> list[Fault]:
    """Pydantic's findings about `data`, with entries called by name instead of by index."""
    if error.error_count() > _MOST_FINDINGS:
        return [Fault("", Cause.TOO_MANY_FAULTS(count=error.error_count()))]
    faults = []
    for found in error.errors(include_url=False):
        path = tuple(
            key.removesuffix(BY_PERIOD) if isinstance(key, str) else key for key in found["loc"]
        )
        faults.append(Fault(_place(path, data), _cause(found, kind), path))
    return faults


def _without_nulls(data: Any, room: int) -> Any:
    """Null means "not given", except as a variable's lower bound, whose default is 0."""
    if not isinstance(data, dict | list):
        return data
    if room <= 0:
        raise InputError.at("", Cause.TOO_DEEP(most=DEEPEST_CRITERIA))
    if isinstance(data, list):
        return [_without_nulls(entry, room - 1) for entry in data]
    return {
        key: _without_nulls(value, room - 1) if isinstance(value, (dict, list)) else value
        for key, value in data.items()
        if value is not None or key == "lower"
    }


def _place(path: tuple[int | str, ...], data: Any) -> str:
    words: list[str] = []
    for key in path:
        try:
            data = data[key]
        except (LookupError, TypeError):
            data = None
        if isinstance(key, int) and words:
            words.append(title(words.pop(), key, data if isinstance(data, dict) else {}))
        elif key != "[key]":
            words.append(str(key))
    return ", ".join(words).encode(errors="replace").decode()


def _cause(found: Mapping[str, Any], kind: type[BaseModel]) -> str:
    if found["type"] == "extra_forbidden":
        *path, key = found["loc"]
        if kind is Tender and key in _keys(PlannedTender, path):
            return Cause.NEEDS_PERIODS()
        known = _keys(kind, path)
        return Cause.UNKNOWN_KEY(hint=did_you_mean(key, known) or f"; use {', '.join(known)}")
    if found["loc"] and str(found["loc"][-1]).endswith(BY_PERIOD) and found["type"] == "list_type":
        return Cause.NEEDS_LIST_OF_PERIODS()
    if kind is Tender and found["type"] == "float_type" and isinstance(found["input"], list):
        return Cause.LIST_WITHOUT_PERIODS()
    if found["type"] not in _CAUSES:
        return Cause.UNREADABLE(error=found["msg"])
    return _CAUSES[found["type"]](**found.get("ctx", {}))


def _keys(kind: Any, path: list[int | str]) -> list[str]:
    def fields(model: Any) -> dict[str, Any]:
        return {info.alias or name: info.annotation for name, info in model.model_fields.items()}

    for key in [*path, None]:
        while get_args(kind):
            kind = next(arg for arg in get_args(kind) if get_args(arg) or _is_model(arg))
        if isinstance(key, str) and key in fields(kind):
            kind = fields(kind)[key]
    return [key for key in fields(kind) if not key.endswith(BY_PERIOD)]


def _is_model(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, BaseModel)
