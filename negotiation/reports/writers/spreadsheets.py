import csv
import io
from typing import Any

from openpyxl import Workbook

from negotiation.display.table import Table
from negotiation.reports.blocks import Facts, Heading, Letter, Text, storable
from negotiation.reports.content.report import Report
from negotiation.reports.writers.sheet_writer import SheetWriter
from solver.text.numbers import plain

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def write_xlsx(report: Report) -> bytes:
    book = Workbook(write_only=True)
    book.properties.title, book.properties.creator = report.record.name[:255], "Parley"
    for title, blocks in report.sheets().items():
        if blocks:
            SheetWriter(book, title).write(blocks)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def write_order_xlsx(order: Letter) -> bytes:
    head = order.letterhead
    parties = Facts.known(
        ("From", ", ".join(filter(None, [head.name, *head.address.splitlines()]))),
        ("Contact", ", ".join(head.contact.splitlines())),
        ("To", ", ".join(order.address)),
        *order.dated_references.pairs,
    )
    book = Workbook(write_only=True)
    book.properties.title, book.properties.creator = order.subject[:255], storable(order.sender)
    signed = Text(f"{order.farewell} {', '.join(order.sender.splitlines())}")
    SheetWriter(book, "Order").write([Heading(order.subject), parties, *order.body, signed])
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def write_csv(table: Table) -> bytes:
    out = io.StringIO()
    rows = [[column.title for column in table.columns], *table.rows]
    csv.writer(out).writerows([_csv_cell(cell) for cell in row] for row in rows)
    # Excel reads a CSV as UTF-8 only if it starts with a byte-order mark.
    return out.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")):
        return f"'{cell}"  # Otherwise a spreadsheet would run it as a formula.
    if not isinstance(cell, float):
        return cell
    text = plain(round(cell, 9))
    # Not every import reads 3e-05.
    return f"{cell:.9f}".rstrip("0").rstrip(".") if "e" in text else text
