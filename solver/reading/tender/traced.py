"""The tender's tables as they are filled, with the cell that each entry came from."""

from collections import defaultdict
from functools import cached_property
from itertools import islice
from typing import Any

from solver.errors import Fault, InputError
from solver.files.assembly import Assembly, CellFault, assemble
from solver.files.tables import Row, Tables
from solver.problem import MOST_BIDS, MOST_ITEMS, MOST_VENDORS
from solver.reading.notebook import Notebook, Origin, place_of
from solver.text.names import folded, vendor_key
from solver.text.numbers import figure

_LIMITS = {"bids": MOST_BIDS, "items": MOST_ITEMS, "vendors": MOST_VENDORS}


def _identity(table: str, names: dict[str, str]) -> tuple[str, ...]:
    return table, *map(vendor_key if table == "vendors" else folded, names.values())


class Reading(Notebook):
    """A notebook that also holds the tender's tables, and the cell behind each of their entries."""

    def __init__(self, tables: Tables, mark: str | None = None, **met: Any) -> None:
        super().__init__(mark=mark, **met)
        self.tables = tables
        self.origins: dict[tuple[str, int, str | None], Origin] = {}
        self._spellings: dict[tuple[str, int], dict[str, None]] = defaultdict(dict)

    def finish_notes(self) -> None:
        super().finish_notes()
        self.note_spellings()

    @cached_property
    def _index(self) -> dict[tuple[str, ...], int]:
        rows = self.tables.rows
        return {
            _identity(table, {key: str(row.get(key) or "") for key in keys}): index
            for table, keys in (
                ("items", ["name"]),
                ("vendors", ["name"]),
                ("bids", ["vendor", "item", "label"]),
            )
            for index, row in enumerate(rows[table])
        }

    def knows(self, table: str, name: str) -> bool:
        return _identity(table, {"name": name}) in self._index

    def name_of(self, table: str, name: str) -> str:
        """An item's or a vendor's name as the tender spells it."""
        index = self._index.get(_identity(table, {"name": name}))
        return name if index is None else str(self.tables.rows[table][index]["name"])

    def entry(self, table: str, origin: Origin, **names: str) -> int:
        """The row of this item or vendor, added if it is new."""
        index = self._row_of(_identity(table, names), names, origin)
        if "name" in names:
            self._spellings[table, index][names["name"]] = None
        return index

    def _row_of(self, identity: tuple[str, ...], new: Row, origin: Origin) -> int:
        table = identity[0]
        if (index := self._index.get(identity)) is None:
            rows = self.tables.rows[table]
            if len(rows) >= _LIMITS[table]:
                raise InputError.at(
                    origin[0].name, f"has more than the limit of {len(rows):,} {table}"
                )
            index = self._index[identity] = len(rows)
            rows.append(new)
        self.origins.setdefault((table, index, None), origin)
        return index

    def bid(self, vendor: int, item: int, origin: Origin, label: str = "") -> int | None:
        """The row for a vendor's bid on an item, or None if these sheets have given it already."""
        rows = self.tables.rows
        whose, what = rows["vendors"][vendor]["name"], rows["items"][item]["name"]
        new = {"vendor": whose, "item": what} | ({"label": label} if label else {})
        index = self._row_of(("bids", folded(whose), folded(what), folded(label)), new, origin)
        if (first := self.origins["bids", index, None]) is origin:
            return index
        self.fault(origin, f"“{whose}” has already bid for “{what}” in {place_of(first)}")
        return None

    def set(self, table: str, index: int, key: str, value: Any, origin: Origin) -> None:
        """Fill a cell. A value that the sheets give twice, like an item's demand, must agree."""
        if value is None or value == "":
            if self.faults:
                self.origins.setdefault((table, index, f"unread {key}"), origin)
            return
        row, place = self.tables.rows[table][index], (table, index, key)
        if (first := self.origins.get(place)) is None:
            row[key], self.origins[place] = value, origin
        elif folded(str(row[key])) != folded(str(value)):
            was, now = (figure(v) if isinstance(v, float) else v for v in (row[key], value))
            what = f"{key.split(':')[-1].replace('_', ' ')} of “{row.get('name')}”"
            cause = f"the {what} is {now} here, but {was} in {place_of(first)}"
            if key == "capacity":
                cause += "; if it is per item, read the column as Maximum order"
            self.fault(origin, cause)

    def note_spellings(self) -> None:
        varied = ((key, names) for key, names in self._spellings.items() if len(names) > 1)
        for (table, index), names in islice(varied, 20):
            name = self.tables.rows[table][index]["name"]
            others = "”, “".join(other for other in names if other != name)
            self.notes.append(f"“{others}” is read as “{name}”.")

    def assembled(self) -> tuple[Assembly, list[Fault]]:
        """The tender, and all faults: those met in reading, and those of the tender as a whole."""
        assembly = assemble(self.tables)
        reported = {fault.place for fault in self.faults}

        def is_echo(found: CellFault) -> bool:
            """A cell or a table that could not be read would be reported again as missing."""
            if self.faults and found.table in _LIMITS and not self.tables.rows[found.table]:
                return True
            origin = self.origins.get((found.table, found.row or 0, f"unread {found.key}"))
            return bool(origin and place_of(origin) in reported)

        return assembly, self.faults + [self._placed(f) for f in assembly.faults if not is_echo(f)]

    def _placed(self, found: CellFault) -> Fault:
        table, row, key, fault = found
        origin = self.origins.get((table, row or 0, key))
        if row is None or not (origin or (table, row, None) in self.origins):
            return fault
        sheet, line, column = origin or self.origins[table, row, None]
        place = sheet.place(line, column) if origin else f"{sheet.name}, {sheet.line(line)}"
        self.places[place] = sheet, line, column
        return Fault(place, str(fault))
