"""Joins what a report prints apart: further bidders' prices, and the bidders' names.

Some reports name the bidders only in a ranking, with their totals. A column of amounts that adds
up to one of those totals is that bidder's.
"""

import re
from itertools import pairwise

from solver.reading.documents.pdf.lines import Line, Phrase
from solver.reading.documents.pdf.printed import Printed, Row, Table
from solver.reading.documents.pdf.prose import own_name, vendor_line
from solver.reading.wording.figures import rough
from solver.reading.wording.headings import ends_a_name, is_company, is_estimate, is_total, meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import is_name

_PAGES_OF_A_LETTER = 3
_FOOT = 0.85
_NO_SENDER = re.compile(
    r"ban[ckq]|kasse|caixa|©|:|\b(by|with|mit|par|por)\b|\d{3}|.{60}", re.IGNORECASE
)
"""A foot also names the bank, and the program that printed it."""
_MONEY = (Role.PRICE, Role.AMOUNT, Role.EXTENSION)


def _roles(table: Table) -> dict[int, Role]:
    return {column: meaning(cell.text).role for column, cell in sorted(table.headings.items())}


def _key(row: Row) -> str:
    return row[0].text.lstrip("0") if 0 in row and len(row) > 1 else ""


def join_further_bidders(tables: list[Table]) -> list[Table]:
    """Prices that stand only against the items' numbers are put beside those items."""
    kept: list[Table] = []
    for table in tables:
        first = kept[-1] if kept else None
        if first and min(table.names, default=0) == 1 and _numbers_the_items(table, first):
            _put_beside(first, table)
        else:
            kept.append(table)
    return kept


def _numbers_the_items(table: Table, first: Table) -> bool:
    known = [key for key in map(_key, first.rows) if key[:1].isdigit()]
    own = [key for key in map(_key, table.rows) if key[:1].isdigit()]
    are_unique = len(set(known)) == len(known) and len(set(own)) == len(own)
    return bool(own) and are_unique and set(own) <= set(known)


def _put_beside(first: Table, table: Table) -> None:
    shift = max(column for row in [first.headings, *first.rows] for column in row)

    def moved(row: Row) -> Row:
        return {column + shift: cell for column, cell in row.items() if column}

    first.names |= moved(table.names)
    first.headings |= moved(table.headings)
    items = {key: row for row in first.rows if (key := _key(row))[:1].isdigit()}
    for row in table.rows:
        if _key(row) in items:
            items[_key(row)] |= moved(row)
        else:
            first.rows.append(moved(row) | ({0: row[0]} if 0 in row else {}))


def name_by_totals(table: Table, lines: list[Line]) -> None:
    """`lines` are those outside the tables."""
    roles = _roles(table)
    if Role.VENDOR in roles.values():
        return
    money = [column for column, role in roles.items() if role in _MONEY]
    for price, amount in pairwise(money):
        name = table.names.get(price)
        if amount != price + 1 or (name and (is_company(name.text) or is_estimate(name.text))):
            continue
        total = sum(rough(r[amount].text) or 0 for r in table.rows if _is_item(r, price, amount))
        if total and (found := _bidder_with(total, lines)):
            table.names[price] = found


def _is_item(row: Row, price: int, amount: int) -> bool:
    return price in row and amount in row and rough(row[price].text) is not None


def _bidder_with(total: float, lines: list[Line]) -> Printed | None:
    for line, below in pairwise([*lines, None]):
        assert line
        if not any(p.is_money and abs((rough(p.text) or 0) - total) < 0.02 for p in line.phrases):
            continue
        names = [phrase for phrase in line.phrases if _may_be_bidder(phrase, line)]
        if names:
            name = max(names, key=lambda phrase: (is_company(phrase.text), len(phrase.text)))
            under = [p for p in below.phrases if abs(p.left - name.left) < 2] if below else []
            found = Printed.of(name, *(p for p in under if ends_a_name(p.text)))
            found.span = 2
            return found
    return None


def _may_be_bidder(phrase: Phrase, line: Line) -> bool:
    """In a ranking, a line begins with its rank. Elsewhere only a company's name will do."""
    text, first = phrase.text, line.phrases[0]
    is_ranked = first.is_figure and not first.is_money
    is_words = is_name(text) and sum(map(str.isalpha, text)) > 0.6 * len(text)
    return is_words and not is_total(text, loosely=True) and (is_company(text) or is_ranked)


def name_by_foot(table: Table) -> None:
    """A quote's foot names its sender. Its head may have only a logo, and the customer's name."""
    if table.names or Role.VENDOR in _roles(table).values() or vendor_line(table.above):
        return
    above = [row[0] for row in table.above if is_company(row[0].text) and ":" not in row[0].text]
    foot = [line for line in table.last_lines if line.top > _FOOT * line.page.height]
    repeated = [cell for cell in above if any(cell.text in line.text for line in foot)]
    others = [
        Printed.of(phrase)
        for line in foot
        for phrase in map(own_name, line.phrases)
        if is_company(phrase.text) and not _NO_SENDER.search(phrase.text) and not line.is_entry
    ]
    is_short = bool(foot) and foot[-1].page.number <= _PAGES_OF_A_LETTER
    if senders := repeated or (others if is_short else []):
        table.above.append({0: Printed(f"Vendor: {senders[0].text}", senders[0].box)})
