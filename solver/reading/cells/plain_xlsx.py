"""A copy of a workbook without its looks.

openpyxl refuses a whole workbook for one font, fill or colour that is outside the standard, though
Excel opens it. Of the styles, only the number formats say anything about a value.
"""

import io
import re
from xml.etree.ElementTree import Element, SubElement, tostring
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

_STYLES = "xl/styles.xml"
_RUN_STYLE = re.compile(rb"<((?:\w+:)?rPr)>[^<]*(?:<(?!/?(?:\w+:)?rPr>)[^<]*)*+</\1>")


def has_styled_runs(sheet_xml: bytes) -> bool:
    """Whether a sheet holds text with fonts of its own, which openpyxl meets only row by row."""
    return b"rPr>" in sheet_xml


def without_looks(content: bytes) -> bytes:
    with ZipFile(io.BytesIO(content)) as source, ZipFile(plain := io.BytesIO(), "w") as target:
        for name in source.namelist():
            if name == _STYLES:
                target.writestr(name, _number_formats(source.read(name)))
            elif name.endswith((".xml", ".rels")) and not name.startswith("docProps/"):
                target.writestr(name, _RUN_STYLE.sub(b"", source.read(name)))
    return plain.getvalue()


def _number_formats(styles: bytes) -> bytes:
    given, kept = fromstring(styles), Element("styleSheet")
    formats, cell_styles = SubElement(kept, "numFmts"), SubElement(kept, "cellXfs")
    for each in given.iterfind("{*}numFmts/{*}numFmt"):
        SubElement(formats, "numFmt", each.attrib)
    for each in given.iterfind("{*}cellXfs/{*}xf"):
        SubElement(cell_styles, "xf", numFmtId=each.get("numFmtId", "0"))
    return bytes(tostring(kept))
