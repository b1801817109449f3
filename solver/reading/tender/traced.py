"""What has been understood of some sheets so far, and where each part of it came from."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice
from typing import Any

from solver.errors import Fault, InputError
from solver.files.assembly import Assembly, CellFault, assemble
from solver.files.tables import Tables
from solver.problem import MOST_BIDS, MOST_ITEMS, MOST_VENDORS
from solver.reading.cells.sheet import Broken, Cell, Sheet, as_text
from solver.reading.wording.figures import decimal_mark, is_ambiguous, is_percent, number_in
from solver.text.names import folded, vendor_key
from solver.text.numbers import figure

Origin = tuple[Sheet, int, int]
_LIMITS = {"bids": MOST_BIDS, "items": MOST_ITEMS, "vendors": MOST_VENDORS}
_MOST_FAULTS = 1_000
_MOST_TOPICS = 40


_vendor_key, _folded = (lru_cache(maxsize=32_768)(key) for key in (vendor_key, folded))


def _identity(table: str, names: dict[str, str]) -> tuple[str, ...]:
    return table, *map(_vendor_key if table == "vendors" else _folded, names.values())


@dataclass
class Reading:
    tables: Tables
    mark: str | None = None
    """The decimal mark, if the buyer has said which it is."""
    notes: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    origins: dict[tuple[str, int, str | None], Origin] = field(default_factory=dict)
    places: dict[str, Origin] = field(default_factory=dict)
    """The cell of each fault's place."""
    ambiguous: Fault | None = None
    """The first number that could be read with either decimal mark."""
    _noted: set[str] = field(default_factory=set)
    _lines: dict[tuple[int, str], tuple[Sheet, list[int]]] = field(default_factory=dict)
    _marks: dict[int, tuple[Sheet, str | None]] = field(default_factory=dict)
    _spellings: dict[tuple[str, int], Counter[str]] = field(default_factory=dict)

    def fault(self, origin: Origin, cause: str) -> None:
        self.faults.append(Fault(origin[0].place(*origin[1:]), cause))
        self.places[self.faults[-1].place] = origin
        if len(self.faults) >= _MOST_FAULTS:
            raise InputError(self.faults)

    def note_lines(self, sheet: Sheet, rows: list[int], what: str) -> None:
        if rows:
            lines = ", ".join(sheet.line(row) for row in rows[:8])
            more = f" and {len(rows) - 8:,} more" if len(rows) > 8 else ""
            self.notes.append(f"{sheet.name}: {what}: {lines}{more}.")

    def note_line(self, sheet: Sheet, row: int, what: str) -> None:
        """Lines noted for the same reason make one note."""
        self._lines.setdefault((id(sheet), what), (sheet, []))[1].append(row)

    def note_once(self, topic: str, text: str) -> None:
        if topic not in self._noted and len(self._noted) < _MOST_TOPICS:
            self._noted.add(topic)
            self.notes.append(text)

    def finish_notes(self) -> None:
        for (_, what), (sheet, rows) in self._lines.items():
            self.note_lines(sheet, sorted(set(rows)), what)
        self.note_spellings()

    def text(self, origin: Origin) -> str:
        cell = origin[0].cell(*origin[1:])
        if isinstance(cell, Broken):
            self.fault(origin, cell.cause)
        return " ".join(as_text(cell).split())

    def numbers(
        self,
        sheet: Sheet,
        column: int,
        rows: list[int],
        heading: str,
        bare: Mapping[int, Cell] | None = None,
    ) -> dict[int, float]:
        """A column's numbers by row. Its own cells say which decimal mark it uses, or its sheet's.

        14.2% is 14.2 under a heading with a percent sign or among plain numbers above 1, and
        0.142 otherwise. `bare` has the cells without their units, to be read in their place.
        """
        cells = {row: sheet.cell(row, column) if bare is None else bare[row] for row in rows}
        mark = self.mark
        if not mark and any(map(is_ambiguous, cells.values())):
            mark = decimal_mark(cells.values()) or self.sheet_mark(sheet)
        found = {}
        for row, cell in cells.items():
            try:
                if (value := number_in(cell, mark)) is not None:
                    found[row] = value
            except ValueError as error:
                self.fault((sheet, row, column), str(error))
                if is_ambiguous(cell) and not self.ambiguous:
                    self.ambiguous = self.faults[-1]
        percents = {row for row in found if is_percent(cells[row])}
        large = any(abs(found[row]) > 1 for row in found.keys() - percents)
        if percents and not (large or "%" in heading or "percent" in folded(heading)):
            self.notes.append(f"{sheet.name}: in “{heading}”, 50% is read as 0.5.")
            found |= {row: float(f"{found[row] / 100:.15g}") for row in percents}
        return found

    def take_mark(self, sheet: Sheet, mark: str) -> None:
        self._marks[id(sheet)] = sheet, mark

    def sheet_mark(self, sheet: Sheet) -> str | None:
        if id(sheet) not in self._marks:
            self._marks[id(sheet)] = sheet, decimal_mark(c for row in sheet.rows for c in row)
        return self._marks[id(sheet)][1]

    @cached_property
    def _index(self) -> dict[tuple[str, ...], int]:
        rows = self.tables.rows
        return {
            _identity(table, {key: str(row.get(key, "")) for key in keys}): index
            for table, keys in (
                ("items", ["name"]),
                ("vendors", ["name"]),
                ("bids", ["vendor", "item"]),
            )
            for index, row in enumerate(rows[table])
        }

    def knows(self, table: str, name: str) -> bool:
        return _identity(table, {"name": name}) in self._index

    def entry(self, table: str, origin: Origin, **names: str) -> int:
        """The row of this item, vendor or bid, added if it is new."""
        identity, rows = _identity(table, names), self.tables.rows[table]
        if identity not in self._index:
            if len(rows) >= _LIMITS[table]:
                raise InputError.at(
                    origin[0].name, f"has more than the limit of {len(rows):,} {table}"
                )
            self._index[identity] = len(rows)
            rows.append(dict(names))
        index = self._index[identity]
        self.origins.setdefault((table, index, None), origin)
        if "name" in names:
            self._spellings.setdefault((table, index), Counter())[names["name"]] += 1
        return index

    def bid(self, vendor: int, item: int, origin: Origin) -> int | None:
        """The row for a vendor's bid on an item, or None if these sheets have given it already."""
        rows = self.tables.rows
        names = {"vendor": rows["vendors"][vendor]["name"], "item": rows["items"][item]["name"]}
        index = self.entry("bids", origin, **names)
        sheet, *cell = first = self.origins["bids", index, None]
        if first is origin:
            return index
        cause = f"“{names['vendor']}” has already bid for “{names['item']}” in {sheet.place(*cell)}"
        self.fault(origin, cause)
        return None

    def set(self, table: str, index: int, key: str, value: Any, origin: Origin) -> None:
        """Fill a cell. A value that the sheets give twice, like an item's demand, must agree."""
        row, first = self.tables.rows[table][index], self.origins.get((table, index, key))
        if value in (None, ""):
            if self.faults:
                self.origins.setdefault((table, index, f"unread {key}"), origin)
            return
        if first is None:
            row[key], self.origins[table, index, key] = value, origin
        elif folded(str(row[key])) != folded(str(value)):
            was, now = (figure(v) if isinstance(v, float) else v for v in (row[key], value))
            what = f"{key.split(':')[-1].replace('_', ' ')} of “{row.get('name')}”"
            cause = f"the {what} is {now} here, but {was} in {first[0].place(*first[1:])}"
            hint = "; if it is per item, read the column as Maximum order" * (key == "capacity")
            self.fault(origin, cause + hint)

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
            return bool(origin and origin[0].place(*origin[1:]) in reported)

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
