import io
import zipfile

import pytest
from pytest import approx

from solver import InputError, read_problem
from solver.problem.scores import score_bids
from solver.reading.loading import load_problem
from tests.solver.files.saving import as_csv, as_ods, as_xls, as_xlsx, bid_rows, untidy_rows
from tests.support import BAKERY, CASES, bakery_data

CLEAN = read_problem(CASES / "bids.csv")


def load(content, name="bids.csv", **options):
    return load_problem(content, name, **options).problem


def faults(content, name="bids.csv"):
    with pytest.raises(InputError) as caught:
        load(content, name)
    return caught.value.lines()


def german(number):
    return f"{number:,.2f}".removesuffix(".00").translate(str.maketrans(",.", ".,"))


def test_the_clean_sheet():
    assert [(item.name, item.demand) for item in CLEAN.items] == [
        ("Flour Type 550", 6000),
        ("Rye flour", 1500),
    ]
    assert CLEAN.to_json()["bids"][4] == {
        "vendor": "Südhang Mühle",
        "item": "Rye flour",
        "price": 298.4,
        "transport": 22,
        "min_quantity": 300,
        "max_quantity": 1000,
        "values": {"Quality": 8.5, "Lead time (days)": 7},
    }
    assert CLEAN.senses == {"spend": "min"}


SAVERS = {
    "tabs": lambda rows: as_csv(rows, "\t"),
    "byte-order mark": lambda rows: as_csv(rows, encoding="utf-8-sig"),
    "utf-16": lambda rows: as_csv(rows, "\t", "utf-16"),
    "utf-16 unmarked": lambda rows: as_csv(rows, encoding="utf-16-be"),
    "cp1250": lambda rows: as_csv(rows, ";", "cp1250", german),
    "iso8859-2": lambda rows: as_csv(rows, encoding="iso8859-2"),
    "decimal commas": lambda rows: as_csv(rows, number=german),
    "thousands": lambda rows: as_csv(rows, number="{:,g}".format),
    "spaces": lambda rows: as_csv(rows, ";", number=lambda n: german(n).replace(".", "\xa0")),
    "declared separator": lambda rows: b"sep=|\r\n" + as_csv(rows, "|"),
    "xlsx": as_xlsx,
    "xls": as_xls,
    "ods": as_ods,
}


@pytest.mark.parametrize("rows", [bid_rows, untidy_rows])
@pytest.mark.parametrize("way", SAVERS)
def test_any_way_of_saving_gives_the_same_tender(way, rows):
    assert load(SAVERS[way](rows())) == CLEAN


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Crème fraîche", "cp1252"),
        ("Muñoz Söhne", "cp1252"),
        ("Bjørn", "cp1252"),
        ("Perić", "cp1250"),
        ("Młyn Łódź", "cp1250"),
        ("Dvořák", "cp1250"),
        ("Мельница", "cp1251"),
        ("Müller", "mac-roman"),
    ],
)
def test_a_code_page_is_recognised_and_said(name, page):
    loaded = load_problem(f"Vendor,Item,Demand,Price\n{name},x,1,1".encode(page), "a.csv")
    assert loaded.problem.vendors[0].name == name
    assert "does not say its encoding" in loaded.notes[0]


def test_currency_percent_and_letter_case():
    rows = bid_rows()
    rows[0].extend(["On time", "Moisture (%)"])
    for row in rows[1:]:
        row[3] = f"€ {row[3]:.2f}"
        row.extend(["95%", "14.2 %"])
    rows[4][0] = "MLIN  ČEMPRES"
    tender = load(as_csv(rows))
    assert (tender.currency, tender.vendors) == ("EUR", CLEAN.vendors)
    assert [bid.price for bid in tender.bids] == [bid.price for bid in CLEAN.bids]
    assert (tender.bids[0].values["On time"], tender.bids[0].values["Moisture (%)"]) == (0.95, 14.2)


def test_merged_cells_hold_for_all_their_rows():
    def merge(book):
        book["Bids"].merge_cells("B2:B4")
        book["Bids"].merge_cells("C2:C4")

    assert load(as_xlsx(bid_rows(), merge)) == CLEAN


def test_a_vendor_may_be_called_total():
    assert (
        load(b"Vendor,Item,Demand,Price\nTotal,Diesel,5,2\nTotal,,5,2").vendors[0].name == "Total"
    )


