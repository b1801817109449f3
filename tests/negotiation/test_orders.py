"""Letters and orders add up to the award, and give true reasons."""

import json
import random
from collections import defaultdict
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from negotiation.display.award_tables import vendors_table
from negotiation.display.cents import apportioned, cents
from negotiation.display.table import Table
from negotiation.reports.content.decision import lines_table
from negotiation.reports.content.winners import winners_table
from negotiation.reports.vendors.letters import Dispatch, addressees
from negotiation.reports.vendors.orders import full_orders_table, orders_table
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.vendors.reasons import reasons_of
from negotiation.reports.writers.spreadsheets import write_csv
from solver import parse_problem
from solver.award import Order
from solver.award.worth import invoices, spend
from tests.negotiation.test_paperwork import rows_of
from tests.solver.offers import TERMS, tender_with
from tests.support import CASES

DISPATCH = Dispatch("Host", datetime(2027, 1, 5, tzinfo=UTC))


def purchase_of(tender, award):
    return Purchase(tender, award, invoices(tender, award))


def random_purchase(seed):
    """Any award at all, with prices and quantities that leave fractions of a cent everywhere."""
    rng = random.Random(seed)
    data = tender_with([term for term in TERMS if rng.random() < 0.6], seed)
    for entry in [*data["bids"], *data.get("packages", [])]:
        entry["price"] = round(entry["price"] * rng.uniform(1, 900), 3)
    for item in data["items"]:
        item["baseline"] = round(rng.uniform(10, 5000), 3)
    tender = parse_problem(data)
    bids = rng.sample(tender.net.bids, rng.randint(2, 7))
    return purchase_of(tender, [Order.under(bid, round(rng.uniform(0.2, 3), 3)) for bid in bids])


def printed(table, heading):
    """Each row's first cell, its figure under that heading as printed, and its currency."""
    titles = [column.title for column in table.columns]
    at = next(c for c, title in enumerate(titles) if title.startswith(heading))
    for row in table.shown:
        named = (
            row[titles.index("Currency")].text
            if heading == "Amount" == titles[at] and "Currency" in titles
            else None
        )
        currency = titles[at].removeprefix(heading).strip(" ()") if named is None else named
        yield row[0].text, Decimal(row[at].text.replace(",", "") or 0), currency


def totals_as_printed(table, heading="Amount"):
    sums, totals = defaultdict(Decimal), {}
    for words, figure, currency in printed(table, heading):
        if words == "Total":
            totals[currency] = figure
        else:
            sums[currency] += figure
    assert totals == sums
    return totals


def first_table(letter):
    return next(block for block in letter.body if isinstance(block, Table))


@pytest.mark.slow
def test_letters_and_orders_of_random_awards_add_up_to_the_award():
    kinds = set()
    for seed in range(150):
        purchase = random_purchase(seed)
        tender = purchase.tender
        total = Decimal(f"{spend(tender, purchase.award):.2f}")
        rows = rows_of(write_csv(full_orders_table(purchase, DISPATCH)))
        assert sum(Decimal(row["Value"]) for row in rows) == total
        kinds |= {row["Kind"] for row in rows}
        for to in (to for to in addressees(purchase) if to.bill):
            order = totals_as_printed(first_table(to.order(DISPATCH)))
            assert order == totals_as_printed(first_table(to.letter(DISPATCH)))
            own = [row for row in rows if row["Vendor"] == to.vendor.name]
            for currency, amount in order.items():
                assert amount == sum(Decimal(r["Amount"]) for r in own if r["Currency"] == currency)
            value = sum(float(amount) * tender.rate(name) for name, amount in order.items())
            assert value == pytest.approx(sum(float(row["Value"]) for row in own), abs=0.1)
        by_vendor = vendors_table(purchase.bills, tender.currency, detailed=True)
        for table, heading in ((by_vendor, "Spend"), (lines_table(purchase), "Value")):
            assert list(totals_as_printed(table, heading).values()) == [total]
        totals_as_printed(lines_table(purchase), "Saving")
    assert kinds == {"item", "package", "rebate", "charge", "rounding"}


