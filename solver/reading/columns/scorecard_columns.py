"""The columns of a table of facts about the vendors."""

from solver.reading.columns.draft import TableDraft, leave_out
from solver.reading.tables.edges import title_role
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Because, Role

_NO_FACTS = (Role.DERIVED, Role.REMARK, Role.LINE, Role.DATE, Role.BASELINE)
_TERMS = (Role.CAPACITY, Role.FIXED_COST, Role.MIN_VALUE, Role.MIN_QUANTITY)
_BY_TITLE = {
    Role.MEASURE: Role.MEASURE,
    Role.CAPACITY: Role.CAPACITY,
    Role.MAX_QUANTITY: Role.CAPACITY,
    Role.TRANSPORT: Role.REMARK,
    Role.MIN_QUANTITY: Role.REMARK,
    Role.DISCOUNT: Role.REMARK,
}
"""What a lone column of figures is, by what the table's title says."""


def settle_scorecard(table: TableDraft, vendor: ColumnProfile) -> None:
    vendor.assign(Role.VENDOR, Because.NAMES_THE_ROWS)
    others = [column for column in table.columns if column is not vendor]
    measured = [column for column in others if column.label and column.is_measured and column.cells]
    is_weighted = any(meaning(text).role in (Role.WEIGHT, Role.SENSE) for text in vendor.distinct)
    for column in others:
        role, ideas = column.role, column.said.ideas
        if role == Role.VENDOR_CODE or (role == Role.CODE and ideas == {"code"}):
            column.assign(Role.VENDOR_CODE, Because.HEADING)
        elif role == Role.CURRENCY and column.is_text:
            continue
        elif column not in measured or role in _NO_FACTS:
            leave_out([column], column.because)
        elif role in (Role.EXTENSION, Role.AMOUNT) or "offer" in ideas:
            if is_weighted or "measure" in ideas:
                leave_out([column], Because.WORKED_OUT)
            else:
                column.assign(Role.TOTAL, Because.HEADING)
        elif role not in _TERMS:
            column.assign(Role.MEASURE, Because.OTHER_FIGURES)
    title = title_role(table.region)
    if len(measured) == 1 and title.role in _BY_TITLE:
        [column] = measured
        if column.said.role in (Role.UNKNOWN, Role.UNIT):
            column.assign(_BY_TITLE[title.role], Because.TITLE)
            column.label = title.text
