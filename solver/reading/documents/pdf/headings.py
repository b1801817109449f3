"""The words over a table's columns: headings of several lines, and the vendors' names above."""

from dataclasses import dataclass

from solver.reading.documents.pdf.columns import Columns
from solver.reading.documents.pdf.lines import Line, Phrase
from solver.reading.documents.pdf.parts import Part
from solver.reading.documents.pdf.printed import Printed, Row
from solver.reading.wording.headings import is_estimate, meaning
from solver.reading.wording.roles import Role
from solver.text.names import folded

_MOST_LINES = 9
_MOST_LINES_OF_NAMES = 24
_MONEY = (Role.PRICE, Role.AMOUNT, Role.EXTENSION, Role.TOTAL)


@dataclass
class Head:
    above: list[Line]
    """What is left above the table."""
    names: Row
    """The name over each vendor's block of columns."""
    headings: Row
    body: list[Line]

    @property
    def key(self) -> tuple[tuple[int, str], ...]:
        """The same for the pages of one table."""
        cells = [*sorted(self.names.items()), *sorted(self.headings.items())]
        return tuple((column, folded(cell.text)) for column, cell in cells)


def read_head(part: Part, columns: Columns, follows_blocks: bool) -> Head:
    """`follows_blocks` says that earlier pages had several vendors, so one may be left over."""
    above, band, body = list(part.above), [part.heading], list(part.body)
    while body and len(band) < _MOST_LINES and _goes_on_below(band[-1], body[0], columns):
        band.append(body.pop(0))
    blocks = _blocks(_stacked(band, columns), follows_blocks)
    while above and len(band) < _MOST_LINES and _goes_on_above(above[-1], band[0], columns, blocks):
        band.insert(0, above.pop())
    headings = _stacked(band, columns)
    blocks = _blocks(headings, follows_blocks) or blocks
    used = {column for line in body if line.is_entry for column, _ in columns.cells(line)}
    filled = [block for block in blocks if used.intersection(block)]
    names = _take_names(above, band[0], columns, blocks, filled) if blocks else {}
    for block in blocks:
        if block.start not in names and block not in filled:
            headings = {column: cell for column, cell in headings.items() if column not in block}
    return Head(above, names, headings, body)


def _is_heading(phrase: Phrase) -> bool:
    said = meaning(phrase.text)
    return not said.unknown and not phrase.is_figure and not is_estimate(phrase.text)


def _adjoin(upper: Line, lower: Line, outer: Line) -> bool:
    is_ruled = any(upper.is_ruled_from(lower, phrase.middle) for phrase in outer.phrases)
    return upper.page is lower.page and upper.gap_to(lower) < 0.75 and not is_ruled


def _goes_on_below(last: Line, line: Line, columns: Columns) -> bool:
    if line.is_entry or line.phrases[0].is_figure or not _adjoin(last, line, line):
        return False
    places = [columns.nearest(phrase.left, phrase.right) for phrase in line.phrases]
    over_figures = any(n > columns.first_text and columns.strips[n].has_figures for n in places)
    is_narrow = all(len(columns.under(phrase)) < 3 for phrase in line.phrases)
    return is_narrow and (over_figures or all(map(_is_heading, line.phrases)))


def _goes_on_above(line: Line, first: Line, columns: Columns, blocks: list[range]) -> bool:
    if not _adjoin(line, first, line) or any(":" in p.text or p.is_money for p in line.phrases):
        return False
    is_level = line.gap_to(first) < 0 and first.walls == line.walls
    over_blocks = [
        p for p in line.phrases if blocks and columns.nearest(p.left, p.right) >= blocks[0].start
    ]
    if is_level and all(map(_is_heading, over_blocks)):
        return True
    if 4 * sum(map(_is_heading, line.phrases)) >= 3 * len(line.phrases):
        return not blocks or not any(meaning(p.text).role == Role.VENDOR for p in line.phrases)
    is_narrow = all(len(columns.under(phrase)) < 2 for phrase in line.phrases)
    is_title = len(line.phrases) == 1 and not line.walls and line.is_bold != first.is_bold
    is_at_margin = line.phrases[-1].left < columns.strips[0].right and not line.walls
    return not blocks and is_narrow and not is_title and not is_at_margin


