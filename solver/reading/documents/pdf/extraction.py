"""The program that opens a PDF. It runs in a process of its own: see `process`.

It takes the file on standard input. `words` answers with a line of JSON for each page, and
`picture PAGE TURN` with a PNG. Neither runs a script or follows a link of the file.
It imports nothing of Parley, which would take longer than reading a quote.

Lengths are points from the top left corner of a page, once its text is upright.
"""

import io
import json
import logging
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

Edges = tuple[float, float, float, float]
"""Left, top, right and bottom."""

MOST_PAGES = 500
MOST_WORDS = 1_000_000
_MOST_MEMORY = 900 * 2**20
_MOST_RULES = 20_000
_PICTURE_PIXELS = 1_600
_NO_LETTERS = {"(cid:9)", "(cid:10)", "(cid:12)", "(cid:13)", "|", "│"}
"""Line ends and typed rules, as a report that was made for a line printer has them."""
_THIN = 2.5
_GAP_IN_A_WORD = 0.16
"""As a share of the letters' height."""


class Word(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float
    bold: bool
    space: float
    """The width of a space in its font."""


class Rule(NamedTuple):
    """A drawn line, or the edge of a shaded band."""

    at: float
    start: float
    end: float


class Page(NamedTuple):
    number: int
    width: float
    height: float
    turn: int
    """The degrees by which it was turned clockwise to make its text upright."""
    words: list[Word]
    across: list[Rule]
    down: list[Rule]
    pictured: float
    """The share of it that pictures cover."""


class _Frame:
    """Turns positions on a page so that most of its text is upright."""

    def __init__(self, page: Any) -> None:
        turns = Counter(map(_turn_of, page.chars))
        self.turn = max((0, 90, 180, 270), key=lambda turn: turns[turn])
        self._left, self._top, right, bottom = page.cropbox
        self._size = (right - self._left, bottom - self._top)
        self.width, self.height = self._size[::-1] if self.turn % 180 else self._size

    def edges(self, shape: dict[str, Any]) -> Edges:
        width, height = self._size
        left, right = shape["x0"] - self._left, shape["x1"] - self._left
        top, bottom = shape["top"] - self._top, shape["bottom"] - self._top
        for _ in range(self.turn // 90):
            left, top, right, bottom = height - bottom, left, height - top, right
            width, height = height, width
        return left, top, right, bottom


def _turn_of(letter: dict[str, Any]) -> int | None:
    """None for slanted text, such as a watermark."""
    rightward, upward = letter["matrix"][:2]
    if abs(upward) <= 0.1 * abs(rightward):
        return 0 if rightward > 0 else 180
    if abs(rightward) <= 0.1 * abs(upward):
        return 90 if upward > 0 else 270
    return None


def _words(letters: Iterable[dict[str, Any]], frame: _Frame) -> Iterator[Word]:
    """In the order of printing, which keeps apart texts that run into each other."""
    word: Word | None = None
    last_left = 0.0
    for letter in letters:
        text, (left, top, right, bottom) = letter["text"], frame.edges(letter)
        height = bottom - top
        text = " " if text in _NO_LETTERS else text
        if word and abs(bottom - word.bottom) < 0.3 * height and not text.isspace():
            if word.text.endswith(text) and abs(left - last_left) < 0.25 * (right - left):
                continue  # Struck twice, to look bold.
            if -0.3 * height < left - word.right < _GAP_IN_A_WORD * height:
                word, last_left = word._replace(text=word.text + text, right=right), left
                continue
        if word:
            yield word
        font = str(letter["fontname"]).casefold()
        is_typed = any(name in font for name in ("courier", "mono", "consol"))
        space = right - left if is_typed else 0.3 * height
        word, last_left = Word(text, left, top, right, bottom, "bold" in font, space), left
        if not text.strip() or height < 1:
            word = None
    if word:
        yield word


def _rules(page: Any, frame: _Frame) -> tuple[list[Rule], list[Rule]]:
    across, down = set(), set()
    for shape in [*page.lines, *page.rects, *page.curves][:_MOST_RULES]:
        left, top, right, bottom = (round(edge, 1) for edge in frame.edges(shape))
        is_wide, is_tall = right - left > _THIN, bottom - top > _THIN
        is_box = shape["object_type"] == "rect" and (shape["stroke"] or _is_shaded(shape))
        if is_wide and (is_box or not is_tall):
            across |= {Rule(top, left, right), Rule(bottom, left, right)}
        if is_tall and (not is_wide or (is_box and shape["stroke"])):
            down |= {Rule(left, top, bottom), Rule(right, top, bottom)}
    return sorted(across), sorted(down)


def _is_shaded(shape: dict[str, Any]) -> bool:
    return shape["non_stroking_color"] not in (1, (1,), (1, 1, 1), (0, 0, 0, 0))


def _page(page: Any) -> Page:
    frame = _Frame(page)
    upright = (letter for letter in page.chars if _turn_of(letter) == frame.turn)
    once = {(w.text, round(w.left), round(w.top)): w for w in _words(upright, frame)}
    words = [w for w in once.values() if w.right > 0 and w.left < frame.width]
    pictured = sum(image["width"] * image["height"] for image in page.images)
    share = pictured / max(frame.width * frame.height, 1)
    size = (frame.width, frame.height, frame.turn)
    return Page(page.page_number, *size, words, *_rules(page, frame), share)


def _say(**message: object) -> None:
    sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()


def _say_pages(content: bytes) -> None:
    import pdfplumber
    import pypdfium2

    try:
        # Counting here is immediate, however many pages there are.
        count = len(pypdfium2.PdfDocument(content))
    except pypdfium2.PdfiumError as error:
        _say(refusal="password" if "password" in str(error).casefold() else "damaged")
        return
    if count > MOST_PAGES:
        _say(refusal="pages")
        return
    words = 0
    with pdfplumber.open(io.BytesIO(content)) as pdf:
        for page in pdf.pages:
            read = _page(page)
            page.close()
            if (words := words + len(read.words)) > MOST_WORDS:
                _say(refusal="words")
                return
            _say(page=read, of=len(pdf.pages))


def _draw(content: bytes, number: int, turn: int) -> None:
    import pypdfium2

    page = pypdfium2.PdfDocument(content)[number - 1]
    picture = page.render(scale=_PICTURE_PIXELS / max(page.get_size()), rotation=turn)
    picture.to_pil().quantize(64).save(sys.stdout.buffer, "PNG")


def _limit_memory() -> None:
    """Where the system allows it: Windows has no such limit, and macOS refuses it."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))


def main(task: str, *numbers: str) -> None:
    _limit_memory()
    logging.disable()
    content = sys.stdin.buffer.read()
    if task == "picture":
        _draw(content, *map(int, numbers))
        return
    try:
        _say_pages(content)
    except Exception as error:  # The libraries raise anything at all on a damaged file.
        causes = (error, error.__context__)
        _say(refusal="memory" if any(isinstance(c, MemoryError) for c in causes) else "damaged")


if __name__ == "__main__":
    main(*sys.argv[1:])
