"""A letter as a Word document, in plain styles that are easy to edit."""

import base64
import io
from collections.abc import Sequence
from copy import deepcopy

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.image import Image
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.table import _Row

from negotiation.display.table import Table
from negotiation.reports.blocks import Block, Facts, Heading, Letter, Text, storable
from negotiation.reports.writers.page_fit import ems
from negotiation.stationery import Letterhead

DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_ACCENT, _MUTED = RGBColor(0x1F, 0x4F, 0x8F), RGBColor(0x5B, 0x66, 0x75)
_LOGO_MM = (55, 16)
"""The most that a logo takes, across and down."""
_LABEL_MM = 30
_TEXT_WIDTH_MM = 174
_EM_MM = 3.5
"""In a table, with room for bold type and for a wider font where Arial is not installed."""
_PADDING_MM = 4.2
_SHORT_EMS, _MOST_EMS, _LEAST_TEXT_MM = 8, 30, 30
_RULES = (
    f'<w:tblBorders {nsdecls("w")}><w:bottom w:val="single" w:sz="4" w:color="B8C0CC"/>'
    '<w:insideH w:val="single" w:sz="4" w:color="B8C0CC"/></w:tblBorders>'
)
_SHADE = f'<w:shd {nsdecls("w")} w:val="clear" w:fill="EEF3FA"/>'


def write_docx(letter: Letter) -> bytes:
    document = _blank_paper()
    document.core_properties.title = storable(letter.subject[:255])
    document.core_properties.author = _on_one_line(letter.sender)[:255]
    _add_letterhead(document, letter.letterhead)
    address = document.add_paragraph(storable("\n".join(letter.address)))
    address.paragraph_format.space_before = Pt(10)
    _add_facts(document, letter.dated_references)
    document.add_heading(letter.subject, 1)
    document.add_paragraph(letter.greeting)
    _add_blocks(document, letter.body)
    document.paragraphs[-1].paragraph_format.keep_with_next = True
    signature = "\n".join(filter(None, [storable(letter.sender), letter.letterhead.name]))
    closing = document.add_paragraph(f"{letter.farewell}\n\n\n{signature}")
    closing.paragraph_format.keep_together = True
    if letter.annex:
        first = len(document.paragraphs)
        _add_blocks(document, letter.annex)
        document.paragraphs[first].paragraph_format.page_break_before = True
    document.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _add_blocks(document: Document, blocks: Sequence[Block]) -> None:
    for block in blocks:
        if isinstance(block, Heading):
            document.add_heading(block.text, 2)
        elif isinstance(block, Text):
            _add_text(document, block)
        elif isinstance(block, Facts):
            _add_facts(document, block)
        elif isinstance(block, Table):
            _add_table(document, block)


def _blank_paper() -> Document:
    document = docx.Document()
    document.core_properties.comments = ""
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(18)
    styles = document.styles
    styles["Normal"].font.name, styles["Normal"].font.size = "Arial", Pt(9.5)
    styles["Normal"].paragraph_format.space_after = Pt(6)
    styles["Normal"].paragraph_format.line_spacing = 1.0
    for name, size in (("Heading 1", 13), ("Heading 2", 11)):
        styles[name].font.size, styles[name].font.color.rgb = Pt(size), _ACCENT
        styles[name].element.rPr.remove(styles[name].element.rPr.rFonts)  # The theme's font.
        styles[name].paragraph_format.space_before = Pt(10)
        styles[name].paragraph_format.space_after = Pt(6)
    small = styles["Body Text 3"]
    small.font.size = Pt(8)
    small.paragraph_format.space_before = small.paragraph_format.space_after = Pt(1)
    return document


