"""Columns that say what exactly a vendor offers: which pack, how many, which make or revision."""

import re

from solver.reading.columns.comparing import count_repeats, differs_within
from solver.reading.columns.draft import Columns, TableDraft
from solver.reading.columns.item_columns import NAMING
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.headings import terms_of
from solver.reading.wording.packs import read_pack
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.units import is_unit

_UNCLAIMED = (Role.UNKNOWN, Role.REMARK, Role.DATE, Role.PARTY)
_PER_UNIT = re.compile(r"(?:/|\b(?:per|je|pro|por|par|al|za) ) ?([^\W\d]+\d?)", re.IGNORECASE)


def find_packs(table: TableDraft) -> None:
    """Finds a column of packs, like "6 x 2.5kg", that the prices beside it are for."""
    for column in table.having(*_UNCLAIMED, Role.UNIT, Role.PER, Role.DETAIL, Role.PACK):
        prices = table.beside(column, Role.PRICE)
        if not prices or not _holds_packs(column) or table.beside(column, Role.SOLD_AS):
            continue
        is_headed = Role.SOLD_AS in terms_of(column.label)
        if not (is_headed or _holds_multiples(column)):
            continue
        if names_its_unit(prices[0]):
            if column.role == Role.UNIT and not table.beside(column, Role.DEMAND):
                column.assign(Role.REMARK, Because.ALREADY_IN_PRICE)
        elif not table.beside(column, Role.DEMAND):
            column.assign(Role.SOLD_AS, Because.PACKS)
        elif column.role == Role.UNIT or not is_headed:
            continue
        elif Role.SOLD_AS in terms_of(prices[0].label) and not prices[0].extension:
            column.assign(Role.SOLD_AS, Because.PACKS)
        elif not table.beside(column, Role.UNIT) and not column.vendor:
            # The quantity counts these packs.
            column.assign(Role.UNIT, Because.PACKS)


def _holds_packs(column: ColumnProfile) -> bool:
    texts = list(column.distinct)[:100]
    packs = sum(read_pack(text) is not None for text in texts)
    return column.is_text and not column.is_yes_or_no and packs > 0.6 * len(texts)


def _holds_multiples(column: ColumnProfile) -> bool:
    """Unlike the size of one thing ("22 mm") and a bare unit, "case of 24" is sold whole."""
    texts = [
        text for text in list(column.distinct)[:100] if re.search(r"\d ?[^\W\d]|[^\W\d] \d", text)
    ]
    packs = map(read_pack, texts)
    lengths = ("length", "area")
    return any(pack and pack.is_multiple and not any(map(pack.holds, lengths)) for pack in packs)


def names_its_unit(price: ColumnProfile) -> bool:
    """Whether a heading like "Price per kg" says that the price is not the pack's."""
    found = _PER_UNIT.search(price.label)
    return bool(found and is_unit(found[1]) and Role.SOLD_AS not in terms_of(found[1]))


def find_offered_quantities(table: TableDraft) -> None:
    """A vendor's own quantity matters where it is not the one that the buyer asks for."""
    quantities = [c for c in table.columns if c.numbers and c.said.role == Role.DEMAND]
    own = [c for c in quantities if c.vendor or Role.OFFERED in terms_of(c.label)]
    needed = [column for column in quantities if column not in own]
    for column in own if needed else []:
        asked = next((c for c in needed if c.role == Role.DEMAND), needed[0])
        if any(asked.numbers.get(row, n) != n for row, n in column.numbers.items() if n):
            column.assign(Role.OFFERED, Because.HEADING)
            asked.assign(Role.DEMAND, Because.HEADING)


def find_revision(table: TableDraft) -> None:
    """A revision's number, or else the quote's date, that differs within a vendor's item."""
    keys = [*table.having(Role.VENDOR), *table.having(Role.ITEM, Role.CODE)]
    headed = [c for c in table.having(*_UNCLAIMED) if Role.REVISION in terms_of(c.label)]
    headed.sort(key=lambda column: not (column.is_numeric or column.is_text))
    headed += [c for c in table.having(Role.DATE) if "offer" in c.said.ideas]
    for column in headed:
        if differs_within(column, keys, table.priced_rows):
            column.assign(Role.REVISION, Because.TELLS_OFFERS_APART)
            return


def tell_offers_apart(table: TableDraft) -> None:
    """Where a vendor makes two offers for one item, its words, code or date say which is which."""
    keys = [c for c in table.having(Role.VENDOR, *NAMING) if not c.vendor]
    if table.having(Role.REVISION) or not count_repeats(keys, table.priced_rows):
        return
    candidates = [c for c in table.having(*_UNCLAIMED) if c.cells and _own_role(c)]
    telling = [c for c in candidates if differs_within(c, keys, table.priced_rows)]
    for column in _with_namesakes(telling, candidates):
        if not table.beside(column, role := _own_role(column)):
            column.assign(role, Because.TELLS_OFFERS_APART)
    dates = [c for c in table.having(Role.DATE) if differs_within(c, keys, table.priced_rows)]
    if dates and not telling:
        dates[0].assign(Role.REVISION, Because.TELLS_OFFERS_APART)


def _with_namesakes(chosen: Columns, candidates: Columns) -> Columns:
    """What holds for one vendor's column holds for the others' under the same heading."""
    labels = {column.label for column in chosen}
    return [column for column in candidates if column.label in labels]


def _own_role(column: ColumnProfile) -> Role:
    ideas = column.said.ideas
    if "code" in ideas or ideas >= {"item", "number"}:
        return Role.OWN_CODE
    is_words = ideas & {"offer", "description", "detail", "item"} and not ideas & {"price", "date"}
    if column.is_text and (is_words or Role.OWN_WORDS in terms_of(column.label)):
        return Role.OWN_WORDS
    return Role.UNKNOWN
