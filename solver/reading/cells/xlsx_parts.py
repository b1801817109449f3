"""The parts of an XLSX archive that say what its cells mean: sheets, texts and styles.

Of a font, only whether it is struck out is read, so odd styles cost no value. Tags are known by
their names alone, as Strict Open XML differs from the usual kind only in its namespaces.
"""

import io
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, iterparse
from zipfile import ZipFile

from defusedxml import ElementTree as defused
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from solver.reading.cells.sheet import Run

YES = ("1", "true")
# The built-in dates and times of East Asia and Thailand, whose codes depend on the language.
_LOCAL_DATES = (*range(27, 37), *range(50, 59), *range(71, 82))
_BUILT_IN = BUILTIN_FORMATS | dict.fromkeys(_LOCAL_DATES, "yyyy-mm-dd")
_BUILT_IN |= {67: "0%", 68: "0.00%", 79: "[h]:mm:ss"}  # With Thai digits.


class SheetPart(NamedTuple):
    name: str
    path: str
    is_hidden: bool


class Style(NamedTuple):
    code: str = "General"
    is_date: bool = False
    is_duration: bool = False
    is_struck: bool = False


class _Link(NamedTuple):
    kind: str
    path: str


def elements_in(xml: bytes) -> tuple[str, Iterator[tuple[str, Element]]]:
    """The root's namespace in braces, and an event for the end of each element."""
    # Entities are declared before the root, so the slow parser that refuses them can stop there.
    _, root = next(defused.iterparse(io.BytesIO(xml), events=("start",)))
    return root.tag[: root.tag.find("}") + 1], iterparse(io.BytesIO(xml))


def text_in(element: Element, namespace: str) -> str | list[Run]:
    """A text may come in runs with fonts of their own. A guide to its pronunciation is no part."""
    text = element.findtext(f"{namespace}t", "")
    if not (parts := element.findall(f"{namespace}r")):
        return text
    runs: list[Run] = [(text, None)]
    for part in parts:
        font = part.find(f"{namespace}rPr")
        runs.append((part.findtext(f"{namespace}t", ""), None if font is None else _strikes(font)))
    return runs


def _strikes(font: Element) -> bool:
    return any(line.get("val", "1") in YES for line in font.iterfind("{*}strike"))


class Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower(): name for name in archive.namelist()}
        path = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        root, links = defused.fromstring(self.read(path)), self._links(path)
        paths = dict(links.values())
        self.sheets = _sheets(root, links)
        self.texts = self._texts(paths.get("sharedStrings", "xl/sharedStrings.xml"))
        self.styles = self._styles(paths.get("styles", "xl/styles.xml"))
        """By a cell's style, as its attribute has it."""
        self.epoch = MAC_EPOCH if _is_set(root, "workbookPr", "date1904") else WINDOWS_EPOCH
        self.is_stale = _is_set(root, "calcPr", "fullCalcOnLoad")
        """XlsxWriter and others save every formula as 0, and ask to have them worked out."""

    def read(self, path: str) -> bytes:
        return self._archive.read(self._names[path.lower()])

    def comments(self, sheet: SheetPart) -> dict[tuple[int, int], str]:
        """By row and column. A thread of comments is saved as a plain one too, after a preamble."""
        found = {}
        with suppress(KeyError, ValueError, ParseError):  # Most sheets have no links.
            path = dict(self._links(sheet.path).values())["comments"]
            for comment in defused.fromstring(self.read(path)).iterfind(".//{*}comment"):
                if not (at := re.match(r"[A-Z]{1,3}\d{1,7}", comment.get("ref", ""))):
                    continue
                row, column = coordinate_to_tuple(at[0])
                text = "".join(run.text or "" for run in comment.iterfind(".//{*}t"))
                found[row - 1, column - 1] = " ".join(text.split("\nComment:\n")[-1].split())
        return found

    def _links(self, path: str) -> dict[str, _Link]:
        """By their ids, the parts that a part refers to."""
        folder, name = posixpath.split(path)
        links = {}
        for link in defused.fromstring(self.read(posixpath.join(folder, "_rels", f"{name}.rels"))):
            if target := self._part_at(folder, link.get("Target", "")):
                links[link.get("Id", "")] = _Link(posixpath.basename(link.get("Type", "")), target)
        return links

    def _part_at(self, folder: str, target: str) -> str | None:
        """Programs write a target from the folder or from the root, and as a path or as a URL."""
        target = target.replace("\\", "/")
        for written in (posixpath.join(folder, target), target):
            path = posixpath.normpath(written).lstrip("/")
            for name in (path, unquote(path)):
                if name.lower() in self._names:
                    return name
        return None

    def _texts(self, path: str) -> list[str | list[Run]]:
        if path.lower() not in self._names:
            return []
        namespace, events = elements_in(self.read(path))
        texts = []
        for _, element in events:
            if element.tag == f"{namespace}si":
                texts.append(text_in(element, namespace))
                element.clear()
        return texts

    def _styles(self, path: str) -> dict[str, Style]:
        if path.lower() not in self._names:
            return {}
        styles = defused.fromstring(self.read(path))
        codes = {str(number): code for number, code in _BUILT_IN.items()}
        for own in styles.iterfind("{*}numFmts/{*}numFmt"):
            codes[own.get("numFmtId", "")] = own.get("formatCode", "")
        formats = {
            number: Style(code, is_date_format(code), is_timedelta_format(code))
            for number, code in codes.items()
        }
        fonts = enumerate(styles.iterfind("{*}fonts/{*}font"))
        struck = {str(index) for index, font in fonts if _strikes(font)}
        return {
            str(index): formats.get(style.get("numFmtId", "0"), Style())._replace(
                is_struck=style.get("fontId", "0") in struck
            )
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }


def _is_set(root: Element, tag: str, attribute: str) -> bool:
    return any(element.get(attribute) in YES for element in root.iterfind(f"{{*}}{tag}"))


def _sheets(root: Element, links: dict[str, _Link]) -> list[SheetPart]:
    """Without the sheets that are only a chart."""
    if not root.tag.endswith("workbook"):
        raise ValueError("not a workbook")
    sheets: dict[str, SheetPart] = {}
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        link_id = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        is_hidden = sheet.get("state", "visible") != "visible"
        if link_id not in links and not is_hidden:
            raise ValueError("a sheet is missing")
        if (link := links.get(link_id)) and link.kind != "chartsheet":
            part = SheetPart(sheet.get("name", ""), link.path, is_hidden)
            sheets.setdefault(link.path.lower(), part)
    return list(sheets.values())
