"""Reading a list of bids, a price grid or a scorecard, once its layout is settled."""

from collections import Counter

from solver.errors import Fault
from solver.files.sheets.cells import Broken, Sheet, as_text
from solver.files.sheets.figures import is_blank, is_number
from solver.files.sheets.headers import folded, is_total, role_of
from solver.files.sheets.layout import ROLES, Layout
from solver.files.sheets.reading import Reading
from solver.files.sheets.weights import read_weights

_MONEY = ("price", "transport", "fixed_cost")
_TABLE_OF = {"demand": "items", "capacity": "vendors", "fixed_cost": "vendors"}
ONLY_ITEM = "Goods"


def interpret(sheets: list[Sheet], layouts: list[Layout], reading: Reading) -> None:
    """Scorecards are read last, so that their vendors can be checked against the bidders."""
    pairs = sorted(zip(sheets, layouts, strict=True), key=lambda pair: pair[1].kind == "scorecard")
    for sheet, layout in pairs:
        if layout.kind == "skip":
            why = "is hidden" if sheet.hidden else "holds no bids or scores"
            reading.notes.append(f"{sheet.name} {why} and was left out.")
        elif (table := _Table(layout.view(sheet), layout, reading)).is_complete():
            {"bids": table.bids, "grid": table.grid, "scorecard": table.scorecard}[layout.kind]()
    if all(layout.kind == "skip" for layout in layouts):
        cause = "No bids were found. A list of bids needs headings such as Vendor, Item and Price."
        reading.faults.append(Fault("", cause))
    reading.note_spellings()


