import csv
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.people import held_back, uploading
from tests.solver.files.saving import as_xlsx, untidy_rows
from tests.support import CASES

SHEETS = CASES / "sheets"


def aim_for(host, measure, direction):
    host.click(
        f"{direction} is better", host.page.get_by_role("form", name=f"Objective from {measure}")
    )


def agree_alone(host):
    host.sees("Ready.")
    host.click("Start the negotiation")
    return agree_in_every_seat(host)


def agree_in_every_seat(host):
    """Asks for the best in every seat, and gives the agreed orders."""
    host.click("Try it alone")
    host.sees("Your turn: name your levels", "#task")
    for bar in host.page.locator("#levels").get_by_role("slider").all():
        bar.press("End")
    host.click("Submit levels")
    host.vote(accept=True)
    host.sees("Agreed", "#task")
    with host.download("Orders CSV").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_from_a_comparison_sheet_to_an_agreed_award(embedded, person):
    host = uploading(embedded, person, SHEETS / "packaging-comparison.xlsx")
    host.sees("162 bids from 8 vendors for 25 items")
    host.sees("2,004,332.00")
    host.click("Continue to the editor")
    host.click("Choose objectives")
    aim_for(host, "Quality score", "Higher")
    aim_for(host, "Lead time (days)", "Lower")
    award = agree_alone(host)
    assert bought(award, "PK-1001") == 12_000
    assert len({line["Item"] for line in award}) == 24


def test_from_eight_quotes_in_three_currencies_to_an_agreed_award(embedded, person):
    host = uploading(embedded, person, sorted(SHEETS.glob("packaging-quote-*.xlsx")))
    host.page.get_by_label("1 GBP =").fill("1.18")
    host.page.get_by_label("1 PLN =").fill("0.23")
    host.click("Use these rates")
    host.click("Continue to the editor")
    host.click("Choose objectives")
    aim_for(host, "Lead time (days)", "Lower")
    award = agree_alone(host)
    assert bought(award, "PK-1002") == 40_000
    assert len({line["Item"] for line in award}) == 24


def test_from_a_tabulation_of_prices_alone_to_an_agreed_award(embedded, person):
    host = uploading(embedded, person, SHEETS / "tab-two-schedules.xlsx")
    host.sees("All 3 vendors' totals match the sheet")
    host.click("Continue to the editor")
    host.click("Choose objectives")
    host.click("Aim for fewer vendors")
    award = agree_alone(host)
    assert bought(award, "1-004") == 1_840
    assert len({line["Item"] for line in award}) == 11


def bought(award, item):
    return sum(float(line["Quantity"]) for line in award if line["Item"] == item)


def test_from_an_untidy_workbook_to_an_open_negotiation(embedded, person, tmp_path):
    rows = [row[:3] + row[4:] for row in untidy_rows()]
    rows[3][3] = "What they ask"
    scores = [
        ["Audit 2026"],
        ["Criterion", "MLIN ČEMPRES", "Žuti klas", "Südhang Mühle"],
        ["On time", "96%", "81%", "90%"],
    ]
    (path := tmp_path / "Flour 2027.xlsx").write_bytes(as_xlsx(Offers=rows, Audit=scores))
    host = uploading(embedded, person, path)
    page = host.page
    host.sees("no heading says Price")
    page.get_by_label("Read What they ask as").select_option("Unit price")
    host.sees("Understood: 6 bids from 3 vendors for 2 items")
    host.click("Continue to the editor")

    host.sees("How much “Rye flour” do you need?")
    page.get_by_label("Demand of Flour Type 550").fill("6 000")
    page.get_by_label("Demand of Rye flour").fill("1500")
    host.click("Objectives")
    host.click("Higher is better", page.get_by_role("form", name="Objective from Quality"))
    host.click("Add a weighted score of several measures")
    for measure in ("On time", "Lead time (days)"):
        page.get_by_label("Add a criterion to Objective 3").select_option(measure)
        expect(page.get_by_label(f"Weight of {measure}")).to_be_visible()
    page.get_by_label("Better is of Lead time (days)").select_option("Lower")
    page.get_by_label("Weight of On time").fill("3")
    page.keyboard.press("Tab")
    host.sees("75%")
    host.sees("Objective 3: scores for Flour Type 550")

    host.click("Rules")
    page.get_by_label("Most vendors of Flour 2027").fill("1")
    host.click("Start the negotiation")
    host.sees("At most 1 vendor can supply 4,000 of the 6,000 of “Flour Type 550” needed.")
    expect(page.get_by_role("button", name="Invite")).to_have_count(0)
    host.click("Edit the tender")
    host.click("Rules")
    page.get_by_label("Most vendors of Flour 2027").fill("")
    host.click("Apply the revision")
    host.click("Try it alone")
    host.sees("Your turn: name your levels")


def test_a_general_program_is_negotiated_in_the_same_room(embedded, person):
    host = uploading(embedded, person, CASES / "plant.mop")
    for button in (
        "Start the negotiation",
        "Try it alone",
        "Start from a fair share",
        "Submit levels",
    ):
        host.click(button)
    expect(host.page.locator("#award tbody tr")).to_contain_text(["chairs3", "tables2"])


@contextmanager
def before_the_scripts_arrive(page, address):
    with held_back(page, "**/announce*.js"):
        page.goto(address, wait_until="commit")
        yield


def test_nothing_done_on_a_page_that_is_still_loading_is_lost(embedded, person):
    host = person("Buyer").register(embedded.url + embedded.first_link())
    upload = host.page.get_by_role("link", name="Upload your files").get_attribute("href")
    with before_the_scripts_arrive(host.page, embedded.url + upload):
        host.page.get_by_label("Choose one or more files").set_input_files(CASES / "plant.mop")
    host.sees("Start the negotiation")
    with before_the_scripts_arrive(host.page, embedded.url):
        host.click("Start the bakery example")
    host.click("Try it alone")
    host.sees("Start from a fair share", "#task")
    with before_the_scripts_arrive(host.page, host.page.url):
        host.click("Start from a fair share")
        host.page.get_by_role("slider").first.press("End")
        host.click("Submit levels")
    host.sees("Asked for 100% of the range", "#seats")

    host.click("Facilitate")
    host.click("Revise the tender")
    host.page.wait_for_url("**/drafts/**")
    with before_the_scripts_arrive(host.page, host.page.url):
        host.page.get_by_label("What changed").fill("A price")
        host.click("Bids")
    expect(host.page.get_by_label("Price of Vendor 2")).to_be_visible()
    expect(host.page.get_by_label("What changed")).to_have_value("A price")
