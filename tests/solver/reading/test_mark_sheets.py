"""Evaluators' marks, in the layouts in which they keep them."""

import json

import pytest

from solver import InputError
from solver.award.worth import spend
from solver.problem.scores import rankings
from solver.reading.loading import Doubt, load_files
from solver.reading.wording.marking import split_in, top_mark_in
from tests.solver.test_points import scenarios
from tests.support import CASES, CATERING

PRICES = """Vendor,Item,Quantity,Price
Alder Care Ltd,Lot 1 - North,1,100
Birch & Sons,Lot 1 - North,1,125
Alder Care Ltd,Lot 2 - South,1,200
Birch & Sons,Lot 2 - South,1,160
"""
SHEET = """Evaluator:,{who}
Scored out of 5. 70% quality and 30% price. No bidder may win more than one lot.

Ref,Question,Weight,Alder Care,Comments,Birch and Sons,Comments
1,Method,60%,{marks[0]},Thin,{marks[1]},Thorough
2,Staff,40%,{marks[2]},,{marks[3]},
,Total,100%,9,,9,
"""
LAYOUTS = {
    "a file each": [
        SHEET.format(who="Ann", marks=(2, 5, 4, 3)),
        SHEET.format(who="Bo", marks=(3, "4/5", 4, "4 - Good")),
    ],
    "a column each": [
        """Bewertung 0 bis 5 Punkte; Preis 30 %, Qualität 70 %

Bieter;Kriterium;Gewichtung;Ann;Bo;Mittelwert
Alder Care;Method;42;2;3;2,5
;Staff;28;4;4;4
Birch & Sons;Method;42;5;4;4,5
;Staff;28;3;4;3,5
""".replace("Punkte;", "Punkte.")
    ],
    "a row each": [
        """Quality/price 70/30

Assessor,Supplier,Method (60%),Staff (40%)
Ann,Alder Care,2,4
Ann,Birch & Sons,5,3
Bo,Alder Care,3,4
Bo,Birch & Sons,4,4
"""
    ],
    "a file for each vendor": [
        f"Tenderer:,{name}\nMarks 0-5; price 30%\n\nCriterion,Weight,Ann,Bo\n{rows}"
        for name, rows in (
            ("Alder Care", "Method,42,2,3\nStaff,28,4,4"),
            ("Birch & Sons", "Method,42,5,4\nStaff,28,3,4"),
        )
    ],
    "vendors in rows, and a summary": [
        f"Evaluator:,{who}\nMarks 0-5 and price 30%\n\nSupplier,Method,Staff,Total\n"
        f"Weight,42,28,\nAlder Care,{alder},9\nBirch & Sons,{birch},9"
        for who, alder, birch in (
            ("Ann", "2,4", "5,3"),
            ("Bo", "3,4", "4,4"),
            ("Summary", "2,4", "4,3"),
        )
    ],
    "evaluators under vendors": [
        """Marks 0-5

,,Alder Care,,Birch & Sons,
Criterion,Weight,Ann,Bo,Ann,Bo
Method,42,2,3,5,4
Staff,28,4,4,3,4
Price,30,,,,
"""
    ],
}


def load(*texts, yes=True):
    files = [(text.encode(), f"file{n}.csv") for n, text in enumerate((PRICES, *texts))]
    return load_files(files, yes=yes).problem


def points(tender):
    lots = rankings(tender, tender.objectives[-1])
    return [{p.vendor[0]: round(p.points, 2) for p in lot.placings} for lot in lots]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_announced_points(layout):
    tender = load(*LAYOUTS[layout])
    # Alder: 42 × 2.5/5 + 28 × 4/5 = 43.4. Birch: 42 × 4.5/5 + 28 × 3.5/5 = 57.4.
    assert points(tender) == [{"A": 73.4, "B": 81.4}, {"A": 67.4, "B": 87.4}]
    assert {mark.evaluator for mark in tender.marks} == {"Ann", "Bo"}


def test_reasons_and_the_limit_on_lots_are_kept():
    tender = load(*LAYOUTS["a file each"])
    assert {m.reason for m in tender.marks if m.vendor == "Birch & Sons"} == {"Thorough", ""}
    assert [limit.at_most for limit in tender.rules.limits] == [1]


def test_one_form_filled_in_twice_is_two_evaluators_marks():
    form = "Criterion,Weight,Alder Care,Birch & Sons\nMethod,60,{},5\nStaff,40,4,3\n"
    assert points(load(form.format(2), form.format(3)))[0] == {"A": 62, "B": 84}


def test_prices_that_someone_evaluated_are_no_marks():
    grid = b"Evaluated by:,Ann\n\nItem,Qty,Alder,Birch\nMops,2,4,5\nPails,3,3,2\n"
    assert len(load_files([(grid, "grid.csv")], yes=True).problem.bids) == 4


def test_the_scoring_is_proposed_and_not_assumed():
    with pytest.raises(Doubt, match="Method 42 and Staff 28; and for price 30"):
        load(*LAYOUTS["a column each"], yes=False)


def test_without_weights_the_points_are_the_mean_mark_and_an_agreed_mark_stands():
    tender = load("""Marks out of 10

Supplier,Criterion,Cook,Bursar,Agreed
Alder,Taste,6,8,
Alder,Origin,2,9,4
Birch,Taste,9,9,
Birch,Origin,7,8,7
""")
    assert points(tender)[0] == {"A": 5.5, "B": 8}


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("60%,3", "60%,7", "cell D5"),
        ("60%,3", "50%,3", "50 here, but 60"),
        ("60%,3", "60%,ok", "D5"),
    ],
)
def test_a_slip_is_named_by_its_cell(old, new, said):
    first, second = LAYOUTS["a file each"]
    with pytest.raises(InputError, match=said):
        load(first, second.replace(old, new))


@pytest.mark.parametrize(
    ("text", "top", "split"),
    [
        ("Marks 0-5. Price 40%, quality 60%.", 5, (40, 60)),
        ("Note sur 20. Prix : 45 points, valeur technique : 55 points", 20, (45, 55)),
        ("60 points for quality, 40 points for price", None, (40, 60)),
        ("Quality evaluation - EBC/2027/014, 1-14 March", None, (None, None)),
    ],
)
def test_sentences(text, top, split):
    assert (top_mark_in(text), split_in(text)) == (top, split)


def journey(name):
    folder = CASES / "journeys" / name
    workbooks = (CATERING if name == "catering" else folder).glob("*.xlsx")
    files = [(path.read_bytes(), path.name) for path in sorted(workbooks)]
    return load_files(files, yes=True).problem, json.loads((folder / "expected.json").read_text())


def test_the_tasting_panels_marks_become_an_objective():
    tender, expected = journey("catering")
    lots = rankings(tender, tender.objectives[-1])
    found = {placing.vendor: placing.points for lot in lots for placing in lot.placings}
    assert found == pytest.approx(expected["mean_marks"], abs=0.001)


def test_the_cleaning_files_give_their_points_and_both_awards():
    tender, expected = journey("cleaning")
    lots = rankings(tender, tender.objectives[-1])
    for vendor, announced in expected["points_per_lot"].items():
        found = [p.points for lot in lots for p in lot.placings if p.vendor == vendor]
        assert found == pytest.approx(announced, abs=0.005)
    awards = scenarios(tender)
    for key, name in (("cheapest", "least_spend"), ("points", "most_points")):
        lines = sorted(awards[key].award, key=lambda line: line.item)
        assert [line.vendor.split()[0] for line in lines] == expected[name]["winners"]
        assert spend(tender, lines) == pytest.approx(expected[name]["spend"])
