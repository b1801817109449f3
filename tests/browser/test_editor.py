from playwright.sync_api import expect

from solver.problem import Limit
from solver.reading.loading import load_problem
from tests.browser.people import held_back, until
from tests.support import CASES


def editing(site, person):
    host = person("Buyer").register(site.url + site.first_link())
    host.click("Upload your files")
    files = host.page.locator("input[type=file]").last
    files.set_input_files(CASES / "sheets" / "packaging-comparison.xlsx")
    host.click("Continue to the editor")
    host.click("Choose objectives")
    host.sees("Objectives", "nav [aria-current]")
    return host


def proposal(host, measure):
    return host.page.get_by_role("form", name=f"Objective from {measure}")


def tender_of(host):
    return load_problem(host.download("Download as a workbook").read_bytes(), "a.xlsx").problem


def test_a_price_with_three_decimals_is_shown_and_changed_as_it_was_written(embedded, person):
    host = editing(embedded, person)
    host.click("Items")
    baseline = host.page.get_by_label("Baseline of PK-1002")
    expect(baseline).to_have_value("1.478")
    baseline.fill("1.479")
    assert tender_of(host).items[1].baseline == 1.479
    host.page.reload()
    expect(baseline).to_have_value("1.479")


def test_a_buyers_five_rules_are_set_as_sentences(embedded, person):
    host = editing(embedded, person)
    page = host.page
    host.click("Lower is better", proposal(host, "Lead time (days)"))
    host.click("Rules")

    def pick(usual, number):
        """The sheet's minimum order values are the first six rules."""
        host.click(usual)
        rule = page.get_by_role("listitem", name=f"Rule {number}", exact=True)
        expect(rule).to_be_visible()
        return rule

    pick("No vendor gets too much", 7)
    minimum = pick("A vendor's minimum order", 8)
    host.sees("Rule 8: fill in its figure")
    minimum.get_by_label("Vendor").select_option("Fernwrap plc")
    minimum.get_by_label("At least").fill("10 000")

    pick("Few vendors for some items", 9).get_by_label("Items of").select_option("choose items…")
    page.get_by_label("Find in the list").fill("carton")
    host.click("Tick those shown")
    host.click("Done")

    pick("Items stay where they are", 10).get_by_label("Items of").select_option("choose items…")
    page.get_by_role("checkbox", name="Die-cut mailer S").check()
    page.get_by_role("checkbox", name="Edge protector").check()
    host.click("Done")
    pick("No small order lines", 11)
    host.sees("Ready", "#verdict")

    shares = {"of": "quantity", "share": True}
    assert tender_of(host).rules.limits[6:] == [
        Limit(of="value", each=["vendor"], share=True, at_most=0.5),
        Limit(of="value", vendors=["Fernwrap plc"], at_least=10_000, if_used=True),
        Limit(of="vendors", items=[f"PK-100{n}" for n in range(1, 6)], at_most=2),
        Limit(**shares, items=["PK-1006", "PK-1021"], incumbents=True, each=["item"], at_least=1),
        Limit(**shares, each=["vendor", "item"], at_least=0.2, if_used=True),
    ]
    host.click("Start the negotiation")
    expect(page.get_by_role("button", name="Try it alone")).to_be_visible()


def test_nothing_is_lost_while_the_server_is_slow(embedded, person):
    host = editing(embedded, person)
    page, held = host.page, []
    page.route("**/objectives/**", lambda route: held.append(route))

    def answer():
        """Let the oldest request through."""
        until(page, lambda: held)
        held.pop(0).continue_()

    # Each answer redraws the page, and so takes away the buttons of the clicks that still wait.
    host.click("Lower is better", proposal(host, "Lead time (days)"))
    host.click("Higher is better", proposal(host, "Quality score"))
    proposal(host, "OTIF %").get_by_role("button", name="Higher is better").dblclick()
    page.get_by_label("Name of spend").fill("Mon")
    for seat in (2, 3):
        answer()
        host.sees(f"Seat {seat}")
    page.keyboard.type("ey")

    page.get_by_role("button", name="Aim for fewer vendors").hover()
    page.mouse.down()
    answer()
    host.sees("Seat 4")
    page.mouse.up()

    with page.expect_download() as download:
        host.click("Download as a workbook")
        page.unroute("**/objectives/**")  # This lets the rest through.
    tender = load_problem(download.value.path().read_bytes(), "a.xlsx").problem
    assert list(tender.senses.items()) == [
        ("Money", "min"),
        ("Lead time (days)", "min"),
        ("Quality score", "max"),
        ("OTIF %", "max"),
        ("Number of vendors", "min"),
    ]

    # A cell that did not reach the server holds up the start, until it has.
    page.route("**/objectives/**", lambda route: route.abort(), times=1)
    (name := page.get_by_label("Name of Money")).fill("Cost")
    host.click("Start the negotiation")
    expect(name).to_be_focused()
    host.click("Start the negotiation")
    expect(host.seat("Cost")).to_be_visible()


