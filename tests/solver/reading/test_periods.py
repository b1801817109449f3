"""Sheets that give demand by period are read as periods, and others are not."""

from datetime import datetime
from io import BytesIO

import openpyxl
import pytest

from solver import InputError
from solver.files.tables import blank_tables, flatten
from solver.method.cheapest import cheapest_lawful
from solver.reading.applying import apply
from solver.reading.detection.proposal import detect
from solver.reading.documents.opening import open_file
from solver.reading.loading import Doubt, load_files
from solver.reading.wording.periods import period_in
from tests.solver.reading.accidents import accident, cases_in

NEEDS = "Item,Unit,Jan,Feb,Mar,Total\nFlour,t,100,120,90,310\nSugar,t,10,,12,22\n"
FLAT = """Vendor,Item,Price
Acme Ltd,Flour,240
Acme Ltd,Sugar,600
Brit Ltd,Flour,235
Brit Ltd,Sugar,640
"""
BLOCKS = """,Acme Ltd,,,Brit Ltd
Item,Jan,Feb,Mar,Jan,Feb,Mar
Flour,240,250,220,235,no bid,245
Sugar,600,600,610,640,590,600
"""
LIST = """Item,Quarter,Quantity,Vendor,Unit price,Total
Flour,Q1,100,Acme Ltd,240,24000
Flour,Q2,120,Acme Ltd,250,30000
Flour,Q2,120,Brit Ltd,235,28200
Sugar,Q1,10,Acme Ltd,600,6000
Sugar,Q2,15,Acme Ltd,650,9750
Sugar,Q1,10,Brit Ltd,645,6450
Sugar,Q2,15,Brit Ltd,635,9525
"""
SAME_QUANTITY = "Item,Month,Qty,Acme Ltd,Brit Ltd\nFlour,Jan,100,240,245\nFlour,Feb,100,250,235\n"


def files(**texts):
    return [(text.encode(), f"{name}.csv") for name, text in texts.items()]


def read(yes=False, **texts):
    return load_files(files(**texts), yes=yes).problem.to_json()


def outcome_of(base=None, **texts):
    sheets = [sheet for file in files(**texts) for sheet in open_file(*file)[0]]
    base = base or blank_tables("Flour")
    return apply(sheets, detect(sheets, base), base)


def demands(tender):
    return {item["name"]: item["demand"] for item in tender["items"]}


def prices(tender, item="Flour"):
    return {bid["vendor"]: bid["price"] for bid in tender["bids"] if bid["item"] == item}


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Jan-27", "Jan 2027"),
        ("2027-03-01", "Mar 2027"),
        ("März", "Mar"),
        ("2027 Q4", "Q4 2027"),
        ("Price Q1", "Q1"),
        ("KW 12", "Week 12"),
        ("Year 1", None),
        ("Q5", None),
        ("3 March 2027", None),
    ],
)
def test_a_heading_names_its_period(heading, name):
    named = period_in(heading)
    assert (named and named.period.name) == name


def test_months_across_the_needs_and_one_price():
    tender = read(needs=NEEDS, bids=FLAT)
    assert tender["periods"] == ["Jan", "Feb", "Mar"]
    assert demands(tender) == {"Flour": [100, 120, 90], "Sugar": [10, 0, 12]}
    assert prices(tender) == {"Acme Ltd": 240, "Brit Ltd": 235}


def test_a_block_of_months_for_each_vendor():
    outcome = outcome_of(needs=NEEDS, prices=BLOCKS)
    tender = outcome.tender.to_json()
    assert prices(tender) == {"Acme Ltd": [240, 250, 220], "Brit Ltd": [235, None, 245]}
    assert outcome.vendors[0].total == 24_000 + 30_000 + 19_800 + 6_000 + 7_320
    assert "“Brit Ltd” has no price for “Flour” in Feb" in outcome.notes[-1]


def test_vendors_side_by_side_keep_their_own_months():
    needs = "Item,Jan,Feb,Mar,Apr\nFlour,1,2,3,4\nSugar,5,6,7,8\n"
    blocks = ",Acme Ltd,,Brit Ltd\nItem,Jan,Feb,Mar,Apr\nFlour,24,25,22,23\nSugar,60,61,62,63\n"
    assert prices(read(needs=needs, prices=blocks)) == {
        "Acme Ltd": [24, 25, None, None],
        "Brit Ltd": [None, None, 22, 23],
    }


