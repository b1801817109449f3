"""Cuts a document at each line of headings, and follows a table from page to page."""

import re
from dataclasses import dataclass, field

from solver.reading.documents.pdf.lines import Line
from solver.reading.wording.figures import is_blank
from solver.reading.wording.headings import is_company, meaning
from solver.reading.wording.roles import Role

_LINES_AHEAD = 12
_MOST_HEADING_LINES = 5


@dataclass(eq=False)
class Part:
    """One printing of a table's headings, with what stands around it."""

    above: list[Line]
    """The lines since the last table, of which the lowest may belong to the headings."""
    heading: Line
    wide_heading: Line
    """With the headings that stand half a line higher or lower, being centred in their cells."""
    body: list[Line] = field(default_factory=list)
    """It runs on over later pages that do not repeat the headings."""
    below: list[Line] = field(default_factory=list)
    """Small tables of other things that follow it, such as one of the tax."""


def cut_into_parts(pages: list[list[Line]]) -> tuple[list[Part], list[Line]]:
    """The parts, and the lines of a document that has no table."""
    parts: list[Part] = []
    waiting: list[Line] = []
    titles: set[str] = set()
    for lines in pages:
        start = 0
        for index in _headings_among(lines, inside=bool(parts)):
            before = lines[start:index]
            end = _end_of_table(before) if parts else 0
            if parts:
                parts[-1].body += before[:end] if start else _without(titles, before[:end])
            parts.append(Part(waiting + before[end:], lines[index], _widened(lines, index)))
            if not start:
                titles |= {line.text for line in before[end:]}
            waiting, start = [], index + 1
        if parts:
            parts[-1].body += lines[start:] if start else _without(titles, lines)
        else:
            waiting += lines
    return _only_of_goods(parts), waiting


def _only_of_goods(parts: list[Part]) -> list[Part]:
    """Beside a table of goods, a box of references or a ranking is read as lines of text."""
    of_goods = {part for part in parts if _is_of_goods(part)}
    headings = {part.heading.text for part in of_goods}
    kept: list[Part] = []
    waiting: list[Line] = []
    for part in parts:
        if not of_goods or part.heading.text in headings:
            part.above[:0] = waiting
            kept.append(part)
            waiting = []
        else:
            waiting += [*part.above, part.heading, *part.body]
    if waiting:
        kept[-1].below = waiting
    return kept


def _is_of_goods(part: Part) -> bool:
    """References like BID7 and titles in spaced letters are no headings, whatever they spell."""
    texts = [phrase.text for phrase in part.wide_heading.phrases]
    roles = {meaning(text).role for text in texts if not re.search(r"[A-Z]\d|\b\w \w \w\b", text)}
    priced = [line for line in part.body if line.is_entry and _has_money(line)]
    if roles & {Role.ITEM, Role.CODE} and Role.DEMAND in roles:
        return True
    has_prices = Role.PRICE in roles or (len(set(texts)) < len(texts) and len(priced) > 1)
    has_amounts = bool(roles & {Role.AMOUNT, Role.EXTENSION}) and Role.ITEM in roles
    names_vendors = sum(map(is_company, texts)) > 1 and len(priced) > 1
    multiplies = 2 * sum(line.multiplies for line in priced[:20]) > len(priced[:20])
    return bool(priced) and (has_prices or has_amounts or names_vendors or multiplies)


def _without(titles: set[str], lines: list[Line]) -> list[Line]:
    """A page's lines, less those at its top that headed an earlier page too."""
    start = next((n for n, line in enumerate(lines) if line.text not in titles), len(lines))
    return lines[start:]


def _end_of_table(lines: list[Line]) -> int:
    """How many of the lines before further headings still belong to the table above."""
    priced = [
        index
        for index, line in enumerate(lines)
        if (line.is_entry or line.is_total) and any(phrase.is_money for phrase in line.phrases)
    ]
    end = priced[-1] + 1 if priced else 0
    while 0 < end < len(lines) and lines[end - 1].gap_to(lines[end]) < 0.6:
        if lines[end - 1].is_total or _known(lines[end]) > 1:
            break
        end += 1
    return end


