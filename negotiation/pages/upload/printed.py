"""A page of a PDF as it was printed, with what was read marked on it."""

from base64 import b64encode
from hashlib import sha256
from typing import NamedTuple

from negotiation.caching import kept
from negotiation.forms.upload.files import SECONDS_KEPT
from negotiation.pages.upload.grid import Remark
from negotiation.pages.upload.tables import Table
from solver.reading.cells.sheet import Paper, Sheet, as_text
from solver.reading.documents.pdf.process import draw_page
from solver.reading.outcome import Spot

_PADDING = 1.5


class Mark(NamedTuple):
    spot: Spot
    shape: dict[str, str]
    """The attributes of an SVG rectangle."""
    classes: str
    text: str


@kept(12, key=lambda content, *page: (sha256(content).digest(), page), seconds=SECONDS_KEPT)
def _picture(content: bytes, number: int, turn: int) -> str:
    return b64encode(draw_page(content, number, turn)).decode()


class PrintedPage:
    """The page that holds the cell `at`, or else the first with a table's rows."""

    def __init__(
        self,
        sheet: Sheet,
        paper: Paper,
        tables: list[Table],
        remarks: dict[tuple[int, int], Remark],
        at: Spot,
    ) -> None:
        self._sheet, self._paper, self._remarks, self._at = sheet, paper, remarks, at
        self._tables = [table for table in tables if table.plan.kind != "skip"]
        self._starts: dict[int, Spot] = {}
        for cell, box in sorted(paper.boxes.items(), reverse=True):
            self._starts[box.page] = (at[0], *cell)
        row = at[1] or next((table.plan.first for table in self._tables), 0)
        is_given = any(at[1:]) and at[1:] in paper.boxes
        later = (box.page for cell, box in sorted(paper.boxes.items()) if cell[0] >= row)
        self.number = paper.boxes[at[1:]].page if is_given else next(later, min(self._starts))
        self.count = len(paper.pages)

    def view_box(self) -> str:
        width, height, _ = self._paper.pages[self.number]
        return f"0 0 {width:.1f} {height:.1f}"

    def picture(self) -> str:
        """A PNG in base 64. It comes with the page, since the server keeps no file to fetch."""
        return _picture(self._paper.content, self.number, self._paper.pages[self.number][2])

    def earlier(self) -> Spot | None:
        return self._starts.get(max((n for n in self._starts if n < self.number), default=0))

    def later(self) -> Spot | None:
        return self._starts.get(min((n for n in self._starts if n > self.number), default=0))

    def marks(self) -> list[Mark]:
        vendor_cells = {table.vendor_cell for table in self._tables}
        marks = []
        for cell, box in self._paper.boxes.items():
            if box.page != self.number:
                continue
            table = next((table for table in self._tables if table.holds(*cell)), None)
            classes = ["as-vendor"] if cell in vendor_cells else table.marks(*cell) if table else []
            remark = self._remarks.get(cell)
            if not (classes or remark):
                continue
            shape = {
                "x": box.left - _PADDING,
                "y": box.top - _PADDING,
                "width": box.right - box.left + 2 * _PADDING,
                "height": box.bottom - box.top + 2 * _PADDING,
            }
            text = f"Read as “{as_text(self._sheet.cell(*cell))}”. {remark.text if remark else ''}"
            marks.append(
                Mark(
                    (self._at[0], *cell),
                    {name: f"{length:.1f}" for name, length in shape.items()},
                    " ".join([*classes, remark.tone if remark else ""]),
                    text.strip(),
                )
            )
        return marks
