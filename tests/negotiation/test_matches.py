"""Questions with proposals, and comparing like with like, before and after the files are gone."""

import html
import json
import re

import pytest
from django.urls import reverse

from negotiation.models import Draft, Negotiation
from negotiation.services.tenders import drafts
from solver.files.assembly import assemble
from solver.files.editing import add_objective
from solver.files.tables import Tables
from tests.negotiation.table import Browser, words
from tests.negotiation.test_upload import Page
from tests.support import OFFICE_QUOTES

NEEDS = b"Item,Unit,Quantity\nBaking potatoes,kg,500\nBrown onions,kg,200\nShallots,kg,40\n"
ACME = (
    b"Supplier:,Acme Ltd\n\nCode,Description,Pack,Price\n"
    b"A1,Jacket potatoes,25kg sack,20\nA2,Onions brown,2 x 5kg,7\nA3,Echalion,4kg,10\n"
)
BRIT = (
    b"Supplier:,Brit Ltd\n\nCode,Description,Pack,Price\n"
    b"B1,POTATOES BAKING,10kg,9\nB2,BRWN ONIONS,20kg,12\nB3,SHALLOTS,5kg,15\n"
)
FILES = {"needs.csv": NEEDS, "acme.csv": ACME, "brit.csv": BRIT}


def lines(response):
    """Each quoted line on the page, by the vendor's words."""
    buttons = re.findall(r"<button class=\"quoted[^>]*>", response.text)
    found = [dict(re.findall(r'data-([\w-]+)="([^"]*)"', button)) for button in buttons]
    return {html.unescape(line["words"]): line for line in found}


def doubtful(page):
    return {name for name, line in lines(page.response).items() if line["doubt"]}


def net_prices(draft):
    tender = assemble(Tables.model_validate(Draft.objects.get(pk=draft.pk).tables)).tender
    return {(bid.vendor[:4], bid.item): round(bid.price, 4) for bid in tender.net.bids}


def stored(page):
    page.send(do="accept")
    page.send(then="edit")
    return Draft.objects.latest("changed_at")


def rematch(buyer, draft, their_words, to, **more):
    address = reverse("draft-matches", args=[draft.pk])
    line = lines(buyer.get(address))[their_words]["line"]
    return buyer.post(address, {"do": "match", "line": line, "to": to} | more)


def test_doubtful_matches_show_their_sums_and_hold_the_buyer_up():
    page = Page(FILES)
    assert doubtful(page) >= {"Jacket potatoes", "Echalion"}
    assert "0.800 20.00 ÷ 25 kg" in page.text.replace(" (lowest)", "")
    page.send(then="edit")
    assert not Draft.objects.exists()
    assert "Continue to the editor" in page.send(do="confirm-matches")
    assert not doubtful(page)


def test_a_left_over_line_becomes_a_bid_or_an_item():
    page = Page(FILES)
    echalion = lines(page.response)["Echalion"]
    assert echalion["item"] == ""
    assert "for 4 items" in page.send(do="match", line=echalion["line"], to="+")
    page.send(do="match", line=echalion["line"], to="Shallots")
    assert net_prices(stored(page))["Acme", "Shallots"] == 2.5


def test_a_line_takes_an_item_from_the_one_that_was_confirmed_for_it():
    page = Page(FILES)
    page.send(do="confirm-matches")
    page.send(do="match", line=lines(page.response)["Echalion"]["line"], to="Brown onions")
    assert lines(page.response)["Onions brown"]["item"] == ""


@pytest.mark.parametrize(
    "fields",
    [{"do": "match", "line": "gone", "to": ""}, {"do": "answer", "question": "gone", "value": "1"}],
)
def test_a_decision_about_what_is_not_there_is_refused(fields):
    assert "no longer" in Page(FILES).send(**fields)


def test_matches_are_saved_with_the_reading_and_remembered_for_the_next_tender():
    page = Page(FILES)
    page.send(do="match", line=lines(page.response)["Echalion"]["line"], to="Shallots")
    stored(page)
    reading = json.dumps(json.loads(page.state["reading"])).encode()
    for again in (Page(FILES | {"reading.json": reading}), Page(FILES, page.buyer)):
        assert not doubtful(again)
        assert lines(again.response)["Echalion"]["item"] == "Shallots"
    assert doubtful(Page(FILES))
    other = Page({"needs.csv": NEEDS, "brit.csv": BRIT}, page.buyer)
    assert "acme" not in other.state["reading"].lower()


def test_a_question_is_answered_by_its_proposal_and_can_be_asked_again():
    page = Page(
        {"bids.csv": b"Supplier:,Acme\n\nItem,Quantity,Price\nBolt,9,2\n\n5% off frozen goods\n"}
    )
    question, value = re.search(
        r'class="proposed" data-do="answer" data-question="(\w+)" value="([^"]*)"',
        page.response.text,
    ).groups()
    assert "not one of the answers" in page.send(do="answer", question=question, value="maybe")
    assert "Continue" in page.send(do="answer", question=question, value=value)
    assert "1 answer that you can change" in page.text
    assert "Continue" not in page.send(do="answer", question=question, value="")


