"""Run as a script: a report's JSON in, its PDF out.

Typst keeps what it has laid out, so it gets a process that ends. This file imports nothing of
Parley's, and so starts at once.
"""

import sys
from pathlib import Path

import typst

TEMPLATE = Path(__file__).with_name("report.typ")

if __name__ == "__main__":
    content = typst.compile(
        str(TEMPLATE),
        root=str(TEMPLATE.parent),
        # Users' text goes in as data, never as Typst markup.
        sys_inputs={"report": sys.stdin.read()},
        pdf_tags="--tagged" in sys.argv,
    )
    sys.stdout.buffer.write(bytes(content))
