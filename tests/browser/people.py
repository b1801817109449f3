from contextlib import contextmanager

from playwright.sync_api import expect

from benchmarks.processes import eventually

PASSWORD = "flour and water"
PATIENCE = 90_000
"""Milliseconds. Only a failing test waits so long, or one on a very crowded machine."""
LAPTOP = {"viewport": {"width": 1280, "height": 720}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


class Person:
    def __init__(self, browser, name, **device):
        self.name, self.errors = name, []
        self.context = browser.new_context(**device or LAPTOP)
        self.context.set_default_timeout(PATIENCE)
        self.page = page = self.context.new_page()
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on(
            "console",
            lambda line: "Content Security" in line.text and self.errors.append(line.text),
        )

    def click(self, name, within=None):
        scope = within or self.page
        button = scope.get_by_role("button", name=name, exact=True)
        button.or_(scope.get_by_role("link", name=name, exact=True)).first.click()

    def unfold(self, summary, within=None):
        (within or self.page).locator("summary", has_text=summary).first.click()

    def sees(self, text, where="main"):
        expect(self.page.locator(where)).to_contain_text(text, use_inner_text=True)

    def register(self, link):
        self.page.goto(link)
        self.page.get_by_label("Your name").fill(self.name)
        self.page.get_by_label("E-mail").fill(f"{self.name.lower()}@example.org")
        self.page.get_by_label("Password").fill(PASSWORD)
        self.page.get_by_role("button", name="Create account").click()
        self.sees(self.name, ".menu")
        return self

    def seat(self, objective):
        return self.page.get_by_role("listitem", name=f"Seat {objective}")

    def invite(self, objective):
        self.click("Invite", self.seat(objective))
        return self.seat(objective).get_by_label("Link").input_value()

    @property
    def level(self):
        return self.page.locator("#levels").get_by_role("textbox")

    def name_level(self, text, withdraw=False):
        self.sees("Your turn: name your level", "#task")
        self.page.locator("#levels select").select_option("guarantee" if withdraw else "aspire")
        self.level.fill(text)
        self.click("Submit level")

    def vote(self, accept, reason=""):
        self.sees("Your turn: do you accept", "#task")
        self.page.get_by_label("Reason").fill(reason)
        self.click("Accept" if accept else "Reject")

    def download(self, name):
        with self.page.expect_download() as started:
            self.click(name)
        return started.value.path()


def until(page, check):
    """Waits for what a handler notes. Playwright runs handlers only while it is being called."""
    return eventually(lambda: page.wait_for_timeout(20) or check(), PATIENCE / 1000)


@contextmanager
def held_back(page, address):
    """The next request for this address reaches the server only when the block has ended."""
    held = []
    page.route(address, lambda route: route.fallback() if held else held.append(route))
    yield
    until(page, lambda: held)
    held[0].continue_()


def uploading(site, person, files):
    host = person("Buyer").register(site.url + site.first_link())
    host.click("Upload your files")
    host.page.get_by_label("Choose one or more files").set_input_files(files)
    return host


def gather(site, person, seats=("Cost", "Quality", "Reliability")):
    """A facilitator starts the bakery example, and a player joins for each of these seats."""
    host = person("Facilitator").register(site.url + site.first_link())
    host.click("Start the bakery example")
    names = {"Cost": "Purchasing", "Quality": "Laboratory", "Reliability": "Finance"}
    return host, *(person(names[seat]).register(host.invite(seat)) for seat in seats)