def test_a_bid_says_which_file_and_cell_it_came_from():
    tender = assemble(Tables.model_validate(stored(Page(FILES)).tables)).tender
    assert tender.bids[0].source == "acme.csv, cell D4"
    assert [source.name for source in tender.sources] == list(FILES)


def test_a_match_is_changed_later_without_the_files():
    page = Page(FILES)
    draft = stored(page)
    before = net_prices(draft)

    rematch(page.buyer, draft, "Echalion", "Brown onions")
    assert net_prices(draft) == before | {("Acme", "Brown onions"): 2.5}
    response = rematch(page.buyer, draft, "Onions brown", "Brown onions")
    assert net_prices(draft) == before
    assert lines(response)["Echalion"]["item"] == ""

    rematch(page.buyer, draft, "Jacket potatoes", "")
    assert ("Acme", "Baking potatoes") not in net_prices(draft)
    assert Browser("Other").get(reverse("draft-matches", args=[draft.pk])).status_code == 404


def test_a_line_that_is_matched_later_has_its_vendors_tax_and_discount():
    acme = ACME + b"\nPrices include VAT at 25%. 10% discount on all prices.\n"
    page = Page(FILES | {"acme.csv": acme, "brit.csv": BRIT + b"\nPrices exclude VAT.\n"})
    draft = stored(page)
    rematch(page.buyer, draft, "Echalion", "Shallots")
    prices = net_prices(draft)
    assert (prices["Acme", "Baking potatoes"], prices["Acme", "Shallots"]) == (0.576, 1.8)


def test_a_later_match_to_another_unit_asks_what_the_pack_holds():
    page = Page(FILES | {"needs.csv": NEEDS.replace(b"Shallots,kg", b"Shallots,net")})
    page.files["brit.csv"] = BRIT.replace(b"SHALLOTS,5kg", b"SHALLOTS,net")
    draft = stored(page)
    assert "how many" in words(rematch(page.buyer, draft, "Echalion", "Shallots"))
    rematch(page.buyer, draft, "Echalion", "Shallots", units="8,0")
    assert net_prices(draft)["Acme", "Shallots"] == 1.25


def test_a_revised_quote_in_mid_negotiation_asks_only_about_what_is_new():
    page = Page(FILES)
    buyer = page.buyer
    draft = stored(page)
    drafts.change(buyer.account, draft.pk, lambda t: add_objective(t, "vendors", "vendors"))
    drafts.start(buyer.account, draft.pk, "")
    revision = drafts.from_negotiation(buyer.account, Negotiation.objects.get(), revise=True)

    revised = ACME.replace(b"sack,20", b"sack,15") + b"A4,Banana shallots peeled,2kg,9\n"
    page = Page({"acme 2.csv": revised}, buyer, reverse("draft-upload", args=[revision.pk]))
    assert doubtful(page) <= {"Banana shallots peeled"}
    assert "net of tax and discount. Choose a line" in words(page.response)
    prices = net_prices(stored(page))
    assert (prices["Acme", "Baking potatoes"], prices["Brit", "Baking potatoes"]) == (0.6, 0.9)
    assert "Echalion" in lines(buyer.get(reverse("draft-matches", args=[revision.pk])))


def test_a_line_number_that_a_revised_quote_gives_to_another_line_is_not_remembered():
    head = b"Supplier:,Brit Ltd\n\nCode,Description,Pack,Price\n"
    first = head + b"0010,POTATOES BAKING,10kg,9\n0020,BRWN ONIONS,20kg,12\n"
    page = Page(FILES | {"brit.csv": first})
    address = reverse("draft-upload", args=[stored(page).pk])
    revised = head + b"0010,BRWN ONIONS,20kg,10\n0020,POTATOES BAKING,10kg,8\n"
    prices = net_prices(stored(Page({"brit.csv": revised}, page.buyer, address)))
    assert (prices["Brit", "Baking potatoes"], prices["Brit", "Brown onions"]) == (0.8, 0.5)


def test_each_vendor_is_asked_what_its_own_box_holds():
    boxed = {
        "acme.csv": ACME.replace(b"25kg sack", b"box"),
        "brit.csv": BRIT.replace(b"10kg", b"box"),
    }
    page = Page(FILES | boxed)
    questions = re.findall(r'id="figure-(\w+)"', page.response.text)
    assert "is not a number" in page.send(do="answer", question=questions[0], value="lots")
    for question, kilos in zip(questions, ("12,5", "0.125"), strict=True):
        page.send(do="answer", question=question, value=kilos)
    prices = net_prices(stored(page))
    assert (prices["Acme", "Baking potatoes"], prices["Brit", "Baking potatoes"]) == (1.6, 72)


def test_a_vendors_words_stay_text():
    page = Page(FILES | {"acme.csv": ACME.replace(b"Jacket", b"<img src=x>'")})
    assert "<img" not in page.response.text and "&lt;img" in page.response.text


def test_the_office_quotes_come_to_these_prices():
    page = Page({path.name: path.read_bytes() for path in OFFICE_QUOTES})
    prices = net_prices(stored(page))
    assert len(prices) == 19
    paper = [prices[vendor, "Copy paper A4 80 gsm"] for vendor in ("Alde", "Birc", "Ceda")]
    assert paper == [19.75 / 5, 3.7, 4.1]
