"""Random tenders, laid out at random in the forms that buyers use."""

import random
from dataclasses import dataclass

from tests.solver.files.saving import as_csv, as_ods, as_xls, as_xlsx

# line, item, unit, quantity, vendor, price, extension, total, estimate
LANGUAGES = [
    "No.|Description|Unit|Quantity|Bidder|Unit Price|Extension|Total|Engineer's Estimate",
    "Line|Item|UOM|Est. Qty|Supplier name|Rate|Amount|Grand total|Budget",
    "Pos.|Bezeichnung|Einheit|Menge|Lieferant|Einzelpreis|Gesamtpreis|Summe|Kostenschätzung",
    "N°|Désignation|Unité|Quantité|Fournisseur|Prix unitaire HT|Montant HT|Total HT|Estimation",
    "Partida|Concepto|Unidad|Cantidad|Proveedor|Precio unitario|Importe|Total|Presupuesto oficial",
    "Item|Descrição|Unid.|Qtde|Fornecedor|Valor unitário|Valor total|Total|Valor estimado",
    "N.|Descrizione|U.M.|Quantità|Fornitore|Prezzo unitario|Importo|Totale|Base d'asta",
    "Lp.|Nazwa|J.m.|Ilość|Dostawca|Cena jednostkowa|Wartość|Razem|Kosztorys",
    "R.br.|Opis|Jed. mjere|Količina|Ponuditelj|Jedinična cijena|Ukupno|Sveukupno|Procjena",
    "STT|Tên hàng|ĐVT|Số lượng|Nhà cung cấp|Đơn giá|Thành tiền|Tổng cộng|Dự toán",
    "序号|名称|单位|数量|供应商|单价|金额|合计|预算",
    "Nro|Nimike|Yks|Määrä|Toimittaja|Hinta|Arvo|Yhteensä|",
    "Sıra|Malzeme|Birim|Miktar|Tedarikçi|Fiyat|Tutar|Toplam|",
]
THINGS = ["Pipe", "Valve", "Cable", "Gravel", "Paint", "Flour", "Carton", "Bolt", "Fence", "Filter"]
SORTS = ["large", "small", "type B", "DN 80", "grey", "2 mm", "coated"]
FIRMS = ["Harrow", "Pellam & Voss", "Tindergate", "Ombry", "Südhang", "Žuti klas", "Rookway", "KV"]
FORMS = ["", "", " Ltd", " GmbH", ", Inc.", " S.A.", " d.o.o."]


@dataclass
class Line:
    name: str
    unit: str
    quantity: float
    section: str
    prices: dict[str, float]
    estimate: float