@pytest.mark.slow
def test_a_vendor_can_multiply_out_each_line():
    for seed in range(40):
        purchase = random_purchase(seed)
        for row in rows_of(write_csv(full_orders_table(purchase, DISPATCH))):
            if row["Kind"] == "item" and not row["Package"]:
                quantity, price, per, tax, off = (
                    Decimal(row[key])
                    for key in ("Quantity", "Price", "Per", "Tax in price %", "Discount %")
                )
                exact = quantity * price / per * (100 - off) / (100 + tax)
                assert abs(Decimal(row["Amount"]) - exact) <= Decimal("0.005")
        for row in rows_of(write_csv(orders_table(purchase))):
            product = float(row["Quantity"]) * float(row["Net price"])
            assert float(row["Amount"]) == pytest.approx(product, abs=0.00501)


def test_rounding():
    assert [cents(x) for x in (2.675, -2.675, 1.004999, 0.1 + 0.2)] == [2.68, -2.68, 1, 0.3]
    assert apportioned([10, 0.334, 0.333, 0.333]) == [10, 0.34, 0.33, 0.33]
    assert apportioned([1.6, 1.7, -0.3], places=0) == [1, 2, 0]


def lost(award, *, bids=(), vendors=(), items=(), objectives=(), **more):
    """The reason for each bid that is not in the award. All bid 10 for x and for y, unless told."""

    def changed(entries, changes, *keys):
        merged = {tuple(entry.get(key) for key in keys): entry for entry in entries}
        for change in changes:
            key = tuple(change.get(key) for key in keys)
            merged[key] = merged.get(key, {}) | change
        return list(merged.values())

    usual = [{"vendor": v, "item": i, "price": 10} for v in ("Ash", "Birch") for i in "xy"]
    tender = parse_problem(
        {
            "format": 1,
            "name": "Reasons",
            "items": changed([{"name": name, "demand": 10} for name in "xy"], items, "name"),
            "vendors": changed([{"name": "Ash"}, {"name": "Birch"}], vendors, "name"),
            "bids": changed(usual, bids, "vendor", "item", "label"),
            "objectives": [{"name": "spend", "kind": "spend"}, *objectives],
        }
        | more
    )
    purchase = purchase_of(tender, [Order(quantity=10, **line) for line in award])
    assert len(winners_table(purchase).rows) == len(purchase.bills)
    return reasons_of(purchase)


ASH_WINS = [{"vendor": "Ash", "item": "x"}, {"vendor": "Ash", "item": "y"}]
ONE_EACH = [{"vendor": "Ash", "item": "x"}, {"vendor": "Birch", "item": "y"}]
CHEAPER = {"vendor": "Birch", "item": "x", "price": 9}
QUALITY = {"name": "quality", "kind": "average", "of": "Taste (1-10)", "sense": "max"}
LOT = [{"name": "x", "lot": "1"}, {"name": "y", "lot": "1"}]


def tastes(ash, birch):
    marks = {"Ash": ash, "Birch": birch}
    return [{"name": name, "values": {"Taste (1-10)": mark}} for name, mark in marks.items()]


@pytest.mark.parametrize(
    ("award", "terms", "words"),
    [
        (ASH_WINS, {"bids": [CHEAPER | {"price": 11}]}, "a lower price"),
        (ASH_WINS, {"bids": [CHEAPER | {"price": 99, "per": 10, "fixed_cost": 5}]}, "total cost"),
        (ASH_WINS, {}, "the same price"),
        (ASH_WINS, {"bids": [CHEAPER]}, "as a whole"),
        (ASH_WINS, {"bids": [CHEAPER | {"excluded": "Dearer than Ash"}]}, "could not consider"),
        (ASH_WINS, {"bids": [CHEAPER | {"min_quantity": 11}]}, "minimum quantity"),
        (
            ASH_WINS,
            {"bids": [CHEAPER], "vendors": tastes(8, 7), "objectives": [QUALITY]},
            "better on taste,",
        ),
        (
            ASH_WINS,
            {"bids": [CHEAPER], "vendors": tastes(7, 8), "objectives": [QUALITY]},
            "as a whole",
        ),
        (ASH_WINS, {"bids": [CHEAPER], "rules": {"max_vendors": 1}}, "rule: At most 1 vendor."),
        (ONE_EACH, {"bids": [CHEAPER], "rules": {"require": ["Ash"]}}, "one of our rules"),
        (
            ONE_EACH,
            {
                "bids": [CHEAPER],
                "rules": {"limits": [{"of": "value", "vendors": ["Birch"], "at_most": 150}]},
            },
            "one of our rules",
        ),
        (ONE_EACH, {"bids": [CHEAPER], "vendors": [{"name": "Birch", "capacity": 10}]}, "capacity"),
        (
            ASH_WINS,
            {
                "bids": [CHEAPER],
                "vendors": [{"name": "Ash", "rebates": [{"of": "items", "from": 2, "percent": 6}]}],
            },
            "total cost",
        ),
        (
            ASH_WINS,
            {"bids": [CHEAPER], "objectives": [{"name": "few", "kind": "vendors"}]},
            "few suppliers",
        ),
        (
            ASH_WINS,
            {"items": LOT, "bids": [CHEAPER, {"vendor": "Birch", "item": "y", "price": 12}]},
            "Taken together",
        ),
        (
            ASH_WINS,
            {"items": LOT, "bids": [CHEAPER, {"vendor": "Birch", "item": "y", "excluded": "No"}]},
            "did not cover",
        ),
        (
            [line | {"package": "both"} for line in ASH_WINS],
            {"packages": [{"vendor": "Ash", "label": "both", "items": ["x", "y"], "price": 150}]},
            "one price for them all",
        ),
        (
            [ASH_WINS[1], {"vendor": "Birch", "item": "x", "label": "loose"}],
            {"bids": [CHEAPER | {"label": "loose"}]},
            "another of your offers",
        ),
    ],
)
def test_a_reason_is_worked_out_from_the_award(award, terms, words):
    reason = lost(award, **terms)["Birch", "x"]
    assert words in reason.text
    assert "Ash" not in json.dumps(reason)


