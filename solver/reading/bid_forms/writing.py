"""Makes a vendor's form from the needs. It has no baseline, and nothing of other vendors."""

import io
import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from solver.errors import InputError
from solver.files.tables import Tables
from solver.reading.bid_forms import layout
from solver.reading.wording.roles import Role
from solver.text.numbers import read_number

_INSTRUCTION = "Fill in the yellow cells, and send this file back as it is."
_HEADING_ROW = 10
_LINE = Side(style="thin", color="BBBBBB")
_BOXED = Border(left=_LINE, right=_LINE, top=_LINE, bottom=_LINE)
_BOLD = Font("Calibri", 11, bold=True)
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_INDENTED = Alignment(horizontal="left", vertical="top", indent=1)


class Need(NamedTuple):
    name: str
    description: str
    quantity: float
    unit: str


class Invitation(NamedTuple):
    """All that a form says of the tender."""

    tender: str
    currency: str
    needs: list[Need]
    closes: date | None


def invitation_to(tables: Tables, closes: date | None) -> Invitation:
    needs = []
    for row in tables.rows["items"]:
        name, description, unit = (str(row.get(k) or "") for k in ("name", "description", "unit"))
        if not name.strip():
            continue
        try:
            demand = row.get("demand") or 0
            quantity = read_number(demand) if isinstance(demand, str) else float(demand)
        except ValueError:
            quantity = 0
        if quantity <= 0:
            raise InputError.at(f"item “{name}”", "needs a quantity before vendors can price it")
        needs.append(Need(name.strip(), description, quantity, unit))
    if not needs:
        raise InputError.at("", "There are no items to ask prices for.")
    tender = tables.rows["tender"][0]
    return Invitation(
        str(tender.get("name") or ""), str(tender.get("currency") or ""), needs, closes
    )


def write_forms(invitation: Invitation, vendors: Sequence[str]) -> dict[str, bytes]:
    """Each vendor's form, by a file name that any system accepts."""
    forms: dict[str, bytes] = {}
    for number, vendor in enumerate(vendors, 1):
        stem = "bid-form-" + re.sub(r"\W+", "-", vendor.casefold()).strip("-")[:60]
        name = f"{stem}-{number}.xlsx" if f"{stem}.xlsx" in forms else f"{stem}.xlsx"
        forms[name] = write_form(invitation, vendor)
    return forms


def zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def write_form(invitation: Invitation, vendor: str) -> bytes:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Bid"
    _write_head(sheet, invitation, vendor)
    _write_items(sheet, invitation.needs)
    sheet.freeze_panes = f"B{_HEADING_ROW + 1}"
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]
    # Without a password: it guards against slips, and what was changed is pointed out anyway.
    sheet.protection.sheet, sheet.protection.formatColumns = True, False

    record = book.create_sheet(layout.RECORD_SHEET)
    record.sheet_state = "hidden"
    _put(record, 1, 1, layout.RECORD_MARK)
    for row, need in enumerate(invitation.needs, 2):
        sent: list[str | float] = [need.name, need.quantity, need.unit]
        for column, value in enumerate(sent, 1):
            _put(record, row, column, value)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _put(sheet: Worksheet, row: int, column: int, value: str | float | date | None) -> Cell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str) and value:
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
        cell.data_type = "s"  # Words that begin with = stay words.
    elif value:
        cell.value = value
    return cell


def _open(cell: Cell) -> None:
    cell.protection, cell.border = Protection(locked=False), _BOXED
    cell.fill = PatternFill("solid", fgColor="FFF9DB")


def _write_head(sheet: Worksheet, invitation: Invitation, vendor: str) -> None:
    _put(sheet, 1, 1, f"Request for quotation: {invitation.tender}").font = Font(
        "Calibri", 14, bold=True
    )
    _put(sheet, 2, 1, _INSTRUCTION)
    facts: dict[str, str | date | None] = {
        layout.VENDOR: vendor,
        layout.CLOSING: invitation.closes,
        layout.CURRENCY: invitation.currency,
        layout.VALIDITY: None,
        layout.CONDITIONS: None,
    }
    for row, (label, value) in enumerate(facts.items(), 4):
        if label == layout.CLOSING and not value:
            continue
        _put(sheet, row, 1, label).font = _BOLD
        cell = _put(sheet, row, 2, value)
        cell.alignment = Alignment(horizontal="left", wrap_text=True, vertical="top")
        if not value:
            _open(cell)
        if label in (layout.CLOSING, layout.VALIDITY):
            cell.number_format = "yyyy-mm-dd"
        if label == layout.VALIDITY:
            rule = DataValidation("date", operator="greaterThan", formula1="36526")
            _validate(sheet, cell.coordinate, rule, "Enter a date.", "The last day of your offer.")
        if label == layout.CONDITIONS:
            sheet.merge_cells(start_row=row, end_row=row, start_column=2, end_column=7)
            sheet.row_dimensions[row].height = 32


def _write_items(sheet: Worksheet, needs: list[Need]) -> None:
    first, last = _HEADING_ROW + 1, _HEADING_ROW + len(needs)
    sheet.row_dimensions[_HEADING_ROW].height = 32
    for number, column in enumerate(layout.COLUMNS, 1):
        letter = get_column_letter(number)
        sheet.column_dimensions[letter].width = column.width
        heading = _put(sheet, _HEADING_ROW, number, column.heading)
        heading.font, heading.alignment, heading.border = _BOLD, _WRAPPED, _BOXED
        heading.fill = PatternFill("solid", fgColor="E8ECF0")
        for row, need in enumerate(needs, first):
            cell = _put(sheet, row, number, None if column.help else need[number - 1])
            cell.alignment, cell.border = _WRAPPED, _BOXED
            if column.role == Role.UNIT:
                cell.alignment = _INDENTED
            if column.help:
                _open(cell)
        if column.role == Role.TAX_RATE:
            rule = DataValidation("decimal", operator="between", formula1="0", formula2="100")
            error = "Enter a number from 0 to 100."
        elif column.role == Role.MEASURE:
            rule = DataValidation("decimal", operator="greaterThanOrEqual", formula1="0")
            error = "Enter a number of days."
        else:
            rule = DataValidation("decimal", operator="greaterThan", formula1="0")
            error = "Enter a number above 0, without a unit."
        if column.help:
            _validate(sheet, f"{letter}{first}:{letter}{last}", rule, error, column.help)


def _validate(sheet: Worksheet, cells: str, rule: DataValidation, error: str, prompt: str) -> None:
    rule.error, rule.prompt = error, prompt
    rule.allow_blank = rule.showErrorMessage = rule.showInputMessage = True
    rule.add(cells)
    sheet.add_data_validation(rule)
