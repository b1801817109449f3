"""The buyer's own rules and terms in the editor, and what it proposes."""

import json
import random
import re
from html.parser import HTMLParser

import pytest
from django.urls import reverse

from negotiation.models import Draft, Negotiation
from negotiation.pages import editor
from negotiation.pages.editor import SECTIONS
from solver import parse_problem, read_problem
from solver.examples import example
from solver.files.assembly import assemble
from solver.files.directions import likely_sense
from solver.files.usual_rules import USUAL_RULES, usual_rule
from solver.problem import Limit
from tests.negotiation.table import words
from tests.negotiation.test_editor import Editing
from tests.solver.terms import TERMS, tender_with
from tests.support import CASES


class Boxes(HTMLParser):
    """Each box of a page by its address, with what a browser would post for it."""

    def __init__(self, response):
        super().__init__()
        self.posts, self.select = {}, None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if "data-cell" in given:
            post = {"cell": given["id"], "text": given.get("value")}
            self.posts[given["id"]] = post | ({"percent": 1} if "data-percent" in given else {})
        if tag == "select":
            self.select = self.posts.get(given.get("id"))
        if tag == "option" and self.select and ("selected" in given or self.select["text"] is None):
            self.select["text"] = given["value"]


def view(draft, section, query=""):
    return draft.buyer.get(reverse("editor", args=[draft.pk, section]) + query)


def started(draft):
    draft.buyer.post(reverse("draft-start", args=[draft.pk]))
    return parse_problem(Negotiation.objects.get().version.problem)


def plain_tender(items=2, **changes):
    return parse_problem(
        {
            "format": 1,
            "name": "Plain",
            "currency": "EUR",
            "items": [{"name": f"I{n}", "demand": 100, "unit": "kg"} for n in range(items)],
            "vendors": [{"name": "A"}, {"name": "B"}],
            "bids": [
                {"vendor": vendor, "item": f"I{n}", "price": price, "max_quantity": 70}
                for n in range(items)
                for vendor, price in (("A", 2), ("B", 3))
            ],
            "objectives": [{"name": "spend", "kind": "spend"}, {"name": "few", "kind": "vendors"}],
        }
        | changes
    )


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_any_limit_shows_in_full(seed):
    """Copy only what the sentences show into a fresh rule of the same kind: it is the same."""
    data = tender_with(random.Random(seed).sample(TERMS[:8], 2) + list(TERMS[8:12]), seed)
    tender = parse_problem(data)
    draft = Editing(tender)
    shown = Boxes(view(draft, "rules")).posts
    originals = Draft.objects.get().tables["rows"]["limits"]
    for row in originals:
        draft.do("rules", do="rule", name=usual_key(row))
        copy = draft.id("limits", -1)
        own = [post for address, post in shown.items() if row["id"] in address]
        for post in sorted(own, key=lambda post: ".at_" in post["cell"]):
            draft.do("rules", **post | {"cell": post["cell"].replace(row["id"], copy)})
            if post["text"] == "these":
                ids = f"{draft.id('vendors', 0)} {draft.id('vendors', 2)}"
                draft.do("rules", do="choose", table="vendors", row=copy, ids=ids)
    assert draft.tender().rules.limits == tender.rules.limits * 2


def usual_key(row):
    return next(key for key, rule in USUAL_RULES.items() if rule is usual_rule(row))


@pytest.mark.slow
def test_saving_every_box_as_it_stands_changes_nothing():
    data = example("workwear").to_json()
    shares = [{"group": "near", "at_least": 0.07}, {"vendor": "Odra Textil", "at_most": 0.125}]
    data["vendors"][0]["groups"] = ["near"]
    data["rules"] |= {"shares": shares, "require": ["Tessin Safety"], "max_vendors": 4}
    draft = Editing(tender := parse_problem(data))
    for section in ("rules", "objectives", "vendors"):
        for post in Boxes(view(draft, section)).posts.values():
            assert draft.do("items", **post).status_code == 200
    assert started(draft) == tender


def test_a_rule_keeps_its_figure_when_it_stops_being_a_share():
    draft = Editing(plain_tender())
    assert "Rule 1: fill in its figure." in words(draft.do("rules", do="rule", name="any"))
    draft.set("limits", 0, "share", "yes")
    cell = f"limits.{draft.id('limits', 0)}.at_most"
    assert "Rule 1: 150% is more than the whole." in words(
        draft.do(cell=cell, text="150", percent=1)
    )
    draft.do(cell=cell, text="0,5 %", percent=1)
    assert draft.tender().rules.limits == [Limit(of="value", share=True, at_most=0.005)]
    draft.set("limits", 0, "share", "")
    assert draft.tender().rules.limits == [Limit(of="value", at_most=0.5)]


