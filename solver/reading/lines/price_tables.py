"""Reading the facts of a table of prices or of needs, by its plan."""

from collections import defaultdict
from dataclasses import replace

from solver.reading.cells.sheet import Broken, Sheet, as_text
from solver.reading.lines.further_rows import FurtherRows
from solver.reading.lines.margins import item_above, read_margins
from solver.reading.lines.quoted import PUTS_OUT, Line, QuotedPrice, QuotedTable, Standing
from solver.reading.lines.row_kinds import classify
from solver.reading.lines.row_prices import RowPrices
from solver.reading.lines.row_words import RowWords
from solver.reading.notebook import Notebook
from solver.reading.plan import TablePlan
from solver.reading.wording.figures import is_number
from solver.reading.wording.headings import is_derived, is_estimate
from solver.reading.wording.measures import without_unit
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import Status, status_beside
from solver.reading.wording.units import LUMP, unit_of
from solver.text.names import folded, vendor_key

# In a column of vendors, these are more likely names than the buyer's own figures.
_ALSO_NAMES = ("best", "max", "min", "low", "target", "current", "prior", "eng", "ee", "ly")
ESTIMATE = "\0estimate"


def read_table(
    index: int, table: TablePlan, view: Sheet, title: str, vendor: str, notebook: Notebook
) -> QuotedTable:
    columns: dict[str, list[int]] = defaultdict(list)
    for column, plan in sorted(table.columns.items()):
        columns[plan.role].append(column)
    facts = QuotedTable(index, table, view, title, dict(columns), classify(view, table), vendor)
    _Lines(facts, notebook).read()
    read_margins(facts, notebook)
    return facts


