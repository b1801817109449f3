"""A column of terms or measures, as numbers."""

from solver.files.tables import VALUE
from solver.reading.cells.sheet import Cell, Sheet, as_text
from solver.reading.notebook import Notebook
from solver.reading.plan import ColumnPlan
from solver.reading.wording.discounts import read_chain
from solver.reading.wording.figures import is_blank, is_number, is_percent
from solver.reading.wording.measures import measure_in, without_unit
from solver.reading.wording.roles import Role
from solver.reading.wording.tiers import read_tier

_IN_PERCENT = (Role.DISCOUNT, Role.SURCHARGE, Role.TAX_RATE)


def _chained(cell: Cell) -> float | None:
    """The one percentage that "10+5" makes."""
    chain = read_chain(as_text(cell), in_percent=True)
    return chain.percent if chain else None


def read_term(
    view: Sheet, column: int, rows: list[int], plan: ColumnPlan, notebook: Notebook, strict: bool
) -> tuple[str, dict[int, float]]:
    """The key in the tender's tables, and the numbers by row.

    Unless `strict`, a cell that is no number is passed over with a note.
    """
    cells, worded = view.column(column, rows), {}
    others = [row for row, cell in cells.items() if not is_number(cell)]
    for row in others:
        if is_blank(cells[row]):
            del cells[row]
        elif plan.role in _IN_PERCENT and (percent := _chained(cells[row])) is not None:
            worded[row] = percent
        elif plan.role == Role.MIN_QUANTITY and (tier := read_tier(as_text(cells[row]))):
            cells[row] = float(tier.start)
        elif plan.role != Role.MEASURE:
            cells[row] = without_unit(cells[row])[0]
        elif (value := measure_in(cells[row], plan.name)) is not None:
            worded[row] = value
    unread = [r for r in others if r in cells and r not in worded and not is_number(cells[r])]
    if not strict:
        notebook.note_lines(view, unread, f"no number under “{plan.name}”")
    skipped = worded.keys() | (() if strict else unread)
    heading = f"{plan.name} %" if plan.role in _IN_PERCENT else plan.name
    numbers = notebook.numbers(view, column, [r for r in cells if r not in skipped], heading, cells)
    if worded:
        row = next(iter(worded))
        notebook.note_once(
            plan.name, f"In “{plan.name}”, “{cells[row]}” is read as {worded[row]:g}."
        )
    if plan.role in _IN_PERCENT:
        plain = [value for row, value in numbers.items() if value and not is_percent(cells[row])]
        if plain and max(plain) < 1 and "%" not in plan.name:
            notebook.note_once(plan.name, f"In “{plan.name}”, 0.05 is read as 5%.")
            numbers = {row: value * 100 for row, value in numbers.items()}
        elif plain and "%" not in plan.name and plan.role == Role.DISCOUNT:
            notebook.note_once(plan.name, f"“{plan.name}” is read as a percentage off the price.")
    return VALUE + plan.name if plan.role == Role.MEASURE else plan.role, numbers | worded
