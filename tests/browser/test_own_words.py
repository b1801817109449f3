"""From vendors' own quotes, untouched, to an agreed award."""

import json

from playwright.sync_api import expect

from tests.browser.accessibility import findings
from tests.browser.people import PHONE
from tests.browser.test_own_tender import agree_in_every_seat, bought
from tests.support import CASES, CATERING, OFFICE_QUOTES

EXPECTED = CASES / "journeys" / "catering" / "expected.json"
SHOWN_PRICES = """() => [...document.querySelectorAll(".like-grid [data-line]")].map((line) =>
  [line.dataset.vendor, line.dataset.item, Number(line.querySelector(".net b").firstChild.data)])"""


def line(page, their_words):
    return page.locator(f'[data-words^="{their_words}"]').first


def test_seven_catering_files_and_a_revised_quote_come_to_an_agreed_award(embedded, person):
    expected = json.loads(EXPECTED.read_text())["unit_prices"]
    host = person("Buyer").register(embedded.url + embedded.first_link())
    host.click("Start the catering example")
    page = host.page
    host.sees("130 bids from 5 vendors for 30 items")
    host.sees("18.84 ÷ 15.72 kg")
    shown = page.evaluate(SHOWN_PRICES)
    assert len(shown) == 130
    assert [(v, i) for v, i, price in shown if abs(price / expected[v][i] - 1) > 0.005] == []
    assert findings(page) == []

    page.locator('[data-do="accept"], .questions [data-do="confirm-matches"]').first.click()
    host.click("Continue to the editor")
    host.sees("Ready.")
    host.click("Start the negotiation")

    host.click("Revise the tender")
    host.click("Add files")
    page.get_by_label("Choose one or more files").set_input_files(
        list((CATERING / "later").iterdir())
    )
    host.sees("Understood: 130 bids from 5 vendors for 30 items")
    expect(line(page, "British minced beef")).to_contain_text("62.14 ÷ 10 kg")
    host.click("Continue to the editor")
    host.sees("See what changes")
    page.set_viewport_size(PHONE["viewport"])
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    host.click("Apply the revision")

    assert bought(agree_in_every_seat(host), "Beef mince") >= 1500


def office(embedded, person, **device):
    host = person("Buyer", **device).register(embedded.url + embedded.first_link())
    host.click("Upload your files")
    host.page.get_by_label("Choose one or more files").set_input_files(OFFICE_QUOTES)
    host.sees("19 bids from 3 vendors for 8 items")
    return host


def test_a_match_is_changed_by_keyboard_before_and_after_the_files_are_gone(embedded, person):
    host = office(embedded, person)
    page, keyboard = host.page, host.page.keyboard
    line(page, "Liquid hand soap").focus()
    keyboard.press("ArrowRight")
    expect(line(page, "HAND SOAP")).to_be_focused()
    keyboard.press("Enter")
    assert findings(page) == []
    host.click("Leave it out", page.get_by_role("dialog"))
    host.sees("18 bids from 3 vendors")

    page.locator('[data-do="accept"], .questions [data-do="confirm-matches"]').first.click()
    host.click("Continue to the editor")
    host.click("Compare like with like")
    line(page, "HAND SOAP").press("Enter")
    keyboard.type("soap")
    keyboard.press("Enter")
    expect(line(page, "HAND SOAP")).to_contain_text("12.96 ÷ 6 litre ÷ 1.2 for tax")
    expect(line(page, "HAND SOAP")).to_be_focused()
    assert findings(page) == []


def test_the_comparison_fits_a_phone(embedded, person):
    page = office(embedded, person, **PHONE).page
    expect(line(page, "HAND SOAP")).to_contain_text("Birchwood Wholesale", use_inner_text=True)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
