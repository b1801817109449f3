"""Bids as quoted, conditional offers and splitting in the editor."""

from datetime import timedelta

import pytest
from django.utils import timezone

from negotiation.models import Draft
from solver import parse_problem
from solver.problem import Package, Rebate
from tests.negotiation.table import words
from tests.negotiation.test_editor import Editing
from tests.negotiation.test_editor_terms import Boxes, plain_tender, started, view
from tests.solver.offers import TERMS, tender_with
from tests.solver.test_points import cleaning


@pytest.mark.slow
def test_saving_every_box_as_it_stands_changes_no_offer_and_no_second_bid():
    draft = Editing(tender := parse_problem(tender_with(TERMS, 3)))
    pages = [("offers", ""), ("rules", ""), ("vendors", "")]
    pages += [("bids", f"?item={draft.id('items', n)}") for n in range(3)]
    posts = [post for page in pages for post in Boxes(view(draft, *page)).posts.values()]
    assert sum(post["text"] == "own brand" for post in posts) == 2
    for post in (post for post in posts if post["text"]):
        assert draft.do("items", **post).status_code == 200
    assert started(draft) == tender


@pytest.mark.slow
def test_each_usual_offer_is_added_and_completed_in_its_sentence():
    draft = Editing(plain_tender(3))
    first, two_items = draft.id("vendors", 0), f"{draft.id('items', 0)} {draft.id('items', 2)}"
    assert "Offer 1: fill in its figure." in words(draft.do(do="offer", name="items", row=first))
    draft.set("rebates", 0, "percent", "3%")
    draft.set("rebates", 0, "from", "2")
    draft.do(do="choose", table="items", row=draft.id("rebates", 0), ids=two_items)
    assert "Offer 2: choose its items." in words(draft.do(do="offer", name="package", row=first))
    draft.do(do="choose", table="items", row=draft.id("packages", 0), ids=two_items)
    draft.set("packages", 0, "price", "350")
    draft.do(do="offer", name="waiver", row=first)
    assert f"vendors.{first}.free_from" in Boxes(view(draft, "offers")).posts
    draft.set("vendors", 0, "fixed_cost", "20")
    draft.set("vendors", 0, "free_from", "300")
    tender = draft.tender()
    assert tender.vendors[0].rebates == [Rebate(start=2, percent=3, of="items", items=["I0", "I2"])]
    assert tender.packages == [
        Package(vendor="A", label="Package 1", items=["I0", "I2"], price=350)
    ]
    assert tender.vendors[0].free_from == 300
    draft.do(do="withdraw", name="free_from", row=first)
    assert (draft.tender().vendors[0].free_from, draft.tender().vendors[0].fixed_cost) == (None, 20)


def test_offers_follow_a_name_and_a_package_goes_with_any_of_its_items():
    rebate = {"from": 10, "percent": 2, "items": ["I0", "I1"]}
    package = {"vendor": "A", "label": "P", "items": ["I0", "I1"], "price": 300}
    vendors = [{"name": "A", "rebates": [rebate]}, {"name": "B"}]
    draft = Editing(plain_tender(3, vendors=vendors, packages=[package]))
    draft.set("vendors", 0, "name", "Acme")
    draft.set("items", 0, "name", "Salt; fine")
    assert draft.tender().packages[0].key == ("Acme", "P")
    assert draft.tender().packages[0].items == ["Salt; fine", "I1"]
    draft.do(do="delete", table="items", row=draft.id("items", 1))
    assert draft.tender().packages == []
    assert draft.tender().vendors[0].rebates[0].items == ["Salt; fine"]


def test_a_further_bid_has_its_own_line_and_outlives_the_first():
    draft = Editing(plain_tender(1))
    vendor, item = draft.id("vendors", 0), draft.id("items", 0)
    draft.do("bids", do="alternative", row=vendor, item=item)
    address = f"bids.{vendor}-{item}-{draft.id('bids', -1)}"
    draft.do("bids", cell=f"{address}.per", text="6")
    draft.do("bids", cell=f"{address}.tax", text="20%")
    assert "1.5 lowest" in words(draft.do("bids", cell=f"{address}.price", text="10.8"))
    draft.do("bids", do="delete", table="bids", row=f"{vendor}-{item}")
    bids = [(bid.vendor, bid.label, bid.price) for bid in draft.tender().bids]
    assert bids == [("B", "", 3), ("A", "Alternative 1", 10.8)]