def test_rules_follow_a_name_and_never_widen_when_it_goes():
    draft = Editing(example("workwear"))
    draft.set("vendors", 1, "name", 'Tessin; "Safety"')
    draft.set("vendors", 2, "name", "Marlow; Sons")
    tender = draft.tender()
    assert tender.items[3].incumbent == 'Tessin; "Safety"'
    assert tender.rules.limits[1].vendors == ["Marlow; Sons"]
    draft.do(do="delete", table="vendors", row=draft.id("vendors", 2))
    draft.do(do="delete", table="items", row=draft.id("items", 3))
    assert draft.tender().rules.limits == tender.rules.limits[::2]


def test_when_supply_falls_short_it_is_not_ready_and_offers_two_ways_out():
    draft = Editing(plain_tender())
    assert "Ready" in words(view(draft, "items"))
    draft.set("items", 0, "demand", "150")
    page = draft.set("items", 1, "demand", "200")
    assert "can supply 140 kg of the 150 kg of “I0”" in words(page) and "Ready" not in words(page)
    button = r'name="cell" value="([^"]*)"><[^>]* value="([^"]*)"><button[^>]*>([^<]*)'
    lower, _, _, exclude = re.findall(button, page.text)
    assert (lower[2], exclude[2]) == ("Lower the demand to 140 kg", "Exclude the item")
    for cell, text, _ in (lower, exclude):
        page = draft.do(cell=cell, text=text, redraw=1)
    assert "Ready" in words(page)
    assert [(i.demand, bool(i.excluded)) for i in started(draft).items] == [(140, 0), (200, 1)]


def test_a_rule_that_no_award_can_keep_is_not_ready():
    draft = Editing(plain_tender())
    draft.do("rules", do="rule", name="cap")
    page = words(draft.set("limits", 0, "at_most", "30%"))
    assert "No vendor gets more than 30%" in page and "Ready" not in page


def test_a_zero_price_can_be_confirmed():
    draft = Editing(example("workwear"))
    page = view(draft, "bids").text
    cell = re.search(r'value="([^"]*)"><[^>]*><button[^>]*>It is free: include it', page)[1]
    draft.do(cell=cell, text="")
    assert [bid.excluded for bid in draft.tender().bids if not bid.price] == [""]


def test_a_new_currency_asks_for_its_rate_and_only_columns_in_use_show():
    draft = Editing(plain_tender())
    assert not any(address.endswith("discount") for address in Boxes(view(draft, "bids")).posts)
    page = draft.do("bids", do="column", table="bids", name="discount")
    assert sum(address.endswith("discount") for address in Boxes(page).posts) == 2
    draft.set("bids", (0, 0), "discount", "10%")
    draft.set("vendors", 0, "currency", "GPB")
    page = words(draft.set("vendors", 0, "currency", "GBP"))
    assert "1 thing to complete What is one GBP worth?" in page
    assert "3.6 +20%" in words(draft.set("rates", 0, "rate", "2", "bids"))
    assert draft.tender().rates == {"GBP": 2}


def test_faults_between_rows_show_beside_those_of_single_cells():
    draft = Editing(example("workwear"))
    draft.set("items", 0, "demand", "")
    draft.set("bids", (0, 1), "price", "-1")
    page = words(draft.set("bids", (1, 0), "breaks", "10: 99"))
    assert "3 things to complete" in page and "need rising quantities and falling prices" in page


def test_two_spellings_of_a_vendor_are_merged_unless_they_disagree():
    rules = {"limits": [{"of": "value", "vendors": ["B"], "at_most": 900}]}
    draft = Editing(plain_tender(rules=rules))
    merge = {"do": "merge", "row": draft.id("vendors", 1), "into": draft.id("vendors", 0)}
    assert "They bid differently for “I0” and “I1”" in draft.do(**merge).text
    draft.set("bids", (1, 0), "price", "2")
    for key in ("price", "max_quantity"):
        draft.set("bids", (0, 1), key, "")
    draft.set("vendors", 1, "currency", "GBP")
    assert "They differ in “Currency”" in draft.do(**merge).text
    draft.set("vendors", 1, "currency", "")
    draft.set("vendors", 1, "capacity", "500")
    draft.do(**merge)
    tender = draft.tender()
    assert [(v.name, v.capacity) for v in tender.vendors] == [("A", 500)]
    assert [(*bid.key, bid.price) for bid in tender.bids] == [("A", "I0", 2), ("A", "I1", 3)]
    assert tender.rules.limits[0].vendors == ["A"]


