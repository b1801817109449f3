"""A record for each item: a title and labelled facts, and under them a block of lines per bidder.

The records become one list with a row for each bid, in which every label heads a column.
"""

import re

from solver.reading.documents.pdf.columns import Columns
from solver.reading.documents.pdf.headings import Head
from solver.reading.documents.pdf.lines import Line, Phrase
from solver.reading.documents.pdf.printed import Printed, Row
from solver.reading.documents.pdf.prose import prose_rows
from solver.reading.wording.figures import is_number, rough
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import status_of

Record = dict[str, Printed]
"""By heading."""

_TITLE = re.compile(r"(\D{2,15}?)\W*(\d+)\s*[-–:]\s*(\S.*)")
_TAX_NUMBER = re.compile(r"^[\d*][\d./*-]{8,}\s*[-–]?\s*")
_OF_ITEMS = (Role.DEMAND, Role.UNIT, Role.BASELINE)


def lists_bidders(head: Head) -> bool:
    """Whether a table has bidders and prices, but does not say for what."""
    roles = {meaning(cell.text).role for cell in head.headings.values()}
    return Role.VENDOR in roles and not roles & {Role.ITEM, Role.CODE, Role.DEMAND}


def item_above(lines: list[Line]) -> Record | None:
    """The item of the last title like "Item 3 - Padlock", with its quantity, unit and estimate."""
    start = next((n for n in reversed(range(len(lines))) if _title(lines[n])), None)
    if start is None or not (title := _title(lines[start])):
        return None
    box = lines[start].phrases[0].box
    item = {"Line": Printed(title[2], box), "Item": Printed(title[3], box)}
    roles = set()
    for row in prose_rows(lines[start + 1 :]):
        for label, value in _facts(row[0].text):
            role = meaning(label).role
            if role in _OF_ITEMS and role not in roles:
                roles.add(role)
                item[label] = Printed(value, row[0].box)
    return item if Role.DEMAND in roles else None


def _title(line: Line) -> re.Match[str] | None:
    found = _TITLE.fullmatch(line.phrases[0].text)
    return found if found and meaning(found[1]).ideas & {"item", "line", "lot"} else None


def _facts(text: str) -> list[tuple[str, str]]:
    """The labels and values of "Opening price: 23.54 Quantity: 150"."""
    pieces = re.split(r"(?<=\d) (?=[^\W\d][^:\d]+:)", text)
    pairs = (piece.partition(":") for piece in pieces)
    return [(label.strip(), value.strip()) for label, _, value in pairs if value.strip()]


def bids_in(head: Head, columns: Columns) -> list[Record]:
    """A bidder's block begins with a name: words without a label, after a block with a price."""
    headings = {column: cell.text for column, cell in head.headings.items()}
    vendor = next(c for c in sorted(headings) if meaning(headings[c]).role == Role.VENDOR)
    bids: list[Record] = []
    is_priced = is_labelled = False
    for line in head.body:
        if _title(line):
            break
        for column, phrase in columns.cells(line):
            if facts := _facts(phrase.text):
                is_labelled = True
                if bids:
                    telling = [(k, v) for k, v in facts if is_number(v) or status_of(v)]
                    bids[-1] |= {label: Printed(value, phrase.box) for label, value in telling}
            elif column == vendor and bids and status_of(phrase.text):
                bids[-1]["Status"] = Printed.of(phrase)
            elif column == vendor and (not bids or (is_priced and _begins(phrase, bids[-1]))):
                bids.append({headings[vendor]: Printed.of(phrase)})
                is_priced = is_labelled = False
            elif bids and column in headings and not (column == vendor and is_labelled):
                bids[-1].setdefault(headings[column], Printed()).add(phrase.text, phrase.box)
                is_priced |= phrase.is_money
    for bid in bids:
        name = bid[headings[vendor]]
        name.text = _TAX_NUMBER.sub("", name.text) or name.text
    return [bid for bid in bids if len(bid) > 1]


def as_list(records: list[Record]) -> tuple[Row, list[Row]]:
    """The headings, and a row for each bid."""
    labels = list(dict.fromkeys(label for record in records for label in record))
    rows = [{labels.index(label): cell for label, cell in record.items()} for record in records]
    amounts = [label for label in labels if meaning(label).role == Role.AMOUNT]
    if amounts and _are_for_one_unit(records, amounts[0]):
        labels[labels.index(amounts[0])] = "Unit price"
    return dict(enumerate(map(Printed, labels))), rows


def _are_for_one_unit(records: list[Record], label: str) -> bool:
    """An amount for the whole quantity divides by it into whole cents."""
    cents = []
    for record in (record for record in records if label in record):
        quantities = (c.text for key, c in record.items() if meaning(key).role == Role.DEMAND)
        if (count := rough(next(quantities, None)) or 1) != 1:
            cents.append(100 * (rough(record[label].text) or 0) / count)
    return 2 * sum(abs(one - round(one)) > 1e-6 for one in cents) > len(cents)


def _begins(phrase: Phrase, last: Record) -> bool:
    """Where names begin with a tax number, a line without one is the rest of a name."""
    is_numbered = bool(_TAX_NUMBER.match(next(iter(last.values())).text))
    return not is_numbered or bool(_TAX_NUMBER.match(phrase.text))
