"""Rows saved as the programs that buyers use would save them."""

import csv
import io

import openpyxl
import xlwt
from odf import opendocument, table, text

from tests.support import CASES


def bid_rows():
    def typed(cell):
        return float(cell) if cell.replace(".", "").isdigit() else cell

    lines = (CASES / "bids.csv").read_text(encoding="utf-8").splitlines()
    return [list(map(typed, row)) for row in csv.reader(lines)]


def as_csv(rows, separator=",", encoding="utf-8", number="{:g}".format):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(
        [number(cell) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return out.getvalue().encode(encoding)


def as_xlsx(rows=None, change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Bids": rows}).items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    change(book)
    book.save(out := io.BytesIO())
    return out.getvalue()


def as_xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Bids")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, cell)
            elif cell is not None:
                sheet.write(r, c, cell)
    book.save(out := io.BytesIO())
    return out.getvalue()


def as_ods(rows, repeat=1):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Bids")
    for row in rows:
        line = table.TableRow(numberrowsrepeated=repeat)
        for value in row:
            cell = (
                table.TableCell(valuetype="float", value=value)
                if isinstance(value, float)
                else table.TableCell()
            )
            if isinstance(value, str):
                cell.addElement(text.P(text=value))
            line.addElement(cell)
        line.addElement(table.TableCell(numbercolumnsrepeated=16000))
        sheet.addElement(line)
    sheet.addElement(table.TableRow(numberrowsrepeated=1_000_000))
    book.spreadsheet.addElement(sheet)
    book.save(out := io.BytesIO())
    return out.getvalue()


def untidy_rows():
    head, *body = bid_rows()
    head[:7] = ["SUPPLIER", "product", "Annual qty", "Unit price", "Freight", "MOQ", "Max. order"]
    rows = [["Flour tender 2027"], [], head, *body[:3], ["Subtotal", None, 18000.0], [], *body[3:]]
    rows += [
        ["Late Mill", "Rye flour", 1500.0, "no bid"],
        ["Slow Mill", "Rye flour"],
        ["Total", None, 22500.0, 1600.0],
    ]
    return [[], *([None, *row] for row in rows)]
