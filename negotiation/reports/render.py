"""Writing a report for the web process, without leaving it any larger."""

import sys
import threading

from negotiation.record.schema import Record
from negotiation.reports.content.report import Report
from negotiation.reports.formats import FORMATS
from negotiation.reports.writers.process import output_of

SMALL_ROWS = 150
"""Up to here, starting a process would take longer than the report."""
_one_at_a_time = threading.Lock()


def rendered(record: Record, kind: str) -> bytes:
    """Raises Unavailable."""
    chosen, report = FORMATS[kind], Report(record)
    chosen.require(report)
    if not chosen.heavy or _rows(record) <= SMALL_ROWS:
        return chosen.write(report)
    with _one_at_a_time:
        return output_of(["-m", __name__, kind], record.model_dump_json().encode())


def _rows(record: Record) -> int:
    lists = (part for v in record.versions for part in v.problem.values() if isinstance(part, list))
    return sum(map(len, lists)) + len(record.log) + len(record.comments)


if __name__ == "__main__":
    given = Record.model_validate_json(sys.stdin.buffer.read())
    sys.stdout.buffer.write(FORMATS[sys.argv[1]].write(Report(given)))
