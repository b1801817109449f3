"""News that arrives at the worst moment: under a finger, or before the answer to a form."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.people import held_back, until, uploading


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


@pytest.mark.parametrize(("rest", "done", "rate"), [("3", "Tab", "0.23"), ("", "Enter", "0.2")])
def test_an_answer_that_arrives_while_a_rate_is_typed_does_not_send_half_of_it(
    embedded, person, tmp_path, rest, done, rate
):
    (path := tmp_path / "bids.csv").write_text(
        "Vendor,Item,Demand,Price,Currency\nA,Bolt,10,5,EUR\nB,Bolt,10,6,GBP\nC,Bolt,10,9,PLN",
    )
    host = uploading(embedded, person, path)
    page, sent = host.page, []
    page.on("request", lambda request: request.method == "POST" and sent.append(request))
    page.get_by_label("1 GBP =").fill("1,18")
    sent.clear()
    with held_back(page, "**/new/upload/"):
        page.get_by_label("1 PLN =").press_sequentially("0.2")
    expect(page.locator(".waits")).to_have_count(0)
    assert len(sent) == 1

    page.keyboard.type(rest)
    page.keyboard.press(done)
    host.sees("Continue to the editor")
    expect(page.get_by_label("1 GBP =")).to_have_value("1.18")
    expect(page.get_by_label("1 PLN =")).to_have_value(rate)
    assert len(sent) == 2


def test_news_that_a_poll_brought_under_a_finger_shows_though_the_socket_is_back(meeting):
    player, room, comment = meeting
    page, sockets = player.page, []
    page.route_web_socket("**/live/", lambda socket: sockets.append(socket))
    page.goto(room)
    until(page, lambda: sockets)
    page.evaluate(
        """document.addEventListener("changed", () => (window.isTold = true));
           document.addEventListener("htmx:beforeOnLoad", () => {
             if (!window.isLifted) document.body.dispatchEvent(new Event("pointerdown"));
           }, true)"""
    )
    with news_arriving(page, "From the chair"):
        comment("From the chair")
    until(page, lambda: sockets[-1].send("news") or page.evaluate("window.isTold"))
    page.evaluate("window.isLifted = true; document.body.dispatchEvent(new Event('pointerup'))")
    # The socket goes on being heard, since a page whose socket falls silent would poll anyway.
    shown = page.locator("#comments", has_text="From the chair")
    until(page, lambda: sockets[-1].send("quiet") or shown.count())