class RandomTender:
    """`files` holds the tender whose `totals` and `lines` are known."""

    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        self.words = draw.choice(LANGUAGES).split("|")
        self.vendors = [
            name + draw.choice(FORMS) for name in draw.sample(FIRMS, draw.randint(2, 5))
        ]
        names = draw.sample([f"{a}, {b}" for a in THINGS for b in SORTS], draw.randint(3, 14))
        cut = draw.choice([len(names), draw.randint(2, len(names))])
        sections = ["North yard", "South yard"] if cut < len(names) else [""]
        self.lines = [self._line(name, sections[n >= cut]) for n, name in enumerate(names)]
        if len(sections) > 1 and self.maybe():
            self.lines.append(self._line(names[0], sections[1]))
        self.numbered, self.has_unit, self.summed = self.maybe(), self.maybe(), self.maybe()
        self.extended, self.no_bid = self.maybe(0.7), draw.choice([None, "-", "No bid", "n/a"])
        self.names = None
        self.shape = draw.choice([self.blocks, self.blocks, self.grid, self.list, self.forms])
        self.files = self._saved(self.shape())

    def maybe(self, chance=0.5):
        return self.random.random() < chance

    def _line(self, name, section):
        draw = self.random
        usual, unit = 10 ** draw.uniform(-0.3, 3.5), draw.choice(["m", "kg", "each", "LS"])
        quantity = 1.0 if unit == "LS" else float(round(10 ** draw.uniform(0.3, 4)))
        bidders = self.vendors if name.startswith(("P", "V", "C", "F")) else self.vendors[1:]
        prices = {vendor: round(usual * draw.uniform(0.7, 1.4), 2) for vendor in bidders}
        return Line(name, unit, quantity, section, prices, round(usual, 2))

    @property
    def totals(self):
        totals = {vendor: _total(self.lines, vendor) for vendor in self.vendors}
        return {vendor.casefold(): total for vendor, total in totals.items() if total}

    def _left(self, number, name, unit, quantity):
        return [number] * self.numbered + [name] + [unit] * self.has_unit + [quantity]

    def _money(self, line, vendor, extended):
        price = line.estimate if vendor == self.words[8] else line.prices.get(vendor)
        amount = price and round(price * line.quantity, 2)
        return [price or self.no_bid] + [amount] * extended

    def _body(self, vendors, extended):
        rows, sections = [], dict.fromkeys(line.section for line in self.lines)
        subtotals = len(sections) > 1 and self.maybe()
        for section in sections:
            lines = [line for line in self.lines if line.section == section]
            rows += [[section]] if section else []
            for line in lines:
                left = self._left(
                    float(self.lines.index(line) + 1), line.name, line.unit, line.quantity
                )
                rows.append(left + [c for v in vendors for c in self._money(line, v, extended)])
            rows += [self._sums(lines, vendors, extended, f" {section}")] * subtotals
        return rows + [self._sums(self.lines, vendors, extended, "")] * self.summed

    def _sums(self, lines, vendors, extended, label):
        amounts = [[None] * extended + [_total(lines, v) or None] for v in vendors]
        left = self._left(None, self.words[7] + label, None, None)
        return left + [cell for pair in amounts for cell in pair]

    def _columns(self):
        return self.vendors + [self.words[8]] * (bool(self.words[8]) and self.maybe())

    def blocks(self):
        vendors, left = self._columns(), self._left(*self.words[:4])
        cut = self.random.choice([len(vendors), 2])
        own = self.words[5 : 6 + self.extended]
        way, sheets = self.random.choice(["above", "above", "below", "within"]), {}
        for part in filter(None, (vendors[:cut], vendors[cut:])):
            names = [cell for vendor in part for cell in [vendor] + [None] * self.extended]
            heading = {
                "above": [[None] * len(left) + names, left + own * len(part)],
                "below": [left + names, [None] * len(left) + own * len(part)],
                "within": [left + [f"{vendor} {word}" for vendor in part for word in own]],
            }[way]
            sheets[f"Tab {len(sheets) + 1}"] = heading + self._body(part, self.extended)
        return [sheets]

    def grid(self):
        vendors = self._columns()
        return [{"Tab": [self._left(*self.words[:4]) + vendors, *self._body(vendors, False)]}]

    def list(self):
        sectioned, by_vendor = bool(self.lines[0].section), self.maybe()
        vendors = self._columns()
        pairs = [(line, vendor) for line in self.lines for vendor in vendors]
        pairs.sort(key=lambda pair: vendors.index(pair[1]) * by_vendor)
        rows = [["Section"] * sectioned + [self.words[4], *self._left(*self.words[:4])]]
        rows[0] += self.words[5 : 6 + self.extended]
        grouped, before = by_vendor and self.maybe(), None
        for line, vendor in pairs:
            left = self._left(
                float(self.lines.index(line) + 1), line.name, line.unit, line.quantity
            )
            name = None if grouped and vendor == before else vendor
            rows.append([line.section] * sectioned + [name, *left])
            rows[-1] += self._money(line, vendor, self.extended)
            before = vendor
        order = self.random.sample(range(len(rows[0])), len(rows[0]))
        return [{"Tab": [[row[c] for c in order] for row in rows] if self.maybe() else rows}]

    def forms(self):
        heading = self._left(*self.words[:4]) + self.words[5 : 6 + self.extended]
        way = self.random.choice(["label", "label", "sheet", "file"])
        forms = {
            vendor: [[f"{self.words[4]}:", vendor], []] * (way == "label")
            + [heading, *self._body([vendor], self.extended)]
            for vendor in self.vendors
        }
        if way == "sheet":
            return [forms]
        self.names = self.vendors if way == "file" else None
        return [{"Quote": rows} for rows in forms.values()]

    def _saved(self, books):
        top = self.random.choice([[], [["Depot renewal 2031"], []], [["Tender", "31/7"], []]])
        margin, files = [None] * self.random.choice([0, 0, 1]), []
        for number, book in enumerate(books):
            book = {name: top + [margin + row for row in rows] for name, rows in book.items()}
            name = self.names[number] if self.names else f"offer-{number}"
            if len(book) > 1:
                files.append((as_xlsx(**book), f"{name}.xlsx"))
            else:
                save, suffix = self.random.choice(_SAVERS)
                files.append((save(*book.values()), f"{name}.{suffix}"))
        return files


def _total(lines, vendor):
    return round(sum(round(line.prices.get(vendor, 0) * line.quantity, 2) for line in lines), 2)


def _german(number):
    return f"{number:,.2f}".translate(str.maketrans(",.", ".,"))


_SAVERS = [
    (lambda rows: as_csv(rows, number="{:.2f}".format), "csv"),
    (lambda rows: as_csv(rows, ";", "utf-8-sig", _german), "csv"),
    (lambda rows: as_csv(rows, "\t", "utf-16", "{:,.2f}".format), "txt"),
    (as_xlsx, "xlsx"),
    (as_xls, "xls"),
    (as_ods, "ods"),
]