class _Table:
    def __init__(self, sheet: Sheet, layout: Layout, reading: Reading) -> None:
        self.sheet, self.layout, self.reading = sheet, layout, reading
        self.roles = {c: role for c, role in sorted(layout.roles.items()) if role != "ignore"}
        self.columns = {role: column for column, role in self.roles.items()}
        self.headings = {c: reading.text((sheet, layout.header, c)) for c in layout.roles}

    def is_complete(self) -> bool:
        sheet, layout, before = self.sheet, self.layout, len(self.reading.faults)
        place, names = f"{sheet.name}, {sheet.line(layout.header)}", ROLES[layout.kind]
        for role in ("vendor", "price") if layout.kind == "bids" else ("vendor",):
            if role not in self.columns:
                self.reading.faults.append(Fault(place, f"no heading says {names[role]}"))
        labels = {c: self.headings[c] if r == "value" else names[r] for c, r in self.roles.items()}
        counts = Counter((self.roles[c], folded(label)) for c, label in labels.items())
        for column, label in labels.items():
            if not label or counts[self.roles[column], folded(label)] > 1:
                cause = f"more than one heading means “{label}”; keep one" if label else "is blank"
                self.reading.fault((sheet, layout.header, column), cause)
        if unread := [h for c, h in self.headings.items() if h and c not in self.roles]:
            self.reading.notes.append(f"{sheet.name}: left out “{'”, “'.join(unread[:12])}”.")
        return len(self.reading.faults) == before

    def _label(self, row: int, role: str) -> str:
        return as_text(self.sheet.cell(row, self.columns[role])) if role in self.columns else ""

    def _records(self) -> tuple[list[int], dict[str, int]]:
        """The rows that are vendors', and those that say something of every column instead."""
        sheet, header = self.sheet, self.layout.header
        records, special, skipped = [], {}, []
        titles = [folded(as_text(sheet.cell(header, column))) for column in self.roles]
        for row in self.layout.lines(sheet):
            cells = [sheet.cell(row, column) for column in self.roles]
            if all(cell is None for cell in cells):
                continue
            if self.layout.kind != "bids" and (role := self._special(row)):
                special[role] = row
            elif self._is_filler(row) or [folded(as_text(cell)) for cell in cells] == titles:
                skipped.append(row)
            else:
                records.append(row)
        self.reading.note_lines(sheet, skipped, "skipped as totals, headings or remarks")
        return records, special

    def _special(self, row: int) -> str | None:
        """A row's label may stand a cell to the left, where the heading has two lines."""
        column = self.columns["vendor"]
        label = self._label(row, "vendor") or as_text(self.sheet.cell(row, max(column - 1, 0)))
        role = role_of(label)
        return role if role in ("demand", "unit", "weight", "sense", "criterion") else None

    def _is_filler(self, row: int) -> bool:
        sheet, vendor, item = self.sheet, self._label(row, "vendor"), self._label(row, "item")
        if vendor and item:
            return is_total(vendor) and is_total(item, loosely=True)
        cells = sheet.rows[row]
        if sheet.transposed and role_of(vendor) == "remark":
            return True
        if not any(is_number(cell) or isinstance(cell, Broken) for cell in cells):
            return True
        if vendor and "item" not in self.columns:
            return is_total(vendor)
        if any(isinstance(cell, str) and is_total(cell, loosely=True) for cell in cells):
            return True
        return not (vendor or item) and row == len(sheet.rows) - 1

    def _name(self, row: int, role: str) -> str:
        origin = (self.sheet, row, self.columns[role])
        name = self.reading.text(origin)
        if not name and not isinstance(self.sheet.cell(*origin[1:]), Broken):
            self.reading.fault(origin, f"the {role} is missing")
        return name

    def _vendor(self, row: int) -> int | None:
        name, origin = self._name(row, "vendor"), (self.sheet, row, self.columns["vendor"])
        return self.reading.entry("vendors", origin, name=name) if name else None

    def _numbers(self, rows: list[int]) -> dict[int, dict[int, float]]:
        found = {}
        for column, role in self.roles.items():
            if role in (*_MONEY, "currency") or (role, self.layout.kind) == ("value", "grid"):
                self.reading.currencies(self.sheet, column, rows, coded=role == "currency")
            if role in _MONEY:
                self.reading.currencies(self.sheet, column, [self.layout.header])
            if role not in ("vendor", "item", "unit", "currency"):
                found[column] = self.reading.numbers(
                    self.sheet, column, rows, self.headings[column]
                )
        return found

    def bids(self) -> None:
        sheet, reading = self.sheet, self.reading
        records, _ = self._records()
        price, edge = self.columns["price"], max(self.layout.roles) + 1
        declined = [row for row in records if is_blank(sheet.cell(row, price))]
        reading.note_lines(sheet, declined, "no price, so no bid")
        priced = sorted(set(records) - set(declined))
        if not priced:
            reading.fault(
                (sheet, self.layout.header, price), "there is no price under this heading"
            )
        numbers = self._numbers(priced)
        if (column := self.columns.get("demand")) is not None:
            numbers[column] |= reading.numbers(sheet, column, declined, self.headings[column])
        free = [row for row in priced if numbers[price].get(row) == 0]
        reading.note_lines(sheet, free, "a price of 0 is read as free, not as no bid")
        for row in records:
            if any(is_number(cell) for cell in sheet.rows[row][edge:]):
                cause = "has no heading; an unquoted decimal comma may have shifted the row"
                reading.fault((sheet, row, edge), cause)
            if (item := self._item(row)) is None:
                continue
            at: dict[str, int | None] = {"items": item}
            if not is_blank(sheet.cell(row, price)):
                vendor = at["vendors"] = self._vendor(row)
                if vendor is not None:
                    at["bids"] = reading.bid(vendor, item, (sheet, row, self.columns["vendor"]))
            for column, values in numbers.items():
                table = _TABLE_OF.get(self.roles[column], "bids")
                if (index := at.get(table)) is not None:
                    key = self._key(table, column)
                    reading.set(table, index, key, values.get(row), (sheet, row, column))

    def _item(self, row: int) -> int | None:
        if "item" in self.columns:
            name = self._name(row, "item")
        else:
            items = self.reading.tables.rows["items"]
            name = items[0].get("name", ONLY_ITEM) if len(items) == 1 else ONLY_ITEM
        if not name:
            return None
        item = self.reading.entry(
            "items", (self.sheet, row, self.columns.get("item", 0)), name=name
        )
        if "unit" in self.columns:
            origin = (self.sheet, row, self.columns["unit"])
            self.reading.set("items", item, "unit", self.reading.text(origin), origin)
        return item

    def _key(self, table: str, column: int) -> str:
        if self.roles[column] != "value":
            return self.roles[column]
        return self.reading.tables.add_measure(table, self.headings[column])

    def grid(self) -> None:
        sheet, reading = self.sheet, self.reading
        records, special = self._records()
        numbers = self._numbers(records)
        items = {}
        for column in (c for c, role in self.roles.items() if role == "value"):
            name = self.headings[column]
            item = items[column] = reading.entry(
                "items", (sheet, self.layout.header, column), name=name
            )
            if (row := special.get("demand")) is not None:
                demand = reading.numbers(sheet, column, [row], name).get(row)
                reading.set("items", item, "demand", demand, (sheet, row, column))
            if (row := special.get("unit")) is not None:
                origin = (sheet, row, column)
                reading.set("items", item, "unit", reading.text(origin), origin)
        for row in records:
            if (vendor := self._vendor(row)) is None:
                continue
            for column, values in numbers.items():
                origin = (sheet, row, column)
                if column not in items:
                    reading.set("vendors", vendor, self.roles[column], values.get(row), origin)
                elif (
                    not is_blank(sheet.cell(row, column))
                    and (bid := reading.bid(vendor, items[column], origin)) is not None
                ):
                    reading.set("bids", bid, "price", values.get(row), origin)

    def scorecard(self) -> None:
        sheet, reading = self.sheet, self.reading
        records, special = self._records()
        numbers = self._numbers(records)
        has_bids = bool(reading.tables.rows["bids"])
        for row in records:
            name = self._label(row, "vendor")
            if has_bids and name and not reading.knows("vendors", name):
                reading.notes.append(f"{sheet.name}: “{name}” has scores but no bid.")
            if (vendor := self._vendor(row)) is not None:
                for column, values in numbers.items():
                    if row in values:
                        key = self._key("vendors", column)
                        reading.set("vendors", vendor, key, values[row], (sheet, row, column))
        measured = {c for c, values in numbers.items() if values and self.roles[c] == "value"}
        read_weights(sheet, self.headings, measured, special, reading)
