"""Second bids, packages and announced points on the pages of a negotiation."""

import json

import pytest

from negotiation.display.differences import differences
from negotiation.models import Sketch
from negotiation.record.verify import verify
from negotiation.reports.content.winners import winners_table
from negotiation.reports.vendors.letters import addressees
from negotiation.reports.vendors.purchase import Purchase
from negotiation.reports.vendors.tables import bill_table
from solver import parse_problem
from solver.award.worth import invoices, spend
from solver.method.cheapest import cheapest_lawful
from solver.reading.award_file import load_award
from tests.negotiation.table import Table, words
from tests.negotiation.test_reports import pages
from tests.solver.test_offers import dairy
from tests.solver.test_periods import flour
from tests.solver.test_points import cleaning

SPEND, FEWER = {"name": "spend", "kind": "spend"}, {"name": "few", "kind": "vendors"}
BOTH = {"vendor": "Dales", "label": "Both", "items": ["Milk", "Cheese"], "price": 150}
LOOSE = {"vendor": "Dales", "item": "Rice", "label": "Loose", "price": 36, "per": 6, "tax": 20}


def with_offers():
    """The cheapest award: the package for 150, and rice, 4 loose at 5 and 6 at 10."""
    data = dairy(packages=[BOTH], objectives=[SPEND, FEWER])
    data["bids"].append(LOOSE | {"max_quantity": 4})
    return data


def only_packages():
    rice = {"vendor": "Fenland", "label": "Rice", "items": ["Rice"], "price": 50}
    return dairy(packages=[BOTH, rice], bids=[], objectives=[SPEND, FEWER])


def with_points():
    data = cleaning()
    return data | {"objectives": [SPEND, *data["objectives"]]}


def over_periods():
    """The cheapest: 300 t from A in January, and 400 t from B in March. Holding costs 300."""
    data = flour(objectives=[SPEND, FEWER], currency="EUR")
    data["items"][0]["baseline"] = 20
    data["vendors"] = [*data["vendors"], {"name": "C"}]
    data["vendors"][1]["order_cost"] = 50
    data["bids"].append({"vendor": "C", "item": "Flour", "price": [None, 40, 35]})
    return data


def agreed(data):
    table = Table(parse_problem(data), names=("Finance", "Purchasing"))
    table.play([span.best for span in table.now.version.payoff.objectives])
    table.vote(True, True)
    return table


@pytest.mark.parametrize("make", [with_offers, only_packages, with_points, over_periods])
def test_every_page_and_export_opens_and_the_award_reads_back(make):
    table = agreed(make())
    tender = table.now.version.parsed
    for route, *arguments in (["room"], ["compare"], ["tender"], ["history"], ["step", 1]):
        table.read(table.host, route, *arguments)
    for number in range(len(tender.items)):
        table.read(table.host, "award-item", "step-1-1", number)
    table.read(table.host, "award", "step-1-1")
    for kind in ("pdf", "xlsx", "orders", "letters", "json"):
        assert table.export(kind)
    award = load_award(table.export("csv"), "award.csv", tender).award
    assert spend(tender, award) == pytest.approx(table.now.step.solved.values["spend"])


def test_an_items_page_tells_a_vendors_bids_apart_and_takes_a_quantity_for_each():
    table = Table(parse_problem(with_offers()), names=("Finance", "Purchasing"))
    player = table.players[0]
    rice = table.read(player, "award-item", "cheapest", 2)
    assert "Dales (Loose) quoted 36 GBP for 6 · with 20% tax · at most 4" in rice
    assert "its part of 150 GBP for “Milk” and “Cheese”" in table.read(
        player, "award-item", "cheapest", 0
    )
    assert "All 3 items −20 230" in table.read(player, "award", "cheapest")
    table.post(player, "start-change", base="cheapest")
    typed = {"quantity-0": "7", "quantity-0-1": "3"}
    assert "It keeps every rule" in words(player.post(table.url("edit-quantities", 2), typed))
    lines = [(x.get("label"), x["quantity"]) for x in Sketch.objects.get().award[-2:]]
    assert sorted(lines, key=str) == [("Loose", 3), (None, 7)]


def test_the_points_of_a_lot_are_shown_with_the_sum_behind_them():
    table = Table(parse_problem(with_points()), names=("Finance", "Purchasing"))
    page = words(table.host.get(table.url("tender") + "?item=1"))
    assert "Apex 2 79.47 562,544.00 37.47 42.00" in page
    assert "The price earns 40 × the lowest cost / this cost." in page
    assert "Most points within the rules" in table.read(table.host, "compare")


def test_a_revision_tells_a_changed_package_and_a_changed_mark():
    dearer = dairy(packages=[BOTH | {"price": 160}])
    assert differences(*map(parse_problem, (dairy(packages=[BOTH]), dearer))) == [
        "Both of Dales's price, 150 to 160"
    ]
    remarked = cleaning()
    remarked["marks"][0]["mark"] = 40
    assert differences(parse_problem(cleaning()), parse_problem(remarked)) == [
        "Quality of Apex, by X's mark, 42 to 40"
    ]


def test_a_few_bids_over_many_periods_do_not_hold_up_small_steps():
    weeks = [f"Week {number}" for number in range(1, 22)]
    items = [{"name": "Flour", "demand": [10] * len(weeks)}]
    bids = [{"vendor": vendor, "item": "Flour", "price": 10} for vendor in "AB"]
    vendors = [{"name": "A"}, {"name": "B"}]
    data = flour(periods=weeks, items=items, vendors=vendors, bids=bids, objectives=[SPEND, FEWER])
    table = Table(parse_problem(data), names=("Finance", "Purchasing"))
    assert table.now.version.jobs.earliest("pk").lane == "large"


def test_a_plan_shows_its_stock_and_its_letters_give_the_deliveries():
    table = Table(parse_problem(over_periods()), names=("Finance", "Purchasing"))
    page = table.read(table.host, "award", "cheapest")
    assert "9,350" in page and "Holding stock" in page and "Open an item to see its plan" in page
    assert "Jan 100 300 200 Feb 100 100 Mar 500 400 0" in table.read(
        table.host, "award-item", "cheapest", 0
    )
    assert "Buying each period's need in that period" in table.read(table.host, "compare")
    tender = table.now.version.parsed
    award = cheapest_lawful(tender, 60).point.award
    purchase = Purchase(tender, award, invoices(tender, award))
    a, b, c = addressees(purchase)
    assert (a.bill.value, b.bill.value, purchase.spend) == (3000, 6050, 9350)
    assert "Mar" in bill_table(b.bill).rows[0] and not a.lost and not b.lost
    assert [bid.price for bid, _ in c.lost] == [35]
    assert {row[2] for row in winners_table(purchase).rows} == {
        "Its place in the plan over all periods"
    }


def test_a_plan_is_verified_and_its_revision_names_what_changed():
    record = json.loads(agreed(over_periods()).export("json"))
    assert verify(record, 30).failures == []
    revised = over_periods()
    revised["items"][0]["demand"] = [100, 150, 500]
    assert differences(parse_problem(over_periods()), parse_problem(revised)) == [
        "Flour's demand, 700 to 750",
        "Flour's demand by period, (100; 100; 500) to (100; 150; 500)",
    ]


@pytest.mark.slow
def test_the_report_draws_the_plan_above_its_table():
    report = " ".join(" ".join(pages(agreed(over_periods()).export("pdf"))).split())
    chart, _, rest = report.partition("The plan over time")[2].partition("at the period’s end")
    assert "Jan Feb Mar" in chart and rest.lstrip().startswith("Period Demand")
