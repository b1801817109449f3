"""Three people who have never heard of λ buy packaging, each in their own unit."""

import re

from playwright.sync_api import expect

from tests.browser.accessibility import findings
from tests.browser.people import PHONE, gather
from tests.support import CASES

JARGON = re.compile(r"λ|nash|kalai|payoff|efficient|aspir|withdr", re.IGNORECASE)


def start_from_the_comparison(site, host):
    host.register(site.url + site.first_link())
    host.click("Upload your files")
    sheet = CASES / "sheets" / "packaging-comparison.xlsx"
    host.page.get_by_label("Choose one or more files").set_input_files(sheet)
    host.click("Continue to the editor")
    host.click("Choose objectives")
    for measure, better in (("Quality score", "Higher"), ("Lead time", "Lower")):
        form = host.page.get_by_role("form", name=f"Objective from {measure}")
        host.click(f"{better} is better", form)
        expect(form.get_by_role("button", name=f"{better} is better")).to_have_count(0)
    host.click("Start the negotiation")


def number_in(text):
    return float(re.search(r"\d[\d,.]*", text)[0].replace(",", ""))


def is_in_view(person, selector):
    return person.page.locator(selector).evaluate(
        "(part) => part.getBoundingClientRect().bottom + scrollY <= innerHeight"
    )


def test_from_the_comparison_sheet_to_agreement(embedded, person):
    host = person("Buyer")
    start_from_the_comparison(embedded, host)
    money = person("Finance").register(host.invite("Spend"))
    quality = person("Laboratory").register(host.invite("Quality"))
    days = person("Warehouse", **PHONE).register(host.invite("Lead time"))
    players, screen = (money, quality, days), host.context.new_page()
    screen.goto(money.page.url + "screen/")

    days.sees("Buying 24 items")
    days.sees("best 8.1 days", "#levels")
    money.name_level("14")
    money.sees("14 EUR is far outside the range", "#levels > .problem")
    money.level.fill("€1.870.000")
    money.sees("1,870,000 EUR leaves", "#levels .hint")
    assert findings(money.page) == []
    money.click("Submit level")
    quality.name_level("90")
    expect(screen.locator("h2")).to_have_text(re.compile("Waiting for Lead time.* to name a level"))
    assert not re.search(r"1,870,000|90 out of", screen.content())

    bar = days.page.get_by_role("slider")
    bar.tap(position={"x": bar.bounding_box()["width"] * 0.75, "y": 20})
    expect(days.level).to_have_value(re.compile(r"^1[12](\.\d)?$"))
    days.level.fill("10")
    days.sees("10 days adds at least", "#levels .hint")
    days.click("Submit level")

    for player in players:
        player.sees("Asked for 10 days, 89% of the range", "#seats")
        player.sees("Saves", "#award")
        assert not JARGON.search(player.page.locator(".table-top").inner_text())
    expect(days.page.locator("#announcer")).to_contain_text("days over")
    expect(days.page.locator("#announcer")).to_contain_text("Your turn: do you accept")
    expect(days.page.locator("#task h2")).to_be_focused()
    assert all(is_in_view(money, part) for part in ("#task", "#seats", "#award .sums"))
    assert days.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert findings(days.page) + findings(screen) == []
    for player in players:
        player.vote(accept=player is not days, reason="Too slow" * (player is days))

    money.name_level("2 000 000")
    quality.sees("Your turn: name your level")
    quality.click("Submit level")
    days.name_level("12", withdraw=True)
    for player in (money, quality):
        player.sees("insists on 12 days", "#task")
        assert findings(player.page) == []
        player.click("Approve")
    for player in players:
        player.vote(accept=True)

    days.sees("The agreed award")
    reached = days.page.locator("#seats li", has_text="Lead time").locator(".figure").inner_text()
    assert reached.endswith(" days") and number_in(reached) <= 12
    course = days.page.get_by_role("img", name="Step 1: asked for 10 days")
    expect(course).to_have_accessible_name(re.compile("Step 2: insisted on 12 days, got"))
    expect(screen.locator("h2")).to_have_text("Agreed")
    expect(screen.locator(":is(a, button, input, summary):visible")).to_have_count(0)
    assert screen.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_the_bar_follows_the_mouse_and_the_keys_and_prices_as_it_goes(embedded, person):
    _, quality = gather(embedded, person, seats=("Quality",))
    page, bar = quality.page, quality.page.get_by_role("slider")
    # Prices that arrive after the typing would ask for the hint once more.
    expect(page.locator("[data-prices*='340,000']")).to_be_attached()
    quality.level.fill("100")
    quality.sees("100% of the range adds at least 340,000 EUR", "#levels .hint")

    asked = []
    page.on("request", lambda request: "hint" in request.url and asked.append(request))
    box = bar.bounding_box()
    page.mouse.move(box["x"] + box["width"] - 12, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=5)
    quality.sees("50% of the range adds at least 81,400 EUR", "#levels .hint")
    page.mouse.up()
    for key, level in (("ArrowRight", "51"), ("Home", "0"), ("ArrowLeft", "0"), ("End", "100")):
        bar.press(key)
        expect(quality.level).to_have_value(level)
    expect(bar).to_have_attribute("aria-valuetext", re.compile("100% of the range adds at least"))
    assert asked == []

    quality.level.fill("-500")
    page.get_by_label("No, I mean -500% of the range").check()
    quality.click("Submit level")
    quality.sees("Sealed: asks for -500% of the range")
