"""Correcting how sheets are read, by pointing at them."""

import json

from playwright.sync_api import expect

from tests.browser.accessibility import findings
from tests.browser.people import held_back, uploading
from tests.solver.files.saving import as_xlsx


def returned_form(folder, vendor, bolt, nut):
    rows = [
        ["Kind regards", vendor],
        [],
        ["Item", "Quantity", "Price", "Second round"],
        ["Bolt", 100, 99, bolt],
        ["Sample box", 1, 5, 5],
        ["Nut", 50, 98, nut],
        ["Old stock", 7, 1, 1],
    ]
    (path := folder / f"return {bolt}.xlsx").write_bytes(as_xlsx(rows))
    return path


def cell(page, text):
    return page.locator("#cells tr:not(.choosers)").get_by_role("cell", name=text, exact=True).last


def test_a_misread_form_is_mended_by_pointing(embedded, person, tmp_path):
    host = person("Buyer").register(embedded.url + embedded.first_link())
    page = host.page
    host.click("Upload your files")
    forms = [returned_form(tmp_path, "Acme", 10, 2), returned_form(tmp_path, "Brit", 11, 3)]
    page.get_by_label("Choose one or more files").set_input_files(forms)

    cell(page, "Acme").click()
    host.click("This cell names the vendor of the whole table")
    page.get_by_label("Read Second round as").select_option("Unit price")
    totals = page.get_by_role("region", name="Vendors").locator("tbody tr")
    expect(totals).to_contain_text(["Acme4 of 41,112.00", "Brit4 of 41,262.00"])

    cell(page, "Item").drag_to(cell(page, "2"))
    host.click("Read A3:D6 as the table")
    expect(page.get_by_label("Cells", exact=True)).to_have_value("A3:D6")
    page.locator("#cells").focus()
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Enter")
    host.click("Leave out row 5")
    expect(totals.last).to_contain_text("Acme2 of 41,100.00")
    host.click("Undo")
    expect(totals.last).to_contain_text("Acme3 of 41,105.00")

    assert findings(page) == []

    saved = json.loads(host.download("Save this reading").read_text())
    assert [table["vendor_cell"] for table in saved["tables"]] == [[0, 1], [0, 1]]
    host.click("Continue to the editor")
    host.sees("Choose objectives")

    page.goto(f"{embedded.url}/new/upload/")
    page.get_by_label("Choose one or more files").set_input_files(
        returned_form(tmp_path, "Cole", 12, 4)
    )
    host.sees("Read with your corrections")
    page.get_by_label("Add files").set_input_files(returned_form(tmp_path, "Dane", 13, 4))
    expect(totals).to_contain_text(["Cole4 of 41,412.00", "Dane4 of 41,512.00"])
    host.click("Remove return 12.xlsx")
    host.sees("4 bids from 1 vendor")


def test_corrections_made_while_the_server_is_busy_all_arrive(embedded, person, tmp_path):
    (path := tmp_path / "bids.csv").write_text(
        "Vendor,Item,Demand,Price,Offer 2,Grade\nA,Bolt,10,5,4,1\nB,Bolt,10,6,3,2"
    )
    host = uploading(embedded, person, path)
    page = host.page
    host.sees("2 bids from 2 vendors")

    with held_back(page, "**/new/upload/"):
        page.get_by_label("Read Offer 2 as").select_option("Unit price")
        page.get_by_label("Read Price as").select_option("Estimate or last price")
        page.get_by_label("Read Grade as").select_option("Pack size")
    expect(page.locator(".waits")).to_have_count(0)
    expect(page.locator("#cells option[selected]")).to_have_text(
        ["Vendor", "Item", "Quantity needed", "Estimate or last price", "Unit price", "Pack size"]
    )
