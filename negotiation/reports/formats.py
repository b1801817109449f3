import json
from collections.abc import Callable
from typing import NamedTuple

from negotiation.reports.content.report import Report
from negotiation.reports.content.step_tables import steps_table
from negotiation.reports.vendors.orders import full_orders_table, orders_table
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.writers.pdf import write_pdf
from negotiation.reports.writers.process import Unavailable
from negotiation.reports.writers.spreadsheets import XLSX, write_csv, write_xlsx
from negotiation.reports.writers.vendor_files import (
    write_vendor_files,
    write_word_letters,
)


class Format(NamedTuple):
    ending: str
    media_type: str
    write: Callable[[Report], bytes]
    heavy: bool = False
    """Whether a large tender's takes much memory to write."""
    binding: bool = False
    """Whether it goes to vendors, and so needs an agreed award."""

    def require(self, report: Report) -> None:
        if self.binding and report.last and not report.last.invoices:
            raise Unavailable("A general program has no vendors to order from or write to.")
        if self.binding and not report.agreed:
            raise Unavailable(
                "Orders and letters are made from the agreed award, and there is none."
            )


def _purchase(report: Report) -> Purchase:
    assert report.purchase, "`Format.require` has been passed"
    return report.purchase


def _write_json(report: Report) -> bytes:
    return json.dumps(report.record.sealed(), indent=1, ensure_ascii=False).encode()


def _write_letters(report: Report) -> bytes:
    return write_word_letters(_purchase(report), report.dispatch)


def _write_vendor_files(report: Report) -> bytes:
    return write_vendor_files(_purchase(report), report.dispatch)


def _write_full_orders(report: Report) -> bytes:
    return write_csv(full_orders_table(_purchase(report), report.dispatch))


def _write_orders(report: Report) -> bytes:
    return write_csv(orders_table(_purchase(report)))


FORMATS = {
    "pdf": Format(".pdf", "application/pdf", write_pdf, heavy=True),
    "xlsx": Format(".xlsx", XLSX, write_xlsx, heavy=True),
    "csv": Format("-award.csv", "text/csv", lambda report: write_csv(report.award)),
    "steps-csv": Format(
        "-steps.csv", "text/csv", lambda report: write_csv(steps_table(report.record))
    ),
    "json": Format(".json", "application/json", _write_json),
    "orders": Format("-orders.csv", "text/csv", _write_orders, binding=True),
    "full-orders": Format("-orders-in-full.csv", "text/csv", _write_full_orders, binding=True),
    "vendor-files": Format(
        "-letters-and-orders.zip", "application/zip", _write_vendor_files, heavy=True, binding=True
    ),
    "letters": Format("-letters.zip", "application/zip", _write_letters, heavy=True, binding=True),
}
