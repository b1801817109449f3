"""Prints random tenders as PDFs, in varied layouts and by two producers."""

import io
import json
import random
from dataclasses import dataclass

import typst
from PIL import Image
from reportlab.lib import colors, pagesizes
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

VENDORS = [
    "Ashgrove Supply Ltd",
    "Brandt & Kessler GmbH",
    "Corvo Trading, Inc.",
    "Dunmore Works LLC",
]
GOODS = [
    "hinge",
    "bracket",
    "gasket",
    "valve",
    "washer",
    "coupling",
    "bearing",
    "nozzle",
    "spindle",
    "flange",
]
KINDS = ["brass", "steel", "nylon", "copper", "zinc", "rubber"]
DETAILS = [
    "",
    "",
    " with a captive nut and a sealing ring",
    " for outdoor use, packed singly, grey",
]
HEADINGS = [
    ("No.", "Description", "Qty", "Unit", "Unit price", "Amount", "Total", "Bidder"),
    ("Pos.", "Bezeichnung", "Menge", "Einheit", "Einzelpreis", "Gesamtpreis", "Summe", "Bieter"),
    ("Línea", "Descripción", "Cantidad", "Unidad", "Precio", "Importe", "Total", "Proveedor"),
]


@dataclass
class Style:
    producer: str = "reportlab"
    rules: str = "grid"
    valign: str = "top"
    size: float = 8
    padding: float = 3
    font: str = "Helvetica"
    is_landscape: bool = False
    repeats_headings: bool = True
    figures: str = "right"


@dataclass
class Printout:
    """Lines above a table, its rows, and lines below it. A heading of None is spanned."""

    above: list
    headings: list
    rows: list
    widths: list
    below: list


def random_tender(seed, items=None):
    """The files, and each bid's quantity and price by vendor and item."""
    rng = random.Random(seed)
    layout = ["quotes", "tabulation", "list"][seed % 3]
    style = Style(
        ["reportlab", "typst"][seed % 2],
        rng.choice(["grid", "across", "bands", "none"]),
        rng.choice(["top", "top", "middle", "bottom"]),
        rng.choice([7, 8, 9]),
        rng.choice([2, 3, 5]),
        rng.choice(["Helvetica", "Times-Roman", "Courier"]),
        layout != "quotes",
        rng.random() < 0.75,
        rng.choice(["right", "right", "center", "left"]),
    )
    language = rng.randrange(len(HEADINGS))
    names = [f"{kind} {good}".capitalize() for kind in KINDS for good in GOODS]
    if items:
        names = [f"{rng.choice(names)} type {n}" for n in range(items)]
    chosen = rng.sample(names, items or rng.choice([3, 8, 45]))
    needs = {name + rng.choice(DETAILS): rng.choice([2, 12, 75, 340, 1500]) for name in chosen}
    usual = {name: rng.uniform(2, 400) for name in needs}
    prices = {
        vendor: {name: round(usual[name] * rng.uniform(0.8, 1.2), 2) for name in needs}
        for vendor in VENDORS[: 4 if items else rng.randint(2, 4)]
    }
    tender = _Tender(needs, prices, language, rng.choice(["", "", "$" if not language else "€"]))
    files = [(print_pdf(pages, style), name) for name, pages in getattr(tender, layout)().items()]
    return files, {(v, i): (needs[i], prices[v][i]) for v in prices for i in needs}


@dataclass
class _Tender:
    needs: dict
    prices: dict
    language: int
    sign: str

    def money(self, amount):
        text = f"{amount:,.2f}"
        if self.language:
            return f"{text.translate(str.maketrans(',.', '.,'))} {self.sign}".strip()
        return self.sign + text

    def priced(self, vendor, item):
        price = self.prices[vendor][item]
        return [self.money(price), self.money(price * self.needs[item])]

    def total(self, vendor):
        return ["", self.money(sum(self.prices[vendor][i] * n for i, n in self.needs.items()))]

    def side_by_side(self, vendors):
        words = HEADINGS[self.language]
        rows = [
            [str(n), item, str(count), "kg", *(c for v in vendors for c in self.priced(v, item))]
            for n, (item, count) in enumerate(self.needs.items(), 1)
        ]
        rows.append(["", words[6], "", "", *(c for v in vendors for c in self.total(v))])
        headings = [*words[:4], *words[4:6] * len(vendors)]
        return headings, rows, [40, 150, 58, 52, *[80, 96] * len(vendors)]

    def quotes(self):
        files = {}
        for n, vendor in enumerate(self.prices):
            headings, rows, widths = self.side_by_side([vendor])
            above = [vendor, f"{n + 4} Mill Road, Eastham", "Customer: Harbour Stores Ltd"]
            files[f"{n}.pdf"] = [Printout(above, [headings], rows, widths, ["Thank you."])]
        return files

    def tabulation(self):
        vendors, pages = list(self.prices), []
        for shown in filter(None, [vendors[:2], vendors[2:]]):
            headings, rows, widths = self.side_by_side(shown)
            names = [""] * 4 + [cell for vendor in shown for cell in (vendor, None)]
            pages.append(Printout(["Tabulation of bids"], [names, headings], rows, widths, []))
        return {"bids.pdf": pages}

    def list(self):
        words, rows = HEADINGS[self.language], []
        for n, (item, count) in enumerate(self.needs.items(), 1):
            for place, vendor in enumerate(self.prices):
                first = ["", ""] if place else [str(n), item]
                rows.append([*first, vendor, str(count), "kg", *self.priced(vendor, item)])
        headings = [*words[:2], words[7], *words[2:6]]
        widths = [40, 170, 140, 58, 52, 80, 96]
        return {"bids.pdf": [Printout(["Offers received"], [headings], rows, widths, [])]}