def test_an_ambiguous_number_is_asked_about_and_can_be_settled():
    content = b"Vendor;Item;Demand;Price\nA;x;10;1.234"
    [fault] = faults(content)
    assert fault.startswith("bids.csv, cell D2: “1.234” could mean 1234 or 1.234")
    assert load(content, decimal_mark=",").bids[0].price == 1234


def test_all_faults_are_listed_at_once_by_cell():
    rows = bid_rows()
    rows[1][3], rows[2][4], rows[3][2], rows[4][5], rows[5][7] = "=1+1", "#DIV/0!", 5000, -3, "good"
    lines = faults(as_xlsx([*rows, rows[6]]), "bids.xlsx")
    assert {line.split(":")[0].removeprefix("Bids, cell ") for line in lines} == {
        "D2",
        "E3",
        "C4",
        "F5",
        "H6",
        "A8",
    }
    for cause in (
        "no saved result",
        "#DIV/0!",
        "5,000 here, but 6,000",
        "at least 0",
        "“good”",
        "already bid",
    ):
        assert cause in "\n".join(lines)


@pytest.mark.parametrize("save", [as_csv, as_xlsx, as_xls, as_ods])
def test_an_error_cell_is_not_taken_for_no_bid(save):
    rows = bid_rows()
    rows[1][3] = "#DIV/0!"
    [fault] = faults(save(rows))
    assert fault.endswith("cell D2: holds the error #DIV/0!")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"Vendor,Item,Demand,Price\nA,x,10,", "there is no price under this heading"),
        (b"Firm,Item,Demand,Price\nA,x,10,2", "no heading says Vendor"),
        (b"Vendor,Item,Demand,Price\nA,x,10,NaN", "is not a number"),
        (b"Dear supplier\nKind regards", "No bids were found"),
        (b"Vendor,Item,Demand,Price\nA,x,10,2,50\nB,x,10,3", "decimal comma"),
        (b"Vendor,Item,Demand,Price,Unit price\nA,x,10,2,3", "more than one heading means “Price”"),
        (b"Vendor,Item,Demand,Preice\nA,x,10,2", "no heading says Price"),
        (b"Vendor,Item,Price\nA,x,2", "demand: is missing"),
        ("Vendor,Item,Demand,Price\nA,x,1,$2\nB,x,1,€2".encode(), "is in EUR, but"),
        (b'Vendor,Item,Demand,Price\n"A,x,1,2\nB,x,1,2\n', "line 2: has a quotation mark"),
        (b"PK\x03\x04 cut short", "is damaged"),
    ],
)
def test_a_wrong_sheet_names_the_cause(content, cause):
    assert cause in "\n".join(faults(content))


GRID = [["Supplier", "Rye", "Oats"], ["A", 3.0, None], ["B", 4.0, 5.0], ["Demand", 10.0, 20.0]]


@pytest.mark.parametrize(
    "rows",
    [
        GRID,
        [["Item", "A", "B", "Demand"], ["Rye", 3.0, 4.0, 10.0], ["Oats", "-", 5.0, 20.0]],
        [
            ["No.", "A", "Item", "B", "Demand"],
            [1.0, 3.0, "Rye", 4.0, 10.0],
            [2.0, "-", "Oats", 5.0, 20.0],
        ],
        [
            ["#", "Rye", "Oats", "Supplier"],
            [1.0, 3.0, None, "A"],
            [2.0, 4.0, 5.0, "B"],
            [None, 10.0, 20.0, "Demand"],
        ],
    ],
)
def test_a_price_grid_either_way_round(rows):
    tender = load(as_csv(rows))
    assert {bid.key: bid.price for bid in tender.bids} == {
        ("A", "Rye"): 3,
        ("B", "Rye"): 4,
        ("B", "Oats"): 5,
    }
    assert [item.demand for item in tender.items] == [10, 20]


@pytest.mark.parametrize(
    "rows", [[["Vendor", "Audit"], ["a", 7], ["B", 9]], [[None, "A", "B"], ["Audit", 7, 9]]]
)
def test_a_scorecard_either_way_round(rows):
    assert [v.values for v in load(as_xlsx(Scores=rows, Prices=GRID)).vendors] == [
        {"Audit": 7},
        {"Audit": 9},
    ]


