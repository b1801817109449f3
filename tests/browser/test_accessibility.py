"""axe-core finds nothing on any page, and none is wider than a phone.

The room's other phases are in test_own_units.py, and the panel's pages in test_panel.py.
"""

import re
from urllib.parse import urlsplit

from django.template.loader import render_to_string
from django.urls import get_resolver, resolve

from negotiation.pages.editor import SECTIONS
from tests.browser.accessibility import findings
from tests.browser.people import LAPTOP, PHONE, gather
from tests.support import CASES

HTML = {"Content-Type": "text/html; charset=utf-8"}
NOT_PAGES = re.compile(r"live|export|workbook|model|news|admin|sign-on|health")
"""Routes that only feed a page, or answer with a file; and Django's own administration."""


class Tour:
    def __init__(self, site):
        self.site, self.found, self.seen = site, [], set()

    def check(self, person):
        """With every fold open, in the light and in the dark, and then at a phone's width."""
        page = person.page
        page.wait_for_load_state()
        page.evaluate("document.querySelectorAll('main details').forEach((d) => d.open = true)")
        self.found += findings(page)
        page.emulate_media(color_scheme="dark")
        self.found += findings(page, only="color-contrast")
        page.emulate_media(color_scheme="light")
        page.set_viewport_size(PHONE["viewport"])
        if not page.evaluate("document.documentElement.scrollWidth <= innerWidth"):
            self.found.append(f"{page.url}: wider than a phone")
        page.set_viewport_size(LAPTOP["viewport"])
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


def test_no_page_for_a_rare_moment_has_a_finding(embedded, person):
    """These take a fault, a lock-out or a race to reach, so they are rendered here."""
    context = {"message": "Why.", "address": "/", "negotiation": {"pk": 1, "name": "Flour"}}
    accounts = (f"accounts/{name}" for name in ("leaving", "locked", "not_signed_on"))
    page, found = person("Visitor").page, []
    for name in ("500", "refused", "awards/none", *accounts):
        html = render_to_string(f"{name}.html", context)
        address = f"{embedded.url}/{name}/"
        page.route(address, lambda route, _, html=html: route.fulfill(body=html, headers=HTML))
        page.route("**/news/*", lambda route: route.fulfill(status=204))
        page.goto(address)
        found += findings(page)
    assert found == []


def test_the_check_finds_a_fault(person):
    page = person("Visitor").page
    page.set_content('<main><input><p style="color: #ccc">Faint</p></main>')
    found = " ".join(findings(page))
    assert ("label" in found, "color-contrast" in found) == (True, True)