class _Lines:
    def __init__(self, facts: QuotedTable, notebook: Notebook) -> None:
        self.facts, self.notebook, self.view, self.table = facts, notebook, facts.view, facts.plan
        self.shared, self.blocks = facts.shared, facts.blocks
        self.offers, self.labels = RowPrices(facts, notebook), RowWords(facts, notebook)
        self.is_list, self.has_items = (
            Role.VENDOR in self.shared,
            bool(self.table.having(Role.ITEM, Role.CODE)),
        )
        self.declined: list[int] = []
        self.further = FurtherRows(notebook)

    def read(self) -> None:
        vendors, before = self.labels.vendors, None
        asked = tuple(map(vendor_key, filter(None, self.blocks)))
        named, needed = item_above(self.facts, self.notebook)
        for row in self.facts.entries:
            line = self.labels.line(row)
            self._set_demand(line)
            if not self.has_items:
                line.name, line.section = line.section or named, ""
                line.demand = needed if line.demand is None else line.demand
            if self.is_list and Role.ITEM not in self.shared:
                self._take_item(line, vendors)
            is_bare = self.is_list and not (line.name or line.code) and vendors.get(row)
            if is_bare and before and (before.name or before.code):
                line = replace(before, row=row, demand=line.demand or before.demand, offers=[])
            goes_on = bool(before) and self.has_items and not self.is_list and self._is_bare(row)
            if before and goes_on:
                line = replace(before, row=row, offers=[])
            line.asked, line.baseline = asked, self._baseline(line)
            if self._read_offers(line, vendors.get(row, "")) and self._is_named(line):
                self._mark_by_name(line)
                if self.further.stands_alone(line):
                    self.facts.lines.append(line)
                    if before and goes_on:
                        line.become_offer_for(before)
            before = line
        self._remark()
        self._check_shifts()

    def _is_bare(self, row: int) -> bool:
        """Whether a row has nothing but prices, as a further offer for the line above has."""
        naming = self.table.having(Role.ITEM, Role.CODE, Role.LINE, Role.DEMAND)
        return all(self.view.cell(row, column) is None for column in naming)

    def _mark_by_name(self, line: Line) -> None:
        """A name may end in a mark, as "Chair with arms (alternative)" does."""
        if line.offers and line.name.endswith((")", "]")):
            name, status = status_beside(line.name)
            if status in (*PUTS_OUT, Status.ALTERNATIVE):
                line.name = name
                for offer in line.offers:
                    offer.standing = Standing(status, line.at(Role.ITEM))

    def _take_item(self, line: Line, vendors: dict[int, str]) -> None:
        """One column may hold an item, with its quantity, and below it the bidders."""
        money = self.table.having(Role.PRICE, Role.EXTENSION)
        below = line.row + 1 in vendors and not self.offers.first(
            self.shared.get(Role.DEMAND, []), line.row + 1
        )
        if line.demand and below and not self.offers.first(money, line.row):
            line.name = vendors.pop(line.row, "")

    def _set_demand(self, line: Line) -> None:
        columns = self.shared.get(Role.DEMAND) or self.facts.columns.get(Role.DEMAND, [])
        if found := self.offers.first(columns, line.row):
            line.demand = found[0]
            if not line.unit and isinstance(cell := self.view.cell(line.row, found[1]), str):
                line.unit = without_unit(cell)[1]
            return
        said = [as_text(self.view.cell(line.row, column)) for column in columns]
        priced = (
            self.offers.first(block.get(Role.PRICE, []), line.row) for block in self.blocks.values()
        )
        summed = (
            self.offers.first(block.get(Role.EXTENSION, []), line.row)
            for block in self.blocks.values()
        )
        pairs = [
            (p[0] if p else e[0], e[0]) for p, e in zip(priced, summed, strict=True) if e and e[0]
        ]
        lump = any(text and unit_of(text) == LUMP for text in (line.unit, *said))
        if lump or (pairs and all(price == amount for price, amount in pairs)):
            if Role.VENDOR not in self.shared or line.name or line.code or not columns:
                if not lump and columns:
                    self.notebook.note_line(self.view, line.row, "no quantity, so a lump sum")
                line.demand, line.unit = 1.0, line.unit or "lump sum"
        elif pairs and pairs[0][0] and not columns:
            line.demand = float(f"{pairs[0][1] / pairs[0][0]:.6g}")

    def _baseline(self, line: Line) -> QuotedPrice | None:
        found = self.offers.first(self.facts.columns.get(Role.BASELINE, []), line.row)
        return self.offers.priced(ESTIMATE, line.row, *found) if found else None

    def _read_offers(self, line: Line, row_vendor: str) -> bool:
        """False if the row is no bid but a figure worked out from the bids, like their average."""
        for name, block in self.blocks.items():
            vendor = name or row_vendor
            if name and Role.VENDOR in block:
                vendor = self.notebook.text((self.view, line.row, block[Role.VENDOR][0])) or name
            offer = self.offers.offer(line, vendor, name)
            if name:
                line.offers += [offer] if offer else []
                continue
            is_named = self.is_list or self.table.vendor_from == "cell"
            is_firm = is_named and folded(vendor) in _ALSO_NAMES
            if vendor and is_estimate(vendor) and not is_firm:
                line.baseline, line.asked = offer, (ESTIMATE,)
                self.notebook.note_once(vendor, f"“{vendor}” is read as the price to compare with.")
            elif self.is_list and is_derived(vendor) and not is_firm:
                self.notebook.note_once(vendor, f"“{vendor}” is no vendor, and was left out.")
                return False
            elif offer and not vendor:
                if not isinstance(self.view.cell(*(origin := line.at(Role.VENDOR))[1:]), Broken):
                    self.notebook.fault(origin, "the vendor is missing")
            elif offer:
                line.offers, line.asked = [offer], (vendor_key(vendor),)
            elif vendor:
                line.asked = (vendor_key(vendor),)
                self.declined.append(line.row)
        return True

    def _is_named(self, line: Line) -> bool:
        if line.name or line.code or not self.has_items:
            return True
        origin = line.at(Role.ITEM, Role.CODE)
        if line.offers and not isinstance(self.view.cell(*origin[1:]), Broken):
            self.notebook.fault(origin, "the item is missing")
        return False

    def _remark(self) -> None:
        notebook, view, lines = self.notebook, self.view, self.facts.lines
        notebook.note_lines(view, self.declined, "no price, so no bid")
        if any(offer.breaks for line in lines for offer in line.offers):
            self.offers.note("price tiers reprice all units.")
        prices = self.table.having(Role.PRICE)
        if prices and not (notebook.faults or any(line.offers or line.baseline for line in lines)):
            notebook.fault(
                (view, self.table.heading, prices[0]), "there is no price under this heading"
            )

    def _check_shifts(self) -> None:
        """In a text file, a number beyond the last heading may be half of 2,50."""
        table, edge = self.table, len(self.table.signature)
        is_plain = self.view.file == self.facts.title and table.first == table.heading + 1
        unread = edge not in table.columns or table.columns[edge].role == Role.IGNORE
        for row in self.facts.entries if self.is_list and is_plain and unread and edge else ():
            if any(map(is_number, self.view.rows[row][edge:])):
                cause = "has no heading; an unquoted decimal comma may have shifted the row"
                self.notebook.fault((self.view, row, edge), cause)
