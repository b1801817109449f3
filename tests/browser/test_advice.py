from playwright.sync_api import expect

from tests.browser.accessibility import findings
from tests.browser.people import gather


def test_agreement_by_the_suggested_clicks_alone(embedded, person):
    _, *players = gather(embedded, person)
    cost, quality, reliability = players
    for player in (cost, reliability):
        player.click("Start from a fair share")
        player.click("Submit level")
    quality.name_level("70")

    cost.sees("You reach 45% of the range if", "#advice")
    cost.click("Suggest these levels")
    for player in players:
        player.sees("Purchasing suggests: Cost reaches 45% of the range if")
        player.vote(accept=False)
    for player in (quality, reliability):
        player.click("Use my part")
    for player in players:
        player.click("Submit level")
    for player in players:
        player.click("Approve")
    for player in players:
        player.sees("Every level is met.")
        player.vote(accept=True)
    quality.sees("Agreed", "#task")
    cost.sees("Asked for 45% of the range", "#seats")


def test_deadlock_what_if_why_not_and_the_map(embedded, person):
    [host] = gather(embedded, person, seats=())
    host.click("Try it alone")
    page, levels = host.page, host.page.locator("#levels")
    for name, level in (("Cost", "1150"), ("Quality", "1040"), ("Reliability", "800")):
        levels.get_by_label(f"{name}: ask or insist").select_option("guarantee")
        levels.get_by_label(f"{name} level").fill(level)
    host.click("Submit levels")
    host.sees("In conflict: Cost and Quality.")
    host.click("Use my part")
    host.click("Submit levels")
    host.sees("Everyone insisted on a level")

    host.click("Try levels")
    for name, level in (("Cost", "1100"), ("Quality", "1040"), ("Reliability", "1200")):
        page.locator("#trial").get_by_label(f"{name}: ask or insist").select_option("aspire")
        page.locator("#trial").get_by_label(f"{name} level").fill(level)
    host.click("Show the award")
    host.sees("1,027.9 points", "#what-if-answer")

    assert findings(page) == []

    host.click("Behind the figures")
    host.sees("Nash bargaining", "#figures")
    assert findings(page) == []

    host.click("Why not another vendor?")
    page.get_by_label("Vendor left out").select_option("Vendor 5")
    host.click("See who would lose what")
    host.sees("No award with this vendor keeps the absolute levels.")

    host.click("Trade-offs")
    host.sees("An even sample of 80 efficient awards")
    assert findings(page) == []
    page.locator(".plots svg").first.locator("circle.point").last.click()
    expect(page.locator("#trial").get_by_label("Cost level")).to_have_value("100")
    host.sees("1,027.9 points", "#what-if-answer")