def test_a_quote_that_is_running_out_is_worth_knowing():
    draft, today = Editing(plain_tender()), timezone.localdate()
    for days, expected in ((-1, "ran out"), (3, "runs out"), (60, None)):
        page = words(draft.set("bids", (0, 0), "valid_until", str(today + timedelta(days))))
        assert f"The quote of “A” {expected}" in page if expected else "The quote of" not in page


def test_splitting_is_asked_before_the_start_and_a_file_keeps_its_own():
    draft = Editing(plain_tender())
    cell = f"tender.{draft.id('tender', 0)}.splitting"
    assert Boxes(view(draft, "items")).posts[cell]["text"] == "free"
    draft.do(cell=cell, text="none")
    assert started(draft).rules.splitting == "none"


def test_a_tender_begun_in_the_browser_has_the_usual_splitting():
    draft = Editing()
    draft.do(do="add", table="items")
    cell = f"tender.{Draft.objects.get().tables['rows']['tender'][0]['id']}.splitting"
    for demand, usual in (("6000", "tidy"), ("1", "none")):
        draft.set("items", 0, "demand", demand)
        assert Boxes(view(draft, "rules")).posts[cell]["text"] == usual


@pytest.mark.slow
def test_points_and_marks_show_in_full_and_can_be_set_up_from_marks():
    data = cleaning(formula="linear", zero=1.5)
    data["objectives"].append({"name": "spend", "kind": "spend"})
    draft = Editing(tender := parse_problem(data))
    for section in ("objectives", "marks"):
        for post in Boxes(view(draft, section)).posts.values():
            assert draft.do("items", **post).status_code == 200
    assert draft.tender() == tender
    draft.do(do="delete", table="objectives", row=draft.id("objectives", 0))
    draft.do(do="points")
    draft.set("objectives", 1, "price", "40%")
    draft.do(do="criterion", row=draft.id("objectives", 1), name="Quality")
    draft.set("criteria", 0, "weight", "60")
    assert "79.47" in words(draft.set("criteria", 0, "out_of", "60"))
    draft.set("objectives", 1, "kind", "score")
    assert draft.tender().objectives[1].criteria[0].sense == "max"


@pytest.mark.slow
def test_periods_are_added_in_one_step_and_a_single_figure_fills_them_all():
    draft = Editing(plain_tender(1))
    assert "Holding cost" not in words(view(draft, "items"))
    draft.set("tender", 0, "periods", "Q1; Q2")
    assert "Holding cost" in words(view(draft, "items"))
    draft.set("items", 0, "holding", "0.5")
    draft.set("bids", (0, 0), "price", "2; -")
    draft.do(do="rule", name="ceiling")
    draft.set("limits", 0, "at_most", "900")
    draft.set("limits", 0, "each_period", "yes")
    for section in ("items", "bids", "rules"):
        for post in Boxes(view(draft, section)).posts.values():
            assert draft.do("items", **post).status_code == 200
    data = draft.tender().to_json()
    assert (data["items"][0]["demand"], data["items"][0]["stock"]) == ([100, 100], {"holding": 0.5})
    assert data["bids"][0]["price"] == [2, None]
    assert data["rules"]["limits"] == [{"of": "value", "each": ["period"], "at_most": 900}]
    assert "belongs to a tender with periods" in words(draft.set("tender", 0, "periods", ""))


def test_a_tender_without_a_name_of_its_own_is_pointed_out():
    draft = Editing(plain_tender(1))
    assert "Give it a name" not in words(view(draft, "items"))
    draft.set("tender", 0, "name", "New tender")
    assert "the letters will call it “New tender”" in words(view(draft, "items"))
