"""The words above, between and below a table's lines, each with the vendor whose they are."""

import re
from collections.abc import Iterator

from solver.files.tables import VALUE
from solver.reading.cells.sheet import Cell, Money, Percent, as_text
from solver.reading.lines.quoted import QuotedTable, Remark
from solver.reading.lines.row_kinds import RowKind
from solver.reading.tables.regions import is_words
from solver.reading.wording.charges import is_discount
from solver.reading.wording.conditions import leaves_out_a_cost
from solver.reading.wording.figures import is_blank
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role

_ASIDE = re.compile(r"\(([^()]+)\)")
_YET = re.compile(r"before|less|subject to|abzgl", re.IGNORECASE)
_MOST_ROWS = 400
_WORDED = (RowKind.SECTION, RowKind.OTHER, RowKind.TERMS, RowKind.TOTAL)


def shown(cell: Cell) -> str:
    """A cell as its reader sees it, with the sign that its format adds."""
    if isinstance(cell, Percent):
        return f"{cell * 100:.10g}%"
    return f"{cell.currency} {as_text(cell)}" if isinstance(cell, Money) else as_text(cell)


def remarks_of(facts: QuotedTable) -> list[Remark]:
    """All that the lines and the margins have not used."""
    table, view = facts.plan, facts.view
    # A cell that gave a measure may say more, as "1 day. Prices ex VAT." does.
    charges = [one for one in facts.vendor_terms if not any(k.startswith(VALUE) for k in one.terms)]
    used = {one.origin[1:] for one in charges}
    used |= {one.origin[1:] for one in (*facts.totals, *facts.extras)}
    above = range(max(table.top, table.heading - 60), min(table.heading, len(view.rows)))
    below = [row for row in range(table.first, table.last + 1) if row < len(view.rows)]
    rows = [row for row in below if facts.rows.get(row, RowKind.OTHER) in _WORDED]
    rows = [row for row in rows if view.rows[row] and row not in (*table.left_out, table.heading)]
    beside = [(shown(view.cell(*cell)), (view, *cell)) for cell in facts.titles_beside]
    titles = [Remark(_only_vendor(facts), text, text, origin) for text, origin in beside]
    return [*titles, *_in_headings(facts)] + [
        remark
        for row in (*above, *rows[-_MOST_ROWS:])
        for remark in _in_row(facts, row, {column for line, column in used if line == row})
    ]


def _in_headings(facts: QuotedTable) -> Iterator[Remark]:
    """What a price's heading or its vendor's name adds in brackets, such as "(+12% fuel)"."""
    for column in facts.plan.having(Role.PRICE):
        plan = facts.plan.columns[column]
        origin = (facts.view, facts.plan.heading, column)
        for aside in dict.fromkeys(_ASIDE.findall(f"{plan.vendor} {plan.name}")):
            has_share = "%" in aside and "tax" not in meaning(aside).ideas
            is_in_price = aside in plan.name and is_discount(aside) and not _YET.search(aside)
            if (has_share and not is_in_price) or leaves_out_a_cost(aside):
                yield Remark(plan.vendor or _only_vendor(facts), aside, aside, origin)


def _in_row(facts: QuotedTable, row: int, used: set[int]) -> Iterator[Remark]:
    """Where vendors stand side by side, a row's label goes with each vendor's cell in turn."""
    view, columns = facts.view, facts.plan.columns
    by_vendor: dict[str, list[int]] = {}
    for column, cell in enumerate(view.rows[row]):
        if not is_blank(cell):
            owner = columns[column].vendor if column in columns else ""
            by_vendor.setdefault(owner, []).append(column)
    label = by_vendor.pop("", [])
    is_merged = any(m.top <= row <= m.bottom and m.right - m.left > 3 for m in view.merges[:500])
    if is_merged and len(by_vendor) == 1 and not label:
        label = by_vendor.popitem()[1]
    for owner, own in (by_vendor or {_only_vendor(facts): []}).items():
        cells = [view.cell(row, column) for column in (*label, *own)]
        if any(map(is_words, cells)) and not used.intersection(label + own):
            last = shown(cells[-1]).strip()
            text = " ".join(shown(cell).strip() for cell in cells)
            yield Remark(owner, text, last, (view, row, (own or label)[0]))


def _only_vendor(facts: QuotedTable) -> str:
    if facts.vendor or Role.VENDOR in facts.shared:
        return facts.vendor
    return next(iter(facts.blocks)) if len(facts.blocks) == 1 else ""
