"""axe-core finds nothing on any page. The room's other phases are in test_own_units.py."""

import re
from urllib.parse import urlsplit

from django.urls import get_resolver, resolve

from negotiation.pages.editor import SECTIONS
from tests.browser.accessibility import findings
from tests.browser.people import gather
from tests.support import CASES

NOT_PAGES = re.compile(r"live|export|workbook|model|news|admin|sign-on|health")
"""Routes that only feed a page, or answer with a file; and Django's own administration."""


class Tour:
    def __init__(self, site):
        self.site, self.found, self.seen = site, [], set()

    def check(self, person):
        """With every fold open, in the light and in the dark."""
        page = person.page
        page.wait_for_load_state()
        page.evaluate("document.querySelectorAll('main details').forEach((d) => d.open = true)")
        self.found += findings(page)
        page.emulate_media(color_scheme="dark")
        self.found += findings(page, only="color-contrast")
        page.emulate_media(color_scheme="light")
        self.seen.add(resolve(urlsplit(page.url).path).url_name)

    def visit(self, person, *paths):
        for path in paths:
            person.page.goto(self.site.url + path)
            self.check(person)

    def visit_the_rest(self, person, **arguments):
        """Whatever else answers with a whole page, so that a new page cannot be forgotten."""
        routes = get_resolver().reverse_dict
        for name in sorted(name for name in routes if isinstance(name, str)):
            pattern, wanted = routes[name][0][0]
            if name in self.seen or NOT_PAGES.search(name) or set(wanted) - set(arguments):
                continue
            path = "/" + pattern % arguments
            reply = person.context.request.get(self.site.url + path, max_redirects=0)
            if reply.ok and reply.text().lstrip().startswith("<!doctype"):
                self.visit(person, path)


def number_in(address, after):
    return int(re.search(rf"/{after}/(\d+)/", address)[1])


def test_no_page_has_a_finding(embedded, person):
    tour = Tour(embedded)
    host, player = gather(embedded, person, seats=("Cost",))
    stranger = person("Stranger")
    stranger.page.goto(host.invite("Quality"))
    tour.check(stranger)
    tour.check(host)
    tour.visit(stranger, "/login/", "/password/forgotten/")
    tour.visit(player, "/", "/negotiations/0/")

    host.page.goto(embedded.url + "/new/upload/")
    tour.check(host)
    sheet = CASES / "sheets" / "packaging-comparison.xlsx"
    host.page.get_by_label("Choose one or more files").set_input_files(sheet)
    host.sees("Continue to the editor")
    tour.check(host)
    host.click("Continue to the editor")
    host.page.wait_for_url("**/drafts/**")
    draft = number_in(host.page.url, "drafts")
    tour.visit(host, *(f"/drafts/{draft}/{section}/" for section in SECTIONS))

    host.page.goto(embedded.url)
    host.click("Open the finished example")
    host.page.wait_for_url("**/negotiations/**")
    host.sees("Agreed")
    example = number_in(host.page.url, "negotiations")
    tour.seen -= {"panel", "home"}
    tour.visit(host, f"/negotiations/{example}/compare/two/?award=step-1-1&award=step-2-1")
    tour.visit_the_rest(host, pk=example, number=1, key="step-1-1", draft_id=draft)
    assert {"room", "screen", "panel", "compare", "step", "log", "password"} <= tour.seen
    assert tour.found == []


def test_the_check_finds_a_fault(person):
    page = person("Visitor").page
    page.set_content('<main><input><p style="color: #ccc">Faint</p></main>')
    found = " ".join(findings(page))
    assert ("label" in found, "color-contrast" in found) == (True, True)
