"""How long, and with how much memory, files at and past the limits are read or refused.

python -m benchmarks.limits [WORD in the titles to run]
"""

import io
import json
import resource
import sys
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from openpyxl import Workbook

from solver import InputError
from solver.reading.loading import load_problem

_HEADINGS = ["Vendor", "Item", "Demand", "Price", "Transport", "Quality"]


def _bids() -> list[list[object]]:
    pairs = ((vendor, item) for item in range(1000) for vendor in range(item % 4, 200, 4))
    return [[*_HEADINGS], *([f"V{v}", f"I{i}", 100, v % 7 + 1.5, 1, v % 9] for v, i in pairs)]


def _csv() -> bytes:
    return "\n".join(",".join(map(str, row)) for row in _bids()).encode()


def _xlsx(rows: list[list[object]], extra_xml: bytes = b"") -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(plain := io.BytesIO())
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for name in (source := zipfile.ZipFile(plain)).namelist():
            target.writestr(
                name, source.read(name).replace(b"</sheetData>", extra_xml + b"</sheetData>")
            )
    return out.getvalue()


def _web_page() -> bytes:
    rows = ("".join(f"<td>{cell}</td>" for cell in row) for row in _bids())
    return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>".encode()


def _tall_merges() -> bytes:
    return _xlsx([[1]] * 2_000, b'<mergeCell ref="A1:A2000"/>' * 20_000)


def _padded(xml: bytes, times: int) -> Callable[[], bytes]:
    return lambda: _xlsx([[*_HEADINGS]], xml * times)


FILES: dict[str, tuple[str, Callable[[], bytes]]] = {
    "50,000 bids, CSV": ("a.csv", _csv),
    "50,000 bids, XLSX": ("a.xlsx", lambda: _xlsx(_bids())),
    "XLSX that unpacks to 200 MB": ("a.xlsx", _padded(b" ", 200 << 20)),
    "XLSX of 3 million cells": (
        "a.xlsx",
        _padded(b"<row>" + b"<c><v>1</v></c>" * 100 + b"</row>", 30_000),
    ),
    "XLSX of 300,000 rows": (
        "a.xlsx",
        _padded(b"<row>" + b"<c><v>1</v></c>" * 5 + b"</row>", 300_000),
    ),
    "XLSX with a cell in the far corner": (
        "a.xlsx",
        _padded(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', 1),
    ),
    "XLSX of 30 million other tags": ("a.xlsx", _padded(b"<a/>", 30_000_000)),
    "CSV of 9 million cells": ("a.csv", lambda: (b"1," * 99 + b"1\n") * 90_000),
    "50,000 bids, web page": ("a.xls", _web_page),
    "Web page of 1.9 million cells": (
        "a.xls",
        lambda: b"<table>" + (b"<tr>" + b"<td>1" * 10) * 190_000,
    ),
    "Web page of cells that span": (
        "a.xls",
        lambda: b"<table>" + (b"<tr>" + b"<td colspan=99 rowspan=99999>" * 200) * 5_000,
    ),
    "XML spreadsheet of 3 million other tags": (
        "a.xls",
        lambda: b"<Workbook>" + b"<a/>" * 3_000_000,
    ),
    "XLSX of 20,000 tall merges": ("a.xlsx", _tall_merges),
    "JSON of 12 million lists": ("a.json", lambda: b"[" + b"[]," * 12_000_000 + b"1]"),
    "JSON of 2.9 million wrong entries": (
        "a.json",
        lambda: b'{"rules": {"require": [' + b"1," * 2_900_000 + b"1]}}",
    ),
    "JSON of 2.8 million unknown keys": (
        "a.json",
        lambda: json.dumps({"bids": [{f"k{n}": 1 for n in range(28)}] * 100_000}).encode(),
    ),
    "JSON of a million empty bids": (
        "a.json",
        lambda: b'{"bids": [' + b"{}," * 1_000_000 + b"{}]}",
    ),
}


def _read(content: bytes, filename: str) -> str:
    started, outcome = time.process_time(), "read"
    try:
        load_problem(content, filename)
    except InputError:
        outcome = "refused"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
    return f"{outcome} | {time.process_time() - started:.1f} s | {peak:,} MB"


def main() -> None:
    print("| file | outcome | processor time | peak memory |\n|---|---|---:|---:|")
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        for title, (filename, make) in FILES.items():
            if all(word in title for word in sys.argv[1:]):
                print(f"| {title} | {pool.submit(_read, make(), filename).result()} |", flush=True)


if __name__ == "__main__":
    main()