def _known(line: Line) -> int:
    """How many of its phrases are headings that Parley knows."""
    said = [meaning(p.text) for p in line.phrases if len(p.text) < 60 and ":" not in p.text[:-1]]
    return sum(bool(one.role) and len(one.unknown) <= 1 for one in said)


def _may_head(line: Line) -> bool:
    phrases = line.phrases
    labels = sum(":" in phrase.text for phrase in phrases)
    if len(phrases) < 2 or any(phrase.is_money for phrase in phrases):
        return False
    is_labelled = 0 < labels < len(phrases) and 3 * labels >= len(phrases)
    return not is_labelled and not any(phrase.is_figure for phrase in phrases)


def _headings_among(lines: list[Line], inside: bool) -> list[int]:
    """The main line of each table's headings. `inside` says that a table has begun already."""
    found: list[int] = []
    index = 0
    while index < len(lines):
        if not (_may_head(lines[index]) and (entry := _first_entry(lines, index))):
            index += 1
            continue
        candidates = [n for n in range(index, entry) if _may_head(lines[n])]
        best = max(candidates, key=lambda n: (_rank(lines[n], lines[entry]), n))
        is_first = not (found or inside)
        is_page_top = not any(line.is_entry and _has_money(line) for line in lines[:index])
        if _heads(lines, best, entry, is_first, is_page_top):
            found.append(best)
        index = entry
    return found


def _widened(lines: list[Line], index: int) -> Line:
    main = lines[index]
    phrases = list(main.phrases)
    for line in lines[max(index - 2, 0) : index + 3]:
        if abs(line.middle - main.middle) < 0.8 * main.height and not line.is_entry:
            phrases += [
                new
                for new in line.phrases
                if all(new.right < old.left or new.left > old.right for old in phrases)
            ]
    return Line(main.page, sorted(phrases, key=lambda p: p.left), main.top, main.bottom)


def _has_money(line: Line) -> bool:
    return any(phrase.is_money for phrase in line.phrases)


def _rank(line: Line, entry: Line) -> tuple[bool, int, int]:
    is_wide = 2 * len(line.phrases) >= len(entry.phrases)
    known = _known(line)
    return is_wide, known if known > 1 else 0, len(line.phrases)


def _first_entry(lines: list[Line], heading: int) -> int | None:
    ahead = range(heading + 1, min(heading + 1 + _LINES_AHEAD, len(lines)))
    entries = [n for n in ahead if lines[n].is_entry]
    rich = (n for n in entries if _has_money(lines[n]) or len(lines[n].phrases) > 2)
    return next(rich, entries[0] if entries else None)


def _heads(lines: list[Line], index: int, entry: int, is_first: bool, is_page_top: bool) -> bool:
    """Whether words begin a table, and are neither an address nor a row that nobody priced."""
    line, row = _widened(lines, index), lines[entry]
    figures = [phrase for phrase in row.phrases[1:] if phrase.is_figure]
    if line.phrases[-1].right < figures[-1].left - 4 * line.height and _known(line) < 3:
        return False
    if sum(is_blank(phrase.text) for phrase in line.phrases) > 0:
        return _known(line) > 2
    near = [one for one in lines[max(index - 2, 0) : entry] if abs(one.top - line.top) < 30]
    said = {meaning(p.text).role for one in near for p in one.phrases if len(p.text) < 40}
    is_about_goods = said & {"price", "amount", "extension", "total", "demand", "vendor"}
    if _known(line) >= 2 and 3 * _known(line) >= len(line.phrases) and is_about_goods:
        return _has_money(row) or len(row.phrases) > 2 or _known(line) == len(line.phrases)
    rows = sum(one.is_entry and _has_money(one) for one in lines[entry : entry + _LINES_AHEAD])
    is_wide = len(line.phrases) >= max(len(row.phrases) - 1, 3)
    names_vendors = sum(is_company(phrase.text) for phrase in line.phrases) > 1
    is_close = entry - index <= _MOST_HEADING_LINES and _has_money(row)
    is_set_apart = line.is_bold and not row.is_bold and len(line.phrases) > 3
    is_expected = rows > 1 and (is_first or is_page_top or names_vendors)
    return is_close and is_wide and (is_expected or is_set_apart)
