import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.bots import seat_tables
from tests.browser.people import PATIENCE, Person
from tests.browser.shared_site import SharedSite
from tests.support import missing

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="package")
def shared_site(tmp_path_factory, on_sqlite):
    with on_sqlite.migrate(SharedSite(tmp_path_factory.mktemp("site"))) as site:
        site.open()
        yield site


@pytest.fixture
def embedded(shared_site):
    """An installation with no account yet. Its ids do not start at 1."""
    shared_site.reset()
    yield shared_site
    print(shared_site.web.output()[-6000:])


# Not for the session: Django refuses queries in a thread where Playwright's event loop runs.
@pytest.fixture(scope="package")
def chromium():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("PARLEY_TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )
    if not path:
        missing("Chromium")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield browser
        browser.close()


@pytest.fixture
def person(chromium, request):
    """Makes people, each with a browser of their own. No script error or CSP breach may occur."""
    people = []

    def make(name, **device):
        people.append(Person(chromium, name, **device))
        return people[-1]

    yield make
    for each in people:
        if folder := os.environ.get("PARLEY_TEST_SCREENSHOTS"):
            each.page.screenshot(
                path=Path(folder, f"{request.node.name}-{each.name}.png"), full_page=True
            )
        each.context.close()
    assert [error for each in people for error in each.errors] == []


@pytest.fixture
def meeting(embedded, person):
    """A player's browser, the room's address, and a way to make news in it."""
    [table] = seat_tables(embedded)
    player = person("Purchasing")
    cookie = {"name": "sessionid", "value": table.players[0].session, "url": embedded.url}
    player.context.add_cookies([cookie])

    def comment(text):
        assert table.host.send("comment/", {"text": text}).status == 204

    return player, embedded.url + table.host.room, comment
