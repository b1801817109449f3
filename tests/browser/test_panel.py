import io
import json
import zipfile

import pypdf
from playwright.sync_api import expect

from tests.browser.accessibility import findings
from tests.browser.people import PHONE, held_back, uploading
from tests.negotiation.panel import MARKS, TITLES, unmarked


def mark_everything(evaluator, number):
    evaluator.click("Mark the bids")
    for vendor, criteria in MARKS.items():
        card = evaluator.page.get_by_role("region", name=vendor)
        for criterion, marks in criteria.items():
            box = card.get_by_role("group", name=criterion)
            box.get_by_role("radio", name=str(marks[number])).check()
            box.get_by_label("Reason").fill(f"{criterion} as {evaluator.name} saw it")


def forming_a_panel(site, person, folder):
    (folder / "cleaning.json").write_text(json.dumps(unmarked()))
    host = uploading(site, person, folder / "cleaning.json")
    host.click("Continue to the editor")
    host.click("Start the negotiation")
    host.click("Go to the panel and its points")
    return host


def test_no_tick_or_mark_is_lost_to_a_slow_or_failed_answer(embedded, person, tmp_path):
    host = forming_a_panel(embedded, person, tmp_path)
    page = host.page
    page.get_by_label("Name or role").fill("Safety")
    host.click("Add an evaluator")
    host.sees("Not invited yet")
    host.unfold("The criteria that they mark")
    page.get_by_role("checkbox", name="Staff").uncheck()
    host.click("Take it myself")
    host.sees("Safety Buyer", ".places")
    expect(page.get_by_role("checkbox", name="Staff")).not_to_be_checked()

    host.click("Begin the marking")
    host.sees("Your turn: mark the bids")
    with held_back(page, "**/marks/save/"):
        mark_everything(host, 0)
        host.click("Points")
    host.sees("8 of 8 marked")

    host.click("Mark the bids")
    first = page.get_by_label("Reason").first
    page.route("**/marks/save/", lambda route: route.abort())
    first.fill("On second thoughts")
    host.click("Hand in my marks")
    expect(first).to_be_focused()
    host.sees("Parley did not answer")
    page.unroute("**/marks/save/")
    page.keyboard.press("Control+End")
    with held_back(page, "**/marks/save/"):
        page.keyboard.type(", no")
        host.click("Hand in my marks")
    host.sees("Moderate the marks")
    expect(page.locator(".mark-sets")).to_contain_text("On second thoughts, no")


def test_three_evaluators_mark_moderate_and_sign_off(embedded, person, tmp_path):
    host = forming_a_panel(embedded, person, tmp_path)
    page, panel = host.page, []
    for title, name, device in zip(TITLES, ("Ann", "Bo", "Cy"), (PHONE, {}, {}), strict=True):
        page.get_by_label("Name or role").fill(title)
        host.click("Add an evaluator")
        place = page.get_by_role("listitem", name=f"Evaluator {title}")
        host.click("Invite", place)
        panel.append(person(name, **device).register(place.get_by_label("Link").input_value()))
    assert findings(page) == []
    host.click("Begin the marking")

    for number, evaluator in enumerate(panel):
        mark_everything(evaluator, number)
        if number == 0:
            assert findings(evaluator.page) == []
        evaluator.click("Hand in my marks")
        evaluator.sees("Waiting for the marks of" if number < 2 else "Moderate the marks")

    widest = page.locator(".mark-sets details").first
    widest.locator("summary").click()
    host.sees("Facilities, 1: Service as Ann saw it", ".mark-sets")
    widest.get_by_label("Agreed mark").fill("2")
    widest.get_by_label("The panel’s reason").fill("There is no plan for cover at weekends")
    host.click("Record", widest)
    panel[0].sees("Agreed", ".mark-sets")
    assert findings(page) == []
    host.click("Finish the moderation")
    panel[0].sees("Your turn: sign off")
    assert findings(panel[0].page) == []
    for evaluator in panel:
        evaluator.sees("1,303,372.40 GBP")
        evaluator.click("Sign off")

    host.click("Letters and orders for the vendors")
    for label in ("Name", "Address", "Contact", "Reference", "Contract period", "Delivery terms"):
        page.get_by_label(label, exact=True).fill(f"Our {label.lower()}")
    page.get_by_label("Tax basis").select_option("excluded")
    page.get_by_label("Quantities").select_option("firm")
    page.get_by_label("Kind of letters").select_option("public")
    page.get_by_label("Last day of the standstill").fill("2027-03-09")
    host.click("Save the details")
    host.click("Add the address and read the letter")
    for vendor in MARKS:
        host.sees(vendor, ".correspondence h2")
        page.get_by_label("Address", exact=True).fill(f"1 {vendor} Road")
        host.click("Save and finish" if vendor == "Dunmore" else "Save, next vendor")
    host.sees("Ready to send")
    files = zipfile.ZipFile(host.download("Download all letters and orders"))
    letters = [
        " ".join(
            " ".join(
                p.extract_text() for p in pypdf.PdfReader(io.BytesIO(files.read(name))).pages
            ).split()
        )
        for name in sorted(files.namelist())
        if name.endswith("letter.pdf")
    ]
    assert len(letters) == 4
    for vendor, text in zip(MARKS, letters, strict=True):
        assert f"1 {vendor} Road" in text and "9 March 2027" in text and "Your marks" in text
    assert "You scored highest on Lot 2" in letters[1]
    assert "no plan for cover" in letters[2] and "4 of 4" in letters[2]
