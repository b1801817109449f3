"""One cell of the flat tables: what it means in the problem file, and how it reads in a box."""

from typing import Any

from solver.files.tables import (
    IN_PERCENT,
    NO_ENTRY,
    STEP_KEYS,
    Row,
    TenderColumn,
    column_of,
    in_percent,
    is_blank,
    split_labels,
)
from solver.problem.periods import LISTED_KEYS
from solver.text.numbers import editable, plain, read_number

SERIES_KEYS = {key for keys in LISTED_KEYS.values() for key in keys}
_YES, _NO = ("yes", "y", "true", "x", "1", "on"), ("no", "n", "false", "0")


def read_cell(cell: Any, column: TenderColumn) -> Any:
    """A cell's value in the problem file. Raises ValueError with the cause."""
    if column.kind == "number" and isinstance(cell, float):
        return cell
    if is_series(cell, column):
        parts = (part.strip() for part in cell.strip().removesuffix(";").split(";"))
        return [None if part in ("", NO_ENTRY) else read_number(part) for part in parts]
    if column.kind in ("number", "fraction", "bound"):
        return _number(cell, column)
    text = plain(cell) if isinstance(cell, float) else str(cell).strip()
    match column.kind:
        case "flag" if text.lower() not in _YES + _NO:
            raise ValueError(f"“{text}” must be yes or no")
        case "flag":
            return text.lower() in _YES
        case "choice":
            for value, label in column.choices:
                if text.lower() in (value, label.lower()):
                    return value
            raise ValueError(f"“{text}” must be {' or '.join(c[1] for c in column.choices)}")
        case "list":
            return split_labels(text)
        case "steps":
            return [_step(part, column) for part in text.split(";") if part.strip()]
    return text


def is_series(cell: Any, column: TenderColumn) -> bool:
    """Whether the cell holds a figure for each period."""
    return isinstance(cell, str) and ";" in cell and column.key in SERIES_KEYS


def _number(cell: Any, column: TenderColumn) -> Any:
    if isinstance(cell, str):
        if (text := cell.strip()).endswith("%"):
            return _percentage(text, column)
        cell = read_number(text)
    if column.kind == "fraction" and cell > 1:
        raise ValueError(f"is more than the whole; for {plain(cell)} percent write {plain(cell)}%")
    return cell


def _percentage(text: str, column: TenderColumn) -> float | str:
    if column.key == "weight":
        return text  # What it is worth depends on the weights beside it.
    if column.key in IN_PERCENT or column is column_of("objectives", "price"):
        return read_number(text[:-1])
    if column.kind == "bound":
        raise ValueError(f"“{text}” is a percentage, but the limit is not a share")
    if column.kind != "fraction":
        return read_number(text)
    fraction = float(f"{read_number(text[:-1]) / 100:.15g}")
    if fraction > 1 and column.key != "surplus":
        raise ValueError(f"{text} is more than the whole")
    return fraction


def _step(text: str, column: TenderColumn) -> Row:
    start, colon, value = text.partition(":")
    if not colon:
        raise ValueError(f"“{text.strip()}” needs a colon. {column.hint}")
    if column.key == "breaks" and "%" in value:
        raise ValueError(
            f"“{text.strip()}” needs the price itself, not a percentage. {column.hint}"
        )
    return {"from": read_number(start), STEP_KEYS[column.key]: read_number(value.strip("% "))}


def is_yes(cell: Any) -> bool:
    return (plain(cell) if isinstance(cell, float) else str(cell)).strip().lower() in _YES


def column_in(row: Row, column: TenderColumn) -> TenderColumn:
    """A limit's bounds are fractions if it is a share."""
    is_share = column.kind == "bound" and is_yes(row.get("share"))
    return column._replace(kind="fraction") if is_share else column


def text_of(cell: Any, column: TenderColumn) -> str:
    """What was typed, or text that reads back as the same value. A choice is given by its key."""
    if is_blank(cell):
        return ""
    if column.kind in ("choice", "flag"):
        try:
            value = read_cell(cell, column)
        except ValueError:
            return ""
        return value if isinstance(value, str) else "yes" * value
    if isinstance(cell, str):
        return cell
    return f"{in_percent(cell)}%" if column.kind == "fraction" and cell <= 1 else editable(cell)


def number_or_none(cell: Any) -> float | None:
    try:
        return read_number(cell.rstrip("% ")) if isinstance(cell, str) else cell
    except ValueError:
        return None