def _stacked(band: list[Line], columns: Columns) -> Row:
    row: Row = {}
    for line in band:
        for phrase in (piece for one in line.phrases for piece in _apart(one, line, columns)):
            column = columns.of_heading(phrase, line.walls)
            row.setdefault(column, Printed()).add(phrase.text, phrase.box)
    return row


def _apart(phrase: Phrase, line: Line, columns: Columns) -> list[Phrase]:
    """Headings that nearly touch are parted where their columns are."""
    headed = {n for other in line.phrases if other is not phrase for n in columns.under(other)}
    if len(set(columns.under(phrase)) - headed) < 2 or not meaning(phrase.text).is_exact:
        return [phrase]
    places = [columns.nearest(word.left, word.right) for word in phrase.words]
    pairs = list(zip(phrase.words, places, strict=True))
    return [
        Phrase([word for word, its in pairs if its == place], phrase.page)
        for place in dict.fromkeys(places)
    ]


def _blocks(headings: Row, follows_blocks: bool) -> list[range]:
    """The runs of columns whose headings repeat, one for each vendor."""
    texts = {column: folded(cell.text) for column, cell in sorted(headings.items())}
    money = [column for column in texts if meaning(texts[column]).role in _MONEY]
    repeated = [c for c in texts if list(texts.values()).count(texts[c]) > 1]
    if not set(money) & set(repeated):
        has_vendors = any(meaning(text).role == Role.VENDOR for text in texts.values())
        is_left_over = follows_blocks and money and not has_vendors
        return [range(money[0], max(texts) + 1)] if is_left_over else []
    most = max(list(texts.values()).count(texts[c]) for c in repeated)
    often = [c for c in repeated if list(texts.values()).count(texts[c]) >= most - 1]
    first = next((c for c in often if c in money or c + 1 in often), often[0])
    starts = [column for column in texts if texts[column] == texts[first]]
    ends = [*starts[1:], min(2 * starts[-1] - starts[-2], max(texts) + 1)]
    blocks = [range(start, end) for start, end in zip(starts, ends, strict=True)]
    # The estimate often has headings of its own.
    return [range(money[0], first), *blocks] if money[0] < first else blocks


def _take_names(
    above: list[Line], first: Line, columns: Columns, blocks: list[range], filled: list[range]
) -> Row:
    """Takes the lines that name the blocks off the end of `above`. Spare blocks are empty."""
    strips = columns.strips
    start = blocks[0].start
    edge = strips[start - 1].right if start else 0
    named: list[list[tuple[range, Phrase]]] = []
    beside: list[Line] = []
    lower = first
    while above and len(named) < _MOST_LINES_OF_NAMES and (line := above[-1]).page is first.page:
        own = [phrase for phrase in line.phrases if phrase.middle > edge]
        placed = [(_block_of(phrase, columns, blocks), phrase) for phrase in own]
        is_full = len({block for pairs in named for block, _ in pairs}) == len(filled)
        reach = 2.5 if not is_full or len(own) == len(filled) > 1 else 0.7
        is_outside = is_full and bool(lower.walls) and not line.walls
        is_title = any(_is_too_wide(phrase, block, columns) for block, phrase in placed)
        is_title |= any(block not in filled for block, _ in placed) and is_full
        if line.gap_to(lower) > reach or is_outside or is_title:
            break
        above.pop()
        if rest := [phrase for phrase in line.phrases if phrase not in own]:
            beside.insert(0, Line(line.page, rest, line.top, line.bottom))
        if own:
            named.insert(0, placed)
        if own or not named:
            lower = line
    above += beside
    names: Row = {}
    for block, phrase in (pair for pairs in named for pair in pairs):
        if not phrase.is_money:
            names.setdefault(block.start, Printed(span=len(block))).add(phrase.text, phrase.box)
    for name in names.values():
        name.text = "\n".join(name.lines)
    return names


def _block_of(phrase: Phrase, columns: Columns, blocks: list[range]) -> range:
    """Figures keep to the right of their cells, so a block begins where the one before ends."""
    ends = (block for block in blocks if phrase.middle < columns.strips[block[-1]].right + 4)
    return next(ends, blocks[-1])


def _is_too_wide(phrase: Phrase, block: range, columns: Columns) -> bool:
    return any(abs(n - min(max(n, block[0]), block[-1])) > 1 for n in columns.under(phrase))
