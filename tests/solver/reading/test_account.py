"""Random tenders with columns, rows, sentences and headings in a made-up language.

Each addition really changes what a vendor asks, and shows it only as real files do: by a currency
sign, a per cent sign or the totals. So a reading that passes it over in silence is wrong.
"""

import io
import random

import openpyxl
import pytest
from pytest import approx

from solver import InputError
from solver.reading.loading import load_files
from tests.solver.files.saving import as_csv
from tests.solver.reading.random_tenders import FIRMS, SORTS, THINGS

HEADINGS = {"vendor": "Supplier", "item": "Item", "quantity": "Quantity", "price": "Unit price"}


class OddTender:
    def __init__(self, seed):
        self.random = draw = random.Random(seed)
        self.vendors = [f"{name} Ltd" for name in draw.sample(FIRMS, draw.randint(2, 4))]
        names = draw.sample([f"{a}, {b}" for a in THINGS for b in SORTS], draw.randint(3, 8))
        self.demands = {name: draw.randint(2, 400) for name in names}
        usual = {name: 10 ** draw.uniform(0.7, 3) for name in names}
        self.prices = {
            vendor: {name: round(usual[name] * draw.uniform(0.8, 1.3), 2) for name in names}
            for vendor in self.vendors
        }
        self.words = HEADINGS | {"amount": "Amount", "total": "Total"}
        self.words |= {key: self.word() for key in self.words if draw.random() < 0.15}
        self.is_extended, self.is_summed = draw.random() < 0.6, draw.random() < 0.5
        self.oddity = draw.choice(["none", "column", "percent", "row", "sentence", "words"])
        self.label = " ".join(self.word() for _ in range(draw.randint(1, 2)))
        self.extra = {v: round(draw.uniform(1, 4), 2) * draw.choice([0, 1]) for v in self.vendors}
        self.extra[draw.choice(self.vendors)] = round(draw.uniform(1, 4), 2)
        self.files = draw.choice([self.as_list, self.as_tabulation, self.as_forms])()

    def word(self):
        pairs = (self.random.choice("zvkqxj") + self.random.choice("uyo") for _ in range(3))
        return "".join(pairs).capitalize()

    def amount(self, vendor, name):
        price, extra = self.prices[vendor][name], self.extra[vendor]
        each = {"column": price + extra, "percent": price * (1 + extra / 100)}
        return round(self.demands[name] * each.get(self.oddity, price), 2)

    def charge(self, vendor):
        return round(40 * self.extra[vendor]) if self.oddity in ("row", "sentence") else 0

    def total(self, vendor):
        return sum(self.amount(vendor, name) for name in self.demands) + self.charge(vendor)

    def own_headings(self):
        odd = [self.label] if self.oddity in ("column", "percent") else []
        return [self.words["price"], *odd, *[self.words["amount"]] * self.is_extended]

    def own_cells(self, vendor, name):
        extra, price = self.extra[vendor], f"{self.prices[vendor][name]:.2f}"
        if self.oddity == "words" and extra and name == next(iter(self.demands)):
            return [self.label.lower(), *[""] * self.is_extended]
        odd = {"column": [f"${extra:.2f}"], "percent": [f"{extra}%"]}.get(self.oddity, [])
        return [price, *odd, *[f"{self.amount(vendor, name):.2f}"] * self.is_extended]

    def foot(self, vendors):
        def row(label, figures):
            gap = [""] * (len(self.own_headings()) - 1)
            return [label, "", *(cell for x in figures for cell in [*gap, f"{x:.2f}" if x else ""])]

        rows = [row(self.label, map(self.charge, vendors))] if self.oddity == "row" else []
        if self.is_summed and self.oddity not in ("sentence", "words"):
            rows.append(row(self.words["total"], map(self.total, vendors)))
        return rows + self.sentences(vendors)

    def sentences(self, vendors):
        charging = [v for v in vendors if self.oddity == "sentence" and self.charge(v)]
        return [
            [f"{v} {self.label.lower()} {self.word()} {self.charge(v)} {self.word()}"]
            for v in charging
        ]

    def as_list(self):
        left = [self.words[key] for key in ("vendor", "item", "quantity")]
        rows = [left + self.own_headings()]
        for vendor in self.vendors:
            rows += [
                [vendor, x, str(q), *self.own_cells(vendor, x)] for x, q in self.demands.items()
            ]
            if self.oddity == "row" and self.charge(vendor):
                gap = [""] * len(self.own_headings())
                rows.append([vendor, self.label, *gap, f"{self.charge(vendor):.2f}"])
        return [(as_csv(rows + self.sentences(self.vendors)), "bids.csv")]

    def _table(self, vendors):
        rows = [[self.words["item"], self.words["quantity"], *self.own_headings() * len(vendors)]]
        for name, demand in self.demands.items():
            rows.append([name, str(demand), *(c for v in vendors for c in self.own_cells(v, name))])
        return rows + self.foot(vendors)

    def as_tabulation(self):
        gap = [""] * (len(self.own_headings()) - 1)
        names = ["", "", *(cell for vendor in self.vendors for cell in [vendor, *gap])]
        return [(as_csv([names, *self._table(self.vendors)]), "tabulation.csv")]

    def as_forms(self):
        return [
            (as_csv([["Supplier:", vendor], *self._table([vendor])]), f"{number}.csv")
            for number, vendor in enumerate(self.vendors)
        ]


def asked_in_all(tender):
    demands = {item.name: item.demand for item in tender.items}
    return {
        vendor.name: vendor.fixed_cost
        + sum(demands[b.item] * b.unit_cost for b in tender.net.bids if b.vendor == vendor.name)
        for vendor in tender.net.vendors
    }


@pytest.mark.parametrize("first", range(0, 300, 100))
@pytest.mark.slow
def test_what_is_not_understood_gives_the_right_tender_or_a_question(first):
    plain = unasked = 0
    for seed in range(first, first + 100):
        known = OddTender(seed)
        plain += known.oddity == "none"
        try:
            tender = load_files(known.files).problem
        except InputError:
            continue
        unasked += known.oddity == "none"
        wanted = {vendor: known.total(vendor) for vendor in known.vendors}
        assert asked_in_all(tender) == approx(wanted, abs=0.1), (seed, known.oddity)
    assert unasked >= 0.6 * plain


@pytest.mark.parametrize(
    ("beside_the_pin", "said"), [([3.95], "3.95 in E4"), ([4], "4 in E4"), ([None, 4], "4 in F4")]
)
def test_a_figure_without_a_heading_is_asked_about_in_a_workbook_too(beside_the_pin, said):
    prices = {"Acme": [2.1, 0.8, 4.4], "Brit": [2, 0.85, 4.1]}
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Vendor", "Item", "Qty", "Price"])
    for vendor, own in prices.items():
        for item, demand, price in zip(["Bolt", "Nut", "Pin"], [100, 200, 50], own, strict=True):
            book.active.append([vendor, item, demand, price, *beside_the_pin * (price == 4.4)])
    book.save(content)
    with pytest.raises(InputError, match=f"It has no heading, but holds {said}"):
        load_files([(content.getvalue(), "bids.xlsx")])
