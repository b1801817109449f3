"""The first release's upload fields: kind-N, vendors-N, header-N, shape-N and role-N-C.

They give one layout for each sheet. `negotiation.forms.upload` is the hook that accepts them.
"""

from typing import Any, cast

from django.http import QueryDict

from solver.files.tables import Tables
from solver.old_names.first_layouts import (
    KINDS,
    ROLES,
    Kind,
    Layout,
    detect_layouts,
    lay_out,
    read_tables,
)
from solver.reading.cells.sheet import Sheet
from solver.reading.outcome import Outcome


def has_layouts(choices: QueryDict) -> bool:
    return any(key.startswith("kind-") for key in choices)


def read_by_layouts(sheets: list[Sheet], choices: QueryDict, base: Tables) -> Outcome:
    detected = detect_layouts(sheets, [str(row.get("name")) for row in base.rows["vendors"]])
    layouts = [_corrected(sheet, detected[n], choices, n) for n, sheet in enumerate(sheets)]
    reading = read_tables(sheets, layouts, base, choices.get("mark") or None)
    _, faults = reading.assembled()
    to_mend = faults[len(reading.faults) :]
    return Outcome(reading.tables, faults=reading.faults, to_mend=to_mend, notes=reading.notes)


def shape_of(layout: Layout) -> str:
    return f"{layout.kind} {'columns' if layout.vendors_in_columns else 'rows'} {layout.header + 1}"


def _corrected(sheet: Sheet, detected: Layout, choices: QueryDict, number: int) -> Layout:
    """Changing a sheet's kind, orientation or heading line works out the rest afresh."""
    given: Any = {
        key: choices.get(f"{key}-{number}", "") for key in ("kind", "vendors", "header", "shape")
    }
    if given["kind"] not in KINDS:
        return detected
    kind, turned = cast(Kind, given["kind"]), given["vendors"] == "columns"
    line = int(given["header"]) if given["header"].isdecimal() and len(given["header"]) < 7 else 0
    alike = given["shape"].startswith(f"{kind} {given['vendors']} ")
    layout = lay_out(sheet, kind, turned, line - 1 if alike and line else None)
    if shape_of(layout) != given["shape"]:
        return layout
    prefix = f"role-{number}-"
    roles = {
        int(column): str(choices[key])
        for key in choices
        if (column := key.removeprefix(prefix)).isdecimal()
        and len(column) < 7
        and choices[key] in ROLES[kind]
    }
    return layout.model_copy(update={"roles": layout.roles | roles})
