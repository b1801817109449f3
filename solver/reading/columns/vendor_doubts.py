"""Questions about whether the columns that stand side by side are really the vendors'."""

import re
from itertools import pairwise

from solver.reading.columns.comparing import alike, is_summary_of
from solver.reading.columns.draft import Columns, TableDraft
from solver.reading.wording.headings import is_company, meaning
from solver.reading.wording.roles import Role

_PLAINLY_AN_ESTIMATE = re.compile(r"\best|engineer", re.IGNORECASE)


def doubt_vendors(table: TableDraft) -> None:
    prices = _vendors_prices(table)
    _doubt_the_ends(table, prices)
    if len(prices) > 1 and len(prices[0].numbers) > 2:
        one, other = prices[0].vendor, prices[1].vendor
        if all(column.numbers == prices[0].numbers for column in prices):
            table.doubts.append(f"Are “{one}” and “{other}” vendors? Their prices are equal.")
    _doubt_the_rows(table)


def _vendors_prices(table: TableDraft) -> Columns:
    return [column for column in table.having(Role.PRICE) if column.vendor]


def _doubt_the_ends(table: TableDraft, prices: Columns) -> None:
    """An estimate stands at either end, and may show only by a word or by being no company."""
    plain = [column for column in prices if not is_company(column.vendor)]
    for column in (column for column in plain if column in (prices[0], prices[-1])):
        has_the_word = meaning(column.vendor).ideas & {"estimate", "incumbent"}
        # Under a heading in a language that we know, we would know its word for an estimate.
        stands_out = len(prices) > 2 and len(plain) == 1 and not column.said.ideas
        if has_the_word or stands_out:
            table.doubts.append(f"Is “{column.vendor}” a vendor?")


def _doubt_the_rows(table: TableDraft) -> None:
    """Forms that stand side by side may have their items in different rows."""
    for one, other in pairwise(column for column in table.having(Role.ITEM) if column.vendor):
        rows = one.texts.keys() & other.texts.keys()
        moved = (
            r for r in rows if one.texts[r] != other.texts[r] and other.texts[r] in one.distinct
        )
        if one.label == other.label and list(moved):
            table.doubts.append(
                f"Do “{one.vendor}” and “{other.vendor}” price the same item in each row?"
            )


def doubt_between(table: TableDraft) -> None:
    """Between two vendors, prices of its own under a word like Target are likely a third's."""
    prices = _vendors_prices(table)
    for column in table.having(Role.BASELINE, Role.REMARK) if len(prices) > 1 else []:
        is_between = not column.vendor and prices[0].index < column.index < prices[-1].index
        if not (is_between and column.label) or _PLAINLY_AN_ESTIMATE.search(column.label):
            continue
        repeats = is_summary_of(column, prices) or any(column.numbers == c.numbers for c in prices)
        if not repeats and any(alike(column, price, within=1.5) for price in prices[:9]):
            table.doubts.append(
                f"Is “{column.label}” no vendor? It stands between two, with prices like theirs."
            )
