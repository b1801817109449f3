from playwright.sync_api import expect

from tests.browser.people import gather


def test_agreement_by_the_suggested_clicks_alone(embedded, person):
    _, *players = gather(embedded, person)
    cost, quality, reliability = players
    for player, start in zip(
        players, ("Equal shares", "Nash bargaining", "Equal shares"), strict=True
    ):
        player.click(start)
        player.click("Submit level")

    cost.sees("You reach 1,029.5 if Quality accepts 965.67.", "#advice")
    cost.click("Suggest these levels")
    for player in players:
        player.sees("Purchasing suggests: Cost reaches 1,029.5 if")
        player.vote(accept=False)
    for player in (quality, reliability):
        player.click("Use my part")
    for player in players:
        player.click("Submit level")
    for player in players:
        player.click("Approve")
    for player in players:
        player.sees("Everyone has reached their level.")
        player.vote(accept=True)
    quality.sees("Agreed", "#task")
    cost.sees("asked 1,029.5", "#award")


def test_deadlock_what_if_why_not_and_the_map(embedded, person):
    [host] = gather(embedded, person, seats=())
    host.click("Try it alone")
    page, levels = host.page, host.page.locator("#levels")
    for name, level in (("Cost", "1150"), ("Quality", "1040"), ("Reliability", "800")):
        levels.get_by_label(f"{name}: aspire or withdraw").select_option("guarantee")
        levels.get_by_label(f"{name} level").fill(level)
    host.click("Submit levels")
    host.sees("In conflict: Cost and Quality.")
    host.click("Use my part")
    host.click("Submit levels")
    host.sees("Everyone has withdrawn")

    host.unfold("Try levels in private")
    for name, level in (("Cost", "1100"), ("Quality", "1040"), ("Reliability", "1200")):
        page.locator("#trial").get_by_label(f"{name}: aspire or withdraw").select_option("aspire")
        page.locator("#trial").get_by_label(f"{name} level").fill(level)
    host.click("Show the award")
    host.sees("6.6% short", "#what-if-answer")

    host.unfold("Why not another vendor?")
    page.get_by_label("Vendor left out").select_option("Vendor 5")
    host.click("See who would lose what")
    host.sees("No award with this vendor keeps the absolute levels.")

    host.unfold("The trade-off map")
    host.sees("An even sample of 80 efficient awards")
    host.click("Reject")
    host.sees("Sealed: rejects")
    host.sees("6.6% short", "#what-if-answer")
    page.locator(".plots svg").first.locator("circle.point").last.click()
    expect(page.locator("#trial").get_by_label("Cost level")).to_have_value("1159.57")