def test_a_redraw_leaves_the_caret_in_a_half_typed_cell_and_enter_saves_it(embedded, person):
    host = editing(embedded, person)
    page, sent = host.page, []
    host.click("Items")
    baseline = page.get_by_label("Baseline of PK-1002")
    rows = page.locator(".cell-grid tbody tr")
    expect(baseline).to_be_visible()
    page.on("request", lambda request: sent.append(request.post_data or ""))

    with held_back(page, "**/items/**"):
        host.click("Delete PK-1001")
        baseline.fill("25")
        page.keyboard.press("ArrowLeft")
    expect(rows.first.get_by_label("Baseline of PK-1002")).to_be_focused()
    page.keyboard.type(".")

    with held_back(page, "**/items/**"):
        page.get_by_role("button", name="Delete PK-1003").evaluate("(button) => button.click()")
    expect(page.get_by_label("Baseline of PK-1003")).to_have_count(0)
    expect(baseline).to_have_value("2.5")
    with page.expect_request(lambda request: "text=2.5" in (request.post_data or "")):
        page.keyboard.press("Enter")
    assert tender_of(host).items[0].baseline == 2.5
    assert sum("text=" in data for data in sent) == 1


def test_an_answer_takes_nobody_out_of_the_box_or_list_that_they_went_on_to(embedded, person):
    host = editing(embedded, person)
    page = host.page
    host.click("Vendors")
    measure, rows = page.get_by_label("New measure"), page.locator(".cell-grid tbody tr")
    expect(rows).to_have_count(8)
    with held_back(page, "**/vendors/**"):
        host.click("Add a vendor")
        measure.press_sequentially("Aud")
    expect(rows).to_have_count(9)
    page.keyboard.type("it")

    with held_back(page, "**/vendors/**"):
        page.keyboard.press("Enter")
        measure.fill("Distance")
    host.sees("Audit", ".cell-grid thead")
    expect(measure).to_have_value("Distance")

    with held_back(page, "**/vendors/**"):
        page.keyboard.press("Enter")
        page.get_by_label("Add a column").click()
    host.sees("Distance", ".cell-grid thead")
    expect(page.locator("select:open")).to_have_attribute("aria-label", "Add a column")
    expect(measure).to_have_value("")


def test_a_vendors_offers_are_set_as_sentences(embedded, person):
    host = editing(embedded, person)
    page = host.page
    host.click("Lower is better", proposal(host, "Lead time (days)"))
    host.click("Offers")
    page.get_by_label("A rebate for winning several items").select_option("Fernwrap plc")
    page.get_by_label("Percent of offer 1").fill("3")
    page.get_by_label("From of offer 1").fill("4")
    page.get_by_label("One price for several items").select_option("Fernwrap plc")
    page.get_by_label("Items of offer 2").select_option("choose items…")
    page.get_by_role("checkbox", name="Die-cut mailer S").check()
    page.get_by_role("checkbox", name="Edge protector").check()
    host.click("Done")
    expect(page.get_by_role("dialog")).to_have_count(0)
    page.get_by_label("Price of offer 2").fill("9000")
    page.keyboard.press("Tab")
    page.get_by_label("A charge that is waived").select_option("Fernwrap plc")
    page.get_by_label("Fixed cost of offer 3").fill("750")
    page.get_by_label("Fixed cost waived from of offer 3").fill("15000")
    page.keyboard.press("Tab")
    host.sees("Ready", "#verdict")
    expect(page.get_by_label("Splitting")).to_have_value("none")
    page.get_by_label("Splitting").select_option("may be split into round quantities")
    host.click("Rules")
    expect(page.get_by_label("Splitting")).to_have_value("tidy")

    tender = tender_of(host)
    [vendor] = [vendor for vendor in tender.vendors if vendor.name == "Fernwrap plc"]
    assert (vendor.rebates[-1].of, vendor.rebates[-1].start, vendor.free_from) == ("items", 4, 15e3)
    assert [(len(package.items), package.price) for package in tender.packages] == [(2, 9000)]
