"""What is left to complete, each with the way to its box."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.files.assembly import CellFault
from solver.files.tables import Tables

ROWS_A_PAGE = 50
_SECTION_OF = {"tender": "rules", "shares": "rules", "criteria": "objectives"}


class ToDo(NamedTuple):
    text: str
    section: str
    query: str = ""
    address: str = ""


def to_dos(tables: Tables, faults: list[CellFault]) -> Iterator[ToDo]:
    items = {row.get("name"): row["id"] for row in tables.rows["items"]}
    vendors = {row.get("name"): (n, row["id"]) for n, row in enumerate(tables.rows["vendors"])}
    for table, index, key, fault in faults:
        row = {} if index is None else tables.rows[table][index]
        position, row_id, item = index or 0, row.get("id"), ""
        if table == "bids":
            position, vendor = vendors.get(row.get("vendor"), (0, ""))
            item = items.get(row.get("item"), "")
            row_id = f"{vendor}-{item}"
        text = str(fault)
        if (table, key, fault.cause) == ("items", "demand", "is missing"):
            text = f"How much “{row.get('name')}” do you need? Enter its demand."
        yield ToDo(
            text=text[0].upper() + text[1:],
            section=_SECTION_OF.get(table, table),
            query=f"item={item}&page={position // ROWS_A_PAGE + 1}",
            address=f"{table}.{row_id}.{key}",
        )
    if len(tables.rows["objectives"]) < 2:
        yield ToDo("Add an objective for each player; it takes two to negotiate.", "objectives")
