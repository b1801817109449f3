"""Guesses that only all the tables together call for. Each comes with a question."""

from collections import defaultdict

from solver.reading.cells.sheet import Sheet
from solver.reading.columns.comparing import alike, follows
from solver.reading.plan import TablePlan
from solver.reading.tables.letterheads import is_form
from solver.reading.tables.profiles import ColumnProfile, profile
from solver.reading.tables.regions import Region
from solver.reading.wording.roles import Because, Role

_Profiles = dict[int, ColumnProfile]
"""By column."""


def guess_demand(sheets: list[Sheet], tables: list[TablePlan]) -> None:
    """Where no table has a quantity, a lone column of figures for each item is likely it."""
    if any(table.having(Role.DEMAND) for table in tables):
        return
    for table in tables:
        items = table.having(Role.ITEM, Role.CODE)
        if table.kind != "bids" or not items or not table.having(Role.PRICE) or is_form(table):
            continue
        columns = _profiles(sheets, table)
        unknown = [column for column in _spare_figures(table, columns) if not column.said.role]
        counts = [c for c in unknown if not c.is_serial and follows(c, columns.get(items[0], c))]
        if len(counts) == 1 and not table.columns[counts[0].index].vendor:
            _assign(table, counts[0].index, Role.DEMAND)
            table.doubt = table.doubt or f"Is “{counts[0].label}” the quantity needed?"


def find_buyers_prices(sheets: list[Sheet], tables: list[TablePlan]) -> None:
    """A price that is the same on all returned forms is the buyer's, if another column differs."""
    siblings = defaultdict(list)
    for table in filter(is_form, tables):
        if prices := table.having(Role.PRICE):
            siblings[tuple(table.signature), prices[0]].append(table)
    for (_, price), forms in siblings.items():
        if len(forms) < 2 or forms[0].having(Role.DISCOUNT, Role.EXTENSION):
            continue
        profiles = [_profiles(sheets, form) for form in forms]
        first = profiles[0]
        if price not in first or _differs(price, profiles):
            continue
        spare = _spare_figures(forms[0], first)
        offers = [c for c in spare if _differs(c.index, profiles) and alike(c, first[price])]
        for form in forms if len(offers) == 1 else []:
            _assign(form, price, Role.BASELINE)
            _assign(form, offers[0].index, Role.PRICE)
            form.doubt = (
                f"“{first[price].label}” is the same on every form. "
                f"Are the vendors' prices those under “{offers[0].label}”?"
            )


def _profiles(sheets: list[Sheet], table: TablePlan) -> _Profiles:
    view = table.view(sheets[table.sheet])
    region = Region(view, table.top, table.heading, table.first, table.last)
    return {column.index: column for column in profile(region)}


def _spare_figures(table: TablePlan, columns: _Profiles) -> list[ColumnProfile]:
    spare = (columns[i] for i in table.having(Role.IGNORE, Role.MEASURE) if i in columns)
    return [column for column in spare if column.is_numeric]


def _differs(index: int, forms: list[_Profiles]) -> bool:
    figures = {tuple(form[index].numbers.values()) if index in form else () for form in forms}
    return len(figures) > 1


def _assign(table: TablePlan, index: int, role: Role) -> None:
    if column := table.columns.get(index):
        column.role, column.because = role, Because.BEST_GUESS