def test_quantities_and_prices_that_alternate():
    bids = "Vendor,Item,Qty Q1,Price Q1,Qty Q2,Price Q2\n"
    tender = read(bids=bids + "Acme Ltd,Flour,100,240,120,250\nBrit Ltd,Flour,100,241,120,251\n")
    assert demands(tender) == {"Flour": [100, 120]}
    assert prices(tender) == {"Acme Ltd": [240, 250], "Brit Ltd": [241, 251]}


def test_a_period_column_keeps_its_line_totals_though_a_vendor_skips_a_period():
    outcome = outcome_of(bids=LIST)
    tender = outcome.tender.to_json()
    assert demands(tender) == {"Flour": [100, 120], "Sugar": [10, 15]}
    assert prices(tender) == {"Acme Ltd": [240, 250], "Brit Ltd": [None, 235]}
    assert [check.holds for check in outcome.proof] == [True]


def test_an_item_named_only_on_its_first_row():
    grid = "Item,Month,Demand,Acme Ltd,Brit Ltd\nFlour,Jan,100,240,245\n,Feb,120,250,235\n"
    tender = read(bids=grid + "Sugar,Jan,,,\n,Feb,12,650,635\n")
    assert demands(tender) == {"Flour": [100, 120], "Sugar": [0, 12]}
    assert prices(tender, "Sugar") == {"Acme Ltd": [None, 650], "Brit Ltd": [None, 635]}


def test_dates_as_headings_and_prices_in_another_unit():
    book = openpyxl.Workbook()
    book.active.title = "Forecast demand"
    book.active.append(["Item", "Unit", datetime(2026, 12, 1), datetime(2027, 1, 1)])
    book.active.append(["Flour", "t", 100, 120])
    book.active.append(["Sugar", "t", 4, 5])
    book.save(content := BytesIO())
    quotes = "Vendor,Item,Unit,Price Dec,Price Jan\nAcme Ltd,Flour,kg,0.24,0.25\n"
    quotes += "Acme Ltd,Sugar,kg,0.6,0.7\nBrit Ltd,Flour,t,235,260\n"
    tender = load_files([(content.getvalue(), "plan.xlsx"), *files(bids=quotes)]).problem.to_json()
    assert tender["periods"] == ["Dec 2026", "Jan 2027"]
    assert prices(tender) == {"Acme Ltd": [240, 250], "Brit Ltd": [235, 260]}


def test_capacities_by_month():
    capacity = "Vendor,Jan,Feb,Mar\nAcme Ltd,80,80,60\nBrit Ltd,100,100,100\n"
    tender = read(needs=NEEDS, bids=FLAT, capacity=capacity)
    assert tender["vendors"][0]["capacity"] == [80, 80, 60]


def test_a_later_quote_leaves_the_demand_by_period_as_it_is():
    base = flatten(outcome_of(needs=NEEDS, bids=FLAT).tender)
    quote = "Vendor,Item,Quantity,Price\nCole Ltd,Flour,310,230\nCole Ltd,Sugar,22,610\n"
    tender = outcome_of(base, quote=quote).tender.to_json()
    assert demands(tender) == {"Flour": [100, 120, 90], "Sugar": [10, 0, 12]}
    assert prices(tender)["Cole Ltd"] == 230


@pytest.mark.parametrize(
    "bids",
    [
        "Item,Quantity,Q1,Q2,Q3\nFlour,100,240,250,245\nSugar,10,600,610,620\n",
        "Item,Month,Quantity,Acme Ltd,Brit Ltd\nFlour,Jan,100,240,245\nSugar,Feb,10,600,610\n",
    ],
    ids=["three quotes", "one month for each item"],
)
def test_without_demand_by_period_there_are_no_periods(bids):
    assert "periods" not in read(yes=True, bids=bids)


