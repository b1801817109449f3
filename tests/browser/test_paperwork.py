import zipfile

import pypdf
import typst

from tests.browser.accessibility import findings
from tests.browser.people import uploading
from tests.support import CASES


def test_from_an_agreement_to_letters_that_can_be_sent_and_back(embedded, person, tmp_path):
    host = uploading(embedded, person, CASES / "catering-as-quoted.json")
    page = host.page

    host.click("Start the negotiation")
    host.click("Try it alone")
    host.click("Start from a fair share")
    host.click("Submit levels")
    host.vote(accept=True)
    host.click("Letters and orders for the vendors")
    host.sees("They still lack your organisation’s name")
    assert findings(page) == []
    logo = typst.compile(b"#set page(width: 3cm, height: 1cm, fill: green)", format="png")
    (tmp_path / "logo.png").write_bytes(logo)
    page.get_by_label("Logo").set_input_files(tmp_path / "logo.png")
    for label, text in {
        "Name": "Oakhollow Learning Trust",
        "Address": "1 School Lane\nLeeds",
        "Contact": "buying@oakhollow.example",
        "Reference": "OLT-27",
        "Contract period": "April 2027 to March 2028",
        "Delivery terms": "To each kitchen",
    }.items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_label("Tax basis").select_option("Prices exclude tax")
    page.get_by_label("Quantities").select_option("estimates")
    host.click("Save the details")

    host.click("Add the address and read the letter")
    host.sees("3% off the group “Dairy”", ".paper >> nth=0")
    assert findings(page) == []
    page.get_by_label("Address", exact=True).fill("The Creamery\nHawes")
    host.click("Save, next vendor")
    host.sees("EASTGATE", ".paper >> nth=0")
    page.get_by_label("Address", exact=True).fill("2 Eastgate\nLeeds")
    host.click("Save, next vendor")
    host.click("Save and finish")
    host.sees("Ready to send")
    files = zipfile.ZipFile(host.download("Download all letters and orders"))
    [order] = (name for name in files.namelist() if name.endswith("provisions-order.pdf"))
    text = pypdf.PdfReader(files.open(order)).pages[0].extract_text()
    assert "The Creamery" in text and "Blanket order OLT-27/3" in text

    host.click("Facilitate")
    host.unfold("Reopen the agreement")
    page.get_by_label("Reason for reopening").fill("Dales has withdrawn.")
    host.click("Reopen")
    host.click("Take your turn in the room")
    host.sees("Dales has withdrawn.", "#task")
