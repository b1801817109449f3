from playwright.sync_api import expect

from tests.browser.accessibility import findings
from tests.browser.people import gather, held_back, uploading
from tests.support import CASES


def test_agreement_on_a_pinned_counter_proposal(embedded, person):
    host, *players = gather(embedded, person)
    cost, quality, _ = players
    room = host.page.url.removesuffix("panel/")

    host.page.goto(f"{room}compare/")
    host.sees("No one vendor can supply everything.")
    for name in ("Cheapest within the rules", "Fairest to the worst-off"):
        host.page.get_by_label(f"Choose {name}").check()
    assert findings(host.page) == []
    host.click("See the two side by side")
    host.sees("“Vendor 1” came in; “Vendor 5” dropped out.")
    assert findings(host.page) == []
    host.click("Fairest to the worst-off")
    host.click("Put it to the vote")

    quality.vote(accept=False, reason="Too much from the second")
    quality.click("Award")
    quality.page.locator("#bid-grid").get_by_text("Flour Type 550").click()
    quality.click("Give it to them : Vendor 4")
    quality.sees("The rest is solved", "#pins")
    quality.page.get_by_label("Your reason").fill("Their flour bakes best")
    quality.page.get_by_label("Vendor", exact=True).select_option("Vendor 1")
    quality.page.get_by_label("Pin", exact=True).select_option("gets none of")
    quality.click("Pin it")
    quality.sees("None from “Vendor 1”", "#pins")
    quality.sees("The rest is solved", "#pins")
    quality.sees("Vendor 4", "#overview .by-vendor")
    expect(quality.page.locator("#overview .by-vendor")).not_to_contain_text("Vendor 1")

    quality.page.locator("#bid-grid").get_by_text("Flour Type 550").click()
    quality.page.get_by_label("Quantity from Vendor 4").fill("4,500")
    quality.sees("above the 4,000 allowed", "#item")
    expect(quality.page.get_by_role("button", name="Propose it to the team")).to_be_disabled()
    quality.page.get_by_label("Quantity from Vendor 4").fill("4000")
    quality.sees("It keeps every rule.", "#item")
    assert findings(quality.page) == []
    quality.click("Close")
    quality.sees("Keeps every rule", "#overview")
    assert findings(quality.page) == []
    cost.click("Compare")
    cost.sees("Being voted on")
    expect(cost.page.locator("main")).not_to_contain_text("draft")

    quality.click("Propose it to the team")
    cost.sees("Their flour bakes best")
    host.click("Compare")
    host.click("Proposal 1 by Laboratory")
    host.sees("None from “Vendor 1”", "#overview")
    host.click("Put it to the vote")
    host.page.wait_for_url(room)
    for player in players:
        player.page.goto(room)
        player.vote(accept=True)
    cost.sees("Agreed", "#task")
    cost.click("Award")
    cost.sees("Proposal 1 by Laboratory", "#overview")
    cost.sees("4,000", "#bid-grid td.won >> nth=0")


def test_quantities_typed_while_the_server_is_busy_are_saved_before_the_item_opens_again(
    embedded, person
):
    [host] = gather(embedded, person, seats=())
    page = host.page
    host.sees("Fill the seats")
    host.click("Award")
    host.click("Change it")
    host.sees("Pin what you want")
    item = page.locator("#bid-grid").get_by_text("Flour Type 550")
    item.click()
    with held_back(page, "**/change/items/**"):
        page.get_by_label("Quantity from Vendor 3").fill("700")
        page.get_by_label("Quantity from Vendor 4").fill("800")
        host.click("Close")
        item.click()
    expect(page.get_by_role("dialog")).to_be_visible()
    expect(page.get_by_label("Quantity from Vendor 3")).to_have_value("700")
    expect(page.get_by_label("Quantity from Vendor 4")).to_have_value("800")


def test_a_value_that_is_typed_back_outlasts_the_answer_to_the_one_between(embedded, person):
    host = uploading(embedded, person, CASES / "plant.mop")
    page = host.page
    host.click("Start the negotiation")
    host.sees("Fill the seats")
    host.click("Award")
    host.click("Change it")
    chairs = page.get_by_role("textbox", name="chairs")
    before = chairs.input_value()
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)  # No pause in typing is sent.
    with held_back(page, "**/variables/"):
        chairs.fill("7")
        page.keyboard.press("Enter")
        chairs.fill(before)
    expect(chairs).to_have_attribute("value", "7")
    expect(chairs).to_have_value(before)


def test_the_grid_filters_in_place_and_fits_a_phone(embedded, person):
    host = person("Facilitator").register(embedded.url + embedded.first_link())
    host.click("Start the packaging example")
    host.page.wait_for_url("**/panel/")
    host.page.goto(host.page.url.replace("/panel/", "/award/"))
    page, rows = host.page, host.page.locator("#bid-grid tbody tr")
    name = rows.last.locator("button b").inner_text()
    page.get_by_label("Find").fill(name)
    expect(rows).to_have_count(1)
    expect(page.get_by_label("Find")).to_be_focused()
    page.reload()
    host.sees("This item", "#bid-grid tfoot")

    page.set_viewport_size({"width": 360, "height": 700})
    for tab in ("Award", "Compare"):
        host.click(tab)
        page.wait_for_url(f"**/{tab.lower()}/")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert findings(page) == []