def _add_letterhead(document: Document, head: Letterhead) -> None:
    if head.logo:
        logo = base64.b64decode(head.logo)
        image = Image.from_blob(logo)
        height = min(_LOGO_MM[1], _LOGO_MM[0] * image.px_height / image.px_width)
        width = height * image.px_width / image.px_height
        document.add_picture(io.BytesIO(logo), Mm(width), Mm(height))
        document.paragraphs[-1].paragraph_format.space_after = Pt(2)
    lines = [", ".join(part.splitlines()) for part in (head.address, head.contact) if part]
    if head.name or lines:
        paragraph = document.add_paragraph()
        name = paragraph.add_run(head.name)
        name.bold, name.font.size, name.font.color.rgb = True, Pt(13), _ACCENT
        paragraph.add_run("".join(f"\n{line}" for line in lines)).font.size = Pt(8.5)


def _add_text(document: Document, text: Text) -> None:
    paragraph = document.add_paragraph()
    paragraph.paragraph_format.space_after = Pt(4 if text.label else 8)
    if text.label:
        paragraph.add_run(f"{text.label} ").bold = True
    paragraph.add_run(storable(text.text))


def _add_facts(document: Document, facts: Facts) -> None:
    for number, (label, value) in enumerate(facts.pairs, 1):
        paragraph = document.add_paragraph()
        paragraph.add_run(f"{label}\t").font.color.rgb = _MUTED
        paragraph.add_run(storable(value))
        layout = paragraph.paragraph_format
        layout.left_indent, layout.first_line_indent = Mm(_LABEL_MM), Mm(-_LABEL_MM)
        layout.space_after = Pt(8 if number == len(facts.pairs) else 0)


def _on_one_line(text: str) -> str:
    """A line break or a tab would split a cell's text into several parts."""
    return storable(" ".join(text.split()))


def _add_table(document: Document, table: Table) -> None:
    grid = document.add_table(3, len(table.columns))
    grid.autofit = False
    grid._tbl.tblPr.find(qn("w:tblLayout")).addprevious(parse_xml(_RULES))
    for column, width in zip(grid.columns, _widths(table), strict=True):
        column.width = Mm(width)
        for cell in column.cells:
            cell.width = Mm(width)
    heading, plain, strong = grid.rows
    for row in (heading, plain, strong):
        _style_row(row, table, bold=row is not plain)
    heading._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    for cell in heading.cells:
        cell._tc.get_or_add_tcPr().append(parse_xml(_SHADE))
    # Copying a finished row is far quicker than adding and styling each cell.
    for shown in table.shown:
        copy = deepcopy((strong if shown[0].strong else plain)._tr)
        for run, content in zip(copy.iter(qn("w:t")), shown, strict=True):
            run.text = _on_one_line(content.text)
        grid._tbl.append(copy)
    for pattern in (plain, strong):
        grid._tbl.remove(pattern._tr)
    document.add_paragraph(table.note, "Body Text 3").paragraph_format.space_after = Pt(6)


def _style_row(row: _Row, table: Table, bold: bool) -> None:
    row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
    for cell, column in zip(row.cells, table.columns, strict=True):
        paragraph = cell.paragraphs[0]
        paragraph.style = "Body Text 3"
        paragraph.add_run(_on_one_line(column.title)).bold = bold
        if column.numeric:
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT


def _widths(table: Table) -> list[float]:
    """Figures never wrap. Columns of long text share the rest by how much they have to say."""
    longest = [
        max(
            0.6 * ems(column.title),  # A heading takes two lines at most.
            *map(ems, {*column.title.split(), *(row[c].text for row in table.shown)}),
        )
        for c, column in enumerate(table.columns)
    ]
    wanted = [_PADDING_MM + _EM_MM * min(length, _MOST_EMS) for length in longest]
    wraps = [
        c == 0 or (not column.numeric and longest[c] > _SHORT_EMS)
        for c, column in enumerate(table.columns)
    ]
    fixed = sum(width for width, may_wrap in zip(wanted, wraps, strict=True) if not may_wrap)
    scale = max(_TEXT_WIDTH_MM - fixed, _LEAST_TEXT_MM) / (sum(wanted) - fixed)
    widths = [w * min(scale, 1.3) if wraps[c] else w for c, w in enumerate(wanted)]
    return [width * _TEXT_WIDTH_MM / sum(widths) for width in widths]