def print_pdf(printouts, style):
    return {"reportlab": _by_reportlab, "typst": _by_typst}[style.producer](printouts, style)


def _is_figures(printout, column):
    return column > 1 and printout.rows[0][column].lstrip("$")[:1].isdigit()


def _by_reportlab(printouts, style):
    def paragraph(text, align="left"):
        alignment = ["left", "center", "right"].index(align)
        look = {"fontName": style.font, "fontSize": style.size, "leading": 1.2 * style.size}
        text = (text or "").replace("&", "&amp;")
        return Paragraph(text, ParagraphStyle("", alignment=alignment, **look))

    def footer(canvas, document):
        canvas.setFont(style.font, 7)
        canvas.drawString(40, 25, f"Printed by the sales office    Page {document.page}")

    story = []
    for one in printouts:
        aligns = [style.figures if _is_figures(one, c) else "left" for c in range(len(one.widths))]
        cells = [list(map(paragraph, row, aligns)) for row in one.headings + one.rows]
        whole = ((0, 0), (-1, -1))
        commands = {
            "grid": [("GRID", *whole, 0.5, colors.black)],
            "across": [("LINEBELOW", *whole, 0.5, colors.black)],
            "bands": [("ROWBACKGROUNDS", *whole, [None, colors.lightgrey])],
            "none": [],
        }[style.rules]
        commands += [("VALIGN", *whole, style.valign.upper())]
        commands += [(side, *whole, style.padding) for side in ("TOPPADDING", "BOTTOMPADDING")]
        commands += [
            ("SPAN", (c - 1, 0), (c, 0)) for c, h in enumerate(one.headings[0]) if h is None
        ]
        repeated = len(one.headings) if style.repeats_headings else 0
        table = Table(cells, one.widths, style=commands, repeatRows=repeated, hAlign="LEFT")
        story += [*map(paragraph, one.above), Spacer(1, 14), table, Spacer(1, 14)]
        story += [*map(paragraph, one.below), PageBreak()]
    size = pagesizes.landscape(pagesizes.A4) if style.is_landscape else pagesizes.A4
    file = io.BytesIO()
    document = SimpleDocTemplate(file, pagesize=size, leftMargin=40, rightMargin=40)
    document.build(story[:-1], onFirstPage=footer, onLaterPages=footer)
    return file.getvalue()


def _by_typst(printouts, style):
    def text(words):
        return json.dumps(words, ensure_ascii=False)

    def cells(row):
        spans = [2 if following is None else 1 for following in [*row[1:], ""]]
        pairs = [(cell, span) for cell, span in zip(row, spans, strict=True) if cell is not None]
        return "".join(f"table.cell(colspan: {n}, breakable: false, {text(c)})," for c, n in pairs)

    stroke = {"grid": "0.5pt", "across": "(x: none, y: 0.5pt)"}.get(style.rules, "none")
    fill = "(_, y) => if calc.odd(y) { luma(230) }" if style.rules == "bands" else "none"
    font = "DejaVu Sans Mono" if style.font == "Courier" else "Libertinus Serif"
    valign = style.valign.replace("middle", "horizon")
    pages = []
    for one in printouts:
        aligns = [style.figures if _is_figures(one, c) else "left" for c in range(len(one.widths))]
        table = (
            f"#table(columns: ({','.join(f'{width}pt' for width in one.widths)}), stroke: {stroke},"
            f"fill: {fill}, inset: (x: 5pt, y: {style.padding + 2}pt),"
            f"align: ({','.join(f'{align} + {valign}' for align in aligns)}),"
            f"table.header(repeat: {json.dumps(style.repeats_headings)},"
            f"{''.join(map(cells, one.headings))}), {''.join(map(cells, one.rows))})"
        )
        above, below = ([f"#{text(line)}" for line in part] for part in (one.above, one.below))
        pages.append("\n\n".join([*above, table, *below]))
    source = (
        f'#set page(flipped: {json.dumps(style.is_landscape)}, margin: 45pt, numbering: "1 / 1")\n'
        f'#set text(size: {style.size}pt, font: "{font}")\n' + "\n#pagebreak()\n".join(pages)
    )
    return typst.compile(source.encode(), ignore_system_fonts=True)


def scan():
    """A page that is only a picture."""
    file = io.BytesIO()
    Image.new("L", (600, 840), 230).save(file, "PDF")
    return file.getvalue()