def test_a_tender_that_is_scored_by_points_ranks_and_explains_by_points():
    """The cleaning journey's most points: BrightWorks leads all three lots, and may win two."""
    known = json.loads((CASES / "journeys" / "cleaning" / "expected.json").read_text())
    lots, marks = ["Offices", "Libraries", "Leisure"], known["quality_of_60"]
    points = {"name": "score", "kind": "points", "price": {"weight": 40, "formula": "lowest"}}
    tender = parse_problem(
        {
            "format": 1,
            "name": "Cleaning",
            "items": [{"name": lot, "demand": 1} for lot in lots],
            "vendors": [{"name": name, "values": {"q": mark}} for name, mark in marks.items()],
            "bids": [
                {"vendor": vendor, "item": lot, "price": price}
                for vendor, prices in known["lot_totals"].items()
                for lot, price in zip(lots, prices, strict=True)
            ],
            "rules": {"limits": [{"of": "items", "each": ["vendor"], "at_most": 2}]},
            "objectives": [points | {"criteria": [{"name": "q", "weight": 60, "out_of": 60}]}],
        }
    )
    _, bright, _, dunmore = marks
    award = [
        Order(vendor=v, item=i, quantity=1)
        for v, i in zip([bright, dunmore, bright], lots, strict=True)
    ]
    purchase = purchase_of(tender, award)
    letters = [to.letter(DISPATCH) for to in addressees(purchase)]
    cheapest = first_table(letters[2])
    assert cheapest.columns[1].title == "Rank by points"
    assert [(row[1], row[-1]) for row in cheapest.rows] == [("4 of 4", "Points")] * 3
    assert "broken our rule" in reasons_of(purchase)[bright, "Libraries"].text
    assert [row[2] for row in winners_table(purchase).rows] == [
        "The most points",
        "A rule of the tender",
    ]


def test_marks_for_quality_beside_spend_give_reasons_in_plain_words():
    quality = {
        "name": "quality",
        "kind": "points",
        "criteria": [{"name": "taste", "weight": 10, "out_of": 10}],
    }
    tender = parse_problem(
        {
            "format": 1,
            "name": "Catering",
            "items": [{"name": "Rice", "demand": 10}],
            "vendors": [
                {"name": name, "values": {"taste": mark}}
                for name, mark in (("A", 5), ("B", 8), ("C", 9))
            ],
            "bids": [
                {"vendor": name, "item": "Rice", "price": n} for n, name in enumerate("ABC", 1)
            ],
            "objectives": [{"name": "spend", "kind": "spend"}, quality],
        }
    )
    purchase = purchase_of(tender, [Order(vendor="B", item="Rice", quantity=10)])
    assert [reasons_of(purchase)[name, "Rice"].label for name in "AC"] == ["Quality", "Price"]
    assert first_table(addressees(purchase)[0].letter(DISPATCH)).columns[1].title == "Rank by price"
