"""Everything in a sheet gets a home, and nothing is wrong in silence."""

import json

import pytest
from pytest import approx

from negotiation.cli import main
from solver import InputError
from solver.reading.loading import Doubt, load_files, load_problem
from solver.reading.plan import Plan
from tests.solver.files.saving import as_xlsx
from tests.solver.reading.answers import FOLDER, load

TAB = """,,Acme,,Brit
Item,Qty,Price,Total,Price,Total
Bolt,10,2.5,25,3,30
Nut,20,1.5,{},2,40
Total,,,{},,70
"""


def read(text):
    return load_problem(text.encode(), "a.csv")


def test_a_comparison_gives_everything_a_home():
    tender = load("packaging-comparison").problem
    first, last, vendor = tender.items[0], tender.items[-1], tender.vendors[0]
    assert (first.name, first.description) == ("PK-1001", "RSC carton 200x150x100")
    assert (first.baseline, first.incumbent, first.whole_units) == (0.966, "Mercote Cartons", True)
    assert (tender.currency, last.excluded) == ("EUR", "Nobody bid for it")
    assert tender.bids[0].min_quantity == 2500
    assert tender.bids[0].values == {"Lead time (days)": 12, "Payment terms": 30}
    assert (vendor.name, vendor.values["ISO 9001"]) == ("Ashgarth Box Ltd", 1)
    limit = tender.rules.limits[0]
    assert (limit.vendors, limit.at_least, limit.if_used) == ([vendor.name], 20_000, True)


def test_a_form_keeps_its_currency_and_the_terms_above_it():
    tender = load("packaging-quotes").problem
    vendor = next(vendor for vendor in tender.vendors if vendor.name == "Fernwrap plc")
    assert (vendor.currency, vendor.values) == ("GBP", {"Payment terms (days)": 60})
    assert (tender.name, tender.rates) == ("packaging-quote", {"GBP": 1.18, "PLN": 0.23})


def test_sections_are_groups_and_tell_items_apart():
    items = load("tabulation-sections").problem.items
    assert [(item.name, item.groups) for item in items if "Set-up" in item.name] == [
        ("Set-up (North yard)", ["North yard"]),
        ("Set-up (South yard)", ["South yard"]),
    ]


def test_words_become_measures():
    tender = read(
        "Vendor,Item,Qty,Price,Lead time,Terms,Certified\n"
        "A,x,5,2,4 weeks,2/10 net 45,Y\nB,x,5,3,10-12 days,COD,no"
    ).problem
    assert [list(bid.values.values()) for bid in tender.bids] == [[28, 45, 1], [12, 0, 0]]


@pytest.mark.parametrize("heading", ["New price", "New unit price", "Updated price"])
def test_a_new_price_beside_the_price_is_proposed(heading):
    text = f"Supplier:,Acme\nItem,Qty,Price,{heading}\nBolt,10,2.5,2.2\nNut,20,3.4,"
    loaded = load_files([(text.encode(), "a.csv")], yes=True)
    assert loaded.assumed and [bid.price for bid in loaded.problem.bids] == [2.2, 3.4]


def test_kilograms_against_tonnes_are_converted_with_a_note():
    loaded = read("Vendor,Item,Qty,Unit,Price,MOQ\nA,Rye,5,t,300,1\nB,Rye,5000,kg,0.28,500")
    assert [(b.price, b.min_quantity) for b in loaded.problem.bids] == [(300, 1), (280, 0.5)]
    assert any("converted" in note for note in loaded.notes)
    grid = read("Item,Qty,Unit,Vendor,Price per kg\nRye,5,t,A,0.3").problem
    assert grid.bids[0].price == 300


def test_a_pack_allows_the_surplus_that_it_needs():
    tender = read("Vendor,Item,Qty,Pack size,Price per pack\nA,x,100,24,48\nB,x,100,50,110").problem
    assert [(bid.price, bid.pack) for bid in tender.bids] == [(2, 24), (2.2, 50)]
    assert tender.items[0].surplus == approx(0.2)


