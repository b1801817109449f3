"""What rules and offers share: sentences with gaps, and the vendors and items that fill them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from negotiation.pages.editor.boxes import MOST_OPTIONS, Box, Options
from negotiation.pages.editor.grid import caption, searchable
from solver.files.editing import LISTING_TABLES
from solver.files.tables import Row, Tables, labels_in
from solver.files.usual_rules import GROUP, GROUP_OF, NAME
from solver.text.words import listed

PICK = "pick"
"""The choice that opens a list to tick."""


@dataclass(frozen=True)
class Sentence:
    table: str
    id: str
    name: str
    parts: list[str | Box]


class Tick(NamedTuple):
    id: str
    caption: str
    words: str
    """What a search looks in."""
    ticked: bool


class Picker(NamedTuple):
    limit_id: str
    table: str
    ticks: list[Tick]


def picker_for(tables: Tables, address: str) -> Picker | None:
    """The list to tick for the box at this address."""
    for holder, limit in ((t, row) for t in LISTING_TABLES for row in tables.rows[t]):
        for table in GROUP_OF:
            if address == f"{holder}.{limit['id']}.{table}_chosen":
                named, group = set(labels_in(limit.get(table))), limit.get(GROUP_OF[table])
                if group:
                    rows = (r for r in tables.rows[table] if group in labels_in(r.get("groups")))
                    members = {row.get("name", "") for row in rows}
                    named = members & named if named else members
                ticks = [
                    Tick(row["id"], caption(row), searchable(row), row.get("name") in named)
                    for row in tables.rows[table]
                ]
                return Picker(limit["id"], table, ticks)
    return None


class Choices:
    def __init__(self, tables: Tables) -> None:
        self.rows = tables.rows

    def scope(self, row: Row, table: str) -> tuple[str, Options]:
        """What a row holds for now, and what it could."""
        names, group = labels_in(row.get(table)), row.get(GROUP_OF[table])
        singles = self.items if table == "items" else self.names(table)
        options = [("", f"all {table}"), (PICK, f"choose {table}…"), *self.groups(table), *singles]
        if len(names) + bool(group) > 1:
            few = names if len(names) <= 3 else [*names[:2], f"{len(names) - 2:,} more"]
            words = listed(few) + (f" in the group “{group}”" if group else "")
            return "these", [("these", words), *options]
        text = f"{NAME}{names[0]}" if names else f"{GROUP}{group}" if group else ""
        return text, including(text, options)

    def groups(self, table: str) -> Options:
        cells = {row.get("groups") for row in self.rows[table]}
        groups = sorted({group for cell in cells for group in labels_in(cell)})
        return [(GROUP + group, f"the group “{group}”") for group in groups[:MOST_OPTIONS]]

    def names(self, table: str) -> Options:
        return [(f"{NAME}{row.get('name', '')}", caption(row)) for row in self.rows[table]]

    @cached_property
    def items(self) -> Options:
        return self.names("items") if len(self.rows["items"]) <= MOST_OPTIONS else []


def including(text: str, options: Options) -> Options:
    """A box shows what the rule holds, even a name that is not in the list."""
    if any(value == text for value, _ in options):
        return options
    return [(text, text.removeprefix(NAME).removeprefix(GROUP)), *options]
