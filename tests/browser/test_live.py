"""Open pages follow along with many tabs, after sleep, and where no socket gets through."""

from playwright.sync_api import expect

from tests.browser.people import until


def polls_of(page):
    polls = []
    page.on("request", lambda request: "/live/?" in request.url and polls.append(request.url))
    return polls


def heard_by(page):
    """What the server says over the page's sockets."""
    words = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda word: words.append(word)))
    return words


def test_more_tabs_than_connections_are_all_pushed_to(meeting):
    player, room, comment = meeting
    tabs = [player.page, *(player.context.new_page() for _ in range(7))]
    heard = [heard_by(tab) for tab in tabs]
    for tab in tabs:
        tab.goto(room)
    comment("First")
    for tab in tabs:
        expect(tab.locator("#comments")).to_contain_text("First")
    until(player.page, lambda: all(heard))
    polls = [polls_of(tab) for tab in tabs]
    comment("Second")
    for tab in tabs:
        expect(tab.locator("#comments")).to_contain_text("Second")
    tabs[-1].wait_for_timeout(2000)  # Longer than a page's pace, had it been polling.
    for asked, words in zip(polls, heard, strict=True):
        assert {("now=1" in url, "pushed=1" in url) for url in asked} == {(True, True)}
        assert len(asked) <= words.count("news")


def test_a_proxy_that_holds_the_socket_back_leaves_the_page_polling(meeting):
    player, room, comment = meeting
    player.page.route_web_socket("**/live/", lambda held: None)
    polls = polls_of(player.page)
    player.page.goto(room)
    comment("Through the proxy")
    player.sees("Through the proxy", "#comments")
    assert polls and not any("pushed" in url for url in polls)


def test_a_laptop_that_slept_catches_up_and_is_pushed_to_again(meeting):
    player, room, comment = meeting
    sockets, stamps, heard, page = [], [], [], player.page

    def say_quiet(socket, stamp):
        stamps.append(stamp)
        socket.send("quiet")

    def pass_on(word, socket):
        heard.append(word)
        socket.send(word)

    def first_one_goes_dead(socket):
        sockets.append(socket)
        if len(sockets) == 1:
            socket.on_message(lambda stamp: say_quiet(socket, stamp))
        else:
            socket.connect_to_server().on_message(lambda word: pass_on(word, socket))

    page.route_web_socket("**/live/", first_one_goes_dead)
    page.clock.install()
    page.goto(room)
    page.locator("#comment").fill("Half a thought")
    until(page, lambda: stamps)
    comment("While you were away")
    page.clock.fast_forward("30:00")
    player.sees("While you were away", "#comments")
    until(page, lambda: heard)
    with page.expect_request(lambda request: "pushed=1" in request.url):
        comment("Awake")
    expect(page.locator("#comment")).to_have_value("Half a thought")
    assert len(sockets) == 2
