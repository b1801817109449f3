"""Words beside a price, or in its footnote, that no term explains. Each is put to the buyer."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from solver.reading.cells.sheet import as_text
from solver.reading.lines.bid_columns import changes_price
from solver.reading.lines.quoted import Line, QuotedPrice, QuotedTable
from solver.reading.lines.row_kinds import RowKind, label_of
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook, Origin
from solver.reading.questions import Choice
from solver.reading.tables.regions import is_words
from solver.reading.wording.conditions import (
    heads_remarks,
    is_open_remark,
    is_warning,
    leaves_out_a_cost,
    qualifies_a_price,
)
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import read_sentence
from solver.text.names import folded

_HARMLESS = Choice("leave_out", "It changes no price")
_IS_OUT = Choice("exclude", "Keep that bid out of the award")
_MARK = re.compile(r"[*†‡¹²³⁴⁵⁶⁷⁸⁹]+")
_MOST_TEXTS = 1_000
_MOST_QUESTIONS = 12
_Said = tuple[list[QuotedPrice], str, Origin]
"""The prices that some words may be about, the words, and their cell."""


def account_for_remarks(tables: list[QuotedTable], items: list[Item], notebook: Notebook) -> None:
    """What stands beside every rival's price is the buyer's own text, or favours nobody."""
    said: dict[Line, list[_Said]] = defaultdict(list)
    for facts in tables:
        for line, one in (*_beside(facts), *_below(facts), *_in_footnotes(facts)):
            said[line].append(one)
    used = {(*one.origin[1:], id(one.origin[0])) for one in notebook.asked.values()}
    counts = Counter(folded(text)[:120] for own in said.values() for _, text, _ in own)
    keys: set[str] = set()
    for item in items if said else ():
        lines = [line for line in item.lines if line.offers]
        texts = [{text for _, text, _ in said.get(line, ())} for line in lines]
        shared = set.intersection(*texts) if len(lines) > 1 else set()
        for offers, text, origin in (one for line in lines for one in said.get(line, ())):
            key = f"remark:{folded(text)[:120]}"
            is_settled = key in notebook.asked and key not in keys
            if text in shared or is_settled or (*origin[1:], id(origin[0])) in used:
                continue
            if key in keys or len(keys) < _MOST_QUESTIONS:
                keys.add(key)
                _ask(key, offers, text, origin, counts[folded(text)[:120]] == 1, notebook)
            else:
                notebook.ask("more remarks", origin, _question(text), _HARMLESS)


def _question(text: str) -> str:
    return f"“{text[:120]}” is said of a price, and is in no bid. Does it change what is paid?"


def _ask(
    key: str, offers: list[QuotedPrice], text: str, at: Origin, is_once: bool, notebook: Notebook
) -> None:
    """Only words about one price can be answered with another."""
    if len(offers) > 1:
        notebook.ask(f"{key}:all", at, _question(text), _HARMLESS)
        return
    figure = "The price" if is_once else ""
    answer = notebook.ask(key, at, _question(text), _HARMLESS, _IS_OUT, figure=figure)
    if answer == _IS_OUT:
        offers[0].excluded = text.lstrip("*†‡ ")[:120]
    elif isinstance(answer, float):
        offers[0].price = answer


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
            for text in texts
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
