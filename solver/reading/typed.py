"""Figures that the buyer has typed over those of a PDF, which cannot be mended as a sheet can."""

from dataclasses import replace

from solver.reading.cells.sheet import Money, Sheet, as_text
from solver.reading.plan import Plan
from solver.reading.wording.figures import currency_in

_PREFIX = "typed"


def type_over(plan: Plan, sheet: int, row: int, column: int, figure: float | None) -> None:
    """None brings back what was printed. The figure holds only for this very sheet."""
    digest = next(table.digest for table in plan.tables if table.sheet == sheet)
    key = f"{_PREFIX}:{digest}:{row}:{column}"
    if figure is None:
        plan.answers.pop(key, None)
    else:
        plan.answers[key] = repr(figure)


def with_typed(sheets: list[Sheet], plan: Plan) -> tuple[list[Sheet], list[str]]:
    """The sheets with the typed figures, and a note on each. The given sheets stay as they are."""
    places = {table.digest: table.sheet for table in plan.tables}
    typed, notes = list(sheets), []
    for key, value in plan.answers.items():
        if not key.startswith(f"{_PREFIX}:"):
            continue
        try:
            _, digest, row_text, column_text = key.split(":")
            index, row, column, figure = (
                places[digest],
                int(row_text),
                int(column_text),
                float(value),
            )
            printed = sheets[index].rows[row][column]
        except (LookupError, ValueError):
            continue  # It was typed for another file.
        if typed[index] is sheets[index]:
            typed[index] = replace(
                sheets[index], rows=[list(cells) for cells in sheets[index].rows]
            )
        currency = currency_in(printed)
        typed[index].rows[row][column] = Money(figure, currency) if currency else figure
        place = sheets[index].place(row, column)
        notes.append(f"{place}: {as_text(figure)} was typed in place of “{as_text(printed)}”.")
    return typed, notes