def test_the_papers_table_2_gives_its_quality_scores():
    data = bakery_data()
    costs = [
        ["Vendor", "Purchasing price in Euros/ton", "Transportation cost in Euros/ton", "Demand"]
    ]
    costs += [[n, bid["price"], bid["transport"], 6000] for n, bid in enumerate(data["bids"], 1)]
    card = [
        ["Table 2"],
        ["Quality indicators", "Criteria weights", "Vendor"],
        [None, None, *range(1, 7)],
    ]
    for group in data["objectives"][1]["criteria"]:
        card.append([group["name"], f"({group['weight']:.2f})"])
        for leaf in group["criteria"]:
            terms = f"{leaf['sense']}{'<190' * ('at_most' in leaf)} ({leaf['weight']:.2f})"
            card.append(
                [leaf["name"], terms, *(v["values"][leaf["name"]] for v in data["vendors"])]
            )
    tender, bakery = load(as_xlsx(Costs=costs, quality=card)), read_problem(BAKERY)
    assert tender.objectives[1] == bakery.objectives[1]
    scores = [list(score_bids(t, t.objectives[1]).totals.values()) for t in (tender, bakery)]
    assert scores[0] == approx(scores[1])


def zip_bomb():
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(160 * 2**20))
    return out.getvalue()


def far_corner(book):
    book["Bids"]["XFD1048576"] = 1


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (zip_bomb, "MB when unpacked"),
        (lambda: as_xlsx(bid_rows(), far_corner), "columns in a sheet"),
        (lambda: as_ods(bid_rows(), repeat=10**9), "rows in a sheet"),
        (lambda: b"a,b\n" * 120_000, "rows in a sheet"),
    ],
)
@pytest.mark.slow
def test_a_file_past_a_limit_is_refused(make, limit):
    [fault] = faults(make())
    assert "limit" in fault and limit in fault


@pytest.mark.slow
def test_fifty_thousand_bids_are_read():
    lines = [f"V{v},I{i},100,{v % 7 + 1}" for i in range(1000) for v in range(i % 4, 200, 4)]
    tender = load("\n".join(["Vendor,Item,Demand,Price", *lines]).encode())
    assert (len(tender.vendors), len(tender.items), len(tender.bids)) == (200, 1000, 50_000)


@pytest.mark.parametrize(
    "content",
    [
        b"Vendor,Demand,Min qty,Max qty,Price\nA,600,1,99,50\nA,600,100,499,45\nA,600,500,1000,40",
        b"Vendor,Demand,MOQ,Max qty,Price 1-99,Price 100-499,Price 500+\nA,600,1,1000,50,45,40",
    ],
)
def test_price_tiers_in_rows_or_columns(content):
    [bid] = load(content).bids
    assert (bid.price, bid.min_quantity, bid.max_quantity) == (50, 1, 1000)
    assert [(step.start, step.price) for step in bid.breaks] == [(100, 45), (500, 40)]


def test_a_price_per_hundred_a_list_of_needs_and_a_hidden_row():
    def hide(book):
        book["Offers"].row_dimensions[3].hidden = True

    offers = [
        ["Supplier", "Item", "Price per 100"],
        ["Corn & Co.", "Bolt", 12.5],
        ["B", "Bolt", 11],
    ]
    needs, scores = (
        [["Item", "Annual volume", "Unit"], ["bolt", 9000, "pc"]],
        [["Vendor", "Audit"], ["Corn and Co", 7]],
    )
    loaded = load_problem(as_xlsx(change=hide, Offers=offers, Needs=needs, Scores=scores), "a.xlsx")
    assert [bid.price for bid in loaded.problem.bids] == [0.125, 0.11]
    assert (loaded.problem.items[0].demand, loaded.problem.vendors[0].values) == (
        9000,
        {"Audit": 7},
    )
    assert "Offers: read although hidden: row 3." in loaded.notes


def test_a_buyers_own_sums_are_neither_vendors_nor_criteria():
    grid = [["Item", "Demand", "A", "B", "Lowest", "Last year"], ["Rye", 10, 3, 4, 3, 2]]
    card = [["Criterion", "Weight", "Direction", "A", "B"], ["Audit", "60%", "max", 7, 9]]
    card += [["Delay", "40%", "min", 1, 2], ["Weighted total", "100%", None, 4.6, 6.2]]
    tender = load(as_xlsx(Prices=grid, Scores=card))
    assert [vendor.name for vendor in tender.vendors] == ["A", "B"]
    assert [(c.name, c.weight) for c in tender.objectives[1].criteria] == [
        ("Audit", 0.6),
        ("Delay", 0.4),
    ]


def test_a_sheet_that_cannot_be_read_is_not_also_called_empty():
    assert faults(b"Item,Demand,Price\nFlour,10,2") == ["bids.csv, row 1: no heading says Vendor"]
