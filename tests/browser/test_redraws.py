"""News that arrives at the worst moment: under a finger, or before the answer to a form."""

from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.people import held_back


@contextmanager
def news_arriving(page, words):
    """Ends when the page has received the news, whether it shows them or not."""
    page.evaluate(
        """(words) => { window.arrived = new Promise((resolve) =>
             document.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
               if (detail.xhr.responseText.includes(words)) resolve();
             })) }""",
        words,
    )
    yield
    page.evaluate("window.arrived")


def test_news_costs_no_click_and_no_answer(meeting):
    player, room, comment = meeting
    page, box = player.page, player.page.get_by_label("Comment")
    page.clock.install()
    page.goto(room)

    box.fill("Pressed slowly")
    page.get_by_role("button", name="Comment").hover()
    # However slow the machine, the press lasts no time by the page's clock.
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.mouse.down()
    with news_arriving(page, "From the chair"):
        comment("From the chair")
    page.mouse.up()
    page.clock.resume()
    expect(page.locator("#comments .words")).to_contain_text(["From the chair", "Pressed slowly"])

    box.fill("Answered slowly")
    with held_back(page, "**/comment/"):
        player.click("Comment")
        with news_arriving(page, "One more thing"):
            comment("One more thing")
    player.sees("Answered slowly", "#comments")
    expect(box).to_have_value("")


def test_an_action_that_is_never_answered_says_so(meeting):
    player, room, _ = meeting
    page = player.page
    page.goto(room)
    page.route("**/comment/", lambda route: None)
    page.evaluate(
        """document.addEventListener("htmx:configRequest", ({ detail }) => {
             if (detail.verb === "post") detail.timeout /= 100;
           })"""
    )
    page.get_by_label("Comment").fill("Anybody there?")
    player.click("Comment")
    player.sees("Parley did not answer", "#comments")
    expect(page.get_by_label("Comment")).to_have_value("Anybody there?")
