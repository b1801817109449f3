"""Run as a script: a template's name and its documents in, as JSON; their PDFs out, in base 64.

Typst keeps what it has laid out, so it gets a process that ends. This file imports nothing of
Parley's, and so starts at once.
"""

import base64
import json
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import typst


def main() -> None:
    job = json.load(sys.stdin)
    with TemporaryDirectory() as root:
        for template in Path(__file__).parent.glob("*.typ"):
            shutil.copy(template, root)
        Path(root, "logo").write_bytes(base64.b64decode(job["logo"]))
        fonts = typst.Fonts()
        for document in job["documents"]:
            content = typst.compile(
                str(Path(root, job["template"])),
                root=root,
                font_paths=fonts,
                # Users' text goes in as data, never as Typst markup.
                sys_inputs={"document": json.dumps(document)},
                pdf_tags=job["tagged"],
            )
            print(base64.b64encode(content).decode())


if __name__ == "__main__":
    main()
