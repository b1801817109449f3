"""A block for each item: its name and quantity, and under them a line for each bidder."""

import re
from itertools import groupby, pairwise

from solver.reading.documents.pdf.columns import Columns, counted_unit
from solver.reading.documents.pdf.headings import Head
from solver.reading.documents.pdf.lines import Line, Phrase
from solver.reading.documents.pdf.printed import Printed
from solver.reading.documents.pdf.records import Record
from solver.reading.wording.headings import is_company, is_total, meaning
from solver.reading.wording.pack_words import unit_named
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import status_of

_CODE = re.compile(r"(?=\S*\d)[\w./-]+")
_OF_ITEM = ("Code", "Description", "Quantity", "Unit")
_MONEY = (Role.PRICE, Role.AMOUNT, Role.EXTENSION)


def _bidder(line: Line) -> Phrase | None:
    """The name on a line that has only that and money, perhaps with a rank or a status."""
    words = [phrase for phrase in line.phrases if not phrase.is_figure]
    has_money = any(p.is_money and p.left > words[0].left for p in line.phrases) if words else False
    if not has_money or counted_unit(words[0].text) or unit_named(words[0].text):
        return None
    is_marked = len(words) == 2 and (is_company(words[0].text) or status_of(words[1].text))
    # A line that multiplies has its own quantity, so it is an item's row.
    return words[0] if (len(words) == 1 or is_marked) and not line.multiplies else None


def _quantity(lines: list[Line]) -> tuple[list[Phrase], str, str] | None:
    """The last quantity with a unit: its phrases, its number and its unit."""
    for line in reversed(lines):
        for phrase, following in reversed(list(pairwise([*line.phrases, None]))):
            if phrase and (parts := counted_unit(phrase.text)):
                return [phrase], *parts
            if phrase and following and counted_unit(f"{phrase.text} {following.text}"):
                return [phrase, following], phrase.text, following.text
    return None


def _runs(lines: list[Line]) -> list[tuple[list[Line], list[Line]]]:
    """Each run of bidders' lines, after the lines that stand above it."""
    runs, above = [], list[Line]()
    for is_bid, group in groupby(lines, key=lambda line: bool(_bidder(line))):
        if is_bid:
            runs.append((above, list(group)))
        else:
            above = list(group)
    return runs


def are_blocks(lines: list[Line]) -> bool:
    """Whether the priced lines name the same few bidders again and again, under quantities."""
    runs = _runs(lines)
    names = [name.text for _, bids in runs for line in bids if (name := _bidder(line))]
    counted = sum(bool(_quantity(above)) for above, _ in runs)
    priced = sum(any(phrase.is_money for phrase in line.phrases[1:]) for line in lines)
    is_regular = counted >= max(2, len(runs) / 2) and len(names) >= 0.4 * priced
    return is_regular and len(set(names)) <= 0.6 * len(names)


def bids_in_blocks(head: Head, columns: Columns, earlier: list[Record]) -> list[Record]:
    """`earlier` has the bids of the pages before, whose last item may go on here."""
    headings = {c: h.text for c, h in head.headings.items() if meaning(h.text).role in _MONEY}
    item = {key: earlier[-1][key] for key in _OF_ITEM if key in earlier[-1]} if earlier else {}
    bids = []
    for above, lines in _runs(head.body):
        item = _item(above) or item
        for line in lines:
            name = _bidder(line)
            assert name
            after = [phrase for phrase in line.phrases if phrase.left > name.left]
            figures = [phrase for phrase in after if phrase.is_figure]
            bid = item | {"Vendor": Printed.of(name)}
            if marks := [phrase for phrase in after if not phrase.is_figure]:
                bid["Status"] = Printed.of(*marks)
            for phrase in figures:
                column = columns.nearest(phrase.middle, phrase.right)
                heading = headings.get(column, f"Column {column + 1}")
                is_sum = "Quantity" not in item and len(figures) == 1 and headings
                bid[headings[max(headings)] if is_sum else heading] = Printed.of(phrase)
            bids.append(bid)
    return bids


def _item(lines: list[Line]) -> Record:
    """Nothing if the lines are only what stands between two pages."""
    quantity = _quantity(lines)
    if quantity is None:
        sums = [line for line in lines if is_total(line.text, loosely=True)]
        last = sums[-1].phrases[0] if sums else None
        coded = [line for line in lines if _CODE.fullmatch(line.phrases[0].words[0].text)]
        if last or not coded:
            return {"Description": Printed("Total", last.box)} if last else {}
    used, number, unit = quantity or ([], "", "")
    named = [[p for p in line.phrases if p not in used] for line in lines]
    named = [phrases for phrases in named if phrases]
    starts = [n for n, phrases in enumerate(named) if _CODE.fullmatch(phrases[0].words[0].text)]
    start = min(starts, key=lambda n: (round(named[n][0].left), -n), default=len(named) - 1)
    phrases = [phrase for phrases in named[start:] for phrase in phrases]
    item = {"Description": Printed.of(*phrases)}
    code, _, rest = item["Description"].text.partition(" ")
    if starts and rest:
        item = {"Code": Printed(code, phrases[0].box)} | item
        item["Description"].text = rest
    if used:
        item |= {"Quantity": Printed(number, used[0].box), "Unit": Printed(unit, used[-1].box)}
    return item
