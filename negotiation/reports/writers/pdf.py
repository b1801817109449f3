import base64
import json
import math
from collections.abc import Iterator
from dataclasses import asdict, replace

from negotiation.display.charts import Plot
from negotiation.display.gauges import Gauge
from negotiation.display.plan_charts import PlanChart
from negotiation.display.table import Table
from negotiation.record.signature import Json
from negotiation.reports.blocks import (
    Block,
    Facts,
    Heading,
    KeyFigure,
    Letter,
    Signatory,
    Text,
    day,
)
from negotiation.reports.content.report import Report
from negotiation.reports.writers import typeset
from negotiation.reports.writers.page_fit import fitted, indent
from negotiation.reports.writers.process import output_of

MOST_ROWS = 3_000
"""Of a table in the report. A letter or an order is never cut short."""
MOST_TAGGED_ROWS = 1_500
"""Tags let a screen reader follow a table, but take several times the memory."""


def write_pdf(report: Report) -> bytes:
    record = report.record
    parts = [part for block in report.blocks() for part in _parts(block, MOST_ROWS)]
    data = {
        "name": record.name,
        "standing": report.standing,
        "agreed": report.agreed,
        "date": day(report.date),
        "fingerprint": report.fingerprint,
        "key": record.signature.key_fingerprint if record.signature else "",
        "blocks": parts,
    }
    return _typeset("report.typ", [data])[0]


def write_letter_pdfs(letters: list[Letter]) -> list[bytes]:
    """They are all on the same organisation's paper."""
    logo = letters[0].letterhead.logo if letters else ""
    return _typeset("letter.typ", [_letter(letter) for letter in letters], logo)


def _letter(letter: Letter) -> Json:
    head = letter.letterhead
    return letter._asdict() | {
        "letterhead": head.to_json() | {"logo": bool(head.logo)},
        "references": letter.dated_references.pairs,
        "body": None,
        "blocks": [part for block in letter.body for part in _parts(block)],
        "annex": [part for block in letter.annex for part in _parts(block)],
    }


def _typeset(template: str, documents: list[Json], logo: str = "") -> list[bytes]:
    rows = (sum(len(part.get("rows", ())) for part in each["blocks"]) for each in documents)
    tagged = max(rows, default=0) <= MOST_TAGGED_ROWS
    job = {"template": template, "documents": documents, "logo": logo, "tagged": tagged}
    # With -P, this folder's modules cannot stand in for the standard library's.
    written = output_of(["-P", typeset.__file__], json.dumps(job).encode())
    return [base64.b64decode(line) for line in written.splitlines()]


def _parts(block: Block, most_rows: float = math.inf) -> Iterator[Json]:
    if isinstance(block, Heading | Text | Facts):
        yield {"kind": type(block).__name__.lower(), **block._asdict()}
    elif isinstance(block, Table):
        yield from _table(block, most_rows)
    elif isinstance(block, PlanChart):
        yield {"kind": "plan", **asdict(block)}
    elif block:
        yield {"kind": type(block[0]).__name__.lower(), "parts": [_part(part) for part in block]}


def _part(part: Gauge | Plot | KeyFigure | Signatory) -> Json:
    if isinstance(part, Gauge):
        return _gauge(part)
    if isinstance(part, KeyFigure):
        return {"label": part.label, "text": part.text, "caption": part.caption}
    return asdict(part) if isinstance(part, Plot) else part._asdict()


def _gauge(gauge: Gauge) -> Json:
    measure = gauge.measure
    return {
        "title": measure.title,
        "colour": measure.colour,
        "reached": gauge.reached,
        "mean": gauge.mean,
        "words": ", ".join(filter(None, [gauge.asked, gauge.verdict])),
        "value": gauge.value_at,
        "level": gauge.level_at,
        "worst": measure.worst_end,
        "best": measure.best_end,
        "best_name": measure.best_name,
    }


def _table(table: Table, most_rows: float) -> Iterator[Json]:
    """A table too wide for the page continues below, with its first column repeated."""
    note, total = table.note, len(table.rows)
    if total > most_rows:
        note += f" These are the first {MOST_ROWS:,} of {total:,} rows; the workbook has all."
        table = replace(table, rows=table.rows[:MOST_ROWS])
    pieces = fitted(table)
    for piece in pieces:
        yield {
            "kind": "table",
            "size": piece.type_size,
            "compact": table.compact,
            "columns": [
                {
                    "title": piece.breakable(column.title, c),
                    "numeric": column.numeric,
                    "width": piece.widths[c],
                    "indent": piece.type_size * indent(piece.table, c),
                }
                for c, column in enumerate(piece.table.columns)
            ],
            "rows": [
                [
                    [piece.breakable(cell.text, c), cell.strong, cell.won]
                    for c, cell in enumerate(row)
                ]
                for row in piece.table.shown
            ],
            "note": note if piece is pieces[-1] else "",
        }