def test_a_proposed_objective_is_an_average_added_once_and_questioned_if_the_wrong_way_round():
    spend = [{"name": "spend", "kind": "spend"}]
    draft = Editing(parse_problem(example("workwear").to_json() | {"objectives": spend}))
    assert "Choose objectives" in words(view(draft, "items"))
    assert "Lead time (days) From 4 to 30, by bid Lower is better" in words(
        view(draft, "objectives")
    )
    for _ in range(2):
        page = draft.do(do="average", name="Lead time (days)", sense="max")
    assert "wrong way round: it favours the highest “Lead time (days)”" in words(page)
    assert "wrong way" not in words(draft.set("objectives", 1, "sense", "min"))
    assert [(o.kind, o.sense) for o in started(draft).objectives[1:]] == [("average", "min")]


def test_prices_alone_are_negotiated_on_fewer_vendors_and_a_rating():
    draft = Editing(plain_tender(objectives=[{"name": "spend", "kind": "spend"}]))
    assert "Ready" in words(draft.do(do="fewer"))
    page = draft.do(do="rating")
    assert "Give each vendor its “Rating”" in words(page)
    marks = [address for address in Boxes(page).posts if address.endswith("value:Rating")]
    for address, mark in zip(marks, "79", strict=True):
        draft.do(cell=address, text=mark)
    tender = started(draft)
    assert [o.kind for o in tender.objectives] == ["spend", "vendors", "average"]
    assert [vendor.values for vendor in tender.vendors] == [{"Rating": 7}, {"Rating": 9}]


@pytest.mark.parametrize(
    ("sense", "names"),
    [
        (
            "min",
            "Lead time (days)|Defects (PPM)|Risk score|Lieferzeit|Délai|CO2_kg|交货期",
        ),
        ("max", "On-time %|OTIF %|Payment terms (days)|Quality score|ISO 9001|Damage-free|Jakość"),
        (None, "Moisture (%)|Colour|Plated"),
    ],
)
def test_a_measures_name_tells_its_likely_direction(sense, names):
    assert {name: likely_sense(name) for name in names.split("|")} == dict.fromkeys(
        names.split("|"), sense
    )


def test_only_a_tender_begun_in_the_editor_measures_shortfalls_on_the_range():
    Editing()
    assert Draft.objects.get().tables["rows"]["tender"][0]["shortfall"] == "range"
    Draft.objects.all().delete()
    assert started(Editing(example("bakery"))).shortfall == "ratio"


def test_a_draft_of_the_first_release_opens_whole():
    draft = Editing()
    Draft.objects.update(tables=json.loads((CASES / "first-release" / "draft.json").read_text()))
    assert all(view(draft, section).status_code == 200 for section in SECTIONS)
    assert 'value="30" aria-label="At least of rule 1"' in view(draft, "rules").text
    draft.do(do="column", table="bids", name="discount")
    assert started(draft) == read_problem(CASES / "first-release" / "tender.json")


def test_a_large_tender_is_checked_after_a_cell_is_saved_and_only_once(monkeypatch):
    checks = []
    monkeypatch.setattr(editor, "assemble", lambda *a, **k: checks.append(1) or assemble(*a, **k))
    draft = Editing(plain_tender(items=400))
    page = draft.set("items", 399, "demand", "150", "items")
    assert "Checking" in words(page) and not checks
    review = view(draft, "items", re.search(r'data-review-at="([^"]*)"', page.text)[1])
    assert "of “I399” needed" in words(review) and "review=1" not in review.text
    assert all("1 to do" in words(view(draft, section)) for section in SECTIONS)
    assert len(checks) == 1
    assert "I399" in view(draft, "bids", "?q=399").text
    assert len(Boxes(view(draft, "items", "?q=i399")).posts) == 2 + 3


@pytest.mark.parametrize(
    "post",
    [
        {"do": "rule", "name": "other"},
        {"do": "column", "table": "bids", "name": "other"},
        {"do": "choose", "table": "bids"},
        {"do": "merge"},
        {"do": "require", "row": "gone"},
        {"cell": "limits.gone.of", "text": "value"},
    ],
)
def test_a_stale_post_is_refused_and_changes_nothing(post):
    draft = Editing(tender := plain_tender())
    assert draft.do(**post).status_code == 422
    assert draft.tender() == tender
