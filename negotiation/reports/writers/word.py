"""A letter as a Word document, in plain styles that are easy to edit."""

import io
from copy import deepcopy

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.table import _Row
from docx.text.paragraph import Paragraph

from negotiation.display.table import Table
from negotiation.reports.blocks import Heading, Letter, Text, storable
from negotiation.reports.writers.page_fit import ems

_TEXT_WIDTH_MM = 166
_EM_MM = 4.1
"""In a table, with room for bold type and for a wider font where Arial is not installed."""
_PADDING_MM = 4.2
_ITEM_MM = 70
_RULES = (
    f'<w:tblBorders {nsdecls("w")}><w:bottom w:val="single" w:sz="4" w:color="B8C0CC"/>'
    '<w:insideH w:val="single" w:sz="4" w:color="B8C0CC"/></w:tblBorders>'
)
_SHADE = f'<w:shd {nsdecls("w")} w:val="clear" w:fill="EEF3FA"/>'


def write_docx(letter: Letter) -> bytes:
    document = _stationery()
    document.core_properties.title = letter.subject[:255]
    document.core_properties.author = storable(letter.sender)
    _to_fill_in(document.add_paragraph(), "Your organisation and its address")
    address = document.add_paragraph("\n".join(letter.address) + "\n")
    _to_fill_in(address, "The vendor's address")
    address.paragraph_format.space_before = Pt(14)
    document.add_paragraph(letter.date).alignment = WD_ALIGN_PARAGRAPH.RIGHT
    document.add_heading(letter.subject, 1)
    document.add_paragraph("Dear Sir or Madam,")
    for block in letter.body:
        if isinstance(block, Heading):
            document.add_heading(block.text, 2)
        elif isinstance(block, Text):
            document.add_paragraph(block.text)
        elif isinstance(block, Table):
            _add_table(document, block)
    document.paragraphs[-1].paragraph_format.keep_with_next = True
    closing = document.add_paragraph(f"Yours faithfully,\n\n\n{storable(letter.sender)}")
    closing.paragraph_format.keep_together = True
    document.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _stationery() -> Document:
    document = docx.Document()
    document.core_properties.comments = ""
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(22)
    styles = document.styles
    styles["Normal"].font.name, styles["Normal"].font.size = "Arial", Pt(10)
    styles["Normal"].paragraph_format.space_after = Pt(8)
    styles["Normal"].paragraph_format.line_spacing = 1.05
    for name, size in (("Heading 1", 13), ("Heading 2", 11)):
        styles[name].font.size, styles[name].font.color.rgb = Pt(size), RGBColor(0x1F, 0x4F, 0x8F)
        styles[name].element.rPr.remove(styles[name].element.rPr.rFonts)  # The theme's font.
        styles[name].paragraph_format.space_before = Pt(10)
        styles[name].paragraph_format.space_after = Pt(6)
    small = styles["Body Text 3"]
    small.font.size = Pt(8.5)
    small.paragraph_format.space_before = small.paragraph_format.space_after = Pt(2)
    return document


def _to_fill_in(paragraph: Paragraph, words: str) -> None:
    paragraph.add_run(f"[{words}]").font.highlight_color = WD_COLOR_INDEX.YELLOW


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
            run.text = " ".join(content.text.split())
        grid._tbl.append(copy)
    for pattern in (plain, strong):
        grid._tbl.remove(pattern._tr)
    document.add_paragraph(table.note, "Body Text 3").paragraph_format.space_after = Pt(8)


def _style_row(row: _Row, table: Table, bold: bool) -> None:
    row._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
    for cell, column in zip(row.cells, table.columns, strict=True):
        paragraph = cell.paragraphs[0]
        paragraph.style = "Body Text 3"
        paragraph.add_run(column.title).bold = bold
        if column.numeric:
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT


def _widths(table: Table) -> list[float]:
    """The first column, which names the item, gets what the others leave, and shares any excess."""
    longest = [
        max(map(ems, {*column.title.split(), *(row[c].text for row in table.shown)}))
        for c, column in enumerate(table.columns)
    ]
    others = [_PADDING_MM + _EM_MM * min(length, 12) for length in longest[1:]]
    spare = _TEXT_WIDTH_MM - sum(others) - _ITEM_MM
    others = [width + min(max(spare, 0) / len(others), 14) for width in others]
    return [max(_TEXT_WIDTH_MM - sum(others), 25), *others]
