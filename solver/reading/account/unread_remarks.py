"""Words beside a price, or in its footnote, that no term explains. Each is put to the buyer."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import filterfalse

from solver.reading.cells.sheet import as_text
from solver.reading.lines.bid_columns import changes_price
from solver.reading.lines.quoted import Line, QuotedPrice, QuotedTable, Remark
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook, Origin
from solver.reading.questions import Choice
from solver.reading.tables.regions import is_words
from solver.reading.wording.conditions import (
    heads_remarks,
    is_code,
    is_open_remark,
    is_warning,
    leaves_out_a_cost,
    qualifies_a_price,
)
from solver.reading.wording.headings import meaning, words_of
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import read_sentence
from solver.text.names import folded, vendor_key

_HARMLESS = Choice("leave_out", "It changes no price")
_IS_OUT = Choice("exclude", "Keep that bid out of the award")
_IS_ALIKE = Choice("keep", "It is, so the bid counts")
_PRICE = "The price"
_FAR_BELOW = 0.7
_MARK = re.compile(r"[*†‡¹²³⁴⁵⁶⁷⁸⁹]+")
_ASIDE = re.compile(r"(?:[(\[]| [-–] ).*")
_MONEY = re.compile(r"[£$€] ?\d|\d ?€")
_MOST_TEXTS = 1_000
_MOST_QUESTIONS = 12
_Said = tuple[list[QuotedPrice], str, Origin]
"""The prices that some words may be about, the words, and their cell."""


def account_for_remarks(tables: list[QuotedTable], items: list[Item], notebook: Notebook) -> None:
    """What stands beside every rival's price is the buyer's own text, or favours nobody."""
    said: dict[Line, list[_Said]] = defaultdict(list)
    for facts in tables:
        for find in (_beside, _below, _in_names, _in_footnotes, _pinned):
            for line, one in find(facts):
                said[line].append(one)
    used = _asked_cells(notebook)
    counts = Counter(_key_of(text) for own in said.values() for _, text, _ in own)
    keys: set[str] = set()
    for item in items if said else ():
        lines = [line for line in item.lines if line.offers]
        texts = [{text for _, text, _ in said.get(line, ())} for line in lines]
        shared = set.intersection(*texts) if len(lines) > 1 else set()
        for offers, text, origin in (one for line in lines for one in said.get(line, ())):
            key = _key_of(text)
            is_settled = key in notebook.asked and key not in keys
            if text in shared or is_settled or _cell(origin) in used:
                continue
            if key in keys or len(keys) < _MOST_QUESTIONS:
                keys.add(key)
                _ask(key, offers, text, origin, counts[key] == 1, notebook)
            else:
                notebook.ask("more remarks", origin, _question(text), _HARMLESS)


def ask_about_low_prices(
    items: list[Item], unread: list[tuple[QuotedTable, Remark]], notebook: Notebook
) -> None:
    """Beside a price far below its rivals', any words of its own may say why, in any language."""
    asked = _asked_cells(notebook)
    sentences: dict[str, list[Remark]] = defaultdict(list)
    for facts, remark in unread:
        row = remark.origin[1]
        if facts.entries and row > facts.entries[-1] and facts.rows.get(row) != RowKind.TOTAL:
            sentences[remark.vendor].append(remark)
    left = _MOST_QUESTIONS
    own = (item for item in items if sentences or any(x.facts.vendor for x in item.lines))
    for item, line, offer, share in filter(None, map(_far_lowest, own)):
        words = list(_own_words(item, line, offer, sentences[offer.vendor]))
        if left and words and not any(_cell(at) in asked for _, at in words):
            (text, origin), left = words[0], left - 1
            question = (
                f"“{offer.vendor}” asks {100 * (1 - share):.0f}% less than any rival for "
                f"“{item.name}”, and writes “{text[:160].rstrip('.')}”. Is that the same thing?"
            )
            key = f"low:{vendor_key(offer.vendor)}:{folded(item.name)[:120]}"
            _obey(
                notebook.ask(key, origin, question, _IS_ALIKE, _IS_OUT, figure=_PRICE), offer, text
            )


def _key_of(remark: str) -> str:
    return f"remark:{folded(remark)[:120]}"


def _cell(origin: Origin) -> tuple[int, int, int]:
    return id(origin[0]), *origin[1:]


def _asked_cells(notebook: Notebook) -> set[tuple[int, int, int]]:
    return {at for one in notebook.asked.values() for at in (_cell(one.origin), *one.others)}


def _far_lowest(item: Item) -> tuple[Item, Line, QuotedPrice, float] | None:
    """The lowest price if it is far below the next, and its share of that."""
    priced = [(x, o) for x in item.lines for o in x.offers if o.price and not o.excluded]
    if len(priced) < 2:
        return None
    (line, offer), (other, rival) = sorted(priced, key=lambda pair: pair[1].unit_price)[:2]
    bases = ({offer.currency, rival.currency}, {offer.unit or line.unit, rival.unit or other.unit})
    is_comparable = all(len(basis - {""}) < 2 for basis in bases) and offer.vendor != rival.vendor
    is_far = is_comparable and 0 < offer.unit_price < _FAR_BELOW * rival.unit_price
    return (item, line, offer, offer.unit_price / rival.unit_price) if is_far else None


