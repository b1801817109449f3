"""Columns that change what a bid costs or whether it stands: tax, charges, status, validity.

A heading names the term (`vocabulary.TERMS`), and the cells must agree with it.
"""

from collections.abc import Callable

from solver.reading.cells.sheet import Date
from solver.reading.columns.draft import TableDraft
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording import term_words
from solver.reading.wording.headings import terms_of
from solver.reading.wording.measures import measure_in
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.statuses import TICKS, Status, status_of

_HIGHEST_TAX_RATE = 30
_MOST_ALTERNATIVES = 9
_CHANGES_THE_AWARD = {
    Status.DISQUALIFIED,
    Status.WITHDRAWN,
    Status.SUPERSEDED,
    Status.EXPIRED,
    Status.ALTERNATIVE,
}
_SETTLED = (
    Role.PRICE,
    Role.EXTENSION,
    Role.BREAK,
    Role.BASELINE,
    Role.DEMAND,
    Role.VENDOR,
    Role.VENDOR_CODE,
    Role.DISCOUNT,
    Role.CURRENCY,
    Role.FIXED_COST,
)


def find_terms(table: TableDraft) -> None:
    for column in [c for c in table.columns if c.cells and c.role not in _SETTLED]:
        for role in terms_of(column.label):
            if (
                role in _CELLS_AGREE
                and _CELLS_AGREE[role](column)
                and _applies(role, column, table)
            ):
                column.assign(role, Because.HEADING)
                break
        else:
            if _marks_bids_as_out(column):
                column.assign(Role.IS_OUT, Because.HEADING)
            elif _holds_statuses(column) and column.role not in (Role.ITEM, Role.SECTION):
                column.assign(Role.STATUS, Because.CELLS)
    _check_surcharges(table)


def _applies(role: Role, column: ColumnProfile, table: TableDraft) -> bool:
    if table.is_side_by_side and not column.vendor and role in _OF_A_VENDOR:
        return False
    # Only one year's prices are read, and that year alone should not bear the whole charge.
    own = [c for c in table.columns if c.vendor == column.vendor and c.said.role == Role.PRICE]
    return role != Role.ONE_TIME or len({c.year for c in own if c.year}) < 2


def _says_whether_taxed(column: ColumnProfile) -> bool:
    """Yes or no under "VAT included", or "incl." and "excl." under "VAT"."""
    heading = unaccented(column.label)
    if column.is_yes_or_no:
        return bool(term_words.INCLUDED.search(heading) or term_words.WITH_TAX.search(heading))
    words = (term_words.INCLUDED, term_words.EXCLUDED, term_words.WITH_TAX, term_words.WITHOUT_TAX)
    texts = map(unaccented, column.distinct)
    return column.is_text and all(any(word.search(text) for word in words) for text in texts)


def _holds_tax_rates(column: ColumnProfile) -> bool:
    """A column of tax may hold amounts instead, which differ from line to line."""
    values = set(column.numbers.values())
    if not column.is_numeric or not all(0 <= value <= _HIGHEST_TAX_RATE for value in values):
        return False
    if column.is_percentages:
        return True
    is_money = column.is_money or column.said.ideas & {"amount", "total", "with", "without"}
    return not is_money and ("price" in column.said.ideas or 2 * len(values) <= len(column.numbers))


def _marks_alternatives(column: ColumnProfile) -> bool:
    """Yes and no, a cross, or the numbers of a line's offers. "Alternate 1" is a section."""
    values = set(column.numbers.values())
    numbered = len(values) > 1 and values <= set(range(_MOST_ALTERNATIVES + 1))
    is_section = "section" in column.said.ideas
    return column.is_yes_or_no or column.distinct == {"x"} or (numbered and not is_section)


def _holds_dates_or_times(column: ColumnProfile) -> bool:
    dated = any(isinstance(cell, Date) for cell in column.cells.values())
    return dated or any(map(str.isdigit, "".join(column.distinct)))


def _changes_the_award(column: ColumnProfile) -> bool:
    return column.is_text and any(status_of(text) in _CHANGES_THE_AWARD for text in column.distinct)


def _holds_statuses(column: ColumnProfile) -> bool:
    """Under any other heading, such as Remarks, most of the cells must be understood."""
    if not column.is_text or len(column.distinct) > 30 or not _changes_the_award(column):
        return False
    return column.share(sum(status_of(text) is not None for text in column.texts.values())) >= 0.5


def _marks_bids_as_out(column: ColumnProfile) -> bool:
    """Yes, no or a cross under a heading like "Disqualified?"."""
    is_ticked = column.is_yes_or_no or column.distinct <= TICKS
    says = status_of(column.label.removeprefix("Is ").rstrip("?"))
    return is_ticked and says in _CHANGES_THE_AWARD - {Status.ALTERNATIVE}


def _holds_figures(column: ColumnProfile) -> bool:
    """A time such as "6 weeks" under "Tooling" is no charge, and nor is a score."""
    timed = any(measure_in(cell, "") is not None for cell in column.cells.values())
    return column.is_numeric and not timed and not column.said.ideas & {"date", "quantity"}


_CELLS_AGREE: dict[Role, Callable[[ColumnProfile], bool]] = {
    Role.TAX_INCLUDED: _says_whether_taxed,
    Role.TAX_RATE: _holds_tax_rates,
    Role.FREE_FROM: _holds_figures,
    Role.ONE_TIME: _holds_figures,
    Role.SURCHARGE: _holds_figures,
    Role.ALTERNATIVE: _marks_alternatives,
    Role.VALID_UNTIL: _holds_dates_or_times,
    Role.STATUS: _changes_the_award,
}
_OF_A_VENDOR = (Role.FREE_FROM, Role.ONE_TIME, Role.SURCHARGE, Role.STATUS, Role.VALID_UNTIL)


def _check_surcharges(table: TableDraft) -> None:
    """A surcharge in money is added to each unit's price, as transport is."""
    for column in (c for c in table.having(Role.SURCHARGE) if not c.is_percentages):
        if not (column.is_money or column.said.ideas & {"amount", "each", "unit"}):
            table.doubts.append(f"Is “{column.label}” a percentage on top of the price?")
        elif table.beside(column, Role.TRANSPORT):
            column.assign(Role.REMARK, Because.SECOND)
        else:
            column.assign(Role.TRANSPORT, Because.HEADING)
            if not column.said.ideas & {"each", "unit"}:
                table.doubts.append(f"Is “{column.label}” paid for each unit?")