def test_rows_below_a_grid_are_the_vendors_terms():
    tender = read(
        "Item,Qty,Acme,Brit\nBolt,10,2,3\nNut,20,1.5,2\nShipping,,15,0\nDiscount,,,5%\n"
        "Lead time,,2 weeks,5 days"
    ).problem
    assert [(v.fixed_cost, v.values["Lead time (days)"]) for v in tender.vendors] == [
        (15, 14),
        (0, 5),
    ]
    assert [bid.discount for bid in tender.bids if bid.vendor == "Brit"] == [5, 5]


def test_a_grid_of_freight_adds_to_a_grid_of_prices():
    prices = [["Item", "Demand", "Acme", "Brit"], ["Rye", 10, 3, 4], ["Oats", 20, 5, 6]]
    freight = [["Item", "Acme", "Brit"], ["Rye", 0.5, 0.25], ["Oats", 0.75, 1]]
    tender = load_problem(as_xlsx(Prices=prices, Freight=freight), "a.xlsx").problem
    assert [bid.transport for bid in tender.bids] == [0.5, 0.75, 0.25, 1]


def test_totals_that_match_are_said_to():
    notes = read(TAB.format(30, 55)).notes
    assert notes[-2:] == [
        "All 4 line totals match the sheet.",
        "All 2 vendors' totals match the sheet.",
    ]


def test_a_wrong_extension_and_a_wrong_total_are_named_by_cell():
    notes = "\n".join(read(TAB.format(35, 60)).notes)
    assert "a.csv, cell D4: Acme has 35.00, but 20 × 1.5 is 30.00" in notes
    assert "a.csv, cell D5: the total of Acme is 60.00, but its lines come to 55.00" in notes


def test_a_row_that_no_total_allows_for_is_asked_about():
    with pytest.raises(Doubt, match="No vendor's total matches"):
        read(TAB.format(30, 55).replace("Nut,", "Washer,7,1,7,2,14\nNut,"))


def test_a_price_of_zero_is_excluded_until_confirmed_and_a_far_one_is_flagged():
    files = [(b"Item,Qty,A,B,C\nx,5,0,7,8\ny,5,12.00,0.12,12.40\nz,5,1,1.1,1.2", "a.csv")]
    loaded = load_files(files)
    assert [bid.key for bid in loaded.problem.bids if bid.excluded] == [("A", "x")]
    assert "a.csv, cell D3: B asks 0.12 for “y”, and its rivals about 12.2." in loaded.notes
    assert not load_files(files, Plan(free=[("A", "x")])).problem.bids[0].excluded


def test_only_a_few_faults_of_one_kind_are_listed():
    rows = [f"A,x{n},5,{n}.5" for n in range(300)] + [f"B,x{n},5,{n}..5" for n in range(200)]
    with pytest.raises(InputError) as caught:
        read("\n".join(["Vendor,Item,Qty,Price", *rows]))
    assert caught.value.lines()[3:] == ["…and 197 more like that"]


def test_a_second_round_is_asked_about_and_a_copy_is_left_out():
    first = [["Item", "Qty", "Acme", "Brit"], ["Rye", 10, 3, 4], ["Oats", 20, 5, 6]]
    second = [first[0], ["Rye", 10, 2.9, 3.8], ["Oats", 20, 4.9, 5.5]]
    assert len(load_problem(as_xlsx(One=first, Two=first), "a.xlsx").problem.bids) == 4
    with pytest.raises(Doubt, match="Are both to be bought"):
        load_problem(as_xlsx(One=first, Two=second), "a.xlsx")


@pytest.mark.slow
def test_two_hundred_forms_make_one_tender():
    form = "Supplier:,Firm {0}\nItem,Qty,Price\nBolt,10,{0}.5\nNut,20,{0}.25"
    tender = load_files([(form.format(n).encode(), f"{n}.csv") for n in range(100, 300)]).problem
    assert (len(tender.vendors), len(tender.items), len(tender.bids)) == (200, 2, 400)


