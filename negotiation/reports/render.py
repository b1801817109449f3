"""Writing a report for the web process, without leaving it any larger."""

import sys
import threading

from negotiation.record.schema import Record
from negotiation.reports.content.report import Report
from negotiation.reports.formats import FORMATS
from negotiation.reports.writers.process import output_of
from negotiation.stationery import Stationery

SMALL_ROWS = 150
"""Up to here, starting a process would take longer than the report."""
_one_at_a_time = threading.Lock()


def rendered(record: Record, kind: str, stationery: Stationery | None = None) -> bytes:
    """Raises Unavailable."""
    chosen, report = FORMATS[kind], Report(record, stationery or Stationery())
    chosen.require(report)
    if not chosen.heavy or _rows(record) <= SMALL_ROWS:
        return chosen.write(report)
    with _one_at_a_time:
        given = f"{report.stationery.model_dump_json()}\n{record.model_dump_json()}"
        return output_of(["-m", __name__, kind], given.encode())


def _rows(record: Record) -> int:
    lists = (part for v in record.versions for part in v.problem.values() if isinstance(part, list))
    return sum(map(len, lists)) + len(record.log) + len(record.comments)


if __name__ == "__main__":
    paper = Stationery.model_validate_json(sys.stdin.buffer.readline())
    subject = Report(Record.model_validate_json(sys.stdin.buffer.read()), paper)
    sys.stdout.buffer.write(FORMATS[sys.argv[1]].write(subject))