@pytest.mark.parametrize(
    ("texts", "question"),
    [
        ({"a": NEEDS, "bids": FLAT}, "“Jan” to “Mar” the demand in each period"),
        ({"needs": NEEDS.replace("310", "400"), "bids": FLAT}, "the periods add up to 310"),
        ({"needs": NEEDS, "prices": BLOCKS.replace("250", "0")}, "the price in this period is 0"),
        ({"needs": NEEDS, "prices": BLOCKS.replace("Mar", "Apr")}, "“Apr” is not among"),
        ({"needs": NEEDS.replace("Jan,Feb,Mar", "Nov,Dec,Jan"), "bids": FLAT}, "In which order"),
        ({"needs": NEEDS, "demand": "Item,Quantity\nSalt,9\n", "bids": FLAT}, "has one quantity"),
        ({"bids": SAME_QUANTITY}, "needed anew in each period"),
    ],
)
def test_what_is_unsure_is_asked(texts, question):
    with pytest.raises(Doubt, match=question):
        read(**texts)


def test_a_plan_may_run_over_the_new_year():
    tender = read(yes=True, needs=NEEDS.replace("Jan,Feb,Mar", "Nov,Dec,Jan"), bids=FLAT)
    assert (tender["periods"], demands(tender)["Flour"]) == (["Nov", "Dec", "Jan"], [100, 120, 90])


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Q2,120,Brit", "Q2,130,Brit", "cell C4: the demand in Q2 is 120 in an earlier row"),
        ("Sugar,Q2,15,Brit", "Sugar,Q1,10,Brit", "cell B8: row 7 has this item for Q1 already"),
        ("Sugar,Q2,15,Brit", "Sugar,soon,15,Brit", "cell B8: must name a period"),
    ],
)
def test_a_fault_names_its_cell(old, new, fault):
    with pytest.raises(InputError, match=fault):
        read(yes=True, bids=LIST.replace(old, new))


PLANS = cases_in("periods.txt")


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_as_buyers_make_it_gives_its_least_spend(name):
    least_spend, given = accident(PLANS[name])
    try:
        tender = load_files(given, yes=not name.endswith(".")).problem
    except InputError:
        assert name.endswith("?")
        return
    assert name.endswith("?") or tender.periods
    assert cheapest_lawful(tender, 10).spend == pytest.approx(least_spend)


def test_stock_is_converted_to_the_items_unit():
    stock = "Item,Unit,Opening stock,Holding cost\nFlour,kg,5000,0.002\n"
    [flour, sugar] = read(needs=NEEDS, stock=stock, bids=FLAT)["items"]
    assert (flour["stock"], "stock" in sugar) == ({"opening": 5, "holding": 2}, False)


@pytest.mark.parametrize("heading", ["Safety stock", "Holding cost % p.a.", "Varasto"])
def test_stock_that_a_tender_cannot_hold_is_asked_about(heading):
    needs = f"Item,Jan,Feb,{heading}\nFlour,100,120,15\nSugar,10,12,4\n"
    with pytest.raises(Doubt, match=f"what is “{heading}”") as caught:
        read(needs=needs, bids=FLAT)
    assert caught.value.question.proposal.label == "Leave it out"


@pytest.mark.parametrize(
    ("heading", "capacity"),
    [("Capacity", 200), ("Annual capacity", 200), ("Monthly capacity", [600, 600])],
)
def test_a_capacity_for_another_span_than_the_periods_is_asked_about(heading, capacity):
    needs = "Item,Q1,Q2\nFlour,100,120\n"
    bids = f"Vendor,Item,Price,{heading}\nAcme Ltd,Flour,240,200\nBrit Ltd,Flour,250,300\n"
    outcome = outcome_of(needs=needs, bids=bids)
    assert "for each period, or for all" in outcome.question.text
    assert outcome.proposed.to_json()["vendors"][0]["capacity"] == capacity


def test_the_title_of_a_table_with_periods_down_the_side_gives_its_currency():
    quote = "Prices in {}\nMonth,Flour,Sugar\nJan,240,600\nFeb,250,610\nMar,245,620\n"
    outcome = outcome_of(needs=NEEDS, Acme=quote.format("EUR"), Brit=quote.format("GBP"))
    assert {"EUR", "GBP"} in [set(question.currencies) for question in outcome.questions]
