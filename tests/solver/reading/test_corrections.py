"""What detection misses is reached by correcting the plan."""

import pytest

from solver import InputError
from solver.files.tables import blank_tables
from solver.reading.applying import apply
from solver.reading.cells import read_sheets
from solver.reading.detection import corrections
from solver.reading.detection.proposal import detect
from solver.reading.loading import load_files
from solver.reading.plan import Plan

FORM = "Ref,{0}\n\nThing,How many,Ours,Theirs\nBolt,10,9,{1}\nNut,20,8,{2}\n{3}"
GRID = b"Item,Qty,Acme,Brit,Yardstick\nBolt,10,2,3,2.5\nNut,20,1.5,2,1\nPin,5,7,8,9"


class Upload:
    def __init__(self, *files):
        self.sheets = [sheet for file in files for sheet in read_sheets(*file)[0]]
        self.plan = detect(self.sheets)

    def correct(self, correction, *arguments, table=0):
        correction(self.sheets, self.plan, table, *arguments)

    @property
    def outcome(self):
        return apply(self.sheets, self.plan, blank_tables("Tender"))

    @property
    def saved(self):
        return Plan.model_validate_json(corrections.remembered(self.plan).model_dump_json())


def prices(tender):
    return {bid.key: bid.price for bid in tender.bids}


def form(name, *cells):
    return FORM.format(name, *cells).encode(), f"{len(name)}.csv"


def test_a_correction_to_one_form_holds_for_its_siblings_and_for_later_files():
    upload = Upload(form("Acme", 2, 3, ""), form("Brindle", 4, 5, ""))
    upload.correct(corrections.set_range, 2, 0, 4, 3)
    for column, role in enumerate(["item", "demand", "ignore", "price"]):
        upload.correct(corrections.set_column, column, role)
    upload.correct(corrections.set_vendor, "cell", (0, 1))
    assert prices(upload.outcome.tender) == {
        ("Acme", "Bolt"): 2,
        ("Acme", "Nut"): 3,
        ("Brindle", "Bolt"): 4,
        ("Brindle", "Nut"): 5,
    }
    later = load_files([form("Corvane Two", 6, 7, "Pin,5,1,8")], upload.saved).problem
    assert prices(later) == {
        ("Corvane Two", item): p for item, p in [("Bolt", 6), ("Nut", 7), ("Pin", 8)]
    }


def test_a_column_becomes_the_baseline_and_a_vendor_again():
    upload = Upload((GRID, "a.csv"))
    upload.correct(corrections.set_column, 4, "baseline")
    upload.correct(corrections.set_row, 3, True)
    tender = upload.outcome.tender
    assert [(item.name, item.baseline) for item in tender.items] == [("Bolt", 2.5), ("Nut", 1)]
    assert prices(load_files([(GRID, "a.csv")], upload.saved).problem) == prices(tender)
    upload.correct(corrections.set_column, 4, "price")
    assert prices(upload.outcome.tender)["Yardstick", "Nut"] == 1


def test_a_row_left_out_is_not_left_out_of_a_later_file_of_the_same_name():
    upload = Upload((GRID, "a.csv"))
    upload.correct(corrections.set_row, 3, True)
    later = GRID.replace(b"Pin", b"Cap")
    assert len(load_files([(later, "a.csv")], upload.saved).problem.items) == 3


def test_a_scorecard_is_kept_beside_a_list_whose_price_is_not_yet_known():
    bids = b"Vendor,Item,Qty,What they ask\nAcme,x,5,2\nBrit,x,5,3"
    upload = Upload((bids, "a.csv"), (b"Criterion,Acme,Brit\nAudit,7,9", "b.csv"))
    upload.correct(corrections.set_column, 3, "price")
    assert [vendor.values for vendor in upload.outcome.tender.vendors] == [
        {"Audit": 7},
        {"Audit": 9},
    ]


def test_a_question_is_answered_by_confirming():
    upload = Upload((b"Depot,Item,Qty,Price\nP,x,5,2\nQ,x,5,3\nP,y,7,4\nQ,y,7,5", "a.csv"))
    assert upload.outcome.question.text.endswith("Is it “Depot”?") and not upload.outcome.tender
    upload.correct(corrections.confirm)
    assert len(upload.outcome.tender.bids) == 4


def test_a_table_is_turned_or_left_out():
    upload = Upload(
        (b"Item,Qty,Acme\nBolt,10,2", "a.csv"), (GRID.replace(b"t,10", b"t,11"), "b.csv")
    )
    upload.correct(corrections.set_kind, "skip")
    assert upload.outcome.tender.items[0].demand == 11
    upload = Upload((b"x,Bolt,Nut\nAcme,2,3\nBrit,4,5", "a.csv"))
    upload.correct(corrections.set_kind, "bids", True)
    assert [vendor.name for vendor in upload.outcome.vendors] == ["Acme", "Brit"]


@pytest.mark.parametrize(
    ("correction", "arguments"),
    [
        (corrections.set_column, (99, "price")),
        (corrections.set_column, (1, "colour")),
        (corrections.set_row, (99, True)),
        (corrections.set_range, (3, 0, 1, 2)),
        (corrections.set_vendor, ("cell", (50, 50))),
    ],
)
def test_pointing_at_nothing_is_refused(correction, arguments):
    with pytest.raises(InputError):
        Upload((GRID, "a.csv")).correct(correction, *arguments)