def test_the_command_line_asks_and_takes_the_answer(capsys, tmp_path):
    def check(*flags):
        with pytest.raises(SystemExit) as stopped:
            main(["check", "--json", *map(str, sorted(FOLDER.glob("packaging-quote-*"))), *flags])
        return stopped.value.code, capsys.readouterr()

    status, printed = check()
    assert (status, printed.out) == (2, "") and "--currency EUR --rate " in printed.err
    saved = tmp_path / "reading.json"
    saved.write_text(Plan(rates={"PLN": 0.23}).model_dump_json())
    status, printed = check("--currency", "eur", "--rate", "GBP=1,18", "--reading", str(saved))
    assert (status, json.loads(printed.out)["rates"]) == (0, {"GBP": 1.18, "PLN": 0.23})
    assert check("--rate", "GBP=0")[0] == 2
    saved.write_text('{"tables": 3}')
    assert "is not a reading" in check("--reading", str(saved))[1].err


def test_words_of_headings_in_a_plain_list_change_nothing():
    tender = read(
        "Vendor,Item,Qty,Price,Freight,Total cost,Min shelf life\n"
        "Best,x,5,2,1,3,12\nTarget,x,5,3,1,4,10"
    ).problem
    assert [(bid.vendor, bid.min_quantity, bid.values) for bid in tender.bids] == [
        ("Best", 0, {"Total cost": 3, "Min shelf life": 12}),
        ("Target", 0, {"Total cost": 4, "Min shelf life": 10}),
    ]


def test_a_scorecard_with_a_town_and_a_score_for_price_is_no_list_of_bids():
    prices = [["Item", "Demand", "Acme", "Brit"], ["Rye", 10, 3, 4], ["Oats", 20, 5, 6]]
    card = [["Vendor", "Town", "Price level"], ["Acme", "Tarn", 3], ["Brit", "Orrin", 4]]
    tender = load_problem(as_xlsx(Prices=prices, Vendors=card), "a.xlsx").problem
    assert [vendor.values for vendor in tender.vendors] == [{"Price level": 3}, {"Price level": 4}]
    assert [bid.vendor for bid in tender.bids] == ["Acme", "Acme", "Brit", "Brit"]


BLOCKS = """Item,Description,Qty,Acme Ltd,,{},,Corvin,
,,,Unit price,Lead time,Unit price,Lead time,Unit price,Lead time
W-01,Gloves,100,11,5,10,7,12,9
W-02,Goggles,200,30,5,37,8,31,9
W-03,Discs,50,35,6,34,7,39,4
"""


@pytest.mark.parametrize("name", ["Delta Supply", "Best Supply", "Target Supply Co"])
def test_a_supply_house_named_like_a_heading_is_a_vendor(name):
    assert name in [vendor.name for vendor in read(BLOCKS.format(name)).problem.vendors]


GRID = "Item,Qty,Acme,{},Brit,{}\nBolt,10,25,26,28,{}\nNut,20,15,17,14,{}\nPin,30,41,39,45,{}\n"


def test_delta_is_a_vendor_or_a_difference_by_its_figures():
    firm, gap = (
        [vendor.name for vendor in read(GRID.format("Corvin", "Delta", *figures)).problem.vendors]
        for figures in ((27, 16, 40), (3, -1, 4))
    )
    assert (firm, gap) == (["Acme", "Corvin", "Brit", "Delta"], ["Acme", "Corvin", "Brit"])


def test_a_target_is_the_baseline_at_the_end_and_a_question_between_vendors():
    at_the_end = read(GRID.format("Corvin", "Target", 27, 16, 40)).problem
    assert [item.baseline for item in at_the_end.items] == [27, 16, 40]
    with pytest.raises(Doubt, match="Is “Target” no vendor"):
        read(GRID.format("Target", "Corvin", 27, 16, 40))


def test_that_alternates_are_bought_is_the_first_note():
    rows = "Item,Qty,Acme,Brit\nAlternator,10,25,26\nAlternate 1,,,\nNut,20,15,17\nPin,30,41,39\n"
    assert read(rows).notes[0].startswith("Alternates are bought too: “Alternate 1”. ")


def test_a_minimum_order_under_the_codes_is_a_vendors_term():
    tender = read(BLOCKS.format("Brit") + "Minimum order,,,,,,,2000,\n").problem
    (limit,) = tender.rules.limits
    assert (len(tender.items), limit.vendors, limit.at_least) == (3, ["Corvin"], 2000)
