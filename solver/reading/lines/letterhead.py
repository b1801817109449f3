"""What a vendor's own quote says of the vendor: its address, and its reference for the quote."""

import re

from solver.reading.lines.quoted import QuotedTable
from solver.reading.lines.remarks import remarks_of
from solver.reading.outcome import Letterhead
from solver.reading.tables.letterheads import TITLES
from solver.reading.wording.headings import meaning
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.vendor_names import ADDRESS

_CONTACT = re.compile(
    r"\s*(?:\||\s{2,}|\b(?:tel|phone|fax|e-?mail|web)\b|\S+@|www\.).*", re.I | re.S
)
_REFERENCE = re.compile(r"(?<![\w./-])(?=[\w./-]*\d{3})[A-Z0-9][\w./-]{2,30}(?<![./-])")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}|(19|20)\d\d(/\d\d)?")
_ADDRESS_ROWS = 3


def letterhead_of(facts: QuotedTable) -> Letterhead:
    """The address is what stands right below the vendor's name."""
    above = [one for one in remarks_of(facts) if one.origin[1] < facts.plan.heading]
    lines: list[str] = []
    if cell := facts.plan.vendor_cell:
        for row in range(cell[0] + 1, min(cell[0] + 1 + _ADDRESS_ROWS, facts.plan.heading)):
            text = facts.view.cell(row, cell[1])
            line = _CONTACT.sub("", text) if isinstance(text, str) else ""
            if not _is_address(line):
                break
            lines.append(line.strip(" ,;-"))
    references = (
        found
        for remark in above
        if TITLES.search(unaccented(remark.text)) or "offer" in meaning(remark.text).ideas
        for found in _REFERENCE.findall(remark.text)
        if not _DATE.fullmatch(found)
    )
    return Letterhead("\n".join(lines), next(references, ""))


def _is_address(line: str) -> bool:
    """A street or a town has a number or a comma. A slogan, a title or a tax number is none."""
    if ":" in line or TITLES.search(unaccented(line)) or meaning(line).ideas & {"tax", "buyer"}:
        return False
    return bool(ADDRESS.search(line) or re.search(r"\w, \w|\b\d{4,5} [A-Z]\w", line))