def _own_words(
    item: Item, line: Line, offer: QuotedPrice, sentences: list[Remark]
) -> Iterator[tuple[str, Origin]]:
    """What is written with a price and with none of its rivals."""
    facts, others = line.facts, [other for other in item.lines if other is not line]
    stems = {word[:4] for word in words_of(item.name) if len(word) > 3}
    if len(line.offers) == 1:
        rivals = {cell for other in others for cell in other.facts.view.rows[other.row]}
        cells = [(line.row, c) for c in facts.plan.having(Role.IGNORE)] if facts.vendor else []
        if facts.rows.get(line.row + 1) in (RowKind.SECTION, RowKind.OTHER):
            cells += [(line.row + 1, c) for c in facts.plan.having(Role.ITEM)[:1]]
        for at in cells:
            cell = facts.view.cell(*at)
            if is_words(cell) and cell not in rivals and " " in str(cell):
                yield str(cell), (facts.view, *at)
        if len({w[:4] for w in words_of(offer.description) if len(w) > 3} - stems) > 1:
            yield offer.description, line.at(Role.ITEM)
    for remark in sentences:
        if stems & {word[:4] for word in words_of(remark.text)}:
            yield remark.text, remark.origin


def _obey(answer: Choice | float | None, offer: QuotedPrice, text: str) -> None:
    if answer == _IS_OUT:
        offer.excluded = text.lstrip("*†‡ ")[:120]
    elif isinstance(answer, float):
        offer.price = answer


def _question(text: str) -> str:
    return f"“{text[:120]}” is said of a price, and is in no bid. Does it change what is paid?"


def _ask(
    key: str, offers: list[QuotedPrice], text: str, at: Origin, is_once: bool, notebook: Notebook
) -> None:
    """Only words about one price can be answered with another."""
    if len(offers) > 1:
        notebook.ask(f"{key}:all", at, _question(text), _HARMLESS)
        return
    figure = _PRICE if is_once else ""
    _obey(
        notebook.ask(key, at, _question(text), _HARMLESS, _IS_OUT, figure=figure), offers[0], text
    )


def _beside(facts: QuotedTable) -> Iterator[tuple[Line, _Said]]:
    """Under a heading like Notes any sentence counts, and elsewhere only the telling words."""
    for column in facts.plan.having(Role.IGNORE, Role.TERMS, Role.MEASURE):
        plan = facts.plan.columns[column]
        if facts.plan.is_settled(column) or meaning(plan.name).role in (Role.ITEM, Role.DETAIL):
            continue
        is_for_remarks = heads_remarks(plan.name)
        cells = facts.view.column(column, facts.entries)
        texts = list(dict.fromkeys(c for c in cells.values() if isinstance(c, str)))[:_MOST_TEXTS]
        telling = {
            text
            for text in filterfalse(is_code, texts)
            if qualifies_a_price(text) or (is_for_remarks and is_open_remark(text))
        }
        for line in facts.lines if telling else ():
            offers = [o for o in line.offers if o.price and plan.vendor in ("", o.vendor)]
            if offers and cells.get(line.row) in telling:
                text = " ".join(as_text(cells[line.row]).split())
                if not (plan.role == Role.TERMS and changes_price(text, offers[0].price)):
                    yield line, (offers, text, (facts.view, line.row, column))


def _below(facts: QuotedTable) -> Iterator[tuple[Line, _Said]]:
    """A row of words right under a line."""
    for line in facts.lines if len(facts.rows) > len(facts.entries) else ():
        row = line.row + 1
        is_worded = facts.rows.get(row) in (RowKind.SECTION, RowKind.OTHER)
        is_among_lines = is_worded and (row < facts.entries[-1] or row + 1 in facts.rows)
        if is_among_lines and line.offers and is_warning(text := label_of(facts.view, row)):
            column = next(c for c, cell in enumerate(facts.view.rows[row]) if is_words(cell))
            if not (leaves_out_a_cost(text) or read_sentence(text).terms):
                yield line, (line.offers, text, (facts.view, row, column))


def _in_names(facts: QuotedTable) -> Iterator[tuple[Line, _Said]]:
    """A vendor's own words for an item may end in a term, such as "(+£12 delivery)"."""
    for line in facts.lines:
        for offer in line.offers:
            aside = offer.description and _ASIDE.search(offer.description)
            if aside and (qualifies_a_price(aside[0]) or _MONEY.search(aside[0])):
                yield line, ([offer], offer.description, line.at(Role.ITEM))


def _pinned(facts: QuotedTable) -> Iterator[tuple[Line, _Said]]:
    """A spreadsheet's comment on a price or on its line total."""
    for line in facts.lines if facts.view.comments else ():
        for offer in line.offers:
            for origin in (offer.origin, *(offer.extension or ())[1:]):
                if text := facts.view.comments.get(origin[1:]):
                    yield line, ([offer], text, origin)


def _in_footnotes(facts: QuotedTable) -> Iterator[tuple[Line, _Said]]:
    """A mark without a footnote more likely points out the lowest price."""
    notes: dict[str, str] | None = None
    for line in facts.lines:
        for offer in line.offers:
            cell = facts.view.cell(*offer.origin[1:])
            if isinstance(cell, str) and not cell[-1].isdecimal() and (mark := _MARK.search(cell)):
                notes = _footnotes(facts) if notes is None else notes
                if (note := notes.get(mark[0])) and "derived" not in meaning(note).ideas:
                    yield line, ([offer], note, offer.origin)


def _footnotes(facts: QuotedTable) -> dict[str, str]:
    """By their marks, the first of each below the table's headings."""
    notes: dict[str, str] = {}
    for cells in facts.view.rows[facts.plan.first :]:
        text = " ".join(as_text(cell) for cell in cells if cell is not None)
        if mark := _MARK.match(text.removeprefix("(")):
            notes.setdefault(mark[0], " ".join(text.split()))
    return notes
