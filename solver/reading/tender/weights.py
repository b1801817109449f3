"""A scorecard's weights and directions, as in the paper's Tables 2 and 3, make an objective."""

import re
from pathlib import PurePath

from solver.files.tables import Row
from solver.reading.cells.sheet import Percent, Sheet, as_text
from solver.reading.tender.traced import Reading
from solver.reading.wording.figures import is_number, number_in
from solver.text.names import folded

_LIMIT = re.compile(r"([<≤>≥])=?\s*(-?[\d.,]+)")
_SENSES = {"max": "max|high|more|larg|benefit", "min": "min|low|less|small|cost"}


def read_weights(
    sheet: Sheet,
    headings: dict[int, str],
    measured: set[int],
    rows: dict[str, int],
    reading: Reading,
    title: str = "",
) -> None:
    """A criterion with a weight but no values heads a group of those that follow it."""
    if not rows.keys() & {"weight", "sense", "criterion"}:
        return
    title = title or sheet.name
    name, criteria = PurePath(title).stem or title, reading.tables.rows["criteria"]
    objectives = reading.tables.rows["objectives"]
    objectives[:] = [objective for objective in objectives if objective.get("name") != name]
    criteria[:] = [criterion for criterion in criteria if criterion.get("objective") != name]
    objectives.append({"name": name, "kind": "score"})
    level = 1
    for column, heading in sorted(headings.items()):
        origin = (sheet, rows.get("weight", min(rows.values())), column)
        try:
            terms = _terms(sheet, sorted(rows.values()), column, reading.mark)
        except ValueError as error:
            if column in measured:
                reading.fault(origin, f"the weight {error}")
            continue
        below = (
            sheet.cell(row, column) for row in range(len(sheet.rows)) if row not in rows.values()
        )
        heads_group = heading and "weight" in terms and not any(map(is_number, below))
        if column in measured or heads_group:
            own = level if column in measured else 1
            level = level if column in measured else 2
            reading.origins["criteria", len(criteria), None] = origin
            equal = {} if "weight" in rows or "criterion" in rows else {"weight": 1.0}
            criteria.append({"objective": name, "level": own, "name": heading} | equal | terms)


def _terms(sheet: Sheet, rows: list[int], column: int, mark: str | None) -> Row:
    """Read "max<190 (0.30)" as a direction, a limit and a weight."""
    terms: Row = {}
    for row in rows:
        cell = sheet.cell(row, column)
        if isinstance(cell, Percent):
            cell = f"{cell * 100:.10g}%"
        if not isinstance(cell, str):
            # A spreadsheet takes a typed (0.20) for a negative amount.
            terms |= {} if cell is None else {"weight": abs(number_in(cell, mark) or 0)}
            continue
        text = folded(as_text(cell))
        for sense, words in _SENSES.items():
            if re.match(words, text):
                terms["sense"] = sense
        for relation, limit in _LIMIT.findall(text):
            terms["at_most" if relation in "<≤" else "at_least"] = number_in(limit, mark)
        if weight := re.search(r"(\d[\d.,]*)\s*(%?)", _LIMIT.sub("", text)):
            value = number_in(weight[1], mark)
            terms["weight"] = f"{value}%" if weight[2] else value
    return terms
