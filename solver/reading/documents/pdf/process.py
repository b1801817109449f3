"""Opens a PDF in a process that is stopped if it takes too long or asks for too much memory."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import IO

from solver.errors import InputError
from solver.reading.documents.pdf import extraction
from solver.reading.documents.pdf.extraction import MOST_PAGES, MOST_WORDS, Page, Rule, Word

Progress = Callable[[str, int, int], None]
"""Is told a file's name, the page that was read, and how many it has."""

MOST_SECONDS = 240.0
SECONDS_FOR_A_PAGE = 45.0
_SPLIT_IT = "print the pages with prices to a new PDF"
_REFUSALS = {
    "password": "is protected by a password; open it, and print it to a new PDF without one",
    "damaged": "is a PDF that is damaged; ask for it again, "
    "or ask for the spreadsheet that it was printed from",
    "pages": f"has more than the limit of {MOST_PAGES:,} pages; {_SPLIT_IT}",
    "words": f"has more than the limit of {MOST_WORDS:,} words; {_SPLIT_IT}",
    "memory": f"needs more than the limit of 1 GB of memory; {_SPLIT_IT}",
    "stopped": f"could not be read within the limits on time and memory; {_SPLIT_IT}",
}


def read_pages(content: bytes, filename: str, progress: Progress | None = None) -> list[Page]:
    pages: list[Page] = []
    with _running(content, "words") as (output, watch):
        for line in output:
            if not line.endswith(b"\n"):
                break
            message = json.loads(line)
            if "refusal" in message:
                raise InputError.at(filename, _REFUSALS[message["refusal"]])
            watch.beat()
            pages.append(_page_from(Page(*message["page"])))
            if progress:
                progress(filename, len(pages), message["of"])
            if len(pages) == message["of"]:
                return pages
    raise InputError.at(filename, _REFUSALS["stopped"])


def draw_page(content: bytes, number: int, turn: int) -> bytes:
    """A PNG, or nothing if the page cannot be drawn."""
    with _running(content, "picture", str(number), str(turn)) as (output, _):
        return output.read()


def _page_from(plain: Page) -> Page:
    """JSON has made lists of the named tuples."""
    return plain._replace(
        words=[Word(*word) for word in plain.words],
        across=[Rule(*rule) for rule in plain.across],
        down=[Rule(*rule) for rule in plain.down],
    )


class _Watch(threading.Thread):
    """Ends a process that is silent for too long, or runs too long in all."""

    def __init__(self, child: subprocess.Popen[bytes]) -> None:
        super().__init__(daemon=True)
        self._child, self._news = child, threading.Event()

    def beat(self) -> None:
        self._news.set()

    def run(self) -> None:
        deadline = threading.Timer(MOST_SECONDS, self._child.kill)
        deadline.daemon = True
        deadline.start()
        while self._child.poll() is None and self._news.wait(SECONDS_FOR_A_PAGE):
            self._news.clear()
        self._child.kill()
        deadline.cancel()


@contextmanager
def _running(content: bytes, *arguments: str) -> Iterator[tuple[IO[bytes], _Watch]]:
    # The child handles strangers' files, so it gets none of the server's secrets.
    environment = {key: os.environ[key] for key in ("PATH", "SYSTEMROOT") if key in os.environ}
    environment |= {
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "OPENBLAS_NUM_THREADS": "1",
    }
    command = [sys.executable, "-P", extraction.__file__, *arguments]
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment
    ) as child:
        assert child.stdin and child.stdout
        watch = _Watch(child)
        watch.start()
        try:
            with suppress(OSError), child.stdin:
                child.stdin.write(content)
            yield child.stdout, watch
        finally:
            child.kill()
            child.wait()
            watch.beat()
