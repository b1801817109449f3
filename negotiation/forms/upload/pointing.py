"""One thing that the buyer pointed at or answered, applied to the plan."""

import re
from typing import Any, Literal

from django import forms
from django.http import QueryDict
from openpyxl.utils import column_index_from_string

from negotiation.forms.fields import Words, read_factor, valid
from negotiation.services.base import Refused
from solver.errors import InputError
from solver.reading.cells.sheet import MOST_COLUMNS, MOST_ROWS, Sheet
from solver.reading.detection import corrections
from solver.reading.plan import KINDS, ColumnPlan, Plan, TablePlan
from solver.reading.typed import type_over
from solver.text.numbers import read_number

_MOST_ROWS_AT_ONCE = 500
_MARKS: dict[str, Literal[".", ","]] = {".": ".", ",": ","}
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,5})")


def _index() -> forms.IntegerField:
    return forms.IntegerField(min_value=0, max_value=MOST_ROWS, required=False)


class Pointing(forms.Form):
    do = forms.CharField()
    value = Words(300, required=False)
    sheet, table, column = _index(), _index(), _index()
    row, last = _index(), _index()
    vendor, item = Words(required=False), Words(required=False)
    currency, into = Words(20, required=False), Words(20, required=False)


def correct(sheets: list[Sheet], plan: Plan, posted: QueryDict) -> None:
    """Raises Refused for what makes no sense, so that the page stays as it is."""
    if "mark" in posted:
        plan.decimal_mark = _MARKS.get(str(posted["mark"]))
    if not posted.get("do"):
        return
    given = valid(Pointing(posted))
    try:
        if given["table"] is None:
            _answer(sheets, plan, given)
        elif given["table"] < len(plan.tables):
            _correct_table(sheets, plan, given["table"], given)
        else:
            raise Refused("That table is no longer there.")
    except InputError as error:
        raise Refused(str(error)) from None


def _correct_table(sheets: list[Sheet], plan: Plan, index: int, given: dict[str, Any]) -> None:
    table, where = plan.tables[index], (sheets, plan, index)
    column = table.columns.get(given["column"])
    match given:
        case {"do": "range", "value": cells}:
            corrections.set_range(*where, *_area(cells))
        case {"do": "kind", "value": kind} if kind in KINDS:
            corrections.set_kind(*where, kind)
        case {"do": "turn", "value": way}:
            corrections.set_kind(*where, table.kind, way == "yes")
        case {"do": "role", "column": int(number), "value": role}:
            corrections.set_column(*where, number, role, column.vendor if column else "")
        case {"do": "owner", "column": int(number), "value": vendor}:
            corrections.set_column(*where, number, _role_under(vendor, table, number), vendor)
        case {"do": "leave-out" | "take-in" as action, "row": int(first)}:
            for row in range(first, min(given["last"] or first, first + _MOST_ROWS_AT_ONCE) + 1):
                corrections.set_row(*where, row, action == "leave-out")
        case {"do": "vendor-from", "value": "sheet" | "file" | "section" as source}:
            corrections.set_vendor(*where, source, None)
        case {"do": "vendor-cell", "value": address}:
            corrections.set_vendor(*where, "cell", _cell(address))
        case {"do": "confirm"}:
            corrections.confirm(*where)
        case _:
            raise Refused("That is not a correction that Parley knows.")


def _role_under(vendor: str, table: TablePlan, number: int) -> str:
    """A column that was left out is read, once it has a vendor, like others with its heading."""
    column = table.columns.get(number, ColumnPlan())
    alike = (other for other in table.columns.values() if column.name and other.name == column.name)
    has_price = any(table.columns[price].vendor == vendor for price in table.having("price"))
    roles = (other.role for other in (column, *alike) if other.role != "ignore")
    return next(roles, "ignore" if has_price else "price")


def _answer(sheets: list[Sheet], plan: Plan, given: dict[str, Any]) -> None:
    match given:
        case {"do": "add-table", "sheet": int(sheet), "value": cells} if sheet < len(sheets):
            corrections.add_table(sheets, plan, sheet, *_area(cells))
        case {"do": "type", "sheet": int(sheet), "row": int(row), "column": int(column)} if (
            sheet < len(sheets) and sheets[sheet].paper
        ):
            type_over(plan, sheet, row, column, _typed(given["value"]))
        case {"do": "currency", "value": currency}:
            _change_currency(plan, currency.upper()[:20])
        case {"do": "rate", "currency": other, "value": rate, "into": own}:
            plan.currency = plan.currency or own
            plan.rates[other] = _rate(rate, other)
        case {"do": "free", "vendor": vendor, "item": item}:
            plan.free.append((vendor, item))
        case {"do": "not-free", "vendor": vendor, "item": item}:
            plan.free = [bid for bid in plan.free if bid != (vendor, item)]
        case _:
            raise Refused("That is not a correction that Parley knows.")


def _typed(text: str) -> float | None:
    try:
        return read_number(text) if text else None
    except ValueError as error:
        raise Refused(f"{error}.") from None


def _change_currency(plan: Plan, currency: str) -> None:
    """The rates that were typed are turned round, where they can be."""
    if currency != plan.currency:
        rates = plan.rates | {plan.currency: 1.0}
        unit = rates.pop(currency, None)
        plan.rates = (
            {other: float(f"{rate / unit:.6g}") for other, rate in rates.items()} if unit else {}
        )
        plan.currency = currency


def _rate(text: str, currency: str) -> float:
    try:
        rate = read_factor(text) if text else 0
    except ValueError as error:
        raise Refused(f"The rate for {currency}: {error}.") from None
    if not 1e-9 <= rate <= 1e9:
        raise Refused(f"The rate for {currency} must be a number above 0, like 1.18.")
    return rate


def _cell(address: str) -> tuple[int, int]:
    found = _ADDRESS.fullmatch(address.strip().upper())
    if not found or int(found[2]) > MOST_ROWS or column_index_from_string(found[1]) > MOST_COLUMNS:
        raise Refused(f"“{address}” is not a cell of the sheet. Write it like B4.")
    return int(found[2]) - 1, column_index_from_string(found[1]) - 1


def _area(text: str) -> tuple[int, int, int, int]:
    """Top, left, bottom and right, from any two opposite corners."""
    corners = text.split(":")
    if len(corners) != 2:
        raise Refused(f"“{text}” is not a range of cells. Write it like B4:H20.")
    rows, columns = zip(*map(_cell, corners), strict=True)
    return min(rows), min(columns), max(rows), max(columns)
