import pytest
from playwright.sync_api import expect

from tests.browser.people import PASSWORD, gather


@pytest.mark.parametrize("set_up", ["embedded", "hosted"])
def test_three_people_play_the_papers_steps(request, person, set_up):
    site = request.getfixturevalue(set_up)
    host, *players = gather(site, person)
    cost, quality, reliability = players

    cost.name_level("1,100")
    quality.name_level("1 040")
    quality.sees("Waiting for Reliability")
    reliability.name_level("1200,0")
    for player in players:
        player.sees("nobody is more than 6.6% short", "#award")
        player.vote(accept=False, reason="Too far from my level")

    for player, level in zip(players, ("1050", "1020", "1100"), strict=True):
        player.name_level(level)
    for player in players:
        player.sees("Cost asks for 53.7% of the range (before: asked for 74.8% of the range)")
        player.click("Approve")
    for player in players:
        player.sees("nobody is more than 3.1% short", "#award")
        player.vote(accept=player is not cost)

    quality.sees("Cost did not accept.", "#task")
    expect(cost.level).to_have_value("53.7")
    cost.click("Submit level")
    quality.name_level("1010")
    reliability.name_level("1100", withdraw=True)
    for player in players:
        player.click("Approve")
    for player in players:
        player.vote(accept=True)

    for player in players:
        player.sees("The agreed award")
    cost.unfold("For the record")
    cost.sees("λ = 0.9772", "#award")
    cost.click("The whole step")
    expect(cost.page.locator("tbody tr")).to_contain_text(["Vendor 12,149", "Vendor 23,851"])
    host.sees("Agreed", "#now")
    host.sees("Paperwork", "#tabs")
    expect(host.page.locator("#tabs [aria-current]")).to_have_text("Facilitate")
    assert "via=broker" in (site.worker if set_up == "hosted" else site.web).output()


def test_one_person_holds_every_seat(embedded, person):
    [host] = gather(embedded, person, seats=())
    host.click("Try it alone")
    host.click("Start from a fair share")
    host.page.get_by_role("button", name="Submit levels").dblclick()
    host.sees("Every level is met.")
    host.click("Accept")
    host.sees("Agreed", "#task")
    host.sees("Paperwork", "#tabs")
    expect(host.page.locator("#tabs [aria-current]")).to_have_text("Room")


def test_updates_and_refusals_leave_typing_alone(embedded, person):
    _, cost, quality = gather(embedded, person, seats=("Cost", "Quality"))
    level, comment = cost.level, cost.page.get_by_label("Comment")
    level.fill("120")
    cost.sees("120% of the range is beyond the best reachable")
    level.fill("11oo")
    cost.click("Submit level")
    cost.sees("“11oo” is not a number", "#levels > .problem")
    comment.press_sequentially("I wold like")
    for _ in range(len("ld like")):
        comment.press("ArrowLeft")
    quality.page.get_by_label("Comment").fill("<b>Hello</b>")
    quality.click("Comment")
    cost.sees("<b>Hello</b>")
    cost.page.keyboard.type("u")
    expect(comment).to_have_value("I would like")
    expect(level).to_have_value("11oo")
    expect(quality.page.get_by_label("Comment")).to_have_value("")


def test_a_page_recovers_from_a_lost_connection_and_a_lost_login(embedded, person):
    _, cost = gather(embedded, person, seats=("Cost",))
    cost.level.fill("75")
    embedded.web.stop()
    cost.sees("The connection to Parley is lost", ".toasts")
    embedded.web.start()
    expect(cost.page.locator("#offline")).to_be_hidden()

    cost.context.clear_cookies(name="sessionid")
    cost.click("Submit level")
    with cost.context.expect_page() as opened:
        cost.click("Log in again")
    opened.value.get_by_label("E-mail").fill("Purchasing@example.org")
    opened.value.get_by_label("Password").fill(PASSWORD)
    opened.value.get_by_role("button", name="Log in").click()
    expect(opened.value.locator("main")).to_contain_text("Your turn")
    cost.click("Submit level")
    cost.sees("Sealed: asks for 75% of the range")
    expect(cost.page.locator("#logged-out")).to_be_hidden()


def test_a_page_whose_pushing_script_never_arrived_follows_by_polling(embedded, person):
    host, cost = gather(embedded, person, seats=("Cost",))
    cost.page.route("**/live.js", lambda route: route.abort())
    cost.page.reload()
    host.click("Pause")
    cost.sees("The facilitator has paused")
