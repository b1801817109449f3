"""The list of files, and the sheet that is being looked at."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from negotiation.forms.upload import Upload
from negotiation.pages.upload.grid import COLUMNS_SHOWN, ROWS_SHOWN, Grid, Remark
from negotiation.pages.upload.printed import PrintedPage
from negotiation.pages.upload.tables import Table, table_on_sheet
from solver.reading.detection.saved_plans import are_siblings
from solver.reading.outcome import Outcome, Spot
from solver.reading.typed import with_typed

_HOLDS = {"bids": "Prices", "needs": "Items", "scorecard": "About the vendors", "marks": "Marks"}


class SheetEntry(NamedTuple):
    number: int
    name: str
    holds: str
    tone: str
    """wrong or doubt, if any of its cells is; unread, if nothing is taken from it."""


@dataclass
class FileEntry:
    name: str
    sheets: list[SheetEntry] = field(default_factory=list)
    unreadable: bool = False


class Jump(NamedTuple):
    words: str
    spot: Spot


class Viewer:
    def __init__(self, upload: Upload, outcome: Outcome, asked: Spot | None) -> None:
        self.upload, self.sheets = upload, with_typed(upload.opened.sheets, upload.plan)[0]
        self._remarks = _remarks(outcome)
        self._tables = defaultdict[int, list[Table]](list)
        for index, plan in enumerate(upload.plan.tables):
            rows = outcome.rows[index] if index < len(outcome.rows) else {}
            vendor = outcome.form_vendors.get(index, "")
            self._tables[plan.sheet].append(
                table_on_sheet(index, plan, rows, vendor, self.sheets[plan.sheet])
            )
        self.spot = asked if asked and asked[0] < len(self.sheets) else self._first_look(outcome)
        self.index, row, column = self.spot
        self.sheet, self.tables = self.sheets[self.index], self._tables[self.index]
        self.grid = Grid(self.sheet, self.tables, self._remarks[self.index], (row, column))

    def printed(self) -> PrintedPage | None:
        paper = self.sheet.paper
        if not (paper and paper.boxes):
            return None
        return PrintedPage(self.sheet, paper, self.tables, self._remarks[self.index], self.spot)

    def _first_look(self, outcome: Outcome) -> Spot:
        """The table in question, else the first with prices."""
        tables = self.upload.plan.tables
        if outcome.question and outcome.question.table is not None:
            return tables[outcome.question.table].sheet, 0, 0
        return next((table.sheet for table in tables if table.kind == "bids"), 0), 0, 0

    def has_choice(self) -> bool:
        return len(self.sheets) > 1 or len(self.upload.files) > 1

    def files(self) -> list[FileEntry]:
        unreadable = self.upload.opened.unreadable
        files = {name: FileEntry(name, unreadable=name in unreadable) for name in self.upload.files}
        for index, sheet in enumerate(self.sheets):
            read = [table for table in self._tables[index] if table.plan.kind != "skip"]
            holds = dict.fromkeys(table.vendor or _HOLDS[table.plan.kind] for table in read)
            tones = {remark.tone for remark in self._remarks[index].values()}
            tones |= {"doubt" for table in read if table.plan.doubt}
            unread = "unread" if self._tables[index] and not read else ""
            tone = next((tone for tone in ("wrong", "doubt") if tone in tones), unread)
            words = "Not read" if unread else ", ".join(holds)
            # A file from a mail or an archive is listed under that.
            holder, _, inner = sheet.file.partition("/")
            name = inner or sheet.name
            files[holder].sheets.append(SheetEntry(index, name, words, tone))
        return list(files.values())

    def is_corrected(self) -> bool:
        return any(table.corrected for table in self.upload.plan.tables)

    def siblings(self) -> int:
        """How many other sheets hold the same form as this one."""
        forms = [table.plan for table in self.tables if table.is_form]
        others = (table for table in self.upload.plan.tables if table.sheet != self.index)
        return len({other.sheet for other in others for form in forms if are_siblings(form, other)})

    def jumps(self) -> list[Jump]:
        """To the other parts of a sheet that is too large to show at once."""
        rows, columns = self.grid.rows, self.grid.columns
        top, left, height = rows.start, columns.start, len(self.sheet.rows)
        offers = [
            ("First rows", top > ROWS_SHOWN, 0, left),
            ("Earlier rows", top > 0, top - ROWS_SHOWN, left),
            ("Later rows", rows.stop < height, rows.stop, left),
            (
                "Last rows",
                rows.stop + ROWS_SHOWN < height,
                (height - 1) // ROWS_SHOWN * ROWS_SHOWN,
                left,
            ),
            ("Columns to the left", left > 0, top, left - COLUMNS_SHOWN),
            ("Columns to the right", columns.stop < self.sheet.width, top, columns.stop),
        ]
        return [
            Jump(words, (self.index, row, column)) for words, there, row, column in offers if there
        ]


def _remarks(outcome: Outcome) -> dict[int, dict[tuple[int, int], Remark]]:
    """By sheet and cell. Of several about one cell, the gravest stays."""
    found = [
        *((check.spot, Remark("good", check.text)) for check in outcome.proof if check.holds),
        *((flag.spot, Remark("doubt", flag.text)) for flag in outcome.flags),
        *((check.spot, Remark("doubt", check.text)) for check in outcome.proof if not check.holds),
        *(
            (outcome.spots.get(fault.place), Remark("wrong", fault.cause))
            for fault in outcome.faults
        ),
    ]
    remarks = defaultdict[int, dict[tuple[int, int], Remark]](dict)
    for spot, remark in found:
        if spot:
            remarks[spot[0]][spot[1:]] = remark
    return remarks
